//! Edits, in quoting that a shell, Docker Compose and the dotenv libraries all read alike.

use super::read::is_name_char;
use obj_edit::Moves;
use obj_path::view::NodeView;
use obj_text::Item;
use obj_tree::{Fault, Node, lines};

use super::write::{require_object, text_of};
use crate::env::NOTATION;
use crate::splicing::{
    Draft, EditBuffer, Entry, EntryComments, NewRow, TableStep, View, end_line_with, table_steps,
    tree_node,
};
use crate::writing::tree_node_in;

pub(crate) fn edit(buffer: &mut EditBuffer<'_>, draft: &Draft<'_>) -> Result<(), Fault> {
    let (root, new) = (tree_node(draft.old), draft.root.view());
    require_object(new)?;
    let (text, moves) = (buffer.text, Moves::of(draft));
    let export = root.entries().last().map_or("", export_of);
    // A name may be assigned several times. The last one counts, but all are renamed or removed.
    let mut by_name = foldhash::HashMap::<_, Vec<_>>::default();
    root.entries().for_each(|line| by_name.entry(line.key()).or_default().push(line));
    let mut added = String::new();
    for change in table_steps(draft.old, new) {
        match change {
            TableStep::Add(entry) => {
                let old = env_node(entry.entry_origin());
                let line = format!(
                    "{}{}={}",
                    old.map_or(export, export_of),
                    name(entry)?,
                    spell(entry, "")?
                );
                added += &NewRow::new(line, EntryComments::of(entry)).lines("", "");
            }
            TableStep::Remove(gone, _) => {
                for line in &by_name[&tree_node(gone).key()] {
                    let mut old = buffer.lines(line.entry_start()..line.range().end);
                    if moves.takes_comments(gone) {
                        old.start = line.comments_above().map_or(old.start, |above| above.start);
                    }
                    buffer.delete(old);
                }
            }
            TableStep::Keep(stay) => {
                let (old, new) = (tree_node(stay.old), stay.changed.map(Entry::view));
                if !added.is_empty() {
                    let line = lines::start(text, old.entry_start());
                    buffer.insert(
                        old.comments_above().map_or(line, |it| it.start),
                        &std::mem::take(&mut added),
                    );
                }
                if let Some(renamed) = stay.renamed {
                    let name = name(renamed.view())?;
                    by_name[&old.key()]
                        .iter()
                        .for_each(|line| buffer.replace(line.key_span(), &name));
                }
                if new.is_some() || stay.comment.is_some() {
                    assign(old, new, EntryComments::gained(old, new, stay.comment), buffer)?;
                }
            }
        }
    }
    buffer.insert_lines(buffer.span.end, &added);
    Ok(())
}

fn assign(
    old: Node<'_>,
    new: Option<View<'_, '_>>,
    gained: EntryComments,
    buffer: &mut EditBuffer<'_>,
) -> Result<(), Fault> {
    let mut value =
        new.map_or(Ok(old.written().replace("\r\n", "\n")), |new| spell(new, old.written()))?;
    // python-dotenv takes a comment after nothing for the value.
    if value.is_empty() && (old.comment_after().is_some() || !gained.after.is_empty()) {
        value.push_str("''");
    }
    // Without a space, a comment would become part of the value.
    if buffer.text[old.range().end..].starts_with('#') {
        value.push(' ');
    }
    buffer.comment_above(old.entry_start(), &gained.above);
    buffer.replace(old.range(), &value);
    if !gained.after.is_empty() {
        end_line_with(buffer, old.range().end, &gained.after);
    }
    Ok(())
}

fn env_node(origin: Option<Item<'_>>) -> Option<Node<'_>> {
    tree_node_in(NOTATION, origin?)
}

fn export_of(line: Node<'_>) -> &str {
    &line.text()[line.statement_start()..line.key_span().start]
}

fn name(entry: View<'_, '_>) -> Result<String, Fault> {
    let name = entry.key().to_string_lossy().into_owned();
    if name.is_empty() || !name.chars().all(is_name_char) {
        let cause = "a name in a .env file has only letters, digits, `_`, `.` and `-`";
        return Err(Fault::unwritable(entry, cause));
    }
    Ok(name)
}

/// A value as its own file has it, or else quoted as `old` is, if every reader takes that literally.
fn spell(value: View<'_, '_>, old: &str) -> Result<String, Fault> {
    if let Some(origin) = env_node(value.kept()) {
        return Ok(origin.written().replace("\r\n", "\n"));
    }
    if value.kind().is_container() {
        return Err(Fault::unwritable(value, "a .env file is flat, and holds only text"));
    }
    let text = text_of(value)?;
    let refuse = |what: &str| {
        let cause = format!(
            "no quoting of {what} is read alike by shells, Docker Compose and dotenv libraries"
        );
        Err(Fault::unwritable(value, cause))
    };
    if text.contains("${") {
        return refuse("`${`");
    } else if text.contains('\r') {
        return refuse("a carriage return");
    } else if text.ends_with('\\') {
        return refuse("a backslash at the end of a value");
    }
    let is_bare = text.chars().all(|c| c.is_alphanumeric() || "_-.,:/@%+=".contains(c));
    let fits_single = !text.contains('\'') && !text.contains(r"\\");
    let fits_double = !text.contains(['$', '`']);
    if is_bare && !old.starts_with(['\'', '"']) {
        Ok(text.into())
    } else if fits_double && (old.starts_with('"') || !fits_single) {
        Ok(format!("\"{}\"", text.replace('\\', r"\\").replace('"', "\\\"")))
    } else if fits_single {
        Ok(format!("'{text}'"))
    } else {
        refuse("`$` or a backtick together with `'` or `\\\\`")
    }
}
