//! One check for each kind of fault in `user-reports.json`, which has the inputs and right results.

use std::process::Command;

use serde_json::Value;

use crate::scratch::Scratch;

#[test]
fn every_reported_fault_is_absent() {
    let reports: Value = serde_json::from_str(include_str!("user-reports.json")).unwrap();
    for report in reports["cases"].as_array().unwrap() {
        let [kind, input, right] =
            ["kind", "input", "right_result"].map(|field| report[field].as_str().unwrap());
        println!("{kind}");
        check(kind, input, right);
    }
}

fn check(kind: &str, input: &str, right: &str) {
    let files = Scratch::new().with("f", input);
    let is = |start: &str| kind.starts_with(start);
    if is("Large integer") {
        for command in [
            "set /paid true f",
            "set /paid true f | objkit merge -c",
            "set /paid true f | objkit resolve -c",
        ] {
            assert_eq!(files.ok(&format!("objkit {command}")), right);
        }
        assert_eq!(files.run("sed s/987,/988,/ f | objkit diff f -").code, Some(1));
    } else if is("The arbitrary_precision feature") {
        assert!(!features_of_serde_json().contains("arbitrary_precision"));
    } else if is("A library forces preserve_order") {
        assert!(!features_of_serde_json().contains("preserve_order"));
    } else if is("Removing a key") {
        assert_eq!(files.ok("objkit del /north f"), right);
        assert_eq!(
            files.ok(r#"echo '{"north":null}' | objkit merge -c --null-deletes f -"#),
            right
        );
    } else if is("Key containing the separator") || is("Empty containers vanish") {
        assert_eq!(files.ok("objkit flatten f | objkit unflatten -c"), input);
    } else if is("Generated path does not escape") {
        let (left, target) = input["left ".len()..].split_once(", right ").unwrap();
        let run = files.with("a", left).with("b", target).run("objkit diff --patch a b");
        assert!(run.out.contains("\"/text~1html\"") && run.out.contains("\"/~0tmp\""));
        let mut patched: Value = left.parse().unwrap();
        json_patch::patch(
            &mut patched,
            &serde_json::from_str::<json_patch::Patch>(&run.out).unwrap(),
        )
        .unwrap();
        assert_eq!(patched.to_string(), target);
    } else if is("Key made of digits") {
        assert_eq!(files.ok("objkit set -s rooms.12 free f"), right);
    } else if is("Large identifier") {
        files.fails(
            "objkit set -i /seen/1700000000 true f",
            &["seen.1700000000", "length 0", "out of range"],
        );
        assert_eq!(files.read("f"), input);
    } else if is("Arrays merged by position") {
        let (base, over) = input["base ".len()..].split_once(", override ").unwrap();
        assert_eq!(
            files.with("a", base).with("b", over).ok("objkit merge -c a b"),
            right.split(';').next().unwrap()
        );
    } else if is("Removal during a walk") {
        let (mut doc, mut visits): (Value, _) = (input.parse().unwrap(), 0);
        objkit::traverse::Walk::new().edit(&mut doc, |entry| {
            visits += 1;
            if entry.value().is_null() {
                objkit::traverse::Edit::Remove
            } else {
                objkit::traverse::Edit::Keep
            }
        });
        assert_eq!((doc.to_string().as_str(), visits), (r#"{"xs":[5]}"#, 5));
    } else if is("Duplicate key") {
        assert_eq!(files.ok("objkit get /db/port f"), "6543");
        files.fails(
            "objkit get --strict /db/port f",
            &["line 1, column 31", "duplicate key \"port\""],
        );
    } else if is("UTF-8 byte order mark") {
        assert_eq!(files.with("f", "\u{feff}{\"ok\":true}").ok("objkit get /ok f"), right);
    } else if is("Shell redirection") {
        let [_, utf_16, ..] = crate::input::unicode_forms("\u{feff}{\"city\":\"Malmö\"}");
        assert_eq!(files.with("f", utf_16).ok("objkit get /city f"), right);
    } else if is("Half a surrogate pair") {
        assert_eq!(files.ok("objkit get /id f"), "4");
        assert_eq!(files.ok("objkit get -c . f"), input);
        for command in ["get -r /preview f", "merge f"] {
            files.fails(
                &format!("objkit {command}"),
                &["line 1, column 22", r"unpaired surrogate `\ud83c`"],
            );
        }
    } else if is("Legitimately deep") {
        let flat = files
            .with("f", ["[".repeat(200), "7".into(), "]".repeat(200)].concat())
            .ok("objkit flatten -c f");
        assert_eq!(flat, format!("{{\"{}\":7}}", "[0]".repeat(200)));
    } else if is("Closed output pipe") {
        let files = files.with("f", Value::from_iter(1..=100_000).to_string());
        assert_eq!(
            files.ok(
                "(objkit flatten f; echo $? > code) | head -n 1; objkit --help | true; cat code"
            ),
            "{\n0"
        );
    } else if is("No in-place mode") {
        let files = files.with("f", r#"{"debug":true,"level":3}"#);
        files.ok("objkit set -i /debug false f");
        files.fails("objkit set -i /level/x 1 f", &["is a number"]);
        assert_eq!(
            (files.read("f").as_str(), files.file_count()),
            (r#"{"debug":false,"level":3}"#, 1)
        );
    } else if is("In-place edit replaces a symbolic link") {
        let script = "ln -s real.json current.json; objkit set -i /v 2 current.json; readlink current.json; cat real.json";
        assert_eq!(files.with("real.json", r#"{"v":1}"#).ok(script), "real.json\n{\"v\":2}");
    } else if is("Text override") {
        assert_eq!(
            files.with("f", r#"{"zip":"10001"}"#).ok("objkit set --string zip 90210 f"),
            right
        );
    } else {
        panic!("no check for this report");
    }
}

/// The features that serde_json gets in a build of the libraries without this command.
fn features_of_serde_json() -> String {
    let args = "tree --offline --package objkit --features tetrion,futures,parallel,code-pages --edges normal --prefix none --format {p}:{f}";
    let tree = Command::new(env!("CARGO")).args(args.split(' ')).output().unwrap();
    let lines = String::from_utf8(tree.stdout).unwrap();
    lines
        .lines()
        .find(|line| line.starts_with("serde_json "))
        .expect("cargo tree lists serde_json")
        .into()
}
