//! Which comments belong to an entry: the one on its line, the lines directly above it and, in a
//! format that nests by indentation, the lines under it.

use std::ops::Range;

use obj_path::view::{Kind, NodeView};

use crate::tree::{Id, NONE};
use crate::{Node, Notation, Style, lines};

impl<'t> Node<'t> {
    /// Where the entry starts, with an `export`, the whole of a dotted key, or a header's bracket.
    pub fn statement_start(self) -> usize {
        (self.tree.grammar.statement_start)(self)
    }

    /// The comments near a table with no line of its own are those of its entries.
    fn can_have_comments(self) -> bool {
        self.parent().is_some() && self.has_own_line()
    }

    fn has_own_line(self) -> bool {
        !matches!(self.style(), Style::Implied | Style::Dotted | Style::Sections)
    }

    /// Whether indentation says which entry a comment near this one belongs to.
    fn is_in_block(self) -> bool {
        self.tree.notation().nests_by_indentation && self.parent().is_some() && !self.is_in_flow()
    }

    /// The whole comment lines directly above the entry, if it starts a line. Those at the top of a
    /// document are the document's, and those [under the previous entry](Self::below_comments) are that one's.
    pub fn comments_above(self) -> Option<Range<usize>> {
        let (text, start) = (self.text(), self.statement_start());
        let line = start - lines::margin(text, start)?.len();
        if !self.can_have_comments() {
            return Some(line..line);
        }
        let mut top = self.top_of_comment_lines(line, start - line);
        if top < line && self.is_in_block() && self.heading_indent().is_none() {
            top = top.max(self.previous_sibling().map_or(top, Node::below_comments)).min(line);
        }
        Some(if top < line && self.opens_document(top) { line } else { top }..line)
    }

    /// The start of the comment lines that end at the entry's `line`, which is indented by `indent`.
    fn top_of_comment_lines(self, line: usize, indent: usize) -> usize {
        let (text, notation) = (self.text(), self.tree.notation());
        let limit = self.previous_end().filter(|&end| end <= line).unwrap_or(0);
        // A header below its own subtables does not know the string that may end above it.
        let is_late = self.entries().next().is_some_and(|it| it.range().start < line);
        let mut top = line;
        while top > limit
            && let Some(above) = comment_line(text, lines::previous_end(text, top), limit, notation)
        {
            let comment_indent = lines::skip_spaces(text, above) - above;
            let is_too_deep = comment_indent > indent
                && self.is_in_block()
                && comment_indent > indent + self.heading_indent().unwrap_or(0);
            let ends_string = || ["'''", "\"\"\""].iter().any(|end| text[above..top].contains(end));
            if is_too_deep || (is_late && ends_string()) {
                break;
            }
            top = above;
        }
        top
    }

    /// For an item of a block list whose first item has an indented comment above it: how far that
    /// comment is indented past the dash. In such a list, these comments head the item below them.
    pub fn heading_indent(self) -> Option<usize> {
        let list = self.parent().filter(|it| it.kind() == Kind::Array && self.is_in_block())?;
        let (text, first_dash) = (self.text(), list.range().start);
        let dash_indent = lines::margin(text, first_dash)?.len();
        let above_end = lines::previous_end(text, first_dash - dash_indent);
        let above = comment_line(text, above_end, list.entry_start(), self.tree.notation())?;
        (lines::skip_spaces(text, above) - above).checked_sub(dash_indent).filter(|&by| by > 0)
    }

