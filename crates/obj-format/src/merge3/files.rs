//! Merging whole files. What is not data merges by itself: the encoding, the kind of line break, the
//! one at the very end, and the text around front matter.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use obj_path::view::NodeView;
use obj_text::Item;
use obj_tree::{FaultKind, lines};

use super::lines::{Region, Regions};
use super::run::{Outcome, merge_data};
use super::versions::{Side, Versions};
use super::{Conflict, ConflictKind, Merge3, Merged};
use crate::content::Content;
use crate::{Error, File};

impl File {
    /// Whether the data is only the front matter of a page.
    #[doc(hidden)]
    pub fn has_front_matter(&self) -> bool {
        self.content.has_front_matter()
    }
}

/// A file's text, taken apart. All parts have LF for line breaks, and one at their end.
struct Parts<'a> {
    /// The line that opens front matter, or the comments that head a file of several documents.
    before: String,
    data: Cow<'a, File>,
    /// The line that closes front matter, and all after it.
    after: String,
    line_break: &'static str,
    ends_with_line_break: bool,
}

impl<'a> Parts<'a> {
    /// With `splits_header`, the comments at the top are the file's, whichever document comes first.
    fn of(file: &'a File, splits_header: bool) -> Result<Self, Error> {
        let (text, mut span) = (file.text(), file.content.data.clone());
        if splits_header && !file.has_front_matter() {
            span.start = header_len(file);
        }
        let line_break = uniform_line_break(text);
        let ends_with_line_break = text.is_empty() || text.ends_with(['\n', '\r']);
        let part = |span: Range<usize>| {
            let lacks_line_break = !ends_with_line_break && span.contains(&(text.len() - 1));
            text[span].replace(line_break, "\n") + if lacks_line_break { "\n" } else { "" }
        };
        let data = match span.len() == text.len() && line_break == "\n" && ends_with_line_break {
            true => Cow::Borrowed(file),
            false => Cow::Owned(File::parse(part(span.clone()), file.format())?),
        };
        let (before, after) = (part(0..span.start), part(span.end..text.len()));
        Ok(Parts { before, data, after, line_break, ends_with_line_break })
    }
}

/// The length of the comments and blank lines at the top of a file, without those right above a value.
fn header_len(file: &File) -> usize {
    let (text, notation) = (file.text(), file.format().notation());
    let separator = notation.document_separator.map(str::trim).filter(|it| !it.is_empty());
    let (mut header_len, mut at) = (0, 0);
    for line in text.split_inclusive('\n') {
        if separator.is_some_and(|separator| line.starts_with(separator)) {
            return at;
        }
        at += line.len();
        match line.trim() {
            "" => header_len = at,
            line if notation.comment_marks.first().is_some_and(|mark| line.starts_with(mark)) => {}
            _ => return header_len,
        }
    }
    if file.roots().len() == 0 { at } else { header_len }
}

/// The line break that ends every line, or LF if they differ.
fn uniform_line_break(text: &str) -> &'static str {
    match lines::line_break(text) {
        "\r\n" if text.matches("\r\n").count() != text.matches('\n').count() => "\n",
        line_break => line_break,
    }
}

pub(super) fn merge_files(options: &Merge3, files: Versions<&File>) -> Result<Merged, Error> {
    let in_one_format = in_one_format(files)?;
    let files = in_one_format.as_ref();
    let model = *files.side(files.map(File::encoding).changed_side().unwrap_or(Side::Ours));
    if let Some(side) = files.map(File::text).changed_side() {
        let source = *files.side(side);
        let model = if model.encoding() == source.encoding() { source } else { model };
        return Merged::of_file(with_content_of(model, source), Vec::new());
    }
    let splits_header = files.iter().any(|file| file.roots().len() != 1);
    let parts = files.map(|file| Parts::of(file, splits_header)).try_all()?;
    merge_parts(options, parts.as_ref(), model)
}

