//! TOML 1.1.

#[cfg(all(feature = "toml", feature = "edit"))]
mod edit;
#[cfg(all(feature = "toml", feature = "edit"))]
mod quote;
#[cfg(feature = "toml")]
pub mod read;
#[cfg(all(feature = "toml", feature = "edit"))]
mod write;

use obj_tree::{Description, Notation};

#[cfg(all(feature = "toml", feature = "edit"))]
pub(crate) use self::write::write;
use crate::Format;

pub const NOTATION: Notation = Notation(&Description {
    has_times: true,
    lacks_null: true,
    not_finite: Some(["inf", "-inf", "nan"]),
    tells_floats_from_integers: true,
    allows_lone_returns: false,
    ..Description::new("TOML")
});

const WELL_KNOWN: [&str; 6] =
    ["cargo.lock", "uv.lock", "poetry.lock", "pdm.lock", "gopkg.lock", "pipfile"];

pub static FORMAT: Format = Format {
    extensions: &["toml"],
    is_well_known: |name| WELL_KNOWN.contains(&name),
    front_matter: Some(("+++", &["+++"])),
    yields_to_json: |text| !is_lone_header(text),
    hold_value: |text| format!("v = {text}\n"),
    #[cfg(feature = "toml")]
    grammar: Some(&read::GRAMMAR),
    #[cfg(all(feature = "toml", feature = "edit"))]
    editors: &[edit::edit],
    ..Format::new(NOTATION, "toml")
};

/// Whether `text` is a header such as `[8080]`, which is JSON too.
fn is_lone_header(text: &str) -> bool {
    let name = text.trim_ascii().strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
    let name = name.unwrap_or_default().trim_matches(['[', ']']);
    !name.is_empty() && !name.contains([',', '{', '\n'])
}
