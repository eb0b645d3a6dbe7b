//! Writing YAML, as a whole document or as a piece for an edit.

use obj_path::internal::push_quoted;
use obj_path::view::{Content, Kind, NodeView, Str};
use obj_support::stack;
use obj_tree::{Fault, Style};

use super::quote::{can_be_block, can_be_plain, is_portable, needs_escape};
use crate::writing::{spelling_in, unicode};
use crate::yaml::NOTATION;

/// A longer key needs a `?` before it.
const MAX_IMPLICIT_KEY: usize = 1_000;

pub(crate) fn write<'a>(node: impl NodeView<'a>) -> Result<String, Fault> {
    let mut writer = Writer::default();
    writer.out.extend(
        tag_of(node).into_iter().flat_map(|tag| [tag, if is_nested(node) { "\n" } else { " " }]),
    );
    if is_nested(node) {
        writer.entries(node, 0)?;
    } else {
        writer.scalar(node, Style::Plain, Some(2))?;
    }
    Ok(if writer.out.is_empty() { "null\n".into() } else { writer.out + "\n" })
}

/// Whether `node` takes lines of its own in block style.
pub(super) fn is_nested<'a>(node: impl NodeView<'a>) -> bool {
    node.kind().is_container() && !node.is_empty()
}

/// Whether every reader takes `key` for a decimal integer that is written back the same.
pub(super) fn is_integer_key(key: &str) -> bool {
    key.parse::<i64>().is_ok_and(|number| number.to_string() == key)
}

pub(super) fn tag_of<'a>(node: impl NodeView<'a>) -> Option<&'a str> {
    spelling_in(NOTATION, node)?.tag
}

/// Each method starts at the end of `out`, and leaves its last line open.
#[derive(Default)]
pub(super) struct Writer {
    pub(super) out: String,
    pub(super) avoids_block_scalars: bool,
    /// Whether a key that looks like an integer is written as one, without quotes.
    pub(super) has_integer_keys: bool,
}

impl Writer {
    pub(super) fn new_line(&mut self, indent: usize) {
        self.out.push('\n');
        self.out.extend(std::iter::repeat_n(' ', indent));
    }

    /// The entries of a container in block style, in the column `indent`.
    fn entries<'a>(&mut self, node: impl NodeView<'a>, indent: usize) -> Result<(), Fault> {
        let mut is_first = true;
        let mut entry = |key, value| {
            if !std::mem::take(&mut is_first) {
                self.new_line(indent);
            }
            self.entry(key, value, indent)
        };
        stack::level(|| match node.content() {
            Content::Array(mut elements) => elements.try_for_each(|element| entry(None, element)),
            Content::Object(mut members) => members.try_for_each(|(key, it)| entry(Some(key), it)),
            _ => Ok(()),
        })
    }

    fn entry<'a>(
        &mut self,
        key: Option<Str<'a>>,
        value: impl NodeView<'a>,
        indent: usize,
    ) -> Result<(), Fault> {
        let (is_member, tag) = (key.is_some(), tag_of(value));
        self.indicator(key, value, indent)?;
        self.out.extend(tag.into_iter().flat_map(|tag| [" ", tag]));
        if is_nested(value) && (is_member || tag.is_some()) {
            self.new_line(indent + 2);
        } else {
            self.out.push(' ');
        }
        if is_nested(value) {
            return self.entries(value, indent + 2);
        }
        let start = self.out.len();
        self.scalar(value, Style::Plain, Some(indent + 2))?;
        self.out.truncate(self.out.len() - usize::from(self.out.len() == start));
        Ok(())
    }

    /// The key of `value` with its colon, or a dash.
    pub(super) fn indicator<'a>(
        &mut self,
        key: Option<Str<'a>>,
        value: impl NodeView<'a>,
        indent: usize,
    ) -> Result<(), Fault> {
        let Some(key) = key else {
            self.out.push('-');
            return Ok(());
        };
        if self.key(key, value, Style::Plain, false)? {
            self.new_line(indent);
        }
        self.out.push(':');
        Ok(())
    }

    /// Says whether the key needed a `?`.
    pub(super) fn key<'a>(
        &mut self,
        key: Str<'a>,
        value: impl NodeView<'a>,
        style: Style,
        in_flow: bool,
    ) -> Result<bool, Fault> {
        let start = self.out.len();
        match value.key_spelling(&key, NOTATION).filter(|it| is_portable(it, in_flow)) {
            Some(written) => self.out.push_str(written),
            None => match unicode(key, value)? {
                key if self.has_integer_keys && is_integer_key(&key) => self.out.push_str(&key),
                key => self.one_line(&key, style, in_flow),
            },
        }
        let is_long = self.out.len() - start > MAX_IMPLICIT_KEY;
        if is_long {
            self.out.insert_str(start, "? ");
        }
        Ok(is_long)
    }

    /// A value that is not nested, without its tag: as it was written, or else in `style` if that can
    /// hold it. Further lines get `indent`. Without one, it stands between brackets.
    pub(super) fn scalar<'a>(
        &mut self,
        node: impl NodeView<'a>,
        mut style: Style,
        indent: Option<usize>,
    ) -> Result<(), Fault> {
        let in_flow = indent.is_none();
        match spelling_in(NOTATION, node).map(|spelling| spelling.text) {
            Some("") if in_flow || node.kind() != Kind::Null => {}
            Some(written) if is_portable(written, in_flow) => {
                self.out.push_str(written);
                return Ok(());
            }
            Some(written) if written.starts_with('|') => style = Style::Literal,
            Some(written) if written.starts_with('>') => style = Style::Folded,
            _ => {}
        }
        match node.content() {
            Content::Null => self.out.push_str("null"),
            Content::Bool(flag) => self.out.push_str(if flag { "true" } else { "false" }),
            Content::Number(number) => self.number(&number.to_string()),
            Content::String(text) => self.string(&unicode(text, node)?, style, indent),
            Content::Array(_) => self.out.push_str("[]"),
            Content::Object(_) => self.out.push_str("{}"),
        }
        Ok(())
    }

    fn string(&mut self, text: &str, style: Style, indent: Option<usize>) {
        let wants_block =
            style.is_block_scalar() || (style != Style::DoubleQuoted && text.contains('\n'));
        match indent {
            Some(indent) if wants_block && !self.avoids_block_scalars && can_be_block(text) => {
                self.block_scalar(text, style, indent);
            }
            _ => self.one_line(text, style, indent.is_none()),
        }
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
