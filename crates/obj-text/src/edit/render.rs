//! Turning the plan of a draft into splices over JSON text.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::mem;

use obj_edit::{Container, Draft, Entry, KeptEntry, Moves, Origin, PlanStep, View};
use obj_path::internal::Notation;
use obj_path::limits::MAX_DEPTH;
use obj_path::view::{Kind, NodeView};
use obj_support::stack;

use obj_tree::spacing::Padding;

use super::entries::{EntryEdits, NewEntry, container_of};
use super::entry_comments::{add_missing_comments, add_moved_comments, set_comment};
use super::splicer::{NewValue, Splicer};
use super::{blank_lines, too_deep};
use crate::children::Child;
use crate::comments::{has_comments, has_comments_in};
use crate::{Edited, Error, Item};

/// `root` is the root of the draft's text.
pub(super) fn render<'d>(draft: &Draft<Item<'d>>, root: Child<'d>) -> Result<Edited<'d>, Error> {
    let mut splicer = Splicer::new(root.value.doc);
    let render = Render { root, moves: Moves::of(draft), takes_comments: OnceCell::new() };
    if draft.root.replaces(draft.old) {
        render.change(&mut splicer, root, &draft.root, 0)?;
    }
    Ok(splicer.finish())
}

struct Render<'v, 'd> {
    root: Child<'d>,
    moves: Moves<'v, Item<'d>>,
    takes_comments: OnceCell<bool>,
}

/// In each method, `depth` counts the containers around the value, which moves can pile up.
impl<'v, 'd> Render<'v, 'd> {
    fn change(
        &self,
        splicer: &mut Splicer<'d>,
        old: Child<'d>,
        entry: &'v Entry<Item<'d>>,
        depth: usize,
    ) -> Result<(), Error> {
        let view = entry.view();
        match view.container().filter(|_| view.continues(old.value.into())) {
            Some(container) => stack::level(|| self.inside(splicer, old, container, depth + 1))?,
            None => {
                let new = self.text(splicer, view, depth)?;
                splicer.replace(old, &new);
            }
        }
        Ok(())
    }

    /// Gives `old` the comments that come with its new value.
    fn gain_comments(&self, splicer: &mut Splicer<'d>, old: Child<'d>, entry: &Entry<Item<'d>>) {
        let new = entry.view();
        if let Some(moved) = new.moved_from().filter(|it| self.brings_comments(*it)) {
            let mut arriving = moved.comments();
            arriving.after.retain(|_| new.new_comment().is_none());
            add_moved_comments(splicer, old, &arriving);
        } else if let Some(imported) =
            new.kept().filter(|it| !self.is_own(*it) && self.brings_comments(*it))
            && new.new_comment().is_none()
        {
            add_missing_comments(splicer, old, &imported.comments());
        }
    }

    fn inside(
        &self,
        splicer: &mut Splicer<'d>,
        old: Child<'d>,
        container: &'v Container<Item<'d>>,
        depth: usize,
    ) -> Result<(), Error> {
        if let Some(changed) = container.changed_in_place() {
            let mut changed = changed.filter(|(old, entry)| entry.replaces(*old));
            return changed.try_for_each(|(old, entry)| {
                self.change(splicer, child(old), entry, depth)?;
                self.gain_comments(splicer, child(old), entry);
                Ok(())
            });
        }
        let mut spacing = blank_lines::plan(old, container, &self.moves);
        let (mut edits, mut added, mut changed) = (EntryEdits::new(old), Vec::new(), Vec::new());
        let (is_object, mut paddings) =
            (old.value.is_object(), mem::take(&mut spacing.paddings).into_iter());
        container.plan_changes(|step| {
            match step {
                PlanStep::Add(entry) => {
                    let new = self.new_entry(splicer, entry.view(), is_object, depth)?;
                    added.push(NewEntry { padding: paddings.next().unwrap_or_default(), ..new });
                }
                PlanStep::Remove(old) => {
                    edits.remove(splicer, child(old), || self.moves.takes_comments(old));
                }
                PlanStep::Keep(kept) => {
                    if !added.is_empty() {
                        edits.insert_before(splicer, child(kept.old), &mem::take(&mut added));
                    }
                    edits.keep(splicer, child(kept.old));
                    self.keep(splicer, kept, depth)?;
                    changed
                        .extend((kept.comment.is_some() || kept.changed.is_some()).then_some(kept));
                }
            }
            Ok::<(), Error>(())
        })?;
        edits.finish(splicer, &added, |splicer| {
            changed.into_iter().try_for_each(|kept| {
                kept.changed.inspect(|entry| self.gain_comments(splicer, child(kept.old), entry));
                kept.comment
                    .map_or(Ok(()), |comment| set_comment(splicer, child(kept.old), comment))
            })
        })?;
        blank_lines::apply(splicer, &spacing);
        Ok(())
    }

