//! Words of `objkit jq` that clap would misread: those that start with a minus, and yq's.

use std::ffi::{OsStr, OsString};

use clap::error::{ContextKind, ErrorKind};
use clap::{Arg, Command};

use crate::failure::Failure;

/// No word of a real command line can hold this.
const MARK: char = '\0';

/// In jq, a word such as `-.a` or `-1 * .` is no option, since no letter follows its minus. This
/// puts a mark before each, which [`unmarked`] takes off.
pub(in crate::args) fn marked(
    root: &Command,
    words: impl Iterator<Item = OsString>,
) -> Vec<OsString> {
    let mut words: Vec<_> = words.collect();
    let (mut command, mut at) = (None, 1);
    while let Some(word) = words.get(at).map(|word| word.to_str().unwrap_or_default()) {
        let options =
            root.get_arguments().chain(command.into_iter().flat_map(Command::get_arguments));
        let values = value_count(word, options);
        match word.as_bytes() {
            b"--" => break,
            // `-0` is an option of ours.
            b"-0"
            | [b'-', b'-' | b'a'..=b'z' | b'A'..=b'Z', ..]
            | [b'-', b'0', b'a'..=b'z' | b'A'..=b'Z', ..] => {}
            [b'-', _, ..] if command.is_some() => words[at] = format!("{MARK}{word}").into(),
            _ if command.is_some() => {}
            b"jq" => command = root.find_subcommand("jq"),
            _ => break,
        }
        at += 1 + values;
    }
    words
}

pub(super) fn unmarked(word: &OsStr) -> &OsStr {
    word.to_str().and_then(|word| word.strip_prefix(MARK)).map_or(word, OsStr::new)
}

/// How many of the words after `word` are its values.
fn value_count<'c>(word: &str, options: impl Iterator<Item = &'c Arg>) -> usize {
    let is_named = |option: &&Arg| match word.strip_prefix("--") {
        Some(long) => option.get_long() == Some(long),
        // In a cluster, the first letter that takes a value takes the rest of the word.
        None => {
            word.starts_with('-')
                && option.get_short().is_some_and(|short| word.find(short) == Some(word.len() - 1))
        }
    };
    let option = options.filter(|option| option.get_action().takes_values()).find(is_named);
    option.map_or(0, |option| option.get_num_args().map_or(1, |range| range.min_values()))
}

/// The failure that says how to write a command or an option of yq.
pub(crate) fn yq_spelling(word: &str) -> Option<Failure> {
    let spelling = match word {
        "eval" | "e" => "objkit jq FILTER FILE",
        "eval-all" | "ea" => {
            "objkit jq -s FILTER FILE..., which gives the filter an array of all documents"
        }
        "-o" | "--output-format" => "--to FORMAT, as in --to json",
        "-p" | "--input-format" => "--from FORMAT",
        "-P" | "--prettyPrint" => "--to yaml",
        "-I" => "--indent N",
        _ => return None,
    };
    Some(Failure::new(format_args!("for yq's `{word}`, write: {spelling}")))
}

/// Like [`yq_spelling`], for the word that clap has refused.
pub(in crate::args) fn yq_spelling_in(error: &clap::Error) -> Option<Failure> {
    let word = match error.kind() {
        ErrorKind::UnknownArgument => error.get(ContextKind::InvalidArg),
        ErrorKind::InvalidSubcommand => error.get(ContextKind::InvalidSubcommand),
        _ => None,
    };
    yq_spelling(&word?.to_string())
}
