//! The arguments of `objkit jq`, which are jq's.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{ArgMatches, Args, Command, FromArgMatches};

use super::{EditedFiles, Options};
use crate::failure::{Failure, Result};

const EDITS: [&str; 4] = ["in_place", "keep_layout", "check", "diff"];

#[derive(Debug, Args)]
#[group(skip)]
pub(crate) struct Flags {
    /// A filter in the language of jq 1.8, or with -f the file that holds it
    #[arg(default_value = ".", hide_default_value = true, allow_negative_numbers = true)]
    pub(crate) filter: String,
    #[command(flatten)]
    pub(crate) target: EditedFiles,
    /// In an edit, remove the comment lines above a removed entry too
    #[arg(long)]
    pub(crate) with_comments: bool,
    /// Read the filter from the file that FILTER names
    #[arg(short, long)]
    pub(crate) from_file: bool,
    /// Run once, on null; the filter may read with input and inputs
    #[arg(short, long, conflicts_with_all = EDITS, help_heading = "Input")]
    pub(crate) null_input: bool,
    /// Run once, on an array of all documents; an edit runs on the array of each file's documents
    #[arg(short, long, help_heading = "Input")]
    pub(crate) slurp: bool,
    /// Take each line as a string, or with -s all the text
    #[arg(short = 'R', long, conflicts_with_all = EDITS, help_heading = "Input")]
    pub(crate) raw_input: bool,
    /// Like --raw, with no line end after each result
    #[arg(short, long, conflicts_with_all = EDITS, help_heading = "Output")]
    pub(crate) join_output: bool,
    /// Exit with 1 if the last result is false or null, and with 4 if there is none
    #[arg(short, long, conflicts_with_all = EDITS)]
    pub(crate) exit_status: bool,
    /// Write each result to the file that FILTER names, below the current folder
    #[arg(long, value_name = "FILTER", conflicts_with_all = EDITS, help_heading = "Output")]
    pub(crate) split: Option<String>,
    /// Print each result at once
    #[arg(long, help_heading = "Output")]
    pub(crate) unbuffered: bool,
    /// The same as --sort-keys
    #[arg(short = 'S', help_heading = "Output")]
    sorted: bool,
    #[arg(long, hide = true)]
    raw_output: bool,
    #[arg(long, hide = true)]
    compact_output: bool,
    /// Set $NAME to a string
    #[arg(long, num_args = 2, value_names = ["NAME", "TEXT"], allow_hyphen_values = true, help_heading = "Variables")]
    pub(crate) arg: Vec<String>,
    /// Set $NAME to a JSON value
    #[arg(long, num_args = 2, value_names = ["NAME", "JSON"], allow_hyphen_values = true, help_heading = "Variables")]
    pub(crate) argjson: Vec<String>,
    /// Set $NAME to an array of the documents of a file in any format
    #[arg(long, num_args = 2, value_names = ["NAME", "FILE"], help_heading = "Variables")]
    pub(crate) slurpfile: Vec<String>,
    /// Set $NAME to the text of a file
    #[arg(long, num_args = 2, value_names = ["NAME", "FILE"], help_heading = "Variables")]
    pub(crate) rawfile: Vec<String>,
    /// Take the words that follow as strings for $ARGS.positional, and not as files
    #[arg(long, help_heading = "Variables")]
    args: bool,
    /// Like --args, for JSON values
    #[arg(long, help_heading = "Variables")]
    jsonargs: bool,
}

#[derive(Debug)]
pub(crate) struct Jq {
    pub(crate) flags: Flags,
    /// The words for `$ARGS.positional`, each with whether it is JSON.
    pub(crate) words: Vec<(OsString, bool)>,
}

/// What a word is depends on where it stands, which only the matches tell.
impl FromArgMatches for Jq {
    fn from_arg_matches(matches: &ArgMatches) -> std::result::Result<Self, clap::Error> {
        let (mut flags, mut words) = (Flags::from_arg_matches(matches)?, Vec::new());
        let is_given =
            |id| matches.value_source(id) == Some(clap::parser::ValueSource::CommandLine);
        if is_given("paths") {
            let mut places = matches.indices_of("paths").into_iter().flatten();
            let paths = &mut flags.target.files.paths;
            paths.retain(|word| {
                let place = places.next();
                let before =
                    |id| matches.index_of(id).filter(|&at| is_given(id) && Some(at) < place);
                let (text, json) = (before("args"), before("jsonargs"));
                words.extend(text.or(json).map(|_| (word.into(), json > text)));
                text.or(json).is_none()
            });
            paths.extend(paths.is_empty().then(|| PathBuf::from("-")));
        }
        Ok(Jq { flags, words })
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
        Flags::augment_args(command).mut_arg("paths", |it| it.allow_negative_numbers(true))
        .mut_group("writes", |group| group.arg("split"))
        .mut_arg("overwrite", |it| it.help("With -i, write through the file itself, which is not atomic; with --split, replace files that exist"))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Jq::augment_args(command)
    }
}

impl Flags {
    /// The options of every command, with those that were given by jq's names.
    pub(crate) fn options(&self, options: &Options) -> Result<Options> {
        let mut options = options.clone();
        options.sort_keys |= self.sorted;
        options.compact |= self.compact_output;
        options.raw |= self.raw_output || self.join_output;
        let frames = options.converts_to().is_some()
            || options.nul
            || options.with_filename
            || options.lines;
        if self.join_output && frames {
            return Err(Failure::new("--join-output cannot be used with --to, -0 or -H"));
        }
        if self.split.is_some()
            && (options.nul || options.with_filename || options.lines || options.keep_going)
        {
            return Err(Failure::new("--split cannot be used with -0, -H, -k or --lines"));
        }
        // A result of all inputs together belongs to none of them.
        if self.slurp || self.null_input {
            if options.lines {
                return Err(Failure::new("--lines cannot be used with --slurp or --null-input"));
            }
            options.names_files = false;
        }
        let Options { from, doc, each, encoding, .. } = &options;
        let parses = from.is_some() || doc.is_some() || each.is_some() || encoding.is_some();
        if self.raw_input && parses {
            return Err(Failure::new(
                "--raw-input cannot be used with --from, --doc, --each or --encoding",
            ));
        }
        Ok(options)
    }
}
