//! The blank lines and commented-out lines around entries that come and go.

use obj_format::Format::{Env, Json, Toml, Yaml};

use crate::check_edit;

#[test]
fn a_removal_leaves_one_blank_line() {
    check_edit(Yaml, "a: 1\n\nb: 2\n\nc: 3\n", "del b", "a: 1\n\nc: 3\n");
    check_edit(Yaml, "a: 1\n\nb: 2\nc: 3\n", "del b", "a: 1\n\nc: 3\n");
    check_edit(Toml, "a = 1\n\nb = 2\n\nc = 3\n", "del b", "a = 1\n\nc = 3\n");
    check_edit(Toml, "[t]\n\na = 1\n\n[u]\n", "del t.a", "[t]\n\n[u]\n");
    check_edit(Env, "A=1\n\nB=2\n\nC=3\n", "del B", "A=1\n\nC=3\n");
    check_edit(Json, "[\n  1,\n\n  2,\n\n  3\n]", "del [1]", "[\n  1,\n\n  3\n]");
    check_edit(Json, "[\n  1,\n  2,\n\n  3,\n  4\n]", "del [1]; del [1]", "[\n  1,\n\n  4\n]");
}

#[test]
fn a_removal_leaves_no_blank_line_at_either_end() {
    check_edit(Yaml, "m:\n  a: 1\n\n  b: 2\nz: 1\n", "del m.b", "m:\n  a: 1\nz: 1\n");
    check_edit(Yaml, "m:\n  a: 1\n\n  b: 2\n", "del m.a", "m:\n  b: 2\n");
    check_edit(Toml, "l = [\n  1,\n\n  2,\n]\n", "del l[1]", "l = [\n  1,\n]\n");
    check_edit(Json, "[\n  1,\n\n  2\n]", "del [1]", "[\n  1\n]");
    check_edit(Json, "[\n  1,\n\n  2\n]", "del [0]", "[\n  2\n]");
}

#[test]
fn a_comment_that_stays_is_not_joined_to_another_entry() {
    check_edit(Yaml, "a: 1\n\n# bee\nb: 2\n\nc: 3\n", "del b", "a: 1\n\n# bee\n\nc: 3\n");
    check_edit(Yaml, "# top\na: 1\n\nb: 2\n", "del a", "# top\n\nb: 2\n");
    check_edit(Yaml, "a: 1\n\nb: 2\n# end\n", "del b", "a: 1\n\n# end\n");
}

#[test]
fn a_new_entry_is_set_off_if_all_the_others_are() {
    check_edit(Yaml, "- 1\n\n- 2\n", "[-] = 3; insert [0] 0", "- 0\n\n- 1\n\n- 2\n\n- 3\n");
    check_edit(Yaml, "- 1\n- 2\n\n- 3\n", "[-] = 4", "- 1\n- 2\n\n- 3\n- 4\n");
    check_edit(Yaml, "a: 1\n\nb: |+\n  x\n", "c = 3", "a: 1\n\nb: |+\n  x\nc: 3\n");
    check_edit(Toml, "a = 1\n\nb = 2\n", "c = 3", "a = 1\n\nb = 2\n\nc = 3\n");
    check_edit(Env, "A=1\n\nB=2\n", "C = 3", "A=1\n\nB=2\n\nC=3\n");
    check_edit(
        Json,
        "[\n  1,\n\n  3\n]",
        "insert [1] 2; [-] = 4",
        "[\n  1,\n\n  2,\n\n  3,\n\n  4\n]",
    );
}

#[test]
fn a_key_keeps_its_commented_out_items() {
    for text in ["a:\n# - x\n#   y\n", "a:\n- w\n#- x\n", "a:\n  w: 1\n#  x: 1\n", "a: []\n# - x\n"]
    {
        check_edit(Yaml, text, "b = 1", &format!("{text}b: 1\n"));
    }
    check_edit(Yaml, "a:\n# the end\n", "b = 1", "a:\nb: 1\n# the end\n");
    check_edit(Yaml, "- a:\n# - b:\n", "[0].c = 1", "- a:\n  c: 1\n# - b:\n");
    check_edit(
        Yaml,
        "m: {}\na:\n# - x\n# bee\nb: 1\n",
        "move b m.b",
        "m:\n  # bee\n  b: 1\na:\n# - x\n",
    );
}
