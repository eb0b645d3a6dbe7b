//! Spacing new text.

use obj_tree::lines;

use super::layout::Layout;
use crate::lex::{offset_in, text_tokens};

/// The most characters of scalars that stay on one line where their neighbours do.
const LONGEST_INLINE: usize = 60;

#[derive(Clone, Copy, PartialEq)]
enum Spread {
    OneLine {
        is_padded: bool,
    },
    Lines,
    /// An array on the lines of the objects in it.
    Cuddled,
}

/// `json` in `layout`: over several lines if it has a `margin` or comments, else on one.
pub(super) fn restyle(json: &str, layout: &Layout<'_>, margin: Option<&str>) -> String {
    let tokens: Vec<&str> = text_tokens(json).collect();
    let has_lines = margin.is_some() || tokens.iter().any(|token| token.starts_with('/'));
    let mut line_start = [layout.line_end, margin.unwrap_or_default()].concat();
    let (mut text, mut open, mut previous) = (String::with_capacity(json.len()), Vec::new(), "");
    for (nth, &token) in tokens.iter().enumerate() {
        let is_closer = matches!(token, "}" | "]");
        let mut later = tokens[nth + 1..].iter().filter(|later| !later.starts_with('/'));
        if token == "," && matches!(later.next(), Some(&"}" | &"]")) {
            continue;
        }
        let spread = if is_closer { open.pop() } else { open.last().copied() };
        if is_closer && spread == Some(Spread::Lines) {
            line_start.truncate(line_start.len() - layout.indent.len());
        }
        let follows_opener = matches!(previous, "{" | "[");
        let space = if layout.is_spaced { " " } else { "" };
        text.push_str(match spread {
            _ if previous.starts_with("//") => &line_start,
            _ if token.starts_with('/') => {
                lines::margin(json, offset_in(json, token)).map_or(" ", |_| &line_start)
            }
            _ if previous == ":" => space,
            _ if matches!(token, "," | ":") || (follows_opener && is_closer) => "",
            Some(Spread::Lines) => &line_start,
            _ if previous == "," => space,
            Some(Spread::OneLine { is_padded: true }) => " ",
            _ => "",
        });
        text.push_str(token);
        previous = token;
        if matches!(token, "{" | "[") {
            let may_break = has_lines && !matches!(spread, Some(Spread::OneLine { .. }));
            let spread = choose(&tokens[nth..], layout, may_break, spread);
            if spread == Spread::Lines {
                line_start.push_str(layout.indent);
            }
            open.push(spread);
        }
    }
    text
}

/// How to write the container that `tokens` start with.
fn choose(tokens: &[&str], layout: &Layout<'_>, may_break: bool, outer: Option<Spread>) -> Spread {
    let (brackets, kind) = (layout.brackets, usize::from(tokens[0] == "{"));
    let is_short = || {
        let scalars = tokens[1..]
            .iter()
            .take(LONGEST_INLINE)
            .take_while(|token| !token.starts_with(['{', '[', '}', ']', '/']));
        let (count, len) =
            scalars.fold((0, 0), |(count, len), token| (count + 1, len + token.len() + 1));
        len <= LONGEST_INLINE && matches!(tokens[count + 1], "}" | "]")
    };
    let is_inline = brackets.are_inline[kind] == Some(true) && outer != Some(Spread::Cuddled);
    if !may_break || (is_inline && is_short()) {
        Spread::OneLine { is_padded: brackets.are_padded[kind] == Some(true) }
    } else if tokens.starts_with(&["[", "{"]) && brackets.are_cuddled == Some(true) {
        Spread::Cuddled
    } else {
        Spread::Lines
    }
}
