//! The blank lines between the entries of a container, after some are removed, added or reordered.
//!
//! - A removal leaves one run of blank lines where it had two, and none at either end of the container.
//! - A new entry is set off by a blank line if all the old ones are.
//! - A sort leaves the blank lines where they are, and moves the entries between them.

use std::ops::Range;

use crate::{Notation, lines};

/// An entry that has lines of its own in the old text, or is to get them.
#[derive(Clone, Debug)]
pub struct Row {
    /// The whole lines that stay or go. For a new row, the empty range where it is inserted.
    pub lines: Range<usize>,
    pub change: RowChange,
    /// Whether a blank line after the row would become part of its value.
    pub absorbs_blank_lines: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RowChange {
    Keep,
    Remove,
    /// If the entry comes from a row of this container, the offset lies in that row.
    Add(Option<usize>),
}

/// The blank lines that a new row brings.
#[derive(Clone, Copy, Debug, Default)]
pub struct Padding {
    pub above: bool,
    pub below: bool,
}

/// The changes to the blank lines of one container.
#[derive(Debug, Default)]
pub struct Spacing {
    pub deletions: Vec<Range<usize>>,
    /// The starts of the lines that get a blank line above them.
    pub insertions: Vec<usize>,
    /// One for each new row, in the order in which they were given.
    pub paddings: Vec<Padding>,
}

impl Spacing {
    /// New rows that are inserted at one place must be given in their order.
    pub fn of(text: &str, notation: Notation, mut rows: Vec<Row>) -> Spacing {
        let mut new_rows: Vec<_> =
            rows.iter().filter(|it| it.is_new()).map(|it| it.lines.start).zip(0..).collect();
        new_rows.sort_unstable();
        rows.sort_by_key(|row| (row.lines.start, !row.is_new()));
        let paddings = vec![Padding::default(); new_rows.len()];
        let mut pass = Pass {
            text,
            notation,
            old: OldSpacing::of(text, notation, &rows),
            spacing: Spacing { paddings, ..Spacing::default() },
            previous: None,
            blank_runs: Vec::new(),
            position: 0,
        };
        pass.run(&rows, &mut new_rows.into_iter().map(|(_, index)| index));
        pass.spacing
    }
}

impl Row {
    pub fn new(lines: Range<usize>, change: RowChange) -> Self {
        Row { lines, change, absorbs_blank_lines: false }
    }

    fn is_new(&self) -> bool {
        matches!(self.change, RowChange::Add(_))
    }
}

/// How the old rows are spaced.
struct OldSpacing {
    /// Where each old row starts.
    starts: Vec<usize>,
    /// What stands above each old row.
    gaps: Vec<Gap>,
    /// Whether there are several rows, with blank lines between all of them.
    is_uniform: bool,
    /// Whether blank lines stand between most rows, as in a file with a paragraph for each setting.
    has_paragraphs: bool,
    /// Whether the rows are reordered, and not just one of them moved far.
    is_sorted: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Gap {
    None,
    Blank,
    /// A comment that stands free of both rows. It keeps its own blank lines.
    BlankAfterComment,
}

impl OldSpacing {
    fn of(text: &str, notation: Notation, rows: &[Row]) -> Self {
        let (mut starts, mut gaps, mut end) = (Vec::new(), Vec::new(), None);
        for row in rows.iter().filter(|row| !row.is_new()) {
            let between = end.and_then(|end| text.get(end..row.lines.start));
            gaps.push(between.map_or(Gap::None, |between| Gap::of(between, notation)));
            starts.push(row.lines.start);
            end = Some(row.lines.end);
        }
        let is_uniform = gaps.len() > 1 && !gaps[1..].contains(&Gap::None);
        let has_paragraphs = gaps.iter().filter(|&&gap| gap != Gap::None).count() * 2 > gaps.len();
        let mut old = OldSpacing { starts, gaps, is_uniform, has_paragraphs, is_sorted: false };
        let remaining = rows.iter().filter(|row| row.change != RowChange::Remove);
        let distances = remaining
            .enumerate()
            .filter_map(|(position, row)| Some(position.abs_diff(old.position_of_source(row)?)));
        let distances: Vec<_> = distances.take(2).collect();
        old.is_sorted = matches!(distances[..], [1] | [_, _]);
        old
    }

    /// The old position of a row that moves within the container.
    fn position_of_source(&self, row: &Row) -> Option<usize> {
        let RowChange::Add(source) = row.change else { return None };
        self.position_at(source?)
    }

    fn position_at(&self, offset: usize) -> Option<usize> {
        self.starts.partition_point(|&start| start <= offset).checked_sub(1)
    }

