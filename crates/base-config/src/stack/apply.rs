//! Adding a layer for each override.

use std::collections::HashMap;
use std::sync::Arc;

use base_core::Node;
use base_core::internal::{Giver, Layers};
use obj_path::view::Kind;
use obj_path::{Path, Segment};

use super::{Placement, Stack, TypedPlace};
use crate::names::Target;
use crate::overrides::{Address, Given, Override};
use crate::{Error, ErrorKind, Result, json, text};

/// Is told of each override that makes a new key, with its place and the layers below it.
type OnNewKey<'f> = &'f mut dyn FnMut(&Override, &Target<'_>, Option<Node<'_>>);

/// An override whose text must be read as a list or an object, since a later one sets a part of it.
/// With `APP_HOSTS=a,b` and `APP_HOSTS_0=c`, the second must not replace all of the first.
struct ContainerText<'o> {
    kind: Kind,
    /// The name of that later override, if it is from the same source and so has no priority.
    peer: Option<&'o str>,
}

/// By the index of the override.
type ContainerTexts<'o> = HashMap<usize, ContainerText<'o>>;

impl Stack {
    /// Each pass may find more texts that must be containers, and then starts over.
    pub(super) fn apply_overrides(&mut self, on_new_key: OnNewKey<'_>) {
        let overrides = self.overrides.clone();
        let mut containers = ContainerTexts::new();
        self.apply_each(&containers, on_new_key);
        while find_container_texts(&overrides, &self.placements, &mut containers) {
            self.layers.rewind(self.files_end);
            self.apply_each(&containers, &mut |_, _, _| {});
        }
    }

    fn apply_each(&mut self, containers: &ContainerTexts<'_>, on_new_key: OnNewKey<'_>) {
        let mut pass = Pass { layers: &mut self.layers, claims: HashMap::new(), on_new_key };
        for (index, (given, placement)) in
            self.overrides.iter().zip(&mut self.placements).enumerate()
        {
            *placement = pass.apply(given, placement.typed_place.take(), containers.get(&index));
        }
    }
}

/// Adds to `containers` each text that a later override reaches into. Says whether any is new.
fn find_container_texts<'o>(
    overrides: &'o [Override],
    placements: &[Placement],
    containers: &mut ContainerTexts<'o>,
) -> bool {
    let known = containers.len();
    let source = |index: usize| overrides[index].variable.as_ref().map(|origin| origin.source);
    // By its keys, the index of each earlier override that has written its text as a scalar.
    let mut scalars = HashMap::new();
    for (index, placement) in placements.iter().enumerate() {
        let path: Path = match &placement.typed_place {
            Some(place) => place.path.clone(),
            None => placement.keys.iter().collect(),
        };
        let mut keys = Vec::new();
        for segment in &path {
            if let Some(earlier) = scalars.remove(&keys) {
                let kind = if let Segment::Key(_) = segment { Kind::Object } else { Kind::Array };
                let is_peer = source(index).is_some() && source(index) == source(earlier);
                let peer = is_peer.then_some(&*overrides[index].layer);
                containers.entry(earlier).or_insert(ContainerText { kind, peer });
            }
            keys.push(segment.with_str(str::to_owned));
        }
        if placement.is_scalar && matches!(overrides[index].value, Given::Text(_)) {
            scalars.insert(placement.keys.clone(), index);
        }
    }
    containers.len() > known
}

/// One pass over all overrides.
struct Pass<'p, 'o> {
    layers: &'p mut Layers,
    /// By a source of variables and the keys of a place: the variable that has set it, and its text.
    claims: HashMap<(usize, Vec<String>), (&'o str, &'o str)>,
    on_new_key: OnNewKey<'p>,
}

