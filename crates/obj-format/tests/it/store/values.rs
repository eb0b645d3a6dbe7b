//! Fields, defaults, aliases, variants and anchors.

use std::collections::BTreeMap;

use obj_format::File;
use obj_format::Format::{Env, Json, Toml, Yaml};
use serde::{Deserialize, Serialize};
use toml_datetime::Datetime;

use super::{refusal, stored};

#[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
struct Server {
    #[serde(alias = "listen")]
    port: Option<u16>,
    ratio: f64,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    tags: Vec<String>,
    limits: Limits,
}

#[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
struct Limits {
    low: u8,
    high: u8,
}

type Servers = BTreeMap<String, Server>;

fn at<'s>(servers: &'s mut Servers, name: &str) -> &'s mut Server {
    servers.get_mut(name).unwrap()
}

#[test]
fn only_the_changed_value_is_written() {
    let change = |server: &mut Server| server.port = Some(81);
    let texts = [
        (Yaml, "port: 80 # web\nratio: 0.10\n# theirs\nother: [1,2]\n"),
        (Toml, "port = 80 # web\nratio = 1e-1\n[other]\na = 1\n"),
        (Json, "{\"port\": 80 /* web */, \"ratio\": 0.10, \"other\": 1}"),
        (Env, "port=80 # web\nratio='0.10'\nOTHER=\"$HOME\"\n"),
    ];
    for (format, text) in texts {
        assert_eq!(stored(format, text, change), text.replace("80", "81"));
    }
}

#[test]
fn none_or_a_skipped_field_removes_its_key() {
    let change = |server: &mut Server| (server.port, server.tags) = (None, vec![]);
    assert_eq!(stored(Toml, "x = 1\n# why\nport = 80\ntags = ['a']\n", change), "x = 1\n");
    assert_eq!(stored(Yaml, "x: 1\nport: null\ntags: [a]\n", change), "x: 1\nport: null\n");
}

#[test]
fn a_default_is_written_only_if_it_changed() {
    let change = |server: &mut Server| server.limits.high = 9;
    assert_eq!(stored(Yaml, "x: 1\n", change), "x: 1\nlimits:\n  high: 9\n");
    assert_eq!(stored(Yaml, "limits: # few\n", change), "limits: # few\n  high: 9\n");
    assert_eq!(stored(Yaml, "# mine\n", change), "# mine\nlimits:\n  high: 9\n");
    assert_eq!(
        stored(Json, "// mine\n", |server: &mut Server| server.ratio = 1.0),
        "// mine\n{\n  \"ratio\": 1.0\n}\n"
    );
}

#[test]
fn a_struct_gets_the_fields_that_it_needs_once_it_is_written() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Outer {
        #[serde(default)]
        strict: Strict,
        #[serde(default = "wide")]
        limits: Limits,
    }
    #[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
    struct Strict {
        a: u8,
        b: u8,
    }
    fn wide() -> Limits {
        Limits { low: 1, high: 9 }
    }
    assert_eq!(
        stored(Yaml, "x: 1\n", |it: &mut Outer| it.strict.a = 1),
        "x: 1\nstrict:\n  a: 1\n  b: 0\n"
    );
    assert_eq!(
        stored(Yaml, "x: 1\n", |it: &mut Outer| it.limits.low = 2),
        "x: 1\nlimits:\n  low: 2\n  high: 9\n"
    );
}

#[test]
fn none_over_a_default_is_null_if_the_format_has_it() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Timed {
        #[serde(default = "some")]
        timeout: Option<u8>,
    }
    fn some() -> Option<u8> {
        Some(30)
    }
    assert_eq!(stored(Yaml, "x: 1\n", |it: &mut Timed| it.timeout = None), "x: 1\ntimeout: null\n");
    assert_eq!(
        refusal(Toml, "timeout = 5\n", |it: &mut Timed| it.timeout = None),
        "line 1, column 11: cannot change `timeout`: the file would not read back as the value"
    );
}

#[test]
fn a_key_is_edited_under_its_alias() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Flat {
        #[serde(flatten)]
        server: Server,
    }
    let text = "decoy: 80\nlisten: 80 # web\n";
    assert_eq!(
        stored(Yaml, text, |it: &mut Server| it.port = Some(1)),
        "decoy: 80\nlisten: 1 # web\n"
    );
    assert_eq!(
        stored(Yaml, text, |it: &mut Flat| it.server.port = Some(1)),
        "decoy: 80\nlisten: 1 # web\n"
    );
    assert_eq!(stored(Yaml, text, |it: &mut Server| it.port = None), "decoy: 80\n");
    assert_eq!(stored(Env, "listen=80\n", |it: &mut Flat| it.server.port = Some(1)), "listen=1\n");
}

#[test]
fn what_comes_by_an_anchor_changes_only_where_the_value_does() {
    let text = "a: &a\n  port: 1\n  x: 1\nb:\n  <<: *a\nc: *a\n";
    let all = |servers: &mut Servers| servers.values_mut().for_each(|it| it.port = Some(2));
    assert_eq!(stored(Yaml, text, all), text.replace("port: 1", "port: 2"));
    assert_eq!(
        stored(Yaml, text, |it: &mut Servers| at(it, "b").port = Some(2)),
        text.replace("<<: *a\n", "<<: *a\n  port: 2\n")
    );
    assert_eq!(
        stored(Yaml, text, |it: &mut Servers| at(it, "b").port = None),
        text.replace("<<: *a\n", "<<: *a\n  port: null\n")
    );
    assert_eq!(
        stored(Yaml, text, |it: &mut Servers| at(it, "a").port = Some(2)),
        "a: &a\n  port: 2\n  x: 1\nb:\n  <<: *a\n  port: 1\nc:\n  port: 1\n  x: 1\n"
    );
}

