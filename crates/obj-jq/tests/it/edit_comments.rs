//! Comments and tags follow their values through a filter.

use obj_format::Format::{Json, Toml};

use crate::edits::{check, check_in};

#[test]
fn a_value_that_moves_takes_its_comments_along() {
    let text = "from:\n  a: 1\n  # why\n  b: 2 # two\nto:\n  c: 3 # three\n";
    check(
        text,
        ".to.b = .from.b | del(.from.b)",
        "from:\n  a: 1\nto:\n  c: 3 # three\n  # why\n  b: 2 # two\n",
    );
    check(text, ".to.c = .from.b | del(.from.b)", "from:\n  a: 1\nto:\n  # why\n  c: 2 # two\n");
    let toml = "[from]\n# why\nb = 2 # two\n[to]\n";
    check_in(Toml, toml, ".to.b = .from.b | del(.from.b)", "[from]\n[to]\n# why\nb = 2 # two\n");
}

#[test]
fn a_copy_leaves_the_comments_of_its_entry_with_the_original() {
    check("a: 1 # one\n", ".b = .a", "a: 1 # one\nb: 1\n");
    check("a: 1 # one\nz: 0\n", "{z, g: {b: .a, c: .a}}", "z: 0\ng:\n  b: 1 # one\n  c: 1\n");
}

#[test]
fn regrouped_entries_keep_their_comments() {
    let text = "z: 0\n# why\na: 1 # one\n";
    check(text, "{z, group: {a}}", "z: 0\ngroup:\n  # why\n  a: 1 # one\n");
    let pairs = "m:\n  - name: a\n    # why\n    value: 1 # one\n";
    check("m:\n  # why\n  a: 1 # one\n", ".m |= (to_entries | map({name: .key, value}))", pairs);
    let list = "l:\n  # first\n  - id: a # ay\n";
    check(list, ".l |= INDEX(.id)", "l:\n  # first\n  a:\n    id: a # ay\n");
    check(list, ".l |= map(.id)", "l:\n  # first\n  - a # ay\n");
}

#[test]
fn a_wrapped_value_has_each_comment_and_tag_once() {
    let file = "# header\n\n# ay\na: 1\n\n# loose\n\napp: 2\n";
    check(file, "{app: .}", "# header\n\napp:\n  # ay\n  a: 1\n\n  # loose\n\n  app: 2\n");
    let block = "p: !T # own\n  # loose\n\n  a: 1\n  # end\n";
    check(block, ".p |= {g: .}", "p: # own\n  g: !T\n    # loose\n\n    a: 1\n    # end\n");
    check("a: !Ref x # own\n", ".a |= [.]", "a: # own\n  - !Ref x\n");
    check("- x # own\n", ".[0] |= [.]", "- - x # own\n");
    let toml = "# header\n\na = 1\n\n# loose\n\nb = 2 # two\n";
    check_in(Toml, toml, "{app: .}", "# header\n\n[app]\na = 1\n\n# loose\n\nb = 2 # two\n");
    let json = "{\n  // ay\n  \"a\": 1\n}\n";
    check_in(Json, json, "{app: .}", "{\n  \"app\": {\n    // ay\n    \"a\": 1\n  }\n}\n");
}

#[test]
fn a_container_that_is_rebuilt_and_moved_keeps_its_tag() {
    let filter = ".new = (.old | with_entries(.key = \"j\")) | del(.old)";
    check("old: !T\n  k: 1\nz: 1\n", filter, "z: 1\nnew: !T\n  j: 1\n");
    check("old: !T [b, a]\nz: 1\n", ".new = (.old | sort) | del(.old)", "z: 1\nnew: !T [a, b]\n");
}

#[test]
fn indented_comments_head_the_items_if_one_heads_the_first() {
    let text = "l:\n    # bee\n  - n: b\n    # ay\n  - n: a\n";
    check(text, ".l |= sort_by(.n)", "l:\n    # ay\n  - n: a\n    # bee\n  - n: b\n");
    check(text, ".l[0].x = 1", "l:\n    # bee\n  - n: b\n    x: 1\n    # ay\n  - n: a\n");
}
