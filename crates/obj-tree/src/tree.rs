//! What every reader makes of its text: a flat list of values that know where they are written.

use std::ops::Range;
use std::sync::Arc;

use foldhash::HashMap;
use obj_path::internal::Notation;
use obj_path::view::Kind;

use crate::{Fault, FaultKind, Grammar, LineIndex, Loss, Node, lines};

/// A node's place among the slots. Each comes after its container and the entries before it.
pub type Id = u32;

/// In the place of an [`Id`]. The first node is a root, so it is no node's entry or neighbour.
pub(crate) const NONE: Id = 0;

#[derive(Debug)]
pub struct Tree {
    pub text: Arc<String>,
    /// The part of the text that holds the data: all of it, unless that is front matter.
    pub data: Range<usize>,
    pub grammar: &'static Grammar,
    pub slots: Vec<Slot>,
    pub extras: HashMap<Id, Extra>,
    /// Each root, and where its document starts.
    pub documents: Vec<(Id, u32)>,
    /// The aliases, and the objects that have a `<<` or may repeat a key, each after all that it holds.
    pub links: Vec<Id>,
    /// The parts of TOML's headers and dotted keys, by the node that they name.
    pub mentions: Vec<Mention>,
    pub has_anchors: bool,
    pub has_losses: bool,
    /// How many documents a format's quick reader took, and not its full parser.
    pub ordinary_documents: usize,
    /// The lines of the file before the text, if that is only a section of it.
    pub lines_before: u64,
    lines: LineIndex,
}

/// A value with its entry.
#[derive(Clone, Copy, Debug)]
pub struct Slot {
    /// Where the key or the dash starts. For a root, where its `---` ends.
    pub entry: u32,
    pub key_end: u32,
    pub start: u32,
    pub end: u32,
    /// A root is its own parent.
    pub parent: Id,
    pub next: Id,
    /// A container's first entry, what an alias stands for, or a block scalar's indentation.
    pub link: Id,
    pub kind: Kind,
    pub style: Style,
    pub flags: u8,
}

impl Slot {
    pub const HAS_EXTRA: u8 = 1;
    /// The key is in quotes, and has no escapes.
    pub const QUOTED_KEY: u8 = 2;
    /// The key is `<<`.
    pub const MERGES: u8 = 4;
    /// A YAML string that is decoded each time it is asked for.
    pub const ENCODED: u8 = 8;

    /// An entry with no key, which is written at `span`.
    #[inline]
    pub fn new(kind: Kind, style: Style, span: Range<usize>) -> Self {
        let (start, end) = (span.start as u32, span.end as u32);
        let (parent, next, link) = (NONE, NONE, NONE);
        Slot { entry: start, key_end: start, start, end, parent, next, link, kind, style, flags: 0 }
    }

    #[inline]
    pub fn with_key(self, key: Range<usize>) -> Self {
        Slot { entry: key.start as u32, key_end: key.end as u32, ..self }
    }
}

/// What few nodes have.
#[derive(Debug, Default)]
pub struct Extra {
    pub tag: Option<Range<usize>>,
    /// The tag in full, if a directive gives it its meaning.
    pub full_tag: Option<Box<str>>,
    pub anchor: Option<Range<usize>>,
    /// The key, and a string's text or a number's JSON, where the file does not spell them so. Keys
    /// that are aliases of one string share it.
    pub key: Option<Arc<str>>,
    pub value: Option<Box<str>>,
    /// What a reader sees of an object that repeats a key or has a `<<`.
    pub members: Option<Box<[Id]>>,
    pub loss: Option<Loss>,
}

#[derive(Debug)]
pub struct Mention {
    pub id: Id,
    /// From the start of the whole key to the end of this part.
    pub prefix: Range<usize>,
    pub part_start: usize,
}

/// How a node is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// Nothing is written, as in `key:`.
    Empty,
    /// Not even the colon is written, as in `{key}`.
    Absent,
    Plain,
    SingleQuoted,
    DoubleQuoted,
    Literal,
    Folded,
    Alias,
    /// A container with a line for each entry, and no brackets.
    Block,
    /// A container in brackets.
    Flow,
    /// A mapping without braces in a flow sequence, as in `[key: value]`.
    Pair,
    /// A TOML table with a header, or the root. Its span ends with the last value under the header.
    Section,
    /// A TOML table that only longer headers name, as `[a.b]` names `a`.
    Implied,
    /// A TOML table that dotted keys name, as `a.b = 1` names `a`.
    Dotted,
    /// An array of `[[tables]]`.
    Sections,
}

impl Style {
    pub fn is_quoted(self) -> bool {
        matches!(self, Style::SingleQuoted | Style::DoubleQuoted)
    }

    /// Whether headers or dotted keys make this TOML table, or this array of tables.
    pub fn is_made_by_keys(self) -> bool {
        matches!(self, Style::Section | Style::Sections | Style::Implied | Style::Dotted)
    }

    pub fn is_block_scalar(self) -> bool {
        matches!(self, Style::Literal | Style::Folded)
    }
}

/// A container that a reader is still adding to.
#[derive(Clone, Copy, Debug)]
pub struct Open {
    pub id: Id,
    pub last: Id,
    /// A bit for each key so far, chosen by its hash.
    keys: u64,
    needs_members: bool,
}

impl Open {
    #[inline]
    pub fn new(id: Id) -> Self {
        Open { id, last: NONE, keys: 0, needs_members: false }
    }

