//! All printing.

use std::io::{self, BufWriter, IsTerminal, StdoutLock, Write};

use objkit::text::{Format, Node};
use serde_json::Value;

use crate::args::Options;
use crate::colour::{self, Lines, Painter};
use crate::failure::{Result, write_error};
use crate::progress;

struct Stdout {
    lock: StdoutLock<'static>,
    is_terminal: bool,
}

impl Write for Stdout {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.is_terminal {
            progress::clear();
        }
        self.lock.write(bytes).map_err(|error| write_error("standard output", error))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.lock.flush().map_err(|error| write_error("standard output", error))
    }
}

/// Standard output, in colour if it is a terminal. It has no buffer to speak of.
pub(crate) fn stdout(lines: Lines, options: Options) -> Box<dyn Write> {
    let out = Stdout { lock: io::stdout().lock(), is_terminal: io::stdout().is_terminal() };
    if out.is_terminal && !options.raw && colour::is_wanted() {
        Box::new(Painter::new(out, lines))
    } else {
        Box::new(out)
    }
}

/// Lends `print` a buffered standard output.
pub(crate) fn print(
    lines: Lines,
    options: Options,
    print: impl FnOnce(&mut BufWriter<Box<dyn Write>>) -> Result<()>,
) -> Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, stdout(lines, options));
    print(&mut out)?;
    Ok(out.flush()?)
}

impl Options {
    pub(crate) fn format(self) -> Format {
        if self.compact { Format::Compact } else { Format::Pretty }
    }

    #[inline]
    pub(crate) fn write_node(self, node: Node<'_>, out: &mut impl Write) -> Result<()> {
        if self.raw && node.is_string() {
            out.write_all(node.to_str()?.as_bytes())?;
        } else {
            node.write_formatted(&mut *out, self.format())?;
        }
        Ok(out.write_all(b"\n")?)
    }

    pub(crate) fn write_value(self, value: &Value, out: &mut impl Write) -> Result<()> {
        match value {
            Value::String(text) if self.raw => out.write_all(text.as_bytes())?,
            _ => self.write_json(value, out).map_err(io::Error::from)?,
        }
        Ok(out.write_all(b"\n")?)
    }

    pub(crate) fn write_json(
        self,
        value: &impl serde::Serialize,
        out: &mut impl Write,
    ) -> serde_json::Result<()> {
        if self.compact {
            serde_json::to_writer(out, value)
        } else {
            serde_json::to_writer_pretty(out, value)
        }
    }
}
