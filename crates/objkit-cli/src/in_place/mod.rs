//! Changing a file so that it always holds all of its old bytes or all of its new.

#[cfg(unix)]
mod access;
#[cfg(unix)]
mod acl;
mod replacement;
mod target;

#[cfg(not(unix))]
mod access {
    pub(super) fn carry_over(old: &std::fs::File, new: &std::fs::File) -> std::io::Result<()> {
        new.set_permissions(old.metadata()?.permissions())
    }
}

use std::io::Write;
use std::path::Path;

use objkit::text::Encoder;

use self::replacement::Replacement;
use self::target::Target;
use crate::args::Options;
use crate::failure::{Failure, Result, write_error};
use crate::input::{self, Input};

/// Replaces the file at `path` with what `edit` writes, in the file's own encoding.
pub(crate) fn edit_file<T>(
    path: &Path,
    options: Options,
    edit: impl FnOnce(&mut Input, &mut dyn Write) -> Result<T>,
) -> Result<T> {
    if input::is_stdin(path) {
        return Err(Failure::new("--in-place needs a file").mend("standard input cannot be edited"));
    }
    let target = Target::lock(path, options.overwrite)
        .map_err(|error| Failure::from(error).about(path.display()))?;
    let opened = Input::new(Box::new(target.reader()));
    let replacement = Replacement::new(input::name(path), target, options.overwrite);
    let (outcome, replacement) = input::with_opened(Ok(opened), path, options, |input| {
        let mut out = Encoder::new(replacement, input.detect_encoding()?);
        Ok((edit(input, &mut out)?, out.finish()?))
    })?;
    replacement.commit().map_err(|error| write_error(path.display(), error))?;
    Ok(outcome)
}
