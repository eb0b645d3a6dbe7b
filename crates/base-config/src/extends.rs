//! Finding the files that `$extends` names.

use std::collections::{HashMap, HashSet};
use std::io;
use std::path::{Component, Path, PathBuf};

use obj_path::Segment;
use obj_path::internal::printable;
use obj_path::view::{Content, Kind, NodeView};
use obj_tree::Node;

use crate::file::File;
use crate::pattern::{has_wildcard, matches, split, unreadable};
use crate::{Error, ErrorKind, Hint, Result};

pub(crate) const KEY: Segment<'static> = Segment::Key("$extends");

#[derive(Clone)]
pub(crate) struct Import {
    /// For messages.
    pub(crate) name: PathBuf,
    /// Tells whether two names are one file.
    pub(crate) real_path: PathBuf,
    /// Where it is named.
    pub(crate) position: (u64, u64),
}

/// What each pattern gave, by its real folder. Many files may extend the same one.
#[derive(Default)]
pub(crate) struct Patterns(HashMap<(PathBuf, String), Option<Vec<Import>>>);

/// What a search for imports knows, and what it reports.
pub(crate) struct Search<'s> {
    pub(crate) patterns: &'s mut Patterns,
    /// The real paths of the files that need no import.
    pub(crate) added: &'s HashSet<PathBuf>,
    pub(crate) searched: &'s mut Vec<PathBuf>,
    pub(crate) hints: &'s mut Vec<Hint>,
}

impl Search<'_> {
    /// The files that fit and are still to be added, or `None` if no file fits.
    fn pending(&mut self, folder: &Path, text: &str) -> Result<Option<&[Import]>> {
        let (fixed, pattern) = split(text);
        let start = folder.join(fixed);
        let key = (
            Path::new(".").join(&start).canonicalize().unwrap_or(start.clone()),
            pattern.to_owned(),
        );
        if !self.patterns.0.contains_key(&key) {
            let paths = matches(&start, pattern, self.searched)?;
            let imports =
                paths.into_iter().map(|path| import(path, (0, 0))).collect::<Result<Vec<_>>>()?;
            self.patterns.0.insert(key.clone(), (!imports.is_empty()).then_some(imports));
        }
        Ok(self.patterns.0.get_mut(&key).and_then(Option::as_mut).map(|imports| {
            imports.retain(|import| !self.added.contains(&import.real_path));
            &imports[..]
        }))
    }
}

/// The files that lie directly below `file`, lowest first.
pub(crate) fn imports(
    real_path: Option<&Path>,
    file: &File,
    mut search: Search<'_>,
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
            if !has_wildcard(&text) || folder.join(&text).exists() {
                imports.push(import(folder.join(&text), position).map_err(locate)?);
            } else if let Some(found) = search.pending(folder, &text).map_err(locate)? {
                // `*.yaml` means the others.
                let others = found.iter().filter(|import| real_path != Some(&import.real_path));
                imports.extend(others.map(|import| Import { position, ..import.clone() }));
            } else {
                search
                    .hints
                    .push(Hint::NoMatch { layer: layer.clone(), pattern: printable(&text) });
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
