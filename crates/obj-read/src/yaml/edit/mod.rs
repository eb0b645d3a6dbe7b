//! Edits of YAML text. This file follows the plan; `compose` and `paste` make the new text,
//! `replace` and `block` put it in, and `anchors` keeps anchors and aliases together.

mod anchors;
mod block;
mod compose;
mod paste;
mod piece;
mod replace;

use obj_edit::{Container, Departures, Stay, Step};
use obj_path::view::{Kind, NodeView};
use obj_support::stack;
use obj_text::Item;
use obj_tree::{Fault, Node, Style, lines};

use self::anchors::Anchors;
use crate::splicing::{
    Draft, Entry, Fate, Page, Remarks, Rows, View, end_line_with, line_end_after, steps_of, written,
};

/// Text that is pasted or written as a block scalar can swallow the comments after it. If
/// `is_cautious`, all new text is written afresh, with each scalar on one line.
pub(crate) fn edit<'a>(
    page: &mut Page<'a>,
    draft: &Draft<'a>,
    is_cautious: bool,
) -> Result<(), Fault> {
    let (root, new) = (written(draft.old), draft.root.view());
    let mut editor = Editor {
        departures: Departures::of(draft),
        anchors: Anchors::new(root, new),
        steps: Steps::of(root),
        is_cautious,
    };
    editor.change(page, root, new, Place::Root, &mut String::new())?;
    editor.anchors.check()?;
    let homeless = std::mem::take(&mut page.homeless);
    page.comment_above(root.range().start, &homeless);
    if page.ends_last_line() {
        block::keep_last_scalar(page, root);
    }
    Ok(())
}

struct Editor<'v, 'a> {
    departures: Departures<'v, Item<'a>>,
    anchors: Anchors<'v, 'a>,
    steps: Steps,
    is_cautious: bool,
}

/// What a node stands in. The number is the column of its key or its dash.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    Root,
    Member(usize),
    Element(usize),
    Flow,
}

impl Place {
    fn inside(container: Node<'_>) -> Place {
        match container.style() {
            Style::Block => Place::in_block(container.kind(), column(container)),
            _ => Place::Flow,
        }
    }

    fn in_block(kind: Kind, indent: usize) -> Place {
        if kind == Kind::Object { Place::Member(indent) } else { Place::Element(indent) }
    }

    fn indent(self) -> usize {
        match self {
            Place::Member(indent) | Place::Element(indent) => indent,
            Place::Root | Place::Flow => 0,
        }
    }
}

fn column(node: Node<'_>) -> usize {
    lines::column(node.text(), node.range().start)
}

/// How far a mapping, and a list, is indented below its key.
#[derive(Clone, Copy)]
struct Steps {
    mapping: usize,
    list: usize,
}

impl Steps {
    /// From the first mapping and the first list below a key, in this document or else in its neighbours.
    fn of(root: Node<'_>) -> Steps {
        let (mut mapping, mut list) = (None, None);
        let nodes = root
            .descendants()
            .chain(root.tree().roots().take(8).flat_map(Node::descendants).take(4_096));
        for node in nodes.filter(|node| node.style() == Style::Block && node.key().is_some()) {
            let step = column(node).checked_sub(lines::column(node.text(), node.entry_start()));
            match node.kind() {
                Kind::Object => mapping = mapping.or(step.filter(|&step| step > 0)),
                _ => list = list.or(step),
            }
            if mapping.and(list).is_some() {
                break;
            }
        }
        let mapping = mapping.unwrap_or(2);
        Steps { mapping, list: list.unwrap_or(mapping) }
    }
}

