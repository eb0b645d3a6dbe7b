use std::fmt;

use base_core::Syntax;
use obj_path::Segment;
use obj_path::internal::printable;
use obj_path::view::{Content, NodeView};
use obj_support::nearest;
use obj_tree::{Loss, Node, Tree};

use crate::file::File;
use crate::names::Target;
use crate::overrides::{Address, Override};

/// Something in a layer that is no error, but may not do what its author meant. `Display` tells it
/// in one line.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each variant tells of its fields")]
pub enum Hint {
    /// The `layer` has a `spelling` such as `$extends`, and [expanding](crate::Builder::expand) is off.
    #[non_exhaustive]
    Unexpanded { layer: String, spelling: &'static str },
    /// The `layer` has the `key` `$type` or `$key` at its top, where it is a setting and not data.
    #[non_exhaustive]
    Vanished { layer: String, key: &'static str },
    /// The `layer` has what JSON cannot say, such as a YAML tag; the `loss` says what and where.
    #[non_exhaustive]
    Loss { layer: String, loss: String },
    /// The `layer` extends a `pattern` that no file fits.
    #[non_exhaustive]
    NoMatch { layer: String, pattern: String },
    /// The `variable` makes a new `key` such as `db_timeout`, beside the object `db`.
    #[non_exhaustive]
    NewKey { variable: String, key: String },
    /// The `variable` makes a new `key`, and the variable `nearest` would override one that exists.
    #[non_exhaustive]
    Misspelled { variable: String, key: String, nearest: String },
}

const PLACEHOLDERS: [&str; 3] = ["${root.", "${parent.", "${env."];
const KEYS: [&str; 5] = ["$extends", "$required", "$secret", "$append", "$mergeBy"];

pub(crate) fn for_file(layer: &str, tree: &Tree, syntax: Syntax) -> Option<Hint> {
    let spelling = (syntax == Syntax::Prefixed && may_be_expanded(tree.text()))
        .then(|| expanded_spelling(tree))??;
    Some(Hint::Unexpanded { layer: layer.into(), spelling })
}

/// If the config `has_secrets`, it quotes nothing: YAML takes a password that starts with `!` for a tag.
pub(crate) fn for_loss(file: &File, node: Node<'_>, has_secrets: bool) -> Option<Hint> {
    let (at, what) = node.describe_loss(false)?;
    let what = match node.loss()? {
        Loss::Tag(_) if has_secrets => "a tag is dropped",
        Loss::NotFinite if has_secrets => "the number becomes text",
        _ => &what,
    };
    let (layer, (line, column)) = (file.name.display().to_string(), file.position(at));
    Some(Hint::Loss { layer, loss: format!("line {line}, column {column}: {what}") })
}

/// Few files have such a spelling anywhere, and only those are walked.
pub(crate) fn may_be_expanded(text: &str) -> bool {
    let is_known = |rest: &str| PLACEHOLDERS.iter().chain(&KEYS).any(|it| rest.starts_with(it));
    text.match_indices('$').any(|(at, _)| is_known(&text[at..]))
}

fn expanded_spelling(tree: &Tree) -> Option<&'static str> {
    let mut pending: Vec<_> = tree.roots().rev().collect();
    while let Some(node) = pending.pop() {
        let placeholder = || {
            let Content::String(text) = node.content() else { return None };
            PLACEHOLDERS.into_iter().find(|start| text.to_string_lossy().contains(start))
        };
        if let Some(found) =
            KEYS.into_iter().find(|&it| node.key() == Some(it)).or_else(placeholder)
        {
            return Some(found);
        }
        pending.extend(node.children().collect::<Vec<_>>().into_iter().rev());
    }
    None
}

pub(crate) fn for_document<'a>(
    layer: &str,
    root: impl NodeView<'a>,
    syntax: Syntax,
) -> Option<Hint> {
    let has_prefix = matches!(syntax, Syntax::Prefixed | Syntax::Expanded);
    let has_key = |key: &&str| has_prefix && root.child(Segment::Key(key)).is_some();
    ["$type", "$key"]
        .into_iter()
        .find(has_key)
        .map(|key| Hint::Vanished { layer: layer.into(), key })
}

