//! The list of formats. Each has a folder of its own in this crate.

#[cfg(feature = "edit")]
use obj_path::view::NodeView;
#[cfg(feature = "edit")]
use obj_tree::{Fault, Notation};

use crate::Format;

/// Hands the list to the macro `$take`. A line gives the variant of `obj_format::Format` with its
/// docs, the folder, and the feature of this crate that the folder's writer needs.
#[macro_export]
macro_rules! with_formats {
    ($take:ident) => {
        $take! {
            /// JSON, with comments and trailing commas, and JSON Lines.
            Json in json if "edit",
            /// YAML 1.2, with the core schema and merge keys.
            Yaml in yaml if "yaml",
            /// TOML 1.1.
            Toml in toml if "toml",
            /// Lines of `NAME=value`.
            Env in env if "edit",
            /// INI: sections of `key = value`, as Python's configparser reads them.
            Ini in ini if "ini",
            /// Java properties, as `java.util.Properties` loads them from UTF-8.
            Properties in properties if "properties",
        }
    };
}

macro_rules! define {
    ($($(#[$doc:meta])* $variant:ident in $folder:ident if $feature:literal,)*) => {
        pub static FORMATS: &[&Format] = &[$(&crate::$folder::FORMAT),*];

        /// Writes `node` as one document, which ends with a line break. A writer is generic, so a
        /// [`Format`] cannot point to it.
        #[cfg(feature = "edit")]
        pub fn write<'a>(notation: Notation, node: impl NodeView<'a>) -> Result<String, Fault> {
            $(
                #[cfg(feature = $feature)]
                if notation == crate::$folder::NOTATION {
                    return crate::$folder::write(node);
                }
            )*
            Err(Format::of(notation).switched_off())
        }
    };
}

with_formats!(define);
