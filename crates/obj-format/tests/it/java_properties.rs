//! Reading, writing and editing Java properties.

use std::collections::BTreeMap;

use obj_format::File;
use obj_format::Format::Properties;
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::{check_edit, check_reading, check_refusal};

#[test]
fn there_are_three_separators_and_two_comment_marks() {
    let text = "# c \\\n ! d\na=1\n  b : x # y \nc  2\nd = = 3\nalone\n=empty\na.b=4\n";
    let wanted = r#"{"a":"1","b":"x # y ","c":"2","d":"= 3","alone":"","":"empty","a.b":"4"}"#;
    check_reading(Properties, text, wanted);
}

#[test]
fn lines_continue_and_escapes_are_read() {
    check_reading(
        Properties,
        "a\\\n  b=1,\\\n  #2\\\\\nc=\\\n\nd=\\",
        r#"{"ab":"1,#2\\","c":"","d":""}"#,
    );
    check_reading(
        Properties,
        "k\\ \\==\\ \\t\\q\\u00\\\n e9\\ud83d\\ude00",
        r#"{"k =":" \tqé😀"}"#,
    );
    let error = File::parse("a=1\ndir=C:\\users\n", Properties).unwrap_err().to_string();
    assert!(error.starts_with("line 2, column 7: invalid Java properties: `\\u` needs"), "{error}");
    assert!(File::parse("a=\\ud83d", Properties).is_err());
}

#[test]
fn a_path_names_a_key_whole() {
    let text = "a=0\na.b=1\na.list[0].c=2\n";
    let file = File::parse(text, Properties).unwrap();
    assert_eq!(file.get::<String>("a.list[0].c").unwrap(), "2");
    assert_eq!(file.get::<String>(["a.b"]).unwrap(), "1");
    assert_eq!(file.root().unwrap().get("a.c").map(drop), None);
    let edits = "a.b = 5; del a.list[0].c; move a x.y; a.list[1] = true";
    check_edit(Properties, text, edits, "x.y=0\na.b=5\na.list[1]=true\n");
}

