//! From events to tables, by TOML's rules on what may be defined twice.

use std::borrow::Cow;
use std::ops::Range;
use std::vec;

use foldhash::HashMap;
use obj_path::internal::printable;
use obj_path::limits::MAX_DEPTH;
use obj_path::view::Kind;
use obj_support::stack;
use toml_parser::parser::{Event, EventKind};

use super::events::{self, Source};
use obj_tree::{Fault, Style, Tree};
use obj_tree::{Id, Mention, Open, Slot};

pub(crate) fn read(tree: &mut Tree, _is_strict: bool) -> Result<(), Fault> {
    let (text, data) = (tree.text.clone(), tree.data.clone());
    let source = Source { text: &text[..data.end], base: data.start };
    let root = Slot::new(Kind::Object, Style::Section, data.start..data.start);
    let open = Open::new(tree.push_root(root, data.start));
    let containers = vec![Container { open, depth: 1, len: 0 }];
    let (events, later_members) = Default::default();
    let mut reader = Reader { source, events, tree, containers, later_members };
    let mut section = ROOT;
    source.parse(|events| {
        reader.events = events.into_iter();
        while let Some(next) = reader.peek() {
            match next {
                EventKind::SimpleKey => {
                    let end = reader.key_and_value(section)?;
                    reader.slot(section).end = end as u32;
                }
                _ => section = reader.header()?,
            }
        }
        Ok(())
    })?;
    tree.mentions.sort_by_key(|mention| mention.id);
    Ok(())
}

/// A place among the reader's containers.
type Table = usize;

const ROOT: Table = 0;

/// So many of a table's members are found by a scan, which for most tables is quicker than hashing.
const SCANNED_MEMBERS: usize = 8;

struct Reader<'r, 't> {
    source: Source<'t>,
    events: vec::IntoIter<Event>,
    tree: &'r mut Tree,
    /// In the order of their nodes. Any may still get an entry.
    containers: Vec<Container>,
    later_members: HashMap<(Table, Cow<'t, str>), Id>,
}

struct Container {
    open: Open,
    depth: usize,
    len: usize,
}

/// The last part of a key.
struct Key<'t> {
    name: Cow<'t, str>,
    span: Range<usize>,
    /// Where the first part starts.
    whole_start: usize,
}

