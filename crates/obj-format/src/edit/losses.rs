//! The JSON view does not show a tag or a date, so comparing views would not notice one that a
//! move had lost.

use foldhash::HashMap;
use obj_path::view::{Content, NodeView};

use crate::error::Fault;
use crate::view::Lost;
use crate::{ErrorKind, File};

/// Refuses an edit after which a value stands more often without its tag or type, and less often with.
pub(super) fn check(old: &File, new: &File) -> Result<(), Fault> {
    let mut fewer = HashMap::<&str, isize>::default();
    for (file, sign) in [(old, 1), (new, -1)] {
        losses(file).for_each(|(json, _)| *fewer.entry(json).or_default() += sign);
    }
    fewer.retain(|_, count| *count > 0);
    if fewer.is_empty() {
        return Ok(());
    }
    // Take away those that are gone altogether.
    let longest = fewer.keys().map(|json| json.len()).max().unwrap_or(0);
    for (file, sign) in [(old, -1), (new, 1)] {
        for document in file.documents() {
            let mut pending = vec![document.root()];
            while let Some(node) = pending.pop() {
                let json = Some(node.as_json()).filter(|json| json.len() <= longest);
                if let Some(count) = json.and_then(|json| fewer.get_mut(json)) {
                    *count += sign;
                }
                match node.content() {
                    Content::Array(elements) => pending.extend(elements),
                    Content::Object(members) => pending.extend(members.map(|(_, value)| value)),
                    _ => {}
                }
            }
        }
    }
    match losses(old).find(|(json, _)| fewer.get(json).is_some_and(|count| *count > 0)) {
        Some((_, lost)) => {
            let cause = format!("cannot move this value: on the way, {}", lost.what);
            Err(Fault::new(ErrorKind::Refused, cause).at(lost.at))
        }
        None => Ok(()),
    }
}

fn losses(file: &File) -> impl Iterator<Item = (&str, &Lost)> {
    let json = file.json();
    file.view.losses(0..json.len()).iter().map(|lost| (&json[lost.json.clone()], lost))
}
