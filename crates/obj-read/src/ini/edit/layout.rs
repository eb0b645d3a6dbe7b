//! What an edit must know of an INI text beyond its tree: bare keys, repeated headers, and the
//! style that new lines follow.

use std::ops::Range;

use foldhash::HashMap;
use obj_path::view::NodeView;
use obj_tree::{Node, lines};

use crate::ini::scan::{Form, Statement, is_space, statements};
use crate::ini::write::{INDENT, SEPARATOR};
use crate::splicing::separator_like;

pub(super) struct Layout<'t> {
    pub(super) text: &'t str,
    pub(super) statements: Vec<Statement>,
    /// How many statements stand before the first header.
    pub(super) top_len: usize,
    /// The position of the last header.
    pub(super) last_header: Option<usize>,
    /// For each name, its headers with their keys, as ranges of `statements`.
    blocks: HashMap<&'t str, Vec<Range<usize>>>,
    /// The lines of each repeated key, by the id of its table and then by the key.
    uses: HashMap<usize, HashMap<&'t str, Vec<Node<'t>>>>,
    /// The positions of the pairs that a new one may imitate.
    models: Vec<usize>,
    /// How much deeper than its key the first continued value is, if there is one.
    pub(super) indent: Option<&'t str>,
}

/// How to write a new key at one place.
#[derive(Clone, Copy)]
pub(super) struct KeyStyle<'t> {
    pub(super) margin: &'t str,
    /// The key and the separator of a neighbour.
    model: Option<(&'t str, &'t str)>,
}

impl KeyStyle<'_> {
    /// All that stands before the value.
    pub(super) fn head(&self, key: &str) -> String {
        [self.margin, key, &self.separator(key)].concat()
    }

    pub(super) fn separator(&self, key: &str) -> String {
        let Some((model_key, separator)) = self.model else { return SEPARATOR.into() };
        separator_like(model_key, separator, key)
    }
}

impl<'t> Layout<'t> {
    pub(super) fn of(root: Node<'t>) -> Self {
        let text = root.text();
        let statements: Vec<_> = statements(text).collect();
        let headers: Vec<_> =
            (0..statements.len()).filter(|&at| statements[at].form == Form::Header).collect();
        let mut blocks = HashMap::<_, Vec<_>>::default();
        for (nth, &start) in headers.iter().enumerate() {
            let end = headers.get(nth + 1).copied().unwrap_or(statements.len());
            blocks.entry(&text[statements[start].name.clone()]).or_default().push(start..end);
        }
        let tables = root.entries().chain([root]).filter(|table| table.hides_entries());
        Layout {
            text,
            top_len: headers.first().copied().unwrap_or(statements.len()),
            last_header: headers.last().copied(),
            blocks,
            uses: tables.map(|table| (table.id(), repeated_keys(table))).collect(),
            models: (0..statements.len()).filter(|&at| is_model(text, &statements[at])).collect(),
            indent: statements.iter().find_map(|pair| {
                continued_margin(text, pair)?.strip_prefix(&text[pair.margin.clone()])
            }),
            statements,
        }
    }

    /// The position of the statement of a key, or of a section's first header.
    pub(super) fn position(&self, node: Node<'_>) -> usize {
        self.statements.partition_point(|statement| statement.name.start < node.entry_start())
    }

    /// The headers of `section` with their keys, as ranges of `statements`.
    pub(super) fn blocks(&self, section: Node<'_>) -> &[Range<usize>] {
        &self.blocks[section.key().unwrap_or_default()]
    }

    /// The whole lines of a range of statements that is not empty.
    pub(super) fn lines(&self, block: &Range<usize>) -> Range<usize> {
        let (first, last) = (&self.statements[block.start], &self.statements[block.end - 1]);
        first.margin.start..lines::next(self.text, last.end)
    }

    /// The lines that give `key` a value in `table`, if there are several.
    pub(super) fn repeats(&self, table: Node<'_>, key: &str) -> Option<&[Node<'t>]> {
        self.uses.get(&table.id())?.get(key).map(Vec::as_slice)
    }

    pub(super) fn margin(&self, position: usize) -> &'t str {
        self.statements.get(position).map_or("", |statement| &self.text[statement.margin.clone()])
    }

    /// The style of a new key beside the statement at `position`. With the same margin, neither
    /// line can continue the other.
    pub(super) fn style_beside(&self, position: usize) -> KeyStyle<'t> {
        KeyStyle { margin: self.margin(position), ..self.style_near(position, "") }
    }

    /// The style of the nearest key, for one that has no neighbour in its section. The margin is at
    /// least that of the next header, which would otherwise continue the value.
    pub(super) fn style_near(&self, position: usize, next_margin: &'t str) -> KeyStyle<'t> {
        let earlier = self.models.partition_point(|&model| model <= position);
        let model = self.models.get(earlier.saturating_sub(1)).copied();
        let margin = model.map_or("", |model| self.margin(model));
        let margin = if is_deeper(next_margin, margin) { next_margin } else { margin };
        KeyStyle { margin, model: model.map(|model| self.key_and_separator(model)) }
    }

    fn key_and_separator(&self, position: usize) -> (&'t str, &'t str) {
        let pair = &self.statements[position];
        (&self.text[pair.name.clone()], &self.text[pair.name.end..pair.value(self.text).start])
    }

    /// The margin for the further lines of a value whose key has `margin`.
    pub(super) fn margin_below(&self, margin: &str) -> String {
        [margin, self.indent.unwrap_or(INDENT)].concat()
    }
}

pub(super) fn is_deeper(margin: &str, other: &str) -> bool {
    margin.chars().count() > other.chars().count()
}

/// The margin of the first further line of a value, if it has one.
pub(super) fn continued_margin<'t>(text: &'t str, pair: &Statement) -> Option<&'t str> {
    let line = pair.value_lines(text).skip(1).find(|line| !line.is_empty())?;
    Some(&text[lines::start(text, line.start)..line.start])
}

/// A pair shows its whole separator only if its value starts on its line. In `@scope:registry=url`
/// of an .npmrc, the `:` only looks like a separator.
fn is_model(text: &str, pair: &Statement) -> bool {
    let Form::Pair(after_delimiter) = pair.form else { return false };
    let rest = &text[after_delimiter..lines::end(text, after_delimiter)];
    let is_inside_key =
        text[..after_delimiter].ends_with(':') && !rest.starts_with(is_space) && rest.contains('=');
    !rest.chars().all(is_space) && !is_inside_key
}

fn repeated_keys(table: Node<'_>) -> HashMap<&str, Vec<Node<'_>>> {
    let mut uses = HashMap::<_, Vec<_>>::default();
    for pair in table.entries().filter(|entry| !entry.kind().is_container()) {
        uses.entry(pair.key().unwrap_or_default()).or_default().push(pair);
    }
    uses.retain(|_, all| all.len() > 1);
    uses
}
