use std::borrow::Cow;

use obj_path::view::{Content, Kind, NodeView};
use obj_path::{Key, Segment};
use obj_support::stack;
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
    should_traverse: impl FnMut(Key<'a>, &'a Value) -> bool,
) -> Value {
    let mut leaves = Vec::new();
    let give =
        |path: Option<&str>, leaf| path.map(|path| leaves.push((path.to_owned(), leaf))).ok_or(());
    // Every key of a `Value` is text, so this cannot fail.
    _ = Flattener { should_traverse, give }.flatten(doc);
    // Collecting at the end lets the map take its final size at once.
    Value::Object(Map::from_iter(leaves.into_iter().map(|(path, leaf)| (path, Value::clone(leaf)))))
}

/// Flattens any tree.
#[derive(Debug)]
pub struct Flattener<T, G> {
    /// As for [`flatten_with`]. It is not asked about a key that text spells with escapes.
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
        T: FnMut(Key<'a>, N) -> bool,
        G: FnMut(Option<&str>, N) -> Result<(), E>,
    {
        if root.kind() != Kind::Object && root.is_empty() {
            return (self.give)(Some(""), root);
        }
        self.below(root, &mut String::new())
    }

    fn below<'a, N: NodeView<'a>, E>(&mut self, container: N, dotted: &mut String) -> Result<(), E>
    where
        T: FnMut(Key<'a>, N) -> bool,
        G: FnMut(Option<&str>, N) -> Result<(), E>,
    {
        let prefix_len = dotted.len();
        let mut visit = |this: &mut Self, step: Segment<'_>, key: Option<Key<'a>>, child: N| {
            dotted.truncate(prefix_len);
            step.append_to_dotted(dotted);
            if !child.is_empty() && key.is_none_or(|key| (this.should_traverse)(key, child)) {
                stack::level(|| this.below(child, dotted))
            } else {
                (this.give)(Some(dotted), child)
            }
        };
        match container.content() {
            Content::Array(elements) => elements.enumerate().try_for_each(|(index, element)| {
                visit(self, Segment::Index(index), Some(index.into()), element)
            }),
            Content::Object(mut members) => {
                members.try_for_each(|(key, value)| match key.into_str() {
                    Some(Cow::Borrowed(key)) => {
                        visit(self, Segment::Key(key), Some(key.into()), value)
                    }
                    Some(Cow::Owned(key)) => visit(self, Segment::Key(&key), None, value),
                    None => (self.give)(None, container),
                })
            }
            _ => Ok(()),
        }
    }
}
