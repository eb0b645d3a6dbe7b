//! Writing references: making them, creating their targets, and writing through them.

use obj_path::Key;

use super::Writer;
use crate::content::{Content, link_of};
use crate::input::Input;
use crate::link::Link;
use crate::read::{NoTarget, Reader};
use crate::route::Route;
use crate::syntax::Word;
use crate::{Context, Cursor, Error, ErrorKind, NodeId, Result, Stored, Syntax, settings};

impl Writer<'_> {
    pub(super) fn link(&mut self, node: NodeId, text: &str, syntax: Syntax) -> Result<Content> {
        let route = Route::parse(text, syntax.has_prefix()).map_err(|cause| {
            let message = match syntax {
                // The text may be a secret.
                Syntax::Expanded => "a reference has a bad path; double its `$` for text".into(),
                _ => format!("{text:?} is no reference: {cause}"),
            };
            Error::new(ErrorKind::InvalidReference, message)
        })?;
        self.store.layering.note_logic();
        if !route.is_strict && !self.scope.in_template {
            self.links.push(node);
        }
        Ok(Content::Link(Box::new(Link::Route(route))))
    }

    pub(super) fn link_to_node(&self, place: &Context) -> Result<Content> {
        self.store.tree.locate(place)?;
        Ok(Content::Link(Box::new(Link::Node(place.clone()))))
    }

    /// Makes the node at `place` a field, if it is another tree's root and has `noReference`.
    pub(super) fn adopt(
        &mut self,
        parent: NodeId,
        key: Key<'_>,
        place: &Context,
    ) -> Result<Option<NodeId>> {
        let cursor = self.store.tree.locate(place)?;
        let is_willing =
            matches!(settings::get(cursor.node(), Word::NoReference), Some(Content::Bool(true)));
        if !is_willing || cursor.depth() > 0 || Cursor::from(self.stored(parent)?).root() == cursor
        {
            return Ok(None);
        }
        let root = cursor.node().id();
        self.store.tree.adopt(parent, key, root)?;
        self.drop_setting(root, Word::Key.name())?;
        Ok(Some(root))
    }

    /// Creates the missing targets of this set's bare references. It comes last, so that the order
    /// of keys in the set object does not decide what is missing, or which template a target gets.
    #[inline]
    pub(crate) fn create_targets(&mut self) -> Result<()> {
        if self.links.is_empty() {
            return Ok(());
        }
        let links = std::mem::take(&mut self.links);
        let mut reader = Reader::new(self.store);
        let mut dangling = Vec::new();
        for holder in links.into_iter().filter_map(|id| self.store.tree.cursor(id).ok()) {
            if link_of(holder.node()).is_some_and(|link| reader.target(&holder, link).is_err()) {
                dangling.push(holder.node().id());
            }
            reader.check_work().map_err(|error| error.at(&holder))?;
        }
        drop(reader);
        dangling.into_iter().try_for_each(|holder| self.create_target(&holder.into()))
    }

    fn create_target(&mut self, holder: &Context) -> Result<()> {
        let holder = self.store.tree.locate(holder)?;
        let Some(link @ Link::Route(route)) = link_of(holder.node()) else { return Ok(()) };
        let Err(NoTarget::Missing(reached, step)) = Reader::new(self.store).target(&holder, link)
        else {
            return Ok(());
        };
        if route.is_strict {
            return Ok(());
        }
        let branch = holder.trail().find(|at| at.owner() == Some(reached.node())).map(Stored::id);
        let (path, reached) = (route.path.clone(), reached.store_context());
        let missing: Vec<_> = path.segments().skip(step).collect();
        if !missing.iter().all(|step| matches!(step, obj_path::Segment::Key(_))) {
            return Ok(());
        }
        let parent = self.store.tree.claim(&reached)?;
        let Some(top) = self.create_way(parent, &missing[..1])? else { return Ok(()) };
        self.create_way(top, &missing[1..])?;
        if branch.is_some() {
            self.store.tree.reorder(top, branch)?;
        }
        Ok(())
    }

    /// Sets the last node of the chain of references that starts at `node`.
    pub(super) fn set_origin<'i>(&mut self, node: NodeId, input: impl Input<'i>) -> Result<()> {
        let end = Reader::new(self.store).end(&self.stored(node)?.into())?;
        self.create_target(&end.into_cursor().store_context())?;
        let origin = Reader::new(self.store).origin(&self.stored(node)?.into())?.store_context();
        let origin = self.store.tree.claim(&origin)?;
        self.set(origin, input)
    }
}
