//! What commands print, read into answers that can be compared.

use anyhow::{Context, Result};
use objkit::path::Path;
use serde_json::{Deserializer, Value};

/// JSON values, one after another.
pub(super) fn values(output: &str) -> Result<Value> {
    Ok(Deserializer::from_str(output).into_iter::<Value>().collect::<Result<_, _>>()?)
}

/// The values that `objkit walk` prints, without their pointers.
pub(super) fn walked_values(output: &str) -> Result<Value> {
    output.lines().map(|line| Ok(walked(line)?.1)).collect()
}

/// What `objkit walk` prints, as an object of pointer to scalar.
pub(super) fn walked_leaves(output: &str) -> Result<Value> {
    scalars(output.lines().map(walked))
}

/// Lines such as `json.a["b"] = 1;`, as an object of pointer to scalar.
pub(super) fn gron_leaves(output: &str) -> Result<Value> {
    scalars(output.lines().map(|line| {
        let statement = line.strip_prefix("json").and_then(|rest| rest.strip_suffix(';'));
        let (path, value) = statement.and_then(|text| text.split_once(" = ")).context("no `=`")?;
        Ok((Path::parse(path)?.to_pointer(), value.parse()?))
    }))
}

/// Lines such as `[["a",0],1]`, as an object of pointer to scalar.
pub(super) fn path_value_leaves(output: &str) -> Result<Value> {
    scalars(output.lines().map(|line| {
        let (keys, value): (Vec<Value>, Value) = serde_json::from_str(line)?;
        let tokens = keys.iter().map(|key| key.as_str().map_or(key.to_string(), str::to_owned));
        Ok((jsonptr::PointerBuf::from_tokens(tokens).to_string(), value))
    }))
}

fn walked(line: &str) -> Result<(String, Value)> {
    let (pointer, value) = line.split_once('\t').context("no tab")?;
    Ok((pointer.to_owned(), value.parse()?))
}

fn scalars(entries: impl Iterator<Item = Result<(String, Value)>>) -> Result<Value> {
    entries.filter(|entry| !matches!(entry, Ok((_, Value::Object(_) | Value::Array(_))))).collect()
}
