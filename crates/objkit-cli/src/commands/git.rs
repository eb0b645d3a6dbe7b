//! Registering the drivers with git, and the diff driver. The merge driver is `merge3`.

use std::env;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;

use objkit::format::{self, Change, Format};
use objkit::path::internal::printable;
use objkit::path::path;
use objkit::text::Item;
use objkit::util::internal::same_meaning;

use super::Answer;
use super::differences::{Report, write_unread_lines};
use crate::args::{GitDiff, GitSetup, Options};
use crate::failure::{Failure, Result};
use crate::notes;
use crate::output::{self, Lines};

/// git quotes the path and the labels for the shell. Each is joined to its option, and `--` ends the
/// options, so that none can be taken for one.
const MERGE_ARGUMENTS: &str = "merge3 --git --in-place --name=%P --marker-size=%L \
    --label=%X --label=%S --label=%Y -- %A %O %B";

/// What git gives for the file of a side that has none.
const NO_FILE: &str = "/dev/null";

pub(super) fn setup(args: &GitSetup, options: &Options) -> Result<Answer> {
    let program = program_for_shell()?;
    for (key, value) in [
        ("merge.objkit.name", "objkit's merge by keys and names".to_owned()),
        ("merge.objkit.driver", format!("{} {MERGE_ARGUMENTS}", program.replace('%', "%%"))),
        ("diff.objkit.command", format!("{program} git-diff --")),
    ] {
        set_config(if args.global { "--global" } else { "--local" }, key, &value)?;
    }
    output::with_stdout(Lines::Text, options, |out| {
        for extension in Format::ALL.iter().flat_map(|format| format.extensions()) {
            writeln!(out, "*.{extension} merge=objkit diff=objkit")?;
        }
        Ok(Answer::Yes)
    })
}

/// The bare name if the shell finds that, since it outlasts an upgrade. Otherwise this program's path.
fn program_for_shell() -> Result<String> {
    let file_name = format!("objkit{}", env::consts::EXE_SUFFIX);
    let folders = env::var_os("PATH").unwrap_or_default();
    if env::split_paths(&folders).any(|it| it.is_absolute() && it.join(&file_name).is_file()) {
        return Ok("objkit".into());
    }
    let path = env::current_exe()?;
    let path = path.to_str().ok_or_else(|| Failure::new("put objkit on the PATH first"))?;
    Ok(format!("'{}'", path.replace('\'', r"'\''")))
}

fn set_config(scope: &str, key: &str, value: &str) -> Result<()> {
    let done = Command::new("git").args(["config", scope, "--replace-all", key, value]).output();
    let done = done.map_err(|error| Failure::new(format_args!("cannot run git: {error}")))?;
    if done.status.success() {
        return Ok(());
    }
    let said = printable(String::from_utf8_lossy(&done.stderr).trim());
    let failure = Failure::new(format_args!("git config failed: {said}"));
    Err(match scope {
        "--local" => failure.advise("run this in a repository, or add --global"),
        _ => failure,
    })
}

/// One side of a diff, as git describes it.
struct Version<'a> {
    path: &'a Path,
    file: &'a Path,
    mode: &'a Path,
}

/// git gives up the whole diff at any other status than 0, so trouble with one file is only said.
pub(super) fn diff(args: &GitDiff, options: &Options) -> Result<Answer> {
    let text = match &args.parameters[..] {
        [path] => format!("* unmerged path {}\n", shown(path)).into_bytes(),
        // A rename or a copy adds the new path, and lines that describe it.
        [path, old_file, _, old_mode, new_file, _, new_mode, renamed @ ..] => {
            let old = Version { path, file: old_file, mode: old_mode };
            let new_path = renamed.first().map_or(&**path, PathBuf::as_path);
            let new = Version { path: new_path, file: new_file, mode: new_mode };
            let body = differences(&old, &new).unwrap_or_else(|failure| {
                notes::say(failure.about(shown(new_path)));
                Vec::new()
            });
            [heading(&old, &new).into_bytes(), body].concat()
        }
        _ => return Err(Failure::new("git-diff is for git to call, with 1, 7 or 9 parameters")),
    };
    output::with_stdout(Lines::Differences, options, |out| Ok(out.write_all(&text)?))?;
    Ok(Answer::Yes)
}

fn heading(old: &Version<'_>, new: &Version<'_>) -> String {
    let title = format!("diff --objkit a/{} b/{}\n", shown(old.path), shown(new.path));
    if old.file == Path::new(NO_FILE) {
        title + "new file\n"
    } else if new.file == Path::new(NO_FILE) {
        title + "deleted file\n"
    } else if old.mode != new.mode {
        format!("{title}old mode {}\nnew mode {}\n", shown(old.mode), shown(new.mode))
    } else {
        title
    }
}

/// The differences in the data, or else those in the lines.
fn differences(old: &Version<'_>, new: &Version<'_>) -> Result<Vec<u8>> {
    let (old_bytes, new_bytes) = (old.bytes()?, new.bytes()?);
    if old_bytes == new_bytes {
        return Ok(Vec::new());
    }
    if let Some((old, new)) = old.parse(&old_bytes).zip(new.parse(&new_bytes))
        && let Some(differences) = differences_in_data(&old, &new)?
    {
        return Ok(differences);
    }
    Ok(match old_bytes.contains(&0) || new_bytes.contains(&0) {
        true => b"binary files differ\n".to_vec(),
        false => Change::hunks(&old_bytes, &new_bytes),
    })
}

/// `None` if the files differ in a way that a diff of values does not show, as `1` and `1.0` do.
fn differences_in_data(old: &format::File, new: &format::File) -> Result<Option<Vec<u8>>> {
    let [old, new] = [old, new].map(|file| file.roots().collect::<Vec<_>>());
    let fields = vec![path!["kind"], path!["metadata", "name"]];
    let has_fields = |root: &Item<'_>| fields.iter().all(|field| root.get(field).is_some());
    let are_named = old.len().max(new.len()) > 1 && old.iter().chain(&new).all(has_fields);
    let report = Report {
        item_key: None,
        document_key: are_named.then_some(fields),
        shows_text_lines: true,
    };
    let mut text = Vec::new();
    if !(report.write(&old, &new, &mut text)? & write_unread_lines(&old, &new, &mut text)?) {
        return Ok(Some(text));
    }
    let is_same = old.iter().zip(&new).all(|(&old, &new)| same_meaning(old, new));
    Ok(is_same.then(|| b"only comments or layout differ\n".to_vec()))
}

impl Version<'_> {
    fn bytes(&self) -> Result<Vec<u8>> {
        Ok(if self.file == Path::new(NO_FILE) { Vec::new() } else { std::fs::read(self.file)? })
    }

    /// `None` unless this is a regular file, all of which is data. The page below front matter is not.
    fn parse(&self, bytes: &[u8]) -> Option<format::File> {
        let is_regular = self.mode.to_str().is_some_and(|mode| mode.starts_with("100"));
        let file = format::Options::new().read(self.path, bytes).ok();
        file.filter(|file| is_regular && !file.has_front_matter())
    }
}

fn shown(path: &Path) -> String {
    printable(&path.to_string_lossy())
}
