use std::ops::{Deref, DerefMut};

use obj_path::limits::MAX_DEPTH;
use obj_path::view::{Content, NodeView};
use obj_path::{Path, Segment};
use obj_support::stack;

use crate::json_tokens::Lookalike;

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
    /// The format that a text which is not JSON seems to have.
    pub lookalike: Option<Lookalike>,
    /// The error of a path, which takes the place of the cause.
    pub path_error: Option<obj_path::Error>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FaultKind {
    Syntax,
    /// The text ends inside a document, so more of a stream may complete it.
    CutOff,
    /// The text holds no document.
    Empty,
    NotStrict,
    DuplicateKey,
    WrongType,
    Path,
    OutOfMemory,
    Encoding,
    Limit,
    Unsupported,
    Unwritable,
    Refused,
}

impl Fault {
    #[cold]
    pub fn new(kind: FaultKind, cause: impl Into<String>) -> Self {
        let (at, see, node, key, lookalike, path_error) = Default::default();
        Fault(Box::new(Detail {
            kind,
            cause: cause.into(),
            at,
            see,
            node,
            key,
            lookalike,
            path_error,
        }))
    }

    pub fn syntax(at: usize, cause: impl Into<String>) -> Self {
        Fault::new(FaultKind::Syntax, cause).at(at)
    }

    #[cold]
    pub fn too_deep(at: usize) -> Self {
        let cause = format!("the nesting is past the limit of {MAX_DEPTH} levels");
        Fault::new(FaultKind::Limit, cause).at(at)
    }

    #[cold]
    pub fn of_path(error: obj_path::Error, at: usize) -> Self {
        let mut fault = Fault::new(FaultKind::Path, error.to_string()).at(at);
        fault.path_error = Some(error);
        fault
    }

    #[cold]
    pub fn out_of_memory(at: usize) -> Self {
        Fault::new(FaultKind::OutOfMemory, "the document does not fit in memory").at(at)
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

    /// The same fault in a text that starts `offset` bytes earlier.
    pub fn moved_by(mut self, offset: usize) -> Self {
        self.at = self.at.map(|at| at + offset);
        self.see = self.see.map(|see| see + offset);
        self
    }

    pub fn is_empty_input(&self) -> bool {
        self.kind == FaultKind::Empty
    }

    /// Whether more text could complete what was read.
    pub fn wants_more(&self) -> bool {
        matches!(self.kind, FaultKind::CutOff | FaultKind::Empty)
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
