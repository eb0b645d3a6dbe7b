//! Writing assignments that a POSIX shell reads back as exactly their text.

use std::borrow::Cow;

use foldhash::HashMap;
use obj_path::internal::place;
use obj_path::view::{Content, Kind, NodeView};
use obj_support::stack;
use obj_tree::Fault;

use crate::env::NOTATION;
use crate::writing::{Repeats, spelling_in, unicode};
use obj_tree::path_to;

pub(crate) fn write<'a>(root: impl NodeView<'a>) -> Result<String, Fault> {
    write_with_prefix(root, "", false)
}

/// Each name starts with `prefix`. With `is_bare`, values get no quotes, as `docker --env-file` needs.
pub fn write_with_prefix<'a>(
    root: impl NodeView<'a>,
    prefix: &str,
    is_bare: bool,
) -> Result<String, Fault> {
    require_object(root)?;
    let (out, names, repeats) = (String::new(), HashMap::default(), Repeats::new(root));
    let mut writer = Writer { root, is_bare, out, names, repeats };
    writer.children(root, prefix)?;
    Ok(writer.out)
}

pub(super) fn require_object<'a>(root: impl NodeView<'a>) -> Result<(), Fault> {
    match root.kind() {
        Kind::Object => Ok(()),
        _ => Err(Fault::unwritable(root, "a .env file must be an object")),
    }
}

struct Writer<N> {
    root: N,
    is_bare: bool,
    out: String,
    repeats: Repeats<N>,
    /// The node that each name was given to.
    names: HashMap<String, N>,
}

impl<'a, N: NodeView<'a>> Writer<N> {
    fn children(&mut self, node: N, prefix: &str) -> Result<(), Fault> {
        match node.content() {
            Content::Array(elements) => (elements.enumerate())
                .try_for_each(|(index, element)| self.value(element, format!("{prefix}{index}"))),
            Content::Object(mut members) => members.try_for_each(|(key, value)| {
                let key = key.to_string_lossy();
                let name = key.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
                // A variable's name is one already, and `http_proxy` is not `HTTP_PROXY`.
                let is_variable = spelling_in(NOTATION, value).is_some();
                let name =
                    prefix.to_owned() + &if is_variable { name } else { name.to_ascii_uppercase() };
                if !key.is_ascii() || name.chars().next().is_none_or(|c| c.is_ascii_digit()) {
                    let cause = "a variable's name must be ASCII, and start with a letter or `_`";
                    return Err(Fault::unwritable(value, cause));
                }
                self.value(value, name)
            }),
            _ => Ok(()),
        }
    }

    fn value(&mut self, node: N, name: String) -> Result<(), Fault> {
        self.repeats.count(&name)?;
        if node.kind().is_container() && !node.is_empty() {
            return stack::level(|| self.children(node, &(name + "__")));
        }
        if let Some(other) = self.names.get(&name) {
            let other = place(&path_to(other.address(), self.root).unwrap_or_default());
            return Err(Fault::unwritable(node, format!("{other} has the name {name} too")));
        }
        let text = text_of(node)?;
        if self.is_bare && text.contains(['\n', '\r']) {
            return Err(Fault::unwritable(node, "a value without quotes cannot hold a line break"));
        }
        let text = if self.is_bare { text } else { single_quoted(&text).into() };
        self.out.extend([&name, "=", &text, "\n"]);
        self.names.insert(name, node);
        Ok(())
    }
}

/// A string's text, or else the JSON of a number, a boolean or an empty container.
pub(super) fn text_of<'a>(node: impl NodeView<'a>) -> Result<Cow<'a, str>, Fault> {
    let text = match node.content() {
        Content::Null => return Err(Fault::unwritable(node, "a variable cannot be null")),
        Content::String(text) => unicode(text, node)?,
        _ => node.to_json().into(),
    };
    if text.contains('\0') {
        return Err(Fault::unwritable(node, "a variable cannot hold a NUL character"));
    }
    Ok(text)
}

/// A CR is kept apart from a following LF, since the reader takes the two for one line break.
fn single_quoted(text: &str) -> String {
    format!("'{}'", text.replace('\'', r"'\''").replace("\r\n", "\r''\n"))
}
