use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::both_readers::check_same;
use crate::generate::Generator;

/// Checks, under both kinds of line end, how many documents the line reader takes.
#[track_caller]
fn check_taken(text: &str, wanted: usize) {
    for text in [text, text.trim_end(), &text.replace('\n', "\r\n")] {
        assert_eq!(check_same(text), wanted, "{text:?}");
    }
}

#[test]
fn it_takes_the_usual_forms() {
    for text in [
        "# head\na: 1 # note\n\nb:\n  c: x y\n  d:\n",
        "a:\n- b: 1\n  c: [1, {d: e}, 'f']\n- - g\n-\nh: {}\n",
        "'a''b': \"c\\n\\u00e9\"\n\"d\" : 'e\n\n  f'\ng: \"h\\\n  i\"\n",
        "a: one\n  two\n\n  three\nb:\n  http://c:80/#d\n",
        "a: |\n  b\n\n   c\nd: >-\n  e\n  f\ng: |2+\n    h\n\ni: |\nj: 1\n",
        "a: &x\n  b: &y !Ref c\nd:\n  <<: *x\n  e: [*y, !!str 1]\n",
        "a: [\n  1, # note\n  2,\n  ]\n",
        "{\n  \"a\":[1.5, -0, null]\n}\n",
        "--- text\n...\n",
        "a: 1\na: 0x1F\né: 007\n",
    ] {
        check_taken(text, 1);
    }
}

#[test]
fn it_hands_over_only_the_documents_that_it_must() {
    check_taken("a: 1\n---\n---\n- b\n...\nc: 2\n", 4);
    check_taken("a: 1\n---\nb: &x !t 2\n? c\n: *x\n---\nd: 3\n", 2);
    check_taken("a: 1\n---\n? b\n...\n# head\n---\nc: 2\n", 1);
    check_taken("a: 1\n...\n%TAG ! tag:e,\n---\n!b c\n", 0);
}

#[test]
fn errors_are_the_full_parsers() {
    for text in ["a: 1\n---\nb: [\n---\nc: 1\n", "a: &x 1\n---\nb: *x\n", "a: &x [*x]\n"] {
        check_taken(text, 0);
    }
}

#[test]
fn both_agree_around_the_limits() {
    for len in [63, 64, 65, 999, 1_000, 1_001, 1_024, 1_025] {
        check_same(&format!("{}: 1\n", "k".repeat(len)));
        check_same(&format!("{{{}: 1}}\n", "k".repeat(len)));
        check_same(&format!("{}a\n", "- ".repeat(len)));
        check_same(&("[".repeat(len) + &"]".repeat(len)));
    }
}

#[test]
fn no_odd_character_is_missed_wherever_it_stands() {
    for odd in ['\r', '\0', '\x1B', '\x7F', '\u{80}', '\u{9F}', '\u{FEFF}', '\u{FFFE}'] {
        for len in 120..130 {
            let text = format!("a: {}{odd}", "b".repeat(len));
            assert_eq!(check_same(&format!("{text}c\n")) + check_same(&format!("\n{text}")), 0);
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn both_readers_agree(choices in vec(any::<u16>(), 20..200), mutations in 0..3_usize) {
        check_same(&Generator::text(choices.into_iter(), mutations));
    }
}
