//! The rules whose children apply to one container.

use std::sync::Arc;
use std::{iter, ptr, slice};

use crate::program::{Node, Program};
use crate::small_map::SmallMap;

/// A rule and the rules inside it: the tail of a program's list, starting at that rule.
pub(crate) type Rule<'t> = &'t [Node];

/// Rules that have children, the strongest first, each once.
#[derive(Clone)]
pub(super) enum Layers<'t> {
    /// One rule and those that its chain of mirrors lends, or nothing at all.
    Chain(Option<Rule<'t>>),
    Merged(Arc<[Rule<'t>]>),
}

impl<'t> Layers<'t> {
    #[inline]
    pub(super) fn of(program: &'t Program, rule: Rule<'t>) -> Self {
        Layers::Chain(first_layer(program, rule))
    }

    /// The layers of several rules, the strongest first. Their chains of mirrors may meet.
    pub(super) fn merge(program: &'t Program, rules: impl Iterator<Item = Rule<'t>>) -> Self {
        let mut heads = rules.filter_map(|rule| first_layer(program, rule)).peekable();
        let first = heads.next();
        if heads.peek().is_none() {
            return Layers::Chain(first);
        }
        let (mut merged, mut taken) = (Vec::new(), SmallMap::<usize, (), 8>::default());
        for head in first.into_iter().chain(heads) {
            let chain = iter::successors(Some(head), |rule| lender(program, rule));
            // A rule that is already there brought the rest of its chain with it.
            merged.extend(chain.take_while(|rule| taken.claim(rule[0].position, ()).is_none()));
        }
        Layers::Merged(merged.into())
    }

    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        matches!(self, Layers::Chain(None))
    }

    pub(super) fn is_same_chain(&self, other: &Self) -> bool {
        matches!((self, other), (Layers::Chain(Some(ours)), Layers::Chain(Some(theirs))) if ptr::eq(*ours, *theirs))
    }

    #[inline]
    pub(super) fn iter(&self, program: &'t Program) -> Iter<'_, 't> {
        match self {
            Layers::Chain(first) => Iter { program, chain: *first, merged: [].iter() },
            Layers::Merged(rules) => Iter { program, chain: None, merged: rules.iter() },
        }
    }
}

#[inline]
fn first_layer<'t>(program: &'t Program, rule: Rule<'t>) -> Option<Rule<'t>> {
    if rule[0].children.is_empty() { lender(program, rule) } else { Some(rule) }
}

#[inline]
fn lender<'t>(program: &'t Program, rule: Rule<'t>) -> Option<Rule<'t>> {
    rule[0].lender.map(|index| &program.nodes[index..])
}

pub(super) struct Iter<'a, 't> {
    program: &'t Program,
    chain: Option<Rule<'t>>,
    merged: slice::Iter<'a, Rule<'t>>,
}

impl<'t> Iterator for Iter<'_, 't> {
    type Item = Rule<'t>;

    #[inline]
    fn next(&mut self) -> Option<Rule<'t>> {
        let Some(rule) = self.chain else { return self.merged.next().copied() };
        self.chain = lender(self.program, rule);
        Some(rule)
    }
}
