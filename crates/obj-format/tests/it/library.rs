//! The edits that a `File` offers, beside `edit`.

use obj_format::Format::{self, Env, Json, Toml, Yaml};
use obj_format::{Error, ErrorKind, File};

#[track_caller]
fn check(format: Format, text: &str, edit: impl Fn(&mut File) -> Result<(), Error>, wanted: &str) {
    let mut file = File::parse(text, format).unwrap();
    let found = edit(&mut file).map_or_else(|error| error.to_string(), |()| file.text().into());
    assert_eq!(found, wanted);
}

#[track_caller]
fn check_merge(format: Format, text: &str, layer: &str, wanted: &str) {
    let (file, layer) = (File::parse(text, format).unwrap(), File::parse(layer, format).unwrap());
    let merged = file.edited(|_, editor| {
        editor.merge(layer.root()?, &Default::default());
        Ok::<_, Error>(())
    });
    assert_eq!(merged.unwrap().text(), wanted);
}

#[test]
fn any_serializable_value_can_be_set() {
    let set = |file: &mut File| file.set("a", (1, "no"));
    check(Yaml, "a: 0 # c\n", set, "a: # c\n  - 1\n  - \"no\"\n");
    check(Toml, "a = 0 # c\n", set, "a = [1, \"no\"] # c\n");
    check(Json, "{\"a\": 0 /* c */}", set, "{\"a\": [1, \"no\"] /* c */}");
    check(
        Yaml,
        "a: 0\n---\nb: 0\n",
        set,
        "line 3, column 1: expected one document, and a second starts here",
    );
}

#[test]
fn a_set_goes_on_below_no_value_but_not_below_null() {
    check(Yaml, "a: # c\nb: 1\n", |file| file.set("a.x", 1), "a: # c\n  x: 1\nb: 1\n");
    let mut file = File::parse("a: null\n", Yaml).unwrap();
    assert_eq!(file.set("a.x", 1).unwrap_err().kind(), ErrorKind::Path);
}

#[test]
fn what_is_spelled_afresh_suits_older_readers() {
    check(Toml, "at = 07:00:00\n", |file| file.set("at", "08:30"), "at = 08:30:00\n");
    check(Yaml, "a: x\n", |file| file.set("a", "0b-1"), "a: \"0b-1\"\n");
}

#[test]
fn a_verbatim_value_keeps_its_spelling() {
    for (format, text, value, wanted) in [
        (Yaml, "a: !Sub x # c\n", "0644", "a: 0644 # c\n"),
        (Yaml, "a: 644\n", "0644", "a: 0644\n"),
        (Yaml, "a: x\n", "!Ref x", "a: !Ref x\n"),
        (Yaml, "a: 1\n", "b: 0x1 # c\nd: [2]", "a:\n  b: 0x1 # c\n  d: [2]\n"),
        (Toml, "a = '1979-05-27'\n", "1979-05-27", "a = 1979-05-27\n"),
        (Env, "a=1 # c\n", "\"${HOME}\"", "a=\"${HOME}\" # c\n"),
        (Json, "{\"a\": 1.5}", "1.50", "{\"a\": 1.50}"),
    ] {
        check(format, text, |file| file.set_verbatim("a", value), wanted);
    }
}

#[test]
fn a_verbatim_value_is_one_value() {
    for (format, value) in
        [(Yaml, "[1"), (Toml, "1\nb = 2"), (Toml, "x"), (Env, "1\nB=2"), (Json, "1, 2")]
    {
        let mut file = File::parse("", format).unwrap();
        assert_eq!(file.set_verbatim("a", value).unwrap_err().kind(), ErrorKind::Syntax, "{value}");
    }
}

#[test]
fn each_document_gets_its_own_steps() {
    for (format, text, wanted) in [
        (Yaml, "n: 9 # c\n---\n# none\n---\nn: 9\n", "n: 0 # c\n---\n# none\n---\nn: 2\n"),
        (Json, "{\"n\": 9} // c\n{ \"n\":9 }\n", "{\"n\": 0} // c\n{ \"n\":1 }\n"),
    ] {
        let file = File::parse(text, format).unwrap();
        let edited = file.edited(|index, editor| Ok::<_, Error>(_ = editor.set("n", index)?));
        assert_eq!((edited.unwrap().text(), file.text()), (wanted, text));
    }
}

#[test]
fn a_merge_brings_spellings_tags_and_comments() {
    check_merge(
        Yaml,
        "a: 1 # own\nb: 2\n",
        "a: 0440 # lost\n# two\nb: !Ref Store # new\nc: no\n",
        "a: 0440 # own\n# two\nb: !Ref Store # new\nc: no\n",
    );
    check_merge(Toml, "a = 1\n", "a = 1979-05-27 # c\n", "a = 1979-05-27 # c\n");
    check_merge(
        Json,
        "{\n  \"a\": 1\n} // c",
        "{\"a\": 2.0 // d\n}",
        "{\n  \"a\": 2.0 // d\n} // c",
    );
}

