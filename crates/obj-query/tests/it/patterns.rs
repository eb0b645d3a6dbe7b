use obj_query::Filter;
use serde_json::json;

use crate::check;

/// Whether `text` matches as a whole, with the pattern as a literal and from the document.
fn matches(pattern: &str, text: &str) -> (bool, Option<String>) {
    let doc = json!({"pattern": pattern, "text": text});
    let literal = Filter::parse(&format!("match(@.text, {})", doc["pattern"])).unwrap();
    let found = Filter::parse("match(@.text, @.pattern)").unwrap();
    let is_match = literal.matches(&doc).unwrap();
    assert_eq!(found.matches(&doc).unwrap(), is_match, "{pattern}");
    (is_match, literal.warning().map(ToString::to_string))
}

#[test]
fn patterns_mean_what_i_regexp_says() {
    for (pattern, fits, fits_not) in [
        ("a|b", "b", "ab"),
        ("a.", "a\u{2028}", "a\r"),
        ("(ab){2,3}c?", "abab", "ab"),
        ("a{02}", "aa", "a"),
        (r"\p{Lu}\P{L}", "É1", "é1"),
        (r"[\p{Nd}a-c-]+", "-b٣", "d"),
        ("[^-a]", "\n", "-"),
        ("[a&&b~~]+", "&~a", "c"),
        (r"[\--/]", ".", "0"),
        (r"# \.\n", "# .\n", "#.\n"),
        ("()|", "", "a"),
        ("^a*$", "aa", "^a"),
    ] {
        assert_eq!(matches(pattern, fits), (true, None), "{pattern}");
        assert_eq!(matches(pattern, fits_not), (false, None), "{pattern}");
    }
}

#[test]
fn every_category_is_known() {
    let all = "L Ll Lm Lo Lt Lu M Mc Me Mn N Nd Nl No P Pc Pd Pe Pf Pi Po Ps \
               Z Zl Zp Zs S Sc Sk Sm So C Cc Cf Cn Co";
    for name in all.split(' ') {
        assert_eq!(matches(&format!(r"\p{{{name}}}"), "$"), (matches!(name, "S" | "Sc"), None));
    }
}

#[test]
fn other_dialects_match_nothing_and_give_a_warning() {
    let patterns =
        r"\d (?i)1 1*? 1** [] [1 (1 1) 1{,2} 1{2,1} [2-1] [[:digit:]] \p{Greek} \b1 1\ 1}";
    for pattern in patterns.split(' ') {
        let (is_match, warning) = matches(pattern, "1");
        assert!(!is_match && warning.is_some_and(|it| it.contains("not I-Regexp")), "{pattern}");
    }
}

#[test]
fn search_looks_anywhere_and_each_value_may_bring_its_pattern() {
    check(
        r#"[["abc", "b"], ["abc", "^b"], ["abc", "c$"], [1, "1"], ["1", 1]]"#,
        &[("$[?search(@[0], @[1])][1]", r#"["b", "c$"]"#), ("$[?match(@[0], @[1])]", "[]")],
    );
}
