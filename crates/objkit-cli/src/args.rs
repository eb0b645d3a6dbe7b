//! The command line. Doc comments here are the help text.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};
use objkit::text::Encoding;
use objkit::util::ArrayMerge;

const AFTER_HELP: &str = "\
A PATH is dotted (users[0].name, users[-1], files[\"a.b\"]) or a JSON pointer (/users/0/name).
With no FILE, or with -, input comes from standard input. It may hold one JSON value or many.

Exit status: 0 done, 1 nothing found or a difference found, 2 an error.";

/// Query, reshape and layer JSON.
#[derive(Debug, Parser)]
#[command(name = "objkit", version, after_help = AFTER_HELP)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) command: Command,
    #[command(flatten)]
    pub(crate) options: Options,
}

#[derive(Clone, Copy, Debug, Args)]
#[command(next_help_heading = "Input and output")]
pub(crate) struct Options {
    /// Print one line for each value
    #[arg(short, long, global = true)]
    pub(crate) compact: bool,
    /// Print strings bare, with no quotes or escapes
    #[arg(short, long, global = true)]
    pub(crate) raw: bool,
    /// Refuse duplicate keys, and all that is not RFC 8259
    #[arg(long, global = true)]
    pub(crate) strict: bool,
    /// The encoding of every input that has no byte-order mark, such as windows-1252
    #[arg(long, global = true, value_name = "NAME", value_parser = encoding)]
    pub(crate) encoding: Option<Encoding>,
    /// With -i, write through the file itself where it cannot be replaced; this is not atomic
    #[arg(long, global = true)]
    pub(crate) overwrite: bool,
}

#[derive(Debug, Subcommand)]
pub(crate) enum Command {
    /// Print the value at a path
    Get(Get),
    /// Print the document with a value set, keeping its layout
    Set(Set),
    /// Print the document without a value, keeping its layout
    Del(Del),
    /// Merge documents deeply; the later one wins
    Merge(Merge),
    /// Print one object of dotted path to leaf
    Flatten(Files),
    /// Turn a flattened object back into the document
    Unflatten(Files),
    /// Print a line for each leaf: pointer, tab, value
    Walk(Walk),
    /// Print a line for each difference between two documents
    Diff(Diff),
    /// Reshape documents by a spec that mirrors them
    Transform(Transform),
    /// Lay each file over the one before, and print the result with references computed
    Resolve(Resolve),
    /// Say where a resolved value came from
    Explain(Explain),
    /// Print completions for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Debug, Args)]
pub(crate) struct Files {
    /// The input
    #[arg(value_name = "FILE", default_value = "-", hide_default_value = true)]
    pub(crate) paths: Vec<PathBuf>,
}

#[derive(Debug, Args)]
pub(crate) struct EditedFiles {
    #[command(flatten)]
    pub(crate) files: Files,
    /// Change each file instead of printing it, keeping its comments, layout and encoding
    #[arg(short, long)]
    pub(crate) in_place: bool,
}

#[derive(Debug, Args)]
pub(crate) struct Get {
    /// The place to read
    pub(crate) path: String,
    #[command(flatten)]
    pub(crate) files: Files,
    /// Print this for a document that has nothing at the path
    #[arg(long, value_name = "JSON", allow_hyphen_values = true)]
    pub(crate) default: Option<String>,
}

#[derive(Debug, Args)]
pub(crate) struct Set {
    /// The place to write; what is missing on the way is created
    pub(crate) path: String,
    /// The new value
    #[arg(value_name = "JSON", allow_hyphen_values = true)]
    pub(crate) value: String,
    /// Take the value as text, not as JSON
    #[arg(short, long)]
    pub(crate) string: bool,
    #[command(flatten)]
    pub(crate) target: EditedFiles,
}

#[derive(Debug, Args)]
pub(crate) struct Del {
    /// The place to remove
    pub(crate) path: String,
    #[command(flatten)]
    pub(crate) target: EditedFiles,
}

#[derive(Debug, Args)]
pub(crate) struct Merge {
    #[command(flatten)]
    pub(crate) files: Files,
    /// How two arrays merge: replace, concat, index or key=NAME
    #[arg(long, value_name = "RULE", default_value = "replace")]
    pub(crate) arrays: ArrayMerge,
    /// Replace values at this level whole; 1 is the top
    #[arg(long, value_name = "N")]
    pub(crate) depth: Option<usize>,
    /// Let null remove a key, as in RFC 7396
    #[arg(long)]
    pub(crate) null_deletes: bool,
    /// Merge into the first file, keeping its comments, layout and encoding
    #[arg(short, long)]
    pub(crate) in_place: bool,
}

#[derive(Debug, Args)]
pub(crate) struct Walk {
    #[command(flatten)]
    pub(crate) files: Files,
    /// Only pointers that match the glob, such as /users/*/id or '**/{id,name}'
    #[arg(long, value_name = "GLOB")]
    pub(crate) glob: Option<String>,
    /// Only pointers in which the regex finds a match
    #[arg(long, value_name = "REGEX", allow_hyphen_values = true)]
    pub(crate) regex: Option<String>,
    /// Only the chain under this key: KEY, KEY.KEY and so on
    #[arg(long, value_name = "KEY")]
    pub(crate) follow: Option<String>,
    /// Containers too, each before its children
    #[arg(long)]
    pub(crate) nested: bool,
    /// Only the children of the root, whatever they are
    #[arg(long)]
    pub(crate) shallow: bool,
    /// After each entry, drop the next N-1 that are pending
    #[arg(long, value_name = "N", default_value = "1", value_parser = step)]
    pub(crate) step: usize,
    /// Print ["pointer",value] lines
    #[arg(long)]
    pub(crate) json: bool,
}

#[derive(Debug, Args)]
pub(crate) struct Diff {
    /// The old document
    pub(crate) a: PathBuf,
    /// The new document
    pub(crate) b: PathBuf,
    /// Print an RFC 6902 patch that turns A into B
    #[arg(long)]
    pub(crate) patch: bool,
}

#[derive(Debug, Args)]
pub(crate) struct Transform {
    /// The file of the spec, such as {"name": {"$rename": "title"}}
    pub(crate) spec: PathBuf,
    #[command(flatten)]
    pub(crate) target: EditedFiles,
}

#[derive(Debug, Args)]
pub(crate) struct Layers {
    #[command(flatten)]
    pub(crate) files: Files,
    /// Read the bare syntax, whose settings have no $ prefix
    #[arg(long)]
    pub(crate) bare: bool,
}

#[derive(Debug, Args)]
pub(crate) struct Resolve {
    #[command(flatten)]
    pub(crate) layers: Layers,
    /// Print only the value at this path
    #[arg(long, value_name = "PATH")]
    pub(crate) at: Option<String>,
    /// Print references as they are, not what they compute to
    #[arg(long)]
    pub(crate) keep_refs: bool,
}

#[derive(Debug, Args)]
pub(crate) struct Explain {
    /// The place to explain
    pub(crate) path: String,
    #[command(flatten)]
    pub(crate) layers: Layers,
}

fn step(text: &str) -> Result<usize, &'static str> {
    text.parse().ok().filter(|&step| step > 0).ok_or("it must be a whole number, 1 or more")
}

fn encoding(label: &str) -> Result<Encoding, &'static str> {
    Encoding::for_label(label)
        .ok_or("unknown encoding; try utf-8, utf-16le, windows-1252 or shift_jis")
}
