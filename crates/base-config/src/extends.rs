//! Finding the files that `$extends` names.

use std::io;
use std::path::{Component, Path, PathBuf};

use obj_path::Segment;
use obj_path::internal::printable;
use obj_path::view::{Content, Kind, NodeView};
use obj_read::Node;

use crate::file::File;
use crate::loader::Sources;
use crate::pattern::{has_wildcard, matches};
use crate::{Error, ErrorKind, Hint, Result};

pub(crate) const KEY: Segment<'static> = Segment::Key("$extends");

pub(crate) struct Import {
    /// For messages.
    pub(crate) name: PathBuf,
    /// Tells whether two names are one file.
    pub(crate) real_path: PathBuf,
    /// Where it is named.
    pub(crate) position: (u64, u64),
}

/// The files that lie directly below `file`, lowest first.
pub(crate) fn imports(
    real_path: Option<&Path>,
    file: &File,
    sources: &mut Sources,
) -> Result<Vec<Import>> {
    let mut imports = Vec::new();
    let (layer, folder) =
        (file.name.display().to_string(), file.name.parent().unwrap_or(&file.name));
    for argument in file.tree.roots().filter_map(|root| root.child(KEY)) {
        let entries: Vec<_> = match argument.kind() {
            Kind::Array => argument.children().collect(),
            _ => vec![argument],
        };
        for entry in entries {
            let position = file.position_of(entry);
            let locate = |error: Error| error.in_layer(&layer, Some(position));
            let text = path_of(entry).map_err(locate)?;
            let is_pattern = has_wildcard(&text) && !folder.join(&text).exists();
            let paths = if is_pattern {
                matches(folder, &text, &mut sources.awaited).map_err(locate)?
            } else {
                vec![folder.join(&text)]
            };
            if paths.is_empty() {
                sources
                    .hints
                    .push(Hint::NoMatch { layer: layer.clone(), pattern: printable(&text) });
            }
            for path in paths {
                let import = import(path, position).map_err(locate)?;
                // `*.yaml` means the others.
                if !is_pattern || real_path != Some(&import.real_path) {
                    imports.push(import);
                }
            }
        }
    }
    Ok(imports)
}

fn path_of(entry: Node<'_>) -> Result<String> {
    let refuse = |cause| Error::new(ErrorKind::InvalidSetting, format!("`$extends` takes {cause}"));
    let Content::String(text) = entry.content() else {
        return Err(refuse("a path or a list of paths"));
    };
    let text = text.to_string_lossy().into_owned();
    if text.contains("${") { Err(refuse("no placeholders")) } else { Ok(text) }
}

fn import(path: PathBuf, position: (u64, u64)) -> Result<Import> {
    let real_path = path.canonicalize().map_err(|error| unreadable(&path, &error))?;
    // A device or a pipe may never end.
    if !real_path.is_file() {
        return Err(unreadable(&path, &io::Error::other("it is not a file")));
    }
    // Behind a symbolic link, `..` leads elsewhere than it reads.
    let short = without_detours(&path);
    let is_same = short.canonicalize().is_ok_and(|short| short == real_path);
    Ok(Import { name: if is_same { short } else { path }, real_path, position })
}

fn without_detours(path: &Path) -> PathBuf {
    let mut short = PathBuf::new();
    for part in path.components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir if short.file_name().is_some() => drop(short.pop()),
            _ => short.push(part),
        }
    }
    short
}

pub(crate) fn unreadable(path: &Path, error: &io::Error) -> Error {
    let path = printable(&path.display().to_string());
    Error::new(ErrorKind::Io, format!("cannot extend {path}: {error}"))
}
