//! The blank lines and line breaks that a filter's edit leaves.

use obj_format::Format::{Env, Json, Toml};

use crate::edits::{check, check_in};

const SORT_KEYS: &str = "to_entries | sort_by(.key) | from_entries";

#[test]
fn a_sort_leaves_the_blank_lines_where_they_are() {
    check("- d\n- b\n\n- c\n- a\n", "sort", "- a\n- b\n\n- c\n- d\n");
    check("- a\n- c\n\n- b\n- d\n", "sort", "- a\n- b\n\n- c\n- d\n");
    check("c: 1\n\nb: 1\n\na: 1\n", SORT_KEYS, "a: 1\n\nb: 1\n\nc: 1\n");
    check_in(
        Toml,
        "d = 1\nc = 1\n\nb = 1\na = 1\n\n[z]\n",
        SORT_KEYS,
        "a = 1\nb = 1\n\nc = 1\nd = 1\n\n[z]\n",
    );
    check_in(
        Toml,
        "l = [\n  4,\n  3,\n\n  2,\n  1,\n]\n",
        ".l |= sort",
        "l = [\n  1,\n  2,\n\n  3,\n  4,\n]\n",
    );
    check_in(Env, "D=1\nC=1\n\nB=1\nA=1\n", SORT_KEYS, "A=1\nB=1\n\nC=1\nD=1\n");
    check_in(Json, "[\n  4,\n  3,\n\n  2,\n  1\n]", "sort", "[\n  1,\n  2,\n\n  3,\n  4\n]");
}

#[test]
fn a_sort_of_paragraphs_keeps_a_blank_line_above_each_comment() {
    let text = "d: 1\n\n# sea\nc: 1\ne: 1\n\n# bee\nb: 1\n\n# ay\na: 1\n\n# eff\nf: 1\n";
    check(
        text,
        SORT_KEYS,
        "# ay\na: 1\n\n# bee\nb: 1\n\n# sea\nc: 1\n\nd: 1\n\ne: 1\n\n# eff\nf: 1\n",
    );
}

#[test]
fn tables_that_are_written_anew_leave_no_spare_blank_line() {
    check_in(Toml, "[a]\nx = 1\n", ".a |= [.]", "[[a]]\nx = 1\n");
    check_in(Toml, "v = 1\n\n[a]\nx = 1\n\n[b]\n", ".a |= [.]", "v = 1\n\n[[a]]\nx = 1\n\n[b]\n");
    check_in(Toml, "[a]\nx = 1\n\n", ".b = {y: 1}", "[a]\nx = 1\n\n[b]\ny = 1\n");
}

#[test]
fn one_item_that_moves_far_leaves_the_other_groups_alone() {
    check("- a\n- b\n\n- c\n- d\n", ".[1:] + .[:1]", "- b\n\n- c\n- d\n- a\n");
}

#[test]
fn a_small_change_keeps_the_line_breaks_of_a_long_text() {
    for text in [
        "a: >-\n  one two\n  old three\n\n  four\n    five\nb: 1\n",
        "a: one two\n  old three\n  four\n",
        "a: 'it''s old\n  and long'\n",
        "a: \"caf\\xe9 \\\n  old three\n  four\"\n",
        "a: |+ # note\n  one old\n  two\n\n",
        "a: [one two\n  old three]\n",
    ] {
        check(
            text,
            r#"(.. | strings) |= sub("old"; "very new")"#,
            &text.replace("old", "very new"),
        );
    }
    check(
        "a: >\n  x1 a b\n  c d x1\n  x1 e f\n",
        r#".a |= gsub("x1"; "y")"#,
        "a: >\n  y a b\n  c d y\n  y e f\n",
    );
    check("a: >\n  one\n  two\n", r#".a += "three\n""#, "a: >\n  one\n  two\n\n  three\n");
    check("a: one two\n  three\n", r#".a += ": x""#, "a: \"one two three: x\"\n");
    let toml = "a = \"\"\"\\\n  run \\\n  --old \\\n  --quiet\\\n\"\"\"\n";
    check_in(Toml, toml, r#".a |= sub("old"; "new")"#, &toml.replace("old", "new"));
}

#[test]
fn a_new_text_takes_no_line_breaks_from_the_old_one() {
    check("a: >-\n  one two\n  three four\n", r#".a = "p q r s""#, "a: >-\n  p q r s\n");
}

#[test]
fn a_block_that_is_replaced_takes_the_blank_line_above_it() {
    check("k:\n\n  a: 1\n\nz: 1\n", ".k = 1", "k: 1\n\nz: 1\n");
}
