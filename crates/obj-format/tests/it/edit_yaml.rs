use obj_format::Format::Yaml;
use obj_format::{ErrorKind, File};

use crate::{check_edit, check_refusal};

const CHART: &str = "# chart\nimage:\n  tag: \"1.10\"  # pinned\n  pull: no\nports:\n  - 80  # web\n\
    base: &base\n  cpu: 1\njob:\n  <<: *base\n  price: 19.90\n";

#[track_caller]
fn check(text: &str, edits: &str, wanted: &str) {
    check_edit(Yaml, text, edits, wanted);
}

#[test]
fn an_edit_changes_one_line() {
    check(CHART, r#"image.tag = "1.11""#, &CHART.replace("1.10", "1.11"));
    check(CHART, "job.price = 19.9", CHART);
    check("a: 1", "a = 1.0", "a: 1.0");
}

#[test]
fn the_check_sees_a_block_scalar_lose_the_spaces_that_end_the_text() {
    let cause = "line 2, column 3: cannot change `a.b`: the edited YAML would not read back as the \
        wanted value: it would be read as another value";
    check_refusal(Yaml, "a:\n  b: |+\n   ", "c = 1", cause);
}

#[test]
fn a_string_keeps_its_style() {
    check("a: 'x'\n", r#"a = "it's""#, "a: 'it''s'\n");
    check("a: x\n", r#"a = "22:22""#, "a: \"22:22\"\n");
    check("a: \"x\"\n", "a = 5", "a: 5\n");
    check("a: 2026-01-02\n", r#"a = "2027-01-02""#, "a: 2027-01-02\n");
    check(
        "a: | # c\n    x\n    y\n\nb: 1\n",
        r#"a = "x\nz\n""#,
        "a: | # c\n    x\n    z\n\nb: 1\n",
    );
    check("a: >-\n  x\n  y\n", r#"a = "p\nq""#, "a: >-\n  p\n\n  q\n");
    check("a: |+\n  x\n\nb: 1\n", "a = 1", "a: 1\nb: 1\n");
    check("|\n x\n", ". = 1", "1\n");
}

#[test]
fn new_lines_of_text_do_not_swallow_a_comment() {
    check("a: 1 # c\nb: 2\n", r#"a = "x\ny""#, "a: |- # c\n  x\n  y\nb: 2\n");
    check("a: 1\n  # c\n", r#"a = "x\ny""#, "a: \"x\\ny\"\n  # c\n");
}

#[test]
fn a_value_changes_its_kind_and_keeps_its_comment() {
    check("a: 1 # c\n", r#"a = {"b": [2]}"#, "a: # c\n  b:\n    - 2\n");
    check("a: # c\n  b: 1\nd:\n", "a = 2; d = 3", "a: 2 # c\nd: 3\n");
    check("- 1\n- a: 1\n  b: 2\n", r#"[0] = {"x": 1, "z": 2}; [1] = 3"#, "- x: 1\n  z: 2\n- 3\n");
    check("? a\n", "a = 1", "? a\n: 1\n");
    check("? a\n:#b: 2\n", "a = 1", "? a\n: 1\n:#b: 2\n");
    check("x:\n  ? a\n: 2\n", "x.a = 1", "x:\n  ? a\n  : 1\n: 2\n");
}

#[test]
fn new_entries_follow_the_file() {
    check(
        "a:\n    b:\n    - 1\n",
        r#"c = {"d": [2]}"#,
        "a:\n    b:\n    - 1\nc:\n    d:\n    - 2\n",
    );
    check("a:\n- 'x'\n", r#"a[-] = "y""#, "a:\n- 'x'\n- 'y'\n");
    check("a:\n  # one\n  - 1\n", "insert a[0] 0", "a:\n  - 0\n  # one\n  - 1\n");
    check("a: {}\n  # b: 1\n\n# end\n", "c = 1", "a: {}\n  # b: 1\nc: 1\n\n# end\n");
    check("a: {} # c\n", "a.b = 1", "a: # c\n  b: 1\n");
    check("- - 1\n", "insert [0][0] 0", "- - 0\n  - 1\n");
    check("a: 1", "b = 2", "a: 1\nb: 2\n");
    check("a: |\n  x", "b = 2", "a: |-\n  x\nb: 2\n");
    check("b: 1\na: >+\n  x", "move a c.a", "b: 1\nc:\n  a: >-\n    x\n");
}

#[test]
fn a_removal_takes_only_its_own_lines() {
    check("# top\na: 1 # one\n# two\nb: 2\n", "del a", "# top\n# two\nb: 2\n");
    check("- a: 1\n  b: 2\n  c: 3\n", "del [0].a; del [0].b", "- c: 3\n");
    check("a: # c\n- 1\nb:\n  c: 1\n", "del a[0]; del b.c", "a: [] # c\nb: {}\n");
    check("a: 1\nb: 2\na: 3\n", "del a", "b: 2\n");
    check("a: 1\n", "del a", "{}\n");
    check("a: |+\n  x\nb: 1\n\nc: 1\n", "del b", "a: |+\n  x\nc: 1\n");
    check("a: |\n  x\nb:\n  c: 1\n  # note\nd: 1\n", "del b", "a: |\n  x\n# note\nd: 1\n");
}

#[test]
fn flow_style_stays() {
    check("a: [1, 2, 3] # c\n", "del a[0]; del a[1]", "a: [2] # c\n");
    check("a: { b: 1 }\n", r#"a.c = ["x, y"]"#, "a: { b: 1, c: [\"x, y\"] }\n");
    check("a: [\n  1, # one\n  2 # two\n]\n", "a[-] = 3", "a: [\n  1, # one\n  2, # two\n  3\n]\n");
    check("a: [\n  1, # one\n  2\n]\n", "del a[1]", "a: [\n  1 # one\n]\n");
    check("a: [b: 1]\n", "a[0].c = 2", "a: [{b: 1, c: 2}]\n");
    check("a: {b, c: }\n", "a.b = 1; a.c = 2", "a: {b: 1, c: 2 }\n");
}

#[test]
fn tags_stay_unless_they_name_the_old_type() {
    check("a: !Ref x\n", r#"a = "z""#, "a: !Ref z\n");
    check("a: !!str 1\n", "a = 2", "a: 2\n");
}

#[test]
fn a_moved_value_keeps_its_comments_and_tags() {
    check(
        "a:\n  b: !Ref x # c\nd:\n  e: 1\n",
        "move a d.a",
        "d:\n  e: 1\n  a:\n    b: !Ref x # c\n",
    );
    check("- 1 # one\n- 2\n- 3\n", "move [0] [-]", "- 2\n- 3\n- 1 # one\n");
    check("a: !Ref x\nb: [1]\n", "move a b[-]", "b: [1, !Ref x]\n");
    check("a: [!Ref x, !Sub x]\n", "del a[0]", "a: [!Sub x]\n");
}

#[test]
fn a_move_loses_no_comment_of_any_kind() {
    check("a: # why\n  v\nb:\n  c: 1\n", "move a b.a", "b:\n  c: 1\n  # why\n  a: v\n");
    check("a: {}\n  # x: 1\nb:\n  c: 1\n", "move a b.a", "b:\n  c: 1\n  a: {}\n    # x: 1\n");
    check(
        "b: []\na: [ # head\n  1\n  # tail\n ]\n",
        "move a b[0]",
        "b:\n  - [ # head\n    1\n    # tail\n   ]\n",
    );
    check(
        "b: [0]\na: [ # head\n  1\n  # tail\n ]\n",
        "move a b[0]",
        "# head\n# tail\nb: [[1], 0]\n",
    );
}

#[test]
fn an_inherited_key_gets_a_local_override() {
    check(CHART, "job.cpu = 2", &format!("{CHART}  cpu: 2\n"));
    let text = "a: &a\n  r: {x: 1, z: 2}\nb:\n  <<: *a\n";
    check(text, "b.r.x = 3", &format!("{text}  r: {{x: 3, z: 2}}\n"));
}

#[test]
fn an_edit_of_an_anchored_value_reaches_its_aliases() {
    for edits in ["base.cpu = 2", "base.cpu = 2; job.cpu = 2"] {
        check(CHART, edits, &CHART.replace("cpu: 1", "cpu: 2"));
    }
    check("a: &a [1]\nb: *a\n", "a[-] = 2; b[-] = 2", "a: &a [1, 2]\nb: *a\n");
    check("a: &a 1\nb: *a\n", "b = 2", "a: &a 1\nb: 2\n");
    check("a: &a 1\nb: *a\nc: 1\n", "del a; del b", "c: 1\n");
}

#[test]
fn an_edit_that_an_alias_would_undo_is_refused() {
    let through = "line 2, column 4: cannot change `b`: it is an alias; to change only this place, \
        first write `<<: *a` here with set --verbatim; or edit its anchor at line 1, column 4";
    check_refusal(Yaml, "a: &a {x: 1}\nb: *a\n", "b.x = 2", through);
    let anchor = "line 2, column 4: cannot remove this anchor: it has an alias at line 3, column 4";
    check_refusal(Yaml, "a: &a 1\nb: &a 2\nc: *a\n", "del b", anchor);
    let merged = "line 10, column 7: cannot change `job.cpu`: `<<` would still bring it from the key \
        at line 8, column 3";
    check_refusal(Yaml, CHART, "del job.cpu", merged);
    check_refusal(Yaml, &format!("{CHART}  cpu: 2\n"), "del job.cpu", merged);
    let key = "line 1, column 1: the edited YAML would not read back as the wanted value: it would \
        have other keys";
    check_refusal(Yaml, "a: &a x\n*a : 1\n", "a = 2", key);
}

#[test]
fn a_file_with_no_data_can_be_started() {
    check("", "a.b = 1", "a:\n  b: 1\n");
    check("# c\n", "a = 1", "# c\na: 1\n");
    check("--- # c\n", "a = 1", "--- # c\na: 1\n");
}

#[test]
fn each_document_is_edited_and_none_is_dropped() {
    let mut file = File::parse("a: 1\n---\n# none\n---\na: 2\n", Yaml).unwrap();
    file.update(r#"{"a": 1} null {"a": 3} [4]"#).unwrap();
    assert_eq!(file.text(), "a: 1\n---\n# none\n---\na: 3\n---\n- 4\n");
    assert_eq!(file.update("{}").unwrap_err().kind(), ErrorKind::Refused);
}

#[test]
fn a_value_that_is_set_does_not_silently_follow_its_anchor() {
    let text = "base: &b\n  n: 1\nweb:\n  <<: *b\n";
    let overridden = "base: &b\n  n: 2\nweb:\n  <<: *b\n  n: 1\n";
    check(text, "base.n = 2; web.n = 1", overridden);
    check(text, r#". = {"base": {"n": 2}, "web": {"n": 1}}"#, overridden);
    check(text, "web.n = 1", &format!("{text}  n: 1\n"));
    check(text, "base.n = 2; web.m = 1", "base: &b\n  n: 2\nweb:\n  <<: *b\n  m: 1\n");
}

#[test]
fn a_renamed_key_keeps_its_place_and_comments() {
    let mut file =
        File::parse("# about\n'a': # one\n  x: 1 # two\n  z: 2\nb: true # three\nc: 3\n", Yaml)
            .unwrap();
    file.update(r#"{"k": {"w": 1, "z": 4}, "no": true, "c": 3}"#).unwrap();
    assert_eq!(
        file.text(),
        "# about\n'k': # one\n  w: 1 # two\n  z: 4\n\"no\": true # three\nc: 3\n"
    );
    check("a: some text # c\nb: 1\n", "move a c", "c: some text # c\nb: 1\n");
    check("a: true # c\nb: 1\n", "del a; c = true", "b: 1\nc: true\n");
}

#[test]
fn a_small_value_that_keeps_its_key_keeps_its_comment() {
    check(
        "a:\n  x: 1 # one\n  w: 2\nb:\n  z: 3\n",
        "move a.x b.x",
        "a:\n  w: 2\nb:\n  z: 3\n  x: 1 # one\n",
    );
}

#[test]
fn an_empty_flow_value_is_kept_apart_from_a_new_comma() {
    check("m: {a: 1, b: }\n", "m.c = 2", "m: {a: 1, b: , c: 2}\n");
    check("m: {\n  b:\n }\n", "m.c = 2", "m: {\n  b: ,\n  c: 2\n }\n");
}

#[test]
fn a_new_key_among_integer_keys_is_one() {
    check("200: ok\nother: no\n", r#"["404"] = 1"#, "200: ok\nother: no\n404: 1\n");
    check("200: ok\n", "move 200 201", "201: ok\n");
    check("'200': ok\n", r#"["404"] = 1"#, "'200': ok\n\"404\": 1\n");
    check("200: ok\n", r#"["007"] = 1"#, "200: ok\n\"007\": 1\n");
}

#[test]
fn a_merge_replaces_an_item_whose_second_key_has_a_comment() {
    let file = File::parse("l:\n  - a: 1\n    b: 1\n", Yaml).unwrap();
    let layer = File::parse("l:\n  - c: 2\n    # why\n    b: 2\n", Yaml).unwrap();
    let merged = file.edited(|_, editor| {
        editor.merge(layer.root()?, &Default::default());
        Ok::<_, obj_format::Error>(())
    });
    assert_eq!(merged.unwrap().text(), "l:\n  - # why\n    b: 2\n    c: 2\n");
}

#[test]
fn the_header_of_a_file_outlives_its_first_document() {
    for (text, wanted) in [
        ("# licence\n\n# ay\na: 1\n---\nb: 1\n", "# licence\n\n---\nb: 1\n"),
        ("# licence\n---\n# ay\na: 1\n---\nb: 1\n", "# licence\n---\nb: 1\n"),
        ("---\n# ay\na: 1\n---\nb: 1\n", "---\nb: 1\n"),
    ] {
        let mut file = File::parse(text, Yaml).unwrap();
        file.remove_documents(|index, _| index == 0).unwrap();
        assert_eq!(file.text(), wanted);
    }
}

#[test]
fn control_characters_may_stand_between_quotes() {
    let file = File::parse("'k\u{7f}': \"\u{92}\\t\n  x\"\n", Yaml).unwrap();
    assert_eq!(file.get::<String>(["k\u{7f}"]).unwrap(), "\u{92}\t x");
    check("a: '\u{7f}'\n", "b = 1", "a: '\u{7f}'\nb: 1\n");
    for text in ["a: x\u{7f}\nb: '\u{7f}'\n", "a: 1 # \u{7f}\n"] {
        let error = File::parse(text, Yaml).unwrap_err().to_string();
        assert!(error.contains("line 1") && error.contains("U+007F"), "{error}");
    }
}

#[test]
fn a_later_document_may_have_a_byte_order_mark() {
    for joint in ["\u{feff}---\n", "\u{feff}# second\n---\n", "---\n\u{feff}", "...\n\u{feff}"] {
        let file = File::parse(format!("a: |+\n  x\n{joint}b: 1\n"), Yaml).unwrap();
        let edited = file
            .edited(|index, editor| Ok::<_, obj_format::Error>(editor.set("n", index).map(drop)?));
        assert_eq!(
            edited.unwrap().text(),
            format!("a: |+\n  x\n\"n\": 0\n{joint}b: 1\n\"n\": 1\n")
        );
    }
}
