use std::io::Write;

use objkit::path::{Key, Path};
use objkit::query::Filter;

use super::{Answer, answer_each, hints};
use crate::args::{self, Options};
use crate::failure::{Failure, Result};
use crate::output::{Lines, Printer};

pub(super) fn select(args: &args::Select, options: &Options) -> Result<Answer> {
    let query = hints::parse_query(&args.query)?;
    let filter = args.filter.as_deref().map(Filter::parse).transpose();
    let filter = filter.map_err(|error| Failure::from(error).about("--where"))?;
    hints::warn(filter.as_ref().and_then(Filter::warning));
    let fields = args.fields.as_deref().map(parse_fields).transpose()?;
    let lines = match fields {
        Some(_) => Lines::Text,
        None if args.with_paths => Lines::PointerThenJson,
        None => Lines::Json,
    };
    let found = answer_each(&args.files, lines, options, |doc, out| {
        let mut passes = filter.as_ref().map(|filter| filter.within(doc.root()));
        let (mut count, mut row) = (0_u64, Vec::new());
        query.try_for_each(doc.root(), |found| -> Result<()> {
            let node = found.value();
            if !passes.as_mut().map_or(Ok(true), |passes| passes(node))? {
                return Ok(());
            }
            count += 1;
            match &fields {
                Some(fields) => out.row(fields.iter().map(|path| node.get(path)), &mut row),
                None if args.count => Ok(()),
                None if args.keys => print_key(found.key(), out),
                None if args.with_paths => out.entry(&found.try_path()?.to_pointer(), node),
                None => out.node(node),
            }
        })?;
        if args.count {
            out.answer(|out| write!(out, "{count}"))?;
        }
        Ok(count > 0)
    })?;
    Ok(Answer::yes_if(found > 0))
}

fn print_key(key: Option<Key<'_>>, out: &mut Printer<'_, '_>) -> Result<()> {
    match key {
        Some(Key::Index(index)) => out.answer(|out| write!(out, "{index}")),
        Some(key) => out.json(&serde_json::Value::from(key.to_string()).to_string()),
        None => Err(Failure::new("the root has no key").mend("for the keys in it, select '$.*'")),
    }
}

/// A comma inside a quoted key, as in `a["x,y"]`, leaves a path that does not parse yet.
fn parse_fields(list: &str) -> Result<Vec<Path>> {
    let (mut fields, mut start, mut unfinished) = (Vec::new(), 0, None);
    for end in list.match_indices(',').map(|(at, _)| at).chain([list.len()]) {
        match Path::parse(list[start..end].trim()) {
            Ok(path) => {
                fields.push(path);
                (start, unfinished) = (end + 1, None);
            }
            Err(error) => _ = unfinished.get_or_insert(error),
        }
    }
    unfinished.map_or(Ok(fields), |error| Err(Failure::from(error).about("--fields")))
}
