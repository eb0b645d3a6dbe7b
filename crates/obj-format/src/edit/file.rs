//! The edits that a `File` offers.

use std::sync::{Arc, LazyLock};

use obj_edit::{Incoming, Placing, Value};
use obj_path::AsPath;
use obj_path::view::{Kind, NodeView};
use obj_read::detect;
use obj_text::{Document, Editor, Item};
use obj_tree::{FaultKind, Tree, lines};
use serde::Serialize;

use super::{Rendered, Verbatim, render};
use crate::content::Content;
use crate::{Error, File, Format};

impl File {
    /// Sets the value at `path` in the only document, and creates the objects that lead to it.
    ///
    /// ```
    /// # #[cfg(feature = "toml")] {
    /// use obj_format::{File, Format};
    ///
    /// let mut file = File::parse("[package]\nversion = \"1.2.0\"  # bumped\n", Format::Toml)?;
    /// file.set("package.version", "1.3.0")?;
    /// assert_eq!(file.text(), "[package]\nversion = \"1.3.0\"  # bumped\n");
    /// # }
    /// # Ok::<(), obj_format::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`edit`](Self::edit).
    pub fn set(&mut self, path: impl AsPath, value: impl Serialize) -> Result<(), Error> {
        self.edit(|editor| editor.set(path, value))
    }

    /// Like [`set`](Self::set), for a value that is written in the file's own format.
    ///
    /// ```
    /// # #[cfg(feature = "yaml")] {
    /// use obj_format::{File, Format};
    ///
    /// let mut file = File::parse("mode: 0600\n", Format::Yaml)?;
    /// file.set_verbatim("mode", "0644")?;
    /// file.set_verbatim("bucket", "!Ref Store")?;
    /// assert_eq!(file.text(), "mode: 0644\nbucket: !Ref Store\n");
    /// # }
    /// # Ok::<(), obj_format::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `text` is not one value, and as [`edit`](Self::edit).
    pub fn set_verbatim(&mut self, path: impl AsPath, text: &str) -> Result<(), Error> {
        self.require_one_document()?;
        let path = path.to_path().map_err(|error| self.blame(obj_text::Error::from(error)))?;
        let value = Verbatim::parse(text, self.format()).map_err(|error| self.blame(error))?;
        *self = self.edited(|_, editor| {
            let put = editor.put(&path, Incoming::kept(value.item(), true), Placing::Replace);
            put.map(drop).map_err(|error| self.blame(error))
        })?;
        Ok(())
    }

    /// Edits the only document with an [`Editor`]. Only the lines that must change do, and what
    /// is moved keeps its spelling, tag and comments.
    /// A file with no data, or with only null, starts as an empty object.
    ///
    /// ```
    /// # #[cfg(feature = "yaml")] {
    /// use obj_format::{File, Format};
    ///
    /// let mut file = File::parse("tag: '1.10'  # pinned\ndebug: true\n", Format::Yaml)?;
    /// file.edit(|editor| editor.set("tag", "1.11")?.del("debug"))?;
    /// assert_eq!(file.text(), "tag: '1.11'  # pinned\n");
    /// # }
    /// # Ok::<(), obj_format::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a step fails, the file has several documents, the format cannot hold a new value, or the
    /// edit would change more than was asked, as one through an alias would.
    /// The file then stays as it was.
    pub fn edit<F>(&mut self, steps: F) -> Result<(), Error>
    where
        F: for<'e, 'd> FnOnce(&'e mut Editor<'d>) -> Result<&'e mut Editor<'d>, obj_text::Error>,
    {
        self.require_one_document()?;
        let mut steps = Some(steps);
        *self = self.edited(|_, editor| {
            steps
                .take()
                .map_or(Ok(()), |steps| steps(editor).map(drop))
                .map_err(|it| self.blame(it))
        })?;
        Ok(())
    }

