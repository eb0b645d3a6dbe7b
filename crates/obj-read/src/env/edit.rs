//! Turning a draft into changes to the lines of a `.env` file.

use foldhash::HashMap;
use obj_edit::{KeptEntry, Moves};
use obj_text::Item;
use obj_tree::{Fault, FaultKind, Node, lines};

use super::quote::{expanded_variables, spell};
use super::read::is_name_char;
use super::write::require_object;
use crate::env::NOTATION;
use crate::splicing::{
    Draft, EditBuffer, Entry, EntryComments, Statements, TableStep, View, comment_lines,
    end_line_with, remove_cleared_comment, source_in, table_steps, top_of, tree_node,
};
use crate::writing::tree_node_in;

pub(crate) fn edit(buffer: &mut EditBuffer<'_>, draft: &Draft<'_>) -> Result<(), Fault> {
    let (root, new) = (tree_node(draft.old), draft.root.view());
    require_object(new)?;
    // A line break inside a value says less about those of the file than one after it.
    let first = root.entries().next().filter(|it| it.written().contains('\n'));
    if let Some(rest) =
        first.map(|it| &root.text()[it.range().end..]).filter(|it| it.contains('\n'))
    {
        buffer.line_break = lines::line_break(rest);
    }
    let (moves, mut statements) = (Moves::of(draft), Statements::default());
    let export = root.entries().last().map_or("", export_of);
    // A name may be assigned several times. The last one counts, but all are renamed or removed.
    let mut uses_by_name = HashMap::<_, Vec<_>>::default();
    root.entries().for_each(|line| uses_by_name.entry(line.key()).or_default().push(line));
    let steps = table_steps(draft.old, new);
    require_definitions_first(root, &steps)?;
    for step in steps {
        match step {
            TableStep::Add(entry) => {
                statements.add(new_lines(entry, export, buffer)?, source_in(root, entry));
            }
            TableStep::Remove(old, _) => {
                for line in uses_by_name.remove(&tree_node(old).key()).unwrap_or_default() {
                    let mut removed = buffer.lines(line.entry_start()..line.range().end);
                    if moves.takes_comments(old) {
                        removed.start = top_of(line);
                    }
                    statements.remove(removed, buffer);
                }
            }
            TableStep::Keep(kept) => {
                let old = tree_node(kept.old);
                statements.place_above(old, buffer);
                statements.keep(old);
                if let Some(renamed) = kept.renamed {
                    buffer.replace(old.key_span(), &name(renamed.view())?);
                }
                if kept.changed.is_some() || kept.comment.is_some() {
                    assign(kept, buffer)?;
                }
            }
        }
    }
    let last_lines = statements.finish(buffer.span.end, NOTATION, buffer);
    buffer.insert_lines_exactly(buffer.span.end, &last_lines);
    Ok(())
}

/// Readers expand a variable from the lines above, so a move must not put its definition below a use.
fn require_definitions_first(root: Node<'_>, steps: &[TableStep<'_, '_>]) -> Result<(), Fault> {
    let old_line = |step: &'_ TableStep<'_, '_>| match step {
        TableStep::Keep(kept) => Some(tree_node(kept.old).id),
        TableStep::Add(entry) => {
            entry.entry_origin()?.as_tree_node().filter(|it| it.is_beside(root)).map(|it| it.id)
        }
        TableStep::Remove(..) => None,
    };
    let mut below = HashMap::<_, Node<'_>>::default();
    for line in steps.iter().rev().filter_map(old_line).map(|id| root.tree().node(id)) {
        let mut definitions = expanded_variables(line.written()).filter_map(|name| below.get(name));
        if let Some(definition) = definitions.find(|definition| definition.id < line.id) {
            let cause = "cannot move this line above the variable that it expands, which is";
            let fault = Fault::new(FaultKind::Refused, cause).at(line.entry_start());
            return Err(fault.see(definition.entry_start()));
        }
        below.insert(line.name(), line);
    }
    Ok(())
}

/// The lines of a new variable, which gets `export` unless it comes from a line without.
fn new_lines(entry: View<'_, '_>, export: &str, buffer: &EditBuffer<'_>) -> Result<String, Fault> {
    let old = entry.entry_origin().and_then(|origin| tree_node_in(NOTATION, origin));
    let (export, name) = (old.map_or(export, export_of), name(entry)?);
    let EntryComments { mut above, after, below } = EntryComments::of(entry, NOTATION);
    above.extend(below.iter().map(|line| line.trim_start().into()));
    let value = before_comment(spell(entry, old.map_or("", Node::written))?, !after.is_empty());
    let above = comment_lines(&above, "");
    let above = buffer.with_line_breaks(&above);
    Ok([&above, export, &name, "=", &value, &after, buffer.line_break].concat())
}

/// Gives a variable that keeps its line its new value and comments.
fn assign(kept: KeptEntry<'_, Item<'_>>, buffer: &mut EditBuffer<'_>) -> Result<(), Fault> {
    let (old, gained) = (tree_node(kept.old), EntryComments::gained(kept));
    let value = match kept.changed.map(Entry::view) {
        Some(new) => spell(new, old.written())?,
        None => old.written().to_owned(),
    };
    let keeps_comment = old.comment_after().is_some() && kept.comment != Some("");
    let mut value = before_comment(value, keeps_comment || !gained.after.is_empty());
    // Without a space, the comment would become part of the value.
    if keeps_comment && buffer.text[old.range().end..].starts_with('#') {
        value.push(' ');
    }
    buffer.comment_above(old.entry_start(), &gained.above);
    // A shell would take the CR of a line break inside the value for a part of it.
    buffer.replace_exactly(old.range(), &value);
    remove_cleared_comment(buffer, kept);
    if !gained.after.is_empty() {
        end_line_with(buffer, old.range().end, &gained.after);
    }
    Ok(())
}

/// python-dotenv takes a comment after nothing for the value, so an empty value needs quotes there.
fn before_comment(value: String, has_comment: bool) -> String {
    if value.is_empty() && has_comment { "''".into() } else { value }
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
