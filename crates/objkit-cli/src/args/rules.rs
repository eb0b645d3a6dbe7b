//! Which options apply to which command, and which do not go together. Options are named by their
//! fields. clap cannot check this, since an option may stand before the command's name.

use clap::parser::ValueSource;
use clap::{ArgMatches, Command};

use super::Options;
use crate::failure::{Failure, Result};

const READING: &[&str] = &["from", "strict", "encoding", "yaml"];
const FOLDERS: &[&str] = &["include", "exclude"];
const KEEP_GOING: &[&str] = &["keep_going"];
const LINES: &[&str] = &["lines"];
const RECORDS: &[&str] = &["each", "skip_bad"];
const DOC: &[&str] = &["doc"];
const LAYOUT: &[&str] = &["to", "prefix", "compact", "indent", "tab", "sort_keys"];
const FRAMING: &[&str] = &["nul", "with_filename"];
const RAW: &[&str] = &["raw"];

/// Every command accepts these, whether they apply or not, since scripts may rely on that.
const ALWAYS_ACCEPTED: &[&str] = &["compact", "raw", "strict", "encoding"];

/// Output that is not the text of a file.
const AFRESH: &[&str] = &["each", "skip_bad", "nul", "with_filename", "lines"];

/// Each option with those that it excludes.
const CONFLICTS: &[(&str, &[&str])] = &[
    ("in_place", AFRESH),
    ("keep_layout", AFRESH),
    ("check", AFRESH),
    ("diff", AFRESH),
    ("each", &["skip_bad"]),
    ("doc", &["skip_bad"]),
    ("tab", &["compact", "indent"]),
    ("indent", &["compact"]),
    ("to", &["compact", "raw", "indent", "tab", "nul", "with_filename", "lines"]),
    ("to", &["with_paths", "count", "fields", "blame"]),
    ("yaml", &["compact", "indent", "tab", "nul", "with_filename", "lines"]),
    ("yaml", &["with_paths", "count", "fields", "blame"]),
];

fn applies(option: &str, command: &str) -> bool {
    let groups: &[&[&str]] = match command {
        "get" | "select" | "jq" | "unflatten" | "transform" => {
            &[READING, DOC, RECORDS, LAYOUT, RAW, FRAMING]
        }
        "set" | "del" | "mv" | "patch" => &[READING, DOC, RECORDS, LAYOUT, RAW],
        "merge" => &[READING, DOC, RECORDS, LAYOUT, RAW, &["nul"]],
        "flatten" => &[READING, DOC, RECORDS, LAYOUT, FRAMING],
        "walk" => &[READING, DOC, RECORDS, RAW, FRAMING],
        "diff" => &[READING, DOC, LAYOUT],
        "resolve" => &[READING, LAYOUT, RAW, &["nul"]],
        "explain" | "merge3" => &[READING],
        _ => &[],
    };
    let takes_each_file = !matches!(command, "merge" | "diff" | "resolve" | "explain");
    match option {
        _ if groups.is_empty() => false,
        "quiet" => true,
        "include" | "exclude" => command != "diff",
        "keep_going" => takes_each_file && groups.contains(&RECORDS),
        "lines" => matches!(command, "get" | "select" | "jq" | "walk"),
        _ => groups.iter().any(|group| group.contains(&option)),
    }
}

/// Hides options in each command whose name `is_needed`. A command's own copy of a global option
/// takes that option's place.
pub(super) fn hide_what_does_not_apply(root: Command, is_needed: impl Fn(&str) -> bool) -> Command {
    let globals: Vec<_> = root.get_arguments().cloned().collect();
    root.mut_subcommands(|command| {
        let name = command.get_name().to_owned();
        if !is_needed(&name) {
            return command;
        }
        let idle = globals.iter().filter(|option| !applies(option.get_id().as_str(), &name));
        command.args(idle.map(|option| {
            let hidden = option.clone().hide(true);
            // To `set`, -0 and -H are values.
            let is_value = name == "set" && FRAMING.contains(&option.get_id().as_str());
            if is_value { hidden.short(None) } else { hidden }
        }))
    })
}

/// Whether `-y` also names the format that `command` prints. A list of differences is no document.
pub(super) fn prints_documents(command: &str, matches: &ArgMatches) -> bool {
    let is_given = |id| matches.value_source(id) == Some(ValueSource::CommandLine);
    applies("to", command) && (command != "diff" || is_given("patch") || is_given("merge_patch"))
}

pub(super) fn check(command: &str, matches: &ArgMatches, options: &Options) -> Result<()> {
    let given: Vec<&str> = (matches.ids().map(|id| id.as_str()))
        .filter(|id| matches.value_source(id) == Some(ValueSource::CommandLine))
        .collect();
    for option in
        [READING, FOLDERS, KEEP_GOING, DOC, RECORDS, LAYOUT, FRAMING, LINES].into_iter().flatten()
    {
        if given.contains(option) && !applies(option, command) && !ALWAYS_ACCEPTED.contains(option)
        {
            return Err(Failure::new(format_args!("{} does not apply to {command}", flag(option))));
        }
    }
    let is_env = options.prints_variables();
    if options.prefix.is_some() && !is_env {
        return Err(Failure::new("--prefix applies only with --to env"));
    }
    let is_active = |option| match option {
        "to" if options.converts_to().is_none() => false,
        // Where the command prints no documents, or `--to` names the format, `-y` is only about the input.
        "yaml" if options.to.is_some() || !applies("to", command) => false,
        "raw" if is_env => false,
        _ => given.contains(&option),
    };
    // As in jq, the last of its spacing options wins.
    let holds =
        |option| is_active(option) && !(command == "jq" && matches!(option, "tab" | "indent"));
    for &(option, excluded) in CONFLICTS.iter().filter(|(option, _)| holds(option)) {
        if let Some(other) = excluded.iter().find(|other| is_active(other)) {
            let (option, other) = (flag(option), flag(other));
            return Err(Failure::new(format_args!("{option} cannot be used with {other}")));
        }
    }
    Ok(())
}

fn flag(option: &str) -> String {
    if option == "with_paths" {
        "--paths".into()
    } else {
        format!("--{}", option.replace('_', "-"))
    }
}
