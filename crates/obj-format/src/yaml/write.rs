//! Writing YAML, as a whole document or as a piece for an edit.

use obj_path::internal::{push_quoted, stack};
use obj_path::view::{Content, NodeView};

use super::layout::Style;
use super::quote::{can_be_block, can_be_plain, needs_escape};
use crate::error::Fault;
use crate::scalar::unicode;

/// A longer key needs a `?` before it.
const MAX_IMPLICIT_KEY: usize = 1_000;

pub(crate) fn write<'a>(node: impl NodeView<'a>) -> Result<String, Fault> {
    let mut writer = Writer::new(Conventions::default());
    if is_nested(node) {
        writer.entries(node, 0)?;
    } else {
        writer.scalar(node, Style::Plain, 2)?;
    }
    Ok(writer.out + "\n")
}

/// Whether `node` takes lines of its own in block style.
pub(super) fn is_nested<'a>(node: impl NodeView<'a>) -> bool {
    node.kind().is_container() && !node.is_empty()
}

#[derive(Clone, Copy)]
pub(super) struct Conventions {
    /// How far a mapping, and a list, is indented below its key.
    pub(super) mapping_step: usize,
    pub(super) list_step: usize,
    pub(super) block_scalars: bool,
}

impl Default for Conventions {
    fn default() -> Self {
        Conventions { mapping_step: 2, list_step: 2, block_scalars: true }
    }
}

impl Conventions {
    pub(super) fn step<'a>(self, node: impl NodeView<'a>) -> usize {
        if node.kind() == obj_path::view::Kind::Array { self.list_step } else { self.mapping_step }
    }
}

/// Each method starts at the end of `out`, and leaves its last line open.
pub(super) struct Writer {
    pub(super) out: String,
    conventions: Conventions,
}

impl Writer {
    pub(super) fn new(conventions: Conventions) -> Self {
        Writer { out: String::new(), conventions }
    }

    pub(super) fn new_line(&mut self, indent: usize) {
        self.out.push('\n');
        self.out.extend(std::iter::repeat_n(' ', indent));
    }

    /// The entries of a container in block style, in the column `indent`.
    pub(super) fn entries<'a>(
        &mut self,
        node: impl NodeView<'a>,
        indent: usize,
    ) -> Result<(), Fault> {
        let mut is_first = true;
        let mut entry = |key: Option<&str>, value| {
            if !std::mem::take(&mut is_first) {
                self.new_line(indent);
            }
            self.entry(key, value, Style::Plain, indent)
        };
        stack::level(|| match node.content() {
            Content::Array(mut elements) => elements.try_for_each(|element| entry(None, element)),
            Content::Object(mut members) => {
                members.try_for_each(|(key, value)| entry(Some(&unicode(key, value)?), value))
            }
            _ => Ok(()),
        })
    }

    /// A member, or without a key an element. `style` is that of a string.
    pub(super) fn entry<'a>(
        &mut self,
        key: Option<&str>,
        value: impl NodeView<'a>,
        style: Style,
        indent: usize,
    ) -> Result<(), Fault> {
        self.indicator(key, indent);
        let inner = indent + key.map_or(2, |_| self.conventions.step(value));
        if key.is_some() && is_nested(value) {
            self.new_line(inner);
        } else {
            self.out.push(' ');
        }
        if is_nested(value) { self.entries(value, inner) } else { self.scalar(value, style, inner) }
    }

    /// A key with its colon, or a dash.
    pub(super) fn indicator(&mut self, key: Option<&str>, indent: usize) {
        if key.is_some_and(|key| self.key(key, false)) {
            self.new_line(indent);
        }
        self.out.push(if key.is_some() { ':' } else { '-' });
    }

    /// Says whether the key needed a `?`.
    fn key(&mut self, key: &str, in_flow: bool) -> bool {
        let start = self.out.len();
        self.one_line(key, Style::Plain, in_flow);
        let is_long = self.out.len() - start > MAX_IMPLICIT_KEY;
        if is_long {
            self.out.insert_str(start, "? ");
        }
        is_long
    }

    /// A value that is not nested, in `style` if that can hold it. Further lines get `indent`.
    pub(super) fn scalar<'a>(
        &mut self,
        node: impl NodeView<'a>,
        style: Style,
        indent: usize,
    ) -> Result<(), Fault> {
        let Content::String(text) = node.content() else { return self.flow(node, style) };
        let text = unicode(text, node)?;
        let wants_block = match style {
            Style::Literal | Style::Folded => true,
            Style::DoubleQuoted => false,
            _ => text.contains('\n'),
        };
        if wants_block && self.conventions.block_scalars && can_be_block(&text) {
            self.block_scalar(&text, style, indent);
        } else {
            self.one_line(&text, style, false);
        }
        Ok(())
    }

    fn block_scalar(&mut self, text: &str, style: Style, indent: usize) {
        let folds = style == Style::Folded && !text.contains("\n ") && !text.contains("\n\t");
        self.out.push(if folds { '>' } else { '|' });
        self.out.extend((!text.ends_with('\n')).then_some('-'));
        for (index, line) in text.lines().enumerate() {
            if line.is_empty() || (folds && index > 0) {
                self.out.push('\n');
            }
            if !line.is_empty() {
                self.new_line(indent);
                self.out.push_str(line);
            }
        }
    }

    fn one_line(&mut self, text: &str, style: Style, in_flow: bool) {
        match style {
            Style::SingleQuoted if !text.contains(needs_escape) => {
                self.out.extend(["'", &text.replace('\'', "''"), "'"]);
            }
            _ if style != Style::DoubleQuoted && can_be_plain(text, in_flow) => {
                self.out.push_str(text);
            }
            _ => push_quoted(&mut self.out, text, needs_escape),
        }
    }

    /// Any value in flow style, on one line. `style` is that of its strings.
    pub(super) fn flow<'a>(&mut self, node: impl NodeView<'a>, style: Style) -> Result<(), Fault> {
        match node.content() {
            Content::Null => self.out.push_str("null"),
            Content::Bool(flag) => self.out.push_str(if flag { "true" } else { "false" }),
            Content::Number(number) => self.number(&number.to_string()),
            Content::String(text) => self.one_line(&unicode(text, node)?, style, true),
            Content::Array(elements) => {
                self.out.push('[');
                for (index, element) in elements.enumerate() {
                    self.out.push_str(if index > 0 { ", " } else { "" });
                    self.flow_entry(None, element, style)?;
                }
                self.out.push(']');
            }
            Content::Object(members) => {
                self.out.push('{');
                for (index, (key, value)) in members.enumerate() {
                    self.out.push_str(if index > 0 { ", " } else { "" });
                    self.flow_entry(Some(&unicode(key, value)?), value, style)?;
                }
                self.out.push('}');
            }
        }
        Ok(())
    }

    pub(super) fn flow_entry<'a>(
        &mut self,
        key: Option<&str>,
        value: impl NodeView<'a>,
        style: Style,
    ) -> Result<(), Fault> {
        if let Some(key) = key {
            self.key(key, true);
            self.out.push_str(": ");
        }
        stack::level(|| self.flow(value, style))
    }

    /// YAML 1.1 takes an exponent only after a point and with a sign.
    fn number(&mut self, json: &str) {
        let Some((mantissa, power)) = json.split_once(['e', 'E']) else {
            return self.out.push_str(json);
        };
        let point = if mantissa.contains('.') { "" } else { ".0" };
        let sign = if power.starts_with(['-', '+']) { "" } else { "+" };
        self.out.extend([mantissa, point, "e", sign, power]);
    }
}
