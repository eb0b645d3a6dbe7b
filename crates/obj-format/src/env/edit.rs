use foldhash::HashMap;
use obj_path::view::NodeView;
use obj_text::Node;

use super::read::{Assignment, assignments, is_name_char};
use super::write::{require_object, single_quoted, text_of};
use crate::edit::plan::{Change, Step};
use crate::edit::splices::Splices;
use crate::error::Fault;

pub(crate) fn edit(splices: &mut Splices<'_>, change: &Change<'_>) -> Result<(), Fault> {
    require_object(change.new)?;
    let text = splices.text;
    let all = assignments(text)?;
    let mut by_name = HashMap::<&str, Vec<&Assignment<'_>>>::default();
    all.iter().for_each(|one| by_name.entry(&text[one.name.clone()]).or_default().push(one));
    let names: Vec<_> = change.old.keys().collect();
    let export = all.last().map_or("", |last| &text[last.start..last.name.start]);
    for step in change.steps.iter().flatten() {
        match step {
            Step::Keep(_) => {}
            Step::Change(index, change) => {
                if let Some(winner) = by_name[&*names[*index]].last() {
                    let new = spell(change.new, &text[winner.span.clone()])?;
                    // Without a space, a comment would become part of the value.
                    let gap = if text[winner.span.end..].starts_with('#') { " " } else { "" };
                    splices.replace(winner.span.clone(), new + gap);
                }
            }
            Step::Remove(index, _) => {
                let copies = by_name[&*names[*index]].iter();
                copies.for_each(|one| splices.delete_lines(one.start..one.span.end));
            }
            Step::Add(name, value) => {
                let name = name.as_deref().unwrap_or_default();
                if name.is_empty() || !name.chars().all(is_name_char) {
                    let cause = "a name in a .env file has only letters, digits, `_`, `.` and `-`";
                    return Err(Fault::unwritable(*value, cause));
                }
                splices.insert(text.len(), format!("{export}{name}={}\n", spell(*value, "")?));
            }
        }
    }
    Ok(())
}

/// A value, quoted as `old` is if that keeps it literal in a shell.
fn spell(value: Node<'_>, old: &str) -> Result<String, Fault> {
    if value.kind().is_container() {
        return Err(Fault::unwritable(value, "a .env file is flat, and holds only text"));
    }
    let text = text_of(value)?;
    if old.starts_with('"') {
        let mut out = String::from('"');
        for c in text.chars() {
            match c {
                '"' | '\\' | '$' | '`' => out.extend(['\\', c]),
                '\r' => out.push_str("\\r"),
                '\n' if !old.contains('\n') => out.push_str("\\n"),
                _ => out.push(c),
            }
        }
        return Ok(out + "\"");
    }
    let is_bare = text.chars().all(|c| c.is_alphanumeric() || "_-.,:/@%+=".contains(c));
    Ok(if is_bare && !old.starts_with('\'') { text.into() } else { single_quoted(&text) })
}

/// Whether the two objects are equal once each value is taken as its text.
pub(crate) fn agrees_as_text(found: Node<'_>, wanted: Node<'_>) -> bool {
    let found: HashMap<_, _> =
        found.entries().map(|(name, value)| (name, text_of(value).ok())).collect();
    found == wanted.entries().map(|(name, value)| (name, text_of(value).ok())).collect()
}
