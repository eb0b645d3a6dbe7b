//! What `base-config` needs of a store. It is not public API, so that crate pins this one's version.

use std::ffi::OsString;
use std::sync::Mutex;

use obj_path::internal::Size;
use obj_path::limits::MAX_DEPTH;
use obj_path::view::{Kind, NodeView};
use serde_json::Value;

use crate::content::{Content, Shape, value_of};
use crate::input::{Built, Viewed};
pub use crate::lines::Locator;
use crate::lines::{Lines, Offsets};
use crate::read::{Dependency, Mask, Mode, required};
use crate::setting_value::Setting;
use crate::write::{Scope, Writer};
use crate::{Context, Error, ErrorKind, Node, NodeId, Result, Store, Syntax, settings};

/// The layers of one config, each an instance of the one before. After an error, drop it.
#[derive(Debug)]
pub struct Layers {
    store: Store,
    top: Option<NodeId>,
    is_closed: bool,
    offsets: Offsets,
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
        Layers { store, top: None, is_closed, offsets: Offsets::default() }
    }

    /// The config so far.
    pub fn top(&self) -> Option<Node<'_>> {
        self.store.node(self.top?).ok()
    }

    /// Adds a layer. `locator` gets offsets from the start of `tree`, which must then be text.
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
        let input = Viewed::new(tree, syntax, locator.is_some().then_some(0));
        let is_first = self.top.is_none();
        self.add_with(name, locator, |writer, root| {
            writer.is_fresh = is_first;
            writer.set(root, input)
        })?;
        // The bare syntax merges arrays by index, and so can leave gaps in them.
        self.store.layering.is_plain &= syntax != Syntax::Bare;
        if self.is_closed {
            self.store.layering.bottom = self.store.layering.bottom.or(self.top);
        }
        Ok(())
    }

    /// Adds a layer that has one value, as data, under these keys.
    ///
    /// # Errors
    /// As [`Store::load`].
    pub fn add_value<'a>(
        &mut self,
        name: &str,
        locator: Option<Locator>,
        is_variable: bool,
        keys: &[String],
        value: impl NodeView<'a>,
    ) -> Result<()> {
        let input = Viewed::new(value, Syntax::Data, locator.is_some().then_some(0));
        self.store.layering.is_plain &= keys.len() + Size::of(value).depth <= MAX_DEPTH;
        self.add_with(name, locator, |writer, root| {
            if is_variable {
                writer.put_setting(root, settings::VARIABLE, Content::Bool(true))?;
            }
            writer.store.layering.offsets.push((root, 0));
            writer.set_at(root, keys, input)
        })
    }

    fn add_with(
        &mut self,
        name: &str,
        locator: Option<Locator>,
        fill: impl FnOnce(&mut Writer<'_>, NodeId) -> Result<()>,
    ) -> Result<()> {
        let below = self.top.map(Context::from);
        let lines = locator.map(|locate| Lines { locate, offsets: self.offsets.clone() });
        self.top = Some(self.store.write(Scope::default(), |writer| {
            let root = writer.add_root(Some(name), below.as_ref(), Built::EMPTY)?;
            if let Some(lines) = lines {
                writer.put_setting(root, settings::LINES, Setting::Lines(lines).into())?;
            }
            fill(writer, root)?;
            // A later layer may mend what is wrong now.
            writer.bind_overrides(root).ok();
            Ok(root)
        })?);
        Ok(())
    }

    /// Gives the store and its top layer, which is an empty object if there was none.
    ///
    /// # Errors
    /// If a required value is missing, or an override of a reference has no target.
    pub fn finish(mut self) -> Result<(Store, NodeId)> {
        let mut offsets = std::mem::take(&mut self.store.layering.offsets);
        offsets.sort_by_key(|&(node, _)| node);
        self.offsets.get_or_init(|| offsets);
        let top = self.top.map_or_else(|| self.store.create(crate::Set::default()), Ok)?;
        self.store.write(Scope::default(), |writer| {
            writer.bind_overrides(top)?;
            writer.check_extended_lists(top)
        })?;
        if self.store.layering.has_required {
            check_required(&self.store.node(top)?)?;
        }
        Ok((self.store, top))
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
    match &missing[..] {
        [] => Ok(()),
        [only] => Err(only.clone()),
        all => {
            let lines: String =
                all.iter().flat_map(|error| ["\n  ".into(), error.to_string()]).collect();
            Err(Error::new(
                ErrorKind::Required,
                format!("{} values are missing:{lines}", all.len()),
            ))
        }
    }
}

/// The type of the computed value; null for a required one, and for a reference with no answer.
pub fn kind(node: &Node<'_>) -> Kind {
    let Ok(origin) = node.origin() else { return Kind::Null };
    match Shape::of(origin.cursor.node()) {
        Shape::Object => Kind::Object,
        Shape::List => Kind::Array,
        Shape::Value(holder) => match holder.payload() {
            Content::Link(_) => Kind::String,
            Content::Json(json) | Content::Raw(json) => (&**json).kind(),
            content => content.to_scalar().as_ref().map_or(Kind::Null, NodeView::kind),
        },
    }
}

/// The computed value, with `"***"` for all that is made from an environment variable.
///
/// # Errors
/// As [`Node::compute`].
pub fn without_variables(node: &Node<'_>) -> Result<Value> {
    let mut view = node.computed();
    view.mask = Some(Mask::Variables);
    view.to_value()
}

/// The variables that the node's own placeholders read.
pub fn variables<'s>(node: &Node<'s>) -> Vec<&'s str> {
    let dependencies = node.reader().dependencies(&node.cursor).into_iter();
    let names = dependencies.filter_map(|dependency| match dependency {
        Dependency::Variable(name) => node.store.layering.variable(name).map(|_| name),
        _ => None,
    });
    names.collect()
}
