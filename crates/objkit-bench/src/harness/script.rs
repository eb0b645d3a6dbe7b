use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use super::{Bench, Lap, Side};

/// A peer on Node or Python, which stays warm between turns and times itself. `js/serve.js` has the
/// other end.
pub(crate) struct Script {
    command: Command,
    job: Value,
    /// Started by the first request, so that a row that is not chosen costs nothing.
    running: Option<(Child, BufReader<ChildStdout>)>,
}

impl Script {
    /// The file of that name in `js/`; `None` without Node.
    pub(crate) fn new(bench: &Bench, file: &str, job: Value) -> Option<Self> {
        let mut command = Command::new(bench.program("node")?);
        command.arg("--expose-gc").arg(Path::new(env!("CARGO_MANIFEST_DIR")).join("js").join(file));
        command.env("NODE_PATH", bench.data.file("node_modules"));
        Some(Script { command, job, running: None })
    }

    /// `None` if it is not installed.
    pub(crate) fn rapidyaml(bench: &Bench, job: Value) -> Option<Self> {
        let package = Some(bench.data.file("bin/rapidyaml")).filter(|folder| folder.is_dir())?;
        let mut command = Command::new(bench.program("python3")?);
        command.arg(concat!(env!("CARGO_MANIFEST_DIR"), "/python/rapidyaml.py"));
        command.env("PYTHONPATH", package);
        Some(Script { command, job, running: None })
    }

    pub(crate) fn side(bench: &Bench, file: &str, job: Value) -> Option<Side<'static>> {
        Script::new(bench, file, job).map(Side::new)
    }

    /// The bytes that the result of the work keeps alive.
    pub(crate) fn heap(&mut self) -> Result<f64> {
        self.ask("heap")?.as_f64().context("the heap is not a number")
    }

    fn ask(&mut self, request: &str) -> Result<Value> {
        let (child, replies) = match &mut self.running {
            Some(running) => running,
            idle => {
                let mut child =
                    self.command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
                send(&mut child, &self.job.to_string())?;
                let replies = BufReader::new(child.stdout.take().context("no pipe")?);
                idle.insert((child, replies))
            }
        };
        send(child, request)?;
        let mut reply = String::new();
        ensure!(replies.read_line(&mut reply)? > 0, "{:?} ended with no reply", self.command);
        Ok(reply.parse()?)
    }
}

fn send(child: &mut Child, line: &str) -> Result<()> {
    Ok(writeln!(child.stdin.as_mut().context("no pipe")?, "{line}")?)
}

impl Lap for Script {
    fn answer(&mut self) -> Result<(Value, Duration)> {
        Ok((self.ask("answer")?, self.time()?))
    }

    fn time(&mut self) -> Result<Duration> {
        Ok(Duration::from_nanos(self.ask("time")?.as_u64().context("the time is not a number")?))
    }
}

impl Drop for Script {
    fn drop(&mut self) {
        if let Some((child, _)) = &mut self.running {
            // Waiting closes its input, which ends it. Any failure has shown in a reply.
            let _ = child.wait();
        }
    }
}
