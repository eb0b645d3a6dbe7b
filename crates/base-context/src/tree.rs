use std::fmt;
use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashMap, HashTable};

use crate::free_list::{FreeList, is_sparse};
use crate::holds::{Edge, Hold};
use crate::journal::{Change, Journal};
use crate::key::{KeyId, Keys};
use crate::shortcuts::Shortcuts;
use crate::slot::{NONE, NodeId, Slot, flag};
use crate::{Error, Node};

/// The most nodes for which an emptied arena keeps room.
const MOST_KEPT: usize = 1 << 17;

/// An arena of trees whose nodes inherit, live, from other nodes.
///
/// Every node has a payload and ordered fields. A root may be an [instance](Tree::instance) of any
/// node. It then shows that node's fields as its own, until it [copies](Tree::own) or
/// [removes](Tree::remove) them. A copy starts with the default payload and inherits in turn, so
/// the default should mean "nothing of my own", as `None` does.
///
/// ```
/// use base_context::Tree;
///
/// let mut tree = Tree::<Option<u32>>::new();
/// let car = tree.create(None);
/// tree.insert(car, "wheels", Some(4))?;
/// let trike = tree.instance(car, None)?;
/// tree.insert(car, "seats", Some(2))?;
/// tree.insert(trike, "wheels", Some(3))?;
///
/// let read = |key| tree.node(trike).ok()?.field(key)?.find_map(|payload| *payload);
/// assert_eq!((read("wheels"), read("seats")), (Some(3), Some(2)));
/// # Ok::<(), base_context::Error>(())
/// ```
///
/// # Panics
///
/// Creating a node panics when the arena already holds 2^31 - 1 of them.
#[derive(Clone)]
pub struct Tree<T> {
    pub(crate) slots: Vec<Slot>,
    /// Apart from the slots, so that neither pads the other.
    pub(crate) payloads: Vec<T>,
    free: FreeList,
    len: usize,
    /// The largest capacity that the arena has had before it gave memory back.
    given_back: usize,
    /// The capacity that it had to grow back to, and so keeps. Nodes that come and go in batches
    /// would otherwise pay the system for fresh pages in every round, which slows both rounds of
    /// instances and reloading a document, by 1.3 to 2 times.
    kept: usize,
    /// Starts at random, so that a handle from another arena is stale in this one.
    next_generation: u32,
    pub(crate) keys: Keys,
    /// Annexes and the fields of wide nodes, by parent and key.
    pub(crate) index: HashTable<u32>,
    pub(crate) hasher: DefaultHashBuilder,
    /// Remembered prototypes count only if they were found in this epoch. Never 0.
    pub(crate) epoch: u32,
    pub(crate) shortcuts: Shortcuts,
    pub(crate) edges: HashMap<u32, Edge>,
    pub(crate) holds: HashMap<NodeId, Hold>,
    pub(crate) journal: Journal<T>,
}

impl<T> Tree<T> {
    /// An empty arena.
    pub fn new() -> Self {
        let hasher = DefaultHashBuilder::default();
        Tree {
            slots: Vec::new(),
            payloads: Vec::new(),
            free: FreeList::default(),
            len: 0,
            given_back: 0,
            kept: 0,
            next_generation: hasher.hash_one(0u8) as u32,
            keys: Keys::default(),
            index: HashTable::new(),
            hasher,
            epoch: 1,
            shortcuts: Shortcuts::default(),
            edges: HashMap::new(),
            holds: HashMap::new(),
            journal: Journal::default(),
        }
    }

    /// The number of stored nodes. A shared node counts once, and so does a removed inherited key.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether no node is stored.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The number of nodes for which memory is reserved.
    ///
    /// An arena gives back room that is mostly unused. If it then has to grow back, it keeps that
    /// room from then on, up to a few megabytes.
    pub fn capacity(&self) -> usize {
        self.slots.capacity()
    }

