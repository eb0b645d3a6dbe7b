//! The layers of a config: the files, and over them a layer for each override. The overrides can be
//! laid again once a type has told where they belong.

use std::collections::HashMap;
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::sync::Arc;

use base_core::Node;
use base_core::internal::{Giver, Layers, Mark, heights, kind, variables};
use obj_path::view::Kind;
use obj_path::{Path, Segment};
use obj_support::did_you_mean;
use obj_tree::Notation;
use serde_json::Value;

use crate::file::File;
use crate::hint::{self, NewKeys};
use crate::names::Target;
use crate::overrides::{Address, Given, Override};
use crate::{Error, ErrorKind, Hint, Result, json, text};

#[derive(Clone)]
pub(crate) struct Stack {
    layers: Layers,
    files_end: Mark,
    /// For each layer below that, where it is written.
    layer_files: Vec<Option<Arc<File>>>,
    overrides: Arc<[Override]>,
    /// One for each override.
    laid: Vec<Laid>,
    is_finished: bool,
}

/// The place that a type has for an override.
#[derive(Clone)]
pub(crate) struct Choice {
    pub(crate) path: Path,
    /// The variable names a file that holds the value.
    pub(crate) reads_file: bool,
    /// A key that it has found and the type passes over. It lies there too, for the references.
    pub(crate) also: Option<Path>,
}

/// What has become of an override.
#[derive(Clone, Default)]
struct Laid {
    choice: Option<Choice>,
    keys: Vec<String>,
    /// Of its layer, if it has one.
    height: Option<usize>,
    /// Its keys were there before it.
    has_found_key: bool,
    reads_file: bool,
    is_scalar: bool,
    /// Why it cannot lie there without a type's consent; or if it has no layer, at all.
    refusal: Option<Arc<Error>>,
}

/// An override whose name may stand for a field that no layer has.
pub(crate) struct Stray<'s> {
    pub(crate) nth: usize,
    pub(crate) name: &'s str,
    pub(crate) may_name_file: bool,
    /// The name less `_FILE`, if that too has found no key.
    pub(crate) name_of_secret: Option<&'s str>,
    /// It has found a key, so it is astray only if the type does not read that.
    pub(crate) has_key: bool,
    /// Where it lies for now.
    pub(crate) keys: &'s [String],
    given: &'s Override,
}

impl Stray<'_> {
    pub(crate) fn locate(&self, error: Error) -> Error {
        self.given.locate(error)
    }
}

/// An override that has found no container below it, though a later one gives a part of its value.
struct Whole<'o> {
    kind: Kind,
    /// That later one, if neither is higher than the other.
    rival: Option<&'o str>,
}

/// For each source and place, the variable that gave it and its value.
type Taken<'o> = HashMap<(usize, Vec<String>), (&'o str, &'o str)>;

impl Stack {
    pub(crate) fn new(
        layers: Layers,
        layer_files: Vec<Option<Arc<File>>>,
        overrides: Vec<Override>,
        hints: &mut Vec<Hint>,
    ) -> Self {
        let (files_end, laid) = (layers.mark(), vec![Laid::default(); overrides.len()]);
        let overrides = overrides.into();
        let mut stack =
            Stack { layers, files_end, layer_files, overrides, laid, is_finished: false };
        let mut new_keys = NewKeys::default();
        stack.lay(|given, target, top| hints.extend(new_keys.hint(given, target, top)));
        stack
    }

    pub(crate) fn lay_again(&mut self, choices: Vec<(usize, Choice)>) {
        for (nth, choice) in choices {
            self.laid[nth].choice = Some(choice);
        }
        self.layers.rewind(self.files_end);
        self.is_finished = false;
        self.lay(|_, _, _| {});
    }

    fn lay(&mut self, mut on_new_key: impl FnMut(&Override, &Target<'_>, Option<Node<'_>>)) {
        let (overrides, mut wholes) = (self.overrides.clone(), HashMap::new());
        self.lay_each(&wholes, &mut on_new_key);
        while self.find_wholes(&overrides, &mut wholes) {
            self.layers.rewind(self.files_end);
            self.lay_each(&wholes, &mut |_, _, _| {});
        }
    }

