//! `-i` with `-c`, `--indent`, `--tab` or `--sort-keys`: spacing an edited JSON file afresh.

use std::io::{self, Write};

use objkit::format::internal::line_break;
use objkit::text::{Document, Edited};

use crate::args::Options;
use crate::failure::{Failure, Result};

/// Writes one document, with the line ends that it had.
pub(super) fn write(
    doc: &Document<'_>,
    edited: Option<&Edited<'_>>,
    options: &Options,
    out: impl Write,
) -> Result<()> {
    refuse_to_drop_comments(doc.as_str(), options)?;
    let end = line_break(doc.as_str());
    let mut out = LineEnds { out, end };
    match edited {
        Some(edited) => options.printing().write_edited(edited, &mut out)?,
        None => options.printing().write(doc.root(), &mut out)?,
    }
    Ok(out.write_all(b"\n")?)
}

/// `--compact` is known to drop comments, and the other options are not.
pub(super) fn refuse_to_drop_comments(json: &str, options: &Options) -> Result<()> {
    let (mut is_in_string, mut is_escaped) = (false, false);
    let mut starts_comment = |byte| {
        is_in_string ^= byte == b'"' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        byte == b'/' && !is_in_string
    };
    if !options.compact && json.bytes().any(&mut starts_comment) {
        let cause = "--indent, --tab and --sort-keys would drop the file's comments";
        return Err(Failure::new(cause).advise("leave them out, or print the result without -i"));
    }
    Ok(())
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
