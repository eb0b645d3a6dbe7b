//! The line reader: it makes of an ordinary document the nodes that the full parser would. `None`
//! always means that the full parser must decide, so no error is worded here.

use foldhash::HashMap;
use obj_path::view::{Kind, NodeView};

use super::scan::{OUTSIDE, Scalar, Scanner};
use super::{decode, schema};
use obj_tree::{Id, Open, Slot};
use obj_tree::{Loss, Node, Style, Tree};

/// This reader recurses, and leaves deeper documents to one that does not.
const MAX_LEVELS: usize = 64;

/// Adds the document that starts at `start`, if there is one, and gives the start of the next.
pub(super) fn read(tree: &mut Tree, text: &str, start: usize) -> Option<usize> {
    let mut scan = Scanner::new(text, start);
    let has_marker = scan.column == OUTSIDE;
    if scan.at == text.len() {
        return Some(scan.at);
    } else if has_marker {
        scan.is_marker(scan.at, b"---").then(|| scan.pass(scan.at + 3))?;
    }
    let root = tree.push_root(entry(scan.at, scan.at), start);
    let mut reader = Reader { tree, scan, anchors: HashMap::default(), levels: 0 };
    reader.block_value(root, OUTSIDE, !has_marker)?;
    let mut scan = reader.scan;
    if scan.column != OUTSIDE {
        return None;
    } else if scan.is_marker(scan.at, b"...") {
        scan.pass(scan.at + 3);
        return scan.end_line();
    }
    Some(scan.at)
}

/// An entry whose value is still to be read.
fn entry(start: usize, key_end: usize) -> Slot {
    Slot::new(Kind::Null, Style::Empty, 0..0).with_key(start..key_end)
}

struct Reader<'r, 't> {
    tree: &'r mut Tree,
    scan: Scanner<'t>,
    anchors: HashMap<&'t str, Id>,
    levels: usize,
}

impl Reader<'_, '_> {
    /// Reads the value of the entry `id` of a block at `indent`, and moves to the token after it.
    /// `may_open` says whether a block may start on the current line.
    #[inline]
    fn block_value(&mut self, id: Id, indent: isize, mut may_open: bool) -> Option<()> {
        let is_member = !may_open && indent != OUTSIDE;
        loop {
            match self.scan.skip_spaces() {
                b'\n' | b'\r' | b'#' => {
                    self.scan.next_line()?;
                    let Scanner { column, end, .. } = self.scan;
                    // A member's list may be level with its key.
                    if column < indent + isize::from(!(is_member && self.scan.is_at_dash())) {
                        let style = Style::Empty;
                        return self.set(id, Scalar { start: end, end, style, is_encoded: false });
                    }
                    may_open = true;
                }
                b'&' | b'!' => may_open = self.property(id).map(|()| false)?,
                b'-' if may_open && self.scan.is_at_dash() => return self.block_sequence(id),
                b'*' => return self.alias(id).and_then(|()| self.scan.next_line()),
                b'[' | b'{' => return self.flow(id, indent).and_then(|()| self.scan.next_line()),
                b'|' | b'>' => {
                    let (scalar, inner) = self.scan.block_scalar(indent)?;
                    self.tree.slot_mut(id).link = inner as u32;
                    return self.set(id, scalar);
                }
                _ => break,
            }
        }
        let mut scalar = self.scan.scalar(indent, false)?;
        if may_open && self.scan.colon(scalar, false).is_some() {
            return self.block_mapping(id, scalar);
        }
        self.scan.next_line()?;
        if self.scan.column > indent {
            scalar = self.scan.more_lines(scalar, indent)?;
        }
        self.set(id, scalar)
    }

    /// A line that fits no open block ends them all, and so is found after the root.
    fn block_mapping(&mut self, id: Id, mut key: Scalar) -> Option<()> {
        let indent = (key.start - self.scan.line) as isize;
        let mut open = self.open(id, Kind::Object, Style::Block, key.start)?;
        loop {
            let member = self.member(&mut open, key);
            self.block_value(member, indent, false)?;
            if self.scan.column != indent {
                return self.close(open);
            }
            key = self.scan.scalar(indent, false)?;
            self.scan.colon(key, false)?;
        }
    }

    fn block_sequence(&mut self, id: Id) -> Option<()> {
        let indent = (self.scan.at - self.scan.line) as isize;
        let mut open = self.open(id, Kind::Array, Style::Block, self.scan.at)?;
        loop {
            let element = self.tree.push(&mut open, entry(self.scan.at, self.scan.at));
            self.scan.pass(self.scan.at + 1);
            self.block_value(element, indent, true)?;
            if self.scan.column != indent || !self.scan.is_at_dash() {
                return self.close(open);
            }
        }
    }

