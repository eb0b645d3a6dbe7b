//! From events to tables, by TOML's rules on what may be defined twice.

use std::borrow::Cow;
use std::slice;

use foldhash::HashMap;
use obj_path::internal::{printable, stack};
use toml_parser::parser::{Event, EventKind};

use super::{Layout, Tree, events};
use crate::error::Fault;
use crate::tree::{Entry, Id, Value};

pub(crate) fn read(text: &str) -> Result<Tree<'_>, Fault> {
    let events = events::parse(text)?;
    let mut reader =
        Reader { text, events: events.iter(), tree: Tree::new(), members: HashMap::default() };
    let root = reader.tree.add(Value::Object(Vec::new()), 0..0, Layout::Section);
    reader.tree.roots.push(root);
    let mut section = root;
    while let Some(next) = reader.peek() {
        match next {
            EventKind::SimpleKey => {
                let value = reader.key_and_value(section)?;
                reader.tree.nodes[section].span.end = reader.tree[value].span.end;
            }
            _ => section = reader.header(root)?,
        }
    }
    Ok(reader.tree)
}

struct Reader<'e, 't> {
    text: &'t str,
    events: slice::Iter<'e, Event>,
    tree: Tree<'t>,
    /// For a table and a key, the value and where the key first stands.
    members: HashMap<(Id, Cow<'t, str>), (Id, usize)>,
}

struct Key<'t> {
    name: Cow<'t, str>,
    start: usize,
}

impl<'e, 't> Reader<'e, 't> {
    fn peek(&self) -> Option<EventKind> {
        self.events.as_slice().first().map(Event::kind)
    }

    fn next(&mut self) -> Result<&'e Event, Fault> {
        let cut_off = || Fault::syntax(self.text.len(), "invalid TOML: the text ends too early");
        self.events.next().ok_or_else(cut_off)
    }

    /// Reads a dotted key, and gives the table that its last part is in. Missing tables are made
    /// with the layout `made`.
    fn key(&mut self, mut table: Id, made: Layout) -> Result<(Id, Key<'t>), Fault> {
        loop {
            let event = self.next()?;
            let key = Key { name: events::key(self.text, event)?, start: event.span().start() };
            if self.peek() != Some(EventKind::KeySep) {
                return Ok((table, key));
            }
            self.next()?;
            let Some((found, first)) = self.find(table, &key) else {
                let new = self.tree.add(Value::Object(Vec::new()), key.start..key.start, made);
                table = self.insert(table, key, new);
                continue;
            };
            table = match (self.tree[found].layout, made) {
                (Layout::Implied | Layout::Dotted, Layout::Dotted) => {
                    self.tree.nodes[found].layout = Layout::Dotted;
                    found
                }
                (Layout::Implied | Layout::Dotted | Layout::Section, Layout::Implied) => found,
                (Layout::Sections, Layout::Implied) => {
                    self.tree.entries(found).last().map_or(found, |last| last.value)
                }
                _ => return Err(defined_twice(&key, first)),
            };
        }
    }

    fn find(&self, table: Id, key: &Key<'t>) -> Option<(Id, usize)> {
        self.members.get(&(table, key.name.clone())).copied()
    }

    fn insert(&mut self, table: Id, key: Key<'t>, value: Id) -> Id {
        self.members.insert((table, key.name.clone()), (value, key.start));
        self.tree.push(table, Entry { key: key.name, start: key.start, value });
        value
    }

    fn header(&mut self, root: Id) -> Result<Id, Fault> {
        let open = self.next()?;
        let (table, key) = self.key(root, Layout::Implied)?;
        let span = open.span().start()..self.next()?.span().end();
        let is_element = open.kind() == EventKind::ArrayTableOpen;
        let found = match self.find(table, &key) {
            None if is_element => {
                let new = self.tree.add(Value::Array(Vec::new()), span.clone(), Layout::Sections);
                self.insert(table, key, new)
            }
            None => {
                let new = self.tree.add(Value::Object(Vec::new()), span.clone(), Layout::Implied);
                self.insert(table, key, new)
            }
            Some((found, first)) => match (self.tree[found].layout, is_element) {
                (Layout::Sections, true) | (Layout::Implied, false) => found,
                _ => return Err(defined_twice(&key, first)),
            },
        };
        if is_element {
            let start = span.start;
            let value = self.tree.add(Value::Object(Vec::new()), span, Layout::Section);
            self.tree.push(found, Entry { key: "".into(), start, value });
            return Ok(value);
        }
        let table = &mut self.tree.nodes[found];
        (table.span, table.layout) = (span, Layout::Section);
        Ok(found)
    }

    fn key_and_value(&mut self, table: Id) -> Result<Id, Fault> {
        let statement = self.events.as_slice().first().map(|event| event.span().start());
        let (table, key) = self.key(table, Layout::Dotted)?;
        if let Some((_, first)) = self.find(table, &key) {
            return Err(defined_twice(&key, first));
        }
        self.next()?;
        let value = self.value(statement)?;
        Ok(self.insert(table, key, value))
    }

    fn value(&mut self, statement: Option<usize>) -> Result<Id, Fault> {
        let event = self.next()?;
        let span = event.span().start()..event.span().end();
        let layout = Layout::Inline { statement: statement.unwrap_or(span.start) };
        let (value, close) = match event.kind() {
            EventKind::ArrayOpen => (Value::Array(Vec::new()), EventKind::ArrayClose),
            EventKind::InlineTableOpen => (Value::Object(Vec::new()), EventKind::InlineTableClose),
            _ => {
                let (value, lost_type) = events::scalar(self.text, event)?;
                let id = self.tree.add(value, span.clone(), layout);
                let what = |name| format!("the {name} `{}` becomes text", &self.text[span.clone()]);
                self.tree.nodes[id].loss = lost_type.map(|name| (span.start, what(name).into()));
                return Ok(id);
            }
        };
        let id = self.tree.add(value, span, layout);
        while self.peek() != Some(close) {
            if close == EventKind::InlineTableClose {
                stack::level(|| self.key_and_value(id))?;
            } else {
                let value = stack::level(|| self.value(None))?;
                let start = self.tree[value].span.start;
                self.tree.push(id, Entry { key: "".into(), start, value });
            }
        }
        self.tree.nodes[id].span.end = self.next()?.span().end();
        Ok(id)
    }
}

fn defined_twice(key: &Key<'_>, first: usize) -> Fault {
    let cause = format!("invalid TOML: `{}` is already defined", printable(&key.name));
    Fault::syntax(key.start, cause).see(first)
}
