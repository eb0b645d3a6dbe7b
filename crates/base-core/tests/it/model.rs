//! Random sets, removals and instances, against two models that copy everything.

use base_core::{NodeId, Set, Store, Syntax};
use proptest::prelude::*;
use proptest::sample::Index;

use crate::ordered::Ordered;
use crate::seeded;

#[derive(Clone, Debug)]
enum Patch {
    Remove,
    Value(u8),
    Object { reset: bool, fields: Vec<(char, Patch)> },
}

#[derive(Clone, Debug)]
enum Step {
    Instance(Index),
    /// The path is followed as far as it exists, and the patch is set there.
    Set(Index, Vec<char>, Patch),
    /// The same, with a fault at its end.
    Fail(Index, Patch),
}

/// A whole tree, or what one instance has written.
#[derive(Clone, Debug, Default)]
struct Plain {
    value: Option<u8>,
    /// `None` is a removed key.
    fields: Vec<(char, Option<Plain>)>,
    was_reset: bool,
    was_added_again: bool,
}

impl Plain {
    fn apply(&mut self, patch: &Patch) {
        match patch {
            Patch::Remove => unreachable!("the parent removes"),
            Patch::Value(value) => self.value = Some(*value),
            Patch::Object { reset, fields } => {
                if *reset {
                    (self.value, self.fields, self.was_reset) = (None, Vec::new(), true);
                }
                fields.iter().for_each(|(key, patch)| self.apply_to_field(*key, patch));
            }
        }
    }

    fn apply_to_field(&mut self, key: char, patch: &Patch) {
        let old = self.fields.iter().position(|(name, _)| *name == key);
        if let Some(field) = old.and_then(|old| self.fields[old].1.as_mut())
            && !matches!(patch, Patch::Remove)
        {
            return field.apply(patch);
        }
        self.fields.retain(|(name, _)| *name != key);
        let mut field = Plain { was_added_again: old.is_some(), ..Plain::default() };
        let field = (!matches!(patch, Patch::Remove)).then(|| {
            field.apply(patch);
            field
        });
        self.fields.push((key, field));
    }

    /// A copy of `below` with these writes on top.
    fn over(&self, below: &Plain) -> Plain {
        let mut all = if self.was_reset { Plain::default() } else { below.clone() };
        all.value = self.value.or(all.value);
        for (key, own) in &self.fields {
            if own.as_ref().is_none_or(|own| own.was_added_again) {
                all.fields.retain(|(name, _)| name != key);
            }
            let Some(own) = own else { continue };
            match all.fields.iter_mut().find(|(name, _)| name == key) {
                Some((_, field)) => *field = field.as_ref().map(|field| own.over(field)),
                None => all.fields.push((*key, Some(own.over(&Plain::default())))),
            }
        }
        all
    }

    fn to_json(&self) -> Ordered {
        let value = self.value.map(|value| Ordered::Scalar(value.into()));
        let field = |(key, field): &(char, Option<Plain>)| {
            Some((key.to_string(), field.as_ref()?.to_json()))
        };
        let mut entries: Vec<_> = self.fields.iter().filter_map(field).collect();
        match value {
            Some(value) if entries.is_empty() => return value,
            value => entries.extend(value.map(|value| ("val".into(), value))),
        }
        Ordered::Object(entries)
    }
}

fn to_set(patch: &Patch) -> Set<'static> {
    match patch {
        Patch::Remove => Set::null(),
        Patch::Value(value) => (*value).into(),
        Patch::Object { reset, fields } => {
            let fields = fields.iter().map(|(key, patch)| (key.to_string(), to_set(patch)));
            Set::object(fields.chain([("reset".to_owned(), Set::from(*reset))]))
        }
    }
}

