//! These run on a test's own small stack.

use obj_jq::ErrorKind;

use crate::language::printed;

#[track_caller]
fn check_stopped(filter: &str) {
    assert_eq!(printed(filter).unwrap_err().kind(), ErrorKind::Limit, "{filter:.60}");
}

#[test]
fn endless_recursion_is_an_error() {
    for filter in [
        "def f: 1 + f; f",
        "def f: [f]; f",
        "def f: try f catch f; f",
        "def f: (empty, f) | .; f",
        "def f(g): f(g | g); f(.)",
        "def f: def g: {a: f}; g; f",
        "def f: [1] | walk(f); f",
        "def f: .a |= f; f",
        "def f: f | .b; path(f)",
        "def f: \"a\" | sub(\"a\"; f); f",
    ] {
        check_stopped(filter);
    }
}

#[test]
fn endless_recursion_that_takes_no_stack_is_an_error() {
    check_stopped("def f: f; f");
}

#[test]
fn deep_recursion_that_ends_works() {
    assert_eq!(
        printed("def f: if . > 0 then 1 + (. - 1 | f) else 0 end; 1000 | f").unwrap(),
        "1000"
    );
    assert_eq!(printed("def f: if . < 50000 then . + 1 | f end; 0 | f").unwrap(), "50000");
}

#[test]
fn a_deep_value_can_be_built_compared_and_freed() {
    let uses = ". == ., (tojson | length), ([..] | length), flatten, (walk(.) | contains([[]]))";
    let filter = format!("reduce range(20000) as $n (0; [.]) | {uses}");
    assert_eq!(printed(&filter).unwrap(), "true 40001 20001 [0] true");
    assert_eq!(
        printed("path(last(limit(1e5; recurse(.a))))").unwrap_err().to_string(),
        "Path too deep"
    );
}

#[test]
fn a_regex_that_backtracks_without_end_is_an_error() {
    let error = printed(r#""a" * 60 + "!" | test("^(a+)+\\1$")"#).unwrap_err();
    assert!(error.to_string().contains("backtracks past the limit"), "{error}");
}

#[test]
fn a_large_regex_runs_or_is_refused() {
    let words = |count| format!(r#""w9999" | test([range({count}) | "w\(.)$"] | join("|"))"#);
    assert_eq!(printed(&words(10_000)).unwrap(), "true");
    for filter in [r#""" | test("a|" * 200000)"#, r#""" | test("(" * 5000 + ")" * 5000)"#] {
        assert!(printed(filter).unwrap_err().to_string().contains("100000 parts"), "{filter}");
    }
}

#[test]
fn a_long_filter_runs_or_is_refused() {
    for (open, close) in [
        ("[", "]"),
        ("-", ""),
        ("1 + ", ""),
        ("try ", ""),
        ("{a:", "}"),
        ("\"\\(", ")\""),
        (". as $x | ", ""),
    ] {
        let filter = |times| format!("{}1{} | 0", open.repeat(times), close.repeat(times));
        assert_eq!(printed(&filter(4_000)).unwrap(), "0", "{open}");
        check_stopped(&filter(30_000));
    }
}
