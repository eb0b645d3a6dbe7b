use obj_path::Segment::{FromEnd, Index};
use obj_path::limits::MAX_DEPTH;
use obj_path::{AsPath, ErrorKind, Key, Path, Segment, path};
use proptest::prelude::*;

#[test]
fn both_syntaxes_parse() {
    for (text, expected) in [
        ("", path![]),
        (".", path![]),
        ("a.b", path!["a", "b"]),
        (".a.0", path!["a", "0"]),
        (".[0]", path![0]),
        ("a.[0][-2]", path!["a", 0, FromEnd(2)]),
        ("m..n.", path!["m", "", "n", ""]),
        (r#"["x.y"].z["\u00e9\ud83d\ude00\n\/\b\f"]"#, path!["x.y", "z", "é😀\n/\x08\x0c"]),
        ("a/b~", path!["a/b~"]),
        ("/", path![""]),
        ("/a~1b/~01/0/-", path!["a/b", "~1", "0", "-"]),
        ("/a.b[0]/ ", path!["a.b[0]", " "]),
        ("/a/~-1", path!["a", FromEnd(1)]),
    ] {
        assert_eq!(Path::parse(text), Ok(expected), "{text}");
    }
}

#[test]
fn errors_point_at_the_segment_and_the_byte() {
    for (text, segment, offset, cause) in [
        ("a.b[", 2, 3, "never closed"),
        ("a[]", 1, 2, "expected an index"),
        ("a[01]", 1, 2, "expected an index"),
        ("a[99999999999999999999]", 1, 2, "expected an index"),
        ("a[0]b", 2, 4, "expected `.` or `[`"),
        ("é]", 0, 2, "closes nothing"),
        (r#"a["b"#, 1, 2, "never closed"),
        (r#"a["b"c]"#, 1, 5, "expected `]`"),
        (r#"["\ud83d"]"#, 0, 2, "JSON escape"),
        (r#"["\é"]"#, 0, 2, "JSON escape"),
        ("/a/b~2", 1, 4, "`~0`"),
        ("/~", 0, 1, "`~0`"),
    ] {
        let error = Path::parse(text).unwrap_err();
        assert_eq!(
            (error.kind(), error.segment(), error.offset()),
            (ErrorKind::InvalidPath, Some(segment), Some(offset)),
            "{text}"
        );
        assert!(error.to_string().contains(cause), "{error}");
        assert!(!error.is_absent());
    }
    assert!(
        Path::parse("é]").unwrap_err().to_string().starts_with("invalid path `é]` at character 2")
    );
}

#[test]
fn length_is_limited() {
    assert_eq!(Path::parse(&"/a".repeat(MAX_DEPTH)).unwrap().len(), MAX_DEPTH);
    let list = vec!["a"; MAX_DEPTH + 1];
    let built: Path = list.iter().collect();
    for error in [
        Path::parse(&".a".repeat(5_000_000)).unwrap_err(),
        list.to_path().unwrap_err(),
        built.to_path().unwrap_err(),
    ] {
        assert_eq!(error.kind(), ErrorKind::Limit);
        assert_eq!(error.to_string(), "the path is past the limit of 1000 segments");
    }
}

#[test]
fn parent_join_and_prefix() {
    let mut path = path!["a", 0].join(&path!["b"]);
    assert_eq!(path.parent(), Some(path!["a", 0]));
    assert_eq!(Path::new().parent(), None);
    assert_eq!(path.strip_prefix(&path!["a", "0"]), Some(path!["b"]));
    assert!(!path.starts_with(&path!["a", "00"]) && !path!["a"].starts_with(&path));
    assert!(!path![FromEnd(1)].starts_with(&path!["-1"]));
    assert_eq!(path.segments().rev().nth(1), Some(Index(0)));
    assert!(path.pop() && path.last() == Some(Index(0)));
    assert_eq!(format!("{path:?}"), "Path(a[0])");
}

#[test]
fn arrays_take_only_plain_decimals() {
    for key in ["-1", "01", "+1", "1.0", "length", ""] {
        assert_eq!(Segment::Key(key).index_in(5), None, "{key}");
    }
    assert_eq!(Segment::Key("-").index_in(5), Some(5));
    assert_eq!(Segment::Key("99999999999999999999999").index_in(5), Some(usize::MAX));
    assert_eq!(FromEnd(6).index_in(5), None);
}

#[test]
fn minus_zero_is_not_the_place_to_append() {
    assert_eq!(FromEnd(0).index_in(5), None);
}

#[test]
fn keys_compare_by_kind() {
    assert!(Key::from(3) == 3 && Key::from(3) != "3" && Key::from("3") != 3);
}

fn any_path() -> impl Strategy<Value = Path> {
    let chars = prop::sample::select(
        &[
            'a', '0', '1', '-', '.', '[', ']', '"', '\\', '/', '~', '\n', '\r', '\t', '\u{1}', 'é',
            '😀',
        ][..],
    );
    let step = prop_oneof![
        1 => Just(path![Segment::END]),
        4 => prop::collection::vec(chars, 0..4).prop_map(|key| path![String::from_iter(key)]),
        1 => any::<usize>().prop_map(|index| path![index]),
        1 => (0..9_usize).prop_map(|back| path![FromEnd(back)]),
    ];
    prop::collection::vec(step, 0..5).prop_map(|steps| steps.iter().flatten().collect())
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn dotted_text_parses_back(path in any_path()) {
        prop_assert_eq!(Path::parse(&path.to_string()), Ok(path));
    }

    #[test]
    fn a_pointer_parses_back_to_the_same_place(path in any_path()) {
        let parsed = Path::parse(&path.to_pointer()).unwrap();
        prop_assert!(parsed.same_place(&path) && !parsed.join(&path![0]).same_place(&path));
    }
}
