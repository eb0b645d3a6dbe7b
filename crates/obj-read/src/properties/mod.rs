//! Java properties, as `java.util.Properties` loads them from UTF-8.

#[cfg(all(feature = "properties", feature = "edit"))]
mod edit;
#[cfg(feature = "properties")]
mod read;
#[cfg(all(feature = "properties", feature = "edit"))]
mod write;

use obj_tree::{Description, Notation};

#[cfg(all(feature = "properties", feature = "edit"))]
pub(crate) use self::write::write;
use crate::Format;

pub const NOTATION: Notation = Notation(&Description {
    comment_marks: &["#", "!"],
    has_only_text: true,
    has_paths_as_keys: true,
    ..Description::new("Java properties")
});

pub static FORMAT: Format = Format {
    takes_any_text: true,
    extensions: &["properties"],
    #[cfg(feature = "properties")]
    grammar: Some(&read::GRAMMAR),
    #[cfg(all(feature = "properties", feature = "edit"))]
    editors: &[edit::edit],
    ..Format::new(NOTATION, "properties")
};