impl<'t> Reader<'_, 't> {
    fn peek(&self) -> Option<EventKind> {
        self.events.as_slice().first().map(Event::kind)
    }

    fn next(&mut self) -> Result<Event, Fault> {
        let end = self.source.text.len();
        self.events
            .next()
            .ok_or_else(|| Fault::syntax(end, "invalid TOML: the text ends too early"))
    }

    fn slot(&mut self, table: Table) -> &mut Slot {
        self.tree.slot_mut(self.containers[table].open.id)
    }

    fn style(&self, id: Id) -> Style {
        self.tree.node(id).style()
    }

    /// The place of the container `id`.
    fn table(&self, id: Id) -> Table {
        match self.containers.last() {
            Some(last) if last.open.id == id => self.containers.len() - 1,
            _ => self.containers.partition_point(|container| container.open.id < id),
        }
    }

    /// Reads a dotted key, and gives the table that its last part is in. Missing tables are made
    /// in the style `made`.
    fn key(&mut self, mut table: Table, made: Style) -> Result<(Table, Key<'t>), Fault> {
        let mut first_start = None;
        loop {
            let event = &self.next()?;
            let span = self.source.span(event);
            let whole_start = *first_start.get_or_insert(span.start);
            let key = Key { name: self.source.key(event)?, span, whole_start };
            if self.peek() != Some(EventKind::KeySep) {
                return Ok((table, key));
            }
            self.next()?;
            let start = key.span.start;
            let member = match self.find(table, &key) {
                None => {
                    self.insert(table, Some(&key), Slot::new(Kind::Object, made, start..start))?
                }
                Some(found) => match (self.style(found), made) {
                    (Style::Implied | Style::Dotted, Style::Dotted) => {
                        self.tree.slot_mut(found).style = Style::Dotted;
                        found
                    }
                    (
                        Style::Implied | Style::Dotted | Style::Section | Style::Sections,
                        Style::Implied,
                    ) => found,
                    _ => return Err(self.defined_twice(&key, found)),
                },
            };
            self.mention(member, &key);
            table = self.table(member);
            if self.style(member) == Style::Sections {
                table = self.table(self.containers[table].open.last);
            }
        }
    }

    fn find(&self, table: Table, key: &Key<'t>) -> Option<Id> {
        let Container { open, len, .. } = self.containers[table];
        let mut first = self.tree.node(open.id).entries().take(SCANNED_MEMBERS);
        match first.find(|member| member.name() == key.name) {
            None if len > SCANNED_MEMBERS => {
                self.later_members.get(&(table, key.name.clone())).copied()
            }
            found => found.map(|member| member.id),
        }
    }

    fn mention(&mut self, id: Id, key: &Key<'_>) {
        let prefix = key.whole_start..key.span.end;
        self.tree.mentions.push(Mention { id, prefix, part_start: key.span.start });
    }

    fn insert(&mut self, into: Table, key: Option<&Key<'t>>, slot: Slot) -> Result<Id, Fault> {
        let Container { open, depth, len } = &mut self.containers[into];
        let id = self.tree.push(open, key.map_or(slot, |key| slot.with_key(key.span.clone())));
        *len += 1;
        if let Some(key) = key {
            self.tree.set_key(id, &key.name);
            if *len > SCANNED_MEMBERS {
                self.later_members.insert((into, key.name.clone()), id);
            }
        }
        if slot.kind.is_container() {
            let depth = *depth + 1;
            if depth > MAX_DEPTH {
                return Err(Fault::too_deep(slot.start as usize));
            }
            self.containers.push(Container { open: Open::new(id), depth, len: 0 });
        }
        Ok(id)
    }

    fn header(&mut self) -> Result<Table, Fault> {
        let open = &self.next()?;
        let (table, key) = self.key(ROOT, Style::Implied)?;
        let close = &self.next()?;
        let span = self.source.span(open).start..self.source.span(close).end;
        let (kind, style) = match open.kind() {
            EventKind::ArrayTableOpen => (Kind::Array, Style::Sections),
            _ => (Kind::Object, Style::Implied),
        };
        let mut member = match self.find(table, &key) {
            None => self.insert(table, Some(&key), Slot::new(kind, style, span.clone()))?,
            Some(found) if self.style(found) == style => found,
            Some(found) => return Err(self.defined_twice(&key, found)),
        };
        self.mention(member, &key);
        let section = Slot::new(Kind::Object, Style::Section, span);
        if kind == Kind::Array {
            member = self.insert(self.table(member), None, section)?;
        } else {
            let slot = self.tree.slot_mut(member);
            (slot.start, slot.end, slot.style) = (section.start, section.end, section.style);
        }
        Ok(self.table(member))
    }

    /// Gives the end of the value.
    fn key_and_value(&mut self, table: Table) -> Result<usize, Fault> {
        let (table, key) = self.key(table, Style::Dotted)?;
        if let Some(found) = self.find(table, &key) {
            return Err(self.defined_twice(&key, found));
        }
        self.next()?;
        let id = self.value(table, Some(&key))?;
        if key.whole_start != key.span.start {
            self.mention(id, &key);
        }
        Ok(self.tree.node(id).range().end)
    }

    fn value(&mut self, into: Table, key: Option<&Key<'t>>) -> Result<Id, Fault> {
        let event = &self.next()?;
        let span = self.source.span(event);
        let (kind, close) = match event.kind() {
            EventKind::ArrayOpen => (Kind::Array, EventKind::ArrayClose),
            EventKind::InlineTableOpen => (Kind::Object, EventKind::InlineTableClose),
            _ => {
                let events::Scalar { kind, style, value, loss } = self.source.scalar(event)?;
                let id = self.insert(into, key, Slot::new(kind, style, span))?;
                self.tree.set_value(id, &value);
                loss.into_iter().for_each(|loss| self.tree.set_loss(id, loss));
                return Ok(id);
            }
        };
        let id = self.insert(into, key, Slot::new(kind, Style::Flow, span))?;
        let table = self.table(id);
        while self.peek() != Some(close) {
            match kind {
                Kind::Object => stack::level(|| self.key_and_value(table)).map(drop)?,
                _ => stack::level(|| self.value(table, None)).map(drop)?,
            }
        }
        let close = &self.next()?;
        self.slot(table).end = self.source.span(close).end as u32;
        Ok(id)
    }

    fn defined_twice(&self, key: &Key<'_>, first: Id) -> Fault {
        let cause = format!("invalid TOML: `{}` is already defined", printable(&key.name));
        Fault::syntax(key.span.start, cause).see(self.tree.node(first).entry_start())
    }
}
