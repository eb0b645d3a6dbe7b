//! An input that is held whole, since its values go into other files.

use std::path::Path;

use objkit::format::pipeline::Pipeline;
use objkit::format::{File, Format};
use objkit::text::{Document, ErrorKind, Item};

use super::{
    Input, Named, has_telling_name, name, read_source, source, uncompressed_name, with_input,
};
use crate::args::Options;
use crate::failure::{Failure, Result};
use crate::notes;

pub(crate) struct Loaded {
    pub(crate) file: File,
    name: String,
    /// What is still to be picked from the file.
    pipeline: Pipeline,
}

/// The one document of a spec, a patch or a value, which the options for records do not concern.
pub(crate) fn load_document(path: &Path, options: &Options) -> Result<Loaded> {
    let options = Options { each: None, doc: None, skip_bad: false, ..options.clone() };
    with_input(path, &options, |input| {
        let file = input.content.only_document()?;
        Ok(Loaded { file, name: name(path), pipeline: Pipeline::new() })
    })
}

pub(crate) fn load_layers(path: &Path, options: &Options) -> Result<Loaded> {
    with_input(path, options, |input| {
        let may_be_empty = input.content.may_be_empty();
        let Some(file) = input.content.whole_file()? else {
            let mut text = String::new();
            input.for_each_streamed_layer(|layer| text.extend([layer.as_str(), "\n"]))?;
            let file = File::parse(text, Format::Json)?;
            return Ok(Loaded { file, name: name(path), pipeline: Pipeline::new() });
        };
        if file.text().is_empty() {
            accept_empty_layer(path, may_be_empty, true)?;
        }
        Ok(Loaded { file: file.clone(), name: name(path), pipeline: options.pipeline() })
    })
}

impl Loaded {
    pub(crate) fn root(&self) -> Result<Named<'_>> {
        Ok(Named { item: self.file.root()?, file: &self.name })
    }

    pub(crate) fn layers(&self) -> Result<Vec<Named<'_>>> {
        let picked = self.pipeline.picked_in(&self.file);
        let picked = picked.map_err(|error| Failure::from(error).in_input(self.name.clone()))?;
        // Under `--each`, a null element of a file that has no JSON adds nothing either.
        let counts = |item: &Item<'_>| self.file.format().is_streamed() || !super::is_null(*item);
        Ok(picked.into_iter().filter(counts).map(|item| Named { item, file: &self.name }).collect())
    }
}

impl Input<'_> {
    /// Gives `take` each document, if the input is a stream. An empty file adds no layer.
    pub(crate) fn for_each_streamed_layer(
        &mut self,
        mut take: impl FnMut(&Document<'_>),
    ) -> Result<()> {
        let may_be_empty = self.content.may_be_empty();
        let Some(reader) = self.content.as_stream() else { return Ok(()) };
        loop {
            match reader.next_document() {
                Ok(Some(document)) => take(&document),
                Ok(None) => break,
                Err(error) if error.kind() == ErrorKind::Empty && may_be_empty => {
                    return accept_empty_layer(self.path, true, reader.remainder().is_empty());
                }
                Err(error) => return Err(error.into()),
            }
        }
        self.report_skipped();
        Ok(())
    }
}

/// All of the layer at `path`, in any format.
pub(crate) fn read_layer(path: &Path, options: &Options) -> Result<File> {
    let read = || -> Result<File> {
        let source = source::open(path)?;
        let may_be_empty = source.allows_empty();
        let file = read_source(path, source, options)?;
        if file.text().is_empty() || has_no_json(&file) {
            accept_empty_layer(path, may_be_empty, file.text().is_empty())?;
        }
        Ok(file)
    };
    read().map_err(|failure| failure.in_input(name(path)))
}

/// All of the input at `path`, which must have a document if it is JSON. If its name tells no format
/// and it is not JSON, it has the format of `other`.
pub(crate) fn read_whole(path: &Path, other: &Path, options: &Options) -> Result<File> {
    let is_told = has_telling_name(path) || options.from.is_some() || options.yaml;
    let borrowed =
        Format::from_path(uncompressed_name(other)).filter(|it| !is_told && !it.is_streamed());
    let read = || {
        let source = source::open(path)?;
        let file = match borrowed {
            None => read_source(path, source, options)?,
            Some(format) => {
                let (bytes, reading) = (source.into_bytes()?, options.reading());
                reading
                    .read(path, &*bytes)
                    .or_else(|_| reading.format(format).read(path, &*bytes))?
            }
        };
        if has_no_json(&file) { Err(no_value()) } else { Ok(file) }
    };
    read().map_err(|failure| failure.in_input(name(path)))
}

fn has_no_json(file: &File) -> bool {
    file.format().is_streamed() && file.roots().len() == 0
}

fn no_value() -> Failure {
    Failure::new("the input is empty: it holds no value")
}

fn accept_empty_layer(path: &Path, may_be_empty: bool, has_no_bytes: bool) -> Result<()> {
    if !may_be_empty {
        return Err(no_value());
    }
    if has_no_bytes {
        notes::say(format_args!("note: {} is empty, and adds nothing", name(path)));
    }
    Ok(())
}
