//! All printing. Commands print through a [`Printer`]; [`Stdout`] adds colour, or joins documents.

mod colour;
mod convert;
mod printer;
mod stdout;

use std::io::Write;

use objkit::text::Output;

pub(crate) use self::colour::{Lines, is_dumb_terminal};
pub(crate) use self::printer::{Printer, Style};
pub(crate) use self::stdout::Stdout;
use crate::args::Options;
use crate::failure::Result;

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
    let outcome = print(&mut Printer { out: &mut out, style });
    let flushed = out.flush();
    outcome.and_then(|outcome| Ok(flushed.map(|()| outcome)?))
}
