use obj_path::limits::MAX_DEPTH;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use super::assert_scanner_agrees;

const SCALARS: &[&str] = &[
    "0",
    "-0",
    "7",
    "-120",
    "0.05",
    "-1.5e-07",
    "1E+2",
    "0e0",
    "true",
    "false",
    "null",
    r#""""#,
    r#""é😀""#,
    r#""\\""#,
    r#""\\\"]""#,
    r#""\u00e9\ud83d\/\b\f\n\r\t""#,
    r#""{[,:/ ]}""#,
];
const KEYS: &[&str] =
    &["", "a", r"\u0061", "b", r"\u0000", r#"\":"#, "sixteen bytes..1", r"sixteen bytes..\u0031"];
const DAMAGE: &[u8] = b"\"\\/*,:[]{} \t\n\r\0\x1f\x7f\xff019+-.eEutfnalsx";

fn value() -> impl Strategy<Value = String> {
    let gap = || prop_oneof![8 => select(&["", "", " ", "\r\n\t"][..]).prop_map(String::from), 1 => (0..600_usize).prop_map(|len| " ".repeat(len))];
    let long = (select(&["\"_\"", "1_", "0._e1"][..]), 0..1200_usize)
        .prop_map(|(around, len)| around.replace('_', &"5".repeat(len + 1)));
    let scalar = prop_oneof![9 => select(SCALARS).prop_map(String::from), 1 => long];
    scalar.prop_recursive(5, 40, 5, move |inner| {
        let entries = prop::collection::vec((gap(), select(KEYS), inner), 0..5);
        (entries, any::<bool>(), gap()).prop_map(|(entries, is_object, last)| {
            let entries = entries.into_iter().map(|(gap, key, value)| match is_object {
                true => format!("{gap}\"{key}\"{gap}:{gap}{value}"),
                false => format!("{gap}{value}{gap}"),
            });
            let body = entries.collect::<Vec<_>>().join(",") + &last;
            if is_object { format!("{{{body}}}") } else { format!("[{body}]") }
        })
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(8259),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn good_and_damaged_texts_get_the_same_answers(
        value in value(),
        shift in 0..512_usize,
        step in 1..700_usize,
        damages in prop::collection::vec((any::<Index>(), 0..2_usize, prop::option::of(select(DAMAGE))), 4),
    ) {
        let text = format!("[{:shift$}{value}] {{\"\\n\" tru", "").into_bytes();
        assert_scanner_agrees(&text, step);
        assert_scanner_agrees(format!("{value}{:32}", "").as_bytes(), step);
        for (at, removed, added) in damages {
            let (mut damaged, at) = (text.clone(), at.index(text.len()));
            damaged.splice(at..at + removed, added);
            assert_scanner_agrees(&damaged, step);
        }
    }
}

#[test]
fn each_rule_holds_across_the_end_of_a_block_and_of_a_group() {
    let bad = [
        "01",
        "-01",
        "-",
        "1.",
        "1.e1",
        ".5",
        "1.2.3",
        "1e",
        "1e+",
        "1e1e1",
        "1e1.5",
        "1e+-1",
        "+1",
        "1-2",
        "1x",
        "tru",
        "truee",
        "ttrue",
        "ffalse",
        "alse",
        "1true",
        "true1",
        "1 2",
        "1,",
        ",1",
        "1:2",
        "\"\\x\"",
        "\"\\u123\"",
        "\"\t\"",
        "\\\"true",
        "1/**/",
        "[}",
        "{]",
        "[[]}",
        "{1:2}",
        "{\"a\"}",
        "{\"a\",1}",
        "{\"a\":}",
        "{\"a\":1,2}",
        "{\"a\":\"b\":1}",
        "{\"a\":[],[]}",
        "{{}}",
        "[]\"\"",
    ];
    for value in SCALARS.iter().chain(&bad) {
        for shift in [64, 512].into_iter().flat_map(|end| end - 1 - value.len()..=end) {
            assert_scanner_agrees(format!("[{:shift$}{value}]", "").as_bytes(), shift + 2);
        }
    }
}

#[test]
fn the_limit_of_nesting_is_the_same() {
    for depth in [MAX_DEPTH, MAX_DEPTH + 1] {
        assert_scanner_agrees(("[".repeat(depth) + &"]".repeat(depth)).as_bytes(), 100);
    }
}
