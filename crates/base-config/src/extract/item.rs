//! The computed config as a tree that is cheap to copy and change, to try it on a type many times.

use std::rc::Rc;

use obj_path::Path;
use obj_path::internal::OwnedSpelling;
use obj_path::view::{Content, NodeView};
use obj_support::stack;
use obj_tree::de::parse_float;
use serde_json::Number;

use super::mismatch::Cause;

/// The way to an item: for each container from the root down, the position of the next child.
pub(super) type Route = Vec<usize>;

/// A value with its key. A copy shares the children until one of them is changed.
#[derive(Clone, Default)]
pub(super) struct Item {
    /// Only the member of an object has one.
    pub(super) key: Option<Rc<str>>,
    pub(super) data: Data,
    /// Its place in the config, if that is not its place in this tree.
    pub(super) moved_from: Option<Rc<Path>>,
    /// How its file writes it, once that has been looked up and if it says more than the data.
    pub(super) spelling: Option<Rc<OwnedSpelling>>,
    /// Whether it was read anew for the type, which happens only once.
    pub(super) is_reread: bool,
}

#[derive(Clone, Default)]
pub(super) enum Data {
    #[default]
    Null,
    Bool(bool),
    Number(Number),
    /// A float that need not be finite.
    Float(f64),
    /// An integer that a `Number` may round.
    Digits(Rc<str>),
    Text(Rc<str>),
    List(Rc<Vec<Item>>),
    Object(Rc<Vec<Item>>),
    /// Asks the type what it wants here.
    Probe,
    /// Asks the type which of its fields this key names.
    KeyProbe,
    /// A member whose key is a boolean, which no field of a struct has.
    BoolKey,
}

impl Data {
    pub(super) fn of<'a>(node: impl NodeView<'a>) -> Data {
        match node.content() {
            Content::Null => Data::Null,
            Content::Bool(flag) => Data::Bool(flag),
            Content::Number(number) => Data::exact(number),
            Content::String(text) => Data::Text(text.to_string_lossy().into()),
            Content::Array(items) => stack::level(|| Data::list(items.map(Data::of))),
            Content::Object(members) => stack::level(|| {
                let members =
                    members.map(|(key, it)| Item::member(&key.to_string_lossy(), Data::of(it)));
                Data::Object(Rc::new(members.collect()))
            }),
        }
    }

    /// A `Number` keeps every digit only under `arbitrary_precision`.
    fn exact(number: obj_path::view::Number<'_>) -> Data {
        match (number.as_str(), number.to_number()) {
            (Some(digits), converted) if !converted.as_ref().is_some_and(holds_every_digit) => {
                Data::number(digits).unwrap_or_else(|| Data::Text(digits.into()))
            }
            (_, converted) => converted.map_or(Data::Null, Data::Number),
        }
    }

    pub(super) fn list(items: impl Iterator<Item = Data>) -> Data {
        Data::List(Rc::new(items.map(Item::from).collect()))
    }

    /// The number that `text` spells, exactly.
    pub(super) fn number(text: &str) -> Option<Data> {
        let text = text.trim();
        match (text.parse::<u64>(), text.parse::<i64>()) {
            (Ok(integer), _) => Some(Data::Number(integer.into())),
            (_, Ok(integer)) if integer != 0 => Some(Data::Number(integer.into())),
            _ if text.parse::<u128>().is_ok() || text.parse::<i128>().is_ok_and(|it| it != 0) => {
                Some(Data::Digits(text.into()))
            }
            _ => parse_float(text).map(Data::Float),
        }
    }
}

fn holds_every_digit(number: &Number) -> bool {
    obj_path::view::Number::from(number).as_str().is_some()
}

impl From<Data> for Item {
    fn from(data: Data) -> Self {
        Item { data, ..Item::default() }
    }
}

impl Item {
    pub(super) fn member(key: &str, data: Data) -> Item {
        Item { key: Some(key.into()), ..data.into() }
    }

    pub(super) fn key(&self) -> &str {
        self.key.as_deref().unwrap_or_default()
    }

    pub(super) fn reread_as(&mut self, data: Data) {
        self.data = data;
        self.is_reread = true;
    }

