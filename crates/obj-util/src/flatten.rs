use std::borrow::Cow;
use std::mem;

use obj_path::view::{Content, Kind, NodeView};
use obj_path::{Key, Segment};
use serde_json::{Map, Value};

/// One object from the dotted path of each leaf to its value, depth first.
/// [`unflatten`](crate::unflatten) gives the document back.
///
/// Empty containers are leaves. `{}` flattens to `{}`; a root that is a scalar or `[]` stands under
/// the empty path, `""`.
///
/// ```
/// use serde_json::json;
///
/// let doc = json!({"db": {"ports": [5432]}, "app.log": {}});
/// assert_eq!(obj_util::flatten(&doc), json!({"db.ports[0]": 5432, r#"["app.log"]"#: {}}));
/// ```
#[doc(alias = "destructure")]
#[must_use]
pub fn flatten(doc: &Value) -> Value {
    flatten_with(doc, |_, _| true)
}

/// [`flatten`], keeping whole each container that `should_traverse` refuses. It is asked about
/// every container below the root that is not empty.
///
/// ```
/// use serde_json::json;
///
/// let doc = json!({"db": {"ports": [5432, 5433]}});
/// let flat = obj_util::flatten_with(&doc, |_, value| value.is_object());
/// assert_eq!(flat, json!({"db.ports": [5432, 5433]}));
/// ```
#[doc(alias = "destructure")]
#[must_use]
pub fn flatten_with<'a>(
    doc: &'a Value,
    mut should_traverse: impl FnMut(Key<'a>, &'a Value) -> bool,
) -> Value {
    let mut leaves = Vec::new();
    let give =
        |path: Option<&str>, leaf| path.map(|path| leaves.push((path.to_owned(), leaf))).ok_or(());
    let should_traverse = |key: Option<_>, value| key.is_none_or(|key| should_traverse(key, value));
    // Every key of a `Value` is text, so this cannot fail.
    _ = Flattener { should_traverse, give }.flatten(doc);
    // Collecting at the end lets the map take its final size at once.
    Value::Object(Map::from_iter(leaves.into_iter().map(|(path, leaf)| (path, Value::clone(leaf)))))
}

/// Flattens any tree.
#[derive(Debug)]
pub struct Flattener<T, G> {
    /// As for [`flatten_with`]. It gets no key where text spells one with escapes.
    pub should_traverse: T,
    /// Takes each leaf with its path; or an object, with no path, that has a key which is not text.
    pub give: G,
}

impl<T, G> Flattener<T, G> {
    /// Gives the leaves below `root`.
    ///
    /// # Errors
    /// The first error of `give`.
    pub fn flatten<'a, N: NodeView<'a>, E>(&mut self, root: N) -> Result<(), E>
    where
        T: FnMut(Option<Key<'a>>, N) -> bool,
        G: FnMut(Option<&str>, N) -> Result<(), E>,
    {
        if root.kind() != Kind::Object && root.is_empty() {
            return (self.give)(Some(""), root);
        }
        let (mut dotted, mut open) = (String::new(), Vec::new());
        let mut current = Level::of(root, 0);
        loop {
            match self.next_container(&mut current, &mut dotted)? {
                Some(inner) => {
                    open.push(mem::replace(&mut current, Level::of(inner, dotted.len())))
                }
                None => match open.pop() {
                    Some(outer) => current = outer,
                    None => return Ok(()),
                },
            }
        }
    }

    /// Gives the leaves of `level` up to its next container to enter, whose path is left in `dotted`.
    fn next_container<'a, N: NodeView<'a>, E>(
        &mut self,
        level: &mut Level<'a, N>,
        dotted: &mut String,
    ) -> Result<Option<N>, E>
    where
        T: FnMut(Option<Key<'a>>, N) -> bool,
        G: FnMut(Option<&str>, N) -> Result<(), E>,
    {
        let mut enters = |this: &mut Self, step: Segment<'_>, key: Option<Key<'a>>, child: N| {
            dotted.truncate(level.path_len);
            step.append_to_dotted(dotted);
            if !child.is_empty() && (this.should_traverse)(key, child) {
                return Ok(true);
            }
            (this.give)(Some(dotted), child).map(|()| false)
        };
        match &mut level.rest {
            Content::Array(elements) => {
                for element in elements {
                    let index = level.passed;
                    level.passed += 1;
                    if enters(self, Segment::Index(index), Some(index.into()), element)? {
                        return Ok(Some(element));
                    }
                }
            }
            Content::Object(members) => {
                for (key, value) in members {
                    let is_entered = match key.into_str() {
                        Some(Cow::Borrowed(key)) => {
                            enters(self, Segment::Key(key), Some(key.into()), value)?
                        }
                        Some(Cow::Owned(key)) => enters(self, Segment::Key(&key), None, value)?,
                        None => (self.give)(None, level.container).map(|()| false)?,
                    };
                    if is_entered {
                        return Ok(Some(value));
                    }
                }
            }
            _ => {}
        }
        Ok(None)
    }
}

/// A container that is being flattened.
struct Level<'a, N: NodeView<'a>> {
    container: N,
    /// The length of the container's own dotted path.
    path_len: usize,
    /// The children that are yet to come.
    rest: Content<'a, N>,
    /// How many elements have come.
    passed: usize,
}

impl<'a, N: NodeView<'a>> Level<'a, N> {
    fn of(container: N, path_len: usize) -> Self {
        Level { container, path_len, rest: container.content(), passed: 0 }
    }
}
