//! What messages call an input.

use std::path::Path;

use objkit::text::Item;

pub(crate) const STDIN: &str = "standard input";

/// A value, and the name of its file.
#[derive(Clone, Copy)]
pub(crate) struct Named<'f> {
    pub(crate) item: Item<'f>,
    pub(crate) file: &'f str,
}

pub(crate) fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub(crate) fn name(path: &Path) -> String {
    if is_stdin(path) { STDIN.into() } else { path.display().to_string() }
}
