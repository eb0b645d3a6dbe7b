//! What is edited, moved or merged keeps its spelling, its tag and its comments.

use crate::scratch::{Scratch, edited};

/// Each row is the old text, the command without its file, and the new text.
#[track_caller]
fn check(name: &str, rows: &[(&str, &str, &str)]) {
    for (old, command, new) in rows {
        assert_eq!(edited(name, old, &format!("{command} -i {name} 2>&-")), *new, "{command}");
    }
}

fn patch(op: &str, from: &str, to: &str) -> String {
    format!(r#"echo '[{{"op":"{op}","from":"{from}","path":"{to}"}}]' | objkit patch -"#)
}

#[test]
fn of_two_equal_values_the_one_that_is_named_goes() {
    check(
        "f.yaml",
        &[
            ("l: [!Ref x, !Sub x]\n", "objkit del 'l[0]'", "l: [!Sub x]\n"),
            ("- a # one\n- a # two\n", "objkit del '[0]'", "- a # two\n"),
            ("- 1\n- &n 1\n- *n\n", "objkit del '[0]'", "- &n 1\n- *n\n"),
        ],
    );
    let dates = "d = [2020-01-02, \"2020-01-02\"]\n";
    check("f.toml", &[(dates, "objkit del 'd[0]'", "d = [\"2020-01-02\"]\n")]);
}

#[test]
fn a_removal_and_an_addition_are_no_rename() {
    let steps = r#"[{"op":"remove","path":"/a"},{"op":"add","path":"/b","value":"x"}]"#;
    let command = format!("echo '{steps}' | objkit patch -");
    check("f.yaml", &[("a: !Ref x # old\nk: 1\n", &command, "k: 1\nb: x\n")]);
}

#[test]
fn what_is_moved_or_copied_stays_as_it_was_written() {
    check(
        "f.yaml",
        &[
            ("a: !Ref x\n", &patch("copy", "/a", "/b"), "a: !Ref x\nb: !Ref x\n"),
            (
                "k: 1\n# why\nmode: 0640 # octal\nto:\n  z: 1\n",
                &patch("move", "/mode", "/to/mode"),
                "k: 1\nto:\n  z: 1\n  # why\n  mode: 0640 # octal\n",
            ),
            (
                "to:\n  z: 1\nb:\n  t: |\n    x\n  l: [1,  2]\n",
                &patch("move", "/b", "/to/b"),
                "to:\n  z: 1\n  b:\n    t: |\n      x\n    l: [1,  2]\n",
            ),
            (
                "l:\n  - a\n  # bee\n  - b\n",
                &patch("move", "/l/1", "/l/0"),
                "l:\n  # bee\n  - b\n  - a\n",
            ),
        ],
    );
    check(
        "f.toml",
        &[
            ("a = 2020-01-02\n", &patch("copy", "/a", "/b"), "a = 2020-01-02\nb = 2020-01-02\n"),
            (
                "l = [\n  1, # one\n  2, # two\n]\n",
                &patch("move", "/l/1", "/l/0"),
                "l = [\n  2, # two\n  1, # one\n]\n",
            ),
            (
                "[a]\nx = 1\n\n[a.s] # sub\n",
                &patch("move", "/a", "/b"),
                "[b]\nx = 1\n\n[b.s] # sub\n",
            ),
        ],
    );
    let list = "[\n  1, // one\n  2 // two\n]\n";
    check("f.json", &[(list, &patch("move", "/1", "/0"), "[\n  2, // two\n  1 // one\n]\n")]);
}

#[test]
fn an_insertion_beside_a_change_leaves_each_comment_with_its_item() {
    let steps = r#"[{"op":"add","path":"/0","value":0},{"op":"replace","path":"/1","value":9}]"#;
    let command = format!("echo '{steps}' | objkit patch -");
    check("f.yaml", &[("- 1 # one\n- 2 # two\n", &command, "- 0\n- 9 # one\n- 2 # two\n")]);
}

#[test]
fn yaml_is_set_as_its_readers_take_it() {
    check(
        "f.yaml",
        &[
            (
                "a: &a\n  k: 1\nb:\n  <<: *a\n",
                "objkit set b.k 1",
                "a: &a\n  k: 1\nb:\n  <<: *a\n  k: 1\n",
            ),
            ("a:\nb: 1\n", "objkit set a.k 1", "a:\n  k: 1\nb: 1\n"),
            ("a: !!str 1\n", "objkit set a 2", "a: 2\n"),
            ("a: 1\n", "objkit set --verbatim a 0644", "a: 0644\n"),
            ("a: !Sub x\n", "objkit set --verbatim a '!Ref y'", "a: !Ref y\n"),
        ],
    );
    let files = Scratch::new().with("f.yaml", "a: !Ref x\nn: null\n").with("e.yaml", "a: 1\n");
    assert_eq!(
        files.notes("objkit set -s a y f.yaml", 0, &["!Ref", "--verbatim"]),
        "a: !Ref \"y\"\nn: null"
    );
    files.fails("objkit set n.k 1 f.yaml", &["null"]);
    files.fails("objkit set --verbatim a '1\n- 2]: [' f.yaml", &["not one YAML value"]);
    files.ok("objkit del -i a e.yaml && objkit set -i b.c 1 e.yaml");
    assert_eq!(files.read("e.yaml"), "b:\n  c: 1\n");
    let merged = "a: &a {k: 1}\nb: &b {k: 2}\nc:\n  <<: *a\n  <<: *b\n";
    assert_eq!(files.with("m.yaml", merged).ok("objkit get c.k m.yaml"), "2");
}

#[test]
fn a_plain_number_over_an_octal_one_gets_a_hint() {
    let files = Scratch::new().with("f.yaml", "n: 1\nmode: 0644\n");
    let hint = ["line 2", "octal", "--verbatim"];
    assert_eq!(files.notes("objkit set mode 755 f.yaml", 0, &hint), "n: 1\nmode: 755");
    files.notes("objkit jq --keep-layout '.mode += 1' f.yaml", 0, &hint);
    files.fails("objkit set mode 0755 f.yaml", &["--verbatim", "--string"]);
    assert_eq!(files.ok("objkit set --verbatim mode 0755 f.yaml"), "n: 1\nmode: 0755");
    assert_eq!(files.ok("objkit set -s mode rw f.yaml"), "n: 1\nmode: rw");
    let others = "objkit jq --keep-layout '.n = 2 | .mode = 644' f.yaml";
    assert_eq!(files.ok(others), "n: 2\nmode: 0644");
}

#[test]
fn new_toml_follows_its_neighbours_and_older_readers() {
    check(
        "f.toml",
        &[
            ("", "objkit set 't[\"1\"].k' 1", "[t.1]\nk = 1\n"),
            ("[d]\na.w = true\n", "objkit set d.b.w true", "[d]\na.w = true\nb.w = true\n"),
            ("[d]\na = 1\n", "objkit set d.b.v 2", "[d]\na = 1\nb = { v = 2 }\n"),
            ("# about t\n[t]\n", "objkit set k 1", "k = 1\n\n# about t\n[t]\n"),
            ("at = 07:00:00\n", "objkit set -s at 08:30", "at = 08:30:00\n"),
            (
                "[[t]]\na = 1 # kept\n",
                "objkit set t.- 5",
                "t = [\n  # kept\n  { a = 1 },\n  5,\n]\n",
            ),
        ],
    );
}

#[test]
fn env_values_are_quoted_by_their_content() {
    check(
        ".env",
        &[
            ("A=1\n", "objkit set -s A \"it's\"", "A=\"it's\"\n"),
            ("A=\"1\"\n", "objkit set -s A 'p$w'", "A='p$w'\n"),
            ("A=1 # note\n", "objkit set -s A ''", "A='' # note\n"),
            ("BARE\nA=1\n", "objkit set A 2", "BARE\nA=2\n"),
        ],
    );
    Scratch::new().with(".env", "A=1\n").fails("objkit set -i -s A '${B}' .env", &["read alike"]);
}

#[test]
fn a_merge_brings_what_the_layer_says() {
    for (name, old, layer) in [
        ("yaml", "k: 1\n", "mode: 0440 # read\n# why\nto: !Ref Store\na: &a [1]\nb: *a\n"),
        ("toml", "k = 1\n", "on = 2020-01-02 # day\nmask = 0xFF\n"),
        ("env", "K=1\n", "export URL=\"${HOST}/x\" # built\n"),
    ] {
        let (base, over) = (format!("a.{name}"), format!("b.{name}"));
        let files = Scratch::new().with(&base, old).with(&over, layer);
        let shown = files.ok(&format!("objkit merge --keep-layout {base} {over} | tee shown"));
        assert_eq!(files.read(&base), old);
        files.ok(&format!("objkit merge -i {base} {over}"));
        assert_eq!(files.read(&base), [old, layer].concat(), "{shown}");
        assert_eq!(files.read("shown"), files.read(&base));
    }
}

#[test]
fn spelling_stays_in_its_format_and_its_loss_gets_a_warning() {
    let files = Scratch::new()
        .with("a.yaml", "mode: 0644\nok: no\nto: !Ref x\n")
        .with("b.yaml", "mode: 644\nok: \"no\"\nto: !Sub 'x'\n")
        .with("s.toml", "password = 1999-12-31\n")
        .with("t.json", "{}");
    for command in ["get .", "select '$'", "merge", "get --sort-keys .", "resolve --sort-keys"] {
        let printed = files.ok(&format!("objkit {command} --to yaml a.yaml"));
        assert_eq!(printed, files.read("a.yaml").trim_end());
    }
    assert_eq!(files.notes("objkit get mode a.yaml", 0, &["0644"]), "644");
    assert_eq!(files.run("objkit diff a.yaml b.yaml").out.lines().count(), 3);
    let warning = files.run("objkit merge -i t.json s.toml").err;
    assert!(warning.contains("date") && !warning.contains("1999"), "{warning}");
}

#[test]
fn comments_above_a_removed_entry_go_only_when_asked() {
    let files = Scratch::new().with("f.yaml", "a: 1\n# about b\nb: 2\n");
    assert_eq!(files.notes("objkit del b f.yaml", 0, &["--with-comments"]), "a: 1\n# about b");
    assert_eq!(files.ok("objkit del --with-comments b f.yaml"), "a: 1");
}

#[test]
fn padding_is_passed_over_and_a_cut_number_is_not() {
    let files = Scratch::new();
    files.fails(r"printf '\03612\036 3\n' | objkit get .", &["cut off"]);
    files.fails(r"printf '\03612' | objkit get .", &["cut off"]);
    if files.can("(echo 1 | gzip; echo 2 | gzip; head -c 9000 /dev/zero) > f") {
        assert_eq!(files.ok("objkit get . f"), "1\n2");
        assert_eq!(files.run("echo x >> f; objkit get . f").code, Some(2));
    }
}

#[test]
#[cfg(unix)]
fn a_signal_leaves_no_temporary_file() {
    let files = Scratch::new().with("a.json", "{}").with("b.json", "{}");
    // The first file is staged while the second is locked.
    let script = "flock b.json sh -c 'touch held; until [ -e done ]; do sleep 0.05; done' &
        until [ -e held ]; do sleep 0.05; done
        objkit set -i --all-or-none k 1 a.json b.json & edit=$!
        until ls -A | grep -q objkit-; do sleep 0.05; done
        kill $edit; wait $edit; touch done; wait; ls -A";
    if files.can("flock a.json true") {
        assert_eq!(files.run(script).out, "a.json\nb.json\ndone\nheld\n");
        assert_eq!(files.read("a.json"), "{}");
    }
}