    /// Gives an entry that keeps its place its new key and value.
    fn keep(
        &self,
        splicer: &mut Splicer<'d>,
        kept: KeptEntry<'v, Item<'d>>,
        depth: usize,
    ) -> Result<(), Error> {
        let old = child(kept.old);
        if let Some(key) = kept.renamed.and_then(Entry::new_key) {
            splicer.splice(old.key_span(), key);
        }
        let changed = kept.changed.filter(|entry| entry.replaces(kept.old));
        changed.map_or(Ok(()), |entry| self.change(splicer, old, entry, depth))
    }

    fn text(
        &self,
        splicer: &mut Splicer<'d>,
        view: View<'v, 'd, Item<'d>>,
        depth: usize,
    ) -> Result<NewValue<'v>, Error> {
        if !view.kind().is_container() {
            return Ok(view
                .source()
                .map_or_else(|| NewValue::fresh(view.to_json()), NewValue::fresh));
        }
        if depth >= MAX_DEPTH {
            return Err(too_deep());
        }
        let origin = view.origin().and_then(Item::as_child);
        let is_commented = origin.is_some_and(|origin| has_comments(origin.value));
        let has_moved =
            view.moved_from().or(view.entry_origin()).is_some_and(|it| view.continues(it));
        stack::level(|| match origin.filter(|origin| self.is_own(origin.value.into())) {
            Some(old) if has_moved || is_commented => {
                let json = splicer.edited_copy(old.value.span(), |copy| {
                    view.container().map_or(Ok(()), |open| self.inside(copy, old, open, depth + 1))
                })?;
                Ok(NewValue { json: json.into(), is_moved: true })
            }
            _ if view.kept().is_some() && !(is_commented && self.takes_comments()) => {
                Ok(NewValue::fresh(view.kept().map(Item::to_json).unwrap_or_default()))
            }
            _ if view.kept().is_some() => Ok(NewValue::fresh(view.source().unwrap_or_default())),
            _ => {
                let is_object = view.kind() == Kind::Object;
                let entries =
                    view.children().map(|it| self.new_entry(splicer, it, is_object, depth + 1));
                let entries = entries.collect::<Result<Vec<_>, _>>()?;
                Ok(container_of(if is_object { b'{' } else { b'[' }, &entries))
            }
        })
    }

    fn new_entry(
        &self,
        splicer: &mut Splicer<'d>,
        view: View<'v, 'd, Item<'d>>,
        is_member: bool,
        depth: usize,
    ) -> Result<NewEntry<'v>, Error> {
        let key = is_member.then(|| {
            let key = view.key();
            view.key_spelling(&key, Notation::JSON).map(Cow::Borrowed).unwrap_or_else(|| {
                let mut json = String::new();
                key.push_json(&mut json);
                json.into()
            })
        });
        let mut comments = view.old_comments(|origin| self.brings_comments(origin));
        comments.after.extend(view.new_comment().filter(|comment| !comment.is_empty()));
        Ok(NewEntry {
            key,
            value: self.text(splicer, view, depth)?,
            comments,
            padding: Padding::default(),
        })
    }

    /// Whether `origin` has comments that can stand in this document.
    fn brings_comments(&self, origin: Item<'d>) -> bool {
        origin.as_node().is_some()
            && !origin.comments().is_empty()
            && (self.is_own(origin) || self.takes_comments())
    }

    fn is_own(&self, item: Item<'d>) -> bool {
        item.shares_text_with(self.root.value.into())
    }

    /// Comments from another file would break one whose reader takes only standard JSON.
    fn takes_comments(&self) -> bool {
        *self.takes_comments.get_or_init(|| has_comments_in(self.root.value.doc.text))
    }
}

pub(super) fn child(item: Item<'_>) -> Child<'_> {
    item.as_child().expect("the entries of JSON text are JSON text")
}
