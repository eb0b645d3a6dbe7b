//! Reading the variables, and picking those that override keys.

use std::ffi::OsString;
use std::path::PathBuf;

use obj_path::internal::printable;
use obj_path::view::{Content, NodeView};
use obj_tree::Notation;

use crate::Result;
use crate::names::is_index;
use crate::overrides::{Address, Given, Origin, Override};
use crate::sources::Sources;

#[derive(Default)]
pub(crate) struct Environment {
    pub(crate) prefix: Option<String>,
    /// Each with whether it may be missing.
    pub(crate) files: Vec<(PathBuf, bool)>,
    /// In place of the process's variables.
    pub(crate) given: Option<Vec<(OsString, OsString)>>,
    pub(crate) ignored: Vec<String>,
    pub(crate) reads_secret_files: bool,
}

pub(crate) struct Variable {
    pub(crate) name: String,
    pub(crate) value: OsString,
    /// The number of its env file, with its line and column there.
    written: Option<(usize, (u64, u64))>,
}

impl Environment {
    /// Every variable, lowest first. The process's are left alone unless something may use them.
    pub(crate) fn read(&self, sources: &mut Sources, expands: bool) -> Result<Vec<Variable>> {
        let mut variables = Vec::new();
        for (nth, (path, is_optional)) in self.files.iter().enumerate() {
            if *is_optional && sources.awaits(path) {
                continue;
            }
            let file = sources.open(path, Some(variables_format()))?;
            sources.env_files.push(path.clone());
            for entry in file.tree.roots().flat_map(|root| root.children()) {
                let (Some(name), Content::String(value)) = (entry.key(), entry.content()) else {
                    continue;
                };
                let (value, written) =
                    (value.to_string_lossy(), Some((nth, file.position_of(entry))));
                variables.push(Variable { name: name.into(), value: (&*value).into(), written });
            }
        }
        let real = match &self.given {
            Some(given) => given.clone(),
            None if expands || self.prefix.is_some() => std::env::vars_os().collect(),
            None => Vec::new(),
        };
        variables.extend(real.into_iter().map(|(name, value)| Variable {
            name: name.to_string_lossy().into(),
            value,
            written: None,
        }));
        Ok(variables)
    }

    /// The variables that are to override keys, lowest first.
    pub(crate) fn overrides(&self, variables: &[Variable]) -> Vec<Override> {
        let source = |it: &Variable| it.written.map_or(self.files.len(), |(nth, _)| nth);
        let heeded = variables.iter().filter(|it| !self.ignored.contains(&it.name));
        let mut chosen: Vec<_> = heeded.filter_map(|it| Some((self.key_name(it)?, it))).collect();
        // A container comes before its parts, and each element of a list before the next.
        chosen.sort_by_cached_key(|&(name, variable)| {
            let indices = name.split('_').filter(|word| !word.is_empty() && is_index(word));
            let indices: Vec<_> = indices.map(|digits| (digits.len(), digits)).collect();
            (source(variable), indices, name.replace('_', "").len(), name)
        });
        let as_override = |(key_name, variable): (&str, &Variable)| {
            let (name, file) = (printable(&variable.name), self.files.get(source(variable)));
            let keys = key_name.trim_start_matches('_');
            Override {
                layer: file
                    .map_or(name.clone(), |(file, _)| format!("{name} in {}", file.display())),
                position: variable.written.map(|(_, position)| position),
                folder: file.and_then(|(file, _)| file.parent()).map(PathBuf::from),
                address: Address::Name {
                    name: key_name.to_lowercase(),
                    may_be_new: self.prefix.is_some(),
                },
                value: Given::Text(variable.value.clone()),
                variable: Some(Origin {
                    name,
                    prefix: printable(&variable.name[..variable.name.len() - keys.len()]),
                    source: source(variable),
                    secret: self.reads_secret_files.then(Default::default),
                }),
            }
        };
        chosen.into_iter().map(as_override).collect()
    }

    /// The part of a variable's name that names a key, if it is to override one.
    fn key_name<'v>(&self, variable: &'v Variable) -> Option<&'v str> {
        match self.prefix.as_deref() {
            None => variable.written.map(|_| &*variable.name),
            Some("") => Some(&variable.name),
            Some(prefix) => variable.name.strip_prefix(prefix)?.strip_prefix('_'),
        }
    }
}

/// The format of an env file, whatever its name.
fn variables_format() -> Notation {
    let mut all = obj_read::FORMATS.iter().map(|format| format.notation);
    all.find(|notation| notation.holds_variables).expect("one format holds variables")
}
