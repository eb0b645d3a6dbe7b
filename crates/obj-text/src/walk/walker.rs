use obj_path::Segment;
use traverse::engine::Cursor;

use super::Walk;
use super::text::Text;
use crate::children::{Child, Children};
use crate::{Error, Node};

/// A running [`Walk`]. It lends each entry's pointer from one buffer, so it is no `Iterator`.
#[derive(Debug)]
pub struct Walker<'w, 'd> {
    text: Text<'w>,
    cursor: Cursor<Child<'d>, Children<'d>>,
}

/// What a [`Walker`] has come to.
#[derive(Clone, Copy, Debug)]
pub struct Entry<'e, 'd> {
    path: &'e str,
    value: Node<'d>,
    depth: usize,
}

impl<'e, 'd> Entry<'e, 'd> {
    /// The RFC 6901 pointer, from the root of the walk.
    pub fn pointer(&self) -> &'e str {
        self.path
    }

    /// The value.
    pub fn value(&self) -> Node<'d> {
        self.value
    }

    /// The number of segments in the pointer.
    pub fn depth(&self) -> usize {
        self.depth
    }
}

impl<'w, 'd> Walker<'w, 'd> {
    pub(super) fn new(walk: &'w Walk, root: Node<'d>) -> Self {
        let text = Text::new(walk, root);
        Walker { cursor: Cursor::new(&text, Child::alone(root)), text }
    }

    /// The next entry, or `None` after the last.
    ///
    /// # Errors
    /// If the entry's pointer has a key with half a surrogate pair. The walk can go on.
    pub fn next_entry(&mut self) -> Result<Option<Entry<'_, 'd>>, Error> {
        let regex = self.text.options.regex.as_deref();
        while let Some(Child { value, .. }) = self.cursor.next(&mut self.text) {
            let path = self.cursor.write_path(append_to_pointer)?;
            if regex.is_none_or(|regex| regex.is_match(path)) {
                return Ok(Some(Entry {
                    path: self.cursor.written_path(),
                    value,
                    depth: self.cursor.depth(),
                }));
            }
        }
        Ok(None)
    }
}

#[inline]
fn append_to_pointer(entry: &Child<'_>, pointer: &mut String) -> Result<(), Error> {
    let name = if entry.is_member() { Some(entry.name()?) } else { None };
    name.as_deref().map_or(Segment::Index(entry.index), Segment::Key).append_to_pointer(pointer);
    Ok(())
}
