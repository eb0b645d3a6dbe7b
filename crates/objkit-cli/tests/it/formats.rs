//! YAML, TOML and .env.

use std::fs;

use crate::input::unicode_forms;
use crate::scratch::{Scratch, edited};

const CHART: &str = "\
# chart
image:
  tag: \"1.10\"  # pinned
  pull: no
ports:
  - 80  # web
base: &base
  cpu: 1
job:
  <<: *base
  price: 19.90
";
const APP: &str = "# app\r\n[db]\r\nport = 5432  # default\r\nborn = 1979-05-27\r\n\r\n[[jobs]]\r\nname = \"a\"\r\n";

#[test]
fn yaml_is_read_by_its_extension_in_any_case() {
    assert_eq!(
        Scratch::new().with("v.YML", CHART).ok("objkit get -c . v.YML"),
        r#"{"image":{"tag":"1.10","pull":"no"},"ports":[80],"base":{"cpu":1},"job":{"cpu":1,"price":19.90}}"#
    );
}

#[test]
fn json_stays_json_whatever_the_file_is_called() {
    for name in ["f.yaml", "f.toml", ".env"] {
        let text =
            edited(name, "{\"a\":1} // c\n{\"a\":2}\n", &format!("objkit set -i a 0 {name}"));
        assert_eq!(text, "{\"a\":0} // c\n{\"a\":0}\n");
    }
}

