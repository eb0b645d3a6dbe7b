//! How `diff` and `merge` pair the elements of arrays.

use crate::scratch::{Scratch, edited};

#[track_caller]
fn differences(old: &str, new: &str) -> usize {
    let files = Scratch::new().with("old", old).with("new", new);
    assert_eq!(files.ok("objkit diff --patch old new | objkit patch -c - old"), new);
    files.run("objkit diff old new").out.lines().count()
}

#[test]
fn two_insertions_are_two_differences() {
    assert_eq!(differences(r#"["a","b","c","d"]"#, r#"["NEW","a","b","c","d","END"]"#), 2);
}

#[test]
fn a_move_is_a_removal_and_an_addition() {
    assert_eq!(differences(r#"["a","b","c","d","e"]"#, r#"["e","a","b","c","d"]"#), 2);
}

#[test]
fn a_changed_record_next_to_an_inserted_one_is_one_difference() {
    let old = r#"[{"id":"a","v":1,"w":1},{"id":"b","v":2,"w":2}]"#;
    let new = r#"[{"id":"n","v":7,"w":7},{"id":"a","v":9,"w":1},{"id":"b","v":2,"w":2},5]"#;
    assert_eq!(differences(old, new), 3);
}

#[test]
fn comments_stay_with_their_elements() {
    assert_eq!(
        edited(
            "f",
            "[\n  \"eslint\", // linting\n  \"docker\" // containers\n]\n",
            r#"echo '["git","eslint","docker","yaml"]' | objkit merge -i f -"#
        ),
        "[\n  \"git\",\n  \"eslint\", // linting\n  \"docker\", // containers\n  \"yaml\"\n]\n"
    );
}

#[test]
fn a_moved_element_takes_its_comments_along() {
    assert_eq!(
        edited(
            "f",
            "[\n  \"a\", // A\n  \"b\", // B\n  // about c\n  \"c\" // C\n]\n",
            r#"echo '["c","a","b"]' | objkit merge -i f -"#
        ),
        "[\n  // about c\n  \"c\", // C\n  \"a\", // A\n  \"b\" // B\n]\n"
    );
}

#[test]
fn elements_that_share_the_merge_key_pair_off_in_order() {
    let files =
        Scratch::new().with("f", r#"[{"port":514,"proto":"TCP"},{"port":514,"proto":"UDP"}]"#);
    assert_eq!(files.ok("objkit merge -c --arrays key=port f f"), files.read("f"));
}

#[test]
fn an_index_of_dash_appends_and_creates_the_list() {
    let script = "echo '{}' | objkit set -s 'plugins[-]' lint | objkit set -cs 'plugins[-]' fmt";
    assert_eq!(Scratch::new().ok(script), r#"{"plugins":["lint","fmt"]}"#);
}

#[test]
fn diff_escapes_control_characters() {
    let run =
        Scratch::new().with("a", "{}").with("b", r#"{"\u009b":"\u009b"}"#).run("objkit diff a b");
    assert_eq!(run.out, "+ \"/\\u009b\": \"\\u009b\"\n");
}

#[test]
fn diff_shortens_long_values_on_a_terminal_only() {
    let long = |middle| format!("\"{0}{middle}{0}\"", "x".repeat(300));
    let files = Scratch::new().with("a", long("OLD")).with("b", long("NEW"));
    assert!(files.run("objkit diff a b").out.contains(&long("NEW")));
    if files.can("script -qec true /dev/null") {
        let shown = files.run("script -qec 'objkit diff a b' /dev/null").out;
        assert!(shown.len() < 300 && shown.contains("OLD") && shown.contains("NEW"), "{shown}");
    }
}
