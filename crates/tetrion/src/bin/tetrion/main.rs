//! The `tetrion` command: a game in the terminal, and a replayer of classic games.

mod keys;
mod replay;
mod screen;
mod session;
mod terminal;

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use session::Session;

/// Play a falling-block game in the terminal.
#[derive(Parser)]
#[command(version, args_conflicts_with_subcommands = true)]
struct Arguments {
    /// Play by the classic rules: no kicks, hold, levels or score
    #[arg(long)]
    classic: bool,
    /// Deal the same pieces as every other game with this seed [default: random]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    /// Run a recorded classic game and print {"results", "state"} as JSON
    ///
    /// FILE holds {"start", "pieces", "actions"}: a saved classic game, the letters of the pieces
    /// to deal, and one letter for each action: l, r, d (move left, right, down), a, c (rotate
    /// anticlockwise, clockwise) or u (update).
    Replay {
        /// The recording, or - for standard input
        file: PathBuf,
    },
}

fn run(arguments: Arguments) -> anyhow::Result<()> {
    let output = match arguments.command {
        Some(Command::Replay { file }) => replay::run(&file)?,
        None => {
            let mut session = Session::new(arguments.classic, arguments.seed);
            terminal::play(&mut session)?;
            session.summary()
        }
    };
    match writeln!(io::stdout(), "{output}") {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}

fn main() -> ExitCode {
    match run(Arguments::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            // If standard error is gone too, the exit status is all that is left.
            let _ = writeln!(io::stderr(), "tetrion: {error:#}");
            ExitCode::from(2)
        }
    }
}
