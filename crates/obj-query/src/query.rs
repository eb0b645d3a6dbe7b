use std::sync::Arc;

use obj_path::internal::Size;
use obj_path::view::NodeView;

use crate::run::{Run, Sink, Stop};
use crate::syntax::{Compiled, Segment};
use crate::{Error, ErrorKind, Match, parse};

/// The most matches that [`Query::select`] holds, unless the document has more values.
const MAX_HELD: usize = 1_000_000;

/// A compiled JSONPath query (RFC 9535). It runs on a `&Value`, and on a `Node` of `obj-text`.
///
/// It is cheap to clone, and threads can share it. `Display` and serde give its text, and `==`
/// compares that.
///
/// ```
/// use obj_query::Query;
/// use serde_json::json;
///
/// let adults: Query = "$.users[?@.age >= 18].name".parse()?;
/// let doc = json!({"users": [{"name": "Ada", "age": 36}, {"name": "Lin", "age": 17}]});
/// assert_eq!(adults.select(&doc)?, ["Ada"]);
/// # Ok::<(), obj_query::Error>(())
/// ```
#[derive(Clone)]
pub struct Query(pub(crate) Arc<Compiled<Vec<Segment>>>);

impl Query {
    /// Compiles a query.
    ///
    /// ```
    /// assert!(obj_query::Query::parse("$.users[0]").is_ok());
    /// assert!(obj_query::Query::parse("users[0]").is_err());
    /// ```
    ///
    /// # Errors
    /// If RFC 9535 does not allow `text`, or it is past a limit. The error names the character.
    pub fn parse(text: &str) -> Result<Self, Error> {
        Ok(Query(Arc::new(parse::query(text)?)))
    }

    /// Compiles a query whose leading `$` may be left out, as on a command line. `.` is the root.
    ///
    /// ```
    /// let query = obj_query::Query::parse_lenient("users[*].name")?;
    /// assert_eq!(query.to_string(), "$.users[*].name");
    /// # Ok::<(), obj_query::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`parse`](Self::parse).
    pub fn parse_lenient(text: &str) -> Result<Self, Error> {
        Ok(Query(Arc::new(parse::lenient_query(text)?)))
    }

    /// The first pattern in the query that is not I-Regexp. The RFC allows such a query, and has
    /// the pattern match nothing, which its author will not have meant.
    ///
    /// ```
    /// let query = obj_query::Query::parse(r"$[?match(@, '\\d+')]")?;
    /// assert!(query.warning().is_some_and(|warning| warning.to_string().contains("[0-9]")));
    /// # Ok::<(), obj_query::Error>(())
    /// ```
    pub fn warning(&self) -> Option<&Error> {
        self.0.warning.as_ref()
    }

    /// The values that match, in order. One that is matched twice is there twice.
    ///
    /// ```
    /// let doc = obj_text::Document::parse("[1.50, 2.50, 3.50]")?;
    /// let prices = obj_query::Query::parse("$[?@ > 2]")?.select(doc.root())?;
    /// assert_eq!(prices[0].as_json(), "2.50");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// As [`for_each`](Self::for_each), and if the matches are more than a million and more than
    /// the values in the document.
    pub fn select<'a, N: NodeView<'a>>(&self, root: N) -> Result<Vec<N>, Error> {
        // Without repetition, the document's own size bounds the matches.
        let mut limit = if self.0.needs.budget { MAX_HELD } else { usize::MAX };
        let mut values = Vec::new();
        self.run(root, &mut |value, _| {
            if values.len() == MAX_HELD && limit == MAX_HELD {
                limit = limit.max(Size::of(root).nodes);
            }
            values.push(value);
            if values.len() > limit { Err(Stop::Enough) } else { Ok(()) }
        })?;
        if values.len() > limit {
            let message = format!("the query is past the limit of {limit} matches held at once");
            return Err(Error::new(ErrorKind::Limit, message));
        }
        Ok(values)
    }

    /// The first value that matches. It looks no further.
    ///
    /// ```
    /// let doc = serde_json::json!([3, 14, 15]);
    /// assert_eq!(obj_query::Query::parse("$[?@ > 10]")?.first(&doc)?, Some(&doc[1]));
    /// # Ok::<(), obj_query::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`for_each`](Self::for_each).
    pub fn first<'a, N: NodeView<'a>>(&self, root: N) -> Result<Option<N>, Error> {
        let mut first = None;
        self.run(root, &mut |value, _| {
            first = Some(value);
            Err(Stop::Enough)
        })?;
        Ok(first)
    }

    /// The number of matches.
    ///
    /// ```
    /// let doc = serde_json::json!([3, 14, 15]);
    /// assert_eq!(obj_query::Query::parse("$[?@ > 10]")?.count(&doc)?, 2);
    /// # Ok::<(), obj_query::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`for_each`](Self::for_each).
    pub fn count<'a>(&self, root: impl NodeView<'a>) -> Result<usize, Error> {
        let mut count = 0;
        self.for_each(root, |_| count += 1)?;
        Ok(count)
    }

    /// Hands over each match as it is found, and holds none.
    ///
    /// ```
    /// let doc = serde_json::json!({"a": {"id": 1}, "b": [{"id": 2}]});
    /// let mut paths = Vec::new();
    /// obj_query::Query::parse("$..id")?.for_each(&doc, |id| paths.push(id.path().to_string()))?;
    /// assert_eq!(paths, ["a.id", "b[0].id"]);
    /// # Ok::<(), obj_query::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the query comes to the same values so often that it is past the limit of work, as
    /// `$..*..*..*..*` does in a deep document; or if a pattern from the document is too large.
    pub fn for_each<'a, N: NodeView<'a>>(
        &self,
        root: N,
        mut take: impl FnMut(Match<'_, N>),
    ) -> Result<(), Error> {
        self.run(root, &mut |node, trail| {
            take(Match { node, trail });
            Ok(())
        })
    }

    /// Like [`for_each`](Self::for_each), but stops at the first error of `take`.
    ///
    /// ```
    /// use std::io::Write;
    ///
    /// let (doc, mut out) = (serde_json::json!({"a": 1, "b": 2}), Vec::new());
    /// obj_query::Query::parse("$.*")?.try_for_each(&doc, |found| {
    ///     writeln!(out, "{}", found.value())?;
    ///     Ok::<(), Box<dyn std::error::Error>>(())
    /// })?;
    /// assert_eq!(out, b"1\n2\n");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// That of `take`, or as [`for_each`](Self::for_each).
    pub fn try_for_each<'a, N: NodeView<'a>, E: From<Error>>(
        &self,
        root: N,
        mut take: impl FnMut(Match<'_, N>) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut outcome = Ok(());
        self.run(root, &mut |node, trail| {
            take(Match { node, trail }).map_err(|error| {
                outcome = Err(error);
                Stop::Enough
            })
        })?;
        outcome
    }

    fn run<'a, N: NodeView<'a>>(&self, root: N, sink: &mut Sink<'_, N>) -> Result<(), Error> {
        Run::new(root, self.0.needs).query(&self.0.body, sink)
    }
}

obj_path::pattern_traits!(Query, parse, 0.text, serde);
