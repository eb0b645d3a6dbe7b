use obj_path::{Path, Segment};

use crate::{Context, Syntax};

/// A reference, as the value of a node.
#[derive(Clone)]
pub(crate) enum Link {
    /// Resolved on each read, from the place that it is read through.
    Text(Route),
    Node(Context),
}

#[derive(Clone)]
pub(crate) struct Route {
    pub(crate) text: Box<str>,
    pub(crate) start: Start,
    pub(crate) path: Path,
    /// A missing target is an error, not null.
    pub(crate) is_strict: bool,
}

#[derive(Clone, Copy)]
pub(crate) enum Start {
    Root,
    /// This many steps above the node that holds the link.
    Up(usize),
}

impl Route {
    /// Reads text that `syntax` takes for a reference. The error is the cause, in words.
    pub(crate) fn parse(text: &str, syntax: Syntax) -> Result<Route, String> {
        let (is_absolute, rest) = match text.strip_prefix("$root") {
            Some(rest) => (true, rest),
            None => (false, &text[1..]),
        };
        if !rest.is_empty() && !rest.starts_with(['.', '[']) {
            return Err("expected `.` or `[` after `$root`".into());
        }
        let path = Path::parse(rest).map_err(|error| error.to_string())?;
        let (start, path) = if is_absolute {
            (Start::Root, path)
        } else {
            let ups = path.segments().take_while(|&step| step == Segment::Key("parent")).count();
            (Start::Up(ups), path.segments().skip(ups).collect())
        };
        Ok(Route { text: text.into(), start, path, is_strict: syntax == Syntax::Prefixed })
    }
}

/// The absolute reference to `path`.
pub(crate) fn spell(path: &Path) -> String {
    let mut text = String::from("$root");
    path.segments().for_each(|segment| segment.append_to_dotted(&mut text));
    text
}
