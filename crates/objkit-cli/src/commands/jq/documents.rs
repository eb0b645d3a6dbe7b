//! `-s` in an edit: the filter changes the array of each file's documents.

use std::io::Write;
use std::path::Path;

use objkit::format::internal::Entry;
use objkit::format::pipeline::Source;
use objkit::format::{File, Format};
use objkit::jq::Data;
use objkit::text::Item;

use crate::commands::Answer;
use crate::commands::filter::Job;
use crate::deliver::deliver;
use crate::failure::{Failure, Result};
use crate::{input, notes};

pub(super) fn edit(job: &Job<'_>) -> Result<Answer> {
    let (target, options) = (&job.flags.target, job.options);
    if options.doc.is_some() || options.to.is_some() || options.reformats() {
        let cause = "an edit with --slurp keeps the layout and sees all documents";
        return Err(Failure::new(cause).advise("leave out --doc, --to and the options for spacing"));
    }
    let paths = &target.files.paths;
    let (_, would_change) =
        deliver(target, paths, options, &|path, old, new| rewrite(job, path, old(), new))?;
    Ok(Answer::yes_if(!(target.check && would_change)))
}

fn rewrite(job: &Job<'_>, path: &Path, old: Source, new: &mut dyn Write) -> Result<(u64, Format)> {
    let file = input::read_source(path, old, job.options)?;
    job.sources().iter().for_each(|source| notes::warn_of_loss(*source, file.format(), false));
    let documents = file.roots().filter(|root| !File::is_unwritten(*root)).map(Data::from);
    let needs_an_array =
        || Failure::new("with --slurp, an edit needs one result: the array of the documents");
    let mut only = None;
    job.prepare_for(path, file.roots().last().map_or(0, |root| job.last_line(root))).for_each(
        Data::from_iter(documents),
        |result| match only.replace(result) {
            None => Ok(()),
            Some(_) => Err(needs_an_array()),
        },
    )?;
    let documents = only.and_then(|list| list.to_documents()).ok_or_else(needs_an_array)??;
    // A filter's comments get the mark `#` here, and a document has no entry to hold one.
    let has_comment =
        |entry: &Entry<Item<'_>>| entry.comment.is_some() || entry.head_comment.is_some();
    let takes_hash = file.format().notation().starts_comment("#");
    if documents.iter().any(|it| has_comment(it) || (!takes_hash && it.any_inside(&has_comment))) {
        return Err(Failure::new("this comment cannot be written with --slurp")
            .advise("set it in a second run"));
    }
    let edited = file.with_document_list(documents)?;
    new.write_all(&edited.to_bytes()?)?;
    Ok((1, file.format()))
}
