use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};

use crate::input::unicode_forms;
use crate::scratch::{Scratch, edited};

const TSCONFIG: &str = "{\r\n  // Visit the docs.\r\n  \"compilerOptions\": {\r\n    \"target\": \"es2022\", /* language */\r\n    \
                        \"strict\": false, // all checks\r\n    \"lib\": [\"dom\", \"es2022\"],\r\n  },\r\n}\r\n";

#[test]
fn each_command_changes_only_its_own_lines() {
    let strict = TSCONFIG.replace("false", "true");
    for (script, expected) in [
        ("objkit set -i compilerOptions.strict true tsconfig.json", strict.clone()),
        (
            "objkit del -i compilerOptions.lib tsconfig.json",
            TSCONFIG.replace("    \"lib\": [\"dom\", \"es2022\"],\r\n", ""),
        ),
        (
            r#"echo '{"compilerOptions": {"strict": true, "n": 1.10}}' | objkit merge -i tsconfig.json -"#,
            strict.replace("],\r\n", "],\r\n    \"n\": 1.10,\r\n"),
        ),
        (
            r#"echo '{"compilerOptions": {"$rename": "x"}}' | objkit transform -i - tsconfig.json"#,
            TSCONFIG.replace("compilerOptions", "x"),
        ),
        ("objkit set -ic compilerOptions 1 tsconfig.json", "{\"compilerOptions\":1}\r\n".into()),
    ] {
        let files = Scratch::new().with("tsconfig.json", TSCONFIG);
        assert_eq!(files.ok(script), "");
        assert_eq!((files.read("tsconfig.json"), files.file_count()), (expected, 1));
    }
}

#[test]
fn the_encoding_and_its_mark_stay() {
    for mark in ["", "\u{feff}"] {
        let forms = |value| unicode_forms(&format!("{mark}{{\"é\": {value}}}"));
        for (old, new) in forms("1").into_iter().zip(forms("\"😀\"")) {
            let files = Scratch::new().with("f", old);
            files.ok("objkit set -i -s é 😀 f");
            assert_eq!(fs::read(files.path("f")).unwrap(), new);
        }
    }
    let files = Scratch::new().with("f", b"{\"\xE9\": 1}");
    files.ok("objkit set -i --encoding latin1 -s é ö日 f");
    assert_eq!(fs::read(files.path("f")).unwrap(), b"{\"\xE9\": \"\xF6\\u65e5\"}");
}

#[test]
fn the_mode_and_the_owner_stay() {
    let files = Scratch::new().with("f", "[1]");
    // Only root can give the file away; for others the owner is their own.
    _ = chown(files.path("f"), Some(12345), Some(54321));
    fs::set_permissions(files.path("f"), Permissions::from_mode(0o640)).unwrap();
    let identity =
        || fs::metadata(files.path("f")).map(|file| (file.mode(), file.uid(), file.gid())).unwrap();
    let before = identity();
    files.ok("objkit set -i 0 2 f");
    assert_eq!((identity(), files.read("f").as_str()), (before, "[2]"));
}

#[test]
fn an_edit_that_changes_nothing_does_not_touch_the_file() {
    let files = Scratch::new().with("f", TSCONFIG).with("empty", "{}");
    let identity = || {
        fs::metadata(files.path("f")).map(|file| (file.ino(), file.modified().unwrap())).unwrap()
    };
    let before = identity();
    for (script, code) in [
        ("set -i compilerOptions.strict false f", 0),
        ("del -i x f", 1),
        ("merge -i f f", 0),
        ("transform -i empty f", 0),
    ] {
        assert_eq!(files.run(&format!("objkit {script}")).code, Some(code));
        assert_eq!(identity(), before, "{script}");
    }
}

#[test]
fn a_failure_halfway_leaves_the_old_file_whole() {
    let old = "{\"a\":1}\n".repeat(50_000) + "7\n";
    let files = Scratch::new().with("f", &old);
    files.fails("objkit set -i a 2 f", &["f: line 50001"]);
    // A limit on file size makes writes fail as they do on a full disk.
    for edit in ["del -i a f", "set -i --overwrite a 2 g"] {
        let files = Scratch::new().with("f", &old).with("g", &old[..old.len() - 2]);
        files.fails(&format!("ulimit -f 100; objkit {edit}"), &["cannot write"]);
        assert!(files.read("f") == old && files.read("g") + "7\n" == old);
        assert_eq!(files.file_count(), 2);
    }
}

