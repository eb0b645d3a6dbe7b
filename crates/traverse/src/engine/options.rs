use std::sync::Arc;

use obj_path::{Key, Path};

use super::{Glob, GlobState, Regex};

/// The options that need no closure. [`Walk`](crate::Walk) says what each means.
#[derive(Clone, Debug, Default)]
#[allow(missing_docs)]
pub struct Options {
    pub nested: bool,
    pub shallow: bool,
    pub contents_first: bool,
    pub step: usize,
    pub min_depth: usize,
    pub max_depth: Option<usize>,
    /// A path of one segment.
    pub follow: Option<Path>,
    pub glob: Option<Arc<Glob>>,
    pub regex: Option<Arc<Regex>>,
}

impl Options {
    /// How many waiting entries each entry that is taken discards.
    #[inline]
    pub fn discards(&self) -> usize {
        if self.follow.is_some() { 0 } else { self.step.saturating_sub(1) }
    }

    #[inline]
    pub(crate) fn depth_limit(&self) -> usize {
        self.max_depth.unwrap_or(usize::MAX).min(if self.shallow { 1 } else { usize::MAX })
    }

    #[inline]
    pub(crate) fn yields_containers(&self) -> bool {
        self.nested || self.follow.is_some()
    }

    /// The glob, if leaving out what cannot match it changes nothing. With a step it would: what
    /// is taken there decides what is discarded further on.
    #[inline]
    pub(crate) fn pruning_glob(&self) -> Option<&Glob> {
        self.glob.as_deref().filter(|_| self.discards() == 0)
    }

    #[inline]
    pub(crate) fn can_prune(&self, state: &GlobState) -> bool {
        self.pruning_glob().is_some_and(|glob| !glob.can_match_below(state))
    }

    pub(crate) fn glob_start(&self) -> GlobState {
        self.glob.as_ref().map(|glob| glob.start()).unwrap_or_default()
    }

    #[inline]
    pub(crate) fn glob_step(&self, state: &GlobState, key: Key<'_>) -> GlobState {
        self.glob.as_ref().map(|glob| glob.step(state, key)).unwrap_or_default()
    }
}
