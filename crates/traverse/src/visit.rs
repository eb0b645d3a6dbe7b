use serde_json::Value;

use crate::{Entry, Walk};

/// What [`Walk::visit`] does after an entry.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Flow {
    /// Goes on.
    #[default]
    Continue,
    /// Goes on, but not below this entry.
    SkipSubtree,
    /// Ends the walk.
    Stop,
}

impl Walk<'_> {
    /// Calls `visitor` with each entry and its pointer, which is lent from one reused buffer.
    ///
    /// ```
    /// use traverse::{Flow, Walk};
    ///
    /// let doc = serde_json::json!({"a": [1, null], "b": null});
    /// let mut first_null = None;
    /// Walk::new().visit(&doc, |pointer, entry| {
    ///     if !entry.value().is_null() {
    ///         return Flow::Continue;
    ///     }
    ///     first_null = Some(pointer.to_owned());
    ///     Flow::Stop
    /// });
    /// assert_eq!(first_null.unwrap(), "/a/1");
    /// ```
    pub fn visit<'v>(&self, doc: &'v Value, mut visitor: impl FnMut(&str, Entry<'v>) -> Flow) {
        let mut entries = self.over(doc);
        while let Some(entry) = entries.next() {
            match visitor(entries.pointer(), entry) {
                Flow::Continue => {}
                Flow::SkipSubtree => entries.skip_subtree(),
                Flow::Stop => break,
            }
        }
    }
}
