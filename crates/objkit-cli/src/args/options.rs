//! The options of input and output, which may stand before or after the command's name.

use std::sync::Arc;

use clap::Args;
use objkit::format::pipeline::{Pick, Pipeline};
use objkit::format::{self, Format};
use objkit::path::Path;
use objkit::query::{self, Filter};
use objkit::text::{self, Encoding, Printing};

use crate::input::Survey;

#[derive(Clone, Debug, Args)]
pub(crate) struct Options {
    #[arg(help = format!("The format of standard input, and of files whose names do not tell: {}", Format::keywords()))]
    #[arg(long, global = true, help_heading = "Input", value_name = "FORMAT")]
    pub(crate) from: Option<Format>,
    /// Take only the documents that pass a filter such as '@.kind == "Job"', or number N, from 0
    #[arg(long, global = true, help_heading = "Input", value_name = "FILTER|N")]
    #[arg(allow_negative_numbers = true)]
    pub(crate) doc: Option<Doc>,
    /// Take the elements of the array at PATH as the documents, one at a time
    #[arg(long, global = true, help_heading = "Input", value_name = "PATH")]
    pub(crate) each: Option<Path>,
    /// In a folder, take only the files that match GLOB, such as 'values*.yaml'
    #[arg(long, global = true, help_heading = "Input", value_name = "GLOB")]
    pub(crate) include: Vec<String>,
    /// In a folder, leave out the files and folders that match GLOB
    #[arg(long, global = true, help_heading = "Input", value_name = "GLOB")]
    pub(crate) exclude: Vec<String>,
    /// Report each file that fails, do the others, and exit with 2
    #[arg(short, long, global = true, help_heading = "Input")]
    pub(crate) keep_going: bool,
    /// Pass over lines that are not JSON, and say how many there were
    #[arg(long, global = true, help_heading = "Input")]
    pub(crate) skip_bad: bool,
    /// Refuse duplicate keys, and all else that the format's standard does not allow
    #[arg(long, global = true, help_heading = "Input")]
    pub(crate) strict: bool,
    /// The encoding of every input that has no byte-order mark, such as windows-1252
    #[arg(long, global = true, help_heading = "Input", value_name = "NAME")]
    #[arg(value_parser = encoding)]
    pub(crate) encoding: Option<Encoding>,

    #[arg(help = format!("Print {}", Format::keywords()))]
    #[arg(long, global = true, help_heading = "Output", value_name = "FORMAT")]
    pub(crate) to: Option<Format>,
    /// YAML in and out: read an input with no telling name as YAML, and print YAML as it is written
    #[arg(short, long, global = true, help_heading = "Output")]
    pub(crate) yaml: bool,
    /// With --to env, start each name with NAME__
    #[arg(long, global = true, help_heading = "Output", value_name = "NAME")]
    pub(crate) prefix: Option<String>,
    /// Print one line for each value
    #[arg(short, long, global = true, help_heading = "Output")]
    pub(crate) compact: bool,
    /// Print strings bare, with no quotes or escapes
    #[arg(short, long, global = true, help_heading = "Output")]
    pub(crate) raw: bool,
    /// Indent by N spaces; 0 is the same as --compact
    #[arg(long, global = true, help_heading = "Output", value_name = "N")]
    pub(crate) indent: Option<u8>,
    /// Indent by tabs
    #[arg(long, global = true, help_heading = "Output")]
    pub(crate) tab: bool,
    /// Print the keys of each object in sorted order
    #[arg(long, global = true, help_heading = "Output")]
    pub(crate) sort_keys: bool,
    /// End each output with NUL instead of a line end, for xargs -0
    #[arg(short = '0', long, global = true, help_heading = "Output")]
    pub(crate) nul: bool,
    /// Put FILE: before each output
    #[arg(short = 'H', long, global = true, help_heading = "Output")]
    pub(crate) with_filename: bool,
    /// Put FILE:LINE:COLUMN: before each output, and print each on one line
    #[arg(long, global = true, help_heading = "Output")]
    pub(crate) lines: bool,
    /// Print no hints and no notes
    #[arg(short, long, global = true, help_heading = "Output")]
    pub(crate) quiet: bool,
    /// Whether `--all-or-none` makes the failure of any file the failure of the run.
    #[arg(skip)]
    pub(crate) needs_all_files: bool,
    /// Whether a folder among the inputs asks for names as `-H` prints them.
    #[arg(skip)]
    pub(crate) names_files: bool,
    /// Whether `--split` writes a value to a file in the format that it is from.
    #[arg(skip)]
    pub(crate) keeps_format: bool,
    #[arg(skip)]
    pub(crate) survey: Arc<Survey>,