fn steps() -> impl Strategy<Value = Vec<Step>> {
    let key = || prop::sample::select(&['a', 'b', '0', '1'][..]);
    let leaf = prop_oneof![1 => Just(Patch::Remove), 3 => any::<u8>().prop_map(Patch::Value)];
    let patch = leaf.prop_recursive(3, 16, 3, move |inner| {
        (prop::bool::weighted(0.05), prop::collection::vec((key(), inner), 0..4))
            .prop_map(|(reset, fields)| Patch::Object { reset, fields })
    });
    let path = prop::collection::vec(key(), 0..3);
    let step = prop_oneof![
        2 => any::<Index>().prop_map(Step::Instance),
        8 => (any::<Index>(), path, patch.clone()).prop_map(|(i, path, patch)| Step::Set(i, path, patch)),
        1 => (any::<Index>(), patch).prop_map(|(root, patch)| Step::Fail(root, patch)),
    ];
    prop::collection::vec(step, 1..30)
}

/// Runs a set on the store, and gives the same change as a patch for the root.
fn set(store: &mut Store, root: NodeId, path: &[char], patch: &Patch) -> Option<Patch> {
    let mut path: Vec<_> = path.iter().map(char::to_string).collect();
    while store.node(root).unwrap().get(&path).is_err() {
        path.pop();
    }
    if path.is_empty() && matches!(patch, Patch::Remove) {
        return None;
    }
    store.node_mut(root).unwrap().at(&path).unwrap().set(to_set(patch)).unwrap();
    let wrap = |inner, key: &String| Patch::Object {
        reset: false,
        fields: vec![(key.parse().unwrap(), inner)],
    };
    Some(path.iter().rev().fold(patch.clone(), wrap))
}

fn fail(store: &mut Store, root: NodeId, patch: &Patch) {
    let set = Set::object([("a", to_set(patch)), ("z", Set::object([("types", 0)]))]);
    assert!(store.node_mut(root).unwrap().set(set).is_err());
}

fn actual(store: &Store, root: NodeId) -> Ordered {
    let text = serde_json::to_string(&store.node(root).unwrap().plain(Syntax::Bare)).unwrap();
    serde_json::from_str(&text).unwrap()
}

proptest! {
    #![proptest_config(seeded())]

    /// While no prototype changes, an instance is just a deep copy.
    #[test]
    fn an_instance_behaves_as_a_deep_copy(steps in steps()) {
        let mut store = Store::new();
        let mut trees = vec![(store.create(Set::default())?, Plain::default(), false)];
        for step in &steps {
            match step {
                Step::Instance(of) => {
                    let (prototype, copy, is_frozen) = of.get_mut(&mut trees);
                    *is_frozen = true;
                    let instance = (store.instance(*prototype, Set::default())?, copy.clone(), false);
                    trees.push(instance);
                }
                Step::Set(on, path, patch) => {
                    let mut free: Vec<_> = trees.iter_mut().filter(|tree| !tree.2).collect();
                    let (root, copy, _) = on.get_mut(&mut free);
                    set(&mut store, *root, path, patch).inspect(|patch| copy.apply(patch));
                }
                Step::Fail(on, patch) => fail(&mut store, on.get(&trees).0, patch),
            }
        }
        for (root, copy, _) in &trees {
            prop_assert_eq!(actual(&store, *root), copy.to_json());
        }
    }

    /// An instance is, at any time, its own writes over a fresh copy of its prototype.
    #[test]
    fn inheritance_is_live(steps in steps()) {
        let mut store = Store::new();
        let mut trees = vec![(store.create(Set::default())?, Plain::default(), None)];
        for step in &steps {
            match step {
                Step::Instance(of) => {
                    let of = of.index(trees.len());
                    trees.push((store.instance(trees[of].0, Set::default())?, Plain::default(), Some(of)));
                }
                Step::Set(on, path, patch) => {
                    let (root, writes, _) = on.get_mut(&mut trees);
                    set(&mut store, *root, path, patch).inspect(|patch| writes.apply(patch));
                }
                Step::Fail(on, patch) => fail(&mut store, on.get(&trees).0, patch),
            }
            let mut copies: Vec<Plain> = Vec::new();
            for (root, writes, prototype) in &trees {
                let copy = writes.over(&prototype.map(|of| copies[of].clone()).unwrap_or_default());
                prop_assert_eq!(actual(&store, *root), copy.to_json());
                copies.push(copy);
            }
        }
        trees.iter().try_for_each(|tree| store.release(tree.0))?;
        prop_assert!(store.is_empty());
    }
}
