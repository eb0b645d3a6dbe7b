//! Writing a whole document, in TOML that a reader of 1.0 takes too.

use crate::number::is_integer;
use crate::toml::NOTATION;
use obj_path::internal::push_quoted;
use obj_path::view::{Content, Kind, NodeView, Str};
use obj_support::stack;
use obj_tree::Fault;

use super::quote::{self, join};
use crate::writing::{Repeats, spelling_in, unicode};

pub(crate) fn write<'a>(root: impl NodeView<'a>) -> Result<String, Fault> {
    require_table(root)?;
    let mut writer = Writer { out: String::new(), repeats: Repeats::new(root) };
    writer.table("", root)?;
    Ok(writer.out)
}

pub(super) fn require_table<'a>(root: impl NodeView<'a>) -> Result<(), Fault> {
    match root.kind() {
        Kind::Object => Ok(()),
        _ => Err(Fault::unwritable(root, "a TOML document must be an object")),
    }
}

/// Whether `node` is a table or an array of tables, which can have headers.
pub(super) fn takes_headers<'a>(node: impl NodeView<'a>) -> bool {
    match node.content() {
        Content::Array(mut elements) => {
            !node.is_empty() && elements.all(|element| element.kind() == Kind::Object)
        }
        content => matches!(content, Content::Object(_)),
    }
}

struct Writer<N> {
    out: String,
    repeats: Repeats<N>,
}

impl<'a, N: NodeView<'a>> Writer<N> {
    fn table(&mut self, path: &str, table: N) -> Result<(), Fault> {
        let Content::Object(members) = table.content() else { return Ok(()) };
        let mut later = Vec::new();
        for (name, value) in members {
            let key = key_of(name, value)?;
            if takes_headers(value) {
                later.push((key, value));
            } else {
                self.out.extend([&key, " = "]);
                inline(&mut self.out, value)?;
                self.out.push('\n');
            }
        }
        (later.into_iter())
            .try_for_each(|(key, value)| stack::level(|| self.sections(&join(path, &key), value)))
    }

    fn sections(&mut self, path: &str, node: N) -> Result<(), Fault> {
        match node.content() {
            Content::Array(mut elements) => elements.try_for_each(|table| {
                self.header(["[[", path, "]]\n"])?;
                self.table(path, table)
            }),
            Content::Object(mut members) => {
                if node.is_empty() || !members.all(|(_, value)| takes_headers(value)) {
                    self.header(["[", path, "]\n"])?;
                }
                self.table(path, node)
            }
            _ => Ok(()),
        }
    }

    fn header(&mut self, line: [&str; 3]) -> Result<(), Fault> {
        self.out.push_str(if self.out.is_empty() { "" } else { "\n" });
        self.out.extend(line);
        self.repeats.count(line[1])
    }
}

pub(super) fn key_of<'a>(name: Str<'a>, value: impl NodeView<'a>) -> Result<String, Fault> {
    Ok(quote::key(&unicode(name, value)?))
}

pub(super) fn inline<'a>(out: &mut String, node: impl NodeView<'a>) -> Result<(), Fault> {
    if let Some(spelling) = spelling_in(NOTATION, node).filter(|it| !it.text.is_empty()) {
        out.push_str(&spelling.text.replace("\r\n", "\n"));
        return Ok(());
    }
    match node.content() {
        Content::Null => return Err(Fault::unwritable(node, "TOML has no null")),
        Content::Bool(flag) => out.push_str(if flag { "true" } else { "false" }),
        Content::Number(number) => {
            let json = number.to_string();
            let fits = match is_integer(&json) {
                true => json.parse::<i64>().is_ok(),
                false => json.parse().is_ok_and(f64::is_finite),
            };
            if !fits {
                return Err(Fault::unwritable(node, "the number is past TOML's 64 bits"));
            }
            out.push_str(&json);
        }
        Content::String(text) => push_quoted(out, &unicode(text, node)?, char::is_control),
        Content::Array(elements) => {
            out.push('[');
            for (index, element) in elements.enumerate() {
                out.push_str(if index > 0 { ", " } else { "" });
                stack::level(|| inline(out, element))?;
            }
            out.push(']');
        }
        Content::Object(_) if node.is_empty() => out.push_str("{}"),
        Content::Object(members) => {
            for (index, (name, value)) in members.enumerate() {
                out.extend([if index > 0 { ", " } else { "{ " }, &key_of(name, value)?, " = "]);
                stack::level(|| inline(out, value))?;
            }
            out.push_str(" }");
        }
    }
    Ok(())
}
