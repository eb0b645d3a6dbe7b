//! Saying who is to blame if the config does not fit the type, without giving a value away.

use base_core::Node;
use base_core::internal::{variables, without_variables};
use obj_path::Path;
use obj_path::internal::printable;
use obj_support::did_you_mean;
use serde_json::Value;

use super::Round;
use super::item::Route;
use super::mismatch::{Cause, Mismatch, Wanted};
use super::place::Place;
use super::trial::MOST_WORK;
use crate::{Error, ErrorKind, Result};

const UNFIT: &str = "the value does not fit its type";

impl Round<'_> {
    pub(super) fn blame(&self, mismatch: Mismatch) -> Result<Error> {
        if self.trial.is_spent() {
            let cause =
                format!("fitting the values to their types takes more than {MOST_WORK} steps");
            return Ok(Error::new(ErrorKind::Limit, cause).at(self.path(&mismatch.route)));
        }
        let mut route = self.trial.culprit(&self.tree, &mismatch);
        let mut cause = mismatch.cause;
        if let Cause::MissingField(field) = cause {
            return Ok(self.missing(&route, field));
        }
        let left_over = self.left_over(&mut route, &mut cause, mismatch.is_buffered);
        let top = self.stack.top();
        let (node, path, is_in_text) = nearest_node(&top, self.path(&route))?;
        let value = node.compute()?;
        let is_secret = node.computed().masked().to_value()? != value;
        let is_private = is_secret || without_variables(&node)? != value;
        // What serde buffers is read as a whole, so a message may quote any part of it.
        let (buffer, ..) = nearest_node(&top, self.path(&mismatch.route))?;
        let hidden = if mismatch.is_buffered { private_texts(&buffer)? } else { Vec::new() };
        let tells = |message: &str| hidden.iter().any(|it| message.to_lowercase().contains(it));
        let shown = |found: String, instead: &str| {
            if is_private || tells(&found) { instead.into() } else { found }
        };
        let is_key = matches!(cause, Cause::UnknownField(..)) && !is_in_text;
        let mut message = match cause {
            Cause::UnknownField(key, known) if is_key => match did_you_mean(&key, known) {
                _ if left_over.is_some() => format!("unknown key{}", left_over.unwrap_or_default()),
                hint if hint.is_empty() && !known.is_empty() => {
                    format!("unknown key; expected {}", one_of(known))
                }
                hint => format!("unknown key{hint}"),
            },
            Cause::Unexpected { expected, found, found_kind, .. } => {
                format!("expected {expected}{}", shown(found, found_kind))
            }
            Cause::UnknownVariant(variant, known) => {
                let found = format!(", found {variant:?}{}", did_you_mean(&variant, known));
                format!("expected {}{}", one_of(known), shown(found, ""))
            }
            Cause::SeveralVariants => "expected one key, which names the variant".into(),
            Cause::DuplicateField(field) => format!("two keys give the field `{field}`"),
            Cause::Length(len, expected) => format!("invalid length {len}, expected {expected}"),
            Cause::Custom(message)
                if !(is_secret || is_private && may_quote(&message, &value) || tells(&message)) =>
            {
                message
            }
            _ => UNFIT.into(),
        };
        // An unknown key is the fault of the layer that has it, even if its value comes from elsewhere.
        let giver = if is_key { node } else { node.origin()? };
        if let names @ [_, ..] = &variables(&giver)[..] {
            message += &format!(" (from {})", names.join(", "));
        }
        let kind = if is_key { ErrorKind::UnknownKey } else { ErrorKind::WrongType };
        let (error, source) = (Error::new(kind, printable(&message)).at(path), giver.source());
        Ok(match source.layer() {
            Some(layer) => error.in_layer(layer, source.position()),
            None => error,
        })
    }

    fn missing(&self, object: &[usize], field: &str) -> Error {
        let mut path = self.path(object);
        path.push(field);
        let place = Place::root(self.trial, &self.tree).descend(object);
        let keys = self.tree.at(object).members().iter().map(|it| it.key());
        let mut near = keys.filter(|key| !did_you_mean(key, [field]).is_empty());
        let key = near.find(|key| place.enter(key).wanted == Wanted::Nothing);
        let meant =
            self.stack.stray_near(&path).map(String::from).or(key.map(|it| format!("{it:?}")));
        let hint = meant.map(|meant| format!("; is {meant} meant for it?")).unwrap_or_default();
        Error::new(ErrorKind::Missing, format!("no layer gives a value{hint}")).at(path)
    }

    /// The end of the message, if a higher layer has picked another variant and so left a key of the
    /// old one behind. For an untagged enum, it makes that key the culprit.
    fn left_over(&self, route: &mut Route, cause: &mut Cause, is_buffered: bool) -> Option<String> {
        let heights = |object: &[usize]| -> Vec<_> {
            (0..self.tree.at(object).members().len()).map(|nth| self.height(object, nth)).collect()
        };
        if let Cause::Custom(_) = cause {
            let (heights, members) = (heights(route), self.tree.at(route).members());
            let mut floors = heights.clone();
            floors.sort_unstable();
            floors.dedup();
            let floor = floors.into_iter().skip(1).find(|&floor| {
                let tree = self.tree.keeping(route, |nth| heights[nth] >= floor);
                let is_stuck = |mismatch| self.trial.culprit(&tree, &mismatch).starts_with(route);
                is_buffered && !self.trial.run(&tree).is_err_and(is_stuck)
            })?;
            let nth = (0..members.len()).filter(|&nth| heights[nth] < floor).find(|&old| {
                let tree = self.tree.keeping(route, |nth| heights[nth] >= floor || nth == old);
                self.trial.fails_with(&tree, cause)
            })?;
            *cause = Cause::UnknownField(members[nth].key().into(), &[]);
            route.push(nth);
        }
        let (Cause::UnknownField(..), Some((&nth, mut object))) = (cause, route.split_last())
        else {
            return None;
        };
        let own = self.height(object, nth);
        match object.split_last() {
            // The tag of an adjacently tagged enum stands beside the object.
            Some((_, outer)) if self.is_adjacently_tagged(outer) => object = outer,
            _ if is_buffered => {}
            _ => return None,
        }
        let (higher, _) = heights(object)
            .into_iter()
            .enumerate()
            .filter(|&(_, height)| height > own)
            .min_by_key(|&(_, height)| height)?;
        let (node, ..) =
            nearest_node(&self.stack.top(), self.path(&[object, &[higher]].concat())).ok()?;
        Some(format!(
            "; if {} picks another variant, it is left over: write `$reset: true` under {} in a higher file",
            node.source(),
            obj_path::internal::place(&self.path(object)),
        ))
    }

    /// Serde shows one as a struct of two fields, of which the first is an enum.
    fn is_adjacently_tagged(&self, object: &[usize]) -> bool {
        let place = Place::root(self.trial, &self.tree).descend(object);
        matches!(place.wanted, Wanted::Fields([tag, _]) if matches!(place.enter(tag).wanted, Wanted::Variants(_)))
    }
}

