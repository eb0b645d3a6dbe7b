//! Turning a draft into replacements in an INI text.

mod keys;
mod layout;
mod sections;
mod value;

use std::cell::RefCell;
use std::rc::Rc;

use obj_edit::{KeptEntry, Moves, PlanStep};
use obj_path::view::{Kind, NodeView};
use obj_text::Item;
use obj_tree::{Fault, Node};

use self::layout::Layout;
use super::NOTATION;
use super::write::not_an_object;
use crate::splicing::{Draft, EditBuffer, Entry, View, steps_of, top_of, tree_node};
use crate::writing::tree_node_in;

pub(crate) fn edit<'a>(buffer: &mut EditBuffer<'a>, draft: &Draft<'a>) -> Result<(), Fault> {
    let (root, new) = (tree_node(draft.old), draft.root.view());
    if new.kind() != Kind::Object {
        return Err(not_an_object(new));
    }
    let editor = Editor { moves: Moves::of(draft), layouts: RefCell::default() };
    let layout = editor.layout_of(root);
    // Whatever the order of the draft, a key of the root must stand before the first section.
    let (sections, keys) = editor.steps(root, new).into_iter().partition(Step::is_for_section);
    let has_new_keys = editor.edit_top(buffer, &layout, root, keys)?;
    editor.edit_sections(buffer, &layout, sections, has_new_keys)
}

struct Editor<'v, 'a> {
    moves: Moves<'v, Item<'a>>,
    /// The layouts of the edited text, and of those that the edit takes values from.
    layouts: RefCell<Vec<Rc<Layout<'a>>>>,
}

/// What happens to one written entry, or a new one.
enum Step<'v, 'a> {
    Keep(KeptEntry<'v, Item<'a>>),
    Remove { old: Node<'a>, takes_comments: bool },
    Add(View<'v, 'a>),
}

impl<'v, 'a: 'v> Step<'v, 'a> {
    fn is_for_section(&self) -> bool {
        let kind = match self {
            Step::Keep(kept) => kept.old.kind(),
            Step::Remove { old, .. } => old.kind(),
            Step::Add(entry) => entry.kind(),
        };
        kind == Kind::Object
    }
}

impl<'v, 'a: 'v> Editor<'v, 'a> {
    /// The layout of the text that `node` is written in.
    fn layout_of(&self, node: Node<'a>) -> Rc<Layout<'a>> {
        let mut layouts = self.layouts.borrow_mut();
        if let Some(known) = layouts.iter().find(|known| std::ptr::eq(known.text, node.text())) {
            return known.clone();
        }
        let root = node.tree().root(0).unwrap_or(node);
        layouts.push_mut(Rc::new(Layout::of(root))).clone()
    }

    /// The steps that turn `table` into `new`. Each line of a repeated key has a step of its own.
    fn steps(&self, table: Node<'a>, new: View<'v, 'a>) -> Vec<Step<'v, 'a>> {
        let mut steps = Vec::new();
        if !new.continues(table.into()) {
            steps.extend(table.entries().map(|old| self.removal(table, old)));
            steps.extend(new.children().map(Step::Add));
            return steps;
        }
        for step in new.container().map(steps_of).unwrap_or_default() {
            match step {
                PlanStep::Keep(kept) => match kept.changed.map(Entry::view) {
                    Some(new) if needs_new_lines(kept.old, new) => {
                        let removal =
                            Step::Remove { old: tree_node(kept.old), takes_comments: true };
                        steps.extend([removal, Step::Add(new)]);
                    }
                    _ => steps.push(Step::Keep(kept)),
                },
                PlanStep::Remove(old) => steps.push(self.removal(table, tree_node(old))),
                PlanStep::Add(entry) => steps.push(Step::Add(entry.view())),
            }
        }
        steps
    }

    fn removal(&self, table: Node<'a>, old: Node<'a>) -> Step<'v, 'a> {
        let layout = self.layout_of(table);
        // Of a repeated key, the draft knows only the last line.
        let uses = layout.repeats(table, old.key().unwrap_or_default());
        let last = uses.and_then(<[_]>::last).copied().unwrap_or(old);
        Step::Remove { old, takes_comments: self.moves.takes_comments(last.into()) }
    }

    /// Edits the keys that stand before the first section. Says whether any were added after them.
    fn edit_top(
        &self,
        buffer: &mut EditBuffer<'a>,
        layout: &Layout<'a>,
        root: Node<'a>,
        steps: Vec<Step<'v, 'a>>,
    ) -> Result<bool, Fault> {
        let (end, gap) = match (layout.top_len, root.entries().next()) {
            (0, None) => (buffer.span.end, ""),
            (0, Some(first_section)) => (top_of(first_section), buffer.line_break),
            (len, _) => (layout.lines(&(0..len)).end, ""),
        };
        let style = layout.style_beside(layout.top_len.saturating_sub(1));
        let last_lines = self.edit_keys(buffer, root, steps, end, style)?;
        if !last_lines.is_empty() {
            buffer.insert_lines_exactly(end, &[&last_lines, gap].concat());
        }
        Ok(!last_lines.is_empty())
    }
}

/// A key that becomes a section cannot stay where it is, nor can the reverse. A section that takes
/// the place of another brings its own lines, with its bare keys and its comments.
fn needs_new_lines<'a>(old: Item<'a>, new: View<'_, 'a>) -> bool {
    let is_section = new.kind() == Kind::Object;
    is_section != (old.kind() == Kind::Object)
        || (is_section && !new.continues(old) && section_origin(new).is_some())
}

/// The section of an INI text that the object `entry` is, or goes on from.
fn section_origin<'a>(entry: View<'_, 'a>) -> Option<Node<'a>> {
    tree_node_in(NOTATION, entry.origin()?).filter(|origin| origin.parent().is_some())
}
