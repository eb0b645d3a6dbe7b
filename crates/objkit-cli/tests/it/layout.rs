//! Comments around an edit, and the style of new text.

use crate::scratch::{Scratch, edited};

#[test]
fn a_comment_on_the_line_of_a_removed_entry_goes_with_it() {
    for script in [
        "objkit del -i debug f",
        "objkit del -i --query '$..debug' f",
        r#"echo '{"debug": null}' | objkit merge -i --null-deletes f -"#,
        r#"echo '{"debug": {"$remove": true}}' | objkit transform -i - f"#,
        r#"echo '[{"op": "remove", "path": "/debug"}]' | objkit patch -i - f"#,
    ] {
        let old = "{\n  \"debug\": true, // never in production\n  \"tls\": true\n}\n";
        assert_eq!(edited("f", old, script), "{\n  \"tls\": true\n}\n", "{script}");
    }
}

#[test]
fn comment_lines_above_a_removed_entry_stay() {
    let old = "{\n  // \"old\": 0,\n  \"a\": 1,\n  \"b\": 2\n}\n";
    assert_eq!(edited("f", old, "objkit del -i a f 2>&-"), "{\n  // \"old\": 0,\n  \"b\": 2\n}\n");
    assert_eq!(edited("f", old, "objkit del -i --with-comments a f"), "{\n  \"b\": 2\n}\n");
}

#[test]
fn a_new_element_follows_an_array_whose_brackets_hug_its_objects() {
    assert_eq!(
        edited("f", "{\n  \"a\": [{\n    \"x\": 1\n  }]\n}\n", r#"objkit set -i a.- '{"x":2}' f"#),
        "{\n  \"a\": [{\n    \"x\": 1\n  }, {\n    \"x\": 2\n  }]\n}\n"
    );
}

#[test]
fn a_replaced_object_keeps_its_padding() {
    assert_eq!(
        edited("f", "{\n  \"d\": { \"x\": 1 }\n}\n", r#"objkit set -i d '{"y":2}' f"#),
        "{\n  \"d\": { \"y\": 2 }\n}\n"
    );
}

#[test]
fn a_short_list_follows_its_one_line_neighbours() {
    assert_eq!(
        edited("f", "{\n  \"lib\": [\"dom\"]\n}\n", r#"objkit set -i types '["node"]' f"#),
        "{\n  \"lib\": [\"dom\"],\n  \"types\": [\"node\"]\n}\n"
    );
}

#[test]
fn set_starts_a_file_that_holds_no_document() {
    for (old, script, new) in [
        ("// mine\n", "objkit set -i a 1 f", "// mine\n{\n  \"a\": 1\n}\n"),
        ("\r\n// mine", "objkit set -i a 1 f", "\r\n// mine\r\n{\r\n  \"a\": 1\r\n}\r\n"),
        ("", "objkit set -i '[-]' 1 f", "[\n  1\n]\n"),
        ("// mine\n", "echo '{\"a\":1}' | objkit merge -i f -", "// mine\n{\n  \"a\": 1\n}\n"),
    ] {
        assert_eq!(edited("f", old, script), new);
    }
    let files = Scratch::new().with("f", "// mine\n");
    assert_eq!(files.ok("objkit set -c a 1 f"), r#"{"a":1}"#);
    files.fails("true | objkit set a 1", &["empty"]);
}
