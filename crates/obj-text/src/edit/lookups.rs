//! Repeated lookups in one document. A lookup passes over the entries before the wanted one, so a
//! source that runs for every entry of a wide container would be quadratic without a table.

use std::borrow::Cow;
use std::collections::HashMap;

use obj_path::{Path, Segment};

use crate::Node;
use crate::children::InText;

/// A table pays off for a container of this many bytes, once it has been scanned this often.
const SHORTEST_TABLED: usize = 2_048;
const SCANS_BEFORE_TABLE: u8 = 8;

/// By the start of the container.
#[derive(Default)]
pub(super) struct Lookups<'d>(HashMap<usize, Known<'d>>);

enum Known<'d> {
    Scans(u8),
    Members(HashMap<Cow<'d, [u8]>, Node<'d>>),
    Elements(Vec<Node<'d>>),
}

impl<'d> Lookups<'d> {
    pub(super) fn get(&mut self, from: Node<'d>, path: &Path) -> Option<Node<'d>> {
        path.segments().try_fold(from, |node, segment| self.child(node, segment))
    }

    fn child(&mut self, node: Node<'d>, segment: Segment<'_>) -> Option<Node<'d>> {
        let scan = || node.entry(segment).map(|child| child.value);
        if node.doc.outline.end_of(node.start).is_none_or(|end| end - node.start < SHORTEST_TABLED)
        {
            return scan();
        }
        let known = self.0.entry(node.start).or_insert(Known::Scans(0));
        match known {
            Known::Members(members) => {
                return segment.with_str(|key| members.get(key.as_bytes()).copied());
            }
            Known::Elements(elements) => {
                return elements.get(segment.index_in(elements.len())?).copied();
            }
            Known::Scans(scans) if *scans < SCANS_BEFORE_TABLE => *scans += 1,
            Known::Scans(_) if node.is_object() => {
                *known = Known::Members(
                    InText::new(node).map(|member| (member.name_bytes(), member.value)).collect(),
                );
            }
            Known::Scans(_) => {
                *known = Known::Elements(InText::new(node).map(|element| element.value).collect())
            }
        }
        scan()
    }
}
