//! What `set` and `del` act on.

use objkit::query::Query;

use super::hints::{self, PathArgument};
use crate::failure::Result;

pub(super) enum Selection<'s> {
    Path(PathArgument<'s>),
    /// With its text.
    Query(Query, &'s str),
}

pub(super) fn selection<'s>(
    text: &'s str,
    is_query: bool,
    query_command: &'s str,
) -> Result<Selection<'s>> {
    Ok(match is_query {
        true => Selection::Query(hints::parse_query(text)?, text),
        false => Selection::Path(PathArgument::parse(text, query_command)?),
    })
}
