//! The order of an edited array's elements: runs of numbers in a B-tree that counts, so that a step
//! costs the logarithm of the steps before it, however long the array is.

use std::ops::Range;

/// The most parts that one node of the tree holds.
const WIDEST: usize = 32;

/// For each element of the array, its position among the container's listed entries.
#[derive(Clone, Debug)]
pub(crate) struct Order {
    len: usize,
    parts: Vec<Part>,
}

#[derive(Clone, Debug)]
enum Part {
    Run(Range<usize>),
    Tree(Order),
}

impl Part {
    fn len(&self) -> usize {
        match self {
            Part::Run(run) => run.len(),
            Part::Tree(tree) => tree.len,
        }
    }
}

impl Order {
    /// The numbers below `len`.
    pub(crate) fn new(len: usize) -> Self {
        Order { len, parts: vec![Part::Run(0..len)] }
    }

    fn of(parts: Vec<Part>) -> Self {
        Order { len: parts.iter().map(Part::len).sum(), parts }
    }

    pub(crate) fn len(&self) -> usize {
        self.len
    }

    pub(crate) fn get(&self, index: usize) -> Option<usize> {
        let (at, index) = self.locate(index);
        match &self.parts[at] {
            Part::Run(run) => run.clone().nth(index),
            Part::Tree(tree) => tree.get(index),
        }
    }

    pub(crate) fn runs(&self) -> Vec<Range<usize>> {
        let runs = |part: &Part| match part {
            Part::Run(run) => vec![run.clone()],
            Part::Tree(tree) => tree.runs(),
        };
        self.parts.iter().flat_map(runs).collect()
    }

    /// Inserts `new` at `index`; with no `new`, removes the number there.
    pub(crate) fn change(&mut self, index: usize, new: Option<usize>) {
        if self.parts.len() > WIDEST {
            self.parts = vec![Part::Tree(Order::of(std::mem::take(&mut self.parts)))];
        }
        self.change_below(index, new);
    }

    fn change_below(&mut self, index: usize, new: Option<usize>) {
        let (at, index) = self.locate(index);
        self.len = if new.is_some() { self.len + 1 } else { self.len - 1 };
        match &mut self.parts[at] {
            Part::Run(run) => {
                let cut = run.start + index;
                let rest = cut + usize::from(new.is_none())..run.end;
                run.end = cut;
                let later = new.map(|new| new..new + 1).into_iter().chain([rest]);
                self.parts
                    .splice(at + 1..at + 1, later.filter(|run| !run.is_empty()).map(Part::Run));
            }
            Part::Tree(tree) => {
                tree.change_below(index, new);
                if tree.parts.len() > WIDEST {
                    let half = Order::of(tree.parts.split_off(WIDEST / 2));
                    tree.len -= half.len;
                    self.parts.insert(at + 1, Part::Tree(half));
                }
            }
        }
    }

    /// The part that holds `index`, or else the last; and the index within it.
    fn locate(&self, mut index: usize) -> (usize, usize) {
        let mut at = 0;
        while at + 1 < self.parts.len() && index >= self.parts[at].len() {
            (index, at) = (index - self.parts[at].len(), at + 1);
        }
        (at, index)
    }
}