    /// Reads a collection in brackets, which stands in a block at `indent`.
    fn flow(&mut self, id: Id, indent: isize) -> Option<()> {
        let is_mapping = self.scan.byte(self.scan.at) == b'{';
        let (kind, closer) = if is_mapping { (Kind::Object, b'}') } else { (Kind::Array, b']') };
        let mut open = self.open(id, kind, Style::Flow, self.scan.at)?;
        self.scan.at += 1;
        while self.scan.next_in_flow(indent)? != closer {
            let id = if is_mapping {
                let key = self.scan.scalar(indent, true)?;
                self.scan.colon(key, true)?;
                self.member(&mut open, key)
            } else {
                self.tree.push(&mut open, entry(self.scan.at, self.scan.at))
            };
            while matches!(self.scan.next_in_flow(indent)?, b'&' | b'!') {
                self.property(id)?;
            }
            match self.scan.byte(self.scan.at) {
                b'*' => self.alias(id),
                b'[' | b'{' => self.flow(id, indent),
                _ => self.scan.scalar(indent, true).and_then(|scalar| self.set(id, scalar)),
            }?;
            match self.scan.next_in_flow(indent)? {
                b',' => self.scan.at += 1,
                other if other != closer => return None,
                _ => {}
            }
        }
        self.scan.pass(self.scan.at + 1);
        self.close(open)
    }

    #[inline]
    fn open(&mut self, id: Id, kind: Kind, style: Style, start: usize) -> Option<Open> {
        let slot = self.tree.slot_mut(id);
        (slot.kind, slot.style, slot.start, slot.end) = (kind, style, start as u32, start as u32);
        let own_type = if kind == Kind::Object { "map" } else { "seq" };
        let fits = core_type(self.tree.node(id)).is_none_or(|core| core == own_type);
        self.levels += 1;
        (fits && self.levels <= MAX_LEVELS).then(|| Open::new(id))
    }

    #[inline]
    fn close(&mut self, open: Open) -> Option<()> {
        self.levels -= 1;
        self.tree.close(open, self.scan.end);
        Some(())
    }

    #[inline]
    fn member(&mut self, open: &mut Open, key: Scalar) -> Id {
        let (mut slot, quote) = (entry(key.start, key.end), usize::from(key.style.is_quoted()));
        if key.is_encoded {
            let name = decode::scalar(&self.scan.text[key.start..key.end], key.style, 0);
            open.note_key(name.as_bytes());
            let id = self.tree.push(open, slot);
            self.tree.set_key(id, &name);
            return id;
        }
        let name = &self.scan.text.as_bytes()[key.start + quote..key.end - quote];
        open.note_key(name);
        slot.flags = match name {
            _ if quote == 1 => Slot::QUOTED_KEY,
            b"<<" => Slot::MERGES,
            _ => 0,
        };
        self.tree.push(open, slot)
    }

    /// Makes the entry `id` a scalar.
    #[inline]
    fn set(&mut self, id: Id, scalar: Scalar) -> Option<()> {
        let Scalar { start, end, style, is_encoded } = scalar;
        let slot = self.tree.slot_mut(id);
        (slot.style, slot.start, slot.end) = (style, start as u32, end as u32);
        slot.flags |= if is_encoded { Slot::ENCODED } else { 0 };
        let kind = match style {
            Style::Plain | Style::Empty => {
                schema::evident_kind(&self.scan.text.as_bytes()[start..end])
            }
            _ => Some(Kind::String),
        };
        match kind {
            Some(kind) if slot.flags & Slot::HAS_EXTRA == 0 => slot.kind = kind,
            _ => self.resolve(id, scalar)?,
        }
        Some(())
    }

    /// Gives a scalar its type, where that takes more than a glance.
    fn resolve(&mut self, id: Id, Scalar { start, end, style, is_encoded }: Scalar) -> Option<()> {
        let (written, slot) = (&self.scan.text[start..end], self.tree.slot_mut(id));
        slot.flags &= !Slot::ENCODED;
        let text = match is_encoded || style.is_quoted() {
            true => &decode::scalar(written, style, slot.link as usize),
            false => written,
        };
        schema::resolve(self.tree, id, text, core_type(self.tree.node(id))).ok()
    }

    fn property(&mut self, id: Id) -> Option<()> {
        let span = self.scan.name().filter(|name| self.scan.is_blank(name.end))?;
        let (written, extra) = (&self.scan.text[span.clone()], self.tree.extra_mut(id));
        let property = if written.starts_with('&') { &mut extra.anchor } else { &mut extra.tag };
        let is_first = property.replace(span.clone()).is_none();
        if let Some(name) = written.strip_prefix('&') {
            self.anchors.insert(name, id);
            self.tree.has_anchors = true;
        } else if core_type(self.tree.node(id)).is_none() {
            self.tree.set_loss(id, Loss::Tag(span));
        }
        is_first.then_some(())
    }

    fn alias(&mut self, id: Id) -> Option<()> {
        let (span, node) = (self.scan.name()?, self.tree.node(id));
        let target = self.tree.node(*self.anchors.get(&self.scan.text[span.start + 1..span.end])?);
        let is_inside_target = target.kind().is_container() && target.range().is_empty();
        if is_inside_target || node.anchor().or(node.tag()).is_some() {
            return None;
        }
        let (kind, link, slot) = (target.kind(), target.id, self.tree.slot_mut(id));
        (slot.kind, slot.style, slot.link) = (kind, Style::Alias, link);
        (slot.start, slot.end) = (span.start as u32, span.end as u32);
        self.tree.links.push(id);
        Some(())
    }
}

/// The type of the core schema that a node's tag names.
#[inline]
fn core_type(node: Node<'_>) -> Option<&'static str> {
    let name = node.tag().and_then(|tag| node.text()[tag].strip_prefix("!!"))?;
    ["str", "int", "float", "bool", "null", "map", "seq"].into_iter().find(|core| *core == name)
}
