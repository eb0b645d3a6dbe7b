use std::borrow::Cow;

use obj_path::Key;

use super::{Closure, Literal, Scope, Source};
use crate::Transform;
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
    /// Whether it is also the common action among its own children, as when `*` mirrors the spec.
    pub(super) repeats: bool,
}

impl<'t> Action<'t> {
    /// The action for the top of a document.
    #[inline]
    pub fn top(transform: &'t Transform) -> Self {
        let program = transform.program();
        Action::of(&program.nodes[0], Scope::inside(program, &program.nodes))
    }

    /// Where the value comes from, if it is replaced.
    #[inline]
    pub fn source(&self) -> Option<&'t Source> {
        self.source
    }

    /// The value for a key that is missing.
    #[inline]
    pub fn default(&self) -> Option<&'t Literal> {
        self.default
    }

    /// Whether there are rules for the keys of the value, or of what replaces it.
    #[inline]
    pub fn has_children(&self) -> bool {
        !self.children.is_empty()
    }

    /// Whether the key goes, after ensure and `"$remove": false`. If so, nothing else applies.
    #[inline]
    pub(crate) fn removes(&self) -> bool {
        self.remove == Some(true) && !self.ensure
    }

    #[inline]
    pub(super) fn has_handler(&self) -> bool {
        matches!(self.source, Some(Source::Closure(Closure::Handler(_))))
    }

    /// Whether it changes even a scalar.
    #[inline]
    pub(super) fn changes_value(&self) -> bool {
        self.removes() || self.source.is_some()
    }

    /// The [common](Scope::common) action among its children.
    #[inline]
    pub(super) fn common_below(&self) -> Option<Cow<'_, Self>> {
        if self.repeats {
            Some(Cow::Borrowed(self))
        } else {
            self.children.common().map(Cow::Owned)
        }
    }

    /// An element has no name to change, and a member needs no rename to its own.
    #[inline]
    pub(crate) fn drop_idle_rename(&mut self, key: Key<'_>) {
        self.rename = self.rename.filter(|&new| key.as_name().is_some_and(|old| old != new));
    }

    /// What it does with a key that the object lacks; `None` if that stays missing.
    pub(super) fn for_missing_key(mut self) -> Option<Self> {
        if !self.ensure {
            // A source skips a missing key, even one that a default is about to fill.
            self.source = None;
        }
        (self.ensure || (self.default.is_some() && !self.removes())).then_some(self)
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
            repeats: false,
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