#[test]
fn writers_at_once_lose_nothing_and_leave_no_lock_file() {
    for flags in ["-i", "-i --overwrite"] {
        let files = Scratch::new().with("f", "{}\n");
        let script = format!("for n in $(seq 20); do objkit set {flags} k$n $n f & done; wait");
        files.ok(&script);
        assert_eq!((files.ok("objkit walk f").lines().count(), files.file_count()), (20, 1));
    }
}

#[test]
fn a_lock_that_the_caller_holds_is_not_waited_for() {
    let files = Scratch::new().with("f", "[1]");
    if files.can("timeout 60 flock f true") {
        assert_eq!(files.ok("flock f timeout 60 objkit set -i 0 2 f; cat f"), "[2]");
    }
}

#[test]
fn overwrite_writes_through_the_file_once_the_new_text_is_whole() {
    let files = Scratch::new().with("f", "[1]\n");
    let script = "ln f link; objkit set -i --overwrite 0 1234 f; cat link; objkit del -i --overwrite 0 f; cat link";
    assert_eq!(files.ok(script), "[1234]\n[]");

    let old = "{\"a\":1}\n".repeat(20_000);
    let files = Scratch::new().with("bad", format!("{old}7\n")).with("f", &old);
    files.fails("objkit set -i --overwrite a 2 bad", &["line 20001"]);
    files.fails(
        "trap '' XFSZ; ulimit -f 400; objkit set -i --overwrite a 1000000000000000000 f",
        &["cannot write"],
    );
    assert!(files.read("bad").starts_with(&old) && files.read("f") == old);
}

#[test]
fn a_read_only_file_is_replaced_and_stays_read_only() {
    let files = Scratch::new().with("f", "[1]");
    assert_eq!(files.ok("chmod 444 f; objkit set -i 0 2 f; cat f"), "[2]");
    assert!(fs::metadata(files.path("f")).unwrap().permissions().readonly());
}

#[test]
fn untouched_text_in_a_code_page_keeps_its_bytes() {
    // 森鷗 and é; EUC-JP decodes the last two but has no encoder for them.
    let euc_jp = b"{\"n\":#} // \xBF\xB9\x8F\xEC\xBF \x8F\xAB\xB1\n".to_vec();
    // Long enough for its shift state to span several writes.
    let iso_2022_jp =
        [&b"{\"n\":#,\"t\":\"\x1B$B"[..], &b"$\"".repeat(22_000), b"\x1B(B\"}"].concat();
    for (encoding, text) in [("EUC-JP", euc_jp), ("iso-2022-jp", iso_2022_jp)] {
        let with = |digit| [&text[..5], &[digit], &text[6..]].concat();
        let files = Scratch::new().with("f", with(b'1'));
        files.ok(&format!("objkit set -i n 2 --encoding {encoding} f"));
        assert!(fs::read(files.path("f")).unwrap() == with(b'2'), "{encoding}");
    }
}

#[test]
fn us_ascii_stays_ascii() {
    let text = edited("f", "{\"n\":1}\n", "objkit set -i -s n é --encoding us-ascii f");
    assert_eq!(text, "{\"n\":\"\\u00e9\"}\n");
}

#[test]
fn spacing_afresh_keeps_the_line_ends_and_drops_no_comment() {
    let text = edited("f", "{\"b\":\"//\"}\r\n", "objkit set -i --tab --sort-keys a 1 f");
    assert_eq!(text, "{\r\n\t\"a\": 1,\r\n\t\"b\": \"//\"\r\n}\r\n");
    for old in ["{/* c */}", "{}\n// c\n"] {
        let files = Scratch::new().with("f", old);
        files.fails("objkit set -i --indent 4 a 1 f", &["comments"]);
        assert_eq!(files.read("f"), old);
    }
}
