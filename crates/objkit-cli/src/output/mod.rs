//! All printing. Commands print through a [`Printer`]; [`Stdout`] adds colour, or joins documents.

mod colour;
mod convert;
mod printer;
mod stdout;

use std::io::Write;
use std::path::{Path, PathBuf};

use objkit::format::Files;
use objkit::text::Output;

pub(crate) use self::colour::{Lines, painted};
pub(crate) use self::printer::{Printer, Style};
pub(crate) use self::stdout::Stdout;
use crate::args::Options;
use crate::failure::Result;
use crate::notes::{self, Held};

/// Lends `print` standard output. What it printed before an error stands.
pub(crate) fn with_stdout<T>(
    lines: Lines,
    options: &Options,
    print: impl FnOnce(&mut Stdout) -> Result<T>,
) -> Result<T> {
    let mut out = Stdout::new(lines, options);
    let outcome = print(&mut out)?;
    out.finish()?;
    Ok(outcome)
}

/// Lends `print` a printer on standard output, for an answer that belongs to no single input.
pub(crate) fn print(
    lines: Lines,
    options: &Options,
    print: impl FnOnce(&mut Printer<'_, '_>) -> Result<()>,
) -> Result<()> {
    with_stdout(lines, options, |out| print_to(out, &Style::new(options), print))
}

/// Lends `print` a printer on `out`, with a buffer.
pub(crate) fn print_to<T>(
    out: &mut dyn Write,
    style: &Style,
    print: impl FnOnce(&mut Printer<'_, '_>) -> Result<T>,
) -> Result<T> {
    let mut out = Output::new(out);
    let outcome = print(&mut Printer::new(&mut out, style));
    let flushed = out.flush();
    outcome.and_then(|outcome| Ok(flushed.map(|()| outcome)?))
}

/// What `print` prints, as the bytes of a file of its own.
pub(crate) fn to_bytes(
    options: &Options,
    print: impl FnOnce(&mut Printer<'_, '_>) -> Result<()>,
) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    print_to(&mut bytes, &Style::new(options), print)?;
    bytes.pop_if(|last| options.converts_to().is_some() && *last == convert::END_OF_DOCUMENT);
    Ok(bytes)
}

/// Runs `print` on the files side by side. What it prints comes in their order, and then `finish`
/// gets its outcome.
pub(crate) fn print_each<T: Send>(
    paths: &[PathBuf],
    lines: Lines,
    options: &Options,
    print: impl Fn(&Path, &mut dyn Write) -> Result<T> + Sync,
    mut finish: impl FnMut(&mut Stdout, Result<T>) -> Result<()>,
) -> Result<()> {
    let ahead = |path: &Path| {
        let mut printed = Capped::default();
        let outcome = print(path, &mut printed);
        (!printed.is_full).then_some((outcome, printed.bytes))
    };
    with_stdout(lines, options, |out| {
        Files::new(paths).side_by_side(
            |path| notes::held(|| ahead(path)),
            |path, done| {
                let outcome = match done.and_then(Held::release) {
                    Some((outcome, printed)) => {
                        out.write_all(&printed).map_err(Into::into).and(outcome)
                    }
                    None => print(path, out),
                };
                finish(out, outcome).or_else(|failure| options.tolerate(path, failure))
            },
        )
    })
}

/// Holds output until its turn, unless there is so much that it must be streamed.
#[derive(Default)]
struct Capped {
    bytes: Vec<u8>,
    is_full: bool,
}

impl Write for Capped {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        self.is_full |= self.bytes.len() + bytes.len() > 4 << 20;
        if self.is_full {
            Err(std::io::ErrorKind::StorageFull.into())
        } else {
            self.bytes.write(bytes)
        }
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}
