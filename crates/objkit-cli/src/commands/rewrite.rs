//! The new text of a file whose documents are edited.

use std::io::{self, Write};

use objkit::format::Format;
use objkit::format::internal::line_break;
use objkit::text::{self, Document, Edited, Editor, Reader};

use super::step::Step;
use crate::args::Options;
use crate::failure::{Failure, Result};
use crate::input::{self, Content, Input, Source};
use crate::notes;
use crate::pick::Pick;

/// `comments`, and then two brackets.
pub(super) fn empty_document([open, close]: [&str; 2], comments: &str) -> String {
    let end = line_break(comments);
    let gap = if comments.is_empty() || comments.ends_with(['\n', '\r']) { "" } else { end };
    [comments, gap, open, end, close, end].concat()
}

/// Makes the new text of a file: JSON goes to `out`, and another format stays in `input`.
/// Counts the documents in which `step` found something to edit.
pub(super) fn rewrite(
    input: &mut Input<'_>,
    out: &mut dyn Write,
    options: &Options,
    step: &Step<'_>,
) -> Result<u64> {
    let (format, may_be_empty) = (input.format(), input.may_be_empty);
    let step = &step.in_file(input.path);
    step.sources().iter().for_each(|source| notes::warn_of_loss(*source, format, false));
    let file = match &mut input.content {
        Content::Json(reader) => return rewrite_json(reader, out, may_be_empty, options, step),
        Content::Other(file) => file,
    };
    let picked = Pick::in_file(options.doc.as_ref(), file)?;
    if step.removes_documents(options) {
        return Ok(file.remove_documents(|index, _| picked[index])? as u64);
    }
    if matches!(step, Step::Merge(..)) && options.doc.is_none() {
        file.root().map_err(|error| {
            Failure::from(error).advise("pick the ones to merge into with --doc")
        })?;
    }
    let mut count = 0;
    **file = file.edited(|index, editor| {
        let is_picked = picked.get(index).copied().unwrap_or(options.doc.is_none());
        if is_picked && (may_be_empty || !input::is_null(editor.original())) {
            count += u64::from(step.apply_to_text(editor, format)?);
        }
        Ok::<_, Failure>(())
    })?;
    Ok(count)
}

fn rewrite_json(
    reader: &mut Reader<Source>,
    out: &mut dyn Write,
    may_be_empty: bool,
    options: &Options,
    step: &Step<'_>,
) -> Result<u64> {
    let write = |doc: &Document<'_>, out: &mut text::Output<'_>| -> Result<bool> {
        let mut editor = Editor::of(doc.root().into());
        let edited =
            step.apply_to_text(&mut editor, Format::Json)?.then(|| editor.finish()).transpose()?;
        write_back(doc, edited.as_ref(), options, out).map(|()| edited.is_some())
    };
    let write_one = |doc: &Document<'_>, out: &mut dyn Write| {
        let mut out = text::Output::new(out);
        write(doc, &mut out).and_then(|_| Ok(out.flush().map(|()| 1)?))
    };
    let is_merge = matches!(step, Step::Merge(..));
    let outcome = match is_merge {
        true => reader.only_document().map_err(Failure::from).and_then(|doc| write_one(&doc, out)),
        false => reader.process(&mut *out, write),
    };
    let is_blank = may_be_empty && outcome.as_ref().is_err_and(Failure::is_empty_input);
    let count = match step.start() {
        Some(brackets) if is_blank => {
            return write_one(
                &Document::parse(&empty_document(brackets, reader.remainder()))?,
                out,
            );
        }
        None if is_blank && is_merge => 0,
        _ if is_merge => return outcome,
        _ => outcome?,
    };
    match options.reformats() {
        true => refuse_to_drop_comments(reader.remainder(), options)?,
        false => out.write_all(reader.remainder().as_bytes())?,
    }
    Ok(count)
}

/// Writes one document of a JSON file.
#[inline]
fn write_back(
    doc: &Document<'_>,
    edited: Option<&Edited<'_>>,
    options: &Options,
    mut out: impl Write,
) -> Result<()> {
    if !options.reformats() {
        return Ok(match edited {
            Some(edited) => edited.write_to(out),
            None => out.write_all(doc.as_str().as_bytes()),
        }?);
    }
    refuse_to_drop_comments(doc.as_str(), options)?;
    let end = line_break(doc.as_str());
    let mut out = LineEnds { out, end };
    match edited {
        Some(edited) => options.printing().write_edited(edited, &mut out)?,
        None => options.printing().write(doc.root(), &mut out)?,
    }
    Ok(out.write_all(b"\n")?)
}

/// `--compact` is known to drop them.
fn refuse_to_drop_comments(json: &str, options: &Options) -> Result<()> {
    let (mut is_in_string, mut is_escaped) = (false, false);
    let mut starts_comment = |byte| {
        is_in_string ^= byte == b'"' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        byte == b'/' && !is_in_string
    };
    if !options.compact && json.bytes().any(&mut starts_comment) {
        let cause = "--indent, --tab and --sort-keys would drop the file's comments";
        return Err(Failure::new(cause).advise("leave them out, or print the result without -i"));
    }
    Ok(())
}

/// Writes each line feed as `end`.
struct LineEnds<W> {
    out: W,
    end: &'static str,
}

impl<W: Write> Write for LineEnds<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match (self.end != "\n").then(|| bytes.iter().position(|&byte| byte == b'\n')).flatten() {
            Some(0) => self.out.write_all(self.end.as_bytes()).map(|()| 1),
            Some(at) => self.out.write(&bytes[..at]),
            None => self.out.write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
