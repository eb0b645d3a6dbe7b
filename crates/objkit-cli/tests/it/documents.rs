//! YAML in a pipe, the list of a file's documents, and the places of keys.

use crate::scratch::{Scratch, edited};

#[track_caller]
fn piped(input: &str, command: &str) -> String {
    Scratch::new().with("in", input).ok(&format!("cat in | objkit {command}")) + "\n"
}

#[test]
fn yaml_is_printed_as_it_is_written() {
    let text =
        "---\n# head\na:   1\n\nspec:\n  # how many\n  n: 2 # per zone\n  mode: 0644\nl:\n- 1\n";
    assert_eq!(piped(text, "jq -y ."), text);
    assert_eq!(piped(text, "jq -y '.l += [2]'"), format!("{text}- 2\n"));
    assert_eq!(piped(text, "set -y a 5"), text.replace("a:   1", "a:   5"));
    assert_eq!(piped(text, "get -y spec"), "# how many\nn: 2 # per zone\nmode: 0644\n");
    assert_eq!(piped(text, "jq -y '.spec | .n = 3'"), "# how many\nn: 3 # per zone\nmode: 0644\n");
    assert_eq!(piped(text, "get -y --to json -c l"), "[1]\n");
}

#[test]
fn printed_results_stay_documents_of_their_own() {
    let text = "k: A # a\n---\nk: B\n--- # third\nk: C";
    assert_eq!(piped(text, "jq -y 'select(.k != \"A\")'"), "k: B\n--- # third\nk: C\n");
    assert_eq!(piped(text, "jq -ys '.[1], .[0]'"), "k: B\n---\nk: A # a\n");
    assert_eq!(piped(text, "jq -y .k"), "A\n---\nB\n---\nC\n");
    assert_eq!(piped(text, "jq -yr .k"), "A\nB\nC\n");
    // Two files that each start with a comment and a marker of their own.
    let files = Scratch::new().with("a.yaml", "# licence\n---\nk: A\n");
    assert_eq!(files.ok("objkit get -y . a.yaml a.yaml | objkit get -yr k"), "A\nA");
}

#[test]
fn an_alias_is_written_out_only_without_its_anchor() {
    let text = "base: &b [1]\njob:\n  own: &o 2\n  same: *o\n  list: *b\n";
    assert_eq!(piped(text, "get -y job"), "own: &o 2\nsame: *o\nlist: [1]\n");
}

#[test]
fn a_file_keeps_the_format_that_its_name_tells() {
    let files =
        Scratch::new().with("a.toml", "n = 1\n").with("b.md", "---\nn: 2 # two\n---\nText: [\n");
    assert_eq!(files.ok("objkit get -y . a.toml b.md"), "\"n\": 1\n---\nn: 2 # two");
    files.ok("objkit set -yi n 3 a.toml");
    assert_eq!(files.read("a.toml"), "n = 3\n");
}

