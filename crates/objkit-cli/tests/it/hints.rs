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
