//! Turning a draft into splices.

use obj_path::internal::stack;
use obj_path::limits::MAX_DEPTH;

use super::draft::{Added, Draft, Fate, Index, List, Slot, Value, too_deep};
use super::entries::{EntryEdits, NewEntry, container_of};
use super::splicer::{NewValue, Splicer};
use crate::children::{Child, InText};
use crate::{Edited, Error};

impl<'d> Draft<'d> {
    pub(super) fn render(&self) -> Result<Edited<'d>, Error> {
        let (mut splicer, root) = (Splicer::new(self.doc), Child::alone(self.doc.root()));
        match self.value(Slot::Old(root)) {
            Ok(value) => self.replace(&mut splicer, root, value, 0)?,
            Err(root) => self.splice_inside(&mut splicer, root, 0)?,
        }
        Ok(splicer.finish())
    }

    /// The text of the value in `slot`, in any spacing.
    pub(super) fn json(&self, splicer: &mut Splicer<'d>, slot: Slot<'d>) -> Result<String, Error> {
        let new = match self.value(slot) {
            Ok(value) => self.text(splicer, value, 0),
            Err(entry) => self.text(splicer, &Value::Old(entry), 0),
        };
        Ok(new?.json)
    }

    /// `nesting` counts the new values around this one, which moves could pile up without end.
    fn text(
        &self,
        splicer: &mut Splicer<'d>,
        value: &Value<'d>,
        nesting: usize,
    ) -> Result<NewValue, Error> {
        if nesting > MAX_DEPTH {
            return Err(too_deep());
        }
        stack::level(|| match value {
            Value::New(json) => Ok(json.clone().into()),
            Value::Old(entry) => {
                let json = splicer.edited_copy(entry.value.span(), |copy| {
                    self.splice_inside(copy, *entry, nesting + 1)
                })?;
                Ok(NewValue { json, is_moved: true })
            }
            Value::Listed(list) => {
                let list = &self.lists[*list];
                let opener = if matches!(list.index, Index::Names(_)) { b'{' } else { b'[' };
                let entries = additions(list).into_iter().map(|(_, added)| added);
                Ok(container_of(opener, &self.new_entries(splicer, entries, nesting + 1)?))
            }
        })
    }

    fn replace(
        &self,
        splicer: &mut Splicer<'d>,
        entry: Child<'d>,
        value: &Value<'d>,
        nesting: usize,
    ) -> Result<(), Error> {
        self.text(splicer, value, nesting).map(|new| splicer.replace(entry, &new))
    }

    /// Makes the changes within the value of `top`, apart from those in what has gone.
    fn splice_inside(
        &self,
        splicer: &mut Splicer<'d>,
        top: Child<'d>,
        nesting: usize,
    ) -> Result<(), Error> {
        let mut rest = top.value.span();
        while let Some((&start, change)) = self.changes.range(rest.clone()).next() {
            match &change.fate {
                fate if matches!(fate, Fate::Kept) || start == top.value.start => {
                    if let Some(list) = change.list {
                        self.change_entries(splicer, change.entry, &self.lists[list], nesting)?;
                    }
                    rest.start = start + 1;
                    continue;
                }
                Fate::Replaced(value) => self.replace(splicer, change.entry, value, nesting)?,
                _ => {}
            }
            rest.start = change.entry.value.end();
        }
        Ok(())
    }

    fn change_entries(
        &self,
        splicer: &mut Splicer<'d>,
        container: Child<'d>,
        list: &List<'d>,
        nesting: usize,
    ) -> Result<(), Error> {
        let (mut edits, mut entries) = (EntryEdits::new(container), InText::new(container.value));
        let mut additions = additions(list).into_iter().peekable();
        // Removing a key removes its duplicates too.
        let winners = container.value.repeats_keys().then(|| {
            container
                .value
                .children()
                .map(|member| (member.name_bytes(), member))
                .collect::<foldhash::HashMap<_, _>>()
        });
        while let Some(entry) = entries.next() {
            let winner = winners.as_ref().map_or(entry, |winners| winners[&entry.name_bytes()]);
            match self.fate(winner) {
                Fate::Removed => edits.remove(splicer, entry, entries.offset()),
                Fate::Moved if winner.start == entry.start => {
                    edits.move_out(splicer, entry, entries.offset())
                }
                Fate::Moved => edits.remove(splicer, entry, entries.offset()),
                Fate::Kept | Fate::Replaced(_) => {
                    let due = std::iter::from_fn(|| {
                        additions.next_if(|(before, _)| *before == entry.index)
                    });
                    let inserted =
                        self.new_entries(splicer, due.map(|(_, added)| added), nesting)?;
                    if !inserted.is_empty() {
                        edits.insert_before(splicer, entry, &inserted);
                    }
                    edits.keep(splicer, entry, entries.offset());
                }
            }
        }
        let appended = self.new_entries(splicer, additions.map(|(_, added)| added), nesting)?;
        edits.finish(splicer, entries.offset(), &appended);
        Ok(())
    }

    fn new_entries<'l>(
        &self,
        splicer: &mut Splicer<'d>,
        added: impl Iterator<Item = &'l Added<'d>>,
        nesting: usize,
    ) -> Result<Vec<NewEntry<'l>>, Error>
    where
        'd: 'l,
    {
        let live = added.filter_map(|added| Some((added, added.value.as_ref()?)));
        let entries = live.map(|(Added { key, comments, .. }, value)| {
            let value = self.text(splicer, value, nesting)?;
            Ok(NewEntry { key: key.clone(), value, comments: comments.clone() })
        });
        entries.collect()
    }
}

/// What `list` adds, in order, each with the index of the old element that it goes before.
fn additions<'l, 'd>(list: &'l List<'d>) -> Vec<(usize, &'l Added<'d>)> {
    const LAST: usize = usize::MAX;
    let Index::Order { order, old_len } = &list.index else {
        return list.added.iter().map(|added| (LAST, added)).collect();
    };
    let (mut additions, mut before) = (Vec::new(), LAST);
    for run in order.runs().into_iter().rev().filter(|run| !run.is_empty()) {
        match run.start.checked_sub(*old_len) {
            Some(nth) => additions.push((before, &list.added[nth])),
            None => before = run.start,
        }
    }
    additions.reverse();
    additions
}