#[test]
fn a_renamed_entry_of_a_map_keeps_its_unknown_keys() {
    let rename = |servers: &mut Servers| {
        let server = servers.remove("a").unwrap();
        servers.insert("z".into(), server);
    };
    assert_eq!(stored(Yaml, "a:\n  x: 1 # mine\nb: {}\n", rename), "z:\n  x: 1 # mine\nb: {}\n");
}

#[test]
fn a_variant_keeps_its_form() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    enum Sink {
        Off,
        File(String),
        Net { port: u8 },
    }
    let set = |text: &str, new: Sink| {
        stored(Yaml, text, |it: &mut BTreeMap<String, Sink>| drop(it.insert("v".into(), new)))
    };
    assert_eq!(
        set("v: !Net\n  port: 1\n  x: 1\n", Sink::Net { port: 2 }),
        "v: !Net\n  port: 2\n  x: 1\n"
    );
    assert_eq!(set("v: !File a # log\n", Sink::File("b".into())), "v: !File b # log\n");
    assert_eq!(set("v: !File a\n", Sink::Net { port: 2 }), "v: !Net\n  port: 2\n");
    assert_eq!(set("v: !File a\n", Sink::Off), "v: \"Off\"\n");
    assert_eq!(set("v: 'Off'\n", Sink::File("a".into())), "v: !File 'a'\n");
    assert_eq!(set("v:\n  File: a\n", Sink::Net { port: 2 }), "v:\n  Net:\n    port: 2\n");
    assert_eq!(set("{}\n", Sink::File("a".into())), "v: !File a\n");
}

#[test]
fn dates_infinities_and_number_keys_are_written_as_the_format_has_them() {
    let date: Datetime = "2026-01-02".parse().unwrap();
    let add = |it: &mut BTreeMap<String, Datetime>| _ = it.insert("v".into(), date);
    assert_eq!(stored(Toml, "", add), "v = 2026-01-02\n");
    assert_eq!(stored(Toml, "v = 2000-01-01 # then\n", add), "v = 2026-01-02 # then\n");
    let infinite = |server: &mut Server| server.ratio = f64::INFINITY;
    assert_eq!(stored(Toml, "ratio = 1.0\n", infinite), "ratio = inf\n");
    assert_eq!(stored(Yaml, "x: 1\n", infinite), "x: 1\nratio: .inf\n");
    let add = |it: &mut BTreeMap<u16, bool>| _ = it.insert(80, true);
    assert_eq!(stored(Yaml, "# ports\n", add), "# ports\n80: true\n");
    assert_eq!(stored(Env, "tags=a\n", |it: &mut Server| it.tags.push("b".into())), "tags=a,b\n");
}

#[test]
fn a_part_of_a_file_is_stored_at_its_path() {
    let mut file = File::parse("x: 1\n", Yaml).unwrap();
    file.store("a.b", &Server { port: Some(1), ..Server::default() }).unwrap();
    file.store("n", &Some(1)).unwrap();
    assert_eq!(file.text(), "x: 1\na:\n  b:\n    port: 1\n\"n\": 1\n");
    file.store("n", &None::<u8>).unwrap();
    file.store("absent", &None::<u8>).unwrap();
    assert_eq!(file.text(), "x: 1\na:\n  b:\n    port: 1\n");
    let error = file.store("a", &1).unwrap_err();
    assert_eq!(error.to_string(), "line 3, column 3: invalid type: map, expected i32");
}

#[test]
fn a_value_that_would_not_read_back_is_refused() {
    #[derive(Serialize, Deserialize)]
    struct Cached {
        #[serde(skip_deserializing)]
        hits: u8,
    }
    assert_eq!(
        refusal(Yaml, "x: 1\n", |it: &mut Cached| it.hits = 1),
        "cannot change `hits`: the file would not read back as the value"
    );
}

#[test]
fn a_skipped_struct_keeps_its_key_only_for_its_unknown_keys() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Outer {
        #[serde(default, skip_serializing_if = "is_default")]
        limits: Limits,
    }
    fn is_default(limits: &Limits) -> bool {
        *limits == Limits::default()
    }
    let reset = |outer: &mut Outer| outer.limits.low = 0;
    assert_eq!(stored(Yaml, "x: 1\nlimits: {low: 1}\n", reset), "x: 1\n");
    assert_eq!(
        stored(Yaml, "x: 1\nlimits: {low: 1, mine: 1}\n", reset),
        "x: 1\nlimits: {mine: 1}\n"
    );
}

#[test]
fn another_variant_gets_the_fields_that_it_needs() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(tag = "type")]
    enum Store {
        Disk {
            path: String,
            #[serde(default)]
            retries: u8,
        },
        Cloud {
            retries: u8,
        },
    }
    let change = |store: &mut Store| *store = Store::Cloud { retries: 0 };
    assert_eq!(
        stored(Yaml, "type: Disk\npath: p\nx: 1\n", change),
        "type: Cloud\nx: 1\nretries: 0\n"
    );
}

#[test]
#[cfg(all(feature = "ini", feature = "properties"))]
fn a_nested_struct_is_stored_in_the_formats_of_only_text() {
    use obj_format::Format::{Ini, Properties};

    let change = |server: &mut Server| (server.port, server.limits.high) = (Some(81), 9);
    assert_eq!(
        stored(Ini, "listen = 80\n\n[limits]\n; mine\nx = 1\n", change),
        "listen = 81\n\n[limits]\n; mine\nx = 1\nhigh = 9\n"
    );
    assert_eq!(
        stored(Properties, "port=80\n# mine\nlimits.x=1\n", change),
        "port=81\n# mine\nlimits.x=1\nlimits.high=9\n"
    );
}
