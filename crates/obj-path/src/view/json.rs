//! Any node as compact JSON.

use super::{Content, NodeView, Notation, Str};

/// What is left to write of a container.
enum Rest<'a, N: NodeView<'a>> {
    Elements(N::Elements),
    Members(N::Members),
}

/// Lends `take` the JSON of `node` in pieces that end between tokens. What stood in JSON keeps its spelling.
///
/// # Errors
/// The first that `take` gives.
pub fn json_pieces<'a, N: NodeView<'a>, E>(
    node: N,
    mut take: impl FnMut(&str) -> Result<(), E>,
) -> Result<(), E> {
    let (mut open, mut next, mut quoted) = (Vec::<Rest<'a, N>>::new(), Some(node), String::new());
    let mut is_first = true;
    loop {
        if let Some(node) = next.take() {
            is_first = node.kind().is_container();
            match (node.source().filter(|_| !is_first), node.content()) {
                (Some(json), _) => take(json),
                (_, Content::Null) => take("null"),
                (_, Content::Bool(flag)) => take(if flag { "true" } else { "false" }),
                (_, Content::Number(number)) => match number.as_str() {
                    Some(json) => take(json),
                    None => take(&number.to_string()),
                },
                (_, Content::String(text)) => take(quote(&text, &mut quoted)),
                (_, Content::Array(all)) => take("[").map(|()| open.push(Rest::Elements(all))),
                (_, Content::Object(all)) => take("{").map(|()| open.push(Rest::Members(all))),
            }?;
        }
        let (entry, closer) = match open.last_mut() {
            None => return Ok(()),
            Some(Rest::Elements(rest)) => (rest.next().map(|value| (None, value)), "]"),
            Some(Rest::Members(rest)) => (rest.next().map(|(key, value)| (Some(key), value)), "}"),
        };
        let Some((key, value)) = entry else {
            (_, is_first) = (open.pop(), false);
            take(closer)?;
            continue;
        };
        if !is_first {
            take(",")?;
        }
        if let Some(key) = key {
            let written = value.key_spelling(&key, Notation::JSON);
            take(written.unwrap_or_else(|| quote(&key, &mut quoted)))?;
            take(":")?;
        }
        next = Some(value);
    }
}

fn quote<'q>(text: &Str<'_>, buffer: &'q mut String) -> &'q str {
    buffer.clear();
    text.push_json(buffer);
    buffer
}
