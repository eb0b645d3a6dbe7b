//! The documents of an input.

use std::io::Write;

use objkit::format::{File, Format};
use objkit::path::view::{self, Kind, NodeView};
use objkit::text::{self, Document, Item, Reader};

use super::{Content, Input, Source, accept_empty_layer, name};
use crate::args::Options;
use crate::failure::{Failure, Result};
use crate::notes;
use crate::output::{self, Printer, Style};
use crate::pick::Pick;

impl Input<'_> {
    /// Runs `job` on each document, with whether `--doc` picks it, and counts those for which it
    /// said `true`. Jobs on JSON run on every core, and may run twice.
    pub(crate) fn process_all(
        &mut self,
        out: &mut dyn Write,
        job: impl Fn(Item<'_>, bool, &mut Printer<'_, '_>) -> Result<bool> + Sync,
    ) -> Result<u64> {
        match &mut self.content {
            Content::Json(reader) => {
                let style = &Style::for_input(self.options, self.path);
                let count = reader.process(out, |doc, out| {
                    job(doc.root().into(), true, &mut Printer { out, style })
                });
                report_skipped(reader, self.path);
                count
            }
            Content::Other(file) => {
                if file.roots().len() == 0 {
                    notes::say(format_args!(
                        "note: {} is empty: it holds no document",
                        name(self.path)
                    ));
                }
                let style = Style::for_input(self.options, self.path);
                output::print_to(out, &style, |printer| {
                    let mut count = 0;
                    for_each_in_file(file, self.options, &mut |doc, is_picked| {
                        job(doc, is_picked, printer).map(|said| count += u64::from(said))
                    })?;
                    Ok(count)
                })
            }
        }
    }

    /// Gives `take` each document, if the input is JSON.
    pub(crate) fn for_each_json_layer(
        &mut self,
        mut take: impl FnMut(&Document<'_>),
    ) -> Result<()> {
        let Content::Json(reader) = &mut self.content else { return Ok(()) };
        loop {
            match reader.next_document() {
                Ok(Some(doc)) => take(&doc),
                Ok(None) => {
                    report_skipped(reader, self.path);
                    return Ok(());
                }
                Err(error) if error.kind() == text::ErrorKind::Empty && self.may_be_empty => {
                    return accept_empty_layer(self.path, true, reader.remainder().is_empty());
                }
                Err(error) => return Err(error.into()),
            }
        }
    }

    /// `None` for JSON.
    pub(crate) fn file(&self) -> Option<&File> {
        match &self.content {
            Content::Json(_) => None,
            Content::Other(file) => Some(file),
        }
    }

    /// Whether this is a file with no document, given the `outcome` of processing it.
    pub(crate) fn is_blank(&self, outcome: &Result<u64>) -> bool {
        self.may_be_empty
            && match &self.content {
                Content::Json(_) => outcome.as_ref().is_err_and(Failure::is_empty_input),
                Content::Other(file) => file.roots().all(is_null),
            }
    }
}

#[inline]
pub(crate) fn is_null(item: Item<'_>) -> bool {
    item.kind() == Kind::Null
}

pub(crate) fn for_each_in_file<'f>(
    file: &'f File,
    options: &Options,
    take: &mut dyn FnMut(Item<'f>, bool) -> Result<()>,
) -> Result<()> {
    file.roots().zip(Pick::in_file(options.doc.as_ref(), file)?).try_for_each(
        |(root, is_picked)| {
            let Some(each) = &options.each else { return take(root, is_picked) };
            if !is_picked || (file.format() == Format::Yaml && is_null(root)) {
                return Ok(());
            }
            let array = root.try_get(each)?;
            let view::Content::Array(mut elements) = array.content() else {
                let cause = format!("--each needs an array, found {}", array.shape());
                return Err(Failure::new(cause).at(array));
            };
            elements
                .try_for_each(|element| take(element, true).map_err(|failure| failure.at(element)))
        },
    )
}

pub(crate) fn report_skipped(reader: &Reader<Source>, path: &std::path::Path) {
    match reader.skipped_lines() {
        None => {}
        Some((1, first)) => notes::say(format_args!("{}: skipped 1 line: {first}", name(path))),
        Some((count, first)) => {
            notes::say(format_args!("{}: skipped {count} lines; the first: {first}", name(path)));
        }
    }
}
