use std::collections::HashMap;
use std::ptr;

use obj_path::json;
use serde_json::Value;

use crate::entries::is_container;
use crate::{Entries, entries, equals};

/// Whether `needle` is found in `doc`, at any depth.
///
/// A container contains `needle` if it has each of the needle's keys with a value that contains the
/// needle's own, or if one of its children contains `needle`. So levels may be skipped, an array
/// matches by position, and `{}` is in every container. A scalar contains only an equal scalar, and
/// is not searched for.
///
/// ```
/// use obj_util::contains;
/// use serde_json::json;
///
/// let doc = json!({"users": [{"id": 1, "admin": false}, {"id": 2, "admin": true}]});
/// assert!(contains(&doc, &json!({"id": 2, "admin": true})));
/// assert!(!contains(&doc, &json!({"id": 1, "admin": true})));
/// ```
#[must_use]
pub fn contains(doc: &Value, needle: &Value) -> bool {
    // Without these answers, skipping levels would take exponential time.
    let mut known = HashMap::new();
    let mut open: Vec<Search<'_>> = Vec::new();
    let mut question = (doc, needle);
    loop {
        let (haystack, part) = question;
        let mut answer = if is_container(haystack) && is_container(part) {
            known.get(&identity(question)).copied()
        } else {
            Some(equals(haystack, part))
        };
        if answer.is_none() {
            open.push(Search { haystack, part, is_below: false, pending: entries(part) });
        }
        question = loop {
            let Some(search) = open.last_mut() else { return answer == Some(true) };
            match search.resume(answer) {
                Step::Ask(haystack, part) => break (haystack, part),
                Step::Answer(found) => {
                    // The whole needle meets each container once, so it needs no record.
                    if !ptr::eq(search.part, needle) {
                        known.insert(identity((search.haystack, search.part)), found);
                    }
                    open.pop();
                    answer = Some(found);
                }
            }
        };
    }
}

fn identity((haystack, part): (&Value, &Value)) -> (*const Value, *const Value) {
    (haystack, part)
}

/// The search for one container of the needle in one container of the document.
struct Search<'a> {
    haystack: &'a Value,
    part: &'a Value,
    /// Whether the match in place has failed, and the children of `haystack` are being tried.
    is_below: bool,
    pending: Entries<'a>,
}

enum Step<'a> {
    Ask(&'a Value, &'a Value),
    Answer(bool),
}

impl<'a> Search<'a> {
    /// Goes on, given the answer to the last question if one was asked.
    fn resume(&mut self, answer: Option<bool>) -> Step<'a> {
        if !self.is_below {
            if answer != Some(false) {
                let Some((key, wanted)) = self.pending.next() else { return Step::Answer(true) };
                if let Some(found) = json::child(self.haystack, key.into()) {
                    return Step::Ask(found, wanted);
                }
            }
            (self.is_below, self.pending) = (true, entries(self.haystack));
        } else if answer == Some(true) {
            return Step::Answer(true);
        }
        match self.pending.find(|(_, child)| is_container(child)) {
            Some((_, child)) => Step::Ask(child, self.part),
            None => Step::Answer(false),
        }
    }
}