    fn lay_each(
        &mut self,
        wholes: &HashMap<usize, Whole<'_>>,
        on_new_key: &mut impl FnMut(&Override, &Target<'_>, Option<Node<'_>>),
    ) {
        let mut taken = Taken::new();
        for (nth, (given, laid)) in self.overrides.iter().zip(&mut self.laid).enumerate() {
            *laid = Laid { choice: laid.choice.take(), ..Laid::default() };
            let also = laid.choice.as_ref().and_then(|it| it.also.clone());
            let also =
                also.filter(|it| self.layers.top().is_some_and(|top| top.follow(it).is_ok()));
            let mut lay = |laid: &mut Laid, is_forced| {
                laid.lay(
                    given,
                    &mut self.layers,
                    is_forced,
                    wholes.get(&nth),
                    &mut taken,
                    on_new_key,
                )
            };
            if let Some(path) = also {
                let choice = Some(Choice { path, reads_file: false, also: None });
                lay(&mut Laid { choice, ..Laid::default() }, true).ok();
            }
            if let Err(refusal) = lay(laid, laid.choice.is_some()) {
                laid.refusal = Some(Arc::new(refusal));
                lay(laid, true).ok();
            }
        }
    }

    /// `APP_HOSTS_0` must not take the place of the text of `APP_HOSTS`. Says whether any is new.
    fn find_wholes<'o>(
        &self,
        overrides: &'o [Override],
        wholes: &mut HashMap<usize, Whole<'o>>,
    ) -> bool {
        let (known, mut scalars) = (wholes.len(), HashMap::new());
        let source = |nth: usize| overrides[nth].variable.as_ref().map(|it| it.source);
        for (nth, laid) in self.laid.iter().enumerate() {
            let path = laid
                .choice
                .as_ref()
                .map_or_else(|| laid.keys.iter().collect(), |it| it.path.clone());
            let mut keys = Vec::new();
            for segment in path.segments() {
                if let Some(whole) = scalars.remove(&keys) {
                    let kind =
                        if let Segment::Key(_) = segment { Kind::Object } else { Kind::Array };
                    let is_rival = source(nth).is_some() && source(nth) == source(whole);
                    let rival = is_rival.then_some(&*overrides[nth].layer);
                    wholes.entry(whole).or_insert(Whole { kind, rival });
                }
                keys.push(segment.with_str(str::to_owned));
            }
            if laid.is_scalar && matches!(overrides[nth].value, Given::Text(_)) {
                scalars.insert(laid.keys.clone(), nth);
            }
        }
        wholes.len() > known
    }

    /// The first error of an override. `wants` tells whether a type reads the value under some keys,
    /// and so judges it in place of the value below.
    pub(crate) fn refusal(&self, wants: impl Fn(&[String]) -> bool) -> Result<()> {
        let is_excused = |laid: &Laid| laid.height.is_some() && wants(&laid.keys);
        let first = self.laid.iter().find_map(|it| it.refusal.as_ref().filter(|_| !is_excused(it)));
        first.map_or(Ok(()), |error| Err(error.copy()))
    }

    pub(crate) fn finish(&mut self) -> Result<()> {
        self.is_finished = true;
        Ok(self.layers.finish()?)
    }

    pub(crate) fn is_finished(&self) -> bool {
        self.is_finished
    }

    pub(crate) fn top(&self) -> Node<'_> {
        self.layers.top().expect("a finished stack has a layer")
    }

    pub(crate) fn node(&self, path: &Path) -> Option<Node<'_>> {
        self.layers.top()?.follow(path).ok()
    }

    pub(crate) fn compute(&self, path: &Path) -> Result<Value> {
        match self.layers.top() {
            Some(top) => Ok(top.follow(path)?.compute()?),
            None => Ok(Value::Object(serde_json::Map::new())),
        }
    }

    /// How much deeper than the computed value the overrides may turn out to reach.
    pub(crate) fn depth(&self) -> usize {
        self.overrides.iter().map(Override::depth).max().unwrap_or(0)
    }

    pub(crate) fn strays(&self) -> impl Iterator<Item = Stray<'_>> {
        self.overrides.iter().zip(&self.laid).enumerate().filter_map(|(nth, (given, laid))| {
            let Address::Name { name, .. } = &given.address else { return None };
            laid.choice.is_none().then(|| Stray {
                nth,
                name,
                may_name_file: given.name_of_secret().is_some(),
                name_of_secret: given.name_of_secret().filter(|_| !laid.has_found_key),
                has_key: laid.has_found_key && !laid.reads_file,
                keys: &laid.keys,
                given,
            })
        })
    }

    /// Whether the override lies where `choice` would put it.
    pub(crate) fn has(&self, nth: usize, choice: &Choice) -> bool {
        let (laid, path) = (&self.laid[nth], &choice.path);
        let is_in_list = |depth| {
            let list = self.node(&path.segments().take(depth).collect());
            list.is_some_and(|list| kind(&list) == Kind::Array)
        };
        (laid.height.is_some() && laid.reads_file == choice.reads_file)
            && path.same_place(&laid.keys.iter().collect())
            && path
                .segments()
                .enumerate()
                .all(|(at, it)| matches!(it, Segment::Key(_)) || is_in_list(at))
    }

    /// The variable that has found no key, and whose name is close to `path`.
    pub(crate) fn stray_near(&self, path: &Path) -> Option<&str> {
        let letters = |name: &str| name.replace(['_', '-'], "");
        let wanted: String = path.segments().map(|key| key.with_str(letters)).collect();
        let is_near = |it: &Stray<'_>| !did_you_mean(&letters(it.name), [&wanted]).is_empty();
        let mut strays = self.strays().filter(|it| !it.has_key && it.given.variable.is_some());
        strays.find(is_near).map(|stray| &*stray.given.layer)
    }

    /// The lowest and the highest layer that the value at `path` is made from. A reference on the
    /// way brings it up to its own layer.
    pub(crate) fn heights(&self, path: &Path) -> RangeInclusive<usize> {
        let Some(mut node) = self.layers.top() else { return 0..=0 };
        let mut floor = 0;
        for key in path {
            if node.is_reference() {
                floor = floor.max(*heights(&node).end());
            }
            let Ok(next) = node.follow([key]) else { break };
            node = next;
        }
        let (low, high) = heights(&node).into_inner();
        low.max(floor)..=high.max(floor)
    }

    fn giver(&self, height: usize) -> Option<(&Override, &Laid)> {
        self.overrides.iter().zip(&self.laid).find(|(_, laid)| laid.height == Some(height))
    }

    /// The text of the variable or assignment that gave all of the value at `path`, or that item
    /// of it, if it is a list with commas.
    pub(crate) fn text_at(&self, path: &Path) -> Option<&str> {
        let (low, high) = self.heights(path).into_inner();
        let (given, laid) = self.giver(high)?;
        let is_text = low == high && matches!(given.value, Given::Text(_));
        let text = given.text(laid.reads_file).ok().filter(|_| is_text)?;
        let keys: Vec<_> = path.segments().map(|it| it.with_str(str::to_owned)).collect();
        match keys.strip_prefix(&laid.keys[..])? {
            [] => Some(text),
            [nth] if !text::opens_json(text) => text::list_items(text).nth(nth.parse().ok()?),
            _ => None,
        }
    }

    /// Whether the value at `path` comes from an override, or by a placeholder from a variable.
    pub(crate) fn is_from_outside(&self, path: &Path) -> bool {
        self.node(path).and_then(|node| node.origin().ok()).is_some_and(|origin| {
            *heights(&origin).start() > self.layer_files.len() || !variables(&origin).is_empty()
        })
    }

    /// The folder of the file that gave the value at `path`, if a file did.
    pub(crate) fn folder(&self, path: &Path) -> Option<&std::path::Path> {
        let height = *heights(&self.node(path)?.origin().ok()?).end();
        match self.file_of(height) {
            Some(file) => file.name.parent(),
            None => self.giver(height)?.0.folder.as_deref(),
        }
    }

    pub(crate) fn file_of(&self, height: usize) -> Option<&Arc<File>> {
        self.layer_files.get(height.checked_sub(1)?)?.as_ref()
    }

    /// For each file in another format than `to`, the first thing that only its own can say.
    pub(crate) fn losses(&self, to: Notation) -> impl Iterator<Item = Hint> {
        let mut files: Vec<_> = self.layer_files.iter().flatten().collect();
        files.dedup_by_key(|file| Arc::as_ptr(file));
        files.retain(|file| file.tree.notation() != to);
        files.into_iter().filter_map(|file| {
            let node = file.tree.roots().find_map(|root| root.first_with_loss())?;
            hint::for_loss(file, node, self.layers.has_secrets())
        })
    }

    /// The files that secrets were read from.
    pub(crate) fn secret_files(&self) -> impl Iterator<Item = PathBuf> {
        let all = self.overrides.iter().zip(&self.laid);
        all.filter(|(_, laid)| laid.reads_file).filter_map(|(given, _)| given.secret_file())
    }
}

