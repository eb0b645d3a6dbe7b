//! One pass of a serializer over a view.

mod parts;

use std::cell::{Cell, RefCell};

use obj_path::limits::{BYTES_PER_NODE, MAX_DEPTH};
use serde::ser::{Error as _, SerializeMap};
use serde::{Serialize, Serializer};
use serde_json::{Value, json};
use smallvec::SmallVec;

use self::parts::{Field, Opaque, Val};
use super::budget::{Budget, TextId};
use super::listing::below;
use super::placeholders::required;
use super::plain::PlainData;
use super::references::endless;
use super::secrets::MASK;
use super::{End, Reader, View};
use crate::content::{Content, Shape, link_of};
use crate::link::Link;
use crate::route::Route;
use crate::syntax::Word;
use crate::{Cursor, Error, ErrorKind, Stored, Syntax};
use obj_support::stack;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Mode {
    Computed,
    Plain(Syntax),
    /// Plain, with each reference as it was written: for a node that is read where it is stored.
    Written,
}

pub(super) struct Walk<'v, 's> {
    pub(super) view: &'v View<'s>,
    syntax: Syntax,
    reader: RefCell<Reader<'s>>,
    output: RefCell<Budget>,
    /// The references to containers that the walk is inside of, each with its target.
    open: RefCell<Vec<(Cursor<'s>, Cursor<'s>)>>,
    /// The whole of the error whose message the serializer got.
    error: Cell<Option<Error>>,
}

type Fields<'s> = SmallVec<[Stored<'s>; 8]>;

impl<'v, 's> Walk<'v, 's> {
    pub(super) fn new(view: &'v View<'s>) -> Self {
        Walk {
            view,
            syntax: if let Mode::Plain(syntax) = view.mode { syntax } else { Syntax::Data },
            reader: RefCell::new(view.node.reader()),
            output: RefCell::new(Budget::new(view.node.store)),
            open: RefCell::default(),
            error: Cell::new(None),
        }
    }