    #[inline]
    pub fn note_key(&mut self, key: &[u8]) {
        let byte = |at: usize| key.get(at).map_or(0, |&byte| u32::from(byte));
        let sample = byte(0) | byte(key.len() / 2) << 8 | byte(key.len().wrapping_sub(1)) << 16;
        let bit = 1 << ((sample | (key.len() as u32) << 24).wrapping_mul(0x9E37_79B1) >> 26);
        self.needs_members |= self.keys & bit != 0 || key == b"<<";
        self.keys |= bit;
    }
}

impl Tree {
    pub fn empty(
        text: Arc<String>,
        data: Range<usize>,
        grammar: &'static Grammar,
        is_strict: bool,
    ) -> Result<Tree, Fault> {
        if u32::try_from(text.len()).is_err() {
            return Err(Fault::new(FaultKind::Limit, "the text is past the limit of 4 GB"));
        }
        let keeps_returns = is_strict && !grammar.notation.allows_lone_returns;
        let text = match lines::ends_lines_with_returns(&text) && !keeps_returns {
            true => Arc::new(text.replace('\r', "\n")),
            false => text,
        };
        let (slots, extras, documents, links, mentions) = Default::default();
        let (has_anchors, has_losses) = (false, false);
        Ok(Tree {
            text,
            data,
            grammar,
            slots,
            extras,
            documents,
            links,
            mentions,
            has_anchors,
            has_losses,
            ordinary_documents: 0,
            lines_before: 0,
            lines: LineIndex::default(),
        })
    }

    /// The text up to the end of the data.
    pub fn text(&self) -> &str {
        &self.text[..self.data.end]
    }

    #[inline]
    /// The line and the column of the byte at `offset`. The lines are counted only once.
    pub fn position(&self, offset: usize) -> (u64, u64) {
        let (line, column) = self.lines.of(self.text(), offset);
        (self.lines_before + line, column)
    }

    pub fn notation(&self) -> Notation {
        self.grammar.notation
    }

    pub fn roots(&self) -> impl ExactSizeIterator<Item = Node<'_>> + DoubleEndedIterator + Clone {
        self.documents.iter().map(|&(root, _)| self.node(root))
    }

    pub fn root(&self, nth: usize) -> Option<Node<'_>> {
        self.documents.get(nth).map(|&(root, _)| self.node(root))
    }

    /// The text of a document, with its comments and markers. Together they are the data.
    pub fn document_span(&self, nth: usize) -> Range<usize> {
        let start = |nth: usize| self.documents.get(nth).map(|&(_, start)| start as usize);
        start(nth).unwrap_or(self.data.start)..start(nth + 1).unwrap_or(self.data.end)
    }

    /// `node` for as long as the tree lives, if it is one of its own.
    pub fn own(&self, node: Node<'_>) -> Option<Node<'_>> {
        std::ptr::eq(self, node.tree).then(|| self.node(node.id))
    }

    /// The node with this [id](obj_path::view::NodeView::id).
    pub fn by_id(&self, id: usize) -> Node<'_> {
        self.node(id as Id)
    }

    pub fn has_anchors(&self) -> bool {
        self.has_anchors
    }

    #[inline]
    pub fn node(&self, id: Id) -> Node<'_> {
        Node { tree: self, id }
    }

    #[inline]
    pub fn slot_mut(&mut self, id: Id) -> &mut Slot {
        &mut self.slots[id as usize]
    }

    pub fn extra_mut(&mut self, id: Id) -> &mut Extra {
        self.slot_mut(id).flags |= Slot::HAS_EXTRA;
        self.extras.entry(id).or_default()
    }

    /// Adds a node that is no entry: a root, or a key that has an anchor.
    pub fn push_alone(&mut self, slot: Slot) -> Id {
        let id = self.slots.len() as Id;
        self.slots.push(Slot { parent: id, ..slot });
        id
    }

    pub fn push_root(&mut self, slot: Slot, document_start: usize) -> Id {
        let id = self.push_alone(slot);
        self.documents.push((id, document_start as u32));
        id
    }

    #[inline]
    pub fn push(&mut self, container: &mut Open, slot: Slot) -> Id {
        let id = self.slots.len() as Id;
        self.slots.push(Slot { parent: container.id, ..slot });
        match std::mem::replace(&mut container.last, id) {
            NONE => self.slot_mut(container.id).link = id,
            before => self.slot_mut(before).next = id,
        }
        id
    }

    #[inline]
    pub fn close(&mut self, container: Open, end: usize) {
        self.slot_mut(container.id).end = end as u32;
        if container.needs_members {
            self.links.push(container.id);
        }
    }

    /// Notes a member's key, unless the text shows it.
    pub fn set_key(&mut self, id: Id, key: &str) {
        match &self.text[self.node(id).key_span()] {
            written if written == key => {}
            written if written.starts_with(['"', '\'']) && inside(written) == Some(key) => {
                self.slot_mut(id).flags |= Slot::QUOTED_KEY;
            }
            _ => self.extra_mut(id).key = Some(key.into()),
        }
    }

    /// Notes a string's text or a number's JSON, unless the text shows it.
    pub fn set_value(&mut self, id: Id, value: &str) {
        let node = self.node(id);
        let shown = match node.style() {
            Style::Literal | Style::Folded => None,
            style if style.is_quoted() => inside(node.written()),
            _ => Some(node.written()),
        };
        if shown != Some(value) {
            self.extra_mut(id).value = Some(value.into());
        }
    }

    /// A node keeps the first that it is given.
    pub fn set_loss(&mut self, id: Id, loss: Loss) {
        self.has_losses = true;
        self.extra_mut(id).loss.get_or_insert(loss);
    }
}

fn inside(quoted: &str) -> Option<&str> {
    quoted.get(1..quoted.len().checked_sub(1)?)
}
