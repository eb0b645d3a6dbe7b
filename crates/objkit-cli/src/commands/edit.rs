//! Commands that change each document: set, del, patch and transform.

use std::path::Path;

use objkit::format::Format;
use objkit::text::Transform;

use super::Answer;
use super::edited::edit_each;
use super::hints;
use super::selection::selection;
use super::set::{NewValue, Set};
use super::step::Step;
use crate::args::{self, EditedFiles, Options};
use crate::failure::{Failure, Result};
use crate::input::{self, Loaded, Named};

pub(super) fn set(args: &args::Set, options: &Options) -> Result<Answer> {
    let (selection, target) = (selection(&args.path, args.query, "set --query")?, &args.target);
    let set = |value: NewValue<'_>| {
        edit_each(
            target,
            &target.files.paths,
            options,
            &Step::Set(&Set::new(args, &selection, value), !args.existing),
        )
    };
    let json = match args.value.strip_prefix('@') {
        _ if args.verbatim => return set(NewValue::verbatim(&args.value)),
        _ if args.string => serde_json::Value::from(&*args.value).to_string(),
        Some(file) if file == "-" || Path::new(file).exists() => {
            return set(NewValue::Data(read_operand(file.as_ref(), target, options)?.root()?));
        }
        Some(file) => {
            let failure = Failure::new("there is no such file to take the value from").about(file);
            return Err(failure.advise("to set it as text, add --string"));
        }
        None => args.value.clone(),
    };
    let value = input::argument(&json, options).map_err(|failure| {
        if target.files.paths.iter().all(|path| input::is_stdin(path)) {
            hints::hint_at_file(&args.value, "JSON value");
        }
        let advice = if args.value.starts_with('0') && args.value.parse::<u64>().is_ok() {
            "to write it as it is, add --verbatim; to set it as text, add --string"
        } else {
            "to set it as text, add --string"
        };
        failure.about("the value is not JSON").advise(advice)
    })?;
    set(NewValue::Data(Named { item: value.root().into(), file: "the value" }))
}

fn read_operand(path: &Path, target: &EditedFiles, options: &Options) -> Result<Loaded> {
    if input::is_stdin(path) && target.files.paths.iter().any(|path| input::is_stdin(path)) {
        return Err(
            Failure::new("standard input cannot be read twice").advise("name a FILE to edit")
        );
    }
    input::load_document(path, options)
}

pub(super) fn del(args: &args::Del, options: &Options) -> Result<Answer> {
    let (selection, target) = (selection(&args.path, args.query, "del --query")?, &args.target);
    edit_each(target, &target.files.paths, options, &Step::Del(&selection, args.with_comments))
}

pub(super) fn patch(args: &args::Patch, options: &Options) -> Result<Answer> {
    let (patch, target) = (read_operand(&args.patch, &args.target, options)?, &args.target);
    edit_each(target, &target.files.paths, options, &Step::Patch(patch.root()?))
}

pub(super) fn transform(args: &args::Transform, options: &Options) -> Result<Answer> {
    let (loaded, target) = (read_operand(&args.spec, &args.target, options)?, &args.target);
    crate::notes::warn_of_loss(loaded.root()?, Format::Json, false);
    let spec = loaded.file.document()?;
    let transform = Transform::from_node(spec.root()).map_err(|error| {
        let place = spec.get(error.path());
        place.into_iter().fold(Failure::new(error), Failure::at).in_input(input::name(&args.spec))
    })?;
    edit_each(target, &target.files.paths, options, &Step::Transform(&transform))
}
