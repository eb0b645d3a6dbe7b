//! An input that is held whole, since its values go into other files.

use std::path::Path;

use objkit::format::{File, Format};

use super::documents::for_each_in_file;
use super::{Content, Named, accept_empty_layer, is_null, name, with_input};
use crate::args::Options;
use crate::failure::Result;

pub(crate) struct Loaded {
    pub(crate) file: File,
    name: String,
    /// Without `--each` if that has been applied.
    options: Options,
}

/// The one document of a spec, a patch or a value, which the options for records do not concern.
pub(crate) fn load_document(path: &Path, options: &Options) -> Result<Loaded> {
    let options = Options { each: None, doc: None, skip_bad: false, ..options.clone() };
    with_input(path, &options, |input| {
        let file = match &mut input.content {
            Content::Json(reader) => File::parse(reader.only_document()?.as_str(), Format::Json)?,
            Content::Other(file) => file.root().map(|_| File::clone(file))?,
        };
        Ok(Loaded { file, name: name(path), options: options.clone() })
    })
}

pub(crate) fn load_layers(path: &Path, options: &Options) -> Result<Loaded> {
    with_input(path, options, |input| {
        let Some(file) = input.file() else {
            let mut text = String::new();
            input.for_each_json_layer(|layer| text.extend([layer.as_str(), "\n"]))?;
            let options = Options { each: None, ..options.clone() };
            return Ok(Loaded {
                file: File::parse(text, Format::Json)?,
                name: name(path),
                options,
            });
        };
        if file.text().is_empty() {
            accept_empty_layer(path, input.may_be_empty, true)?;
        }
        Ok(Loaded { file: file.clone(), name: name(path), options: options.clone() })
    })
}

impl Loaded {
    pub(crate) fn root(&self) -> Result<Named<'_>> {
        Ok(Named { item: self.file.root()?, file: &self.name })
    }

    /// An empty YAML document adds nothing.
    pub(crate) fn layers(&self) -> Result<Vec<Named<'_>>> {
        let (mut layers, is_json) = (Vec::new(), self.file.format() == Format::Json);
        let outcome = for_each_in_file(&self.file, &self.options, &mut |layer, is_picked| {
            layers.extend(
                (is_picked && (is_json || !is_null(layer)))
                    .then_some(Named { item: layer, file: &self.name }),
            );
            Ok(())
        });
        outcome.map(|()| layers).map_err(|failure| failure.in_input(self.name.clone()))
    }
}
