use std::error::Error;

use obj_format::{File, Format};
use obj_jq::Filter;

pub(crate) fn edited(format: Format, text: &str, filter: &str) -> Result<File, Box<dyn Error>> {
    let (file, filter) = (File::parse(text, format)?, Filter::new(filter)?);
    file.edited(|_, editor| Ok(filter.edit(editor)?))
}

#[track_caller]
pub(crate) fn check(before: &str, filter: &str, after: &str) {
    check_in(Format::Yaml, before, filter, after);
}

#[track_caller]
pub(crate) fn check_in(format: Format, before: &str, filter: &str, after: &str) {
    assert_eq!(edited(format, before, filter).unwrap().text(), after, "{filter}");
}

#[track_caller]
pub(crate) fn check_refusal(before: &str, filter: &str, cause: &str) {
    let error = edited(Format::Yaml, before, filter).unwrap_err().to_string();
    assert!(error.contains(cause), "{filter}: {error}");
}

#[test]
fn items_that_differ_only_in_a_tag_are_told_apart() {
    let list = "- !Ref x\n- !Sub x\n";
    check(list, "del(.[0])", "- !Sub x\n");
    check(list, ".[:1]", "- !Ref x\n");
    check(list, "reverse", "- !Sub x\n- !Ref x\n");
    check(list, ".[1] as $last | [$last]", "- !Sub x\n");
    check(list, ".[1:] + [\"x\"]", "- !Sub x\n- x\n");
}

#[test]
fn a_changed_item_keeps_its_comment() {
    let list = "- 1 # one\n- 2 # two\n- 3 # three\n";
    check(list, "map(select(. > 1) * 10) | reverse", "- 30 # three\n- 20 # two\n");
    check(list, "[.[] + 10]", "- 11 # one\n- 12 # two\n- 13 # three\n");
    check(list, "[3, 1]", "- 3 # three\n- 1 # one\n");
    check(list, "walk(numbers += 10)", "- 11 # one\n- 12 # two\n- 13 # three\n");
}

#[test]
fn a_member_keeps_its_comment() {
    let map = "b: 0x10 # bee\na: 'x' # ay\n";
    check(map, "{a, b}", "a: 'x' # ay\nb: 0x10 # bee\n");
    check(map, "{c: .b, a}", "c: 0x10 # bee\na: 'x' # ay\n");
    check(map, "{a: .b, b: .a}", "a: 0x10 # ay\nb: 'x' # bee\n");
    check(map, "to_entries | sort_by(.key) | from_entries", "a: 'x' # ay\nb: 0x10 # bee\n");
    check(map, ". * {a: \"z\"}", "b: 0x10 # bee\na: 'z' # ay\n");
    check(map, "{c: 1} + .", "c: 1\nb: 0x10 # bee\na: 'x' # ay\n");
}

#[test]
fn what_stays_equal_keeps_its_bytes() {
    let text = "a: &a {x: 0x10, s: 'é'}\nb:\n  <<: *a   # shared\nc: [ *a, !Ref r, 1.50 ]\n";
    for filter in
        ["tojson | fromjson", "(.. | numbers) *= 1", "with_entries(.)", "map_values(.)", ".b = .a"]
    {
        check(text, filter, text);
    }
}

#[test]
fn an_alias_follows_its_anchor_or_is_replaced_whole() {
    let text = "a: &a\n  x: 1\nb: *a\n";
    check(text, ".a.x = 2", "a: &a\n  x: 2\nb: *a\n");
    check(text, ".b = {x: 1, z: 2}", "a: &a\n  x: 1\nb:\n  x: 1\n  z: 2\n");
    for filter in [".b.x = 2", ".a.x = 2 | .b.x = 1"] {
        assert!(edited(Format::Yaml, text, filter).unwrap_err().to_string().contains("alias"));
    }
}

#[test]
fn a_toml_float_stays_one() {
    let file = edited(Format::Toml, "f = 1.5\ni = 2\n", ".[] *= 2").unwrap();
    assert_eq!(file.text(), "f = 3.0\ni = 4\n");
}

#[test]
fn a_filter_is_one_step_among_others() {
    let file = File::parse("list:\n  - 2 # two\nport: 1\n", Format::Yaml).unwrap();
    let filter = Filter::new(".list |= sort | .port += 1").unwrap();
    let file = file.edited(|_, editor| {
        editor.set("list[-]", 1)?.set("port", 80)?.comment("port", "http")?;
        filter.edit(editor)?;
        editor.set("list[-]", 3)?;
        Ok::<_, Box<dyn Error>>(())
    });
    assert_eq!(file.unwrap().text(), "list:\n  - 1\n  - 2 # two\n  - 3\nport: 81 # http\n");
}

#[test]
fn a_key_that_is_no_text_is_not_lost() {
    let error = edited(Format::Json, r#"{"\ud800": 1, "\ud801": 2}"#, ".a = 3").unwrap_err();
    assert!(error.to_string().contains("half a surrogate pair"), "{error}");
}

#[test]
fn a_result_that_is_too_deep_is_refused() {
    let error = edited(Format::Json, "[]", "reduce range(1000) as $n (.; [.])").unwrap_err();
    assert!(error.to_string().contains("limit of 1000 levels"), "{error}");
}

#[test]
fn a_result_that_keeps_doubling_meets_the_growth_limit() {
    check_refusal(
        "a: 1\n",
        ".a = reduce range(40) as $n (0; [., .])",
        "past the limit of 2000000 nodes",
    );
    check_refusal("a: 1\n", "reduce range(40) as $n (.; {a: ., b: .})", "past the limit");
    let wide = format!("a: {:?}\n", [0; 5000]);
    check_refusal(&wide, ".b = [range(500) as $n | .a]", "past the limit");
    let printed = obj_jq::Filter::new("reduce range(40) as $n (0; [., .])").unwrap();
    assert_eq!(printed.run("").err().map(|it| it.kind()), Some(obj_jq::ErrorKind::Limit));
}
