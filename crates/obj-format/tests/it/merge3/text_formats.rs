//! INI and Java properties, which have continued lines, repeated keys and lines that are no entry.

use obj_format::Format::{Ini, Properties};

use super::{check, merge};

#[test]
fn entries_merge_with_their_comments_and_further_lines() {
    let texts =
        ["[s]\nx = 1\nm = 1\n", "[s]\nx = 0\n", "[s]\nx = 0\n; why\nn =\n  a\n\n[t]\ny = 2\n"];
    check(Ini, texts, "[s]\nx = 1\nm = 1\n; why\nn =\n  a\n\n[t]\ny = 2\n", &[]);
    let texts = ["x=1\ny=0\n", "x=0\ny=0\n", "x=0\n! why\ny : a \\\n  b\n"];
    check(Properties, texts, "x=1\n! why\ny : a \\\n  b\n", &[]);
}

#[test]
fn a_repeated_key_keeps_each_of_its_lines() {
    let texts = ["[s]\nE=a\nE=b\nx=1\n", "[s]\nE=a\nE=b\nx=0\n", "[s]\nE=A\nE=b\nx=0\ny=2\n"];
    check(Ini, texts, "[s]\nE=A\nE=b\nx=1\ny=2\n", &[]);
}

#[test]
fn a_name_with_no_value_stays_in_its_section_or_is_a_conflict() {
    let texts =
        ["[s]\nx=0\n[n]\n[t]\ny=0\n", "[s]\nx=0\n[t]\ny=0\n", "[s]\nx=0\n\nflag\n[t]\ny=0\n"];
    check(Ini, texts, "[s]\nx=0\n\nflag\n[n]\n[t]\ny=0\n", &[]);
    for theirs in ["[s]\nx=0\n[t]\nflag\ny=0\n", "[s]\nx=0\n[t]\ny=0\nflag\n"] {
        assert!(merge(Ini, ["[s]\nx=1\n", "[s]\nx=0\n[t]\ny=0\n", theirs]).has_markers());
    }
}

#[test]
fn changes_to_repeated_keys_and_sections_are_not_mixed_up() {
    let routes = "[R]\ng=1\n\n[R]\ng=2\n";
    for [ours, base, theirs] in [
        ["[R]\ng=2\n", routes, "[R]\ng=1\nm=5\n\n[R]\ng=2\n"],
        ["[R]\ng=1\nm=5\n\n[R]\ng=2\n", routes, "[R]\ng=1\n\n[R]\ng=2\nm=5\n"],
        ["[R]\ng=1\n\n[R]\ng=2\n\n[R]\ng=3\n", routes, "[R]\ng=1\n\n[R]\ng=2\nm=5\n"],
        ["[s]\nE=b\n", "[s]\nE=a\nE=b\n", "[s]\nE=a\n"],
    ] {
        assert!(merge(Ini, [ours, base, theirs]).has_markers(), "{ours}");
        assert!(merge(Ini, [theirs, base, ours]).has_markers(), "{theirs}");
    }
    let texts = ["[R]\ng=0\n\n[R]\ng=2\n", routes, "[R]\ng=1\n\n[R]\ng=2\nm=5\n"];
    check(Ini, texts, "[R]\ng=0\n\n[R]\ng=2\nm=5\n", &[]);
}
