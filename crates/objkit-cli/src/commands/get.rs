//! Commands that print one value for each document: get, flatten and unflatten.

use objkit::text::Document;

use super::hints::PathArgument;
use super::{Answer, answer_each};
use crate::args::{self, Files, Options};
use crate::failure::Result;
use crate::input;
use crate::output::Lines;

pub(super) fn get(args: &args::Get, options: &Options) -> Result<Answer> {
    let place = PathArgument::parse(&args.path, "select")?;
    let default = args.default.as_deref().map(|json| input::argument(json, options)).transpose();
    let default = default
        .map_err(|failure| failure.about("--default").advise(r#"give a string as '"text"'"#))?;
    let found = answer_each(&args.files, Lines::Json, options, |root, out| {
        if let Some(node) = root.get(&place.path) {
            return out.at(node).item(node).map(|()| true);
        }
        place.hint_at_miss(root);
        place.note_near_key(root);
        default
            .as_ref()
            .map(Document::root)
            .map_or(Ok(false), |node| out.item(node.into()).map(|()| true))
    })?;
    if found == 0 {
        place.hint_at_near_key();
    }
    Ok(Answer::yes_if(found > 0))
}

pub(super) fn flatten(files: &Files, options: &Options) -> Result<Answer> {
    answer_each(files, Lines::Json, options, |root, out| out.flattened(root).map(|()| true))?;
    Ok(Answer::Yes)
}

pub(super) fn unflatten(files: &Files, options: &Options) -> Result<Answer> {
    answer_each(files, Lines::Json, options, |root, out| out.unflattened(root).map(|()| true))?;
    Ok(Answer::Yes)
}
