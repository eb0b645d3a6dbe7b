//! Merging texts into a new one, by obj-util's rules.

use std::io::{self, Write};
use std::mem;

use foldhash::HashMap;
use obj_path::internal::stack;
use obj_path::view::{Kind, NodeView};
use obj_util::MergeOptions;
use obj_util::internal::{Meeting, Partners, meeting, removes};

use crate::{Document, Format, Node, format};

/// Layers wait until they outweigh the result so far and this many bytes, so that any number of
/// them take linear time, and memory in proportion to the result.
const LEAST_WAITING: usize = 1 << 16;

/// Merges any number of documents as [`MergeOptions::merge`] would, the later one winning, but with
/// no tree. To save the result in the layout of the first, use [`Document::rewrite_node`].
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
    pub fn write_to(&self, mut out: impl Write) -> io::Result<()> {
        let docs: Vec<_> = self
            .texts
            .iter()
            .map(|text| Document::parse(text).expect("it was a document"))
            .collect();
        let Some((bottom, above)) = docs.split_first() else { return Ok(()) };
        let mut pile = Pile::of(bottom.root());
        above.iter().for_each(|doc| pile.push(doc.root(), &self.options, 0));
        pile.write(&self.options, 0, &mut out)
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

/// The values that count at one place: one that is taken as it is, and those that merge into it.
#[derive(Default)]
struct Pile<'d> {
    bottom: Option<Node<'d>>,
    above: Vec<Node<'d>>,
}

impl<'d> Pile<'d> {
    fn of(bottom: Node<'d>) -> Self {
        Pile { bottom: Some(bottom), above: Vec::new() }
    }

    fn top(&self) -> Option<Node<'d>> {
        self.above.last().copied().or(self.bottom)
    }

    fn push(&mut self, theirs: Node<'d>, options: &MergeOptions, level: usize) {
        match meeting(options, self.top().map_or(Kind::Null, Node::kind), theirs.kind(), level) {
            Meeting::Replace => *self = Pile::of(theirs),
            Meeting::Enter => self.above.push(theirs),
            Meeting::EnterEmpty => *self = Pile { bottom: None, above: vec![theirs] },
        }
    }

    fn write(&self, options: &MergeOptions, level: usize, out: &mut impl Write) -> io::Result<()> {
        let (open, entries, close) = match self.above.first() {
            None => return out.write_all(self.bottom.map_or("", Node::as_json).as_bytes()),
            Some(first) if first.is_object() => (b"{", self.members(options, level + 1), b"}"),
            Some(_) => (b"[", self.elements(options, level + 1), b"]"),
        };
        out.write_all(open)?;
        for (nth, (key, pile)) in
            entries.iter().filter(|(_, pile)| pile.top().is_some()).enumerate()
        {
            out.write_all(if nth == 0 { b"" } else { b"," })?;
            out.write_all(key.as_bytes())?;
            stack::level(|| pile.write(options, level + 1, out))?;
        }
        out.write_all(close)
    }

    /// Each with the text of its key and colon. A removed one is left as an empty pile.
    fn members(&self, options: &MergeOptions, level: usize) -> Vec<(&'d str, Pile<'d>)> {
        let (mut members, mut positions) =
            (Vec::<(_, Pile<'d>)>::new(), HashMap::<_, usize>::default());
        let layers = self
            .bottom
            .iter()
            .map(|bottom| (bottom, true))
            .chain(self.above.iter().map(|above| (above, false)));
        for (object, is_bottom) in layers {
            for member in object.children() {
                if !is_bottom && removes(options, member.value.kind()) {
                    if let Some(removed) = positions.remove(&member.key()) {
                        members[removed].1 = Pile::default();
                    }
                    continue;
                }
                let position = *positions.entry(member.key()).or_insert(members.len());
                if position == members.len() {
                    members.push((
                        &object.doc.text[member.start..member.value.start],
                        Pile::default(),
                    ));
                }
                match is_bottom {
                    true => members[position].1 = Pile::of(member.value),
                    false => members[position].1.push(member.value, options, level),
                }
            }
        }
        members
    }

    fn elements(&self, options: &MergeOptions, level: usize) -> Vec<(&'d str, Pile<'d>)> {
        let (mut elements, mut partners) = (Vec::<(_, Pile<'d>)>::new(), Partners::default());
        for &array in self.bottom.iter().chain(&self.above) {
            let ours = |at: usize| elements[at].1.top().unwrap_or(array);
            let mut partners = partners.find(options, elements.len(), ours, array).into_iter();
            for element in array.children() {
                match partners.next().flatten() {
                    Some(position) => elements[position].1.push(element.value, options, level),
                    None => elements.push(("", Pile::of(element.value))),
                }
            }
        }
        elements
    }
}
