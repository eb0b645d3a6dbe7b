//! New text for a value.

use obj_tree::lines;

/// A value in two parts, with room for a comment between them.
#[derive(Default)]
pub(super) struct ValueText {
    /// What follows the key or the dash.
    pub(super) head: String,
    /// The lines of a block, each with the line break before it.
    pub(super) body: String,
}

impl ValueText {
    /// The text of a scalar, or of a container between brackets.
    pub(super) fn of(mut text: String) -> ValueText {
        let head_len = text.find('\n').filter(|_| text.starts_with(['|', '>']));
        ValueText { body: text.split_off(head_len.unwrap_or(text.len())), head: text }
    }

    /// Puts a tag or an anchor before the value.
    pub(super) fn prefix(&mut self, property: Option<&str>) {
        if let Some(property) = property {
            self.head =
                [property, if self.head.is_empty() { "" } else { " " }, &self.head].concat();
        }
    }

    pub(super) fn first_line_of_body(&self) -> &str {
        self.body.trim_ascii_start().lines().next().unwrap_or_default()
    }

    /// Makes this the text of a value that starts its line, and so has no key for a body to go below.
    pub(super) fn start_at_margin(&mut self) {
        if self.head.is_empty() {
            self.head = if self.body.is_empty() { "null".into() } else { self.body.split_off(1) };
            self.body.clear();
        }
    }

    /// Brings the first entry of a block up beside a dash.
    pub(super) fn compact(&mut self) {
        let rest = self.body.trim_ascii_start();
        if self.head.is_empty() && !rest.starts_with('#') {
            let (first, rest) = rest.split_at(lines::end(rest, 0));
            (self.head, self.body) = (first.into(), rest.into());
        }
    }
}