#[test]
fn from_names_the_format_where_the_name_does_not() {
    let files = Scratch::new().with("a.toml", "a = 1").with("b", "b: 2").with("c.json", "c: 3");
    let merged = files.ok("echo 'd: 4' | objkit merge -c --from yaml a.toml b c.json -");
    assert_eq!(merged, r#"{"a":1,"b":2,"c":3,"d":4}"#);
}

#[test]
fn yaml_documents_are_a_stream() {
    let text = "---\nkind: A\n---\n# none\n---\nkind: B\n";
    assert_eq!(Scratch::new().with("f", text).ok("objkit get -r --from yaml kind < f"), "A\nB");
    assert_eq!(
        edited("f.yaml", text, "objkit set -is kind C f.yaml"),
        text.replace(['A', 'B'], "C")
    );
}

#[test]
fn every_edit_of_yaml_changes_one_line() {
    for script in [
        "objkit set -i -s image.tag 1.11 v.yaml",
        "objkit set -i -s --query '$..tag' 1.11 v.yaml",
        "objkit set -s image.tag 1.11 v.yaml > new; mv new v.yaml",
        "echo 'image.tag = \"1.11\"' > l.toml; objkit merge -i v.yaml l.toml",
        "echo '- {op: add, path: /image/tag, value: \"1.11\"}' > p.yaml; objkit patch -i p.yaml v.yaml",
    ] {
        assert_eq!(edited("v.yaml", CHART, script), CHART.replace("1.10", "1.11"), "{script}");
    }
    let script =
        "echo 'image: {pull: {$remove: true}}' > s.yaml; objkit transform -i s.yaml v.yaml";
    for script in [script, "objkit del -i image.pull v.yaml"] {
        assert_eq!(edited("v.yaml", CHART, script), CHART.replace("  pull: no\n", ""));
    }
}

#[test]
fn an_inherited_yaml_key_gets_a_local_override() {
    let text = edited("v.yaml", CHART, "objkit set -i job.cpu 2 v.yaml");
    assert_eq!(text.replace("  cpu: 2\n", ""), CHART);
    assert_eq!(Scratch::new().with("v.yaml", text).ok("objkit select '$..cpu' v.yaml"), "1\n2");
}

#[test]
fn a_refused_edit_writes_nothing() {
    let text = "a: &a {n: 1}\nb: *a\n";
    let files = Scratch::new().with("f.yaml", text).with("f.toml", APP);
    files.fails("objkit set -i b.n 2 f.yaml", &["f.yaml", "line 1"]);
    files.fails("objkit set -i --to json a.n 2 f.yaml", &["--to"]);
    files.fails("objkit set -ic a.n 2 f.yaml", &["-c"]);
    files.fails("objkit set -i db.port null f.toml", &["db.port"]);
    assert_eq!([files.read("f.yaml"), files.read("f.toml")], [text, APP]);
}

#[test]
fn set_starts_a_file_in_any_format() {
    for (name, entry) in [("f.yaml", "A: x"), ("f.toml", "A = \"x\""), (".env", "A=x")] {
        let text = edited(name, "# mine\n", &format!("objkit set -i -s A x {name}"));
        assert_eq!(text, format!("# mine\n{entry}\n"));
    }
}

#[test]
fn an_edit_keeps_the_encoding() {
    let forms = |value| unicode_forms(&format!("\u{feff}é: {value}\r\n"));
    for (old, new) in forms(1).into_iter().zip(forms(2)) {
        let files = Scratch::new().with("f.yaml", old);
        files.ok("objkit set -i é 2 f.yaml");
        assert_eq!(fs::read(files.path("f.yaml")).unwrap(), new);
    }
}

#[test]
fn text_that_yaml_1_1_would_misread_is_quoted() {
    let files = Scratch::new().with("f", r#"["no","22:22","1_000","2026-01-02","0777","~"]"#);
    let yaml = files.ok("objkit get . --to yaml f");
    assert_eq!(yaml.lines().filter(|line| line.ends_with(['"', '\''])).count(), 6);
}

#[test]
fn several_outputs_are_yaml_documents_and_cannot_be_toml() {
    let files = Scratch::new().with("f", "{\"a\":1}\n{\"a\":2}\n").with("f.yaml", "a: 1");
    assert_eq!(files.ok("objkit get . --to yaml f"), "a: 1\n---\na: 2");
    assert_eq!(files.ok("objkit set a 3 f.yaml f.yaml"), "a: 3\n---\na: 3");
    assert_eq!(files.ok("objkit set a 3 --to yaml f.yaml f"), "a: 3\n---\na: 3\n---\na: 3");
    assert_eq!(files.fails("objkit get . --to toml f", &["one document"]).out, "");
}

#[test]
fn a_tag_gets_one_warning_where_the_output_drops_it() {
    let files = Scratch::new().with("t.yaml", "Name: n\nBucket: !Ref Store\nKey: !Sub k\n");
    for command in
        ["get Bucket", "select '*'", "walk", "flatten", "merge", "resolve", "set -c Name 1"]
    {
        let out =
            files.notes(&format!("objkit {command} t.yaml"), 0, &["t.yaml", "line 2", "!Ref"]);
        assert!(out.contains("\"Store\""));
    }
    files.ok("objkit get Name t.yaml; objkit set Name 1 t.yaml; objkit set -i Name 1 t.yaml");
}

#[test]
fn flattening_keeps_tags_and_dates_in_their_own_format() {
    let yaml = "a:\n  mode: 0644\n  name: !Ref x\n  pick: !If\n    - 1\n    - .inf";
    let toml = "[a]\nday = 1979-05-27\nmost = inf";
    let files = Scratch::new().with("t.yaml", yaml).with("t.toml", toml);
    let flat = files.ok("objkit flatten --to yaml t.yaml | tee f.yaml");
    assert_eq!(flat, "a.mode: 0644\na.name: !Ref x\na.pick: !If\n  - 1\n  - .inf");
    assert_eq!(files.ok("objkit unflatten --to yaml f.yaml"), yaml);
    let nested =
        "echo 'a.b: [{day: 2024-01-02, is: yes}]' | objkit unflatten --from yaml --to yaml";
    assert_eq!(files.ok(nested), "a:\n  b:\n    - day: 2024-01-02\n      is: yes");
    let there_and_back = "objkit flatten --to toml t.toml | objkit unflatten --from toml --to toml";
    assert_eq!(files.ok(there_and_back), toml);

    for text in ["!Kept {a.b: 1}", "!Kept a.b: 1"] {
        for command in ["flatten", "unflatten"] {
            let script = format!("echo '{text}' | objkit {command} --from yaml --to yaml");
            files.notes(&script, 0, &["`!Kept` is dropped"]);
        }
    }
}

#[test]
fn errors_name_the_line_of_the_file() {
    let files = Scratch::new().with("b.yaml", "a: 1\nb: [2\nc: 3: 4\n").with("v.yaml", CHART);
    assert!(!files.fails("objkit get a b.yaml", &["b.yaml: line"]).err.contains("JSON"));
    files.fails("objkit set image.tag.x 1 v.yaml", &["v.yaml: line 3, column 8"]);
    files
        .with("s.yaml", "a:\n  $renmae: b\n")
        .fails("objkit transform s.yaml v.yaml", &["s.yaml: line 2"]);
}

#[test]
fn aliases_that_multiply_are_refused() {
    let level = |n| format!("a{0}: &a{0} [{1}]\n", n + 1, format!("*a{n}, ").repeat(9));
    let text = format!("a0: &a0 x\n{}", (0..12).map(level).collect::<String>());
    Scratch::new().with("b.yaml", text).fails("ulimit -d 1000000; objkit get . b.yaml", &["limit"]);
}

#[test]
fn toml_is_read_in_the_order_of_the_file() {
    let out = Scratch::new().with("c.toml", APP).notes("objkit get -c . c.toml", 0, &["line 4"]);
    assert_eq!(out, r#"{"db":{"port":5432,"born":"1979-05-27"},"jobs":[{"name":"a"}]}"#);
}

#[test]
fn an_edit_of_toml_keeps_the_comment_the_date_and_the_line_ends() {
    assert_eq!(
        edited("c.toml", APP, "objkit set -i db.port 5433 c.toml"),
        APP.replace("5432", "5433")
    );
}

#[test]
fn null_cannot_be_written_as_toml() {
    let script = r#"echo '{"x":1,"a":{"b":null}}' | objkit get . --to toml"#;
    assert_eq!(Scratch::new().fails(script, &["a.b"]).out, "");
}

#[test]
fn formats_mix_in_a_merge_and_in_a_diff() {
    let files = Scratch::new()
        .with("a.toml", "[s]\na = 1\n")
        .with("a.yaml", "s: {a: 1}\n")
        .with("b.yaml", "s:\n  b: 2\n")
        .with("c.json", r#"{"s":{"c":3}}"#);
    assert_eq!(files.ok("objkit merge -c a.toml b.yaml c.json"), r#"{"s":{"a":1,"b":2,"c":3}}"#);
    assert_eq!(files.ok("objkit diff a.toml a.yaml"), "");
}

#[test]
fn env_values_are_literal() {
    let text = "# c\nexport A=1\nPASS=pa$word\nB='x y' # why\nC=\"l1\\nl2\"\nD=\n";
    assert_eq!(
        Scratch::new().with(".env.local", text).ok("objkit get -c . .env.local"),
        r#"{"A":"1","PASS":"pa$word","B":"x y","C":"l1\nl2","D":""}"#
    );
}

#[test]
fn env_output_stays_text_in_a_shell() {
    let files = Scratch::new()
        .with("f", r#"{"db": {"pass": "a'b $(echo no) `x`\n\"z\"", "pool-size": 5}}"#);
    let script = r#"eval "$(objkit get . --to env f)" && printf %s "$DB__PASS|$DB__POOL_SIZE""#;
    assert_eq!(files.ok(script), "a'b $(echo no) `x`\n\"z\"|5");
}
