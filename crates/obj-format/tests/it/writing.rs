use obj_format::Format::{self, Env, Json, Toml, Yaml};
use obj_text::Document;

fn write(format: Format, json: &str) -> String {
    format.write(Document::parse(json).unwrap().root()).unwrap_or_else(|error| error.to_string())
}

#[test]
fn yaml_is_in_block_style() {
    let json = r#"{"a": [{"b": 1.50, "c": []}, [null]], "d": "x\ny\n", "e": 1e3}"#;
    let yaml = "a:\n  - b: 1.50\n    c: []\n  - - null\nd: |\n  x\n  y\ne: 1.0e+3\n";
    assert_eq!(write(Yaml, json), yaml);
}

#[test]
fn yaml_quotes_what_any_reader_would_misread() {
    let risky = "no|22:22|1_000|2026-01-02|0777|~||Y|oFF|1e3|.5|0b1|0o7|+.inf|1,000|2026-1-2 3:04:05|<<|=|\
        - a|a: b|a #b|a:|*a|---| a|190:20:30.15";
    for text in risky.split('|') {
        assert_eq!(write(Yaml, &format!("[{text:?}]")), format!("- {text:?}\n"));
    }
    for text in ["1.2.3", "--flag", "a:b", "http://x/#y", "10Gi", "nope", "é"] {
        assert_eq!(write(Yaml, &format!("{text:?}")), format!("{text}\n"));
    }
}

#[test]
fn toml_has_values_before_tables() {
    let json = r#"{"t": {"u": {"x": 1.50}}, "j": [{"n": 1}, {}], "a b": [1, {"c": "\u007f"}]}"#;
    let toml = "\"a b\" = [1, { c = \"\\u007f\" }]\n\n[t.u]\nx = 1.50\n\n[[j]]\nn = 1\n\n[[j]]\n";
    assert_eq!(write(Toml, json), toml);
}

#[test]
fn json_is_indented() {
    assert_eq!(write(Json, "[1.50]"), "[\n  1.50\n]\n");
}

#[test]
fn env_names_come_from_paths() {
    let json = r#"{"db": {"pool-size": 5, "hosts": ["a"], "none": []}}"#;
    assert_eq!(write(Env, json), "DB__POOL_SIZE='5'\nDB__HOSTS__0='a'\nDB__NONE='[]'\n");
}

#[cfg(unix)]
#[test]
fn env_stays_text_in_a_shell() {
    let text = "a'b $(echo no) `x`\n\"z\"\r\n\\";
    let lines = Env.write(&serde_json::json!({"db": {"pass": text}})).unwrap();
    let script = lines + "printf %s \"$DB__PASS\"";
    let output = std::process::Command::new("sh").args(["-c", &script]).output().unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stdout), text);
}

#[test]
fn what_a_format_cannot_hold_is_an_error_with_its_path() {
    for (format, json, message) in [
        (Toml, r#"{"a": {"b": null}}"#, "`a.b`: TOML has no null"),
        (Toml, r#"{"a": [9223372036854775808]}"#, "`a[0]`: the number is past TOML's 64 bits"),
        (Toml, "[]", "the root: a TOML document must be an object"),
        (Yaml, r#"["\ud83c"]"#, "`[0]`: only JSON can hold half a surrogate pair"),
        (Env, r#"{"a-b": 1, "a_b": 2}"#, "`a_b`: `a-b` has the name A_B too"),
        (Env, r#"{"a": "\u0000"}"#, "`a`: a variable cannot hold a NUL character"),
        (
            Env,
            r#"{"1a": 1}"#,
            "`1a`: a variable's name must be ASCII, and start with a letter or `_`",
        ),
    ] {
        assert_eq!(write(format, json), format!("cannot write {message}"));
    }
}
