//! Merges that have conflicts. Markers are three characters long here.

use obj_format::Format::{Json, Toml, Yaml};
use obj_format::{ConflictKind, File, Format, Merge3, Side};
use obj_path::path;

use super::{check, merge};

/// Checks the first conflict, with either side as ours.
#[track_caller]
fn check_kind(format: Format, [ours, base, theirs]: [&str; 3], wanted: ConflictKind) {
    for texts in [[ours, base, theirs], [theirs, base, ours]] {
        assert_eq!(merge(format, texts).conflicts().first().map(|it| it.kind()), Some(wanted));
    }
}

#[test]
fn markers_surround_the_entry_alone() {
    let texts = ["x: 1\nv: 1\ny: 0\n", "x: 0\nv: 0\ny: 0\n", "x: 0\nv: 2\ny: 2\n"];
    check(
        Yaml,
        texts,
        "x: 1\n<<<\nv: 1\n===\nv: 2\n>>>\ny: 2\n",
        &["`v`: both sides changed the value"],
    );
    let texts = ["v = 0 # one", "v = 0", "v = 0 # two"];
    let wanted = "<<<\nv = 0 # one\n===\nv = 0 # two\n>>>\n";
    let merged = merge(Toml, texts);
    assert_eq!(
        (merged.as_bytes(), merged.conflicts()[0].kind()),
        (wanted.as_bytes(), ConflictKind::Comment)
    );
}

#[test]
fn only_the_disputed_lines_of_a_text_are_marked() {
    let script = |lines: &str| format!("s: |\n  {}\n", lines.replace(' ', "\n  "));
    let texts = ["A b c d 1", "a b c d e", "a b C d 2"].map(script);
    let wanted = "s: |\n  A\n  b\n  C\n  d\n<<<\n  1\n===\n  2\n>>>\n";
    check(
        Yaml,
        texts.each_ref().map(String::as_str),
        wanted,
        &["`s`: both sides changed the value"],
    );
}

#[test]
fn a_change_against_a_removal_keeps_the_entry_with_its_comment() {
    let texts = ["a: 1\n", "a: 0\n# why\nb:\n  c: 0\n", "a: 0\n# why\nb:\n  c: 2\n"];
    let wanted = "a: 1\n<<<\n===\n# why\nb:\n  c: 2\n>>>\n";
    check(Yaml, texts, wanted, &["`b`: one side changed what the other removed"]);
    check_kind(Yaml, ["a: 0\n", "a: 0\nb: 0\n", "a: 0\nb: 0 # keep\n"], ConflictKind::Removal);
    check_kind(
        Yaml,
        ["a: 0\n", "a: 0\nb: [0]\n", "a: 0\nb:\n  # keep\n  - 0\n"],
        ConflictKind::Removal,
    );
}

#[test]
fn markers_around_an_item_start_at_its_bracket() {
    let list = |items: &[(u8, u8)]| {
        let item = |(id, n): &(u8, u8)| format!("  {{\n    \"id\": {id},\n    \"n\": {n}\n  }}");
        format!("[\n{}\n]\n", items.iter().map(item).collect::<Vec<_>>().join(",\n"))
    };
    let texts =
        [&[(1, 0), (3, 0)][..], &[(1, 0), (2, 0), (3, 0)], &[(1, 0), (2, 9), (3, 0)]].map(list);
    let merged = merge(Json, texts.each_ref().map(String::as_str));
    let marked = "<<<\n===\n  {\n    \"id\": 2,\n    \"n\": 9\n  },\n>>>\n";
    assert!(String::from_utf8_lossy(merged.as_bytes()).contains(marked));
    assert_eq!(merged.conflicts()[0].path(), &path![1]);
}

#[test]
fn a_key_or_an_identity_that_is_added_twice_is_a_conflict_however_far_apart() {
    let texts = ["n: 1\na: 0\nb: 0\nc: 0\n", "a: 0\nb: 0\nc: 0\n", "a: 0\nb: 0\nc: 0\nn: 2\n"];
    let wanted = "<<<\nn: 1\n===\nn: 2\n>>>\na: 0\nb: 0\nc: 0\n";
    check(Yaml, texts, wanted, &["`n`: both sides added it, with different values"]);
    check_kind(
        Yaml,
        ["[{name: n, v: 1}, 0]", "[0]", "[0, {name: n, v: 2}]"],
        ConflictKind::Addition,
    );
    check_kind(Yaml, ["[{name: a, id: 7}]", "[]", "[{name: b, id: 7}]"], ConflictKind::Addition);
}

