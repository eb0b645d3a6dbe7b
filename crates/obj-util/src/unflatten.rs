use foldhash::fast::RandomState;
use indexmap::{IndexMap, IndexSet};
use obj_path::internal::stack;
use obj_path::view::{Content, NodeView};
use obj_path::{AsPath, Path, Segment, Shape};
use serde_json::Value;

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
    let (mut tree, mut leaves) = (Tree::default(), Vec::new());
    for (key, value) in members {
        tree.insert(key.as_ref(), leaves.len(), |leaf| Shape::from(&leaves[leaf]))?;
        leaves.push(value.into_value());
    }
    Ok(tree.finish()?.to_value(ROOT, &mut leaves))
}

/// [`unflatten`] from any tree to compact JSON.
///
/// # Errors
/// As [`unflatten`], with the member at fault if there is one. Keys must be text.
pub fn unflatten_to_json<'a, N: NodeView<'a>>(flat: N) -> Result<String, (Error, N)> {
    let Content::Object(members) = flat.content() else {
        return Err((Error::new(Detail::NotFlat(flat.shape())), flat));
    };
    let (mut tree, mut leaves) = (Tree::default(), Vec::<N>::new());
    for (key, value) in members {
        let inserted =
            tree.insert(&key.to_string_lossy(), leaves.len(), |leaf| leaves[leaf].shape());
        inserted.map_err(|error| (error, value))?;
        leaves.push(value);
    }
    let mut json = String::new();
    tree.finish().map_err(|error| (error, flat))?.write(ROOT, &leaves, &mut json);
    Ok(json)
}

const ROOT: usize = 0;

/// The document so far, with arrays that may still have gaps. A node is known by its position.
#[derive(Default)]
struct Tree {
    /// From a node's parent, and its index there or the position of its name, to what it is.
    nodes: IndexMap<(usize, usize), Node, RandomState>,
    names: IndexSet<Box<str>, RandomState>,
    /// The nodes on the latest path. Neighbouring keys mostly share them, which saves the lookups.
    latest: Vec<usize>,
    /// Once finished, all nodes but the root, grouped by parent and in order.
    children: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq)]
enum Node {
    Vacant,
    Leaf(usize),
    /// With the start of its children, once finished.
    Object(usize),
    Array(usize),
}

