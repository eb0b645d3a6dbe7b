//! Random files of INI and Java properties, which hold only text, and random edits of them.

use obj_format::Format::{self, Ini, Properties};
use obj_format::{ErrorKind, File};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use serde_json::Value;

use crate::any_edit;
use crate::properties::{check_reads_as, text};

/// Lines that mean something in one format or both.
const LINES: &[&str] = &[
    "[s]",
    "[t]",
    " [u] x",
    "a=1",
    "a = 2",
    "b: 3 ",
    "\tc = 4",
    "d =",
    "e f",
    "bare",
    "  more",
    "",
    "",
    "# c",
    "; d",
    "! e",
    "g=1\\",
    "\\",
    "h\\ i=\\u00e9",
    "s=0",
];

fn any_file() -> impl Strategy<Value = String> {
    let line_end = select(&["\n", "\n", "\r\n"][..]);
    (prop::collection::vec(select(LINES), 0..10), line_end).prop_map(|(lines, end)| lines.join(end))
}

fn table(values: impl Strategy<Value = Value>) -> impl Strategy<Value = Value> {
    let key = prop_oneof![4 => "[a-dst]", 1 => text()];
    prop::collection::vec((key, values), 0..4).prop_map(Value::from_iter)
}

fn any_text() -> impl Strategy<Value = Value> {
    prop_oneof![3 => "[0-4]?(\n[xy]){0,2}", 1 => text()].prop_map(Value::from)
}

/// Writes `wanted`, and edits `old` into it. Says whether both were done, and not refused.
fn check_written_and_edited(format: Format, old: &str, wanted: &Value) -> bool {
    let written = format.write(wanted).inspect(|text| check_reads_as(text, format, wanted));
    let Ok(mut file) = File::parse(old, format) else { return false };
    match file.update(&wanted.to_string()) {
        Ok(()) => {
            let found = File::parse(file.text(), format).unwrap().get::<Value>("").unwrap();
            assert_eq!(&found, wanted, "{old:?} became {:?}", file.text());
            written.is_ok()
        }
        Err(error) => {
            assert!(matches!(error.kind(), ErrorKind::Unwritable | ErrorKind::Refused), "{error}");
            assert_eq!(file.text(), old);
            false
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
    fn properties_take_any_text(old in any_file(), wanted in table(any_text())) {
        prop_assert!(check_written_and_edited(Properties, &old, &wanted));
    }

    #[test]
    fn ini_reads_back_or_is_refused(
        old in any_file(),
        wanted in table(prop_oneof![any_text(), table(any_text())]),
    ) {
        check_written_and_edited(Ini, &old, &wanted);
    }

    #[test]
    fn steps_on_any_file_equal_those_on_json(text in any_file(), choices in any::<[u8; 8]>()) {
        for format in [Ini, Properties] {
            _ = any_edit::check(format, &text, &choices);
        }
    }
}
