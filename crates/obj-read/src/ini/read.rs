//! From the statements of an INI text to a tree: an object of keys and sections.

use foldhash::{HashMap, HashSet};
use obj_path::internal::printable;
use obj_path::view::Kind;
use obj_tree::{Fault, Grammar, Node, Open, Slot, Style, Tree, Unread, UnreadLine};

use super::scan::{Form, Statement, statements};

pub(super) static GRAMMAR: Grammar = Grammar {
    statement_start: |node| match node.style() {
        Style::Section => node.range().start,
        _ => node.entry_start(),
    },
    unread_lines,
    ..Grammar::new(super::NOTATION, read)
};

fn unread_lines(root: Node<'_>) -> Vec<UnreadLine<'_>> {
    let (text, mut table, mut lines) = (root.text(), None, Vec::new());
    let members = root.children().flat_map(|it| it.children().chain([it]));
    let read: HashSet<_> = members.map(Node::entry_start).collect();
    for statement in statements(text) {
        let (start, name) = (statement.content_start(), &text[statement.name.clone()]);
        let kind = match statement.form {
            Form::Header => Unread::RepeatedHeader,
            Form::Pair(_) => Unread::RepeatedKey(name),
            Form::Bare => Unread::NoValue,
        };
        table = if kind == Unread::RepeatedHeader { Some(name) } else { table };
        if !read.contains(&statement.name.start) {
            lines.push(UnreadLine { table, text: &text[start..statement.end], start, kind });
        }
    }
    lines
}

/// A section that is being read. A repeated header adds to it.
struct Section {
    open: Open,
    start: usize,
    end: usize,
}

fn read(tree: &mut Tree, is_strict: bool) -> Result<(), Fault> {
    let text = &*tree.text.clone();
    let mut root = Open::new(tree.push_root(Slot::new(Kind::Object, Style::Block, 0..0), 0));
    let (mut sections, mut positions) = (Vec::<Section>::new(), HashMap::default());
    let mut current = None;
    for (nth, statement) in statements(text).enumerate() {
        let (name, start) = (&text[statement.name.clone()], statement.content_start());
        // A file of JSON can have the name of an INI file, and an edit would add lines to it.
        if nth == 0 && text[start..].starts_with('{') {
            return Err(Fault::syntax(
                start,
                "invalid INI: the text starts as JSON does, and is not valid JSON",
            ));
        }
        match statement.form {
            Form::Header => {
                let position = *positions.entry(name).or_insert(sections.len());
                if position == sections.len() {
                    sections.push(push_section(tree, &mut root, text, &statement));
                } else if is_strict {
                    let cause = format!("the section `{}` is already", printable(name));
                    return Err(Fault::syntax(start, cause).see(sections[position].start));
                }
                current = Some(position);
            }
            Form::Pair(_) if name.is_empty() => {
                return Err(Fault::syntax(start, "invalid INI: this value has no key"));
            }
            Form::Pair(_) => {
                let table = current.map_or(&mut root, |position| &mut sections[position].open);
                push_pair(tree, table, text, &statement);
            }
            Form::Bare if is_strict && name.starts_with('[') => {
                return Err(Fault::syntax(
                    start,
                    "invalid INI: expected a name between `[` and `]`",
                ));
            }
            Form::Bare => {}
        }
        if let Some(position) = current {
            sections[position].end = statement.end;
        }
    }
    sections.into_iter().for_each(|section| tree.close(section.open, section.end));
    tree.close(root, text.len());
    Ok(())
}

fn push_section(tree: &mut Tree, root: &mut Open, text: &str, header: &Statement) -> Section {
    let (start, end) = (header.content_start(), header.end);
    root.note_key(text[header.name.clone()].as_bytes());
    let slot = Slot::new(Kind::Object, Style::Section, start..end).with_key(header.name.clone());
    Section { open: Open::new(tree.push(root, slot)), start, end }
}

fn push_pair(tree: &mut Tree, table: &mut Open, text: &str, pair: &Statement) {
    let span = pair.value(text);
    table.note_key(text[pair.name.clone()].as_bytes());
    let slot = Slot::new(Kind::String, Style::Plain, span.clone()).with_key(pair.name.clone());
    let id = tree.push(table, slot);
    if text[span].contains(['\n', '\r']) {
        let lines: Vec<_> = pair.value_lines(text).map(|line| &text[line]).collect();
        tree.set_value(id, &lines.join("\n"));
    }
}