    /// The node behind a handle, or an error if the handle is stale.
    ///
    /// # Errors
    /// If an id is stale.
    #[inline]
    pub fn node(&self, id: NodeId) -> Result<Node<'_, T>, Error> {
        Ok(Node::new(self, self.position(id)?))
    }

    #[inline]
    pub(crate) fn slot(&self, index: u32) -> &Slot {
        &self.slots[index as usize]
    }

    #[inline]
    pub(crate) fn slot_mut(&mut self, index: u32) -> &mut Slot {
        &mut self.slots[index as usize]
    }

    #[inline]
    pub(crate) fn id(&self, index: u32) -> NodeId {
        NodeId { index, generation: self.slot(index).generation }
    }

    /// The slot of `id`, if it holds that node and has none of the flags `unless`.
    #[inline]
    pub(crate) fn slot_of(&self, id: NodeId, unless: u16) -> Option<&Slot> {
        let slot = self.slots.get(id.index as usize)?;
        (slot.generation == id.generation && !slot.is(unless | flag::VACANT)).then_some(slot)
    }

    #[inline]
    pub(crate) fn position(&self, id: NodeId) -> Result<u32, Error> {
        match self.slot_of(id, flag::RELEASED | flag::REMOVED) {
            Some(_) => Ok(id.index),
            None => Err(Error::stale()),
        }
    }

    /// The prototype of `node` or `NONE`, if that takes no search.
    #[inline]
    pub(crate) fn known_prototype(&self, node: u32) -> Option<u32> {
        let slot = self.slot(node);
        let (link, tag) = slot.tagged_prototype();
        if slot.is(flag::INSTANCE) {
            Some(self.stored(NodeId { index: link, generation: tag }))
        } else if slot.flags & (flag::DETACHED | flag::EDGE) == flag::DETACHED {
            Some(NONE)
        } else {
            (tag == self.epoch).then_some(link)
        }
    }

    #[inline]
    pub(crate) fn stored(&self, id: NodeId) -> u32 {
        self.slot_of(id, flag::REMOVED).map_or(NONE, |_| id.index)
    }

    /// The node and then the nodes that store it, up to the root.
    pub(crate) fn ancestry(&self, index: u32) -> impl Iterator<Item = u32> {
        std::iter::successors(Some(index), |&at| Some(self.slot(at).parent).filter(|&p| p != NONE))
    }

    pub(crate) fn root_of(&self, index: u32) -> u32 {
        self.ancestry(index).last().unwrap_or(index)
    }

    /// Stores a node that has no parent yet. It takes over one use of `key`.
    #[inline]
    pub(crate) fn allocate(&mut self, key: KeyId, flags: u16, payload: T) -> u32 {
        let slot = Slot::new(self.next_generation, key, flags);
        self.next_generation = self.next_generation.wrapping_add(1);
        self.len += 1;
        let index = match self.free.take(self.slots.len()) {
            Some(index) => {
                *self.slot_mut(index) = slot;
                self.payloads[index as usize] = payload;
                index
            }
            None => {
                if self.slots.len() == self.slots.capacity() {
                    self.grow();
                }
                self.slots.push(slot);
                self.payloads.push(payload);
                self.slots.len() as u32 - 1
            }
        };
        self.journal.created(index);
        index
    }

    /// A large arena grows by an eighth: doubling would waste as much as the nodes take.
    #[cold]
    fn grow(&mut self) {
        let len = self.slots.len();
        let room = i32::MAX as usize - len;
        assert!(room > 0, "the arena is full");
        let more = (len / 8).max(len.clamp(8, 256)).min(room);
        self.slots.reserve_exact(more);
        self.payloads.reserve_exact(more);
        self.kept = self.kept.max(self.capacity().min(self.given_back).min(MOST_KEPT));
    }

    pub(crate) fn shrink_arena(&mut self) {
        self.slots.shrink_to(self.kept);
        self.payloads.shrink_to(self.kept);
        self.free.shrink(self.slots.len());
    }
}

