//! Each limit from both sides.

use crate::scratch::Scratch;

/// A 2 MB stack, and 1 GB of memory to write to.
const CAPPED: &str = "ulimit -s 2048; ulimit -d 1000000;";

const COMMANDS: [&str; 12] = [
    "get -c . f",
    "set b 1 f",
    "del a.a f",
    "merge -c f f",
    "merge -i f f",
    "flatten f",
    "unflatten -c f",
    "walk f",
    "diff f f",
    "transform -c spec f",
    "resolve -c f f",
    "explain a f",
];

fn nested(depth: usize) -> Scratch {
    let text = [r#"{"a":"#.repeat(depth), "7".into(), "}".repeat(depth)].concat();
    Scratch::new().with("f", text).with("spec", r#"{"a": {"$mirror": "", "$rename": "b"}}"#)
}

#[test]
fn every_command_works_at_the_deepest_nesting() {
    let files = nested(1_000);
    for command in COMMANDS {
        files.ok(&format!("{CAPPED} objkit {command}"));
    }
    for script in
        ["objkit resolve -c f f", "objkit merge -c f f", "objkit flatten f | objkit unflatten -c"]
    {
        assert_eq!(files.ok(&format!("{CAPPED} {script}")), files.read("f"));
    }
    // Enough of them to be spread over threads.
    let many = format!(
        "{CAPPED} objkit get -c . $(yes f | head -n 60) > many; objkit unflatten -c many | objkit transform -c spec"
    );
    assert_eq!(files.ok(&many).lines().count(), 60);
}

#[test]
fn every_command_refuses_deeper_nesting() {
    let files = nested(1_000_000);
    for command in COMMANDS {
        files.fails(
            &format!("{CAPPED} objkit {command}"),
            &["f: line 1, column 5001", "limit of 1000"],
        );
    }
}

#[test]
fn growth_is_refused_under_a_memory_cap() {
    let levels: Vec<String> =
        (0..40).map(|n| format!(r#""n{}": ["$root.n{n}", "$root.n{n}"]"#, n + 1)).collect();
    let files = Scratch::new()
        .with("doubling", format!(r#"{{"n0": 1, {}}}"#, levels.join(",")))
        .with("wide", format!(r#"{{"a": [{}0]}}"#, "0,".repeat(5_000)))
        .with("square", r#"{"a": {"$glob": {"*": {"$root": "a"}}}}"#);
    assert_eq!(files.ok("objkit resolve -c --at n2 doubling"), "[[1,1],[1,1]]");
    for (command, limit) in [
        ("resolve doubling", "2000000"),
        ("transform square wide", "2000000"),
        ("walk --glob '{1..999}{1..999}{1..999}' wide", "1024"),
        (&format!("get {} wide", "/a".repeat(50_000)), "1000"),
    ] {
        let run = files.fails(&format!("{CAPPED} objkit {command}"), &["limit"]);
        assert!(run.out.is_empty() && run.err.replace(',', "").contains(limit), "{}", run.err);
    }
}

#[test]
fn a_small_main_stack_is_enough() {
    let deep = |inside| [r#"{"a":"#.repeat(999), String::from(inside), "}".repeat(999)].concat();
    let files = Scratch::new().with("spec", deep(r#"{"$rename":"b"}"#)).with("f", deep("[1]"));
    assert!(files.ok("ulimit -s 256; objkit transform -c spec f").contains("\"b\""));
}

/// An array of 80 MB on standard input, for a command that may have 64 MB.
#[cfg(target_os = "linux")]
fn with_too_little_memory(command: &str) -> String {
    let array = format!(
        "echo '['; yes '{{\"id\":7,\"t\":\"{}\"}},' | head -n 8000; echo ']'",
        "x".repeat(10_000)
    );
    format!("({array}) 2> /dev/null | (ulimit -d 64000; RAYON_NUM_THREADS=2 objkit {command})")
}

#[cfg(target_os = "linux")]
#[test]
fn an_array_larger_than_memory_is_read_element_by_element() {
    assert_eq!(Scratch::new().ok(&with_too_little_memory("get --each . id")).lines().count(), 8000);
}

#[cfg(target_os = "linux")]
#[test]
fn running_out_of_memory_is_an_error_with_a_way_out() {
    Scratch::new().fails(&with_too_little_memory("flatten"), &["memory", "--each"]);

    // Here it is not the reader that runs out.
    let files = Scratch::new().with("f", format!("[{}]", "[],".repeat(2_000_000)));
    let run = files.run("ulimit -d 50000; objkit resolve f");
    assert!(run.code == Some(2) && run.err.contains("memory"), "{run:?}");
}

#[test]
#[cfg(unix)]
fn what_a_small_file_multiplies_is_cheap_or_refused() {
    let repeated = |name: &str, below: &str| {
        format!("{name}: &{name} [{}]\n", format!("*{below},").repeat(30))
    };
    let text = format!(
        "a: &a {}\n{}{}{}",
        "x".repeat(900),
        repeated("b", "a"),
        repeated("c", "b"),
        repeated("d", "c")
    );
    let (open, close) = ("[".repeat(200), "]".repeat(200));
    let merges: String =
        (1..2000).map(|n| format!("m{n}: &m{n} {{<<: *m{}, k: {n}}}\n", n - 1)).collect();
    let tables: Vec<_> = (0..20_000).map(|n| format!(r#""t{n}": {{"v": 1}}"#)).collect();
    let files = Scratch::new()
        .with("text.yaml", text + "n: 1\n")
        .with("aliases.yaml", format!("a: &a 1\nb: {open}{}{close}\n", "*a,".repeat(20_000)))
        .with(
            "matches.json",
            format!("{}[{}1]{}", r#"{"a":"#.repeat(900), "1,".repeat(20_000), "}".repeat(900)),
        )
        .with("merges.yaml", format!("m0: &m0 {{k: 0}}\n{merges}"))
        .with("key.json", format!(r#"{{"{}": {{{}}}}}"#, "k".repeat(50_000), tables.join(",")))
        .with("loop.yaml", format!("$extends: '{}x.yaml'\n", "*/".repeat(25)));
    let capped = |command: &str| format!("{CAPPED} objkit {command}");
    assert_eq!(files.ok(&capped("get n text.yaml")), "1");
    assert!(files.ok(&capped("set a 2 aliases.yaml")).starts_with("a: &a 2\n"));
    assert!(!files.ok(&capped("set --query '$..[?@ == 1]' 2 matches.json")).contains('1'));
    assert_eq!(files.ok(&capped("get m1999.k merges.yaml")), "1999");
    files.fails(&capped("get . --to toml key.json"), &["key.json", "limit"]);
    files.fails(&capped("get . --to env key.json"), &["key.json", "limit"]);
    files.ok("ln -s . l && ln -s . m");
    files.fails(&capped("resolve -x loop.yaml"), &["loop.yaml", "limit"]);
}
