use std::borrow::Cow;

use obj_path::view::Kind;
use serde_json::Value;

use super::{Form, Input, Viewed, Words};
use crate::set::{Live, Repr};
use crate::{Set, Syntax};

/// A [`Set`] as input.
#[derive(Clone, Copy)]
pub(crate) struct Built<'i> {
    part: Part<'i>,
    syntax: Syntax,
    offset: Option<u32>,
}

#[derive(Clone, Copy)]
enum Part<'i> {
    Json(&'i Value),
    Object(&'i [(String, Set<'i>)]),
    Array(&'i [Set<'i>]),
    Live(&'i Live),
}

impl<'i> Built<'i> {
    pub(crate) const EMPTY: Built<'static> =
        Built { part: Part::Object(&[]), syntax: Syntax::Bare, offset: None };

    /// `set`, read in `syntax` unless it names its own.
    #[inline]
    pub(crate) fn of(mut set: &'i Set<'i>, syntax: Syntax) -> Self {
        let mut named = None;
        loop {
            named = named.or(set.syntax);
            let part = match &set.repr {
                Repr::Json(value) => Part::Json(value),
                Repr::Object(entries) => Part::Object(entries),
                Repr::Array(items) => Part::Array(items),
                Repr::Live(live) => Part::Live(live),
                Repr::Borrowed(inner) => {
                    set = inner;
                    continue;
                }
            };
            return Built { part, syntax: named.unwrap_or(syntax), offset: set.offset };
        }
    }

    #[inline]
    fn json(self, value: &'i Value) -> Self {
        Built { part: Part::Json(value), syntax: self.syntax, offset: None }
    }
}

impl<'i> Input<'i> for Built<'i> {
    #[inline]
    fn syntax(self) -> Syntax {
        self.syntax
    }

    #[inline]
    fn kind(self) -> Option<Kind> {
        match self.part {
            Part::Json(value) => Viewed::new(value, self.syntax, false).kind(),
            Part::Object(_) => Some(Kind::Object),
            Part::Array(_) => Some(Kind::Array),
            Part::Live(_) => None,
        }
    }

    #[inline]
    fn form(self) -> Form<'i> {
        match self.part {
            Part::Json(value) => Viewed::new(value, self.syntax, false).form(),
            Part::Object(_) => Form::Object,
            Part::Array(_) => Form::Array,
            Part::Live(live) => Form::Live(live),
        }
    }

    #[inline]
    fn entries(self) -> impl Iterator<Item = (Cow<'i, str>, Self)> {
        let (mut json, mut built) = match self.part {
            Part::Json(Value::Object(map)) => (Some(map.iter()), [].iter()),
            Part::Object(entries) => (None, entries.iter()),
            _ => (None, [].iter()),
        };
        std::iter::from_fn(move || match &mut json {
            Some(json) => json.next().map(|(key, value)| (key.into(), self.json(value))),
            None => built.next().map(|(key, set)| (key.into(), Built::of(set, self.syntax))),
        })
    }

    #[inline]
    fn elements(self) -> impl Iterator<Item = Self> {
        let (json, built) = match self.part {
            Part::Json(Value::Array(items)) => (&items[..], &[][..]),
            Part::Array(items) => (&[][..], items),
            _ => (&[][..], &[][..]),
        };
        let json = json.iter().map(move |value| self.json(value));
        json.chain(built.iter().map(move |set| Built::of(set, self.syntax)))
    }

    #[inline]
    fn words(self) -> Words {
        match self.part {
            _ if self.syntax == Syntax::Data => Words::default(),
            Part::Json(Value::Object(map)) => Words::among(map.keys(), self.syntax),
            Part::Object(entries) => Words::among(entries.iter().map(|(key, _)| key), self.syntax),
            _ => Words::default(),
        }
    }

    #[inline]
    fn is_plain(self) -> bool {
        self.syntax == Syntax::Data && matches!(self.part, Part::Json(_))
    }

    #[inline]
    fn offset(self) -> Option<u32> {
        self.offset
    }
}
