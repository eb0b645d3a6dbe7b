//! Where edited documents go: back into their file, or to standard output; in the layout and
//! format that they had, as a diff, or printed afresh.

use std::io::{Cursor, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use objkit::format::{File, Format};
use objkit::text::{Document, Editor, Encoder, Item};

use super::Answer;
use super::rewrite::{empty_document, rewrite};
use super::step::Step;
use crate::args::{EditedFiles, Options};
use crate::failure::{Failure, Result};
use crate::input::{self, Content, Input, Opened};
use crate::output::{self, Lines, Printer, Style};
use crate::{in_place, side_by_side};

pub(super) fn edit_each(
    target: &EditedFiles,
    paths: &[PathBuf],
    options: &Options,
    step: &Step<'_>,
) -> Result<Answer> {
    let (count, would_change) = if target.is_dry_run() {
        dry_run(target, paths, options, step)?
    } else if target.in_place {
        let edit: &in_place::Edit<'_> = &|path, lock, out| {
            let (source, len) = (Box::new(lock.reader()), Some(lock.size()?));
            let input = Input::new(path, Opened { source, len, may_be_empty: true }, options)?;
            write_file(input, lock.reader(), out, options, step)
        };
        match target.all_or_none {
            true => (in_place::edit_all_or_none(paths, edit)?, false),
            false => (in_place::edit_each(paths, target.overwrite, edit)?, false),
        }
    } else {
        (print_each(paths, options, step)?, false)
    };
    let has_found = count > 0 || !step.needs_a_match(target.check);
    step.report(has_found);
    Ok(Answer::yes_if(has_found && !(target.check && would_change)))
}

/// What `-i` would do to a file.
struct Preview {
    old: Arc<[u8]>,
    new: Vec<u8>,
    format: Format,
    count: u64,
}

impl Preview {
    fn of(path: &Path, options: &Options, step: &Step<'_>) -> Result<Self> {
        let opened = input::open_bytes(path)?;
        let may_be_empty = opened.may_be_empty;
        let (old, mut new) = (Arc::<[u8]>::from(input::read_all(opened)?), Vec::new());
        let source = Box::new(Cursor::new(old.clone()));
        let input = Input::new(path, Opened { source, len: None, may_be_empty }, options)?;
        let format = input.format();
        let count = write_file(input, &old[..], &mut new, options, step)?;
        Ok(Preview { old, new, format, count })
    }
}

/// Also says whether any file would change.
fn dry_run(
    target: &EditedFiles,
    paths: &[PathBuf],
    options: &Options,
    step: &Step<'_>,
) -> Result<(u64, bool)> {
    let (mut count, mut would_change) = (0, false);
    let preview =
        |path: &Path| Preview::of(path, options, step).map_err(|it| it.in_input(input::name(path)));
    let plain = Options { to: None, ..options.clone() };
    let (lines, printing) = match target.keep_layout {
        true => (Lines::Text, options),
        false => (if target.diff { Lines::Differences } else { Lines::Text }, &plain),
    };
    output::with_stdout(lines, printing, |out| {
        side_by_side::for_each(paths, preview, |path, ahead| {
            let Preview { old, new, format, count: found } =
                ahead.unwrap_or_else(|| preview(path))?;
            count += found;
            would_change |= *old != *new;
            if target.keep_layout {
                out.write_file(&new, format)?;
            } else if target.diff {
                output::write_diff(path, &old, &new, out)?;
            } else if *old != *new {
                out.write_all(&[path.as_os_str().as_encoded_bytes(), b"\n"].concat())?;
            }
            Ok(())
        })
    })?;
    Ok((count, would_change))
}

/// Writes all of the edited file, in the encoding of the `original`.
fn write_file(
    mut input: Input<'_>,
    original: impl Read,
    out: &mut dyn Write,
    options: &Options,
    step: &Step<'_>,
) -> Result<u64> {
    let format = input.format();
    let changes_format = options.to.is_some_and(|to| to != format);
    if changes_format || (options.reformats() && input.file().is_some()) {
        let kept = if format == Format::Json && !changes_format {
            "it is with --doc".into()
        } else {
            format.to_string()
        };
        let options = if changes_format { "--to" } else { "-c, --indent, --tab and --sort-keys" };
        return Err(Failure::new(format!(
            "--in-place keeps the file as {kept}, so {options} cannot apply"
        )));
    }
    let Content::Json(reader) = &mut input.content else {
        let count = rewrite(&mut input, out, options, step)?;
        if let Some(file) = input.file() {
            out.write_all(&file.to_bytes()?)?;
        }
        return Ok(count);
    };
    let mut out = Encoder::replacing(out, reader.detect_encoding()?, original)?;
    let count = rewrite(&mut input, &mut out, options, step)?;
    Ok(out.finish().map(|_| count)?)
}

fn print_each(paths: &[PathBuf], options: &Options, step: &Step<'_>) -> Result<u64> {
    let print = |path: &Path, out: &mut dyn Write| {
        input::with_input(path, options, |input| print(input, out, options, step))
    };
    let mut count = 0;
    output::print_each(paths, Lines::Json, options, print, |out, outcome| {
        let written = outcome.and_then(|(found, file)| {
            count += found;
            file.map_or(Ok(()), |file| Ok(out.write_file(file.text().as_bytes(), file.format())?))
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
    options: &Options,
    step: &Step<'_>,
) -> Result<(u64, Option<File>)> {
    let format = input.format();
    let prints_afresh =
        options.reformats() || options.raw || options.each.is_some() || options.skip_bad;
    if !matches!(step, Step::Transform(_))
        && !prints_afresh
        && options.to.is_none_or(|to| to == format)
    {
        return Ok((rewrite(input, out, options, step)?, input.file().cloned()));
    }
    let job = |root: Item<'_>, is_picked: bool, out: &mut Printer<'_, '_>| {
        if format == Format::Yaml && input::is_null(root) {
            return Ok(false);
        } else if !is_picked {
            return out.item(root).map(|()| false);
        } else if step.removes_documents(options) {
            return Ok(true);
        }
        let mut editor = Editor::of(root);
        let has_edited = step.apply(&mut editor, format)?;
        out.style.warn_of_loss(root);
        step.sources().iter().for_each(|source| out.style.warn_of_source(*source));
        out.edited(&editor).map(|()| has_edited)
    };
    let count = match (input.process_all(out, job), step.start()) {
        (outcome, Some(brackets)) if input.is_blank(&outcome) && options.doc.is_none() => {
            let text = empty_document(brackets, "");
            let doc = Document::parse(&text)?;
            output::print_to(out, &Style::new(options), |out| job(doc.root().into(), true, out))?
                .into()
        }
        (outcome, _) => outcome?,
    };
    Ok((count, None))
}
