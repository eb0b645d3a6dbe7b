use obj_jq::{Error, ErrorKind, Filter};
use obj_text::Document;
use serde_json::{Value, json};

pub(crate) fn printed(filter: &str) -> Result<String, Error> {
    let filter = Filter::new(filter)?;
    let results: Vec<_> = filter.run(&Value::Null)?.iter().map(ToString::to_string).collect();
    Ok(results.join(" "))
}

#[test]
fn filters_give_what_jq_gives() {
    let lines = include_str!("language.txt").lines();
    let lines: Vec<_> = lines.filter(|line| !line.is_empty() && !line.starts_with('#')).collect();
    for case in lines.chunks(2) {
        assert_eq!(printed(case[0]).unwrap(), case[1].trim(), "{}", case[0]);
    }
}

#[test]
fn errors_in_the_text_point_at_the_place() {
    let filters = [
        ".a |\n  selct(.b)",
        "map(1; 2)",
        "def double: . * 2; doubel",
        "(def f: 1; f) | f",
        ". as $name | $nmae",
        "break $out",
        "if . then 1",
        "[1, 2",
        ".a b",
        "{a: 1,, b}",
        r#""\q""#,
        ".a |",
        r#""\ud83d\ude00" | 1. | nope"#,
        ".a = strenv(TAG)",
        ".a = env(TAG)",
        r#". * load("b.yaml")"#,
        "with(.a; .b = 1)",
        "sort_keys(..)",
        "explode(.)",
        ".[] as $x ireduce (0; . + $x)",
        "select(di == 0)",
        ".spec.my-long-key",
    ];
    let errors =
        filters.map(|filter| format!("{filter:?}: {}\n", Filter::new(filter).unwrap_err()));
    insta::assert_snapshot!(errors.concat());
}

/// Here jq refuses, or gives a wrong answer.
#[test]
fn some_filters_do_better_than_in_jq() {
    for (filter, expected) in [
        (r#""é" | gsub(""; "-"), test("\\pL"), capture("(?P<c>.)").c"#, r#""-é-" true "é""#),
        (r#""2024-03-05T12:00:00.5+02:00" | fromdate"#, "1709632800.5"),
        (r#""2024-W10-2" | strptime("%G-W%V-%u") | todate"#, r#""2024-03-05T00:00:00Z""#),
        (r#""2024 065 Tue" | strptime("%Y %j %a") | todate"#, r#""2024-03-05T00:00:00Z""#),
        (r#""1" | test("(x)?(?(1)[[:alpha:]])1"; "i")"#, "true"),
        (r#""0000-01-01" | strptime("%F")[6]"#, "6"),
    ] {
        assert_eq!(printed(filter).unwrap(), expected, "{filter}");
    }
}

#[test]
fn an_error_in_a_run_is_at_the_value() {
    let doc = Document::parse("{\n  \"a\": [1],\n  \"b\": 5\n}").unwrap();
    for (filter, line) in
        [(".b[]", 3), (".b | ascii_upcase", 3), ("1 + .a", 2), ("error(\"x\")", 1)]
    {
        let error = Filter::new(filter).unwrap().run(doc.root()).unwrap_err();
        assert_eq!((error.kind(), error.position().unwrap().line()), (ErrorKind::Failed, line));
    }
}

#[test]
fn a_filter_sees_only_what_it_is_given() {
    assert_eq!(printed("env, $ENV, [inputs], input_filename").unwrap(), "{} {} [] null");
    let filter = Filter::with_variables("$a", &["a"]).unwrap();
    assert_eq!(filter.run(&json!(1)).unwrap_err().to_string(), "`$a` has no value");
}

#[test]
fn halt_is_an_error_that_the_filter_cannot_catch() {
    assert_eq!(printed("try halt catch 1").unwrap_err().kind(), ErrorKind::Halted(0));
    let error = printed("\"bye\" | halt_error(3)").unwrap_err();
    assert_eq!(
        (error.kind(), &*error.to_string()),
        (ErrorKind::Halted(3), "the filter halted: bye")
    );
}

#[test]
fn one_filter_serves_several_threads() {
    let filter = &Filter::new(". * 2").unwrap();
    std::thread::scope(|scope| {
        for n in 0..3 {
            scope.spawn(move || {
                assert_eq!(filter.run(&json!(n)).unwrap()[0].to_value().unwrap(), n * 2)
            });
        }
    });
}
