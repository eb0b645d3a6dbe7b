use std::cmp::Reverse;
use std::fmt;

use foldhash::HashSet;
use obj_path::Key;
use smallvec::SmallVec;

use super::Action;
use super::layers::{self, Layers, Rule};
use crate::program::{Node, Program, Summary};

/// The merged child rules and patterns for one container.
#[derive(Clone)]
pub(crate) struct Scope<'t> {
    program: &'t Program,
    layers: Layers<'t>,
    summary: Summary,
}

impl<'t> Scope<'t> {
    /// Whether there are no rules, so that the container stays as it is.
    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.layers.is_empty()
    }

    /// Whether any pattern applies. If none does, only the [`names`](Self::names) have actions.
    #[inline]
    pub(crate) fn has_patterns(&self) -> bool {
        self.summary.has_patterns
    }

    /// Whether a key may be renamed, as any may be by a handler.
    #[inline]
    pub(crate) fn may_rename(&self) -> bool {
        !self.summary.targets.is_empty() || self.program.has_closures
    }

    /// Whether a missing key may be added.
    #[inline]
    pub(crate) fn may_add(&self) -> bool {
        self.summary.names_add || self.summary.patterns_add
    }

    /// Whether `key` may have another action than the [common](Self::common) one.
    #[inline]
    pub(super) fn singles_out(&self, key: Key<'_>) -> bool {
        match key {
            Key::Name(name) => self.summary.keys.contains(name.len()),
            Key::Index(_) => self.summary.singles_out_elements,
        }
    }

    /// Whether another key may be renamed to `key`.
    #[inline]
    pub(super) fn may_be_target(&self, key: Key<'_>) -> bool {
        key.as_name().is_some_and(|name| self.summary.targets.contains(name.len()))
    }

    /// The action that `*` gives to all the keys that are not singled out. It has no rename and no
    /// handler.
    #[inline]
    pub(super) fn common(&self) -> Option<Action<'t>> {
        if !self.has_patterns() || self.summary.patterns_select {
            return None;
        }
        let mut action = self.layered(None, "")?;
        action.repeats = action.children.layers.is_same_chain(&self.layers);
        Some(action)
    }

    /// What to do with an entry of the input; `None` leaves it to the [common](Self::common) action.
    #[inline]
    pub(crate) fn action(&self, key: Key<'_>) -> Option<Action<'t>> {
        key.with_str(|name| match self.exact(name) {
            None if !self.summary.patterns_select => None,
            exact => self.with_exact(exact, key, name),
        })
    }

    #[inline]
    fn with_exact(&self, exact: Option<Rule<'t>>, key: Key<'_>, name: &str) -> Option<Action<'t>> {
        let mut action =
            if self.has_patterns() { self.layered(exact, name)? } else { self.action_of(exact?) };
        action.drop_idle_rename(key);
        Some(action)
    }

    /// The keys that exact rules name, in no fixed order. One that several layers name repeats.
    pub(crate) fn names(&self) -> impl Iterator<Item = &'t str> {
        self.layers().flat_map(|layer| {
            layer[0].children.iter().filter_map(move |&child| layer[child].name())
        })
    }

    /// At least the number of [`names`](Self::names), without counting them.
    pub(crate) fn rule_count(&self) -> usize {
        self.layers().map(|layer| layer[0].children.len()).sum()
    }

    /// The named keys that the object lacks and might get, each with its action, in the written
    /// order of their rules.
    pub(crate) fn missing(
        &self,
        lacks: impl Fn(&str) -> bool,
    ) -> impl Iterator<Item = (&'t str, Action<'t>)> {
        self.candidates().into_iter().filter_map(move |rule| {
            let name = rule[0].name().filter(|name| lacks(name))?;
            Some((name, self.with_exact(Some(rule), name.into(), name)?))
        })
    }

    fn candidates(&self) -> SmallVec<[Rule<'t>; 8]> {
        /// With more layers, asking each about each name would be quadratic.
        const FEW_LAYERS: usize = 4;
        let mut rules: SmallVec<[Rule<'t>; 8]> = SmallVec::new();
        let mut overridden = HashSet::default();
        for (nth, layer) in self.layers().enumerate() {
            let Node { children, adders, .. } = &layer[0];
            for &child in if self.summary.patterns_add { children } else { adders } {
                let Some(name) = layer[child].name() else { continue };
                let mut stronger = self.layers().take(nth.min(FEW_LAYERS));
                if !stronger.any(|layer| layer[0].names.contains(name))
                    && !overridden.contains(name)
                {
                    rules.push(&layer[child..]);
                }
            }
            if nth >= FEW_LAYERS {
                overridden.extend(children.iter().filter_map(|&child| layer[child].name()));
            }
        }
        rules.sort_unstable_by_key(|rule| rule[0].position);
        rules
    }

    /// The spec's own copy of `name`, if some key may be renamed to it.
    #[inline]
    pub(super) fn target(&self, name: &str) -> Option<&'t str> {
        if !self.may_be_target(name.into()) {
            return None;
        }
        self.layers().find_map(|layer| layer[0].targets.entry(name)).map(|(name, ())| &**name)
    }

    /// This scope with the children of `rule` over it.
    pub(super) fn below(&self, rule: Rule<'t>) -> Self {
        let mut summary = rule[0].summary;
        summary |= self.summary;
        let layers = Layers::merge(self.program, [rule].into_iter().chain(self.layers()));
        Scope { program: self.program, layers, summary }
    }

    /// The children of one rule, and those that its mirror lends.
    #[inline]
    pub(super) fn inside(program: &'t Program, rule: Rule<'t>) -> Self {
        Scope { program, layers: Layers::of(program, rule), summary: rule[0].summary }
    }

    #[inline]
    fn layers(&self) -> layers::Iter<'_, 't> {
        self.layers.iter(self.program)
    }

    #[inline]
    fn exact(&self, name: &str) -> Option<Rule<'t>> {
        self.layers().find_map(|layer| Some(&layer[layer[0].names.entry(name)?.1..]))
    }

    #[inline]
    fn action_of(&self, rule: Rule<'t>) -> Action<'t> {
        Action::of(&rule[0], Scope::inside(self.program, rule))
    }

    /// Merges the exact rule and the matching patterns, from the strongest down.
    fn layered(&self, exact: Option<Rule<'t>>, name: &str) -> Option<Action<'t>> {
        let mut rules: SmallVec<[Rule<'t>; 4]> = SmallVec::new();
        if let Some(exact) = exact {
            rules.push(exact);
        }
        for layer in self.layers() {
            for (pattern, child) in layer[0].patterns.iter().rev() {
                if pattern.matches(name) {
                    rules.push(&layer[*child..]);
                }
            }
        }
        if rules.len() <= 1 {
            return rules.first().map(|rule| self.action_of(rule));
        }
        rules[usize::from(exact.is_some())..]
            .sort_unstable_by_key(|rule| Reverse(rule[0].position));
        let mut action = self.action_of(rules[0]);
        for rule in &rules[1..] {
            action.fall_back_on(&self.action_of(rule));
            action.children.summary |= rule[0].summary;
        }
        action.children.layers = Layers::merge(self.program, rules.iter().copied());
        Some(action)
    }
}

impl fmt::Debug for Scope<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<_> = self.names().collect();
        f.debug_struct("Scope").field("names", &names).finish_non_exhaustive()
    }
}
