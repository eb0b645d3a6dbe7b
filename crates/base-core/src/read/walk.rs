//! One pass of a serializer over a view.

use std::cell::{Cell, RefCell};

use hashbrown::HashMap;
use obj_path::limits::MAX_DEPTH;
use serde::ser::{Error as _, SerializeMap};
use serde::{Serialize, Serializer};
use serde_json::Value;
use smallvec::SmallVec;

use super::listing::below;
use super::{End, Reader, View};
use crate::content::{Content, Shape};
use crate::link::Link;
use crate::syntax::Word;
use crate::{Cursor, Error, ErrorKind, Stored, Syntax, stack};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
    Computed,
    Plain(Syntax),
    /// Plain, with each reference as it was written: for a node that is read where it is stored.
    Written,
}

pub(super) struct Walk<'v, 's> {
    view: &'v View<'s>,
    syntax: Syntax,
    reader: RefCell<Reader<'s>>,
    nodes_left: Cell<usize>,
    deepest: Cell<usize>,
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
            nodes_left: Cell::new(view.node.store.growth_limit()),
            deepest: Cell::new(0),
            open: RefCell::default(),
            error: Cell::new(None),
        }
    }

    pub(super) fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let at = &self.view.node.cursor;
        self.node(at, Shape::of(at.node()), 0, out)
    }

    pub(super) fn run<S: Serializer>(&self, out: S) -> Result<S::Ok, Error> {
        self.serialize(out).map_err(|error| {
            self.error.take().unwrap_or_else(|| Error::new(ErrorKind::Custom, error.to_string()))
        })
    }

    /// The deepest nesting met so far.
    pub(super) fn deepest(&self) -> usize {
        self.deepest.get()
    }

    fn fail<S: Serializer>(&self, error: Error) -> S::Error {
        let message = S::Error::custom(&error);
        self.error.set(Some(error));
        message
    }

    /// Counts a container of `len` entries against the limits.
    fn enter(&self, at: &Cursor<'s>, depth: usize, len: usize) -> Result<(), Error> {
        let exceeded = match self.nodes_left.get().checked_sub(len) {
            None => Error::too_large(self.view.node.store.growth_limit()),
            Some(_) if depth >= MAX_DEPTH => Error::too_deep(),
            Some(left) => {
                self.nodes_left.set(left);
                self.deepest.set(self.deepest.get().max(depth + 1));
                return Ok(());
            }
        };
        Err(endless(at).unwrap_or_else(|| exceeded.at(at)))
    }

    fn node<S: Serializer>(
        &self,
        at: &Cursor<'s>,
        shape: Shape<'s>,
        depth: usize,
        out: S,
    ) -> Result<S::Ok, S::Error> {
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
            Content::Json(json) => self.syntax == Syntax::Prefixed && !json.is_number(),
            Content::Function(_) => self.syntax == Syntax::Prefixed,
            _ => false,
        };
        if let Some(content) = value.filter(|content| fields.is_empty() && !needs_val(content)) {
            return self.value(at, content, depth, out);
        }
        self.enter(at, depth, fields.len()).map_err(|error| self.fail::<S>(error))?;
        let field = |&node| Field { walk: self, parent: at, node, depth: depth + 1 };
        stack::level(|| {
            if is_array {
                return out.collect_seq(fields.iter().map(field));
            }
            let mut map = out.serialize_map(Some(fields.len() + usize::from(value.is_some())))?;
            for node in &fields {
                let key = self.syntax.escape_key(node.key().unwrap_or_default());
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
    fn scalar<S: Serializer>(
        &self,
        content: &Content,
        out: S,
    ) -> Result<Result<S::Ok, S::Error>, S> {
        Ok(match content {
            Content::Null | Content::Removed => out.serialize_unit(),
            Content::Bool(flag) => out.serialize_bool(*flag),
            Content::Int(int) => out.serialize_i64(*int),
            Content::Unsigned(int) => out.serialize_u64(*int),
            Content::Float(float) => out.serialize_f64(*float),
            _ => match content.as_str() {
                Some(text) => out.serialize_str(&self.syntax.escape_text(text)),
                None => return Err(out),
            },
        })
    }

    fn value<S: Serializer>(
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
                (Mode::Written, Link::Text(route)) => out.serialize_str(&route.text),
                _ => self.reader.borrow_mut().spell(at, link).serialize(out),
            },
            _ => out.serialize_unit(),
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

/// The error for a way that passes one stored node twice, and so would go on for ever.
fn endless(at: &Cursor<'_>) -> Option<Error> {
    let mut seen = HashMap::new();
    let mut steps = at.trail().enumerate();
    let (first, again, node) =
        steps.find_map(|(depth, node)| Some((seen.insert(node, depth)?, depth, node)))?;
    let path = at.path();
    let prefix = |depth| path.segments().take(depth).collect();
    let round = (first..again).map(prefix).collect();
    let error = Error::spiral("a node contains itself, without end", round, Some(prefix(again)));
    Some(error.placed(|| prefix(first), Some(node)))
}

/// A field, which gets a cursor only if it needs one.
struct Field<'w, 'v, 's> {
    walk: &'w Walk<'v, 's>,
    parent: &'w Cursor<'s>,
    node: Stored<'s>,
    depth: usize,
}

impl Serialize for Field<'_, '_, '_> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let Field { walk, parent, node, depth } = *self;
        let shape = Shape::of(node);
        let is_leaf = |_: &_| walk.view.mode == Mode::Computed || node.fields().next().is_none();
        let written = match shape.holder().filter(is_leaf) {
            Some(holder) => walk.scalar(holder.payload(), out),
            None => Err(out),
        };
        written.unwrap_or_else(|out| walk.node(&below(parent, node), shape, depth, out))
    }
}

/// The value of a node, beside its fields.
struct Val<'w, 'v, 's> {
    walk: &'w Walk<'v, 's>,
    at: &'w Cursor<'s>,
    content: &'w Content,
    depth: usize,
}

impl Serialize for Val<'_, '_, '_> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        self.walk.value(self.at, self.content, self.depth, out)
    }
}

/// JSON inside one node. It counts against the limits like the nodes around it.
struct Opaque<'w, 'v, 's> {
    walk: &'w Walk<'v, 's>,
    at: &'w Cursor<'s>,
    json: &'w Value,
    depth: usize,
}

impl Serialize for Opaque<'_, '_, '_> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let Opaque { walk, at, json, depth } = *self;
        let inner = |json| Opaque { walk, at, json, depth: depth + 1 };
        let enter = |len| walk.enter(at, depth, len).map_err(|error| walk.fail::<S>(error));
        match json {
            Value::Array(items) => {
                enter(items.len())?;
                stack::level(|| out.collect_seq(items.iter().map(inner)))
            }
            Value::Object(map) => {
                enter(map.len())?;
                stack::level(|| out.collect_map(map.iter().map(|(key, json)| (key, inner(json)))))
            }
            scalar => scalar.serialize(out),
        }
    }
}
