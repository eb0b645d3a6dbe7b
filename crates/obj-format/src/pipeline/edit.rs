//! Editing the documents of an input.

use std::io::{Read, Write};

use obj_path::view::{Kind, NodeView};
use obj_text::{Document, Edited, Editor, Encoder, Output, Reader};
use obj_tree::{FaultKind, lines};

use super::input::Documents;
use super::{Input, Pipeline, Source, Stop};
use crate::{Error, File, Format};

/// A change to each document of an [`Input`], whatever its format.
///
/// ```
/// use obj_format::pipeline::{Edit, Pipeline, Source};
/// use obj_format::{Error, Format};
///
/// struct Redact;
///
/// impl Edit for Redact {
///     type Error = Error;
///
///     fn apply<'d>(&'d self, editor: &mut obj_text::Editor<'d>, _: Format) -> Result<bool, Error> {
///         Ok(editor.del("token").is_ok())
///     }
/// }
///
/// let (source, mut out) = (Source::pipe(&b"{\"id\": 1, \"token\": 2}\n"[..]), Vec::new());
/// Pipeline::new().open("log.jsonl", source)?.edit(&Redact, &mut out)?;
/// assert_eq!(out, b"{\"id\": 1}\n");
/// # Ok::<(), Error>(())
/// ```
pub trait Edit: Sync {
    /// The error of a step.
    type Error: From<Error>;

    /// Changes one document, and says whether it found anything to edit. Like a job of
    /// [`Input::process`], it may run ahead of its turn, and twice.
    ///
    /// # Errors
    /// Whatever should stop the edit of this input.
    fn apply<'d>(&'d self, editor: &mut Editor<'d>, format: Format) -> Result<bool, Self::Error>;

    /// Which documents the edit is about.
    fn scope(&self) -> Scope {
        Scope::Each
    }

    /// Whether the edit starts an object or an array in a stream that has no document. By default
    /// such a stream is an error.
    fn starts(&self) -> Option<Kind> {
        None
    }

    /// Writes one document of a stream, with its changes if it has any. By default it keeps its layout.
    ///
    /// # Errors
    /// If `out` fails.
    #[inline]
    fn write(
        &self,
        document: &Document<'_>,
        edited: Option<&Edited<'_>>,
        out: &mut Output<'_>,
    ) -> Result<(), Self::Error> {
        let written = match edited {
            Some(edited) => edited.write_to(out),
            None => out.write_all(document.as_str().as_bytes()),
        };
        Ok(written.map_err(Error::from)?)
    }

    /// Writes the spacing and the comments after the last document of a stream.
    ///
    /// # Errors
    /// If `out` fails.
    fn write_remainder(&self, remainder: &str, out: &mut dyn Write) -> Result<(), Self::Error> {
        Ok(out.write_all(remainder.as_bytes()).map_err(Error::from)?)
    }
}

/// Which documents an [`Edit`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scope {
    /// It changes each picked document.
    Each,
    /// It changes the only document, or else the picked ones. Several with no pick are an error.
    Only,
    /// It removes the picked documents, and [`Edit::apply`] is not called. This needs a pick.
    Removal,
}

impl Input {
    /// Makes `edit`, and counts the documents in which it found something. The new text of a stream of documents goes
    /// to `out` as UTF-8. A whole file writes nothing, and its new text is in [`as_file`](Self::as_file).
    ///
    /// # Errors
    /// The first error of reading, of `edit` or of `out`, and as [`File::edited`].
    pub fn edit<E: Edit>(&mut self, edit: &E, out: &mut dyn Write) -> Result<u64, E::Error> {
        let Pipeline { each, skips_bad_lines, pick, .. } = &self.pipeline;
        if each.is_some() || *skips_bad_lines {
            let cause = "an edit writes all of the text, so it cannot pass over a part";
            return Err(Error::new(FaultKind::Refused, cause).into());
        } else if edit.scope() == Scope::Removal && pick.is_none() {
            return Err(Error::new(FaultKind::Refused, "pick the documents to remove").into());
        }
        if edit.scope() != Scope::Each {
            self.whole_file()?;
        }
        match &mut self.documents {
            Documents::Sections(sections) => {
                sections.for_each(out, &|old, out| edit_section(old, edit, &self.pipeline, out))
            }
            Documents::Stream(reader) => edit_stream(reader, edit, self.may_be_empty, out),
            Documents::Whole(file) => edit_file(file, edit, self.may_be_empty, &self.pipeline),
        }
    }

