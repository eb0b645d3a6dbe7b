//! Paths, queries and globs from the command line, with hints at what else they may have meant.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use obj_support::{did_you_mean, nearest};
use objkit::format::Format;
use objkit::format::internal::Origin;
use objkit::path::Path;
use objkit::path::Segment;
use objkit::path::internal::{
    descend, likely_appends, likely_meant, printable, without_foreign_quoting,
};
use objkit::path::view::{Content, Kind, NodeView};
use objkit::query::Query;
use objkit::text::{Editor, Item};

use crate::args::EditedFiles;
use crate::failure::{Failure, Result};
use crate::notes::{self, HINT};

/// Only so many documents are searched for a better spelling, so that a long stream pays nothing.
const MOST_SEARCHED: usize = 100;

pub(super) struct PathArgument<'a> {
    pub(super) path: Path,
    text: &'a str,
    /// The command that takes a query in this path's place.
    query_command: &'a str,
    searched: AtomicUsize,
    /// The path with a mistyped key put right, as the first document that tells has it.
    near: OnceLock<Path>,
    /// The path that was meant, if the text quotes a key as another tool does.
    unquoted: Option<Path>,
}

impl<'a> PathArgument<'a> {
    pub(super) fn parse(text: &'a str, query_command: &'a str) -> Result<Self> {
        hint_at_file(text, "PATH");
        match Path::parse(text) {
            Ok(path) => Ok(PathArgument {
                unquoted: meant_by_quoting(text, &path),
                path,
                text,
                query_command,
                searched: 0.into(),
                near: OnceLock::new(),
            }),
            Err(error) => Err(match as_query(text, query_command) {
                Some(advice) => Failure::from(error).advise(advice),
                None => error.into(),
            }),
        }
    }

    /// For a document that has nothing at the path.
    #[cold]
    pub(super) fn hint_at_miss(&self, root: Item<'_>) {
        if self.may_search() {
            self.hint_at_spelling(root);
        }
    }

    /// Looks for a key that is spelled nearly as the first one of the path that `root` lacks.
    #[cold]
    pub(super) fn note_near_key(&self, root: Item<'_>) {
        if self.near.get().is_some() || self.searched.load(Relaxed) >= MOST_SEARCHED {
            return;
        }
        let (node, reached) = descend(root, &self.path);
        if let (Some(Segment::Key(key)), Content::Object(members)) =
            (self.path.get(reached), node.content())
            && let Some(near) =
                nearest(key, members.map(|(name, _)| name.to_string_lossy().into_owned()))
        {
            let respelled =
                |(nth, segment)| if nth == reached { Segment::Key(&near) } else { segment };
            let meant: Path = self.path.segments().enumerate().map(respelled).collect();
            // Any two keys of one letter are near each other.
            if key.len() > 2 && root.get(&meant).is_some() {
                _ = self.near.set(meant);
            }
        }
    }

    /// For a run in which no document had the path.
    pub(super) fn hint_at_near_key(&self) {
        if let Some(meant) = self.near.get() {
            let (text, meant) = (printable(self.text), printable(&meant.to_string()));
            HINT.say(format_args!("there is no `{text}`; did you mean `{meant}`?"));
        }
    }

    /// Refuses to make keys of another tool's quotes or backslashes in `root`. If the quotes split no
    /// key and the result is only printed, a hint is enough.
    #[inline]
    pub(super) fn check_creatable(&self, root: Item<'_>, target: &EditedFiles) -> Result<()> {
        let is_harmful =
            |meant: &&Path| meant.len() < self.path.len() || target.in_place || target.is_dry_run();
        let Some(meant) = self.unquoted.as_ref().filter(is_harmful) else { return Ok(()) };
        // A key that is there was meant, however odd it looks.
        let missing: Path = self.path.segments().skip(descend(root, &self.path).1).collect();
        if without_foreign_quoting(&missing).is_none() {
            return Ok(());
        }
        let (text, meant) = (printable(self.text), printable(&meant.to_string()));
        Err(Failure::new(format!(
            "`{text}` would make keys with quotes or backslashes in them; write `{meant}`"
        )))
    }

    /// For a document in which the path is about to be set. `new` is the value, if it has a type.
    #[inline]
    pub(super) fn hint_at_setting(&self, root: Item<'_>, new: Option<Item<'_>>) {
        if !self.may_search() {
            return;
        } else if let Some(old) = root.get(&self.path) {
            return new.map_or((), |new| self.hint_at_lost_quotes(old, new));
        }
        match likely_appends(root, &self.path) {
            Some(meant) => HINT.say(format_args!(
                "`{}` makes a key named `-`; to append to a list, write `{}`",
                printable(self.text),
                printable(&meant.to_string())
            )),
            None => self.hint_at_spelling(root),
        }
    }

    pub(super) fn why_missing(&self, root: Item<'_>) -> String {
        self.hint_at_miss(root);
        let (node, reached) = descend(root, &self.path);
        let nearest = match (self.path.get(reached), node.content()) {
            (Some(Segment::Key(key)), Content::Object(members)) => {
                did_you_mean(key, members.map(|(name, _)| name.to_string_lossy().into_owned()))
            }
            _ => String::new(),
        };
        format!("no document has `{}`{nearest}", self.path)
    }

    pub(super) fn starts_in_array(&self) -> bool {
        matches!(self.path.get(0), Some(Segment::Index(_) | Segment::FromEnd(_)))
    }

