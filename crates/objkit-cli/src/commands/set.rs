//! The step of `set`.

use std::sync::OnceLock;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use objkit::format::internal::{Incoming, Placing, Verbatim};
use objkit::format::{self, Format};
use objkit::path::Path;
use objkit::path::internal::descend;
use objkit::text::{Editor, Item};

use super::hints::PathArgument;
use super::selection::Selection;
use crate::args;
use crate::failure::{Failure, Result};
use crate::input::{self, Named};
use crate::notes::{self, HINT};

/// How many documents are looked at for the hint about parents, which costs a search in each.
const SAMPLE: usize = 1000;

pub(super) struct Set<'s> {
    pub(super) args: &'s args::Set,
    pub(super) selection: &'s Selection<'s>,
    pub(super) value: NewValue<'s>,
    /// Why `--existing` first passed over a document.
    miss: OnceLock<String>,
    /// How many documents lacked the parent of the path, and how many had it.
    parents: [AtomicUsize; 2],
}

pub(super) enum NewValue<'s> {
    Data(Named<'s>),
    /// The text, as each format reads it.
    Verbatim(Vec<(Format, std::result::Result<Verbatim, format::Error>)>),
}

impl NewValue<'_> {
    pub(super) fn verbatim(text: &str) -> Self {
        NewValue::Verbatim(Format::ALL.iter().map(|&it| (it, Verbatim::parse(text, it))).collect())
    }

    /// Refuses a value that has a meaning only in the text of a file of this `format`.
    pub(super) fn require_data(&self, format: Format) -> Result<()> {
        let NewValue::Verbatim(all) = self else { return Ok(()) };
        match all.iter().find(|(it, _)| *it == format) {
            Some((_, Ok(value))) if value.needs_anchors() => Err(Failure::new(
                "an alias can be set only in the file's own text; leave out the options for output",
            )),
            _ => Ok(()),
        }
    }

    #[inline]
    fn incoming(&self, format: Format) -> Result<Incoming<Item<'_>, Item<'_>>> {
        match self {
            NewValue::Data(Named { item, .. }) if item.as_node().is_some() => {
                Ok(Incoming::copy(*item))
            }
            NewValue::Data(Named { item, .. }) => Ok(Incoming::kept(*item, false)),
            NewValue::Verbatim(all) => match all.iter().find(|(it, _)| *it == format) {
                Some((_, Ok(value))) => Ok(Incoming::kept(value.item(), true)),
                Some((_, Err(error))) => Err(Failure::new(error)),
                None => Err(Failure::new(format!("--verbatim does not apply to {format}"))),
            },
        }
    }
}

impl<'s> Set<'s> {
    pub(super) fn new(
        args: &'s args::Set,
        selection: &'s Selection<'s>,
        value: NewValue<'s>,
    ) -> Self {
        Set { args, selection, value, miss: OnceLock::new(), parents: Default::default() }
    }

    #[inline]
    pub(super) fn apply<'d>(
        &'d self,
        editor: &mut Editor<'d>,
        format: Format,
        creates: bool,
    ) -> Result<bool> {
        let root = editor.original();
        let place = match self.selection {
            Selection::Path(place) => place,
            Selection::Query(query, _)
                if self.args.comment.is_none()
                    && !self.args.sorted
                    && !self.args.beside.is_given() =>
            {
                return Ok(query.set_in(editor, self.value.incoming(format)?, creates)? > 0);
            }
            Selection::Query(query, _) => {
                let paths = query.places_to_set(root, creates)?;
                paths.iter().try_for_each(|path| self.put(path, editor, format))?;
                return Ok(!paths.is_empty());
            }
        };
        if !creates {
            let is_there = root.get(&place.path).is_some();
            if !is_there {
                self.miss.get_or_init(|| place.why_missing(root));
                return Ok(false);
            }
        } else {
            place.check_creatable(root, &self.args.target)?;
            self.count_parent(place, root);
        }
        // Where all values are text, a number is text too.
        let typed = match &self.value {
            NewValue::Data(Named { item, .. }) if !format.notation().has_only_text => Some(*item),
            _ => None,
        };
        place.hint_at_setting(root, typed);
        if place.starts_in_array() && !format.is_streamed() && input::is_null(root) {
            editor.set("", [(); 0])?;
        }
        self.put(&place.path, editor, format).map(|()| true)
    }

    #[inline]
    fn put<'d>(&'d self, path: &Path, editor: &mut Editor<'d>, format: Format) -> Result<()> {
        let placing = if self.args.sorted { Placing::Sorted } else { Placing::Replace };
        let (value, comment) = (self.value.incoming(format)?, self.args.comment.as_deref());
        self.args.beside.place(path, editor, |editor| {
            Ok(editor.put_with_comment(path, value, placing, comment).map(drop)?)
        })
    }

    #[inline]
    fn count_parent(&self, place: &PathArgument<'_>, root: Item<'_>) {
        if place.path.len() > 1
            && self.parents.iter().map(|it| it.load(Relaxed)).sum::<usize>() < SAMPLE
        {
            let has_parent = descend(root, &place.path).1 + 1 >= place.path.len();
            self.parents[usize::from(has_parent)].fetch_add(1, Relaxed);
        }
    }

    pub(super) fn report(&self, has_found: bool) {
        if let (false, Some(miss)) = (has_found, self.miss.get()) {
            notes::say(format_args!(
                "{}: {miss}",
                if self.args.existing { "--existing" } else { "in a folder, set creates nothing" }
            ));
        }
        if self.parents.iter().all(|count| count.load(Relaxed) > 0) {
            HINT.say("only some documents had the parents of this path, and the others got them; --doc or --existing narrows the edit");
        }
    }
}
