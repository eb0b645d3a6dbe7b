use std::borrow::Cow;
use std::iter::FusedIterator;

use super::listing::{Listing, below};
use crate::Node;

/// The keys and nodes of the fields that a node lists, from [`Node::iter`].
#[derive(Clone, Debug)]
pub struct Iter<'s> {
    parent: Node<'s>,
    fields: Listing<'s>,
}

impl<'s> Node<'s> {
    /// The key and node of each listed field, in the order of the node's `sort`.
    ///
    /// Raw slots, fields with a `keyType` and those that the `keyFilter` refuses are not listed.
    ///
    /// ```
    /// use base_core::Store;
    /// use serde_json::json;
    ///
    /// let mut store = Store::new();
    /// let scores = store.create(json!({"sort": "val", "ada": 9, "bo": 4, "cy": 7}))?;
    /// let scores = store.node(scores)?;
    ///
    /// assert!(scores.keys().eq(["bo", "cy", "ada"]));
    /// let first_odd = scores.iter().find(|(_, n)| n.deserialize().is_ok_and(|n: u8| n % 2 == 1));
    /// assert_eq!(first_odd.unwrap().0, "cy");
    /// # Ok::<(), base_core::Error>(())
    /// ```
    #[doc(alias("each", "forEach", "map", "filter", "reduce"))]
    pub fn iter(&self) -> Iter<'s> {
        Iter { fields: self.reader().list(&self.cursor, None), parent: self.clone() }
    }

    /// Like [`iter`](Node::iter), over the fields whose `keyType` is `key_type`.
    #[doc(alias = "keyType")]
    pub fn iter_of_type(&self, key_type: &str) -> Iter<'s> {
        Iter { fields: self.reader().list(&self.cursor, Some(key_type)), parent: self.clone() }
    }

    /// The keys of [`iter`](Node::iter).
    pub fn keys(&self) -> impl Iterator<Item = Cow<'s, str>> + Clone + use<'s> {
        self.iter().fields.filter_map(|field| field.key())
    }

    /// The keys of [`iter_of_type`](Node::iter_of_type).
    pub fn keys_of_type(
        &self,
        key_type: &str,
    ) -> impl Iterator<Item = Cow<'s, str>> + Clone + use<'s> {
        self.iter_of_type(key_type).fields.filter_map(|field| field.key())
    }
}

impl<'s> Iterator for Iter<'s> {
    type Item = (Cow<'s, str>, Node<'s>);

    fn next(&mut self) -> Option<Self::Item> {
        let field = self.fields.next()?;
        Some((field.key()?, self.parent.with(below(&self.parent.cursor, field))))
    }
}

impl FusedIterator for Iter<'_> {}

impl<'s> IntoIterator for &Node<'s> {
    type Item = (Cow<'s, str>, Node<'s>);
    type IntoIter = Iter<'s>;

    fn into_iter(self) -> Iter<'s> {
        self.iter()
    }
}

impl<'s> IntoIterator for Node<'s> {
    type Item = (Cow<'s, str>, Node<'s>);
    type IntoIter = Iter<'s>;

    fn into_iter(self) -> Iter<'s> {
        self.iter()
    }
}
