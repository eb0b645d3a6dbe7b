//! The values of a config as their files spell them, for a writer of YAML or TOML.

use std::collections::HashMap;
use std::ops::Range;
use std::slice::Iter;

use base_core::View;
use base_core::internal::{MASK, parts, written_at};
use obj_path::Segment;
use obj_path::internal::{Notation, Spelling};
use obj_path::view::{Content, Kind, NodeView, Sealed, Str};
use obj_tree::ser::Serialized;
use obj_tree::{Loss, Node};

use crate::stack::Stack;
use crate::{Error, ErrorKind, Hint, Result, hint};

/// The data of a view, with how each node of it is written.
pub struct Spelled<'c> {
    /// Boxed, so that the root keeps its address.
    data: Box<Serialized>,
    /// By the address of the node in `data`.
    written: HashMap<usize, Written<'c>>,
    /// What is lost even in the format of its own file.
    pub loss: Option<Hint>,
}

struct Written<'c> {
    /// A member with this key.
    entry: Option<Node<'c>>,
    value: Option<Spelling<'c>>,
}

impl<'c> Spelled<'c> {
    /// `view` is of `top`. If it `is_computed`, it has followed the references.
    pub(crate) fn new(
        stack: &'c Stack,
        top: base_core::Node<'c>,
        view: &View<'_>,
        is_computed: bool,
    ) -> Result<Self> {
        let data =
            Serialized::of(view).map_err(|error| Error::new(ErrorKind::Limit, error.to_string()));
        let data = Box::new(data?);
        let in_files = |node: &base_core::Node<'c>| stack.written(node);
        let (mut written, mut loss) = (HashMap::new(), None);
        let (mut pending, mut opaque) = (vec![(None, &*data, top)], Vec::new());
        while let Some((key, shown, node)) = pending.pop() {
            // The key of `key: {$secret: 1}` stands around the value.
            let mut entries = in_files(&node).flat_map(|it| [Some(it), it.parent()]).flatten();
            let entry = entries.find(|it| it.key() == key);
            let origin = if is_computed { node.origin()? } else { node };
            let value = spelling(shown, in_files(&origin));
            written.insert(shown.address(), Written { entry, value });
            if is_computed {
                loss = parts(&origin).iter().find_map(|it| loss_in_text(stack, it)).or(loss);
            }
            if origin.has_value() {
                let whole = in_files(&origin).next().into_iter();
                opaque.extend(whole.flat_map(|whole| keyed(shown).zip(whole.children())));
            }
            for (nth, (key, child)) in keyed(shown).enumerate() {
                let field = match key {
                    None => origin.field(&nth.to_string()),
                    Some("$val") if !is_computed => Some(origin.clone()),
                    Some(key) if !is_computed && key.starts_with("$$") => origin.field(&key[1..]),
                    Some(key) => origin.field(key),
                };
                pending.extend(field.map(|field| (key, child, field)));
            }
        }
        // What `$val` holds has no nodes of its own.
        while let Some(((key, shown), source)) = opaque.pop() {
            if key == source.key() {
                let value = spelling(shown, [source].into_iter());
                written.insert(shown.address(), Written { entry: Some(source), value });
                opaque.extend(keyed(shown).zip(source.children()));
            }
        }
        Ok(Spelled { data, written, loss })
    }

    /// For any writer.
    pub fn root(&self) -> impl NodeView<'_> {
        At { node: &*self.data, written: &self.written }
    }
}

/// The children of `container`, each with its key if it is a member.
fn keyed(container: &Serialized) -> impl Iterator<Item = (Option<&str>, &Serialized)> {
    let is_object = container.kind() == Kind::Object;
    container.children().iter().map(move |child| (is_object.then_some(&*child.key), child))
}

/// A placeholder puts `0644` into text as `644`.
fn loss_in_text(stack: &Stack, part: &base_core::Node<'_>) -> Option<Hint> {
    let (height, offset) = written_at(part).next()?;
    let file = stack.file_at(height)?;
    let node =
        Some(file.tree.by_id(offset).target()).filter(|it| it.loss() == Some(Loss::LeadingZero))?;
    hint::for_loss(file, node, true)
}

/// `sources` are what the layers have written for `shown`, highest first.
fn spelling<'c>(
    shown: &Serialized,
    sources: impl Iterator<Item = Node<'c>>,
) -> Option<Spelling<'c>> {
    let mut sources = sources.filter(|source| source.kind() == shown.kind());
    if shown.kind().is_container() {
        return sources.filter_map(NodeView::spelling).find(|it| it.tag.is_some());
    }
    let source = sources.next()?;
    match (shown.content(), source.content()) {
        (Content::String(text), Content::String(old)) if text != old => {
            // Placeholders have changed the text under the tag, or else it is masked.
            let spelling = source.spelling().filter(|_| text.as_str() != Some(MASK))?;
            Some(Spelling { text: "", ..spelling })
        }
        (Content::Number(number), Content::Number(old)) if number != old => None,
        _ => source.spelling(),
    }
}

impl std::fmt::Debug for Spelled<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Spelled").finish_non_exhaustive()
    }
}

/// A node of the data, or what is left of its children.
#[derive(Clone, Copy)]
struct At<'s, N> {
    node: N,
    written: &'s HashMap<usize, Written<'s>>,
}

impl<'s> Iterator for At<'s, Iter<'s, Serialized>> {
    type Item = At<'s, &'s Serialized>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(At { node: self.node.next()?, written: self.written })
    }
}

impl Sealed for At<'_, &Serialized> {}

impl<'s> NodeView<'s> for At<'s, &'s Serialized> {
    type Members = std::iter::Map<Self::Elements, fn(Self) -> (Str<'s>, Self)>;
    type Elements = At<'s, Iter<'s, Serialized>>;

    const SCANS: bool = true;

    fn kind(self) -> Kind {
        self.node.kind()
    }

    fn content(self) -> Content<'s, Self> {
        let children = At { node: self.node.children().iter(), written: self.written };
        let member: fn(Self) -> _ = |it| (Str::from(&*it.node.key), it);
        match self.node.content() {
            Content::Null => Content::Null,
            Content::Bool(flag) => Content::Bool(flag),
            Content::Number(number) => Content::Number(number),
            Content::String(text) => Content::String(text),
            Content::Array(_) => Content::Array(children),
            Content::Object(_) => Content::Object(children.map(member)),
        }
    }

    fn child(self, segment: Segment<'_>) -> Option<Self> {
        Some(At { node: self.node.child(segment)?, ..self })
    }

    fn len(self) -> usize {
        self.node.len()
    }

    fn is_empty(self) -> bool {
        self.node.is_empty()
    }

    fn span(self) -> Option<Range<usize>> {
        None
    }

    fn source(self) -> Option<&'s str> {
        None
    }

    fn spelling(self) -> Option<Spelling<'s>> {
        self.written.get(&self.address())?.value
    }

    fn key_spelling(self, key: &Str<'_>, notation: Notation) -> Option<&'s str> {
        self.written.get(&self.address())?.entry?.key_spelling(key, notation)
    }

    fn address(self) -> usize {
        self.node.address()
    }
}