/// Inside text that was read as JSON or as a list there are no nodes, and the keys too are the
/// value. The flag tells of that.
fn nearest_node<'s>(top: &Node<'s>, mut path: Path) -> Result<(Node<'s>, Path, bool)> {
    let (mut is_in_text, mut found) = (false, top.follow(&path));
    while found.is_err() && path.pop() {
        (is_in_text, found) = (true, top.follow(&path));
    }
    Ok((found?, path, is_in_text))
}

/// The secrets and the values of variables in `node`, in lower case. A message has the shortest by chance.
fn private_texts(node: &Node<'_>) -> Result<Vec<String>> {
    let (value, mut texts) = (node.compute()?, Vec::new());
    for masked in [node.computed().masked().to_value()?, without_variables(node)?] {
        let mut pending = vec![(&value, Some(&masked))];
        while let Some((value, masked)) = pending.pop() {
            match value {
                _ if Some(value) == masked => {}
                Value::Array(items) => pending.extend(
                    items
                        .iter()
                        .enumerate()
                        .map(|(nth, it)| (it, masked.and_then(|all| all.get(nth)))),
                ),
                Value::Object(members) => pending.extend(
                    members.iter().map(|(key, it)| (it, masked.and_then(|all| all.get(key)))),
                ),
                Value::String(text) => texts.push(text.to_lowercase()),
                other => texts.push(other.to_string()),
            }
        }
    }
    texts.retain(|text| text.len() > 3);
    Ok(texts)
}

/// Whether a type's own message has a word of the value in it.
fn may_quote(message: &str, value: &Value) -> bool {
    let (message, value) = (message.to_lowercase(), value.to_string().to_lowercase());
    let is_gap = |letter: char| !letter.is_alphanumeric();
    // The letter of an escape such as `\n` would hide the start of the next word.
    let value = value.replace("\\n", " ").replace("\\t", " ").replace("\\r", " ");
    value.split(is_gap).any(|word| !word.is_empty() && message.contains(word))
}

fn one_of(names: &[&str]) -> String {
    if names.is_empty() { "nothing".into() } else { format!("one of `{}`", names.join("`, `")) }
}
