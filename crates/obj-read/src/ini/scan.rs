//! Cutting an INI text into its headers and keys.

use std::ops::Range;

use obj_tree::lines;

/// A header, or a key with all the lines of its value.
#[derive(Clone, Debug)]
pub(super) struct Statement {
    pub(super) form: Form,
    /// The white space before it on its line.
    pub(super) margin: Range<usize>,
    /// The key, or the name of the section.
    pub(super) name: Range<usize>,
    /// The end of its last character that is not white space.
    pub(super) end: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Form {
    Header,
    /// A key with a value, which follows the `=` or `:` that ends at this offset.
    Pair(usize),
    /// A key with no `=` or `:`.
    Bare,
}

impl Statement {
    pub(super) fn content_start(&self) -> usize {
        self.margin.end
    }

    /// Where the value is written. It starts right after the `=` if its first line is empty.
    pub(super) fn value(&self, text: &str) -> Range<usize> {
        let Form::Pair(after_delimiter) = self.form else { return self.end..self.end };
        let first_line = trimmed(text, after_delimiter..lines::end(text, after_delimiter));
        first_line.start..self.end
    }

    /// What each line gives to the value, without its margin. A blank line counts, and a comment
    /// does not.
    pub(super) fn value_lines(&self, text: &str) -> impl Iterator<Item = Range<usize>> {
        let is_text = |(nth, line): &(usize, Range<usize>)| *nth == 0 || !is_comment(text, line);
        trimmed_lines(text, self.value(text)).enumerate().filter(is_text).map(|(_, line)| line)
    }
}

/// The statements of `text`, in order.
pub(super) fn statements(text: &str) -> impl Iterator<Item = Statement> {
    let is_content = |line: &Range<usize>| !line.is_empty() && !is_comment(text, line);
    let mut content = trimmed_lines(text, 0..text.len()).filter(is_content).peekable();
    let indent =
        |line: &Range<usize>| text[lines::start(text, line.start)..line.start].chars().count();
    std::iter::from_fn(move || {
        let line = content.next()?;
        let (mut statement, own_indent) = (first_line(text, line.clone()), indent(&line));
        while matches!(statement.form, Form::Pair(_))
            && let Some(continued) = content.next_if(|next| indent(next) > own_indent)
        {
            statement.end = continued.end;
        }
        Some(statement)
    })
}

fn first_line(text: &str, line: Range<usize>) -> Statement {
    let (start, content) = (line.start, &text[line.clone()]);
    // The name of a section goes on to the last `]`, and whatever follows that is ignored.
    let closer = content.rfind(']').filter(|&at| content.starts_with('[') && at > 1);
    let (form, name) = match (closer, content.find(['=', ':'])) {
        (Some(closer), _) => (Form::Header, start + 1..start + closer),
        (None, Some(at)) => (Form::Pair(start + at + 1), trimmed(text, start..start + at)),
        (None, None) => (Form::Bare, line.clone()),
    };
    Statement { form, margin: lines::start(text, start)..start, name, end: line.end }
}

/// Each line of `span`, without the white space around it. There is at least one.
pub(super) fn trimmed_lines(text: &str, span: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    let mut next = Some(span.start);
    std::iter::from_fn(move || {
        let start = next?;
        let end = lines::end(text, start).min(span.end);
        next = (end < span.end).then(|| lines::next(text, end));
        Some(trimmed(text, start..end))
    })
}

/// `span` without the white space at its ends. If nothing else is in it, the result is at its start.
fn trimmed(text: &str, span: Range<usize>) -> Range<usize> {
    let content = text[span.clone()].trim_end_matches(is_space);
    let end = span.start + content.len();
    end - content.trim_start_matches(is_space).len()..end
}

fn is_comment(text: &str, line: &Range<usize>) -> bool {
    super::NOTATION.starts_comment(&text[line.clone()])
}

/// Python also counts the four separator characters of ASCII as white space.
pub(super) fn is_space(c: char) -> bool {
    c.is_whitespace() || ('\u{1c}'..='\u{1f}').contains(&c)
}
