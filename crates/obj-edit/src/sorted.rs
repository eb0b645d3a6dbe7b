//! Finding the place of a new entry among neighbours that are more or less in order.

use obj_path::view::{Content, Kind, NodeView};

use crate::{Container, Origin, View};

/// Moves the last entry to where the fewest others are on the wrong side of it.
pub(crate) fn put_last_in_order<'a, N: Origin<'a>>(container: &mut Container<N>) {
    let mut entries: Vec<_> = container.entries().collect();
    let Some(new) = entries.pop() else { return };
    let others = entries.iter().map(|entry| SortKey::of(*entry, container.kind));
    entries.insert(best_position(others, &SortKey::of(new, container.kind)), new);
    let entries = entries.into_iter().map(View::to_entry).collect();
    let is_complete = container.is_complete;
    *container = Container::listing(container.kind, container.base, entries);
    container.is_complete = is_complete;
}

/// Of several equally good positions, this gives the last.
fn best_position(others: impl Iterator<Item = SortKey>, new: &SortKey) -> usize {
    // `misplaced` counts the entries on the wrong side, relative to putting the new one first.
    let (mut misplaced, mut fewest, mut best) = (0, 0, 0);
    for (other, position) in others.zip(1..) {
        misplaced += if other > *new { 1 } else { -1 };
        if misplaced <= fewest {
            (fewest, best) = (misplaced, position);
        }
    }
    best
}

#[derive(PartialEq, PartialOrd)]
enum SortKey {
    Number(f64),
    /// The text in lower case.
    Text(String),
}

impl SortKey {
    fn of<'v, 'a: 'v, N: Origin<'a>>(entry: View<'v, 'a, N>, container: Kind) -> Self {
        match (container, entry.content()) {
            (Kind::Object, _) => SortKey::Text(entry.key().to_string_lossy().to_lowercase()),
            (_, Content::String(text)) => SortKey::Text(text.to_string_lossy().to_lowercase()),
            (_, Content::Number(number)) => {
                SortKey::Number(number.to_string().parse().unwrap_or(0.0))
            }
            _ => SortKey::Text(entry.to_json().to_lowercase()),
        }
    }
}
