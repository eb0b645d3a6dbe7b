//! Differences as lines, and as a patch.

use std::fmt;

use obj_path::view::NodeView;
use serde_json::Value;

use super::{Diff, Difference};
use crate::compare::{same_nuance, same_value};

impl<'a, 'r, L: NodeView<'a>, R: NodeView<'r>> Diff<'a, L, R> {
    /// The RFC 6902 patch as compact JSON, in which values from text keep their spelling.
    /// It has no operation for a difference that is only in a tag or a spelling.
    #[must_use]
    pub fn to_patch_json(&self) -> String {
        let changes_data = |difference: &&Difference<'a, L, R>| {
            let both = difference.before.zip(difference.after);
            both.is_none_or(|(old, new)| same_nuance(old, new) || !same_value(old, new))
        };
        let operations = self.iter().filter(changes_data).map(|difference| {
            let (op, path) = (difference.operation(), Value::from(difference.path.to_pointer()));
            let value = difference.after.map(|after| format!(r#","value":{}"#, after.to_json()));
            escape_controls(format!(
                r#"{{"op":"{op}","path":{path}{}}}"#,
                value.unwrap_or_default()
            ))
        });
        format!("[{}]", operations.collect::<Vec<_>>().join(","))
    }
}

impl<'a, 'r, L: NodeView<'a>, R: NodeView<'r>> fmt::Display for Diff<'a, L, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.iter().try_for_each(|difference| difference.fmt(f).and_then(|()| f.write_str("\n")))
    }
}

impl<'a, 'r, L: NodeView<'a>, R: NodeView<'r>> fmt::Display for Difference<'a, L, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut pointer = self.path.to_pointer();
        if pointer.is_empty() || pointer.contains(char::is_control) {
            pointer = escape_controls(Value::String(pointer).to_string());
        }
        let shows_nuance =
            self.before.zip(self.after).is_some_and(|(old, new)| !same_nuance(old, new));
        let old = self.before.map(|old| shown(old, shows_nuance)).unwrap_or_default();
        let new = self.after.map(|new| shown(new, shows_nuance)).unwrap_or_default();
        let same_start = old.chars().zip(new.chars()).take_while(|(old, new)| old == new).count();
        let [old, new] = [old, new].map(|json| shorten(json, same_start, f.precision()));
        match (self.before, self.after) {
            (None, _) => write!(f, "+ {pointer}: {new}"),
            (_, None) => write!(f, "- {pointer}: {old}"),
            _ => write!(f, "~ {pointer}: {old} -> {new}"),
        }
    }
}

/// The JSON of `node`, or with `shows_nuance` what it has beyond that, as it is written.
fn shown<'a>(node: impl NodeView<'a>, shows_nuance: bool) -> String {
    let nuance = node.spelling().filter(|_| shows_nuance).map(|it| it.nuance).unwrap_or_default();
    let tag = nuance.tag.map(|tag| format!("{tag} ")).unwrap_or_default();
    escape_controls(tag + &nuance.ambiguous.map_or_else(|| node.to_json(), String::from))
}

/// JSON may hold DEL and the C1 controls as they are, and a terminal would obey them.
fn escape_controls(json: String) -> String {
    if !json.contains(char::is_control) {
        return json;
    }
    let escaped =
        |c: char| if c.is_control() { format!("\\u{:04x}", u32::from(c)) } else { c.into() };
    json.chars().map(escaped).collect()
}

/// `width` characters of `json`, from a little before the one at `focus`.
fn shorten(json: String, focus: usize, width: Option<usize>) -> String {
    let Some((width, len)) =
        width.map(|width| (width, json.chars().count())).filter(|(width, len)| len > width)
    else {
        return json;
    };
    let start = focus.saturating_sub(width / 3).min(len - width);
    let mark = |is_cut: bool| is_cut.then_some('…');
    mark(start > 0)
        .into_iter()
        .chain(json.chars().skip(start).take(width))
        .chain(mark(start + width < len))
        .collect()
}

/// A value as a difference shows it, cut to `longest` characters.
pub fn shown_in_diff<'a>(value: impl NodeView<'a>, longest: Option<usize>) -> String {
    shorten(shown(value, false), 0, longest)
}
