//! A file as JSON text, and the way back from it. Any other format makes this copy only on demand.

use std::ops::Range;
use std::sync::Arc;

use obj_path::internal::push_quoted;
use obj_path::view::{Kind, NodeView};
use obj_support::stack;
use obj_text::{Document, Encoding, ErrorKind, Locate, Position, Reader};
use obj_tree::{LineIndex, Node, Tree};

pub(crate) struct Json {
    original: Arc<String>,
    /// `None` if the original is JSON itself.
    copy: Option<Conversion>,
    lines: LineIndex,
}

#[derive(Default)]
struct Conversion {
    text: String,
    /// For each key and value in order, its offset here and in the original.
    marks: Vec<(usize, usize)>,
    /// For each value with a loss, its offset here, the loss's in the original, and a warning.
    losses: Vec<(usize, usize, String)>,
}

/// One document.
#[derive(Clone)]
pub(crate) struct Part {
    json: Arc<Json>,
    index: usize,
    pub(crate) span: Range<usize>,
}

impl Part {
    pub(crate) fn parse(&self) -> Document<'_> {
        let parsed = Document::parse(&self.json.text()[self.span.clone()]);
        parsed.expect("a file holds only checked JSON").located_by(self)
    }
}

impl Locate for Part {
    fn locate(&self, at: usize) -> Position {
        self.json.locate(self.span.start + at)
    }

    fn document_index(&self) -> Option<usize> {
        Some(self.index)
    }
}

pub(crate) struct Parts {
    pub(crate) json: Arc<Json>,
    pub(crate) all: Vec<Part>,
}

impl Parts {
    pub(crate) fn of_json(text: Arc<String>, documents: Vec<Range<usize>>) -> Self {
        Parts::new(text, None, documents)
    }

    pub(crate) fn of_tree(text: Arc<String>, tree: &Tree) -> Self {
        let mut copy = Conversion::default();
        let document = |root| {
            let start = copy.text.len();
            copy.value(root);
            copy.text.push('\n');
            start..copy.text.len()
        };
        let documents = tree.roots().map(document).collect();
        Parts::new(text, Some(copy), documents)
    }

    fn new(original: Arc<String>, copy: Option<Conversion>, documents: Vec<Range<usize>>) -> Self {
        let json = Arc::new(Json { original, copy, lines: LineIndex::default() });
        let part = |(index, span)| Part { json: json.clone(), index, span };
        let all = documents.into_iter().enumerate().map(part).collect();
        Parts { json, all }
    }
}

impl Json {
    pub(crate) fn text(&self) -> &str {
        self.copy.as_ref().map_or(&self.original, |copy| &copy.text)
    }

    /// The first loss of the values that start in this part of the JSON.
    pub(crate) fn first_loss(&self, part: Range<usize>) -> Option<(Position, &str)> {
        let all = &self.copy.as_ref()?.losses;
        let (start, at, what) = all.get(all.partition_point(|lost| lost.0 < part.start))?;
        part.contains(start).then(|| (self.position(*at), &**what))
    }

    pub(crate) fn locate(&self, in_json: usize) -> Position {
        let Some(Conversion { marks, .. }) = &self.copy else { return self.position(in_json) };
        let passed = marks.partition_point(|(at, _)| *at <= in_json);
        self.position(marks[..passed].last().map_or(0, |(_, original)| *original))
    }

    fn position(&self, at: usize) -> Position {
        Position::at(self.lines.of(&self.original, at))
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

impl Conversion {
    fn value(&mut self, node: Node<'_>) {
        let (start, target) = (self.text.len(), node.target());
        self.marks.push((start, target.range().start));
        if let Some((at, what)) = node.describe_loss(false).or_else(|| target.describe_loss(false))
        {
            self.losses.push((start, at, what));
        }
        let brackets = match node.kind() {
            Kind::Array => ['[', ']'],
            Kind::Object => ['{', '}'],
            _ => return self.text.push_str(&node.to_json()),
        };
        self.text.push(brackets[0]);
        for (index, child) in node.children().enumerate() {
            self.text.extend((index > 0).then_some(','));
            if let Some(key) = child.key() {
                self.marks.push((self.text.len(), child.entry_start()));
                push_quoted(&mut self.text, key, |c| c < ' ');
                self.text.push(':');
            }
            stack::level(|| self.value(child));
        }
        self.text.push(brackets[1]);
    }
}
