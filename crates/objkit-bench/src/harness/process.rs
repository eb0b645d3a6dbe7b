use std::ffi::OsStr;
use std::io::{self, BufReader, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use super::Lap;

/// A whole process, from its start to its exit, with its output read from a pipe.
pub(crate) struct Process {
    command: Command,
    read: fn(&str) -> Result<Value>,
    status: i32,
}

impl Process {
    /// `read` turns the output into an answer.
    pub(crate) fn new(
        program: impl AsRef<OsStr>,
        args: &[&str],
        read: fn(&str) -> Result<Value>,
    ) -> Self {
        let mut command = Command::new(program);
        command.args(args).stdin(Stdio::null()).stdout(Stdio::piped());
        Process { command, read, status: 0 }
    }

    pub(crate) fn input(mut self, file: &Path) -> Self {
        self.command.arg(file);
        self
    }

    pub(crate) fn exits_with(self, status: i32) -> Self {
        Process { status, ..self }
    }

    pub(crate) fn env(mut self, name: &str, value: &str) -> Self {
        self.command.env(name, value);
        self
    }

    fn run(&mut self, out: &mut impl Write) -> Result<()> {
        let mut child = self.command.spawn()?;
        let pipe = child.stdout.take().context("no pipe")?;
        io::copy(&mut BufReader::with_capacity(1 << 16, pipe), out)?;
        let status = child.wait()?;
        ensure!(status.code() == Some(self.status), "{:?} ended with {status}", self.command);
        Ok(())
    }
}

impl Lap for Process {
    fn answer(&mut self) -> Result<(Value, Duration)> {
        let (mut output, start) = (Vec::new(), Instant::now());
        self.run(&mut output)?;
        let time = start.elapsed();
        ensure!(!output.is_empty(), "{:?} printed nothing", self.command);
        let answer = (self.read)(str::from_utf8(&output)?);
        Ok((answer.with_context(|| format!("from {:?}", self.command))?, time))
    }

    fn time(&mut self) -> Result<Duration> {
        let start = Instant::now();
        self.run(&mut io::sink())?;
        Ok(start.elapsed())
    }
}