impl<'v, 'a: 'v> Editor<'v, 'a> {
    /// If it writes the node's line anew, it takes `comment` along.
    fn change(
        &mut self,
        page: &mut Page<'a>,
        old: Node<'a>,
        new: View<'v, 'a>,
        place: Place,
        comment: &mut String,
    ) -> Result<(), Fault> {
        self.anchors.reach(old, new);
        if old.style() == Style::Alias && self.anchors.follows(old, new)? {
            return Ok(());
        }
        match new.container().filter(|_| is_edited_in_place(old, new)) {
            Some(container) => stack::level(|| self.container(page, old, container)),
            None if new.kept().is_some_and(|_| new.continues(old.into())) => Ok(()),
            None => self.replace(page, old, new, place, comment),
        }
    }

    fn container(
        &mut self,
        page: &mut Page<'a>,
        old: Node<'a>,
        new: &'v Container<Item<'a>>,
    ) -> Result<(), Fault> {
        let (place, mut rows, mut overrides) = (Place::inside(old), Rows::default(), Vec::new());
        let steps = steps_of(new);
        self.anchors.check_removals(old, &steps)?;
        let mut steps = steps.into_iter().peekable();
        while let Some(step) = steps.next() {
            match step {
                Step::Stay(stay) if written(stay.old).parent() != Some(old) => {
                    overrides.extend(
                        stay.changed.filter(|it| self.anchors.needs_override(stay.old, it)),
                    );
                }
                Step::Stay(stay) => {
                    self.stay(page, stay, place)?;
                    rows.push_old(written(stay.old), Fate::Stays);
                }
                Step::Remove(gone) if written(gone).parent() != Some(old) => {}
                Step::Remove(gone) => {
                    let fate = Fate::gone(self.departures.takes_comments(gone));
                    let is_successor = |step: &Step<'v, Item<'a>>| {
                        let has_key =
                            |entry: &Entry<'a>| entry.key() == written(gone).key().map(Into::into);
                        matches!((step, place), (Step::Add(entry), Place::Member(_)) if has_key(entry))
                    };
                    match steps.next_if(|step| fate == Fate::Goes && is_successor(step)) {
                        Some(Step::Add(entry)) => {
                            self.succeed(page, written(gone), entry.view(), place)?;
                            rows.push_old(written(gone), Fate::Stays);
                        }
                        _ => rows.push_old(written(gone), fate),
                    }
                }
                Step::Add(entry) => {
                    self.anchors.reach_after(old, rows.last_kept.map(|nth| rows.old[nth].node));
                    rows.push_new(self.added(page, old, entry.view())?);
                }
            }
        }
        for entry in overrides {
            self.anchors.reach_after(old, rows.last_kept.map(|nth| rows.old[nth].node));
            rows.push_new(self.row(
                page,
                old.kind(),
                entry.view(),
                Remarks::default(),
                place,
                Style::Plain,
            )?);
        }
        match old.style() {
            Style::Block => block::edit(page, old, &rows),
            Style::Flow => rows.edit_list(old.range(), page),
            _ => {}
        }
        Ok(())
    }

    fn stay(
        &mut self,
        page: &mut Page<'a>,
        stay: Stay<'v, Item<'a>>,
        place: Place,
    ) -> Result<(), Fault> {
        let (old, new) = (written(stay.old), stay.changed.map(Entry::view));
        if let Some(renamed) = stay.renamed {
            self.rename(page, old, renamed.view(), place)?;
        }
        if self.anchors.is_in_copy() {
            self.relink_entry(page, old, new)?;
        }
        if new.is_none() && stay.comment.is_none() {
            return Ok(());
        }
        let Remarks { mut above, mut after, .. } = Remarks::gained(old, new, stay.comment);
        let waiting = std::mem::take(&mut page.homeless);
        if let Some(new) = new {
            self.change(page, old, new, place, &mut after)?;
        }
        if place == Place::Flow && stay.comment.is_none() && !after.is_empty() {
            above.push(after.trim_start().into());
        } else if !after.is_empty() {
            end_line_with(page, comment_place(old), &after);
        }
        page.settle(old.entry_start(), above, waiting, place == Place::Flow);
        Ok(())
    }
}

/// Whether the text of `old` stays, and only its entries change.
fn is_edited_in_place(old: Node<'_>, new: View<'_, '_>) -> bool {
    let Some(container) = new.container() else { return false };
    new.origin().and_then(Item::as_tree_node) == Some(old)
        && match old.style() {
            Style::Block => true,
            Style::Flow => old.is_in_flow() || old.written().len() > 2 || new.is_empty(),
            Style::Pair => container.changed_in_place().is_some(),
            _ => false,
        }
}

/// The place after which the comment of `node` stands.
fn comment_place(node: Node<'_>) -> usize {
    let (text, head) = (node.text(), node.after_properties());
    match (node.style(), node.entries().next()) {
        (Style::Block, Some(first)) if !lines::is_last_on_line(text, head) => {
            stack::level(|| comment_place(first))
        }
        (Style::Block, _) => head,
        (Style::Literal | Style::Folded, _) => lines::header_end(text, node.range().start),
        _ => line_end_after(node),
    }
}
