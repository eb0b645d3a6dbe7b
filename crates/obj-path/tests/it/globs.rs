use obj_path::{ErrorKind, Glob, Key, KeyGlob, Path};
use proptest::prelude::*;

#[test]
fn the_dialect() {
    for (glob, matching, others) in [
        ("/a/*", &["/a/b", "/a/", "/a/.x"][..], &["/a", "/a/b/c", "/A/b"][..]),
        ("**/id", &["/id", "/a/b/id"], &["/id/a", "/uid"]),
        ("/a/**", &["/a/b", "/a/b/c"], &["/a"]),
        ("a/**/**/b", &["/a/b", "/a/x/y/b"], &["/b"]),
        ("/u**", &["/u", "/uid"], &["/u/id"]),
        ("/?", &["/é", "/😀"], &["/ab", "/"]),
        ("/[a-cé][!0]", &["/é1", "/b-"], &["/d1", "/a0"]),
        (r"/[]a-][\]]", &["/]]", "/-]"], &["/b]"]),
        ("/{a,b/{c,}}", &["/a", "/b/c", "/b/"], &["/b"]),
        ("/{3..1}{a..b}", &["/1a", "/3b"], &["/4a", "/1c"]),
        ("/{08..10}", &["/09", "/10"], &["/9"]),
        ("/{id}", &["/{id}"], &["/id"]),
        ("/{{a,b}}", &["/{a}"], &["/a"]),
        (r"/a\*\/\~", &["/a*~1~0"], &["/ab~1~0"]),
        ("/a~1*", &["/a~1b"], &["/a/b"]),
        ("!/a/**", &["/a", "/b/c"], &["/a/b"]),
        ("!!/a", &["/a"], &["/b"]),
        ("/v/{0..999}/x", &["/v/0/x", "/v/999/x"], &["/v/1000/x", "/v/999"]),
    ] {
        let compiled: Glob = glob.parse().unwrap();
        for pointer in matching.iter().chain(others) {
            assert_eq!(
                compiled.matches(&pointer.parse().unwrap()),
                matching.contains(pointer),
                "{glob} on {pointer}"
            );
        }
    }
}

#[test]
fn errors_point_at_the_spot() {
    for (glob, offset, cause) in [
        ("", 0, "empty"),
        ("/a/[b", 3, "never closed"),
        ("/{a,{b}", 1, "never closed"),
        ("/a/@(b|c)", 3, "braces"),
        ("!(a)", 0, "extglob"),
        ("/a\\", 2, "escapes nothing"),
        ("/[z-a]", 2, "backwards"),
        ("/[[:alpha:]]", 2, "named classes"),
        ("/~tmp", 1, "`~0`"),
    ] {
        let error = Glob::new(glob).unwrap_err();
        assert_eq!(
            (error.kind(), error.offset()),
            (ErrorKind::InvalidPattern, Some(offset)),
            "{glob}"
        );
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn expansion_is_limited() {
    for glob in [
        "{a,b}".repeat(10),
        "{1..1024}".into(),
        "{".repeat(1000) + &"}".repeat(1000),
        "/*".repeat(1000),
    ] {
        assert_eq!(Glob::new(&glob).unwrap().as_str(), glob);
    }
    for (glob, limit) in [
        ("{a,b}".repeat(500), "1024 choices"),
        ("{0..1024}".into(), "1024 choices"),
        ("{1..99999999999999999999}".into(), "1024 choices"),
        (format!("{{{}}}", ",".repeat(100_000)), "1024 choices"),
        ("{".repeat(100_000), "1000 nested braces"),
        ("/a".repeat(1001), "1000 segments"),
        ("{1..1024}".to_owned() + &"x".repeat(10_000), "2000000 characters"),
    ] {
        let error = Glob::new(&glob).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit);
        assert!(error.to_string().contains(limit), "{error}");
    }
}

#[test]
fn stars_do_not_backtrack_without_end() {
    assert!(!KeyGlob::new(&("*a".repeat(40) + "b")).unwrap().matches(&"a".repeat(5_000)));
}

#[test]
fn a_key_glob_sees_the_key_unescaped() {
    let glob: KeyGlob = "!{~*,a/b}".parse().unwrap();
    assert!(glob.matches("a") && !glob.matches("~/x.y") && !glob.matches("a/b"));
}

fn joined(parts: &'static [&'static str]) -> impl Strategy<Value = String> {
    prop::collection::vec(prop::sample::select(parts), 1..5)
        .prop_map(|parts| parts.iter().map(|part| format!("/{part}")).collect())
}

fn any_glob() -> impl Strategy<Value = String> {
    joined(&["a", "b", "*", "**", "a*", "*b", "?", "[ab]", "{a,ab}", "{a/b,b}"])
}

fn any_pointer() -> impl Strategy<Value = String> {
    joined(&["a", "b", "ab", "c"])
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn agrees_with_globset_where_the_dialects_overlap(glob in any_glob(), pointer in any_pointer()) {
        let theirs = globset::GlobBuilder::new(&glob).literal_separator(true).build().unwrap().compile_matcher();
        prop_assert_eq!(Glob::new(&glob).unwrap().matches(&Path::parse(&pointer).unwrap()), theirs.is_match(&pointer));
    }

    #[test]
    fn pruning_never_hides_a_match(negated: bool, glob in any_glob(), pointer in any_pointer()) {
        let glob = Glob::new(&format!("{}{glob}", "!".repeat(negated.into()))).unwrap();
        let (mut state, mut is_pruned) = (glob.start(), false);
        for key in pointer.split('/').skip(1) {
            is_pruned |= !glob.can_match_below(&state) || glob.only_key(&state).is_some_and(|only| only != key);
            state = glob.step(&state, Key::Name(key));
        }
        prop_assert!(!(is_pruned && glob.is_match(&state)));
    }
}

#[test]
fn the_last_key_is_known_only_if_every_match_ends_with_it() {
    for (glob, key) in [
        ("**/a~1b", Some("a/b")),
        ("{x,y/*}/id", Some("id")),
        ("/{a,b}", None),
        ("/a/**", None),
        ("!/a", None),
    ] {
        assert_eq!(Glob::new(glob).unwrap().last_key(), key, "{glob}");
    }
}

#[test]
fn a_large_glob_still_knows_its_only_key() {
    let glob = Glob::new("/{0..99}/x").unwrap();
    assert_eq!(glob.only_key(&glob.step(&glob.start(), Key::Index(99))), Some("x"));
    assert_eq!(glob.to_string(), KeyGlob::new(glob.as_str()).unwrap().to_string());
}
