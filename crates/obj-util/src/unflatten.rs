use std::mem;

use indexmap::IndexMap;
use obj_path::{AsPath, Path, Segment, Shape};
use serde_json::{Map, Value};

use crate::error::Detail;
use crate::source::Split;
use crate::{Error, Source};

/// Builds the document whose paths and values `flat` lists: the inverse of
/// [`flatten`](crate::flatten).
///
/// The keys may come in any order. `[0]` makes an array, and `.0` or `/0` an object.
///
/// ```
/// use obj_util::unflatten;
/// use serde_json::json;
///
/// let doc = unflatten(json!({"ports[1]": 443, "ports[0]": 80, "rooms.12": "free"}))?;
/// assert_eq!(doc, json!({"ports": [80, 443], "rooms": {"12": "free"}}));
///
/// assert!(unflatten(json!({"ports[1]": 443})).is_err());
/// # Ok::<(), obj_util::Error>(())
/// ```
///
/// # Errors
/// If `flat` is not an object, a key is not a path or counts from the end, two keys claim the same
/// place (`a` and `a.b`, or `a[0]` and `a.b`), or an array would have a gap.
pub fn unflatten(flat: impl Source) -> Result<Value, Error> {
    let shape = Shape::from(flat.peek());
    let Split::Members(members) = flat.split() else {
        return Err(Error::new(Detail::NotFlat(shape)));
    };
    let mut draft = Draft(vec![Node::Vacant]);
    for (key, value) in members {
        draft.insert(key.as_ref(), value.into_value())?;
    }
    draft.finish()
}

/// The document so far, with arrays that may still have gaps. A node comes after its parent.
struct Draft(Vec<Node>);

enum Node {
    Vacant,
    Done(Value),
    Object(IndexMap<String, usize>),
    Array(IndexMap<usize, usize>),
}

impl Draft {
    fn insert(&mut self, key: &str, value: Value) -> Result<(), Error> {
        let (mut node, mut depth, mut is_stuck) = (0, 0, false);
        key.for_each_segment(|segment| {
            match if is_stuck { None } else { self.child(node, segment) } {
                Some(child) => (node, depth) = (child, depth + 1),
                None => is_stuck = true,
            }
        })?;
        let found = match &self.0[node] {
            Node::Vacant if !is_stuck => {
                self.0[node] = Node::Done(value);
                return Ok(());
            }
            Node::Done(value) => format!("a whole value ({})", Shape::from(value)),
            Node::Object(_) => "an object".into(),
            Node::Vacant | Node::Array(_) => "an array".into(),
        };
        let path = Path::parse(key)?;
        Err(Error::new(match path.get(depth) {
            Some(Segment::FromEnd(_)) => Detail::FromEnd { path, segment: depth },
            _ => Detail::Conflict { path, shared: depth, found },
        }))
    }

    /// Finds or adds a child; `None` if `parent` cannot hold that kind of segment.
    fn child(&mut self, parent: usize, segment: Segment<'_>) -> Option<usize> {
        let fresh = self.0.len();
        let node = &mut self.0[parent];
        match (&*node, segment) {
            (Node::Vacant, Segment::Key(_)) => *node = Node::Object(IndexMap::new()),
            (Node::Vacant, Segment::Index(_)) => *node = Node::Array(IndexMap::new()),
            _ => {}
        }
        // Neighbouring keys mostly share their way down, so the latest child saves a hash.
        let child = match (node, segment) {
            (Node::Object(members), Segment::Key(key)) => match members.last() {
                Some((latest, child)) if latest == key => *child,
                _ => *members.entry(key.to_owned()).or_insert(fresh),
            },
            (Node::Array(elements), Segment::Index(index)) => match elements.last() {
                Some((latest, child)) if *latest == index => *child,
                _ => *elements.entry(index).or_insert(fresh),
            },
            _ => return None,
        };
        if child == fresh {
            self.0.push(Node::Vacant);
        }
        Some(child)
    }

    fn finish(mut self) -> Result<Value, Error> {
        for id in (0..self.0.len()).rev() {
            let value = match mem::replace(&mut self.0[id], Node::Vacant) {
                Node::Vacant => Value::Object(Map::new()),
                Node::Done(value) => value,
                Node::Object(members) => {
                    members.into_iter().map(|(key, child)| (key, self.take(child))).collect()
                }
                Node::Array(elements) => {
                    let mut items = vec![Value::Null; elements.len()];
                    for (&index, &child) in &elements {
                        let item = items.get_mut(index).ok_or_else(|| self.hole(id, &elements))?;
                        *item = self.take(child);
                    }
                    Value::Array(items)
                }
            };
            self.0[id] = Node::Done(value);
        }
        Ok(self.take(0))
    }

    fn take(&mut self, id: usize) -> Value {
        match mem::replace(&mut self.0[id], Node::Vacant) {
            Node::Done(value) => value,
            _ => unreachable!("a node is finished before its parent"),
        }
    }

    #[cold]
    fn hole(&self, array: usize, elements: &IndexMap<usize, usize>) -> Error {
        let missing = (0..).find(|index| !elements.contains_key(index)).unwrap_or_default();
        let highest = elements.keys().copied().max().unwrap_or_default();
        let (mut way_up, mut below) = (vec![Segment::Index(missing)], array);
        for (id, node) in self.0[..array].iter().enumerate().rev() {
            let step = match node {
                Node::Object(members) => {
                    members.iter().find(|member| *member.1 == below).map(|(k, _)| Segment::Key(k))
                }
                Node::Array(items) => {
                    items.iter().find(|item| *item.1 == below).map(|(i, _)| Segment::Index(*i))
                }
                _ => None,
            };
            if let Some(step) = step {
                way_up.push(step);
                below = id;
            }
        }
        Error::new(Detail::Hole { path: way_up.into_iter().rev().collect(), highest })
    }
}
