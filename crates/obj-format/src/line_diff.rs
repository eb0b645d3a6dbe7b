//! Comparing two lists of lines, for diffs and for merges.

use std::hash::Hash;

use similar::DiffOp;
use similar::algorithms::{Capture, Compact, Replace, myers};

/// The runs of lines that stay, go and come on the way from `old` to `new`.
pub(crate) fn steps<Line: Hash + Eq>(old: &[Line], new: &[Line]) -> Vec<DiffOp> {
    // Comparing numbers is far quicker than comparing lines.
    let mut numbers = foldhash::HashMap::default();
    let [old, new] = [old, new].map(|lines| {
        let number = |line| {
            let next = numbers.len();
            *numbers.entry(line).or_insert(next)
        };
        lines.iter().map(number).collect::<Vec<usize>>()
    });
    steps_of_numbers(&old, &new)
}

/// `similar`'s own shortcut for this takes the algorithm as an argument, and so compiles all six.
fn steps_of_numbers(old: &[usize], new: &[usize]) -> Vec<DiffOp> {
    let mut steps = Compact::new(Replace::new(Capture::new()), old, new);
    let Ok(()) = myers::diff(&mut steps, old, 0..old.len(), new, 0..new.len());
    steps.into_inner().into_inner().into_ops()
}
