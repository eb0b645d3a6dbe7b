//! The nested data that the keys of a flat file stand for, as `a.b[0]` stands for an item of a list
//! in an object. The result is a second tree over the same text, so its values keep their places.

use foldhash::HashMap;
use obj_path::internal::printable;
use obj_path::limits::MAX_DEPTH;
use obj_path::view::Kind;
use obj_path::{Path, Segment};
use obj_support::stack;

use crate::{Fault, FaultKind, Id, Node, Open, Slot, Style, Tree};

impl Node<'_> {
    /// Nests those keys of this object that lie below `path`. `None` if it has none there, which is
    /// never so for the empty path.
    pub fn nested(self, path: &Path) -> Result<Option<Tree>, Fault> {
        let prefix: Vec<_> = path.segments().map(Step::from).collect();
        let mut places = Places::new(self);
        for entry in self.children() {
            let steps = steps_of(entry.key().unwrap_or_default());
            if steps.len() > MAX_DEPTH {
                return Err(Fault::too_deep(entry.entry_start()));
            }
            if let Some(below) = steps.strip_prefix(&prefix[..]).filter(|below| !below.is_empty()) {
                places.insert(below, entry)?;
            }
        }
        if places.all[0].children.is_empty() && !path.is_empty() {
            return Ok(None);
        }
        let old = self.tree();
        let mut tree = Tree::empty(old.text.clone(), old.data.clone(), old.grammar, false)?;
        let root = tree.push_root(Slot::new(places.kind(0), Style::Block, self.range()), 0);
        places.push_children(&mut tree, 0, root)?;
        Ok(Some(tree))
    }
}

/// One part of a key.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Step<'t> {
    Name(&'t str),
    Index(usize),
}

impl<'t> From<Segment<'t>> for Step<'t> {
    fn from(segment: Segment<'t>) -> Self {
        match segment {
            Segment::Key(name) => Step::Name(name),
            Segment::Index(index) => Step::Index(index),
            // No key counts from the end.
            _ => Step::Index(usize::MAX),
        }
    }
}

/// As in Spring, brackets hold an index, or a name whose dots do not count: `hosts[a.org]`. A key
/// that is not of this form is one name.
fn steps_of(key: &str) -> Vec<Step<'_>> {
    let (mut steps, mut rest) = (Vec::new(), key);
    while let Some((step, after)) = first_step(rest, steps.is_empty()) {
        steps.push(step);
        if after.is_empty() {
            return steps;
        }
        rest = after;
    }
    vec![Step::Name(key)]
}

fn first_step(text: &str, starts_key: bool) -> Option<(Step<'_>, &str)> {
    if !starts_key && let Some(inside) = text.strip_prefix('[') {
        let (name, after) = inside.split_once(']')?;
        let index = name.parse().ok().filter(|index: &usize| index.to_string() == name);
        return Some((index.map_or(Step::Name(name), Step::Index), after));
    }
    let text = if starts_key { text } else { text.strip_prefix('.')? };
    let (name, after) = text.split_at(text.find(['.', '[']).unwrap_or(text.len()));
    (!name.is_empty()).then_some((Step::Name(name), after))
}

/// The places that the keys so far lead to or through. The first is the root.
struct Places<'t> {
    all: Vec<Place<'t>>,
    /// The position of each place, by that of its parent and its step.
    by_step: HashMap<(usize, Step<'t>), usize>,
}

struct Place<'t> {
    /// The first entry whose key names the place. It holds the value, if the place has no children.
    entry: Node<'t>,
    children: Vec<(Step<'t>, usize)>,
}

impl<'t> Places<'t> {
    fn new(root: Node<'t>) -> Self {
        Places {
            all: vec![Place { entry: root, children: Vec::new() }],
            by_step: HashMap::default(),
        }
    }

    fn kind(&self, position: usize) -> Kind {
        match self.all[position].children.first() {
            Some((Step::Index(_), _)) => Kind::Array,
            None if position > 0 => Kind::String,
            _ => Kind::Object,
        }
    }

    fn insert(&mut self, steps: &[Step<'t>], entry: Node<'t>) -> Result<(), Fault> {
        let (mut position, first_new) = (0, self.all.len());
        for &step in steps {
            let wanted = if matches!(step, Step::Index(_)) { Kind::Array } else { Kind::Object };
            let is_undecided = position >= first_new || self.all.len() == 1;
            if !is_undecided && self.kind(position) != wanted {
                return Err(self.conflict(position, entry));
            }
            let (parent, new) = (position, self.all.len());
            position = *self.by_step.entry((parent, step)).or_insert(new);
            if position == new {
                self.all[parent].children.push((step, new));
                self.all.push(Place { entry, children: Vec::new() });
            }
        }
        if position < first_new { Err(self.conflict(position, entry)) } else { Ok(()) }
    }

    fn conflict(&self, position: usize, entry: Node<'t>) -> Fault {
        // The root has no entry of its own, and its first child stands for it.
        let other = self.all[position.max(1)].entry;
        let [key, other_key] =
            [entry, other].map(|entry| printable(entry.key().unwrap_or_default()));
        let cause =
            format!("`{key}` cannot be nested, since it claims the same place as `{other_key}`");
        Fault::new(FaultKind::Unsupported, cause).at(entry.entry_start()).see(other.entry_start())
    }

    /// Adds all below the place at `position` to the node `id` of `tree`.
    fn push_children(&self, tree: &mut Tree, position: usize, id: Id) -> Result<(), Fault> {
        let mut container = Open::new(id);
        for (step, child) in self.children_in_order(position)? {
            let (entry, kind) = (self.all[child].entry, self.kind(child));
            let style = if kind.is_container() { Style::Block } else { entry.style() };
            let slot = Slot::new(kind, style, entry.range()).with_key(entry.key_span());
            let id = tree.push(&mut container, slot);
            if let Step::Name(name) = step {
                tree.set_key(id, name);
            }
            match kind {
                Kind::String => tree.set_value(id, &entry.string().to_string_lossy()),
                _ => stack::level(|| self.push_children(tree, child, id))?,
            }
        }
        Ok(())
    }

    /// Members in the order of the text, and elements by their indices.
    fn children_in_order(&self, position: usize) -> Result<Vec<(Step<'t>, usize)>, Fault> {
        let children = &self.all[position].children;
        if self.kind(position) == Kind::Object {
            return Ok(children.clone());
        }
        let element = |index| match self.by_step.get(&(position, Step::Index(index))) {
            Some(&child) => Ok((Step::Index(index), child)),
            None => {
                let entry = self.all[children[children.len() - 1].1].entry;
                let key = printable(entry.key().unwrap_or_default());
                let cause = format!("the list of `{key}` has no item [{index}]");
                Err(Fault::new(FaultKind::Unsupported, cause).at(entry.entry_start()))
            }
        };
        (0..children.len()).map(element).collect()
    }
}
