//! Following a path through any tree, and what to say where it leads nowhere.

use crate::view::{Content, NodeView};
use crate::{Error, Path, Segment, Shape};

/// The deepest node on `path`, and how many segments led to it.
pub fn descend<'a, N: NodeView<'a>>(mut node: N, path: &Path) -> (N, usize) {
    for (position, segment) in path.segments().enumerate() {
        match node.child(segment) {
            Some(child) => node = child,
            None => return (node, position),
        }
    }
    (node, path.len())
}

/// The node at `path`.
///
/// # Errors
/// If there is none: the error, and the last node that was reached.
pub fn try_get<'a, N: NodeView<'a>>(root: N, path: &Path) -> Result<N, (Error, N)> {
    match descend(root, path) {
        (found, reached) if reached == path.len() => Ok(found),
        (last, reached) => {
            let error = Error::blocked(path.clone(), reached, last.shape());
            Err((error.suggesting(likely_meant(root, path)), last))
        }
    }
}

/// Checks that a write can create the segments of `path` from `position` on, in the value `found`.
/// Below it, a [`Segment::Key`] makes an object and any other segment an array.
///
/// # Errors
/// If `found` is a scalar, or an array would get a gap.
pub fn check_creatable(path: &Path, position: usize, found: Shape) -> Result<(), Error> {
    for (nth, segment) in path.segments().enumerate().skip(position) {
        let holder = match segment {
            _ if nth == position => found,
            Segment::Key(_) => Shape::Object,
            _ => Shape::Array(0),
        };
        match holder {
            Shape::Object if segment != Segment::END => {}
            Shape::Array(len) if segment.index_in(len) == Some(len) => {}
            _ => return Err(Error::blocked(path.clone(), nth, holder)),
        }
    }
    Ok(())
}

/// Another spelling of a `path` that leads nowhere, if it seems to quote a key as another tool does, or to
/// split one that has dots.
pub fn likely_meant<'a>(root: impl NodeView<'a>, path: &Path) -> Option<Path> {
    let reached = descend(root, path).1;
    let segments: Vec<_> = path.segments().collect();
    let unquoted = (reached < path.len()).then(|| without_foreign_quoting(path))?;
    unquoted.or_else(|| {
        let mut holders = std::iter::successors(Some((root, 0)), |&(node, position)| {
            Some((node.child(segments[position])?, position + 1))
        });
        holders.find_map(|(holder, position)| with_dotted_key(holder, &segments, position, reached))
    })
}

/// `path` with `[-]` for its key `-`, if a write to it would make that a key of an object.
pub fn likely_appends<'a>(root: impl NodeView<'a>, path: &Path) -> Option<Path> {
    let dash = path.segments().rposition(|segment| segment == Segment::Key("-"))?;
    let (holder, reached) = descend(root, path);
    let makes_key = reached < dash || (reached == dash && holder.shape() == Shape::Object);
    let respelled = |(nth, segment)| if nth == dash { Segment::END } else { segment };
    makes_key.then(|| path.segments().enumerate().map(respelled).collect())
}

fn leading_keys<'s>(segments: &[Segment<'s>]) -> Vec<&'s str> {
    let key =
        |segment: &Segment<'s>| if let Segment::Key(key) = *segment { Some(key) } else { None };
    segments.iter().map_while(key).collect()
}

/// `path` as it was meant, if it was parsed from text that quotes a key as jq and yq do (`a."b.c"`),
/// or escapes a dot as Helm does (`a.b\.c`).
pub fn without_foreign_quoting(path: &Path) -> Option<Path> {
    let segments: Vec<_> = path.segments().collect();
    let (mut meant, mut rest, mut has_quoting) = (Path::new(), &segments[..], false);
    while let Some(&first) = rest.first() {
        let keys = leading_keys(rest);
        let joined = in_quotes(&keys).or_else(|| with_escaped_dots(&keys));
        meant.push(joined.as_ref().map_or(first, |(key, _)| Segment::Key(key)));
        has_quoting |= joined.is_some();
        rest = &rest[joined.map_or(1, |(_, len)| len)..];
    }
    has_quoting.then_some(meant)
}

/// The key between the quotes that `keys` start with, and how many of them its dots have made.
fn in_quotes(keys: &[&str]) -> Option<(String, usize)> {
    keys.first().filter(|first| first.starts_with('"'))?;
    let closes = |(nth, key): (usize, &&str)| key.ends_with('"') && (nth > 0 || key.len() > 1);
    let len = keys.iter().enumerate().position(closes)? + 1;
    let joined = keys[..len].join(".");
    Some((joined[1..joined.len() - 1].into(), len))
}

/// The key with escaped dots that `keys` start with, and how many of them those dots have made.
fn with_escaped_dots(keys: &[&str]) -> Option<(String, usize)> {
    let len = keys.iter().position(|key| !key.ends_with('\\')).filter(|&last| last > 0)? + 1;
    Some((keys[..len].join(".").replace("\\.", "."), len))
}

/// Joins the keys from `position` on into one that `holder` has, or that is like one that it has.
fn with_dotted_key<'a>(
    holder: impl NodeView<'a>,
    segments: &[Segment<'_>],
    position: usize,
    reached: usize,
) -> Option<Path> {
    let keys = leading_keys(&segments[position..]);
    let (Content::Object(members), [first, _, ..]) = (holder.content(), &keys[..]) else {
        return None;
    };
    let (prefix, whole) = (format!("{first}."), keys.join(".") + ".");
    let mut joined = None;
    for (name, _) in members.filter(|(name, _)| name.as_bytes().starts_with(prefix.as_bytes())) {
        let rest = whole.as_bytes().strip_prefix(name.as_bytes());
        if rest.is_some_and(|rest| rest.starts_with(b".")) {
            let covers = |len: &usize| keys[..*len].join(".").len() >= name.as_bytes().len();
            joined = (2..=keys.len()).find(covers);
            break;
        }
        joined = (position == reached).then_some(keys.len());
    }
    let len = joined?;
    let key = keys[..len].join(".");
    let (before, after) = (&segments[..position], &segments[position + len..]);
    Some(before.iter().chain(&[Segment::Key(&key)]).chain(after).collect())
}
