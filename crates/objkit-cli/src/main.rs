//! The `objkit` command: arguments, files and exit codes. The work is done by the `objkit` crate.

mod args;
mod commands;
mod deliver;
mod failure;
mod input;
mod names;
mod notes;
mod output;
mod progress;
mod signals;

use std::process::ExitCode;

use crate::commands::Answer;

/// The command runs on a stack of its own, since the main one may be small.
const STACK_LEN: usize = 16 << 20;

fn main() -> ExitCode {
    signals::report_limits();
    signals::clean_up_after_panic();
    let outcome = stacker::grow(STACK_LEN, || commands::run(&args::parse()?));
    progress::clear();
    match outcome {
        Ok(Answer::Yes) => ExitCode::SUCCESS,
        Ok(Answer::No) => ExitCode::from(1),
        Ok(Answer::Status(status)) => ExitCode::from(status),
        Err(failure) if failure.is_closed_pipe() => ExitCode::SUCCESS,
        Err(failure) => {
            notes::report(failure);
            ExitCode::from(2)
        }
    }
}