impl Laid {
    /// Adds the override's layer. If it `is_forced`, it may change the type of what is below.
    fn lay<'o>(
        &mut self,
        given: &'o Override,
        layers: &mut Layers,
        is_forced: bool,
        whole: Option<&Whole<'_>>,
        taken: &mut Taken<'o>,
        on_new_key: &mut impl FnMut(&Override, &Target<'_>, Option<Node<'_>>),
    ) -> Result<()> {
        let locate = |error| given.locate(error);
        let Some(target) = self.target(given, layers.top(), is_forced).map_err(locate)? else {
            return Ok(());
        };
        let refuse = |error: Error| locate(error.at(target.path()));
        let text = given.text(self.reads_file).map_err(refuse)?;
        if let Some(variable) = &given.variable {
            let place = (variable.source, target.keys.clone());
            let &mut (other, value) = taken.entry(place).or_insert((&variable.name, text));
            if other != variable.name && value != text {
                let cause = format!("{other} gives this key another value");
                return Err(refuse(Error::new(ErrorKind::Ambiguous, cause)));
            }
        }
        let json =
            match (&given.value, whole.map(|it| (text::as_container(it.kind, text), it.rival))) {
                (Given::Json(_), _) => text.into(),
                (_, Some((Ok(json), _))) => json,
                (_, Some((Err(wanted), Some(rival)))) => {
                    let cause = format!("expected {wanted}, since {rival} gives a part of it");
                    return Err(refuse(Error::new(ErrorKind::WrongType, cause)));
                }
                _ => text::typed(&target, text, is_forced).map_err(locate)?,
            };
        self.is_scalar = !json.starts_with(['[', '{']);
        if target.node.is_none() && target.model.is_none() {
            on_new_key(given, &target, layers.top());
        }
        let Target { keys, new_lists, .. } = target;
        let giver = Giver {
            name: &given.layer,
            position: given.position,
            is_variable: given.variable.is_some(),
            is_secret: false,
        };
        let mut add = |giver, keys, json: &str| -> Result<()> {
            let value =
                json::parse(json).map_err(|it| locate(Error::new(ErrorKind::Syntax, it)))?;
            Ok(layers.add_value(giver, keys, value.root())?)
        };
        new_lists.into_iter().try_for_each(|depth| add(giver, &keys[..depth], "[]"))?;
        add(Giver { is_secret: self.reads_file, ..giver }, &keys, &json)?;
        (self.height, self.keys) = (Some(layers.height()), keys);
        Ok(())
    }

    /// `None` if it would make a new key, and may not.
    fn target<'s>(
        &mut self,
        given: &Override,
        top: Option<Node<'s>>,
        is_forced: bool,
    ) -> Result<Option<Target<'s>>> {
        let start = Target::top(top);
        let (name, may_be_new) = match (&self.choice, &given.address) {
            (Some(Choice { path, reads_file, .. }), _) => {
                self.reads_file = *reads_file;
                return start.at_path(path, true).map(Some);
            }
            (None, Address::Path(path)) => {
                // What an assignment adds is text.
                return Ok(Some(Target { model: None, ..start.at_path(path, is_forced)? }));
            }
            (None, Address::Name { name, may_be_new }) => (name, *may_be_new),
        };
        let mut found = start.existing(name)?;
        let secret = given.name_of_secret().filter(|_| found.is_none());
        if let Some(name) = secret {
            found = start.existing(name)?;
        }
        (self.has_found_key, self.reads_file) = (found.is_some(), secret.is_some());
        if found.is_some() || !may_be_new {
            return Ok(found);
        }
        start.made(secret.unwrap_or(name))
    }
}
