//! The real inputs, which come from npm packages.

use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result};
use objkit::text::Document;
use serde_json::{Map, Value, json};

pub(crate) const COMPAT: &str = "node_modules/@mdn/browser-compat-data/data.json";
pub(crate) const ATLAS: &str = "node_modules/world-atlas/countries-10m.json";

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

    pub(crate) fn write(&self, name: &str, text: &str) -> Result<PathBuf> {
        let file = self.file(name);
        fs::write(&file, text).with_context(|| format!("cannot write {}", file.display()))?;
        Ok(file)
    }

    /// The text of compat's `http` member.
    pub(crate) fn http(&self) -> Result<String> {
        Ok(Document::parse(&self.text(COMPAT)?)?.try_get("http")?.as_json().to_owned())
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

/// The transform of the records.
pub(crate) fn record_spec() -> Value {
    json!({
        "feature": {"$rename": "id"},
        "source_file": {"$remove": true},
        "support": {"ie": {"$remove": true}},
        "tags": {"$remove": true},
    })
}

/// Removes `source_file` at any depth, and so visits the whole of a document.
pub(crate) fn any_depth_spec() -> Value {
    json!({"source_file": {"$remove": true}, "$glob": {"*": {"$mirror": ""}}})
}
