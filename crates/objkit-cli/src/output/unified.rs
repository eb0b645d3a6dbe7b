//! `--diff`: the change to a file, as `git apply` and `patch -p1` take it.

use std::io::{self, Write};
use std::ops::Range;
use std::path::{Component, Path};

use imara_diff::{Algorithm, Diff, Hunk, InternedInput};

/// How many unchanged lines stand around a change.
const CONTEXT: usize = 3;

pub(crate) fn write_diff(
    path: &Path,
    old: &[u8],
    new: &[u8],
    out: &mut dyn Write,
) -> io::Result<()> {
    let [old, new] =
        [old, new].map(|text| text.split_inclusive(|&byte| byte == b'\n').collect::<Vec<_>>());
    let mut input = InternedInput::default();
    input.update_before(old.iter().copied());
    input.update_after(new.iter().copied());
    let mut diff = Diff::compute(Algorithm::Histogram, &input);
    diff.postprocess_lines(&input);
    let wide = |lines: Range<u32>| lines.start as usize..lines.end as usize;
    let changes: Vec<_> =
        diff.hunks().map(|Hunk { before, after }| (wide(before), wide(after))).collect();
    if !changes.is_empty() {
        let name = name_in_repository(path);
        out.write_all(&[header("--- ", "a/", &name), header("+++ ", "b/", &name)].concat())?;
    }
    for hunk in changes.chunk_by(|(one, _), (next, _)| next.start - one.end <= 2 * CONTEXT) {
        let (first, last) = (&hunk[0], &hunk[hunk.len() - 1]);
        let (above, below) = (first.0.start.min(CONTEXT), (old.len() - last.0.end).min(CONTEXT));
        let numbers = |start: usize, end: usize| {
            let len = end + below - (start - above);
            format!("{},{len}", start - above + usize::from(len > 0))
        };
        writeln!(
            out,
            "@@ -{} +{} @@",
            numbers(first.0.start, last.0.end),
            numbers(first.1.start, last.1.end)
        )?;
        let mut shown = first.0.start - above;
        for (removed, added) in hunk {
            write_lines(b' ', &old[shown..removed.start], out)?;
            write_lines(b'-', &old[removed.clone()], out)?;
            write_lines(b'+', &new[added.clone()], out)?;
            shown = removed.end;
        }
        write_lines(b' ', &old[shown..shown + below], out)?;
    }
    Ok(())
}

fn write_lines(mark: u8, lines: &[&[u8]], out: &mut dyn Write) -> io::Result<()> {
    lines.iter().try_for_each(|line| {
        let end: &[u8] =
            if line.ends_with(b"\n") { b"" } else { b"\n\\ No newline at end of file\n" };
        out.write_all(&[&[mark], *line, end].concat())
    })
}

/// git takes no `./`, no `..` and no link in a name.
fn name_in_repository(path: &Path) -> Vec<u8> {
    let [here, real] = [Path::new("."), path].map(|path| path.canonicalize().ok());
    let below = here.zip(real.as_deref()).and_then(|(here, real)| real.strip_prefix(here).ok());
    let parts = below
        .unwrap_or(path)
        .components()
        .filter(|it| !matches!(it, Component::CurDir | Component::RootDir));
    parts.map(|part| part.as_os_str().as_encoded_bytes()).collect::<Vec<_>>().join(&b'/')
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
