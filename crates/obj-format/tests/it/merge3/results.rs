//! Merges that are clean. Each has our text, the base, their text and the result.

use obj_format::Format::{Env, Json, Toml, Yaml};
use obj_format::{ErrorKind, File, Format, Merge3, Options};
use obj_path::path;

#[track_caller]
fn clean(format: Format, [ours, base, theirs, wanted]: [&str; 4]) {
    super::check(format, [ours, base, theirs], wanted, &[]);
}

#[test]
fn neighbouring_keys_merge_in_every_format() {
    clean(Yaml, ["x: 5 # why\ny: 0\n", "x: 0\ny: 0\n", "x: 0\ny: 6\n", "x: 5 # why\ny: 6\n"]);
    clean(Toml, ["x = 5\ny = 0\n", "x = 0\ny = 0\n", "x = 0\ny = 0x6\n", "x = 5\ny = 0x6\n"]);
    clean(Env, ["X=5\nY=0\n", "X=0\nY=0\n", "X=0\nexport Y='6'\n", "X=5\nexport Y='6'\n"]);
    clean(
        Json,
        [r#"{"x":5,"y":0}"#, r#"{"x":0,"y":0}"#, r#"{"x":0,"y":6.50}"#, r#"{"x":5,"y":6.50}"#],
    );
}

#[test]
fn additions_at_one_place_have_ours_first_unless_they_are_sorted() {
    let object = |members: &str| format!("{{\n  {}\n}}\n", members.replace(',', ",\n  "));
    let texts = [r#""k": 0,"z": 1"#, r#""k": 0"#, r#""k": 0,"m": 2"#, r#""k": 0,"z": 1,"m": 2"#];
    clean(Json, texts.map(object).each_ref().map(String::as_str));
    clean(Yaml, ["[p, z]\n", "[p]\n", "[p, m]\n", "[p, z, m]\n"]);
    let (ours, theirs) = ("[t]\nb = 0\nr = 1\ny = 0\n", "[t]\nb = 0\n# new\nd = 2\ny = 0\n");
    clean(Toml, [ours, "[t]\nb = 0\ny = 0\n", theirs, "[t]\nb = 0\n# new\nd = 2\nr = 1\ny = 0\n"]);
    clean(Yaml, ["[y, b, r]\n", "[y, b]\n", "[y, b, d]\n", "[y, b, r, d]\n"]);
    clean(Yaml, ["[1, 10, 20]\n", "[1, 20]\n", "[1, 9, 20]\n", "[1, 9, 10, 20]\n"]);
}

#[test]
fn equal_additions_count_once() {
    clean(Yaml, ["[p, s, x]\n", "[p]\n", "[p, y, s]\n", "[p, y, s, x]\n"]);
    clean(Yaml, ["n: 1\na: 0\nb: 0\n", "a: 0\nb: 0\n", "a: 0\nb: 0\nn: 1\n", "n: 1\na: 0\nb: 0\n"]);
    clean(Yaml, ["[new]\n", "[old]\n", "[new, old]\n", "[new]\n"]);
}

#[test]
fn a_value_and_its_comments_merge_apart() {
    clean(Yaml, ["x: 5 # s\n", "x: 0 # s\n", "x: 0  # ms\n", "x: 5  # ms\n"]);
    clean(Yaml, ["x: 0\n", "x: 0 # s\n", "x: [5] # s\n", "x: [5]\n"]);
    clean(Toml, ["# s\nx = 5\n", "# s\nx = 0\n", "# ms\nx = 0\n", "# ms\nx = 5\n"]);
    clean(Yaml, ["x: |\n  b\n", "x: |\n  a\n", "x: | # sh\n  a\n", "x: | # sh\n  b\n"]);
    clean(Json, ["[\n  5 // s\n]\n", "[\n  0 // s\n]\n", "[\n  0 // ms\n]\n", "[\n  5 // ms\n]\n"]);
}

#[test]
fn a_comment_is_followed_when_it_changes_its_owner() {
    // Both add an entry below the comment at the top, and one of them rewords it.
    clean(
        Yaml,
        [
            "# new\nm: 1\na: 0\n",
            "# old\na: 0\n",
            "# old\nn: 2\na: 0\n",
            "# new\nm: 1\nn: 2\na: 0\n",
        ],
    );
    // Both add an entry below an example.
    let example = |more: &str| format!("s:\n  a: 0\n  # b: 0\n{more}\nt: 0\n");
    let texts = ["  m: 1\n", "", "  n: 2\n", "  m: 1\n  n: 2\n"].map(example);
    clean(Yaml, texts.each_ref().map(String::as_str));
    // One removes an entry and leaves its comment, and the other removes the next with its own.
    let base = "a: 0\n# b\nb: 0\n# c\nc: 0\nd: 0\n";
    clean(
        Yaml,
        ["a: 0\n# b\n# c\nc: 0\nd: 0\n", base, "a: 0\n# b\nb: 0\nd: 0\n", "a: 0\n# b\nd: 0\n"],
    );
    // Each new entry keeps the example below it.
    let (ours, theirs) = ("a: 0\nm: {}\n  # m: 1\n", "a: 0\nn: {}\n  # n: 1\n");
    clean(Yaml, [ours, "a: 0\n", theirs, "a: 0\nm: {}\n  # m: 1\nn: {}\n  # n: 1\n"]);
}

#[test]
fn items_and_documents_are_known_by_their_identity() {
    let [a0, a1, b] = ["- id: a\n  n: 0\n", "- id: a\n  n: 1\n", "- id: b\n  n: 0\n"];
    let texts = [[b, a0], [a0, b], [a1, b], [b, a1]].map(|items| items.concat());
    clean(Yaml, texts.each_ref().map(String::as_str));

    let doc = |kind: &str, n: u8| format!("kind: {kind}\nmetadata: {{name: web}}\nn: {n}\n");
    let ours = ["# all\n\n", &doc("Job", 0), "---\n", &doc("Pod", 1)].concat();
    let theirs = ["# ALL\n\n", &doc("Pod", 0), "---\n", &doc("Role", 0)].concat();
    let wanted = ["# ALL\n\n", &doc("Job", 0), "---\n", &doc("Pod", 1), "---\n", &doc("Role", 0)];
    clean(Yaml, [&ours, &format!("# all\n\n{}", doc("Pod", 0)), &theirs, &wanted.concat()]);

    let line = |id: u8, n: u8| format!("{{\"id\":{id},\"n\":{n}}}\n");
    let (ours, theirs) = (line(5, 1) + &line(9, 0), line(3, 0) + &line(5, 0) + &line(7, 0));
    clean(
        Json,
        [&ours, &line(5, 0), &theirs, &[line(3, 0), line(5, 1), line(9, 0), line(7, 0)].concat()],
    );
}

#[test]
fn a_caller_can_name_the_identity() {
    let texts = [
        "[{h: a, p: 1, q: 1, r: 0}]",
        "[{h: a, p: 0, q: 0, r: 0, s: 0}]",
        "[{h: a, p: 0, q: 0, r: 2, s: 0}]",
    ];
    let [ours, base, theirs] =
        texts.map(|text| File::parse(text.replace(", s: 0", ", s: 0, t: 0"), Yaml).unwrap());
    assert!(Merge3::new().merge(&ours, &base, &theirs).unwrap().has_markers());
    let merged = Merge3::new().items_by([path!["h"]]).merge(&ours, &base, &theirs).unwrap();
    assert_eq!(merged.file().unwrap().text(), "[{h: a, p: 1, q: 1, r: 2}]");
}

#[test]
fn items_without_an_identity_are_lined_up() {
    let texts = ["- 0\n- {a: 1, b: 0, c: 0}\n", "- {a: 0, b: 0, c: 0}\n", "- {a: 0, b: 2, c: 0}\n"];
    clean(Yaml, [texts[0], texts[1], texts[2], "- 0\n- {a: 1, b: 2, c: 0}\n"]);
    clean(Json, ["[1, 0, 0]", "[0, 0, 0]", "[0, 0, 1]", "[1, 0, 1]"]);
}

#[test]
fn their_changes_take_our_indentation() {
    let (base, theirs) = ("s:\n  a: 0\n", "s:\n  # why\n  a: |\n    x\n  b:\n    c: 1\n");
    let wanted = "s:\n    # why\n    a: |\n      x\n    b:\n      c: 1\n";
    clean(Yaml, ["s:\n    a: 0\n", base, theirs, wanted]);
    let theirs = "{\n  \"a\": 0,\n  \"b\": {\n    \"c\": 1\n  }\n}\n";
    let wanted = "{\n\t\"a\": 0,\n\t\"b\": {\n\t\t\"c\": 1\n\t}\n}\n";
    clean(Json, ["{\n\t\"a\": 0\n}\n", "{\n  \"a\": 0\n}\n", theirs, wanted]);
}

#[test]
fn their_order_of_keys_comes_with_the_comments() {
    let (base, theirs) = ("z: 0\n# b\nb: 0\n# a\na: 0\n", "z: 0\n# a\na: 0\n# b\nb: 0\n");
    clean(Yaml, ["z: 0\n# B\nb: 1\n# a\na: 0\n", base, theirs, "z: 0\n# a\na: 0\n# B\nb: 1\n"]);
}

#[test]
fn a_text_of_several_lines_merges_by_lines() {
    let script = |lines: &str, n: u8| format!("run: |\n  {}\nn: {n}\n", lines.replace(' ', "\n  "));
    let texts = [script("X y z", 1), script("x y z", 0), script("x y Z", 0), script("X y Z", 1)];
    clean(Yaml, texts.each_ref().map(String::as_str));
    clean(Json, [r#""X\ny\nz""#, r#""x\ny\nz""#, r#""x\ny\nZ""#, r#""X\ny\nZ""#]);
}

#[test]
fn tags_anchors_aliases_and_merge_keys_merge_as_they_are_written() {
    clean(Yaml, ["a: 1\nb: x\n", "a: 0\nb: x\n", "a: 0\nb: !Ref x\n", "a: 1\nb: !Ref x\n"]);
    let (base, theirs) = ("a:\n  n: 0\nb:\n  m: 0\n", "a: &d\n  n: 0\nb:\n  <<: *d\n  m: 0\n");
    clean(
        Yaml,
        ["a:\n  n: 1\nb:\n  m: 1\n", base, theirs, "a: &d\n  n: 1\nb:\n  <<: *d\n  m: 1\n"],
    );
    clean(
        Yaml,
        ["a: &d\n  n: 1\nb:\n  <<: *d\n  m: 1\n", theirs, base, "a:\n  n: 1\nb:\n  m: 1\n"],
    );
    // An alias has not changed when its anchor has.
    clean(Yaml, ["a: &d 1\nb: *d\n", "a: &d 0\nb: *d\n", "a: &d 0\nb: 2\n", "a: &d 1\nb: 2\n"]);
}

#[test]
fn a_new_value_wins_over_a_new_spelling() {
    clean(Yaml, ["a: 'x'\n", "a: x\n", "a: y\n", "a: y\n"]);
}

#[test]
fn tables_merge_in_whatever_form_they_have() {
    let [inline, dotted] = ["# t\nt = { a = 0 }\nn = ", "# t\nt.a = 0\nn = "];
    for (old, new) in [(inline, dotted), (dotted, inline)] {
        let texts = [[old, "1\n"], [old, "0\n"], [new, "0\n"], [new, "1\n"]].map(|it| it.concat());
        clean(Toml, texts.each_ref().map(String::as_str));
    }
    let (ours, theirs) = ("a = 0\n\n[p.x]\nn = 1\n", "a = 0\n\n[p.y]\nn = 2\n");
    clean(Toml, [ours, "a = 0\n", theirs, "a = 0\n\n[p.x]\nn = 1\n\n[p.y]\nn = 2\n"]);
    let (base, theirs) = ("t = { a = 0, b = 0 }\n", "t = { a = 0, b = 2 }\n");
    clean(Toml, ["[t]\na = 1\nb = 0\n", base, theirs, "[t]\na = 1\nb = 2\n"]);
    clean(Toml, ["t.a = 1\nt.b = 0\n", base, theirs, "t.a = 1\nt.b = 2\n"]);
}

#[test]
fn a_line_that_is_no_entry_is_merged_too() {
    clean(Env, ["A=1\nB=0\n", "A=0\nB=0\n", "A=0\nHOME\nB=0\n", "A=1\nHOME\nB=0\n"]);
}

#[test]
fn two_new_files_merge_by_key() {
    clean(Yaml, ["a: 1\nb: 0\n", "", "b: 0\nc: 2\n", "a: 1\nb: 0\nc: 2\n"]);
}

fn merge_bytes(name: &str, inputs: [&[u8]; 3]) -> obj_format::Merged {
    Merge3::new().merge_bytes(Options::new(), name, inputs).unwrap()
}

#[test]
fn the_encoding_and_the_line_breaks_are_changes_like_any_other() {
    let merged =
        merge_bytes("a.yaml", [b"a: 1\nb: 0", b"a: 0\nb: 0\n", b"\xEF\xBB\xBFa: 0\r\nb: 2\r\n"]);
    assert_eq!(merged.as_bytes(), b"\xEF\xBB\xBFa: 1\r\nb: 2");
}

#[test]
fn the_text_below_front_matter_merges_by_lines() {
    let page = |data: &str, body: &str| format!("---\n{data}\n---\n{body}\n").into_bytes();
    let ours = page("a: 1\nb: 0", "One\ntwo\nthree");
    let (base, theirs) =
        (page("a: 0\nb: 0", "one\ntwo\nthree"), page("a: 0\nb: 2", "one\ntwo\n  three"));
    let merged = merge_bytes("page.md", [&ours, &base, &theirs]);
    assert_eq!(merged.as_bytes(), page("a: 1\nb: 2", "One\ntwo\n  three"));
    assert_eq!(merged.file().unwrap().get::<u8>("b").unwrap(), 2);
}

#[test]
fn what_cannot_be_read_merges_by_lines_and_keeps_its_bytes() {
    let merged = merge_bytes("a.toml", [b"A\n\xE9\nc\n", b"a\n\xE9\nc\n", b"a\n\xE9\nC\n"]);
    assert_eq!(merged.as_bytes(), b"A\n\xE9\nC\n");
    assert!(merged.read_error().is_some() && merged.file().is_none());
    assert!(Merge3::new().merge_bytes(Options::new(), "a.toml", [b"\x01\0\0", b"", b""]).is_err());
}

#[test]
fn the_versions_must_have_one_format() {
    let merged =
        merge_bytes("a.yaml", [b"a: 1\nb: 0\n", br#"{"a": 0, "b": 0}"#, br#"{"a": 0, "b": 2}"#]);
    assert_eq!(merged.file().unwrap().json(), "{\"a\":1,\"b\":2}\n");
    let (toml, yaml) = (File::parse("a = 1", Toml).unwrap(), File::parse("a: 1", Yaml).unwrap());
    assert_eq!(
        Merge3::new().merge(&toml, &yaml, &yaml).unwrap_err().kind(),
        ErrorKind::Unsupported
    );
}

#[test]
fn the_deepest_document_merges_on_a_small_stack() {
    let nested = |inside: &str| "{\"k\":".repeat(990) + inside + &"}".repeat(990);
    let files = ["[1,0]", "[0,0]", "[0,2]"].map(|it| File::parse(nested(it), Json).unwrap());
    let merged = Merge3::new().merge(&files[0], &files[1], &files[2]).unwrap();
    assert_eq!(merged.file().unwrap().text(), nested("[1,2]"));
}

#[test]
fn a_merged_text_keeps_its_folding_and_its_escapes() {
    let note = |first, last, n| format!("s: >\n  {first}\n  b\n\n  c\n\n  {last}\nn: {n}\n");
    let texts = [note("A", "d", 1), note("a", "d", 0), note("a", "D", 0), note("A", "D", 1)];
    clean(Yaml, texts.each_ref().map(String::as_str));
    let value = |first, last, n| format!("S=\"{first}\n${{B}}\n{last}\"\nN={n}\n");
    let texts = [value("A", "c", 1), value("a", "c", 0), value("a", "C", 0), value("A", "C", 1)];
    clean(Env, texts.each_ref().map(String::as_str));
}
