//! Scripts that were written for jq run unchanged, and those for yq are told our spelling.

use crate::scratch::Scratch;

#[track_caller]
fn check(files: &Scratch, cases: &[(&str, &str)]) {
    for (script, printed) in cases {
        assert_eq!(files.ok(script), *printed, "{script}");
    }
}

#[test]
fn words_are_read_as_jq_reads_them() {
    check(
        &Scratch::new(),
        &[
            (r#"echo '"x"' | objkit jq -Mr -r -cr -b ."#, "x"),
            ("objkit jq -n --indent 4 -c '[1]'", "[1]"),
            ("objkit jq -nc --tab --indent 1 '[1]'", "[\n 1\n]"),
            ("objkit jq -n --compact-output --indent 1 --indent 3 --tab '[1]'", "[\n\t1\n]"),
            (r#"echo '{"a": 2}' | objkit -c jq '-.a' -r"#, "-2"),
            ("echo 3 4 | objkit jq --doc -1 --arg a -. '-1 * ., $a'", "-4\n\"-.\""),
            ("objkit jq -n -- '-length'", "0"),
            (
                "objkit jq -nc --argjson m 09 '[$m, $ARGS.positional[]]' --jsonargs 00 0.50",
                "[9,0,0.50]",
            ),
            ("objkit jq --version", concat!("objkit-jq ", env!("CARGO_PKG_VERSION"))),
            (
                "objkit jq -nc '$ARGS.positional' --args '' '-1 day' --jsonargs -1.50 --args 1 -- -x",
                r#"["","-1 day",-1.50,"1","-x"]"#,
            ),
            (
                "objkit jq -nc --arg z 1 --argjson a 2.0 --argjson z 3 --arg m 4 '$z, $ARGS.named'",
                "\"1\"\n{\"z\":\"1\",\"a\":2.0,\"m\":\"4\"}",
            ),
        ],
    );
}

#[test]
fn output_is_escaped_coloured_or_framed() {
    let files = Scratch::new().with("t.yaml", "é: 😀\n");
    check(
        &files,
        &[
            ("objkit jq -ac . t.yaml", r#"{"\u00e9":"\ud83d\ude00"}"#),
            ("objkit jq -ar 'keys[]' t.yaml", r#""\u00e9""#),
            (r#"objkit jq -nCr '"a", 1'"#, "a\n\x1b[36m1\x1b[0m"),
            ("objkit jq -nCM 1", "1"),
            (r#"objkit jq -nc --raw-output0 '"a", [1]'"#, "a\0[1]\0"),
            (r"printf '\0361\n\036[2]\n' | objkit jq -c --seq .", "\x1e1\n\x1e[2]"),
        ],
    );
    files.fails("objkit jq -a --to toml . t.yaml", &["--ascii-output", "--to"]);
    assert_eq!(files.run("objkit jq -ai . t.yaml").code, Some(2));
}

#[test]
fn stream_gives_the_events_of_tostream() {
    let json = "{\"a\": [1.50, [], {\"b\\n\": { }}, [[null]],], /* c */ \"d\": \"e\"}\n7 []\n";
    let long = format!("[{}0]", "{\"key\": [\"text\", 12345, true]}, ".repeat(4000));
    let files =
        Scratch::new().with("t.json", json).with("l.json", long).with("t.yaml", "a: [1]\n---\n2\n");
    let events = files.ok("objkit jq -c tostream t.json t.yaml l.json");
    assert_eq!(files.ok("objkit jq -c --stream . t.json t.yaml l.json"), events);
    check(
        &files,
        &[
            (
                "echo '[[1], [2]]' | objkit jq -cn --stream 'fromstream(1 | truncate_stream(inputs))'",
                "[1]\n[2]",
            ),
            ("echo '[1]' | objkit jq -cs --stream .", "[[[0],1],[[0]]]"),
            (": | objkit jq --stream .", ""),
        ],
    );
}

#[test]
fn stream_answers_before_the_document_ends() {
    let endless = "(echo '[['; yes '1,' || :) | objkit jq -cn --stream 'limit(2; inputs)'";
    assert_eq!(Scratch::new().ok(endless), "[[0,0],1]\n[[0,1],1]");
    for (text, options, part) in [
        ("[1, 2", "", "line 2"),
        ("[1 2]", "", "column 4"),
        ("[[", "", "line 2"),
        (r#"{"a": 1, "a": 2}"#, "--strict", "column 10"),
        (&"[".repeat(1002), "", "limit"),
    ] {
        Scratch::new()
            .fails(&format!("echo '{text}' | objkit jq --stream {options} empty"), &[part]);
    }
}

#[test]
fn input_line_number_is_the_line_that_ends_the_input() {
    let files = Scratch::new()
        .with("t.json", "1\n2 3\n\n[4,\n5]\n")
        .with("t.yaml", "a: 1\nb: 2\n---\nc: 3\n");
    check(
        &files,
        &[
            ("objkit jq -j input_line_number t.json t.yaml", "122524"),
            ("objkit jq -nj 'input_line_number, (inputs | input_line_number)' t.json", "01225"),
            ("objkit jq -Rj input_line_number t.yaml", "1234"),
        ],
    );
}

#[test]
fn modules_are_found_as_in_jq() {
    let files = Scratch::new().with("here.jq", "def one: 1;");
    files.ok(
        r#"mkdir lib; echo 'include "here"; def two: one + 1;' > lib/m.jq; echo 3 4 > lib/d.json"#,
    );
    files.ok(r#"echo 'import "m" as m {search: "./"}; m::two' > lib/main.jq"#);
    check(
        &files,
        &[
            (r#"objkit jq -nc -L lib 'include "m"; import "d" as $d; [two, $d]'"#, "[2,[3,4]]"),
            ("objkit jq -nf lib/main.jq", "2"),
        ],
    );
    files.fails(r#"objkit jq -n 'include "m"; two'"#, &["column 10", "no module `m.jq`"]);
}

#[test]
fn a_printed_result_obeys_the_limit_of_nesting() {
    let files = Scratch::new();
    for options in ["-c", "-j", "-a", "--indent 1", "--to yaml"] {
        let script = format!("objkit jq -n {options} 'reduce range(1001) as $n (0; [.])'");
        files.fails(&script, &["the result", "limit"]);
    }
    assert_eq!(files.ok("objkit jq -nc 'reduce range(1000) as $n (0; [.])'").len(), 2001);
}

#[test]
fn yqs_words_get_our_spelling() {
    for (script, spelling) in [
        ("objkit jq -o json .", "--to json"),
        ("objkit jq -o=json .", "--to json"),
        ("objkit jq eval-all . t.yaml", "objkit jq -s"),
        ("objkit eval-all . t.yaml", "objkit jq -s"),
        ("objkit jq .my-key", r#"."my-key""#),
    ] {
        Scratch::new().fails(script, &[spelling]);
    }
}

#[test]
fn every_record_of_a_stream_knows_its_place() {
    let files = Scratch::new().with("t.jsonl", "{\"a\": 1}\n\n{\"a\": 2}\n");
    check(
        &files,
        &[
            ("objkit jq -c '.a | [line, document_index]' t.jsonl", "[1,0]\n[3,1]"),
            ("objkit jq -nc '[inputs.a | line]' t.jsonl", "[1,3]"),
            ("objkit jq --keep-layout '.a = document_index' t.jsonl", "{\"a\": 0}\n\n{\"a\": 1}"),
        ],
    );
}

#[test]
fn new_comments_are_printed_with_yaml() {
    let filter = r#"{a: (1 | set_line_comment("one"))} | set_head_comment("top")"#;
    assert_eq!(Scratch::new().ok(&format!("objkit jq -ny '{filter}'")), "# top\na: 1 # one");
    let files = Scratch::new().with("t.json", "[1] // c\n");
    files.fails(r#"objkit jq -is '.[0][0] |= set_line_comment(1)' t.json"#, &["--slurp"]);
}
