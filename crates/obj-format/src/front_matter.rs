//! The data at the top of a Markdown file.

use std::ops::Range;
use std::path::Path;

use obj_read::{Fault, lines};

use crate::Format;

/// Whether a file of this name may have front matter.
pub fn is_markdown(name: &Path) -> bool {
    let extension = name.extension().unwrap_or_default();
    ["md", "markdown", "mdx"].iter().any(|known| extension.eq_ignore_ascii_case(known))
}

/// The format, and the lines between the two fences.
pub(crate) fn find(text: &str) -> Result<(Format, Range<usize>), Fault> {
    let line = |start: usize| text[start..lines::end(text, start)].trim_end_matches(lines::SPACES);
    let (format, closers): (_, &[&str]) = match line(0) {
        "---" => (Format::Yaml, &["---", "..."]),
        "+++" => (Format::Toml, &["+++"]),
        _ => {
            return Err(Fault::syntax(
                0,
                "expected front matter, which starts with `---` or `+++`",
            ));
        }
    };
    let start = lines::next(text, 0);
    let starts = std::iter::successors(Some(start), |&at| Some(lines::next(text, at)));
    let end = starts.take_while(|&at| at < text.len()).find(|&at| closers.contains(&line(at)));
    let unclosed = || Fault::syntax(0, format!("no `{}` ends this front matter", closers[0]));
    Ok((format, start..end.ok_or_else(unclosed)?))
}
