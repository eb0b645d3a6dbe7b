//! The documents of an input.

use std::io::Write;

use objkit::format::{File, Format};
use objkit::path::{Path, Shape};
use objkit::text::{self, Document, Node, Reader};

use super::{Content, Input, Source, accept_empty_layer, name};
use crate::failure::{Failure, Result};
use crate::notes;
use crate::output::{self, Printer, Style};

impl Input<'_> {
    /// Runs `job` on each document, and counts those for which it said `true`. Jobs on JSON run on
    /// every core, and may run twice.
    pub(crate) fn process(
        &mut self,
        out: &mut dyn Write,
        job: impl Fn(&Document<'_>, &mut Printer<'_, '_>) -> Result<bool> + Sync,
    ) -> Result<u64> {
        match &mut self.content {
            Content::Json(reader) => {
                let style = &Style::for_input(self.options, self.path, None);
                let count = reader.process(out, |doc, out| job(doc, &mut Printer { out, style }));
                report_skipped(reader, self.path);
                count
            }
            Content::Other(file) => {
                let mut style = Style::for_input(self.options, self.path, Some(file));
                if let Some(each) = &self.options.each {
                    for doc in file.documents() {
                        doc.get(each).inspect(|&array| style.warn_of_loss(array));
                    }
                    style = style.without_warnings();
                }
                output::print_to(out, &style, |printer| {
                    let mut count = 0;
                    for_each_in_file(file, self.options.each.as_ref(), &mut |doc| {
                        job(doc, printer).map(|said| count += u64::from(said))
                    })?;
                    Ok(count)
                })
            }
        }
    }

    /// Gives `take` each document that adds something as a layer.
    pub(crate) fn for_each_layer(&mut self, mut take: impl FnMut(&Document<'_>)) -> Result<()> {
        self.warn_of_loss();
        match &mut self.content {
            Content::Json(reader) => loop {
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
            },
            Content::Other(file) if file.text().is_empty() => {
                accept_empty_layer(self.path, self.may_be_empty, true)
            }
            Content::Other(file) => {
                for_each_in_file(file, self.options.each.as_ref(), &mut |doc| {
                    if !is_null(doc.root()) {
                        take(doc);
                    }
                    Ok(())
                })
            }
        }
    }

    pub(crate) fn only_document(&mut self) -> Result<Document<'_>> {
        Ok(match &mut self.content {
            Content::Json(reader) => reader.only_document()?,
            Content::Other(file) => file.document()?,
        })
    }

    /// Whether this is a file with no document, given the `outcome` of processing it.
    pub(crate) fn is_blank(&self, outcome: &Result<u64>) -> bool {
        self.may_be_empty
            && match &self.content {
                Content::Json(_) => outcome.as_ref().is_err_and(Failure::is_empty_input),
                Content::Other(file) => file.documents().all(|doc| is_null(doc.root())),
            }
    }

    /// For a command whose output may hold any part of the input.
    pub(crate) fn warn_of_loss(&self) {
        if let Content::Other(file) = &self.content
            && let Some(loss) = file.loss()
        {
            notes::LOSS.say(format_args!("{}: {loss}", name(self.path)));
        }
    }
}

pub(crate) fn is_null(node: Node<'_>) -> bool {
    node.as_json() == "null"
}

fn for_each_in_file(
    file: &File,
    each: Option<&Path>,
    take: &mut dyn FnMut(&Document<'_>) -> Result<()>,
) -> Result<()> {
    file.documents().try_for_each(|doc| {
        let Some(each) = each else { return take(&doc) };
        if file.format() == Format::Yaml && is_null(doc.root()) {
            return Ok(());
        }
        let array = doc.try_get(each)?;
        if !matches!(array.shape(), Shape::Array(_)) {
            let cause = format!("--each needs an array, found {}", array.shape());
            return Err(Failure::new(cause).at(array));
        }
        array.entries().try_for_each(|(_, element)| {
            take(&Document::parse(element.as_json())?).map_err(|failure| failure.at(element))
        })
    })
}

fn report_skipped(reader: &Reader<Source>, path: &std::path::Path) {
    match reader.skipped_lines() {
        None => {}
        Some((1, first)) => notes::say(format_args!("{}: skipped 1 line: {first}", name(path))),
        Some((count, first)) => {
            notes::say(format_args!("{}: skipped {count} lines; the first: {first}", name(path)));
        }
    }
}
