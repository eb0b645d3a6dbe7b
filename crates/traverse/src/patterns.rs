//! The two kinds of pattern. Where a feature is off, a type with no values stands in, so that the
//! rest of the crate reads the same.

#[cfg(feature = "glob")]
pub(crate) use obj_path::{Glob, GlobState};
#[cfg(feature = "regex")]
pub(crate) use regex::Regex;

#[cfg(not(feature = "glob"))]
pub(crate) use no_glob::{Glob, GlobState};

#[cfg(not(feature = "glob"))]
mod no_glob {
    #[derive(Debug)]
    pub(crate) enum Glob {}

    #[derive(Clone, Default)]
    pub(crate) struct GlobState {}

    impl Glob {
        pub(crate) fn start(&self) -> GlobState {
            match *self {}
        }

        pub(crate) fn step(&self, _: &GlobState, _: obj_path::Key<'_>) -> GlobState {
            match *self {}
        }

        pub(crate) fn is_match(&self, _: &GlobState) -> bool {
            match *self {}
        }

        pub(crate) fn can_match_below(&self, _: &GlobState) -> bool {
            match *self {}
        }

        pub(crate) fn only_key(&self, _: &GlobState) -> Option<&str> {
            match *self {}
        }
    }
}

#[cfg(not(feature = "regex"))]
#[derive(Debug)]
pub(crate) enum Regex {}

#[cfg(not(feature = "regex"))]
impl Regex {
    pub(crate) fn is_match(&self, _: &str) -> bool {
        match *self {}
    }
}
