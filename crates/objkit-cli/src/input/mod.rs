//! All reading: of documents, specs, patches and layers alike. JSON is streamed. A file in another
//! format is read whole.

mod documents;
mod gunzip;
mod loaded;
mod read_ahead;
mod source;

use std::io::{Cursor, Read};
use std::path::Path;

use objkit::format::{self, Format};
use objkit::text::{Document, Reader};

pub(crate) use self::documents::{for_each_in_file, is_null, report_skipped};
pub(crate) use self::loaded::{Loaded, load_document, load_layers};
pub(crate) use self::source::{Opened, is_compressed, open as open_bytes};
use crate::args::Options;
use crate::failure::{Failure, Result};
pub(crate) use crate::names::{Named, is_stdin, name};
use crate::notes;

pub(crate) type Source = Box<dyn Read + Send>;

pub(crate) struct Input<'i> {
    pub(crate) path: &'i Path,
    options: &'i Options,
    pub(crate) may_be_empty: bool,
    pub(crate) content: Content,
}

pub(crate) enum Content {
    Json(Box<Reader<Source>>),
    Other(Box<format::File>),
}

/// Lends the input at `path` to `read`, and names it in any failure.
pub(crate) fn with_input<T>(
    path: &Path,
    options: &Options,
    read: impl FnOnce(&mut Input<'_>) -> Result<T>,
) -> Result<T> {
    let outcome = open(path, options).and_then(|mut input| read(&mut input));
    outcome.map_err(|failure| failure.in_input(name(path)))
}

pub(crate) fn open<'i>(path: &'i Path, options: &'i Options) -> Result<Input<'i>> {
    Input::new(path, source::open(path)?, options)
}

/// Whether the input is sure to be read as a stream of JSON.
pub(crate) fn is_json(path: &Path, options: &Options) -> bool {
    options.doc.is_none()
        && (options.from.is_some() || !format::internal::is_markdown(uncompressed_name(path)))
        && [named_format(path), options.from]
            .iter()
            .all(|format| format.is_none_or(|it| it == Format::Json))
}

/// All of the layer at `path`, in any format.
pub(crate) fn read_layer(path: &Path, options: &Options) -> Result<format::File> {
    read_file(path, options, |file, may_be_empty| {
        let is_empty = file.text().is_empty();
        match is_empty || has_no_json(file) {
            true => accept_empty_layer(path, may_be_empty, is_empty),
            false => Ok(()),
        }
    })
}

/// All of the input at `path`, which must have a document if it is JSON.
pub(crate) fn read_whole(path: &Path, options: &Options) -> Result<format::File> {
    read_file(path, options, |file, _| if has_no_json(file) { Err(no_value()) } else { Ok(()) })
}

fn has_no_json(file: &format::File) -> bool {
    file.format() == Format::Json && file.roots().len() == 0
}

fn no_value() -> Failure {
    Failure::new("the input is empty: it holds no value")
}

/// `check` is told whether the input may be empty.
fn read_file(
    path: &Path,
    options: &Options,
    check: impl Fn(&format::File, bool) -> Result<()>,
) -> Result<format::File> {
    let read = || -> Result<_> {
        let opened = source::open(path)?;
        let may_be_empty = opened.may_be_empty;
        let file = parse(path, opened, options)?;
        check(&file, may_be_empty).map(|()| file)
    };
    read().map_err(|failure| failure.in_input(name(path)))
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

/// JSON from the command line.
pub(crate) fn argument<'t>(text: &'t str, options: &Options) -> Result<Document<'t>> {
    Ok(if options.strict { Document::parse_strict(text) } else { Document::parse(text) }?)
}

impl<'i> Input<'i> {
    pub(crate) fn new(path: &'i Path, opened: Opened, options: &'i Options) -> Result<Self> {
        let may_be_empty = opened.may_be_empty;
        let content = if is_json(path, options) {
            json_reader(opened.source, opened.len, options)
        } else {
            match parse(path, opened, options)? {
                file if file.format() == Format::Json && options.doc.is_none() => {
                    json_reader(Box::new(Cursor::new(file.to_bytes()?)), None, options)
                }
                file if options.skip_bad => {
                    let cause =
                        format!("--skip-bad is for JSON Lines, and this is {}", file.format());
                    return Err(Failure::new(cause));
                }
                file => Content::Other(Box::new(file)),
            }
        };
        Ok(Input { path, options, may_be_empty, content })
    }

    pub(crate) fn format(&self) -> Format {
        match &self.content {
            Content::Json(_) => Format::Json,
            Content::Other(file) => file.format(),
        }
    }
}

fn json_reader(source: Source, len: Option<u64>, options: &Options) -> Content {
    let mut reader = Reader::new(source)
        .size_hint(len.unwrap_or(0))
        .strict(options.strict)
        .skip_bad_lines(options.skip_bad);
    if let Some(encoding) = options.encoding {
        reader = reader.encoding(encoding);
    }
    if let Some(path) = &options.each {
        reader = reader.each(path.clone());
    }
    Content::Json(Box::new(reader))
}

pub(crate) fn read_all(mut opened: Opened) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    _ = bytes.try_reserve_exact(opened.len.and_then(|len| len.try_into().ok()).unwrap_or(0));
    opened.source.read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn uncompressed_name(path: &Path) -> &Path {
    let is_gzip = path.extension().is_some_and(|end| end.eq_ignore_ascii_case("gz"));
    path.file_stem().filter(|_| is_gzip).map_or(path, Path::new)
}

fn named_format(path: &Path) -> Option<Format> {
    Format::from_path(uncompressed_name(path))
}

/// The name comes before `--from`, so that one command can mix standard input with files.
fn parse(path: &Path, opened: Opened, options: &Options) -> Result<format::File> {
    let (name, reading) = (uncompressed_name(path), read_options(options));
    Ok(match (named_format(path), options.from) {
        (_, None) => reading.read(name, opened.source),
        (Some(named), Some(from)) if named != from => {
            let bytes = read_all(opened)?;
            let second_try = |error| reading.format(from).read(name, &bytes[..]).or(Err(error));
            reading.read(name, &bytes[..]).or_else(second_try)
        }
        (_, Some(from)) => reading.format(from).read(name, opened.source),
    }?)
}

pub(crate) fn read_options(options: &Options) -> format::Options {
    let reading = format::Options::new().strict(options.strict);
    options.encoding.map_or(reading, |encoding| reading.encoding(encoding))
}
