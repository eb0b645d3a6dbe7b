//! Reading files into Rust types, and writing those as whole documents.

use std::collections::BTreeMap;
use std::fmt::Debug;

use obj_format::Format::{Env, Json, Toml, Yaml};
use obj_format::{ErrorKind, File, Format, env, json, toml, yaml};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use toml_datetime::Datetime;

#[derive(Debug, PartialEq, Serialize, Deserialize)]
enum Sink {
    Stdout,
    File(String),
    Pair(u8, u8),
    Syslog { level: u8 },
    Or(Box<Sink>),
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Flat<T> {
    #[serde(flatten)]
    all: BTreeMap<String, T>,
}

#[track_caller]
fn read<T: DeserializeOwned>(format: Format, text: &str) -> T {
    File::parse(text, format).unwrap().get("v").unwrap()
}

#[track_caller]
fn error<T: DeserializeOwned + Debug>(format: Format, text: &str) -> String {
    File::parse(text, format).unwrap().get::<T>("").unwrap_err().to_string()
}

#[test]
fn every_float_is_read_and_written_exactly() {
    let next = |bits: &u64| Some(bits.wrapping_mul(0x5851_F42D_4C95_7F2D).wrapping_add(1));
    let floats = std::iter::successors(Some(1), next).map(f64::from_bits);
    let floats: Vec<_> = floats.filter(|float| float.is_finite()).take(300).collect();
    let texts = [(Json, "{\"v\": LIST}"), (Yaml, "v: LIST"), (Toml, "v = LIST")];
    for (format, text) in texts {
        assert_eq!(read::<Vec<f64>>(format, &text.replace("LIST", &format!("{floats:?}"))), floats);
    }
    let table = BTreeMap::from([("v", &floats)]);
    assert_eq!(read::<Vec<f64>>(Yaml, &yaml::to_string(&table).unwrap()), floats);
    assert_eq!(read::<Vec<f64>>(Env, &env::to_string(&table).unwrap()), floats);
    // By way of an `f64`, this one is rounded twice.
    assert_eq!(read::<f32>(Yaml, "v: 7.038531e-26"), 7.038_531e-26);
    assert_eq!(yaml::to_string(&0.1_f32).unwrap(), "0.1\n");
    assert!(error::<f32>(Json, "1e39").ends_with("the number is too large for an f32"));
}

#[test]
fn infinity_and_nan_are_floats_where_the_format_has_them() {
    let table = BTreeMap::from([("v", [f64::INFINITY, f64::NEG_INFINITY, f64::NAN])]);
    let (yaml, toml) = (yaml::to_string(&table).unwrap(), toml::to_string(&table).unwrap());
    assert_eq!((&*yaml, &*toml), ("v:\n  - .inf\n  - -.inf\n  - .nan\n", "v = [inf, -inf, nan]\n"));
    for (format, text) in [(Yaml, yaml), (Toml, toml)] {
        assert_eq!(format!("{:?}", read::<Vec<f64>>(format, &text)), "[inf, -inf, NaN]");
        let flat: Flat<Vec<f64>> = File::parse(&text, format).unwrap().get("").unwrap();
        assert_eq!(flat.all["v"][0], f64::INFINITY);
    }
    assert_eq!(json::to_string(&table).unwrap_err().to_string(), "inf is not a JSON number");
    assert!(error::<f64>(Yaml, "'.inf'").contains("invalid type: string"));
}

#[test]
fn a_yaml_scalar_is_text_as_it_is_written() {
    let texts: Vec<String> = read(Yaml, "v: [1.10, 0644, 0x1F, True, &n 1e3, *n]");
    assert_eq!(texts, ["1.10", "0644", "0x1F", "True", "1e3", "1e3"]);
    for (format, text) in
        [(Yaml, "v: !!int 1"), (Yaml, "v: ~"), (Toml, "v = 1"), (Json, "{\"v\": 1}")]
    {
        assert!(error::<BTreeMap<String, String>>(format, text).ends_with("expected a string"));
    }
}

#[test]
fn a_value_that_is_left_out_is_an_empty_container() {
    #[derive(Debug, Default, PartialEq, Deserialize)]
    #[serde(default)]
    struct Settings {
        tags: Vec<String>,
        labels: BTreeMap<String, String>,
        inner: Option<Box<Settings>>,
    }
    for (format, text) in [(Yaml, "tags:\nlabels:\ninner:\n"), (Yaml, "# a\n"), (Json, "// a\n")] {
        assert_eq!(
            File::parse(text, format).unwrap().get::<Settings>("").unwrap(),
            Settings::default()
        );
    }
    assert!(
        error::<Settings>(Yaml, "tags: null").ends_with("invalid type: null, expected a sequence")
    );
}

#[test]
fn a_format_of_only_text_is_read_as_the_type_wants() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(rename_all = "UPPERCASE")]
    struct Variables {
        port: u16,
        pin: String,
        debug: bool,
        hosts: Vec<u8>,
        proxy: Option<String>,
    }
    #[derive(Deserialize)]
    struct Outer {
        #[serde(flatten)]
        port: Port,
    }
    #[derive(Deserialize)]
    #[serde(rename_all = "UPPERCASE")]
    struct Port {
        port: u16,
        pin: String,
    }
    let text = "PORT=80\nPIN=80\nDEBUG=1\nHOSTS='1, 2'\n";
    let variables: Variables = env::from_str(text).unwrap();
    assert_eq!(
        env::to_string(&variables).unwrap(),
        "PORT='80'\nPIN='80'\nDEBUG='true'\nHOSTS='1,2'\n"
    );
    let Outer { port } = env::from_str(text).unwrap();
    assert_eq!((port.port, &*port.pin), (80, "80"));
    assert!(error::<BTreeMap<String, u16>>(Yaml, "v: '80'").contains("invalid type: string"));

    let nested = env::to_string(&json!({"db": {"port": 1}})).unwrap_err();
    assert_eq!(
        nested.to_string(),
        "cannot write `db`: .env cannot hold it in a way that reads back"
    );
}

