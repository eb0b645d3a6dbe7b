use obj_query::{ErrorKind, Filter, Query};
use serde_json::json;

#[test]
fn errors_name_the_character_and_the_cause() {
    let queries = [
        "users",
        "$.a ",
        "$.é.a-b",
        "$.0",
        "$.@id",
        "$.a.[0]",
        "$[a]",
        "$[01]",
        "$[-0]",
        "$[9007199254740992]",
        "$[1 2]",
        "$['a",
        r"$['\q']",
        r"$['\ud83c']",
        r"$['\u+123']",
        "$['\u{1b}']",
        "$[?@.a = 1]",
        "$[?@.a =~ /x/]",
        "$[?@.a and @.b]",
        "$[?@.a-b == 1]",
        "$[?.a == 1]",
        "$[?@.a == ada]",
        "$[?@.a == 1.]",
        "$[?(@.a]",
        "$[?true]",
        "$[?!@.a == 1]",
        "$[?@.* == 1]",
        "$[?lenght(@) == 1]",
        "$[?startswith(@, 'a')]",
        "$[?length(@)]",
        "$[?length(@, 1) == 1]",
        "$[?count(1) == 1]",
        "$[?match(@)]",
        "$[?match(@, 'a') == true]",
    ];
    let mut errors = Vec::from(queries.map(|text| Query::parse(text).unwrap_err()));
    errors.push(Query::parse_lenient("users[x]").unwrap_err());
    errors.push(Filter::parse("@.a == 1]").unwrap_err());
    errors.push(Query::parse(&format!("${0}!{0}", ".é".repeat(99))).unwrap_err());
    assert!(errors.iter().all(|it| it.kind() == ErrorKind::Syntax && it.offset().is_some()));
    insta::assert_snapshot!(errors.iter().map(|it| format!("{it}\n")).collect::<String>());
}

#[test]
fn the_leading_dollar_may_be_left_out_on_request() {
    for (short, full) in [
        ("a[0]", "$.a[0]"),
        ("*.a", "$.*.a"),
        ("[0]", "$[0]"),
        ("..a", "$..a"),
        (".a", "$.a"),
        (".", "$"),
        ("$.a", "$.a"),
    ] {
        let (query, doc) = (Query::parse_lenient(short).unwrap(), json!({"a": [{"a": 1}]}));
        assert_eq!(query.to_string(), full);
        assert_eq!(query.select(&doc).unwrap(), crate::query(full).select(&doc).unwrap());
    }
}

#[test]
fn serde_reads_and_writes_the_text() {
    let json = json!(["$.a[?@ > 1]", "@.a"]);
    let both: (Query, Filter) = serde_json::from_value(json.clone()).unwrap();
    assert_eq!(serde_json::to_value(both).unwrap(), json);
    let error = serde_json::from_value::<Query>(json!("$[")).unwrap_err();
    assert!(error.to_string().contains("at character 3"), "{error}");
}

#[test]
fn threads_share_a_query() {
    let (query, filter) = (crate::query("$[?match(@, 'a+')]"), Filter::parse("@[1]").unwrap());
    let doc = json!(["aa", "b"]);
    let run = || (query.count(&doc).unwrap(), filter.matches(&doc).unwrap());
    assert_eq!(std::thread::scope(|scope| scope.spawn(run).join().unwrap()), (1, true));
}