impl<'o> Pass<'_, 'o> {
    fn apply(
        &mut self,
        given: &'o Override,
        typed_place: Option<TypedPlace>,
        container: Option<&ContainerText<'_>>,
    ) -> Placement {
        let ignored_key = typed_place.as_ref().and_then(|place| place.ignored_key.clone());
        let exists = |path: &Path| self.layers.top().is_some_and(|top| top.follow(path).is_ok());
        if let Some(path) = ignored_key.filter(exists) {
            let typed_place = Some(TypedPlace { path, reads_file: false, ignored_key: None });
            // The write below reports whatever is wrong with the value.
            _ = self.write(
                given,
                &mut Placement { typed_place, ..Placement::default() },
                container,
                true,
            );
        }
        let is_forced = typed_place.is_some();
        let mut placement = Placement { typed_place, ..Placement::default() };
        if let Err(error) = self.write(given, &mut placement, container, is_forced) {
            placement.error = Some(Arc::new(error));
            // A type may yet take the value, so it is forced in if it can be.
            _ = self.write(given, &mut placement, container, true);
        }
        placement
    }

    /// Adds the override's layer. If it `is_forced`, it may change the type of what is below.
    fn write(
        &mut self,
        given: &'o Override,
        placement: &mut Placement,
        container: Option<&ContainerText<'_>>,
        is_forced: bool,
    ) -> Result<()> {
        let target = find_target(given, placement, self.layers.top(), is_forced);
        let Some(target) = target.map_err(|error| given.locate(error))? else { return Ok(()) };
        let at_target = |error: Error| given.locate(error.at(target.path()));
        let text = given.text(placement.reads_file).map_err(at_target)?;
        if let Some(variable) = &given.variable {
            let place = (variable.source, target.keys.clone());
            let (other, other_text) = *self.claims.entry(place).or_insert((&variable.name, text));
            if other != variable.name && other_text != text {
                let cause = format!("{other} gives this key another value");
                return Err(at_target(Error::new(ErrorKind::Ambiguous, cause)));
            }
        }
        let json = match given.value {
            Given::Json(_) => text.into(),
            Given::Text(_) => text_as_json(text, &target, container, is_forced)
                .map_err(|error| given.locate(error))?,
        };
        placement.is_scalar = !json.starts_with(['[', '{']);
        if target.node.is_none() && target.model.is_none() {
            (self.on_new_key)(given, &target, self.layers.top());
        }

        let Target { keys, new_lists, .. } = target;
        for depth in new_lists {
            self.add_layer(given, &keys[..depth], "[]", false)?;
        }
        self.add_layer(given, &keys, &json, placement.reads_file)?;
        placement.height = Some(self.layers.height());
        placement.keys = keys;
        Ok(())
    }

    fn add_layer(
        &mut self,
        given: &Override,
        keys: &[String],
        json: &str,
        is_secret: bool,
    ) -> Result<()> {
        let giver = Giver {
            name: &given.layer,
            position: given.position,
            is_variable: given.variable.is_some(),
            is_secret,
        };
        let value = json::parse(json)
            .map_err(|cause| given.locate(Error::new(ErrorKind::Syntax, cause)))?;
        Ok(self.layers.add_value(giver, keys, value.root())?)
    }
}

/// The JSON for an override's `text`: a container if it must be one, or else like the value below.
fn text_as_json(
    text: &str,
    target: &Target<'_>,
    container: Option<&ContainerText<'_>>,
    is_forced: bool,
) -> Result<String> {
    match container.map(|container| (text::as_container(container.kind, text), container.peer)) {
        Some((Ok(json), _)) => Ok(json),
        Some((Err(wanted), Some(peer))) => {
            let cause = format!("expected {wanted}, since {peer} gives a part of it");
            Err(Error::new(ErrorKind::WrongType, cause).at(target.path()))
        }
        _ => text::typed(target, text, is_forced),
    }
}

/// Where the override is to be written; `None` if it would make a new key, and may not. How it was
/// found is noted in `placement`.
fn find_target<'s>(
    given: &Override,
    placement: &mut Placement,
    top: Option<Node<'s>>,
    is_forced: bool,
) -> Result<Option<Target<'s>>> {
    let root = Target::top(top);
    if let Some(place) = &placement.typed_place {
        placement.reads_file = place.reads_file;
        return root.at_path(&place.path, true).map(Some);
    }
    let (name, may_be_new) = match &given.address {
        // What an assignment adds is text, so it has no model to take a type from.
        Address::Path(path) => {
            return Ok(Some(Target { model: None, ..root.at_path(path, is_forced)? }));
        }
        Address::Name { name, may_be_new } => (name, *may_be_new),
    };
    let mut found = root.existing(name)?;
    // A key that really ends in `_file` wins over a file that holds a secret.
    let secret_name = given.name_of_secret().filter(|_| found.is_none());
    if let Some(name) = secret_name {
        found = root.existing(name)?;
    }
    placement.matches_key = found.is_some();
    placement.reads_file = secret_name.is_some();
    if found.is_some() || !may_be_new {
        return Ok(found);
    }
    root.made(secret_name.unwrap_or(name))
}
