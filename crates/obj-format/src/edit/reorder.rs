//! Editing the list of a file's documents: sorting, dropping and adding them, with their comments.

use std::ops::Range;

use foldhash::HashMap;
use obj_edit::{Entry, Origin};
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
        let keeps_first = indices.contains(&old.indices.first().copied());
        let header = if keeps_first { old.header() } else { old.header_without_first() };
        let mut text = Joined { file: self, text: header.into(), is_empty: true };
        for (index, new) in indices.into_iter().zip(&documents) {
            let new = match index {
                Some(index) => old.text_of(index, new.clone()),
                None => old.spell(new.clone()),
            };
            text.push(&new.map_err(|error| self.blame(error))?);
        }
        text.push(old.footer());
        self.read_back(text.text, &documents)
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
                && wanted
                    .iter()
                    .zip(found)
                    .all(|(wanted, found)| same_meaning(wanted.view(), found))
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
        match self.file.content.tree() {
            Some(tree) => tree.document_span(index),
            None => self.file.content.parts().all[index].span.clone(),
        }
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

    /// The documents with no value after the last that has one.
    fn footer(&self) -> &'a str {
        self.indices.last().map_or("", |&last| &self.file.text()[self.span(last).end..])
    }

    /// The document at `index` with its new value. Documents of only comments go with the one after them.
    fn text_of(&self, index: usize, new: Entry<Item<'a>>) -> Result<String, Error> {
        let root = self.file.content.root(index).expect("it was counted");
        if root.as_node().is_some() {
            let mut editor = Editor::of(root);
            editor.draft_mut().root.value = new.value;
            return Ok(editor.finish()?.to_string().trim_start_matches(['\r', '\n']).into());
        }
        let earlier = self.indices[..self.indices.partition_point(|&other| other < index)].last();
        let start = earlier.map_or(0, |&earlier| self.span(earlier).end);
        let text = self.file.text()[start..self.span(index).start].to_owned()
            + &edited_document(root, new)?;
        Ok(match text.strip_prefix(self.header()) {
            Some(rest) if earlier.is_none() => rest.into(),
            _ => text,
        })
    }

    /// A new document, with the file's line ends. Among JSON Lines it is one line.
    fn spell(&self, new: Entry<Item<'a>>) -> Result<String, Error> {
        let is_one_line = |root: Item<'_>| root.source().is_some_and(|json| !json.contains('\n'));
        let text = match self.file.format().is_streamed() && self.file.roots().all(is_one_line) {
            true => new.view().to_json(),
            false => self.file.format().excerpt_of(new)?,
        };
        Ok(text.replace("\r\n", "\n").replace('\n', lines::line_break(self.file.text())))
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
        self.end_line();
        if std::mem::take(&mut self.is_empty) {
            self.text.push_str(strip_separator(format.notation(), document));
        } else {
            self.text
                .extend([&format.separator_before(document).replace('\n', line_break), document]);
        }
        self.end_line();
    }

    fn end_line(&mut self) {
        if !self.text.is_empty() && !self.text.ends_with(['\n', '\r']) {
            self.text.push_str(lines::line_break(self.file.text()));
        }
    }
}
