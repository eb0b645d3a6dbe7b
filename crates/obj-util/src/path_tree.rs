//! The tree that a list of paths describes.

use foldhash::fast::RandomState;
use indexmap::{IndexMap, IndexSet};
use obj_path::internal::stack;
use obj_path::view::NodeView;
use obj_path::{AsPath, Path, Segment, Shape};
use serde_json::Value;

use crate::Error;
use crate::error::Detail;

pub(crate) const ROOT: usize = 0;

/// A node is known by its position, which is after its parent's.
pub(crate) struct PathTree {
    /// From a node's parent, and its index there or the position of its name, to what it is.
    nodes: IndexMap<(usize, usize), Node, RandomState>,
    names: IndexSet<Box<str>, RandomState>,
    /// The nodes on the latest path. Neighbouring keys mostly share them, which saves the lookups.
    latest: Vec<usize>,
    /// Once finished: all nodes but the root, grouped by parent; and where each node's group ends.
    children: Vec<usize>,
    ends: Vec<usize>,
}

#[derive(Clone, Copy)]
enum Node {
    Vacant,
    Leaf(usize),
    /// With the number of its children.
    Object(usize),
    Array(usize),
}

impl Node {
    fn len(self) -> usize {
        if let Node::Object(len) | Node::Array(len) = self { len } else { 0 }
    }
}

impl PathTree {
    pub(crate) fn new() -> Self {
        let nodes = IndexMap::from_iter([((usize::MAX, 0), Node::Vacant)]);
        PathTree {
            nodes,
            names: IndexSet::default(),
            latest: Vec::new(),
            children: Vec::new(),
            ends: Vec::new(),
        }
    }

    /// Puts the leaf of this number at the path `key`. `shape` tells what an earlier leaf is.
    pub(crate) fn insert(
        &mut self,
        key: &str,
        leaf: usize,
        shape: impl Fn(usize) -> Shape,
    ) -> Result<(), Error> {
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
        let (holder, fresh) = (self.nodes[parent], self.nodes.len());
        let (grown, step) = match (holder, segment) {
            (Node::Vacant | Node::Object(_), Segment::Key(key)) => {
                let known = self.names.get_index_of(key);
                (
                    Node::Object(holder.len() + 1),
                    known.unwrap_or_else(|| self.names.insert_full(key.into()).0),
                )
            }
            (Node::Vacant | Node::Array(_), Segment::Index(index)) => {
                (Node::Array(holder.len() + 1), index)
            }
            _ => return None,
        };
        let child = self.nodes.entry((parent, step));
        self.latest.push(child.index());
        child.or_insert(Node::Vacant);
        if self.nodes.len() > fresh {
            self.nodes[parent] = grown;
        }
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

    /// Puts each node's children in order.
    pub(crate) fn finish(mut self) -> Result<Self, Error> {
        let group_starts = self
            .nodes
            .values()
            .scan(0, |end, node| Some(std::mem::replace(end, *end + node.len())));
        (self.ends, self.children) = (group_starts.collect(), vec![ROOT; self.nodes.len() - 1]);
        let starts = self.ends.clone();
        for (node, &(parent, step)) in self.nodes.keys().enumerate().skip(1) {
            let position = match self.nodes[parent] {
                Node::Array(len) if step >= len => return Err(self.hole(parent)),
                Node::Array(_) => starts[parent] + step,
                _ => self.ends[parent],
            };
            (self.children[position], self.ends[parent]) = (node, self.ends[parent] + 1);
        }
        Ok(self)
    }

    #[cold]
    fn hole(&self, array: usize) -> Error {
        let missing = (0..).find(|&index| !self.nodes.contains_key(&(array, index)));
        let highest = self.nodes.keys().filter(|place| place.0 == array).map(|place| place.1).max();
        let (mut way_up, mut node) = (vec![Segment::Index(missing.unwrap_or_default())], array);
        while node != ROOT {
            let step;
            (node, step) = self.place(node);
            way_up.push(step);
        }
        Error::new(Detail::Hole {
            path: way_up.into_iter().rev().collect(),
            highest: highest.unwrap_or_default(),
        })
    }

    fn children(&self, node: usize) -> impl Iterator<Item = (Segment<'_>, usize)> {
        let group = self.ends[node] - self.nodes[node].len()..self.ends[node];
        self.children[group].iter().map(|&child| (self.place(child).1, child))
    }

    /// With no keys at all, the root is `{}`.
    pub(crate) fn to_value(&self, node: usize, leaves: &mut [Value]) -> Value {
        if let Node::Leaf(leaf) = self.nodes[node] {
            return leaves[leaf].take();
        }
        let children =
            self.children(node).map(|(step, child)| (step, self.to_value(child, leaves)));
        stack::level(|| match self.nodes[node] {
            Node::Array(_) => children.map(|(_, element)| element).collect(),
            _ => children.map(|(key, value)| (key.with_str(str::to_owned), value)).collect(),
        })
    }

    pub(crate) fn write<'a>(&self, node: usize, leaves: &[impl NodeView<'a>], json: &mut String) {
        let brackets = match self.nodes[node] {
            Node::Leaf(leaf) => return json.push_str(&leaves[leaf].to_json()),
            Node::Array(_) => ['[', ']'],
            _ => ['{', '}'],
        };
        json.push(brackets[0]);
        for (nth, (step, child)) in self.children(node).enumerate() {
            json.push_str(if nth == 0 { "" } else { "," });
            if let Segment::Key(key) = step {
                json.extend([&serde_json::to_string(key).unwrap_or_default(), ":"]);
            }
            stack::level(|| self.write(child, leaves, json));
        }
        json.push(brackets[1]);
    }
}
