use std::path::PathBuf;

use objkit::format::Format;
use objkit::text::{Editor, Merger};
use objkit::util::MergeOptions;

use super::Answer;
use super::edited::edit_each;
use super::step::Step;
use crate::args::{self, Options};
use crate::failure::Result;
use crate::input::{self, Loaded, Named};
use crate::output::{self, Lines};

pub(super) fn merge(args: &args::Merge, options: &Options) -> Result<Answer> {
    let mut rules = MergeOptions::new().arrays(args.arrays.clone()).null_deletes(args.null_deletes);
    if let Some(depth) = args.depth {
        rules = rules.depth(depth);
    }
    let (target, paths) = (&args.target, &args.target.files.paths[..]);
    if target.in_place || target.is_dry_run() {
        // The lock must not be held while a pipe is waited for.
        let (first, rest) = paths.split_at(1);
        let loaded = load(rest, options, false)?;
        return edit_each(target, first, options, &Step::Merge(&layers(&loaded)?, &rules));
    } else if paths.iter().all(|path| input::is_streamed(path, options)) {
        merge_json(paths, rules, options)?;
    } else {
        let loaded = load(paths, options, true)?;
        let layers = layers(&loaded)?;
        output::print(Lines::Json, options, |out| {
            let Some((first, rest)) = layers.split_first() else { return out.json("{}") };
            let mut editor = Editor::of(first.item);
            Step::Merge(rest, &rules).apply(&mut editor, Format::Json)?;
            layers.iter().for_each(|layer| out.style.warn_of_source(*layer));
            out.drafted(editor.checked_draft()?.root.clone())
        })?;
    }
    Ok(Answer::Yes)
}

/// `--doc` is about the file that the others are merged into.
fn load(paths: &[PathBuf], options: &Options, has_first: bool) -> Result<Vec<Loaded>> {
    let whole = Options { doc: None, ..options.clone() };
    let options = |index| if has_first && index == 0 { options } else { &whole };
    paths.iter().enumerate().map(|(index, path)| input::load_layers(path, options(index))).collect()
}

fn layers(loaded: &[Loaded]) -> Result<Vec<Named<'_>>> {
    Ok(loaded.iter().map(Loaded::layers).collect::<Result<Vec<_>>>()?.concat())
}

/// Holds only the result, and one document at a time.
fn merge_json(paths: &[PathBuf], rules: MergeOptions, options: &Options) -> Result<()> {
    let (mut merger, mut has_layers) = (Merger::new(rules), false);
    for path in paths {
        input::with_input(path, options, |input| {
            input.for_each_streamed_layer(|layer| {
                has_layers = true;
                merger.push(layer.root());
            })
        })?;
    }
    output::print(Lines::Json, options, |out| match has_layers && out.is_compact() {
        true => out.answer(|out| merger.write_to(out)),
        false => out.json(&merger.finish().unwrap_or_else(|| "{}".into())),
    })
}
