//! Why a node does not fit a Rust type, and where.

use std::fmt::{self, Display};

use obj_path::Path;
use obj_path::internal::printable;
use obj_path::view::{Content, NodeView};
use serde_core::de::{self, Expected, Unexpected};

/// A node that does not fit its type.
#[derive(Debug)]
pub struct Misfit<N> {
    pub node: N,
    /// The way to the node from the one that was read.
    pub path: Path,
    /// It quotes no value of a file that holds variables.
    pub cause: String,
}

/// The error as serde passes it up.
#[derive(Debug)]
pub(super) struct Failure(Box<Detail>);

#[derive(Debug)]
struct Detail {
    message: String,
    /// The message without the value, unless the type has worded the message itself.
    discreet_message: Option<String>,
    /// The position of each node on the way to the one at fault, from the innermost.
    route: Vec<usize>,
    /// Where the text that was refused lies in memory, which tells it from equal text.
    text_address: Option<usize>,
}

impl Failure {
    fn new(message: String, discreet_message: Option<String>) -> Self {
        Failure(Box::new(Detail {
            message,
            discreet_message,
            route: Vec::new(),
            text_address: None,
        }))
    }

    /// A failure whose message names keys and types, and no value.
    fn without_value(message: impl Display) -> Self {
        Failure::new(message.to_string(), Some(message.to_string()))
    }

    fn unexpected(problem: &str, found: Unexpected<'_>, expected: &dyn Expected) -> Self {
        let shown = if found == Unexpected::Unit { "null".into() } else { found.to_string() };
        let mut failure = Failure::new(
            format!("{problem}: {shown}, expected {expected}"),
            Some(format!("{problem}: expected {expected}")),
        );
        if let Unexpected::Str(text) = found {
            failure.0.text_address = Some(text.as_ptr().addr());
        }
        failure
    }

    #[cold]
    pub(super) fn in_child(mut self, position: usize) -> Self {
        self.0.route.push(position);
        self
    }

    pub(super) fn text_address(&self) -> Option<usize> {
        self.0.text_address
    }

    /// Finds the node at fault below `root`, which was read.
    #[cold]
    pub(super) fn into_misfit<'a, N: NodeView<'a>>(self, root: N) -> Misfit<N> {
        let (node, path) = follow(root, self.0.route.iter().rev().copied());
        let is_secret = node.spelling().is_some_and(|it| it.notation.holds_variables);
        let cause = match self.0.discreet_message {
            Some(message) if is_secret => message,
            None if is_secret && quotes_a_value(&self.0.message, node) => {
                "the value does not fit its type".into()
            }
            _ => self.0.message,
        };
        Misfit { node, path, cause: printable(&cause) }
    }
}

/// The node that `route` leads to from `node`, and its path.
fn follow<'a, N: NodeView<'a>>(mut node: N, route: impl Iterator<Item = usize>) -> (N, Path) {
    let mut path = Path::new();
    for position in route {
        match node.content() {
            Content::Array(mut elements) => {
                let Some(element) = elements.nth(position) else { break };
                path.push(position);
                node = element;
            }
            Content::Object(mut members) => {
                let Some((key, member)) = members.nth(position) else { break };
                path.push(key.to_string_lossy());
                node = member;
            }
            _ => break,
        }
    }
    (node, path)
}

fn quotes_a_value<'a>(message: &str, node: impl NodeView<'a>) -> bool {
    match node.content() {
        Content::String(text) => may_quote(message, &text.to_string_lossy()),
        Content::Array(mut elements) => elements.any(|element| quotes_a_value(message, element)),
        Content::Object(mut members) => members.any(|(_, value)| quotes_a_value(message, value)),
        _ => may_quote(message, &node.to_json()),
    }
}

/// Whether a type's own `message` has a word of `value` in it, in any case.
pub fn may_quote(message: &str, value: &str) -> bool {
    let (message, value) = (message.to_lowercase(), value.trim().to_lowercase());
    let mut words = value.split(|letter: char| !letter.is_alphanumeric()).chain([&*value]);
    words.any(|word| !word.is_empty() && message.contains(word))
}

/// Serde's own wording of an error.
type Standard = de::value::Error;

impl de::Error for Failure {
    #[cold]
    fn custom<T: Display>(message: T) -> Self {
        Failure::new(message.to_string(), None)
    }

    #[cold]
    fn invalid_type(found: Unexpected<'_>, expected: &dyn Expected) -> Self {
        Failure::unexpected("invalid type", found, expected)
    }

    #[cold]
    fn invalid_value(found: Unexpected<'_>, expected: &dyn Expected) -> Self {
        Failure::unexpected("invalid value", found, expected)
    }

    #[cold]
    fn invalid_length(len: usize, expected: &dyn Expected) -> Self {
        Failure::without_value(Standard::invalid_length(len, expected))
    }

    #[cold]
    fn unknown_variant(variant: &str, known: &'static [&'static str]) -> Self {
        let discreet = format!("unknown variant, expected one of `{}`", known.join("`, `"));
        Failure::new(Standard::unknown_variant(variant, known).to_string(), Some(discreet))
    }

    #[cold]
    fn unknown_field(field: &str, known: &'static [&'static str]) -> Self {
        Failure::without_value(Standard::unknown_field(field, known))
    }

    #[cold]
    fn missing_field(field: &'static str) -> Self {
        Failure::without_value(Standard::missing_field(field))
    }

    #[cold]
    fn duplicate_field(field: &'static str) -> Self {
        Failure::without_value(Standard::duplicate_field(field))
    }
}

/// A type may put this into a message of its own, which is then checked for values like any other.
impl Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.message)
    }
}

impl std::error::Error for Failure {}
