//! The commands and their own arguments.

use std::path::PathBuf;

use clap::{ArgGroup, Args, Subcommand};
use objkit::util::ArrayMerge;

macro_rules! examples {
    ($($line:literal),+) => { concat!("Examples:" $(, "\n  objkit ", $line)+) };
}

// The arguments of a command are defined only if it is needed, by `with_own_arguments`.
#[derive(Debug, Subcommand)]
#[command(defer = true)]
pub(crate) enum Command {
    /// Print the value at a path
    #[command(after_help = examples!("get -r version package.json", "get 'ports[-1]' values.yaml"))]
    Get(Get),
    /// Print all that a JSONPath query matches
    #[command(after_help = examples!(
        "select -r 'users[?@.age > 18].name' users.json",
        "select -c --where '@.level == \"error\"' '$' log.jsonl"
    ))]
    Select(Select),
    /// Run a jq filter, or edit with one, keeping comments and layout
    #[command(version, after_help = examples!(
        "jq -r '.users[] | select(.age > 18) | .name' users.json",
        "jq -i '.replicas += 1 | .env |= sort_by(.name)' values.yaml"
    ))]
    Jq(super::Jq),
    /// Print the document with a value set, keeping its comments and layout
    #[command(after_help = examples!(
        "set -i -s image.tag 1.11 values.yaml",
        "set --query '$..password' '\"***\"' users.json"
    ))]
    Set(Set),
    /// Print the document without a value, keeping its comments and layout
    #[command(after_help = examples!("del -i scripts.test package.json", "del --query '$..password' users.json"))]
    Del(Del),
    /// Print the document with an entry renamed or moved, along with its comments
    #[command(after_help = examples!("mv -i image.name image.repository values.yaml"))]
    Mv(Mv),
    /// Apply a JSON Patch (RFC 6902), keeping comments and layout
    #[command(after_help = examples!("patch -i changes.json values.yaml"))]
    Patch(Patch),
    /// Merge documents deeply; the later one wins
    #[command(after_help = examples!("merge base.yaml local.toml", "merge -i --arrays concat settings.json more.json"))]
    Merge(Merge),
    /// Merge their changes since a common base into our file, by keys and names
    #[command(after_help = examples!(
        "merge3 -i my-values.yaml values-1.0.yaml values-2.0.yaml",
        "merge3 --theirs --diff ours.toml base.toml theirs.toml"
    ))]
    Merge3(super::Merge3),
    /// Print one object of dotted path to leaf
    #[command(after_help = examples!("flatten tsconfig.json"))]
    Flatten(Files),
    /// Turn a flattened object back into the document
    #[command(after_help = examples!("flatten tsconfig.json | objkit unflatten"))]
    Unflatten(Files),
    /// Print a line for each leaf: pointer, tab, value
    #[command(after_help = examples!("walk values.yaml | grep -i port", "walk --glob '**/{id,name}' users.json"))]
    Walk(Walk),
    /// Print a line for each difference between two documents
    #[command(after_help = examples!("diff old.yaml new.yaml", "diff --patch old.json new.json > changes.json"))]
    Diff(Diff),
    /// Reshape documents by a spec that mirrors them
    #[command(after_help = examples!("transform -c clean.json orders.jsonl"))]
    Transform(Transform),
    /// Lay each file over the one before, and print the result with references computed
    #[command(after_help = examples!(
        "resolve -x --env APP base.yaml prod.toml",
        "resolve -x -r --at db.url base.yaml prod.toml"
    ))]
    Resolve(Resolve),
    /// Say where a resolved value came from
    #[command(after_help = examples!("explain -x db.url base.yaml prod.toml"))]
    Explain(Explain),
    /// Let git merge and diff through objkit, and print the lines for .gitattributes
    #[command(after_help = examples!("git-setup >> .gitattributes"))]
    GitSetup(super::GitSetup),
    /// The diff driver that git-setup registers
    #[command(hide = true)]
    GitDiff(super::GitDiff),
    /// Print completions for a shell
    #[command(after_help = examples!("completions fish > ~/.config/fish/completions/objkit.fish"))]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the man page
    #[command(after_help = examples!("man > objkit.1"))]
    Man,
}

/// Defines the arguments of `command` now. clap would add them only as it parses, after the options
/// of all commands, which is too late for the order of the help and for our reading of odd words.
pub(super) fn with_own_arguments(command: clap::Command) -> clap::Command {
    let add_arguments = match command.get_name() {
        "get" => Get::augment_args,
        "select" => Select::augment_args,
        "jq" => super::Jq::augment_args,
        "set" => Set::augment_args,
        "del" => Del::augment_args,
        "mv" => Mv::augment_args,
        "patch" => Patch::augment_args,
        "merge" => Merge::augment_args,
        "merge3" => super::Merge3::augment_args,
        "flatten" | "unflatten" => Files::augment_args,
        "walk" => Walk::augment_args,
        "diff" => Diff::augment_args,
        "transform" => Transform::augment_args,
        "resolve" => Resolve::augment_args,
        "explain" => Explain::augment_args,
        "git-setup" => super::GitSetup::augment_args,
        "git-diff" => super::GitDiff::augment_args,
        _ => return command,
    };
    add_arguments(command.defer(std::convert::identity))
}

