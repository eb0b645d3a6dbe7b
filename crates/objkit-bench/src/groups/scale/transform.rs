use anyhow::Result;
use objkit::transform::{Spec, default_value, handler, mirror, mirror_at, noop, remove, rename};
use serde_json::{Value, json};

use super::{DEPTH, Job, LAYERS, Meter, RULES, WIDTH, expect};
use crate::shapes::{comb, key, wide};

pub(super) const JOBS: &[Job] = &[
    ("remove-keys/width", WIDTH, |n, meter| run(remove_half(n), meter)),
    ("remove-items/width", WIDTH, |n, meter| run(remove_half_of_array(n), meter)),
    ("handler/width", WIDTH, |n, meter| {
        let prefix = handler(|key, _, _| Ok(rename(format!("new {key}"))));
        run((Spec::new().glob("*", prefix), wide(n, |n| n)), meter)
    }),
    ("mirror/depth", DEPTH, |n, meter| run(edit_each_level(n), meter)),
    ("remove/rules", RULES, |n, meter| run(remove_each(n), meter)),
    ("rename/rules", RULES, |n, meter| run(rotate_names(n), meter)),
    ("default/rules", RULES, |n, meter| run(add_each(n), meter)),
    ("patterns/layers", LAYERS / 10, |n, meter| run(stack_patterns(n), meter)),
    ("mirrors/layers", LAYERS / 10, |n, meter| {
        let link =
            |at| if at + 1 < n { mirror_at(key(at + 1)).at(&key(at), remove()) } else { noop() };
        run((rules(n, link), json!({"k0": wide(10, |n| n)})), meter)
    }),
];

/// A spec, and a document that it changes. The text engine runs these too.
pub(super) type Case = (Spec, Value);

pub(super) fn remove_half(width: usize) -> Case {
    (Spec::new().glob("*[02468]", remove()), wide(width, |n| n))
}

pub(super) fn remove_half_of_array(len: usize) -> Case {
    (Spec::new().glob("*[02468]", remove()), (0..len).collect())
}

pub(super) fn edit_each_level(depth: usize) -> Case {
    (Spec::new().at("k0", remove()).at("next", mirror().rename("inner")), comb(depth))
}

pub(super) fn remove_each(count: usize) -> Case {
    (rules(count, |_| remove()), wide(2 * count, |n| n))
}

pub(super) fn rotate_names(count: usize) -> Case {
    (rules(count, |n| rename(key((n + 1) % count))), wide(count, |n| n))
}

pub(super) fn add_each(count: usize) -> Case {
    (rules(count, default_value), json!({}))
}

/// Every pattern matches the one key, and brings a child rule of its own.
pub(super) fn stack_patterns(count: usize) -> Case {
    let add =
        |spec: Spec, n| spec.glob(format!("!x{n}"), Spec::new().at(&key(n), default_value(n)));
    ((0..count).fold(Spec::new(), add), json!({"a": {}}))
}

fn rules(count: usize, rule: impl Fn(usize) -> Spec) -> Spec {
    (0..count).fold(Spec::new(), |spec, n| spec.at(&key(n), rule(n)))
}

/// Compiles the spec, creates a new document, and then edits the old one.
fn run((spec, mut doc): Case, meter: &mut Meter) -> Result<()> {
    let before = doc.clone();
    let created = meter.run(|| -> Result<_> {
        let transform = spec.build()?;
        let created = transform.create(&doc)?;
        transform.apply(&mut doc)?;
        Ok(created)
    })?;
    expect(doc == created && doc != before)
}
