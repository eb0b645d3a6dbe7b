//! The two kinds of pattern. Where a feature is off, a type with no values stands in, so that the
//! rest of the crate reads the same.

#![allow(missing_docs)]

#[cfg(feature = "glob")]
pub use obj_path::{Glob, GlobState};
#[cfg(feature = "regex")]
pub use regex::Regex;

#[cfg(not(feature = "glob"))]
pub use no_glob::{Glob, GlobState};

#[cfg(not(feature = "glob"))]
mod no_glob {
    #[derive(Debug)]
    pub enum Glob {}

    #[derive(Clone, Debug, Default)]
    pub struct GlobState {}

    impl Glob {
        pub fn start(&self) -> GlobState {
            match *self {}
        }

        pub fn step(&self, _: &GlobState, _: obj_path::Key<'_>) -> GlobState {
            match *self {}
        }

        pub fn is_match(&self, _: &GlobState) -> bool {
            match *self {}
        }

        pub fn can_match_below(&self, _: &GlobState) -> bool {
            match *self {}
        }

        pub fn only_key(&self, _: &GlobState) -> Option<&str> {
            match *self {}
        }
    }
}

#[cfg(not(feature = "regex"))]
#[derive(Debug)]
pub enum Regex {}

#[cfg(not(feature = "regex"))]
impl Regex {
    pub fn is_match(&self, _: &str) -> bool {
        match *self {}
    }
}
