use obj_path::view::NodeView;
use obj_text::{Encoding, Item};
use obj_tree::FaultKind;

use crate::content::Content;
use crate::{Error, File, Format};

/// One value, as a format writes it.
#[derive(Debug)]
pub struct Verbatim(File);

impl Verbatim {
    /// # Errors
    /// If `text` is not one value.
    pub fn parse(text: &str, format: Format) -> Result<Self, Error> {
        let refusal = |cause: &str| {
            Error::new(FaultKind::Syntax, format!("the new value is not one {format} value{cause}"))
        };
        let holder = (format.details().hold_value)(text);
        let all = 0..holder.len();
        let read = Content::read(format, holder, all, false);
        let content = read.map_err(|error| refusal(&format!(": {}", error.cause())))?;
        let count = |root: Item<'_>| match root.as_tree_node() {
            Some(root) => root.entries().filter(|entry| !entry.is_stand_in()).count(),
            None => root.len(),
        };
        match content.count() == 1 && content.root(0).map(count) == Some(1) {
            true => Ok(Verbatim(File::new(content, Encoding::UTF_8, Default::default()))),
            false => Err(refusal("")),
        }
    }

    /// Whether the value has an alias to an anchor of the file that it goes into. It then has no data of its own.
    pub fn needs_anchors(&self) -> bool {
        let value = self.item().as_tree_node();
        value.is_some_and(|it| it.descendants().any(obj_tree::Node::is_unresolved_alias))
    }

    /// The value.
    pub fn item(&self) -> Item<'_> {
        let value = self.0.content.root(0).and_then(|root| obj_edit::Origin::children(root).last());
        value.expect("it was counted")
    }
}
