//! Merges of random edits, held against a model that makes both sides' edits itself.

use obj_format::{File, Format};
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;
use serde_json::Value;

use super::any_merge::{check, mutated};
use super::model::{Edit, apply, documents, edits, paths, print};

fn formats() -> impl Strategy<Value = Format> {
    prop::sample::select(vec![Format::Json, Format::Yaml, Format::Toml, Format::Env])
}

/// The data, with the items of each list in the order of their text.
fn unordered(file: &File) -> Value {
    fn sort(value: &mut Value) {
        match value {
            Value::Array(items) => {
                items.iter_mut().for_each(sort);
                items.sort_by_key(Value::to_string);
            }
            Value::Object(members) => {
                members.values_mut().for_each(sort);
                members.sort_keys();
            }
            _ => {}
        }
    }
    let mut value = file.roots().map(|root| root.deserialize::<Value>().unwrap()).collect();
    sort(&mut value);
    value
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn edits_of_different_entries_merge_clean_with_all_comments(
        format in formats(),
        base in documents(),
        steps in prop::collection::vec((any::<Index>(), edits(), any::<bool>()), 2..9),
    ) {
        let (all, mut touched) = (paths(&base, format), Vec::<&Vec<usize>>::new());
        let (mut sides, mut both) = ([base.clone(), base.clone()], base.clone());
        for (place, edit, is_theirs) in steps {
            let (path, side) = (place.get(&all), usize::from(is_theirs));
            if !touched.iter().any(|other| path.starts_with(other) || other.starts_with(path)) {
                touched.push(path);
                apply(&mut sides[side], path, edit, side + 1, format);
                apply(&mut both, path, edit, side + 1, format);
            }
        }
        let [ours, base, theirs, both] = [&sides[0], &base, &sides[1], &both].map(|it| print(it, format));
        for texts in [[&ours, &base, &theirs], [&theirs, &base, &ours]] {
            let merged = check(format, texts.map(String::as_str)).unwrap();
            let merged = String::from_utf8_lossy(merged.as_bytes());
            prop_assert!(merged == both, "{}\n-- give\n{merged}-- and not\n{both}", texts.map(String::as_str).join("--\n"));
        }
    }

    #[test]
    fn two_different_edits_of_one_entry_never_merge_clean(
        format in formats(),
        base in documents(),
        place in any::<Index>(),
        (edit, is_removed) in (edits(), any::<bool>()),
    ) {
        let all = paths(&base, format);
        let (path, mut ours, mut theirs) = (place.get(&all), base.clone(), base.clone());
        let other = if is_removed { Edit::Remove } else { edit };
        let is_change = !matches!(edit, Edit::Remove | Edit::AddBelow);
        if is_change && apply(&mut ours, path, edit, 1, format) && apply(&mut theirs, path, other, 2, format) {
            let [ours, base, theirs] = [&ours, &base, &theirs].map(|it| print(it, format));
            for texts in [[&ours, &base, &theirs], [&theirs, &base, &ours]] {
                let merged = check(format, texts.map(String::as_str)).unwrap();
                prop_assert!(merged.has_markers(), "{}", texts.map(String::as_str).join("--\n"));
            }
        }
    }

    #[test]
    fn swapping_the_sides_keeps_the_verdict_and_the_data(
        format in formats(),
        base in documents(),
        choices in any::<[[u8; 6]; 2]>(),
    ) {
        let base = print(&base, format);
        let [ours, theirs] = choices.map(|choices| mutated(&base, &choices));
        if let Some(merged) = check(format, [&ours, &base, &theirs]) {
            let swapped = check(format, [&theirs, &base, &ours]).unwrap();
            let [merged, swapped] = [merged, swapped].map(|it| it.file().map(unordered));
            prop_assert_eq!(merged, swapped, "{}--\n{}--\n{}", ours, base, theirs);
        }
    }
}
