//! Reading, writing and editing INI.

use obj_format::Format::{self, Ini};
use obj_format::{File, Options};
use serde_json::json;

use crate::{check_edit, check_reading, edited};

#[track_caller]
fn check_refused(text: &str, edits: &str, cause: &str) {
    let error = edited(Ini, text, edits).unwrap_err().to_string();
    assert!(error.contains(cause), "{error}");
}

#[test]
fn a_value_is_literal_to_the_end_of_its_line() {
    let text = "top=1\n; c\n[a]\nx = \"q\" ; no comment\nUrl: http://h?k=v\nempty =\nbare\n";
    let wanted = r#"{"top":"1","a":{"x":"\"q\" ; no comment","Url":"http://h?k=v","empty":""}}"#;
    check_reading(Ini, text, wanted);
    check_reading(Ini, "[*.[ch]] ; c\n[ b ]\n[]\n", r#"{"*.[ch]":{}," b ":{}}"#);
    check_reading(Ini, "# only a comment\n", "{}");
}

#[test]
fn deeper_lines_continue_a_value() {
    let text = "[a]\nlist =\n  x\n# c\n\n    [y] = 1\n\nnext = 1\n  2\n";
    check_reading(Ini, text, r#"{"a":{"list":"\nx\n\n[y] = 1","next":"1\n2"}}"#);
    check_reading(Ini, "[a]\n\tx = 1\n\ty = 2\n[b]\n", r#"{"a":{"x":"1","y":"2"},"b":{}}"#);
}

#[test]
fn the_last_of_a_key_wins_and_the_parts_of_a_section_join() {
    let text = "[a]\nx=1\ny=2\n[b]\n[a]\nx=3\n";
    check_reading(Ini, text, r#"{"a":{"x":"3","y":"2"},"b":{}}"#);
    for text in [text, "x=1\nx=2\n", "[open\n"] {
        assert!(Options::new().format(Ini).strict(true).read("", text.as_bytes()).is_err());
    }
}

#[test]
fn a_value_needs_a_key() {
    let error = File::parse("[a]\n = 1\n", Ini).unwrap_err();
    assert_eq!(error.to_string(), "line 2, column 2: invalid INI: this value has no key");
}

#[test]
fn names_tell_the_format_unless_the_text_is_json() {
    for name in ["a.INI", "setup.cfg", "my.cnf", "web.service", "a.desktop", ".editorconfig"] {
        let read = |text: &str| Options::new().read(name, text.as_bytes());
        assert_eq!(read("[a]\n").unwrap().format(), Ini, "{name}");
        assert_eq!(read("{\"a\": 1}").unwrap().format(), Format::Json, "{name}");
        assert!(read("{\"a\": 1,,}").unwrap_err().to_string().contains("not valid JSON"));
    }
    assert_eq!(Format::from_path(".env.service"), Some(Format::Env));
}

#[test]
fn only_the_value_changes() {
    check_edit(Ini, "[a]\nx  :  1  \n; c\n", "a.x = 2.50", "[a]\nx  :  2.50  \n; c\n");
    check_edit(Ini, "x =\ny=\n", "x = 1; y = true", "x = 1\ny= true\n");
    check_edit(Ini, "x=\ny=2\n", r#"x = 1; y = """#, "x=1\ny=\n");
}

#[test]
fn a_long_value_changes_line_by_line() {
    let text = "[a]\nlist =\n\tx\n\t# why\n\ty\n\tz\nb = 1\n";
    let check = |value: &str, lines: &str| {
        check_edit(
            Ini,
            text,
            &format!("a.list = {}", json!(value)),
            &format!("[a]\n{lines}b = 1\n"),
        );
    };
    check("\nx\ny\nz\nnew = 1", "list =\n\tx\n\t# why\n\ty\n\tz\n\tnew = 1\n");
    check("\nx\nY\nz", "list =\n\tx\n\t# why\n\tY\n\tz\n");
    check("\nw\n\ny", "list =\n\tw\n\n\t# why\n\ty\n");
    check("one", "list = one\n\t# why\n");
    check_edit(Ini, "[a]\nx = 1", r#"a.x = "1\n2""#, "[a]\nx = 1\n    2\n");
}

#[test]
fn new_lines_follow_their_neighbours() {
    check_edit(
        Ini,
        "[a]\n\tx: 1\n[b]\n",
        "b.y = 2; c.z = 3",
        "[a]\n\tx: 1\n[b]\n\ty: 2\n[c]\n\tz: 3\n",
    );
    check_edit(
        Ini,
        "[a]\nx    = 1\nbare\n\n; end\n",
        "a.key = 2",
        "[a]\nx    = 1\nbare\nkey  = 2\n\n; end\n",
    );
    check_edit(Ini, "[a]\nx=1\n", "b = {}; top = 0", "top=0\n\n[a]\nx=1\n\n[b]\n");
    check_edit(Ini, "[a]\n  [b]\n", "a.x = 1", "[a]\n  x = 1\n  [b]\n");
    check_edit(Ini, "a=1\n@s:registry=url\n", "b = 2", "a=1\n@s:registry=url\nb=2\n");
    check_edit(
        Ini,
        "[a]\nx = 1\n\ny = 2\n\nz = 3\n",
        "del a.y; a.w = 4",
        "[a]\nx = 1\n\nz = 3\n\nw = 4\n",
    );
    check_edit(Ini, "", "s.x = 1; top = 2", "top = 2\n\n[s]\nx = 1\n");
}

#[test]
fn sections_go_and_move_with_all_that_they_hold() {
    let text = "[a]\nx = 1\n\n; about b\n[b]\n; about y\ny = 2\nbare\n\n[a]\nz = 3\n";
    check_edit(Ini, text, "del a", "; about b\n[b]\n; about y\ny = 2\nbare\n");
    check_edit(Ini, text, "move a c", &text.replace("[a]", "[c]"));
    let moved = "[a]\nx = 1\n; about y\ny = 2\n[b]\nbare\n";
    check_edit(Ini, "[a]\nx = 1\n[b]\n; about y\ny = 2\nbare\n", "move b.y a.y", moved);
    check_edit(Ini, "k = 1\n[a]\n", r#"k = {"x":1}; a = 2"#, "a = 2\n[k]\nx = 1\n");

    let mut file = File::parse("[b]\nx=1\nx=2\nbare\n\n; about a\n[a]\n; c\ny=2", Ini).unwrap();
    file.edit(|editor| editor.move_to("b", "a")).unwrap();
    assert!(file.text().contains("[a]\nx=1\nx=2\nbare\n"), "{}", file.text());
}

#[test]
fn the_lines_of_a_repeated_key_stay_together() {
    let text = "[a]\nE=1\nU=x\nE=2\n[b]\n";
    check_edit(Ini, text, r#"a.U = "y""#, "[a]\nE=1\nU=y\nE=2\n[b]\n");
    check_edit(Ini, text, "del a.E", "[a]\nU=x\n[b]\n");
    check_edit(Ini, text, "move a.E a.F", "[a]\nF=1\nU=x\nF=2\n[b]\n");
    check_edit(Ini, text, "move a.E b.E", "[a]\nU=x\n[b]\nE=1\nE=2\n");
    check_refused(text, "a.E = 3", "`a.E`: the key is repeated");
    check_refused(text, r#"a = {"E":"3"}"#, "the key is repeated");
}

#[test]
fn what_would_read_as_something_else_is_refused() {
    for (edit, cause) in [
        (r#"a.x = "1\n[b]""#, "for a key or a section"),
        (r#"a.x = "1\ny=2""#, "for a key or a section"),
        (r#"a.x = "1\\""#, "ends in a backslash"),
        (r#"a.x = "1\ry=2""#, "a carriage return"),
        (r#"a.x = "1\n#2""#, "starts with `#` or `;`"),
        (r#"a.x = " 1""#, "white space"),
        (r#"a.x = "1\n""#, "end with a line break"),
        ("a.k:v = 1", "an INI key cannot hold"),
        ("a.;k = 1", "an INI key cannot start"),
        ("a.y.z = 1", "`a.y`: INI has only two levels"),
        ("a.x = [1]", "INI has no lists"),
        ("a.x = null", "there is no null in INI"),
    ] {
        check_refused("[a]\nx = 0\n", edit, cause);
    }
    let mut file = File::parse("x = 0\n", Ini).unwrap();
    assert!(file.edit(|editor| editor.comment("x", "why")).is_err());
    file.set_verbatim("x", "a==1\nb==2").unwrap();
    assert_eq!(file.text(), "x = a==1\n    b==2\n");
}

#[test]
fn keys_are_written_before_sections() {
    let value = json!({"a": {"n": 1, "text": "\nx\n\ny"}, "b": {}, "top": ""});
    assert_eq!(Ini.write(&value).unwrap(), "top =\n\n[a]\nn = 1\ntext =\n    x\n\n    y\n\n[b]\n");
    assert!(Ini.write(&json!([])).is_err());
}

#[test]
fn a_struct_is_read_and_stored() {
    #[derive(serde::Serialize, serde::Deserialize)]
    struct Db {
        port: u16,
        user: Option<String>,
        tls: Option<bool>,
    }
    let mut file = File::parse("[db]\nport = 1\nuser = ada\n; theirs\npool = 3\n", Ini).unwrap();
    let db: Db = file.get("db").unwrap();
    file.store("db", &Db { port: db.port + 1, user: None, tls: Some(true) }).unwrap();
    assert_eq!(file.text(), "[db]\nport = 2\n; theirs\npool = 3\ntls = true\n");
}
