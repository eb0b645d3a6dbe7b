//! Which item of a list has become which.
//!
//! A diff may guess, since any pairing gives the right data. Here a wrong guess would give one item
//! the unknown keys of another, so each pair needs a reason: the two are equal, they share a scalar
//! that no other item has, or they stand in the same place and differ in one field.

use std::cmp::Ordering;

use foldhash::{HashMap, HashSet};

use super::summary::{Leaf, Summary, Weight};

/// What an old item has in its file that the type does not know.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Extras {
    None,
    /// A comment or a tag. If the scalar cannot be followed, they go with it.
    OfScalar,
    /// Keys, comments or tags. Two items with one fingerprint can stand in for each other.
    OfContainer {
        fingerprint: u64,
    },
}

/// For each new item, the position of the old one that it was.
///
/// # Errors
/// The position of an old container with `extras` that may have been changed or removed.
pub(super) fn pair(
    old: &[Summary],
    new: &[Summary],
    extras: &dyn Fn(usize) -> Extras,
) -> Result<Vec<Option<usize>>, usize> {
    let mut pairing = Pairing {
        old,
        new,
        old_partners: vec![None; old.len()],
        new_partners: vec![None; new.len()],
    };
    pairing.join_equal(|old, new| old.len() == new.len());
    let unique_fields = unique_fields(old);
    let clues = pairing.clues(&unique_fields);
    pairing.join_by_clues(&clues, &unique_fields);
    pairing.join_by_place();
    pairing.join_equal(|old, new| {
        let first = extras(old[0]);
        let is_container = |at: &usize| matches!(extras(*at), Extras::OfContainer { .. });
        old.len() <= new.len()
            || !old.iter().any(is_container)
            || old.iter().all(|&at| extras(at) == first)
    });
    if let Some(doubtful) = pairing.first_doubtful(&clues, extras) {
        return Err(doubtful);
    }
    // To change these in place keeps the layout, and there is nothing to get wrong.
    for (old, new) in pairing.gaps() {
        let plain = old.into_iter().filter(|&at| extras(at) == Extras::None);
        plain.zip(new).for_each(|(old, new)| pairing.join(old, new));
    }
    Ok(pairing.new_partners)
}

/// The scalars that an old item and a new one share with no other item.
#[derive(Clone, Copy)]
struct Clue {
    old: usize,
    new: usize,
    scalars: usize,
    /// That of the weightiest scalar.
    weight: Weight,
    /// The most pairs in the list that one of these scalars' fields tells. A field that tells many
    /// is likely what the items are known by.
    reach: usize,
    /// Whether one of these scalars is in a [unique field](unique_fields).
    is_in_unique_field: bool,
    /// The position of the first member of the item that has one of these scalars.
    position: usize,
}

impl Clue {
    /// Whether a `leaf` in which the two items differ is likelier to be what they are known by. A
    /// shared port says little if the hosts differ, so the clue then needs support.
    fn is_outweighed_by(self, leaf: &Leaf, unique_fields: &HashSet<u64>) -> bool {
        let comes_first = leaf.weight == self.weight && leaf.position < self.position;
        let is_surer = !self.is_in_unique_field && unique_fields.contains(&leaf.place);
        leaf.weight > self.weight || comes_first || is_surer
    }

    fn beats(self, rival: Clue) -> bool {
        let only_this_is_name = self.weight == Weight::Name && rival.weight < Weight::Name;
        let is_surer =
            (self.is_in_unique_field, self.reach) > (rival.is_in_unique_field, rival.reach);
        only_this_is_name || (self.weight >= rival.weight && is_surer)
    }
}

/// Positions in the old list and in the new one.
type Positions = (Vec<usize>, Vec<usize>);

struct Pairing<'p> {
    old: &'p [Summary],
    new: &'p [Summary],
    old_partners: Vec<Option<usize>>,
    new_partners: Vec<Option<usize>>,
}

fn unpaired(partners: &[Option<usize>]) -> impl Iterator<Item = usize> {
    (0..partners.len()).filter(|&at| partners[at].is_none())
}

