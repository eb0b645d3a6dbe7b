use obj_jq::{Builder, Error, Filter};
use serde_json::Value;

fn library() -> Builder {
    Filter::builder()
        .module("math.jq", "module {}; def twice: . * 2; def length: 7; def broken: missing;")
        .module("more.jq", r#"include "math"; def four_times: twice | twice; def odd: 7 * 5 % 3;"#)
        .module("ports.json", "80 1.50")
        .module(
            "net.jq",
            r#"import "ports" as $ports; def port: $ports[0]; def own($ports): $ports;"#,
        )
        .module("loop.jq", r#"include "loop"; def f: 1;"#)
        .module("bad.jq", "def f: 1;\ndef g: 1 +;")
}

fn printed(builder: &Builder, filter: &str) -> Result<String, Error> {
    let filter = builder.build(filter)?;
    let results: Vec<_> = filter.run(&Value::Null)?.iter().map(ToString::to_string).collect();
    Ok(results.join(" "))
}

#[test]
fn a_module_gives_functions_or_data() {
    for (filter, expected) in [
        (r#"include "math"; 2 | twice, length"#, "4 7"),
        (r#"import "math" as m; import "more" as n; 2 | m::twice, n::four_times, length"#, "4 8 2"),
        (r#"include "more"; def twice: 0; 1 | four_times, odd"#, "4 2"),
        (r#"import "ports" as $p; $p, $p::p[0]"#, "[80,1.50] 80"),
        (r#"include "net"; port, own(1)"#, "80 1"),
        (r#"import "ports" as $p {raw: true}; $p"#, r#""80 1.50""#),
        (r#"include "absent" {optional: true}; include "math" {"optional": true}; 1 | twice"#, "2"),
    ] {
        assert_eq!(printed(&library(), filter).unwrap(), expected, "{filter}");
    }
}

#[test]
fn errors_name_the_module_and_the_place() {
    let filters = [
        r#"include "absent"; ."#,
        r#"include "loop"; ."#,
        r#"include "bad"; ."#,
        r#"include "math"; broken"#,
        r#"include "more"; twice"#,
        r#"include "net"; $ports"#,
        r#"import "math" as m; m::twise"#,
        r#"import "math"; ."#,
    ];
    let errors = filters.map(|it| format!("{it}: {}\n", printed(&library(), it).unwrap_err()));
    insta::assert_snapshot!(errors.concat());
}

#[test]
fn files_are_out_of_reach_without_a_library_path() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("v1.2")).unwrap();
    std::fs::write(folder.path().join("v1.2/v1.2.jq"), "def one: 1;").unwrap();
    let by_search = format!("include \"v1.2\" {{search: {:?}}}; one", folder.path());
    let error = printed(&Filter::builder(), &by_search).unwrap_err();
    assert!(error.to_string().contains("there is no module `v1.2.jq`"), "{error}");

    let builder = Filter::builder().library_path([folder.path()]);
    assert_eq!(printed(&builder, r#"include "v1.2"; one"#).unwrap(), "1");
}
