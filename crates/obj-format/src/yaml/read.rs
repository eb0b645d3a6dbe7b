//! From the parser's events to a tree, in which a node comes after all that it holds.

use std::borrow::Cow;
use std::ops::Range;

use foldhash::HashMap;
use granit_parser::{Event, Parser, ScalarKind, ScanError, Span, StructureStyle, Tag};
use obj_path::internal::printable;
use obj_path::limits::MAX_DEPTH;

use super::layout::{Cursor, Layout, Style};
use super::{Tree, merge, schema};
use crate::ErrorKind;
use crate::error::Fault;
use crate::tree::{Entry, Id, Item, Value};

pub(crate) fn read(text: &str, strict: bool) -> Result<Tree<'_>, Fault> {
    // The parser would take it for the end of the text.
    if let Some(at) = text.find('\0') {
        return Err(Fault::syntax(at, "YAML cannot hold a NUL character"));
    }
    let mut options = granit_parser::options! {
        strict_indentation: strict,
        flow_nesting_limit: MAX_DEPTH,
        block_nesting_limit: MAX_DEPTH,
    };
    options.set_emit_comments(false);
    let mut reader = Reader {
        tree: Tree::new(),
        cursor: Cursor { text, at: 0 },
        open: Vec::new(),
        anchors: HashMap::default(),
    };
    for event in Parser::new_from_str_with_options(text, options) {
        let (event, span) = event.map_err(|error| explain(&error, text))?;
        reader.take(event, span)?;
    }
    merge::resolve(&mut reader.tree, strict)?;
    Ok(reader.tree)
}

fn explain(error: &ScanError, text: &str) -> Fault {
    let marker = error.marker();
    let by_chars = || text.char_indices().nth(marker.index()).map_or(text.len(), |(at, _)| at);
    let at = marker.byte_offset().unwrap_or_else(by_chars);
    match error.kind() {
        granit_parser::ErrorKind::RecursionLimitExceeded => Fault::too_deep(at),
        _ => Fault::syntax(at, format!("invalid YAML: {}", printable(&error.info()))),
    }
}

struct Reader<'t> {
    tree: Tree<'t>,
    cursor: Cursor<'t>,
    open: Vec<Open<'t>>,
    /// Each finished node that has an anchor, with its text if it is a scalar.
    anchors: HashMap<usize, (Id, Option<Cow<'t, str>>)>,
}

/// A container whose end has not come.
struct Open<'t> {
    item: Item<'t, Layout<'t>>,
    anchor: usize,
    entry_start: usize,
    /// The key that waits for its value, and whether it is `<<`.
    key: Option<(Cow<'t, str>, bool)>,
}

