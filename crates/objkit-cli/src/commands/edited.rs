//! What the editing commands print or save: each file with its documents edited.

use std::io::Write;
use std::path::{Path, PathBuf};

use objkit::format::pipeline::{Edit, Scope, Source};
use objkit::format::{File, Format};
use objkit::path::view::Kind;
use objkit::text::{Document, Edited, Editor, Item, Output};

use super::step::Step;
use super::{Answer, respace};
use crate::args::{EditedFiles, Options};
use crate::deliver::deliver;
use crate::failure::{Failure, Result};
use crate::input::{self, Input};
use crate::notes;
use crate::output::{self, Lines, Printer, Style};

pub(super) fn edit_each(
    target: &EditedFiles,
    paths: &[PathBuf],
    options: &Options,
    step: &Step<'_>,
) -> Result<Answer> {
    let (count, would_change) = if target.in_place || target.is_dry_run() {
        deliver(target, paths, options, &|path, old, new| rewrite(path, old, new, options, step))?
    } else {
        (print_each(paths, options, step)?, false)
    };
    let has_found = count > 0 || !step.needs_a_match(target.check);
    step.report(has_found);
    Ok(Answer::yes_if(has_found && !(target.check && would_change)))
}

/// A step in one file that keeps its layout, as the pipeline runs it.
struct FileEdit<'e> {
    step: Step<'e>,
    options: &'e Options,
}

impl<'e> FileEdit<'e> {
    /// Also says what is lost of the step's own values in this file's format.
    fn new<'i: 'e>(step: &Step<'e>, input: &mut Input<'i>) -> Result<Self> {
        let (format, options) = (input.content.format(), input.options);
        step.sources().iter().for_each(|source| notes::warn_of_loss(*source, format, false));
        if let (Step::Merge(..), None) = (step, &options.doc)
            && let Some(file) = input.content.whole_file()?
        {
            let advice = "pick the ones to merge into with --doc";
            file.root().map_err(|error| Failure::from(error).advise(advice))?;
        }
        Ok(FileEdit { step: step.in_file(input.path, options), options })
    }
}

impl Edit for FileEdit<'_> {
    type Error = Failure;

    #[inline]
    fn apply<'d>(&'d self, editor: &mut Editor<'d>, format: Format) -> Result<bool> {
        self.step.apply_to_text(editor, format)
    }

    fn scope(&self) -> Scope {
        match self.step {
            Step::Merge(..) => Scope::Only,
            _ if self.step.removes_documents(self.options) => Scope::Removal,
            _ => Scope::Each,
        }
    }

    fn starts(&self) -> Option<Kind> {
        self.step.starts()
    }

    #[inline]
    fn write(
        &self,
        document: &Document<'_>,
        edited: Option<&Edited<'_>>,
        out: &mut Output<'_>,
    ) -> Result<()> {
        match edited {
            _ if self.options.reformats() => respace::write(document, edited, self.options, out),
            Some(edited) => Ok(edited.write_to(out)?),
            None => Ok(out.write_all(document.as_str().as_bytes())?),
        }
    }

    fn write_remainder(&self, remainder: &str, out: &mut dyn Write) -> Result<()> {
        match self.options.reformats() {
            true => respace::refuse_to_drop_comments(remainder, self.options),
            false => Ok(out.write_all(remainder.as_bytes())?),
        }
    }
}

/// Writes all of the edited file, in its own encoding.
fn rewrite(
    path: &Path,
    old: &dyn Fn() -> Source,
    new: &mut dyn Write,
    options: &Options,
    step: &Step<'_>,
) -> Result<(u64, Format)> {
    let mut input = Input::new(path, old(), options)?;
    let format = input.content.format();
    let changes_format = options.to.is_some_and(|to| to != format);
    if changes_format || (options.reformats() && input.content.as_stream().is_none()) {
        let is_picked_json = format.is_streamed() && !changes_format;
        let kept = if is_picked_json { "it is with --doc".into() } else { format.to_string() };
        let options = if changes_format { "--to" } else { "-c, --indent, --tab and --sort-keys" };
        return Err(Failure::new(format!(
            "this edit keeps the file as {kept}, so {options} cannot apply"
        )));
    }
    let edit = FileEdit::new(step, &mut input)?;
    Ok((input.content.rewrite(&edit, old(), new)?, format))
}

