//! `merge3`, and the options of `diff` that are for review. The rules of merging are tested with the library.

use crate::scratch::Scratch;

/// Files in which each side has changed one key alone, and `v` as given.
fn versions(our_v: u8, their_v: u8) -> Scratch {
    Scratch::new()
        .with("base.yaml", "x: 0\nv: 0\ny: 0\n")
        .with("ours.yaml", format!("x: 1  # mine\nv: {our_v}\ny: 0\n"))
        .with("theirs.yaml", format!("x: 0\nv: {their_v}\ny: 2\n"))
}

const FILES: &str = "ours.yaml base.yaml theirs.yaml";

#[test]
fn a_clean_merge_is_printed_or_written_or_tried() {
    let (files, merged) = (versions(0, 2), "x: 1  # mine\nv: 2\ny: 2");
    assert_eq!(files.ok(&format!("objkit merge3 {FILES}")), merged);
    assert_eq!(files.ok(&format!("objkit merge3 --keep-layout {FILES}")), merged);
    assert!(files.ok(&format!("objkit merge3 --diff {FILES}")).contains("+v: 2\n+y: 2"));
    let check = files.run(&format!("objkit merge3 --check {FILES}"));
    assert_eq!((check.code, &*check.out), (Some(1), "ours.yaml\n"));
    assert_eq!(files.ok(&format!("objkit merge3 -i {FILES} && cat ours.yaml")), merged);
    assert_eq!(files.ok(&format!("objkit merge3 --check {FILES}")), "");
}

#[test]
fn a_conflict_is_marked_and_listed() {
    let files = versions(1, 2);
    let marked =
        |start, middle, end| format!("x: 1  # mine\n{start}\nv: 1\n{middle}\nv: 2\n{end}\ny: 2");
    let listed = ["ours.yaml: conflict: `v`: both sides changed the value"];
    let printed = files.notes(&format!("objkit merge3 {FILES}"), 1, &listed);
    assert_eq!(printed, marked("<<<<<<< ours.yaml", "=======", ">>>>>>> theirs.yaml"));
    let script = format!("objkit merge3 -i --marker-size 2 --label A --label B --label C {FILES}");
    files.notes(&script, 1, &listed);
    assert_eq!(files.read("ours.yaml").trim_end(), marked("<< A", "==", ">> C"));
}

#[test]
fn a_side_can_settle_the_conflicts() {
    for (side, v) in [("ours", 1), ("theirs", 2)] {
        let printed = versions(1, 2).notes(
            &format!("objkit merge3 --{side} {FILES}"),
            0,
            &["settled", "`v`"],
        );
        assert_eq!(printed, format!("x: 1  # mine\nv: {v}\ny: 2"));
    }
}

#[test]
fn any_name_or_an_option_tells_the_format() {
    let (files, merged) = (versions(0, 2), "x: 1  # mine\nv: 2\ny: 2");
    files.ok("cp ours.yaml o && cp base.yaml b && cp theirs.yaml t");
    for arguments in ["--name chart/values.yml o b t", "--from yaml o b t", "o - theirs.yaml < b"] {
        assert_eq!(files.ok(&format!("objkit merge3 {arguments}")), merged);
    }
}

#[test]
fn items_and_documents_can_be_given_an_identity() {
    let files = Scratch::new()
        .with("b.yaml", "[]")
        .with("o.yaml", "[{k: a, n: 1}]")
        .with("t.yaml", "[{k: a, n: 2}]");
    assert_eq!(files.ok("objkit merge3 o.yaml b.yaml t.yaml"), "[{k: a, n: 1}, {k: a, n: 2}]");
    files.notes(
        "objkit merge3 --arrays key=k o.yaml b.yaml t.yaml",
        1,
        &["`[0]`: both sides added it"],
    );
    let files = files
        .with("b.yaml", "k: z\n")
        .with("o.yaml", "k: z\n---\nk: a\nn: 1\n")
        .with("t.yaml", "k: z\n---\nk: a\nn: 2\n");
    files.notes(
        "objkit merge3 --by k o.yaml b.yaml t.yaml",
        1,
        &["document 1: both sides added it"],
    );
}

