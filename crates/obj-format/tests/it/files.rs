use obj_format::Format::{self, Env, Json, Toml, Yaml};
use obj_format::{ErrorKind, File, Options};

fn read(name: &str, bytes: impl AsRef<[u8]>) -> File {
    Options::new().read(name, bytes.as_ref()).unwrap()
}

#[test]
fn the_name_tells_the_format() {
    let names =
        [("a.YML", Yaml), ("b/a.toml", Toml), (".env", Env), ("a.env", Env), (".ENV.test", Env)];
    for (name, format) in names.into_iter().chain([(".env.json", Json), (".env.yaml", Yaml)]) {
        assert_eq!(Format::from_path(name), Some(format), "{name}");
    }
    assert_eq!(["env", ".envrc", "a.yaml.bak"].map(Format::from_path), [None; 3]);
}

#[test]
fn json_is_json_under_any_name() {
    for name in ["a.yaml", "a.toml", ".env", "a.txt"] {
        let file = read(name, "{\"a\": 1, /* c */}\n[2] // end");
        assert_eq!((file.format(), file.documents().len()), (Json, 2));
    }
    assert_eq!(read("a.toml", "").json(), "{}\n");
}

#[test]
fn formats_mix() {
    let (toml, yaml) = (read("a.toml", "[s]\na = 1\n"), read("b.yaml", "s: {a: 1}\n"));
    let (toml, yaml) = (toml.document().unwrap(), yaml.document().unwrap());
    assert!(obj_util::Diff::between(toml.root(), yaml.root()).is_empty());

    let mut merger = obj_text::Merger::new(Default::default());
    merger.push(toml.root());
    for file in [read("b.yaml", "s:\n  b: 2\n"), read("c.json", r#"{"s":{"c":3}}"#)] {
        merger.push(file.document().unwrap().root());
    }
    assert_eq!(merger.finish().unwrap(), r#"{"s":{"a":1,"b":2,"c":3}}"#);
}

#[test]
fn keys_values_and_errors_have_their_places_in_the_file() {
    let padding = "\r\n".repeat(1_000);
    for (name, text, key, value) in [
        ("a.yaml", "x: 1\né:   [2]", 1, 6),
        ("a.toml", "x = 1\n 'é' = 2", 2, 8),
        ("a.env", "x=1\nexport é=2", 8, 10),
        ("a.json", "{\"x\": 1,\n  \"é\": 2}", 3, 8),
    ] {
        let file = read(name, format!(" {padding}{text}"));
        let document = file.document().unwrap();
        let node = document.get("é").unwrap();
        let error = node.deserialize::<bool>().unwrap_err();
        let places = [document.root().key_position("é"), Some(node.position()), error.position()];
        let places = places.map(|at| at.map(|at| (at.line(), at.column())));
        assert_eq!(places, [key, value, value].map(|column| Some((1_002, column))), "{name}");
    }
}

#[test]
fn a_loss_is_found_where_it_is() {
    let file = read("a.yaml", "a: [1, '.inf', !!str 2]\nb: &b [.nan]\nc: *b\nd: !Ref Store\n");
    let document = file.document().unwrap();
    let loss = |path| file.loss_in(document.get(path).unwrap()).map(|loss| loss.to_string());
    assert_eq!(loss("a"), None);
    assert_eq!(loss("c").unwrap(), "line 2, column 8: the number `.nan` becomes text");
    assert_eq!(loss("d").unwrap(), "line 4, column 4: the tag `!Ref` is dropped");
    assert_eq!(file.loss().map(|loss| loss.to_string()), loss("b"));
    assert_eq!(document.get("d").unwrap().as_json(), "\"Store\"");
}

#[test]
fn an_edit_keeps_the_encoding() {
    let utf_16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>();
    let utf_8 = |text: &str| text.as_bytes().to_vec();
    for encode in [utf_16, utf_8] {
        let mut file = read("a.toml", encode("\u{feff}a = 1 # é\n"));
        file.edit(|editor| editor.set("a", 2)).unwrap();
        assert_eq!(file.to_bytes().unwrap(), encode("\u{feff}a = 2 # é\n"));
    }
    let error = Options::new().read("a.yaml", &b"a: 1\nb: \xE9"[..]).unwrap_err();
    assert_eq!(
        (error.kind(), error.position().map(|at| at.line())),
        (ErrorKind::Encoding, Some(2))
    );
}

#[test]
fn json_is_edited_too() {
    crate::check_edit(Json, "{\"a\": 1} // c\n", "a = 2", "{\"a\": 2} // c\n");
    crate::check_edit(Json, "[1 /* c */]", "[-] = 2", "[1 /* c */, 2]");
    crate::check_edit(Json, "[0, 1 // c\n]", "[-] = 2", "[0, 1, // c\n  2\n]");
    crate::check_edit(Json, "// c", "a = 2", "// c\n{\n  \"a\": 2\n}\n");
}

#[test]
fn several_documents_are_not_one() {
    let error = read("a.yaml", "a: 1\n---\nb: 2\n").document().unwrap_err();
    assert_eq!(
        error.to_string(),
        "line 3, column 1: expected one document, and a second starts here"
    );
}

#[test]
fn debug_shows_no_value() {
    assert!(!format!("{:?}", read(".env", "A=secret")).contains("secret"));
}
