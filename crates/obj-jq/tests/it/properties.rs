//! A random update of a file gives the data that the filter prints, and leaves the rest alone.

use obj_format::{File, Format};
use obj_jq::Filter;
use proptest::prelude::*;
use proptest::sample::select;
use serde_json::Value;

use crate::edits::edited;

/// The same data in each format. A line is marked with the key at the top that it belongs to.
const FILES: [(Format, &str); 3] = [
    (
        Format::Yaml,
        "num:   0x10 # num\ntext: 'b c' # text\n\nlist: # list\n  - 3   # list 3\n  - \"a\" # list a\n  - 1.50\n\
         flow: [ 2, 1 ] # flow\nmap: # map\n  # map z\n  z:  1 # map\n  k: {deep: [true]} # map\n\
         rows: # rows\n  - id: 2 # rows\n    v: b\n  # rows 1\n  - id: 1 # rows\n    v: a\n",
    ),
    (
        Format::Toml,
        "num   = 0x10 # num\ntext = 'b c' # text\n\nlist = [ # list\n  3,   # list 3\n  \"a\", # list a\n  1.50,\n]\n\
         flow = [ 2, 1 ] # flow\n\n[map] # map\n# map z\nz =  1 # map\nk = {deep = [true]} # map\n\n\
         [[rows]] # rows\nid = 2 # rows\nv = 'b'\n\n# rows 1\n[[rows]] # rows\nid = 1 # rows\nv = 'a'\n",
    ),
    (
        Format::Json,
        "{\n  \"num\":   16, //# num\n  \"text\": \"b\\u0020c\", //# text\n\n  \"list\": [ //# list\n    3,   //# list 3\n    \
         \"a\", //# list a\n    1.50,\n  ],\n  \"flow\": [ 2, 1 ], //# flow\n  \"map\": { //# map\n    //# map z\n    \
         \"z\":  1, //# map\n    \"k\": {\"deep\": [true]}, //# map\n  },\n  \"rows\": [ //# rows\n    \
         {\"id\": 2, \"v\": \"b\"}, //# rows\n    //# rows 1\n    {\"id\": 1, \"v\": \"a\"}, //# rows\n  ],\n}\n",
    ),
];
const KEYS: [&str; 7] = ["num", "text", "list", "flow", "map", "rows", "new"];
const BELOW: [&str; 9] = ["", "", "", "[0]", "[-1]", "[]", ".z", ".k.deep", "[1:]"];
const CHANGES: &str = r#"5 ; "x: y" ; "two\nlines" ; [] ; {} ; empty ; . + . ; [.] ; {w: .} ; tojson ; sort ; reverse ; unique ; .[1:] ; .[0] ; flatten ; [.[]] ; map([.]) ; map(select(. != 1)) ; . + [{id: 0}] ; [7] + . ; sort_by(.id) ; group_by(type) ; to_entries ; with_entries(.key += "2") ; {n: 1} + . ; . * {k: {more: 1}} ; del(.z) ; walk(numbers += 1) ; $old.map ; $old.rows ; $old.list[1:] + $old.flow ; [$old.rows[1], $old.text] ; $old.map + ."#;

const NOT_TOML: [&str; 2] = ["TOML has no null", "only tables can stand among"];

/// A key at the top, and a filter that changes only that member.
fn update() -> impl Strategy<Value = (&'static str, String)> {
    let changes = select(CHANGES.split(" ; ").collect::<Vec<_>>());
    (select(&KEYS[..]), select(&BELOW[..]), changes)
        .prop_map(|(key, below, change)| (key, format!("((.{key}{below} |= ({change}))? // .)")))
}

/// TOML's `2.0` is jq's `2`.
fn by_float(value: Value) -> Value {
    match value {
        Value::Number(number) => number.as_f64().into(),
        Value::Array(all) => all.into_iter().map(by_float).collect(),
        Value::Object(all) => all.into_iter().map(|(key, it)| (key, by_float(it))).collect(),
        other => other,
    }
}

proptest! {
    #[test]
    fn an_edit_gives_what_the_filter_prints((format, text) in select(&FILES[..]), updates in prop::collection::vec(update(), 1..5)) {
        let (touched, steps): (Vec<_>, Vec<_>) = updates.into_iter().unzip();
        let source = format!(". as $old | {}", steps.join(" | "));
        let (old, filter) = (File::parse(text, format).unwrap(), Filter::new(&source).unwrap());
        let printed = filter.run(old.root().unwrap()).unwrap()[0].to_value().unwrap();
        let new = match edited(format, text, &source) {
            Err(error) if NOT_TOML.iter().any(|it| error.to_string().contains(it)) => return Ok(()),
            new => new.map_err(|error| TestCaseError::fail(format!("{source}: {error}")))?,
        };
        prop_assert_eq!(by_float(new.get("").unwrap()), by_float(printed), "{}", source);

        let owner = |line: &'static str| line.split_once("# ")?.1.split(' ').next();
        let mut rest = new.text().lines();
        for line in text.lines().filter(|line| owner(line).is_some_and(|key| !touched.contains(&key))) {
            prop_assert!(rest.any(|it| it == line), "{source} disturbs {line:?}:\n{}", new.text());
        }
    }
}