/// The result has the encoding of `model`.
fn merge_parts(
    options: &Merge3,
    parts: Versions<&Parts<'_>>,
    model: &File,
) -> Result<Merged, Error> {
    let (data, mut conflicts, clean) = match merge_data(options, parts.map(|it| &*it.data)) {
        Outcome::Clean(file) => {
            (Regions(vec![Region::Clean(file.text().to_owned())]), Vec::new(), Some(file))
        }
        Outcome::Conflicted(regions, conflicts) => (regions, conflicts, None),
    };
    let before = Regions::merge(parts.map(|it| it.before.as_str()));
    let after = Regions::merge(parts.map(|it| it.after.as_str()));
    let by_lines = before.conflict_count() + after.conflict_count();
    conflicts.extend(vec![Conflict::of_file(ConflictKind::Lines); by_lines]);

    let (winner, line_break) =
        (options.winner(&conflicts), *parts.map(|it| it.line_break).merged_or_ours());
    let [before, data, after] = [before, data, after].map(|regions| {
        let marked = || regions.marked(&options.markers, "\n");
        let text = winner.map_or_else(marked, |winner| regions.settled(winner));
        if line_break == "\n" { text } else { text.replace('\n', line_break) }
    });
    let mut text = [before.as_str(), &data, &after].concat();
    if winner.is_none() {
        let bytes =
            model.with(Content::checked(model.format(), Arc::new(text), 0..0)).to_bytes()?;
        return Ok(Merged { bytes, file: None, conflicts, has_markers: true, unreadable: None });
    }
    if !parts.map(|it| it.ends_with_line_break).merged_or_ours() && text.ends_with(line_break) {
        text.truncate(text.len() - line_break.len());
    }
    let span = match after.is_empty() {
        true => 0..text.len(),
        false => before.len()..before.len() + data.len(),
    };
    let file = match clean.filter(|file| file.text() == text) {
        Some(file) => with_content_of(model, &file),
        None => model.with(Content::read(model.format(), text, span, false)?),
    };
    Merged::of_file(file, conflicts)
}

/// The text of `source`, in the encoding of `model`.
fn with_content_of(model: &File, source: &File) -> File {
    let mut file = model.clone();
    file.content = source.content.clone();
    file
}

/// A text that is JSON is read as JSON under any name, so versions of one file may differ in format.
/// Then all are read in a format that fits them all.
fn in_one_format(files: Versions<&File>) -> Result<Versions<File>, Error> {
    let read_as = |model: &&File| {
        let reread = |file: &File| {
            if file.format() == model.format() {
                return Some(file.clone());
            }
            let (text, all) = (file.text().to_owned(), 0..file.text().len());
            let content = Content::read(model.format(), text, all, false).ok();
            let reread = file.with(content.filter(|_| !file.has_front_matter())?);
            let data = |file: &File| file.roots().map(Item::to_json).collect::<Vec<_>>();
            (data(&reread) == data(file)).then_some(reread)
        };
        files.map(reread).transpose()
    };
    files.iter().find_map(read_as).ok_or_else(|| {
        let Versions { ours, base, theirs } = files.map(File::format);
        let cause = format!("a merge needs one format, and these are {ours}, {base} and {theirs}");
        Error::new(FaultKind::Unsupported, cause)
    })
}

/// Merges bytes by their lines, whatever their encoding.
pub(super) fn merge_lines(options: &Merge3, inputs: Versions<&[u8]>, cause: Error) -> Merged {
    // Each byte is taken for the character with its number, and so comes out as it went in.
    let widen = |bytes: &[u8]| bytes.iter().copied().map(char::from).collect::<String>();
    let texts = inputs.map(widen);
    let regions = Regions::merge(texts.as_ref().map(String::as_str));
    let conflicts = vec![Conflict::of_file(ConflictKind::Lines); regions.conflict_count()];
    let winner = options.winner(&conflicts);
    let text = winner.map(|winner| regions.settled(winner)).unwrap_or_else(|| {
        let mut markers = options.markers.clone();
        (markers.ours, markers.theirs) =
            (widen(markers.ours.as_bytes()), widen(markers.theirs.as_bytes()));
        regions.marked(&markers, lines::line_break(&texts.ours))
    });
    let bytes = text.chars().map(|c| c as u8).collect();
    Merged { bytes, file: None, conflicts, has_markers: winner.is_none(), unreadable: Some(cause) }
}
