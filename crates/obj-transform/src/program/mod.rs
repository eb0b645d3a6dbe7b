//! A compiled spec: its rules in one list, in the order in which they were written.

mod actions;
mod compile;
mod mirrors;
mod summarize;

use std::ops::BitOrAssign;
use std::sync::Arc;

use obj_path::{KeyGlob, Path};
use traverse::engine::Regex;

pub(crate) use self::actions::actions;
use crate::small_map::SmallMap;
use crate::spec::{Closure, Literal, Mistake, Selector, Source};
use crate::{Error, words};

#[derive(Debug)]
pub(crate) struct Program {
    /// The top level comes first, and each rule is followed by all the rules inside it.
    pub(crate) nodes: Vec<Node>,
    pub(crate) has_closures: bool,
    /// Whether it only removes and renames, and its rules can run one after another.
    pub(crate) is_simple: bool,
    /// If all that it does is to remove these names at every depth.
    pub(crate) removes_everywhere: Option<Vec<Box<str>>>,
}

/// One rule. It finds the rules inside it by their distance from itself in the list.
#[derive(Debug, Default)]
pub(crate) struct Node {
    /// Its rank in written order, also among the rules that handlers return.
    pub(crate) position: usize,
    /// How its parent names it, and the parent's index. The top level has none.
    pub(crate) origin: Option<(Selector, usize)>,
    /// The key of the group that it was read from, such as `$glob#2`.
    group: Option<Box<str>>,
    pub(crate) written: Actions,
    pub(crate) mirror: Option<Path>,
    pub(crate) children: Vec<usize>,
    pub(crate) names: SmallMap<Box<str>, usize, 2>,
    pub(crate) patterns: Vec<(Pattern, usize)>,

    /// The written actions over those that its mirror lends.
    pub(crate) actions: Actions,
    /// The next rule with children along its chain of mirrors, as an index in the main program.
    pub(crate) lender: Option<usize>,
    /// What a mirror of this rule gets of actions.
    lent: Actions,
    /// The exact children that may add their key by themselves.
    pub(crate) adders: Vec<usize>,
    /// The names that its children rename to.
    pub(crate) targets: SmallMap<Arc<str>, (), 1>,
    /// Covers the children that it borrows too.
    pub(crate) summary: Summary,
    /// Whether a rule written inside it renames, at any depth.
    pub(crate) has_renames_inside: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Actions {
    pub(crate) source: Option<Arc<Source>>,
    pub(crate) rename: Option<Arc<str>>,
    pub(crate) remove: Option<bool>,
    pub(crate) ensure: bool,
    pub(crate) default: Option<Arc<Literal>>,
}

impl Actions {
    fn has_handler(&self) -> bool {
        matches!(self.source.as_deref(), Some(Source::Closure(Closure::Handler(_))))
    }

    fn may_add(&self) -> bool {
        self.ensure || self.default.is_some() || self.has_handler()
    }
}

#[derive(Debug)]
pub(crate) enum Pattern {
    /// `*`, by far the commonest.
    Any,
    Glob(KeyGlob),
    Regex(Regex),
}

/// What the children of one or more rules may do, known before any key is seen.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Summary {
    /// The lengths of the keys that may get something else than a plain `*` gives to all.
    pub(crate) keys: Lengths,
    /// The lengths of the names that keys may be renamed to.
    pub(crate) targets: Lengths,
    pub(crate) singles_out_elements: bool,
    pub(crate) has_patterns: bool,
    /// Whether a pattern treats keys differently, so that there is no common action.
    pub(crate) patterns_select: bool,
    pub(crate) names_add: bool,
    pub(crate) patterns_add: bool,
}

impl BitOrAssign for Summary {
    #[inline]
    fn bitor_assign(&mut self, other: Self) {
        self.keys.0 |= other.keys.0;
        self.targets.0 |= other.targets.0;
        self.singles_out_elements |= other.singles_out_elements;
        self.has_patterns |= other.has_patterns;
        self.patterns_select |= other.patterns_select;
        self.names_add |= other.names_add;
        self.patterns_add |= other.patterns_add;
    }
}

/// A set of lengths, modulo 64. It turns most keys away without reading their bytes.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Lengths(u64);

impl Lengths {
    const ALL: Lengths = Lengths(u64::MAX);

    fn insert(&mut self, len: usize) {
        self.0 |= 1 << (len % 64);
    }

    #[inline]
    pub(crate) fn contains(self, len: usize) -> bool {
        self.0 >> (len % 64) & 1 == 1
    }

    #[inline]
    pub(crate) fn is_empty(self) -> bool {
        self.0 == 0
    }
}

impl Pattern {
    #[inline]
    pub(crate) fn matches(&self, key: &str) -> bool {
        match self {
            Pattern::Any => true,
            Pattern::Glob(glob) => glob.matches(key),
            Pattern::Regex(regex) => regex.is_match(key),
        }
    }
}

impl Node {
    fn has_closure(&self) -> bool {
        matches!(self.written.source.as_deref(), Some(Source::Closure(_)))
    }

    /// The key that it is the exact rule for.
    #[inline]
    pub(crate) fn name(&self) -> Option<&str> {
        match &self.origin {
            Some((Selector::Name(name), _)) => Some(name),
            _ => None,
        }
    }
}

/// The error for a mistake in the rule at `index`, placed as in the spec's JSON form.
fn refuse(nodes: &[Node], mut index: usize, mistake: Mistake) -> Error {
    let mut inside_out: Path = mistake.word.iter().collect();
    while let Some((selector, parent)) = &nodes[index].origin {
        let (group, key) = words::spell(selector);
        inside_out.push(key);
        inside_out.extend(nodes[index].group.as_deref().or(group));
        index = *parent;
    }
    Error::in_spec(mistake.kind, inside_out.segments().rev().collect(), mistake.message)
}
