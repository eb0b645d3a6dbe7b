//! Where edited documents go: back into their file, or to standard output; in the layout and
//! format that they had, or printed afresh.

use std::path::PathBuf;

use objkit::format::Format;
use objkit::text::Document;

use super::Answer;
use super::rewrite::{Edit, Start, rewrite};
use crate::args::{EditedFiles, Options};
use crate::failure::Result;
use crate::in_place;
use crate::input::{self, Content, Input};
use crate::output::{self, Lines, Printer, Stdout, Style};

#[derive(Clone, Copy)]
pub(super) struct Change {
    /// Whether standard output, too, gets the input's layout and format, unless an option says otherwise.
    pub(super) prints_in_layout: bool,
    pub(super) start: Option<Start>,
}

impl Change {
    pub(super) fn of_a_part() -> Self {
        Change { prints_in_layout: true, start: None }
    }
}

pub(super) fn edit_each(
    target: &EditedFiles,
    change: Change,
    options: &Options,
    edit: &Edit<'_>,
) -> Result<Answer> {
    let paths = target.files.paths.iter();
    let count: Result<u64> = if target.in_place {
        let edit_file = |path: &PathBuf| {
            in_place::edit_file(path, target.overwrite, options, |input, out| {
                rewrite(input, out, change.start, options, edit)
            })
        };
        paths.map(edit_file).sum()
    } else {
        output::with_stdout(Lines::Json, options, |out| {
            let print = |path: &PathBuf| {
                let outcome = input::with_input(path, options, |input| {
                    print(input, out, change, options, edit)
                });
                let ended = out.end_line();
                outcome.and_then(|count| Ok(ended.map(|()| count)?))
            };
            paths.map(print).sum()
        })
    };
    Ok(Answer::yes_if(count? > 0))
}

fn print(
    input: &mut Input<'_>,
    out: &mut Stdout,
    change: Change,
    options: &Options,
    edit: &Edit<'_>,
) -> Result<u64> {
    let format = input.format();
    if change.prints_in_layout
        && !(options.reformats() || options.raw || options.each.is_some() || options.skip_bad)
        && options.to.is_none_or(|to| to == format)
    {
        let count = rewrite(input, out, change.start, options, edit)?;
        if let Content::Other(file) = &input.content {
            out.write_file(file.text(), format)?;
        }
        return Ok(count);
    }
    let job = |doc: &Document<'_>, out: &mut Printer<'_, '_>| {
        if format == Format::Yaml && input::is_null(doc.root()) {
            return Ok(false);
        }
        out.style.warn_of_loss(doc.root());
        match edit(doc)? {
            Some(edited) => out.edited(&edited).map(|()| true),
            None => out.made(doc.root()).map(|()| false),
        }
    };
    match (input.process(out, job), change.start) {
        (outcome, Some(start)) if input.is_blank(&outcome) => {
            let text = start.after("");
            let doc = Document::parse(&text)?;
            output::print_to(out, &Style::new(options), |out| job(&doc, out)).map(u64::from)
        }
        (outcome, _) => outcome,
    }
}
