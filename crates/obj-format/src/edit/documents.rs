use obj_path::view::NodeView;
use obj_text::Item;
use obj_tree::FaultKind;

use crate::content::Content;
use crate::{Error, File};

impl File {
    /// Removes each document for which `goes` says so, given its index and its root.
    /// The others keep their text, and the comments at the top of the file stay. Returns how many it removed.
    ///
    /// ```
    /// # #[cfg(feature = "yaml")] {
    /// use obj_format::{File, Format};
    ///
    /// let mut file = File::parse("kind: Job  # once\n---\nkind: Pod\n", Format::Yaml)?;
    /// file.remove_documents(|index, _| index == 1)?;
    /// assert_eq!(file.text(), "kind: Job  # once\n");
    /// # }
    /// # Ok::<(), obj_format::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the others would then read differently. The file then stays as it was.
    pub fn remove_documents(
        &mut self,
        mut goes: impl FnMut(usize, Item<'_>) -> bool,
    ) -> Result<usize, Error> {
        let (old, content) = (self.text(), &self.content);
        let (mut text, mut copied, mut kept) = (String::new(), 0, Vec::new());
        for (index, root) in self.roots().enumerate() {
            if !goes(index, root) {
                kept.push(root);
                continue;
            }
            let span = content.document_span(index);
            text.push_str(&old[copied..span.start]);
            if index == 0 {
                let header = root.as_tree_node().map_or("", |root| root.file_header());
                text.extend(Some(header).filter(|it| !it.trim().is_empty()));
            }
            // A directive or a bare document may only follow the end of another.
            let ends_itself = old[span.clone()].lines().any(|line| line.trim_end() == "...");
            if ends_itself
                && !kept.is_empty()
                && !old[span.end..].starts_with("---")
                && span.end < old.len()
            {
                text.extend(["...", obj_tree::lines::line_break(old)]);
            }
            copied = span.end;
        }
        let count = content.count() - kept.len();
        if count == 0 {
            return Ok(0);
        }
        text.push_str(&old[copied..]);
        let data = content.data.start..text.len() - (old.len() - content.data.end);
        let new = Content::read(self.format(), text, data, false).ok().map(|new| self.with(new));
        let kept: Vec<_> = kept.into_iter().map(Item::to_json).collect();
        // Front matter, TOML and .env with nothing in them are still a document.
        let is_right =
            |new: &File| kept.is_empty() || new.roots().map(Item::to_json).eq(kept.iter().cloned());
        let cause = "without these documents, the others would read differently";
        *self = new
            .filter(is_right)
            .ok_or_else(|| self.blame(Error::new(FaultKind::Refused, cause)))?;
        Ok(count)
    }
}
