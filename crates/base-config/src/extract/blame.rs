//! Wording the error for a config that does not fit its type. The error names the layer at fault,
//! and gives away no secret and no value of a variable.

use base_core::Node;
use base_core::internal::variables;
use obj_path::Path;
use obj_path::internal::{place, printable};
use obj_support::did_you_mean;

use super::Round;
use super::item::Route;
use super::mismatch::{Cause, Mismatch, Wanted};
use super::privacy::Privacy;
use super::trial::MAX_VALUES_READ;
use crate::{Error, ErrorKind, Result};

impl Round<'_> {
    pub(super) fn blame(&self, mismatch: Mismatch) -> Result<Error> {
        if self.trial.is_spent() {
            let cause = format!(
                "fitting the values to their types takes more than {MAX_VALUES_READ} steps"
            );
            return Ok(Error::new(ErrorKind::Limit, cause).at(self.path(&mismatch.route)));
        }
        let mut culprit = self.trial.culprit(&self.tree, &mismatch);
        let mut cause = mismatch.cause;
        if let Cause::MissingField(field) = cause {
            return Ok(self.missing_field(&culprit, field));
        }
        // An untagged enum only says that no variant fits, which may be for one key's sake.
        if mismatch.is_buffered
            && matches!(cause, Cause::Custom(_))
            && let Some(member) = self.leftover_of_untagged(&culprit, &cause)
        {
            cause = Cause::UnknownField(self.tree.at(&culprit).members()[member].key().into(), &[]);
            culprit.push(member);
        }

        let Nearest { node, path, is_inside_text } = self.nearest_node(&culprit)?;
        if let Cause::UnknownField(key, known) = &cause
            && !is_inside_text
        {
            let advice = self.leftover_advice(&culprit, mismatch.is_buffered);
            // An unknown key is the fault of the layer that has it, even if its value comes from elsewhere.
            return Ok(error_of(
                &node,
                path,
                ErrorKind::UnknownKey,
                unknown_key(key, known, advice),
            ));
        }
        let buffered =
            mismatch.is_buffered.then(|| self.nearest_node(&mismatch.route)).transpose()?;
        let privacy = Privacy::of(&node, buffered.map(|buffered| buffered.node))?;
        Ok(error_of(&node.origin()?, path, ErrorKind::WrongType, wrong_type(cause, &privacy)))
    }

    fn missing_field(&self, object: &[usize], field: &str) -> Error {
        let mut path = self.path(object);
        path.push(field);
        let place = self.place(object);
        let misspelled_key = (self.tree.at(object).members().iter().map(|member| member.key()))
            .filter(|key| !did_you_mean(key, [field]).is_empty())
            .find(|key| place.enter(key).wanted == Wanted::Nothing);
        let misspelled_variable = self.stack.variable_near(&path).map(String::from);
        let meant = misspelled_variable.or(misspelled_key.map(|key| format!("{key:?}")));
        let hint = meant.map(|meant| format!("; is {meant} meant for it?")).unwrap_or_default();
        Error::new(ErrorKind::Missing, format!("no layer gives a value{hint}")).at(path)
    }

    /// The member of an untagged enum's `object` that a lower layer has left behind, where the members
    /// of the higher layers alone make a variant.
    fn leftover_of_untagged(&self, object: &Route, cause: &Cause) -> Option<usize> {
        let heights = self.member_heights(object);
        let mut floors = heights.clone();
        floors.sort_unstable();
        floors.dedup();
        let floor = floors.into_iter().skip(1).find(|&floor| {
            let tree = self.tree.keeping(object, |member| heights[member] >= floor);
            let is_in_object = |mismatch| self.trial.culprit(&tree, &mismatch).starts_with(object);
            !self.trial.run(&tree).is_err_and(is_in_object)
        })?;
        (0..heights.len()).filter(|&member| heights[member] < floor).find(|&leftover| {
            let tree =
                self.tree.keeping(object, |member| heights[member] >= floor || member == leftover);
            self.trial.fails_with(&tree, cause)
        })
    }

    /// The end of the message for the unknown key at `route`, if a higher layer may have picked
    /// another variant of an enum and so left the key behind.
    fn leftover_advice(&self, route: &[usize], is_buffered: bool) -> Option<String> {
        let (&member, mut object) = route.split_last()?;
        let own_height = self.height(object, member);
        match object.split_last() {
            // The tag of an adjacently tagged enum stands beside the object.
            Some((_, outer)) if self.is_adjacently_tagged(outer) => object = outer,
            _ if is_buffered => {}
            _ => return None,
        }
        let (next_higher, _) = (self.member_heights(object).into_iter().enumerate())
            .filter(|&(_, height)| height > own_height)
            .min_by_key(|&(_, height)| height)?;
        let picker = self.nearest_node(&[object, &[next_higher]].concat()).ok()?.node;
        Some(format!(
            "; if {} picks another variant, it is left over: write `$reset: true` under {} in a higher file",
            picker.source(),
            place(&self.path(object)),
        ))
    }

    /// Serde shows such an enum as a struct of two fields, of which the first is an enum.
    fn is_adjacently_tagged(&self, object: &[usize]) -> bool {
        let place = self.place(object);
        let Wanted::Fields([tag, _]) = place.wanted else { return false };
        matches!(place.enter(tag).wanted, Wanted::Variants(_))
    }

    /// The node of the item at `route`, or else of the text that the item was read from.
    fn nearest_node(&self, route: &[usize]) -> Result<Nearest<'_>> {
        let (top, mut path) = (self.stack.top(), self.path(route));
        let (mut found, mut is_inside_text) = (top.follow(&path), false);
        while found.is_err() && path.pop() {
            found = top.follow(&path);
            is_inside_text = true;
        }
        Ok(Nearest { node: found?, path, is_inside_text })
    }
}

