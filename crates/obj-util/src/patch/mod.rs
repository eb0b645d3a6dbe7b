//! Applying an RFC 6902 patch to a `Value`.

pub(crate) mod operation;

use obj_path::Path;
use obj_path::internal::{Growth, Size, descend};
use obj_path::limits::MAX_DEPTH;
use serde_json::Value;

use self::operation::{Operation, failed_test, operations};
use crate::error::Detail;
use crate::{Error, del, equals, get_mut, set, try_get, try_get_mut};

/// Applies an RFC 6902 patch: all of its operations, or on an error none.
///
/// Keys keep their order, and a new or moved key goes last. `test` compares as [`equals`] does.
/// The operations run on a copy of `doc`, so put many of them in one patch.
///
/// ```
/// use obj_util::{ErrorKind, patch};
/// use serde_json::json;
///
/// let mut doc = json!({"version": 1, "tags": ["b"]});
/// let upgrade = json!([
///     {"op": "add", "path": "/tags/0", "value": "a"},
///     {"op": "test", "path": "/version", "value": 1},
///     {"op": "replace", "path": "/version", "value": 2},
/// ]);
/// patch(&mut doc, &upgrade)?;
/// assert_eq!(doc, json!({"version": 2, "tags": ["a", "b"]}));
///
/// // The second time the test fails, and the tag is not added again.
/// assert_eq!(patch(&mut doc, &upgrade).unwrap_err().kind(), ErrorKind::TestFailed);
/// assert_eq!(doc["tags"], json!(["a", "b"]));
/// # Ok::<(), obj_util::Error>(())
/// ```
///
/// # Errors
/// If the patch is malformed, a path leads nowhere, a `test` fails, or the result would pass the
/// [limits](obj_path::limits) on nesting and growth. The error names the operation.
#[doc(alias = "apply_patch", alias = "json_patch")]
pub fn patch(doc: &mut Value, patch: &Value) -> Result<(), Error> {
    let all = operations(patch)?;
    let mut patcher = Patcher { doc: doc.clone(), inputs: [doc, patch], growth: Growth::default() };
    for (index, node) in all.enumerate() {
        patcher.apply(node).map_err(|cause| {
            Error::new(Detail::InOperation { label: Operation::label(node, index), cause })
        })?;
    }
    *doc = patcher.doc;
    Ok(())
}

struct Patcher<'a> {
    /// The copy that the operations change.
    doc: Value,
    /// The document and the patch as they came. Their size sets the limit on growth.
    inputs: [&'a Value; 2],
    growth: Growth,
}

impl Patcher<'_> {
    fn apply(&mut self, operation: &Value) -> Result<(), Error> {
        match Operation::read(operation)? {
            Operation::Add { path, value } => {
                check_depth(&path, Size::of(value))?;
                self.add(&path, value.clone())
            }
            Operation::Remove { path } => self.remove(&path).map(drop),
            Operation::Replace { path, value } => {
                check_depth(&path, Size::of(value))?;
                *try_get_mut(&mut self.doc, &path)? = value.clone();
                Ok(())
            }
            Operation::Move { from, path } => self.move_to(from, path),
            Operation::Copy { from, path } => self.copy(&from, &path),
            Operation::Test { path, value } => match try_get(&self.doc, &path)? {
                found if equals(found, value) => Ok(()),
                found => {
                    Err(Error::new(Detail::TestFailed { cause: failed_test(found, value), path }))
                }
            },
        }
    }

    /// Unlike [`set`], this creates no parent, and it inserts into an array.
    fn add(&mut self, path: &Path, value: Value) -> Result<(), Error> {
        let (Some(parent), Some(last)) = (path.parent(), path.last()) else {
            self.doc = value;
            return Ok(());
        };
        let (holder, reached) = descend(&self.doc, path);
        if reached < parent.len() {
            return Err(obj_path::Error::blocked(path.clone(), reached, holder.into()).into());
        }
        if let Some(Value::Array(items)) = get_mut(&mut self.doc, &parent)
            && let Some(index) = last.index_in(items.len()).filter(|&index| index < items.len())
        {
            items.insert(index, value);
            return Ok(());
        }
        set(&mut self.doc, path, value).map(drop)
    }

    fn remove(&mut self, path: &Path) -> Result<Value, Error> {
        try_get(&self.doc, path)?;
        del(&mut self.doc, path).map(Option::unwrap_or_default)
    }

    fn move_to(&mut self, from: Path, to: Path) -> Result<(), Error> {
        let value = try_get(&self.doc, &from)?;
        if from == to {
            return Ok(());
        }
        if to.starts_with(&from) {
            return Err(Error::new(Detail::MoveIntoItself { from, path: to }));
        }
        if to.len() > from.len() {
            check_depth(&to, Size::of(value))?;
        }
        let value = self.remove(&from)?;
        self.add(&to, value)
    }

    fn copy(&mut self, from: &Path, to: &Path) -> Result<(), Error> {
        let value = try_get(&self.doc, from)?;
        let size = Size::of(value);
        let count_input = || self.inputs.iter().map(|&input| Size::of(input).nodes).sum();
        let charged = self.growth.charge(size.nodes, count_input);
        charged.map_err(|limit| Error::new(Detail::TooManyCopies { limit }))?;
        check_depth(to, size)?;
        self.add(to, value.clone())
    }
}

/// Without this check, a short patch could build a value that serde_json cannot drop.
fn check_depth(path: &Path, size: Size) -> Result<(), Error> {
    match path.len() + size.depth {
        ..=MAX_DEPTH => Ok(()),
        _ => Err(Error::new(Detail::TooDeep)),
    }
}
