use obj_format::Format::{self, Toml, Yaml};
use obj_format::{ErrorKind, File};

fn failure(text: &str, format: Format) -> Option<ErrorKind> {
    File::parse(text, format).err().map(|error| error.kind())
}

/// Texts in which `1` is inside `depth` containers.
fn nested(depth: usize) -> [(Format, String); 6] {
    let wrap =
        |open: &str, close: &str, times| format!("{}1{}", open.repeat(times), close.repeat(times));
    [
        (Yaml, wrap("[", "]", depth)),
        (Yaml, wrap("- ", "", depth)),
        (Toml, format!("a = {}", wrap("[", "]", depth - 1))),
        (Toml, format!("a = {}", wrap("{a = ", "}", depth - 1))),
        (Toml, format!("{}a = 1", "a.".repeat(depth - 1))),
        (Toml, format!("[{}a]\na = 1", "a.".repeat(depth - 2))),
    ]
}

#[test]
fn everything_works_at_the_deepest_nesting() {
    for (format, text) in nested(1_000) {
        let mut file = File::parse(&text, format).unwrap();
        let written = format.write(file.document().unwrap().root()).unwrap();
        assert_eq!(File::parse(written, format).unwrap().json(), file.json());
        file.update(&file.json().replace('1', "2")).unwrap();
        assert_eq!(file.text(), text.replace('1', "2"));
    }
}

#[test]
fn deeper_nesting_is_refused() {
    for (format, text) in nested(1_001).into_iter().chain(nested(50_000)) {
        assert_eq!(failure(&text, format), Some(ErrorKind::Limit), "{}", &text[..20]);
    }
    let chain: String = (1..1_100).map(|n| format!("- &a{n} [*a{}]\n", n - 1)).collect();
    assert_eq!(failure(&format!("- &a0 1\n{chain}"), Yaml), Some(ErrorKind::Limit));
}

#[test]
fn aliases_that_multiply_are_refused() {
    let bomb = |first: &str, levels| {
        let level = |n| format!("a{n}: &a{n} [{}]\n", format!("*a{}, ", n - 1).repeat(9));
        format!("a0: &a0 {first}\n") + &(1..levels).map(level).collect::<String>()
    };
    let spread_over_documents = format!("{}---\n", bomb("x", 7)).repeat(10);
    for text in [bomb("x", 12), bomb(&"x".repeat(100_000), 5), spread_over_documents] {
        let error = File::parse(text, Yaml).unwrap_err();
        assert!(error.to_string().contains("past the limit of 2000000 nodes"), "{error}");
    }
}

#[test]
fn a_number_in_another_base_has_a_limit() {
    assert_eq!(failure(&format!("0x{}", "f".repeat(4_097)), Yaml), Some(ErrorKind::Limit));
}

#[test]
fn long_runs_of_comments_and_long_keys_are_no_limit() {
    assert_eq!(failure(&format!("a:\n{}  - 1\n", "# c\n".repeat(5_000)), Yaml), None);
    let value = serde_json::json!({"k".repeat(2_000): [1]});
    assert_eq!(
        File::parse(Yaml.write(&value).unwrap(), Yaml).unwrap().json(),
        format!("{value}\n")
    );
}
