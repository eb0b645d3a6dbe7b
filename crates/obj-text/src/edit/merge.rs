//! Merging texts into a new one, by obj-util's rules.

use std::io::{self, Write};
use std::mem;

use obj_util::MergeOptions;

use crate::{Document, Format, Node, format};

/// Layers wait until they outweigh the result so far and this many bytes, so that any number of
/// them take linear time, and memory in proportion to the result.
const LEAST_WAITING: usize = 1 << 16;

/// Merges any number of documents as [`MergeOptions::merge`] would, the later one winning, but with
/// no tree. To save the result in the layout of the first, use [`Editor::merge`](crate::Editor::merge).
///
/// ```
/// use obj_text::{Document, Merger};
///
/// let mut merger = Merger::new(obj_util::MergeOptions::new());
/// for layer in [r#"{"db": {"host": "a", "wait": 1.50}}"#, r#"{"db": {"host": "b"}}"#] {
///     merger.push(Document::parse(layer)?.root());
/// }
/// assert_eq!(merger.finish().unwrap(), r#"{"db":{"host":"b","wait":1.50}}"#);
/// # Ok::<(), obj_text::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Merger {
    options: MergeOptions,
    /// Compact JSON: the result so far, then the layers that wait.
    texts: Vec<String>,
    waiting_bytes: usize,
}

impl Merger {
    /// A merge by these rules, of no document yet.
    pub fn new(options: MergeOptions) -> Self {
        Merger { options, ..Merger::default() }
    }

    /// Lays a copy of `layer` over the ones before.
    pub fn push(&mut self, layer: Node<'_>) {
        let text = layer.format(Format::Compact);
        self.waiting_bytes += if self.texts.is_empty() { 0 } else { text.len() };
        self.texts.push(text);
        if self.waiting_bytes > self.texts[0].len().max(LEAST_WAITING) {
            self.merge_waiting();
        }
    }

    /// The result as compact JSON; `None` if no layer was pushed.
    pub fn finish(mut self) -> Option<String> {
        if self.texts.len() > 1 {
            self.merge_waiting();
        }
        self.texts.pop()
    }

    /// Writes what [`finish`](Self::finish) would give, if anything, without holding it.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_to(&self, out: impl Write) -> io::Result<()> {
        let docs: Vec<_> = self
            .texts
            .iter()
            .map(|text| Document::parse(text).expect("it was a document"))
            .collect();
        let Some((bottom, above)) = docs.split_first() else { return Ok(()) };
        let mut editor = bottom.edit();
        above.iter().for_each(|doc| editor.draft.merge(doc.root().into(), &self.options, false));
        editor.finish().map_err(io::Error::other)?.write_to(out)
    }

    fn merge_waiting(&mut self) {
        let most = self.texts[0].len() + mem::take(&mut self.waiting_bytes);
        let merged = format::to_string(|out| {
            out.reserve(most);
            self.write_to(out)
        });
        self.texts = vec![merged];
    }
}