impl<'t> Reader<'t> {
    fn take(&mut self, event: Event<'t>, span: Span) -> Result<(), Fault> {
        let range = span.byte_range().unwrap_or(self.cursor.at..self.cursor.at);
        let tag_span = span.tag_span().and_then(|tag| tag.byte_range());
        match event {
            Event::DocumentStart { explicit: true, .. } => self.cursor.at = range.end,
            Event::DocumentStart { .. } => self.cursor.start_bare_document(range.start),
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
                let layout = self.enter(style, plain_start, tag_span, anchor_id);
                let text = if style == Style::Empty { "".into() } else { value };
                self.scalar(text, range, layout, tag.as_deref(), anchor_id)?;
            }
            Event::Alias { anchor_id, .. } => {
                let layout = self.enter(Style::Plain, None, None, 0);
                let Some((target, text)) = self.anchors.get(&anchor_id) else {
                    let cause = "JSON cannot hold an alias inside the value that it stands for";
                    return Err(Fault::new(ErrorKind::Unsupported, cause).at(range.start));
                };
                let text = text.as_ref().filter(|_| self.wants_key()).cloned();
                let item = Item { value: Value::Alias(*target), span: range, loss: None, layout };
                self.finish(item, text, 0)?;
            }
            Event::SequenceStart { style, anchor_id, ref tag, .. }
            | Event::MappingStart { style, anchor_id, ref tag, .. } => {
                let is_mapping = matches!(event, Event::MappingStart { .. });
                let style = match self.cursor.text.get(range.clone()) {
                    _ if style == StructureStyle::Block => Style::Block,
                    Some("{" | "[") => Style::Flow,
                    _ => Style::Pair,
                };
                let layout = self.enter(style, Some(range.start), tag_span, anchor_id);
                self.open(is_mapping, range, layout, tag.as_deref(), anchor_id)?;
            }
            Event::SequenceEnd { .. } | Event::MappingEnd { .. } => {
                if let Some(Open { mut item, anchor, .. }) = self.open.pop() {
                    let is_flow = item.layout.style == Style::Flow;
                    item.span.end = if is_flow { range.start + 1 } else { self.cursor.at };
                    self.finish(item, None, anchor)?;
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn wants_key(&self) -> bool {
        let wants =
            |open: &Open<'_>| matches!(open.item.value, Value::Object(_)) && open.key.is_none();
        self.open.last().is_some_and(wants)
    }

    /// Moves the cursor up to a node's content.
    fn enter(
        &mut self,
        mut style: Style,
        content: Option<usize>,
        tag: Option<Range<usize>>,
        anchor: usize,
    ) -> Layout<'t> {
        let cursor = &mut self.cursor;
        match self.open.last_mut() {
            None => {}
            Some(Open { key: Some(_), .. }) => {
                let has_colon = cursor.take(b':', None);
                if !has_colon && style == Style::Empty {
                    style = Style::Absent;
                }
            }
            Some(open) => {
                if open.item.layout.style != Style::Block {
                    cursor.take(b',', None);
                }
                cursor.at = cursor.next_token();
                open.entry_start = cursor.at;
                match (&open.item.value, open.item.layout.style) {
                    (Value::Object(_), _) => _ = cursor.take(b'?', content),
                    (_, Style::Block) => _ = cursor.take(b'-', None),
                    _ => {}
                }
            }
        }
        Layout { style, ..cursor.properties(tag, anchor != 0) }
    }

    fn scalar(
        &mut self,
        text: Cow<'t, str>,
        range: Range<usize>,
        layout: Layout<'t>,
        tag: Option<&Tag>,
        anchor: usize,
    ) -> Result<(), Fault> {
        let span = match layout.style {
            Style::Empty | Style::Absent => layout.head..layout.head,
            Style::Literal | Style::Folded => self.cursor.block_scalar(range),
            _ => range,
        };
        let is_plain = matches!(layout.style, Style::Plain | Style::Empty | Style::Absent);
        let is_key = self.wants_key();
        let core = if is_key && anchor == 0 { Some("str") } else { tag.and_then(core_type) };
        let mut loss = self.dropped(tag, &layout);
        if core.map_or(is_plain, |core| core == "float") && schema::is_not_finite(&text) {
            loss = loss.or(Some((span.start, format!("the number `{text}` becomes text").into())));
        }
        let as_key = (is_key || anchor != 0).then(|| text.clone());
        let value = schema::resolve(text, is_plain, core, span.start)?;
        self.finish(Item { value, span, loss, layout }, as_key, anchor)
    }

    fn open(
        &mut self,
        is_mapping: bool,
        range: Range<usize>,
        layout: Layout<'t>,
        tag: Option<&Tag>,
        anchor: usize,
    ) -> Result<(), Fault> {
        let start = self.cursor.next_token();
        let (value, own_type) =
            if is_mapping { (Value::Object(vec![]), "map") } else { (Value::Array(vec![]), "seq") };
        if let Some(core) = tag.and_then(Tag::core_suffix).filter(|core| *core != own_type) {
            return Err(schema::misfit(core, start));
        }
        self.cursor.at = if layout.style == Style::Flow { range.end } else { start };
        let item = Item { value, span: start..start, loss: self.dropped(tag, &layout), layout };
        self.open.push(Open { item, anchor, entry_start: start, key: None });
        Ok(())
    }

    fn dropped(
        &self,
        tag: Option<&Tag>,
        layout: &Layout<'_>,
    ) -> Option<(usize, std::sync::Arc<str>)> {
        let span =
            layout.tag.clone().filter(|_| tag.is_some_and(|tag| core_type(tag).is_none()))?;
        Some((span.start, format!("the tag `{}` is dropped", &self.cursor.text[span]).into()))
    }

    /// Adds a finished node to its container. `text` is what it would be as a key.
    fn finish(
        &mut self,
        item: Item<'t, Layout<'t>>,
        text: Option<Cow<'t, str>>,
        anchor: usize,
    ) -> Result<(), Fault> {
        let (id, is_key) = (self.tree.nodes.len(), self.wants_key());
        self.cursor.at = item.span.end;
        if anchor != 0 {
            self.anchors.insert(anchor, (id, text.clone()));
        }
        self.tree.nodes.push(item);
        let item = &mut self.tree.nodes[id];
        let Some(open) = self.open.last_mut() else {
            self.tree.roots.push(id);
            return Ok(());
        };
        if is_key {
            let cause = "JSON cannot hold a list or a mapping as a key";
            let key =
                text.ok_or_else(|| Fault::new(ErrorKind::Unsupported, cause).at(item.span.start))?;
            let tag = item.layout.tag.clone().map(|tag| &self.cursor.text[tag]);
            let is_merge = key == "<<"
                && item.layout.style == Style::Plain
                && matches!(tag, None | Some("!!merge"));
            if !is_merge && item.layout.tag.is_some() && open.item.loss.is_none() {
                open.item.loss = item.loss.clone();
            }
            open.key = Some((key, is_merge));
            // A key is a node only for the sake of aliases.
            if anchor == 0 && !matches!(item.value, Value::Alias(_)) {
                self.tree.nodes.pop();
            }
        } else if let Value::Array(entries) | Value::Object(entries) = &mut open.item.value {
            let (key, is_merge) = open.key.take().unwrap_or_default();
            item.layout.is_merged = is_merge;
            entries.push(Entry { key, start: open.entry_start, value: id });
        }
        Ok(())
    }
}

/// The type of the core schema that a tag names. A lone `!` means text.
fn core_type(tag: &Tag) -> Option<&str> {
    tag.core_suffix().or((tag.parts() == ("", "!")).then_some("str"))
}
