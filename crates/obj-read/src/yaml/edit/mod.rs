//! Edits of YAML text. This file follows the plan; `compose` and `paste` make the new text,
//! `replace` and `block` put it in, and `anchors` keeps anchors and aliases together.

mod anchors;
mod block;
mod compose;
mod paste;
mod replace;
mod value_text;

use obj_edit::{Container, KeptEntry, Moves, PlanStep};
use obj_path::view::{Kind, NodeView};
use obj_support::stack;
use obj_text::Item;
use obj_tree::{Fault, Node, Style, lines};

use self::anchors::Anchors;
use crate::splicing::{
    Draft, EditBuffer, Entry, EntryComments, RowAction, Rows, View, end_line_with, line_end_after,
    steps_of, tree_node,
};

/// Text that is pasted or written as a block scalar can swallow the comments after it. If
/// `is_cautious`, all new text is written afresh, with each scalar on one line.
pub(crate) fn edit<'a>(
    buffer: &mut EditBuffer<'a>,
    draft: &Draft<'a>,
    is_cautious: bool,
) -> Result<(), Fault> {
    let (root, new) = (tree_node(draft.old), draft.root.view());
    let mut editor = YamlEditor {
        moves: Moves::of(draft),
        anchors: Anchors::new(root, new),
        indents: Indents::of(root),
        is_cautious,
    };
    editor.change(buffer, root, new, Context::Root, &mut String::new())?;
    editor.anchors.check()?;
    let pending_comments = std::mem::take(&mut buffer.pending_comments);
    buffer.comment_above(root.range().start, &pending_comments);
    if buffer.ends_last_line() {
        block::keep_last_scalar(buffer, root);
    }
    Ok(())
}

struct YamlEditor<'v, 'a> {
    moves: Moves<'v, Item<'a>>,
    anchors: Anchors<'v, 'a>,
    indents: Indents,
    is_cautious: bool,
}

/// What a node stands in. The number is the column of its key or its dash.
#[derive(Clone, Copy, PartialEq)]
enum Context {
    Root,
    Member(usize),
    Element(usize),
    Flow,
}

impl Context {
    fn inside(container: Node<'_>) -> Context {
        match container.style() {
            Style::Block => Context::in_block(container.kind(), column(container)),
            _ => Context::Flow,
        }
    }

    fn in_block(kind: Kind, indent: usize) -> Context {
        if kind == Kind::Object { Context::Member(indent) } else { Context::Element(indent) }
    }

    fn indent(self) -> usize {
        match self {
            Context::Member(indent) | Context::Element(indent) => indent,
            Context::Root | Context::Flow => 0,
        }
    }
}

fn column(node: Node<'_>) -> usize {
    lines::column(node.text(), node.range().start)
}

/// How far a mapping, and a list, is indented below its key.
#[derive(Clone, Copy)]
struct Indents {
    mapping: usize,
    list: usize,
}

impl Indents {
    /// From the first mapping and the first list below a key, in this document or else in its neighbours.
    fn of(root: Node<'_>) -> Indents {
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
        Indents { mapping, list: list.unwrap_or(mapping) }
    }
}

impl<'v, 'a: 'v> YamlEditor<'v, 'a> {
    /// If it writes the node's line anew, it takes `comment` along.
    fn change(
        &mut self,
        buffer: &mut EditBuffer<'a>,
        old: Node<'a>,
        new: View<'v, 'a>,
        context: Context,
        comment: &mut String,
    ) -> Result<(), Fault> {
        self.anchors.reach(old, new);
        if old.style() == Style::Alias && self.anchors.follows(old, new)? {
            return Ok(());
        }
        match new.container().filter(|_| is_edited_in_place(old, new)) {
            Some(container) => stack::level(|| self.container(buffer, old, container)),
            None if new.kept().is_some_and(|_| new.continues(old.into())) => Ok(()),
            None => self.replace(buffer, old, new, context, comment),
        }
    }

    fn container(
        &mut self,
        buffer: &mut EditBuffer<'a>,
        old: Node<'a>,
        new: &'v Container<Item<'a>>,
    ) -> Result<(), Fault> {
        let (context, mut rows, mut overrides) =
            (Context::inside(old), Rows::default(), Vec::new());
        let steps = steps_of(new);
        self.anchors.check_removals(old, &steps)?;
        let mut steps = steps.into_iter().peekable();
        while let Some(step) = steps.next() {
            match step {
                PlanStep::Keep(stay) if tree_node(stay.old).parent() != Some(old) => {
                    overrides.extend(
                        stay.changed.filter(|it| self.anchors.needs_override(stay.old, it)),
                    );
                }
                PlanStep::Keep(stay) => {
                    self.stay(buffer, stay, context)?;
                    rows.push_old(tree_node(stay.old), RowAction::Keep);
                }
                PlanStep::Remove(gone) if tree_node(gone).parent() != Some(old) => {}
                PlanStep::Remove(gone) => {
                    let action = RowAction::removal(self.moves.takes_comments(gone));
                    let is_successor = |step: &PlanStep<'v, Item<'a>>| {
                        let has_key = |entry: &Entry<'a>| {
                            entry.key() == tree_node(gone).key().map(Into::into)
                        };
                        matches!((step, context), (PlanStep::Add(entry), Context::Member(_)) if has_key(entry))
                    };
                    match steps.next_if(|step| action == RowAction::Remove && is_successor(step)) {
                        Some(PlanStep::Add(entry)) => {
                            self.succeed(buffer, tree_node(gone), entry.view(), context)?;
                            rows.push_old(tree_node(gone), RowAction::Keep);
                        }
                        _ => rows.push_old(tree_node(gone), action),
                    }
                }
                PlanStep::Add(entry) => {
                    self.anchors.reach_after(old, rows.last_kept.map(|nth| rows.old[nth].node));
                    rows.push_new(self.added(buffer, old, entry.view())?);
                }
            }
        }
        for entry in overrides {
            self.anchors.reach_after(old, rows.last_kept.map(|nth| rows.old[nth].node));
            rows.push_new(self.row(
                buffer,
                old.kind(),
                entry.view(),
                EntryComments::default(),
                context,
                Style::Plain,
            )?);
        }
        match old.style() {
            Style::Block => block::edit(buffer, old, &rows),
            Style::Flow => rows.edit_list(old.range(), buffer),
            _ => {}
        }
        Ok(())
    }

    fn stay(
        &mut self,
        buffer: &mut EditBuffer<'a>,
        stay: KeptEntry<'v, Item<'a>>,
        context: Context,
    ) -> Result<(), Fault> {
        let (old, new) = (tree_node(stay.old), stay.changed.map(Entry::view));
        if let Some(renamed) = stay.renamed {
            self.rename(buffer, old, renamed.view(), context)?;
        }
        if self.anchors.is_in_copy() {
            self.relink_entry(buffer, old, new)?;
        }
        if new.is_none() && stay.comment.is_none() {
            return Ok(());
        }
        let EntryComments { mut above, mut after, .. } =
            EntryComments::gained(old, new, stay.comment);
        let waiting = std::mem::take(&mut buffer.pending_comments);
        if let Some(new) = new {
            self.change(buffer, old, new, context, &mut after)?;
        }
        if context == Context::Flow && stay.comment.is_none() && !after.is_empty() {
            above.push(after.trim_start().into());
        } else if !after.is_empty() {
            end_line_with(buffer, comment_place(old), &after);
        }
        buffer.place_comments(old.entry_start(), above, waiting, context == Context::Flow);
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
