use std::hash::{DefaultHasher, Hasher};

use obj_path::internal::{Size, hash_number};
use obj_path::view::Number;
use serde_json::json;

fn digest(number: Number<'_>) -> u64 {
    let mut hasher = DefaultHasher::new();
    hash_number(number, &mut hasher);
    hasher.finish()
}

#[test]
fn numbers_are_ordered_and_hashed_by_their_exact_value() {
    let rising: [&[&str]; 12] = [
        &["-2e400"],
        &["-1e400", "-10E399"],
        &["-0.5", "-5e-1"],
        &["-1e-400"],
        &["0", "-0", "0.00e9"],
        &["1e-401"],
        &["1e-400", "0.01e-398"],
        &["1", "1.0", "100e-2"],
        &["9007199254740992", "9007199254740992.0"],
        &["9007199254740993"],
        &["1e99999999999999999999"],
        &["1e100000000000000000000", "10e99999999999999999999"],
    ];
    let ranked = || {
        rising.iter().enumerate().flat_map(|(rank, texts)| {
            texts.iter().map(move |text| (rank, Number::from_checked(text)))
        })
    };
    for (rank, number) in ranked() {
        for (other_rank, other) in ranked() {
            assert_eq!(number.partial_cmp(&other), Some(rank.cmp(&other_rank)), "{number} {other}");
            assert_eq!(digest(number) == digest(other), rank == other_rank, "{number} {other}");
        }
    }
}

#[test]
fn text_equals_the_number_that_serde_json_reads_it_as() {
    for text in ["0.10000000000000000001", "123456789012345678901234567890", "1.50", "-0"] {
        assert!(Number::from_checked(text) == Number::from(&text.parse().unwrap()), "{text}");
    }
    assert!(
        Number::from_checked("9007199254740993")
            > Number::from(&"9007199254740992.0".parse().unwrap())
    );
}

#[test]
fn long_text_counts_toward_size() {
    let size = Size::of(&json!({"k".repeat(64): ["x".repeat(130), {}]}));
    assert_eq!((size.nodes, size.depth), (7, 3));
}
