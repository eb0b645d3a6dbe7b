//! The arguments of `merge3`, and of the commands that work with git.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::Args;
use objkit::util::ArrayMerge;

use super::EditedFiles;

#[derive(Debug, Args)]
#[command(mut_arg("in_place", |option| option.help("Write the result into OURS, with any conflict markers")))]
#[command(mut_arg("paths", |files| files
    .value_names(["OURS", "BASE", "THEIRS"])
    .num_args(3)
    .action(clap::ArgAction::Set)
    .default_value(None)
    .required(true)
    .help("Our file, the version that both sides started from, and their file")
))]
pub(crate) struct Merge3 {
    /// The path that tells the format, for files whose own names do not
    #[arg(long, value_name = "PATH")]
    pub(crate) name: Option<PathBuf>,
    /// Settle each conflict for our side
    #[arg(long, conflicts_with = "theirs")]
    pub(crate) ours: bool,
    /// Settle each conflict for their side
    #[arg(long)]
    pub(crate) theirs: bool,
    /// Call OURS, then BASE, then THEIRS by this name; give it up to three times
    #[arg(short = 'L', long, value_name = "NAME")]
    pub(crate) label: Vec<OsString>,
    /// The length of conflict markers
    #[arg(long, value_name = "N", default_value = "7", value_parser = clap::value_parser!(u16).range(1..))]
    pub(crate) marker_size: u16,
    /// Pair documents by these fields, such as kind,metadata.name
    #[arg(long, value_name = "FIELDS")]
    pub(crate) by: Option<String>,
    /// Pair the items of arrays by this key, where all have it
    #[arg(long, value_name = "key=NAME")]
    pub(crate) arrays: Option<ArrayMerge>,
    /// Run as git's merge driver
    #[arg(long, hide = true)]
    pub(crate) git: bool,
    #[command(flatten)]
    pub(crate) target: EditedFiles,
}

#[derive(Debug, Args)]
pub(crate) struct GitSetup {
    /// Register the drivers for all your repositories, and not only for this one
    #[arg(long)]
    pub(crate) global: bool,
}

#[derive(Debug, Args)]
pub(crate) struct GitDiff {
    /// What git gives to an external diff
    #[arg(required = true)]
    pub(crate) parameters: Vec<PathBuf>,
}
