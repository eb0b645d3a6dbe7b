//! Telling a file's format, and where its data is.

use std::ops::Range;
use std::path::Path;

use crate::{Fault, Notation, lines};

pub fn by_name(path: &Path) -> Option<Notation> {
    let name = path.file_name()?.to_string_lossy().to_ascii_lowercase();
    let by_extension = name.rsplit_once('.').and_then(|(_, it)| named(it));
    by_extension.or_else(|| of_well_known(&name))
}

fn of_well_known(name: &str) -> Option<Notation> {
    match name {
        "cargo.lock" | "uv.lock" | "poetry.lock" | "pdm.lock" | "gopkg.lock" | "pipfile" => {
            Some(Notation::Toml)
        }
        "chart.lock" | "requirements.lock" | "pubspec.lock" | "podfile.lock" | "pixi.lock"
        | "helmfile.lock" | "buf.lock" | "citation.cff" | ".clang-format" | "_clang-format"
        | ".clang-tidy" | ".clangd" | ".yamllint" | ".ansible-lint" | ".condarc" | ".gemrc" => {
            Some(Notation::Yaml)
        }
        "pipfile.lock" | "composer.lock" | "flake.lock" | "deno.lock" | "bun.lock" => {
            Some(Notation::Json)
        }
        _ => name.starts_with(".env.").then_some(Notation::Env),
    }
}

pub fn named(name: &str) -> Option<Notation> {
    match name {
        "json" | "jsonc" | "jsonl" | "ndjson" => Some(Notation::Json),
        "yaml" | "yml" => Some(Notation::Yaml),
        "toml" => Some(Notation::Toml),
        "env" => Some(Notation::Env),
        _ => None,
    }
}

/// Whether `text` is taken for JSON if it is that, although the name tells another format.
pub fn may_be_json_instead(name: &Path, text: &str) -> bool {
    match by_name(name) {
        Some(Notation::Yaml) => !matches!(text.trim_ascii(), "{}" | "[]"),
        Some(Notation::Toml) => !is_lone_header(text),
        Some(Notation::Json) => false,
        Some(Notation::Env) => true,
        None => is_markdown(name),
    }
}

/// Whether `text` is a TOML header such as `[8080]`, which is JSON too.
fn is_lone_header(text: &str) -> bool {
    let name = text.trim_ascii().strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
    let name = name.unwrap_or_default().trim_matches(['[', ']']);
    !name.is_empty() && !name.contains([',', '{', '\n'])
}

/// The format, and the part of `text` that is in it. An unknown name means JSON.
pub fn data(name: &Path, text: &str) -> Result<(Notation, Range<usize>), Fault> {
    if is_markdown(name) {
        return front_matter(text);
    }
    Ok((by_name(name).unwrap_or(Notation::Json), 0..text.len()))
}

/// Whether a file of this name may have front matter.
pub fn is_markdown(name: &Path) -> bool {
    let extension = name.extension().unwrap_or_default();
    by_name(name).is_none()
        && ["md", "markdown", "mdx"].iter().any(|known| extension.eq_ignore_ascii_case(known))
}

/// The format, and the lines between the two fences.
pub fn front_matter(text: &str) -> Result<(Notation, Range<usize>), Fault> {
    let line = |start: usize| text[start..lines::end(text, start)].trim_end_matches(lines::SPACES);
    let (format, closers): (_, &[&str]) = match line(0) {
        "---" => (Notation::Yaml, &["---", "..."]),
        "+++" => (Notation::Toml, &["+++"]),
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
