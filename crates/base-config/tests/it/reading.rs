//! The loader reads files and patterns with less than the crates that are its oracles here.

use base_config::ErrorKind;
use obj_format::File;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};
use serde_json::Value;

use crate::builder;
use crate::files::folder;

/// The loader and obj-format take the same files, and find the same data in them.
#[track_caller]
fn check(name: &str, bytes: &[u8]) {
    let folder = folder([(name, bytes)]);
    let path = folder.path().join(name);
    let own = builder().expand(false).file(&path).load().and_then(|it| it.extract::<Value>());
    let layers = File::open(&path).ok().and_then(|file| {
        let values: Vec<Value> =
            file.roots().map(|it| it.deserialize().ok()).collect::<Option<_>>()?;
        values.iter().fold(builder(), |builder, it| builder.data("", it)).extract::<Value>().ok()
    });
    assert_eq!(own.as_ref().ok(), layers.as_ref(), "{:?}: {own:?}", String::from_utf8_lossy(bytes));
}

const TOKENS: &[&str] = &[
    "{",
    "}",
    "[",
    "]",
    ",",
    ":",
    " ",
    "\n",
    "\r",
    "\"a\"",
    "\"a\":",
    "{\"a\":",
    "\"\\u0061\":",
    "\"é\\n\"",
    "\"\\ud83d\\ude00\"",
    "\"\\x\"",
    "\"",
    "\\",
    "1",
    "-",
    "0",
    "1.5",
    "true",
    "nul",
    "null",
    "//c\n",
    "/*c*/",
    "/*",
    "/",
    "\u{feff}",
    "\u{1e}",
    "[1,]",
    "{\"b\":[],}",
    "{\"a\":1,\"b\":2,\"a\":3}",
];

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(23), failure_persistence: None, ..Config::default() })]

    #[test]
    fn json_is_read_as_everywhere(tokens in prop::collection::vec(select(TOKENS), 0..6), around in 0..3_usize) {
        let (open, close) = [("", ""), ("[", "]"), ("{\"k\":", "}")][around];
        check("a.json", [open, &tokens.concat(), close].concat().as_bytes());
    }
}

#[test]
fn formats_and_encodings_are_told_as_everywhere() {
    let files = [
        ("a.yaml", "é: 😀\r\nb: 1"),
        ("a.yaml", "// c\n{\"a\": 1}"),
        ("a.toml", "[8080]"),
        ("a.toml", "{\"a\": 1}"),
        (".env", "A=1"),
        ("a.md", "---\na: 1\n---\ntext"),
        ("a.md", ""),
        ("a.md", "text"),
        ("a.conf", "{\"a\": 1}"),
        ("a.conf", "a: 1"),
        ("a.json", ""),
    ];
    for (name, text) in files {
        for text in [text.into(), format!("\u{feff}{text}")] {
            let (narrow, wide) = (text.encode_utf16(), text.chars().map(u32::from));
            for bytes in [
                text.clone().into_bytes(),
                narrow.clone().flat_map(u16::to_le_bytes).collect(),
                narrow.flat_map(u16::to_be_bytes).collect(),
                wide.clone().flat_map(u32::to_le_bytes).collect(),
                wide.flat_map(u32::to_be_bytes).collect(),
            ] {
                check(name, &bytes);
                check(name, &[&bytes[..], b"\xE9"].concat());
            }
        }
    }
}

#[test]
fn an_error_in_a_file_names_it_once_with_the_place_and_the_cause() {
    let long = format!("{}[\"é\" 1]", " \r\n".repeat(400));
    for text in [
        "{\"a\": True}",
        "{\n\"a\": [1,",
        "{a: 1}",
        "[\"a\nb\"]",
        "[1 /*",
        &long,
        &"[".repeat(5000),
    ] {
        let folder = folder([("a.json", text)]);
        let path = folder.path().join("a.json");
        let error = builder().file(&path).load().unwrap_err();
        assert_eq!(error.to_string(), File::open(&path).unwrap_err().to_string());
    }
    let folder = folder([("a.yaml", b"a: 1\nb: caf\xE9")]);
    let error = builder().file(folder.path().join("a.yaml")).load().unwrap_err();
    assert_eq!((error.kind(), error.position()), (ErrorKind::Syntax, Some((2, 7))));

    let config = builder().text("a.json", long.replace(" 1", ",1")).load().unwrap();
    assert_eq!(config.source("[1]").unwrap().position(), Some((401, 6)));
}

#[cfg(unix)]
#[test]
fn patterns_have_the_syntax_of_globset() {
    let names = ["!a", "1", "1..3", "[x", "a", "a(1)", "a,b", "a~", "b]", "d/a", "d/e/b", "{a}"];
    let folder = folder(names.map(|name| (name, "{}")));
    for pattern in [
        "*",
        "?",
        "??",
        "!*",
        "*(1)",
        "*~",
        "{a}",
        "{1..3}",
        "{a,d/a}",
        "{a,{1,b]}}",
        "a,*",
        "[a1]",
        "[!a]",
        "[0-9]*",
        "[[]x",
        "b[]]",
        "\\{a\\}*",
        "**",
        "**/a",
        "*/**",
        "**/**/b",
        "d/**/*",
        "d**",
        "*/*",
        "[",
        "{a",
    ] {
        let text = serde_json::json!({"$extends": format!("./{pattern}")}).to_string();
        let config = builder().text(folder.path().join("top.json"), text).load();
        let glob = globset::GlobBuilder::new(pattern).literal_separator(true).build();
        let fits = glob
            .ok()
            .map(|glob| names.into_iter().filter(move |it| glob.compile_matcher().is_match(it)));
        let mut expected: Option<Vec<_>> =
            fits.map(|fits| fits.map(|it| folder.path().join(it)).collect());
        if pattern == "{a}" {
            // A file of that very name wins.
            expected = Some(vec![folder.path().join("{a}")]);
        }
        assert_eq!(config.ok().map(|it| it.files().to_vec()), expected, "{pattern}");
    }
}