/// The new text of a file, which is to be printed as it is.
enum Text {
    Whole(File),
    Streamed(Vec<u8>, Format),
}

fn print_each(paths: &[PathBuf], options: &Options, step: &Step<'_>) -> Result<u64> {
    let print = |path: &Path, out: &mut dyn Write| {
        input::with_input(path, options, |input| print(input, out, step))
    };
    let (mut count, is_alone) = (0, paths.len() == 1);
    output::print_each(paths, Lines::Json, options, print, |out, outcome| {
        let written = outcome.and_then(|(found, file)| {
            count += found;
            Ok(match file {
                Some(Text::Whole(file)) => {
                    out.write_file(file.text().as_bytes(), file.format(), is_alone)
                }
                Some(Text::Streamed(text, format)) => out.write_file(&text, format, is_alone),
                None => Ok(()),
            }?)
        });
        let ended = out.end_line();
        written.and_then(|()| Ok(ended?))
    })?;
    Ok(count)
}

/// Prints the edited documents, or else gives the file that is to be printed as it is.
fn print(
    input: &mut Input<'_>,
    out: &mut dyn Write,
    step: &Step<'_>,
) -> Result<(u64, Option<Text>)> {
    let (format, options) = (input.content.format(), input.options);
    let prints_afresh = (matches!(step, Step::Transform(_)) && !options.prints_as_written())
        || options.reformats()
        || (options.raw && !options.prints_as_written())
        || options.each.is_some()
        || options.skip_bad
        || options.to.is_some_and(|to| to != format);
    if prints_afresh {
        return Ok((print_afresh(input, out, step)?, None));
    }
    let edit = FileEdit::new(step, input)?;
    if input.content.as_stream().is_some() {
        return Ok((input.content.edit(&edit, out)?, None));
    }
    // The text is held, so that a failure prints none of it.
    let mut streamed = Vec::new();
    let count = input.content.edit(&edit, &mut streamed)?;
    let text =
        input.content.as_file().cloned().map_or(Text::Streamed(streamed, format), Text::Whole);
    Ok((count, Some(text)))
}

fn print_afresh(input: &mut Input<'_>, out: &mut dyn Write, step: &Step<'_>) -> Result<u64> {
    let (format, options) = (input.content.format(), input.options);
    let step = step.in_file(input.path, options);
    let job = |root: Item<'_>, is_picked: bool, out: &mut Printer<'_, '_>| {
        if format.notation().skips_empty_documents && input::is_null(root) {
            return Ok(false);
        } else if !is_picked {
            return out.item(root).map(|()| false);
        } else if step.removes_documents(options) {
            return Ok(true);
        }
        if let Step::Set(set, _) = step {
            set.value.require_data(format)?;
        }
        let mut editor = Editor::of(root);
        let has_edited = step.apply(&mut editor, format)?;
        out.style.warn_of_loss(root);
        step.sources().iter().for_each(|source| out.style.warn_of_source(*source));
        out.edited(&editor).map(|()| has_edited)
    };
    match (input.process_all(out, job), step.starts()) {
        (outcome, Some(kind)) if input.is_blank(&outcome) && options.doc.is_none() => {
            let empty = Document::parse(if kind == Kind::Array { "[]" } else { "{}" })?;
            let print = |out: &mut Printer<'_, '_>| job(empty.root().into(), true, out);
            output::print_to(out, &Style::new(options), print).map(u64::from)
        }
        (outcome, _) => outcome,
    }
}
