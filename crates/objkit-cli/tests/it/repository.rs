//! Many documents, many files, and dry runs.

use crate::scratch::{Scratch, edited};

const SERVICE: &str = "kind: Service  # s\nname: web\n";
const DEPLOYMENT: &str = "---\nkind: Deployment\nname: web\nspec:\n  replicas: 2\n";
const JOB: &str = "---\n# once\nkind: Job\nname: seed\n";
const IS_DEPLOYMENT: &str = r#"--doc '@.kind == "Deployment"'"#;

fn manifest() -> Scratch {
    Scratch::new().with("m.yaml", [SERVICE, DEPLOYMENT, JOB, "---\n"].concat())
}

#[test]
fn only_the_picked_documents_are_read_or_edited() {
    let scaled = DEPLOYMENT.replace('2', "5");
    for (command, middle) in [
        (format!("set -i {IS_DEPLOYMENT} spec.replicas 5 m.yaml"), &*scaled),
        ("set -i --existing spec.replicas 5 m.yaml".into(), &scaled),
        ("merge -i --doc 1 m.yaml more.yaml".into(), &scaled),
        (format!("del -i {IS_DEPLOYMENT} . m.yaml"), ""),
    ] {
        let files = manifest().with("more.yaml", "spec: {replicas: 5}");
        files.ok(&format!("objkit {command}"));
        assert_eq!(files.read("m.yaml"), [SERVICE, middle, JOB, "---\n"].concat(), "{command}");
    }
    assert_eq!(manifest().ok("objkit get -r --doc -1 kind m.yaml"), "Job");
    let lines = "{\"a\":1}\n{\"a\":2}\n{\"a\":3}\n";
    assert_eq!(edited("f", lines, "objkit del -i --doc '@.a == 2' . f"), "{\"a\":1}\n{\"a\":3}\n");
    assert_eq!(edited("f", lines, "objkit del -i --doc 0 . f"), "{\"a\":2}\n{\"a\":3}\n");
    assert_eq!(edited("f", lines, "objkit set -i --doc -1 a 0 f"), lines.replace('3', "0"));
}

#[test]
fn an_edit_that_may_have_missed_its_mark_says_so() {
    let files = manifest();
    files.notes("objkit set -i --doc 7 a 1 m.yaml", 1, &["--doc picks no document"]);
    files.notes("objkit set spec.replicas 5 m.yaml", 0, &["--doc", "--existing"]);
    files.notes("objkit set -i --existing knid 1 m.yaml", 1, &["did you mean", "kind"]);
    files.notes("objkit set -i --query '$..nope' 1 m.yaml", 1, &["nothing matches $..nope"]);
    assert_eq!(files.read("m.yaml"), manifest().read("m.yaml"));
}

#[test]
fn a_check_names_the_files_that_would_change() {
    let files = Scratch::new().with("a.yaml", "v: 2\n").with("b.toml", "v = 1\n");
    let run = files.run("objkit set --check v 2 a.yaml b.toml");
    assert_eq!((run.code, &*run.out, &*files.read("b.toml")), (Some(1), "b.toml\n", "v = 1\n"));
    assert_eq!(files.ok("objkit del --check gone a.yaml && objkit set --check v 2 a.yaml"), "");
}

#[test]
fn git_applies_the_diff() {
    let long: String = (0..30).map(|n| format!("k{n}: {{v: {}}}\r\n", n % 9)).collect();
    let all = "./*.yaml 'a b.json' \"$PWD/q\\\"\"";
    let files = || {
        Scratch::new()
            .with("l.yaml", &long)
            .with("e.yaml", "")
            .with("a b.json", "{\"v\": 0}")
            .with("q\"", "{}")
    };
    for step in ["set v 7", "set --query '$..[?@ == 0]' 7"] {
        let (patched, direct) = (files(), files());
        if patched.can("git --version") {
            patched.run(&format!("objkit {step} --diff {all} > p.diff"));
            patched.ok("git apply p.diff 2>&-");
            direct.run(&format!("objkit {step} -i {all}"));
            for name in ["l.yaml", "e.yaml", "a b.json", "q\""] {
                assert_eq!(patched.read(name), direct.read(name), "{step}: {name}");
            }
            assert_ne!(patched.read("l.yaml"), long);
        }
    }
}

