//! The change to a file, as `git apply` and `patch -p1` take it.

use std::fmt;
use std::ops::Range;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use similar::DiffTag;

use crate::line_diff;

/// How many unchanged lines stand around a change.
const CONTEXT: usize = 3;

/// The bytes of a file before an edit and after it.
#[derive(Clone)]
pub struct Change {
    path: PathBuf,
    old: Arc<[u8]>,
    new: Vec<u8>,
}

/// The lines that go, and those that come in their place.
type Replaced = (Range<usize>, Range<usize>);

impl Change {
    pub(crate) fn of(path: PathBuf, old: Arc<[u8]>, new: Vec<u8>) -> Self {
        Change { path, old, new }
    }

    /// The file, as it was given.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The bytes before the edit.
    pub fn before(&self) -> &[u8] {
        &self.old
    }

    /// The bytes after the edit.
    pub fn after(&self) -> &[u8] {
        &self.new
    }

    /// Whether the two differ.
    pub fn is_changed(&self) -> bool {
        *self.old != *self.new
    }

    /// The changed lines, as `git apply` takes them. It is empty if nothing changed, and in the file's
    /// own encoding.
    ///
    /// A file in the current folder or below it is named from there. Any other is named from the top
    /// of its git repository, or else from the root.
    pub fn unified_diff(&self) -> Vec<u8> {
        if !self.is_changed() {
            return Vec::new();
        }
        let name = name_in_patch(&self.path);
        let hunks = Change::hunks(&self.old, &self.new);
        [header("--- ", "a/", &name), header("+++ ", "b/", &name), hunks].concat()
    }
}

/// For the `objkit` command.
#[doc(hidden)]
impl Change {
    /// A unified diff without the names of the files.
    pub fn hunks(old: &[u8], new: &[u8]) -> Vec<u8> {
        let [old, new] =
            [old, new].map(|text| text.split_inclusive(|&byte| byte == b'\n').collect::<Vec<_>>());
        let is_near =
            |(one, _): &Replaced, (next, _): &Replaced| next.start - one.end <= 2 * CONTEXT;
        let mut diff = Vec::new();
        for hunk in replaced_lines(&old, &new).chunk_by(is_near) {
            write_hunk(hunk, &old, &new, &mut diff);
        }
        diff
    }

    /// The indexes of each run of lines that go, and of those that come in their place.
    pub fn replaced_lines(old: &[&[u8]], new: &[&[u8]]) -> Vec<(Range<usize>, Range<usize>)> {
        replaced_lines(old, new)
    }
}

/// It shows no text, which may be a secret.
impl fmt::Debug for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Change").field("path", &self.path).finish_non_exhaustive()
    }
}

fn replaced_lines(old: &[&[u8]], new: &[&[u8]]) -> Vec<Replaced> {
    let steps = line_diff::steps(old, new);
    // The positions are counted here, since a step need not know its place on the side that it leaves alone.
    let (mut replaced, mut in_old, mut in_new) = (Vec::<Replaced>::new(), 0, 0);
    for (tag, gone, come) in steps.iter().map(|step| step.as_tag_tuple()) {
        let (gone, come) = (in_old..in_old + gone.len(), in_new..in_new + come.len());
        (in_old, in_new) = (gone.end, come.end);
        replaced.extend((tag != DiffTag::Equal).then_some((gone, come)));
    }
    replaced
}

fn write_hunk(hunk: &[Replaced], old: &[&[u8]], new: &[&[u8]], diff: &mut Vec<u8>) {
    let (first, last) = (&hunk[0], &hunk[hunk.len() - 1]);
    let (above, below) = (first.0.start.min(CONTEXT), (old.len() - last.0.end).min(CONTEXT));
    let numbers = |start: usize, end: usize| {
        let len = end + below - (start - above);
        format!("{},{len}", start - above + usize::from(len > 0))
    };
    let (in_old, in_new) = (numbers(first.0.start, last.0.end), numbers(first.1.start, last.1.end));
    diff.extend(format!("@@ -{in_old} +{in_new} @@\n").bytes());
    let mut shown = first.0.start - above;
    for (removed, added) in hunk {
        write_lines(b' ', &old[shown..removed.start], diff);
        write_lines(b'-', &old[removed.clone()], diff);
        write_lines(b'+', &new[added.clone()], diff);
        shown = removed.end;
    }
    write_lines(b' ', &old[shown..shown + below], diff);
}

fn write_lines(mark: u8, lines: &[&[u8]], diff: &mut Vec<u8>) {
    for line in lines {
        diff.push(mark);
        diff.extend_from_slice(line);
        if !line.ends_with(b"\n") {
            diff.extend_from_slice(b"\n\\ No newline at end of file\n");
        }
    }
}

/// git takes no `./`, no `..` and no link in a name.
fn name_in_patch(path: &Path) -> Vec<u8> {
    let real = path.canonicalize().unwrap_or_else(|_| path.into());
    let below_here = || real.strip_prefix(Path::new(".").canonicalize().ok()?).ok();
    let below_top =
        || real.strip_prefix(real.ancestors().find(|it| it.join(".git").exists())?).ok();
    let parts = below_here().or_else(below_top).unwrap_or(&real).components();
    let names = parts.filter(|part| matches!(part, Component::Normal(_)));
    names.map(|name| name.as_os_str().as_encoded_bytes()).collect::<Vec<_>>().join(&b'/')
}

fn header(mark: &str, side: &str, name: &[u8]) -> Vec<u8> {
    let is_special = |byte: &u8| byte.is_ascii_control() || b"\"\\".contains(byte);
    if !name.iter().any(is_special) {
        // A tab tells where a name with spaces ends.
        let end = if name.contains(&b' ') { "\t\n" } else { "\n" };
        return [mark.as_bytes(), side.as_bytes(), name, end.as_bytes()].concat();
    }
    let escaped = name.iter().flat_map(|byte| match is_special(byte) {
        true => format!("\\{byte:03o}").into_bytes(),
        false => vec![*byte],
    });
    format!("{mark}\"{side}").bytes().chain(escaped).chain(*b"\"\n").collect()
}
