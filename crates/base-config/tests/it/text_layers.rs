//! INI and Java properties as layers.

use base_config::{Builder, Config, ErrorKind};
use serde_json::{Value, json};

const BASE: &str = "db: {port: 1, tls: false, name: x, ids: [1], hosts: [{weight: 1}]}\n";

fn over_base(name: &str, text: &str) -> Builder {
    Config::builder().text("base.yaml", BASE).text(name, text)
}

#[test]
fn values_take_the_types_of_what_they_override() {
    let ini = "[db]\nport = 2\ntls = true\nname = 007\nids = 3, 4\nnew = 5\n";
    let wanted = json!({"db": {
        "port": 2, "tls": true, "name": "007", "ids": [3, 4], "hosts": [{"weight": 1}], "new": "5",
    }});
    assert_eq!(over_base("a.ini", ini).extract::<Value>().unwrap(), wanted);
}

#[test]
fn the_keys_of_properties_nest() {
    let text = "db.hosts[1].weight=3\ndb.hosts[0].weight=2\ndb.zones[a.org]=eu\n";
    let config: Value = over_base("a.properties", text).extract().unwrap();
    assert_eq!(config["db"]["hosts"], json!([{"weight": 2}, {"weight": 3}]));
    assert_eq!(config["db"]["zones"], json!({"a.org": "eu"}));
}

#[test]
fn with_nothing_below_the_field_gives_the_type() {
    #[derive(Debug, PartialEq, serde::Deserialize)]
    struct Db {
        port: u16,
        ids: Vec<u8>,
    }
    let config = Config::builder().text("a.properties", "port=2\nids=3,4\n");
    assert_eq!(config.extract::<Db>().unwrap(), Db { port: 2, ids: vec![3, 4] });
}

#[test]
fn an_error_has_its_line() {
    let error = over_base("a.properties", "# c\ndb.port = high\n").load().unwrap_err();
    assert_eq!((error.kind(), error.position()), (ErrorKind::WrongType, Some((2, 11))));
    let error = over_base("a.properties", "a=1\na.b=2\n").load().unwrap_err();
    assert!(
        error.to_string().starts_with("a.properties: line 2, column 1: `a.b` cannot"),
        "{error}"
    );
}
