//! The options that scripts need.

use crate::scratch::Scratch;

#[test]
fn nul_ends_each_output_and_no_raw_string_may_hold_one() {
    let files = Scratch::new().with("f", r#"["one\ntwo","three"]"#).with("nul", r#"["a\u0000"]"#);
    assert_eq!(files.ok("objkit select -r -0 '$[*]' f"), "one\ntwo\0three\0");
    assert_eq!(files.ok("objkit get -0 0 nul"), "\"a\\u0000\"\0");
    for command in ["get 0", "walk"] {
        assert_eq!(
            files.fails(&format!("objkit {command} -r -0 nul"), &["column 2", "NUL"]).out,
            ""
        );
    }
}

#[test]
fn keys_are_sorted_and_the_indent_is_chosen_on_every_command() {
    let files = Scratch::new()
        .with("f", r#"{"b":{"z":1,"y":2},"a":[]}"#)
        .with("none", "[]")
        .with("spec", "{}");
    for command in [
        "get .",
        "select '$'",
        "set b.z 1",
        "patch none",
        "merge",
        "unflatten",
        "transform spec",
        "resolve",
    ] {
        let print = |flags| files.ok(&format!("objkit {command} f --sort-keys {flags}"));
        let indented = "{\n \"a\": [],\n \"b\": {\n  \"y\": 2,\n  \"z\": 1\n }\n}";
        assert_eq!(print("--indent 1"), indented, "{command}");
        assert_eq!(print("--tab"), indented.replace("\n  ", "\n\t\t").replace("\n ", "\n\t"));
        assert_eq!(print("--indent 0"), r#"{"a":[],"b":{"y":2,"z":1}}"#);
    }
}

#[test]
fn file_names_stand_before_each_output() {
    let files = Scratch::new().with("a.json", r#"{"v":1}"#).with("b.yaml", "v: 2");
    assert_eq!(files.ok("objkit get -H v a.json b.yaml"), "a.json:1\nb.yaml:2");
    assert_eq!(files.ok("objkit walk -H < a.json"), "standard input:/v\t1");
}

#[test]
fn gzip_is_recognized_by_its_first_bytes() {
    let files = Scratch::new();
    if files.can("echo '{\"a\":1}' | gzip > f && echo 'a: 2' | gzip > y.yaml.gz") {
        assert_eq!(files.ok("cat f f | objkit get a - f y.yaml.gz"), "1\n1\n1\n2");
        assert_eq!(files.ok("objkit resolve -c f y.yaml.gz"), r#"{"a":2}"#);
        files.fails("objkit set -i a 2 f", &["compressed"]);
        files.fails("head -c 15 f | objkit get a", &["gzip", "cut off"]);
    }
}

#[test]
fn record_separators_are_accepted() {
    let files = Scratch::new().with("f", "\u{1e}{\"n\":1}\n\u{1e}{\"n\":2}\n");
    assert_eq!(files.ok("objkit get n f"), "1\n2");
}

#[test]
fn bad_lines_are_skipped_and_counted() {
    let files = Scratch::new().with("f", "{\"ms\":4}\nworker restarted\n{\"ms\":\n{\"ms\":9}\n");
    assert_eq!(files.notes("objkit get --skip-bad ms f", 0, &["2 lines", "line 2"]), "4\n9");
    files.fails("objkit set -i --skip-bad ms 1 f", &["--skip-bad"]);
}

#[test]
fn each_element_is_a_document() {
    let files = Scratch::new()
        .with("d.json", r#"{"n":2,"data":[{"id":1},{"id":2}],"next":null}"#)
        .with("d.yaml", "n: 2\ndata:\n  - id: 1\n  - id: 2\n");
    for file in ["d.json", "d.yaml"] {
        assert_eq!(files.ok(&format!("objkit get --each data id {file}")), "1\n2");
        assert_eq!(
            files.ok(&format!("objkit set -c --each data id 0 {file}")),
            "{\"id\":0}\n{\"id\":0}"
        );
        assert_eq!(files.ok(&format!("objkit merge -c --each data {file}")), r#"{"id":2}"#);
        files.fails(&format!("objkit get --each n id {file}"), &["array"]);
        files.fails(&format!("objkit del -i --each data id {file}"), &["--each"]);
    }
    files.fails("objkit set --each data id.x 0 d.yaml", &["d.yaml: line 3"]);
    files.fails("echo '{\"data\":[], oops}' | objkit get --each data id", &["column 13"]);
}
