use std::path::Path;
use std::thread;

use objkit::format::internal::{Incoming, Placing};
use objkit::format::{File, Format};
use objkit::path::Segment;
use objkit::query::Query;
use objkit::text::{Document, Editor, Item};
use objkit::util::{ArrayMerge, Diff, internal};

use super::Answer;
use super::differences::{Report, write_unread_lines};
use super::hints::parse_query;
use super::select::parse_fields;
use crate::args::{self, Options};
use crate::failure::{Failure, Result};
use crate::input::{self, Input, Named};
use crate::notes;
use crate::output::{self, Lines};

pub(super) fn diff(args: &args::Diff, options: &Options) -> Result<Answer> {
    let is_patch = args.patch || args.merge_patch;
    if options.converts_to().is_some() && !is_patch {
        return Err(Failure::new("--to applies to diff only with --patch or --merge-patch"));
    }
    let report = Report {
        item_key: array_key(args.arrays.as_ref(), "diff")?,
        document_key: args.by.as_deref().map(|list| parse_fields(list, "--by")).transpose()?,
        shows_text_lines: args.text_lines,
    };
    let ignored = args.ignore.iter().map(|query| parse_query(query)).collect::<Result<Vec<_>>>()?;
    let (mut old_input, mut new_input) = (None, None);
    let (mut holder, mut new) = (Some(&mut new_input), None);
    let old = thread::scope(|scope| {
        // A pipe is read in its turn: it may wait for the first, and an error must not wait for it.
        if is_large_file(&args.b) {
            let read_new =
                || new = holder.take().map(|holder| Side::read(&args.b, &args.a, options, holder));
            _ = thread::Builder::new().stack_size(crate::STACK_LEN).spawn_scoped(scope, read_new);
        }
        Side::read(&args.a, &args.b, options, &mut old_input)
    })?;
    let mut late_input = None;
    let new = new.unwrap_or_else(|| Side::read(&args.b, &args.a, options, &mut late_input))?;
    let (old, new) = (old.documents(options)?, new.documents(options)?);
    if !is_patch {
        return print_differences(&old, &new, &report, &ignored, options);
    }
    let (&[old], &[new]) = (&old[..], &new[..]) else {
        let failure = Failure::new("a patch is between two single documents");
        return Err(failure.advise("pick them with --doc"));
    };
    let print = if args.merge_patch { print_merge_patch } else { print_patch };
    print(old, Named { item: new, file: &input::name(&args.b) }, options)
}

/// The key that `--arrays` names, for a `command` that has no other rule for arrays.
pub(super) fn array_key<'a>(
    rule: Option<&'a ArrayMerge>,
    command: &str,
) -> Result<Option<&'a str>> {
    match rule {
        Some(ArrayMerge::Key(key)) => Ok(Some(key)),
        Some(_) => {
            Err(Failure::new(format!("the only rule for --arrays in {command} is key=NAME")))
        }
        None => Ok(None),
    }
}

fn print_differences(
    old: &[Item<'_>],
    new: &[Item<'_>],
    report: &Report<'_>,
    ignored: &[Query],
    options: &Options,
) -> Result<Answer> {
    let mut is_same = true;
    output::print(Lines::Differences, options, |printer| {
        let out = &mut *printer.out;
        is_same = if !ignored.is_empty() {
            let (old, new) = (without_matches(old, ignored)?, without_matches(new, ignored)?);
            let [old, new] = [&old, &new].map(|editors| {
                let view = |editor| Ok(Editor::checked_draft(editor)?.root.view());
                editors.iter().map(view).collect::<Result<Vec<_>>>()
            });
            report.write(&old?, &new?, out)
        } else if let ([old], [new]) = (old, new)
            && let Some((old, new)) = old.as_node().zip(new.as_node())
        {
            report.write(&[old], &[new], out)
        } else {
            report.write(old, new, out)
        }?;
        is_same &= write_unread_lines(old, new, out)?;
        Ok(())
    })?;
    Ok(Answer::yes_if(is_same))
}

/// What is ignored is taken out before the comparison, so that it has no say in which items are paired.
fn without_matches<'a>(roots: &[Item<'a>], queries: &[Query]) -> Result<Vec<Editor<'a>>> {
    let edited = |&root: &Item<'a>| {
        let mut paths = Vec::new();
        for query in queries {
            query.for_each(root, |found| paths.push(found.path()))?;
        }
        // From the end and from the inside out, so that no removal shifts an index of a later one.
        paths.sort_by(|one, other| order_of_removal(one).cmp(order_of_removal(other)));
        paths.dedup();
        let mut editor = Editor::of(root);
        for path in paths.iter().rev() {
            editor.del(path).map_err(|error| Failure::from(error).about("--ignore"))?;
        }
        Ok(editor)
    };
    roots.iter().map(edited).collect()
}

