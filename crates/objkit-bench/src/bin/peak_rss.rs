//! Runs the command in its arguments, and prints that command's peak resident set in bytes.
//! It exits with the same status.
//!
//! Linux starts a child's peak at its parent's, so the parent must be a small process.

use std::io;
use std::process::{Command, ExitCode, Stdio};

use anyhow::Context;
use wait4::Wait4;

fn main() -> anyhow::Result<ExitCode> {
    let mut args = std::env::args_os().skip(1);
    let program = args.next().context("usage: bench-peak-rss PROGRAM [ARGUMENT...]")?;
    let mut child = Command::new(&program).args(args).stdout(Stdio::piped()).spawn()?;
    io::copy(child.stdout.as_mut().context("no pipe")?, &mut io::sink())?;
    let used = child.wait4()?;
    let code = used.status.code().with_context(|| format!("{} was killed", program.display()))?;
    println!("{}", used.rusage.maxrss);
    Ok(ExitCode::from(code as u8))
}
