//! Reading how a document is spaced, so that new text looks like the old.

use obj_tree::lines;

use crate::lex::{blanks_end, is_line_break, offset_in, text_tokens};
use crate::{Document, lex};

/// How much text is read for [`Brackets`]: near an edit, and once from the start of the document.
const NEAR_TOKENS: usize = 128;
const FIRST_TOKENS: usize = 8_192;

/// The spacing of a whole document.
#[derive(Clone, Copy, Debug)]
pub(super) struct Layout<'d> {
    pub(super) line_end: &'static str,
    pub(super) indent: &'d str,
    /// Whether the root spans several lines.
    pub(super) has_lines: bool,
    /// Whether a space follows colons and commas.
    pub(super) is_spaced: bool,
    pub(super) brackets: Brackets,
}

/// How containers are written, where the text shows it. Each pair is for arrays, then objects.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Brackets {
    /// On one line, a space inside: `{ "a": 1 }`.
    pub(super) are_padded: [Option<bool>; 2],
    /// One that holds only scalars stands on one line.
    pub(super) are_inline: [Option<bool>; 2],
    /// Objects of several lines share the lines of their array's brackets: `[{`.
    pub(super) are_cuddled: Option<bool>,
}

impl<'d> Layout<'d> {
    pub(super) fn of(doc: &Document<'d>) -> Self {
        let brackets = Brackets::default();
        let mut layout =
            Layout { line_end: "\n", indent: "  ", has_lines: false, is_spaced: false, brackets };
        if !doc.outline.has_layout {
            return layout;
        }
        let root = &doc.text[doc.outline.root.clone()];
        layout.is_spaced = is_spaced(root.as_bytes());
        layout.brackets = Brackets::of(root, FIRST_TOKENS);
        // An object on one line is more often an exception than a rule, so only a near one counts.
        layout.brackets.are_inline[1] = None;
        let Some(first_break) = root.find(['\n', '\r']) else { return layout };
        layout.has_lines = true;
        layout.line_end = lines::line_break(root);
        let root_margin = lines::margin(doc.text, doc.outline.root.start).map_or(0, str::len);
        let first_entry = root[first_break..].split(['\n', '\r']).find_map(|line| {
            let content = line.trim_start_matches([' ', '\t']);
            let is_entry = !content.is_empty() && !content.starts_with(['/', '*', '}', ']']);
            line[..line.len() - content.len()].get(root_margin..).filter(|_| is_entry)
        });
        layout.indent = first_entry.unwrap_or(layout.indent);
        layout
    }

    /// This layout, where the entries from the start of `text` on show no other.
    pub(super) fn near(self, text: &str) -> Self {
        let (near, far) = (Brackets::of(text, NEAR_TOKENS), self.brackets);
        let brackets = Brackets {
            are_padded: [0, 1].map(|kind| near.are_padded[kind].or(far.are_padded[kind])),
            are_inline: [0, 1].map(|kind| near.are_inline[kind].or(far.are_inline[kind])),
            are_cuddled: near.are_cuddled.or(far.are_cuddled),
        };
        Layout { brackets, ..self }
    }
}

impl Brackets {
    /// Goes by the first container that shows each trait, up to the end of the one around `text`.
    fn of(text: &str, most_tokens: usize) -> Self {
        let (mut found, bytes) = (Brackets::default(), text.as_bytes());
        let breaks_after = |at: usize| {
            bytes
                .get(blanks_end(bytes, at + 1))
                .is_some_and(|&next| is_line_break(next) || next == b'/')
        };
        let (mut depth, mut innermost) = (0_usize, None);
        for token in text_tokens(text).take(most_tokens) {
            let (at, kind) = (offset_in(text, token), usize::from(matches!(token, "{" | "}")));
            match token {
                "[" | "{" => {
                    let (next, first) = lex::next_token(bytes, at + 1);
                    let is_filled = !matches!(first, b'}' | b']');
                    if token == "[" && first == b'{' && breaks_after(next) {
                        found.are_cuddled.get_or_insert(!breaks_after(at));
                    } else if is_filled && !breaks_after(at) {
                        found.are_padded[kind].get_or_insert(next > at + 1);
                    }
                    (depth, innermost) = (depth + 1, is_filled.then_some(at));
                }
                "]" | "}" if depth == 0 => break,
                "]" | "}" => {
                    depth -= 1;
                    if let Some(opener) = innermost.take() {
                        found.are_inline[kind].get_or_insert(!breaks_after(opener));
                    }
                }
                _ => {}
            }
        }
        found
    }
}

/// Goes by the first colon or comma; with neither, spaced.
fn is_spaced(bytes: &[u8]) -> bool {
    let mut at = 0;
    while let Some(&byte) = bytes.get(at) {
        at = match byte {
            b':' | b',' => return bytes.get(at + 1).is_some_and(|&next| lex::is_space(next)),
            b'"' => lex::string_end(bytes, at).0,
            b'/' => lex::past_layout(bytes, at),
            _ => at + 1,
        };
    }
    true
}