#[test]
fn no_error_shows_the_value_of_a_variable() {
    #[derive(Debug, Deserialize)]
    #[serde(try_from = "String")]
    struct Quoting;
    impl TryFrom<String> for Quoting {
        type Error = String;
        fn try_from(text: String) -> Result<Self, String> {
            Err(format!("{:?} is wrong", text.to_uppercase()))
        }
    }
    let text = "V=hunter2\n";
    let errors = [
        error::<BTreeMap<String, u8>>(Env, text),
        error::<BTreeMap<String, Vec<u8>>>(Env, text),
        error::<BTreeMap<String, char>>(Env, text),
        error::<BTreeMap<String, Sink>>(Env, text),
        error::<BTreeMap<String, Quoting>>(Env, text),
        error::<Flat<Quoting>>(Env, text),
        error::<Flat<u8>>(Env, text),
    ];
    assert_eq!(errors[0], "line 1, column 3: cannot read `V`: invalid type: expected u8");
    assert!(!errors.concat().to_lowercase().contains("hunter"), "{errors:#?}");
}

#[test]
fn a_yaml_tag_names_a_variant() {
    let sinks = vec![
        Sink::Stdout,
        Sink::File("log".into()),
        Sink::Pair(1, 2),
        Sink::Syslog { level: 3 },
        Sink::Or(Sink::File("a".into()).into()),
    ];
    let text =
        "- Stdout\n- !File log\n- !Pair\n  - 1\n  - 2\n- !Syslog\n  level: 3\n- !Or\n  File: a\n";
    assert_eq!(yaml::to_string(&sinks).unwrap(), text);
    assert_eq!(yaml::from_str::<Vec<Sink>>(text).unwrap(), sinks);
    assert_eq!(json::from_str::<Vec<Sink>>(&json::to_string(&sinks).unwrap()).unwrap(), sinks);
    assert_eq!(read::<Option<Sink>>(Yaml, "v: !Stdout"), Some(Sink::Stdout));
    assert_eq!(read::<Sink>(Yaml, "v: {File: a}"), Sink::File("a".into()));
    assert_eq!(
        yaml::from_str::<Flat<Sink>>("v: !File a").unwrap().all["v"],
        Sink::File("a".into())
    );
    assert_eq!(read::<Value>(Yaml, "v: !Ref a"), "a");
    assert!(error::<Sink>(Yaml, "!Fille a").contains("unknown variant `Fille`"));
}

