//! The tree of a `RawValue`, whose text is known to be JSON.

use obj_path::limits::MAX_DEPTH;
use obj_support::stack;
use serde_core::de::IgnoredAny;
use serde_core::ser::Error as _;

use super::serializer::without_repeats;
use super::{Data, Error, Serialized};

/// Takes the first value off `json`. It stands inside `depth` containers.
pub(super) fn take_value(json: &mut &str, depth: usize) -> Result<Serialized, Error> {
    skip_separators(json);
    let Some(inside) = json.strip_prefix(['[', '{']) else {
        return take_scalar(json).map(Into::into);
    };
    if depth >= MAX_DEPTH {
        return Err(Error::TooDeep);
    }
    let is_object = json.starts_with('{');
    let mut children = Vec::new();
    *json = inside;
    loop {
        skip_separators(json);
        if let Some(rest) = json.strip_prefix([']', '}']) {
            *json = rest;
            break;
        }
        let key = match is_object.then(|| take_scalar(json)).transpose()? {
            Some(Data::Text(key)) => key.into(),
            _ => "".into(),
        };
        children.push(Serialized { key, ..stack::level(|| take_value(json, depth + 1))? });
    }
    Ok(if is_object { Data::Object(without_repeats(children)) } else { Data::List(children) }
        .into())
}

fn skip_separators(json: &mut &str) {
    *json = json.trim_start_matches([' ', '\t', '\n', '\r', ',', ':']);
}

fn take_scalar(json: &mut &str) -> Result<Data, Error> {
    let mut values = serde_json::Deserializer::from_str(json).into_iter::<IgnoredAny>();
    values
        .next()
        .ok_or_else(|| Error::custom("the raw JSON ends early"))?
        .map_err(Error::custom)?;
    let (token, rest) = json.split_at(values.byte_offset());
    *json = rest;
    Ok(match token {
        "null" => Data::Null,
        "true" | "false" => Data::Bool(token == "true"),
        _ if token.starts_with('"') => {
            Data::Text(serde_json::from_str(token).map_err(Error::custom)?)
        }
        _ => Data::Number(token.into()),
    })
}
