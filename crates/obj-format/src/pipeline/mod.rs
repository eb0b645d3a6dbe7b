//! The one way from bytes to documents and back, for every format.
//!
//! A [`Pipeline`] opens a [`Source`] as an [`Input`]. JSON is then streamed, in the memory of one
//! document and on every core, and so is a large file of YAML documents. All else is read whole.
//! [`Input::process`] reads each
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
mod sections;
mod source;

use std::io::Cursor;
use std::path::Path;

use obj_read::detect;
use obj_text::Reader;

pub use self::edit::{Edit, Scope};
use self::input::Documents;
pub use self::input::Input;
pub use self::pick::Pick;
pub(crate) use self::sections::LARGEST_WHOLE;
use self::sections::{Opened, Sections};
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
    /// Nearly any text is valid INI or properties, so this also wins over a name that tells those.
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

    /// Streams nothing, so that every input is [a file](Input::as_file) with all its documents in memory.
    pub fn read_whole(self, reads_whole: bool) -> Self {
        Pipeline { reads_whole, ..self }
    }

    fn may_stream(&self) -> bool {
        self.pick.is_none() && !self.reads_whole
    }

    /// Whether an input of this name is a stream of JSON, whatever it holds.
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
        let documents = self.documents(name.as_ref(), source)?;
        Ok(Input { pipeline: self.clone(), documents, may_be_empty })
    }

    /// Reads all of `source`, whose format `name` tells.
    ///
    /// # Errors
    /// If reading fails, the text is not in its format or its encoding, or it is past a limit.
    pub fn read(&self, name: impl AsRef<Path>, source: Source) -> Result<File, Error> {
        self.read_bytes(name.as_ref(), source.into_bytes()?)
    }

    fn read_bytes(&self, name: &Path, bytes: Vec<u8>) -> Result<File, Error> {
        let options = self.options;
        match (Format::from_path(name), self.assumed) {
            (_, None) => options.read_bytes(name, bytes),
            // The name comes first, so that one run can mix a pipe with files of other formats. A
            // format that would take the text whatever it is gets no such try.
            (Some(named), Some(assumed)) if named != assumed && !named.details().takes_any_text => {
                options
                    .read_bytes(name, bytes.clone())
                    .or_else(|error| options.format(assumed).read_bytes(name, bytes).or(Err(error)))
            }
            (_, Some(assumed)) => options.format(assumed).read_bytes(name, bytes),
        }
    }

    fn documents(&self, name: &Path, source: Source) -> Result<Documents, Error> {
        if self.streams(name) {
            return Ok(self.stream(source));
        }
        let file = match self.format_of_sections(name, &source) {
            None => self.read(name, source)?,
            Some(format) => match Sections::open(source, format, self.options.strict)? {
                Opened::Sections(sections) => return Ok(Documents::Sections(Box::new(sections))),
                Opened::Whole(bytes) => self.read_bytes(name, bytes)?,
            },
        };
        // The name may have told another format, while the text is JSON.
        Ok(match file.format().is_streamed() && self.may_stream() {
            true => self.stream(Source::pipe(Cursor::new(file.to_bytes()?))),
            false => Documents::Whole(Box::new(file)),
        })
    }

    /// The format of `source`, if it is worth cutting into sections and nothing needs it whole.
    fn format_of_sections(&self, name: &Path, source: &Source) -> Option<Format> {
        let is_small = source.len.is_some_and(|len| len <= LARGEST_WHOLE);
        let needs_all = self.reads_whole || self.pick.as_ref().is_some_and(Pick::counts_documents);
        let is_plain = self.options.encoding.is_none() && self.options.format.is_none();
        (!is_small && !needs_all && is_plain).then(|| sections::format_of(name, self.assumed))?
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
