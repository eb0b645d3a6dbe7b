//! The layers of a config: the files, and over them one layer for each override.
//!
//! An override is a variable, an assignment or a program's argument. It is first placed by the keys
//! that the files have. A Rust type may later name a better place, and the overrides are then
//! applied again.
//!
//! A layer's *height* is its number, counted from 1 at the bottom.

mod apply;
mod origins;
mod unmatched;

use std::sync::Arc;

use base_core::Node;
use base_core::internal::{Layers, Mark};
use obj_path::Path;
use serde_json::Value;

pub(crate) use self::unmatched::Unmatched;
use crate::file::File;
use crate::hint::NewKeys;
use crate::overrides::Override;
use crate::{Error, Hint, Result};

#[derive(Clone)]
pub(crate) struct Stack {
    layers: Layers,
    /// The state of `layers` before the first override.
    files_end: Mark,
    /// The file of each layer below the overrides; `None` for a serde value.
    layer_files: Vec<Option<Arc<File>>>,
    overrides: Arc<[Override]>,
    /// One for each override.
    placements: Vec<Placement>,
    is_finished: bool,
}

/// The place that a Rust type has for an override.
#[derive(Clone)]
pub(crate) struct TypedPlace {
    pub(crate) path: Path,
    /// Whether the variable names a file that holds the value.
    pub(crate) reads_file: bool,
    /// A key of the files that the variable matches and the type ignores. The value is written there
    /// too, since references may read it.
    pub(crate) ignored_key: Option<Path>,
}

/// Where one override has been written.
#[derive(Clone, Default)]
struct Placement {
    /// Once a type has named a place, the override's own name no longer counts.
    typed_place: Option<TypedPlace>,
    /// The path that it was written to.
    keys: Vec<String>,
    /// The height of its layer; `None` if it was not written.
    height: Option<usize>,
    /// Whether its name matches a key that was there before it.
    matches_key: bool,
    reads_file: bool,
    is_scalar: bool,
    /// Why it does not fit what is below it, as `auto` does not fit over `4`. If it could be forced
    /// in, it has a `height` all the same, and a type that reads it makes this error void.
    error: Option<Arc<Error>>,
}

impl Stack {
    /// Applies `overrides` over the files in `layers`. Those that make new keys may add to `hints`.
    pub(crate) fn new(
        layers: Layers,
        layer_files: Vec<Option<Arc<File>>>,
        overrides: Vec<Override>,
        hints: &mut Vec<Hint>,
    ) -> Self {
        let mut stack = Stack {
            files_end: layers.mark(),
            layers,
            layer_files,
            placements: vec![Placement::default(); overrides.len()],
            overrides: overrides.into(),
            is_finished: false,
        };
        let mut new_keys = NewKeys::default();
        stack.apply_overrides(&mut |given, target, top| {
            hints.extend(new_keys.hint(given, target, top));
        });
        stack
    }

    /// Applies the overrides again. Each of `places` is for the override with that index.
    pub(crate) fn move_overrides(&mut self, places: Vec<(usize, TypedPlace)>) {
        for (index, place) in places {
            self.placements[index].typed_place = Some(place);
        }
        self.layers.rewind(self.files_end);
        self.is_finished = false;
        self.apply_overrides(&mut |_, _, _| {});
    }

    /// Fails with the first error of an override. `type_reads` tells whether a type reads the value
    /// under some keys. If it does, the type judges that value, and not the value below.
    pub(crate) fn check_overrides(&self, type_reads: impl Fn(&[String]) -> bool) -> Result<()> {
        for placement in &self.placements {
            if let Some(error) = &placement.error
                && !(placement.height.is_some() && type_reads(&placement.keys))
            {
                return Err(error.copy());
            }
        }
        Ok(())
    }

    /// Makes the checks that need every layer, such as that for required values. From then on the
    /// nodes know their places in the files, even if a check fails.
    pub(crate) fn finish(&mut self) -> Result<()> {
        self.layers.finish()?;
        self.is_finished = true;
        Ok(())
    }

    pub(crate) fn is_finished(&self) -> bool {
        self.is_finished
    }

    /// The root of the highest layer, through which all others are seen.
    pub(crate) fn top(&self) -> Node<'_> {
        self.layers.top().expect("a finished stack has a layer")
    }

    /// The node at `path`, which may lead through references.
    pub(crate) fn node(&self, path: &Path) -> Option<Node<'_>> {
        self.layers.top()?.follow(path).ok()
    }

    /// The value at `path`, with its references and placeholders filled in.
    pub(crate) fn compute(&self, path: &Path) -> Result<Value> {
        match self.layers.top() {
            Some(top) => Ok(top.follow(path)?.compute()?),
            None => Ok(Value::Object(serde_json::Map::new())),
        }
    }

    /// How much deeper than the computed value the overrides may turn out to reach.
    pub(crate) fn max_override_depth(&self) -> usize {
        self.overrides.iter().map(Override::depth).max().unwrap_or(0)
    }

    fn placed_overrides(&self) -> impl Iterator<Item = (&Override, &Placement)> {
        self.overrides.iter().zip(&self.placements)
    }
}
