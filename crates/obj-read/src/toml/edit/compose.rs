//! The lines of a new entry. One that comes from TOML keeps its form.

use obj_path::view::{Kind, NodeView};
use obj_support::stack;
use obj_text::Item;
use obj_tree::{Fault, Node, Style, lines};

use super::TomlEditor;
use super::parts::{is_inline, loose_lines_above, span};
use crate::splicing::{EditBuffer, EntryComments, NewRow, View, comment_lines};
use crate::toml::NOTATION;
use crate::toml::quote::join;
use crate::toml::write::{key_of, takes_headers};
use crate::writing::tree_node_in;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Form {
    /// `a = { b = 1 }`, and all that is no table.
    Inline,
    /// `a.b = 1`
    Dotted,
    /// `[a]` or `[[a]]`
    Headers,
}

impl Form {
    pub(super) fn of(node: Node<'_>) -> Form {
        match node.style() {
            _ if is_inline(node) => Form::Inline,
            Style::Dotted => Form::Dotted,
            _ => Form::Headers,
        }
    }

    /// The form that `value` had, or else this one, as far as it can hold the value.
    pub(super) fn for_value(self, value: View<'_, '_>) -> Form {
        match toml_node(value.origin()).map_or(self, Form::of) {
            Form::Dotted if value.kind() == Kind::Object && !value.is_empty() => Form::Dotted,
            Form::Headers if takes_headers(value) => Form::Headers,
            _ => Form::Inline,
        }
    }
}

/// The table that an entry goes into.
#[derive(Clone, Default)]
pub(super) struct Destination<'a> {
    /// Its keys from the root.
    pub(super) path: String,
    /// Its keys from the header above.
    pub(super) dotted: String,
    pub(super) margin: &'a str,
    /// The section that is being written anew.
    pub(super) source: Option<Node<'a>>,
}

impl<'a> Destination<'a> {
    pub(super) fn inside(&self, key: &str, form: Form) -> Destination<'a> {
        let path = join(&self.path, key);
        match form {
            Form::Dotted => Destination { path, dotted: join(&self.dotted, key), ..*self },
            _ => Destination { path, ..Destination::default() },
        }
    }
}

#[derive(Default)]
pub(super) struct NewLines {
    pub(super) statements: String,
    /// Each starts with a blank line.
    pub(super) sections: String,
}

pub(super) fn toml_node(origin: Option<Item<'_>>) -> Option<Node<'_>> {
    tree_node_in(NOTATION, origin?)
}

/// The key of a member, as it was written if it has not changed.
pub(super) fn key(member: View<'_, '_>) -> Result<String, Fault> {
    let name = member.key();
    match toml_node(member.entry_origin()) {
        Some(old) if old.key() == Some(&name.to_string_lossy()) => {
            Ok(old.text()[old.key_span()].into())
        }
        _ => key_of(name, member),
    }
}

/// The comments of an entry. In a section that moves as a whole, these are all the lines above it.
pub(super) fn entry_comments(entry: View<'_, '_>, source: Option<Node<'_>>) -> EntryComments {
    let mut comments = EntryComments::of(entry, NOTATION);
    if let Some(old) = statement_in(source, entry) {
        let loose = old.text()[loose_lines_above(old)].lines();
        comments.above.splice(..0, loose.map(|line| line.trim().into()));
    }
    comments
}

fn statement_in<'a>(section: Option<Node<'_>>, entry: View<'_, 'a>) -> Option<Node<'a>> {
    let (section, old) = (section?, toml_node(entry.entry_origin())?);
    let is_inside = section.is_beside(old) && span(section).contains(&old.statement_start());
    (is_inside && is_inline(old) && !old.is_in_flow()).then_some(old)
}

/// What stood between a member's key and its value.
fn equals_sign<'a>(member: View<'_, 'a>) -> &'a str {
    let old = toml_node(member.entry_origin()).filter(|old| is_inline(*old) && old.key().is_some());
    old.map_or(" = ", |old| &old.text()[old.key_span().end..old.range().start])
}