#[test]
fn an_alias_must_keep_its_anchor() {
    let texts = ["b: 1\n", "a: &x 0\nb: 0\n", "a: &x 0\nb: 0\nc: *x\n"];
    let wanted = "<<<\n===\na: &x 0\n>>>\nb: 1\n<<<\n===\nc: *x\n>>>\n";
    let conflicts = ["`a`: an alias would lose its anchor", "`c`: an alias would lose its anchor"];
    check(Yaml, texts, wanted, &conflicts);
    // Their new anchor of the same name would capture our alias.
    let base = "a: 0\nb: 0\nc: 0\nd: 0\ne: 0\n";
    let (ours, theirs) =
        ("a: &x 0\nb: 0\nc: 0\nd: 0\ne: *x\n", "a: 0\nb: 0\nc: &x 2\nd: 0\ne: 0\n");
    check_kind(Yaml, [ours, base, theirs], ConflictKind::Alias);
}

#[test]
fn exporting_a_variable_is_more_than_a_new_spelling() {
    check_kind(Format::Env, ["A=1\n", "A=0\n", "export A=0\n"], ConflictKind::Value);
}

#[test]
fn a_new_name_is_a_change() {
    let item = |name: &str| format!("[{{name: {name}, size: 10}}]");
    check_kind(Yaml, [&item("b"), &item("a"), "[]"], ConflictKind::Removal);
    check_kind(Yaml, [&item("b"), &item("a"), &item("c")], ConflictKind::Pairing);
    check_kind(Yaml, ["b: 10\n", "a: 10\n", "c: 10\n"], ConflictKind::Pairing);
}

#[test]
fn a_pairing_in_doubt_is_a_conflict() {
    // Their option is for a step that we have replaced.
    check_kind(Yaml, ["[{uses: b}]", "[{uses: a}]", "[{uses: a, with: x}]"], ConflictKind::Pairing);
    // Which of the equal items did each side remove?
    check_kind(Yaml, ["[-e, b]", "[-e, a, -e, b]", "[-e, a]"], ConflictKind::Pairing);
    // The flag cannot count once.
    check_kind(Yaml, ["[run, -e, a]", "[run]", "[run, -e, b]"], ConflictKind::Pairing);
    check_kind(Yaml, ["[b, a, c]", "[a, b, c]", "[a, c, b]"], ConflictKind::Order);
}

#[test]
fn a_conflict_names_its_document() {
    let texts =
        ["id: 1\n---\nid: 2\nn: 1\n", "id: 1\n---\nid: 2\nn: 0\n", "id: 1\n---\nid: 2\nn: 2\n"];
    let merged = merge(Yaml, texts);
    assert_eq!(merged.conflicts()[0].document(), Some(1));
    assert_eq!(
        merged.conflicts()[0].to_string(),
        "`n` of document 1: both sides changed the value"
    );
}

#[test]
fn a_favored_side_settles_only_the_conflicts() {
    let texts = ["x: 1\nv: 1\ny: 0\n", "x: 0\nv: 0\ny: 0\n", "x: 0\nv: 2\ny: 2\n"];
    let [ours, base, theirs] = texts.map(|text| File::parse(text, Yaml).unwrap());
    for (side, wanted) in [(Side::Ours, "x: 1\nv: 1\ny: 2\n"), (Side::Theirs, "x: 1\nv: 2\ny: 2\n")]
    {
        let merged = Merge3::new().favor(side).merge(&ours, &base, &theirs).unwrap();
        assert_eq!((merged.file().unwrap().text(), merged.conflicts().len()), (wanted, 1));
    }
}

#[test]
fn a_label_cannot_add_a_line() {
    let [ours, base, theirs] = ["1", "0", "2"].map(|text| File::parse(text, Json).unwrap());
    let merged = Merge3::new().labels("a\nb", "c").merge(&ours, &base, &theirs).unwrap();
    assert_eq!(merged.as_bytes(), b"<<<<<<< a b\n1\n=======\n2\n>>>>>>> c\n");
}

#[test]
fn a_change_to_a_removed_item_does_not_land_on_a_new_one_like_it() {
    let user = |name: &str, role: &str| format!("- {{user: {name}, role: {role}}}\n");
    let document = |space: &str, n: &str| {
        format!("---\nkind: K\nmetadata: {{name: a, namespace: {space}}}\nn: {n}\n")
    };
    for item in [&user as &dyn Fn(&str, &str) -> String, &document] {
        let (base, ours) = (item("a", "x") + &item("b", "x"), item("a", "z") + &item("b", "x"));
        let theirs = item("b", "x") + &item("c", "x");
        assert!(super::merge(obj_format::Format::Yaml, [&ours, &base, &theirs]).has_markers());
    }
}