#[test]
fn a_bad_file_stops_the_edit_or_prevents_it() {
    let files =
        Scratch::new().with("1.yaml", "a: 0\n").with("2.yaml", "a: [\n").with("3.yaml", "a: 0\n");
    let files = files.with("4.toml", "a =\n");
    let run = files.run("objkit set -i --all-or-none a 1 1.yaml 2.yaml 3.yaml 4.toml");
    let starts: Vec<_> = run.err.lines().map(|line| &line[8..14]).collect();
    assert_eq!((run.code, starts), (Some(2), vec!["2.yaml", "4.toml", "2 of 4"]));
    assert_eq!((files.read("1.yaml"), files.file_count()), ("a: 0\n".into(), 4));

    files.fails("objkit set -i a 1 1.yaml 2.yaml 3.yaml", &["2.yaml", "1 of 3"]);
    assert_eq!([files.read("1.yaml"), files.read("3.yaml")], ["a: 1\n", "a: 0\n"]);
    assert_eq!(files.file_count(), 4);
}

#[test]
fn many_files_need_few_descriptors_and_two_runs_take_turns() {
    let names: Vec<_> = (0..100).map(|n| format!("{n}.json")).collect();
    let files = names.iter().fold(Scratch::new(), |files, name| files.with(name, "[]"));
    let (forward, backward) =
        (names.join(" "), names.iter().rev().cloned().collect::<Vec<_>>().join(" "));
    let both = |flags| {
        format!(
            "objkit set -i {flags} -- - 1 {forward} & objkit set -i {flags} -- - 2 {backward}; wait"
        )
    };
    files.ok(&format!("ulimit -n 90; {}", both("--all-or-none")));
    assert!(files.read("0.json").contains('1') && files.read("0.json").contains('2'));
    assert!(names.iter().all(|name| files.read(name) == files.read("0.json")));
    files.ok(&both(""));
    assert_eq!(files.ok(&format!("objkit select --count '$.*' {forward} | uniq")), "4");
}

#[test]
fn output_comes_in_the_order_of_the_files() {
    let files = (0..60)
        .fold(Scratch::new(), |files, n| files.with(&format!("{n:02}.yaml"), format!("n: {n}\n")));
    let numbers: Vec<_> = (0..60).map(|n| n.to_string()).collect();
    assert_eq!(files.ok("objkit get n *.yaml"), numbers.join("\n"));
    assert_eq!(edited("f", "[]", "objkit set -i -- - 1 f f"), "[1,1]");
}

#[test]
fn a_new_entry_takes_its_place_and_its_comment() {
    let old = "[deps]\nanyhow = \"1\"\n# async\ntokio = \"1\"\n";
    let new = old.replace("# async", "serde = \"1\" # data\n# async");
    assert_eq!(
        edited("f.toml", old, "objkit set -i --sorted -s --comment data deps.serde 1 f.toml"),
        new
    );
    let steps = "- uses: a@1  # v1\n- uses: b@1\n";
    let pin = "objkit set -i --query -s --comment v2 '$..uses' c@2 f.yaml";
    assert_eq!(edited("f.yaml", steps, pin), "- uses: c@2  # v2\n- uses: c@2 # v2\n");
    assert_eq!(
        edited("f.yaml", "[a, c]\n", "objkit set -i --sorted -s -- - b f.yaml"),
        "[a, b, c]\n"
    );
    Scratch::new()
        .with("f.yaml", "a: 0\n")
        .fails("objkit set --comment 'x\nb: 2' a 1 f.yaml", &["comment"]);
}

