//! Stacking the layers of a config.

use std::ffi::OsString;
use std::sync::{Arc, Mutex};

use obj_path::internal::Size;
use obj_path::limits::MAX_DEPTH;
use obj_path::view::NodeView;

use crate::content::{Content, value_of};
use crate::input::{Built, Viewed};
use crate::lines::{Lines, Locator, Offsets};
use crate::read::{Mode, required};
use crate::setting_value::Setting;
use crate::write::{Scope, Writer};
use crate::{Context, Error, Node, NodeId, Result, Store, Syntax, settings};

/// The layers of one config, each an instance of the one before. After an error, drop it.
#[derive(Clone, Debug)]
pub struct Layers {
    store: Store,
    /// Lowest first.
    roots: Vec<NodeId>,
    is_closed: bool,
    offsets: Offsets,
}

/// A state to go [back](Layers::rewind) to.
#[derive(Clone, Copy, Debug)]
pub struct Mark {
    layers: usize,
    stray_keys: usize,
}

/// Where a layer of one value comes from.
#[derive(Clone, Copy, Debug)]
pub struct Giver<'g> {
    /// The name of the layer.
    pub name: &'g str,
    /// Its line and column in an env file.
    pub position: Option<(u64, u64)>,
    /// No error may quote the value.
    pub is_variable: bool,
    /// It makes its place a secret.
    pub is_secret: bool,
}

impl Layers {
    /// `variables` are for `${env.NAME}`; of two with one name, the later counts.
    pub fn new(
        expands: bool,
        is_closed: bool,
        variables: impl IntoIterator<Item = (String, OsString)>,
    ) -> Self {
        let mut store = Store::new();
        store.layering.expands = expands;
        store.layering.is_plain = true;
        store.layering.variables.extend(variables);
        Layers { store, roots: Vec::new(), is_closed, offsets: Offsets::default() }
    }

    /// The config so far.
    pub fn top(&self) -> Option<Node<'_>> {
        self.store.node(*self.roots.last()?).ok()
    }

    /// How many layers there are, which is the [height](crate::internal::heights) of the top one.
    pub fn height(&self) -> usize {
        self.roots.len()
    }

    /// Whether any place is a secret.
    pub fn has_secrets(&self) -> bool {
        self.store.layering.has_secrets
    }

    /// The state now.
    pub fn mark(&self) -> Mark {
        Mark { layers: self.roots.len(), stray_keys: self.store.layering.stray_keys.len() }
    }

    /// Takes off the layers that were added since `mark`.
    pub fn rewind(&mut self, mark: Mark) {
        self.roots.truncate(mark.layers);
        self.store.layering.stray_keys.truncate(mark.stray_keys);
        if let Some(&top) = self.roots.last() {
            self.store.write(Scope::default(), |writer| writer.bind_overrides(top)).ok();
        }
    }

    /// Adds a layer.
    ///
    /// # Errors
    /// As [`Store::load`].
    pub fn add<'a>(
        &mut self,
        name: &str,
        locator: Option<Locator>,
        syntax: Syntax,
        tree: impl NodeView<'a>,
    ) -> Result<()> {
        let input = Viewed::new(tree, syntax, locator.is_some());
        let is_first = self.roots.is_empty();
        self.add_with(name, locator, |writer, root| {
            writer.is_fresh = is_first;
            writer.set(root, input)
        })?;
        // The bare syntax merges arrays by index, and so can leave gaps in them.
        self.store.layering.is_plain &= syntax != Syntax::Bare;
        if self.is_closed {
            self.store.layering.bottom = self.store.layering.bottom.or(self.roots.last().copied());
        }
        Ok(())
    }

    /// Adds a layer that has one value, as data, under these keys.
    ///
    /// # Errors
    /// As [`Store::load`].
    pub fn add_value<'a>(
        &mut self,
        giver: Giver<'_>,
        keys: &[String],
        value: impl NodeView<'a>,
    ) -> Result<()> {
        let locator = giver.position.map(|position| Arc::new(move |_| position) as Locator);
        let input = Viewed::new(value, Syntax::Data, locator.is_some());
        self.store.layering.is_plain &= keys.len() + Size::of(value).depth <= MAX_DEPTH;
        self.add_with(giver.name, locator, |writer, root| {
            if giver.is_variable {
                writer.put_setting(root, settings::VARIABLE, Content::Bool(true))?;
            }
            writer.store.layering.offsets.push((root, 0));
            let node = writer.set_at(root, keys, input)?;
            if giver.is_secret { writer.mark_secret(node) } else { Ok(()) }
        })
    }

    fn add_with(
        &mut self,
        name: &str,
        locator: Option<Locator>,
        fill: impl FnOnce(&mut Writer<'_>, NodeId) -> Result<()>,
    ) -> Result<()> {
        let below = self.roots.last().copied().map(Context::from);
        let lines = locator.map(|locate| Lines { locate, offsets: self.offsets.clone() });
        self.roots.push(self.store.write(Scope::default(), |writer| {
            let root = writer.add_root(Some(name), below.as_ref(), Built::EMPTY)?;
            if let Some(lines) = lines {
                writer.put_setting(root, settings::LINES, Setting::Lines(lines).into())?;
            }
            fill(writer, root)?;
            // A later layer may correct what is wrong now.
            writer.bind_overrides(root).ok();
            Ok(root)
        })?);
        Ok(())
    }

    /// Checks what only the last layer settles, and makes lines known. With no layer, the top
    /// becomes an empty object.
    ///
    /// # Errors
    /// If a closed config has stray keys, a required value is missing, or an override of a
    /// reference has no target.
    pub fn finish(&mut self) -> Result<()> {
        let mut offsets = std::mem::take(&mut self.store.layering.offsets);
        offsets.sort_by_key(|&(node, _)| node);
        std::mem::take(&mut self.offsets).get_or_init(|| offsets);
        refuse_all(&self.store.layering.stray_keys, "keys are unknown")?;
        if self.roots.is_empty() {
            self.roots.push(self.store.create(crate::Set::default())?);
        }
        let top = self.roots[self.roots.len() - 1];
        self.store.write(Scope::default(), |writer| {
            writer.bind_overrides(top)?;
            writer.check_extended_lists(top)
        })?;
        if self.store.layering.has_required {
            check_required(&self.store.node(top)?)?;
        }
        Ok(())
    }
}

/// One error for all the required values that are missing.
fn check_required(top: &Node<'_>) -> Result<()> {
    let missing = Mutex::new(Vec::new());
    let note = |node: &Node<'_>| {
        if let (Some(Content::Required(message)), Ok(mut missing)) =
            (value_of(node.cursor.node()), missing.lock())
        {
            missing.push(required(message, &node.cursor));
        }
        true
    };
    note(top);
    top.view(Mode::Written).filter(|_, node| note(node)).check()?;
    let mut missing = missing.into_inner().unwrap_or_default();
    missing.sort_by_cached_key(|error| (error.layer().map(String::from), error.position()));
    refuse_all(&missing, "values are missing")
}

fn refuse_all(errors: &[Error], summary: &str) -> Result<()> {
    if errors.is_empty() { Ok(()) } else { Err(Error::all(errors, summary)) }
}
