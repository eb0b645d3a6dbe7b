//! The options of `objkit jq`, which are jq's.

use std::path::PathBuf;

use clap::Args;
use clap::builder::{StringValueParser, TypedValueParser};

use super::words::unmarked;
use crate::args::{EditedFiles, Options};
use crate::failure::{Failure, Result};

const EDITS: [&str; 4] = ["in_place", "keep_layout", "check", "diff"];

#[derive(Debug, Args)]
#[group(skip)]
pub(crate) struct Flags {
    /// A filter in the language of jq 1.8, or with -f the file that holds it
    #[arg(default_value = ".", hide_default_value = true)]
    #[arg(value_parser = StringValueParser::new().map(|word| unmarked(word.as_ref()).display().to_string()))]
    pub(crate) filter: String,
    #[command(flatten)]
    pub(crate) target: EditedFiles,
    /// In an edit, remove the comment lines above a removed entry too
    #[arg(long)]
    pub(crate) with_comments: bool,
    /// Read the filter from the file that FILTER names
    #[arg(short, long)]
    pub(crate) from_file: bool,
    /// Look for modules in this folder, after the current one
    #[arg(short = 'L', long, value_name = "FOLDER")]
    pub(crate) library_path: Vec<PathBuf>,
    /// Run once, on null; the filter may read with input and inputs
    #[arg(short, long, conflicts_with_all = EDITS, help_heading = "Input")]
    pub(crate) null_input: bool,
    /// Run once, on an array of all documents; an edit runs on the array of each file's documents
    #[arg(short, long, help_heading = "Input")]
    pub(crate) slurp: bool,
    /// Take each line as a string, or with -s all the text
    #[arg(short = 'R', long, conflicts_with_all = EDITS, help_heading = "Input")]
    pub(crate) raw_input: bool,
    /// Take each document as events of [PATH, LEAF] and [PATH]; JSON is then never held whole
    #[arg(long, conflicts_with_all = EDITS, conflicts_with = "raw_input", help_heading = "Input")]
    pub(crate) stream: bool,
    /// Read and print JSON sequences, in which the character RS starts each value
    #[arg(long, conflicts_with_all = EDITS, help_heading = "Output")]
    pub(crate) seq: bool,
    /// Escape each character beyond ASCII
    #[arg(short, long, conflicts_with_all = EDITS, help_heading = "Output")]
    pub(crate) ascii_output: bool,
    /// Colour JSON results, even in a pipe
    #[arg(short = 'C', long, help_heading = "Output")]
    color_output: bool,
    /// Use no colour
    #[arg(short = 'M', long, help_heading = "Output")]
    pub(super) monochrome_output: bool,
    /// The same as -r -0
    #[arg(long, conflicts_with_all = EDITS, help_heading = "Output")]
    pub(super) raw_output0: bool,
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
    pub(super) sorted: bool,
    #[arg(long, hide = true)]
    pub(super) raw_output: bool,
    #[arg(long, hide = true)]
    compact_output: bool,
    /// Line ends are never translated, so this changes nothing.
    #[arg(short, long, hide = true)]
    binary: bool,
    /// Set $NAME to a string
    #[arg(long, num_args = 2, value_names = ["NAME", "TEXT"], allow_hyphen_values = true, help_heading = "Variables")]
    pub(super) arg: Vec<String>,
    /// Set $NAME to a JSON value
    #[arg(long, num_args = 2, value_names = ["NAME", "JSON"], allow_hyphen_values = true, help_heading = "Variables")]
    pub(super) argjson: Vec<String>,
    /// Set $NAME to an array of the documents of a file in any format
    #[arg(long, num_args = 2, value_names = ["NAME", "FILE"], help_heading = "Variables")]
    pub(super) slurpfile: Vec<String>,
    /// Set $NAME to the text of a file
    #[arg(long, num_args = 2, value_names = ["NAME", "FILE"], help_heading = "Variables")]
    pub(super) rawfile: Vec<String>,
    /// Take the words that follow as strings for $ARGS.positional, and not as files
    #[arg(long, help_heading = "Variables", num_args = 0, default_missing_value = "true")]
    args: Vec<bool>,
    /// Like --args, for JSON values
    #[arg(long, help_heading = "Variables", num_args = 0, default_missing_value = "true")]
    jsonargs: Vec<bool>,
}

impl Flags {
    pub(crate) fn edits(&self) -> bool {
        self.target.in_place || self.target.is_dry_run()
    }

    /// Whether one run must see all documents in turn. With `--slurpfile`, it indexes that table only once.
    pub(crate) fn needs_one_run(&self) -> bool {
        let reads_otherwise =
            self.null_input || self.slurp || self.raw_input || self.stream || self.seq;
        reads_otherwise
            || self.split.is_some()
            || self.exit_status
            || self.unbuffered
            || !self.slurpfile.is_empty()
    }

    pub(crate) fn forces_colour(&self) -> bool {
        self.color_output && !self.monochrome_output && !self.edits()
    }

    /// Whether JSON is printed otherwise than the other commands print it.
    #[inline]
    pub(crate) fn decorates(&self) -> bool {
        self.join_output || self.ascii_output || self.seq || self.forces_colour()
    }

    pub(super) fn refuse_conflicts(&self, options: &Options) -> Result<()> {
        let Options { from, doc, each, encoding, skip_bad, .. } = options;
        let converts = options.converts_to().is_some();
        let frames = options.nul || options.with_filename || options.lines;
        let parses = from.is_some() || doc.is_some() || each.is_some() || encoding.is_some();
        let conflicts = [
            (self.join_output && (converts || frames), "--join-output", "--to, -0, -H or --lines"),
            (
                self.split.is_some() && (frames || options.keep_going),
                "--split",
                "-0, -H, -k or --lines",
            ),
            (
                options.lines && (self.slurp || self.null_input),
                "--lines",
                "--slurp or --null-input",
            ),
            (self.ascii_output && converts, "--ascii-output", "--to"),
            (self.seq && converts, "--seq", "--to"),
            (self.raw_output0 && converts, "--raw-output0", "--to"),
            (self.raw_input && parses, "--raw-input", "--from, --doc, --each or --encoding"),
            (self.stream && (each.is_some() || *skip_bad), "--stream", "--each or --skip-bad"),
        ];
        match conflicts.into_iter().find(|(is_met, ..)| *is_met) {
            Some((_, option, others)) => {
                Err(Failure::new(format_args!("{option} cannot be used with {others}")))
            }
            None => Ok(()),
        }
    }
}
