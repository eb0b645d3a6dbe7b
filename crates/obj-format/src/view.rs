//! The JSON view of a text, and the way back from it.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use obj_path::internal::stack;
use obj_path::limits::MAX_DEPTH;
use obj_text::{Document, Encoding, ErrorKind, Position, Reader};

use crate::error::Fault;
use crate::scalar::push_json_string;
use crate::tree::{Id, Tree, Value};
use crate::{Error, Format};

/// Finding a position reads at most about this many bytes.
const CHECKPOINT_DISTANCE: usize = 512;

pub(crate) struct View {
    pub(crate) text: String,
    /// Where each document lies in the JSON.
    pub(crate) documents: Vec<Range<usize>>,
    /// `None` if the text is JSON itself.
    json: Option<Json>,
    checkpoints: OnceLock<Vec<(usize, Position)>>,
}

#[derive(Default)]
pub(crate) struct Json {
    text: String,
    /// For each key and value in order, its offset here and in the original.
    marks: Vec<(usize, usize)>,
    losses: Vec<Lost>,
}

pub(crate) struct Lost {
    /// The value in the JSON.
    pub(crate) json: Range<usize>,
    pub(crate) at: usize,
    pub(crate) what: Arc<str>,
}

impl View {
    pub(crate) fn json(text: String, documents: Vec<Range<usize>>) -> Self {
        View { text, documents, json: None, checkpoints: OnceLock::new() }
    }

    pub(crate) fn read(text: String, format: Format, strict: bool) -> Result<Self, Error> {
        if format == Format::Json {
            let documents = split_json(&text, strict)?;
            return Ok(View::json(text, documents));
        }
        let (json, documents) = format.convert(&text, strict)?;
        Ok(View { json: Some(json), ..View::json(text, documents) })
    }

    pub(crate) fn as_json(&self) -> &str {
        self.json.as_ref().map_or(&self.text, |json| &json.text)
    }

    /// The losses of the values that start in this part of the JSON.
    pub(crate) fn losses(&self, part: Range<usize>) -> &[Lost] {
        let all = self.json.as_ref().map_or(&[][..], |json| &json.losses);
        let count_before = |at| all.partition_point(|lost| lost.json.start < at);
        &all[count_before(part.start)..count_before(part.end)]
    }

    pub(crate) fn offset_in_text(&self, in_json: usize) -> usize {
        let Some(json) = &self.json else { return in_json };
        let passed = json.marks.partition_point(|(at, _)| *at <= in_json);
        json.marks[..passed].last().map_or(0, |(_, original)| *original)
    }

    pub(crate) fn locate(&self, in_json: usize) -> Position {
        self.position(self.offset_in_text(in_json))
    }

    pub(crate) fn position(&self, at: usize) -> Position {
        let bytes = self.text.as_bytes();
        let checkpoints = self.checkpoints.get_or_init(|| checkpoints(bytes));
        let (start, position) = checkpoints[checkpoints.partition_point(|c| c.0 <= at) - 1];
        position.after(&bytes[start..at])
    }
}

/// Where each document of a JSON text lies. The last takes what follows it.
pub(crate) fn split_json(text: &str, strict: bool) -> Result<Vec<Range<usize>>, obj_text::Error> {
    let parse = if strict { Document::parse_strict } else { Document::parse };
    // A reader would copy the text.
    match parse(text) {
        Ok(_) => return Ok(std::iter::once(0..text.len()).collect()),
        Err(error) if error.kind() == ErrorKind::Empty && !strict => return Ok(Vec::new()),
        Err(_) => {}
    }
    let mut reader = Reader::new(text.as_bytes()).encoding(Encoding::UTF_8).strict(strict);
    let mut start = if reader.detect_encoding()?.has_bom() { '\u{feff}'.len_utf8() } else { 0 };
    let mut documents = Vec::new();
    while let Some(document) = reader.next_document()? {
        documents.push(start..start + document.as_str().len());
        start += document.as_str().len();
    }
    if let Some(last) = documents.last_mut() {
        last.end = text.len();
    }
    Ok(documents)
}

fn checkpoints(bytes: &[u8]) -> Vec<(usize, Position)> {
    let mut last = (0, Position::START);
    let mut all = vec![last];
    for at in (CHECKPOINT_DISTANCE..bytes.len()).step_by(CHECKPOINT_DISTANCE) {
        // CRLF is one line break, so it must not be split.
        let at = at + usize::from(bytes[at - 1..=at] == *b"\r\n");
        last = (at, last.1.after(&bytes[last.0..at]));
        all.push(last);
    }
    all
}

impl Json {
    pub(crate) fn of<L>(tree: &Tree<'_, L>) -> Result<(Json, Vec<Range<usize>>), Fault> {
        let (mut json, mut documents) = (Json::default(), Vec::new());
        for &root in &tree.roots {
            let start = json.text.len();
            json.value(tree, root, 0)?;
            json.text.push('\n');
            documents.push(start..json.text.len());
        }
        Ok((json, documents))
    }

    fn value<L>(&mut self, tree: &Tree<'_, L>, id: Id, depth: usize) -> Result<(), Fault> {
        let id = tree.target(id);
        let (item, start, nth_loss) = (&tree[id], self.text.len(), self.losses.len());
        self.marks.push((start, item.span.start));
        if let Some((at, what)) = item.loss.clone() {
            self.losses.push(Lost { json: start..start, at, what });
        }
        match &item.value {
            Value::Literal(json) => self.text.push_str(json),
            Value::Text(text) => push_json_string(&mut self.text, text),
            _ if depth == MAX_DEPTH => return Err(Fault::too_deep(item.span.start)),
            _ => stack::level(|| self.container(tree, id, depth))?,
        }
        if item.loss.is_some() {
            self.losses[nth_loss].json.end = self.text.len();
        }
        Ok(())
    }

    fn container<L>(&mut self, tree: &Tree<'_, L>, id: Id, depth: usize) -> Result<(), Fault> {
        let is_object = matches!(tree[id].value, Value::Object(_));
        self.text.push(if is_object { '{' } else { '[' });
        for (index, entry) in tree.entries(id).iter().enumerate() {
            if index > 0 {
                self.text.push(',');
            }
            if is_object {
                self.marks.push((self.text.len(), entry.start));
                push_json_string(&mut self.text, &entry.key);
                self.text.push(':');
            }
            self.value(tree, entry.value, depth + 1)?;
        }
        self.text.push(if is_object { '}' } else { ']' });
        Ok(())
    }
}
