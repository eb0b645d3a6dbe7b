//! What commands print, read into answers that can be compared: a count and a checksum.

use anyhow::{Context, Result, ensure};
use objkit::path::Path;
use serde_json::{Deserializer, Value, json};

use super::checksum::Checksum;

/// JSON values, one after another.
pub(super) fn values(output: &str) -> Result<Value> {
    in_order(each_value(output))
}

/// The same in any order, as RFC 9535 allows for `..`.
pub(super) fn unordered_values(output: &str) -> Result<Value> {
    in_any_order(each_value(output))
}

/// Values, and the number of lines that they take.
pub(super) fn laid_out(output: &str) -> Result<Value> {
    Ok(json!([values(output)?, output.lines().count()]))
}

/// What `objkit diff` prints, as the answer to whether the files are equal.
pub(super) fn three_differences(output: &str) -> Result<Value> {
    ensure!(output.lines().count() == 3, "these are not the three changes: {output:.300}");
    Ok(false.into())
}

/// The values that `objkit walk` prints, without their pointers.
pub(super) fn walked_values(output: &str) -> Result<Value> {
    in_order(output.lines().map(|line| Ok(serde_json::from_str(walked(line)?.1)?)))
}

/// The scalars that `objkit walk` prints, with their pointers.
pub(super) fn walked_leaves(output: &str) -> Result<Value> {
    in_any_order(output.lines().filter(|line| !is_container(line)).map(|line| {
        let (pointer, value) = walked(line)?;
        leaf(pointer, value)
    }))
}

/// The same, from lines such as `json.a["b"] = 1;`.
pub(super) fn gron_leaves(output: &str) -> Result<Value> {
    let statements = output.lines().map(|line| line.trim_end_matches(';'));
    in_any_order(statements.filter(|line| !is_container(line)).map(|line| {
        let statement = line.strip_prefix("json").and_then(|text| text.split_once(" = "));
        let (path, value) = statement.context("no `=`")?;
        leaf(&Path::parse(path)?.to_pointer(), value)
    }))
}

/// The same, from lines such as `[["a",0],1]`.
pub(super) fn path_value_leaves(output: &str) -> Result<Value> {
    in_any_order(output.lines().map(|line| {
        let (keys, value): (Vec<Value>, Value) = serde_json::from_str(line)?;
        let tokens = keys.iter().map(|key| key.as_str().map_or(key.to_string(), str::to_owned));
        leaf(jsonptr::PointerBuf::from_tokens(tokens).as_str(), &value.to_string())
    }))
}

fn each_value(output: &str) -> impl Iterator<Item = Result<Checksum>> {
    Deserializer::from_str(output).into_iter().map(|value| Ok(value?))
}

fn walked(line: &str) -> Result<(&str, &str)> {
    line.split_once('\t').context("no tab")
}

fn is_container(line: &str) -> bool {
    line.ends_with([']', '}'])
}

fn leaf(pointer: &str, value: &str) -> Result<Checksum> {
    Ok(Checksum::of((pointer, serde_json::from_str::<Checksum>(value)?.0)))
}

fn in_order(parts: impl Iterator<Item = Result<Checksum>>) -> Result<Value> {
    combine(parts, |so_far, part| Checksum::of((so_far, part)).0)
}

fn in_any_order(parts: impl Iterator<Item = Result<Checksum>>) -> Result<Value> {
    combine(parts, u64::wrapping_add)
}

fn combine(
    parts: impl Iterator<Item = Result<Checksum>>,
    add: fn(u64, u64) -> u64,
) -> Result<Value> {
    let (mut count, mut checksum) = (0, 0);
    for part in parts {
        (count, checksum) = (count + 1, add(checksum, part?.0));
    }
    Ok(json!({"count": count, "checksum": checksum}))
}