struct Nearest<'s> {
    node: Node<'s>,
    path: Path,
    /// Whether the item is a part of text that was read as JSON or as a list. Its key is then a part
    /// of a value too, and as private.
    is_inside_text: bool,
}

/// An error at `path` that names the layer of `node`, and the variables in its placeholders.
pub(crate) fn error_of(node: &Node<'_>, path: Path, kind: ErrorKind, mut message: String) -> Error {
    let variables = variables(node);
    if !variables.is_empty() {
        message += &format!(" (from {})", variables.join(", "));
    }
    let (error, source) = (Error::new(kind, printable(&message)).at(path), node.source());
    match source.layer() {
        Some(layer) => error.in_layer(layer, source.position()),
        None => error,
    }
}

fn unknown_key(key: &str, known: &[&str], advice: Option<String>) -> String {
    let hint = advice.unwrap_or_else(|| did_you_mean(key, known));
    if hint.is_empty() && !known.is_empty() {
        return format!("unknown key; expected {}", one_of(known));
    }
    format!("unknown key{hint}")
}

fn wrong_type(cause: Cause, privacy: &Privacy) -> String {
    match cause {
        Cause::Unexpected { expected, found, found_kind, .. } => {
            format!(
                "expected {expected}{}",
                if privacy.may_show(&found) { &found } else { found_kind }
            )
        }
        Cause::UnknownVariant(variant, known) => {
            let found = format!(", found {variant:?}{}", did_you_mean(&variant, known));
            format!(
                "expected {}{}",
                one_of(known),
                if privacy.may_show(&found) { &found } else { "" }
            )
        }
        Cause::SeveralVariants => "expected one key, which names the variant".into(),
        Cause::DuplicateField(field) => format!("two keys give the field `{field}`"),
        Cause::Length(len, expected) => format!("invalid length {len}, expected {expected}"),
        Cause::Custom(message) if privacy.may_show_own_message(&message) => message,
        _ => "the value does not fit its type".into(),
    }
}

fn one_of(names: &[&str]) -> String {
    if names.is_empty() { "nothing".into() } else { format!("one of `{}`", names.join("`, `")) }
}