impl<'v, 'a: 'v> TomlEditor<'v, 'a> {
    pub(super) fn member(
        &mut self,
        member: View<'v, 'a>,
        form: Form,
        place: &Destination<'a>,
        out: &mut NewLines,
        buffer: &mut EditBuffer<'_>,
    ) -> Result<(), Fault> {
        let key = key(member)?;
        self.repeats.count(&place.path)?;
        let (inside, mut comments) =
            (place.inside(&key, form), entry_comments(member, place.source));
        match form {
            Form::Inline => {
                let value = self.statement_value(member, None, buffer)?;
                comments.above.append(&mut buffer.pending_comments);
                let text = [&join(&place.dotted, &key), equals_sign(member), &value].concat();
                let old = statement_in(place.source, member);
                let margin = old.and_then(|old| lines::margin(old.text(), old.statement_start()));
                out.statements +=
                    &NewRow::new(text, comments).lines(margin.unwrap_or(place.margin), "");
                Ok(())
            }
            Form::Dotted => {
                out.statements += &comment_lines(&comments.into_lines(), place.margin);
                self.members(member, Form::Dotted, &inside, out, buffer)
            }
            Form::Headers if member.kind() == Kind::Object => {
                self.section(member, comments, false, &inside.path, out, buffer)
            }
            Form::Headers => {
                let mut above = comments.into_lines();
                member.children().try_for_each(|element| {
                    let mut comments = EntryComments::of(element, NOTATION);
                    comments.above.splice(..0, above.drain(..));
                    self.section(element, comments, true, &inside.path, out, buffer)
                })
            }
        }
    }

    pub(super) fn section(
        &mut self,
        table: View<'v, 'a>,
        comments: EntryComments,
        is_element: bool,
        path: &str,
        out: &mut NewLines,
        buffer: &mut EditBuffer<'_>,
    ) -> Result<(), Fault> {
        let source = toml_node(table.origin()).filter(|old| old.style() == Style::Section);
        let (place, mut own) = (
            Destination { path: path.into(), source, ..Destination::default() },
            NewLines::default(),
        );
        self.repeats.count(path)?;
        self.members(table, Form::Headers, &place, &mut own, buffer)?;
        let has_lines =
            !(own.statements.is_empty() && comments.above.is_empty() && comments.after.is_empty());
        if is_element || has_lines || source.is_some() || table.is_empty() {
            let header = if is_element { format!("[[{path}]]") } else { format!("[{path}]") };
            out.sections.extend([
                "\n",
                &NewRow::new(header, comments).lines("", ""),
                &own.statements,
            ]);
        }
        out.sections += &own.sections;
        Ok(())
    }

    fn members(
        &mut self,
        table: View<'v, 'a>,
        form: Form,
        place: &Destination<'a>,
        out: &mut NewLines,
        buffer: &mut EditBuffer<'_>,
    ) -> Result<(), Fault> {
        table.children().try_for_each(|member| {
            stack::level(|| self.member(member, form.for_value(member), place, out, buffer))
        })
    }
}

/// How the entries of a table are written, which a new table follows.
pub(super) struct Neighbours {
    table: Style,
    is_root: bool,
    has_dotted: bool,
    has_headers: bool,
    has_inline_table: bool,
    has_values: bool,
}

impl Neighbours {
    pub(super) fn of(table: Node<'_>) -> Self {
        let has = |form| table.entries().any(|entry| Form::of(entry) == form);
        Neighbours {
            table: table.style(),
            is_root: table.parent().is_none(),
            has_dotted: has(Form::Dotted),
            has_headers: has(Form::Headers),
            has_inline_table: table.entries().any(|it| is_inline(it) && it.kind() == Kind::Object),
            has_values: has(Form::Inline),
        }
    }

    pub(super) fn form_for(&self, value: View<'_, '_>) -> Form {
        let mut chain = std::iter::successors(Some(value), |it| it.children().next());
        let is_one_leaf = chain.all(|it| it.kind() != Kind::Object || it.len() == 1);
        let usual = if self.has_dotted && (is_one_leaf || (self.is_root && !self.has_headers)) {
            Form::Dotted
        } else if self.table == Style::Dotted {
            Form::Inline
        } else if self.is_root {
            if self.has_inline_table && !self.has_headers { Form::Inline } else { Form::Headers }
        } else if self.has_inline_table
            || (!self.has_headers && (self.has_values || self.has_dotted))
        {
            Form::Inline
        } else {
            Form::Headers
        };
        usual.for_value(value)
    }
}
