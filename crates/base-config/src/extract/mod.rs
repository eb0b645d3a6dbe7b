//! Reading a config into a Rust type, and saying who is to blame if it does not fit.

mod lenient;
mod mismatch;

use base_core::Node;
use base_core::internal::{variables, without_variables};
use obj_path::Path;
use obj_path::internal::{Size, printable, stack};
use serde::de::DeserializeOwned;
use serde_json::Value;

use self::lenient::Lenient;
pub(crate) use self::lenient::parse_bool;
use self::mismatch::{Cause, Mismatch};
use crate::{Error, ErrorKind, Result};

pub(crate) fn extract<T: DeserializeOwned>(top: &Node<'_>, path: &Path) -> Result<T> {
    let value = top.follow(path)?.compute()?;
    // Serde recurses, and so do comparing and dropping a `Value`.
    stack::levels(Size::of(&value).depth, move || {
        T::deserialize(Lenient::of(&value)).map_err(|Mismatch { cause, keys_upwards }| {
            let path = path.join(&keys_upwards.iter().rev().collect());
            blame(top, path, cause).unwrap_or_else(Error::from)
        })
    })
}

fn blame(top: &Node<'_>, mut path: Path, cause: Cause) -> Result<Error, base_core::Error> {
    if let Cause::MissingField(field, mut hint) = cause {
        path.push(field);
        if let Some(variable) = undivided_variable(top, &path) {
            hint = format!("; if {variable} is meant for it, write `__` between its keys");
        }
        return Ok(Error::new(ErrorKind::Missing, format!("no layer gives a value{hint}")).at(path));
    }
    // Inside text that was read as JSON there are no nodes, and the keys too are the value.
    let (mut is_in_text, mut found) = (false, top.follow(&path));
    while found.is_err() && path.pop() {
        (is_in_text, found) = (true, top.follow(&path));
    }
    let node = found?;
    let value = node.compute()?;
    let is_secret = node.computed().masked().to_value()? != value;
    let is_private = is_secret || without_variables(&node)? != value;
    let (kind, mut message) = match cause {
        Cause::UnknownField(hint) if !is_in_text => {
            (ErrorKind::UnknownKey, format!("unknown key{hint}"))
        }
        Cause::Unexpected { expected, found, .. } if !is_private => {
            (ErrorKind::WrongType, format!("expected {expected}{found}"))
        }
        Cause::Unexpected { expected, found_kind, .. } => {
            (ErrorKind::WrongType, format!("expected {expected}{found_kind}"))
        }
        Cause::Custom(message) if !(is_secret || is_private && may_quote(&message, &value)) => {
            (ErrorKind::WrongType, message)
        }
        _ => (ErrorKind::WrongType, "the value does not fit its type".into()),
    };
    // An unknown key is the fault of the layer that has it, even if its value comes from elsewhere.
    let giver = if kind == ErrorKind::UnknownKey { node } else { node.origin()? };
    if let names @ [_, ..] = &variables(&giver)[..] {
        message += &format!(" (from {})", names.join(", "));
    }
    let source = giver.source();
    let error = Error::new(kind, printable(&message)).at(path);
    Ok(match source.layer() {
        Some(layer) => error.in_layer(layer, source.position()),
        None => error,
    })
}

/// The variable that made a key such as `db_host`, where `db` or `db.host` is missing.
fn undivided_variable(top: &Node<'_>, missing: &Path) -> Option<String> {
    let keys: Vec<_> = missing.segments().map(|key| key.with_str(str::to_lowercase)).collect();
    let name = keys.join("_");
    let is_longer = |key: &str| key.strip_prefix(&name).is_some_and(|rest| rest.starts_with('_'));
    let key = top.keys().find(|key| **key == name || is_longer(key))?;
    let source = top.field(&key)?.source();
    let is_variable =
        |layer: &&str| !layer.starts_with("--") && layer.to_lowercase().contains(&*key);
    source.layer().filter(is_variable).map(String::from)
}

/// Whether a type's own message has a word of the value in it.
fn may_quote(message: &str, value: &Value) -> bool {
    let (message, value) = (message.to_lowercase(), value.to_string().to_lowercase());
    let is_gap = |letter: char| !letter.is_alphanumeric();
    // The letter of an escape such as `\n` would hide the start of the next word.
    let value = value.replace("\\n", " ").replace("\\t", " ").replace("\\r", " ");
    value.split(is_gap).any(|word| !word.is_empty() && message.contains(word))
}
