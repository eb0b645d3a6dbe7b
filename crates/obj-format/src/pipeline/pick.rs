//! Which documents of a file to work on.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use crate::{Error, File};

/// Some of the documents of a file. An empty YAML document is never picked, and has no number.
#[derive(Clone, Debug)]
pub struct Pick {
    rule: Rule,
    /// Clones share this, so that it covers all the files of a run.
    has_picked: Arc<AtomicBool>,
}

#[derive(Clone, Debug)]
enum Rule {
    Index(isize),
    #[cfg(feature = "query")]
    Filter(obj_query::Filter),
}

impl Pick {
    /// The document with this number, from 0. A negative number counts from the end.
    pub fn index(index: isize) -> Self {
        Pick { rule: Rule::Index(index), has_picked: Arc::default() }
    }

    /// The documents that pass `filter`.
    #[cfg(feature = "query")]
    pub fn filter(filter: obj_query::Filter) -> Self {
        Pick { rule: Rule::Filter(filter), has_picked: Arc::default() }
    }

    /// Whether this or a clone has picked a document so far.
    pub fn has_picked(&self) -> bool {
        self.has_picked.load(Relaxed)
    }

    /// Whether the rule needs to know how many documents come before one, or after it.
    pub(super) fn counts_documents(&self) -> bool {
        matches!(self.rule, Rule::Index(_))
    }

    /// Says for each document of `file` whether it is picked.
    pub(super) fn in_file(&self, file: &File) -> Result<Vec<bool>, Error> {
        let mut picked = vec![false; file.roots().len()];
        let numbered: Vec<_> =
            file.roots().enumerate().filter(|&(_, root)| !File::is_blank(root)).collect();
        for (number, &(index, _root)) in numbered.iter().enumerate() {
            picked[index] = match self.rule {
                Rule::Index(wanted @ ..0) => wanted.unsigned_abs() == numbered.len() - number,
                Rule::Index(wanted) => wanted.unsigned_abs() == number,
                #[cfg(feature = "query")]
                Rule::Filter(ref filter) => filter.within(_root)(_root)?,
            };
        }
        self.has_picked.fetch_or(picked.contains(&true), Relaxed);
        Ok(picked)
    }
}
