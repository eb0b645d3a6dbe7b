//! The `tetrion` binary, without a terminal.

use std::io::Write;
use std::process::{Command, Output, Stdio};

use crate::cases;

fn tetrion(arguments: &[&str], input: &str) -> Output {
    let mut child = Command::new(env!("CARGO_BIN_EXE_tetrion"))
        .args(arguments)
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    child.wait_with_output().unwrap()
}

fn printed(arguments: &[&str], input: &str) -> String {
    let output = tetrion(arguments, input);
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn refusal(arguments: &[&str], input: &str) -> String {
    let output = tetrion(arguments, input);
    assert_eq!((output.status.code(), output.stdout.len()), (Some(2), 0));
    String::from_utf8(output.stderr).unwrap()
}

fn recording(steps: &str, pieces: &str, actions: &str) -> String {
    let matrix = r#"{"size": [4, 4], "pieces": []}"#;
    let start = format!(r#"{{"over": false, "gravity": 0, "steps": {steps}, "matrix": {matrix}}}"#);
    format!(r#"{{"start": {start}, "pieces": "{pieces}", "actions": "{actions}"}}"#)
}

#[test]
fn replay_prints_each_recorded_trace_byte_for_byte() {
    let traces: Vec<_> =
        cases::all().into_iter().filter(|case| case.text("op") == r#""trace""#).collect();
    assert_eq!(traces.len(), 14);
    for case in traces {
        let [start, pieces, actions, results, state] =
            ["start", "pieces", "actions", "results", "expect"].map(|key| case.text(key));
        let input = format!(r#"{{"start":{start},"pieces":{pieces},"actions":{actions},"op":1}}"#);
        let expected = format!("{{\"results\":{results},\"state\":{state}}}\n");
        assert_eq!(printed(&["replay", "-"], &input), expected);
    }
}

#[test]
fn the_replay_file_opens() {
    let output = printed(&["replay", "tests/formats/replay.json"], "");
    assert!(output.starts_with(r#"{"results":"101101","#), "{output}");
}

#[test]
fn replay_reads_long_numbers_exactly_and_skips_a_byte_order_mark() {
    let input = format!("\u{feff}{}", recording("0.9999999999999999", "O", "uu"));
    assert!(printed(&["replay", "-"], &input).contains(r#""steps":0.9999999999999999,"#));
}

#[test]
fn errors_name_the_place_and_the_cause() {
    let inputs = [
        recording("0", "O", "ux"),
        recording("0", "Oo", "u"),
        recording("0", "", "lu"),
        recording("-1", "O", "u"),
        "7".into(),
        String::new(),
    ];
    let mut messages = inputs.map(|input| refusal(&["replay", "-"], &input)).concat();
    messages += &refusal(&[], "");
    insta::assert_snapshot!(messages);
    assert!(refusal(&["replay", "absent.json"], "").contains("cannot read absent.json"));
}
