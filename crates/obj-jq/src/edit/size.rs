//! Holding a filter's result to the limits on depth and growth, before any work is spent on it.
//!
//! A filter shares its values, so `[., .]` doubles a result at no cost. Written out, that result may
//! not fit in any memory.

use foldhash::HashMap;
use obj_path::internal::{Growth, Size};
use obj_path::limits::{BYTES_PER_NODE, MAX_DEPTH};
use obj_support::stack;
use obj_text::Item;

use crate::value::{Slot, Val};
use crate::{Error, ErrorKind};

pub(super) fn too_deep() -> Error {
    let cause = format_args!("the result is nested past the limit of {MAX_DEPTH} levels");
    Error::new(ErrorKind::Limit, cause)
}

pub(super) fn too_large(limit: usize) -> Error {
    let cause = format_args!("the copies in the result are past the limit of {limit} nodes");
    Error::new(ErrorKind::Limit, cause)
}

/// Checks the containers that a filter has built for the document `root`, and gives the number of
/// their nodes, with each counted once. A container of a file counts as one node here.
pub(super) fn check(result: &Val<'_>, root: Option<Item<'_>>) -> Result<usize, Error> {
    let mut measure = Measure::new(MAX_DEPTH);
    let nodes = measure.size_of(result, 0)?.nodes;
    let input = || measure.distinct_nodes + root.map_or(0, |root| Size::of(root).nodes);
    Growth::default().charge(nodes, input).map_err(too_large)?;
    Ok(measure.distinct_nodes)
}

/// Checks a result that no file takes in. It may copy as much as in jq, short of what no memory holds.
pub(crate) fn check_printable(result: &Val<'_>) -> Result<(), Error> {
    const MOST_NODES: usize = 4_000_000_000;
    match Measure::new(usize::MAX).size_of(result, 0)?.nodes > MOST_NODES {
        true => Err(too_large(MOST_NODES)),
        false => Ok(()),
    }
}

struct Measure {
    most_depth: usize,
    /// The size of each container that has several owners, by its address.
    shared: HashMap<usize, Size>,
    distinct_nodes: usize,
}

impl Measure {
    fn new(most_depth: usize) -> Self {
        Measure { most_depth, shared: HashMap::default(), distinct_nodes: 0 }
    }

    /// The size of `value` when it is written out. It stands inside `depth` containers.
    fn size_of(&mut self, value: &Val<'_>, depth: usize) -> Result<Size, Error> {
        match value {
            Val::Array(array) => {
                self.container(value.shared_address(), &mut array.entries.iter(), depth)
            }
            Val::Object(object) => {
                self.container(value.shared_address(), &mut object.entries.values(), depth)
            }
            _ => {
                let len = if let Val::String(text) = value { text.len() } else { 0 };
                let nodes = 1 + len / BYTES_PER_NODE;
                self.distinct_nodes += nodes;
                Ok(Size { nodes, depth: 0 })
            }
        }
    }

    fn container<'v, 'a: 'v>(
        &mut self,
        shared_address: Option<usize>,
        entries: &mut dyn Iterator<Item = &'v Slot<'a>>,
        depth: usize,
    ) -> Result<Size, Error> {
        let known = shared_address.and_then(|address| self.shared.get(&address));
        let mut size = known.copied().unwrap_or(Size { nodes: 1, depth: 1 });
        if depth + size.depth > self.most_depth {
            return Err(too_deep());
        } else if known.is_some() {
            return Ok(size);
        }
        self.distinct_nodes += 1;
        stack::level(|| {
            for entry in entries {
                let inner = self.size_of(&entry.value, depth + 1)?;
                size.nodes = size.nodes.saturating_add(inner.nodes);
                size.depth = size.depth.max(inner.depth + 1);
            }
            Ok::<_, Error>(())
        })?;
        self.shared.extend(shared_address.map(|address| (address, size)));
        Ok(size)
    }
}
