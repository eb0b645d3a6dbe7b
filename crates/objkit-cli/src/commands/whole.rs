//! Commands that need whole documents as values: merge, diff and unflatten.

use std::io::Write;
use std::mem::ManuallyDrop;

use objkit::util::{self, MergeOptions};
use serde_json::Value;

use super::Answer;
use super::edit::line_end;
use super::query::answer_each;
use crate::args::{self, Files, Options};
use crate::colour::Lines;
use crate::failure::{Failure, Result};
use crate::{in_place, input, output};

pub(super) fn merge(args: args::Merge, options: Options) -> Result<Answer> {
    let mut rules = MergeOptions::new().arrays(args.arrays).null_deletes(args.null_deletes);
    if let Some(depth) = args.depth {
        rules = rules.depth(depth);
    }
    // Freeing a large value just before the process ends would take as long as building it.
    let merge_onto = |mut merged: Option<Value>, files| -> Result<ManuallyDrop<Value>> {
        input::for_each_value(files, options, |_, layer| {
            match &mut merged {
                Some(merged) => rules.merge(merged, layer),
                None => merged = Some(layer),
            }
            Ok(())
        })?;
        Ok(ManuallyDrop::new(merged.unwrap_or_default()))
    };
    match &args.files.paths[..] {
        [first, rest @ ..] if args.in_place => {
            in_place::edit_file(first, options, |input, out| {
                let doc = input.only_document()?;
                let edited = doc.rewrite(&*merge_onto(Some(doc.root().to_value()?), rest)?)?;
                if !options.compact {
                    return Ok(edited.write_to(out)?);
                }
                edited.write_formatted(&mut *out, options.format())?;
                Ok(out.write_all(line_end(&doc))?)
            })?
        }
        files => {
            let merged = merge_onto(None, files)?;
            output::print(Lines::Json, options, |out| options.write_value(&merged, out))?;
        }
    }
    Ok(Answer::Yes)
}

pub(super) fn diff(args: &args::Diff, options: Options) -> Result<Answer> {
    let old = ManuallyDrop::new(input::read_value(&args.a, options)?);
    let new = ManuallyDrop::new(input::read_value(&args.b, options)?);
    let diff = util::diff(&old, &new);
    if args.patch {
        output::print(Lines::Json, options, |out| options.write_value(&diff.to_patch(), out))?;
    } else {
        output::print(Lines::Differences, options, |out| Ok(write!(out, "{diff}")?))?;
    }
    Ok(Answer::yes_if(diff.is_empty()))
}

pub(super) fn unflatten(files: &Files, options: Options) -> Result<Answer> {
    answer_each(files, Lines::Json, options, |doc, out| {
        let whole = util::unflatten(doc.root().to_value()?).map_err(|error| {
            let at_fault =
                error.path().and_then(|path| doc.get([path.to_string()])).unwrap_or(doc.root());
            Failure::new(format_args!("{}: {error}", at_fault.position()))
        })?;
        options.write_value(&whole, out).map(|()| true)
    })?;
    Ok(Answer::Yes)
}
