//! A walk over a file in any format.

use obj_edit::Origin;
use obj_path::view::NodeView;
use obj_path::{Key, Segment};
use traverse::engine::{Child, Cursor, Options, Tree};

use super::Walk;
use crate::item::Keyed;
use crate::{Error, Item};

struct Items<'w>(&'w Options);

impl<'a> Tree<'a> for Items<'_> {
    type Child = Keyed<'a>;
    type Children = Box<dyn Iterator<Item = Keyed<'a>> + 'a>;

    fn options(&self) -> &Options {
        self.0
    }

    fn all(&self, container: Keyed<'a>) -> Option<Self::Children> {
        let children =
            container.item.children().zip(0..).map(|(item, index)| Keyed { item, index });
        if container.item.is_empty() { None } else { Some(Box::new(children)) }
    }

    fn only(container: Keyed<'a>, segment: Segment<'_>) -> Option<Self::Children> {
        let index = segment.index_in(container.item.len()).unwrap_or(0);
        Some(Box::new(container.item.child(segment).map(|item| Keyed { item, index }).into_iter()))
    }
}

impl Walk {
    /// Hands over the pointer and the value of each entry below `root`, until `take` gives `false`.
    ///
    /// ```
    /// let (doc, mut found) = (obj_text::Document::parse(r#"{"a": [1, 2]}"#)?, Vec::new());
    /// obj_text::Walk::new().try_for_each(doc.root().into(), |pointer, _| {
    ///     found.push(pointer.to_owned());
    ///     Ok::<_, obj_text::Error>(true)
    /// })?;
    /// assert_eq!(found, ["/a/0", "/a/1"]);
    /// # Ok::<(), obj_text::Error>(())
    /// ```
    ///
    /// # Errors
    /// That of `take`, or as [`Walker::next_entry`](super::Walker::next_entry).
    #[inline]
    pub fn try_for_each<'a, E: From<Error>>(
        &self,
        root: Item<'a>,
        mut take: impl FnMut(&str, Item<'a>) -> Result<bool, E>,
    ) -> Result<(), E> {
        if let Some(node) = root.as_node() {
            let mut walker = self.over(node);
            while let Some(entry) = walker.next_entry()?
                && take(entry.pointer(), entry.value().into())?
            {}
            return Ok(());
        }
        let (mut tree, regex) = (Items(&self.options), self.options.regex.as_deref());
        let mut cursor = Cursor::new(&tree, Keyed { item: root, index: 0 });
        while let Some(Keyed { item, .. }) = cursor.next(&mut tree) {
            let pointer = cursor.write_path(|entry, pointer| {
                entry.with_key(|key: Key<'_>| Segment::from(key).append_to_pointer(pointer));
                Ok::<(), E>(())
            })?;
            if regex.is_none_or(|regex| regex.is_match(pointer)) && !take(pointer, item)? {
                break;
            }
        }
        Ok(())
    }
}
