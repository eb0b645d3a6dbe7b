//! What an editing command does to each document.

use std::path::Path;

use objkit::format::Format;
use objkit::path::view::Kind;
use objkit::text::{Editor, Transform};
use objkit::util::MergeOptions;

use super::filter::Job;
use super::hints;
use super::mv::Move;
use super::selection::Selection;
use super::set::{NewValue, Set};
use crate::args::Options;
use crate::failure::Result;
use crate::input::Named;
use crate::notes;

#[derive(Clone, Copy)]
pub(super) enum Step<'s> {
    /// With whether it creates what is missing.
    Set(&'s Set<'s>, bool),
    Mv(&'s Move<'s>),
    /// With whether the comments above go too.
    Del(&'s Selection<'s>, bool),
    Patch(Named<'s>),
    Transform(&'s Transform),
    Merge(&'s [Named<'s>], &'s MergeOptions),
    /// With the file that it is in.
    Jq(&'s Job<'s>, &'s Path),
}

impl<'s> Step<'s> {
    /// Whether it found anything to edit in a document of this `format`.
    #[inline]
    pub(super) fn apply<'d>(&self, editor: &mut Editor<'d>, format: Format) -> Result<bool>
    where
        's: 'd,
    {
        let root = editor.original();
        match *self {
            Step::Set(set, creates) => return set.apply(editor, format, creates),
            Step::Mv(step) => return step.apply(editor),
            Step::Del(Selection::Query(query, _), with_comments) => {
                return Ok(query.remove_in(editor.remove_comments(with_comments))? > 0);
            }
            Step::Del(Selection::Path(place), with_comments) => {
                // An error would count the lines up to the place.
                if editor.draft_mut().find(&place.path).is_err() {
                    place.hint_at_miss(root);
                    return Ok(false);
                }
                editor.remove_comments(with_comments).del(&place.path)?;
            }
            Step::Jq(job, path) => Job::edit(job, editor, path)?,
            Step::Patch(patch) => _ = editor.patch(patch.item)?,
            Step::Transform(transform) => _ = editor.transform(transform)?,
            Step::Merge(layers, rules) => {
                layers.iter().for_each(|layer| _ = editor.merge(layer.item, rules))
            }
        }
        Ok(true)
    }

    /// Like [`apply`](Self::apply), for a document that keeps its layout.
    #[inline]
    pub(super) fn apply_to_text<'d>(&self, editor: &mut Editor<'d>, format: Format) -> Result<bool>
    where
        's: 'd,
    {
        let has_edited = self.apply(editor, format)?;
        match self {
            Step::Set(..) if format.notation().has_tags => {
                hints::hint_at_overwritten_nuance(editor, "--verbatim")
            }
            Step::Del(_, false) if has_edited => hints::hint_at_left_comments(editor),
            _ => {}
        }
        Ok(has_edited)
    }

    /// The step for the file at `path`. In a file that was found in a folder, `set` creates nothing.
    pub(super) fn in_file(self, path: &'s Path, options: &Options) -> Self {
        match self {
            Step::Jq(job, _) => Step::Jq(job, path),
            Step::Set(set, creates) => Step::Set(set, creates && !options.survey.is_found(path)),
            _ => self,
        }
    }

    /// The empty document that the step starts from in a file that has none.
    pub(super) fn starts(&self) -> Option<Kind> {
        match self {
            Step::Set(Set { selection: Selection::Path(place), .. }, true) => {
                Some(if place.starts_in_array() { Kind::Array } else { Kind::Object })
            }
            Step::Merge([_, ..], _) => Some(Kind::Object),
            _ => None,
        }
    }

    pub(super) fn removes_documents(&self, options: &Options) -> bool {
        let is_root = matches!(self, Step::Del(Selection::Path(place), _) if place.path.is_empty());
        is_root && options.doc.is_some() && options.each.is_none()
    }

    /// Whether the answer is no if it finds nothing to edit. To `--check`, what is gone is right.
    pub(super) fn needs_a_match(&self, is_check: bool) -> bool {
        matches!(self, Step::Set(..)) || (matches!(self, Step::Del(..) | Step::Mv(_)) && !is_check)
    }

    /// Says what is known only after the last document.
    pub(super) fn report(&self, has_found: bool) {
        match self {
            Step::Set(set, _) => set.report(has_found),
            Step::Mv(step) if !has_found => step.report_miss(),
            _ => {}
        }
        if let Step::Set(&Set { selection, .. }, _) | Step::Del(selection, _) = *self
            && let (Selection::Query(_, text), false) = (selection, has_found)
        {
            notes::say(format_args!("nothing matches {text}"));
        }
    }

    /// The values that it brings from other files.
    pub(super) fn sources(&self) -> &[Named<'s>] {
        match self {
            Step::Set(Set { value: NewValue::Data(item), .. }, _) | Step::Patch(item) => {
                std::slice::from_ref(item)
            }
            Step::Merge(layers, _) => layers,
            Step::Jq(job, _) => job.sources(),
            _ => &[],
        }
    }
}
