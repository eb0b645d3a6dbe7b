//! All reading: of documents, specs, patches and layers alike. The library's pipeline does it, and
//! this adds standard input, gzip and the command's notes.

mod folders;
mod gunzip;
mod loaded;
mod read_ahead;
mod source;

use std::io::Write;
use std::path::Path;
use std::thread;

use objkit::format::pipeline::{self, Pipeline, Source};
use objkit::format::{File, Format, internal};
use objkit::path::view::{Kind, NodeView};
use objkit::text::{Document, Item};

pub(crate) use self::folders::Survey;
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
    let source = source::open(path).map_err(|error| Failure::from(error).unreadable())?;
    Input::new(path, source, options)
}

/// Whether the input is sure to be read as a stream of JSON.
pub(crate) fn is_streamed(path: &Path, options: &Options) -> bool {
    pipeline_for(path, options).streams(uncompressed_name(path))
}

/// All of `source`, in the format that `path` and the options tell.
pub(crate) fn read_source(path: &Path, source: Source, options: &Options) -> Result<File> {
    let file = pipeline_for(path, options).read(uncompressed_name(path), source);
    file.map_err(|error| Failure::from(error).unreadable())
}

/// JSON from the command line.
pub(crate) fn argument<'t>(text: &'t str, options: &Options) -> Result<Document<'t>> {
    Ok(if options.strict { Document::parse_strict(text) } else { Document::parse(text) }?)
}

#[inline]
pub(crate) fn is_null(item: Item<'_>) -> bool {
    item.kind() == Kind::Null
}

/// Whether the name of the input tells its format.
pub(crate) fn has_telling_name(path: &Path) -> bool {
    let name = uncompressed_name(path);
    Format::from_path(name).is_some() || internal::is_markdown(name)
}

fn pipeline_for(path: &Path, options: &Options) -> Pipeline {
    let piped = options.piped_format().filter(|_| !has_telling_name(path));
    options.pipeline().assume(options.from.or(piped))
}

fn uncompressed_name(path: &Path) -> &Path {
    let is_gzip = path.extension().is_some_and(|end| end.eq_ignore_ascii_case("gz"));
    path.file_stem().filter(|_| is_gzip).map_or(path, Path::new)
}

impl<'i> Input<'i> {
    pub(crate) fn new(path: &'i Path, source: Source, options: &'i Options) -> Result<Self> {
        let content = pipeline_for(path, options).open(uncompressed_name(path), source);
        let mut content = content.map_err(|error| Failure::from(error).unreadable())?;
        if options.skip_bad && content.as_stream().is_none() {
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
        if self.content.as_file().is_some_and(|file| file.roots().len() == 0)
            && !self.options.survey.is_found(self.path)
        {
            notes::say(format_args!("note: {} is empty: it holds no document", name(self.path)));
        }
        let style = &Style::for_input(self.options, self.path);
        let (is_json_stream, caller) = (self.content.as_stream().is_some(), thread::current().id());
        // An element of a whole file has its place in that file, which tells the user which one failed.
        let names_place = self.options.each.is_some() && !is_json_stream;
        let count = self.content.process(out, |root, is_picked, out| {
            let mut run = || job(root, is_picked, Printer::new(out, style).at(root));
            // A warning names the first place, so a document that has one to give waits for its turn.
            let outcome = match is_json_stream || thread::current().id() == caller {
                true => run(),
                false => {
                    notes::held(run).if_silent().unwrap_or_else(|| Err(Failure::new("not in turn")))
                }
            };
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
