//! The one way from bytes to documents and back, for every format.
//!
//! A [`Pipeline`] opens a [`Source`] as an [`Input`]. JSON is then streamed, in the memory of one
//! document and on every core, and any other format is read whole. [`Input::process`] reads each
//! document, and [`Input::edit`] changes each. For one small file, a [`File`] is simpler.
//!
//! ```
//! use std::io::Write;
//! use obj_format::pipeline::{Pipeline, Source};
//!
//! let (pipeline, mut ids) = (Pipeline::new(), Vec::new());
//! let source = Source::pipe(&b"{\"id\": 1}\n{}\n{\"id\": 3}\n"[..]);
//! let found = pipeline.open("log.jsonl", source)?.process(&mut ids, |root, _is_picked, out| {
//!     let Some(id) = root.get("id") else { return Ok::<_, obj_format::Error>(false) };
//!     writeln!(out, "{}", id.deserialize::<u32>()?)?;
//!     Ok(true)
//! })?;
//! assert_eq!((found, &ids[..]), (2, &b"1\n3\n"[..]));
//! # Ok::<(), obj_format::Error>(())
//! ```

mod edit;
mod input;
mod pick;
mod source;

use std::io::Cursor;
use std::path::Path;

use obj_read::detect;
use obj_text::Reader;

pub use self::edit::{Edit, Scope};
use self::input::Documents;
pub use self::input::Input;
pub use self::pick::Pick;
pub use self::source::Source;
use crate::{Error, File, Format, Options};

/// How to open inputs, and which of their documents to take.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Pipeline {
    options: Options,
    assumed: Option<Format>,
    pick: Option<Pick>,
    each: Option<obj_path::Path>,
    skips_bad_lines: bool,
    reads_whole: bool,
}

impl Pipeline {
    /// Lenient reading of all documents, in the format that the name tells.
    pub fn new() -> Self {
        Pipeline::default()
    }

    /// How strictly to read, and in which encoding and format.
    pub fn options(self, options: Options) -> Self {
        Pipeline { options, ..self }
    }

    /// The format of an input whose name tells none, or that is not valid in the one that it tells.
    pub fn assume(self, format: Option<Format>) -> Self {
        Pipeline { assumed: format, ..self }
    }

    /// Which documents to work on. JSON is then read whole too.
    pub fn pick(self, pick: Option<Pick>) -> Self {
        Pipeline { pick, ..self }
    }

    /// Reads the elements of the array at `path` as the documents. An edit refuses this.
    pub fn each(self, path: Option<obj_path::Path>) -> Self {
        Pipeline { each: path, ..self }
    }

    /// In a stream, passes over the lines that are not JSON. An edit refuses this.
    pub fn skip_bad_lines(self, skip: bool) -> Self {
        Pipeline { skips_bad_lines: skip, ..self }
    }

    /// Reads JSON whole too, so that all its documents are in memory at once.
    #[doc(hidden)]
    pub fn read_whole(self, reads_whole: bool) -> Self {
        Pipeline { reads_whole, ..self }
    }

    fn may_stream(&self) -> bool {
        self.pick.is_none() && !self.reads_whole
    }

    /// Whether an input of this name is streamed, whatever it holds.
    pub fn streams(&self, name: impl AsRef<Path>) -> bool {
        let name = name.as_ref();
        let has_front_matter = self.assumed.is_none() && detect::is_markdown(name);
        let formats = [Format::from_path(name), self.assumed, self.options.format];
        self.may_stream()
            && !has_front_matter
            && formats.into_iter().flatten().all(Format::is_streamed)
    }

    /// Opens `source`, whose format `name` tells.
    ///
    /// # Errors
    /// As [`read`](Self::read). A stream's errors come when its documents are asked for.
    pub fn open(&self, name: impl AsRef<Path>, source: Source) -> Result<Input, Error> {
        let may_be_empty = source.may_be_empty;
        let documents = if self.streams(&name) {
            self.stream(source)
        } else {
            match self.read(name, source)? {
                // The name told another format, but the text is JSON.
                file if file.format().is_streamed() && self.may_stream() => {
                    self.stream(Source::pipe(Cursor::new(file.to_bytes()?)))
                }
                file => Documents::Whole(Box::new(file)),
            }
        };
        Ok(Input { pipeline: self.clone(), documents, may_be_empty })
    }

    /// Reads all of `source`, whose format `name` tells.
    ///
    /// # Errors
    /// If reading fails, the text is not in its format or its encoding, or it is past a limit.
    pub fn read(&self, name: impl AsRef<Path>, source: Source) -> Result<File, Error> {
        let (name, options) = (name.as_ref(), self.options);
        match (Format::from_path(name), self.assumed) {
            (_, None) => options.read(name, source),
            // The name comes first, so that one run can mix a pipe with files of other formats.
            (Some(named), Some(assumed)) if named != assumed => {
                let bytes = source.into_bytes()?;
                let second_try = |error| options.format(assumed).read(name, &*bytes).or(Err(error));
                options.read(name, &*bytes).or_else(second_try)
            }
            (_, Some(assumed)) => options.format(assumed).read(name, source),
        }
    }

    fn stream(&self, source: Source) -> Documents {
        let len = source.len.unwrap_or(0);
        let mut reader = Reader::new(source)
            .size_hint(len)
            .strict(self.options.strict)
            .skip_bad_lines(self.skips_bad_lines);
        if let Some(encoding) = self.options.encoding {
            reader = reader.encoding(encoding);
        }
        if let Some(path) = &self.each {
            reader = reader.each(path.clone());
        }
        Documents::Stream(Box::new(reader))
    }
}

/// Tells the errors of a stream from those of the job that runs on it.
enum Stop<E> {
    Reading(obj_text::Error),
    Job(E),
}

impl<E> From<obj_text::Error> for Stop<E> {
    fn from(error: obj_text::Error) -> Self {
        Stop::Reading(error)
    }
}

impl<E: From<Error>> Stop<E> {
    fn into_error(self) -> E {
        match self {
            Stop::Reading(error) => Error::from(error).into(),
            Stop::Job(error) => error,
        }
    }

    fn is_empty_input(&self) -> bool {
        matches!(self, Stop::Reading(error) if error.kind() == obj_text::ErrorKind::Empty)
    }
}
