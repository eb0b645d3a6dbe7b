//! What the editors of all formats share, to turn the plan of a draft into splices.

mod page;
mod remarks;
mod rows;

use obj_edit::{Container, Origin, Stay, Step};
use obj_text::Item;
use obj_tree::Node;

pub use self::page::Page;
pub(crate) use self::page::comment_lines;
pub(crate) use self::remarks::{Remarks, end_line_with, line_end_after};
pub(crate) use self::rows::{Fate, NewRow, Row, Rows, in_one_line};

pub type Draft<'a> = obj_edit::Draft<Item<'a>>;
pub(crate) type Entry<'a> = obj_edit::Entry<Item<'a>>;
pub(crate) type View<'v, 'a> = obj_edit::View<'v, 'a, Item<'a>>;

/// The node of an entry of the text that is being edited.
pub fn written(old: Item<'_>) -> Node<'_> {
    old.as_tree_node().expect("JSON is edited by obj-text")
}

pub(crate) fn steps_of<'v, 'a: 'v>(container: &'v Container<Item<'a>>) -> Vec<Step<'v, Item<'a>>> {
    let mut steps = Vec::new();
    let Ok(()) = container.plan(|step| {
        steps.push(step);
        Ok::<(), std::convert::Infallible>(())
    });
    steps
}

/// A step for a table whose lines stay in their place, even if it is replaced as a whole.
pub(crate) enum Change<'v, 'a> {
    Stay(Stay<'v, Item<'a>>),
    /// With whether the table is replaced.
    Remove(Item<'a>, bool),
    Add(View<'v, 'a>),
}

pub(crate) fn changes<'v, 'a: 'v>(old: Item<'a>, new: View<'v, 'a>) -> Vec<Change<'v, 'a>> {
    let Some(container) = new.container().filter(|_| new.continues(old)) else {
        let removed = old.children().map(|entry| Change::Remove(entry, true));
        return removed.chain(new.children().map(Change::Add)).collect();
    };
    let change = |step| match step {
        Step::Stay(stay) => Change::Stay(stay),
        Step::Remove(old) => Change::Remove(old, false),
        Step::Add(entry) => Change::Add(Entry::view(entry)),
    };
    steps_of(container).into_iter().map(change).collect()
}
