use serde_json::Value;

use super::{Closure, Literal, Scope, Source};
use crate::program::Node;

/// What the merged layers of one key ask for.
#[derive(Clone, Debug)]
pub struct Action<'t> {
    /// The key, if an exact rule names it: a copy that outlives the document.
    pub(crate) name: Option<&'t str>,
    pub(crate) source: Option<&'t Source>,
    pub(crate) rename: Option<&'t str>,
    pub(crate) remove: Option<bool>,
    pub(crate) ensure: bool,
    pub(crate) default: Option<&'t Literal>,
    pub(crate) children: Scope<'t>,
}

impl<'t> Action<'t> {
    /// Whether the key goes, after ensure and `"$remove": false`. If so, nothing else applies.
    #[inline]
    pub fn removes(&self) -> bool {
        self.remove == Some(true) && !self.ensure
    }

    /// The new name. Never the key's own name, and never set for an element of an array.
    #[inline]
    pub fn rename(&self) -> Option<&'t str> {
        self.rename
    }

    /// Where the value comes from, if it is replaced.
    #[inline]
    pub fn source(&self) -> Option<&'t Source> {
        self.source
    }

    /// The rules for the keys of the value, or of what replaces it.
    #[inline]
    pub fn children(&self) -> &Scope<'t> {
        &self.children
    }

    #[inline]
    pub(crate) fn has_handler(&self) -> bool {
        matches!(self.source, Some(Source::Closure(Closure::Handler(_))))
    }

    /// Whether it can change `value`, leaving the key's name aside.
    #[inline]
    pub(crate) fn affects(&self, value: &Value) -> bool {
        self.removes() || self.source.is_some() || value.is_object() || value.is_array()
    }

    /// The action of one rule, whose children are `children`.
    #[inline]
    pub(super) fn of(rule: &'t Node, children: Scope<'t>) -> Self {
        let actions = &rule.actions;
        Action {
            name: rule.name(),
            source: actions.source.as_deref(),
            rename: actions.rename.as_deref(),
            remove: actions.remove,
            ensure: actions.ensure,
            default: actions.default.as_deref(),
            children,
        }
    }

    /// Takes from an earlier layer each action that no later one has.
    pub(super) fn fall_back_on(&mut self, earlier: &Action<'t>) {
        self.name = self.name.or(earlier.name);
        self.source = self.source.or(earlier.source);
        self.rename = self.rename.or(earlier.rename);
        self.remove = self.remove.or(earlier.remove);
        self.ensure |= earlier.ensure;
        self.default = self.default.or(earlier.default);
    }

    /// Puts the rule that a handler returned over this action.
    pub(crate) fn cover_with(&mut self, rule: &'t [Node]) {
        let mut covered = Action::of(&rule[0], self.children.below(rule));
        covered.fall_back_on(self);
        *self = covered;
    }
}

/// A key that an object lacks and is to get.
#[derive(Clone, Debug)]
pub struct Addition<'t> {
    name: &'t str,
    action: Action<'t>,
}

impl<'t> Addition<'t> {
    /// `None` if the action leaves a missing key missing.
    pub(crate) fn new(name: &'t str, mut action: Action<'t>) -> Option<Self> {
        if !action.ensure {
            // A source skips a missing key, even one that a default is about to fill.
            action.source = None;
        }
        let is_added = action.ensure || (action.default.is_some() && !action.removes());
        is_added.then_some(Addition { name, action })
    }

    /// The key as the rule names it, for the path of an error.
    pub fn name(&self) -> &'t str {
        self.name
    }

    /// The key to write.
    pub fn output_name(&self) -> &'t str {
        self.action.rename.unwrap_or(self.name)
    }

    /// The value to treat as if the input had it: the default, or null.
    pub fn start(&self) -> &'t Value {
        self.action.default.map_or(&Value::Null, |literal| &literal.value)
    }

    /// What to do with that value. It never removes.
    pub fn action(&self) -> &Action<'t> {
        &self.action
    }
}
