//! The tests of all formats, which need the features of all.
#![cfg(all(
    feature = "env",
    feature = "ini",
    feature = "properties",
    feature = "toml",
    feature = "yaml"
))]

mod any_edit;
mod edit_env;
mod edit_links;
mod edit_spacing;
mod edit_toml;
mod edit_yaml;
mod files;
mod ini;
mod java_properties;
mod library;
mod limits;
mod many_files;
#[cfg(feature = "merge3")]
mod merge3;
mod model;
mod properties;
#[cfg(feature = "query")]
mod queries;
mod reading;
#[cfg(feature = "save")]
mod saving;
mod store;
mod text_formats;
mod typed;
mod writing;

use obj_format::{Error, File, Format};
use obj_text::Document;

/// The text after edits such as `a.b = 1; del c; insert d[0] 2; move e f`.
fn edited(format: Format, text: &str, edits: &str) -> Result<String, Error> {
    let mut file = File::parse(text, format).unwrap();
    let outcome = file.edit(|editor| {
        for edit in edits.split("; ") {
            match edit.splitn(3, ' ').collect::<Vec<_>>()[..] {
                ["del", path] => editor.del(path)?,
                ["move", from, to] => editor.move_to(from, to)?,
                ["insert", path, json] => {
                    editor.insert_node(path, Document::parse(json)?.root())?
                }
                [path, "=", json] => editor.set_node(path, Document::parse(json)?.root())?,
                _ => panic!("unknown edit {edit}"),
            };
        }
        Ok(editor)
    });
    if outcome.is_err() {
        assert_eq!(file.text(), text, "a failed edit changes nothing");
    }
    outcome.map(|()| file.text().to_owned())
}

/// Checks an edit under each kind of line end.
#[track_caller]
fn check_edit(format: Format, text: &str, edits: &str, wanted: &str) {
    let line_ends = if text.contains('\n') { &["\n", "\r\n", "\r"][..] } else { &["\n"] };
    for end in line_ends {
        let found =
            edited(format, &text.replace('\n', end), edits).map_err(|error| error.to_string());
        assert_eq!(found, Ok(wanted.replace('\n', end)), "{edits}");
    }
}

#[track_caller]
fn check_refusal(format: Format, text: &str, edits: &str, wanted: &str) {
    assert_eq!(edited(format, text, edits).unwrap_err().to_string(), wanted);
}

/// Checks the data of a text under each kind of line end.
#[track_caller]
fn check_reading(format: Format, text: &str, json: &str) {
    for end in ["\n", "\r\n", "\r"] {
        let file = File::parse(text.replace('\n', end), format).unwrap();
        assert_eq!(file.json().trim_end(), json, "{end:?}");
    }
}