    /// Whether a row that moves had a blank line, or an end of the container, on both sides.
    fn stood_alone(&self, row: &Row) -> bool {
        let is_open = |nth: usize| nth == 0 || self.gaps.get(nth) != Some(&Gap::None);
        let position = self.position_of_source(row).filter(|_| self.gaps.len() > 1);
        position.is_some_and(|nth| is_open(nth) && is_open(nth + 1))
    }
}

impl Gap {
    fn of(between: &str, notation: Notation) -> Gap {
        let mut above_row = lines::split(between).rev().map(str::trim);
        if !above_row.any(str::is_empty) {
            Gap::None
        } else if above_row.any(|line| notation.starts_comment(line)) {
            Gap::BlankAfterComment
        } else {
            Gap::Blank
        }
    }
}

/// Lines that the new text will have.
#[derive(Clone, Copy)]
enum Content<'r> {
    /// Lines between the rows, such as a comment that belongs to none of them.
    Other,
    Kept(&'r Row),
    /// With the index of its padding.
    New(&'r Row, usize),
}

/// Goes down the container, and decides each gap between two pieces of content.
struct Pass<'r> {
    text: &'r str,
    notation: Notation,
    old: OldSpacing,
    spacing: Spacing,
    previous: Option<Content<'r>>,
    /// The runs of blank lines since the previous content. Removed rows stand between them.
    blank_runs: Vec<Range<usize>>,
    /// How many rows the new text has so far.
    position: usize,
}

impl<'r> Pass<'r> {
    fn run(&mut self, rows: &'r [Row], padding_indices: &mut dyn Iterator<Item = usize>) {
        let Some(first) = rows.first() else { return };
        let above = lines::blanks_above(self.text, first.lines.start);
        if first.change == RowChange::Remove && self.follows_comment(above.start) {
            self.previous = Some(Content::Other);
            self.note_blank_run(above.clone());
        }
        let mut end = first.lines.start;
        for row in rows {
            self.pass_gap(end..row.lines.start.max(end));
            end = end.max(row.lines.end);
            match row.change {
                RowChange::Remove => {}
                RowChange::Keep => self.place(Content::Kept(row), row.lines.start),
                RowChange::Add(_) => {
                    let index = padding_indices.next().expect("each new row has a padding");
                    self.place(Content::New(row, index), row.lines.start);
                }
            }
        }
        self.finish(end, !above.is_empty() || above.start == 0);
    }

    fn follows_comment(&self, line: usize) -> bool {
        let above = self.text[..line].trim_ascii_end();
        self.notation.starts_comment(above[lines::start(above, above.len())..].trim_ascii_start())
    }

    fn note_blank_run(&mut self, run: Range<usize>) {
        self.blank_runs.extend(Some(run).filter(|run| !run.is_empty()));
    }

    fn pass_gap(&mut self, gap: Range<usize>) {
        if self.text[gap.clone()].trim_ascii().is_empty() {
            return self.note_blank_run(gap);
        }
        let leading = lines::blanks_from(self.text, gap.start);
        self.note_blank_run(leading.clone());
        self.place(Content::Other, leading.end);
        self.note_blank_run(lines::blanks_above(self.text, gap.end));
    }

    /// Settles the blank lines between the previous content and `content`, which starts at `start`.
    fn place(&mut self, content: Content<'r>, start: usize) {
        let wants_blank = self.previous.is_some_and(|it| self.wants_blank_between(it, content));
        if !wants_blank {
            self.spacing.deletions.append(&mut self.blank_runs);
        } else if !self.keep_one_blank_run() {
            match (self.previous, content) {
                (_, Content::New(_, index)) => self.spacing.paddings[index].above = true,
                (Some(Content::New(_, index)), _) => self.spacing.paddings[index].below = true,
                _ => self.spacing.insertions.push(start),
            }
        }
        self.position += usize::from(!matches!(content, Content::Other));
        self.previous = Some(content);
    }

    fn wants_blank_between(&self, above: Content<'r>, below: Content<'r>) -> bool {
        let has_blank = !self.blank_runs.is_empty();
        let (Content::Kept(above) | Content::New(above, _)) = above else { return has_blank };
        if above.absorbs_blank_lines {
            return false;
        }
        let (Content::Kept(below) | Content::New(below, _)) = below else { return has_blank };
        let old = &self.old;
        if old.is_sorted {
            return old.is_uniform
                || old.gaps.get(self.position) == Some(&Gap::Blank)
                || (old.has_paragraphs && self.starts_with_comment(below));
        }
        let is_set_off = |row: &Row| row.is_new() && (old.is_uniform || old.stood_alone(row));
        has_blank || is_set_off(above) || is_set_off(below)
    }

    /// Whether the old text of `row` starts with a comment. In a sort, that still starts a paragraph.
    fn starts_with_comment(&self, row: &Row) -> bool {
        let position = match row.change {
            RowChange::Keep => self.old.position_at(row.lines.start),
            _ => self.old.position_of_source(row),
        };
        position.is_some_and(|nth| {
            self.notation.starts_comment(self.text[self.old.starts[nth]..].trim_ascii_start())
        })
    }

    /// Keeps the longest of the runs of blank lines, and deletes the others. Says whether there was one.
    fn keep_one_blank_run(&mut self) -> bool {
        let longest = (0..self.blank_runs.len()).max_by_key(|&nth| self.blank_runs[nth].len());
        let kept = longest.map(|nth| self.blank_runs.remove(nth));
        self.spacing.deletions.append(&mut self.blank_runs);
        kept.is_some()
    }

    /// Settles the blank lines above removed last rows. `end` is the end of the last row.
    fn finish(&mut self, end: usize, has_room_above: bool) {
        let below = lines::blanks_from(self.text, end);
        let next = self.text[below.end..].trim_ascii_start();
        // Without a blank line, a comment would seem to belong to the line next to it.
        let parts_comment = self.notation.starts_comment(next)
            || (matches!(self.previous, Some(Content::Other))
                && !next.is_empty()
                && !next.starts_with([']', '}']));
        match self.previous {
            None if has_room_above => self.spacing.deletions.push(below),
            Some(_) if below.is_empty() && parts_comment => _ = self.keep_one_blank_run(),
            _ => {}
        }
        self.spacing.deletions.append(&mut self.blank_runs);
    }
}
