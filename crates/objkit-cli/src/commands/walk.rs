use std::mem;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use objkit::text::{self, Item, Walk};

use super::{Answer, answer_each, hints};
use crate::args::{self, Options};
use crate::failure::Result;
use crate::notes::HINT;
use crate::output::Lines;

pub(super) fn walk(args: &args::Walk, options: &Options) -> Result<Answer> {
    let walk = describe(args)?;
    let with_containers = walk.clone().nested(true);
    let may_need_nested =
        AtomicBool::new(!args.nested && (args.glob.is_some() || args.regex.is_some()));
    let matched_container = AtomicBool::new(false);
    let lines = if args.json { Lines::Json } else { Lines::PointerThenJson };
    let found = answer_each(&args.files, lines, options, |root, out| {
        let mut has_entries = false;
        walk.try_for_each(root, |pointer, value| {
            if !mem::replace(&mut has_entries, true) {
                out.style.warn_of_loss_within(root);
            }
            out.at(value);
            match args.json {
                true => out.entry_as_json(pointer, value),
                false => out.entry(pointer, value),
            }
            .map(|()| true)
        })?;
        if may_need_nested.load(Relaxed) && (has_entries || has_entry(&with_containers, root)) {
            may_need_nested.store(false, Relaxed);
            matched_container.store(true, Relaxed);
        }
        Ok(has_entries)
    })?;
    if found == 0 && matched_container.into_inner() {
        HINT.say("the pattern matched only objects or arrays; add --nested to print them");
    } else if let (0, Some(glob)) = (found, &args.glob) {
        hints::hint_at_glob(glob);
    }
    Ok(Answer::yes_if(found > 0))
}

fn has_entry(walk: &Walk, root: Item<'_>) -> bool {
    let mut has_entry = false;
    _ = walk.try_for_each(root, |_, _| {
        has_entry = true;
        Ok::<_, text::Error>(false)
    });
    has_entry
}

fn describe(args: &args::Walk) -> Result<Walk> {
    let mut walk = Walk::new().nested(args.nested).shallow(args.shallow).step(args.step);
    if let Some(glob) = &args.glob {
        walk = walk.glob(glob)?;
    }
    if let Some(regex) = &args.regex {
        walk = walk.regex(regex)?;
    }
    if let Some(key) = &args.follow {
        walk = walk.follow(key);
    }
    Ok(walk)
}