/// Finds the hints for variables that make new keys.
#[derive(Default)]
pub(crate) struct NewKeys {
    /// The names of the variables that would override the keys below, with `__` and no prefix.
    names: Option<Vec<String>>,
}

impl NewKeys {
    pub(crate) fn hint(
        &mut self,
        given: &Override,
        target: &Target<'_>,
        top: Option<base_core::Node<'_>>,
    ) -> Option<Hint> {
        let (Some(origin), Address::Name { name, .. }) = (&given.variable, &given.address) else {
            return None;
        };
        let (variable, key) = (given.layer.clone(), printable(&target.path().to_string()));
        let separator = crate::names::separators(name).next()?;
        let names = self.names.get_or_insert_with(|| variable_names(top.clone()));
        let names = names.iter().map(|name| name.replace("__", separator));
        let secret = given.name_of_secret();
        // Only the part that is new counts, or a long name would be near all its neighbours.
        let is_near = |near: &String| {
            let own = secret.unwrap_or(name).trim_start_matches('_').to_uppercase();
            let words = own.split_inclusive('_').zip(near.split_inclusive('_'));
            let same: usize =
                words.take_while(|(one, other)| one == other).map(|(it, _)| it.len()).sum();
            nearest(&own[same..], [&near[same..]]).is_some()
        };
        match nearest(secret.unwrap_or(name).trim_start_matches('_'), names).filter(is_near) {
            Some(near) => {
                let end = if secret.is_some() { "_FILE" } else { "" };
                let nearest = printable(&format!("{}{near}{end}", origin.prefix));
                Some(Hint::Misspelled { variable, key, nearest })
            }
            None => target.is_beside_its_object(top).then_some(Hint::NewKey { variable, key }),
        }
    }
}

fn variable_names(top: Option<base_core::Node<'_>>) -> Vec<String> {
    const MOST: usize = 10_000;
    let mut places = Vec::from_iter(top.map(|top| (String::new(), top)));
    let mut next = 0;
    while let Some((above, node)) = places.get(next).cloned() {
        for (key, field) in node.iter().take(MOST - places.len()) {
            let mut name = if next == 0 { String::new() } else { format!("{above}__") };
            let mut is_in_word = false;
            for letter in key.replace(['-', '.'], "_").chars() {
                name.extend((is_in_word && letter.is_uppercase()).then_some('_'));
                name.extend(letter.to_uppercase());
                is_in_word = letter.is_lowercase();
            }
            places.push((name, field));
        }
        next += 1;
    }
    places.into_iter().skip(1).map(|(name, _)| name).collect()
}

impl fmt::Display for Hint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Hint::Unexpanded { layer, spelling } => {
                let end = if spelling.ends_with('.') { "..}" } else { "" };
                write!(f, "{layer} has `{spelling}{end}`, which only the expanded syntax reads")
            }
            Hint::Vanished { layer, key } => write!(
                f,
                "{layer}: `{key}` at the top is a setting, and is not in the output; \
                 to keep the key as data, write `${key}`"
            ),
            Hint::NewKey { variable, key } => write!(
                f,
                "{variable} makes a new key `{key}`; for a new key inside an object, \
                 write `__` after the object's name"
            ),
            Hint::Misspelled { variable, key, nearest } => {
                write!(f, "{variable} makes a new key `{key}`; did you mean {nearest}?")
            }
            Hint::Loss { layer, loss } => write!(f, "{layer}: {loss}"),
            Hint::NoMatch { layer, pattern } => {
                write!(f, "{layer} extends `{pattern}`, which no file fits")
            }
        }
    }
}
