use std::io::Write;
use std::path::PathBuf;

use objkit::text::{self, Document, Merger, Node};
use objkit::util::MergeOptions;

use super::Answer;
use super::rewrite::{Start, write_back};
use crate::args::{self, Options};
use crate::failure::{Failure, Result};
use crate::in_place;
use crate::input::{self, Content, Input};
use crate::output::{self, Lines};

pub(super) fn merge(args: &args::Merge, options: &Options) -> Result<Answer> {
    let mut rules = MergeOptions::new().arrays(args.arrays.clone()).null_deletes(args.null_deletes);
    if let Some(depth) = args.depth {
        rules = rules.depth(depth);
    }
    let mut merger = Merger::new(rules);
    match &args.target.files.paths[..] {
        [first, rest @ ..] if args.target.in_place => {
            // The lock must not be held while a pipe is waited for.
            let mut layers = Vec::new();
            for_each_layer(rest, options, |layer| layers.push(layer.root().as_json().to_owned()))?;
            let layers = layers.iter().map(|json| Document::parse(json));
            let layers = layers.collect::<std::result::Result<Vec<_>, _>>()?;
            let layers: Vec<_> = layers.iter().map(Document::root).collect();
            in_place::edit_file(first, args.target.overwrite, options, |input, out| {
                merge_into(input, out, options, merger, &layers)
            })?;
        }
        files => {
            let mut has_layers = false;
            for_each_layer(files, options, |layer| {
                has_layers = true;
                merger.push(layer.root());
            })?;
            output::print(Lines::Json, options, |out| match has_layers && out.is_compact() {
                true => out.answer(|out| merger.write_to(out)),
                false => out.json(&merger.finish().unwrap_or_else(|| "{}".into())),
            })?;
        }
    }
    Ok(Answer::Yes)
}

fn for_each_layer(
    files: &[PathBuf],
    options: &Options,
    mut take: impl FnMut(&Document<'_>),
) -> Result<()> {
    files.iter().try_for_each(|path| {
        input::with_input(path, options, |input| input.for_each_layer(&mut take))
    })
}

/// Lays `layers` over the input's document, if it has one.
fn merge_into(
    input: &mut Input<'_>,
    out: &mut dyn Write,
    options: &Options,
    mut merger: Merger,
    layers: &[Node<'_>],
) -> Result<()> {
    let merge = |first: Option<&Document<'_>>| {
        first.into_iter().for_each(|first| merger.push(first.root()));
        layers.iter().for_each(|&layer| merger.push(layer));
        merger.finish()
    };
    let reader = match &mut input.content {
        Content::Json(reader) => reader,
        Content::Other(file) => {
            let merged = merge(Some(&file.document()?).filter(|doc| !input::is_null(doc.root())));
            return Ok(merged.map_or(Ok(()), |json| file.update_written(&json, &[], layers))?);
        }
    };
    let mut write = |doc: &Document<'_>, merged: &str| {
        let edited = doc.rewrite_node(Document::parse(merged)?.root())?;
        write_back(doc, Some(&edited), options, &mut *out)
    };
    match reader.only_document() {
        Ok(doc) => write(&doc, &merge(Some(&doc)).unwrap_or_default()),
        Err(error) if error.kind() == text::ErrorKind::Empty => match merge(None) {
            Some(merged) => {
                write(&Document::parse(&Start::Object.after(reader.remainder()))?, &merged)
            }
            None => Ok(out.write_all(reader.remainder().as_bytes())?),
        },
        Err(error) => Err(Failure::from(error)),
    }
}
