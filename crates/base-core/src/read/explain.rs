//! Finding out how a path came by its value.

use hashbrown::HashSet;
use obj_path::{AsPath, Path};

use super::explanation::Part;
use super::secrets::{MASK, has_secret_below, is_secret_place, without_text, writers};
use super::{Dependency, Explanation, Mask, Mode, Overridden, Reader, Source, Step};
use crate::content::{Content, Shape, link_of, value_of};
use crate::link::Link;
use crate::{Cursor, Error, Node, Stored};

impl<'s> Node<'s> {
    /// Tells how the node that [`follow`](Node::follow) finds at `path` came by its value.
    ///
    /// ```
    /// use base_core::Store;
    /// use serde_json::json;
    ///
    /// let mut store = Store::new();
    /// let base = store.layer("base.json", None, json!({"host": "localhost", "url": "$root.host"}))?;
    /// let live = store.layer("live.json", Some(base), json!({"host": "example.org"}))?;
    ///
    /// let why = store.node(live)?.explain("url")?;
    /// assert_eq!(why.value(), "example.org");
    /// assert_eq!(why.references()[0].reference(), Some("$root.host"));
    /// assert_eq!(why.origin().source().layer(), Some("live.json"));
    /// assert_eq!(why.origin().overridden()[0].value(), Some(&json!("localhost")));
    /// # Ok::<(), base_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`follow`](Node::follow) and [`compute`](Node::compute).
    pub fn explain(&self, path: impl AsPath) -> Result<Explanation, Error> {
        let path = path.to_path()?;
        let mut passed = Vec::new();
        let found = self.follow_through(&path, &mut passed)?;
        let mut reader = self.reader();
        let found = self.reached(&mut reader, found, &passed);
        let mut value = found.compute()?;
        if self.store.layering.has_secrets() {
            value = found.computed().masked().to_value()?;
        }
        // All that leads to a secret value is kept from view, though it may be no secret itself.
        let is_secret = found.reader().hides(&found.cursor, Mask::Secrets);
        let mut chain = Vec::new();
        let origin = reader.follow(found.cursor, &mut chain)?.into_cursor();
        passed.append(&mut chain);
        let references = passed.iter().map(|holder| self.step(holder, is_secret)).collect();
        passed.push(origin.clone());
        Ok(Explanation {
            path: self.cursor.path().join(&path),
            value,
            references,
            origin: self.step(&origin, is_secret),
            parts: self.parts(&mut reader, passed),
        })
    }

    /// All that the nodes of `told` depend on, each once.
    fn parts(&self, reader: &mut Reader<'s>, told: Vec<Cursor<'s>>) -> Vec<Part> {
        let (mut pending, mut in_secret) = (Vec::new(), self.nesting.in_secret);
        for at in &told {
            let next = self.dependencies(reader, at, &mut in_secret);
            pending.extend(next.into_iter().map(|next| (next, in_secret)));
        }
        pending.reverse();
        let (mut nodes, mut variables) = (HashSet::<_>::from_iter(told), HashSet::new());
        let mut parts = Vec::new();
        while let Some((next, mut in_secret)) = pending.pop() {
            match next {
                Dependency::Variable(name) if variables.insert(name) => {
                    let value = self.store.layering.variable(name).map(|value| {
                        if in_secret { MASK.into() } else { value.to_string_lossy().into() }
                    });
                    parts.push(Part::Variable(name.into(), value));
                }
                Dependency::Node(at) | Dependency::Passed(at) if nodes.insert(at.clone()) => {
                    let Some(content) = value_of(at.node()) else { continue };
                    let is_secret = in_secret || reader.hides(&at, Mask::Secrets);
                    let value = if is_secret { Some(MASK.into()) } else { content.to_scalar() };
                    parts.push(Part::Node(self.step(&at, is_secret), value.unwrap_or_default()));
                    let next = self.dependencies(reader, &at, &mut in_secret);
                    pending.extend(next.into_iter().rev().map(|next| (next, in_secret)));
                }
                _ => {}
            }
        }
        parts
    }