#[test]
fn a_template_is_merged_by_lines_with_a_note() {
    let template =
        |first, last| format!("{{{{- with .a }}}}\n{first}\nm: 0\n{last}\n{{{{- end }}}}");
    let files = Scratch::new()
        .with("base.yaml", template("x: 0", "y: 0"))
        .with("ours.yaml", template("x: 1", "y: 0"))
        .with("theirs.yaml", template("x: 0", "y: 2"));
    let printed =
        files.notes(&format!("objkit merge3 {FILES}"), 0, &["merged by lines", "ours.yaml"]);
    assert_eq!(printed, template("x: 1", "y: 2"));
    files.fails(&format!("objkit merge3 --strict {FILES}"), &["ours.yaml"]);
}

#[test]
fn an_error_writes_nothing() {
    let files = versions(0, 2)
        .with("other.toml", "")
        .with("marked.yaml", "<<<<<<< a\nx: 1\n=======\n>>>>>>> b\n");
    let before = files.read("ours.yaml");
    files.fails("objkit merge3 -i ours.yaml base.yaml missing.yaml", &["missing.yaml"]);
    files.fails("true | objkit merge3 -i ours.yaml base.yaml -", &["empty"]);
    files.fails("objkit merge3 -i ours.yaml base.yaml other.toml", &["one format", "TOML"]);
    files.fails(
        "objkit merge3 -i ours.yaml marked.yaml theirs.yaml",
        &["marked.yaml", "merge conflict"],
    );
    files.fails(&format!("objkit merge3 -i --arrays concat {FILES}"), &["key=NAME"]);
    assert_eq!(files.run("objkit merge3 -i ours.yaml base.yaml").code, Some(2));
    assert_eq!(files.read("ours.yaml"), before);
}

#[test]
fn conflict_markers_are_named_in_every_format() {
    let sides = [
        ("json", "1"),
        ("ini", "a = 1"),
        ("properties", "a = 1"),
        ("yaml", "- 1"),
        ("toml", "a = 1"),
        ("env", "A=1"),
    ];
    for (extension, side) in sides {
        let name = format!("f.{extension}");
        let text = format!("\n<<<<<<<<< HEAD\n{side}\n=========\n{side}\n>>>>>>>>> topic\n");
        Scratch::new()
            .with(&name, text)
            .fails(&format!("objkit get . {name}"), &["line 2", "merge conflict"]);
    }
    let quoted =
        Scratch::new().with("f.toml", "a = '''\n<<<<<<< x\n=======\n>>>>>>> y\n'''\nb = 1\n");
    assert_eq!(quoted.ok("objkit get b f.toml"), "1");
}

#[test]
fn diff_leaves_out_what_is_ignored() {
    let files = Scratch::new()
        .with("a.json", r#"{"at": 1, "runs": [{"at": 1, "ok": true}], "tmp": [1, 2, 3]}"#)
        .with("b.yaml", "at: 2\nruns: [{at: 2, ok: false}]\ntmp: [7, 8, 3]\n");
    let run =
        files.run("objkit diff --ignore '$..at' --ignore 'tmp[0]' --ignore 'tmp[1]' a.json b.yaml");
    assert_eq!((run.code, &*run.out), (Some(1), "~ /runs/0/ok: true -> false\n"));
    assert_eq!(files.ok("objkit diff --ignore '$..*' a.json b.yaml"), "");
    files.fails("objkit diff --ignore '$' a.json b.yaml", &["--ignore", "root"]);
}

#[test]
fn diff_shows_only_the_changed_lines_of_a_text() {
    let files = Scratch::new()
        .with("a.yaml", "sh: |\n  one\n  two\n  three\n  four\nword: a\n")
        .with("b.yaml", "sh: |-\n  one\n  2\n  three\n  four\nword: b\n");
    let wanted = "~ /sh:\n-    2 | two\n+    2 | 2\n-    4 | four\n+    4 | four (no line break)\n~ /word: \"a\" -> \"b\"\n";
    assert_eq!(files.run("objkit diff --text-lines a.yaml b.yaml").out, wanted);
}

#[test]
fn nameless_versions_with_markers_merge_by_lines_but_never_clean() {
    let marked = "<<<<<<< a\nv: 1\n=======\n>>>>>>> b\nm: 0\nw: 0\n";
    let files = Scratch::new().with("o", marked).with("b", "v: 0\nm: 0\nw: 0\n");
    files.fails("sed 's/w: 0/w: 2/' b | objkit merge3 --name f.yaml o b -", &["merge conflict"]);
    let run = files.run("sed 's/v: 0/v: 2/' b | objkit merge3 --name f.yaml o b -");
    assert!(run.code == Some(1) && run.err.contains("unresolved merge conflict"), "{run:?}");
}
