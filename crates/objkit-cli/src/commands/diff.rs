use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::thread;

use objkit::format::internal::{Incoming, Placing};
use objkit::format::{File, Format};
use objkit::path::view::{Content, NodeView};
use objkit::text::{Document, Editor, Item};
use objkit::util::{ArrayMerge, Diff, internal, pair_documents};

use super::Answer;
use super::select::parse_fields;
use crate::args::{self, Options};
use crate::failure::{Failure, Result};
use crate::input::{self, Input, Named};
use crate::notes;
use crate::output::{self, Lines};

/// On a terminal, the most characters that are shown of one value.
const LONGEST_SHOWN: usize = 80;

pub(super) fn diff(args: &args::Diff, options: &Options) -> Result<Answer> {
    if options.converts_to().is_some() && !(args.patch || args.merge_patch) {
        return Err(Failure::new("--to applies to diff only with --patch or --merge-patch"));
    }
    let key = match &args.arrays {
        Some(ArrayMerge::Key(key)) => Some(&**key),
        Some(_) => return Err(Failure::new("the only rule for --arrays in diff is key=NAME")),
        None => None,
    };
    let by = args.by.as_deref().map(|list| parse_fields(list, "--by")).transpose()?;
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
    let (&[old], &[new], None) = (&old[..], &new[..], &by) else {
        if args.patch || args.merge_patch {
            return Err(Failure::new("a patch is between two single documents")
                .advise("pick them with --doc"));
        }
        return print_documents(&old, &new, by.as_deref().unwrap_or_default(), key, options);
    };
    let name = input::name(&args.b);
    if args.merge_patch {
        return print_merge_patch(old, Named { item: new, file: &name }, options);
    } else if args.patch {
        notes::warn_of_loss(Named { item: new, file: &name }, Format::Json, false);
        let patch = match old.as_node().zip(new.as_node()) {
            Some((old, new)) => Diff::between(old, new).to_patch_json(),
            None => Diff::between(old, new).to_patch_json(),
        };
        output::print(Lines::Json, options, |out| out.json(&patch))?;
        return Ok(Answer::yes_if(patch == "[]"));
    }
    let mut is_same = true;
    output::print(Lines::Differences, options, |printer| {
        is_same = match old.as_node().zip(new.as_node()) {
            Some((old, new)) => write_differences(old, new, key, "", &mut *printer.out),
            None => write_differences(old, new, key, "", &mut *printer.out),
        }?;
        Ok(())
    })?;
    Ok(Answer::yes_if(is_same))
}

/// Says whether there are none, and then `heading` is not written either.
fn write_differences<'a, N: NodeView<'a>>(
    old: N,
    new: N,
    key: Option<&str>,
    heading: &str,
    mut out: impl Write,
) -> io::Result<bool> {
    let diff =
        key.map_or_else(|| Diff::between(old, new), |key| Diff::between_by_key(old, new, key));
    match io::stdout().is_terminal() {
        _ if diff.is_empty() => {}
        true => write!(out, "{heading}{diff:.LONGEST_SHOWN$}")?,
        false => write!(out, "{heading}{diff}")?,
    }
    Ok(diff.is_empty())
}

fn print_documents(
    old: &[Item<'_>],
    new: &[Item<'_>],
    by: &[objkit::path::Path],
    key: Option<&str>,
    options: &Options,
) -> Result<Answer> {
    let name = |root: Item<'_>, index: usize| {
        let fields =
            by.iter().filter_map(|path| root.get(path)).map(|field| match field.content() {
                Content::String(text) => text.to_string_lossy().escape_debug().to_string(),
                _ => field.to_json(),
            });
        Some(fields.collect::<Vec<_>>().join(" "))
            .filter(|it| !it.is_empty())
            .unwrap_or_else(|| format!("document {index}"))
    };
    let mut is_same = true;
    output::print(Lines::Differences, options, |printer| {
        for pair in pair_documents(old, new, by) {
            let (sign, root, index) = match pair {
                (Some(from), Some(to)) => {
                    let heading = format!("@ {}\n", name(new[to], to));
                    is_same &=
                        write_differences(old[from], new[to], key, &heading, &mut *printer.out)?;
                    continue;
                }
                (Some(from), None) => ('-', old[from], from),
                (None, to) => ('+', new[to.unwrap_or(0)], to.unwrap_or(0)),
            };
            is_same = false;
            let json =
                internal::shown_in_diff(root, io::stdout().is_terminal().then_some(LONGEST_SHOWN));
            writeln!(printer.out, "{sign} {}: {json}", name(root, index))?;
        }
        Ok(())
    })?;
    Ok(Answer::yes_if(is_same))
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