#[test]
fn text_that_looks_like_a_newer_flag_is_still_a_value() {
    assert_eq!(edited("a.json", "{}", "objkit set -i -s flag -y a.json"), r#"{"flag":"-y"}"#);
}

#[test]
fn a_nameless_side_of_a_diff_has_the_format_of_the_other() {
    let files = Scratch::new().with("a.yaml", "n: 1\n");
    for other in ["n: 2", r#"{"n": 2}"#] {
        let run = files.run(&format!("echo '{other}' | objkit diff a.yaml -"));
        assert_eq!((run.code, &*run.out), (Some(1), "~ /n: 1 -> 2\n"));
    }
}

#[test]
fn documents_are_sorted_dropped_and_added_with_their_comments() {
    let (header, service, config) = ("# Licence\n\n", "# svc\nk: S\n", "# cfg\nk: C # first\n");
    let text = [header, service, "---\n", config].concat();
    for (filter, wanted) in [
        (".", text.clone()),
        (".[1].k = \"D\"", text.replace("k: C", "k: D")),
        ("sort_by(.k)", [header, config, "---\n", service].concat()),
        ("map(select(.k == \"C\"))", [header, config].concat()),
        (". + [{k: 1}]", [&text, "---\nk: 1\n"].concat()),
        ("[]", header.into()),
    ] {
        let script = format!("objkit jq -is '{filter}' a.yaml");
        assert_eq!(edited("a.yaml", &text, &script), wanted, "{filter}");
        let crlf = |text: &str| text.replace('\n', "\r\n");
        assert_eq!(edited("a.yaml", &crlf(&text), &script), crlf(&wanted), "{filter}");
    }
    let headed = "# Licence\nk: A\n---\nk: B\n";
    assert_eq!(edited("a.yaml", headed, "objkit jq -is '.[1:]' a.yaml"), "# Licence\nk: B\n");
    let files = Scratch::new().with("a.yaml", "k: A").with("b.yaml", "k: B # new\n");
    files.ok("objkit jq -is --slurpfile more b.yaml '. + $more' a.yaml");
    assert_eq!(files.read("a.yaml"), "k: A\n---\nk: B # new\n");
}

#[test]
fn the_documents_of_other_formats_are_edited_as_a_list_too() {
    let lines = "{\"n\": 2}\n{\"n\": 1.0}\n";
    let sorted = edited("a.jsonl", lines, "objkit jq -is 'sort_by(.n) + [{n: 3}]' a.jsonl");
    assert_eq!(sorted, "{\"n\": 1.0}\n{\"n\": 2}\n{\"n\":3}\n");
    assert_eq!(
        edited("a.toml", "n = 1 # one\n", "objkit jq -is '.[0].n = 2' a.toml"),
        "n = 2 # one\n"
    );
    let files = Scratch::new().with("a.toml", "n = 1\n");
    files.fails("objkit jq -is '. + .' a.toml", &["holds one document"]);
    files.fails("objkit jq -is '.[0]' a.toml", &["the array of the documents"]);
}

#[test]
fn split_writes_each_result_in_the_format_of_its_name() {
    let files = Scratch::new().with("in.yaml", "k: A # a\n---\nk: B\n");
    files.ok(r#"objkit jq --split '"out/\(.k).yaml"' . in.yaml && objkit jq -y --split '"\(.k).json"' . in.yaml"#);
    assert_eq!([files.read("out/A.yaml"), files.read("out/B.yaml")], ["k: A # a\n", "k: B\n"]);
    assert_eq!(files.read("B.json"), "{\n  \"k\": \"B\"\n}\n");
    files.fails(
        r#"objkit jq --split '"\(.k).json"' '.n = 1' in.yaml"#,
        &["A.json", "exists", "--overwrite"],
    );
    files.ok(r#"objkit jq -c --overwrite --split '"\(.k).json"' '.n = 1' in.yaml"#);
    assert_eq!(files.read("B.json"), "{\"k\":\"B\",\"n\":1}\n");
}

#[test]
fn split_writes_nothing_if_one_name_is_bad() {
    for (name, cause) in [
        ("../up", "leads out"),
        ("new/../../up", "leads out"),
        ("link/up", "leads out"),
        ("./good", "twice"),
        ("good/below", "twice"),
        ("", "not the name of a file"),
    ] {
        let files = Scratch::new().with("work/in.json", format!("\"good\" \"{name}\""));
        files.fails(
            "cd work && ln -s .. link && objkit jq --overwrite --split . . in.json",
            &[cause],
        );
        assert_eq!(
            (files.file_count(), files.ok("ls work")),
            (1, "in.json\nlink".into()),
            "{name}"
        );
    }
}

#[test]
fn a_new_key_goes_beside_the_one_that_is_named() {
    let text = "name: ci\n# the work\njobs: {}\n";
    let wanted = "name: ci\nenv:\n  A: 1\n# the work\njobs: {}\n";
    assert_eq!(edited("a.yaml", text, "objkit set -i --before jobs env.A 1 a.yaml"), wanted);
    assert_eq!(edited("a.yaml", text, "objkit set -i --after name env.A 1 a.yaml"), wanted);
    assert_eq!(edited("a.yaml", wanted, "objkit set -i --before name env.A 1 a.yaml"), wanted);
    assert_eq!(
        edited("a.toml", "a = 1\nc = 3\n", "objkit set -i --after a b 2 a.toml"),
        "a = 1\nb = 2\nc = 3\n"
    );
    Scratch::new()
        .with("a.yaml", text)
        .fails("objkit set -i --after nope x 1 a.yaml", &["no key `nope`"]);
}

#[test]
fn mv_moves_an_entry_with_its_comments_and_writes_over_nothing() {
    let text = "a:\n  x: 1\n  # who\n  user: 0440 # root\nl: [1, {k: 2}]\n";
    let wanted = "a:\n  x: 1\nl: [1, {k: 2}]\nb:\n  # who\n  id: 0440 # root\n";
    assert_eq!(edited("a.yaml", text, "objkit mv -i a.user b.id a.yaml"), wanted);
    assert_eq!(
        edited("a.json", r#"{"a": 1, "b": 2}"#, "objkit mv -i a z a.json"),
        r#"{"z": 1, "b": 2}"#
    );
    let files = Scratch::new().with("a.yaml", text);
    files.fails("objkit mv -i a.x a.user a.yaml", &["`a.user`, which exists"]);
    files.fails("objkit mv -i l[0] l[1].k a.yaml", &["which exists"]);
    files.fails("objkit mv -i a.x a a.yaml", &["which exists"]);
    files.notes("objkit mv -i a.usr b a.yaml", 1, &["did you mean `user`"]);
    assert_eq!(files.read("a.yaml"), text);
}

/// More than a megabyte of documents, so that the file is read in sections. Each has 5 lines.
fn large_bundle() -> String {
    let filler = "x".repeat(4000);
    let document = |nth| match nth % 3 {
        0 => format!("---\nid: {nth} # own\ntext: |\n  {filler}\n  --- \n"),
        1 => format!("...\n%TAG !e! tag:e:\n---\nid: {nth}\ntext: {filler}\n"),
        _ => format!("---\n# {filler}\n--- # two\nid: {nth}\n\n"),
    };
    (0..330).map(document).collect()
}

#[test]
fn a_large_bundle_is_read_and_edited_as_if_it_were_whole() {
    let text = large_bundle();
    let files = Scratch::new().with("a.yaml", &text);
    let ids: Vec<_> = (0..330).map(|nth| nth.to_string()).collect();
    assert_eq!(files.ok("cat a.yaml | objkit get -y --to json id"), ids.join("\n"));
    assert_eq!(files.ok("objkit get --lines --doc '@.id == 327' id a.yaml"), "a.yaml:1637:5:327");
    assert_eq!(files.ok("objkit get --doc -1 id a.yaml && objkit jq -s length a.yaml"), "329\n330");
    files.ok("objkit jq -i '.id = -.id - 1' a.yaml && objkit jq -i '.id = -.id - 1' a.yaml");
    assert!(files.read("a.yaml") == text);
}

#[test]
fn a_fault_late_in_a_large_bundle_has_its_line_and_changes_nothing() {
    for (last, command, place) in [
        (&b"a: [\n"[..], "set -i id 1", "line 1652"),
        (
            b"a: 1\na: 2\n",
            "set -i --strict id 1",
            "line 1653, column 1: the key `a` is already at line 1652",
        ),
        (b"a: \xff\n", "set -i id 1", "line 1652, column 4"),
        (b"id: &a {b: 1}\nc: *a\n", "jq -i 'if .c then .c.b = 2 end'", "line 1653"),
    ] {
        let bytes = [large_bundle().as_bytes(), b"---\n", last].concat();
        let files = Scratch::new().with("a.yaml", &bytes);
        files.fails(&format!("objkit {command} a.yaml"), &[place]);
        assert!(std::fs::read(files.path("a.yaml")).unwrap() == bytes);
    }
}

#[test]
fn a_list_of_documents_keeps_the_comments_that_an_edit_of_each_would() {
    let disabled = "k: A\n---\n# k: off\n---\nk: B\n---\nk: C\n";
    let records = "{\"k\":2} // two\n{\"k\":1} // one\n";
    for (name, text, filter, wanted) in [
        ("a.yaml", "k: A # k\n# s\ns: 1\nt: 2\n", "map({k, s})", "k: A # k\n# s\ns: 1\n"),
        ("a.yaml", "k: A\n---\n# b\nk: B\n", "map({w: .})", "w:\n  k: A\n---\n# b\nw:\n  k: B\n"),
        ("a.yaml", "l:\n# a\n- k: A\n# b\n- k: B\n", ".[0].l", "# a\nk: A\n---\n# b\nk: B\n"),
        ("a.yaml", "a: 1\n# b\nb: 2\n", "map({a}, {b})", "a: 1\n---\n# b\nb: 2\n"),
        ("a.yaml", disabled, "del(.[1])", "k: A\n---\n# k: off\n---\nk: C\n"),
        ("a.yaml", disabled, ".[:1]", "k: A\n---\n# k: off\n"),
        ("a.yaml", "k: B\n---\nt: |\n  last", ".[1:]", "t: |\n  last"),
        (
            "a.yaml",
            "d: &d 1\nj: *d\n---\nz: 1\n",
            ".[0].d = 5 | reverse",
            "z: 1\n---\nd: &d 5\nj: *d\n",
        ),
        ("a.json", records, "sort_by(.k)", "{\"k\":1} // one\n{\"k\":2} // two\n"),
        ("a.json", records, ".[:1]", "{\"k\":2} // two\n"),
    ] {
        assert_eq!(edited(name, text, &format!("objkit jq -is '{filter}' {name}")), wanted);
    }
    let files = Scratch::new().with("a.yaml", "k: A\n---\n# b\nk: B\n");
    files.fails("objkit jq -is '[{items: .}]' a.yaml", &["line 4", "would lose the comments"]);
}

#[test]
fn what_is_picked_or_wrapped_keeps_its_comments_in_a_pipe_and_in_a_string() {
    let text = "# top\n\nk: A # k\n# s\ns: 1\n\n# end\n";
    assert_eq!(piped(text, "jq -y '{s, kind: .k}'"), "# s\ns: 1\nkind: A # k\n");
    let wrapped = "# top\n\nw:\n  k: A # k\n  # s\n  s: 1\n\n# end\n";
    assert_eq!(piped(text, "jq -y '{w: .}'"), wrapped);
    assert_eq!(piped(text, "jq -Rsj 'from_yaml | {w: .} | to_yaml'"), wrapped);
    assert_eq!(piped("a: 1 # a\nb: 2\n", "jq -Rsj 'from_yaml | {a} | to_yaml'"), "a: 1 # a\n");
    assert_eq!(piped("b: &b 1\na: *b\n", "jq -Rsj 'from_yaml | {a} | to_yaml'"), "a: 1\n");
}

#[test]
fn a_block_of_text_that_ends_its_file_gains_no_line_break() {
    for command in ["set -y a 2", "jq -y '.a = 2'"] {
        let read = format!("{command} | objkit get --from yaml t");
        assert_eq!(piped("a: 1\nt: |\n  end", &read), "\"end\"\n");
    }
    for (block, value) in [("|\n  end", r#""end""#), ("|+\n  end\n  ", r#""end\n""#)] {
        let files = Scratch::new().with("a.yaml", format!("n: 1\nt: {block}"));
        assert_eq!(files.run("objkit set n 2 a.yaml").out, format!("n: 2\nt: {block}"));
        for twice in ["jq -y '., .'", "set n 2 a.yaml", "jq -s --keep-layout '. + .'"] {
            let read = format!("objkit {twice} a.yaml | objkit get --from yaml t");
            assert_eq!(files.ok(&read), format!("{value}\n{value}"), "{twice}");
        }
    }
    let files = Scratch::new().with("b.yaml", "n: 2\n---\nn: 1\nt: |\n  end");
    files.ok("objkit jq -si 'sort_by(.n)' b.yaml");
    assert_eq!(files.read("b.yaml"), "n: 1\nt: |-\n  end\n---\nn: 2\n");
}

#[test]
fn a_move_names_its_places_as_they_are_before_it() {
    let list = r#"[{"n":1},{"n":2},{"n":3}]"#;
    for (to, wanted) in [
        ("[-1]", r#"[{"n":2},{"n":3},{"n":1}]"#),
        ("[1].x", r#"[{"n":2,"x":{"n":1}},{"n":3}]"#),
        ("[2].x", r#"[{"n":2},{"n":3,"x":{"n":1}}]"#),
    ] {
        assert_eq!(edited("a.json", list, &format!("objkit mv -i '[0]' '{to}' a.json")), wanted);
    }
    Scratch::new().with("a.json", list).fails("objkit mv '[0]' '[-3].x' a.json", &["into itself"]);
    assert_eq!(piped("a: 1\n# b\nb: 2\n", "mv -y --before a b b"), "# b\nb: 2\na: 1\n");
}

#[test]
fn a_variable_does_not_move_below_its_use() {
    let files = Scratch::new().with(".env", "Z=1\nB=${Z}\nC='${Z}'\n");
    files.fails("objkit mv -i --before Z B B .env", &["line 2", "variable that it expands"]);
    files.ok("objkit mv -i --before Z C C .env");
    assert_eq!(files.read(".env"), "C='${Z}'\nZ=1\nB=${Z}\n");
}

#[test]
fn a_split_into_the_same_format_keeps_the_text() {
    for (name, text) in [
        ("a.env", "# c\nexport URL=${HOST}/x\n"),
        ("a.toml", "# c\nday = 1979-05-27\n"),
        ("a.service", "[Service]\nEnvironment=A=1\nEnvironment=B=2\nbare\n"),
    ] {
        let files = Scratch::new().with(name, text);
        let run = files.run(&format!("objkit jq --split '\"out/{name}\"' . {name}"));
        assert_eq!((&*files.read(&format!("out/{name}")), &*run.err), (text, ""));
    }
}
