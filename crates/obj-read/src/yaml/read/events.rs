//! From the full parser's events to a tree.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use foldhash::HashMap;
use granit_parser::{Event, Parser, ScalarKind, ScanError, Span, StructureStyle, Tag};
use obj_path::internal::printable;
use obj_path::limits::MAX_DEPTH;
use obj_path::view::{Kind, NodeView};

use super::cursor::{Cursor, Properties};
use super::masked::{QuotedOnly, mask, require_no_mark};
use super::{decode, schema};
use obj_tree::{Fault, FaultKind, Loss, Style, Tree, lines};
use obj_tree::{Id, Open, Slot};

/// Adds the documents in `part` of the tree's text.
pub(super) fn read(tree: &mut Tree, part: Range<usize>, is_strict: bool) -> Result<(), Fault> {
    let whole = tree.text.clone();
    let (text, base) = (&whole[..part.end], part.start);
    // The parser would take it for the end of the text.
    if let Some(at) = text[base..].find('\0') {
        return Err(Fault::syntax(base + at, "YAML cannot hold a NUL character"));
    }
    let mut options = granit_parser::options! {
        strict_indentation: is_strict,
        flow_nesting_limit: MAX_DEPTH,
        block_nesting_limit: MAX_DEPTH,
    };
    options.set_emit_comments(false);
    let (masked, quoted_only) = mask(text, base);
    let mut reader = Reader {
        tree,
        cursor: Cursor { text: &masked, at: base },
        base,
        quoted_only,
        document_start: Some(base),
        open: Vec::new(),
        anchors: HashMap::default(),
    };
    for event in Parser::new_from_str_with_options(&masked[base..], options) {
        let (event, span) = event.map_err(|error| explain(&error, &masked, base))?;
        reader.take(event, span)?;
    }
    reader.quoted_only.finish(text)
}

fn explain(error: &ScanError, text: &str, base: usize) -> Fault {
    let (marker, part) = (error.marker(), &text[base..]);
    let by_chars = || part.char_indices().nth(marker.index()).map_or(part.len(), |(at, _)| at);
    let at = base + marker.byte_offset().unwrap_or_else(by_chars);
    match error.kind() {
        granit_parser::ErrorKind::RecursionLimitExceeded => Fault::too_deep(at),
        _ => Fault::syntax(at, format!("invalid YAML: {}", printable(&error.info()))),
    }
}

struct Reader<'r, 't> {
    tree: &'r mut Tree,
    cursor: Cursor<'t>,
    /// Where the parser's text starts.
    base: usize,
    quoted_only: QuotedOnly,
    /// Of the next document, if that is known before its `---`.
    document_start: Option<usize>,
    open: Vec<Container<'t>>,
    /// Each finished node that has an anchor, with its text if it is a scalar.
    anchors: HashMap<usize, (Id, Option<Arc<str>>)>,
}

struct Container<'t> {
    open: Open,
    anchor: usize,
    entry_start: usize,
    /// The key that waits for its value.
    key: Option<Key<'t>>,
}

struct Key<'t> {
    name: Name<'t>,
    end: usize,
    merges: bool,
    loss: Option<Loss>,
}

enum Name<'t> {
    Own(Cow<'t, str>),
    Aliased(Arc<str>),
}

/// What an event says of a node, apart from its content.
struct Head<'e> {
    style: Style,
    properties: Properties,
    tag: Option<&'e Tag>,
    anchor: usize,
}

impl Head<'_> {
    fn lost_tag(&self) -> Option<Loss> {
        let is_custom = self.tag.is_some_and(|tag| core_type(tag).is_none());
        self.properties.tag.clone().filter(|_| is_custom).map(Loss::Tag)
    }
}

