//! Turning a draft into changes to YAML text.
//!
//! `entries` follows the plan of each container. `compose`, `paste` and `scalars` make new text, and
//! `replace` and `block` put it in. `anchors` and `merge_keys` look after aliases and `<<`.

mod anchor_names;
mod anchors;
mod block;
mod compose;
mod entries;
mod merge_keys;
mod paste;
mod replace;
mod scalars;
mod value_text;

use obj_edit::Moves;
use obj_path::view::{Kind, NodeView};
use obj_support::stack;
use obj_text::Item;
use obj_tree::{Fault, Node, Style, lines};

use self::anchors::Anchors;
pub(crate) use self::block::keep_last_scalar;
use self::merge_keys::LostKeys;
use crate::splicing::{Draft, EditBuffer, View, tree_node};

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
        lost_keys: LostKeys::default(),
        indents: Indents::of(root),
        is_cautious,
    };
    editor.change(buffer, root, new, Context::Root, &mut String::new())?;
    editor.anchors.finish(buffer)?;
    let pending_comments = std::mem::take(&mut buffer.pending_comments);
    buffer.comment_above(root.range().start, &pending_comments);
    if buffer.ends_last_line() {
        keep_last_scalar(buffer, root);
    }
    Ok(())
}

struct YamlEditor<'v, 'a> {
    moves: Moves<'v, Item<'a>>,
    anchors: Anchors<'v, 'a>,
    lost_keys: LostKeys<'v, 'a>,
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
    /// Goes by the first mapping and the first list below a key, in this document or else in its neighbours.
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
    /// Makes `old` into `new`. If that writes the node's line anew, it takes `comment` along, and
    /// leaves it empty.
    fn change(
        &mut self,
        buffer: &mut EditBuffer<'a>,
        old: Node<'a>,
        new: View<'v, 'a>,
        context: Context,
        comment: &mut String,
    ) -> Result<(), Fault> {
        self.anchors.reach(old, new);
        let outer = self.anchors.enter(new, old.range());
        let is_alias = old.style() == Style::Alias;
        match new.container().filter(|_| is_edited_in_place(old, new)) {
            Some(container) => stack::level(|| self.container(buffer, old, new, container))?,
            None if is_alias && self.anchors.can_stay(old, new)? => {}
            None if !is_alias && new.kept().is_some() && new.continues(old.into()) => {
                self.relink(buffer, old)?;
            }
            None => self.replace(buffer, old, new, context, comment)?,
        }
        self.anchors.leave(outer);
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