#[test]
fn a_toml_date_is_a_datetime() {
    let text = "v = 1979-05-27T07:32:00Z\n";
    let table: BTreeMap<String, Datetime> = toml::from_str(text).unwrap();
    assert_eq!(toml::to_string(&table).unwrap(), text);
    assert_eq!(toml::from_str::<Flat<Datetime>>(text).unwrap().all, table);
    assert_eq!(read::<Datetime>(Yaml, &yaml::to_string(&table).unwrap()), table["v"]);
    assert_eq!(read::<String>(Toml, text), "1979-05-27T07:32:00Z");

    let mut file = File::parse("", Toml).unwrap();
    file.set("v", table["v"]).unwrap();
    assert_eq!(file.text(), text);
}

#[test]
fn a_key_may_be_a_number() {
    let ports = BTreeMap::from([(80_u16, "web".to_owned())]);
    assert_eq!(yaml::to_string(&ports).unwrap(), "80: web\n");
    assert_eq!(yaml::from_str::<BTreeMap<u16, String>>("80: web").unwrap(), ports);
    assert_eq!(
        toml::from_str::<BTreeMap<u16, String>>(&toml::to_string(&ports).unwrap()).unwrap(),
        ports
    );
    assert!(
        error::<BTreeMap<u8, String>>(Yaml, "a: b")
            .starts_with("line 1, column 4: cannot read `a`")
    );
}

#[test]
fn none_is_null_unless_the_format_has_no_null() {
    #[derive(Serialize)]
    struct Proxy {
        host: Option<u8>,
        port: u8,
    }
    let proxy = Proxy { host: None, port: 1 };
    assert_eq!(yaml::to_string(&proxy).unwrap(), "host: null\nport: 1\n");
    assert_eq!(toml::to_string(&proxy).unwrap(), "port = 1\n");
    assert_eq!(toml::to_string(&json!({"a": null})).unwrap_err().kind(), ErrorKind::Unwritable);
}

#[test]
fn the_deepest_file_is_read_on_a_small_stack() {
    let text = format!("v: {}{}", "[".repeat(999), "]".repeat(999));
    let read = move || yaml::from_str::<Flat<Value>>(&text).unwrap().all["v"].is_array();
    assert!(std::thread::Builder::new().stack_size(2 << 20).spawn(read).unwrap().join().unwrap());
}

#[test]
fn an_item_tells_how_it_is_written() {
    let text = "a: 1\n# one\n# two\nbase: &b !Ref x # beside\ncopy: *b\n";
    let file = File::parse(text, Yaml).unwrap();
    let [base, copy] = ["base", "copy"].map(|key| file.root().unwrap().get(key).unwrap());
    assert_eq!(
        (base.comments_above(), base.trailing_comment()),
        (vec!["# one", "# two"], Some("# beside"))
    );
    assert_eq!((base.tag(), base.anchor(), base.alias()), (Some("!Ref"), Some("b"), None));
    assert_eq!((copy.tag(), copy.anchor(), copy.alias()), (Some("!Ref"), None, Some("b")));
    assert_eq!(base.key_position().unwrap().to_string(), "line 4, column 1");
    assert_eq!(file.root().unwrap().key_position(), None);
}

#[test]
fn positions_far_into_a_text_are_right() {
    let json = format!("[{}\"é\", 7]", "\"é\",\r\n".repeat(2_000));
    let doc = obj_text::Document::parse(&json).unwrap();
    let file = File::parse(&json, Yaml).unwrap();
    for root in [doc.root().into(), file.root().unwrap()] {
        assert_eq!(root.get("[-1]").unwrap().position().to_string(), "line 2001, column 6");
    }
}
