//! What each format's folder provides.

use std::ops::Range;
use std::sync::Arc;

use obj_tree::{Fault, FaultKind, Grammar, Notation, Tree};

use crate::FORMATS;
#[cfg(feature = "edit")]
use crate::splicing::{Draft, EditBuffer};

/// Turns a draft into replacements in the text of its document.
#[cfg(feature = "edit")]
pub type Edit = for<'a> fn(&mut EditBuffer<'a>, &Draft<'a>) -> Result<(), Fault>;

/// Gives the start of the first document in the bytes after the offset, if all from there on reads the
/// same without what is before.
type FindDocument = fn(&[u8], usize) -> Option<usize>;

/// One format. Its names are known even if its feature is off, so that the error can say so.
#[derive(Debug)]
pub struct Format {
    pub notation: Notation,
    /// The word for it in an option such as `--from`, and the name of its Cargo feature.
    pub keyword: &'static str,
    /// The extensions of its files, in lower case. Each also serves as a keyword.
    pub extensions: &'static [&'static str],
    /// Says whether a whole file name, in lower case, tells this format.
    pub is_well_known: fn(&str) -> bool,
    /// The line that starts front matter in this format, and the lines that can end it.
    pub front_matter: Option<(&'static str, &'static [&'static str])>,
    /// Says whether a text under one of its names is read as JSON, if it is valid JSON.
    pub yields_to_json: fn(&str) -> bool,
    /// Whether nearly any text reads in this format, so that reading a file in it proves nothing.
    pub takes_any_text: bool,
    /// The encodings that strict reading takes.
    pub strict_encodings: Unicode,
    /// Makes a document whose only entry has the given text as its value.
    pub hold_value: fn(&str) -> String,
    /// The lines of a document with no data, for an edit to start from.
    pub empty_document: &'static str,
    /// Gives what must stand between other documents and the given text of a file.
    pub separator_before: fn(&str) -> &'static str,
    /// Finds where a large file can be cut, for a format whose documents can be told apart unread.
    pub next_document: Option<FindDocument>,
    /// `None` if the format's feature is off.
    pub grammar: Option<&'static Grammar>,
    /// The ways to edit a tree. Each later one is tried if the text does not read back.
    #[cfg(feature = "edit")]
    pub editors: &'static [Edit],
    /// Keeps a line break that is added after the given root, the last of its text, out of the data.
    /// `None` if it never becomes data.
    #[cfg(feature = "edit")]
    pub guard_last_value: Option<fn(&mut EditBuffer<'_>, obj_tree::Node<'_>)>,
}

/// Which forms of Unicode a format's standard allows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unicode {
    Utf8WithoutMark,
    Utf8,
    Any,
}

impl Format {
    /// The defaults, for a folder to override.
    pub(crate) const fn new(notation: Notation, keyword: &'static str) -> Self {
        Format {
            notation,
            keyword,
            extensions: &[],
            is_well_known: |_| false,
            front_matter: None,
            yields_to_json: |_| true,
            takes_any_text: false,
            strict_encodings: Unicode::Utf8,
            hold_value: |text| format!("V={text}\n"),
            empty_document: "",
            separator_before: |_| "",
            next_document: None,
            grammar: None,
            #[cfg(feature = "edit")]
            editors: &[],
            #[cfg(feature = "edit")]
            guard_last_value: None,
        }
    }

    pub fn of(notation: Notation) -> &'static Format {
        FORMATS.iter().find(|format| format.notation == notation).expect("every format is listed")
    }

    /// The error for a format whose feature is off.
    pub fn switched_off(&self) -> Fault {
        let cause = format!("{} needs the Cargo feature `{}`", self.notation, self.keyword);
        Fault::new(FaultKind::Unsupported, cause)
    }
}

/// Reads the part `data` of `text`. The tree has LF where all lines end in a lone CR.
pub fn read(
    notation: Notation,
    text: Arc<String>,
    data: Range<usize>,
    is_strict: bool,
) -> Result<Tree, Fault> {
    let format = Format::of(notation);
    format.grammar.ok_or_else(|| format.switched_off())?.parse(text, data, is_strict)
}
