//! A value against serde_json_path, and text against a value.

use obj_query::{Filter, Query};
use obj_text::Document;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use serde_json::Value;
use serde_json_path::JsonPath;

use crate::{generate, paths, query, selected};

/// So short that floats order them exactly.
const NUMBER: &str = r"-?(0|[1-3]0?)(\.[059]{1,2})?([eE][-+]?[01])?";

fn seeded() -> Config {
    let rng_seed = RngSeed::Fixed(9535);
    Config { rng_seed, failure_persistence: None, ..Config::default() }
}

/// The pointers of the matches that lie in no other, later elements first.
fn outermost(text: &str, doc: &Value) -> Vec<String> {
    let mut all = Vec::new();
    query(text).for_each(doc, |found| all.push(found.path())).unwrap();
    all.sort();
    all.dedup_by(|inner, outer| inner.starts_with(outer));
    all.iter().rev().map(|path| path.to_pointer()).collect()
}

proptest! {
    #![proptest_config(seeded())]

    // Against the RFC, serde_json_path has `<=` and `>=` fail between two missing values, and `>`
    // hold between two unequal arrays.
    #[test]
    fn a_value_gives_what_serde_json_path_gives(text in generate::query_with("== != <"), doc in generate::document()) {
        let expected = JsonPath::parse(&text).unwrap().query(&doc).all();
        prop_assert_eq!(query(&text).select(&doc).unwrap(), expected);
    }

    #[test]
    fn the_other_signs_follow_from_less_and_equal(docs in prop::collection::vec(generate::document(), 0..6)) {
        let doc = Value::Array(docs);
        for (sign, meaning) in [(">", "$[0] < @"), (">=", "$[0] < @ || @ == $[0]"), ("<=", "@ < $[0] || @ == $[0]")] {
            prop_assert_eq!(selected(&format!("$..[?@ {sign} $[0]]"), &doc), selected(&format!("$..[?{meaning}]"), &doc));
        }
    }

    #[test]
    fn text_gives_what_a_value_gives(text in generate::query(), doc in generate::document()) {
        let expected = (selected(&text, &doc), paths(&query(&text), &doc));
        let commented = format!("{doc:#}").replace('\n', " // \"a\": [\n");
        for json in [doc.to_string(), commented, doc.to_string().replace("\"a\":", r#""\u0061":"#)] {
            let in_text = Document::parse(&json).unwrap();
            let values = selected(&text, in_text.root()).replace(r"\u0061", "a");
            prop_assert_eq!(&(values, paths(&query(&text), in_text.root())), &expected);
        }
    }

    #[test]
    fn a_search_of_text_resolves_repeated_keys_as_a_value_does(doc in generate::document()) {
        let json = doc.to_string().replace(r#""c":"#, r#""a":"#).replace(r#""0":"#, r#""b":"#);
        let in_text = Document::parse(&json).unwrap();
        // A union is not searched for.
        let (searched, walked) = (query("$..a"), query("$..['a', 'none']"));
        let spans = |query: &Query| -> Vec<_> {
            query.select(in_text.root()).unwrap().iter().map(|node| node.span()).collect()
        };
        prop_assert_eq!(spans(&searched), spans(&walked));
        prop_assert_eq!(spans(&searched).len(), searched.count(&crate::value(&json)).unwrap());
    }

    #[test]
    fn numbers_in_text_are_ordered_as_their_values(left in NUMBER, right in NUMBER) {
        let order = left.parse::<f64>().unwrap().partial_cmp(&right.parse().unwrap()).unwrap();
        let number = Document::parse(&left).unwrap();
        let holds = |sign| Filter::parse(&format!("@ {sign} {right}"))?.matches(number.root());
        let ours = ["<", "==", ">"].map(|sign| holds(sign).unwrap());
        prop_assert_eq!(ours, [order.is_lt(), order.is_eq(), order.is_gt()]);
    }

    #[test]
    fn a_normalized_path_selects_its_match(text in generate::query(), doc in generate::document()) {
        for (path, found) in paths(&query(&text), &doc).iter().zip(query(&text).select(&doc).unwrap()) {
            prop_assert!(matches!(query(path).select(&doc).unwrap()[..], [only] if std::ptr::eq(only, found)));
        }
    }

    #[test]
    fn an_edit_is_one_edit_for_each_outermost_match(text in generate::query(), doc in generate::document()) {
        let (pointers, mut removed, mut wrapped) = (outermost(&text, &doc), doc.clone(), doc.clone());
        let wrap = |old: &mut Value| *old = vec![old.take()].into();
        for pointer in &pointers {
            obj_util::del(&mut removed, pointer).unwrap();
            wrap(wrapped.pointer_mut(pointer).unwrap());
        }
        let (mut ours_removed, mut ours_wrapped) = (doc.clone(), doc);
        prop_assert_eq!(query(&text).remove(&mut ours_removed).unwrap(), pointers.len());
        prop_assert_eq!(query(&text).update(&mut ours_wrapped, |_, old| wrap(old)).unwrap(), pointers.len());
        prop_assert_eq!((ours_removed, ours_wrapped), (removed, wrapped));
    }

    #[cfg(feature = "text")]
    #[test]
    fn text_is_edited_as_a_value_is(text in generate::query(), doc in generate::document()) {
        let (query, json) = (query(&text), format!("{doc:#}").replace('\n', " // note\n"));
        let in_text = Document::parse(&json).unwrap();
        let [mut set, mut updated, mut removed] = [(); 3].map(|()| doc.clone());
        let counts = [
            query.set(&mut set, vec![7]),
            query.update(&mut updated, |_, old| *old = vec![old.take()].into()),
            query.remove(&mut removed),
        ];
        let edits = [
            query.set_in_text(&in_text, [7]),
            query.update_in_text(&in_text, |_, old| old.deserialize::<Value>().map(|old| [old])),
            query.remove_in_text(&in_text),
        ];
        for ((edit, count), expected) in edits.into_iter().zip(counts).zip([set, updated, removed]) {
            let (edited, edited_count) = edit.unwrap();
            let new = edited.to_string();
            let new = Document::parse(&new).unwrap().root().deserialize::<Value>().unwrap();
            prop_assert_eq!((new, edited_count), (expected, count.unwrap()));
        }
    }
}