impl Pairing<'_> {
    fn join(&mut self, old: usize, new: usize) {
        self.old_partners[old] = Some(new);
        self.new_partners[new] = Some(old);
    }

    /// Pairs equal items in order, in each group of them that `is_safe`.
    fn join_equal(&mut self, is_safe: impl Fn(&[usize], &[usize]) -> bool) {
        let mut groups = HashMap::<u64, Positions>::default();
        for at in unpaired(&self.old_partners) {
            groups.entry(self.old[at].digest).or_default().0.push(at);
        }
        for at in unpaired(&self.new_partners) {
            groups.entry(self.new[at].digest).and_modify(|group| group.1.push(at));
        }
        for (old, new) in groups.into_values() {
            if !new.is_empty() && is_safe(&old, &new) {
                old.into_iter().zip(new).for_each(|(old, new)| self.join(old, new));
            }
        }
    }

    /// The clues between unpaired items.
    fn clues(&self, unique_fields: &HashSet<u64>) -> Vec<Clue> {
        let (old_holders, new_holders) = (sole_holders(self.old), sole_holders(self.new));
        let mut shared = Vec::new();
        let mut reaches = HashMap::<u64, usize>::default();
        for (old, summary) in self.old.iter().enumerate() {
            for leaf in summary.leaves.iter().filter(|leaf| leaf.weight > Weight::None) {
                if let (Some(Some(_)), Some(&Some(new))) =
                    (old_holders.get(&leaf.content), new_holders.get(&leaf.content))
                {
                    *reaches.entry(leaf.place).or_default() += 1;
                    shared.push((old, new, leaf));
                }
            }
        }
        shared.retain(|&(old, new, _)| self.old_partners[old].or(self.new_partners[new]).is_none());
        let mut clues = HashMap::default();
        for (old, new, leaf) in shared {
            let none = Clue {
                old,
                new,
                scalars: 0,
                weight: Weight::None,
                reach: 0,
                is_in_unique_field: false,
                position: leaf.position,
            };
            let clue = clues.entry((old, new)).or_insert(none);
            clue.scalars += 1;
            clue.position = clue.position.min(leaf.position);
            clue.is_in_unique_field |= unique_fields.contains(&leaf.place);
            clue.weight = clue.weight.max(leaf.weight);
            clue.reach = clue.reach.max(reaches[&leaf.place]);
        }
        clues.into_values().collect()
    }

    fn join_by_clues(&mut self, clues: &[Clue], unique_fields: &HashSet<u64>) {
        let credible: Vec<_> = clues
            .iter()
            .copied()
            .filter(|&clue| self.support(clue, unique_fields).is_ge())
            .collect();
        let (sure, in_place_only): (Vec<_>, Vec<_>) = unrivalled(&credible)
            .into_iter()
            .partition(|&clue| self.support(clue, unique_fields).is_gt());
        for clue in sure {
            self.join(clue.old, clue.new);
        }
        let (old_gaps, new_gaps) = self.gap_numbers();
        for clue in in_place_only {
            if old_gaps[clue.old] == new_gaps[clue.new] {
                self.join(clue.old, clue.new);
            }
        }
    }

    /// Whether more speaks for the clue than against it. If a difference outweighs it, the shared
    /// scalars are counted against the fields that differ.
    fn support(&self, clue: Clue, unique_fields: &HashSet<u64>) -> Ordering {
        let (old, new) = (&self.old[clue.old], &self.new[clue.new]);
        if old.differences(new).any(|leaf| clue.is_outweighed_by(leaf, unique_fields)) {
            return clue.scalars.cmp(&old.differing_fields(new));
        }
        Ordering::Greater
    }

    /// Where no item has come or gone between two pairs, an item that differs in one field is the same.
    fn join_by_place(&mut self) {
        for (old, new) in self.gaps().into_iter().filter(|(old, new)| old.len() == new.len()) {
            for (old, new) in old.into_iter().zip(new) {
                if self.old[old].differing_fields(&self.new[new]) <= 1 {
                    self.join(old, new);
                }
            }
        }
    }

    /// The first unpaired container with extras that an unpaired new item could have come from.
    fn first_doubtful(&self, clues: &[Clue], extras: &dyn Fn(usize) -> Extras) -> Option<usize> {
        let beside_new =
            self.gaps().into_iter().filter(|(_, new)| !new.is_empty()).flat_map(|(old, _)| old);
        let with_clue =
            clues.iter().filter(|clue| self.new_partners[clue.new].is_none()).map(|clue| clue.old);
        let new_digests: HashSet<_> =
            unpaired(&self.new_partners).map(|at| self.new[at].digest).collect();
        let with_twin =
            unpaired(&self.old_partners).filter(|&at| new_digests.contains(&self.old[at].digest));
        let may_all_have_stayed = self.may_all_have_stayed();
        let shifted = unpaired(&self.old_partners).filter(|_| may_all_have_stayed);
        let suspects: HashSet<_> =
            beside_new.chain(with_clue).chain(with_twin).chain(shifted).collect();
        unpaired(&self.old_partners)
            .find(|at| suspects.contains(at) && matches!(extras(*at), Extras::OfContainer { .. }))
    }

    /// Whether each item differs from the one in its place by a lesser field at most. If ports 1 and 2
    /// become 2 and 3, then the first item may be gone, or both may have changed.
    fn may_all_have_stayed(&self) -> bool {
        let may_have_stayed = |(old, new): (&Summary, &Summary)| {
            let weightiest = old.leaves.iter().map(|leaf| leaf.weight).max();
            old.differing_fields(new) <= 1
                && old.differences(new).all(|leaf| Some(leaf.weight) < weightiest)
        };
        self.old.len() == self.new.len() && self.old.iter().zip(self.new).all(may_have_stayed)
    }

    /// For each old item and each new one, the old position of the last paired item up to it.
    fn gap_numbers(&self) -> (Vec<Option<usize>>, Vec<Option<usize>>) {
        let carry = |last: &mut Option<usize>, paired: Option<usize>| {
            *last = paired.or(*last);
            Some(*last)
        };
        let old = self.old_partners.iter().enumerate().map(|(at, partner)| partner.map(|_| at));
        (
            old.scan(None, carry).collect(),
            self.new_partners.iter().copied().scan(None, carry).collect(),
        )
    }

    /// The unpaired items, grouped by the pair that they follow.
    fn gaps(&self) -> Vec<Positions> {
        let (old_gaps, new_gaps) = self.gap_numbers();
        let mut gaps = HashMap::<_, Positions>::default();
        unpaired(&self.old_partners)
            .for_each(|at| gaps.entry(old_gaps[at]).or_default().0.push(at));
        unpaired(&self.new_partners)
            .for_each(|at| gaps.entry(new_gaps[at]).or_default().1.push(at));
        gaps.into_values().collect()
    }
}

