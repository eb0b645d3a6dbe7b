//! A hint is one line, at most once a run, and changes neither the output nor the status.

use crate::scratch::Scratch;

#[test]
fn a_dash_that_makes_a_key_points_to_appending() {
    let script = "echo '{} {}' | objkit set -cs plugins.- lint";
    let out = Scratch::new().notes(script, 0, &["`plugins[-]`"]);
    assert_eq!(out, "{\"plugins\":{\"-\":\"lint\"}}\n{\"plugins\":{\"-\":\"lint\"}}");
}

#[test]
fn a_key_with_dots_beside_the_path_is_offered() {
    let files = Scratch::new().with("f", "{\"editor.fontSize\": 12}\n");
    let spelling = [r#"["editor.fontSize"]"#];
    assert_eq!(files.notes("objkit get editor.fontSize f f", 1, &spelling), "");
    files.notes("objkit del editor.fontSize f", 1, &spelling);
    files.notes("objkit set editor.fontSize 14 f", 0, &spelling);
    files.finds_nothing("objkit get editor.theme.name /dev/stdin <<EOF\n{}\nEOF");
}

#[test]
fn a_number_in_the_place_of_a_version_points_to_text() {
    let files = Scratch::new().with("f.yaml", "tag: \"3.10\"\nsize: auto\n").with("f.env", "A=1\n");
    files.notes("objkit set tag 3.20 f.yaml", 0, &["`tag` was text, and 3.20 is a number; -s"]);
    files.notes("objkit set --existing tag 3.20 f.yaml", 0, &["-s sets it as text"]);
    assert_eq!(files.ok("objkit set size 4 f.yaml 2>&1"), "tag: \"3.10\"\nsize: 4");
    assert_eq!(files.ok("objkit set A 2 f.env 2>&1"), "A=2");
}

#[test]
fn a_part_that_replaces_its_document_points_to_an_update() {
    let files = Scratch::new().with("f.yaml", "a: 1\nb:\n  c: 2\n");
    let script = "objkit jq --keep-layout '.b | .c = 3' f.yaml";
    assert_eq!(files.notes(script, 0, &["line 3", "PATH |= (CHANGE)"]), "c: 3");
    assert_eq!(
        files.ok("objkit jq --keep-layout '.b |= (.c = 3)' f.yaml 2>&1"),
        "a: 1\nb:\n  c: 3"
    );
}

#[test]
fn the_quoting_of_jq_is_translated() {
    let files = Scratch::new().with("f", r#"{"deps":{"a-b":1}}"#);
    files.notes(r#"objkit set '.deps."a-b"' 2 f"#, 0, &["deps.a-b"]);
}

#[test]
fn a_dotted_glob_is_translated() {
    let files = Scratch::new().with("f", r#"{"users":[{"password":1}]}"#);
    files.notes("objkit walk --glob 'users.*.password' f", 1, &["`users/*/password`"]);
    files.notes("objkit walk --glob '.users[*].password' f", 1, &["`/users/*/password`"]);
    files.finds_nothing("objkit walk --glob '/files/a.txt' f");
}

#[test]
fn a_query_in_place_of_a_path_points_to_the_query_form() {
    let files = Scratch::new().with("f", r#"{"users":[{"name":"ada"}]}"#);
    files.fails("objkit get 'users[*].name' f", &["objkit select 'users[*].name'"]);
    files.fails("objkit get '.users[].name' f", &["objkit select '.users[*].name'"]);
    files.fails("objkit set 'users[*].name' 1 f", &["objkit set --query"]);
    files.fails("objkit del 'users[*].name' f", &["objkit del --query"]);
    files.notes("objkit get '$..name' f", 1, &["objkit select '$..name'"]);
}

#[test]
fn a_file_in_the_place_of_an_argument_is_pointed_out() {
    let files = Scratch::new().with("f.json", "{}");
    files.notes("objkit get f.json < f.json", 1, &["`f.json` is taken as the PATH"]);
    files.notes("objkit select f.json < f.json", 1, &["`f.json` is taken as the QUERY"]);
    files.finds_nothing("objkit get g.json f.json");
}

#[test]
fn a_query_as_a_path_is_pointed_out_though_it_matches_nothing() {
    Scratch::new().notes("echo '{}' | objkit set '$.a' 1", 0, &["objkit set --query '$.a'"]);
}

#[test]
fn the_habits_of_jq_and_yq_get_their_fix() {
    Scratch::new().fails("echo '{}' | objkit select '.a[].b'", &["write `[*]`"]);
    Scratch::new().fails("echo 'a: 1' | objkit get a", &["add --from yaml"]);
}

#[test]
fn a_value_that_is_set_does_not_silently_follow_its_anchor() {
    let patch =
        r#"[{"op": "add", "path": "/a/n", "value": 2}, {"op": "add", "path": "/b/n", "value": 1}]"#;
    let files = Scratch::new().with("f.yaml", "a: &a {n: 1}\nb: {<<: *a}\n").with("patch", patch);
    let overridden = "a: &a {n: 2}\nb: {<<: *a, n: 1}";
    assert_eq!(files.ok("objkit patch patch f.yaml"), overridden);
    let merge = r#"echo '{"a": {"n": 2}, "b": {"n": 1}}' | objkit merge --keep-layout f.yaml -"#;
    assert_eq!(files.ok(merge), overridden);
    files.ok(r#"echo '{"a": {"n": 2}}' | objkit merge -i f.yaml -"#);
    assert_eq!(files.read("f.yaml"), "a: &a {n: 2}\nb: {<<: *a}\n");
}
