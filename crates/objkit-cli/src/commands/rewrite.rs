//! The new text of a file whose documents are edited.

use std::io::{self, Write};

use objkit::format::File;
use objkit::text::{self, Document, Edited, Reader};

use crate::args::Options;
use crate::failure::{Failure, Result};
use crate::input::{self, Content, Input, Source};

/// Edits one document; `None` if it has nothing to edit.
pub(super) type Edit<'e> =
    dyn for<'d> Fn(&'d Document<'d>) -> Result<Option<Edited<'d>>> + Sync + 'e;

/// The document that a file without one is started with.
#[derive(Clone, Copy)]
pub(super) enum Start {
    Object,
    Array,
}

impl Start {
    /// `comments`, and then an empty document.
    pub(super) fn after(self, comments: &str) -> String {
        let end = line_end(comments);
        let gap = if comments.is_empty() || comments.ends_with(['\n', '\r']) { "" } else { end };
        match self {
            Start::Object => format!("{comments}{gap}{{{end}}}{end}"),
            Start::Array => format!("{comments}{gap}[{end}]{end}"),
        }
    }
}

/// Makes the new text of a file: JSON goes to `out`, and another format stays in `input`.
pub(super) fn rewrite(
    input: &mut Input<'_>,
    out: &mut dyn Write,
    start: Option<Start>,
    options: &Options,
    edit: &Edit<'_>,
) -> Result<u64> {
    let start = start.filter(|_| input.may_be_empty);
    match &mut input.content {
        Content::Json(reader) => rewrite_json(reader, out, start, options, edit),
        Content::Other(file) => update(file, start, edit),
    }
}

fn rewrite_json(
    reader: &mut Reader<Source>,
    out: &mut dyn Write,
    start: Option<Start>,
    options: &Options,
    edit: &Edit<'_>,
) -> Result<u64> {
    let write = |doc: &Document<'_>, out: &mut text::Output<'_>| -> Result<bool> {
        let edited = edit(doc)?;
        write_back(doc, edited.as_ref(), options, out).map(|()| edited.is_some())
    };
    match (reader.process(&mut *out, write), start) {
        (Err(failure), Some(start)) if failure.is_empty_input() => {
            let text = start.after(reader.remainder());
            let doc = Document::parse(&text)?;
            let edited = edit(&doc)?;
            write_back(&doc, edited.as_ref(), options, out).map(|()| 1)
        }
        (Ok(count), _) if !options.reformats() => {
            Ok(out.write_all(reader.remainder().as_bytes()).map(|()| count)?)
        }
        (outcome, _) => outcome
            .and_then(|count| refuse_to_drop_comments(reader.remainder(), options).map(|()| count)),
    }
}

/// Writes one document of a JSON file.
#[inline]
pub(super) fn write_back(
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
    let end = line_end(doc.as_str());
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
        return Err(Failure::new(cause).mend("leave them out, or print the result without -i"));
    }
    Ok(())
}

/// An empty document among others, as after a last `---`, is left alone.
fn update(file: &mut File, start: Option<Start>, edit: &Edit<'_>) -> Result<u64> {
    let (mut json, mut written, mut count) = (Vec::new(), Vec::new(), 0);
    let mut add = |doc: &Document<'_>| -> Result<()> {
        match if input::is_null(doc.root()) { None } else { edit(doc)? } {
            Some(edited) => {
                let parts = edited.written().into_iter();
                written.extend(parts.map(|part| json.len() + part.start..json.len() + part.end));
                edited.write_to(&mut json).map(|()| count += 1)?;
            }
            None => json.extend(doc.as_str().as_bytes()),
        }
        json.push(b'\n');
        Ok(())
    };
    let is_blank = file.documents().all(|doc| input::is_null(doc.root()));
    let started = start.filter(|_| is_blank).map(|start| start.after(""));
    if let Some(text) = &started {
        add(&Document::parse(text)?)?;
    }
    file.documents().skip(usize::from(started.is_some())).try_for_each(|doc| add(&doc))?;
    if count > 0 {
        file.update_written(&String::from_utf8_lossy(&json), &written, &[])?;
    }
    Ok(count)
}

/// The line end that `text` uses.
fn line_end(text: &str) -> &'static str {
    match text.rfind(['\n', '\r']).map(|at| &text.as_bytes()[..=at]) {
        Some([.., b'\r', b'\n']) => "\r\n",
        Some([.., b'\r']) => "\r",
        _ => "\n",
    }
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
