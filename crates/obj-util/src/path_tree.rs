//! The tree that a list of paths describes.

use std::iter::successors;

use foldhash::HashMap;
use foldhash::fast::RandomState;
use indexmap::IndexSet;
use obj_path::view::{Kind, NodeView};
use obj_path::{AsPath, Path, Segment, Shape};
use serde_json::Value;

use crate::Error;
use crate::error::Detail;

pub(crate) const ROOT: usize = 0;

/// Makes an array or an object of its children, each with its index or key.
pub(crate) type MakeContainer<T> = fn(Kind, Vec<(Segment<'_>, T)>) -> T;

/// A container with at most this many children is searched one by one. They were mostly just added,
/// while a table of all nodes would miss the cache at each step.
const MOST_SCANNED: usize = 16;

/// A node is known by its position, which is after its parent's.
pub(crate) struct PathTree {
    nodes: Vec<Node>,
    /// The children of wider containers, by their parent and their step.
    wide: HashMap<(usize, usize), usize>,
    names: IndexSet<Box<str>, RandomState>,
    /// The nodes on the latest path. Neighbouring keys mostly share them, which saves the lookups.
    latest: Vec<usize>,
}

struct Node {
    content: Content,
    /// Its index in an array, or the position of its name.
    step: usize,
    /// The children are listed from the newest back. [`ROOT`] ends the list.
    last_child: usize,
    previous_sibling: usize,
}

#[derive(Clone, Copy)]
enum Content {
    Vacant,
    Leaf(usize),
    /// With the number of its children.
    Object(usize),
    Array(usize),
}

impl Node {
    fn len(&self) -> usize {
        if let Content::Object(len) | Content::Array(len) = self.content { len } else { 0 }
    }
}

impl PathTree {
    pub(crate) fn new() -> Self {
        let root =
            Node { content: Content::Vacant, step: 0, last_child: ROOT, previous_sibling: ROOT };
        let (wide, names, latest) = Default::default();
        PathTree { nodes: vec![root], wide, names, latest }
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
        let found = match self.nodes[node].content {
            Content::Vacant if !is_stuck => {
                self.nodes[node].content = Content::Leaf(leaf);
                return Ok(());
            }
            Content::Leaf(other) => format!("a whole value ({})", shape(other)),
            Content::Object(_) => "an object".into(),
            Content::Vacant | Content::Array(_) => "an array".into(),
        };
        let path = Path::parse(key)?;
        Err(Error::new(match path.get(depth) {
            Some(Segment::FromEnd(_)) => Detail::FromEnd { path, segment: depth },
            _ => Detail::Conflict { path, shared: depth, found },
        }))
    }

    /// Finds or adds a child; `None` if `parent` cannot hold that kind of segment.
    #[inline]
    fn child(&mut self, parent: usize, depth: usize, segment: Segment<'_>) -> Option<usize> {
        match self.latest.get(depth) {
            Some(&latest) if self.segment(parent, latest) == segment => return Some(latest),
            _ => self.latest.truncate(depth),
        }
        let len = self.nodes[parent].len();
        let (grown, step) = match (self.nodes[parent].content, segment) {
            (Content::Vacant | Content::Object(_), Segment::Key(key)) => {
                let known = self.names.get_index_of(key);
                (
                    Content::Object(len + 1),
                    known.unwrap_or_else(|| self.names.insert_full(key.into()).0),
                )
            }
            (Content::Vacant | Content::Array(_), Segment::Index(index)) => {
                (Content::Array(len + 1), index)
            }
            _ => return None,
        };
        let child = self.find(parent, step).unwrap_or_else(|| self.add(parent, grown, step));
        self.latest.push(child);
        Some(child)
    }

    fn find(&self, parent: usize, step: usize) -> Option<usize> {
        if self.nodes[parent].len() > MOST_SCANNED {
            return self.wide.get(&(parent, step)).copied();
        }
        newest_first(&self.nodes, parent).find(|&child| self.nodes[child].step == step)
    }

    fn add(&mut self, parent: usize, grown: Content, step: usize) -> usize {
        let (child, previous_sibling) = (self.nodes.len(), self.nodes[parent].last_child);
        self.nodes.push(Node {
            content: Content::Vacant,
            step,
            last_child: ROOT,
            previous_sibling,
        });
        (self.nodes[parent].content, self.nodes[parent].last_child) = (grown, child);
        let unlisted = match self.nodes[parent].len() {
            0..=MOST_SCANNED => 0,
            len if len == MOST_SCANNED + 1 => len,
            _ => 1,
        };
        for child in newest_first(&self.nodes, parent).take(unlisted) {
            self.wide.insert((parent, self.nodes[child].step), child);
        }
        child
    }

    /// The step from `parent` to its `child`.
    #[inline]
    fn segment(&self, parent: usize, child: usize) -> Segment<'_> {
        match self.nodes[parent].content {
            Content::Array(_) => Segment::Index(self.nodes[child].step),
            _ => Segment::Key(&self.names[self.nodes[child].step]),
        }
    }

    /// Checks that no array has a gap.
    pub(crate) fn finish(self) -> Result<Self, Error> {
        let past_the_end = |array: usize| {
            let Content::Array(len) = self.nodes[array].content else { return None };
            let children = newest_first(&self.nodes, array);
            children
                .filter(|&child| self.nodes[child].step >= len)
                .last()
                .map(|child| (child, array))
        };
        match (0..self.nodes.len()).filter_map(past_the_end).min() {
            Some((_, array)) => Err(self.hole(array)),
            None => Ok(PathTree { wide: HashMap::default(), ..self }),
        }
    }

    #[cold]
    fn hole(&self, array: usize) -> Error {
        let missing = (0..).find(|&index| self.find(array, index).is_none());
        let highest = newest_first(&self.nodes, array).map(|child| self.nodes[child].step).max();
        let (mut way_up, mut node) = (vec![Segment::Index(missing.unwrap_or_default())], array);
        for parent in (0..array).rev() {
            if newest_first(&self.nodes, parent).any(|child| child == node) {
                way_up.push(self.segment(parent, node));
                node = parent;
            }
        }
        Error::new(Detail::Hole {
            path: way_up.into_iter().rev().collect(),
            highest: highest.unwrap_or_default(),
        })
    }

    /// Members in the order of their first keys, and elements by index.
    fn children(&self, node: usize) -> impl Iterator<Item = (Segment<'_>, usize)> {
        let mut children = vec![ROOT; self.nodes[node].len()];
        let is_array = matches!(self.nodes[node].content, Content::Array(_));
        for (child, at) in newest_first(&self.nodes, node).zip((0..children.len()).rev()) {
            children[if is_array { self.nodes[child].step } else { at }] = child;
        }
        children.into_iter().map(move |child| (self.segment(node, child), child))
    }

    /// Builds the tree from its leaves up. With no keys at all, the root is `{}`.
    ///
    /// A path has at most 1,000 segments, which bounds the recursion here and in `write`. Plain
    /// loops keep its frames small enough for an unoptimized build.
    pub(crate) fn build<T>(
        &self,
        node: usize,
        leaf: &mut impl FnMut(usize) -> T,
        container: MakeContainer<T>,
    ) -> T {
        let kind = match self.nodes[node].content {
            Content::Leaf(nth) => return leaf(nth),
            Content::Array(_) => Kind::Array,
            Content::Object(_) | Content::Vacant => Kind::Object,
        };
        let mut children = Vec::with_capacity(self.nodes[node].len());
        for (step, child) in self.children(node) {
            children.push((step, self.build(child, leaf, container)));
        }
        container(kind, children)
    }

    pub(crate) fn write<'a>(&self, node: usize, leaves: &[impl NodeView<'a>], json: &mut String) {
        let brackets = match self.nodes[node].content {
            Content::Leaf(leaf) => {
                return match leaves[leaf].source().filter(|text| !text.starts_with(['[', '{'])) {
                    Some(scalar) => json.push_str(scalar),
                    None => json.push_str(&leaves[leaf].to_json()),
                };
            }
            Content::Array(_) => ['[', ']'],
            _ => ['{', '}'],
        };
        json.push(brackets[0]);
        for (nth, (step, child)) in self.children(node).enumerate() {
            json.push_str(if nth == 0 { "" } else { "," });
            if let Segment::Key(key) = step {
                push_key(json, key);
            }
            self.write(child, leaves, json);
        }
        json.push(brackets[1]);
    }
}

fn newest_first(nodes: &[Node], parent: usize) -> impl Iterator<Item = usize> {
    let listed = |node: usize| (node != ROOT).then_some(node);
    successors(listed(nodes[parent].last_child), move |&child| {
        listed(nodes[child].previous_sibling)
    })
}

fn push_key(json: &mut String, key: &str) {
    if key.bytes().any(|byte| matches!(byte, ..b' ' | b'"' | b'\\')) {
        json.extend([&Value::from(key).to_string(), ":"]);
    } else {
        json.extend(["\"", key, "\":"]);
    }
}
