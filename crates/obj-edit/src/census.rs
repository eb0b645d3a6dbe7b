//! Counting how often each node of the old document stands in the edited one.

use foldhash::{HashMap, HashSet};
use obj_support::stack;

use crate::{Draft, Origin, View};

/// The nodes of the old document that the new text will spell out. What an alias or a `<<` brings
/// is written elsewhere, so it is not counted again.
#[derive(Debug)]
pub(crate) struct Census<N> {
    old_root: N,
    uses: HashMap<usize, Uses<N>>,
    /// The nodes that aliases name. An edit may have to write an alias out, which copies its node.
    pub(crate) aliased: Vec<N>,
    /// The outermost containers that no step has gone into.
    pub(crate) untouched: Vec<N>,
    /// One node of each other document that a part of the result comes from, by its text's address.
    pub(crate) other_documents: HashMap<usize, N>,
    /// The addresses of the entries of other documents that stand somewhere by themselves.
    imported_entries: HashSet<usize>,
    /// The comments that steps have set.
    pub(crate) new_comments: HashSet<Box<str>>,
}

/// How often one node is used.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Uses<N> {
    pub(crate) node: N,
    /// The number of entries that have the node's comments.
    pub(crate) as_entry: usize,
    /// The number of values that are the node's value, or an edited form of it.
    pub(crate) as_value: usize,
    /// Whether another comment takes the place of the one at the end of the node's line.
    pub(crate) loses_trailing_comment: bool,
}

impl<'a, N: Origin<'a>> Census<N> {
    pub(crate) fn of(draft: &Draft<N>) -> Self {
        let mut census = Census {
            old_root: draft.old,
            uses: HashMap::default(),
            aliased: Vec::new(),
            untouched: Vec::new(),
            other_documents: HashMap::default(),
            imported_entries: HashSet::default(),
            new_comments: HashSet::default(),
        };
        census.count_value(draft.root.view());
        census
    }

    pub(crate) fn has_entry(&self, node: N) -> bool {
        self.uses.get(&node.address()).is_some_and(|uses| uses.as_entry > 0)
            || self.imported_entries.contains(&node.address())
    }

    pub(crate) fn has_value(&self, node: N) -> bool {
        self.uses.get(&node.address()).is_some_and(|uses| uses.as_value > 0)
    }

    pub(crate) fn uses(&self) -> impl Iterator<Item = &Uses<N>> {
        self.uses.values()
    }

    /// The counts of `node`, or `None` if it belongs to another document.
    pub(crate) fn uses_mut(&mut self, node: N) -> Option<&mut Uses<N>> {
        if !node.shares_document_with(self.old_root) {
            self.other_documents.insert(node.document().as_ptr().addr(), node);
            return None;
        }
        let unused = Uses { node, as_entry: 0, as_value: 0, loses_trailing_comment: false };
        Some(self.uses.entry(node.address()).or_insert(unused))
    }

    /// Counts the nodes whose comments `entry` has. An inherited member has none of its origin's.
    fn count_entry(&mut self, entry: View<'_, 'a, N>, is_inherited: bool) {
        let new_comment = entry.new_comment();
        self.new_comments.extend(new_comment.map(Box::from));
        let mut is_line_end_taken = new_comment.is_some();
        let origin = entry.entry_origin().filter(|_| !is_inherited);
        for node in entry.moved_from().into_iter().chain(origin) {
            if let Some(uses) = self.uses_mut(node) {
                uses.as_entry += 1;
                uses.loses_trailing_comment |= is_line_end_taken;
            } else {
                self.imported_entries.insert(node.address());
            }
            is_line_end_taken |= entry.moved_from().is_some() && !node.comments().after.is_empty();
        }
    }

    fn count_value(&mut self, value: View<'_, 'a, N>) {
        if let Some(node) = value.kept() {
            if node.kind().is_container() && !node.is_alias() {
                self.untouched.push(node);
            }
            return self.count_untouched(node);
        }
        let base = value.origin();
        base.into_iter().for_each(|base| self.note_value(base));
        let inherited = base.map(inherited_members).unwrap_or_default();
        self.count_children(value, &inherited);
    }

    /// `inherited` has the addresses of the children that are written in another container.
    fn count_children(&mut self, container: View<'_, 'a, N>, inherited: &HashSet<usize>) {
        for child in container.children() {
            let source = child.entry_origin().filter(|it| inherited.contains(&it.address()));
            self.count_entry(child, source.is_some());
            stack::level(|| match source.filter(|&source| child.continues(source)) {
                Some(_) if child.kept().is_some() => {}
                Some(source) => {
                    self.count_children(child, &source.children().map(N::address).collect());
                }
                None => self.count_value(child),
            });
        }
    }

    fn count_untouched(&mut self, node: N) {
        self.note_value(node);
        for child in node.written().filter(|child| !child.is_merged()) {
            if let Some(uses) = self.uses_mut(child) {
                uses.as_entry += 1;
            }
            stack::level(|| self.count_untouched(child));
        }
    }

    fn note_value(&mut self, node: N) {
        if let Some(uses) = self.uses_mut(node) {
            uses.as_value += 1;
        }
        if node.is_alias() {
            self.aliased.push(node.target());
        } else if node.kind().is_container() && node.hides_entries() {
            let merges = node.written().filter(|entry| entry.is_merged());
            merges.for_each(|merge| self.note_merge(merge));
        }
    }

    /// A `<<` names one mapping or a list of them. An override copies a member of such a mapping.
    fn note_merge(&mut self, merge: N) {
        self.aliased.push(merge.target());
        self.aliased.extend(merge.written().filter(|it| it.is_alias()).map(N::target));
    }
}

/// The addresses of the children of `container` that an alias or a `<<` brings.
pub(crate) fn inherited_members<'a, N: Origin<'a>>(container: N) -> HashSet<usize> {
    if !container.is_alias() && !container.hides_entries() {
        return HashSet::default();
    }
    container.children().filter(|it| !it.is_written_in(container)).map(N::address).collect()
}
