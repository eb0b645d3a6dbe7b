use obj_path::{Key, Segment};
use serde_json::{Map, Value};

use crate::entries;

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
    if !doc.is_object() && entries(doc).len() == 0 {
        return Value::from_iter([("", doc.clone())]);
    }
    let mut leaves = Vec::new();
    let mut dotted = String::new();
    let mut open = vec![(entries(doc), 0)];
    while let Some((siblings, prefix_len)) = open.last_mut() {
        let Some((key, value)) = siblings.next() else {
            open.pop();
            continue;
        };
        dotted.truncate(*prefix_len);
        Segment::from(key).append_to_dotted(&mut dotted);
        let children = entries(value);
        if children.len() > 0 && should_traverse(key, value) {
            open.push((children, dotted.len()));
        } else {
            leaves.push((dotted.clone(), value));
        }
    }
    // Collecting at the end lets the map take its final size at once.
    Value::Object(Map::from_iter(leaves.into_iter().map(|(path, leaf)| (path, leaf.clone()))))
}
