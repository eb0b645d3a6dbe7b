//! Between a whole text and a Rust value, with a module for each format.

use obj_path::Path;
use obj_path::view::{Content, NodeView};
use obj_text::Item;
use obj_text::serialized::serialize;
use obj_tree::ser::{Conventions, Serialized};
use obj_tree::{Fault, FaultKind};
use serde::Serialize;

use crate::{Error, File, Format};

macro_rules! define_modules {
    ($($(#[$doc:meta])* $variant:ident in $folder:ident if $feature:literal,)*) => {$(
        $(#[$doc])*
        ///
        /// The functions have the names and the arguments of serde_json's, serde_yaml's and toml's.
        /// To keep a file's comments and layout, use [`File::store`].
        pub mod $folder {
            use crate::{Error, File, Format};

            /// Reads the only document of `text`, as [`File::get`] does.
            ///
            /// ```
            /// let ports: Vec<u16> = obj_format::json::from_str("[80, 443]")?;
            /// assert_eq!(ports, [80, 443]);
            /// # Ok::<(), obj_format::Error>(())
            /// ```
            ///
            /// # Errors
            /// If the text is not in the format, has several documents, or does not fit `T`.
            pub fn from_str<T: serde::de::DeserializeOwned>(text: &str) -> Result<T, Error> {
                File::parse(text, Format::$variant)?.get("")
            }

            /// Writes `value` as one document, which ends with a line break. A field that is `None`
            /// is left out if the format has no null.
            ///
            /// ```
            /// assert_eq!(obj_format::json::to_string(&[0.1_f32])?, "[\n  0.1\n]\n");
            /// # Ok::<(), obj_format::Error>(())
            /// ```
            ///
            /// # Errors
            /// If the value fails to serialize, or the format cannot hold it.
            pub fn to_string<T: serde::Serialize + ?Sized>(value: &T) -> Result<String, Error> {
                super::to_string(Format::$variant, value)
            }
        }
    )*};
}

obj_read::with_formats!(define_modules);

fn to_string<T: Serialize + ?Sized>(format: Format, value: &T) -> Result<String, Error> {
    write(format, serialize(value, format.notation())?)
}

fn write(format: Format, mut value: Serialized) -> Result<String, Error> {
    let notation = format.notation();
    value.spell(Conventions::native(notation));
    if notation.holds_variables {
        value.keep_keys(notation);
    }
    let text = format.write(&value)?;
    // The writer of such a format flattens what it cannot nest, which no type would read back.
    if notation.has_only_text
        && let Some(path) = first_lost_in(&value, &File::parse(&text, format)?)?
    {
        let cause = format!("{notation} cannot hold it in a way that reads back");
        return Err(Error::with_path(&Fault::new(FaultKind::Unwritable, cause), "", Some(path)));
    }
    Ok(text)
}

/// The path of the first member of `value` that `file` lacks, even where its keys nest at their dots.
fn first_lost_in(value: &Serialized, file: &File) -> Result<Option<Path>, Error> {
    let root = file.root()?;
    let lost = first_lost(value, root);
    let flat = root.as_tree_node().filter(|node| node.tree().notation().has_paths_as_keys);
    let nested = lost.as_ref().and(flat).and_then(|flat| flat.nested(&Path::new()).ok()?);
    Ok(nested
        .as_ref()
        .and_then(|tree| tree.root(0))
        .map_or(lost, |root| first_lost(value, root.into())))
}

/// The path of the first member of `value` that `written` lacks.
fn first_lost(value: &Serialized, written: Item<'_>) -> Option<Path> {
    let Content::Object(members) = written.content() else { return None };
    let members: foldhash::HashMap<_, _> = members.collect();
    value.children().iter().find_map(|member| {
        let below = match members.get(&(*member.key).into()) {
            Some(&item) if item.kind().is_container() == member.kind().is_container() => {
                first_lost(member, item)?
            }
            // Empty text reads as an empty list.
            Some(&item) if member.to_json() == "[]" && item.to_json() == r#""""# => return None,
            _ => Path::new(),
        };
        Some(Path::from_iter([&*member.key]).join(&below))
    })
}