/// The places of the scalars that every item has, and no two alike. Only those can be what the items
/// are known by.
fn unique_fields(items: &[Summary]) -> HashSet<u64> {
    let mut values = HashMap::<u64, HashSet<u64>>::default();
    for leaf in items.iter().flat_map(|item| &item.leaves).filter(|leaf| leaf.weight > Weight::None)
    {
        values.entry(leaf.place).or_default().insert(leaf.content);
    }
    values
        .into_iter()
        .filter(|(_, values)| values.len() == items.len())
        .map(|(place, _)| place)
        .collect()
}

/// For each leaf, the position of the item that has it, or `None` if several do.
fn sole_holders(items: &[Summary]) -> HashMap<u64, Option<usize>> {
    let mut holders = HashMap::default();
    for (at, item) in items.iter().enumerate() {
        for leaf in &item.leaves {
            holders.entry(leaf.content).and_modify(|holder| *holder = None).or_insert(Some(at));
        }
    }
    holders
}

/// The clues that beat every other clue about either of their items.
fn unrivalled(clues: &[Clue]) -> Vec<Clue> {
    let (mut by_old, mut by_new) =
        (HashMap::<_, Vec<_>>::default(), HashMap::<_, Vec<_>>::default());
    for &clue in clues {
        by_old.entry(clue.old).or_default().push(clue);
        by_new.entry(clue.new).or_default().push(clue);
    }
    let wins = |clue: &Clue| {
        let mut rivals = by_old[&clue.old].iter().chain(&by_new[&clue.new]);
        rivals.all(|&rival| (rival.old, rival.new) == (clue.old, clue.new) || clue.beats(rival))
    };
    clues.iter().copied().filter(wins).collect()
}
