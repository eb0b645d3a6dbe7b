//! A value that is removed here and added there keeps its text, with its comments and tags.

use obj_path::internal::stack;
use obj_text::Node;

use super::{Editor, Place};
use crate::edit::plan::{Change, Step};
use crate::lines;
use crate::tree::{Entry, Id};

impl<'a> Editor<'a, '_> {
    pub(super) fn note_leaving(&mut self, id: Id, change: &Change<'a>) {
        let (entries, place) = (self.tree.entries(id), self.inside(id));
        for step in change.steps.iter().flatten().filter(|_| place != Place::Flow) {
            match step {
                Step::Change(index, change) => {
                    stack::level(|| self.note_leaving(entries[*index].value, change));
                }
                Step::Remove(index, old) => {
                    let Entry { key, value, .. } = &entries[*index];
                    // Two keys with the same small value are no sign of a move.
                    let is_telling = !old.is_empty()
                        || matches!(place, Place::Element(_))
                        || self.tree[*value].loss.is_some();
                    let key = (!is_telling).then(|| key.to_string());
                    let (value, all) = (*value, self.leaving.entry((key, old.as_json())));
                    // A member that `<<` brings is written elsewhere.
                    if self.tree[id].span.contains(&entries[*index].start) {
                        all.or_default().push((value, place));
                    }
                }
                _ => {}
            }
        }
    }

    /// All after the `:` or the `-` of a removed `value`, indented for `place`.
    pub(super) fn take_leaving(
        &mut self,
        key: Option<&str>,
        value: Node<'a>,
        place: Place,
    ) -> Option<String> {
        let by_key = (key.map(String::from), value.as_json());
        let found = if self.leaving.contains_key(&by_key) { by_key } else { (None, by_key.1) };
        let candidates = self.leaving.get_mut(&found)?;
        let (id, old_place) = *candidates.last()?;
        let ((Place::Member(from), Place::Member(to)) | (Place::Element(from), Place::Element(to))) =
            (old_place, place)
        else {
            return None;
        };
        candidates.pop();
        let item = &self.tree[id];
        let mut old = self.text[item.layout.slot..lines::end(self.text, item.span.end)].split('\n');
        let mut new = old.next()?.trim_end_matches('\r').to_owned();
        for line in old.map(|line| line.trim_end_matches('\r')) {
            let spaces = line.len() - line.trim_start_matches(' ').len();
            let indent = if line.is_empty() { 0 } else { (spaces + to).saturating_sub(from) };
            new.extend(["\n", &" ".repeat(indent), &line[spaces..]]);
        }
        Some(new)
    }
}
