//! In the JSON, a renamed key looks like one member removed and another added. Changing only the key
//! keeps the member's place, comments and style, so that is tried before all other changes.

use std::collections::BTreeMap;
use std::ops::Range;

use foldhash::{HashMap, HashSet};
use obj_path::internal::stack;
use obj_text::{Document, Node};

use super::plan::{Change, Step};
use super::splices::Splices;
use crate::scalar::push_json_string;
use crate::{File, Format};

struct Rename<'n> {
    value: Node<'n>,
    old_key: String,
    new_key: String,
}

impl File {
    /// The file with the renames among `changes`, if there are any and just they come of it.
    pub(super) fn with_renames(&self, changes: &[Option<Change<'_>>]) -> Option<File> {
        let mut renames = Vec::new();
        changes.iter().flatten().for_each(|change| find(change, &mut renames));
        if renames.is_empty() {
            return None;
        }
        let (text, json) = (self.text(), self.json());
        let (mut wanted, mut keys) = (Splices::new(json, json.len()), BTreeMap::new());
        for Rename { value, old_key, new_key } in renames {
            let colon = self.span_of(value)?.start - 1;
            wanted.replace(colon - quoted(&old_key).len()..colon, quoted(&new_key));
            // An alias shows one key of the text at several places.
            let span = key_at(text, self.view.offset_in_text(colon), &old_key)?;
            keys.insert(span.start, (span, spell(&new_key, self.format())?));
        }
        let mut splices = Splices::new(text, text.len());
        keys.into_values().for_each(|(span, key)| splices.replace(span, key));
        let renamed = self.with_text(splices.apply(), self.format()).ok()?;
        (renamed.json() == wanted.apply()).then_some(renamed)
    }
}

/// A new key takes a removed one's member if it stands in the same position with a like value, or
/// elsewhere with the very same.
fn find<'n>(change: &Change<'n>, renames: &mut Vec<Rename<'n>>) {
    let (mut removed, mut added) = (HashMap::<&str, Vec<_>>::default(), HashSet::default());
    for step in change.steps.iter().flatten().rev() {
        match step {
            Step::Change(_, change) => stack::level(|| find(change, renames)),
            Step::Remove(at, old) => removed.entry(old.as_json()).or_default().push(*at),
            Step::Add(key, _) => added.extend(key.as_deref()),
            Step::Keep(_) => {}
        }
    }
    if removed.is_empty() || added.is_empty() {
        return;
    }
    let mut free: HashSet<usize> = removed.values().flatten().copied().collect();
    let old: Vec<_> = change.old.entries().collect();
    let positions: HashMap<&str, usize> = old.iter().map(|(key, _)| &**key).zip(0..).collect();
    let mut next = 0;
    for (key, value) in change.new.entries() {
        if !added.contains(&*key) {
            next = positions.get(&*key).map_or(next, |at| at + 1);
            continue;
        }
        let fits = |old: Node<'_>| old.as_json() == value.as_json() || share_a_key(old, value);
        let in_place = free.contains(&next).then_some(next).filter(|&at| fits(old[at].1));
        next += usize::from(free.contains(&next));
        // Unrelated keys are often both `true`, or both 0.
        let equals = removed.get_mut(value.as_json()).filter(|_| value.as_json().len() > 5);
        let elsewhere = || equals.and_then(Vec::pop);
        if let Some(at) = in_place.or_else(elsewhere).filter(|at| free.remove(at)) {
            let (old_key, new_key) = (old[at].0.to_string(), key.into());
            renames.push(Rename { value: old[at].1, old_key, new_key });
        }
    }
}

fn share_a_key(one: Node<'_>, other: Node<'_>) -> bool {
    let keys: HashSet<_> = one.keys().collect();
    other.keys().any(|key| keys.contains(&key))
}

fn quoted(key: &str) -> String {
    let mut json = String::new();
    push_json_string(&mut json, key);
    json
}

/// The text of `key`, if it stands at `start` with no escape.
fn key_at(text: &str, start: usize, key: &str) -> Option<Range<usize>> {
    let spellings = [format!("'{key}'"), format!("\"{key}\""), key.to_owned()];
    let found = spellings.iter().find(|spelling| text[start..].starts_with(*spelling))?;
    Some(start..start + found.len())
}

fn spell(key: &str, format: Format) -> Option<String> {
    if format == Format::Env {
        return Some(key.into());
    }
    let member =
        format.write(Document::parse(&format!("{{{}:0}}", quoted(key))).ok()?.root()).ok()?;
    member.strip_suffix(": 0\n").or(member.strip_suffix(" = 0\n")).map(String::from)
}