impl<T: Default> Tree<T> {
    /// Adds a root that inherits from nothing.
    pub fn create(&mut self, payload: T) -> NodeId {
        let index = self.allocate(KeyId::ROOT, flag::DETACHED, payload);
        self.id(index)
    }

    /// Adds a root that inherits from `prototype`. It stores one node, however large that is.
    ///
    /// To inherit from a node that is itself inherited, [claim](Tree::claim) it first.
    ///
    /// # Errors
    /// If an id is stale.
    #[doc(alias = "Constructor")]
    #[inline]
    pub fn instance(&mut self, prototype: NodeId, payload: T) -> Result<NodeId, Error> {
        let source = self.position(prototype)?;
        let index = self.allocate(KeyId::ROOT, flag::DETACHED, payload);
        if self.slot(source).parent == NONE {
            self.slot(source).mark_as_prototype();
            self.slot_mut(index).flags |= flag::INSTANCE;
            self.slot(index).set_known_prototype(prototype.index, prototype.generation);
            self.hold(prototype);
        } else {
            self.replace_edge(index, Some(source));
        }
        Ok(self.id(index))
    }

    /// Gives up a root. Its handle is stale at once; its nodes are freed as soon as no other tree
    /// inherits from any of them.
    ///
    /// Trees that inherit from each other in a ring keep each other: [`clear`](Tree::clear) one of
    /// them first.
    ///
    /// # Errors
    /// If the id is stale, or is not that of a root.
    pub fn release(&mut self, root: NodeId) -> Result<(), Error> {
        let index = self.position(root)?;
        if self.slot(index).parent != NONE {
            return Err(Error::not_a_root(Node::new(self, index).path()));
        }
        self.set_flags(index, self.slot(index).flags | flag::RELEASED);
        self.record(Change::Released(root));
        Ok(())
    }

    /// Frees a node that has no parent, with all below it, last field first. The holds that they
    /// had on other trees are added to `dropped`.
    pub(crate) fn free_subtree(&mut self, top: u32, dropped: &mut Vec<NodeId>) {
        let mut at = top;
        loop {
            if let Some(below) = self.last_field(at).or_else(|| self.stored_annex(at)) {
                at = below;
                continue;
            }
            let parent = self.slot(at).parent;
            self.free_leaf(at, dropped);
            if at == top {
                break;
            }
            at = parent;
        }
    }

    pub(crate) fn free_leaf(&mut self, index: u32, dropped: &mut Vec<NodeId>) {
        if self.slot(index).parent != NONE {
            self.unlink(index);
        }
        if self.slot(index).is_prototype() {
            self.next_epoch();
        }
        dropped.extend(self.take_edge(index).and_then(|edge| edge.held));
        self.keys.release(self.slot(index).key);
        self.slot_mut(index).flags = flag::VACANT;
        self.payloads[index as usize] = T::default();
        self.len -= 1;
        self.free.add(index);
        while self.slots.pop_if(|slot| slot.is(flag::VACANT)).is_some() {
            self.payloads.pop();
        }
    }

    /// Gives back the memory of tables that are mostly empty.
    pub(crate) fn shrink_sparse_tables(&mut self) {
        if is_sparse(self.slots.len().max(self.kept), self.capacity()) {
            self.given_back = self.given_back.max(self.capacity());
            self.shrink_arena();
        }
        if is_sparse(self.index.len(), self.index.capacity()) {
            self.shrink_index();
        }
        if is_sparse(self.edges.len(), self.edges.capacity()) {
            self.edges.shrink_to_fit();
        }
        if is_sparse(self.holds.len(), self.holds.capacity()) {
            self.holds.shrink_to_fit();
        }
    }
}

impl<T> Default for Tree<T> {
    fn default() -> Self {
        Tree::new()
    }
}

impl<T> fmt::Debug for Tree<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tree").field("len", &self.len).finish_non_exhaustive()
    }
}
