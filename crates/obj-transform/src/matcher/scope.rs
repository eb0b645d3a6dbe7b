use std::cmp::Reverse;
use std::fmt;

use obj_path::Key;
use smallvec::SmallVec;

use super::{Action, Addition};
use crate::Transform;
use crate::program::{Node, Program, Summary};
use crate::small_map::SmallMap;

/// A rule and the rules inside it: the tail of a program's list, starting at that rule.
type Rule<'t> = &'t [Node];

/// The positions of the rules that a scope already has.
type Taken = SmallMap<usize, (), 4>;

/// The merged child rules and patterns for one container.
#[derive(Clone)]
pub struct Scope<'t> {
    program: &'t Program,
    /// The rules whose children apply, the strongest first, each once.
    layers: SmallVec<[Rule<'t>; 2]>,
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
        self.summary.keys.contains(len)
    }

    /// What to do with an object's member. `None` is nothing at all.
    #[inline]
    pub fn member(&self, name: &str) -> Option<Action<'t>> {
        if !self.may_match(name.len()) {
            return None;
        }
        let mut action = if self.has_patterns() {
            self.layered(name)?
        } else {
            self.action_of(self.exact(name)?)
        };
        action.rename = action.rename.filter(|&new| new != name);
        Some(action)
    }

    /// What to do with the element at `index` of the input. `None` is nothing at all.
    #[inline]
    pub fn element(&self, index: usize) -> Option<Action<'t>> {
        let mut action = Key::Index(index).with_str(|digits| self.member(digits))?;
        action.rename = None;
        Some(action)
    }

    /// The keys that exact rules name, in no fixed order. One that several layers name repeats.
    pub fn names(&self) -> impl Iterator<Item = &'t str> {
        self.layers.iter().flat_map(|&layer| {
            layer[0].children.iter().filter_map(move |&child| layer[child].name())
        })
    }

    /// The keys that an object gets if it lacks them, in order, before renames are considered.
    pub fn additions(&self) -> impl Iterator<Item = Addition<'t>> {
        self.candidates().into_iter().filter_map(|name| Addition::new(name, self.member(name)?))
    }

    /// At least the number of [`names`](Self::names), without counting them.
    pub(crate) fn rule_count(&self) -> usize {
        self.layers.iter().map(|layer| layer[0].children.len()).sum()
    }

    /// The named keys that may be added, in the written order of their winning rules.
    pub(crate) fn candidates(&self) -> SmallVec<[&'t str; 8]> {
        let mut rules: SmallVec<[&'t Node; 8]> = SmallVec::new();
        for &layer in &self.layers {
            let Node { children, adders, .. } = &layer[0];
            let children = if self.summary.patterns_add { children } else { adders };
            rules.extend(children.iter().map(|&child| &layer[child]));
        }
        if self.layers.len() > 1 {
            rules.retain(|rule| {
                let winner = rule.name().and_then(|name| self.exact(name));
                winner.is_some_and(|winner| winner[0].position == rule.position)
            });
            rules.sort_unstable_by_key(|rule| rule.position);
        }
        rules.iter().filter_map(|rule| rule.name()).collect()
    }

    /// The spec's own copy of `name`, if some key may be renamed to it.
    #[inline]
    pub(super) fn target(&self, name: &str) -> Option<&'t str> {
        if !self.summary.targets.contains(name.len()) {
            return None;
        }
        self.layers.iter().find_map(|layer| layer[0].targets.entry(name)).map(|(name, ())| &**name)
    }

    /// This scope with the children of `rule` over it.
    pub(super) fn below(&self, rule: Rule<'t>) -> Self {
        self.merge([rule].into_iter().chain(self.layers.iter().copied()))
    }

    #[inline]
    fn empty(program: &'t Program) -> Self {
        Scope { program, layers: SmallVec::new(), summary: Summary::default() }
    }

    /// The children of one rule, and those that its mirror lends.
    #[inline]
    fn inside(program: &'t Program, rule: Rule<'t>) -> Self {
        let mut scope = Scope::empty(program);
        if !rule[0].children.is_empty() {
            scope.push(rule);
        }
        let mut lender = rule[0].lender;
        while let Some(index) = lender {
            scope.push(&program.nodes[index..]);
            lender = program.nodes[index].lender;
        }
        scope
    }

    /// The children of several rules, the strongest first. Their mirrors may meet.
    fn merge(&self, rules: impl Iterator<Item = Rule<'t>>) -> Self {
        let (mut scope, mut taken) = (Scope::empty(self.program), Taken::default());
        for rule in rules {
            let mut next = Some(rule);
            while let Some(rule) = next {
                if !rule[0].children.is_empty() {
                    if taken.claim(rule[0].position, ()).is_some() {
                        // The rest of its chain came with it.
                        break;
                    }
                    scope.push(rule);
                }
                next = rule[0].lender.map(|index| &self.program.nodes[index..]);
            }
        }
        scope
    }

    #[inline]
    fn push(&mut self, layer: Rule<'t>) {
        self.summary |= layer[0].summary;
        self.layers.push(layer);
    }

    #[inline]
    fn exact(&self, name: &str) -> Option<Rule<'t>> {
        self.layers.iter().find_map(|&layer| Some(&layer[layer[0].names.entry(name)?.1..]))
    }

    #[inline]
    fn action_of(&self, rule: Rule<'t>) -> Action<'t> {
        Action::of(&rule[0], Scope::inside(self.program, rule))
    }

    /// Merges the exact rule and the matching patterns, from the strongest down.
    fn layered(&self, name: &str) -> Option<Action<'t>> {
        let mut rules: SmallVec<[Rule<'t>; 4]> = SmallVec::new();
        if let Some(exact) = self.exact(name) {
            rules.push(exact);
        }
        let first_pattern = rules.len();
        for &layer in &self.layers {
            for (pattern, child) in layer[0].patterns.iter().rev() {
                if pattern.matches(name) {
                    rules.push(&layer[*child..]);
                }
            }
        }
        if rules.len() <= 1 {
            return rules.first().map(|rule| self.action_of(rule));
        }
        rules[first_pattern..].sort_unstable_by_key(|rule| Reverse(rule[0].position));
        let mut action = Action::of(&rules[0][0], self.merge(rules.iter().copied()));
        for rule in &rules[1..] {
            action.fall_back_on(&Action::of(&rule[0], Scope::empty(self.program)));
        }
        Some(action)
    }
}

impl fmt::Debug for Scope<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<_> = self.names().collect();
        f.debug_struct("Scope").field("names", &names).finish_non_exhaustive()
    }
}
