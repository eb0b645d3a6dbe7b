use obj_format::Format::Toml;

use crate::{check_edit, check_refusal};

#[track_caller]
fn check(text: &str, edits: &str, wanted: &str) {
    check_edit(Toml, text, edits, wanted);
}

#[test]
fn an_edit_keeps_the_comment_and_the_date() {
    let text = "# app\n[db]\nport = 5432  # default\nborn = 1979-05-27\n\n[[jobs]]\nname = \"a\"\n";
    check(text, "db.port = 5433", &text.replace("5432", "5433"));
    check(text, r#"db.born = "1980-01-02""#, &text.replace("1979-05-27", "1980-01-02"));
    check(text, r#"db.born = "never""#, &text.replace("1979-05-27", "\"never\""));
}

#[test]
fn a_string_keeps_its_quotes_if_they_can_hold_it() {
    check("a = 'x'\n", r#"a = "c:\\d""#, "a = 'c:\\d'\n");
    check("a = 'x'\n", r#"a = "it's""#, "a = \"it's\"\n");
    check("a = \"\"\"\nx\n\"\"\"\n", r#"a = "\"y\\\n""#, "a = \"\"\"\n\"y\\\\\n\"\"\"\n");
    check("a = '''x'''\n", r#"a = "\ny""#, "a = '''\n\ny'''\n");
}

#[test]
fn a_new_key_goes_to_its_table() {
    check("[a]\n  x = 1\n\n# b\n[b]\n", "a.y = 2", "[a]\n  x = 1\n  y = 2\n\n# b\n[b]\n");
    check("a.x = 1\nb = 2\n", "a.y.z = 3", "a.x = 1\na.y = { z = 3 }\nb = 2\n");
    check("# top\n\n# a\n[a]\n", "x = 1", "# top\n\nx = 1\n\n# a\n[a]\n");
    check("[a.b]\nx = 1\n", "a.y = 2", "[a]\ny = 2\n\n[a.b]\nx = 1\n");
    check("", "a.b = 1", "[a]\nb = 1\n");
    check("# c\n", "a = 1", "# c\na = 1\n");
}

#[test]
fn a_new_table_is_written_like_its_neighbours() {
    check("[a]\nx = 1\n\n[b]\n", "a.t.y = 2", "[a]\nx = 1\nt = { y = 2 }\n\n[b]\n");
    check(
        "[a]\nx = 1\n\n[a.s]\n\n[b]\n",
        "a.t.y = 2; a.z = 3",
        "[a]\nx = 1\nz = 3\n\n[a.s]\n\n[a.t]\ny = 2\n\n[b]\n",
    );
    check("a.x = 1\n", "b.y = 2", "a.x = 1\nb.y = 2\n");
    check("[deps]\na = { v = 1 }\n", "deps.b.v = 2", "[deps]\na = { v = 1 }\nb = { v = 2 }\n");
}

#[test]
fn arrays_of_tables_grow_and_shrink() {
    let text = "[[j]]\nn = 1\n[j.s]\nx = 1\n\n[[j]]\nn = 2\n";
    let inserted = "[[j]]\nn = 1\n[j.s]\nx = 1\n\n[[j]]\nn = 3\n\n[[j]]\nn = 2\n";
    check(text, r#"insert j[1] {"n": 3}"#, inserted);
    check(text, "del j[0]", "[[j]]\nn = 2\n");
    check(text, "j = []", "j = []\n");
}

#[test]
fn a_table_that_loses_its_last_key_stays() {
    check("[a]\nx = 1 # c\n", "del a.x", "[a]\n");
    check("[t]\na.x = 1\n", "del t.a.x", "[t]\na = {}\n");
    check("t = { a.x = 1, b = 2 }\n", "del t.a.x", "t = { a = {}, b = 2 }\n");
}

#[test]
fn inline_values_keep_their_layout() {
    check("a = [\n  'x', # c\n]\n", r#"a[-] = "y""#, "a = [\n  'x', # c\n  'y',\n]\n");
    check("a = { x = 1, y = 2 }\n", "del a.y", "a = { x = 1 }\n");
    check("a = {}\n", "a.x = 1", "a = { x = 1 }\n");
    check("a = [ 1 ]\n", "del a[0]", "a = []\n");
}

#[test]
fn what_toml_cannot_hold_is_refused() {
    check_refusal(Toml, "[a]\nb = 1\n", "a.b = [null]", "cannot write `a.b[0]`: TOML has no null");
    check_refusal(
        Toml,
        "a = 1\n",
        ". = 1",
        "cannot write the root: a TOML document must be an object",
    );
}

#[test]
fn a_renamed_or_moved_value_keeps_its_comments() {
    check("a = 1979-05-27 # c\n", "move a b", "b = 1979-05-27 # c\n");
    check("[a] # c\nx = 1 # d\n\n[z]\n", "move a b", "[b] # c\nx = 1 # d\n\n[z]\n");
    check("[a]\nx = [ # c\n 0x1] # d\n[b]\n", "move a.x b.x", "[a]\n[b]\nx = [ # c\n 0x1] # d\n");
    check("x = 1\n# c\n#\n# d\na = 1\n[b]\n", "move a b.a", "x = 1\n[b]\n# c\n#\n# d\na = 1\n");
    let string = "x = '''\n# c'''\n";
    check(
        &format!("[a.b]\n{string}[a]\n[z]\n"),
        "move a z.a",
        &format!("[z]\n\n[z.a]\n\n[z.a.b]\n{string}"),
    );
    check("a = 1979-05-27\n", "move a b[-]", "b = [1979-05-27]\n");
    check("[a]\nx = 1 # c\n[b]\n", "move a b.a", "[b]\n\n[b.a]\nx = 1 # c\n");
    check("[a]\nx = '#'\n\n[b]\n", "move a b.a", "[b]\n\n[b.a]\nx = '#'\n");
}

#[test]
fn an_integer_keeps_its_base() {
    check(
        "a = 0o644\nb = 0x0F\nc = 0b11\n",
        "a = 384; b = 10; c = 4",
        "a = 0o600\nb = 0x0A\nc = 0b100\n",
    );
    check("a = [0xff]\nb = 0x10\n", "a[-] = 171; b = -1", "a = [0xff, 0xab]\nb = -1\n");
}

#[test]
fn new_text_of_several_lines_is_written_on_several() {
    let edit = |text, edits| crate::edited(Toml, text, edits).unwrap();
    assert_eq!(edit("a = 1\n", r#"a = "x\ny\n""#), "a = \"\"\"\nx\ny\n\"\"\"\n");
    assert_eq!(edit("", r#"a = "\"\"\"\ny""#), "a = \"\"\"\n\"\"\\\"\ny\"\"\"\n");
    assert_eq!(edit("a = \"p\\nq\"\n", r#"a = "x\ny""#), "a = \"x\\ny\"\n");
    assert_eq!(edit("a = 1\r\n", r#"a = "x\ny""#), "a = \"x\\ny\"\r\n");
}

#[test]
fn tables_that_become_inline_keep_their_comments_beside_them() {
    let text = "[[s]]\n# why\nx = 1 # one\n\n[[s]]\nx = 2\n";
    check(text, "s[1] = 0", "s = [\n  # why\n  # one\n  { x = 1 },\n  0,\n]\n");
}
