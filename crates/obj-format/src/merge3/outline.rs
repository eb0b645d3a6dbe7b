//! The text of a document, cut into what the plan knows and the comments and blank lines in between.

use std::ops::Range;

use obj_edit::Origin;
use obj_support::stack;
use obj_text::Item;
use obj_tree::{Notation, Style, lines};

use super::plan::Planned;
use super::syntax;

/// What comments belong to. It is the same in every version of the text.
#[derive(Clone, Copy)]
pub(super) struct Owner<'p, 'a> {
    pub(super) entry: &'p Planned<'a>,
    part: Part,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Part {
    /// Before and after the entry.
    Outside,
    /// After its opening bracket and before its closing one.
    Inside,
    /// At the start and at the end of the document of which it is the root.
    Document,
}

impl PartialEq for Owner<'_, '_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.entry, other.entry) && self.part == other.part
    }
}

impl Eq for Owner<'_, '_> {}

impl std::hash::Hash for Owner<'_, '_> {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        (std::ptr::from_ref(self.entry), self.part).hash(state);
    }
}

/// A place for lines of comments.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Slot<'p, 'a> {
    Above(Owner<'p, 'a>),
    Below(Owner<'p, 'a>),
}

impl<'p, 'a> Slot<'p, 'a> {
    pub(super) fn owner(self) -> Owner<'p, 'a> {
        let (Slot::Above(owner) | Slot::Below(owner)) = self;
        owner
    }
}

/// Text that the merge of comments leaves alone: a whole entry, the head of one, or a bracket.
pub(super) struct Piece<'p, 'a> {
    span: Range<usize>,
    /// Where a comment that ends its line would follow.
    comment_place: usize,
    /// The owner of the comments before it. It has none if it is part of a table that the plan drops.
    pub(super) before: Option<Owner<'p, 'a>>,
    pub(super) after: Option<Owner<'p, 'a>>,
}

/// The whole lines between two pieces.
pub(super) struct Gap<'p, 'a, 't> {
    pub(super) span: Range<usize>,
    /// The index of the piece that follows.
    pub(super) next: usize,
    /// The lines that go with the piece before, and then those that go with the next.
    pub(super) parts: [GapPart<'p, 'a, 't>; 2],
}

pub(super) struct GapPart<'p, 'a, 't> {
    pub(super) slot: Option<Slot<'p, 'a>>,
    pub(super) lines: &'t str,
    /// The indentation of the piece that the lines go with.
    pub(super) margin: &'t str,
}

pub(super) struct Outline<'p, 'a, 't> {
    pub(super) text: &'t str,
    pub(super) notation: Notation,
    /// In the order of the text. The first is the start of the document, and the last its end.
    pub(super) pieces: Vec<Piece<'p, 'a>>,
}

