//! `objkit jq`: its options, its input and its edits. The language is tested in obj-jq.

use crate::scratch::{Scratch, edited};

const TWO: &str = "# web\nkind: Service\nmetadata:\n  name: web\n---\nkind: Deployment\nmetadata:\n  name: web\nspec:\n  replicas: 2 # by hand\n";

#[track_caller]
fn check(name: &str, before: &str, filter: &str, after: &str) {
    assert_eq!(edited(name, before, &format!("objkit jq -i '{filter}' {name}")), after);
}

#[track_caller]
fn check_refused(name: &str, before: &str, filter: &str, parts: &[&str]) {
    let files = Scratch::new().with(name, before);
    files.fails(&format!("objkit jq -i '{filter}' {name}"), parts);
    assert_eq!((files.read(name).as_str(), files.file_count()), (before, 1));
}

#[test]
fn a_filter_over_yaml_prints_json() {
    let yaml = "items:\n  - {team: a, cpu: 1}\n  - {team: b, cpu: 2}\n  - {team: a, cpu: 4}\n";
    let filter = ".items | group_by(.team) | map({team: .[0].team, cpu: map(.cpu) | add})";
    let printed =
        Scratch::new().with("t.yaml", yaml).ok(&format!("objkit jq -c '{filter}' t.yaml"));
    assert_eq!(printed, r#"[{"team":"a","cpu":5},{"team":"b","cpu":2}]"#);
}

#[test]
fn the_options_are_those_of_jq() {
    let files = Scratch::new().with("t.toml", "n = 1\n").with("f.jq", "# twice\n.n * 2\n");
    for (script, printed) in [
        (
            r#"objkit jq -rn --arg a x --argjson b 2 --slurpfile c t.toml '"\($a) \($b + $c[0].n) \($ENV.E)"'"#,
            "x 3 null",
        ),
        ("echo '1 2' | objkit jq -sc .", "[1,2]"),
        (r"printf 'a\nb\n' | objkit jq -Rj .", "ab"),
        (r"printf 'a\nb' | objkit jq -Rs .", r#""a\nb""#),
        ("objkit jq -njc '1, \"a\", [2]'", "1a[2]"),
        ("E=set objkit jq -nr '$ENV.E + env.E'", "setset"),
        ("objkit jq -f f.jq t.toml", "2"),
        ("objkit jq -n --rawfile t t.toml '$t'", r#""n = 1\n""#),
        ("objkit jq -ncS '{b: 1, a: {d: 2, c: 3}}'", r#"{"a":{"c":3,"d":2},"b":1}"#),
        ("objkit jq --tab . t.toml", "{\n\t\"n\": 1\n}"),
        ("objkit jq -n --indent 1 '[1]'", "[\n 1\n]"),
        ("objkit jq -n --raw-output --compact-output '\"a\", [1]'", "a\n[1]"),
        (
            "objkit jq --args -nc --arg k -v '$ARGS' a --jsonargs -1",
            r#"{"positional":["a",-1],"named":{"k":"-v"}}"#,
        ),
        ("objkit jq -c '[.n, $ARGS.positional[]]' t.toml --args t.toml", r#"[1,"t.toml"]"#),
        ("objkit jq < /dev/null", ""),
        (": | objkit jq -sc .", "[]"),
    ] {
        assert_eq!(files.ok(script), printed, "{script}");
    }
    files.fails("objkit jq -n --argjson a '{' .", &["--argjson a"]);
    files.fails("objkit jq -j --to yaml . t.toml", &["--join-output"]);
}

#[test]
fn the_filter_sets_the_status() {
    for (script, code, out, err) in [
        ("echo '{\"a\":false}' | objkit jq -e .a", 1, "false\n", ""),
        ("echo null 1 | objkit jq -e .", 0, "null\n1\n", ""),
        ("objkit jq -ne empty", 4, "", ""),
        ("echo 1 2 | objkit jq '., halt'", 0, "1\n", ""),
        ("objkit jq -n '\"bye\" | halt_error(7)'", 7, "", "bye"),
        ("objkit jq -n '1 | debug | stderr'", 0, "1\n", "[\"DEBUG:\",1]\n1"),
    ] {
        let run = Scratch::new().run(script);
        assert_eq!((run.code, &*run.out, &*run.err), (Some(code), out, err), "{script}");
    }
}

#[test]
fn inputs_come_from_every_file_in_turn() {
    let files = Scratch::new()
        .with("a.json", "1 2\n3")
        .with("b.yaml", "4\n---\n---\n5\n")
        .with("c.json", "1 2 }");
    assert_eq!(
        files.ok("objkit jq -c '[., input]' a.json b.yaml a.json"),
        "[1,2]\n[3,4]\n[5,1]\n[2,3]"
    );
    assert_eq!(files.ok("objkit jq -nj 'inputs | input_filename[:1]' a.json b.yaml"), "aaabb");
    assert_eq!(files.ok("objkit jq -r input_filename b.yaml"), "b.yaml\nb.yaml");
    assert_eq!(files.ok("objkit jq -sc --doc -1 . a.json b.yaml"), "[3,5]");
    assert_eq!(files.ok("echo '[1, 2]' | objkit jq -n --each . '[inputs] | add'"), "3");
    files.fails("objkit jq -n '[try inputs]' c.json", &["c.json: line 1, column 5"]);
    files.fails("objkit jq -n input < /dev/null", &["No more inputs"]);
}

#[test]
fn many_records_are_answered_in_order() {
    let lines: String =
        (0..60_000).map(|n| format!("{{\"n\": {n}, \"pad\": \"{n:040}\"}}\n")).collect();
    let files = Scratch::new().with("t.jsonl", lines);
    let wanted: Vec<_> = (0..60_000).step_by(7).map(|n| format!("[{}]", n + 1)).collect();
    assert_eq!(
        files.ok("objkit jq -c 'select(.n % 7 == 0) | [.n + 1]' t.jsonl"),
        wanted.join("\n")
    );
    files.fails("objkit jq 'select(.n == 50000) | .pad - 1' t.jsonl", &["line 50001, column 21"]);
}

#[test]
fn untouched_numbers_keep_every_digit_and_keys_their_order() {
    let script =
        r#"echo '{"z":1.10,"m":0,"id":12345678901234567890123,"a":1E5}' | objkit jq -c 'del(.m)'"#;
    assert_eq!(Scratch::new().ok(script), r#"{"z":1.10,"id":12345678901234567890123,"a":1E5}"#);
}

#[test]
fn assignment_creates_what_is_missing() {
    let printed = Scratch::new().ok("objkit jq -nc '.a.b[1] = 1 | .c += [2] | .d //= 3'");
    assert_eq!(printed, r#"{"a":{"b":[null,1]},"c":[2],"d":3}"#);
}

#[test]
fn another_format_keeps_spelling_and_json_warns_of_its_loss() {
    let files = Scratch::new().with("t.yaml", "a: !Ref x\nmode: 0644\n");
    assert_eq!(
        files.ok("objkit jq --to yaml '{b: .a, c: [.mode]}' t.yaml"),
        "b: !Ref x\nc:\n  - 0644"
    );
    for options in ["-c", "-ce"] {
        let script = format!("objkit jq {options} '[.a]' t.yaml");
        assert_eq!(files.notes(&script, 0, &["t.yaml", "`!Ref` is dropped"]), r#"["x"]"#);
    }
}

#[test]
fn several_computed_values_are_one_write() {
    check(
        "t.yaml",
        "# chart\nimage:\n  name: 'old.example/shop' # ours\n\n  tag: \"1.10\"\nreplicas:   2\nmode: 0644\n",
        r#".replicas += 1 | .image.name |= sub("^old"; "new")"#,
        "# chart\nimage:\n  name: 'new.example/shop' # ours\n\n  tag: \"1.10\"\nreplicas:   3\nmode: 0644\n",
    );
}

#[test]
fn a_sort_takes_the_comments_along() {
    check(
        "t.yaml",
        "env:\n  # where to log\n  - name: LOG\n    value: !Ref Logs\n  - name: DEBUG # for now\n    value: no\n",
        ".env |= sort_by(.name)",
        "env:\n  - name: DEBUG # for now\n    value: no\n  # where to log\n  - name: LOG\n    value: !Ref Logs\n",
    );
}

#[test]
fn a_toml_list_is_filtered_added_to_and_sorted() {
    check(
        "t.toml",
        "deps = [\n  \"c\", # third\n  \"x-old\",\n  \"a\", # first\n]\n",
        r#".deps |= (map(select(startswith("x-") | not)) + ["b"] | sort)"#,
        "deps = [\n  \"a\", # first\n  \"b\",\n  \"c\", # third\n]\n",
    );
}

#[test]
fn keys_are_renamed_in_place() {
    check(
        "t.json",
        "{\n  // the port\n  \"Port\": 80, // http\n  \"Host\": \"h\"\n}\n",
        "with_entries(.key |= ascii_downcase)",
        "{\n  // the port\n  \"port\": 80, // http\n  \"host\": \"h\"\n}\n",
    );
}

#[test]
fn a_step_is_inserted() {
    check(
        "t.yaml",
        "steps:\n  - uses: checkout # pinned\n  # the tests\n  - run: make test\n",
        r#".steps |= .[:1] + [{run: "make"}] + .[1:]"#,
        "steps:\n  - uses: checkout # pinned\n  - run: make\n  # the tests\n  - run: make test\n",
    );
}

#[test]
fn one_document_of_several_is_changed() {
    let after = TWO.replace("replicas: 2", "replicas: 4");
    check("t.yaml", TWO, r#"if .kind == "Deployment" then .spec.replicas *= 2 end"#, &after);
    assert_eq!(edited("t.yaml", TWO, "objkit jq -i --doc 1 '.spec.replicas *= 2' t.yaml"), after);
}

#[test]
fn a_filter_that_changes_nothing_writes_nothing() {
    let text = "a: &a {x: 0x10}\nb:\n  <<: *a   # shared\nc: [ *a ]\n";
    check("t.yaml", text, "walk(.)", text);
}

#[test]
fn an_edit_knows_its_file_and_brings_values_from_another() {
    let files = Scratch::new()
        .with("a.yaml", "x: 1\n")
        .with("b.yaml", "x: 2\n")
        .with("more.yaml", "mode: 0440 # read only\n");
    files
        .ok("objkit jq -i --slurpfile m more.yaml '. + $m[0] | .x = input_filename' a.yaml b.yaml");
    assert_eq!(files.read("b.yaml"), "x: b.yaml\nmode: 0440 # read only\n");
}

#[test]
fn the_comment_above_a_removed_entry_stays_unless_asked() {
    let files = Scratch::new().with("t.yaml", "a: 1\n# about b\nb: 2\n");
    let printed = files.notes("objkit jq --keep-layout 'del(.b)' t.yaml", 0, &["--with-comments"]);
    assert_eq!(printed, "a: 1\n# about b");
    assert_eq!(files.ok("objkit jq --keep-layout --with-comments 'del(.b)' t.yaml"), "a: 1");
}

#[test]
fn results_that_are_no_edit_are_refused() {
    let dropping = r#"select(.kind == "Deployment") | .spec.replicas = 3"#;
    check_refused("t.yaml", TWO, dropping, &["t.yaml: document 1", "if TEST then CHANGE end"]);
    check_refused("t.json", "{\"version\": \"1\"}\n", ".version", &["t.json", ".key = VALUE"]);
    check_refused("t.json", "{\"a\": [1]}\n", ".a", &["type array"]);
    check_refused("t.json", "{}\n", ".a = 1, .b = 2", &["several results"]);
    check_refused("t.json", "{}\n{}\n", ".a = [inputs]", &["--slurpfile"]);
    check_refused("t.json", "{}\n", "halt", &["halted"]);
}

#[test]
fn an_error_in_a_run_names_the_place_and_writes_nothing() {
    check_refused("t.yaml", "a: 1\nb: text\n", ".a += 1 | .b -= 1", &["t.yaml: line 2, column 4"]);
    check_refused("t.yaml", TWO, ".spec.replicas += \"x\"", &["t.yaml: document 2, line 10"]);
    let files = Scratch::new().with("a.json", "1\n2\n\"x\"\n").with("b.yaml", TWO);
    files.fails("objkit jq -s 'map(. - 1)' a.json b.yaml", &["a.json: line 3, column 1"]);
    files.fails("objkit jq -e '. - 1' a.json", &["a.json: document 3"]);
    files.fails(
        "objkit jq --slurpfile b b.yaml '$b[1].kind - .' a.json",
        &["b.yaml: document 2, line 6"],
    );
}

#[test]
fn a_mistyped_function_is_named() {
    Scratch::new().fails("objkit jq -n '[1] | lenght'", &["column 7", "`lenght`", "`length`"]);
}

#[test]
fn endless_recursion_is_an_error_and_no_crash() {
    let files = Scratch::new();
    let limit = if files.can("ulimit -v 2000000") { "ulimit -v 2000000;" } else { "" };
    files.fails(&format!("{limit} objkit jq -n 'def f: 1 + f; f'"), &["objkit", "too deep"]);
    files.fails("objkit jq -n 'reduce range(1001) as $n (0; [.])'", &["the result is nested past"]);
}
