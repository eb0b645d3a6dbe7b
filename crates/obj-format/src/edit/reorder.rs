//! Editing the list of a file's documents: sorting, dropping and adding them, with their comments.

use std::cell::{LazyCell, RefCell};
use std::collections::BTreeSet;
use std::ops::Range;

use foldhash::{HashMap, HashSet};
use obj_edit::{Entry, Origin, View, satisfies};
use obj_path::view::{Kind, NodeView};
use obj_text::{Editor, Item};
use obj_tree::{FaultKind, lines};
use obj_util::internal::same_meaning;

use super::print::{edited_document, strip_separator};
use crate::content::Content;
use crate::{Error, File};

impl File {
    /// This file with `documents` in the place of its own. One that goes on from a document of this
    /// file, or of another in its format, keeps its text. The file's header stays at the top.
    ///
    /// # Errors
    /// If the format holds one document and `documents` is not one, and as [`edited`](Self::edited).
    #[doc(hidden)]
    pub fn with_document_list<'a>(
        &'a self,
        documents: Vec<Entry<Item<'a>>>,
    ) -> Result<File, Error> {
        let old = OldDocuments::of(self);
        let indices: Vec<_> = documents.iter().map(|new| old.index_of(new)).collect();
        let holds_one = self.format().notation().document_separator.is_none()
            || self.content.has_front_matter();
        if indices.iter().copied().eq(old.indices.iter().copied().map(Some)) {
            return self.with_values(&old.indices, documents);
        } else if holds_one && documents.len() == 1 {
            return self.with_values(&[0], documents);
        } else if holds_one {
            let cause =
                format!("this file holds one document, and the edit gives {}", documents.len());
            return Err(self.blame(Error::new(FaultKind::Refused, cause)));
        }
        let kept: BTreeSet<_> = indices.iter().copied().flatten().collect();
        let keeps_first = old.indices.first().is_none_or(|first| kept.contains(first));
        let header = if keeps_first { old.header() } else { old.header_without_first() };
        let mut text = Joined { file: self, text: header.into(), is_empty: true };
        for (index, new) in indices.into_iter().zip(&documents) {
            let new = match index {
                Some(index) => old.text_of(index, new.clone(), &kept),
                None => old.spell(new.clone()),
            };
            text.push(&new.map_err(|error| self.blame(error))?);
        }
        text.push(&old.footer(&kept));
        let new = self.read_back(text.finish(), &documents)?;
        old.require_nested_comments(&documents, &kept, &new).map(|()| new)
    }

    /// Gives the documents at `indices` their new values, and leaves all other text alone.
    fn with_values<'a>(
        &'a self,
        indices: &[usize],
        values: Vec<Entry<Item<'a>>>,
    ) -> Result<File, Error> {
        let mut values: HashMap<_, _> = indices.iter().zip(values).collect();
        self.each_edited(|index, editor| {
            values
                .remove(&index)
                .into_iter()
                .for_each(|new| editor.draft_mut().root.value = new.value);
            Ok(())
        })
    }

    fn read_back(&self, text: String, wanted: &[Entry<Item<'_>>]) -> Result<File, Error> {
        let all = 0..text.len();
        let new = Content::read(self.format(), text, all, false).ok().map(|new| self.with(new));
        let is_right = |new: &File| {
            let found: Vec<_> = new.roots().filter(|root| !File::is_unwritten(*root)).collect();
            found.len() == wanted.len()
                && wanted.iter().zip(found).all(|(wanted, found)| reads_as(wanted.view(), found))
        };
        let cause = "in this order, the documents would read differently";
        new.filter(is_right).ok_or_else(|| self.blame(Error::new(FaultKind::Refused, cause)))
    }

    /// Whether `root` is a document of only comments, or of nothing. A written `null` is not.
    #[doc(hidden)]
    pub fn is_unwritten(root: Item<'_>) -> bool {
        root.kind() == Kind::Null
            && root
                .as_tree_node()
                .is_some_and(|node| node.parent().is_none() && node.range().is_empty())
    }
}

/// In an edited document, an alias may follow a change to its anchor.
fn reads_as<'a>(wanted: View<'_, 'a, Item<'a>>, found: Item<'_>) -> bool {
    same_meaning(wanted, found) || (wanted.container().is_some() && satisfies(wanted, found))
}

/// The documents of a file before the edit.
struct OldDocuments<'a> {
    file: &'a File,
    /// The indices of those that have a value.
    indices: Vec<usize>,
    by_address: HashMap<usize, usize>,
}

impl<'a> OldDocuments<'a> {
    fn of(file: &'a File) -> Self {
        let written = || file.roots().enumerate().filter(|(_, root)| !File::is_unwritten(*root));
        let by_address = written().map(|(index, root)| (root.address(), index)).collect();
        OldDocuments { file, indices: written().map(|(index, _)| index).collect(), by_address }
    }

    /// The document that `new` goes on from.
    fn index_of(&self, new: &Entry<Item<'a>>) -> Option<usize> {
        let origins = [new.view().origin(), new.origin];
        origins.into_iter().flatten().find_map(|old| self.by_address.get(&old.address()).copied())
    }

    fn span(&self, index: usize) -> Range<usize> {
        self.file.content.document_span(index)
    }

