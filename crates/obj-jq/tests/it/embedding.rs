//! What a program gives a filter, and what it takes from one.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, Ordering};

use obj_format::{File, Format};
use obj_jq::{Error, ErrorKind, Filter};
use serde_json::{Value, json};

#[test]
fn a_rust_function_runs_for_each_choice_of_its_arguments() {
    let builder = Filter::builder()
        .function("tuple", 2, |input, arguments| {
            Ok([input].iter().chain(arguments).cloned().collect())
        })
        .function("length", 0, |_, _| Err("no length today".into()));
    let filter = builder.build("[0 | tuple(1, 2; 3, 4)], try length catch .").unwrap();
    let results: Vec<_> = filter.run("").unwrap().iter().map(ToString::to_string).collect();
    assert_eq!(results, ["[[0,1,3],[0,1,4],[0,2,3],[0,2,4]]", "\"no length today\""]);
    assert!(builder.build("tupel(1; 2)").unwrap_err().to_string().contains("did you mean `tuple`"));
}

#[test]
fn every_kind_of_loop_uses_up_the_steps() {
    let doubling = "(., .) | ".repeat(60) + "empty";
    let nested = format!("[0, 0] as $a | {}0{}", "$a | map(".repeat(60), ")".repeat(60));
    let retried = format!("{}error", ". as $a ?// $a | ".repeat(60));
    for filter in [
        "[repeat(1)]",
        "until(false; .)",
        "last(while(true; .))",
        "last(recurse(.))",
        "try last(range(1e18)) catch 0",
        "def f: f; f?",
        "path(last(repeat(.)))",
        "reduce range(60) as $n (0; [., .]) | last(..)",
        "reduce range(60) as $n (0; [., .]) | last(paths)",
        "reduce range(60) as $n (0; [., .]) | last(tostream)",
        "reduce range(60) as $n (0; [., .]) | walk(.)",
        &doubling,
        &nested,
        &retried,
    ] {
        let limited = Filter::builder().max_steps(2000).build(filter).unwrap();
        let error = limited.run(&Value::Null).unwrap_err();
        assert_eq!(
            error.to_string(),
            "the filter went past its limit of 2000 steps",
            "{filter:.60}"
        );
    }
}

#[test]
fn each_input_has_the_whole_budget() {
    let filter = Filter::builder().max_steps(100).build("[range(90)] | length").unwrap();
    let run = filter.prepare();
    for _ in 0..3 {
        run.for_each("", |_| Ok::<_, Error>(())).unwrap();
    }
}

#[test]
fn another_thread_can_cancel_a_run() {
    let (filter, flag) =
        (Filter::new("try until(false; .) catch 0").unwrap(), AtomicBool::new(false));
    let outcome = std::thread::scope(|scope| {
        scope.spawn(|| flag.store(true, Ordering::Relaxed));
        filter.prepare().cancel_on(&flag).for_each("", |_| Ok::<_, Error>(()))
    });
    assert_eq!(outcome.unwrap_err().kind(), ErrorKind::Cancelled);
}

#[test]
fn one_filter_with_its_variables_edits_many_files() {
    let filter = Filter::builder().variable("by", json!({"n": 3})).build(".n *= $by.n").unwrap();
    for (format, before, after) in
        [(Format::Yaml, "n: 1 # a\n", "n: 3 # a\n"), (Format::Toml, "n = 2\n", "n = 6\n")]
    {
        let file = File::parse(before, format).unwrap();
        let file =
            file.edited(|_, editor| Ok::<_, Box<dyn std::error::Error>>(filter.edit(editor)?));
        assert_eq!(file.unwrap().text(), after);
    }
}

#[test]
fn a_result_reads_into_a_type_as_its_file_does() {
    let file = File::parse("version: 1.10\nratio: 0.1\nports: [80, web]\n", Format::Yaml).unwrap();
    let filter = Filter::new("[.version, .ratio + 0.2], {ports}").unwrap();
    let results = filter.run(file.root().unwrap()).unwrap();
    assert_eq!(results[0].deserialize::<(String, f64)>().unwrap(), ("1.10".into(), 0.1 + 0.2));

    let error = results[1].deserialize::<BTreeMap<String, Vec<u16>>>().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Mismatch);
    assert!(error.to_string().starts_with("line 3, column 13: cannot read `ports[1]`"), "{error}");
}
