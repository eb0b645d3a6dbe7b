//! All reading: of documents, specs, patches and layers alike. The library's pipeline does it, and
//! this adds standard input, gzip and the command's notes.

mod gunzip;
mod loaded;
mod read_ahead;
mod source;

use std::io::Write;
use std::path::Path;

use objkit::format::pipeline::{self, Source};
use objkit::path::view::{Kind, NodeView};
use objkit::text::{Document, Item};

pub(crate) use self::loaded::{Loaded, load_document, load_layers, read_layer, read_whole};
pub(crate) use self::source::{is_compressed, open as open_bytes};
use crate::args::Options;
use crate::failure::{Failure, Result};
pub(crate) use crate::names::{Named, is_stdin, name};
use crate::notes;
use crate::output::{Printer, Style};

pub(crate) struct Input<'i> {
    pub(crate) path: &'i Path,
    pub(crate) options: &'i Options,
    pub(crate) content: pipeline::Input,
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
pub(crate) fn is_streamed(path: &Path, options: &Options) -> bool {
    options.pipeline().streams(uncompressed_name(path))
}

/// JSON from the command line.
pub(crate) fn argument<'t>(text: &'t str, options: &Options) -> Result<Document<'t>> {
    Ok(if options.strict { Document::parse_strict(text) } else { Document::parse(text) }?)
}

#[inline]
pub(crate) fn is_null(item: Item<'_>) -> bool {
    item.kind() == Kind::Null
}

fn uncompressed_name(path: &Path) -> &Path {
    let is_gzip = path.extension().is_some_and(|end| end.eq_ignore_ascii_case("gz"));
    path.file_stem().filter(|_| is_gzip).map_or(path, Path::new)
}

impl<'i> Input<'i> {
    pub(crate) fn new(path: &'i Path, source: Source, options: &'i Options) -> Result<Self> {
        let content = options.pipeline().open(uncompressed_name(path), source)?;
        if options.skip_bad && content.as_file().is_some() {
            let cause = format!("--skip-bad is for JSON Lines, and this is {}", content.format());
            return Err(Failure::new(cause));
        }
        Ok(Input { path, options, content })
    }

    /// Runs `job` on each document, with whether `--doc` picks it, and counts those for which it
    /// said `true`. Jobs run on every core, and may run twice.
    pub(crate) fn process_all(
        &mut self,
        out: &mut dyn Write,
        job: impl Fn(Item<'_>, bool, &mut Printer<'_, '_>) -> Result<bool> + Sync,
    ) -> Result<u64> {
        if self.content.as_file().is_some_and(|file| file.roots().len() == 0) {
            notes::say(format_args!("note: {} is empty: it holds no document", name(self.path)));
        }
        let style = &Style::for_input(self.options, self.path);
        // An element of a whole file has its place in that file, which tells the user which one failed.
        let names_place = self.options.each.is_some() && self.content.as_file().is_some();
        let count = self.content.process(out, |root, is_picked, out| {
            let outcome = job(root, is_picked, &mut Printer { out, style });
            outcome.map_err(|failure| if names_place { failure.at(root) } else { failure })
        });
        self.report_skipped();
        count
    }

    /// Whether this is a file with no document, given the `outcome` of processing it.
    pub(crate) fn is_blank(&self, outcome: &Result<u64>) -> bool {
        self.content.may_be_empty()
            && match self.content.as_file() {
                None => outcome.as_ref().is_err_and(Failure::is_empty_input),
                Some(file) => file.roots().all(is_null),
            }
    }

    /// Says how many lines `--skip-bad` has passed over.
    pub(crate) fn report_skipped(&mut self) {
        let path = self.path;
        match self.content.as_stream().and_then(|reader| reader.skipped_lines()) {
            None => {}
            Some((1, first)) => notes::say(format_args!("{}: skipped 1 line: {first}", name(path))),
            Some((count, first)) => {
                notes::say(format_args!(
                    "{}: skipped {count} lines; the first: {first}",
                    name(path)
                ));
            }
        }
    }
}
