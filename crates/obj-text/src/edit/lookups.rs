//! Repeated lookups in one document. A lookup passes over the entries before the wanted one, so many
//! of them in a wide container would be quadratic without a table.

use std::borrow::Cow;

use foldhash::HashMap;
use obj_path::Segment;

use crate::Node;
use crate::children::{Child, InText};

/// A table pays off for a container of this many bytes, once it has been scanned this often.
const SHORTEST_TABLED: usize = 1_024;
const SCANS_BEFORE_TABLE: u8 = 4;

/// By the start of the container.
#[derive(Debug, Default)]
pub(super) struct Lookups<'d>(HashMap<usize, (u8, Option<Box<Table<'d>>>)>);

#[derive(Debug)]
struct Table<'d> {
    entries: Vec<Child<'d>>,
    by_name: HashMap<Cow<'d, [u8]>, usize>,
}

impl<'d> Lookups<'d> {
    #[cfg(feature = "transform")]
    pub(super) fn get(&mut self, from: Node<'d>, path: &obj_path::Path) -> Option<Node<'d>> {
        path.segments().try_fold(from, |node, segment| Some(self.entry(node, segment)?.value))
    }

    pub(super) fn entry(&mut self, node: Node<'d>, segment: Segment<'_>) -> Option<Child<'d>> {
        let Some(Table { entries, by_name }) = self.table(node) else { return node.entry(segment) };
        let index = match node.is_object() {
            true => segment.with_str(|key| by_name.get(key.as_bytes()).copied()),
            false => segment.index_in(entries.len()),
        };
        entries.get(index?).copied()
    }

    /// The end of the value or the opening bracket before the entry of `container` that starts at `start`.
    pub(super) fn gap_before(&mut self, container: Node<'d>, start: usize) -> usize {
        let is_before = |entry: &Child<'d>| entry.start < start;
        let previous = match self.table(container) {
            Some(table) => {
                table.entries[..table.entries.partition_point(is_before)].last().copied()
            }
            None => InText::new(container).take_while(is_before).last(),
        };
        previous.map_or(container.start + 1, |entry| entry.value.end())
    }

    fn table(&mut self, node: Node<'d>) -> Option<&Table<'d>> {
        if !node.is_container() || node.span().len() < SHORTEST_TABLED {
            return None;
        }
        let (scans, table) = self.0.entry(node.start).or_default();
        if *scans < SCANS_BEFORE_TABLE {
            *scans += 1;
            return None;
        }
        Some(table.get_or_insert_with(|| {
            let entries: Vec<_> = InText::new(node).collect();
            let members = entries.iter().filter(|entry| entry.is_member());
            let by_name = members.map(|member| (member.name_bytes(), member.index)).collect();
            Box::new(Table { entries, by_name })
        }))
    }
}
