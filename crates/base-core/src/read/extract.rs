use obj_path::Path;
use serde::de::DeserializeOwned;
use serde_path_to_error::Segment;

use crate::content::Shape;
use crate::{Error, ErrorKind, Node};
use obj_path::internal::Size;
use obj_support::stack;

impl Node<'_> {
    /// Reads the [computed](Node::compute) node into any serde type. An error names the path of
    /// the value that does not fit, and the layer that gave it.
    ///
    /// ```
    /// use base_core::Store;
    /// use serde_json::json;
    ///
    /// #[derive(Debug, serde::Deserialize)]
    /// struct Db {
    ///     pool: u8,
    /// }
    ///
    /// let mut store = Store::new();
    /// let small = store.layer("small.json", None, json!({"db": {"pool": 5}}))?;
    /// let large = store.layer("large.json", Some(small), json!({"db": {"pool": 500}}))?;
    /// assert_eq!(store.node(small)?.get("db")?.deserialize::<Db>()?.pool, 5);
    ///
    /// let error = store.node(large)?.get("db")?.deserialize::<Db>().unwrap_err();
    /// assert!(error.to_string().starts_with("large.json: at `db.pool`: "));
    /// # Ok::<(), base_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`compute`](Node::compute), and if a value does not fit `T`; the error has its path and
    /// layer.
    pub fn deserialize<T: DeserializeOwned>(&self) -> Result<T, Error> {
        let value = self.compute()?;
        let depth = Size::of(&value).depth;
        stack::levels(depth, || serde_path_to_error::deserialize(value)).map_err(|error| {
            let below: Path = error.path().iter().filter_map(key_of).collect();
            let giver = self.follow(&below).and_then(|node| node.origin()).ok().map(|origin| {
                let node = origin.cursor.node();
                Shape::of(node).holder().unwrap_or(node)
            });
            Error::new(ErrorKind::WrongType, error.inner().to_string())
                .placed(|| self.cursor.path().join(&below), giver)
        })
    }
}

fn key_of(segment: &Segment) -> Option<String> {
    match segment {
        Segment::Seq { index } => Some(index.to_string()),
        Segment::Map { key } | Segment::Enum { variant: key } => Some(key.clone()),
        Segment::Unknown => None,
    }
}
