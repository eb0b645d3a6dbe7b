//! The true cause of a syntax error, where a parser names only what it tripped over.

use obj_tree::{Fault, FaultKind, Notation, lines};

const NO_BREAK_SPACE: char = '\u{a0}';

/// Looks for the slips that are common to the formats, and then asks `own_cause` about the offset.
pub(crate) fn clarified(
    fault: Fault,
    text: &str,
    notation: Notation,
    own_cause: impl FnOnce(usize) -> Found,
) -> Fault {
    let is_about_text =
        matches!(fault.kind, FaultKind::Syntax | FaultKind::CutOff | FaultKind::Unsupported);
    let Some(at) = fault.at.filter(|&at| is_about_text && text.is_char_boundary(at)) else {
        return fault;
    };
    let found = template(text, at)
        .or_else(|| no_break_space(text, at, notation).filter(|_| fault.kind == FaultKind::Syntax))
        .or_else(|| own_cause(at));
    match found {
        Some((at, cause)) => Fault::new(fault.kind, format!("invalid {notation}: {cause}")).at(at),
        None => fault,
    }
}

/// The place of a slip, and the words for it.
pub(crate) type Found = Option<(usize, &'static str)>;

fn template(text: &str, at: usize) -> Found {
    let start = lines::start(text, at);
    let line = &text[start..lines::end(text, at)];
    let braces = line.find("{{").filter(|&braces| !is_in_text(&line[..braces]))?;
    Some((start + braces, "`{{` starts an action of a template; render the template first"))
}

/// Where indentation nests, a no-break space passes for text, so that the error may come a line later.
fn no_break_space(text: &str, at: usize, notation: Notation) -> Found {
    let line = lines::start(text, at);
    let above = (notation.nests_by_indentation && line > 0)
        .then(|| lines::start(text, lines::previous_end(text, line)));
    let in_line = |start: usize| {
        let before = text[start..lines::end(text, start)].split_once(NO_BREAK_SPACE)?.0;
        let takes_space = before.trim_matches([' ', '-']).is_empty() || before.ends_with(':');
        (!is_in_text(before) && (takes_space || !notation.nests_by_indentation))
            .then_some(start + before.len())
    };
    let at = in_line(line).or_else(|| in_line(above?))?;
    Some((at, "this is a no-break space (U+00A0); write a plain space"))
}

/// Whether what follows `before` on its line is likely in quotes or in a comment.
fn is_in_text(before: &str) -> bool {
    before.contains('#') || ['"', '\''].iter().any(|&quote| before.matches(quote).count() % 2 == 1)
}
