//! Steps that write, copy or move an alias.

use obj_format::Format::{Json, Yaml};
use obj_format::{Error, File};

use crate::{check_edit, check_refusal};

const ANCHORED: &str = "a: &a\n  x: 1\nb: *a\nl: [0]\n";

fn with_verbatim(path: &str, value: &str) -> Result<String, String> {
    let mut file = File::parse(ANCHORED, Yaml).unwrap();
    file.set_verbatim(path, value).map_err(|error| error.to_string())?;
    Ok(file.text().to_owned())
}

#[test]
fn a_verbatim_value_may_name_an_anchor_of_the_file() {
    assert_eq!(with_verbatim("c", "*a").unwrap(), format!("{ANCHORED}c: *a\n"));
    assert_eq!(
        with_verbatim("c", "[*a, &n 1, *n]").unwrap(),
        format!("{ANCHORED}c: [*a, &n 1, *n]\n")
    );
    assert_eq!(with_verbatim("b", "<<: *a").unwrap(), ANCHORED.replace(" *a", "\n  <<: *a"));
    assert_eq!(
        with_verbatim("l[0]", "<<: *a\nz: 2").unwrap(),
        ANCHORED.replace("[0]", "[{<<: *a, z: 2}]")
    );
}

#[test]
fn a_verbatim_alias_needs_its_anchor_above_it() {
    let missing = with_verbatim("c", "*nope").unwrap_err();
    assert!(missing.contains("no anchor `&nope` above this place"), "{missing}");
    for inside_anchor in ["a", "a.x"] {
        assert!(with_verbatim(inside_anchor, "*a").is_err());
    }
}

#[test]
fn a_patch_copies_the_value_that_an_alias_has() {
    let operations = r#"[{"op": "copy", "from": "/b", "path": "/c"}, {"op": "add", "path": "/a/x", "value": 2}]"#;
    let (file, patch) =
        (File::parse(ANCHORED, Yaml).unwrap(), File::parse(operations, Json).unwrap());
    let file = file.edited(|_, editor| Ok::<_, Error>(editor.patch(patch.root()?).map(drop)?));
    assert_eq!(file.unwrap().text(), "a: &a\n  x: 2\nb: *a\nl: [0]\nc:\n  x: 1\n");
}

#[test]
fn an_alias_moves_only_below_its_anchor() {
    check_edit(Yaml, ANCHORED, "move b l[-]; a.x = 2", "a: &a\n  x: 2\nl: [0, *a]\n");
    let cause = "line 3, column 4: cannot move this alias above its anchor at line 2, column 4";
    check_refusal(Yaml, "l: []\na: &a 1\nb: *a\n", "move b l[-]", cause);
}

#[test]
fn a_move_onto_an_anchored_value_keeps_the_anchor() {
    check_edit(Yaml, "a: &a 1\nb: *a\nc: 2 # two\n", "move c a", "a: &a 2 # two\nb: *a\n");
}
