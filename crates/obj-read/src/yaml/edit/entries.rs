//! Following the plan of one container: its entries are kept, changed, removed and added.

use obj_edit::{Container, KeptEntry, PlanStep};
use obj_path::view::NodeView;
use obj_support::stack;
use obj_text::Item;
use obj_tree::{Fault, Node, Style, lines};

use super::compose::Siblings;
use super::merge_keys::{MergeKeys, inherited_members};
use super::{Context, YamlEditor, block};
use crate::splicing::{
    EditBuffer, Entry, EntryComments, RowAction, Rows, View, end_line_with, line_end_after,
    remove_cleared_comment, steps_of, tree_node,
};
use crate::yaml::NOTATION;

impl<'v, 'a: 'v> YamlEditor<'v, 'a> {
    /// Edits the entries of `old` so that it becomes `new`, whose value is `container`.
    pub(super) fn container(
        &mut self,
        buffer: &mut EditBuffer<'a>,
        old: Node<'a>,
        new: View<'v, 'a>,
        container: &'v Container<Item<'a>>,
    ) -> Result<(), Fault> {
        let (steps, inherited) = (steps_of(container), inherited_members(old));
        self.note_lost_keys(old, &steps);
        let merge_keys = self.check_removals(old, &steps, container.is_complete)?;
        let is_own = |item: Item<'a>| tree_node(item).parent() == Some(old);
        let inherited_origin = |entry: View<'v, 'a>| {
            entry.entry_origin().filter(|it| inherited.contains(&it.address()))
        };
        let (mut rows, mut siblings, mut overrides) = (Rows::default(), None, Vec::new());
        for step in steps {
            match step {
                PlanStep::Keep(kept) if !is_own(kept.old) => {
                    let changed = kept.changed.or(kept.renamed);
                    overrides.extend(
                        changed.filter(|it| self.needs_override(kept.old, it)).map(Entry::view),
                    );
                }
                PlanStep::Keep(kept)
                    if merge_keys == MergeKeys::Remove && tree_node(kept.old).is_merged() =>
                {
                    self.anchors.note_gone(tree_node(kept.old).descendants());
                    rows.push_old(tree_node(kept.old), RowAction::Remove);
                }
                PlanStep::Keep(kept) => {
                    self.keep(buffer, kept, Context::inside(old))?;
                    rows.push_old(tree_node(kept.old), RowAction::Keep);
                }
                PlanStep::Remove(removed) if is_own(removed) => {
                    let action = RowAction::removal(self.moves.takes_comments(removed));
                    let removed = tree_node(removed);
                    rows.push_old(removed, action).moved_comments_end =
                        self.moved_comments_end(removed);
                }
                PlanStep::Remove(_) => {}
                PlanStep::Add(entry) => match inherited_origin(entry.view()) {
                    Some(origin) => {
                        overrides.extend(self.needs_override(origin, entry).then(|| entry.view()))
                    }
                    None => {
                        self.anchors.reach_after(old, rows.last_kept_node());
                        let siblings = *siblings.get_or_insert_with(|| Siblings::of(old));
                        rows.push_new(self.added(buffer, old, entry.view(), siblings)?);
                    }
                },
            }
        }
        if merge_keys == MergeKeys::Remove {
            overrides = new.children().filter(|&it| inherited_origin(it).is_some()).collect();
        }
        self.add_overrides(buffer, old, overrides, &mut rows)?;
        match old.style() {
            _ if !rows.has_changes() => {}
            Style::Block => block::edit(buffer, old, rows, !self.is_cautious),
            Style::Flow => rows.edit_list(old.range(), buffer),
            _ => {}
        }
        Ok(())
    }

    /// The comments under the last entry inside `value` stand below the text of `value`. Gives their
    /// end if that entry moves away with them, or else 0.
    pub(super) fn moved_comments_end(&self, value: Node<'a>) -> usize {
        let last_in_block =
            |it: &Node<'a>| it.entries().last().filter(|_| it.style() == Style::Block);
        let end_of_text = lines::next(value.text(), value.range().end);
        std::iter::successors(last_in_block(&value), last_in_block)
            .take_while(|last| last.below_comments() > end_of_text)
            .find(|&last| self.moves.entry_arrives(last.into()))
            .map_or(0, Node::below_comments)
    }

    /// Gives `mapping` keys of its own for `members` that a `<<` brought.
    fn add_overrides(
        &mut self,
        buffer: &mut EditBuffer<'a>,
        mapping: Node<'a>,
        members: Vec<View<'v, 'a>>,
        rows: &mut Rows<'a>,
    ) -> Result<(), Fault> {
        for member in members {
            self.anchors.reach_after(mapping, rows.last_kept_node());
            let (comments, context) =
                (EntryComments::of_override(member, NOTATION), Context::inside(mapping));
            rows.push_new(self.row(
                buffer,
                mapping.kind(),
                member,
                comments,
                context,
                Siblings::NONE,
            )?);
        }
        Ok(())
    }

    /// Gives an entry that keeps its place its new key, value and comments.
    fn keep(
        &mut self,
        buffer: &mut EditBuffer<'a>,
        kept: KeptEntry<'v, Item<'a>>,
        context: Context,
    ) -> Result<(), Fault> {
        let (old, new) = (tree_node(kept.old), kept.changed.map(Entry::view));
        if let Some(renamed) = kept.renamed {
            self.rename(buffer, old, renamed.view(), context)?;
        }
        if self.anchors.is_in_paste() {
            self.relink_anchor(buffer, old, new.unwrap_or(View::old(kept.old)));
        }
        let EntryComments { mut above, mut after, .. } = EntryComments::gained(kept);
        let outer_comments = std::mem::take(&mut buffer.pending_comments);
        match new {
            Some(new) => self.change(buffer, old, new, context, &mut after)?,
            None => self.relink(buffer, old)?,
        }
        remove_cleared_comment(buffer, kept);
        if context == Context::Flow && kept.comment.is_none() && !after.is_empty() {
            above.push(after.trim_start().into());
        } else if !after.is_empty() {
            end_line_with(buffer, comment_place(old), &after);
        }
        if !(above.is_empty() && outer_comments.is_empty() && buffer.pending_comments.is_empty()) {
            buffer.place_comments(
                old.entry_start(),
                above,
                outer_comments,
                context == Context::Flow,
            );
        }
        Ok(())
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
