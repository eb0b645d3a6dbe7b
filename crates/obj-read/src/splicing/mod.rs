//! What the editors of all formats share, to turn the plan of a draft into splices.

mod brackets;
mod buffer;
mod comments;
mod long_text;
mod radix;
mod rows;
mod statements;
mod whole_lines;

use obj_edit::{Container, KeptEntry, Origin, PlanStep};
use obj_text::Item;
use obj_tree::Node;

pub(crate) use self::brackets::in_one_line;
pub use self::buffer::EditBuffer;
pub(crate) use self::buffer::comment_lines;
pub(crate) use self::comments::{
    EntryComments, end_line_with, line_end_after, remove_cleared_comment,
};
pub(crate) use self::long_text::{StringSyntax, replace_words};
pub(crate) use self::radix::in_radix_of;
pub(crate) use self::rows::{NewRow, Row, RowAction, Rows, source_in};
pub(crate) use self::statements::{Statements, top_of};
pub(crate) use self::whole_lines::{comments_for_lines_above, gain_comments_above, separator_like};

pub type Draft<'a> = obj_edit::Draft<Item<'a>>;
pub(crate) type Entry<'a> = obj_edit::Entry<Item<'a>>;
pub(crate) type View<'v, 'a> = obj_edit::View<'v, 'a, Item<'a>>;

/// The node of an entry of the text that is being edited.
pub fn tree_node(old: Item<'_>) -> Node<'_> {
    old.as_tree_node().expect("JSON is edited by obj-text")
}

pub(crate) fn steps_of<'v, 'a: 'v>(
    container: &'v Container<Item<'a>>,
) -> Vec<PlanStep<'v, Item<'a>>> {
    let mut steps = Vec::new();
    container.for_each_step(&mut |step| steps.push(step));
    steps
}

/// A step for a table whose lines stay in their place, even if it is replaced as a whole.
pub(crate) enum TableStep<'v, 'a> {
    Keep(KeptEntry<'v, Item<'a>>),
    /// The flag says whether the whole table is replaced.
    Remove(Item<'a>, bool),
    Add(View<'v, 'a>),
}

pub(crate) fn table_steps<'v, 'a: 'v>(old: Item<'a>, new: View<'v, 'a>) -> Vec<TableStep<'v, 'a>> {
    let Some(container) = new.container().filter(|_| new.continues(old)) else {
        let removed = old.children().map(|entry| TableStep::Remove(entry, true));
        return removed.chain(new.children().map(TableStep::Add)).collect();
    };
    let change = |step| match step {
        PlanStep::Keep(stay) => TableStep::Keep(stay),
        PlanStep::Remove(old) => TableStep::Remove(old, false),
        PlanStep::Add(entry) => TableStep::Add(Entry::view(entry)),
    };
    steps_of(container).into_iter().map(change).collect()
}
