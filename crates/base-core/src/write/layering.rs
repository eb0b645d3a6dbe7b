use std::ffi::{OsStr, OsString};

use hashbrown::HashMap;

use crate::link::Link;
use crate::{Error, NodeId};

/// What a store knows when it holds the layers of one config. In any other store it stays empty.
#[derive(Clone, Default)]
pub(crate) struct Layering {
    /// The config is in the expanded syntax, so an object overrides the fields of a reference.
    pub(crate) expands: bool,
    /// No layer has had a setting or a reference, so no read can fail.
    pub(crate) is_plain: bool,
    pub(crate) has_secrets: bool,
    pub(crate) has_required: bool,
    /// If the config is closed: the layer that has every key.
    pub(crate) bottom: Option<NodeId>,
    /// The keys that it lacks, and that other layers have.
    pub(crate) stray_keys: Vec<Error>,
    pub(crate) variables: HashMap<String, OsString>,
    /// Where each node starts in its layer's text.
    pub(crate) offsets: Vec<(NodeId, u32)>,
    /// The nodes that override a reference, each with that reference.
    pub(super) overrides: Vec<(NodeId, Link)>,
    /// The lists that were added to while there were such nodes, each with what it then inherited.
    pub(super) extended_lists: Vec<(NodeId, NodeId)>,
    /// What an override inherits while its reference gives it nothing.
    pub(super) nothing: Option<NodeId>,
}

impl Layering {
    #[inline]
    pub(super) fn record(&mut self, node: NodeId, offset: Option<u32>) {
        if let Some(offset) = offset {
            self.offsets.push((node, offset));
        }
    }

    pub(crate) fn variable(&self, name: &str) -> Option<&OsStr> {
        self.variables.get(name).map(|value| &**value)
    }
}