    /// Whether standard output adds no colour, even on a terminal.
    #[arg(skip)]
    pub(crate) is_monochrome: bool,
    /// Whether JSON is read whole, as the other formats are.
    #[arg(skip)]
    pub(crate) reads_whole: bool,
}

/// The value of `--doc`.
#[derive(Clone, Debug)]
pub(crate) struct Doc {
    pub(crate) pick: Pick,
    /// What is likely a slip in the filter.
    pub(crate) warning: Option<String>,
}

impl std::str::FromStr for Doc {
    type Err = query::Error;

    fn from_str(text: &str) -> Result<Self, query::Error> {
        if let Ok(index) = text.parse() {
            return Ok(Doc { pick: Pick::index(index), warning: None });
        }
        let filter = Filter::parse(text)?;
        Ok(Doc { warning: filter.warning().map(ToString::to_string), pick: Pick::filter(filter) })
    }
}

impl Options {
    pub(crate) fn reading(&self) -> format::Options {
        let reading = format::Options::new().strict(self.strict);
        self.encoding.map_or(reading, |encoding| reading.encoding(encoding))
    }

    pub(crate) fn pipeline(&self) -> Pipeline {
        Pipeline::new()
            .options(self.reading())
            .assume(self.from)
            .pick(self.doc.as_ref().map(|doc| doc.pick.clone()))
            .each(self.each.clone())
            .skip_bad_lines(self.skip_bad)
            .read_whole(self.reads_whole)
    }

    /// The format that `-y` reads and prints.
    pub(crate) fn piped_format(&self) -> Option<Format> {
        self.yaml.then_some(Format::Yaml)
    }

    /// Whether a value is printed with the comments and the layout that it has.
    pub(crate) fn prints_as_written(&self) -> bool {
        (self.keeps_format || (self.yaml && self.to == self.piped_format())) && !self.sort_keys
    }

    /// Whether the output is environment variables.
    pub(crate) fn prints_variables(&self) -> bool {
        self.to.is_some_and(|format| format.notation().holds_variables)
    }

    /// The format other than JSON that output is turned into.
    pub(crate) fn converts_to(&self) -> Option<Format> {
        self.to.filter(|format| !format.is_streamed())
    }

    pub(crate) fn printing(&self) -> Printing {
        match self.indent {
            _ if self.compact || self.converts_to().is_some() => self.one_line(),
            _ if self.tab => self.one_line().tabs(),
            None if self.lines => self.one_line(),
            Some(0) => self.one_line(),
            indent => self.one_line().indent(indent.unwrap_or(2)),
        }
    }

    pub(crate) fn one_line(&self) -> Printing {
        Printing::from(text::Format::Compact).sort_keys(self.sort_keys)
    }

    /// Whether an edited document is to be spaced afresh.
    pub(crate) fn reformats(&self) -> bool {
        self.compact || self.indent.is_some() || self.tab || self.sort_keys
    }
}

fn encoding(label: &str) -> Result<Encoding, &'static str> {
    Encoding::for_label(label)
        .ok_or("unknown encoding; try utf-8, utf-16le, windows-1252 or shift_jis")
}
