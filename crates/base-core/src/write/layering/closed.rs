//! A closed config: later layers may use only the keys of the bottom layer.

use obj_path::internal::printable;
use obj_support::did_you_mean;

use crate::content::{Content, Shape};
use crate::read::Reader;
use crate::write::Writer;
use crate::{Cursor, Error, ErrorKind, NodeId, Result, Stored, settings};

const MOST_STRAY_KEYS: usize = 100;

impl Writer<'_> {
    /// The node of the bottom layer whose keys `node` must keep to; `None` if any key will do.
    #[inline]
    pub(in crate::write) fn allowed_keys(&self, node: NodeId) -> Result<Option<NodeId>> {
        match self.store.layering.bottom {
            Some(bottom) if !self.scope.in_template => {
                Ok(self.counterpart(self.stored(bottom)?, self.stored(node)?))
            }
            _ => Ok(None),
        }
    }

    fn counterpart<'s>(&'s self, bottom: Stored<'s>, node: Stored<'s>) -> Option<NodeId> {
        let mut reader = Reader::new(self.store);
        let mut closed = |at| reader.origin(&at).ok().filter(|at| !is_open(at.node()));
        let mut at = closed(Cursor::from(bottom))?;
        for key in Cursor::from(node).trail().filter_map(Stored::key) {
            at = closed(at.field(&*key)?)?;
        }
        Some(at.node().id())
    }

    /// Notes `key`, which is written into `node` at `offset`, if `allowed` lacks it.
    pub(in crate::write) fn check_key(
        &mut self,
        allowed: NodeId,
        node: NodeId,
        key: &str,
        offset: Option<u32>,
    ) -> Result<()> {
        let allowed = self.stored(allowed)?;
        if allowed.field(key).is_some() {
            return Ok(());
        }
        let bottom = settings::layer_name(allowed).unwrap_or_default();
        let hint = did_you_mean(key, allowed.fields().filter_map(Stored::key));
        let message = format!("{bottom} has no key `{}`{hint}", printable(key));
        let error = self.locate(Error::new(ErrorKind::UnknownKey, message).at_offset(offset), node);
        self.store.layering.stray_keys.push(error);
        // Finding the line and the nearest key takes time for each.
        if self.store.layering.stray_keys.len() >= MOST_STRAY_KEYS {
            return Err(Error::all(&self.store.layering.stray_keys, "or more keys are unknown"));
        }
        Ok(())
    }
}

/// Whether the node leaves it to later layers what is inside.
fn is_open(node: Stored<'_>) -> bool {
    match Shape::of(node) {
        Shape::Object => node.fields().next().is_none(),
        Shape::List => true,
        Shape::Value(holder) => {
            matches!(holder.payload(), Content::Null | Content::Required(_) | Content::Json(_))
                && !holder.payload().to_scalar().is_some_and(|scalar| scalar.is_number())
        }
    }
}
