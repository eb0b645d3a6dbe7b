use std::collections::BTreeMap;
use std::net::IpAddr;

use base_config::Config;
use serde::{Deserialize, Serialize};

use crate::{builder, stack};

#[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Settings {
    port: u16,
    debug: Option<bool>,
    ratio: Option<f32>,
    level: Option<Level>,
    address: Option<IpAddr>,
    ids: Option<Vec<u8>>,
    codes: Option<BTreeMap<u16, String>>,
    db: Option<Db>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Db {
    host: String,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
enum Level {
    Info,
    Custom(u8),
}

#[test]
fn text_becomes_what_the_type_wants() {
    let variables = [
        ("A_PORT", "8080"),
        ("A_DEBUG", "true"),
        ("A_RATIO", "0.5"),
        ("A_IDS", "[1, 2]"),
        ("A__DB__HOST", "007"),
    ];
    let layers =
        stack(&["{level: {Custom: '3'}, codes: {404: gone}}"]).env("A").variables(variables);
    let wanted = Settings {
        port: 8080,
        debug: Some(true),
        ratio: Some(0.5),
        level: Some(Level::Custom(3)),
        address: None,
        ids: Some(vec![1, 2]),
        codes: Some([(404, "gone".into())].into()),
        db: Some(Db { host: "007".into() }),
    };
    assert_eq!(layers.load().unwrap().extract::<Settings>().unwrap(), wanted);
    assert_eq!(builder().defaults(&wanted).load().unwrap().extract::<Settings>().unwrap(), wanted);
}

#[test]
fn errors_name_the_line_or_the_variable_and_a_missing_field_blames_no_layer() {
    let faults = [
        "port: 70000",
        "port: high",
        "port: $root.ratio\nratio: 0.5",
        "port: ${env.PW}",
        "prot: 1",
        "zzz: 1",
        "level: Inof",
        "address: nowhere",
        "ids: [1, null]",
        "db: {}",
        "db: {hots: h}",
    ];
    let base = || stack(&["port: 1"]).env("A").variables([("PW", "hunter2")]);
    let mut layers: Vec<_> = faults.map(|text| base().text("2.yaml", text)).into();
    let variables = [
        ("A_LEVEL", "hunter2"),
        ("A_ADDRESS", "hunter2"),
        ("A_IDS", r#"["hunter2"]"#),
        ("A_DEBGU", "hunter2"),
    ];
    layers.extend(variables.map(|variable| base().variables([variable])));
    let fail = |layers: base_config::Builder| {
        layers.load().unwrap().extract::<Settings>().unwrap_err().to_string()
    };
    let report = layers.into_iter().map(fail).collect::<Vec<_>>().join("\n");
    assert!(!report.contains("hunter2"));
    insta::assert_snapshot!(report);
}

#[test]
fn a_types_own_message_does_not_give_a_variable_away() {
    #[derive(Debug, Deserialize)]
    #[serde(try_from = "String")]
    struct Token;
    impl TryFrom<String> for Token {
        type Error = String;
        fn try_from(text: String) -> Result<Self, String> {
            Err(format!("bad token {}", text.to_uppercase()))
        }
    }
    #[derive(Debug, Deserialize)]
    struct Flat {
        #[serde(flatten)]
        _rest: BTreeMap<String, u8>,
    }

    let config = builder().env("A").variables([("A_T", "hunter2")]).load().unwrap();
    assert_eq!(
        config.get::<Token>("t").unwrap_err().to_string(),
        "A_T: at `t`: the value does not fit its type"
    );
    assert!(!config.extract::<Flat>().unwrap_err().to_string().contains("hunter2"));
}

#[test]
fn a_config_and_its_errors_cross_threads() {
    let config: Config = stack(&["port: 1"]).load().unwrap();
    let error = std::thread::scope(|scope| scope.spawn(|| config.get::<u8>("prot")).join());
    assert!(error.unwrap().unwrap_err().to_string().ends_with("did you mean `port`?"));
}