#[derive(Debug, Args)]
pub(crate) struct Files {
    /// The input: files, or folders to search
    #[arg(value_name = "FILE", default_value = "-", hide_default_value = true)]
    pub(crate) paths: Vec<PathBuf>,
}

#[derive(Debug, Args)]
#[command(group = ArgGroup::new("changes").args(["in_place", "check", "diff"]).multiple(true))]
#[command(group = ArgGroup::new("writes").arg("in_place"))]
pub(crate) struct EditedFiles {
    #[command(flatten)]
    pub(crate) files: Files,
    /// Change the file instead of printing it, keeping its format, comments, layout and encoding
    #[arg(help_heading = "Where the edit goes", short, long)]
    pub(crate) in_place: bool,
    /// With -i, write through the file itself instead of replacing it; this is not atomic
    #[arg(help_heading = "Where the edit goes", long, requires = "writes")]
    pub(crate) overwrite: bool,
    /// With -i, change no file unless all can be changed; with --check or --diff, try all
    #[arg(
        help_heading = "Where the edit goes",
        long,
        requires = "changes",
        conflicts_with = "overwrite"
    )]
    pub(crate) all_or_none: bool,
    /// Write nothing; print what -i would write
    #[arg(help_heading = "Where the edit goes", long, conflicts_with_all = ["in_place", "check", "diff"])]
    pub(crate) keep_layout: bool,
    /// Write nothing; print the names of the files that -i would change, and exit with 1 if any
    #[arg(help_heading = "Where the edit goes", long)]
    pub(crate) check: bool,
    /// Write nothing; print what -i would change, as a diff for git apply
    #[arg(help_heading = "Where the edit goes", long)]
    pub(crate) diff: bool,
}

