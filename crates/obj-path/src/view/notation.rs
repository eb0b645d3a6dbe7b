//! What shared code may know of a file format. Each format describes itself in its own folder of
//! `obj-read`. It is not public API.

use std::borrow::Cow;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Deref;

use crate::{Path, Segment};

/// The format that a value is written in. Code asks its [`Description`], and not which one it is.
#[derive(Clone, Copy)]
pub struct Notation(pub &'static Description);

/// The facts about a format.
#[derive(Debug)]
pub struct Description {
    /// The name in messages, which no other format has.
    pub name: &'static str,
    /// What starts a comment. A new comment gets the first.
    pub comment_marks: &'static [&'static str],
    /// Whether equal data can mean different things, by a tag or by how a scalar is spelled.
    pub spelling_matters: bool,
    /// Whether a value can have a tag, such as `!Ref`.
    pub has_tags: bool,
    /// Whether there are dates and times, in which the seconds may be left out.
    pub has_times: bool,
    /// Whether `1.0` and `1` have different types.
    pub tells_floats_from_integers: bool,
    /// Whether there is no null, so that a field which is `None` is left out.
    pub lacks_null: bool,
    /// How infinity, its negative and NaN are written, if the format has them.
    pub not_finite: Option<[&'static str; 3]>,
    /// Whether the reader's type decides what a scalar without quotes is, so that `1.10` may be text.
    pub has_untyped_scalars: bool,
    /// Whether every value is text, so that a number is written and read back as a string.
    pub has_only_text: bool,
    /// Whether the data is one flat object whose keys stand for paths, as `server.port` does.
    pub has_paths_as_keys: bool,
    /// Whether the file sets environment variables. No message may quote such a file.
    pub holds_variables: bool,
    /// Whether indentation says what an entry belongs to.
    pub nests_by_indentation: bool,
    /// What stands between two documents, if a file can hold several.
    pub document_separator: Option<&'static str>,
    /// Whether a document with nothing in it, as between two separators, does not count.
    pub skips_empty_documents: bool,
    /// Whether strict reading takes a lone CR for a line end.
    pub allows_lone_returns: bool,
}

impl Description {
    /// A format of one document, with `#` comments and typed values.
    pub const fn new(name: &'static str) -> Self {
        Description {
            name,
            comment_marks: &["#"],
            spelling_matters: true,
            has_tags: false,
            has_times: false,
            tells_floats_from_integers: false,
            lacks_null: false,
            not_finite: None,
            has_untyped_scalars: false,
            has_only_text: false,
            has_paths_as_keys: false,
            holds_variables: false,
            nests_by_indentation: false,
            document_separator: None,
            skips_empty_documents: false,
            allows_lone_returns: true,
        }
    }

    /// Whether `text` starts with a comment.
    pub fn starts_comment(&self, text: &str) -> bool {
        self.comment_marks.iter().any(|mark| text.starts_with(mark))
    }

    /// What `path` names in a document of this format. Where keys stand for paths, `a.b[0]` is the
    /// one key of that name.
    #[inline]
    pub fn resolve<'p>(&self, path: &'p Path) -> Cow<'p, Path> {
        match self.has_paths_as_keys && path.len() > 1 {
            true => as_one_key(path).map_or(Cow::Borrowed(path), Cow::Owned),
            false => Cow::Borrowed(path),
        }
    }
}

/// `None` if an index counts from the end, which no key can say.
fn as_one_key(path: &Path) -> Option<Path> {
    let mut key = String::new();
    for (nth, segment) in path.segments().enumerate() {
        match segment {
            Segment::Key(name) => key.extend([if nth == 0 { "" } else { "." }, name]),
            Segment::Index(index) => key += &format!("[{index}]"),
            _ => return None,
        }
    }
    Some(Path::from_iter([Segment::Key(&key)]))
}

impl Notation {
    /// The notation of the node view itself, and so of all data that comes from no file.
    pub const JSON: Notation = Notation(&Description {
        comment_marks: &["//", "/*"],
        spelling_matters: false,
        document_separator: Some(""),
        ..Description::new("JSON")
    });
}

impl Deref for Notation {
    type Target = Description;

    #[inline]
    fn deref(&self) -> &Description {
        self.0
    }
}

impl PartialEq for Notation {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Eq for Notation {}

impl Hash for Notation {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.name.hash(state);
    }
}

impl fmt::Display for Notation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name)
    }
}

impl fmt::Debug for Notation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name)
    }
}
