use crate::Context;
use crate::placeholder::Piece;
use crate::route::Route;

/// A value that is found on each read, from the place that it is read through.
#[derive(Clone)]
pub(crate) enum Link {
    Route(Route),
    Node(Context),
    /// A string with placeholders, as it was written and in pieces.
    Placeholders(Box<str>, Vec<Piece>),
}

impl Link {
    pub(crate) fn as_route(&self) -> Option<&Route> {
        if let Link::Route(route) = self { Some(route) } else { None }
    }

    pub(crate) fn as_written(&self) -> Option<&str> {
        match self {
            Link::Route(Route { text, .. }) | Link::Placeholders(text, _) => Some(text),
            Link::Node(_) => None,
        }
    }
}
