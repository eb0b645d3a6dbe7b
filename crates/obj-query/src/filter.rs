use std::sync::Arc;

use obj_path::view::NodeView;

use crate::run::Run;
use crate::syntax::{Compiled, Test};
use crate::{Error, parse};

/// A compiled filter by itself: what follows `?` in a [`Query`](crate::Query). A query's filter
/// tests the children of a value; this tests the value that you give it, such as a whole record.
///
/// ```
/// use obj_query::Filter;
/// use serde_json::json;
///
/// let is_slow = Filter::parse("@.ms > 500 && !@.cached")?;
/// assert!(is_slow.matches(&json!({"ms": 730}))?);
/// # Ok::<(), obj_query::Error>(())
/// ```
#[derive(Clone)]
pub struct Filter(Arc<Compiled<Test>>);

impl Filter {
    /// Compiles a filter.
    ///
    /// # Errors
    /// If RFC 9535 does not allow `text` after a `?`, or it is past a limit.
    pub fn parse(text: &str) -> Result<Self, Error> {
        Ok(Filter(Arc::new(parse::filter(text)?)))
    }

    /// As [`Query::warning`](crate::Query::warning).
    pub fn warning(&self) -> Option<&Error> {
        self.0.warning.as_ref()
    }

    /// Whether `value` passes. It is both `@` and `$`.
    ///
    /// # Errors
    /// As [`Query::for_each`](crate::Query::for_each).
    pub fn matches<'a>(&self, value: impl NodeView<'a>) -> Result<bool, Error> {
        self.within(value)(value)
    }

    /// A function that says whether a value within `root` passes, with `root` as `$`. All its calls
    /// share one evaluation of what starts at `$`, and one limit of work.
    ///
    /// ```
    /// let doc = serde_json::json!({"max": 5, "sizes": [3, 8]});
    /// let filter = obj_query::Filter::parse("@ <= $.max")?;
    /// let fits = filter.within(&doc);
    /// assert!(fits(&doc["sizes"][0])? && !fits(&doc["sizes"][1])?);
    /// # Ok::<(), obj_query::Error>(())
    /// ```
    pub fn within<'a, N: NodeView<'a>>(&self, root: N) -> impl Fn(N) -> Result<bool, Error> {
        let run = Run::new(root, self.0.needs);
        move |value| run.filter(&self.0.body, value)
    }
}

obj_path::pattern_traits!(Filter, parse, 0.text, serde);
