//! A short way for the bulk of a large document: plain data that goes where nothing was before.
//!
//! Nothing can come to lie below such nodes, so they are sealed, and no later read looks for what
//! they inherit.

use obj_path::Key;
use obj_path::view::Kind;

use super::Writer;
use crate::content::Content;
use crate::input::Input;
use crate::{NodeId, Result};

impl Writer<'_> {
    /// Adds a field with all below it. `input` must be [plain](Input::is_plain).
    #[inline]
    pub(super) fn add_fresh<'i>(
        &mut self,
        parent: NodeId,
        key: Key<'_>,
        input: impl Input<'i>,
    ) -> Result<NodeId> {
        let content = match input.kind() {
            Some(Kind::Object) => Ok(Content::Object),
            Some(Kind::Array) => Ok(Content::List),
            _ => self.content(parent, input),
        };
        let added = content.and_then(|content| {
            let is_container = !content.is_value();
            let node = self.store.tree.overwrite(parent, key, content)?;
            self.store.layering.record(node, input.offset());
            if is_container {
                self.add_fresh_fields(node, input)?;
            }
            Ok(node)
        });
        added.map_err(|error| self.locate_field(error.at_offset(input.offset()), parent, key))
    }

    fn add_fresh_fields<'i>(&mut self, node: NodeId, input: impl Input<'i>) -> Result<()> {
        self.nested(|writer| {
            if input.is_object() {
                for (key, value) in input.entries() {
                    writer.add_fresh(node, Key::Name(&key), value)?;
                }
            } else {
                for (index, element) in input.elements().enumerate() {
                    writer.add_fresh(node, Key::Index(index), element)?;
                }
            }
            Ok(())
        })
    }
}
