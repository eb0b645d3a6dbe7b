//! Finding the place of a new entry among neighbours that are more or less in order.

use std::cmp::Ordering;

use obj_path::view::{Content, Kind, NodeView};

use crate::{Container, Origin, View};

/// Moves the last entry to where the fewest others are on the wrong side of it.
pub(crate) fn put_last_in_order<'a, N: Origin<'a>>(container: &mut Container<N>) {
    let mut entries: Vec<_> = container.entries().collect();
    let Some(new) = entries.pop() else { return };
    let (new_rank, mut misplaced, mut best) = (Rank::of(new, container.kind), 0, (0, 0));
    for (old, passed) in entries.iter().zip(1..) {
        let is_later =
            Rank::of(*old, container.kind).partial_cmp(&new_rank) == Some(Ordering::Greater);
        misplaced += if is_later { 1 } else { -1 };
        if misplaced <= best.0 {
            best = (misplaced, passed);
        }
    }
    entries.insert(best.1, new);
    let entries = entries.into_iter().map(View::to_entry).collect();
    *container = Container::listing(container.kind, container.base, entries);
}

#[derive(PartialEq, PartialOrd)]
enum Rank {
    Number(f64),
    /// In lower case.
    Text(String),
}

impl Rank {
    fn of<'v, 'a: 'v, N: Origin<'a>>(entry: View<'v, 'a, N>, container: Kind) -> Self {
        match (container, entry.content()) {
            (Kind::Object, _) => Rank::Text(entry.key().to_string_lossy().to_lowercase()),
            (_, Content::String(text)) => Rank::Text(text.to_string_lossy().to_lowercase()),
            (_, Content::Number(number)) => Rank::Number(number.to_string().parse().unwrap_or(0.0)),
            _ => Rank::Text(entry.to_json().to_lowercase()),
        }
    }
}
