//! The shapes of JSON that every row of the command runs on, and what to ask of each.

use std::path::PathBuf;

use anyhow::Result;
use objkit::text::Document;
use serde_json::{Value, json};

use crate::data::{COMPAT, Data, GEO, indent};

/// One large document.
#[derive(Clone, Copy)]
pub(crate) struct Shape {
    pub(crate) name: &'static str,
    pub(crate) file: fn(&Data) -> Result<PathBuf>,
    /// A path near the end, which objkit, jq and JSONPath all spell like this.
    pub(crate) late: &'static str,
    /// A key of scalars that is all over the document.
    pub(crate) key: &'static str,
    /// Three scalars that are far apart.
    scalars: [&'static str; 3],
}

const COMPAT_SHAPE: Shape = Shape {
    name: "compat",
    file: |data| Ok(data.file(COMPAT)),
    late: "webextensions.api.tabs.query.__compat",
    key: "deprecated",
    scalars: [
        "api.Window.__compat.source_file",
        "css.properties.color.__compat.source_file",
        "webextensions.api.tabs.query.__compat.source_file",
    ],
};

pub(crate) const SHAPES: [Shape; 4] = [
    COMPAT_SHAPE,
    Shape {
        name: "indented",
        file: |data| data.derived("indented.json", || indent(&data.value(COMPAT)?, 4)),
        ..COMPAT_SHAPE
    },
    Shape {
        name: "geo",
        file: |data| Ok(data.file(GEO)),
        late: "features[247].properties",
        key: "A3",
        scalars: [
            "features[0].properties.A3",
            "features[120].properties.A3",
            "features[247].geometry.coordinates[0][0][0][0]",
        ],
    },
    Shape {
        name: "emoji",
        file: |data| data.derived("emoji.json", || indent(&data.emoji()?, 2)),
        late: "zh[1900]",
        key: "hexcode",
        scalars: ["bn[10].label", "ja[1000].label", "zh[1900].label"],
    },
];

impl Shape {
    /// A copy in which three values differ.
    pub(crate) fn changed(self, data: &Data) -> Result<PathBuf> {
        data.derived(&format!("{}-changed.json", self.name), || {
            let text = std::fs::read_to_string((self.file)(data)?)?;
            let document = Document::parse(&text)?;
            let mut editor = document.edit();
            for path in self.scalars {
                editor.set(path, "changed")?;
            }
            Ok(editor.finish()?.to_string())
        })
    }
}

/// A small file to lay over any shape.
pub(crate) fn overlay(data: &Data) -> Result<PathBuf> {
    let overlay = json!({"__meta": {"version": "local"}, "local": {"debug": true}});
    data.derived("overlay.json", || Ok(overlay.to_string()))
}

/// Many small records.
#[derive(Clone, Copy)]
pub(crate) struct Lines {
    pub(crate) name: &'static str,
    /// Each record once, about 20 MB.
    once: fn(&Data) -> Result<String>,
    /// A path that every record has.
    pub(crate) path: &'static str,
    /// A path, and the JSON that about a tenth or a fifth of the records have there.
    pub(crate) filter: (&'static str, &'static str),
    /// The key to rename to `id`.
    renamed: &'static str,
    removed: [&'static str; 3],
}

pub(crate) const RECORDS: Lines = Lines {
    name: "records",
    once: Data::records,
    path: "support.firefox",
    filter: ("status.experimental", "true"),
    renamed: "feature",
    removed: ["source_file", "tags", "support.ie"],
};

pub(crate) const LINES: [Lines; 2] = [
    RECORDS,
    Lines {
        name: "emoji-lines",
        once: Data::emoji_lines,
        path: "label",
        filter: ("group", "1"),
        renamed: "label",
        removed: ["text", "tags", "skins"],
    },
];

impl Lines {
    /// JSON Lines with each record `copies` times.
    pub(crate) fn file(self, data: &Data, copies: usize) -> Result<PathBuf> {
        data.derived(&format!("{}-{copies}.jsonl", self.name), || match copies {
            1 => (self.once)(data),
            _ => Ok(std::fs::read_to_string(self.file(data, 1)?)?.repeat(copies)),
        })
    }

    /// The same records as one array, on one line.
    pub(crate) fn array(self, data: &Data, copies: usize) -> Result<PathBuf> {
        data.derived(&format!("{}-{copies}.json", self.name), || {
            let lines = std::fs::read_to_string(self.file(data, copies)?)?;
            Ok(format!("[{}]", lines.trim_end().replace('\n', ",")))
        })
    }

    /// Three removals and a rename.
    pub(crate) fn spec(self) -> Result<Value> {
        let mut spec = json!({self.renamed: {"$rename": "id"}});
        for path in self.removed {
            objkit::util::set(&mut spec, path, json!({"$remove": true}))?;
        }
        Ok(spec)
    }

    pub(crate) fn spec_file(self, data: &Data) -> Result<PathBuf> {
        data.derived(&format!("{}-spec.json", self.name), || Ok(self.spec()?.to_string()))
    }

    /// The edit of [`spec`](Self::spec). It leaves `id` last, which spares jq rebuilding each record.
    pub(crate) fn jq_edit(self) -> String {
        format!(".id = .{0} | del(.{0}, .{1})", self.renamed, self.removed.join(", ."))
    }
}