fn order_of_removal(path: &objkit::path::Path) -> impl Iterator<Item = (usize, &str)> {
    path.segments().map(|segment| match segment {
        Segment::Key(key) => (0, key),
        Segment::Index(index) => (index, ""),
        _ => (0, ""),
    })
}

fn print_patch(old: Item<'_>, new: Named<'_>, options: &Options) -> Result<Answer> {
    notes::warn_of_loss(new, Format::Json, false);
    let patch = match old.as_node().zip(new.item.as_node()) {
        Some((old, new)) => Diff::between(old, new).to_patch_json(),
        None => Diff::between(old, new.item).to_patch_json(),
    };
    output::print(Lines::Json, options, |out| out.json(&patch))?;
    Ok(Answer::yes_if(patch == "[]"))
}

fn print_merge_patch(old: Item<'_>, new: Named<'_>, options: &Options) -> Result<Answer> {
    let overrides = internal::overrides(old, new.item).map_err(|error| {
        let place = new.item.get(error.path());
        place.into_iter().fold(Failure::new(error), Failure::at).about(new.file)
    })?;
    let (empty, null) = (Document::parse("{}")?, Document::parse("null")?);
    let mut patch = Editor::of(empty.root().into());
    output::print(Lines::Json, options, |out| {
        for (path, value) in &overrides {
            let item = value.unwrap_or(null.root().into());
            out.style.warn_of_source(Named { item, ..new });
            patch.put(path, Incoming::kept(item, true), Placing::Replace)?;
        }
        out.view(patch.checked_draft()?.root.view())
    })?;
    Ok(Answer::yes_if(overrides.is_empty() || internal::same_meaning(old, new.item)))
}

enum Side<'i> {
    /// A JSON file of one document, which is read on every core.
    Single(Document<'i>),
    Whole(File),
}

impl<'h> Side<'h> {
    /// `holder` keeps the text. `other` is the input that this one is compared with.
    fn read<'i>(
        path: &'i Path,
        other: &Path,
        options: &'i Options,
        holder: &'h mut Option<Input<'i>>,
    ) -> Result<Self> {
        if input::is_streamed(path, options) && !input::is_stdin(path) && path.is_file() {
            let input = holder
                .insert(input::open(path, options).map_err(|it| it.about(input::name(path)))?);
            if let Some(reader) = input.content.as_stream()
                && let Ok(document) = reader.only_document()
            {
                return Ok(Side::Single(document));
            }
        }
        input::read_whole(path, other, options).map(Side::Whole)
    }

    /// An empty YAML document among others is none.
    fn documents(&self, options: &Options) -> Result<Vec<Item<'_>>> {
        let file = match self {
            Side::Single(document) => return Ok(vec![document.root().into()]),
            Side::Whole(file) if file.roots().len() < 2 && options.doc.is_none() => {
                return Ok(vec![file.root()?]);
            }
            Side::Whole(file) => file,
        };
        Ok(options.pipeline().picked_in(file)?)
    }
}

fn is_large_file(path: &Path) -> bool {
    !input::is_stdin(path) && path.metadata().is_ok_and(|it| it.is_file() && it.len() > 1 << 20)
}