    /// Like [`edit`](Self::edit), but all of the new file goes to `out`, in the encoding of the old.
    /// `original` gives the input's bytes once more, which only some code pages need.
    ///
    /// # Errors
    /// As [`edit`](Self::edit), and if the encoding lacks a new character.
    pub fn rewrite<E: Edit>(
        &mut self,
        edit: &E,
        original: impl Read,
        out: &mut dyn Write,
    ) -> Result<u64, E::Error> {
        let Some(reader) = self.as_stream() else {
            let count = self.edit(edit, out)?;
            let bytes = self.as_file().map(File::to_bytes).transpose()?;
            return Ok(out
                .write_all(&bytes.unwrap_or_default())
                .map(|()| count)
                .map_err(Error::from)?);
        };
        let encoding = reader.detect_encoding().map_err(Error::from)?;
        let mut out = Encoder::replacing(out, encoding, original).map_err(Error::from)?;
        let count = self.edit(edit, &mut out)?;
        Ok(out.finish().map(|_| count).map_err(Error::from)?)
    }
}

fn edit_file<E: Edit>(
    file: &mut File,
    edit: &E,
    may_be_empty: bool,
    pipeline: &Pipeline,
) -> Result<u64, E::Error> {
    let (picked, takes_all) = (pipeline.picks(file)?, pipeline.pick.is_none());
    match edit.scope() {
        Scope::Removal => return Ok(file.remove_documents(|index, _| picked[index])? as u64),
        Scope::Only if takes_all => file.require_one_document()?,
        _ => {}
    }
    let (format, mut count) = (file.format(), 0);
    *file = file.edited(|index, editor| {
        // A file with no document is given one, which has no place among the picks.
        let is_picked = picked.get(index).copied().unwrap_or(takes_all);
        if is_picked && (may_be_empty || editor.original().kind() != Kind::Null) {
            count += u64::from(edit.apply(editor, format)?);
        }
        Ok::<_, E::Error>(())
    })?;
    Ok(count)
}

fn edit_section<E: Edit>(
    old: &File,
    edit: &E,
    pipeline: &Pipeline,
    out: &mut dyn Write,
) -> Result<u64, E::Error> {
    let mut new = old.clone();
    // A blank document among others is left alone, so it is here even if its section has no other.
    let count = edit_file(&mut new, edit, false, pipeline)?;
    let separator = old.format().notation().document_separator.unwrap_or_default().trim_end();
    let bounds = |file: &File| (file.text().starts_with(separator), file.text().ends_with('\n'));
    let ((had_start, had_end), (has_start, has_end)) = (bounds(old), bounds(&new));
    if (had_start && !has_start) || (had_end && !has_end) {
        return Err(Error::new(
            FaultKind::Refused,
            "an edited document would run into its neighbour",
        )
        .into());
    }
    Ok(out.write_all(new.text().as_bytes()).map(|()| count).map_err(Error::from)?)
}

fn edit_stream<E: Edit>(
    reader: &mut Reader<Source>,
    edit: &E,
    may_be_empty: bool,
    out: &mut dyn Write,
) -> Result<u64, E::Error> {
    let is_single = edit.scope() == Scope::Only;
    let outcome = match is_single {
        true => {
            reader.only_document().map_err(Stop::from).and_then(|it| edit_alone(&it, edit, out))
        }
        false => reader.process(&mut *out, |document, out| edit_document(document, edit, out)),
    };
    let is_blank = may_be_empty && outcome.as_ref().is_err_and(Stop::is_empty_input);
    let count = match edit.starts() {
        Some(kind) if is_blank => {
            let text = empty_document(kind, reader.remainder());
            let document = Document::parse(&text).map_err(Error::from)?;
            return edit_alone(&document, edit, out).map_err(Stop::into_error);
        }
        None if is_blank && is_single => 0,
        // The only document has taken all that follows it.
        _ if is_single => return outcome.map_err(Stop::into_error),
        _ => outcome.map_err(Stop::into_error)?,
    };
    edit.write_remainder(reader.remainder(), out).map(|()| count)
}

#[inline]
fn edit_document<E: Edit>(
    document: &Document<'_>,
    edit: &E,
    out: &mut Output<'_>,
) -> Result<bool, Stop<E::Error>> {
    let mut editor = document.edit();
    let has_edited = edit.apply(&mut editor, Format::Json).map_err(Stop::Job)?;
    let edited = has_edited.then(|| editor.finish()).transpose()?;
    edit.write(document, edited.as_ref(), out).map(|()| has_edited).map_err(Stop::Job)
}

fn edit_alone<E: Edit>(
    document: &Document<'_>,
    edit: &E,
    out: &mut dyn Write,
) -> Result<u64, Stop<E::Error>> {
    let mut out = Output::new(out);
    edit_document(document, edit, &mut out)?;
    Ok(out.flush().map(|()| 1).map_err(obj_text::Error::from)?)
}

/// `comments`, and then an empty array or object with each bracket on a line.
fn empty_document(kind: Kind, comments: &str) -> String {
    let [open, close] = if kind == Kind::Array { ["[", "]"] } else { ["{", "}"] };
    let end = lines::line_break(comments);
    let gap = if comments.is_empty() || comments.ends_with(['\n', '\r']) { "" } else { end };
    [comments, gap, open, end, close, end].concat()
}
