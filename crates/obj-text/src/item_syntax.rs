//! How an [`Item`] is written in its file, beyond its data.

use obj_edit::Origin;
use obj_path::view::NodeView;

use crate::item::Place;
use crate::{Item, Position};

impl<'a> Item<'a> {
    /// Where the value's key starts. An element and a root have none, and nor has an item that was
    /// made from a [`Node`](crate::Node).
    ///
    /// ```
    /// let doc = obj_text::Document::parse("{\n  \"port\": 80\n}")?;
    /// let port = obj_text::Item::from(doc.root()).try_get("port")?;
    /// assert_eq!(port.key_position().unwrap().to_string(), "line 2, column 3");
    /// # Ok::<(), obj_text::Error>(())
    /// ```
    pub fn key_position(self) -> Option<Position> {
        let start = match self.0 {
            Place::Json(child) => child.is_member().then_some(child.start),
            Place::Tree(node) => node.key().map(|_| node.key_span().start),
        };
        start.map(|offset| self.position_at(offset))
    }

    /// The comments on the lines directly above the entry, from the top, each with its mark.
    /// Those at the very top of a YAML, TOML or .env file belong to the file, and to no entry.
    ///
    /// ```
    /// let doc = obj_text::Document::parse("{\n  // public\n  \"port\": 80\n}")?;
    /// let port = obj_text::Item::from(doc.root()).try_get("port")?;
    /// assert_eq!(port.comments_above(), ["// public"]);
    /// # Ok::<(), obj_text::Error>(())
    /// ```
    pub fn comments_above(self) -> Vec<&'a str> {
        self.comments().above
    }

    /// The comment that ends the entry's line, with its mark.
    ///
    /// ```
    /// let doc = obj_text::Document::parse("{\n  \"port\": 80 // http\n}")?;
    /// let port = obj_text::Item::from(doc.root()).try_get("port")?;
    /// assert_eq!(port.trailing_comment(), Some("// http"));
    /// # Ok::<(), obj_text::Error>(())
    /// ```
    pub fn trailing_comment(self) -> Option<&'a str> {
        self.comments().after.pop()
    }

    /// The value's YAML tag, such as `!Ref` or `!!str`. An alias has the tag of what it stands for.
    ///
    /// ```
    /// let doc = obj_text::Document::parse("1")?;
    /// assert_eq!(obj_text::Item::from(doc.root()).tag(), None);
    /// # Ok::<(), obj_text::Error>(())
    /// ```
    pub fn tag(self) -> Option<&'a str> {
        self.spelling()?.tag
    }

    /// The name of the YAML anchor that the value defines: `base` for `&base`.
    ///
    /// ```
    /// let doc = obj_text::Document::parse("1")?;
    /// assert_eq!(obj_text::Item::from(doc.root()).anchor(), None);
    /// # Ok::<(), obj_text::Error>(())
    /// ```
    pub fn anchor(self) -> Option<&'a str> {
        let node = self.as_tree_node()?;
        node.text()[node.anchor()?].strip_prefix('&')
    }

    /// The name of the anchor that the value refers to, if it is a YAML alias: `base` for `*base`.
    ///
    /// ```
    /// let doc = obj_text::Document::parse("1")?;
    /// assert_eq!(obj_text::Item::from(doc.root()).alias(), None);
    /// # Ok::<(), obj_text::Error>(())
    /// ```
    pub fn alias(self) -> Option<&'a str> {
        self.as_tree_node().filter(|_| self.is_alias())?.written().strip_prefix('*')
    }
}
