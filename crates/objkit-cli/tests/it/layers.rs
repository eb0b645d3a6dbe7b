//! Empty layers, and keys that start with `$`.

use crate::scratch::Scratch;

fn base() -> Scratch {
    Scratch::new().with("base.json", "{\"port\":80}\n")
}

#[test]
fn a_layer_of_comments_adds_nothing() {
    let files = base()
        .with("l.json", "// mine\n")
        .with("l.yaml", "# mine\n---\n")
        .with("l.toml", "# mine\n");
    for command in ["merge", "resolve"] {
        let script = format!("objkit {command} -c l.json base.json l.json l.yaml l.toml");
        assert_eq!(files.ok(&script), r#"{"port":80}"#);
    }
    assert!(files.ok("objkit explain port base.json l.json").contains("base.json"));
}

#[test]
fn a_file_with_no_bytes_adds_nothing_and_gets_a_note() {
    for (command, name) in [("merge", "l.json"), ("resolve", "l.json"), ("merge", "l.yaml")] {
        let script = format!("objkit {command} -c base.json {name}");
        assert_eq!(base().with(name, "").notes(&script, 0, &[name, "empty"]), r#"{"port":80}"#);
    }
}

#[test]
fn an_empty_pipe_is_an_error() {
    for command in ["merge", "resolve", "explain port", "merge --from yaml", "merge -i"] {
        base().fails(&format!("true | objkit {command} base.json -"), &["standard input", "empty"]);
    }
}

#[test]
fn resolve_says_when_a_setting_at_the_top_vanishes() {
    let files = Scratch::new().with("f", r#"{"$type":"App.Config, App","a":1}"#);
    assert_eq!(files.notes("objkit resolve -c f", 0, &["$type", "--data"]), r#"{"a":1}"#);
}

#[test]
fn data_leaves_every_key_alone() {
    let files = Scratch::new().with("f", r#"{"$type":"App","$$hashKey":"object:1","r":"$root.x"}"#);
    assert_eq!(files.ok("objkit resolve -c --data f"), files.read("f"));
    assert!(files.ok("objkit explain --data r f").contains("$root.x"));
}

#[test]
fn an_error_about_a_setting_names_both_ways_out() {
    let files = Scratch::new().with("f", r#"{"x":{"$type":"color"}}"#);
    files.fails("objkit resolve f", &["$$type", "--data"]);
}

#[test]
fn an_error_in_a_layer_names_its_line() {
    let files = Scratch::new().with("a.json", "{\n \"a\": 1,\n \"b\": \"$root.nope\"\n}");
    files.fails("objkit resolve a.json", &["a.json", "line 3"]);
}

#[test]
fn a_reference_goes_through_another() {
    let layer = r#"{"eu":{"host":"h"},"active":"$root.eu","url":"$root.active.host"}"#;
    assert_eq!(Scratch::new().with("f", layer).ok("objkit resolve -r --at url f"), "h");
}
