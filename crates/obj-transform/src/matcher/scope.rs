use std::cmp::Reverse;
use std::fmt;

use foldhash::HashSet;
use obj_path::Key;
use smallvec::SmallVec;

use super::layers::{self, Layers, Rule};
use super::{Action, Addition};
use crate::Transform;
use crate::program::{Node, Program, Summary};

/// The merged child rules and patterns for one container.
#[derive(Clone)]
pub struct Scope<'t> {
    program: &'t Program,
    layers: Layers<'t>,
    summary: Summary,
}

impl<'t> Scope<'t> {
    /// The scope for the top of a document.
    #[inline]
    pub fn of(transform: &'t Transform) -> Self {
        let program = transform.program();
        Scope::inside(program, &program.nodes)
    }

    /// Whether there are no rules, so that the container stays as it is.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.layers.is_empty()
    }

    /// Whether any pattern applies. If none does, only the [`names`](Self::names) have actions.
    #[inline]
    pub fn has_patterns(&self) -> bool {
        self.summary.has_patterns
    }

    /// Whether a key may be renamed.
    #[inline]
    pub fn may_rename(&self) -> bool {
        !self.summary.targets.is_empty()
    }

    /// Whether a missing key may be added.
    #[inline]
    pub fn may_add(&self) -> bool {
        self.summary.names_add || self.summary.patterns_add
    }

    /// Whether a key may take its value from a `$data` path, which starts at this container.
    #[inline]
    pub fn may_read_data(&self) -> bool {
        self.summary.reads_data
    }

    /// Whether a key of `len` bytes, unescaped, can matter. If not, it may be copied unseen, even
    /// by [`Members`](super::Members).
    #[inline]
    pub fn may_concern(&self, len: usize) -> bool {
        self.may_match(len) || self.summary.targets.contains(len)
    }

    #[inline]
    pub(crate) fn may_match(&self, len: usize) -> bool {
        self.has_patterns() || self.singles_out(len)
    }

    /// Whether a key of `len` bytes may have another action than the [common](Self::common) one.
    #[inline]
    pub(crate) fn singles_out(&self, len: usize) -> bool {
        self.summary.keys.contains(len)
    }

    /// Whether an element may have another action than the [common](Self::common) one.
    #[inline]
    pub(crate) fn singles_out_elements(&self) -> bool {
        self.summary.singles_out_elements
    }

    /// The action that `*` gives to all the keys that are not singled out. It has no rename and no
    /// handler.
    #[inline]
    pub(crate) fn common(&self) -> Option<Action<'t>> {
        let applies = self.has_patterns() && !self.summary.patterns_select;
        if applies { self.layered(None, "") } else { None }
    }

    /// What to do with an object's member. `None` is nothing at all.
    #[inline]
    pub fn member(&self, name: &str) -> Option<Action<'t>> {
        if !self.may_match(name.len()) {
            return None;
        }
        self.with_exact(self.exact(name), name)
    }

    #[inline]
    fn with_exact(&self, exact: Option<Rule<'t>>, name: &str) -> Option<Action<'t>> {
        let mut action =
            if self.has_patterns() { self.layered(exact, name)? } else { self.action_of(exact?) };
        action.rename = action.rename.filter(|&new| new != name);
        Some(action)
    }

    /// What to do with the element at `index` of the input. `None` is nothing at all.
    #[inline]
    pub fn element(&self, index: usize) -> Option<Action<'t>> {
        if !self.singles_out_elements() {
            return self.common();
        }
        let mut action = Key::Index(index).with_str(|digits| self.member(digits))?;
        action.rename = None;
        Some(action)
    }

    /// The keys that exact rules name, in no fixed order. One that several layers name repeats.
    pub fn names(&self) -> impl Iterator<Item = &'t str> {
        self.layers().flat_map(|layer| {
            layer[0].children.iter().filter_map(move |&child| layer[child].name())
        })
    }

    /// The keys that an object gets if it lacks them, in order, before renames are considered.
    pub fn additions(&self) -> impl Iterator<Item = Addition<'t>> {
        self.missing(|_| true).filter_map(|(name, action)| Addition::new(name, action))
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
            Some((name, self.with_exact(Some(rule), name)?))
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
        if !self.summary.targets.contains(name.len()) {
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
    fn inside(program: &'t Program, rule: Rule<'t>) -> Self {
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
