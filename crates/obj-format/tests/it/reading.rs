use obj_format::Format::{self, Env, Toml, Yaml};
use obj_format::{File, Options};

/// Checks the documents, with spaces between them, under each kind of line end.
#[track_caller]
fn check(format: Format, text: &str, json: &str) {
    for end in ["\n", "\r\n", "\r"] {
        let file = File::parse(text.replace('\n', end), format).unwrap();
        assert_eq!(file.json().trim_end().replace('\n', " "), json);
    }
}

#[track_caller]
fn check_error(format: Format, text: &str, message: &str) {
    assert_eq!(File::parse(text, format).unwrap_err().to_string(), message);
}

#[test]
fn yaml_keeps_digits_and_order() {
    let text = "# chart\nimage:\n  tag: \"1.10\"  # pinned\n  pull: no\nports:\n  - 80  # web\n\
        base: &base\n  cpu: 1\njob:\n  <<: *base\n  price: 19.90\n";
    let json = r#"{"image":{"tag":"1.10","pull":"no"},"ports":[80],"base":{"cpu":1},"job":{"cpu":1,"price":19.90}}"#;
    check(Yaml, text, json);
}

#[test]
fn yaml_has_the_core_schema() {
    check(
        Yaml,
        "[~, Null, TRUE, yes, 1_000, 1e, 0x, +]",
        r#"[null,null,true,"yes","1_000","1e","0x","+"]"#,
    );
    check(Yaml, "[+1, 007, -.5, 1., 1.e3, 0o17, 0xfF]", "[1,7,-0.5,1.0,1.0e3,15,255]");
    check(Yaml, "0x100000000000000000000000000000000", "340282366920938463463374607431768211456");
    check(Yaml, "[!!str 1, !!int '2', !!float 3, ! 4, !t 5]", r#"["1",2,3.0,"4",5]"#);
    check(Yaml, "1.10: a\n~: b\n0x1: c\n", r#"{"1.10":"a","~":"b","0x1":"c"}"#);
}

#[test]
fn yaml_documents_are_a_stream() {
    check(Yaml, "---\nkind: A\n---\n# none\n---\nkind: B\n", r#"{"kind":"A"} null {"kind":"B"}"#);
    check(Yaml, "# nothing\n", "");
}

#[test]
fn own_keys_win_over_merged_ones_and_the_first_merged_over_the_rest() {
    let text = "- &a {x: 1, y: 1}\n- &b {y: 2, z: 2}\n- {x: 0, <<: [*a, *b], z: 3, '<<': 4}\n";
    check(Yaml, text, r#"[{"x":1,"y":1},{"y":2,"z":2},{"x":0,"y":1,"z":3,"<<":4}]"#);
}

#[test]
fn yaml_errors_name_their_place() {
    let error = File::parse("a: 1\nb: [2\nc: 3: 4\n", Yaml).unwrap_err();
    assert!(error.position().is_some_and(|at| at.line() > 1), "{error}");
    check_error(
        Yaml,
        "a: {[x]: 1}",
        "line 1, column 5: JSON cannot hold a list or a mapping as a key",
    );
    check_error(Yaml, "é: !!int x", "line 1, column 10: the value does not fit its tag `!!int`");
    check_error(Yaml, "<<: 1", "line 1, column 5: `<<` takes a mapping or a list of mappings");
    check_error(Yaml, "a: 1\n\0b: 2", "line 2, column 1: YAML cannot hold a NUL character");
    let cycle = "line 1, column 5: JSON cannot hold an alias inside the value that it stands for";
    check_error(Yaml, "&a [*a]", cycle);
}

#[test]
fn toml_keeps_digits_and_order() {
    let text = "# app\n[db]\nport = 5432  # default\nborn = 1979-05-27\n\n[[jobs]]\nname = \"a\"\n";
    check(Toml, text, r#"{"db":{"port":5432,"born":"1979-05-27"},"jobs":[{"name":"a"}]}"#);
    check(
        Toml,
        "z = [+1_0, 0b11, 1.50, 1e03, -inf]\na.b = {\n c = 1,\n}",
        r#"{"z":[10,3,1.50,1e03,"-inf"],"a":{"b":{"c":1}}}"#,
    );
    check(Toml, "a = \"\"\"\nx\ny\\r\\n\"\"\"", r#"{"a":"x\ny\r\n"}"#);
    check(Toml, "", "{}");
}

#[test]
fn toml_defines_nothing_twice() {
    check_error(
        Toml,
        "[a]\n[a]",
        "line 2, column 2: invalid TOML: `a` is already defined at line 1, column 2",
    );
    for text in
        ["a = 1\na = 2", "a.b = 1\n[a]", "a = {}\n[a.b]", "a = []\n[[a]]", "[a.b]\n[a]\nb.c = 1"]
    {
        assert!(
            File::parse(text, Toml).unwrap_err().to_string().contains("already defined"),
            "{text}"
        );
    }
    check(Toml, "[a.b]\n[a]\nc.d = 1\n[a.c.e]", r#"{"a":{"b":{},"c":{"d":1,"e":{}}}}"#);
}

#[test]
fn env_values_are_literal() {
    let text = "# c\nexport A=1\nPASS=pa$word\nB='x y' # why\nC=\"l1\\nl2\"\nD=\n";
    check(Env, text, r#"{"A":"1","PASS":"pa$word","B":"x y","C":"l1\nl2","D":""}"#);
    check(Env, " a.b = x y  # c\nexport=#1\nE= # c", r##"{"a.b":"x y","export":"#1","E":""}"##);
    check(Env, "A='it'\\''s\n\\n'\nB=\"\\d\\$\"", r#"{"A":"it's\n\\n","B":"\\d$"}"#);
    check(Env, "", "{}");
}

#[test]
fn env_errors_quote_nothing() {
    check_error(Env, "A=1\nsecret word\n", "line 2, column 8: invalid .env: expected `NAME=value`");
    check_error(Env, "A='secret\n", "line 1, column 3: invalid .env: this quote is never closed");
    let after = "line 1, column 6: invalid .env: only a comment may follow the closing quote";
    check_error(Env, "A='a'secret", after);
}

#[test]
fn strict_reading_takes_only_the_standard() {
    let loose =
        [(Yaml, "a: 1\na: 2"), (Yaml, "a: [\n1\n]"), (Toml, "a = 1\rb = 2"), (Env, "A=1\nA=2")];
    for (format, text) in loose {
        let options = Options::new().format(format);
        assert!(options.read("", text.as_bytes()).is_ok(), "{text}");
        assert!(options.strict(true).read("", text.as_bytes()).is_err(), "{text}");
    }
}

#[test]
fn a_byte_order_mark_inside_a_block_of_text_is_an_error() {
    let error = File::parse("|\ntext\n\u{feff}", obj_format::Format::Yaml).unwrap_err().to_string();
    assert!(error.contains("line 3, column 1") && error.contains("byte-order mark"), "{error}");
}

#[test]
fn a_lone_return_folds_between_quotes_that_hold_a_control_character() {
    let file = File::parse("a: \"x\r \u{7f}\"\n", obj_format::Format::Yaml).unwrap();
    assert_eq!(file.get::<String>("a").unwrap(), "x \u{7f}");
}
