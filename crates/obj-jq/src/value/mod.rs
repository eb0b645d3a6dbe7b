//! The values that a filter works on. One from a file is read only as far as the filter looks.

mod access;
mod arithmetic;
mod container;
pub(crate) mod fault;
mod jaq;
mod json;
mod notes;
mod order;
mod text;
mod update;

use std::cell::{Cell, OnceCell};
use std::rc::Rc;

use obj_edit::{Entry, Origin};
use obj_path::view::{Content, Kind, NodeView, Str};
use obj_support::stack;
use obj_text::Item;

pub(crate) use self::container::{Array, Members, Object, Slot};
pub(crate) use self::notes::{Embedded, NewComments, Notes};
pub(crate) use self::text::Text;

/// The error is what a filter can catch.
pub(crate) type Outcome<'a, T = Val<'a>> = Result<T, jaq_core::Error<Val<'a>>>;

#[derive(Clone, Default)]
pub(crate) enum Val<'a> {
    #[default]
    Null,
    Bool(bool),
    Number(f64),
    String(Text<'a>),
    Array(Rc<Array<'a>>),
    Object(Rc<Object<'a>>),
    /// Any of the others, with where it is from. [`Val::plain`] sees through it.
    Sourced(Rc<Sourced<'a>>),
}

pub(crate) struct Sourced<'a> {
    source: Source<'a>,
    /// Of a container in a file, this is one level, made when it is first needed.
    data: OnceCell<Val<'a>>,
    /// How often the text was searched for a child.
    searches: Cell<u8>,
}

enum Source<'a> {
    File(Item<'a>),
    /// The JSON of a number that a float would not give back.
    Digits(Box<str>),
    /// The data is the message of an error about this value.
    Blame(Item<'a>),
    /// A value with what the filter has noted on it.
    Noted(Box<(Val<'a>, Rc<Notes>)>),
    /// Only for a slot: its entry in an editor's draft, less the value.
    Drafted(Box<Entry<Item<'a>>>),
}

impl<'a> Sourced<'a> {
    #[inline]
    fn new(source: Source<'a>, data: OnceCell<Val<'a>>) -> Rc<Self> {
        Rc::new(Sourced { source, data, searches: Cell::new(0) })
    }

    #[inline]
    pub(crate) fn of(item: Item<'a>) -> Rc<Self> {
        Sourced::new(Source::File(item), OnceCell::new())
    }

    #[inline]
    pub(crate) fn item(&self) -> Option<Item<'a>> {
        match &self.source {
            Source::File(item) => Some(*item),
            Source::Noted(noted) => noted.0.item(),
            _ => None,
        }
    }

    fn read(&self) -> Val<'a> {
        let Some(item) = self.item() else { return Val::Null };
        match item.content() {
            Content::Null => Val::Null,
            Content::Bool(flag) => Val::Bool(flag),
            Content::Number(number) => Val::Number(number.as_str().map_or(0.0, json::to_float)),
            Content::String(text) => Val::String(text.into()),
            Content::Array(all) => Array::new(Some(item), all.map(Slot::kept).collect()).into(),
            Content::Object(all) => {
                let members = all.map(|(key, value)| (key.into(), Slot::kept(value)));
                Object::new(Some(item), members.collect()).into()
            }
        }
    }
}

impl<'a> Val<'a> {
    /// The data of `node`, with every digit and no origin.
    pub(crate) fn copy_of<'t>(node: impl NodeView<'t>) -> Self {
        let own = |text: Str<'_>| Text::from(text.to_string_lossy().into_owned());
        match node.content() {
            Content::Null => Val::Null,
            Content::Bool(flag) => Val::Bool(flag),
            Content::Number(number) => match number.as_str() {
                Some(json) => Val::literal(json),
                None => Val::literal(&number.to_string()),
            },
            Content::String(text) => Val::String(own(text)),
            Content::Array(all) => stack::level(|| all.map(Val::copy_of).collect()),
            Content::Object(all) => {
                stack::level(|| Val::object(all.map(|(key, it)| (own(key), Val::copy_of(it)))))
            }
        }
    }

    pub(crate) fn object<K: Into<Text<'a>>>(members: impl IntoIterator<Item = (K, Self)>) -> Self {
        let members = members.into_iter().map(|(key, value)| (key.into(), value.into()));
        Object::new(None, members.collect()).into()
    }

    /// The value as one of the six kinds.
    #[inline]
    pub(crate) fn plain(&self) -> &Self {
        match self {
            Val::Sourced(sourced) => sourced.data.get_or_init(|| sourced.read()),
            plain => plain,
        }
    }

    /// Like [`plain`](Self::plain), but a value of another kind is not read.
    #[inline]
    fn plain_if(&self, kind: Kind) -> Option<&Self> {
        (self.kind() == kind).then(|| self.plain())
    }

    /// The same data, without an origin where that is quicker to compare.
    pub(crate) fn into_comparable(self) -> Self {
        match self.digits() {
            Some(digits) if digits.len() > json::SAFE_DIGITS => self,
            _ => self.into_plain(),
        }
    }

    #[inline]
    pub(crate) fn into_plain(self) -> Self {
        let Val::Sourced(mut sourced) = self else { return self };
        let data = match Rc::get_mut(&mut sourced) {
            Some(only) => only.data.take(),
            None => sourced.data.get().cloned(),
        };
        data.unwrap_or_else(|| sourced.read())
    }

    /// The node that this is, if it is as it stands in a file.
    #[inline]
    pub(crate) fn item(&self) -> Option<Item<'a>> {
        match self {
            Val::Sourced(sourced) => sourced.item(),
            _ => None,
        }
    }

    /// The node that this is, or goes on from.
    pub(crate) fn origin(&self) -> Option<Item<'a>> {
        match self {
            Val::Array(array) => array.base,
            Val::Object(object) => object.base,
            _ => self.item(),
        }
    }

    #[inline]
    pub(crate) fn kind(&self) -> Kind {
        match self {
            Val::Null => Kind::Null,
            Val::Bool(_) => Kind::Bool,
            Val::Number(_) => Kind::Number,
            Val::String(_) => Kind::String,
            Val::Array(_) => Kind::Array,
            Val::Object(_) => Kind::Object,
            Val::Sourced(it) => it.item().map_or_else(|| self.plain().kind(), Item::kind),
        }
    }

    pub(crate) fn type_name(&self) -> &'static str {
        match self.kind() {
            Kind::Null => "null",
            Kind::Bool => "boolean",
            Kind::Number => "number",
            Kind::String => "string",
            Kind::Array => "array",
            Kind::Object => "object",
        }
    }

    #[inline]
    pub(crate) fn is_true(&self) -> bool {
        match self.kind() {
            Kind::Null => false,
            Kind::Bool => matches!(self.plain(), Val::Bool(true)),
            _ => true,
        }
    }

    #[inline]
    pub(crate) fn as_number(&self) -> Option<f64> {
        match self.plain_if(Kind::Number)? {
            Val::Number(number) => Some(*number),
            _ => None,
        }
    }

    #[inline]
    pub(crate) fn as_text(&self) -> Option<&Text<'a>> {
        match self.plain_if(Kind::String)? {
            Val::String(text) => Some(text),
            _ => None,
        }
    }

    pub(crate) fn as_array(&self) -> Option<&[Slot<'a>]> {
        match self.plain_if(Kind::Array)? {
            Val::Array(array) => Some(&array.entries),
            _ => None,
        }
    }

    /// The array to change, or the value as it was.
    pub(crate) fn into_array(self) -> Result<Array<'a>, Self> {
        if self.kind() != Kind::Array {
            return Err(self);
        }
        match self.into_plain() {
            Val::Array(array) => Ok(Rc::unwrap_or_clone(array)),
            other => Err(other),
        }
    }

    /// The container in a file that this is, while its children are not listed.
    #[inline]
    fn unread(&self) -> Option<(Item<'a>, &Cell<u8>)> {
        let Val::Sourced(sourced) = self else { return None };
        let item = sourced.item().filter(|it| it.kind().is_container())?;
        sourced.data.get().is_none().then_some((item, &sourced.searches))
    }

    /// The address of a built container, if that stands in several places.
    pub(crate) fn shared_address(&self) -> Option<usize> {
        let (owners, address) = match self {
            Val::Array(it) => (Rc::strong_count(it), Rc::as_ptr(it).addr()),
            Val::Object(it) => (Rc::strong_count(it), Rc::as_ptr(it).addr()),
            _ => return None,
        };
        (owners > 1).then_some(address)
    }

    pub(crate) fn is_from(&self, item: Item<'a>) -> bool {
        self.origin().is_some_and(|origin| origin.is(item))
    }
}

impl<'a> From<Item<'a>> for Val<'a> {
    #[inline]
    fn from(item: Item<'a>) -> Self {
        Val::Sourced(Sourced::of(item))
    }
}

impl<'a> From<&'a str> for Val<'a> {
    fn from(text: &'a str) -> Self {
        Val::String(text.into())
    }
}