    pub(super) fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let at = &self.view.node.cursor;
        if self.view.is_plain_data() {
            return PlainData(at.node()).serialize(out);
        }
        self.node(at, Shape::of(at.node()), 0, out)
    }

    pub(super) fn run<S: Serializer>(&self, out: S) -> Result<S::Ok, Error> {
        self.serialize(out).map_err(|error| {
            self.error.take().unwrap_or_else(|| Error::new(ErrorKind::Custom, error.to_string()))
        })
    }

    fn fail<S: Serializer>(&self, error: Error) -> S::Error {
        let message = S::Error::custom(&error);
        self.error.set(Some(error));
        message
    }

    /// Counts what is about to be written at `at` against the growth limit.
    fn count<S: Serializer>(
        &self,
        at: &Cursor<'s>,
        spend: impl FnOnce(&mut Budget),
    ) -> Result<(), S::Error> {
        let mut output = self.output.borrow_mut();
        spend(&mut output);
        let checked = output.check().and_then(|()| self.reader.borrow().check_work());
        checked.map_err(|error| self.exceeded::<S>(at, error))
    }

    /// Counts a container of `len` entries against the limits.
    pub(super) fn enter<S: Serializer>(
        &self,
        at: &Cursor<'s>,
        depth: usize,
        len: usize,
    ) -> Result<(), S::Error> {
        self.count::<S>(at, |output| output.spend(len))?;
        if depth >= MAX_DEPTH {
            return Err(self.exceeded::<S>(at, Error::too_deep()));
        }
        Ok(())
    }

    #[inline]
    pub(super) fn count_text<S: Serializer>(
        &self,
        at: &Cursor<'s>,
        id: TextId,
        bytes: usize,
    ) -> Result<(), S::Error> {
        if bytes < BYTES_PER_NODE {
            return Ok(());
        }
        self.count::<S>(at, |output| output.spend_on_text(id, bytes))
    }

    #[cold]
    fn exceeded<S: Serializer>(&self, at: &Cursor<'s>, limit: Error) -> S::Error {
        self.fail::<S>(endless(at).unwrap_or_else(|| limit.at(at)))
    }

    pub(super) fn node<S: Serializer>(
        &self,
        at: &Cursor<'s>,
        shape: Shape<'s>,
        depth: usize,
        out: S,
    ) -> Result<S::Ok, S::Error> {
        if self.view.mask.is_some_and(|mask| self.reader.borrow_mut().hides(at, mask)) {
            return out.serialize_str(MASK);
        }
        let value = shape.holder().map(Stored::payload);
        if let Some(content) = value.filter(|_| self.view.mode == Mode::Computed) {
            return self.value(at, content, depth, out);
        }
        let mut fields: Fields<'s> = self.reader.borrow_mut().list(at, None).collect();
        let is_array = matches!(shape, Shape::List) && sort_as_array(&mut fields);
        if let Some(keep) = &self.view.filter {
            let node = |field| self.view.node.with(below(at, field));
            fields.retain(|field| keep(&field.key().unwrap_or_default(), &node(*field)));
        }
        let needs_val = |content: &Content| match content {
            Content::Json(json) => self.syntax.has_prefix() && !json.is_number(),
            Content::Function(_) => self.syntax.has_prefix(),
            _ => false,
        };
        if let Some(content) = value.filter(|content| fields.is_empty() && !needs_val(content)) {
            return self.value(at, content, depth, out);
        }
        self.enter::<S>(at, depth, fields.len())?;
        let field = |&node| Field { walk: self, parent: at, node, depth: depth + 1 };
        stack::level(|| {
            if is_array {
                return out.collect_seq(fields.iter().map(field));
            }
            let mut map = out.serialize_map(Some(fields.len() + usize::from(value.is_some())))?;
            for node in &fields {
                let key = self.syntax.escape_key(node.key().unwrap_or_default());
                self.count_text::<S>(at, TextId::Of(node.id()), key.len())?;
                map.serialize_entry(&*key, &field(node))?;
            }
            if let Some(content) = value {
                let value = Val { walk: self, at, content, depth: depth + 1 };
                map.serialize_entry(&*self.syntax.spell(Word::Val), &value)?;
            }
            map.end()
        })
    }

    /// Writes a value that needs no cursor, or gives the serializer back.
    #[inline]
    pub(super) fn scalar<S: Serializer>(
        &self,
        content: &Content,
        out: S,
    ) -> Result<Result<S::Ok, S::Error>, S> {
        content.write_primitive(out).or_else(|out| {
            match content.as_str().filter(|text| text.len() < BYTES_PER_NODE) {
                Some(text) => Ok(out.serialize_str(&self.syntax.escape_text(text))),
                None => Err(out),
            }
        })
    }

    pub(super) fn value<S: Serializer>(
        &self,
        at: &Cursor<'s>,
        content: &Content,
        depth: usize,
        out: S,
    ) -> Result<S::Ok, S::Error> {
        self.scalar(content, out).unwrap_or_else(|out| match content {
            Content::Json(json) | Content::Raw(json) => {
                Opaque { walk: self, at, json, depth }.serialize(out)
            }
            Content::Function(function) => {
                let result = self.reader.borrow().call(function, at);
                match result.map_err(|error| self.fail::<S>(error))? {
                    Value::String(text) => out.serialize_str(&self.syntax.escape_text(&text)),
                    json => Opaque { walk: self, at, json: &json, depth }.serialize(out),
                }
            }
            Content::Link(link) => match (self.view.mode, &**link) {
                (Mode::Computed, _) => self.follow(at, depth, out),
                (Mode::Written, Link::Route(Route { text, .. }))
                | (_, Link::Placeholders(text, _)) => {
                    self.count_text::<S>(at, TextId::at(content), text.len())?;
                    out.serialize_str(text)
                }
                _ => {
                    let path = self.reader.borrow_mut().spell(at, link);
                    let bytes = path.as_ref().map_or(0, String::len);
                    self.count::<S>(at, |output| output.spend_on_text(TextId::at(content), bytes))?;
                    path.serialize(out)
                }
            },
            Content::Required(message) if self.view.mode == Mode::Computed => {
                Err(self.fail::<S>(required(message, at)))
            }
            Content::Required(_) => json!({"$required": true}).serialize(out),
            _ => {
                let text = content.as_str().map(|text| self.syntax.escape_text(text));
                let Some(text) = text else { return out.serialize_unit() };
                self.count_text::<S>(at, TextId::at(content), text.len())?;
                out.serialize_str(&text)
            }
        })
    }

    fn follow<S: Serializer>(
        &self,
        at: &Cursor<'s>,
        depth: usize,
        out: S,
    ) -> Result<S::Ok, S::Error> {
        let end = self.reader.borrow_mut().end(at);
        let End::Node(target) = end.map_err(|error| self.fail::<S>(error))? else {
            return out.serialize_unit();
        };
        if link_of(target.node()).is_some() {
            let text = self.reader.borrow_mut().text(&target).map_err(|e| self.fail::<S>(e))?;
            self.count::<S>(at, |output| output.spend(text.len() / BYTES_PER_NODE))?;
            return out.serialize_str(&text);
        }
        let shape = Shape::of(target.node());
        if shape.holder().is_some() {
            return self.node(&target, shape, depth, out);
        }
        self.open_reference(at, &target).map_err(|error| self.fail::<S>(error))?;
        let result = self.node(&target, shape, depth, out);
        self.open.borrow_mut().pop();
        result
    }

    fn open_reference(&self, holder: &Cursor<'s>, target: &Cursor<'s>) -> Result<(), Error> {
        let mut open = self.open.borrow_mut();
        if let Some(first) = open.iter().position(|(earlier, _)| earlier == holder) {
            let round = open[first..].iter().flat_map(|(from, to)| [from.path(), to.path()]);
            return Err(Error::circle("a cycle of references", round.collect()).at(holder));
        }
        open.push((holder.clone(), target.clone()));
        Ok(())
    }
}

/// Puts the fields in index order, if their keys are exactly 0..n.
fn sort_as_array(fields: &mut Fields<'_>) -> bool {
    let len = fields.len();
    let is_array = fields.iter().all(|field| field.key_as_index().is_some_and(|index| index < len));
    if is_array {
        fields.sort_by_key(|field| field.key_as_index());
    }
    is_array
}
