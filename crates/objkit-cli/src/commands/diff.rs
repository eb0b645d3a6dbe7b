use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::thread;

use objkit::format::Format;
use objkit::path::view::NodeView;
use objkit::util::Diff;

use super::Answer;
use crate::args::{self, Options};
use crate::failure::{Failure, Result};
use crate::input::{self, Input, Named, Root};
use crate::notes;
use crate::output::{self, Lines};

/// On a terminal, the most characters that are shown of one value.
const LONGEST_SHOWN: usize = 80;

pub(super) fn diff(args: &args::Diff, options: &Options) -> Result<Answer> {
    if options.converts_to().is_some() && !args.patch {
        return Err(Failure::new("--to applies to diff only with --patch"));
    }
    let (mut old_input, mut new_input) = (None, None);
    let (mut holder, mut new) = (Some(&mut new_input), None);
    let old = thread::scope(|scope| {
        // A pipe is read in its turn: it may wait for the first, and an error must not wait for it.
        if is_large_file(&args.b) {
            let read_new = || new = holder.take().map(|holder| read(&args.b, options, holder));
            _ = thread::Builder::new().stack_size(crate::STACK_LEN).spawn_scoped(scope, read_new);
        }
        read(&args.a, options, &mut old_input)
    })?;
    let mut late_input = None;
    let new = match new {
        Some(new) => new?,
        None => read(&args.b, options, &mut late_input)?,
    };

    let (old, new) = (old.item(), new.item());
    if args.patch {
        notes::warn_of_loss(Named { item: new, file: &input::name(&args.b) }, Format::Json, false);
    }
    match old.as_node().zip(new.as_node()) {
        Some((old, new)) => print(old, new, args, options),
        None => print(old, new, args, options),
    }
}

fn print<'a, N: NodeView<'a>>(
    old: N,
    new: N,
    args: &args::Diff,
    options: &Options,
) -> Result<Answer> {
    let diff = Diff::between(old, new);
    if args.patch {
        let patch = diff.to_patch_json();
        output::print(Lines::Json, options, |out| out.json(&patch))?;
        return Ok(Answer::yes_if(patch == "[]"));
    }
    output::print(Lines::Differences, options, |printer| {
        Ok(match io::stdout().is_terminal() {
            true => write!(printer.out, "{diff:.LONGEST_SHOWN$}"),
            false => write!(printer.out, "{diff}"),
        }?)
    })?;
    Ok(Answer::yes_if(diff.is_empty()))
}

/// The document at `path`, whose text `holder` keeps.
fn read<'h, 'i>(
    path: &'i Path,
    options: &'i Options,
    holder: &'h mut Option<Input<'i>>,
) -> Result<Root<'h>> {
    let outcome = input::open(path, options).and_then(|input| holder.insert(input).only_root());
    outcome.map_err(|failure| failure.about(input::name(path)))
}

fn is_large_file(path: &Path) -> bool {
    !input::is_stdin(path) && path.metadata().is_ok_and(|it| it.is_file() && it.len() > 1 << 20)
}
