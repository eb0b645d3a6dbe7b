//! A flattened `Option`, whose errors serde drops.

use serde::Deserialize;

use crate::with;

#[derive(Debug, PartialEq, Deserialize)]
struct Settings {
    name: String,
    #[serde(flatten)]
    proxy: Option<Proxy>,
    #[serde(flatten)]
    tls: Option<Tls>,
}

#[derive(Debug, PartialEq, Deserialize)]
struct Proxy {
    proxy: String,
}

#[derive(Debug, PartialEq, Deserialize)]
#[serde(rename_all = "camelCase")]
struct Tls {
    cert: String,
    tls_port: u16,
    strict: Option<bool>,
}

fn read(layer: &str, variables: &[(&str, &str)]) -> Result<Option<Tls>, String> {
    let settings = with(&["name: a", layer], variables).extract::<Settings>();
    settings.map(|it| it.tls).map_err(|error| error.to_string())
}

#[test]
fn it_is_none_only_if_none_of_its_keys_is_given() {
    assert_eq!(read("other: 1", &[]), Ok(None));
    let tls = Tls { cert: "c".into(), tls_port: 1, strict: None };
    assert_eq!(read("cert: c\ntlsPort: 1", &[]), Ok(Some(tls)));
}

#[test]
fn a_variable_finds_its_field_and_is_read_as_that_wants() {
    let variables = [("APP_CERT", "007"), ("APP_TLS_PORT", "007"), ("APP_STRICT", "1")];
    assert_eq!(
        read("", &variables),
        Ok(Some(Tls { cert: "007".into(), tls_port: 7, strict: Some(true) }))
    );
}

#[test]
fn a_bad_or_lost_value_is_an_error() {
    assert_eq!(
        read("cert: c\ntlsPort: 70000", &[]).unwrap_err(),
        "2.yaml: line 2, column 10: at `tlsPort`: expected u16, found integer `70000`"
    );
    assert_eq!(
        read("cert: c", &[("APP_TLS_PORT", "hunter2")]).unwrap_err(),
        "APP_TLS_PORT: at `tlsPort`: expected u16, found text that is not one"
    );
    assert_eq!(read("cert: c", &[]).unwrap_err(), "at `tlsPort`: no layer gives a value");
}

#[test]
fn errors_that_a_type_means_to_drop_stay_dropped() {
    #[derive(Debug, PartialEq, Deserialize)]
    struct Outer {
        #[serde(flatten)]
        peer: Peer,
        #[serde(flatten)]
        lenient: Option<Lenient>,
    }
    #[derive(Debug, PartialEq, Deserialize)]
    #[serde(untagged)]
    enum Peer {
        Tcp { host: String, port: u16 },
        Url { url: String },
    }
    #[derive(Debug, PartialEq, Deserialize)]
    struct Lenient {
        #[serde(deserialize_with = "or_zero")]
        level: u8,
    }
    fn or_zero<'de, D: serde::Deserializer<'de>>(value: D) -> Result<u8, D::Error> {
        Ok(u8::deserialize(value).unwrap_or(0))
    }
    let outer: Outer = with(&["host: h\nurl: u\nlevel: high"], &[]).extract().unwrap();
    assert_eq!(
        outer,
        Outer { peer: Peer::Url { url: "u".into() }, lenient: Some(Lenient { level: 0 }) }
    );
}