    /// The text of a number or a boolean, if its format lets the type take it for text.
    pub(super) fn untyped_spelling(&self) -> Option<&str> {
        let spelling = self.spelling.as_ref().filter(|it| it.notation.has_untyped_scalars)?;
        matches!(self.data, Data::Bool(_) | Data::Number(_) | Data::Digits(_))
            .then_some(&spelling.text)
    }

    pub(super) fn children(&self) -> &[Item] {
        match &self.data {
            Data::List(children) | Data::Object(children) => children,
            _ => &[],
        }
    }

    /// The children, if this is an object.
    pub(super) fn members(&self) -> &[Item] {
        if let Data::Object(members) = &self.data { members } else { &[] }
    }

    /// A scalar becomes an empty object first.
    pub(super) fn children_mut(&mut self) -> &mut Vec<Item> {
        if !matches!(self.data, Data::List(_) | Data::Object(_)) {
            self.data = Data::Object(Rc::default());
        }
        match &mut self.data {
            Data::List(children) | Data::Object(children) => Rc::make_mut(children),
            _ => unreachable!("it was just made a container"),
        }
    }

    pub(super) fn at(&self, route: &[usize]) -> &Item {
        route.iter().fold(self, |item, &position| &item.children()[position])
    }

    pub(super) fn at_mut(&mut self, route: &[usize]) -> &mut Item {
        route.iter().fold(self, |item, &position| &mut item.children_mut()[position])
    }

    /// A copy in which the item at `route` is changed.
    pub(super) fn with(&self, route: &[usize], change: impl FnOnce(&mut Item)) -> Item {
        let mut copy = self.clone();
        change(copy.at_mut(route));
        copy
    }

    /// A copy in which the container at `route` has only the children that `keeps` picks.
    pub(super) fn keeping(&self, route: &[usize], keeps: impl Fn(usize) -> bool) -> Item {
        let all = self.at(route).children().iter().enumerate();
        let kept =
            all.filter(|&(position, _)| keeps(position)).map(|(_, child)| child.clone()).collect();
        self.with(route, |item| *item.children_mut() = kept)
    }

    /// A copy in which the object at `route` starts with `first`, and then a probe under `key`.
    pub(super) fn with_probe_after(&self, route: &[usize], first: &Item, key: &str) -> Item {
        let pair = [first.clone(), Item::member(key, Data::Probe)];
        self.with(route, |object| drop(object.children_mut().splice(..0, pair)))
    }

    /// The routes of the items that `picks` picks, from the one at `route` down, in order.
    pub(super) fn find(&self, route: &[usize], mut picks: impl FnMut(&Item) -> bool) -> Vec<Route> {
        let (mut found, mut at) = (Vec::new(), route.to_vec());
        let start = self.at(route);
        found.extend(picks(start).then(|| at.clone()));
        let mut open = vec![start.children().iter().enumerate()];
        while let Some(children) = open.last_mut() {
            if let Some((position, child)) = children.next() {
                at.push(position);
                found.extend(picks(child).then(|| at.clone()));
                open.push(child.children().iter().enumerate());
            } else {
                open.pop();
                at.pop();
            }
        }
        found
    }

    /// The route of the very text that `cause` is about, if that is at or below `route`.
    pub(super) fn find_refused_text(&self, route: &[usize], cause: &Cause) -> Option<Route> {
        let Cause::Unexpected { address: Some(address), .. } = *cause else { return None };
        let is_it =
            |item: &Item| matches!(&item.data, Data::Text(text) if text.as_ptr().addr() == address);
        self.find(route, is_it).pop()
    }

    /// Where the item at `route` stands in the config, if this one stands at `start`.
    pub(super) fn path(&self, start: &Path, route: &[usize]) -> Path {
        let (mut path, mut item) = (start.clone(), self);
        for &position in route {
            item = &item.children()[position];
            match (&item.moved_from, &item.key) {
                (Some(place), _) => path = Path::clone(place),
                (None, Some(key)) => path.push(&**key),
                (None, None) => path.push(position.to_string()),
            }
        }
        path
    }
}
