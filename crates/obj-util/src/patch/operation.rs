//! Reading an RFC 6902 patch from any tree. Patches of values and of text both start here.

use obj_path::internal::printable;
use obj_path::view::{Content, NodeView};
use obj_path::{Path, Segment, Shape};

/// One operation of a patch. `N` is a node of the patch.
#[derive(Debug)]
#[expect(missing_docs, reason = "the variants and their fields have the names of the RFC")]
pub enum Operation<N> {
    Add { path: Path, value: N },
    Remove { path: Path },
    Replace { path: Path, value: N },
    Move { from: Path, path: Path },
    Copy { from: Path, path: Path },
    Test { path: Path, value: N },
}

/// Why a patch cannot be read.
#[derive(Debug)]
pub enum MalformedPatch {
    /// A pointer is not valid.
    Pointer(obj_path::Error),
    /// A member is missing or of the wrong type. The text says which.
    Structure(String),
}

/// The operations of `patch`, which [`Operation::read`] reads one by one.
///
/// # Errors
/// If `patch` is not an array.
pub fn operations<'p, N: NodeView<'p>>(patch: N) -> Result<N::Elements, MalformedPatch> {
    match patch.content() {
        Content::Array(operations) => Ok(operations),
        _ => Err(malformed(format!("a patch is an array of operations, not {}", patch.shape()))),
    }
}

impl<'p, N: NodeView<'p>> Operation<N> {
    /// Reads one element of a patch. Members that the operation does not use are ignored.
    ///
    /// # Errors
    /// If a member that the operation needs is missing or malformed.
    pub fn read(node: N) -> Result<Self, MalformedPatch> {
        let (op, path) = (text_of(node, "op")?, pointer(node, "path")?);
        Ok(match &*op {
            "add" => Operation::Add { path, value: field(node, "value")? },
            "remove" => Operation::Remove { path },
            "replace" => Operation::Replace { path, value: field(node, "value")? },
            "move" => Operation::Move { from: pointer(node, "from")?, path },
            "copy" => Operation::Copy { from: pointer(node, "from")?, path },
            "test" => Operation::Test { path, value: field(node, "value")? },
            _ => {
                let cause = "`op` must be add, remove, replace, move, copy or test";
                return Err(malformed(cause.into()));
            }
        })
    }

    /// How an error names the operation at `index`, as in `operation 2 (add /a)`.
    pub fn label(node: N, index: usize) -> String {
        let words = ["op", "path"].into_iter().filter_map(|key| text_of(node, key).ok());
        match printable(&words.collect::<Vec<_>>().join(" ")).as_str() {
            "" => format!("operation {}", index + 1),
            words => format!("operation {} ({})", index + 1, words.trim_end()),
        }
    }
}

/// The message of a `test` operation that has failed.
pub fn failed_test<'f, 'w>(found: impl NodeView<'f>, wanted: impl NodeView<'w>) -> String {
    const LONGEST_SHOWN: usize = 60;
    let shown = |json: String, shape: Shape| match json.len() {
        ..=LONGEST_SHOWN => printable(&json),
        _ => shape.to_string(),
    };
    let found = shown(found.to_json(), found.shape());
    let wanted = shown(wanted.to_json(), wanted.shape());
    format!("found {found}, which is not the wanted value, {wanted}")
}

fn field<'p, N: NodeView<'p>>(operation: N, key: &str) -> Result<N, MalformedPatch> {
    match operation.shape() {
        Shape::Object => operation
            .child(Segment::Key(key))
            .ok_or_else(|| malformed(format!("it has no `{key}`"))),
        found => Err(malformed(format!("expected an object, found {found}"))),
    }
}

fn text_of<'p>(operation: impl NodeView<'p>, key: &str) -> Result<String, MalformedPatch> {
    let text = match field(operation, key)?.content() {
        Content::String(text) => text.into_str(),
        _ => None,
    };
    text.map(String::from).ok_or_else(|| malformed(format!("`{key}` must be a string")))
}

fn pointer<'p>(operation: impl NodeView<'p>, key: &str) -> Result<Path, MalformedPatch> {
    let text = text_of(operation, key)?;
    if text.is_empty() || text.starts_with('/') {
        let path = Path::parse(&text).map_err(MalformedPatch::Pointer)?;
        if path.segments().all(|segment| matches!(segment, Segment::Key(_))) {
            return Ok(path);
        }
    }
    Err(malformed(format!("`{key}` must be a JSON pointer, such as /users/0/name")))
}

fn malformed(cause: String) -> MalformedPatch {
    MalformedPatch::Structure(cause)
}
