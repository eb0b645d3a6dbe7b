//! Printing a filter's results.

use std::fmt::Write as _;
use std::io::Write;

use objkit::jq::Data;
use objkit::path::limits::MAX_DEPTH;
use objkit::text::{Document, ErrorKind};

use super::Job;
use crate::args::Options;
use crate::failure::{Failure, Result};
use crate::output::{self, Lines, Printer};

/// What starts each text of a JSON sequence (RFC 7464).
pub(in crate::commands) const RECORD_SEPARATOR: u8 = 0x1E;

impl Job<'_> {
    #[inline]
    pub(in crate::commands) fn print(
        &self,
        result: &Data<'_>,
        out: &mut Printer<'_, '_>,
    ) -> Result<()> {
        self.print_with(self.options, result, out)
    }

    #[inline]
    pub(in crate::commands) fn print_with(
        &self,
        options: &Options,
        result: &Data<'_>,
        out: &mut Printer<'_, '_>,
    ) -> Result<()> {
        let flags = self.flags;
        if options.lines
            && let Some(origin) = result.item().or_else(|| result.to_entry().ok()?.view().origin())
        {
            out.at(origin);
        }
        // As in jq, `-a` quotes a string even with `-r`.
        match (result.as_str().filter(|_| options.raw && !flags.ascii_output), result.item()) {
            (Some(text), _) if flags.join_output => Ok(out.out.write_all(text.as_bytes())?),
            (None, _) if flags.decorates() && options.converts_to().is_none() => {
                self.print_decorated(result, out)
            }
            (_, Some(item)) => out.item(item),
            _ if options.prints_as_written() => out.drafted(result.to_excerpt()?),
            _ if options.converts_to().is_some() => out.drafted(result.to_entry()?),
            (Some(text), _) if !options.nul => out.answer(|out| out.write_all(text.as_bytes())),
            _ => match result.to_json() {
                // A level takes two brackets, so this is within the limit of nesting.
                json if json.len() <= 2 * MAX_DEPTH => out.json(&json),
                json => out.item(checked(&json)?.root().into()),
            },
        }
    }

    /// Prints JSON with what `-j`, `-a`, `-C` and `--seq` ask for.
    fn print_decorated(&self, result: &Data<'_>, out: &mut Printer<'_, '_>) -> Result<()> {
        let mut spaced = Vec::new();
        self.options.printing().write(checked(&result.to_json())?.root(), &mut spaced)?;
        let mut text = String::from_utf8_lossy(&spaced).into_owned();
        if self.flags.ascii_output {
            text = ascii_only(&text);
        }
        if self.flags.forces_colour() {
            text = output::painted(&text, Lines::Json);
        }
        if self.flags.seq {
            text.insert(0, RECORD_SEPARATOR.into());
        }
        match self.flags.join_output {
            true => Ok(out.out.write_all(text.as_bytes())?),
            false => out.answer(|out| out.write_all(text.as_bytes())),
        }
    }
}

/// The JSON of a result, unless it is too deep. The place in that JSON would tell the user nothing.
fn checked(json: &str) -> Result<Document<'_>> {
    Document::parse(json).map_err(|error| match error.kind() {
        ErrorKind::Limit => {
            Failure::new(format_args!("the result is nested past the limit of {MAX_DEPTH} levels"))
        }
        _ => error.into(),
    })
}

/// `json` with an escape for each character beyond ASCII.
fn ascii_only(json: &str) -> String {
    let mut ascii = String::with_capacity(json.len());
    for unit in json.encode_utf16() {
        match u8::try_from(unit) {
            Ok(byte @ ..0x80) => ascii.push(byte.into()),
            _ => _ = write!(ascii, "\\u{unit:04x}"),
        }
    }
    ascii
}