/// Gives the entries of a planned container in one version of the text.
pub(super) type EntriesOf<'f, 'p, 'a, 't> =
    &'f dyn Fn(&'p Planned<'a>, Item<'t>) -> Vec<(&'p Planned<'a>, Item<'t>)>;

impl<'p, 'a, 't> Outline<'p, 'a, 't> {
    pub(super) fn empty(notation: Notation) -> Self {
        Outline { text: "", notation, pieces: Vec::new() }
    }

    pub(super) fn of(
        document: &'p Planned<'a>,
        root: Item<'t>,
        entries_of: EntriesOf<'_, 'p, 'a, 't>,
    ) -> Self {
        let mut outline = Outline { text: root.text(), ..Outline::empty(root.notation()) };
        let (span, owner) =
            (syntax::document_span(root), Some(Owner { entry: document, part: Part::Document }));
        outline.push(span.start..span.start, None, owner);
        if syntax::has_brackets(root) {
            outline.push_brackets(Some(document), root, syntax::value_start(root));
        }
        outline.push_entries(Some(document), root, entries_of);
        outline.pieces.sort_by_key(|piece| piece.span.start);
        outline.push(span.end..span.end, owner, None);
        outline
    }

    fn push(
        &mut self,
        span: Range<usize>,
        before: Option<Owner<'p, 'a>>,
        after: Option<Owner<'p, 'a>>,
    ) {
        self.pieces.push(Piece { comment_place: span.end, span, before, after });
    }

    fn push_brackets(&mut self, planned: Option<&'p Planned<'a>>, item: Item<'t>, start: usize) {
        let [outside, inside] =
            [Part::Outside, Part::Inside].map(|part| planned.map(|entry| Owner { entry, part }));
        let end = item.extent().end;
        self.push(start..syntax::value_start(item) + 1, outside, inside);
        self.push(end - 1..end, inside, outside);
    }

    fn push_entries(
        &mut self,
        planned: Option<&'p Planned<'a>>,
        container: Item<'t>,
        entries_of: EntriesOf<'_, 'p, 'a, 't>,
    ) {
        let known = planned.map(|planned| entries_of(planned, container)).unwrap_or_default();
        let entries: Vec<_> = match known.is_empty() {
            true => container.children().map(|child| (None, child)).collect(),
            false => known.into_iter().map(|(entry, child)| (Some(entry), child)).collect(),
        };
        for (entry, child) in entries {
            stack::level(|| self.push_entry(entry, child, entries_of));
        }
    }

    fn push_entry(
        &mut self,
        planned: Option<&'p Planned<'a>>,
        item: Item<'t>,
        entries_of: EntriesOf<'_, 'p, 'a, 't>,
    ) {
        let owner = planned.map(|entry| Owner { entry, part: Part::Outside });
        if item.is_in_one_piece() && !planned.is_some_and(Planned::is_merged) {
            let (span, comment_place) = (syntax::span(item), syntax::comment_place(item));
            return self.pieces.push(Piece { span, comment_place, before: owner, after: owner });
        }
        match syntax::style(item) {
            Style::Flow => self.push_brackets(planned, item, item.extent().start),
            Style::Block | Style::Section => self.push(syntax::head(item), owner, owner),
            _ => {}
        }
        self.push_entries(planned, item, entries_of);
    }

    /// Each place between two pieces where whole lines stand or could stand.
    pub(super) fn gaps(&self) -> impl Iterator<Item = Gap<'p, 'a, 't>> {
        (1..self.pieces.len()).filter_map(|next| self.gap_before(next))
    }

    fn gap_before(&self, next: usize) -> Option<Gap<'p, 'a, 't>> {
        let (text, above, below) = (self.text, &self.pieces[next - 1], &self.pieces[next]);
        // Only the text between the two is searched, since a line may hold a whole large file.
        let (from, to) = (above.span.end, below.span.start);
        let (between, is_last) = (text.get(from..to)?, next + 1 == self.pieces.len());
        let start = if next == 1 { from } else { from + between.find('\n')? + 1 };
        let end = if is_last { to } else { from + between.rfind('\n').map_or(0, |at| at + 1) };
        let all = &text[start..end];
        let margins = [above, below].map(|piece| syntax::indentation(text, piece.span.start));
        let margins =
            [if next == 1 { "" } else { margins[0] }, if is_last { "" } else { margins[1] }];
        let (upper, lower) = all.split_at(self.upper_len(all, margins[1], is_last));
        let parts = [
            GapPart { slot: above.after.map(Slot::Below), lines: upper, margin: margins[0] },
            GapPart { slot: below.before.map(Slot::Above), lines: lower, margin: margins[1] },
        ];
        Some(Gap { span: start..end, next, parts })
    }

    /// How much of `gap` goes with the piece before it: all up to a separator of documents or a bare line,
    /// and then a
    /// paragraph that a blank line ends, or else the lines that are indented further than the next piece.
    fn upper_len(&self, gap: &str, next_margin: &str, is_last: bool) -> usize {
        let lines: Vec<_> = gap.split_inclusive('\n').collect();
        let separator = self.notation.document_separator.map(str::trim).filter(|it| !it.is_empty());
        let cannot_move = |line: &&str| {
            separator.is_some_and(|it| line.starts_with(it))
                || syntax::is_bare_line(line, self.notation)
        };
        let fixed = lines.iter().rposition(cannot_move).map_or(0, |at| at + 1);
        let rest = &lines[fixed..];
        let is_deeper = |line: &&&str| syntax::indentation(line, 0).len() > next_margin.len();
        let count = match rest.iter().position(|line| line.trim().is_empty()) {
            Some(blank) => blank,
            None if is_last => rest.len(),
            None => rest.iter().take_while(is_deeper).count(),
        };
        lines[..fixed + count].iter().map(|line| line.len()).sum()
    }

    /// For each owner whose line can end in a comment, the rest of that line.
    pub(super) fn line_ends(&self) -> impl Iterator<Item = (Owner<'p, 'a>, Range<usize>)> {
        let line_end = |nth: usize| {
            let (piece, next) = (&self.pieces[nth], &self.pieces[nth + 1]);
            let start = lines::after_comma(self.text, piece.comment_place);
            let end = lines::end(self.text.get(..next.span.start.max(start))?, start);
            let ends_line =
                self.text[end..].is_empty() || self.text[end..].starts_with(['\n', '\r']);
            let rest = self.text[start..end].trim_start();
            let is_free = rest.is_empty() || self.notation.starts_comment(rest);
            (ends_line && is_free).then_some((piece.after?, start..end))
        };
        (1..self.pieces.len().saturating_sub(1)).filter_map(line_end)
    }
}