#[test]
fn diff_pairs_documents_and_items() {
    let files = manifest().with("n.yaml", [JOB, &DEPLOYMENT.replace('2', "3")].concat());
    let by = files.run("objkit diff --by kind,name m.yaml n.yaml");
    let service = r#"{"kind":"Service","name":"web"}"#;
    assert_eq!(
        by.out,
        format!("- Service web: {service}\n@ Deployment web\n~ /spec/replicas: 2 -> 3\n")
    );
    let files = files.with("o.yaml", [DEPLOYMENT, JOB].concat());
    assert_eq!(files.run("objkit diff o.yaml m.yaml").out, format!("+ document 0: {service}\n"));
    files.fails("objkit diff --patch m.yaml n.yaml", &["--doc"]);

    let files =
        files.with("a", r#"[{"k":1},{"k":2,"v":0}]"#).with("b", r#"[{"k":2,"v":0},{"k":1}]"#);
    assert_eq!(files.ok("objkit diff --arrays key=k a b"), "");
}

#[test]
fn a_merge_patch_is_the_smallest_override() {
    let files = Scratch::new()
        .with("a.yaml", "db: {host: h, mode: 0600}\nold: 1\nl: [1]\n")
        .with("b.yaml", "db: {host: h, mode: 0644}\nl: [1, null]\n")
        .with("c.yaml", "db: {host: null}\n");
    assert_eq!(
        files.run("objkit diff --merge-patch --to yaml a.yaml b.yaml > p.yaml").code,
        Some(1)
    );
    assert_eq!(files.read("p.yaml"), "db:\n  mode: 0644\nold: null\nl:\n  - 1\n  - null\n");
    files.fails("objkit diff --merge-patch a.yaml c.yaml", &["c.yaml: line 1", "db.host", "null"]);
    files.ok("objkit merge -i --null-deletes a.yaml p.yaml && objkit diff a.yaml b.yaml");
}

#[test]
fn more_files_tell_their_format() {
    let body = "\nText\r\n\n---\ndraft: true\n";
    for (old, new) in [
        ("---\ndraft: true # d\n---", "---\ndraft: false # d\n---"),
        ("+++\n+++", "+++\ndraft = false\n+++"),
    ] {
        assert_eq!(
            edited("p.md", &[old, body].concat(), "objkit set -i draft false p.md"),
            [new, body].concat()
        );
    }
    let files =
        Scratch::new().with("uv.lock", "version = 1\n").with("CITATION.cff", "version: 2\n");
    assert_eq!(files.ok("objkit get version uv.lock CITATION.cff"), "1\n2");
}

#[test]
fn an_error_names_the_true_cause() {
    for (name, text, parts) in [
        ("f.yaml", "a: 1\n{{- if .on }}\n", ["line 2", "template"]),
        ("f.yaml", "a:\n  b: 1\n\tc: 2\n", ["line 3", "tab"]),
        ("f.toml", "a =\u{a0}1\n", ["column 4", "no-break space"]),
        ("f.toml", "a = # later\n", ["line 1", "no value"]),
        ("f", "# Source: chart\na: 1\n", ["line 1", "--from yaml"]),
    ] {
        Scratch::new().with(name, text).fails(&format!("objkit get a {name}"), &parts);
    }
    Scratch::new().with("f.yaml", "").notes("objkit get a f.yaml", 1, &["empty"]);
}

#[test]
fn variables_take_a_prefix_and_may_be_bare() {
    let files = Scratch::new()
        .with("f.yaml", "db: {path: /a b}\nt: \"a\\nb\"\n")
        .with(".env", "http_proxy=p\n");
    assert_eq!(files.ok("objkit get db --to env --prefix APP -r f.yaml"), "APP__PATH=/a b");
    files.fails("objkit get . --to env -r f.yaml", &["`t`", "line break"]);
    assert_eq!(files.ok("objkit get . --to env .env"), "http_proxy='p'");
}
