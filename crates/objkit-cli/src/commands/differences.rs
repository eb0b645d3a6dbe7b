//! The lines that say how two files differ, for `diff` and for git's diff driver.

use std::io::{self, IsTerminal, Write};

use objkit::format::Change;
use objkit::path::Path;
use objkit::path::internal::printable;
use objkit::path::view::{Content, NodeView, Str};
use objkit::text::Item;
use objkit::util::{Diff, Difference, internal, pair_documents};

/// On a terminal, the most characters that are shown of one value.
const LONGEST_SHOWN: usize = 80;

pub(super) struct Report<'a> {
    /// The key that pairs the items of arrays.
    pub(super) item_key: Option<&'a str>,
    /// The fields that pair and name documents.
    pub(super) document_key: Option<Vec<Path>>,
    pub(super) shows_text_lines: bool,
}

impl Report<'_> {
    /// Writes the differences between the documents of two files, and says whether there are none.
    pub(super) fn write<'a, N: NodeView<'a>>(
        &self,
        old: &[N],
        new: &[N],
        out: &mut dyn Write,
    ) -> io::Result<bool> {
        if let (&[old], &[new], None) = (old, new, &self.document_key) {
            return self.write_pair(old, new, "", out);
        }
        let mut is_same = true;
        for pair in pair_documents(old, new, self.document_key.as_deref().unwrap_or_default()) {
            let (sign, root, index) = match pair {
                (Some(from), Some(to)) => {
                    let heading = format!("@ {}\n", self.name(new[to], to));
                    is_same &= self.write_pair(old[from], new[to], &heading, out)?;
                    continue;
                }
                (Some(from), None) => ('-', old[from], from),
                (None, to) => ('+', new[to.unwrap_or(0)], to.unwrap_or(0)),
            };
            is_same = false;
            let json = internal::shown_in_diff(root, longest_shown());
            writeln!(out, "{sign} {}: {json}", self.name(root, index))?;
        }
        Ok(is_same)
    }

    /// Says whether there are no differences, and then `heading` is not written either.
    fn write_pair<'a, N: NodeView<'a>>(
        &self,
        old: N,
        new: N,
        heading: &str,
        out: &mut dyn Write,
    ) -> io::Result<bool> {
        let diff = match self.item_key {
            Some(key) => Diff::between_by_key(old, new, key),
            None => Diff::between(old, new),
        };
        if diff.is_empty() {
            return Ok(true);
        }
        out.write_all(heading.as_bytes())?;
        let longest = longest_shown();
        for difference in &diff {
            match (self.shows_text_lines.then(|| texts_of(difference)).flatten(), longest) {
                (Some(texts), _) => write_text_lines(difference.path(), &texts, out),
                (None, Some(longest)) => writeln!(out, "{difference:.longest$}"),
                (None, None) => writeln!(out, "{difference}"),
            }?;
        }
        Ok(false)
    }

    fn name<'a, N: NodeView<'a>>(&self, root: N, index: usize) -> String {
        let fields = self.document_key.iter().flatten();
        let values = fields.filter_map(|path| path.segments().try_fold(root, N::child));
        let words = values.map(|value| match value.content() {
            Content::String(text) => text.to_string_lossy().escape_debug().to_string(),
            _ => value.to_json(),
        });
        Some(words.collect::<Vec<_>>().join(" "))
            .filter(|name| !name.is_empty())
            .unwrap_or_else(|| format!("document {index}"))
    }
}

/// Writes the lines that only one side has, of those that its data lacks. Says whether there are none.
pub(super) fn write_unread_lines(
    old: &[Item<'_>],
    new: &[Item<'_>],
    out: &mut dyn Write,
) -> io::Result<bool> {
    let [old, new] = [old, new].map(|roots| {
        let lines =
            roots.iter().filter_map(|it| it.as_tree_node()).flat_map(|it| it.unread_lines());
        let mut lines: Vec<_> = lines.map(|it| (it.table, it.text)).collect();
        lines.sort_by_key(|&(table, _)| table);
        let shown = |(table, text): (Option<&str>, &str)| {
            let pointer = Path::from_iter(table).to_pointer();
            let pointer = if pointer.is_empty() { "\"\"" } else { &pointer };
            printable(&format!("{pointer}: the line {}", text.replace("\r\n", "\n")))
        };
        lines.into_iter().map(shown).collect::<Vec<_>>()
    });
    let [old_bytes, new_bytes] =
        [&old, &new].map(|lines| lines.iter().map(String::as_bytes).collect::<Vec<_>>());
    for (removed, added) in Change::replaced_lines(&old_bytes, &new_bytes) {
        old[removed].iter().try_for_each(|line| writeln!(out, "- {line}"))?;
        new[added].iter().try_for_each(|line| writeln!(out, "+ {line}"))?;
    }
    Ok(old == new)
}

fn longest_shown() -> Option<usize> {
    io::stdout().is_terminal().then_some(LONGEST_SHOWN)
}

/// The old and the new text, if one of them has several lines and nothing else has changed.
fn texts_of<'a, N: NodeView<'a>>(difference: &Difference<'a, N, N>) -> Option<[Str<'a>; 2]> {
    let (before, after) = difference.before().zip(difference.after())?;
    let (Content::String(old), Content::String(new)) = (before.content(), after.content()) else {
        return None;
    };
    let tag = |node: N| node.spelling().and_then(|spelling| spelling.nuance.tag);
    let has_lines = |text: &Str<'_>| text.as_bytes().trim_ascii_end().contains(&b'\n');
    ((has_lines(&old) || has_lines(&new)) && old != new && tag(before) == tag(after))
        .then_some([old, new])
}

/// Writes each line that goes or comes, with its number in its own text.
fn write_text_lines(path: &Path, texts: &[Str<'_>; 2], out: &mut dyn Write) -> io::Result<()> {
    let pointer = Some(printable(&path.to_pointer())).filter(|pointer| !pointer.is_empty());
    writeln!(out, "~ {}:", pointer.as_deref().unwrap_or("\"\""))?;
    let [old, new] = texts
        .each_ref()
        .map(|text| text.as_bytes().split_inclusive(|&byte| byte == b'\n').collect::<Vec<_>>());
    let ends_differ = texts[0].as_bytes().ends_with(b"\n") != texts[1].as_bytes().ends_with(b"\n");
    for (removed, added) in Change::replaced_lines(&old, &new) {
        for (sign, lines, indexes) in [('-', &old, removed), ('+', &new, added)] {
            for index in indexes {
                let line = String::from_utf8_lossy(lines[index]);
                let (line, end) = match line.strip_suffix('\n') {
                    Some(line) => (line, ""),
                    None => (&*line, if ends_differ { " (no line break)" } else { "" }),
                };
                let line = line.split('\t').map(printable).collect::<Vec<_>>().join("\t");
                writeln!(out, "{sign} {:>4} | {line}{end}", index + 1)?;
            }
        }
    }
    Ok(())
}
