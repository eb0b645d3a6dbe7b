//! What a filter sees of a file beyond its data, the comments that it writes, and files inside strings.

use obj_format::{File, Format};
use obj_jq::Filter;

use crate::edits::edited;

/// The results for each document.
fn seen(format: Format, text: &str, filter: &str) -> String {
    let (file, filter) = (File::parse(text, format).unwrap(), Filter::new(filter).unwrap());
    let results = file.roots().flat_map(|root| filter.run(root).unwrap());
    results.map(|it| it.to_string()).collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn check(format: Format, before: &str, filter: &str, after: &str) {
    assert_eq!(edited(format, before, filter).unwrap().text(), after, "{filter}");
    assert_eq!(edited(format, after, filter).unwrap().text(), after, "{filter}, again");
}

#[track_caller]
fn check_refused(format: Format, text: &str, filter: &str, part: &str) {
    let error = edited(format, text, filter).unwrap_err().to_string();
    assert!(error.contains(part), "{filter}: {error}");
}

#[test]
fn every_format_tells_places_and_comments() {
    let filter =
        "[head_comment, (.b | line, column, head_comment, line_comment), (.a | line_comment)]";
    for (format, text, column) in [
        (Format::Yaml, "# top\na: 0\n# one\n#  two\nb: 1 # end\n", 4),
        (Format::Toml, "# top\na = 0\n# one\n#  two\nb = 1 # end\n", 5),
        (Format::Json, "// top\n{\"a\": 0,\n// one\n//  two\n\"b\": 1 /* end */\n}", 6),
    ] {
        assert_eq!(
            seen(format, text, filter),
            format!(r#"["top",5,{column},"one\n two","end",null]"#)
        );
    }
}

#[test]
fn tags_anchors_and_documents_are_told() {
    let yaml = "[&x !Ref a, *x, b, 1, 1.0, .inf, true, null, [], {}]";
    let tags = r#""!Ref !Ref !!str !!int !!float !!float !!bool !!null !!seq !!map""#;
    assert_eq!(seen(Format::Yaml, yaml, r#"map(tag) | join(" ")"#), tags);
    assert_eq!(seen(Format::Yaml, yaml, "[.[0, 1, 2] | anchor]"), r#"["x",null,null]"#);
    assert_eq!(seen(Format::Yaml, "a: 1\n---\na: 2\n", ".a | document_index"), "0 1");
    assert_eq!(seen(Format::Json, "[1] [2]", ".[0] | document_index"), "0 1");
    assert_eq!(
        seen(Format::Json, "1", "0.5 | [line, document_index, tag]"),
        r#"[null,null,"!!float"]"#
    );
}

#[test]
fn a_key_with_a_dash_is_not_taken_for_a_subtraction() {
    assert!(Filter::new(".image-tag").unwrap_err().to_string().contains(r#"."image-tag""#));
    assert_eq!(seen(Format::Json, r#"{"a": 3}"#, "(.a - line), (def line: 2; .a-line)"), "2 1");
}

#[test]
fn a_line_comment_is_written_replaced_or_removed() {
    let yaml = "a: 0x10 # old\nl:\n  - x\nm:\n  k: 1\n";
    let set = r#"(.a, .l[0], .m) |= set_line_comment("new")"#;
    check(Format::Yaml, yaml, set, "a: 0x10 # new\nl:\n  - x # new\nm: # new\n  k: 1\n");
    check(Format::Yaml, yaml, ".a |= set_line_comment(null)", "a: 0x10\nl:\n  - x\nm:\n  k: 1\n");
    check(
        Format::Yaml,
        "a: 1\n",
        r#".a |= set_line_comment(7) | .a = 2 | .b = (.a | line_comment)"#,
        "a: 2 # 7\nb: \"7\"\n",
    );
    check(Format::Toml, "a = 1\n", r#".b = (2 | set_line_comment("new"))"#, "a = 1\nb = 2 # new\n");
    check(Format::Json, "[\n  1 // old\n]", r#"map(set_line_comment("new"))"#, "[\n  1 // new\n]");
}

#[test]
fn a_head_comment_is_written_replaced_or_removed() {
    let set = r#".b |= set_head_comment("x\n\nc: 2")"#;
    check(Format::Yaml, "a: |\n  t\n# old\nb: 1\n", set, "a: |\n  t\n# x\n#\n# c: 2\nb: 1\n");
    check(Format::Toml, "a = 1\r\n\r\n[b]\r\n", set, "a = 1\r\n\r\n# x\r\n#\r\n# c: 2\r\n[b]\r\n");
    check(
        Format::Json,
        "{ // c\n  \"b\": 1\n}",
        set,
        "{ // c\n  // x\n  //\n  // c: 2\n  \"b\": 1\n}",
    );
    check(Format::Yaml, "a: 1\n# old\nb: 1\n", r#".b |= set_head_comment("")"#, "a: 1\nb: 1\n");
    check(
        Format::Yaml,
        "l:\n  - k: 1\n",
        r#".l[0].k |= set_head_comment("x")"#,
        "l:\n  # x\n  - k: 1\n",
    );
    check(
        Format::Yaml,
        "a: 1\n",
        r#".n = ({k: 1} | set_head_comment("x") | .k = 2)"#,
        "a: 1\n# x\n\"n\":\n  k: 2\n",
    );
}

#[test]
fn the_comments_at_the_top_are_the_documents() {
    check(Format::Yaml, "# old\n\na: 1\n", r#"set_head_comment("x")"#, "# x\n\na: 1\n");
    check(
        Format::Yaml,
        "# licence\na: 1\n",
        r#".a |= set_head_comment("x")"#,
        "# licence\n\n# x\na: 1\n",
    );
    check(Format::Yaml, "a: 1\n", r#".a |= set_head_comment("x")"#, "# x\na: 1\n");
    check(Format::Yaml, "a: 1\n---\na: 2\n", "set_head_comment(.a)", "# 1\na: 1\n---\n# 2\na: 2\n");
}

#[test]
fn a_comment_that_has_no_place_is_refused() {
    for (text, filter, part) in [
        ("a: 1\n", r#".a |= set_line_comment("x\nb: 2")"#, "several lines"),
        ("a: 1\n", r#".a |= set_head_comment("x\rb: 2")"#, "control character"),
        ("a: 1\n", r#"set_line_comment("x")"#, "no line"),
        (
            "a: [1, 2]\n",
            r#".a[1] |= set_head_comment("x")"#,
            "column 8: an entry in the middle of a line",
        ),
        ("a: &a\n  k: 1\nb: *a\n", r#".b.k |= set_head_comment("x")"#, "alias"),
        ("a: &a\n  k: 1\nb: *a\n", r#".b.k |= set_line_comment("x")"#, "alias"),
    ] {
        check_refused(Format::Yaml, text, filter, part);
    }
    check_refused(Format::Json, "[\n1\n]", r#".[0] |= set_head_comment("x")"#, "standard JSON");
}

/// The string that `filter` makes of the string `text`.
fn converted(text: &str, filter: &str) -> String {
    match Filter::new(filter).unwrap().run(text) {
        Ok(results) => results[0].as_str().map_or_else(|| results[0].to_string(), String::from),
        Err(error) => error.to_string(),
    }
}

#[test]
fn a_file_in_a_string_goes_back_with_the_smallest_change() {
    let yaml = "# top\nn:   0x10 # en\nl:\n- !Ref b # bee\n- &a a\nc: *a\n";
    for (change, old, new) in [
        (".", "", ""),
        ("walk(.)", "", ""),
        (".n += 1", "0x10", "0x11"),
        (".l |= sort", "- !Ref b # bee\n- &a a\n", "- &a a\n- !Ref b # bee\n"),
        (r#"with_entries(.key |= sub("n"; "m"))"#, "n: ", "m: "),
        (r#".n |= set_line_comment(line_comment + "!")"#, "# en", "# en!"),
    ] {
        let filter = format!("from_yaml | {change} | to_yaml");
        assert_eq!(converted(yaml, &filter), yaml.replacen(old, new, 1), "{change}");
    }
    assert_eq!(
        converted("{ \"a\": [1.50,2] }", "from_json | .a[1] = 3 | to_json"),
        "{ \"a\": [1.50,3] }"
    );
    assert_eq!(converted("a = 1.0 # c\n", "from_toml | .a += 1 | to_toml"), "a = 2.0 # c\n");
    assert_eq!(converted("# none yet\n", "from_yaml | .a = 1 | to_yaml"), "# none yet\na: 1\n");
    assert_eq!(converted(yaml, "from_yaml | [.l[0] | tag, line]"), r#"["!Ref",4]"#);
}

#[test]
fn any_other_value_is_written_afresh() {
    assert_eq!(converted("a:\n  k: 1 # c\n", "from_yaml | .a | to_yaml"), "k: 1 # c\n");
    assert_eq!(converted("a: 1\n", "from_yaml | to_toml"), "a = 1\n");
    assert_eq!(converted("", r#"{a: ["no"]} | to_yaml"#), "a:\n  - \"no\"\n");
    for (text, filter, part) in [
        ("a: [", "from_yaml", "cannot be read as YAML: line 1"),
        ("a: 1\n---\nb: 2\n", "from_yaml", "one document"),
        ("", "{a: null} | to_toml", "cannot be written as TOML"),
        ("", "1 | from_yaml", "only strings"),
    ] {
        assert!(converted(text, filter).contains(part), "{}", converted(text, filter));
    }
}

#[test]
fn each_format_has_its_pair_of_conversions() {
    for format in Format::ALL {
        let name = format.keyword();
        assert!(Filter::new(&format!("from_{name} | to_{name}")).is_ok(), "{name}");
    }
}
