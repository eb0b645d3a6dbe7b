//! The names by which other crates pass their own types through serde. Such a value looks like a
//! struct with one field of text.

/// The name and the field of a `serde_json::Number`, under `arbitrary_precision`.
pub(crate) const JSON_NUMBER: &str = "$serde_json::private::Number";
/// The name and the field of a `serde_json::value::RawValue`.
pub(crate) const RAW_JSON: &str = "$serde_json::private::RawValue";
/// The name of a `toml_datetime::Datetime`.
pub(crate) const DATETIME: &str = "$__toml_private_Datetime";
/// The field of a `toml_datetime::Datetime`.
pub(crate) const DATETIME_FIELD: &str = "$__toml_private_datetime";
