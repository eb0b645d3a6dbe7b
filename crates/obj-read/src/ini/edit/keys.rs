//! Editing the keys of one section, or those that stand before the first.

use obj_edit::KeptEntry;
use obj_path::view::NodeView;
use obj_text::Item;
use obj_tree::{Fault, Node, lines};

use super::layout::{KeyStyle, Layout};
use super::value::{assign, checked_text};
use super::{Editor, Step};
use crate::ini::scan::trimmed_lines;
use crate::ini::{NOTATION, write};
use crate::splicing::{
    EditBuffer, Entry, Statements, View, comment_lines, comments_for_lines_above,
    gain_comments_above, source_in, top_of, tree_node,
};
use crate::writing::tree_node_in;

impl<'v, 'a: 'v> Editor<'v, 'a> {
    /// Carries out `steps` in `table`. Returns the lines of the keys that are to follow all others,
    /// with the file's line breaks. The caller inserts them at `end`.
    pub(super) fn edit_keys(
        &self,
        buffer: &mut EditBuffer<'a>,
        table: Node<'a>,
        steps: Vec<Step<'v, 'a>>,
        end: usize,
        style_at_end: KeyStyle<'a>,
    ) -> Result<String, Fault> {
        let (layout, mut statements) = (self.layout_of(table), Statements::default());
        // The style of a new key is that of the next one that stays, so it waits for that one.
        let mut waiting = Vec::new();
        let add =
            |statements: &mut Statements, waiting: &mut Vec<_>, style, buffer: &EditBuffer<'_>| {
                waiting.drain(..).try_for_each(|entry| {
                    let lines = self.new_key(&layout, entry, style)?;
                    statements.add(buffer.with_line_breaks(&lines).into(), source_in(table, entry));
                    Ok(())
                })
            };
        for step in steps {
            match step {
                Step::Add(entry) if self.replaces_repeated_key(table, entry) => {
                    return Err(repeated(entry));
                }
                Step::Add(entry) => waiting.push(entry),
                Step::Remove { old, takes_comments } => {
                    let start = if takes_comments { top_of(old) } else { old.entry_start() };
                    statements.remove(buffer.lines(start..old.range().end), buffer);
                }
                Step::Keep(kept) => {
                    let old = tree_node(kept.old);
                    add(
                        &mut statements,
                        &mut waiting,
                        layout.style_beside(layout.position(old)),
                        buffer,
                    )?;
                    statements.place_above(old, buffer);
                    statements.keep(old);
                    change(buffer, &layout, table, kept)?;
                }
            }
        }
        add(&mut statements, &mut waiting, style_at_end, buffer)?;
        Ok(statements.finish(end, NOTATION, buffer))
    }

    /// The lines of a new key, with its comments.
    pub(super) fn new_key(
        &self,
        layout: &Layout<'a>,
        entry: View<'v, 'a>,
        style: KeyStyle<'a>,
    ) -> Result<String, Fault> {
        let key = write::key(entry.key(), entry)?;
        let pairs = match self.repeated_origin(entry) {
            Some(uses) => uses.into_iter().map(|pair| View::old(pair.into())).collect(),
            None => vec![entry],
        };
        let mut out = String::new();
        for pair in pairs {
            out += &comment_lines(&comments_for_lines_above(pair, NOTATION)?, style.margin);
            out += &new_pair(layout, &key, pair, style)?;
        }
        Ok(out)
    }

    /// Whether the new `entry` would put one value in the place of the lines of a repeated key.
    fn replaces_repeated_key(&self, table: Node<'a>, entry: View<'v, 'a>) -> bool {
        self.layout_of(table).repeats(table, &entry.key().to_string_lossy()).is_some()
            && self.repeated_origin(entry).is_none()
    }

    /// All the lines of the key that the value comes from, if that key is repeated. They move together.
    fn repeated_origin(&self, entry: View<'v, 'a>) -> Option<Vec<Node<'a>>> {
        let origin = kept_pair(entry)?;
        Some(self.layout_of(origin).repeats(origin.parent()?, origin.key()?)?.to_vec())
    }
}

/// Gives a key that keeps its line its new name, value and comments.
fn change<'a>(
    buffer: &mut EditBuffer<'a>,
    layout: &Layout<'a>,
    table: Node<'a>,
    kept: KeptEntry<'_, Item<'a>>,
) -> Result<(), Fault> {
    let old = tree_node(kept.old);
    gain_comments_above(buffer, kept)?;
    if let Some(renamed) = kept.renamed.map(Entry::view) {
        buffer.replace(old.key_span(), &write::key(renamed.key(), renamed)?);
    }
    let Some(new) = kept.changed.map(Entry::view) else { return Ok(()) };
    if layout.repeats(table, old.key().unwrap_or_default()).is_some() {
        return Err(repeated(new));
    }
    assign(buffer, layout, old, &checked_text(layout, new, old.written())?);
    Ok(())
}

fn repeated(entry: View<'_, '_>) -> Fault {
    let cause = "the key is repeated, and its values may add up, as in a systemd unit; \
        to leave only the new value, delete the key first";
    Fault::refused(entry, cause)
}

/// The key of an INI text whose value `entry` has.
fn kept_pair<'a>(entry: View<'_, 'a>) -> Option<Node<'a>> {
    tree_node_in(NOTATION, entry.kept()?).filter(|node| !node.kind().is_container())
}

fn new_pair(
    layout: &Layout<'_>,
    key: &str,
    value: View<'_, '_>,
    style: KeyStyle<'_>,
) -> Result<String, Fault> {
    if let Some(origin) = kept_pair(value) {
        return Ok(copied_pair(layout, key, origin, style));
    }
    let text = checked_text(layout, value, "")?;
    Ok(write::pair(&style.head(key), text.split('\n'), &layout.margin_below(style.margin)))
}

/// The lines of `origin` under `key`, with the comments inside its value.
fn copied_pair(layout: &Layout<'_>, key: &str, origin: Node<'_>, style: KeyStyle<'_>) -> String {
    let text = origin.text();
    let whole = &text[lines::start(text, origin.entry_start())..origin.range().end];
    let has_same_start = whole.strip_prefix(style.margin).is_some_and(|rest| rest.starts_with(key));
    if has_same_start && origin.key() == Some(key) && std::ptr::eq(text, layout.text) {
        return whole.replace("\r\n", "\n") + "\n";
    }
    let lines = trimmed_lines(text, origin.range()).map(|line| &text[line]);
    write::pair(&style.head(key), lines, &layout.margin_below(style.margin))
}
