//! The layers over the files: one for each variable and each assignment.

use std::collections::HashMap;
use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::Arc;

use base_core::internal::{Layers, Locator, kind};
use obj_format::{Format, Options};
use obj_path::Path;
use obj_path::internal::printable;
use obj_path::view::{Kind, NodeView};
use obj_text::Document;
use serde_json::Value;

use crate::error::line_and_column;
use crate::extract::parse_bool;
use crate::loader::Loader;
use crate::names::Target;
use crate::{Error, ErrorKind, Hint, Result};

#[derive(Default)]
pub(crate) struct Environment {
    pub(crate) prefix: Option<String>,
    pub(crate) files: Vec<PathBuf>,
    /// In place of the process's variables.
    pub(crate) given: Option<Vec<(OsString, OsString)>>,
    pub(crate) assignments: Vec<String>,
}

pub(crate) struct Variable {
    pub(crate) name: String,
    pub(crate) value: OsString,
    /// The number of its env file, with its line and column there.
    written: Option<(usize, (u64, u64))>,
}

impl Environment {
    /// Every variable, lowest first. The process's are left alone unless something may use them.
    pub(crate) fn read(&self, options: Options, expands: bool) -> Result<Vec<Variable>> {
        let mut variables = Vec::new();
        for (nth, path) in self.files.iter().enumerate() {
            let unreadable = |error| Error::unreadable(path, error);
            let file = options.format(Format::Env).open(path).map_err(unreadable)?;
            for (name, value) in file.document().map_err(unreadable)?.root().entries() {
                let written = Some((nth, line_and_column(value.position())));
                let value: String =
                    value.deserialize().map_err(|error| unreadable(error.into()))?;
                variables.push(Variable { name: name.into(), value: value.into(), written });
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

    pub(crate) fn apply(&self, variables: &[Variable], loader: &mut Loader) -> Result<()> {
        let file_of = |variable: &Variable| variable.written.map(|(nth, _)| nth);
        for source in variables.chunk_by(|one, next| file_of(one) == file_of(next)) {
            self.apply_source(source, loader)?;
        }
        self.assignments.iter().try_for_each(|assignment| assign(assignment, &mut loader.layers))
    }

    /// Applies the variables of one file, or the real ones.
    fn apply_source(&self, variables: &[Variable], loader: &mut Loader) -> Result<()> {
        let Loader { layers, hints, .. } = loader;
        let mut chosen: Vec<_> =
            variables.iter().filter_map(|it| Some((self.key_name(it)?, it))).collect();
        // A container comes before its parts, and index 9 before 10.
        chosen.sort_by_cached_key(|(name, _)| (name.replace('_', "").len(), *name));
        let mut taken = HashMap::new();
        for (key_name, variable) in chosen {
            let mut layer = printable(&variable.name);
            if let Some((nth, _)) = variable.written {
                layer = format!("{layer} in {}", self.files[nth].display());
            }
            let position = variable.written.map(|(_, position)| position);
            let locate = |error: Error| error.in_layer(&layer, position);
            let target = Target::of_name(layers.top(), key_name, self.prefix.is_some());
            let Some(target) = target.map_err(locate)? else { continue };
            let refuse = |kind, cause: String| locate(Error::new(kind, cause).at(target.path()));
            if let Some(other) = taken.insert(target.keys.clone(), variable)
                && other.name != variable.name
                && other.value != variable.value
            {
                let cause = format!("{} gives this key another value", printable(&other.name));
                return Err(refuse(ErrorKind::Ambiguous, cause));
            }
            if target.is_beside_its_object(layers.top()) {
                let key = printable(&target.path().to_string());
                hints.push(Hint::NewKey { variable: layer.clone(), key });
            }
            let Some(text) = variable.value.to_str() else {
                return Err(refuse(ErrorKind::Syntax, "its value is not Unicode".into()));
            };
            let (json, keys) = (typed(&target, text).map_err(locate)?, target.keys);
            let locator = position.map(|position| Arc::new(move |_| position) as Locator);
            add(layers, &layer, locator, true, &keys, &json)?;
        }
        Ok(())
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

fn assign(assignment: &str, layers: &mut Layers) -> Result<()> {
    // A quoted key may hold `=` too. The message quotes nothing, since any part may be a value.
    let mut cuts = assignment.match_indices('=').map(|(at, _)| assignment.split_at(at)).take(100);
    let Some((path, text)) =
        cuts.find_map(|(path, text)| Some((Path::parse(path).ok()?, &text[1..])))
    else {
        let error = Error::new(ErrorKind::Syntax, "expected PATH=VALUE, with a well-formed path");
        return Err(error.in_layer("--set", None));
    };
    let layer = format!("--set {}", printable(&path.to_string()));
    let locate = |error: Error| error.in_layer(&layer, None);
    let target = Target::of_path(layers.top(), &path).map_err(locate)?;
    let (json, keys) = (typed(&target, text).map_err(locate)?, target.keys);
    add(layers, &layer, None, false, &keys, &json)
}

fn add(
    layers: &mut Layers,
    name: &str,
    locator: Option<Locator>,
    is_variable: bool,
    keys: &[String],
    json: &str,
) -> Result<()> {
    let value = Document::parse(json).expect("`typed` gives JSON");
    Ok(layers.add_value(name, locator, is_variable, keys, value.root())?)
}

/// `text` as JSON of the type that `target` has now.
fn typed(target: &Target<'_>, text: &str) -> Result<String> {
    let below = target.node.as_ref().map_or(Kind::Null, kind);
    let as_json =
        || Document::parse(text).ok().filter(|it| it.root().kind() == below).map(|_| text.into());
    let (json, wanted) = match below {
        Kind::Null | Kind::String => return Ok(Value::from(text).to_string()),
        Kind::Bool => (parse_bool(text).map(|flag| flag.to_string()), "true or false"),
        Kind::Number => (as_json(), "a number"),
        Kind::Array => (as_json(), "a JSON array"),
        Kind::Object => (as_json(), "a JSON object"),
    };
    json.ok_or_else(|| {
        let message = format!("expected {wanted}, like the value that it overrides");
        Error::new(ErrorKind::WrongType, message).at(target.path())
    })
}
