//! The way in: from a text to its tree, by the reader of its format.

use std::ops::Range;
use std::sync::Arc;

use crate::{Fault, Notation, Reading, Tree, links};

impl Tree {
    /// Reads the part `data` of `text`. The tree has LF where all lines end in a lone CR.
    pub fn read(text: Arc<String>, data: Range<usize>, reading: Reading) -> Result<Tree, Fault> {
        let mut tree = Tree::empty(text, data, reading)?;
        match reading.notation {
            #[cfg(feature = "yaml")]
            Notation::Yaml => crate::yaml::read(&mut tree, reading.is_strict),
            #[cfg(feature = "toml")]
            Notation::Toml => crate::toml::read(&mut tree),
            Notation::Env => crate::env::read(&mut tree),
            Notation::Json => crate::json::read(&mut tree),
            #[allow(unreachable_patterns)]
            other => Err(Fault::switched_off(other)),
        }
        .and_then(|()| {
            tree.slots.shrink_to_fit();
            links::resolve(&mut tree, reading.is_strict)
        })
        .map_err(|fault| crate::causes::clarified(fault, &tree.text, reading.notation))?;
        Ok(tree)
    }
}