    /// This file after `steps` have edited each document, whose index they are given. They may
    /// bring in values of other files, which keep their spelling and comments.
    /// An empty YAML document among others is left out.
    ///
    /// ```
    /// # #[cfg(feature = "yaml")] {
    /// use obj_format::{Error, File, Format};
    ///
    /// let file = File::parse("name: a\n---\nname: b\n", Format::Yaml)?;
    /// let layer = File::parse("mode: 0440  # read only\n", Format::Yaml)?;
    /// let file = file.edited(|index, editor| {
    ///     if index == 1 {
    ///         editor.merge(layer.root()?, &Default::default());
    ///     }
    ///     Ok::<_, Error>(())
    /// })?;
    /// assert_eq!(file.text(), "name: a\n---\nname: b\nmode: 0440  # read only\n");
    /// # }
    /// # Ok::<(), obj_format::Error>(())
    /// ```
    ///
    /// # Errors
    /// The first error of `steps`, and as [`edit`](Self::edit).
    pub fn edited<'a, E: From<Error>>(
        &'a self,
        mut steps: impl FnMut(usize, &mut Editor<'a>) -> Result<(), E>,
    ) -> Result<File, E> {
        static EMPTY: LazyLock<Document<'_>> =
            LazyLock::new(|| Document::parse("{}").expect("it is JSON"));
        let is_alone = self.content.count() < 2;
        self.each_edited(|index, editor| {
            if editor.original().kind() != Kind::Null || self.format().is_streamed() {
                return steps(index, editor);
            }
            if is_alone {
                editor.draft_mut().root.value = Value::copy_of(EMPTY.root());
                steps(index, editor)?;
                let root = &editor.draft_mut().root;
                if root.view().kind() == Kind::Object && root.view().is_empty() && !root.is_assigned
                {
                    *editor = Editor::of(editor.original());
                }
            }
            Ok(())
        })
    }

    /// Changes the text so that it reads as `json`, which is [`json`](Self::json) after any edits.
    /// Only the lines that must change do. Further documents are added to the end of a YAML file.
    ///
    /// JSON does not say where a value came from, so prefer [`edit`](Self::edit).
    /// A YAML alias stays if `json` has its anchor's value in its place, and is written out if not.
    /// In a `.env` file, a number or a boolean becomes text.
    ///
    /// ```
    /// # #[cfg(feature = "toml")] {
    /// use obj_format::{File, Format};
    ///
    /// let mut file = File::parse("port = 80  # web\n", Format::Toml)?;
    /// file.update(r#"{"port": 443, "tls": true}"#)?;
    /// assert_eq!(file.text(), "port = 443  # web\ntls = true\n");
    /// # }
    /// # Ok::<(), obj_format::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `json` is malformed, or does not tell which of two items with different tags or spellings
    /// stays, and as [`edit`](Self::edit).
    pub fn update(&mut self, json: &str) -> Result<(), Error> {
        let wanted = Content::read(Format::Json, json.into(), 0..json.len(), false);
        let wanted = wanted.map_err(|error| self.blame(error))?;
        let (count, has) = (wanted.count(), self.content.count());
        if self.format().is_streamed() && count != has {
            // The documents that both have keep their text.
            let (shared, old) = (count.min(has), self.text());
            let end = |of: &Content| {
                shared.checked_sub(1).map_or(0, |last| of.parts().all[last].span.end)
            };
            let cut = if has < count { old.len() } else { end(&self.content) };
            let has_comment = old[lines::skip_spaces(old, cut)..].starts_with("//");
            let kept = &old[..if has_comment { lines::end(old, cut) } else { cut }];
            let gap =
                if kept.is_empty() || kept.ends_with('\n') { "" } else { lines::line_break(old) };
            let text = [kept, gap, json[end(&wanted)..].trim_start()].concat();
            let all = 0..text.len();
            let mut resized = self.with(Content::read(Format::Json, text, all, false)?);
            return resized.update(json).map(|()| *self = resized);
        }
        let can_grow = self.format().notation().document_separator.is_some()
            && !self.content.has_front_matter();
        if count < has || (count > has.max(1) && !can_grow) {
            let cause = format!("the edit has {count} documents, and the file {has}");
            return Err(self.blame(Error::new(FaultKind::Refused, cause)));
        }
        let grown = self.with_documents(count)?;
        *self = grown.each_edited(|index, editor| {
            wanted
                .root(index)
                .map_or(Ok(()), |root| editor.rewrite(root).map(drop))
                .map_err(|it| self.blame(it))
        })?;
        Ok(())
    }

