//! Finding the files that a pattern of `$extends` fits.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::{fs, io};

use obj_path::Glob;
use obj_path::internal::printable;

use crate::{Error, ErrorKind, Result};

pub(crate) fn has_wildcard(text: &str) -> bool {
    text.contains(['*', '?', '[', '{'])
}

/// How many entries a search may see again, in folders that links give several names.
const MAX_SEEN_AGAIN: usize = 100_000;

/// The folders that a pattern names outright, and the rest of it.
pub(crate) fn split(pattern: &str) -> (&str, &str) {
    let fixed = pattern.split_inclusive('/').take_while(|part| !has_wildcard(part));
    pattern.split_at(fixed.map(str::len).sum())
}

/// The files that fit a pattern, sorted. As in a shell, a hidden one must be asked for with a dot.
/// It notes each folder that it has `searched`.
pub(crate) fn matches(
    start: &Path,
    pattern: &str,
    searched: &mut Vec<PathBuf>,
) -> Result<Vec<PathBuf>> {
    let (glob, without_empty_choice) = (glob(pattern, true)?, glob(pattern, false)?);
    let hidden_starts = hidden_starts(pattern);
    let (mut found, mut folders) = (Vec::new(), vec![PathBuf::new()]);
    let (mut real_folders, mut seen_again) = (HashSet::new(), 0);
    while let Some(below) = folders.pop() {
        let folder = start.join(&below);
        let name: PathBuf = folder.components().collect();
        searched.push(if name.as_os_str().is_empty() { ".".into() } else { name });
        let entries = match fs::read_dir(Path::new(".").join(&folder)) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => continue,
            entries => entries.and_then(Iterator::collect::<io::Result<Vec<_>>>),
        };
        let entries = entries.map_err(|error| unreadable(&folder, &error))?;
        if folder.canonicalize().is_ok_and(|real| !real_folders.insert(real)) {
            seen_again += entries.len().max(10);
        }
        if seen_again > MAX_SEEN_AGAIN {
            let cause = format!(
                "links lead the pattern `{}` to the same folders again and again, past the limit of {MAX_SEEN_AGAIN} entries",
                printable(pattern)
            );
            return Err(Error::new(ErrorKind::Limit, cause));
        }
        for entry in entries {
            let path = below.join(entry.file_name());
            let starts_with =
                |start: &str| entry.file_name().as_encoded_bytes().starts_with(start.as_bytes());
            if starts_with(".") && !hidden_starts.iter().any(|start| starts_with(start)) {
                continue;
            }
            // `**` follows no link, which could lead in a circle.
            let is_in_reach = path.components().count() <= pattern.matches('/').count()
                || (pattern.contains("**") && !entry.path().is_symlink());
            match entry.path().is_dir() {
                true if is_in_reach => folders.push(path),
                false if glob.matches(&keys(&path)) => found.push(path),
                _ => {}
            }
        }
    }
    // In `base{,.local}.yaml`, the plain name is the lower layer.
    found.sort_by_cached_key(|path| (without_empty_choice.matches(&keys(path)), path.clone()));
    Ok(found.into_iter().map(|path| start.join(path)).collect())
}

/// How the hidden names start that a pattern asks for. A part that starts with a dot asks for any, and
/// a choice such as that of `{*,.local}.yaml` for those that start as it does.
fn hidden_starts(pattern: &str) -> Vec<&str> {
    if pattern.split('/').any(|part| part.starts_with('.')) {
        return vec!["."];
    }
    // For each open brace, whether it stands at the start of a name.
    let (mut starts, mut braces, mut starts_name) = (Vec::new(), Vec::new(), true);
    for (at, letter) in pattern.char_indices() {
        match letter {
            '.' if starts_name => {
                starts.extend(pattern[at..].split(['*', '?', '[', '{', ',', '}', '/', '\\']).next())
            }
            '{' => braces.push(starts_name),
            '}' => _ = braces.pop(),
            _ => {}
        }
        starts_name =
            letter == '/' || (matches!(letter, '{' | ',') && braces.last() == Some(&true));
    }
    starts
}

/// Stands for `~`, which a glob knows as the escape of a pointer.
const TILDE: &str = "\u{1}";

fn keys(path: &Path) -> obj_path::Path {
    path.iter().map(|name| name.to_string_lossy().replace('~', TILDE)).collect()
}

/// A pattern has globset's syntax, which lacks a glob's negation, ranges and named classes.
fn glob(pattern: &str, takes_empty_choice: bool) -> Result<Glob> {
    let (mut glob, mut open_braces) = (String::from("/"), 0);
    let own = pattern.replace('~', TILDE).replace('\\', if cfg!(windows) { "/" } else { "\\" });
    let mut letters = own.chars().peekable();
    while let Some(letter) = letters.next() {
        glob.extend((letter == '(').then_some('\\').into_iter().chain([letter]));
        match letter {
            '\\' => glob.extend(letters.next()),
            '[' => {
                glob.extend(letters.next_if(|it| "!^".contains(*it)));
                let first = letters.next();
                for it in
                    first.into_iter().chain(std::iter::from_fn(|| letters.next_if(|&it| it != ']')))
                {
                    glob.extend("\\[".contains(it).then_some('\\').into_iter().chain([it]));
                }
            }
            // No name has NUL. With this choice, `{a}` and `{1..3}` are choices like any other.
            '{' => (glob, open_braces) = (glob + "\0,", open_braces + 1),
            '}' if open_braces > 0 => open_braces -= 1,
            _ => {}
        }
        let starts_choice = open_braces > 0 && "{,".contains(letter);
        if starts_choice && !takes_empty_choice && matches!(letters.peek(), Some(',' | '}')) {
            glob.push('\0');
        }
    }
    Glob::new(&glob).map_err(|_| {
        let cause =
            format!("the pattern `{}` is malformed, or has too many choices", printable(pattern));
        Error::new(ErrorKind::InvalidSetting, cause)
    })
}

pub(crate) fn unreadable(path: &Path, error: &io::Error) -> Error {
    let path = printable(&path.display().to_string());
    Error::new(ErrorKind::Io, format!("cannot extend {path}: {error}"))
}
