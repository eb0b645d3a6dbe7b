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
use crate::input::{self, Content, Input, Opened};

/// Replaces the file at `path`, in its own encoding. For JSON, `edit` writes the new text. For
/// another format it changes the input itself, and writes nothing.
pub(crate) fn edit_file<T>(
    path: &Path,
    overwrites: bool,
    options: &Options,
    edit: impl FnOnce(&mut Input<'_>, &mut dyn Write) -> Result<T>,
) -> Result<T> {
    if input::is_stdin(path) {
        return Err(Failure::new("--in-place needs a file").mend("standard input cannot be edited"));
    }
    let replace = || {
        let target = Target::lock(path, overwrites)?;
        if input::is_compressed(target.reader())? {
            let failure = Failure::new("a compressed file cannot be edited in place");
            return Err(failure.mend("leave out -i, and pipe the output to gzip"));
        }
        let (len, original) = (Some(target.file().metadata()?.len()), target.reader());
        let opened = Opened { source: Box::new(target.reader()), len, may_be_empty: true };
        let mut input = Input::new(path, opened, options)?;
        check_format_stays(&input, options)?;

        let mut new = Replacement::new(input::name(path), target, overwrites);
        let outcome = if let Content::Json(reader) = &mut input.content {
            let mut out = Encoder::replacing(&mut new, reader.detect_encoding()?, original)?;
            let outcome = edit(&mut input, &mut out)?;
            out.finish().map(|_| outcome)?
        } else {
            drop(original);
            edit(&mut input, &mut std::io::sink())?
        };
        if let Content::Other(file) = &input.content {
            new.write_all(&file.to_bytes()?)?;
        }
        // This closes the file.
        drop(input);
        new.commit().map_err(|error| write_error(path.display(), error))?;
        Ok(outcome)
    };
    replace().map_err(|failure: Failure| failure.about(path.display()))
}

fn check_format_stays(input: &Input<'_>, options: &Options) -> Result<()> {
    let format = input.format();
    let changes_format = options.to.is_some_and(|to| to != format);
    if changes_format || (options.reformats() && matches!(input.content, Content::Other(_))) {
        let options = if changes_format { "--to" } else { "-c, --indent, --tab and --sort-keys" };
        let cause = format!("--in-place keeps the file as {format}, so {options} cannot apply");
        return Err(Failure::new(cause));
    }
    Ok(())
}