impl EditedFiles {
    pub(crate) fn is_dry_run(&self) -> bool {
        self.keep_layout || self.check || self.diff
    }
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
pub(crate) struct Select {
    /// A query by RFC 9535; the leading $ may be left out
    pub(crate) query: String,
    #[command(flatten)]
    pub(crate) files: Files,
    /// Keep the matches that pass, as in '@.age > 18'
    #[arg(long = "where", value_name = "FILTER", allow_hyphen_values = true)]
    pub(crate) filter: Option<String>,
    /// Print a line for each match: pointer, tab, value
    #[arg(long = "paths", group = "view", help_heading = "What to print for a match")]
    pub(crate) with_paths: bool,
    /// Print each match's key or index
    #[arg(long, group = "view", help_heading = "What to print for a match")]
    pub(crate) keys: bool,
    /// Print the number of matches in each document
    #[arg(long, group = "view", help_heading = "What to print for a match")]
    pub(crate) count: bool,
    /// Print a tab-separated row of these paths for each match
    #[arg(long, value_name = "A,B", group = "view", help_heading = "What to print for a match")]
    pub(crate) fields: Option<String>,
}

#[derive(Debug, Args)]
pub(crate) struct Set {
    /// The place to write; what is missing on the way is created
    pub(crate) path: String,
    /// The new value, or @FILE to take it from a file (@- for standard input)
    #[arg(value_name = "JSON", allow_hyphen_values = true)]
    pub(crate) value: String,
    /// Take the value as text, not as JSON; a leading @ is text too
    #[arg(short, long)]
    pub(crate) string: bool,
    /// Take VALUE in the file's own syntax, such as 0644 or '!Ref Store'
    #[arg(long, conflicts_with = "string")]
    pub(crate) verbatim: bool,
    /// Create nothing, and pass over documents that lack the path
    #[arg(long)]
    pub(crate) existing: bool,
    /// Put a new key or item in order among its neighbours
    #[arg(long, conflicts_with_all = ["before", "after"])]
    pub(crate) sorted: bool,
    #[command(flatten)]
    pub(crate) beside: Beside,
    /// End the value's line with this comment
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub(crate) comment: Option<String>,
    /// Take PATH as a JSONPath query, and set all that it matches
    #[arg(long)]
    pub(crate) query: bool,
    #[command(flatten)]
    pub(crate) target: EditedFiles,
}

#[derive(Debug, Args)]
#[group(multiple = false)]
pub(crate) struct Beside {
    /// Put the new key, or the first new key on its path, before this one
    #[arg(long, value_name = "KEY", allow_hyphen_values = true)]
    pub(crate) before: Option<String>,
    /// Put the new key, or the first new key on its path, after this one
    #[arg(long, value_name = "KEY", allow_hyphen_values = true)]
    pub(crate) after: Option<String>,
}

#[derive(Debug, Args)]
pub(crate) struct Mv {
    /// The entry to move
    #[arg(value_name = "FROM")]
    pub(crate) old: String,
    /// Its new place, which must be free; what is missing on the way is created
    #[arg(value_name = "TO")]
    pub(crate) new: String,
    #[command(flatten)]
    pub(crate) beside: Beside,
    #[command(flatten)]
    pub(crate) target: EditedFiles,
}

#[derive(Debug, Args)]
pub(crate) struct Del {
    /// The place to remove
    pub(crate) path: String,
    /// Remove the comment lines above the entry too
    #[arg(long)]
    pub(crate) with_comments: bool,
    /// Take PATH as a JSONPath query, and remove all that it matches
    #[arg(long)]
    pub(crate) query: bool,
    #[command(flatten)]
    pub(crate) target: EditedFiles,
}

#[derive(Debug, Args)]
pub(crate) struct Patch {
    /// The file of the patch, such as [{"op": "remove", "path": "/debug"}]
    pub(crate) patch: PathBuf,
    #[command(flatten)]
    pub(crate) target: EditedFiles,
}

#[derive(Debug, Args)]
#[command(mut_arg("in_place", |option| option.help(
    "Merge into the first file, keeping its format, comments, layout and encoding"
)))]
pub(crate) struct Merge {
    /// How two arrays merge: replace, concat, index or key=NAME
    #[arg(long, value_name = "RULE", default_value = "replace")]
    pub(crate) arrays: ArrayMerge,
    /// Replace values at this level whole; 1 is the top
    #[arg(long, value_name = "N")]
    pub(crate) depth: Option<usize>,
    /// Let null remove a key, as in RFC 7396
    #[arg(long)]
    pub(crate) null_deletes: bool,
    #[command(flatten)]
    pub(crate) target: EditedFiles,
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
    #[arg(long, conflicts_with_all = ["by", "arrays"])]
    pub(crate) patch: bool,
    /// Print the smallest layer that turns A into B, as an RFC 7386 merge patch
    #[arg(long, conflicts_with_all = ["by", "arrays", "patch"])]
    pub(crate) merge_patch: bool,
    /// Pair and name documents by these fields, such as kind,metadata.name
    #[arg(long, value_name = "FIELDS")]
    pub(crate) by: Option<String>,
    /// Pair the items of arrays by a key, in any order
    #[arg(long, value_name = "key=NAME")]
    pub(crate) arrays: Option<ArrayMerge>,
    /// Leave out what a JSONPath query matches, such as '$..timestamp'; it may repeat
    #[arg(long, value_name = "QUERY", conflicts_with_all = ["patch", "merge_patch"])]
    pub(crate) ignore: Vec<String>,
    /// Of a text of several lines, show only the lines that changed
    #[arg(long, conflicts_with_all = ["patch", "merge_patch"])]
    pub(crate) text_lines: bool,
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
    /// Read ${…} placeholders, $extends, $required, $secret, $append and $mergeBy
    #[arg(help_heading = "Layer syntax", short = 'x', long, group = "syntax")]
    pub(crate) expand: bool,
    /// Read every key and string as data, even if it starts with $
    #[arg(help_heading = "Layer syntax", long, group = "syntax")]
    pub(crate) data: bool,
    /// Read the bare syntax, whose settings have no $ prefix
    #[arg(help_heading = "Layer syntax", long, group = "syntax")]
    pub(crate) bare: bool,
    /// Lay variables such as PREFIX__DB__PORT over the files
    #[arg(help_heading = "Layers over the files", long, value_name = "PREFIX")]
    pub(crate) env: Option<String>,
    /// Read variables from a .env file; real variables win over it
    #[arg(help_heading = "Layers over the files", long, value_name = "FILE")]
    pub(crate) env_file: Vec<PathBuf>,
    /// Read a secret from the file that a variable such as PREFIX_DB_PASSWORD_FILE names
    #[arg(help_heading = "Layers over the files", long)]
    pub(crate) secret_files: bool,
    /// Lay one value over the files and the variables
    #[arg(help_heading = "Layers over the files", long, value_name = "PATH=VALUE")]
    pub(crate) set: Vec<String>,
    /// Refuse the keys that the first layer lacks
    #[arg(long)]
    pub(crate) closed: bool,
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
    /// Print *** for each secret, and for all that is made from one
    #[arg(long)]
    pub(crate) mask: bool,
    /// Print each value on a line with its path and its source; secrets are masked
    #[arg(long, conflicts_with = "keep_refs")]
    pub(crate) blame: bool,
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