impl Tree {
    fn insert(
        &mut self,
        key: &str,
        leaf: usize,
        shape: impl Fn(usize) -> Shape,
    ) -> Result<(), Error> {
        if self.nodes.is_empty() {
            self.nodes.insert((usize::MAX, 0), Node::Vacant);
        }
        let (mut node, mut depth, mut is_stuck) = (ROOT, 0, false);
        key.for_each_segment(|segment| {
            match if is_stuck { None } else { self.child(node, depth, segment) } {
                Some(child) => (node, depth) = (child, depth + 1),
                None => is_stuck = true,
            }
        })?;
        let found = match self.nodes[node] {
            Node::Vacant if !is_stuck => {
                self.nodes[node] = Node::Leaf(leaf);
                return Ok(());
            }
            Node::Leaf(other) => format!("a whole value ({})", shape(other)),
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
    fn child(&mut self, parent: usize, depth: usize, segment: Segment<'_>) -> Option<usize> {
        match self.latest.get(depth) {
            Some(&latest) if self.place(latest) == (parent, segment) => return Some(latest),
            _ => self.latest.truncate(depth),
        }
        let (container, step) = match (self.nodes[parent], segment) {
            (Node::Vacant | Node::Object(_), Segment::Key(key)) => {
                let known = self.names.get_index_of(key);
                (Node::Object(0), known.unwrap_or_else(|| self.names.insert_full(key.into()).0))
            }
            (Node::Vacant | Node::Array(_), Segment::Index(index)) => (Node::Array(0), index),
            _ => return None,
        };
        self.nodes[parent] = container;
        let entry = self.nodes.entry((parent, step));
        self.latest.push(entry.index());
        entry.or_insert(Node::Vacant);
        self.latest.last().copied()
    }

    /// The parent of a node below the root, and the step from there.
    fn place(&self, node: usize) -> (usize, Segment<'_>) {
        let (parent, step) = self.nodes.keys()[node];
        match self.nodes[parent] {
            Node::Array(_) => (parent, Segment::Index(step)),
            _ => (parent, Segment::Key(&self.names[step])),
        }
    }

    fn finish(mut self) -> Result<Self, Error> {
        let mut children: Vec<usize> = (1..self.nodes.len()).collect();
        children.sort_by_key(|&node| match self.nodes.keys()[node] {
            (parent, index) if matches!(self.nodes[parent], Node::Array(_)) => (parent, index),
            (parent, _) => (parent, node),
        });
        let mut start = 0;
        while let Some(&first) = children.get(start) {
            let parent = self.place(first).0;
            let siblings = children[start..].iter().map(|&node| self.place(node));
            let steps = siblings.take_while(|place| place.0 == parent).map(|place| place.1);
            self.check_no_hole(parent, steps.clone())?;
            let len = steps.count();
            if let Node::Object(first) | Node::Array(first) = &mut self.nodes[parent] {
                *first = start;
            }
            start += len;
        }
        Ok(Tree { children, ..self })
    }

    fn check_no_hole<'s>(
        &self,
        parent: usize,
        steps: impl Iterator<Item = Segment<'s>>,
    ) -> Result<(), Error> {
        let mut indices = steps
            .map_while(|step| if let Segment::Index(index) = step { Some(index) } else { None })
            .enumerate();
        let Some((missing, next)) = indices.find(|(wanted, index)| wanted != index) else {
            return Ok(());
        };
        let (mut way_up, mut node) = (vec![Segment::Index(missing)], parent);
        while node != ROOT {
            let step;
            (node, step) = self.place(node);
            way_up.push(step);
        }
        let highest = indices.last().map_or(next, |(_, index)| index);
        Err(Error::new(Detail::Hole { path: way_up.into_iter().rev().collect(), highest }))
    }

    /// What a node is, and its children with their names. With no keys at all, the root is `{}`.
    fn content(&self, node: usize) -> (Node, impl Iterator<Item = (Segment<'_>, usize)>) {
        let content = self.nodes.get_index(node).map_or(Node::Object(0), |(_, content)| *content);
        let first = if let Node::Object(first) | Node::Array(first) = content {
            first
        } else {
            self.children.len()
        };
        let children = self.children[first..].iter().map_while(move |&child| {
            let (parent, step) = self.place(child);
            (parent == node).then_some((step, child))
        });
        (content, children)
    }

    fn to_value(&self, node: usize, leaves: &mut [Value]) -> Value {
        stack::level(|| match self.content(node) {
            (Node::Leaf(leaf), _) => leaves[leaf].take(),
            (Node::Array(_), elements) => {
                elements.map(|(_, child)| self.to_value(child, leaves)).collect()
            }
            (_, members) => members
                .map(|(key, child)| (key.with_str(str::to_owned), self.to_value(child, leaves)))
                .collect(),
        })
    }

    fn write<'a>(&self, node: usize, leaves: &[impl NodeView<'a>], json: &mut String) {
        let (brackets, children) = match self.content(node) {
            (Node::Leaf(leaf), _) => return json.push_str(&leaves[leaf].to_json()),
            (Node::Array(_), elements) => (['[', ']'], elements),
            (_, members) => (['{', '}'], members),
        };
        json.push(brackets[0]);
        for (nth, (step, child)) in children.enumerate() {
            json.push_str(if nth == 0 { "" } else { "," });
            if let Segment::Key(key) = step {
                json.extend([&Value::from(key).to_string(), ":"]);
            }
            stack::level(|| self.write(child, leaves, json));
        }
        json.push(brackets[1]);
    }
}
