//! All that a config adds to the object model: its settings, its closed keys, its overrides of
//! references, and what it notes of its layers. The state is private to this module. The rest of the
//! crate calls [`Layering`]'s methods, and the writer calls `apply_expanded`, `with_placeholders`,
//! `mark_secret`, `allowed_keys`, `check_key`, `override_reference` and `watch_list`.

mod closed;
mod expanded;
mod layers;
mod overrides;

use std::ffi::{OsStr, OsString};

use hashbrown::HashMap;

pub(super) use self::expanded::with_placeholders;
pub use self::layers::{Giver, Layers, Mark};
use crate::link::Link;
use crate::{Error, NodeId};

/// What a store knows when it holds the layers of one config. In any other store it stays empty.
#[derive(Clone, Default)]
pub(crate) struct Layering {
    /// The config is in the expanded syntax, so an object overrides the fields of a reference.
    expands: bool,
    /// No layer has had a setting or a reference, so no read can fail.
    is_plain: bool,
    has_secrets: bool,
    has_required: bool,
    /// If the config is closed: the layer that has every key.
    bottom: Option<NodeId>,
    /// The keys that it lacks, and that other layers have.
    stray_keys: Vec<Error>,
    variables: HashMap<String, OsString>,
    /// Where each node starts in its layer's text.
    offsets: Vec<(NodeId, u32)>,
    /// The nodes that override a reference, each with that reference.
    overrides: Vec<(NodeId, Link)>,
    /// The lists that were added to while there were such nodes, each with what it then inherited.
    extended_lists: Vec<(NodeId, NodeId)>,
    /// What an override inherits while its reference gives it nothing.
    nothing: Option<NodeId>,
}

impl Layering {
    #[inline]
    pub(super) fn record(&mut self, node: NodeId, offset: Option<u32>) {
        if let Some(offset) = offset {
            self.offsets.push((node, offset));
        }
    }

    /// Whether an object that is laid over a reference overrides the target's fields.
    pub(super) fn overrides_references(&self) -> bool {
        self.expands
    }

    /// A layer has a setting or a reference.
    pub(super) fn note_logic(&mut self) {
        self.is_plain = false;
    }

    pub(crate) fn is_plain(&self) -> bool {
        self.is_plain
    }

    pub(crate) fn has_secrets(&self) -> bool {
        self.has_secrets
    }

    pub(crate) fn variable(&self, name: &str) -> Option<&OsStr> {
        self.variables.get(name).map(|value| &**value)
    }
}
