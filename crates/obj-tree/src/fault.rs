use std::ops::{Deref, DerefMut};

use obj_path::limits::MAX_DEPTH;
use obj_path::view::{Content, NodeView};
use obj_path::{Path, Segment};
use obj_support::stack;

/// An error before its offsets have become lines and columns, and its node a path.
#[derive(Clone, Debug, PartialEq)]
pub struct Fault(Box<Detail>);

#[derive(Clone, Debug, PartialEq)]
pub struct Detail {
    pub kind: FaultKind,
    pub cause: String,
    pub at: Option<usize>,
    /// A second place, with which the cause ends.
    pub see: Option<usize>,
    /// The address of the node at fault.
    pub node: Option<usize>,
    /// Its member at fault, whose own address may be that of a key in another mapping.
    pub key: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FaultKind {
    Syntax,
    Encoding,
    Limit,
    Unsupported,
    Unwritable,
    Refused,
}

impl Fault {
    #[cold]
    pub fn new(kind: FaultKind, cause: impl Into<String>) -> Self {
        let (at, see, node, key) = Default::default();
        Fault(Box::new(Detail { kind, cause: cause.into(), at, see, node, key }))
    }

    pub fn syntax(at: usize, cause: impl Into<String>) -> Self {
        Fault::new(FaultKind::Syntax, cause).at(at)
    }

    pub fn too_deep(at: usize) -> Self {
        let cause = format!("the nesting is past the limit of {MAX_DEPTH} levels");
        Fault::new(FaultKind::Limit, cause).at(at)
    }

    pub fn unwritable<'a>(node: impl NodeView<'a>, cause: impl Into<String>) -> Self {
        Fault::new(FaultKind::Unwritable, cause).about(node)
    }

    pub fn refused<'a>(node: impl NodeView<'a>, cause: impl Into<String>) -> Self {
        Fault::new(FaultKind::Refused, cause).about(node)
    }

    pub fn about<'a>(mut self, node: impl NodeView<'a>) -> Self {
        self.node = Some(node.address());
        self
    }

    pub fn at(mut self, at: usize) -> Self {
        self.at = Some(at);
        self
    }

    pub fn see(mut self, other: usize) -> Self {
        self.see = Some(other);
        self
    }
}

impl Deref for Fault {
    type Target = Detail;

    fn deref(&self) -> &Detail {
        &self.0
    }
}

impl DerefMut for Fault {
    fn deref_mut(&mut self) -> &mut Detail {
        &mut self.0
    }
}

/// The path to the node at `address`. Searching once after a failure saves every writer from keeping a path.
pub fn path_to<'a>(address: usize, from: impl NodeView<'a>) -> Option<Path> {
    let below = |segment: Segment<'_>, rest: Path| Path::from_iter([segment]).join(&rest);
    stack::level(|| match from.content() {
        _ if from.address() == address => Some(Path::default()),
        Content::Array(elements) => elements.enumerate().find_map(|(index, element)| {
            path_to(address, element).map(|rest| below(Segment::Index(index), rest))
        }),
        Content::Object(mut members) => members.find_map(|(key, value)| {
            path_to(address, value).map(|rest| below(Segment::Key(&key.to_string_lossy()), rest))
        }),
        _ => None,
    })
}
