//! Telling a file's format, and where its data is.

use std::ops::Range;
use std::path::Path;

use obj_tree::{Fault, Notation, lines};

use crate::{FORMATS, Format};

/// The format that the name of a file tells, by its extension or as a whole.
pub fn by_name(path: &Path) -> Option<Notation> {
    let name = path.file_name()?.to_string_lossy().to_ascii_lowercase();
    let extension = name.rsplit_once('.').map_or("", |(_, extension)| extension);
    // The earlier format of the list wins, so `.env.json` is JSON and `.env.desktop` is .env.
    find(|format| format.extensions.contains(&extension) || (format.is_well_known)(&name))
}

/// The format with this extension, in lower case.
pub fn named(extension: &str) -> Option<Notation> {
    find(|format| format.extensions.contains(&extension))
}

fn find(is_wanted: impl Fn(&Format) -> bool) -> Option<Notation> {
    FORMATS.iter().find(|format| is_wanted(format)).map(|format| format.notation)
}

/// Whether `text` is taken for JSON if it is that, although the name tells another format.
pub fn may_be_json_instead(name: &Path, text: &str) -> bool {
    by_name(name)
        .map_or_else(|| is_markdown(name), |named| (Format::of(named).yields_to_json)(text))
}

/// The format, and the part of `text` that is in it. An unknown name means JSON.
pub fn data(name: &Path, text: &str) -> Result<(Notation, Range<usize>), Fault> {
    if is_markdown(name) {
        return front_matter(text);
    }
    Ok((by_name(name).unwrap_or(Notation::JSON), 0..text.len()))
}

/// The format that the name of a file tells, if that is a common one which we do not read.
pub fn foreign_format(name: &Path) -> Option<&'static str> {
    Some(match &*name.extension()?.to_string_lossy().to_ascii_lowercase() {
        "xml" | "xsd" | "csproj" | "plist" => "XML",
        "hcl" | "tf" | "tfvars" | "nomad" => "HCL",
        "csv" | "tsv" => "CSV",
        "json5" => "JSON5",
        _ => return None,
    })
}

/// Whether a file of this name may have front matter.
pub fn is_markdown(name: &Path) -> bool {
    let extension = name.extension().unwrap_or_default();
    by_name(name).is_none()
        && ["md", "markdown", "mdx"].iter().any(|known| extension.eq_ignore_ascii_case(known))
}

/// The format of the front matter, and the lines between its two fences.
pub fn front_matter(text: &str) -> Result<(Notation, Range<usize>), Fault> {
    let line = |start: usize| text[start..lines::end(text, start)].trim_end_matches(lines::SPACES);
    let fences = FORMATS.iter().filter_map(|format| Some((format.notation, format.front_matter?)));
    let Some((notation, (_, closers))) = fences.clone().find(|(_, (opener, _))| *opener == line(0))
    else {
        let openers: Vec<_> = fences.map(|(_, (opener, _))| format!("`{opener}`")).collect();
        let cause = format!("expected front matter, which starts with {}", openers.join(" or "));
        return Err(Fault::syntax(0, cause));
    };
    let start = lines::next(text, 0);
    let starts = std::iter::successors(Some(start), |&at| Some(lines::next(text, at)));
    let end = starts.take_while(|&at| at < text.len()).find(|&at| closers.contains(&line(at)));
    let unclosed = || Fault::syntax(0, format!("no `{}` ends this front matter", closers[0]));
    Ok((notation, start..end.ok_or_else(unclosed)?))
}
