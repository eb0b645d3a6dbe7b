//! One borrowed view of a set object, whether a part of it is a `Value` or was built by hand.

use obj_path::limits::MAX_DEPTH;
use serde_json::{Map, Number, Value};

use crate::set::{Live, Repr};
use crate::syntax::Word;
use crate::{Error, ErrorKind, Result, Set, Syntax, stack};

#[derive(Clone, Copy)]
pub(crate) struct Input<'i> {
    pub(crate) form: Form<'i>,
    pub(crate) syntax: Syntax,
}

#[derive(Clone, Copy)]
pub(crate) enum Form<'i> {
    Null,
    Bool(bool),
    Number(&'i Number),
    Text(&'i str),
    Array(&'i [Value], &'i [Set<'i>]),
    Object(Option<&'i Map<String, Value>>, &'i [(String, Set<'i>)]),
    Live(&'i Live),
}

/// Which settings an object has.
#[derive(Clone, Copy, Default)]
pub(crate) struct Words {
    present: u32,
    has_fields: bool,
}

impl Words {
    #[inline]
    fn add(&mut self, syntax: Syntax, key: &str) {
        match syntax.word(key) {
            Some(word) => self.present |= 1 << word as u32,
            None => self.has_fields = true,
        }
    }

    #[inline]
    pub(crate) fn has(self, word: Word) -> bool {
        self.present & 1 << word as u32 != 0
    }

    #[inline]
    pub(crate) fn is_empty(self) -> bool {
        self.present == 0
    }

    /// Settings alone adjust a node of any shape; anything else says that it is an object.
    pub(crate) fn makes_an_object(self) -> bool {
        self.has_fields || self.is_empty()
    }

    pub(crate) fn without(self, word: Word) -> Words {
        Words { present: self.present & !(1 << word as u32), has_fields: true }
    }
}

impl<'i> Input<'i> {
    pub(crate) const EMPTY: Input<'static> =
        Input { form: Form::Object(None, &[]), syntax: Syntax::Bare };

    #[inline]
    pub(crate) fn of(mut set: &'i Set<'i>, mut syntax: Syntax) -> Self {
        let mut named = None;
        loop {
            named = named.or(set.syntax);
            syntax = named.unwrap_or(syntax);
            let form = match &set.repr {
                Repr::Json(value) => return Input::json(value, syntax),
                Repr::Object(entries) => Form::Object(None, entries),
                Repr::Array(items) => Form::Array(&[], items),
                Repr::Live(live) => Form::Live(live),
                Repr::Borrowed(inner) => {
                    set = inner;
                    continue;
                }
            };
            return Input { form, syntax };
        }
    }

    #[inline]
    fn json(value: &'i Value, syntax: Syntax) -> Self {
        let form = match value {
            Value::Null => Form::Null,
            Value::Bool(flag) => Form::Bool(*flag),
            Value::Number(number) => Form::Number(number),
            Value::String(text) => Form::Text(text),
            Value::Array(items) => Form::Array(items, &[]),
            Value::Object(map) => Form::Object(Some(map), &[]),
        };
        Input { form, syntax }
    }

    /// The entries of an object; nothing for any other form.
    #[inline]
    pub(crate) fn entries(self) -> impl Iterator<Item = (&'i str, Input<'i>)> {
        let (mut json, mut built) = match self.form {
            Form::Object(map, entries) => (map.map(Map::iter), entries.iter()),
            _ => (None, [].iter()),
        };
        std::iter::from_fn(move || match &mut json {
            Some(json) => json.next().map(|(key, v)| (key.as_str(), Input::json(v, self.syntax))),
            None => built.next().map(|(key, set)| (key.as_str(), Input::of(set, self.syntax))),
        })
    }

    /// The items of an array; any other form is its own single item.
    pub(crate) fn items(self) -> impl Iterator<Item = Input<'i>> {
        let (json, built, single) = match self.form {
            Form::Array(json, built) => (json, built, None),
            _ => (&[][..], &[][..], Some(self)),
        };
        let json = json.iter().map(move |value| Input::json(value, self.syntax));
        json.chain(built.iter().map(move |set| Input::of(set, self.syntax))).chain(single)
    }

    pub(crate) fn is_object(self) -> bool {
        matches!(self.form, Form::Object(..))
    }

    #[inline(always)]
    pub(crate) fn words(self) -> Words {
        let mut words = Words::default();
        match self.form {
            _ if self.syntax == Syntax::Data => {}
            Form::Object(Some(map), _) => map.keys().for_each(|key| words.add(self.syntax, key)),
            Form::Object(None, all) => all.iter().for_each(|(key, _)| words.add(self.syntax, key)),
            _ => {}
        }
        words
    }

    /// The argument of a setting, if `words`, which are this object's, have it.
    #[inline]
    pub(crate) fn setting(self, words: Words, word: Word) -> Option<Input<'i>> {
        if !words.has(word) {
            return None;
        }
        let mentions = self.entries().filter(|(key, _)| self.syntax.word(key) == Some(word));
        mentions.last().map(|(_, argument)| argument)
    }

    pub(crate) fn describe(self) -> &'static str {
        match self.form {
            Form::Null => "null",
            Form::Bool(_) => "a boolean",
            Form::Number(_) => "a number",
            Form::Text(_) => "a string",
            Form::Array(..) => "an array",
            Form::Object(..) => "an object",
            Form::Live(live) => live.describe(),
        }
    }

    /// A copy as plain JSON, for a place that already lies `depth` containers deep.
    pub(crate) fn to_json(self, depth: usize) -> Result<Value> {
        Ok(match self.form {
            Form::Null => Value::Null,
            Form::Bool(flag) => Value::Bool(flag),
            Form::Number(number) => Value::Number(number.clone()),
            Form::Text(text) => Value::from(text),
            Form::Array(..) => {
                nested(depth, || self.items().map(|item| item.to_json(depth + 1)).collect())?
            }
            Form::Object(..) => nested(depth, || {
                let copy = |(key, entry): (&str, Input<'_>)| {
                    Ok((key.to_owned(), entry.to_json(depth + 1)?))
                };
                self.entries().map(copy).collect()
            })?,
            Form::Live(live) => {
                let message = format!("expected plain JSON, found {}", live.describe());
                return Err(Error::new(ErrorKind::InvalidSetting, message));
            }
        })
    }

    /// A copy that borrows nothing.
    pub(crate) fn to_set(self, depth: usize) -> Result<Set<'static>> {
        let repr = match self.form {
            Form::Live(live) => Repr::Live(live.clone()),
            Form::Array(..) => Repr::Array(nested(depth, || {
                self.items().map(|item| item.to_set(depth + 1)).collect()
            })?),
            Form::Object(..) => Repr::Object(nested(depth, || {
                let copy =
                    |(key, entry): (&str, Input<'_>)| Ok((key.into(), entry.to_set(depth + 1)?));
                self.entries().map(copy).collect()
            })?),
            _ => Set::from(self.to_json(depth)?).repr,
        };
        Ok(Set { repr, syntax: Some(self.syntax) })
    }
}

fn nested<R>(depth: usize, copy: impl FnOnce() -> Result<R>) -> Result<R> {
    if depth >= MAX_DEPTH { Err(Error::too_deep()) } else { stack::level(copy) }
}
