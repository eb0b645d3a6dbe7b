//! Which messages would give away a secret or the value of a variable.

use base_core::Node;
use base_core::internal::without_variables;
use obj_tree::de::may_quote;
use serde_json::Value;

use crate::Result;

/// A message has a text of this many bytes by chance, so that is no reason to hide it.
const MAX_CHANCE_LEN: usize = 3;

/// What is private of the value that an error is about.
pub(super) struct Privacy {
    value: Value,
    has_secret: bool,
    /// Whether the value has a secret in it, or a part that comes from a variable.
    is_private: bool,
    /// The private texts, in lower case, that serde has buffered along with the value.
    private_neighbours: Vec<String>,
}

impl Privacy {
    /// `buffered` is the node around `node` that serde has read as a whole. A message may quote any
    /// part of it.
    pub(super) fn of(node: &Node<'_>, buffered: Option<Node<'_>>) -> Result<Self> {
        let value = node.compute()?;
        let has_secret = node.computed().masked().to_value()? != value;
        let is_private = has_secret || without_variables(node)? != value;
        let private_neighbours = buffered.map_or(Ok(Vec::new()), |node| private_texts(&node))?;
        Ok(Privacy { value, has_secret, is_private, private_neighbours })
    }

    /// Whether to show `found`, which quotes the value.
    pub(super) fn may_show(&self, found: &str) -> bool {
        !self.is_private && !self.quotes_neighbour(found)
    }

    /// Whether to show a message that the type has worded itself, and that may quote anything.
    pub(super) fn may_show_own_message(&self, message: &str) -> bool {
        // The letter of an escape such as `\n` would hide the start of the next word.
        let value =
            self.value.to_string().replace("\\n", " ").replace("\\t", " ").replace("\\r", " ");
        let quotes_private_value = self.is_private && may_quote(message, &value);
        !(self.has_secret || quotes_private_value || self.quotes_neighbour(message))
    }

    fn quotes_neighbour(&self, message: &str) -> bool {
        let message = message.to_lowercase();
        self.private_neighbours.iter().any(|text| message.contains(text))
    }
}

/// The secrets and the values of variables in `node`, in lower case.
fn private_texts(node: &Node<'_>) -> Result<Vec<String>> {
    let (value, mut texts) = (node.compute()?, Vec::new());
    for masked in [node.computed().masked().to_value()?, without_variables(node)?] {
        push_masked_scalars(&value, &masked, &mut texts);
    }
    texts.retain(|text| text.len() > MAX_CHANCE_LEN);
    Ok(texts)
}

/// Adds each scalar of `value` that `masked` does not show.
fn push_masked_scalars(value: &Value, masked: &Value, texts: &mut Vec<String>) {
    let mut pending = vec![(value, Some(masked))];
    while let Some((value, masked)) = pending.pop() {
        match value {
            _ if Some(value) == masked => {}
            Value::Array(elements) => {
                for (index, element) in elements.iter().enumerate() {
                    pending.push((element, masked.and_then(|masked| masked.get(index))));
                }
            }
            Value::Object(members) => {
                for (key, member) in members {
                    pending.push((member, masked.and_then(|masked| masked.get(key))));
                }
            }
            Value::String(text) => texts.push(text.to_lowercase()),
            other => texts.push(other.to_string()),
        }
    }
}
