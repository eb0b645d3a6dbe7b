//! `select`, edits by query, and `patch`.

use crate::scratch::{Scratch, edited};

const USERS: &str = r#"{
  "users": [
    {"name": "ada", "age": 36, "tags": ["x"]}, // first
    {"name": "lin\ttan", "age": 17}
  ],
  "deps": {"a/x": "1.0", "b,c": "2.0"}
}
"#;

#[track_caller]
fn select(arguments: &str) -> String {
    Scratch::new().with("f", USERS).ok(&format!("objkit select {arguments} f"))
}

#[test]
fn a_filter_selects_by_value() {
    assert_eq!(select("-r '$.users[?@.age > 18].name'"), "ada");
}

#[test]
fn the_leading_dollar_may_be_left_out() {
    assert_eq!(select("'users[*].age'"), "36\n17");
}

#[test]
fn no_match_exits_with_1() {
    let files = Scratch::new().with("f", USERS);
    files.finds_nothing("objkit select '$.users[?@.age > 99]' f");
    files.notes("objkit set -i --query '$.users[?@.age > 99].age' 1 f", 1, &["nothing matches $."]);
    files.notes("objkit del -i --query '$..nope' f", 1, &["nothing matches $."]);
    let run = files.run("objkit select --count nope f");
    assert_eq!((run.code, run.out.as_str(), files.read("f").as_str()), (Some(1), "0\n", USERS));
}

#[test]
fn keys_prints_keys_and_indices() {
    assert_eq!(select("-r --keys '$.deps.*'"), "a/x\nb,c");
    assert_eq!(select("--keys '$..[0,\"age\"]'"), "0\n\"age\"\n0\n\"age\"");
}

#[test]
fn count_prints_the_number_of_matches() {
    assert_eq!(select("--count '$.users[*]'"), "2");
    assert_eq!(select("--count --where '@.age > 18' '$.users[*]'"), "1");
}

#[test]
fn paths_prints_lines_as_walk_does() {
    assert_eq!(select("--paths '$..age'"), "/users/0/age\t36\n/users/1/age\t17");
}

#[test]
fn fields_prints_tab_separated_rows() {
    assert_eq!(select("--fields 'name,age,tags[0]' '$.users[*]'"), "ada\t36\tx\nlin\\ttan\t17\t");
    assert_eq!(select(r#"--fields 'deps["b,c"],users[0].tags' '$'"#), "2.0\t[\"x\"]");
    let files = Scratch::new().with("f", r#"{"a": null, "b": "\\\r\n"}"#);
    assert_eq!(files.ok("objkit select --fields a,b '$' f"), "\t\\\\\\r\\n");
    files.fails("objkit select --fields 'a,b[' '$' f", &["--fields", "`b[`"]);
}

#[test]
fn long_numbers_compare_exactly() {
    let script =
        "echo '[9007199254740992,9007199254740993]' | objkit select '$[?@ == 9007199254740993]'";
    assert_eq!(Scratch::new().ok(script), "9007199254740993");
}

#[test]
fn where_keeps_the_records_of_a_stream() {
    let files =
        Scratch::new().with("f", "{\"level\":\"info\",\"n\":1}\n{\"level\":\"error\",\"n\":2}\n");
    let kept = files.ok(r#"objkit select -c --where '@.level == "error"' '$' f"#);
    assert_eq!(kept, r#"{"level":"error","n":2}"#);
    files.fails("objkit select --where '@.n ==' '$' f", &["--where"]);
}

#[test]
fn an_edit_by_query_keeps_comments() {
    let script = r#"objkit set -i --query '$.users[?@.name=="ada"].age' 37 f"#;
    assert_eq!(edited("f", USERS, script), USERS.replace("36", "37"));
}

#[test]
fn set_by_query_creates_a_last_plain_name() {
    let script = "echo '[{},{\"on\":0}]' | objkit set -c --query '[*].on' true";
    assert_eq!(Scratch::new().ok(script), r#"[{"on":true},{"on":true}]"#);
}

#[test]
fn del_by_query_reaches_any_depth() {
    let files = Scratch::new().with("f", r#"{"token":{"token":1},"a":[{"token":2,"b":3}]}"#);
    assert_eq!(files.ok("objkit del --query '$..token' f"), r#"{"a":[{"b":3}]}"#);
}

#[test]
fn a_value_comes_from_a_file_or_standard_input() {
    let rows = serde_json::Value::from_iter(1..=50_000).to_string();
    let files = Scratch::new().with("rows", rows).with("f", "{}").with("v.yaml", "n: 1.50\n");
    assert_eq!(files.ok("objkit set rows @rows f | objkit get 'rows[-1]'"), "50000");
    assert_eq!(files.ok("echo 1E5 | objkit set a @- f"), r#"{"a":1E5}"#);
    assert_eq!(files.ok("objkit set a @v.yaml f"), r#"{"a":{"n":1.50}}"#);
    assert_eq!(files.ok("objkit set -s a @rows f"), r#"{"a":"@rows"}"#);
    files.fails("objkit set a @ada f", &["ada", "--string"]);
    files.fails("objkit set a @- < f", &["twice"]);
}

#[test]
fn a_patch_keeps_comments() {
    let patch = r#"[{"op":"test","path":"/deps/a~1x","value":"1.0"},{"op":"replace","path":"/deps/a~1x","value":"1.1"}]"#;
    let script = format!("echo '{patch}' | objkit patch -i - f");
    assert_eq!(edited("f", USERS, &script), USERS.replace("1.0", "1.1"));
}

#[test]
fn a_failed_patch_changes_nothing() {
    let patch = r#"[{"op":"remove","path":"/deps"},{"op":"test","path":"/users/0/age","value":1}]"#;
    let files = Scratch::new().with("f", USERS).with("patch", patch);
    files.fails("objkit patch -i patch f", &["test", "/users/0/age"]);
    assert_eq!(files.read("f"), USERS);
}

#[test]
fn a_walk_over_yaml_is_that_over_its_json() {
    let yaml = "a: &a {n: 1, l: [x, [], {n: 2}]}\nb:\n  <<: *a\n  a/b: {}\nc: [*a, ~]\n";
    let files = Scratch::new().with("f.yaml", yaml);
    files.ok("objkit get . f.yaml > f.json");
    for options in [
        "",
        "--json --nested",
        "--shallow",
        "--step 2",
        "--follow l",
        "--glob '**/n'",
        "--glob /c/0/l/2/n",
        "--glob '**/l'",
        "--regex 'l/[02]'",
    ] {
        let [yaml, json] =
            ["yaml", "json"].map(|end| files.run(&format!("objkit walk {options} f.{end}")));
        assert_ne!(json.code, Some(2), "{options}: {}", json.err);
        assert_eq!((yaml.code, yaml.out, yaml.err), (json.code, json.out, json.err), "{options}");
    }
}