    /// All before the first value, less the comments that stand directly above it.
    fn header(&self) -> &'a str {
        let (text, Some(&first)) = (self.file.text(), self.indices.first()) else {
            return self.file.text();
        };
        let root = self.file.content.root(first).expect("it was counted");
        let start = root.as_tree_node().map_or(0, |node| node.range().start);
        let mut line = lines::start(text, start);
        while line > 0 {
            let above = lines::start(text, lines::previous_end(text, line));
            if !root.notation().starts_comment(text[above..line].trim_start()) {
                break;
            }
            line = above;
        }
        &text[..line]
    }

    /// What stays at the top if the first document goes, as in [`File::remove_documents`].
    fn header_without_first(&self) -> &'a str {
        let root = self.file.content.root(0).and_then(Item::as_tree_node);
        let end = root.map_or(0, |root| root.document_span().start + root.file_header().len());
        &self.file.text()[..end.max(self.header().len())]
    }

    /// The documents of only comments between the last document before `index` that is `kept`, and
    /// the one at `index`. They go with that one.
    fn comments_before(&self, index: usize, kept: &BTreeSet<usize>) -> String {
        let start = kept.range(..index).next_back().or(self.indices.first()).copied();
        let between = start.unwrap_or(index)..index;
        let unwritten = between.filter(|other| self.indices.binary_search(other).is_err());
        unwritten.map(|other| &self.file.text()[self.span(other)]).collect()
    }

    /// All after the last document that is `kept`, less the documents that go.
    fn footer(&self, kept: &BTreeSet<usize>) -> String {
        let Some(&last) = self.indices.last() else { return String::new() };
        let before =
            if kept.contains(&last) { "".into() } else { self.comments_before(last, kept) };
        before + &self.file.text()[self.span(last).end..]
    }

    /// The document at `index` with its new value.
    fn text_of(
        &self,
        index: usize,
        new: Entry<Item<'a>>,
        kept: &BTreeSet<usize>,
    ) -> Result<String, Error> {
        let (root, span) =
            (self.file.content.root(index).expect("it was counted"), self.span(index));
        if root.as_node().is_some() {
            let mut editor = Editor::of(root);
            editor.draft_mut().root.value = new.value;
            let (edited, part) =
                (editor.finish()?.to_string(), &self.file.content.parts().all[index]);
            let own = edited[span.start - part.span.start..].trim_start_matches(['\r', '\n']);
            return Ok([own, &self.file.text()[part.span.end..span.end]].concat());
        } else if self.indices.first() != Some(&index) {
            return Ok(self.comments_before(index, kept) + &edited_document(root, new)?);
        }
        let text = self.file.text()[..span.start].to_owned() + &edited_document(root, new)?;
        Ok(text.strip_prefix(self.header()).map_or_else(|| text.clone(), String::from))
    }

    /// A document that becomes a part of another, beside further documents, has no place for the
    /// comments at its top and its end.
    fn require_nested_comments(
        &self,
        documents: &[Entry<Item<'a>>],
        kept: &BTreeSet<usize>,
        new: &File,
    ) -> Result<(), Error> {
        let nested = RefCell::new(Vec::new());
        for document in documents {
            document.any_inside(&|entry| {
                let index = entry.view().kept().and_then(|it| self.by_address.get(&it.address()));
                nested.borrow_mut().extend(index.filter(|index| !kept.contains(index)));
                false
            });
        }
        let mut nested =
            nested.into_inner().into_iter().filter_map(|it| self.file.content.root(it));
        let found = LazyCell::new(|| -> HashSet<_> {
            new.roots().flat_map(Item::comments_in_document).map(str::trim_end).collect()
        });
        let lacks = |comment: &&str| !found.contains(comment.trim_end());
        let Some(root) = nested.find(|root| root.comments_in_document().iter().any(lacks)) else {
            return Ok(());
        };
        let cause =
            "inside another document, this one would lose the comments at its top or its end";
        Err(self.file.blame(Error::new(FaultKind::Refused, cause).at(root.position())))
    }

    /// A new document, with the file's line ends. Among JSON Lines it is one line.
    fn spell(&self, new: Entry<Item<'a>>) -> Result<String, Error> {
        let is_one_line = |root: Item<'_>| root.source().is_some_and(|json| !json.contains('\n'));
        // An item of a list brings the comments above it.
        let item = new.origin.filter(|it| it.notation() == self.file.format().notation());
        let above = item.map(|it| it.comments().above).unwrap_or_default();
        let above: String = above.into_iter().flat_map(|line| [line, "\n"]).collect();
        let text = match self.file.format().is_streamed() && self.file.roots().all(is_one_line) {
            true => new.view().to_json(),
            false => self.file.format().excerpt_of(new)?,
        };
        Ok((above + &text).replace("\r\n", "\n").replace('\n', lines::line_break(self.file.text())))
    }
}

/// The text of a file that documents are added to.
struct Joined<'a> {
    file: &'a File,
    text: String,
    /// Whether the text is only the header so far.
    is_empty: bool,
}

impl Joined<'_> {
    fn push(&mut self, document: &str) {
        let (format, line_break) = (self.file.format(), lines::line_break(self.file.text()));
        if document.is_empty() {
            return;
        } else if let Some(guarded) = format.guarded_against_line_break(&self.text) {
            self.text = guarded;
        }
        self.end_line();
        if std::mem::take(&mut self.is_empty) {
            self.text.push_str(strip_separator(format.notation(), document));
        } else {
            self.text
                .extend([&format.separator_before(document).replace('\n', line_break), document]);
        }
    }

    /// The text, with a final line break unless that would change its last value.
    fn finish(mut self) -> String {
        if self.file.format().guarded_against_line_break(&self.text).is_none() {
            self.end_line();
        }
        self.text
    }

    fn end_line(&mut self) {
        if !self.text.is_empty() && !self.text.ends_with(['\n', '\r']) {
            self.text.push_str(lines::line_break(self.file.text()));
        }
    }
}
