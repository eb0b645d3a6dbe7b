//! Storing nested data in a flat file whose keys stand for paths, as `servers[0].port` does.

use foldhash::{HashMap, HashSet};
use obj_edit::Origin;
use obj_path::internal::Notation;
use obj_path::view::NodeView;
use obj_path::{Path, Segment};
use obj_tree::ser::{Data, Serialized};

use super::compare::{first_difference, same};
use super::flat_moves::{FlatMoves, InDoubt};
use super::{IN_DOUBT, Store};
use crate::{Error, File};

impl Store<'_> {
    /// Sets and removes the keys of the leaves that differ.
    pub(super) fn apply_to_flat_keys(&self, file: &File) -> Result<File, Error> {
        let root = file.root()?;
        let keys = root.children().filter_map(|entry| entry.key()?.into_str());
        let written: HashSet<String> = keys.map(String::from).collect();
        let prefix = key_of(self.path, root.notation());
        let old = match self.reader.read_file(file, self.path) {
            Ok(old) => old,
            Err(error) if error.is_absent() || written.is_empty() => Data::Unset.into(),
            Err(error) => return Err(error),
        };
        let (before, after) =
            (leaves(&old, &prefix, &written), leaves(self.new, &prefix, &written));
        let before: HashMap<_, _> = before.into_iter().collect();

        let extras = root.children().filter_map(|entry| {
            let key = entry.key()?.to_string_lossy().into_owned();
            (!before.contains_key(&key) || !entry.comments().is_empty()).then_some(key)
        });
        let moves = FlatMoves::between(&old, self.new, &prefix, &Vec::from_iter(extras)).map_err(
            |InDoubt(key)| self.refusal(file, &Path::new(), &format!("`{key}`: {IN_DOUBT}")),
        )?;
        let file = &moves.apply(file)?;
        let before =
            before.into_iter().filter_map(|(key, text)| Some((moves.new_key(&key)?, text)));
        let before = before.collect();
        // A part of a default, such as one item of a list, may not read back without the rest.
        let change = |writes_defaults| self.change_leaves(file, &before, &after, writes_defaults);
        change(false).or_else(|_| change(true))
    }

    fn change_leaves(
        &self,
        file: &File,
        before: &HashMap<String, String>,
        after: &[(String, String)],
        writes_defaults: bool,
    ) -> Result<File, Error> {
        let staying: HashSet<_> = after.iter().map(|(key, _)| key).collect();
        let mut edited = file.clone();
        edited.edit(|editor| {
            let written: HashSet<_> =
                editor.original().children().filter_map(Origin::key).collect();
            let is_written = |key: &str| written.contains(&key.into());
            editor.remove_comments(true);
            for key in before.keys().filter(|key| !staying.contains(key) && is_written(key)) {
                editor.del([key])?;
            }
            for (key, text) in after {
                if before.get(key) != Some(text) || (writes_defaults && !is_written(key)) {
                    editor.set([key], text)?;
                }
            }
            Ok(editor)
        })?;
        let found = match self.reader.read_file(&edited, self.path) {
            Err(error) if error.is_absent() => Data::Unset.into(),
            found => found.map_err(|error| self.unreadable(file, &error))?,
        };
        if same(&found, self.new) {
            return Ok(edited);
        }
        let cause = "the file would not read back as the value";
        Err(self.refusal(file, &first_difference(&found, self.new), cause))
    }
}

/// The key that `path` names.
fn key_of(path: &Path, notation: Notation) -> String {
    let key = notation.resolve(path);
    key.last().map(|key: Segment<'_>| key.with_str(str::to_owned)).unwrap_or_default()
}

/// The key of the child of `container` at `index`. Brackets keep a name with dots in one piece.
pub(super) fn child_key(prefix: &str, container: &Serialized, index: usize) -> String {
    match (&container.data, &container.children()[index].key) {
        (Data::List(_), _) => format!("{prefix}[{index}]"),
        (_, name) if prefix.is_empty() => name.to_string(),
        (_, name) if name.contains(['.', '[']) => format!("{prefix}[{name}]"),
        (_, name) => format!("{prefix}.{name}"),
    }
}

/// The key and the text of each leaf of `value`, in order. A list that is empty, or that is
/// `written` under one key, is one leaf with commas.
fn leaves(value: &Serialized, key: &str, written: &HashSet<String>) -> Vec<(String, String)> {
    let (mut found, mut pending) = (Vec::new(), vec![(key.to_owned(), value)]);
    while let Some((key, value)) = pending.pop() {
        let is_one_line = |items: &[Serialized]| {
            items.is_empty()
                || (written.contains(&key) && !items.iter().any(|item| item.kind().is_container()))
        };
        match &value.data {
            Data::Null | Data::Unset => {}
            Data::List(items) if is_one_line(items) => {
                found.push((key, items.iter().map(text_of).collect::<Vec<_>>().join(",")));
            }
            Data::List(_) | Data::Object(_) | Data::Variant(_) => {
                let children = value.children().iter().enumerate().rev();
                pending
                    .extend(children.map(|(index, child)| (child_key(&key, value, index), child)));
            }
            _ => found.push((key, text_of(value))),
        }
    }
    found
}

fn text_of(scalar: &Serialized) -> String {
    match &scalar.data {
        Data::Text(text) | Data::Date(text) => text.clone(),
        Data::NotFinite(text) => (*text).into(),
        _ => scalar.to_json(),
    }
}