    /// As a number, the version `3.20` is 3.2.
    fn hint_at_lost_quotes(&self, old: Item<'_>, new: Item<'_>) {
        if let (Content::String(old), Kind::Number) = (old.content(), new.kind())
            && old.as_bytes().first().is_some_and(u8::is_ascii_digit)
        {
            let (path, new) = (printable(self.text), new.to_json());
            HINT.say(format_args!("`{path}` was text, and {new} is a number; -s sets it as text"));
        }
    }

    fn may_search(&self) -> bool {
        self.searched.load(Relaxed) < MOST_SEARCHED
            && self.searched.fetch_add(1, Relaxed) < MOST_SEARCHED
            && !HINT.is_said()
    }

    fn hint_at_spelling(&self, root: Item<'_>) {
        let absent = format!("there is no `{}`", printable(self.text));
        let resolved = root.notation().resolve(&self.path);
        if let Some(meant) = likely_meant(root, &self.path).filter(|meant| *meant != *resolved) {
            HINT.say(format_args!("{absent}; did you mean `{}`?", printable(&meant.to_string())));
        } else if self.matches_as_query(root)
            && let Some(advice) = as_query(self.text, self.query_command)
        {
            HINT.say(format_args!("{absent}; {advice}"));
        }
    }

    /// `$.a`, `a.*.b` and `..a` are paths too, of keys that few documents have.
    fn matches_as_query(&self, root: Item<'_>) -> bool {
        let text = self.text;
        if text.starts_with("$.") && root.get(["$"]).is_none() {
            return true;
        }
        (text.starts_with('$') || text.contains('*') || text.contains(".."))
            && Query::parse_lenient(text).is_ok_and(|it| matches!(it.first(root), Ok(Some(_))))
    }
}

/// A pointer has no dots to escape, and a key in brackets is exactly what it says.
fn meant_by_quoting(text: &str, path: &Path) -> Option<Path> {
    let outside_brackets = text.split("[\"").next().unwrap_or(text);
    let after_brackets = text.rsplit("\"]").next().unwrap_or(text);
    let has_quoting = [outside_brackets, after_brackets].iter().any(|it| it.contains(['"', '\\']));
    without_foreign_quoting(path).filter(|_| has_quoting && !text.starts_with('/'))
}

fn as_query(text: &str, command: &str) -> Option<String> {
    // jq writes `[]` for every element.
    let query = text.replace("[]", "[*]");
    Query::parse_lenient(&query).ok()?;
    let quoted = printable(&query).replace('\'', r"'\''");
    Some(format!("for a query, use: objkit {command} '{quoted}'"))
}

pub(super) fn parse_query(text: &str) -> Result<Query> {
    hint_at_file(text, "QUERY");
    let query = Query::parse_lenient(text).map_err(|error| {
        match Query::parse_lenient(&text.replace("[]", "[*]")) {
            Ok(_) => Failure::from(error).advise("for every element, write `[*]`"),
            Err(_) => error.into(),
        }
    })?;
    warn(query.warning());
    Ok(query)
}

/// For an argument that was left out, or that has changed places with the FILE.
pub(super) fn hint_at_file(argument: &str, taken_as: &str) {
    if Format::from_path(argument).is_some() && std::path::Path::new(argument).is_file() {
        let file = printable(argument);
        HINT.say(format_args!("`{file}` is taken as the {taken_as}; a FILE goes after that"));
    }
}

pub(super) fn warn(warning: Option<impl std::fmt::Display>) {
    if let Some(warning) = warning {
        notes::report(format_args!("warning: {warning}"));
    }
}

/// For a glob that matched nothing.
pub(super) fn hint_at_glob(glob: &str) {
    let (start, dotted) = glob.strip_prefix("**/").map_or(("", glob), |rest| ("**/", rest));
    // Two dots are a range, as in `{1..3}`.
    if dotted.contains('.') && !dotted.contains('/') && !dotted.contains("..") {
        let steps = dotted.replace(['.', '['], "/").replace(']', "").replace("//", "/");
        let meant = printable(&format!("{start}{steps}").replace("//", "/"));
        HINT.say(format_args!("a glob's steps are separated by `/`; did you mean `{meant}`?"));
    }
}

pub(super) fn hint_at_promoted_part(editor: &Editor<'_>) {
    if !HINT.is_said()
        && let Some(part) = editor.promoted_part()
    {
        HINT.say(format_args!(
            "the value at {} replaces the whole document; to change it where it stands, \
             write PATH |= (CHANGE)",
            part.position()
        ));
    }
}

pub(super) fn hint_at_overwritten_nuance(editor: &Editor<'_>, advice: &str) {
    if !HINT.is_said()
        && let Some(old) = editor.overwritten_nuance()
    {
        let place = old.position();
        match old.spelling().and_then(|spelling| spelling.nuance.tag) {
            Some(tag) => HINT.say(format_args!(
                "the value at {place} keeps its tag {tag}; {advice} replaces both"
            )),
            None => HINT.say(format_args!(
                "the number at {place} had a leading zero, which makes it octal to many readers, \
                 and the new one has none; {advice} can write one"
            )),
        }
    }
}

#[inline]
pub(super) fn hint_at_left_comments(editor: &Editor<'_>) {
    if !HINT.is_said()
        && let Some(entry) = editor.left_comments()
    {
        let line = entry.position().line();
        HINT.say(format_args!(
            "the comment above line {line} stays; --with-comments removes it too"
        ));
    }
}