    /// In a tree whose nodes are stored in the order of the text, the entry before this one.
    fn previous_sibling(self) -> Option<Node<'t>> {
        let previous = Some(self.tree.node(self.id.checked_sub(1)?));
        std::iter::successors(previous, |it| it.parent()).find(|it| it.parent() == self.parent())
    }

    /// The entry that is written after all of this one.
    fn following_entry(self) -> Option<Node<'t>> {
        let mut outwards = std::iter::successors(Some(self), |it| it.parent());
        outwards.find(|it| it.slot().next != NONE).map(|it| self.tree.node(it.slot().next))
    }

    /// The blank lines and comment lines between the entry's line and what is written before it.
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

    /// The start of the line after the entry and after the comments under it. Those are the lines
    /// that are indented further than the entry, and the entries of its value that are commented out.
    pub fn below_comments(self) -> usize {
        let (text, indent) = (self.text(), lines::column(self.text(), self.entry_start()));
        let first = lines::next(text, self.range().end);
        let (mut line, mut follows_disabled_entry) = (first, false);
        loop {
            let content = lines::skip_spaces(text, line);
            if !self.tree.notation().starts_comment(&text[content..]) {
                break;
            }
            if content - line <= indent {
                let comment = &text[content..lines::end(text, content)];
                if !self.is_disabled_content(comment, content - line, follows_disabled_entry) {
                    break;
                }
                follows_disabled_entry = true;
            }
            line = lines::next(text, content);
        }
        if line == first {
            return line;
        }
        let next_item = self.following_entry().filter(|it| it.heading_indent().is_some());
        let heading = next_item.and_then(Node::comments_above);
        heading.map_or(line, |heading| line.min(heading.start).max(first))
    }

    /// Whether `comment`, which starts in `column`, would be a part of this entry's value without its
    /// `#`, as `# - a` under `key:` would. Only the first such line must look like an entry.
    fn is_disabled_content(self, comment: &str, column: usize, continues: bool) -> bool {
        let can_have_entries = matches!(self.style(), Style::Empty | Style::Block)
            || (self.kind().is_container() && self.style() == Style::Flow && self.is_empty());
        let Some(body) =
            comment.strip_prefix('#').filter(|_| can_have_entries && self.is_in_block())
        else {
            return false;
        };
        let content = body.trim_start_matches(' ');
        let content_column = column + (body.len() - content.len()).saturating_sub(1);
        let is_item = content.starts_with("- ");
        let is_member = content.split(' ').next().is_some_and(|word| word.ends_with(':'));
        let own_column = lines::column(self.text(), self.entry_start());
        // The dashes of a list may stand in the column of its key.
        let is_inside = content_column > own_column
            || (content_column == own_column && is_item && self.key().is_some());
        is_inside && (is_item || is_member || continues)
    }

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

    /// The comment lines [under](Self::below_comments) an entry whose value is no block.
    pub fn comments_below(self) -> &'t str {
        match self.is_in_block() && self.style() != Style::Block {
            true => &self.text()[lines::next(self.text(), self.range().end)..self.below_comments()],
            false => "",
        }
    }

    /// For the root of a file's first document: the lines at the top that are the file's own. They end
    /// with the last comment before the document's `---`, or before its first entry and that one's comments.
    pub fn file_header(self) -> &'t str {
        let (text, start) = (self.text(), self.document_span().start);
        let first_token = lines::start(text, lines::skip_blank(text, start));
        let first_entry = self.entries().next().and_then(Node::comments_above);
        &text[start..first_entry.map_or(first_token, |it| it.start.min(first_token)).max(start)]
    }

    /// Every comment of the node's document, whatever it belongs to.
    pub fn comments_in_document(self) -> Vec<&'t str> {
        let (text, notation, document) = (self.text(), self.tree.notation(), self.document_span());
        let mut tokens = self.tokens_of_document();
        tokens.sort_unstable_by_key(|token| token.start);
        let (mut comments, mut gap_start) = (Vec::new(), document.start);
        for token in tokens.into_iter().chain(std::iter::once(document.end..document.end)) {
            for line in text.get(gap_start..token.start).unwrap_or_default().split(['\n', '\r']) {
                let mut rests = line.char_indices().map(|(at, _)| &line[at..]);
                comments.extend(rests.find(|rest| notation.starts_comment(rest)));
            }
            gap_start = gap_start.max(token.end);
        }
        comments
    }

    /// The keys, scalars, tags and anchors of the node's document. A comment mark in them is no comment.
    fn tokens_of_document(self) -> Vec<Range<usize>> {
        let documents = &self.tree.documents;
        let next = documents.partition_point(|&(root, _)| root <= self.id);
        let end = documents.get(next).map_or(self.tree.slots.len() as Id, |&(root, _)| root);
        let mut tokens = Vec::new();
        for node in (documents[next - 1].0..end).map(|id| self.tree.node(id)) {
            let Range { start, end } = node.range();
            tokens.extend(match node.style() {
                Style::Literal | Style::Folded => Some(lines::end(self.text(), start)..end),
                Style::Alias => Some(start..end),
                _ => (!node.kind().is_container()).then_some(start..end),
            });
            tokens.extend([Some(node.key_span()), node.tag(), node.anchor()].into_iter().flatten());
            tokens.extend(node.mentions().map(|(key, _)| key));
        }
        tokens.retain(|token| !token.is_empty());
        tokens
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
