//! The real inputs, which come from npm packages.

use std::fs::{self, File};
use std::io::Write;
use std::path::PathBuf;

use anyhow::{Context, Result};
use objkit::text::Document;
use serde::Serialize;
use serde_json::ser::PrettyFormatter;
use serde_json::{Map, Serializer, Value, json};

pub(crate) const COMPAT: &str = "node_modules/@mdn/browser-compat-data/data.json";
pub(crate) const ATLAS: &str = "node_modules/world-atlas/countries-10m.json";
pub(crate) const GEO: &str = "node_modules/@geo-maps/countries-land-1km/map.geo.json";
const EMOJI: &str = "node_modules/emojibase-data";
/// What a run makes from the packages.
const DERIVED: &str = "derived";

/// The folder that `cargo xtask bench` installs into.
pub(crate) struct Data {
    folder: PathBuf,
}

impl Data {
    pub(crate) fn new(folder: PathBuf) -> Self {
        Data { folder }
    }

    pub(crate) fn file(&self, name: &str) -> PathBuf {
        self.folder.join(name)
    }

    pub(crate) fn text(&self, name: &str) -> Result<String> {
        let file = self.file(name);
        fs::read_to_string(&file).with_context(|| format!("cannot read {}", file.display()))
    }

    pub(crate) fn value(&self, name: &str) -> Result<Value> {
        Ok(self.text(name)?.parse()?)
    }

    /// A file that is made when a run first asks for it.
    pub(crate) fn derived(
        &self,
        name: &str,
        make: impl FnOnce() -> Result<String>,
    ) -> Result<PathBuf> {
        let path = self.file(DERIVED).join(name);
        if !path.exists() {
            let text = make()?;
            let mut file = File::create(&path)?;
            // Synced, so that the system does not write it out while a row is timed.
            let written = file.write_all(text.as_bytes()).and_then(|()| file.sync_all());
            written.with_context(|| format!("cannot write {}", path.display()))?;
        }
        Ok(path)
    }

    pub(crate) fn clear_derived(&self) -> Result<()> {
        let folder = self.file(DERIVED);
        if folder.exists() {
            fs::remove_dir_all(&folder)?;
        }
        Ok(fs::create_dir_all(folder)?)
    }

    /// The text of one member of a document.
    pub(crate) fn member(&self, name: &str, key: &str) -> Result<String> {
        Ok(Document::parse(&self.text(name)?)?.try_get(key)?.as_json().to_owned())
    }

    pub(crate) fn emoji_in(&self, language: &str) -> Result<Value> {
        self.value(&format!("{EMOJI}/{language}/data.json"))
    }

    /// The list of every language, in one object.
    pub(crate) fn emoji(&self) -> Result<Value> {
        let mut languages = Vec::new();
        for folder in fs::read_dir(self.file(EMOJI))? {
            let folder = folder?;
            if folder.path().join("data.json").is_file() {
                languages.push(folder.file_name().to_string_lossy().into_owned());
            }
        }
        languages.sort();
        languages.iter().map(|language| Ok((language, self.emoji_in(language)?))).collect()
    }

    /// Each entry of each language as a line.
    pub(crate) fn emoji_lines(&self) -> Result<String> {
        let emoji = self.emoji()?;
        let lists = emoji.as_object().into_iter().flat_map(Map::values).filter_map(Value::as_array);
        Ok(lists.flatten().map(|entry| format!("{entry}\n")).collect())
    }

    /// Each `__compat` object of compat as a line, with its dotted path under a first key `feature`.
    pub(crate) fn records(&self) -> Result<String> {
        let mut lines = String::new();
        push_records(&self.value(COMPAT)?, &mut Vec::new(), &mut lines);
        Ok(lines)
    }
}

fn push_records<'v>(value: &'v Value, path: &mut Vec<&'v str>, lines: &mut String) {
    for (key, child) in value.as_object().into_iter().flatten() {
        if let ("__compat", Value::Object(fields)) = (key.as_str(), child) {
            let mut record = Map::from_iter([("feature".into(), path.join(".").into())]);
            record.extend(fields.clone());
            *lines += &format!("{}\n", Value::Object(record));
        } else {
            path.push(key);
            push_records(child, path, lines);
            path.pop();
        }
    }
}

pub(crate) fn indent(value: &Value, spaces: usize) -> Result<String> {
    let (mut text, unit) = (Vec::new(), " ".repeat(spaces));
    let formatter = PrettyFormatter::with_indent(unit.as_bytes());
    value.serialize(&mut Serializer::with_formatter(&mut text, formatter))?;
    Ok(String::from_utf8(text)?)
}

/// Removes `key` at any depth, and so visits the whole of a document.
pub(crate) fn any_depth_spec(key: &str) -> Value {
    json!({key: {"$remove": true}, "$glob": {"*": {"$mirror": ""}}})
}
