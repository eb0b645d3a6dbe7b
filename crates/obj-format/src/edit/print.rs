//! Printing a value as its file has it, with its comments and its layout.

use std::sync::Arc;

use obj_edit::{Draft, Entry, Origin};
use obj_path::view::NodeView;
use obj_read::splicing::EditBuffer;
use obj_text::Item;
use obj_tree::lines;

use super::render;
use crate::{Error, File, Format};

impl Format {
    /// Like [`write`](Self::write), but a value from a file in this format also keeps its comments
    /// and its layout. An alias whose anchor is not part of the value is written out.
    ///
    /// ```
    /// # #[cfg(feature = "yaml")] {
    /// use obj_format::{File, Format};
    ///
    /// let file = File::parse("image:\n  tag: '1.10'   # pinned\n", Format::Yaml)?;
    /// assert_eq!(Format::Yaml.excerpt(file.root()?.try_get("image")?)?, "tag: '1.10'   # pinned\n");
    /// # }
    /// # Ok::<(), obj_format::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`write`](Self::write).
    pub fn excerpt(self, item: Item<'_>) -> Result<String, Error> {
        self.excerpt_of(Entry::kept(item))
    }

    /// Like [`excerpt`](Self::excerpt), for a value that an edit or a filter has made.
    #[doc(hidden)]
    pub fn excerpt_of(self, value: Entry<Item<'_>>) -> Result<String, Error> {
        let view = value.view();
        let has_new_comments =
            value.has_head_comments() || value.any_inside(&|it| it.comment.is_some());
        let document = view.origin().or(value.origin.filter(|&root| value.wraps(root)));
        let mut text = match document.filter(|origin| self.has_document(*origin)) {
            Some(root) => without_separator(root, edited_document(root, value)?),
            None if self.is_streamed() || !(has_new_comments || has_text_in(self, view)) => {
                self.write(view)?
            }
            None => self.pasted(value)?,
        };
        text = self.guarded_against_line_break(&text).unwrap_or(text);
        if !text.is_empty() && !text.ends_with(['\n', '\r']) {
            text.push_str(lines::line_break(&text));
        }
        Ok(text)
    }

    /// If a line break after `text` would become part of its last value: the text, changed so that
    /// it does not. In YAML, `|` becomes `|-`.
    #[doc(hidden)]
    pub fn guarded_against_line_break(self, text: &str) -> Option<String> {
        let guard = self.details().guard_last_value.filter(|_| !text.ends_with(['\n', '\r']))?;
        let all = 0..text.len();
        let tree =
            obj_read::read(self.notation(), Arc::new(text.into()), all.clone(), false).ok()?;
        let last = tree.roots().last()?;
        let mut buffer = EditBuffer::new(text, all);
        guard(&mut buffer, last);
        Some(buffer.finish()).filter(|guarded| guarded != text)
    }

    /// Whether `item` is the root of a document in this format, which has been read as a tree.
    fn has_document(self, item: Item<'_>) -> bool {
        item.notation() == self.notation()
            && item.as_tree_node().is_some_and(|it| it.parent().is_none())
    }

    /// The text of an empty file in this format, after an edit has put `value` there.
    fn pasted(self, value: Entry<Item<'_>>) -> Result<String, Error> {
        let (empty, mut value) = (File::parse("", self)?, Some(value));
        let file = empty.edited(|_, editor| {
            let root = &mut editor.draft_mut().root;
            let Entry { value, head_comment, .. } = value.take().expect("there is one document");
            (root.value, root.head_comment, root.is_assigned) = (value, head_comment, true);
            Ok::<_, Error>(())
        })?;
        Ok(file.text().into())
    }
}

/// Whether a container has entries from a file in `format`, which may bring comments and layout.
fn has_text_in<'v, 'a: 'v>(format: Format, value: obj_edit::View<'v, 'a, Item<'a>>) -> bool {
    let is_own =
        |origin: Option<Item<'_>>| origin.is_some_and(|it| it.notation() == format.notation());
    let mut pending = vec![value];
    while let Some(container) = pending.pop() {
        if container.children().any(|child| is_own(child.entry_origin()) || is_own(child.origin()))
        {
            return true;
        }
        pending.extend(
            container.children().filter(|child| child.container().is_some() && !child.is_empty()),
        );
    }
    false
}

/// The text of the document `root`, with its markers, once its value is `value`.
pub(super) fn edited_document<'a>(root: Item<'a>, value: Entry<Item<'a>>) -> Result<String, Error> {
    let mut draft = Draft::new(root);
    (draft.root.value, draft.root.head_comment) = (value.value, value.head_comment);
    let is_touched = draft.root.replaces(root) || draft.root.head_comment.is_some();
    let rendered = if is_touched { render(&draft)? } else { None };
    let old = || root.as_tree_node().map_or("", |node| &node.text()[node.document_span()]).into();
    Ok(rendered.map_or_else(old, |new| new.text.to_string()))
}

/// Drops the line that only parts the document `root` from the one before it.
fn without_separator(root: Item<'_>, text: String) -> String {
    let is_later = root
        .as_tree_node()
        .is_some_and(|node| node.tree().lines_before > 0 || node.tree().root(0) != Some(node));
    match is_later {
        true => strip_separator(root.notation(), &text).into(),
        false => text,
    }
}

/// `text` without its first line, if that is only a separator of documents.
pub(super) fn strip_separator(notation: obj_tree::Notation, text: &str) -> &str {
    let separator = notation.document_separator.unwrap_or_default().trim_end();
    let (first_line, rest) = text.split_at(lines::next(text, 0));
    if !separator.is_empty() && first_line.trim_end() == separator { rest } else { text }
}