    /// Sets `in_secret` if the dependencies fill a secret place, or are reached through one.
    fn dependencies(
        &self,
        reader: &mut Reader<'s>,
        at: &Cursor<'s>,
        in_secret: &mut bool,
    ) -> Vec<Dependency<'s>> {
        let all = reader.dependencies(at);
        *in_secret |= is_secret_place(self.store, at)
            || all
                .iter()
                .any(|it| matches!(it, Dependency::Passed(at) if reader.hides(at, Mask::Secrets)));
        all
    }

    /// Like [`get`](Node::get), but goes on through a reference that stands in the way, and so
    /// finds what the path names in the [computed](Node::compute) tree.
    ///
    /// ```
    /// # use serde_json::json;
    /// # let mut store = base_core::Store::new();
    /// let root = store.create(json!({"eu": {"host": "h"}, "active": "$root.eu"}))?;
    /// assert_eq!(store.node(root)?.follow("active.host")?.compute()?, "h");
    /// # Ok::<(), base_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the path is malformed or leads nowhere, or a reference on the way does.
    pub fn follow(&self, path: impl AsPath) -> Result<Node<'s>, Error> {
        let mut passed = Vec::new();
        let found = self.follow_through(&*path.to_path()?, &mut passed)?;
        Ok(self.reached(&mut self.reader(), found, &passed))
    }

    /// The node at `found`, which remembers if one of the references on the way was secret.
    fn reached(
        &self,
        reader: &mut Reader<'s>,
        found: Cursor<'s>,
        passed: &[Cursor<'s>],
    ) -> Node<'s> {
        let mut node = self.with(found);
        node.nesting.in_secret |= passed.iter().any(|holder| reader.hides(holder, Mask::Secrets));
        node
    }

    fn follow_through(
        &self,
        path: &Path,
        passed: &mut Vec<Cursor<'s>>,
    ) -> Result<Cursor<'s>, Error> {
        let mut reader = self.reader();
        let mut at = self.cursor.clone();
        for segment in path {
            let mut field = reader.step(&at, segment);
            if field.is_none() {
                let mut chain = Vec::new();
                at = reader.follow(at, &mut chain)?.into_cursor();
                passed.append(&mut chain);
                field = reader.step(&at, segment);
            }
            at.enter(field.ok_or_else(|| self.not_found(path, &at, segment))?);
        }
        Ok(at)
    }

    fn step(&self, at: &Cursor<'s>, is_secret: bool) -> Step {
        let node = at.node();
        let holder = Shape::of(node).holder();
        let sources = match holder {
            Some(holder) => vec![Source::of(holder)],
            None => node
                .layers()
                .filter(|&layer| layer == node || has_content(layer))
                .map(Source::of)
                .collect(),
        };
        let mut merged: HashSet<_> = node.layers().collect();
        let mut overridden = Vec::new();
        let writers = writers(at).last().unwrap_or_default();
        let is_masked =
            is_secret || (self.store.layering.has_secrets() && has_secret_below(&writers));
        for written in writers.into_iter().filter(|&written| Some(written) != holder) {
            if written.payload().is_value() || (has_content(written) && !merged.contains(&written))
            {
                merged.extend(written.layers().take_while(|_| !written.payload().is_value()));
                overridden.push(self.overridden(written, is_masked));
            }
        }
        let reference = link_of(node).and_then(|link| match link {
            // Only the paths of placeholders are safe to show: text and fallbacks may be the secret.
            Link::Placeholders(_, pieces) if is_secret => Some(without_text(pieces)),
            Link::Route(_) | Link::Placeholders(..) => link.as_written().map(String::from),
            Link::Node(_) => self.reader().spell(at, link),
        });
        let has_placeholders = matches!(link_of(node), Some(Link::Placeholders(..)));
        Step { path: at.path(), reference, has_placeholders, sources, overridden }
    }

    fn overridden(&self, written: Stored<'s>, is_masked: bool) -> Overridden {
        let value = if is_masked { Some(MASK.into()) } else { written.payload().to_scalar() };
        let value = value.or_else(|| self.with(written.into()).view(Mode::Written).to_value().ok());
        Overridden { value, source: Source::of(written) }
    }
}

/// Whether a stored node says anything by itself.
fn has_content(node: Stored<'_>) -> bool {
    !matches!(node.payload(), Content::Empty | Content::Removed)
        || node.own_fields().next().is_some()
}