    /// With further YAML documents of null, up to `count`.
    fn with_documents(&self, count: usize) -> Result<File, Error> {
        let content = self.content.started();
        if count == 0 || (count <= content.count() && self.content.count() > 0) {
            return Ok(self.clone());
        }
        let (old, more) = (&**content.text, count - content.count());
        let end = if lines::ends_lines_with_returns(old) { "\r" } else { lines::line_break(old) };
        let gap = if old.ends_with(['\n', '\r']) || more == 0 { "" } else { end };
        let text = [old, gap, &format!("---{end}~{end}").repeat(more)].concat();
        let data = content.data.start..content.data.end + text.len() - old.len();
        let grown = self.with(Content::read(self.format(), text, data, false)?);
        // The line break that is added would become part of a block of text.
        let last = self.roots().zip(grown.roots()).last();
        if last.is_some_and(|(old, new)| old.to_json() != new.to_json()) {
            return Err(
                self.blame(Error::new(FaultKind::Refused, "the last line has no line break"))
            );
        }
        Ok(grown)
    }

    pub(super) fn each_edited<'a, E: From<Error>>(
        &'a self,
        mut steps: impl FnMut(usize, &mut Editor<'a>) -> Result<(), E>,
    ) -> Result<File, E> {
        let content = self.content.started();
        let old = content.tree().map_or(&**content.text, |tree| tree.text());
        let (mut text, mut copied, mut whole) = (String::new(), None, None);
        let mut has_anchors = content.tree().is_some_and(Tree::has_anchors);
        for index in 0..content.count() {
            let root: Item<'a> = content.root(index).expect("it was counted");
            let mut editor = Editor::of(root);
            steps(index, &mut editor)?;
            if !editor.is_touched() {
                continue;
            }
            let (span, new) = if self.format().is_streamed() {
                let edited = editor.finish().map_err(|error| self.blame(error))?;
                (content.parts().all[index].span.clone(), Arc::new(edited.to_string()))
            } else {
                let draft = editor.checked_draft().map_err(|error| self.blame(error))?;
                let Some(Rendered { span, text, tree }) =
                    render(draft).map_err(|it| self.blame(it.moved_down(content.lines_before)))?
                else {
                    continue;
                };
                has_anchors |= tree.has_anchors();
                if span.len() == old.len() && !lines::ends_lines_with_returns(&content.text) {
                    whole = Some(Content::of_tree(self.format(), text, tree));
                    break;
                }
                (span, text)
            };
            text.extend([&old[copied.unwrap_or(0)..span.start], &new]);
            copied = Some(span.end);
        }
        Ok(match (whole, copied) {
            (Some(whole), _) => self.with(whole),
            (None, Some(copied)) => {
                // A tree's text ends with its front matter.
                self.with_text(
                    content,
                    text + &old[copied..] + &content.text[old.len()..],
                    has_anchors,
                )?
            }
            (None, None) => self.clone(),
        })
    }

    /// `text` is that of `old`, with some documents replaced by ones that have been read back.
    fn with_text(&self, old: &Content, mut text: String, has_anchors: bool) -> Result<File, Error> {
        if !self.format().is_streamed() && lines::ends_lines_with_returns(&old.text) {
            text = text.replace('\n', "\r");
        }
        let data = old.data.start..text.len() - (old.text.len() - old.data.end);
        if old.has_front_matter()
            && detect::front_matter(&text).ok() != Some((self.format().notation(), data.clone()))
        {
            let cause = "a line of the new value would end the front matter";
            return Err(self.blame(Error::new(FaultKind::Refused, cause)));
        }
        // The limits on size and on aliases are for all documents together.
        let is_checked = old.tree().is_some() && !has_anchors && text.len() < 1 << 30;
        Ok(self.with(match is_checked {
            true => Content::checked(self.format(), Arc::new(text), data),
            false => {
                Content::read(self.format(), text, data, false).map_err(|it| self.blame(it))?
            }
        }))
    }
}
