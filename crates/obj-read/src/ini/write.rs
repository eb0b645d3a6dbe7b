//! Writing INI. It has no quotes and no escapes, so text that would read as something else is refused.

use std::borrow::Cow;

use obj_path::view::{Content, Kind, NodeView, Str};
use obj_tree::Fault;

use super::NOTATION;
use super::scan::is_space;
use crate::writing::{scalar_text, unicode};

/// How much deeper than its key a continued line is, unless the file shows otherwise.
pub(super) const INDENT: &str = "    ";
pub(super) const SEPARATOR: &str = " = ";

/// Keys that are in no section come first, since they could not follow one.
pub(crate) fn write<'a>(root: impl NodeView<'a>) -> Result<String, Fault> {
    let Content::Object(members) = root.content() else { return Err(not_an_object(root)) };
    let mut out = String::new();
    for (key, value) in members.clone().filter(|(_, value)| value.kind() != Kind::Object) {
        out += &plain_pair(key, value)?;
    }
    for (name, section) in members {
        let Content::Object(pairs) = section.content() else { continue };
        let gap = if out.is_empty() { "" } else { "\n" };
        out.extend([gap, "[", &section_name(name, section)?, "]\n"]);
        for (key, value) in pairs {
            out += &plain_pair(key, value)?;
        }
    }
    Ok(out)
}

pub(super) fn not_an_object<'a>(root: impl NodeView<'a>) -> Fault {
    Fault::unwritable(root, "an INI file must be an object")
}

fn plain_pair<'a>(name: Str<'a>, value: impl NodeView<'a>) -> Result<String, Fault> {
    let head = [&key(name, value)?, SEPARATOR].concat();
    Ok(pair(&head, value_text(value)?.split('\n'), INDENT))
}

/// The lines of a key and its value. `head` ends with the separator, and each further line of the
/// value starts with `margin`.
pub(super) fn pair<'l>(
    head: &str,
    mut lines: impl Iterator<Item = &'l str>,
    margin: &str,
) -> String {
    let mut out = match lines.next().unwrap_or_default() {
        "" => head.trim_end_matches(is_space).to_owned(),
        first => [head, first].concat(),
    };
    lines.for_each(|line| out.extend(["\n", &continued_line(line, margin)]));
    out + "\n"
}

/// A further line of a value. An empty one gets no margin.
pub(super) fn continued_line(line: &str, margin: &str) -> String {
    if line.is_empty() { String::new() } else { [margin, line].concat() }
}

pub(super) fn section_name<'a>(
    name: Str<'a>,
    node: impl NodeView<'a>,
) -> Result<Cow<'a, str>, Fault> {
    let name = unicode(name, node)?;
    if name.is_empty() || name.contains(['\n', '\r', '\0']) {
        return Err(Fault::unwritable(node, "the name of an INI section must be one line of text"));
    }
    Ok(name)
}

pub(super) fn key<'a>(key: Str<'a>, node: impl NodeView<'a>) -> Result<Cow<'a, str>, Fault> {
    let key = unicode(key, node)?;
    let what = if key.is_empty() {
        "be empty"
    } else if key.contains(['=', ':', '\n', '\r', '\0']) {
        "hold `=`, `:`, a line break or a NUL character"
    } else if key.starts_with(['[', '{', '#', ';', '\u{feff}']) {
        "start with `[`, `{`, `#`, `;` or a byte-order mark"
    } else if is_padded(&key) {
        "start or end with white space"
    } else {
        return Ok(key);
    };
    Err(Fault::unwritable(node, format!("an INI key cannot {what}")))
}

/// The text of a scalar, if it reads back as itself once its further lines are indented.
pub(super) fn value_text<'a>(node: impl NodeView<'a>) -> Result<Cow<'a, str>, Fault> {
    match node.kind() {
        Kind::Object => {
            return Err(Fault::unwritable(
                node,
                "INI has only two levels: sections, and their keys",
            ));
        }
        Kind::Array => {
            return Err(Fault::unwritable(node, "INI has no lists; join the items as text"));
        }
        _ => {}
    }
    let text = scalar_text(node, NOTATION)?;
    let what = if text.contains(['\r', '\0']) {
        "hold a carriage return or a NUL character"
    } else if text.ends_with('\n') {
        "end with a line break"
    } else if text.split('\n').any(is_padded) {
        "have white space at the start or the end of a line"
    } else if text.split('\n').skip(1).any(|line| NOTATION.starts_comment(line)) {
        "go on in a line that starts with `#` or `;`"
    } else {
        return Ok(text);
    };
    Err(Fault::unwritable(node, format!("an INI value cannot {what}")))
}

fn is_padded(text: &str) -> bool {
    text.starts_with(is_space) || text.ends_with(is_space)
}
