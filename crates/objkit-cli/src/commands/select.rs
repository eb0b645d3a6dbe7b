use std::io::Write;

use objkit::path::view::NodeView;
use objkit::path::{Key, Path};
use objkit::query::{Filter, Query};
use objkit::text::Item;

use super::{Answer, answer_each, hints};
use crate::args::{self, Options};
use crate::failure::{Failure, Result};
use crate::output::{Lines, Printer};

pub(super) fn select(args: &args::Select, options: &Options) -> Result<Answer> {
    let query = hints::parse_query(&args.query)?;
    let filter = args.filter.as_deref().map(Filter::parse).transpose();
    let filter = filter.map_err(|error| Failure::from(error).about("--where"))?;
    hints::warn(filter.as_ref().and_then(Filter::warning));
    let fields = args.fields.as_deref().map(|list| parse_fields(list, "--fields")).transpose()?;
    let lines = match fields {
        Some(_) => Lines::Text,
        None if args.with_paths => Lines::PointerThenJson,
        None => Lines::Json,
    };
    let selection = Selection { args, query, filter, fields };
    let found = answer_each(&args.files, lines, options, |root, out| match root.as_node() {
        Some(node) => selection.print(node, out),
        None => selection.print(root, out),
    })?;
    Ok(Answer::yes_if(found > 0))
}

struct Selection<'s> {
    args: &'s args::Select,
    query: Query,
    filter: Option<Filter>,
    fields: Option<Vec<Path>>,
}

impl Selection<'_> {
    fn print<'a>(
        &self,
        root: impl NodeView<'a> + Into<Item<'a>>,
        out: &mut Printer<'_, '_>,
    ) -> Result<bool> {
        let Selection { args, query, filter, fields } = self;
        let mut passes = filter.as_ref().map(|filter| filter.within(root));
        let (mut count, mut row) = (0_u64, Vec::new());
        query.try_for_each(root, |found| -> Result<()> {
            if !passes.as_mut().map_or(Ok(true), |passes| passes(found.value()))? {
                return Ok(());
            }
            count += 1;
            let item = found.value().into();
            if !args.count {
                out.at(item);
            }
            match fields {
                Some(fields) => out.row(fields.iter().map(|path| item.get(path)), &mut row),
                None if args.count => Ok(()),
                None if args.keys => print_key(found.key(), out),
                None if args.with_paths => out.entry(&found.try_path()?.to_pointer(), item),
                None => out.item(item),
            }
        })?;
        if args.count {
            out.answer(|out| write!(out, "{count}"))?;
        }
        Ok(count > 0)
    }
}

fn print_key(key: Option<Key<'_>>, out: &mut Printer<'_, '_>) -> Result<()> {
    match key {
        Some(Key::Index(index)) => out.json(&index.to_string()),
        Some(key) => out.json(&serde_json::Value::from(key.to_string()).to_string()),
        None => Err(Failure::new("the root has no key").advise("for the keys in it, select '$.*'")),
    }
}

/// A comma inside a quoted key, as in `a["x,y"]`, leaves a path that does not parse yet.
pub(super) fn parse_fields(list: &str, flag: &str) -> Result<Vec<Path>> {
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
    unfinished.map_or(Ok(fields), |error| Err(Failure::from(error).about(flag)))
}
