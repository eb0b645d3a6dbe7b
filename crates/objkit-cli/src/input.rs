//! All reading: of documents, specs and layers alike.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use objkit::text::{Document, Reader};
use serde_json::Value;

use crate::args::{Files, Options};
use crate::failure::{Failure, Result};
use crate::progress::Progress;
use crate::read_ahead::ReadAhead;

pub(crate) type Source = Box<dyn Read + Send>;
pub(crate) type Input = Reader<Source>;

pub(crate) fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub(crate) fn name(path: &Path) -> String {
    if is_stdin(path) { "standard input".into() } else { path.display().to_string() }
}

/// Lends the input at `path` to `read`, and names it in any failure.
pub(crate) fn with_input<T>(
    path: &Path,
    options: Options,
    read: impl FnOnce(&mut Input) -> Result<T>,
) -> Result<T> {
    with_opened(open(path), path, options, read)
}

pub(crate) fn with_opened<T>(
    opened: io::Result<Input>,
    path: &Path,
    options: Options,
    read: impl FnOnce(&mut Input) -> Result<T>,
) -> Result<T> {
    let outcome = opened.map_err(Failure::from).and_then(|reader| {
        let reader = reader.strict(options.strict);
        read(&mut match options.encoding {
            Some(encoding) => reader.encoding(encoding),
            None => reader,
        })
    });
    outcome.map_err(|failure| failure.about(name(path)))
}

fn open(path: &Path) -> io::Result<Input> {
    if is_stdin(path) {
        return Ok(Input::new(ReadAhead::start(Box::new(io::stdin()))));
    }
    let file = File::open(path)?;
    let metadata = file.metadata()?;
    Ok(if metadata.is_file() {
        Input::new(Box::new(Progress::new(file, name(path), metadata.len())))
            .size_hint(metadata.len())
    } else {
        Input::new(ReadAhead::start(Box::new(file)))
    })
}

/// The one document of the input at `path`.
pub(crate) fn read_value(path: &Path, options: Options) -> Result<Value> {
    with_input(path, options, |input| Ok(input.only_document()?.root().to_value()?))
}

/// Gives `take` each document of each file in turn, with its name.
pub(crate) fn for_each_value(
    files: &[impl AsRef<Path>],
    options: Options,
    mut take: impl FnMut(String, Value) -> Result<()>,
) -> Result<()> {
    files.iter().map(AsRef::as_ref).try_for_each(|path| {
        with_input(path, options, |input| {
            let mut count = 0_u64;
            while let Some(doc) = input.next_document()? {
                count += 1;
                let name = if count == 1 {
                    name(path)
                } else {
                    format!("{} (document {count})", name(path))
                };
                take(name, doc.root().to_value()?)?;
            }
            Ok(())
        })
    })
}

/// Sums what `read` counts in each file.
pub(crate) fn sum_over(
    files: &Files,
    options: Options,
    mut read: impl FnMut(&mut Input) -> Result<u64>,
) -> Result<u64> {
    files.paths.iter().map(|path| with_input(path, options, &mut read)).sum()
}

/// JSON from the command line.
pub(crate) fn argument<'t>(text: &'t str, options: Options) -> Result<Document<'t>> {
    Ok(if options.strict { Document::parse_strict(text) } else { Document::parse(text) }?)
}