#[test]
fn a_value_is_escaped_and_never_quoted() {
    check_edit(Properties, "a=x\n", r#"a = " C:\\t #1\nb=2""#, "a=\\ C:\\\\t #1\\nb=2\n");
    check_edit(Properties, "a x\n", r#"a = "=1"; #k:v = 2"#, "a \\=1\n\\#k\\:v 2\n");
    check_edit(Properties, "a=1,\\\n  2\nb\n", "a = 3; b = 4", "a=3\nb=4\n");
    for dangling in ["a\\", "a=\\"] {
        check_edit(Properties, dangling, "a = 1", "a=1");
    }
    check_edit(Properties, "a=\\u0038\n", "a = 8", "a=\\u0038\n");
}

#[test]
fn a_file_of_ascii_stays_so() {
    check_edit(Properties, "a=x\n", r#"a = "é😀""#, "a=\\u00e9\\ud83d\\ude00\n");
    check_edit(Properties, "a=ü\n", r#"b = "é""#, "a=ü\nb=é\n");
}

#[test]
fn keys_come_and_go() {
    check_edit(Properties, " a   : 1\n# end\n", "bb = 2", " a   : 1\n# end\n bb  : 2\n");
    check_edit(Properties, "a=1\n! c\nb=2\\\n 3\na=4\n", "del a; del b", "! c\n");
    check_edit(Properties, "a=1\na=2\n", "a = 3", "a=1\na=3\n");
    check_edit(Properties, "a=1\\\n", "b = 2", "a=1\\\n\nb=2\n");
    check_edit(Properties, "a=1\\", "b = 2", "a=1\\\n\nb=2\n");
    check_refusal(
        Properties,
        "",
        "a = null",
        "cannot write `a`: there is no null in Java properties",
    );
}

#[test]
fn nested_data_is_written_as_paths() {
    let value = json!({"a": {"b c": 1, "list": ["x", {"y": true}], "none": []}});
    let wanted = "a.b\\ c=1\na.list[0]=x\na.list[1].y=true\na.none=\n";
    assert_eq!(Properties.write(&value).unwrap(), wanted);
    let error = Properties.write(&json!({"a": {"b": 1}, "a.b": 2})).unwrap_err();
    assert_eq!(error.to_string(), r#"cannot write `["a.b"]`: `a.b` would get the same key"#);
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct App {
    db: Db,
    #[serde(default)]
    servers: Vec<Server>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Db {
    port: u16,
    user: Option<String>,
    tags: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Server {
    name: String,
}

const APP: &str = "db.port = 5432\ndb.user = ada\ndb.tags = a, b\n# theirs\ndb.pool = 3\n\
                   servers[1].name = y\nservers[0].name = x\nservers[0].zone = eu\n";

#[test]
fn keys_nest_in_a_struct_and_stay_whole_in_a_map() {
    #[derive(Deserialize)]
    struct Flattened {
        #[serde(flatten)]
        app: App,
    }
    #[derive(Deserialize)]
    struct Renamed {
        #[serde(rename = "db.port")]
        port: u16,
    }
    let file = File::parse(APP, Properties).unwrap();
    let app: App = file.get("").unwrap();
    assert_eq!(
        app.db,
        Db { port: 5432, user: Some("ada".into()), tags: vec!["a".into(), "b".into()] }
    );
    assert_eq!(app.servers[1].name, "y");
    assert_eq!(file.get::<Db>("db").unwrap(), app.db);
    assert_eq!(file.get::<Vec<Server>>("servers").unwrap(), app.servers);
    assert_eq!(file.get::<Renamed>("").unwrap().port, 5432);
    assert_eq!(file.get::<BTreeMap<String, String>>("").unwrap()["db.port"], "5432");
    assert!(file.get::<Db>("cache").unwrap_err().is_absent());

    let indexed = File::parse(APP.replace("db.tags", "db.tags[0]"), Properties).unwrap();
    assert_eq!(indexed.get::<Flattened>("").unwrap().app.db.port, 5432);
}

#[test]
fn keys_that_cannot_nest_are_named() {
    for (text, message) in [
        ("db=1\ndb.port=2\n", "line 2, column 1: `db.port` cannot be nested, since it claims"),
        ("db.port=2\ndb=1\n", "the same place as `db.port` at line 1"),
        ("db[0]=1\ndb.port=2\n", "the same place as `db[0]`"),
        ("servers[1].name=y\n", "the list of `servers[1].name` has no item [0]"),
        ("db.tags=\ndb.port=x\n", "line 2, column 9"),
        (&("a.".repeat(2000) + "a=1"), "limit of 1000 levels"),
    ] {
        let error = File::parse(text, Properties).unwrap().get::<App>("").unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
}

#[test]
fn a_struct_is_stored_key_by_key() {
    let mut file = File::parse(APP, Properties).unwrap();
    let mut app: App = file.get("").unwrap();
    file.store("", &app).unwrap();
    assert_eq!(file.text(), APP);

    (app.db.port, app.db.user) = (1, None);
    app.db.tags.push("c".into());
    app.servers.push(Server { name: "z".into() });
    file.store("", &app).unwrap();
    let wanted =
        APP.replace("5432\ndb.user = ada", "1").replace("a, b", "a,b,c") + "servers[2].name = z\n";
    assert_eq!(file.text(), wanted);

    // The zone goes with its server, and does not pass to the next.
    app.servers.remove(0);
    file.store("servers", &app.servers).unwrap();
    let kept = &wanted[..wanted.find("servers").unwrap()];
    assert_eq!(file.text(), format!("{kept}servers[0].name = y\nservers[1].name = z\n"));
}

#[test]
fn a_struct_is_written_and_read_back() {
    let app = App {
        db: Db { port: 1, user: None, tags: Vec::new() },
        servers: vec![Server { name: "x".into() }],
    };
    let text = obj_format::properties::to_string(&app).unwrap();
    assert_eq!(text, "db.port=1\ndb.tags=\nservers[0].name=x\n");
    assert_eq!(obj_format::properties::from_str::<App>(&text).unwrap(), app);

    let mut file = File::parse("", Properties).unwrap();
    file.store("", &app).unwrap();
    assert_eq!(file.text(), text);
}

#[test]
fn a_key_does_not_lose_its_first_character_as_a_byte_order_mark() {
    let mut file = File::parse("a=1\n\u{feff}b=2\n", Properties).unwrap();
    let error = file.edit(|editor| editor.del("a")).unwrap_err().to_string();
    assert!(error.contains("byte-order mark"), "{error}");
}
