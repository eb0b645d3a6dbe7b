//! A file's text, and what has been read from it.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use obj_text::{Document, Item};
use obj_tree::{Tree, lines};

use crate::json_copy::{Part, Parts, split_json};
use crate::{Error, Format};

pub(crate) struct Content {
    pub(crate) format: Format,
    pub(crate) text: Arc<String>,
    /// All of the text, or else its front matter.
    pub(crate) data: Range<usize>,
    /// The lines of the file before this text, if that is only a section of it.
    pub(crate) lines_before: u64,
    tree: OnceLock<Tree>,
    parts: OnceLock<Parts>,
    parsed: OnceLock<Parsed>,
    started: OnceLock<Box<Content>>,
}

type Documents<'a> = Vec<Document<'a>>;

self_cell::self_cell!(
    struct Parsed {
        owner: Vec<Part>,
        #[covariant]
        dependent: Documents,
    }
);

impl Content {
    /// The text must be known to be in its format. It is read when that is needed.
    pub(crate) fn checked(format: Format, text: Arc<String>, data: Range<usize>) -> Self {
        let (tree, parts, parsed, started) = Default::default();
        Content { format, text, data, lines_before: 0, tree, parts, parsed, started }
    }

    pub(crate) fn read(
        format: Format,
        text: String,
        data: Range<usize>,
        is_strict: bool,
    ) -> Result<Self, Error> {
        if format.is_streamed() {
            let documents = split_json(&text, is_strict)?;
            return Ok(Content::json(text, documents));
        }
        let content = Content::checked(format, Arc::new(text), data);
        Ok(Content { tree: content.read_tree(is_strict)?.into(), ..content })
    }

    /// Some whole documents of a larger file, whose positions are those in that file.
    pub(crate) fn section(
        format: Format,
        text: String,
        lines_before: u64,
        is_strict: bool,
    ) -> Result<Self, Error> {
        let all = 0..text.len();
        let content = Content::checked(format, Arc::new(text), all);
        let mut tree =
            content.read_tree(is_strict).map_err(|error| error.moved_down(lines_before))?;
        tree.lines_before = lines_before;
        Ok(Content { tree: tree.into(), lines_before, ..content })
    }

    pub(crate) fn of_tree(format: Format, text: Arc<String>, tree: Tree) -> Self {
        let all = 0..text.len();
        Content { tree: tree.into(), ..Content::checked(format, text, all) }
    }

    pub(crate) fn json(text: String, documents: Vec<Range<usize>>) -> Self {
        let (data, text) = (0..text.len(), Arc::new(text));
        let parts = Parts::of_json(text.clone(), documents).into();
        Content { parts, ..Content::checked(Format::Json, text, data) }
    }

    fn read_tree(&self, is_strict: bool) -> Result<Tree, Error> {
        obj_read::read(self.format.notation(), self.text.clone(), self.data.clone(), is_strict)
            .map_err(|fault| Error::in_text(&fault, &self.text))
    }

    /// `None` for JSON.
    pub(crate) fn tree(&self) -> Option<&Tree> {
        let read = || self.read_tree(false).expect("each document has been read back");
        (!self.format.is_streamed()).then(|| self.tree.get_or_init(read))
    }

    pub(crate) fn into_tree(mut self: Arc<Self>) -> Result<Tree, Error> {
        let read = Arc::get_mut(&mut self).and_then(|content| content.tree.take());
        read.map_or_else(|| self.read_tree(false), Ok)
    }

    pub(crate) fn parts(&self) -> &Parts {
        let tree = || self.tree().expect("JSON is split when it is read");
        self.parts.get_or_init(|| Parts::of_tree(self.text.clone(), tree()))
    }

    pub(crate) fn count(&self) -> usize {
        self.tree().map_or_else(|| self.parts().all.len(), |tree| tree.roots().len())
    }

    pub(crate) fn root(&self, nth: usize) -> Option<Item<'_>> {
        if let Some(tree) = self.tree() {
            return tree.root(nth).map(Item::from);
        }
        let parse =
            || Parsed::new(self.parts().all.clone(), |all| all.iter().map(Part::parse).collect());
        Some(self.parsed.get_or_init(parse).borrow_dependent().get(nth)?.root().into())
    }

    /// The text of a document. One of JSON ends with the comment on its last line.
    pub(crate) fn document_span(&self, nth: usize) -> Range<usize> {
        if let Some(tree) = self.tree() {
            return tree.document_span(nth);
        }
        let end_of = |nth: usize| {
            let end = self.parts().all[nth].span.end;
            let rest = &self.text[lines::skip_spaces(&self.text, end)..];
            if rest.starts_with("//") { lines::end(&self.text, end) } else { end }
        };
        nth.checked_sub(1).map_or(0, end_of)..end_of(nth)
    }

    /// This text, with a document for an edit to start from if it has none.
    pub(crate) fn started(&self) -> &Content {
        if self.count() > 0 {
            return self;
        }
        self.started.get_or_init(|| {
            let (before, after) = self.text.split_at(self.data.end);
            let end = lines::line_break(before);
            let gap = if before.is_empty() || before.ends_with(['\n', '\r']) { "" } else { end };
            let new = gap.to_owned() + &self.format.details().empty_document.replace('\n', end);
            let data = self.data.start..self.data.end + new.len();
            let started = Content::read(self.format, [before, &new, after].concat(), data, false);
            Box::new(started.expect("a document may follow comments"))
        })
    }

    pub(crate) fn has_front_matter(&self) -> bool {
        self.data.start > 0
    }
}
