//! The true cause of a syntax error, where a parser names only what it tripped over.

use obj_path::internal::Notation;

use crate::{Fault, FaultKind, lines};

const NO_BREAK_SPACE: char = '\u{a0}';

pub(crate) fn clarified(fault: Fault, text: &str, notation: Notation) -> Fault {
    let is_about_text = matches!(fault.kind, FaultKind::Syntax | FaultKind::Unsupported);
    let Some(at) = fault.at.filter(|&at| is_about_text && text.is_char_boundary(at)) else {
        return fault;
    };
    let found = template(text, at)
        .or_else(|| no_break_space(text, at, notation).filter(|_| fault.kind == FaultKind::Syntax))
        .or_else(|| match notation {
            Notation::Yaml if fault.cause.contains("tab") => tab(text, at),
            Notation::Toml => missing_value(text, at),
            _ => None,
        });
    match found.filter(|_| notation != Notation::Env) {
        Some((at, cause)) => Fault::new(fault.kind, format!("invalid {notation}: {cause}")).at(at),
        None => fault,
    }
}

type Found = Option<(usize, &'static str)>;

fn template(text: &str, at: usize) -> Found {
    let start = lines::start(text, at);
    let line = &text[start..lines::end(text, at)];
    let braces = line.find("{{").filter(|&braces| !is_in_text(&line[..braces]))?;
    Some((start + braces, "`{{` starts an action of a template; render the template first"))
}

/// In YAML it passes for text, so that the error may come a line later.
fn no_break_space(text: &str, at: usize, notation: Notation) -> Found {
    let line = lines::start(text, at);
    let above = (notation == Notation::Yaml && line > 0)
        .then(|| lines::start(text, lines::previous_end(text, line)));
    let in_line = |start: usize| {
        let before = text[start..lines::end(text, start)].split_once(NO_BREAK_SPACE)?.0;
        let takes_space = before.trim_matches([' ', '-']).is_empty() || before.ends_with(':');
        (!is_in_text(before) && (takes_space || notation != Notation::Yaml))
            .then_some(start + before.len())
    };
    let at = in_line(line).or_else(|| in_line(above?))?;
    Some((at, "this is a no-break space (U+00A0); write a plain space"))
}

fn tab(text: &str, at: usize) -> Found {
    let line = lines::start(text, at);
    let indented = |start: usize| {
        text[start..lines::skip_spaces(text, start)].find('\t').map(|tab| start + tab)
    };
    let next = || lines::blanks_from(text, lines::next(text, at)).end;
    Some((indented(line).or_else(|| indented(next()))?, "a tab cannot indent a line; write spaces"))
}

fn missing_value(text: &str, at: usize) -> Found {
    let before = text[..at].trim_end_matches(lines::SPACES);
    (before.ends_with('=') && lines::is_last_on_line(text, at))
        .then_some((at, "the key has no value"))
}

/// Whether what follows `before` on its line is likely in quotes or in a comment.
fn is_in_text(before: &str) -> bool {
    before.contains('#') || ['"', '\''].iter().any(|&quote| before.matches(quote).count() % 2 == 1)
}
