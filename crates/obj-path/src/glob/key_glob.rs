use super::expand::{Subject, expand};
use super::wildcard::{self, Token};
use crate::Error;

/// A pattern over one whole key, in the dialect of one segment of a [`Glob`](crate::Glob).
/// The key is not escaped, so `*` spans `.` and `/`.
///
/// ```
/// let glob = obj_path::KeyGlob::new("{text,image}/*")?;
/// assert!(glob.matches("text/html"));
/// assert!(!glob.matches("font/woff"));
/// # Ok::<(), obj_path::Error>(())
/// ```
#[derive(Clone)]
pub struct KeyGlob {
    text: Box<str>,
    negated: bool,
    /// Sorted.
    literals: Vec<String>,
    wildcards: Vec<Vec<Token>>,
}

impl KeyGlob {
    /// Compiles a glob.
    ///
    /// # Errors
    /// If it is malformed, uses an extglob such as `@(a|b)`, or is past the [`limits`](crate::limits).
    pub fn new(text: &str) -> Result<Self, Error> {
        let expansion = expand(text, Subject::Key)?;
        let (mut literals, mut wildcards) = (Vec::new(), Vec::new());
        for choice in expansion.choices {
            match wildcard::literal(&choice) {
                Some(key) => literals.push(key),
                None => wildcards.push(choice),
            }
        }
        literals.sort_unstable();
        Ok(KeyGlob { text: text.into(), negated: expansion.negated, literals, wildcards })
    }

    /// The text that this was compiled from.
    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// Whether the whole of `key` matches.
    #[inline]
    pub fn matches(&self, key: &str) -> bool {
        let found = self.literals.binary_search_by(|known| known.as_str().cmp(key)).is_ok()
            || self.wildcards.iter().any(|tokens| wildcard::matches(tokens, key));
        found != self.negated
    }
}

crate::pattern_traits!(KeyGlob, new, text);
