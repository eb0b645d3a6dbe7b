//! `--doc`: which documents a command is about.

use std::str::FromStr;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use objkit::format::{File, Format};
use objkit::path::view::{Kind, NodeView};
use objkit::query::{self, Filter};

use crate::failure::Result;

#[derive(Clone, Debug)]
pub(crate) struct Pick {
    rule: Rule,
    has_picked: Arc<AtomicBool>,
}

#[derive(Clone, Debug)]
enum Rule {
    /// A negative one counts from the end.
    Index(isize),
    Filter(Filter),
}

impl FromStr for Pick {
    type Err = query::Error;

    fn from_str(text: &str) -> std::result::Result<Self, query::Error> {
        let rule =
            text.parse().map(Rule::Index).or_else(|_| Filter::parse(text).map(Rule::Filter))?;
        Ok(Pick { rule, has_picked: Arc::default() })
    }
}

impl Pick {
    /// Whether each document is picked. An empty YAML document is not, and has no number.
    pub(crate) fn in_file(pick: Option<&Pick>, file: &File) -> Result<Vec<bool>> {
        let mut picked = vec![pick.is_none(); file.roots().len()];
        let Some(Pick { rule, has_picked }) = pick else { return Ok(picked) };
        let roots = file.roots().enumerate();
        let roots: Vec<_> = roots
            .filter(|(_, root)| file.format() != Format::Yaml || root.kind() != Kind::Null)
            .collect();
        for (nth, &(index, root)) in roots.iter().enumerate() {
            picked[index] = match *rule {
                Rule::Index(wanted @ ..0) => wanted.unsigned_abs() == roots.len() - nth,
                Rule::Index(wanted) => wanted.unsigned_abs() == nth,
                Rule::Filter(ref filter) => filter.within(root)(root)?,
            };
        }
        has_picked.fetch_or(picked.contains(&true), Relaxed);
        Ok(picked)
    }

    pub(crate) fn has_picked(&self) -> bool {
        self.has_picked.load(Relaxed)
    }

    pub(crate) fn warning(&self) -> Option<&query::Error> {
        match &self.rule {
            Rule::Filter(filter) => filter.warning(),
            Rule::Index(_) => None,
        }
    }
}
