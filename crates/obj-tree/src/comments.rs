//! Which comments belong to an entry: the one on its line, and the lines directly above it.

use std::ops::Range;

use crate::{Node, Notation, Style, lines};

impl Node<'_> {
    /// Where the entry starts, with an `export`, the whole of a dotted key, or a header's bracket.
    pub fn statement_start(self) -> usize {
        (self.tree.grammar.statement_start)(self)
    }

    /// In TOML, the comments near a table with no line of its own are those of its entries.
    fn can_have_comments(self) -> bool {
        self.parent().is_some() && self.has_own_line()
    }

    fn has_own_line(self) -> bool {
        !matches!(self.style(), Style::Implied | Style::Dotted | Style::Sections)
    }

    /// The whole comment lines directly above the entry, if it starts a line. Those at the top of a
    /// document are the document's, and in YAML those that are indented further are the last entry's.
    pub fn comments_above(self) -> Option<Range<usize>> {
        let (text, start) = (self.text(), self.statement_start());
        let line = start - lines::margin(text, start)?.len();
        let is_in_block = self.tree.notation().nests_by_indentation && !self.is_in_flow();
        if !self.can_have_comments() {
            return Some(line..line);
        }
        let (limit, mut top) = (self.previous_end().filter(|&end| end <= line), line);
        while top > limit.unwrap_or(0) {
            let end = lines::previous_end(text, top);
            let Some(above) = comment_line(text, end, limit.unwrap_or(0), self.tree.notation())
            else {
                break;
            };
            if is_in_block && lines::skip_spaces(text, above) - above > start - line {
                break;
            }
            // A header below its own subtables does not know the string that may end there.
            let is_late = self.entries().next().is_some_and(|it| it.range().start < line);
            if is_late && ["'''", "\"\"\""].iter().any(|end| text[above..top].contains(end)) {
                break;
            }
            top = above;
        }
        Some(if top < line && self.opens_document(top) { line } else { top }..line)
    }

    /// The blank lines and the comment lines between the entry's line and what is written before it.
    pub fn gap_above(self) -> Range<usize> {
        let (text, limit) = (self.text(), self.previous_end());
        let line = lines::start(text, self.statement_start());
        let mut top = line;
        while top > 0
            && let above = lines::start(text, lines::previous_end(text, top))
            && limit.is_none_or(|limit| limit > line || above >= limit)
            && lines::is_last_on_line(text, above)
        {
            top = above;
        }
        top..line
    }

    /// The end of what was read before this entry, which may hold a `#` that is no comment.
    fn previous_end(self) -> Option<usize> {
        let mut earlier = (0..self.id).rev().map(|id| self.tree.node(id));
        let previous = earlier.find(|it| it.has_own_line())?;
        match previous.entries().next() {
            None if previous.parent().is_some() => Some(previous.range().end),
            _ => (previous.style() == Style::Flow).then(|| previous.range().start),
        }
    }

    fn opens_document(self, at: usize) -> bool {
        let before = self.text()[self.document_span().start.min(at)..at].trim_ascii();
        before.is_empty() || (before.ends_with("---") && !before.contains([':', '#']))
    }

    /// The comment that ends the entry's line: after the value, or after its head if it has further lines.
    pub fn comment_after(self) -> Option<Range<usize>> {
        let (text, span) = (self.text(), self.range());
        let mut at = match self.style() {
            _ if !self.can_have_comments() => return None,
            Style::Block => self.after_properties(),
            Style::Literal | Style::Folded => lines::header_end(text, span.start),
            Style::Section => self.header_end()?,
            _ => span.end,
        };
        if self.is_in_flow() {
            at = lines::after_comma(text, at);
        }
        at = lines::skip_spaces(text, at);
        self.tree.notation().starts_comment(&text[at..]).then(|| at..lines::end(text, at))
    }

    /// In TOML, the end of a table's header.
    pub fn header_end(self) -> Option<usize> {
        let named = if self.key().is_some() { self } else { self.parent()? };
        let key_end = named.mention_after(self.range().start)?;
        let closer = lines::skip_spaces(self.text(), key_end);
        Some(closer + if self.key().is_some() { 1 } else { 2 })
    }

    fn mention_after(self, at: usize) -> Option<usize> {
        let all = &self.tree.mentions;
        let nth = all.partition_point(|it| (it.id, it.prefix.start) < (self.id, at));
        all.get(nth).filter(|it| it.id == self.id).map(|it| it.prefix.end)
    }

    /// The start of the line after the entry, and after the comments that are indented under it.
    pub fn below_comments(self) -> usize {
        let (text, indent) = (self.text(), lines::column(self.text(), self.entry_start()));
        let mut line = lines::next(text, self.range().end);
        loop {
            let content = lines::skip_spaces(text, line);
            if content - line <= indent || !self.tree.notation().starts_comment(&text[content..]) {
                return line;
            }
            line = lines::next(text, content);
        }
    }
}

impl<'t> Node<'t> {
    /// In YAML, the comments between the key and a value that is no block.
    pub fn comments_before_value(self) -> impl Iterator<Item = &'t str> {
        let has_gap = self.tree.notation().nests_by_indentation
            && self.parent().is_some()
            && self.style() != Style::Block;
        comments_in(
            self.text(),
            if has_gap { self.after_indicator()..self.range().start } else { 0..0 },
        )
    }

    /// In YAML, the lines that are indented under an entry whose value is no block.
    pub fn comments_below(self) -> &'t str {
        let is_in_block = self.tree.notation().nests_by_indentation
            && self.parent().is_some()
            && !self.is_in_flow();
        match is_in_block && self.style() != Style::Block {
            true => &self.text()[lines::next(self.text(), self.range().end)..self.below_comments()],
            false => "",
        }
    }

    /// In YAML, the comments in a container that belong to none of its entries.
    pub fn loose_comments(self) -> Vec<&'t str> {
        let (text, mut found) = (self.text(), Vec::new());
        let (mut at, end) = match self.style() {
            Style::Flow => (self.range().start, self.range().end),
            Style::Block if self.parent().is_some() => {
                (lines::end(text, self.after_properties()), self.below_comments())
            }
            _ => return found,
        };
        for entry in self.entries() {
            let start = entry.comments_above().map_or(entry.entry_start(), |it| it.start);
            found.extend(comments_in(text, at..start));
            at = match self.style() {
                Style::Block => entry.below_comments(),
                _ => entry.comment_after().unwrap_or(entry.range()).end,
            };
        }
        found.extend(comments_in(text, at..end));
        found
    }
}

/// The comments in a `gap` that holds no key and no value.
fn comments_in(text: &str, gap: Range<usize>) -> impl Iterator<Item = &str> {
    text.get(gap).unwrap_or_default().lines().filter_map(|line| {
        let mut marks = line.match_indices('#').map(|(at, _)| line.split_at(at));
        marks
            .find(|(before, _)| before.is_empty() || before.ends_with(lines::SPACES))
            .map(|it| it.1)
    })
}

/// The start of the line that ends at `end`, if it holds only a comment and starts at `limit` or later.
fn comment_line(text: &str, end: usize, limit: usize, notation: Notation) -> Option<usize> {
    let since = text.get(limit..end)?;
    let start = since.rfind(['\n', '\r']).map(|at| limit + at + 1).or((limit == 0).then_some(0))?;
    notation.starts_comment(&text[lines::skip_spaces(text, start)..]).then_some(start)
}
