//! The entries of one container as they stand in the text, with what is to come and to go.

use std::ops::Range;

use super::splices::Splices;
use crate::lines::{self, SPACES};

#[derive(Default)]
pub(crate) struct Rows {
    /// The new entries that come before all that stay.
    pub(crate) first: Vec<String>,
    pub(crate) old: Vec<Row>,
    pub(crate) last_kept: Option<usize>,
}

pub(crate) struct Row {
    pub(crate) span: Range<usize>,
    pub(crate) stays: bool,
    /// The new entries that follow this one.
    pub(crate) then: Vec<String>,
}

impl Rows {
    pub(crate) fn push_old(&mut self, span: Range<usize>, stays: bool) {
        if stays {
            self.last_kept = Some(self.old.len());
        }
        self.old.push(Row { span, stays, then: Vec::new() });
    }

    pub(crate) fn push_new(&mut self, entry: String) {
        self.last_kept.map_or(&mut self.first, |kept| &mut self.old[kept].then).push(entry);
    }

    /// Edits a list with commas between `brackets`: YAML's flow style, or TOML's inline style.
    pub(crate) fn edit_list(&self, brackets: Range<usize>, splices: &mut Splices<'_>) {
        let (text, inside) = (splices.text, brackets.start + 1..brackets.end - 1);
        let (Some(head), Some(tail)) = (self.old.first(), self.old.last()) else {
            return splices.insert(inside.start, self.first.join(", "));
        };
        if self.last_kept.is_none() && self.first.is_empty() && !text[inside.clone()].contains('#')
        {
            return splices.delete(inside);
        }
        let has_trailing_comma = tail.comma(text).is_some();
        match head.own_lines(text) {
            _ if self.first.is_empty() => {}
            Some(margin) => {
                let new =
                    as_lines(&self.first, margin, has_trailing_comma || self.last_kept.is_some());
                splices.insert(head.span.start - margin.len(), new);
            }
            None => {
                let comma = if self.last_kept.is_some() { ", " } else { "" };
                splices.insert(head.span.start, self.first.join(", ") + comma);
            }
        }
        for (index, row) in self.old.iter().enumerate() {
            let is_followed = Some(index) < self.last_kept;
            if row.stays {
                row.keep(is_followed || has_trailing_comma, splices);
            } else {
                row.remove(index == 0, is_followed, splices);
            }
        }
    }
}

impl Row {
    fn comma(&self, text: &str) -> Option<usize> {
        Some(lines::skip_blank(text, self.span.end)).filter(|&at| text[at..].starts_with(','))
    }

    /// The end of the entry, with its comma if that is on the same line.
    fn end(&self, text: &str) -> usize {
        let next = lines::skip_spaces(text, self.span.end);
        if text[next..].starts_with(',') { next + 1 } else { self.span.end }
    }

    /// The entry's margin, if it and its comma share their lines with nothing but a comment.
    fn own_lines<'t>(&self, text: &'t str) -> Option<&'t str> {
        let end = self.end(text);
        let is_whole = self.comma(text).is_none_or(|comma| comma < end);
        lines::margin(text, self.span.start)
            .filter(|_| is_whole && lines::is_last_on_line(text, end))
    }

    fn keep(&self, ends_with_comma: bool, splices: &mut Splices<'_>) {
        let (text, end) = (splices.text, self.span.end);
        let comma = self.comma(text);
        if let Some(margin) = self.own_lines(text).filter(|_| !self.then.is_empty()) {
            splices.insert(end, if comma.is_none() { "," } else { "" });
            return splices
                .insert(lines::next(text, end), as_lines(&self.then, margin, ends_with_comma));
        }
        splices.insert(end, self.then.iter().flat_map(|new| [", ", new]).collect::<String>());
        if let Some(comma) = comma.filter(|_| !ends_with_comma) {
            splices.delete(comma..comma + 1);
        }
    }

    fn remove(&self, is_first: bool, is_followed: bool, splices: &mut Splices<'_>) {
        let text = splices.text;
        if self.own_lines(text).is_some() {
            return splices.delete_lines(self.span.clone());
        }
        let (mut start, mut end) = (self.span.start, self.end(text));
        if let Some(comma) = self.comma(text).filter(|&comma| comma >= end) {
            splices.delete(comma..comma + 1);
        }
        if is_followed && !lines::is_last_on_line(text, end) {
            end = lines::skip_spaces(text, end);
        } else if !is_first && lines::margin(text, start).is_none() {
            start = text[..start].trim_end_matches(SPACES).len();
        }
        splices.delete(start..end);
    }
}

fn as_lines(entries: &[String], margin: &str, ends_with_comma: bool) -> String {
    let comma = if ends_with_comma { "," } else { "" };
    format!("{margin}{}{comma}\n", entries.join(&format!(",\n{margin}")))
}