#[test]
fn an_anchor_arrives_under_a_free_name() {
    let text = "a: &x 1\nb: *x\n";
    check_merge(Yaml, text, "c: &x 2\nd: *x\n", &format!("{text}c: &x_2 2\nd: *x_2\n"));
}

#[test]
fn the_alias_of_a_layer_keeps_its_value_when_a_later_layer_replaces_the_anchor() {
    let layers = ["m:\n  a: &x true\nb: *x\n", "m:\n  a: 5\n"];
    let layers = layers.map(|text| File::parse(text, Yaml).unwrap());
    let merged = File::parse("m: 1\n", Yaml).unwrap().edited(|_, editor| {
        for layer in &layers {
            editor.merge(layer.root()?, &Default::default());
        }
        Ok::<_, Error>(())
    });
    assert_eq!(merged.unwrap().text(), "m:\n  a: 5\nb: true\n");
}

#[test]
fn a_mapping_that_is_emptied_loses_its_merge_key() {
    let empty = |file: &mut File| file.set("b", serde_json::json!({}));
    check(Yaml, "a: &x {}\nb:\n  <<: *x\n  c: 1\n", empty, "a: &x {}\nb: {}\n");
}

#[test]
fn an_entry_that_moves_leaves_the_blank_lines_of_the_block_scalar_above_it() {
    let moved = |text: &str, to: &str| {
        let file = File::parse(text, Yaml).unwrap();
        let edited = file.edited(|index, editor| {
            if index == 0 {
                editor.move_to("b", to).unwrap();
            }
            Ok::<_, obj_format::Error>(())
        });
        edited.unwrap().text().to_owned()
    };
    assert_eq!(moved("a: >+\n \nb: 1\n---\nc: 2\n", "a"), "a: 1\n---\nc: 2\n");
    assert_eq!(
        moved("m:\n  n: 0\na: |+\n  x\n\nb: 1\n", "m.b"),
        "m:\n  n: 0\n  b: 1\na: |+\n  x\n\n"
    );
}

#[test]
fn an_update_keeps_the_layout_of_json() {
    let text = "{\n\t\"a\": 1.50, // c\n\t\"b\": [1]\n}\n";
    check(Json, text, |file| file.update(r#"{"b":[1,2],"a":1.5}"#), &text.replace("[1]", "[1, 2]"));
    check(Json, text, |file| file.update(r#"{"a":1.5,"b":[1]} [2]"#), &format!("{text}[2]"));
    check(Json, "[1] // c\n[2]\n", |file| file.update("[3]"), "[3] // c\n");
    check(Json, "// c\n", |file| file.update("[3]"), "// c\n[3]");
}

#[test]
fn an_update_keeps_an_alias_that_has_its_value() {
    let text = "a: &x [1]\nb: *x\nc: [*x, 2]\n";
    let update = |json| move |file: &mut File| file.update(json);
    check(Yaml, text, update(r#"{"a":[1],"b":[1],"c":[0,[1]]}"#), "a: &x [1]\nb: *x\nc: [0, *x]\n");
    check(Yaml, text, update(r#"{"a":[3],"b":[3],"c":[[3],2]}"#), &text.replace('1', "3"));
    check(
        Yaml,
        text,
        update(r#"{"a":[3],"b":[1],"c":[[3],2]}"#),
        "a: &x [3]\nb: [1]\nc: [*x, 2]\n",
    );
}

#[test]
fn an_update_does_not_guess_between_equal_items() {
    let mut file = File::parse("a: [!Ref x, !Sub x]\n", Yaml).unwrap();
    assert!(file.update(r#"{"a": ["x"]}"#).unwrap_err().to_string().contains("step by step"));
}

#[test]
fn errors_name_the_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("app.toml");
    let missing = File::open(&path).unwrap_err();
    std::fs::write(&path, "a = 1\n").unwrap();
    let mut file = File::open(&path).unwrap();
    file.set("b", 2).unwrap();
    for error in [
        missing,
        file.get::<String>("a").unwrap_err(),
        file.set("a.b", 1).unwrap_err(),
        file.set("a", ()).unwrap_err(),
        file.set_verbatim("a[", "1").unwrap_err(),
        file.set_verbatim("a", "x").unwrap_err(),
        file.set_verbatim("a.b", "1").unwrap_err(),
        file.update("{} {}").unwrap_err(),
        file.update("{").unwrap_err(),
    ] {
        assert_eq!(error.file(), Some(&*path), "{error}");
        assert!(error.to_string().contains("app.toml: "), "{error}");
    }
    assert_eq!(file.text(), "a = 1\nb = 2\n");
}
