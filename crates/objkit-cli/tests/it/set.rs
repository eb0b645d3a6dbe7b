//! What `set` refuses, and what it does with a comment.

use crate::scratch::Scratch;

#[test]
fn a_key_that_is_quoted_as_another_tool_does_is_refused() {
    let files = Scratch::new().with("f.yaml", "labels:\n  a.b/c: 1\n");
    for path in [r#"labels."a.b/c""#, r"labels.a\.b/c"] {
        files.fails(&format!("objkit set -i '{path}' 2 f.yaml"), &[r#"write `labels["a.b/c"]`"#]);
        files.fails(
            &format!("objkit mv -i labels.[\\\"a.b/c\\\"] '{path}' f.yaml"),
            &["backslashes"],
        );
    }
    files.fails(r#"objkit set -i 'labels."x"' 2 f.yaml"#, &["write `labels.x`"]);
    assert_eq!(files.read("f.yaml"), "labels:\n  a.b/c: 1\n");
}

#[test]
fn a_key_with_quotes_can_still_be_set() {
    let files = Scratch::new().with("f.json", r#"{"\"a\"": {}}"#);
    assert_eq!(files.run(r#"objkit set -i '"a".b' 1 f.json"#).code, Some(0));
    assert_eq!(files.run(r#"objkit set -i '["\"c\""]' 1 f.json"#).code, Some(0));
    assert!(files.read("f.json").contains(r#""\"c\"": 1"#));
}

#[test]
fn an_empty_comment_removes_the_old_one() {
    for (name, before, after) in [
        ("f.yaml", "a: 1  # old\n", "a: 2\n"),
        ("f.toml", "a = 1 # old\n", "a = 2\n"),
        ("f.env", "a=1 # old\n", "a=2\n"),
        ("f.json", "{\n  \"a\": 1 // old\n}\n", "{\n  \"a\": 2\n}\n"),
        ("g.json", "{\"a\": 1}\n", "{\"a\": 2}\n"),
    ] {
        let files = Scratch::new().with(name, before);
        files.ok(&format!("objkit set -i --comment '' a 2 {name}"));
        assert_eq!(files.read(name), after);
    }
}

#[test]
fn a_verbatim_alias_is_not_printed_as_data() {
    let files = Scratch::new().with("f.yaml", "a: &a 1\n");
    assert_eq!(files.ok("objkit set --verbatim b '*a' f.yaml"), "a: &a 1\nb: *a");
    files.fails("objkit set --verbatim --to json b '*a' f.yaml", &["only in the file's own text"]);
}
