//! What a filter does to YAML's anchors, aliases and merge keys.

use crate::edits::{check, check_refusal};

#[test]
fn an_assigned_alias_keeps_the_value_that_it_was_given() {
    let text = "n: &n 1\nm: *n\n";
    check(text, ".n = 5 | .m = 1", "n: &n 5\nm: 1\n");
    check(text, ".n = 5 | .m = .m", "n: &n 5\nm: 1\n");
    check(text, ".n = 5 | .m = 5", "n: &n 5\nm: *n\n");
    check(text, ".m = 1 | del(.n)", "m: 1\n");
    check("n: &n 1\nm: {k: *n}\n", ".n = 5 | .m = {k: 1}", "n: &n 5\nm: {k: 1}\n");
    check(
        "n: &n 1\nm: {k: *n}\no: {k: 1}\n",
        ".n = 5 | .m = .o",
        "n: &n 5\nm: {k: 1}\no: {k: 1}\n",
    );
}

#[test]
fn a_copy_keeps_the_value_that_it_had() {
    check("n: &n 1\nm: *n\n", ".old = .m | .n = 5", "n: &n 5\nm: *n\nold: 1\n");
    check("n: &n 1\nm: *n\n", ".old = .m", "n: &n 1\nm: *n\nold: *n\n");
    let text = "n: &n 1\nm:\n  k: *n\n";
    check(text, ".old = .m | .n = 5", "n: &n 5\nm:\n  k: *n\nold:\n  k: 1\n");
    check(text, ".old = .m | del(.m) | .n = 5", "n: &n 5\nold:\n  k: 1\n");
    let chain = "n: &n 1\nl: &l [*n]\nm: *l\n";
    check(chain, ".old = .m | .n = 5", "n: &n 5\nl: &l [*n]\nm: *l\nold: [1]\n");
    let merge = "b: &b {x: 1}\nm:\n  <<: *b\n";
    check(merge, ".old = .m | .b.x = 5", "b: &b {x: 5}\nm:\n  <<: *b\nold:\n  <<: {x: 1}\n");
}

#[test]
fn an_alias_that_moves_with_its_anchor_follows_it() {
    check("n: &n 1\nm: *n\n", ".n = 5 | {app: .}", "app:\n  n: &n 5\n  m: *n\n");
    let list = "n: &n 1\nl:\n  - *n\n  - 0\n";
    check(list, ".l |= reverse | .n = 5", "n: &n 5\nl:\n  - 0\n  - *n\n");
}

#[test]
fn a_reorder_that_puts_an_alias_above_its_anchor_is_refused() {
    let sort = "to_entries | sort_by(.key) | from_entries";
    for text in ["z: &z 1\na: *z\n", "z: &z {x: 1}\na:\n  <<: *z\n", "y: 0\nz: &z [1]\na: [*z]\n"] {
        check_refusal(text, sort, "alias");
        check_refusal(text, &format!("walk(if type == \"object\" then {sort} end)"), "alias");
    }
    let deep = format!("walk(if type == \"object\" then {sort} end)");
    check("a: &a {y: 1, x: 2}\nc: *a\nb: *a\n", &deep, "a: &a {x: 2, y: 1}\nb: *a\nc: *a\n");
}

#[test]
fn a_key_that_is_renamed_everywhere_is_renamed_only_where_it_is_written() {
    let rename = r#"walk(if type == "object" then with_entries(.key |= sub("old"; "new")) end)"#;
    let text = "a: &a\n  old: {x: 1}\nb: &b\n  <<: *a\n  k: 1\nc:\n  <<: *b\nd: *a\n";
    check(text, rename, &text.replace("old", "new"));
}

#[test]
fn a_mapping_with_a_merge_key_can_be_replaced() {
    let text = "b: &b\n  x: 1\n  w: 2\ns:\n  <<: *b\n  z: 3 # own\n";
    check(text, ".s = {q: 1}", "b: &b\n  x: 1\n  w: 2\ns:\n  q: 1\n");
    check(text, ".s |= {z, w}", "b: &b\n  x: 1\n  w: 2\ns:\n  z: 3 # own\n  w: 2\n");
    check(text, ".s = {}", "b: &b\n  x: 1\n  w: 2\ns: {}\n");
    check_refusal(text, "del(.s.x)", "`<<` would still bring it");
}

#[test]
fn the_name_of_an_anchor_may_be_used_twice() {
    let text = "a: &x 1\nb: *x\nc: &x 2\nd: *x\n";
    check(text, ".e = .b | .f = .d", &format!("{text}e: 1\nf: *x\n"));
    check(text, "{c, d, a, b}", "c: &x 2\nd: *x\na: &x 1\nb: *x\n");
    check(text, "{a, c, b, d}", "a: &x 1\nc: &x_2 2\nb: *x\nd: *x_2\n");
}

#[test]
fn a_default_that_moves_into_a_mapping_that_merges_it_takes_its_comments() {
    let text = "b: &b\n  x: 1\n  # above\n  t: 1 # line\nm:\n  <<: *b\n";
    for key in ["t", "other"] {
        let wanted = format!("b: &b\n  x: 1\nm:\n  <<: *b\n  # above\n  {key}: 1 # line\n");
        check(text, &format!(".m.{key} = .b.t | del(.b.t)"), &wanted);
    }
}
