//! The arguments of `objkit jq`. As in jq, what one means can depend on where it stands.

mod flags;
pub(super) mod words;

use std::collections::HashSet;
use std::path::PathBuf;

use clap::builder::{OsStringValueParser, TypedValueParser};
use clap::parser::ValueSource;
use clap::{ArgMatches, Args, Command, FromArgMatches};

pub(crate) use self::flags::Flags;
use self::words::unmarked;
use super::Options;
use crate::failure::Result;

/// A value for the filter, as the command line has it.
#[derive(Debug)]
pub(crate) enum Argument {
    Text(String),
    Json(String),
    /// The name of a file whose text is the value.
    TextFile(String),
    /// The name of a file whose documents are the value.
    DataFile(String),
}

#[derive(Debug)]
pub(crate) struct Jq {
    pub(crate) flags: Flags,
    /// The variables, in the order in which they are given.
    pub(crate) named: Vec<(String, Argument)>,
    /// The values of `$ARGS.positional`.
    pub(crate) positional: Vec<Argument>,
    /// The last option that says how to space the output.
    spacing: Option<&'static str>,
}

/// Where each value of an option stands on the command line.
fn places(matches: &ArgMatches, id: &str) -> impl Iterator<Item = usize> {
    let is_given = matches.value_source(id) == Some(ValueSource::CommandLine);
    matches.indices_of(id).filter(|_| is_given).into_iter().flatten()
}

/// Of two variables with one name, the first counts, as in jq.
fn named(flags: &Flags, matches: &ArgMatches) -> Vec<(String, Argument)> {
    let mut all = Vec::new();
    for (id, words, argument) in [
        ("arg", &flags.arg, Argument::Text as fn(String) -> Argument),
        ("argjson", &flags.argjson, Argument::Json),
        ("rawfile", &flags.rawfile, Argument::TextFile),
        ("slurpfile", &flags.slurpfile, Argument::DataFile),
    ] {
        let pairs = words.chunks_exact(2).map(|pair| (pair[0].clone(), argument(pair[1].clone())));
        all.extend(places(matches, id).step_by(2).zip(pairs));
    }
    all.sort_by_key(|(place, _)| *place);
    let mut seen = HashSet::new();
    all.into_iter().map(|(_, pair)| pair).filter(|(name, _)| seen.insert(name.clone())).collect()
}

/// Takes the words after `--args` or `--jsonargs` out of `paths`.
fn take_positional(paths: &mut Vec<PathBuf>, matches: &ArgMatches) -> Vec<Argument> {
    let (mut positional, mut word_places) = (Vec::new(), places(matches, "paths"));
    paths.retain(|word| {
        let place = word_places.next();
        let last_before = |id| places(matches, id).filter(|&at| Some(at) < place).last();
        let word = word.to_string_lossy().into_owned();
        match (last_before("args"), last_before("jsonargs")) {
            (None, None) => return true,
            (text, json) if json > text => positional.push(Argument::Json(word)),
            _ => positional.push(Argument::Text(word)),
        }
        false
    });
    paths.extend(paths.is_empty().then(|| PathBuf::from("-")));
    positional
}

/// What a word means depends on where it stands, which only the matches tell.
impl FromArgMatches for Jq {
    fn from_arg_matches(matches: &ArgMatches) -> std::result::Result<Self, clap::Error> {
        let mut flags = Flags::from_arg_matches(matches)?;
        let positional = take_positional(&mut flags.target.files.paths, matches);
        let spacing = ["compact", "compact_output", "indent", "tab"].into_iter();
        let spacing = spacing.filter_map(|id| Some((places(matches, id).last()?, id))).max();
        Ok(Jq { named: named(&flags, matches), flags, positional, spacing: spacing.map(|it| it.1) })
    }

    fn update_from_arg_matches(
        &mut self,
        matches: &ArgMatches,
    ) -> std::result::Result<(), clap::Error> {
        Jq::from_arg_matches(matches).map(|new| *self = new)
    }
}

impl Args for Jq {
    fn augment_args(command: Command) -> Command {
        // clap's own parser of paths refuses an empty word, which `--args` may be given.
        let any_word = OsStringValueParser::new().map(|word| PathBuf::from(unmarked(&word)));
        let overwrite = "With -i, write through the file itself, which is not atomic; \
            with --split, replace files that exist";
        Flags::augment_args(command)
            .args_override_self(true)
            .mut_arg("paths", |paths| paths.value_parser(any_word))
            .mut_group("writes", |group| group.arg("split"))
            .mut_arg("overwrite", |it| it.help(overwrite))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Jq::augment_args(command)
    }
}

impl Jq {
    /// The options of every command, with those that were given by jq's names.
    pub(crate) fn options(&self, options: &Options) -> Result<Options> {
        let (flags, mut options) = (&self.flags, options.clone());
        options.sort_keys |= flags.sorted;
        options.raw |= flags.raw_output || flags.raw_output0 || flags.join_output;
        options.nul |= flags.raw_output0;
        // With `-C`, the results come to standard output in colour already.
        options.is_monochrome = flags.monochrome_output || flags.forces_colour();
        if let Some(last) = self.spacing {
            (options.compact, options.tab) = (last.starts_with("compact"), last == "tab");
        }
        // A result of all inputs together belongs to none of them.
        options.names_files &= !(flags.slurp || flags.null_input);
        flags.refuse_conflicts(&options).map(|()| options)
    }
}