impl<'t> Reader<'_, 't> {
    fn take(&mut self, event: Event<'t>, span: Span) -> Result<(), Fault> {
        let (text, base) = (self.cursor.text, self.base);
        let place = |span: Span| span.byte_range().map(|it| base + it.start..base + it.end);
        let range = place(span).unwrap_or(self.cursor.at..self.cursor.at);
        let tag_span = span.tag_span().and_then(place);
        match event {
            Event::DocumentStart { explicit: true, .. } => {
                // A byte-order mark may stand before the marker.
                self.document_start.get_or_insert(lines::start(&self.tree.text, range.start));
                self.cursor.at = range.end;
            }
            Event::DocumentStart { .. } => self.cursor.start_bare_document(range.start),
            Event::DocumentEnd { .. } if text.get(range.clone()) == Some("...") => {
                self.document_start = Some(lines::next(text, range.end));
            }
            Event::Scalar { value, style, anchor_id, tag, .. } => {
                let style = match style.kind() {
                    ScalarKind::Plain if range.is_empty() => Style::Empty,
                    ScalarKind::Plain => Style::Plain,
                    ScalarKind::SingleQuoted => Style::SingleQuoted,
                    ScalarKind::Literal => Style::Literal,
                    ScalarKind::Folded => Style::Folded,
                    _ => Style::DoubleQuoted,
                };
                let plain_start = (style == Style::Plain).then_some(range.start);
                let head = self.enter(style, plain_start, tag_span, tag.as_deref(), anchor_id);
                self.scalar(if style == Style::Empty { "".into() } else { value }, range, &head)?;
            }
            Event::Alias { anchor_id, .. } => self.alias(anchor_id, range)?,
            Event::SequenceStart { style, anchor_id, ref tag, .. }
            | Event::MappingStart { style, anchor_id, ref tag, .. } => {
                let is_mapping = matches!(event, Event::MappingStart { .. });
                let style = match text.get(range.clone()) {
                    _ if style == StructureStyle::Block => Style::Block,
                    Some("{" | "[") => Style::Flow,
                    _ => Style::Pair,
                };
                let head =
                    self.enter(style, Some(range.start), tag_span, tag.as_deref(), anchor_id);
                self.open(if is_mapping { Kind::Object } else { Kind::Array }, range, &head)?;
            }
            Event::SequenceEnd { .. } | Event::MappingEnd { .. } => {
                if let Some(Container { open, anchor, .. }) = self.open.pop() {
                    if self.tree.node(open.id).style() == Style::Flow {
                        self.cursor.at = range.start + 1;
                    }
                    self.tree.close(open, self.cursor.at);
                    self.anchors.extend((anchor != 0).then_some((anchor, (open.id, None))));
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn wants_key(&self) -> bool {
        let is_mapping = |open: &Open| self.tree.node(open.id).kind() == Kind::Object;
        self.open.last().is_some_and(|last| last.key.is_none() && is_mapping(&last.open))
    }

    /// Moves the cursor up to a node's content.
    fn enter<'e>(
        &mut self,
        mut style: Style,
        content: Option<usize>,
        tag_span: Option<Range<usize>>,
        tag: Option<&'e Tag>,
        anchor: usize,
    ) -> Head<'e> {
        let cursor = &mut self.cursor;
        match self.open.last_mut() {
            None => {}
            Some(Container { key: Some(_), open, entry_start, .. }) => {
                let is_in_block = self.tree.node(open.id).style() == Style::Block;
                let may_lack_colon = is_in_block && style == Style::Empty;
                let has_colon = (!may_lack_colon || cursor.is_at_colon_of(*entry_start))
                    && cursor.take(b':', None);
                style = if !has_colon && style == Style::Empty { Style::Absent } else { style };
            }
            Some(container) => {
                let node = self.tree.node(container.open.id);
                if node.style() != Style::Block {
                    cursor.take(b',', None);
                }
                cursor.at = cursor.next_token();
                container.entry_start = cursor.at;
                match (node.kind(), node.style()) {
                    (Kind::Object, _) => _ = cursor.take(b'?', content),
                    (_, Style::Block) => _ = cursor.take(b'-', None),
                    _ => {}
                }
            }
        }
        Head { style, properties: cursor.properties(tag_span, anchor != 0), tag, anchor }
    }

    fn scalar(
        &mut self,
        mut text: Cow<'t, str>,
        range: Range<usize>,
        head: &Head<'_>,
    ) -> Result<(), Fault> {
        let span = match head.style {
            Style::Empty | Style::Absent => self.cursor.at..self.cursor.at,
            Style::Literal | Style::Folded => self.cursor.block_scalar(range, &text),
            _ => range,
        };
        if head.style.is_block_scalar() {
            require_no_mark(&self.tree.text, &span)?;
        }
        if head.style.is_quoted() && self.quoted_only.take_in(&span) {
            text = decode::scalar(&self.tree.text[span.clone()], head.style, 0).into();
        }
        // The parser adds a line break to a block that ends the text without one. Others add none.
        let all = self.cursor.text;
        let is_cut = head.style.is_block_scalar()
            && span.end == all.len()
            && !all.trim_end_matches(' ').ends_with(['\n', '\r']);
        if is_cut && text.ends_with('\n') {
            text.to_mut().pop();
        }
        let is_key = self.wants_key();
        self.cursor.at = span.end;
        // A key is a node only for the sake of aliases.
        if !is_key || head.anchor != 0 {
            let id = self.add(Slot::new(Kind::String, head.style, span), head);
            schema::resolve(self.tree, id, &text, head.tag.and_then(core_type))?;
            self.anchors
                .extend((head.anchor != 0).then(|| (head.anchor, (id, Some((*text).into())))));
        }
        if is_key {
            let tag = head.properties.tag.clone().map(|tag| &self.cursor.text[tag]);
            let merges =
                text == "<<" && head.style == Style::Plain && matches!(tag, None | Some("!!merge"));
            self.set_key(Name::Own(text), merges, head.lost_tag().filter(|_| !merges));
        }
        Ok(())
    }

    fn alias(&mut self, anchor: usize, range: Range<usize>) -> Result<(), Fault> {
        let head = self.enter(Style::Alias, None, None, None, 0);
        let Some((target, text)) = self.anchors.get(&anchor) else {
            let cause = "JSON cannot hold an alias inside the value that it stands for";
            return Err(Fault::new(FaultKind::Unsupported, cause).at(range.start));
        };
        let key = self.wants_key().then(|| text.clone().ok_or_else(|| bad_key(range.start)));
        self.cursor.at = range.end;
        let slot = Slot::new(self.tree.node(*target).kind(), Style::Alias, range);
        let id = self.add(Slot { link: *target, ..slot }, &head);
        self.tree.links.push(id);
        if let Some(key) = key.transpose()? {
            let merges = &*key == "<<";
            self.set_key(Name::Aliased(key), merges, None);
        }
        Ok(())
    }

    fn open(&mut self, kind: Kind, range: Range<usize>, head: &Head<'_>) -> Result<(), Fault> {
        let start = self.cursor.next_token();
        let own_type = if kind == Kind::Object { "map" } else { "seq" };
        if let Some(core) = head.tag.and_then(Tag::core_suffix).filter(|core| *core != own_type) {
            return Err(schema::misfit(core, start));
        }
        if self.wants_key() {
            return Err(bad_key(start));
        }
        if self.open.len() == MAX_DEPTH {
            return Err(Fault::too_deep(start));
        }
        self.cursor.at = if head.style == Style::Flow { range.end } else { start };
        let open = Open::new(self.add(Slot::new(kind, head.style, start..start), head));
        self.open.push(Container { open, anchor: head.anchor, entry_start: start, key: None });
        Ok(())
    }

    fn set_key(&mut self, name: Name<'t>, merges: bool, loss: Option<Loss>) {
        if let Some(mapping) = self.open.last_mut() {
            mapping.open.note_key(match &name {
                Name::Own(text) => text.as_bytes(),
                Name::Aliased(text) => text.as_bytes(),
            });
            mapping.key = Some(Key { name, end: self.cursor.at, merges, loss });
        }
    }

    fn add(&mut self, slot: Slot, head: &Head<'_>) -> Id {
        let (is_key, Properties { start, tag, anchor }) = (self.wants_key(), &head.properties);
        let tree = &mut *self.tree;
        let (id, key) = match self.open.last_mut() {
            Some(_) if is_key => (tree.push_alone(slot), None),
            Some(Container { open, entry_start, key, .. }) => {
                let key_end = key.as_ref().map_or(*entry_start, |key| key.end);
                (tree.push(open, slot.with_key(*entry_start..key_end)), key.take())
            }
            None => {
                let line = || lines::start(self.cursor.text, *start);
                let document_start = self.document_start.take().unwrap_or_else(line);
                (tree.push_root(slot.with_key(*start..*start), document_start), None)
            }
        };
        if tag.is_some() || anchor.is_some() {
            tree.has_anchors |= anchor.is_some();
            let full = head.tag.map(|tag| [tag.parts().0, tag.parts().1].concat());
            let written = tag.clone().map_or("", |tag| &self.cursor.text[tag]);
            let extra = tree.extra_mut(id);
            (extra.tag, extra.anchor) = (tag.clone(), anchor.clone());
            extra.full_tag = full.and_then(|full| without_directives(written, &full));
        }
        let key_loss = key.as_ref().and_then(|key| key.loss.clone());
        if let Some(loss) = head.lost_tag().or(key_loss) {
            tree.set_loss(id, loss);
        }
        if let Some(key) = key {
            match key.name {
                Name::Own(text) => tree.set_key(id, &text),
                Name::Aliased(text) => tree.extra_mut(id).key = Some(text),
            }
            tree.slot_mut(id).flags |= if key.merges { Slot::MERGES } else { 0 };
        }
        id
    }
}

fn bad_key(at: usize) -> Fault {
    Fault::new(FaultKind::Unsupported, "JSON cannot hold a list or a mapping as a key").at(at)
}

/// The tag `full` as any document can have it, if `written` depends on a `%TAG`.
fn without_directives(written: &str, full: &str) -> Option<Box<str>> {
    let by_default = match written.strip_prefix("!!") {
        Some(_) => full.starts_with("tag:yaml.org,2002:"),
        None => written.starts_with("!<") || (full.starts_with('!') && !written[1..].contains('!')),
    };
    (!by_default).then(|| format!("!<{full}>").into())
}

/// The type of the core schema that a tag names. A lone `!` means text.
fn core_type(tag: &Tag) -> Option<&str> {
    tag.core_suffix().or((tag.parts() == ("", "!")).then_some("str"))
}
