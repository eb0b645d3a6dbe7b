//! Overriding part of what a reference gives.
//!
//! The overriding node inherits from the reference's target. Each new layer may change that target,
//! so all such nodes are bound again after each.

use crate::content::{Content, Shape, link_of};
use crate::input::{Built, Input};
use crate::link::Link;
use crate::read::{Mask, NoTarget, Reader};
use crate::write::Writer;
use crate::{Cursor, Error, ErrorKind, NodeId, Result, Stored};

impl Writer<'_> {
    /// Turns a node that inherits a reference into a container of the given kind, which inherits
    /// from the target. [`Content::Empty`] takes the kind of the target.
    pub(in crate::write) fn override_reference(
        &mut self,
        node: NodeId,
        kind: Content,
    ) -> Result<()> {
        let stored = self.stored(node)?;
        let root = Cursor::from(stored).root().node().id();
        let Some(link) = link_of(stored).filter(|_| !stored.payload().is_value()).cloned() else {
            self.replace(node)?;
            return Ok(self.store.tree.set_payload(node, kind)?);
        };
        self.store.tree.set_payload(node, kind)?;
        self.inherit_nothing(node)?;
        // A later layer may yet give the target, so only the last binding reports errors.
        self.bind(node, &link, root).ok();
        self.store.layering.overrides.push((node, link));
        Ok(())
    }

    fn inherit_nothing(&mut self, node: NodeId) -> Result<()> {
        let tree = &mut self.store.tree;
        let nothing =
            *self.store.layering.nothing.get_or_insert_with(|| tree.create(Content::Empty));
        Ok(tree.set_prototype(node, nothing)?)
    }

    /// Binds every override to its target as `top` has it. Gives the first error, after trying all.
    pub(super) fn bind_overrides(&mut self, top: NodeId) -> Result<()> {
        let overrides = std::mem::take(&mut self.store.layering.overrides);
        let mut outcome = Ok(());
        // A target may lie inside another override, and each round settles one more such level.
        for _ in 0..=overrides.len().min(obj_path::limits::MAX_DEPTH) {
            let bound: Vec<_> =
                overrides.iter().map(|(node, link)| self.bind(*node, link, top)).collect();
            let is_settled = !bound.iter().any(|changed| matches!(changed, Ok(true)));
            outcome = bound.into_iter().try_for_each(|changed| changed.map(drop));
            if is_settled {
                break;
            }
        }
        self.store.layering.overrides = overrides;
        outcome
    }

    /// Tells whether the node inherits from another than before.
    fn bind(&mut self, node: NodeId, link: &Link, top: NodeId) -> Result<bool> {
        let Some(holder) = self.shown_at(node, top) else { return Ok(false) };
        let mut reader = Reader::new(self.store);
        let target = match reader.target(&holder, link) {
            Ok(target) => Some((reader.hides(&target, Mask::Secrets), reader.origin(&target)?)),
            Err(NoTarget::MakesText) => None,
            Err(miss) => return Err(miss.into_error(&holder, link.as_route())),
        };
        let stored = self.stored(node)?;
        let fits = |target: Stored<'_>| {
            matches!(
                (stored.payload(), Shape::of(target)),
                (Content::Object | Content::Empty, Shape::Object)
                    | (Content::List | Content::Empty, Shape::List)
            )
        };
        let target = target.filter(|(_, target)| fits(target.node()));
        let is_secret = target.as_ref().is_some_and(|(is_secret, _)| *is_secret);
        let target = target.map(|(_, target)| target.node().id());
        let before = stored.prototype().map(Stored::id);
        drop((reader, holder));
        if is_secret {
            self.mark_secret(node)?;
        }
        match target {
            _ if target.or(self.store.layering.nothing) == before => return Ok(false),
            Some(target) => self.store.tree.set_prototype(node, target).map_err(|_| {
                let message =
                    "a cycle of references: it overrides a reference that leads back here";
                self.locate(Error::new(ErrorKind::Cycle, message), node)
            })?,
            None => self.inherit_nothing(node)?,
        }
        Ok(true)
    }

    /// The place of a stored node as `top` has it; `None` if a later layer has replaced it.
    fn shown_at(&self, node: NodeId, top: NodeId) -> Option<Cursor<'_>> {
        let (node, mut at) = (self.stored(node).ok()?, self.store.tree.cursor(top).ok()?);
        let mut in_template = false;
        for step in Cursor::from(node).trail().skip(1) {
            in_template |= step.is_annex();
            at.enter(if in_template { step } else { at.node().field(&*step.key()?)? });
        }
        at.node().layers().any(|layer| layer == node).then_some(at)
    }

    /// Notes what a list inherits as it is added to. Its new elements have fixed indices, so they
    /// cannot follow an override that is bound to another list later.
    pub(in crate::write) fn watch_list(&mut self, node: NodeId) -> Result<()> {
        if !self.store.layering.overrides.is_empty()
            && let Some(below) = self.stored(node)?.prototype().map(Stored::id)
        {
            self.store.layering.extended_lists.push((node, below));
        }
        Ok(())
    }

    pub(super) fn check_extended_lists(&self, top: NodeId) -> Result<()> {
        for &(node, below) in &self.store.layering.extended_lists {
            if self.shown_at(node, top).is_some()
                && self.stored(node)?.prototype().map(Stored::id) != Some(below)
            {
                let message = "this adds to an array that comes by a reference, and that is only \
                               settled later; write the whole array here";
                return Err(self.locate(Error::new(ErrorKind::InvalidSetting, message), node));
            }
        }
        Ok(())
    }

    /// Sets one value below `node`, and keeps all beside it: in arrays, and behind references.
    /// Gives the node of the value.
    pub(super) fn set_at<'i>(
        &mut self,
        mut node: NodeId,
        keys: &[String],
        value: impl Input<'i>,
    ) -> Result<NodeId> {
        for (nth, key) in keys.iter().enumerate() {
            let stored = self.stored(node)?;
            if link_of(stored).is_some() {
                self.override_reference(node, Content::Empty)?;
            } else if Shape::of(stored).holder().is_some() {
                self.make_object(node)?;
            }
            if matches!(Shape::of(self.stored(node)?), Shape::List)
                && self.stored(node)?.field(key).is_none()
            {
                self.watch_list(node)?;
            }
            if let Some(allowed) = self.allowed_keys(node)? {
                self.check_key(allowed, node, key, value.offset())?;
            }
            if nth + 1 == keys.len() {
                return Ok(self.set_key(node, key, value)?.unwrap_or(node));
            }
            node = self.set_key(node, key, Built::EMPTY)?.unwrap_or(node);
        }
        self.set(node, value).map(|()| node)
    }
}
