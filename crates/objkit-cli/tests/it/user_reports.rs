//! Kinds of fault that users of similar tools have reported in public. The inputs are invented.

use std::process::Command;

use objkit::traverse::{Edit, Walk};
use serde_json::{Value, json};

use crate::scratch::Scratch;

fn file(content: impl AsRef<[u8]>) -> Scratch {
    Scratch::new().with("f", content)
}

#[test]
fn a_large_integer_is_not_rounded_through_a_float() {
    let files = file(r#"{"order":98765432109876543210987,"paid":false}"#);
    for next in ["cat", "objkit merge -c", "objkit resolve -c"] {
        assert_eq!(
            files.ok(&format!("objkit set /paid true f | {next}")),
            r#"{"order":98765432109876543210987,"paid":true}"#
        );
    }
    assert_eq!(files.run("sed s/987,/988,/ f | objkit diff f -").code, Some(1));
}

/// That feature breaks the reading of floats in untagged enums.
#[test]
fn the_libraries_do_not_switch_on_arbitrary_precision() {
    assert!(!features_of_serde_json().contains("arbitrary_precision"));
}

#[test]
fn the_libraries_do_not_switch_on_preserve_order() {
    assert!(!features_of_serde_json().contains("preserve_order"));
}

#[test]
fn removing_a_key_moves_no_other() {
    let files = file(r#"{"north":1,"east":2,"south":3,"west":4}"#);
    for script in
        ["objkit del /north f", r#"echo '{"north":null}' | objkit merge -c --null-deletes f -"#]
    {
        assert_eq!(files.ok(script), r#"{"east":2,"south":3,"west":4}"#);
    }
}

#[test]
fn a_key_with_a_dot_is_not_taken_for_nesting() {
    let files = file(r#"{"files":{"app.log":1,"app":{"log":2}}}"#);
    assert_eq!(files.ok("objkit flatten f | objkit unflatten -c"), files.read("f"));
}

#[test]
fn empty_containers_survive_flattening() {
    let files = file(r#"{"tags":[],"meta":{"extra":{}},"n":1}"#);
    assert_eq!(files.ok("objkit flatten f | objkit unflatten -c"), files.read("f"));
}

#[test]
fn a_generated_patch_escapes_slashes_and_tildes() {
    let (mut old, new) = (json!({"text/html": 1, "~tmp": 1}), json!({"text/html": 2, "~tmp": 2}));
    let run = file(old.to_string()).with("new", new.to_string()).run("objkit diff --patch f new");
    assert!(run.out.contains("\"/text~1html\"") && run.out.contains("\"/~0tmp\""));
    let patch: json_patch::Patch = serde_json::from_str(&run.out).unwrap();
    json_patch::patch(&mut old, &patch).unwrap();
    assert_eq!(old, new);
}

#[test]
fn a_key_of_digits_is_not_taken_for_a_position() {
    assert_eq!(file("{}").ok("objkit set -s rooms.12 free f"), r#"{"rooms":{"12":"free"}}"#);
}

#[test]
fn a_large_identifier_makes_no_enormous_array() {
    let files = file(r#"{"seen":[]}"#);
    let parts = ["seen.1700000000", "length 0", "out of range"];
    files.fails("objkit set -i /seen/1700000000 true f", &parts);
    assert_eq!(files.read("f"), r#"{"seen":[]}"#);
}

#[test]
fn an_override_can_shorten_or_clear_a_list() {
    let files = file(r#"{"ports":[80,443],"hosts":["a","b"]}"#)
        .with("over", r#"{"ports":[],"hosts":["c"]}"#);
    assert_eq!(files.ok("objkit merge -c f over"), files.read("over"));
}

#[test]
fn a_removal_during_a_walk_skips_no_element() {
    let (mut doc, mut visits) = (json!({"xs": [null, null, 5, null, null]}), 0);
    Walk::new().edit(&mut doc, |entry| {
        visits += 1;
        if entry.value().is_null() { Edit::Remove } else { Edit::Keep }
    });
    assert_eq!((doc, visits), (json!({"xs": [5]}), 5));
}

#[test]
fn a_duplicate_key_can_be_refused() {
    let files = file(r#"{"db":{"port":5432,"name":"x","port":6543}}"#);
    assert_eq!(files.ok("objkit get /db/port f"), "6543");
    files.fails("objkit get --strict /db/port f", &["line 1, column 31", "duplicate key \"port\""]);
}

#[test]
fn a_byte_order_mark_is_read() {
    assert_eq!(file("\u{feff}{\"ok\":true}").ok("objkit get /ok f"), "true");
}

#[test]
fn the_utf_16_of_a_windows_redirection_is_read() {
    let [_, utf_16, ..] = crate::input::unicode_forms("\u{feff}{\"city\":\"Malmö\"}");
    assert_eq!(file(utf_16).ok("objkit get /city f"), "\"Malmö\"");
}

#[test]
fn half_a_surrogate_pair_fails_only_where_it_must_be_decoded() {
    let files = file(r#"{"preview":"cut here \ud83c","id":4}"#);
    assert_eq!(files.ok("objkit get /id f"), "4");
    assert_eq!(files.ok("objkit get -c . f"), files.read("f"));
    assert_eq!(files.ok("objkit merge -c f"), files.read("f"));
    files.fails("objkit get -r /preview f", &["line 1, column 22", r"unpaired surrogate `\ud83c`"]);
}

#[test]
fn two_hundred_levels_are_not_too_deep() {
    let files = file(["[".repeat(200), "7".into(), "]".repeat(200)].concat());
    assert_eq!(files.ok("objkit flatten -c f"), format!("{{\"{}\":7}}", "[0]".repeat(200)));
}

#[test]
fn a_closed_pipe_is_no_error() {
    let files = file(Value::from_iter(1..=100_000).to_string());
    let script = "(objkit flatten f; echo $? > code) | head -n 1; objkit --help | true; cat code";
    assert_eq!(files.ok(script), "{\n0");
}

#[test]
fn a_failed_edit_leaves_the_file_and_nothing_else() {
    let files = file(r#"{"debug":true,"level":3}"#);
    files.ok("objkit set -i /debug false f");
    files.fails("objkit set -i /level/x 1 f", &["is a number"]);
    assert_eq!((files.read("f").as_str(), files.file_count()), (r#"{"debug":false,"level":3}"#, 1));
}

#[test]
fn an_edit_follows_a_symbolic_link() {
    let script = "ln -s f link; objkit set -i /v 2 link; readlink link; cat f";
    assert_eq!(file(r#"{"v":1}"#).ok(script), "f\n{\"v\":2}");
}

#[test]
fn digits_can_be_set_as_text() {
    let files = file(r#"{"zip":"10001"}"#);
    assert_eq!(files.ok("objkit set --string zip 90210 f"), r#"{"zip":"90210"}"#);
}

/// The features that serde_json gets in a build of the libraries without this command.
/// `futures` is left out, since a plain `cargo test` has not downloaded what it needs.
fn features_of_serde_json() -> String {
    let args = "tree --offline --package objkit --features tetrion,parallel,code-pages,yaml,toml,env --edges normal --prefix none --format {p}:{f}";
    let tree = Command::new(env!("CARGO")).args(args.split(' ')).output().unwrap();
    let lines = String::from_utf8(tree.stdout).unwrap();
    lines
        .lines()
        .find(|line| line.starts_with("serde_json "))
        .expect("cargo tree lists serde_json")
        .into()
}
