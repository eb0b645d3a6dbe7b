//! What a merge could not decide.

use std::fmt;

use obj_path::Path;
use obj_path::internal::place;

use crate::Error;

/// A place where the changes of the two sides do not go together. `Display` gives its path and its cause.
///
/// ```
/// use obj_format::{ConflictKind, File, Format, Merge3};
///
/// let json = |text| File::parse(text, Format::Json);
/// let (ours, base, theirs) = (json(r#"{"a": 2}"#)?, json(r#"{"a": 1}"#)?, json(r#"{"a": 3}"#)?);
/// let merged = Merge3::new().merge(&ours, &base, &theirs)?;
/// let conflict = &merged.conflicts()[0];
/// assert_eq!(conflict.kind(), ConflictKind::Value);
/// assert_eq!(conflict.path(), &obj_path::path!["a"]);
/// # Ok::<(), obj_format::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    pub(super) kind: ConflictKind,
    pub(super) document: Option<usize>,
    pub(super) path: Path,
}

/// The cause of a [`Conflict`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ConflictKind {
    /// Each side gave the entry another value.
    Value,
    /// Each side gave the entry another comment.
    Comment,
    /// One side changed the entry, and the other removed it.
    Removal,
    /// Both sides added this key or this identity, with different values.
    Addition,
    /// Each side put the items in another order.
    Order,
    /// An alias would lose its anchor, or name another one.
    Alias,
    /// It is in doubt which item of one version is which of another.
    Pairing,
    /// The inputs were merged by lines, and both sides changed the same ones.
    Lines,
    /// The merged text did not read back with each side's changes. Favoring a side does not settle this.
    Unverified,
}

impl Conflict {
    /// A conflict that has no place in the data.
    pub(super) fn of_file(kind: ConflictKind) -> Self {
        Conflict { kind, document: None, path: Path::default() }
    }

    /// The cause.
    pub fn kind(&self) -> ConflictKind {
        self.kind
    }

    /// The index of the document, if the file has several.
    pub fn document(&self) -> Option<usize> {
        self.document
    }

    /// The place in the document. Indexes are those that the result has with our side of each conflict.
    pub fn path(&self) -> &Path {
        &self.path
    }
}

impl fmt::Display for Conflict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.document, self.path.is_empty()) {
            (Some(index), true) => write!(f, "document {index}: ")?,
            (Some(index), false) => write!(f, "{} of document {index}: ", place(&self.path))?,
            (None, false) => write!(f, "{}: ", place(&self.path))?,
            (None, true) => {}
        }
        f.write_str(match self.kind {
            ConflictKind::Value => "both sides changed the value",
            ConflictKind::Comment => "both sides changed the comment",
            ConflictKind::Removal => "one side changed what the other removed",
            ConflictKind::Addition => "both sides added it, with different values",
            ConflictKind::Order => "both sides changed the order",
            ConflictKind::Alias => "an alias would lose its anchor",
            ConflictKind::Pairing => "it is in doubt which items are the same",
            ConflictKind::Lines => "both sides changed the same lines",
            ConflictKind::Unverified => "the merged text would not have each side's changes",
        })
    }
}

impl Error {
    /// Whether a text could not be read because it has conflict markers.
    #[doc(hidden)]
    pub fn is_merge_conflict(&self) -> bool {
        self.cause().contains(obj_tree::json_tokens::MERGE_CONFLICT)
    }
}
