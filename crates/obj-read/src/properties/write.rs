//! Writing Java properties. Nested data gets keys such as `a.b[0]`, as Spring reads them.

use std::fmt::Write;

use foldhash::HashMap;
use obj_path::internal::place;
use obj_path::view::{Content, Kind, NodeView};
use obj_support::stack;
use obj_tree::{Fault, path_to};

use super::NOTATION;
use crate::writing::{Repeats, scalar_text, unicode};

pub(crate) fn write<'a>(root: impl NodeView<'a>) -> Result<String, Fault> {
    require_object(root)?;
    let (out, keys, repeats) = (String::new(), HashMap::default(), Repeats::new(root));
    let mut writer = Writer { root, out, keys, repeats };
    writer.children(root, None)?;
    Ok(writer.out)
}

pub(super) fn require_object<'a>(root: impl NodeView<'a>) -> Result<(), Fault> {
    match root.kind() {
        Kind::Object => Ok(()),
        _ => Err(Fault::unwritable(root, "a file of Java properties must be an object")),
    }
}

struct Writer<N> {
    root: N,
    out: String,
    /// The node that each key was given to.
    keys: HashMap<String, N>,
    repeats: Repeats<N>,
}

impl<'a, N: NodeView<'a>> Writer<N> {
    /// `key` is that of the container. The root has none.
    fn children(&mut self, container: N, key: Option<&str>) -> Result<(), Fault> {
        match container.content() {
            Content::Array(elements) => elements.enumerate().try_for_each(|(index, element)| {
                self.value(element, format!("{}[{index}]", key.unwrap_or_default()))
            }),
            Content::Object(mut members) => members.try_for_each(|(name, value)| {
                let name = unicode(name, value)?;
                self.value(
                    value,
                    key.map_or_else(|| name.to_string(), |key| format!("{key}.{name}")),
                )
            }),
            _ => Ok(()),
        }
    }

    fn value(&mut self, node: N, key: String) -> Result<(), Fault> {
        self.repeats.count(&key)?;
        if !node.is_empty() {
            return stack::level(|| self.children(node, Some(&key)));
        }
        // Spring reads empty text as an empty list.
        let text =
            if node.kind() == Kind::Array { "".into() } else { scalar_text(node, NOTATION)? };
        self.out.extend([&escaped_key(&key, false), "=", &escaped_value(&text, false), "\n"]);
        match self.keys.insert(key, node) {
            None => Ok(()),
            Some(other) => {
                let other = place(&path_to(other.address(), self.root).unwrap_or_default());
                Err(Fault::unwritable(node, format!("{other} would get the same key")))
            }
        }
    }
}

/// With `is_ascii`, each character outside ASCII is escaped too.
pub(super) fn escaped_key(key: &str, is_ascii: bool) -> String {
    escaped(key, is_ascii, |at, c| {
        matches!(c, ' ' | '=' | ':') || (at == 0 && matches!(c, '#' | '!'))
    })
}

/// With `is_ascii`, each character outside ASCII is escaped too.
pub(super) fn escaped_value(text: &str, is_ascii: bool) -> String {
    // At the start, these could be taken for a part of the separator.
    escaped(text, is_ascii, |at, c| at == 0 && matches!(c, ' ' | '=' | ':'))
}

fn escaped(text: &str, is_ascii: bool, needs_backslash: fn(usize, char) -> bool) -> String {
    let mut out = String::with_capacity(text.len());
    for (at, c) in text.char_indices() {
        match c {
            '\n' => out.push_str("\\n"),
            '\r' => out.push_str("\\r"),
            '\t' => out.push_str("\\t"),
            _ if c == '\\' || needs_backslash(at, c) => out.extend(['\\', c]),
            _ if c.is_control() || c == '\u{feff}' || (is_ascii && !c.is_ascii()) => {
                c.encode_utf16(&mut [0; 2])
                    .iter()
                    .for_each(|unit| _ = write!(out, "\\u{unit:04x}"));
            }
            _ => out.push(c),
        }
    }
    out
}
