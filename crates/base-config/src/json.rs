//! Reading the JSON in the value of a variable.

use obj_tree::{Node, Notation, Tree};

/// Text that holds exactly one value.
pub(crate) struct Document(Tree);

impl Document {
    pub(crate) fn root(&self) -> Node<'_> {
        self.0.root(0).expect("it was counted")
    }
}

pub(crate) fn parse(text: impl Into<String>) -> Result<Document, String> {
    let text = text.into();
    let all = 0..text.len();
    let tree = obj_read::read(Notation::JSON, text.into(), all, false)
        .map_err(|fault| fault.cause.clone())?;
    if tree.roots().len() == 1 { Ok(Document(tree)) } else { Err("expected one value".into()) }
}
