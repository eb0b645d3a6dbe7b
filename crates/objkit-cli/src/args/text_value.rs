//! `objkit set -s args.- --tab FILE` stores the text `--tab`, and scripts from before there was
//! such an option rely on that. So in the place of a text value, only the oldest options are options.

use std::env;

use clap::{Arg, FromArgMatches};

use super::{Cli, Command, definition_of_this_run};
use crate::names::is_stdin;

const OLDEST: [&str; 6] = ["compact", "encoding", "in-place", "raw", "strict", "string"];

/// The command line, if it can be read in that way and then names files that exist.
pub(super) fn parse() -> Option<Cli> {
    let is_newer = |word: &str| match word.strip_prefix("--") {
        Some(name) => !OLDEST.contains(&name),
        None => word.starts_with('-') && word.contains(['k', 'q', 'y']),
    };
    if !env::args_os().any(|word| word == "set")
        || !env::args_os().any(|word| word.to_str().is_some_and(is_newer))
    {
        return None;
    }
    // An option must have some name, so it gets one from Unicode's private use area.
    let mut unused_names = '\u{e000}'..;
    let mut retire = |option: Arg| match option.get_long() {
        Some(name) if !OLDEST.contains(&name) => option.long(None).short(unused_names.next()),
        _ => option,
    };
    let older = definition_of_this_run()
        .mut_args(&mut retire)
        .mut_subcommand("set", |set| set.mut_args(retire));
    let cli = Cli::from_arg_matches(&older.try_get_matches().ok()?).ok()?;
    let Command::Set(set) = &cli.command else { return None };
    let mut files = set.target.files.paths.iter();
    (set.string && files.all(|path| is_stdin(path) || path.exists())).then_some(cli)
}
