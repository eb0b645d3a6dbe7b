//! From events to tables, by TOML's rules on what may be defined twice.

use std::borrow::Cow;
use std::ops::Range;
use std::slice;

use foldhash::HashMap;
use obj_path::internal::{printable, stack};
use obj_path::limits::MAX_DEPTH;
use obj_path::view::Kind;
use toml_parser::parser::{Event, EventKind};

use super::events::{self, Source};
use crate::tree::{Id, Mention, Open, Slot};
use crate::{Fault, Style, Tree};

pub(crate) fn read(tree: &mut Tree) -> Result<(), Fault> {
    let (text, data) = (tree.text.clone(), tree.data.clone());
    let source = Source { text: &text[..data.end], base: data.start };
    let events = source.parse()?;
    let root = Slot::new(Kind::Object, Style::Section, data.start..data.start);
    let containers = vec![(Open::new(tree.push_root(root, data.start)), 1)];
    let members = HashMap::default();
    let mut reader = Reader { source, events: events.iter(), tree, containers, members };
    let mut section = ROOT;
    while let Some(next) = reader.peek() {
        match next {
            EventKind::SimpleKey => {
                let end = reader.key_and_value(section)?;
                reader.slot(section).end = end as u32;
            }
            _ => section = reader.header()?,
        }
    }
    tree.mentions.sort_by_key(|mention| mention.id);
    Ok(())
}

/// A place among the reader's containers.
type Table = usize;

const ROOT: Table = 0;

struct Reader<'r, 't> {
    source: Source<'t>,
    events: slice::Iter<'r, Event>,
    tree: &'r mut Tree,
    /// Each with its depth. Any may still get an entry.
    containers: Vec<(Open, usize)>,
    members: HashMap<(Table, Cow<'t, str>), Member>,
}

#[derive(Clone, Copy)]
struct Member {
    id: Id,
    /// The table itself, or for an array of tables that array.
    table: Table,
    /// The table that a longer header goes on in: the last of an array.
    current: Table,
}

/// The last part of a key.
struct Key<'t> {
    name: Cow<'t, str>,
    span: Range<usize>,
    /// Where the first part starts.
    whole_start: usize,
}

impl<'r, 't> Reader<'r, 't> {
    fn peek(&self) -> Option<EventKind> {
        self.events.as_slice().first().map(Event::kind)
    }

    fn next(&mut self) -> Result<&'r Event, Fault> {
        let end = self.source.text.len();
        self.events
            .next()
            .ok_or_else(|| Fault::syntax(end, "invalid TOML: the text ends too early"))
    }

    fn slot(&mut self, table: Table) -> &mut Slot {
        self.tree.slot_mut(self.containers[table].0.id)
    }

    fn style(&self, member: Member) -> Style {
        self.tree.node(member.id).style()
    }

    /// Reads a dotted key, and gives the table that its last part is in. Missing tables are made
    /// in the style `made`.
    fn key(&mut self, mut table: Table, made: Style) -> Result<(Table, Key<'t>), Fault> {
        let mut first_start = None;
        loop {
            let event = self.next()?;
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
                        self.slot(found.table).style = Style::Dotted;
                        found
                    }
                    (
                        Style::Implied | Style::Dotted | Style::Section | Style::Sections,
                        Style::Implied,
                    ) => found,
                    _ => return Err(self.defined_twice(&key, found)),
                },
            };
            self.mention(member.id, &key);
            table = member.current;
        }
    }

    fn find(&self, table: Table, key: &Key<'t>) -> Option<Member> {
        self.members.get(&(table, key.name.clone())).copied()
    }

    fn mention(&mut self, id: Id, key: &Key<'_>) {
        let prefix = key.whole_start..key.span.end;
        self.tree.mentions.push(Mention { id, prefix, part_start: key.span.start });
    }

    fn insert(&mut self, into: Table, key: Option<&Key<'t>>, slot: Slot) -> Result<Member, Fault> {
        let table = self.containers.len();
        let (open, depth) = &mut self.containers[into];
        let (id, depth) =
            (self.tree.push(open, key.map_or(slot, |key| slot.with_key(key.span.clone()))), *depth);
        if slot.kind.is_container() {
            if depth == MAX_DEPTH {
                return Err(Fault::too_deep(slot.start as usize));
            }
            self.containers.push((Open::new(id), depth + 1));
        }
        let member = Member { id, table, current: table };
        if let Some(key) = key {
            self.tree.set_key(id, &key.name);
            self.members.insert((into, key.name.clone()), member);
        }
        Ok(member)
    }

    fn header(&mut self) -> Result<Table, Fault> {
        let open = self.next()?;
        let (table, key) = self.key(ROOT, Style::Implied)?;
        let close = self.next()?;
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
        self.mention(member.id, &key);
        let section = Slot::new(Kind::Object, Style::Section, span);
        if kind == Kind::Array {
            member.current = self.insert(member.table, None, section)?.table;
            self.members.insert((table, key.name), member);
        } else {
            let slot = self.slot(member.table);
            (slot.start, slot.end, slot.style) = (section.start, section.end, section.style);
        }
        Ok(member.current)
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
        let event = self.next()?;
        let span = self.source.span(event);
        let (kind, close) = match event.kind() {
            EventKind::ArrayOpen => (Kind::Array, EventKind::ArrayClose),
            EventKind::InlineTableOpen => (Kind::Object, EventKind::InlineTableClose),
            _ => {
                let events::Scalar { kind, style, value, loss } = self.source.scalar(event)?;
                let id = self.insert(into, key, Slot::new(kind, style, span))?.id;
                self.tree.set_value(id, &value);
                loss.into_iter().for_each(|loss| self.tree.set_loss(id, loss));
                return Ok(id);
            }
        };
        let Member { id, table, .. } =
            self.insert(into, key, Slot::new(kind, Style::Flow, span))?;
        while self.peek() != Some(close) {
            match kind {
                Kind::Object => stack::level(|| self.key_and_value(table)).map(drop)?,
                _ => stack::level(|| self.value(table, None)).map(drop)?,
            }
        }
        let close = self.next()?;
        self.slot(table).end = self.source.span(close).end as u32;
        Ok(id)
    }

    fn defined_twice(&self, key: &Key<'_>, first: Member) -> Fault {
        let cause = format!("invalid TOML: `{}` is already defined", printable(&key.name));
        Fault::syntax(key.span.start, cause).see(self.tree.node(first.id).entry_start())
    }
}
