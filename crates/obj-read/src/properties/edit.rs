//! Turning a draft into replacements in the text of Java properties.

use foldhash::HashMap;
use obj_edit::{KeptEntry, Moves};
use obj_path::view::NodeView;
use obj_text::Item;
use obj_tree::{Fault, Node, lines};

use super::NOTATION;
use super::read::SPACES;
use super::write::{escaped_key, escaped_value, require_object};
use crate::splicing::{
    Draft, EditBuffer, Entry, Statements, TableStep, View, comment_lines, comments_for_lines_above,
    gain_comments_above, separator_like, source_in, table_steps, top_of, tree_node,
};
use crate::writing::{scalar_text, tree_node_in, unicode};

pub(crate) fn edit(buffer: &mut EditBuffer<'_>, draft: &Draft<'_>) -> Result<(), Fault> {
    let (root, new) = (tree_node(draft.old), draft.root.view());
    require_object(new)?;
    let (editor, moves) = (Editor { is_ascii: buffer.text.is_ascii() }, Moves::of(draft));
    // A key may be set several times. The last line counts, but all are removed.
    let mut uses = HashMap::<_, Vec<_>>::default();
    root.entries().for_each(|line| uses.entry(line.key()).or_default().push(line));

    let (mut statements, mut model) = (Statements::default(), root.entries().find(shows_separator));
    for step in table_steps(draft.old, new) {
        match step {
            TableStep::Add(entry) => {
                let lines = editor.new_lines(entry, model)?;
                statements.add(buffer.with_line_breaks(&lines).into(), source_in(root, entry));
            }
            TableStep::Remove(gone, _) => {
                let all = uses.remove(&tree_node(gone).key()).unwrap_or_default();
                let takes_comments =
                    all.last().is_some_and(|&last| moves.takes_comments(last.into()));
                for line in all {
                    let start = if takes_comments { top_of(line) } else { line.entry_start() };
                    statements.remove(buffer.lines(start..line.range().end), buffer);
                }
            }
            TableStep::Keep(kept) => {
                let old = tree_node(kept.old);
                model = Some(old).filter(shows_separator).or(model);
                statements.place_above(old, buffer);
                statements.keep(old);
                editor.change(buffer, kept, model)?;
            }
        }
    }
    // A blank line ends an entry whose last line asks to be continued.
    if statements.has_waiting() && root.entries().last().is_some_and(continues_past_the_end) {
        buffer.insert_lines(buffer.span.end, "\n");
    }
    let last_lines = statements.finish(buffer.span.end, NOTATION, buffer);
    buffer.insert_lines_exactly(buffer.span.end, &last_lines);
    Ok(())
}

struct Editor {
    /// A file of only ASCII stays so. Many programs read properties as ISO 8859-1, and an escape is
    /// right in any encoding.
    is_ascii: bool,
}

impl Editor {
    /// Gives a line that stays its new key or value. `model` is the nearest line with a separator.
    fn change(
        &self,
        buffer: &mut EditBuffer<'_>,
        kept: KeptEntry<'_, Item<'_>>,
        model: Option<Node<'_>>,
    ) -> Result<(), Fault> {
        gain_comments_above(buffer, kept)?;
        let old = tree_node(kept.old);
        let new_key = kept.renamed.map(|renamed| self.key(renamed.view())).transpose()?;
        let new_value = kept.changed.map(Entry::view).filter(|&new| !has_same_text(old, new));
        let new_value = new_value.map(|new| self.value(new)).transpose()?;
        if new_key.is_none() && new_value.is_none() {
            return Ok(());
        }
        let key = new_key.as_deref().unwrap_or(&old.text()[old.key_span()]);
        if !is_separator_usable(old, key) {
            buffer.replace(old.key_span().end..old.range().start, &separator(key, model));
        }
        if let Some(key) = &new_key {
            buffer.replace(old.key_span(), key);
        }
        if let Some(value) = new_value {
            buffer.replace(old.range(), &value);
        }
        Ok(())
    }

    /// The lines of a new entry, with its comments, in the style of `model`.
    fn new_lines(&self, entry: View<'_, '_>, model: Option<Node<'_>>) -> Result<String, Fault> {
        let margin = model.and_then(|model| lines::margin(model.text(), model.entry_start()));
        let (margin, key) = (margin.unwrap_or_default(), self.key(entry)?);
        // A line that only moves keeps its own spacing.
        let moved = entry.entry_origin().and_then(|origin| tree_node_in(NOTATION, origin));
        let moved =
            moved.filter(|line| shows_separator(line) && line.text()[line.key_span()] == key);
        let comments = comment_lines(&comments_for_lines_above(entry, NOTATION)?, margin);
        let (separator, value) = (separator(&key, moved.or(model)), self.value(entry)?);
        Ok(format!("{comments}{margin}{key}{separator}{value}\n"))
    }

    fn key(&self, entry: View<'_, '_>) -> Result<String, Fault> {
        Ok(escaped_key(&unicode(entry.key(), entry)?, self.is_ascii))
    }

    /// A value as its own file has it, if that fits after any separator, and otherwise escaped anew.
    fn value(&self, value: View<'_, '_>) -> Result<String, Fault> {
        if value.kind().is_container() {
            let cause = "Java properties are flat and hold only text; give each value a key such as `a.b[0]`";
            return Err(Fault::unwritable(value, cause));
        }
        let origin = value.kept().and_then(|kept| tree_node_in(NOTATION, kept));
        let fits =
            |written: &&str| !written.starts_with(['=', ':']) && !ends_in_continuation(written);
        Ok(match origin.map(Node::written).filter(fits) {
            Some(written) => written.replace("\r\n", "\n"),
            None => escaped_value(&scalar_text(value, NOTATION)?, self.is_ascii),
        })
    }
}

/// The number 80 is no change to the text `80`, however that is spelled.
fn has_same_text(old: Node<'_>, new: View<'_, '_>) -> bool {
    let is_plain_scalar = !new.kind().is_container() && new.spelling().is_none();
    is_plain_scalar
        && scalar_text(new, NOTATION).is_ok_and(|text| text.as_bytes() == old.string().as_bytes())
}

fn separator_of(line: Node<'_>) -> &str {
    &line.text()[line.key_span().end..line.range().start]
}

/// Whether the separator of `line` is whole and on one line, so that a new entry can imitate it.
fn shows_separator(line: &Node<'_>) -> bool {
    !line.range().is_empty() && !separator_of(*line).contains('\\')
}

/// Whether the separator of `line` can stand between `key` and a value.
fn is_separator_usable(line: Node<'_>, key: &str) -> bool {
    let own = separator_of(line);
    if line.range().is_empty() {
        // The key may stand alone, or before a backslash that continues the line with nothing.
        own.contains(['=', ':']) && !own.contains('\\')
    } else {
        own.contains(['=', ':']) || !key.is_empty()
    }
}

/// The separator for `key` beside `model`.
fn separator(key: &str, model: Option<Node<'_>>) -> String {
    match model.filter(|_| !key.is_empty()) {
        Some(model) => separator_like(&model.text()[model.key_span()], separator_of(model), key),
        None => "=".into(),
    }
}

/// Whether the last line of `written` is missing or blank, after a backslash that asks for one.
fn ends_in_continuation(written: &str) -> bool {
    let backslashes = written.bytes().rev().take_while(|&byte| byte == b'\\').count();
    backslashes % 2 == 1 || written.trim_end_matches(SPACES).ends_with(['\n', '\r'])
}

fn continues_past_the_end(line: Node<'_>) -> bool {
    let text = line.text();
    line.range().end == text.len() && ends_in_continuation(&text[line.entry_start()..])
}
