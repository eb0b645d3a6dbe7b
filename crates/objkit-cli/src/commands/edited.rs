//! Where edited documents go: back into their file, or to standard output; in the layout and
//! format that they had, or printed afresh.

use std::io::{Cursor, Read, Write};
use std::path::{Path, PathBuf};

use objkit::format::Format;
use objkit::text::{Document, Editor, Encoder, Item};

use super::Answer;
use super::rewrite::{empty_document, rewrite};
use super::step::Step;
use crate::args::{EditedFiles, Options};
use crate::failure::{Failure, Result};
use crate::in_place;
use crate::input::{self, Content, Input, Opened};
use crate::output::{self, Lines, Printer, Stdout, Style};

pub(super) fn edit_each(
    target: &EditedFiles,
    paths: &[PathBuf],
    options: &Options,
    step: &Step<'_>,
) -> Result<Answer> {
    let count: Result<u64> = if target.in_place {
        paths.iter().map(|path| edit_in_place(path, target.overwrite, options, step)).sum()
    } else {
        let lines = if target.keep_layout { Lines::Text } else { Lines::Json };
        output::with_stdout(lines, options, |out| {
            let print = |path: &PathBuf| {
                if target.keep_layout {
                    return preview(path, out, options, step)
                        .map_err(|it| it.in_input(input::name(path)));
                }
                let outcome =
                    input::with_input(path, options, |input| print(input, out, options, step));
                let ended = out.end_line();
                outcome.and_then(|count| Ok(ended.map(|()| count)?))
            };
            paths.iter().map(print).sum()
        })
    };
    Ok(Answer::yes_if(count? > 0))
}

fn edit_in_place(path: &Path, overwrites: bool, options: &Options, step: &Step<'_>) -> Result<u64> {
    in_place::replace(path, overwrites, |lock, out| {
        let opened =
            Opened { source: Box::new(lock.reader()), len: Some(lock.size()?), may_be_empty: true };
        write_file(Input::new(path, opened, options)?, lock.reader(), out, options, step)
    })
}

/// Prints the bytes that `-i` would write.
fn preview(path: &Path, out: &mut Stdout, options: &Options, step: &Step<'_>) -> Result<u64> {
    let opened = input::open_bytes(path)?;
    let may_be_empty = opened.may_be_empty;
    let (bytes, mut new) = (std::sync::Arc::<[u8]>::from(input::read_all(opened)?), Vec::new());
    let opened = Opened { source: Box::new(Cursor::new(bytes.clone())), len: None, may_be_empty };
    let input = Input::new(path, opened, options)?;
    let format = input.format();
    let count = write_file(input, &bytes[..], &mut new, options, step)?;
    out.write_file(&new, format)?;
    Ok(count)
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
    if changes_format || (options.reformats() && format != Format::Json) {
        let options = if changes_format { "--to" } else { "-c, --indent, --tab and --sort-keys" };
        let cause = format!("--in-place keeps the file as {format}, so {options} cannot apply");
        return Err(Failure::new(cause));
    }
    let Content::Json(reader) = &mut input.content else {
        let count = rewrite(&mut input, out, options, step)?;
        input.file().map(|file| Ok::<_, Failure>(out.write_all(&file.to_bytes()?)?)).transpose()?;
        return Ok(count);
    };
    let mut out = Encoder::replacing(out, reader.detect_encoding()?, original)?;
    let count = rewrite(&mut input, &mut out, options, step)?;
    Ok(out.finish().map(|_| count)?)
}

fn print(
    input: &mut Input<'_>,
    out: &mut Stdout,
    options: &Options,
    step: &Step<'_>,
) -> Result<u64> {
    let format = input.format();
    let prints_afresh =
        options.reformats() || options.raw || options.each.is_some() || options.skip_bad;
    if !matches!(step, Step::Transform(_))
        && !prints_afresh
        && options.to.is_none_or(|to| to == format)
    {
        let count = rewrite(input, out, options, step)?;
        input.file().map(|file| out.write_file(file.text().as_bytes(), format)).transpose()?;
        return Ok(count);
    }
    let job = |root: Item<'_>, out: &mut Printer<'_, '_>| {
        if format == Format::Yaml && input::is_null(root) {
            return Ok(false);
        }
        let mut editor = Editor::of(root);
        let has_edited = step.apply(&mut editor, format)?;
        out.style.warn_of_loss(root);
        step.sources().iter().for_each(|source| out.style.warn_of_source(*source));
        out.edited(&editor).map(|()| has_edited)
    };
    match (input.process(out, job), step.start()) {
        (outcome, Some(brackets)) if input.is_blank(&outcome) => {
            let text = empty_document(brackets, "");
            let doc = Document::parse(&text)?;
            output::print_to(out, &Style::new(options), |out| job(doc.root().into(), out))
                .map(u64::from)
        }
        (outcome, _) => outcome,
    }
}
