//! Folders as inputs, files that fail among others, and the places of results.

use crate::scratch::Scratch;

const VALUES: &str = "# top\nimage: web:1\nn: 1\n";

fn repository() -> Scratch {
    Scratch::new()
        .with("app/values.yaml", VALUES)
        .with("app/templates/pod.yaml", "{{- if .Values.on }}\nimage: {{ .Values.image }}\n")
        .with("db.toml", "[db]\nimage = \"db:1\"\n")
        .with(".github/ci.yml", "image: ci:1\n")
        .with(".git/state.json", r#"{"image": "git"}"#)
        .with(".gitignore", "build/\n")
        .with("build/out.yaml", "image: built\n")
        .with("notes.txt", "image: no\n")
        .with("post.md", "---\nimage: cover\n---\nText\n")
}

#[test]
fn a_folder_stands_for_its_files_in_order() {
    let files = repository();
    files.ok("ln -s db.toml link.toml && ln -s app again");
    let found =
        files.notes("objkit select -r '$..image' .", 0, &["1 file", "app/templates/pod.yaml"]);
    assert_eq!(found, ".github/ci.yml:ci:1\napp/values.yaml:web:1\ndb.toml:db:1");
    assert_eq!(files.ok("objkit select -qr '$..image' ."), found);
    assert_eq!(files.ok("objkit jq -qs 'map(.image) | length' ."), "3");
}

#[test]
fn globs_choose_among_the_files() {
    let files = repository();
    for (globs, wanted) in [
        ("--include '*.y*ml' --exclude .github --exclude templates .", "app/values.yaml:web:1"),
        ("--include '*.md' .", "post.md:cover"),
        ("--include .github .", ".github/ci.yml:ci:1"),
        ("--include 'app/*.yaml' .", "app/values.yaml:web:1"),
        ("--exclude app/templates/ app", "app/values.yaml:web:1"),
    ] {
        assert_eq!(files.ok(&format!("objkit get -r image {globs}")), wanted, "{globs}");
    }
    files.fails("objkit get a --include '*.ini' .", &["holds no file"]);
    files.fails("objkit get a --include '[' .", &["["]);
}

#[test]
fn a_file_that_cannot_be_read_is_an_error_where_all_files_count() {
    let files = repository();
    for command in [
        "get --strict n",
        "merge",
        "resolve",
        "set -i --all-or-none n 2",
        "set --check --all-or-none n 2",
    ] {
        let run = files.run(&format!("objkit {command} app"));
        assert!(run.code == Some(2) && run.err.contains("pod.yaml"), "{command}: {run:?}");
    }
    files.fails("objkit get n app app/templates/pod.yaml", &["pod.yaml"]);
    files.fails("objkit merge -i app db.toml", &["one file"]);
    assert_eq!(files.read("app/values.yaml"), VALUES);
}

#[test]
fn set_creates_nothing_in_a_folder_but_does_in_a_named_file() {
    let files = repository();
    files.ok("objkit set -qi n 2 . db.toml");
    assert_eq!(files.read("app/values.yaml"), VALUES.replace("n: 1", "n: 2"));
    assert_eq!(files.read(".github/ci.yml"), "image: ci:1\n");
    assert_eq!(files.ok("objkit get n db.toml"), "2");
}

#[test]
fn keep_going_reports_each_failure_and_does_the_rest() {
    let files = Scratch::new()
        .with("a.yaml", "n: [\n")
        .with("b.json", r#"{"n": 3}"#)
        .with("c.toml", "n = \n");
    for (command, printed) in [("get n", "3\n"), ("jq -e .n", "3\n"), ("set -i n 4", "")] {
        let run = files.run(&format!("objkit {command} -kq a.yaml b.json gone.json c.toml"));
        let named: Vec<_> = run.err.lines().filter_map(|line| line.split(": ").nth(1)).collect();
        assert_eq!(
            (run.code, &*run.out, named),
            (Some(2), printed, vec!["a.yaml", "gone.json", "c.toml"])
        );
    }
    assert_eq!(files.read("b.json"), r#"{"n": 4}"#);
}

#[test]
fn lines_gives_the_place_of_each_result() {
    let files = Scratch::new()
        .with("a.json", "{\"l\": [\n  1,\n  {\"é\": 2}\n]}\n")
        .with("b.yaml", "l: [1]\n---\nl:\n  - x\n");
    assert_eq!(files.ok("objkit jq --lines '.l[]' a.json"), "a.json:2:3:1\na.json:3:3:{\"é\":2}");
    assert_eq!(files.ok("objkit get --lines l[1].é a.json"), "a.json:3:9:2");
    assert_eq!(files.ok("objkit select -r --lines 'l[0]' b.yaml"), "b.yaml:1:5:1\nb.yaml:4:5:x");
    assert_eq!(files.ok("objkit jq --lines '.l | length' b.yaml"), "b.yaml:1:1:1\nb.yaml:3:1:1");
}

#[test]
fn a_format_that_is_not_read_is_named() {
    for (name, text, format) in [
        ("a.tf", "a = 1", "HCL"),
        ("a.xml", "<a/>", "XML"),
        ("a.csv", "a,b", "CSV"),
        ("a.json5", "{a: 1}", "JSON5"),
    ] {
        Scratch::new()
            .with(name, text)
            .fails(&format!("objkit get a {name}"), &[&format!("not read {format}")]);
    }
}

#[test]
fn a_path_that_no_document_has_gets_the_near_key() {
    let files = Scratch::new().with("a.yaml", "image: {tag: 1}\n");
    files.notes("objkit get imgae.tag a.yaml", 1, &["did you mean `image.tag`"]);
    files.finds_nothing("objkit get -q imgae.tag a.yaml");
}

#[test]
fn a_diff_applies_whatever_the_files_are_called() {
    let files = Scratch::new().with("a.yaml", "n: 1\n").with("sub/keep", "");
    files.ok(
        "git init -q . && ln -s a.yaml b.yaml && objkit set --diff n 2 a.yaml b.yaml | git apply",
    );
    assert_eq!(files.read("a.yaml"), "n: 2\n");
    files.ok("(cd sub && objkit set --diff n 3 ../a.yaml) | git apply");
    assert_eq!(files.read("a.yaml"), "n: 3\n");
    files.fails("echo '{}' | gzip > c.json.gz && objkit set --diff n 1 c.json.gz", &["compressed"]);
}

#[test]
fn writers_under_one_outer_lock_take_turns() {
    for lock in ["flock", "flock -s"] {
        let files = Scratch::new().with("a.yaml", "n: 0\n");
        if files.can("flock a.yaml true") {
            files.ok(&format!(
                "{lock} a.yaml sh -c 'seq 16 | xargs -P8 -I@ objkit jq -i \".n += 1\" a.yaml'"
            ));
            assert_eq!(files.read("a.yaml"), "n: 16\n", "{lock}");
        }
    }
}

#[test]
fn a_plain_edit_never_splits_an_edit_of_all_or_none() {
    let names: Vec<_> = (0..10).map(|nth| format!("sub/{nth}.json")).collect();
    let files = names.iter().fold(Scratch::new(), |files, name| files.with(name, "{}"));
    files.ok("for n in 1 2 3 4 5; do objkit jq -i '.plain += 1' sub/9.json & objkit jq -i --all-or-none '.all += 1' sub/*.json; done; wait");
    assert_eq!(
        files.ok("objkit jq -sc '[(map(.all) | unique), .[9].plain]' sub/*.json"),
        "[[5],5]"
    );
}
