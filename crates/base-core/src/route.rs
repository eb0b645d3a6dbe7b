use obj_path::{Path, Segment};

/// The way from a reference to its target, which is followed on each read.
#[derive(Clone)]
pub(crate) struct Route {
    /// As it was written.
    pub(crate) text: Box<str>,
    pub(crate) start: Start,
    pub(crate) path: Path,
    /// A missing target is an error, not null, and the path may go through other references.
    pub(crate) is_strict: bool,
}

#[derive(Clone, Copy)]
pub(crate) enum Start {
    Root,
    /// This many steps above the node that holds the reference.
    Up(usize),
}

impl Route {
    /// Reads text that starts with `$root` or `$.`. The error is the cause, in words.
    pub(crate) fn parse(text: &str, is_strict: bool) -> Result<Route, String> {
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
        Ok(Route { text: text.into(), start, path, is_strict })
    }

    /// Reads a name such as `root.db.host` or `parent.host`.
    pub(crate) fn of_placeholder(name: &str) -> Option<Route> {
        let lead = if name.starts_with("root") { "$" } else { "$." };
        let route = Route::parse(&format!("{lead}{name}"), true).ok()?;
        Some(Route { text: format!("${{{name}}}").into(), ..route })
    }
}

/// The absolute reference to `path`.
pub(crate) fn spell(path: &Path) -> String {
    let mut text = String::from("$root");
    path.segments().for_each(|segment| segment.append_to_dotted(&mut text));
    text
}
