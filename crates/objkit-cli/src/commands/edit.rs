//! Commands that change each document: set, del, patch and transform.

use std::path::Path as FilePath;

use objkit::path::{Path, Segment};
use objkit::text::{Document, Format, Node, Transform};

use super::Answer;
use super::edited::{Change, edit_each};
use super::hints::{self, PathArgument};
use super::rewrite::Start;
use crate::args::{self, EditedFiles, Options};
use crate::failure::{Failure, Result};
use crate::input;

pub(super) fn set(args: &args::Set, options: &Options) -> Result<Answer> {
    if args.query {
        let query = hints::parse_query(&args.path)?;
        return with_value(args, options, |value| {
            edit_each(&args.target, Change::of_a_part(), options, &|doc| {
                let (edited, count) = query.set_node_in_text(doc, value)?;
                Ok((count > 0).then_some(edited))
            })
        });
    }
    let place = PathArgument::parse(&args.path, "set --query")?;
    let change = Change { start: Some(start_for(&place.path)), ..Change::of_a_part() };
    with_value(args, options, |value| {
        edit_each(&args.target, change, options, &|doc| {
            place.hint_at_creation(doc);
            Ok(Some(doc.set_node(&place.path, value)?))
        })
    })
}

fn start_for(path: &Path) -> Start {
    match path.get(0) {
        Some(Segment::Index(_) | Segment::FromEnd(_)) => Start::Array,
        _ => Start::Object,
    }
}

fn with_value(
    args: &args::Set,
    options: &Options,
    set: impl FnOnce(Node<'_>) -> Result<Answer>,
) -> Result<Answer> {
    let json = match args.value.strip_prefix('@') {
        _ if args.string => serde_json::Value::from(&*args.value).to_string(),
        Some(file) if file == "-" || FilePath::new(file).exists() => {
            read_operand(file.as_ref(), &args.target, options)?
        }
        Some(file) => {
            let failure = Failure::new("there is no such file to take the value from").about(file);
            return Err(failure.mend("to set it as text, add --string"));
        }
        None => args.value.clone(),
    };
    let value = input::argument(&json, options).map_err(|failure| {
        if args.target.files.paths.iter().all(|path| input::is_stdin(path)) {
            hints::hint_at_file(&args.value, "JSON value");
        }
        failure.about("the value is not JSON").mend("to set it as text, add --string")
    })?;
    set(value.root())
}

fn read_operand(path: &FilePath, target: &EditedFiles, options: &Options) -> Result<String> {
    check_stdin_is_read_once(path, target)?;
    input::with_document(path, options, |doc| Ok(doc.root().format(Format::Compact)))
}

fn check_stdin_is_read_once(operand: &FilePath, target: &EditedFiles) -> Result<()> {
    let mut files = target.files.paths.iter();
    match input::is_stdin(operand) && files.any(|path| input::is_stdin(path)) {
        true => {
            Err(Failure::new("standard input cannot be read twice").mend("name a FILE to edit"))
        }
        false => Ok(()),
    }
}

pub(super) fn del(args: &args::Del, options: &Options) -> Result<Answer> {
    if args.query {
        let query = hints::parse_query(&args.path)?;
        return edit_each(&args.target, Change::of_a_part(), options, &|doc| {
            let (edited, count) = query.remove_in_text(doc)?;
            Ok((count > 0).then_some(edited))
        });
    }
    let place = PathArgument::parse(&args.path, "del --query")?;
    edit_each(&args.target, Change::of_a_part(), options, &|doc| {
        let edited = doc.del(&place.path)?;
        if edited.is_none() {
            place.hint_at_miss(doc);
        }
        Ok(edited)
    })
}

pub(super) fn patch(args: &args::Patch, options: &Options) -> Result<Answer> {
    let patch = read_operand(&args.patch, &args.target, options)?;
    let patch = Document::parse(&patch)?;
    edit_each(&args.target, Change::of_a_part(), options, &|doc| {
        Ok(Some(doc.patch(patch.root())?))
    })?;
    Ok(Answer::Yes)
}

pub(super) fn transform(args: &args::Transform, options: &Options) -> Result<Answer> {
    let transform = input::with_document(&args.spec, options, |spec| {
        Transform::from_node(spec.root()).map_err(|error| match spec.get(error.path()) {
            Some(place) => Failure::new(error).at(place),
            None => Failure::new(error),
        })
    })?;
    let change = Change { prints_in_layout: false, start: None };
    edit_each(&args.target, change, options, &|doc| Ok(Some(doc.transform(&transform)?)))?;
    Ok(Answer::Yes)
}
