use std::cell::LazyCell;
use std::io::{self, IsTerminal, Write};

use objkit::format::Format;

use super::colour::{self, Lines};
use super::convert::{Converter, END_OF_DOCUMENT};
use crate::args::Options;
use crate::failure::write_error;
use crate::progress;

const NAME: &str = "standard output";

/// Standard output. It holds back only what it must: a line to colour or to convert.
pub(crate) struct Stdout {
    device: Device,
    stage: Option<Stage>,
    unfinished_line: Vec<u8>,
    /// Whether a line break would change the last value of the only file.
    must_stay_open: bool,
}

enum Stage {
    Paint(Lines),
    Convert(Converter),
}

impl Stdout {
    pub(super) fn new(lines: Lines, options: &Options) -> Self {
        let is_terminal = io::stdout().is_terminal();
        let is_plain = options.is_monochrome
            || options.raw
            || options.nul
            || options.with_filename
            || options.names_files
            || options.lines;
        let stage = match options.converts_to() {
            Some(format) => Some(Stage::Convert(Converter::new(format))),
            None => {
                (is_terminal && !is_plain && colour::is_wanted()).then_some(Stage::Paint(lines))
            }
        };
        let device = Device { out: unbuffered(), is_terminal, last: None };
        Stdout { device, stage, unfinished_line: Vec::new(), must_stay_open: false }
    }

    /// Prints the whole text of a file that is in `format` already. Unless it `is_alone`, it is
    /// made safe for more to follow.
    pub(crate) fn write_file(
        &mut self,
        bytes: &[u8],
        format: Format,
        is_alone: bool,
    ) -> io::Result<()> {
        if let Some(Stage::Convert(converter)) = &mut self.stage {
            converter.count_document()?;
        }
        let text = LazyCell::new(|| String::from_utf8_lossy(bytes));
        let has_separator = format.notation().document_separator.is_some_and(|it| !it.is_empty());
        if has_separator && self.device.last.is_some() {
            self.end_line()?;
            self.device.write_all(format.separator_before(&text).as_bytes())?;
        }
        let guarded =
            (!bytes.ends_with(b"\n")).then(|| format.guarded_against_line_break(&text)).flatten();
        self.must_stay_open = is_alone && guarded.is_some();
        let guarded = guarded.filter(|_| !is_alone && text.as_bytes() == bytes);
        self.device.write_all(guarded.as_ref().map_or(bytes, String::as_bytes))
    }

    /// Ends a line that is left open, as the last line of a file may be.
    pub(crate) fn end_line(&mut self) -> io::Result<()> {
        self.flush()?;
        match self.device.last {
            None | Some(b'\n' | b'\r' | b'\0') => Ok(()),
            Some(_) if self.must_stay_open => Ok(()),
            Some(_) => self.device.write_all(b"\n"),
        }
    }

    pub(super) fn finish(mut self) -> io::Result<()> {
        if let Some(Stage::Convert(converter)) = &self.stage {
            self.device.write_all(converter.held().as_bytes())?;
        }
        self.flush()
    }

    fn pass_on(&mut self, len: usize) -> io::Result<()> {
        let text = String::from_utf8_lossy(&self.unfinished_line[..len]);
        let outcome = match &mut self.stage {
            Some(Stage::Paint(lines)) => {
                self.device.write_all(colour::painted(&text, *lines).as_bytes())
            }
            Some(Stage::Convert(converter)) => converter.convert(&text, &mut self.device),
            None => Ok(()),
        };
        self.unfinished_line.drain(..len);
        outcome
    }
}

impl Write for Stdout {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.stage.is_none() {
            return self.device.write(bytes);
        }
        let before = self.unfinished_line.len();
        self.unfinished_line.try_reserve(bytes.len())?;
        self.unfinished_line.extend_from_slice(bytes);
        let end =
            if matches!(self.stage, Some(Stage::Convert(_))) { END_OF_DOCUMENT } else { b'\n' };
        if let Some(last_break) = bytes.iter().rposition(|&byte| byte == end) {
            self.pass_on(before + last_break + 1)?;
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        if let Some(Stage::Paint(_)) = self.stage {
            self.pass_on(self.unfinished_line.len())?;
        }
        self.device.flush()
    }
}

struct Device {
    out: Box<dyn Write>,
    is_terminal: bool,
    last: Option<u8>,
}

impl Write for Device {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.is_terminal {
            progress::clear();
        }
        let len = self.out.write(bytes).map_err(|error| write_error(NAME, error))?;
        self.last = bytes[..len].last().copied().or(self.last);
        Ok(len)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush().map_err(|error| write_error(NAME, error))
    }
}

/// `io::Stdout` would search each write for a line end, and split it there.
fn unbuffered() -> Box<dyn Write> {
    #[cfg(unix)]
    if let Ok(descriptor) = std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned() {
        return Box::new(std::fs::File::from(descriptor));
    }
    Box::new(io::stdout().lock())
}
