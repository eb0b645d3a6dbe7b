//! Commands that change text: set, del and transform.

use std::io::{self, Write};

use objkit::path::Path;
use objkit::text::{self, Document, Edited, Transform};

use super::Answer;
use crate::args::{self, EditedFiles, Options};
use crate::colour::Lines;
use crate::failure::{Failure, Result};
use crate::input::{self, Input};
use crate::{in_place, output};

/// Edits one document; `None` if it has nothing to edit.
type Edit<'e> = dyn for<'d> Fn(&'d Document<'d>) -> std::result::Result<Option<Edited<'d>>, text::Error>
    + Sync
    + 'e;

pub(super) fn set(args: &args::Set, options: Options) -> Result<Answer> {
    let path = Path::parse(&args.path)?;
    let json = if args.string {
        serde_json::Value::from(&*args.value).to_string()
    } else {
        args.value.clone()
    };
    let value = input::argument(&json, options).map_err(|failure| {
        failure.about("the value is not JSON").mend("to set it as text, add --string")
    })?;
    edit_each(&args.target, !options.compact, options, &|doc| {
        doc.set_node(&path, value.root()).map(Some)
    })
}

pub(super) fn del(args: &args::Del, options: Options) -> Result<Answer> {
    let path = Path::parse(&args.path)?;
    edit_each(&args.target, !options.compact, options, &|doc| doc.del(&path))
}

pub(super) fn transform(args: &args::Transform, options: Options) -> Result<Answer> {
    let transform = input::with_input(&args.spec, options, |input| {
        let spec = input.only_document()?;
        Transform::from_json(spec.root().to_value()?).map_err(|error| {
            match spec.get(error.path()) {
                Some(place) => Failure::new(format_args!("{}: {error}", place.position())),
                None => Failure::new(error),
            }
        })
    })?;
    let keeps_layout = args.target.in_place && !options.compact;
    edit_each(&args.target, keeps_layout, options, &|doc| doc.transform(&transform).map(Some))
}

fn edit_each(
    target: &EditedFiles,
    keeps_layout: bool,
    options: Options,
    edit: &Edit<'_>,
) -> Result<Answer> {
    // A file must stay JSON.
    let options = Options { raw: options.raw && !target.in_place, ..options };
    let run = |input: &mut Input, out: &mut dyn Write| match keeps_layout && !options.raw {
        true => write_in_layout(input, out, edit),
        false => write_formatted(input, out, target.in_place, options, edit),
    };
    let edited = if target.in_place {
        target.files.paths.iter().map(|path| in_place::edit_file(path, options, run)).sum()
    } else {
        let mut out = LastByte { out: output::stdout(Lines::Json, options), last: b'\n' };
        input::sum_over(&target.files, options, |input| {
            let outcome = run(input, &mut out);
            let ended = out.end_line();
            outcome.and_then(|count| Ok(ended.map(|()| count)?))
        })
    };
    Ok(Answer::yes_if(edited? > 0))
}

fn write_in_layout(input: &mut Input, out: &mut dyn Write, edit: &Edit<'_>) -> Result<u64> {
    let count = input.process(&mut *out, |doc, out| -> Result<bool> {
        let edited = edit(doc)?;
        match &edited {
            Some(edited) => edited.write_to(out)?,
            None => out.write_all(doc.as_str().as_bytes())?,
        }
        Ok(edited.is_some())
    })?;
    out.write_all(input.remainder().as_bytes())?;
    Ok(count)
}

fn write_formatted(
    input: &mut Input,
    out: &mut dyn Write,
    in_place: bool,
    options: Options,
    edit: &Edit<'_>,
) -> Result<u64> {
    input.process(out, |doc, out| {
        let edited = edit(doc)?;
        match &edited {
            Some(edited) if options.raw => {
                return options
                    .write_node(Document::parse(&edited.to_string())?.root(), out)
                    .map(|()| true);
            }
            None if options.raw => return options.write_node(doc.root(), out).map(|()| false),
            Some(edited) => edited.write_formatted(&mut *out, options.format())?,
            None => doc.root().write_formatted(&mut *out, options.format())?,
        }
        out.write_all(if in_place { line_end(doc) } else { b"\n" })?;
        Ok(edited.is_some())
    })
}

/// The line end that `doc` uses.
pub(super) fn line_end(doc: &Document<'_>) -> &'static [u8] {
    let text = doc.as_str().as_bytes();
    match text.iter().rposition(|byte| matches!(byte, b'\n' | b'\r')).map(|at| &text[..=at]) {
        Some([.., b'\r', b'\n']) => b"\r\n",
        Some([.., b'\r']) => b"\r",
        _ => b"\n",
    }
}

/// Remembers whether the output stops in the middle of a line, as a file with no final line end does.
struct LastByte<W> {
    out: W,
    last: u8,
}

impl<W: Write> LastByte<W> {
    fn end_line(&mut self) -> io::Result<()> {
        if !matches!(self.last, b'\n' | b'\r') {
            self.write_all(b"\n")?;
        }
        self.flush()
    }
}

impl<W: Write> Write for LastByte<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let len = self.out.write(bytes)?;
        self.last = bytes[..len].last().copied().unwrap_or(self.last);
        Ok(len)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
