//! Rewrites the tokens of a filter, so that jaq's parser takes all of jq's syntax.

use std::{iter, slice};

use jaq_core::load::lex::{StrPart, Tok, Token};
use jaq_core::load::span;

use super::source::Tokens;

/// `A ?// B` reaches the adapter as the pattern `{(!or): A, (!or): B}`.
pub(super) const ALTERNATIVE: &str = "!or";

/// How many tokens there are at every depth. The stack that a filter needs follows from it.
pub(super) fn count(tokens: &[Token<&str>]) -> usize {
    let within = |token: &Token<&str>| match &token.1 {
        Tok::Block(inner) => count(inner),
        Tok::Str(parts) => parts
            .iter()
            .map(|part| match part {
                StrPart::Term(term) => 1 + count(slice::from_ref(term)),
                _ => 0,
            })
            .sum(),
        _ => 0,
    };
    tokens.len() + tokens.iter().map(within).sum::<usize>()
}

/// Rewrites `tokens`, which are slices of `text`.
pub(super) fn prepare<'s>(tokens: &mut Tokens<'s>, text: &'s str) {
    join_fractions(tokens, text);
    shorten_data_names(tokens);
    for token in tokens.iter_mut() {
        match &mut token.1 {
            Tok::Block(inner) => prepare(inner, text),
            Tok::Str(parts) => {
                for part in parts {
                    if let StrPart::Term(Token(_, Tok::Block(inner))) = part {
                        prepare(inner, text);
                    }
                }
            }
            _ => {}
        }
    }
    mark_parentheses(tokens);
    rewrite_patterns(tokens);
    enclose_fold_sources(tokens);
}

fn symbol(text: &str) -> Token<&str> {
    Token(text, Tok::Sym)
}

fn parenthesized<'s>(inner: impl Iterator<Item = Token<&'s str>>) -> Token<&'s str> {
    Token("(", Tok::Block(inner.chain([symbol(")")]).collect()))
}

fn is_parenthesized(token: &Token<&str>) -> bool {
    matches!(token, Token(text, Tok::Block(_)) if text.starts_with('('))
}

/// Makes one token of a number such as `.5`.
fn join_fractions<'s>(tokens: &mut Tokens<'s>, text: &'s str) {
    tokens.dedup_by(|next, dot| {
        let is_fraction = dot.0 == "."
            && matches!(next.1, Tok::Num)
            && span(text, dot.0).end == span(text, next.0).start;
        if is_fraction {
            *dot = Token(&text[span(text, dot.0).start..span(text, next.0).end], Tok::Num);
        }
        is_fraction
    });
}

/// Turns `$ports::ports`, the long name of imported data, into `$ports`.
fn shorten_data_names(tokens: &mut Tokens<'_>) {
    for at in (0..tokens.len()).rev() {
        if let [Token(variable, Tok::Var), Token(":", _), Token(":", _), Token(name, _), ..] =
            &tokens[at..]
            && variable[1..] == **name
        {
            tokens.drain(at + 1..at + 4);
        }
    }
}

/// The tree does not show parentheses, so those that `syntax::regroup` must respect get a `. |`.
fn mark_parentheses(tokens: &mut Tokens<'_>) {
    let is_regrouped = |token: &Token<&str>| {
        matches!(token.0, "*" | "/" | "=" | "|=" | "+=" | "-=" | "*=" | "/=" | "%=" | "//=")
    };
    for at in 0..tokens.len() {
        let neighbours = [tokens.get(at.wrapping_sub(1)), tokens.get(at + 1)];
        if is_parenthesized(&tokens[at])
            && neighbours.into_iter().flatten().any(is_regrouped)
            && let Tok::Block(inner) = &mut tokens[at].1
        {
            inner.splice(..0, [symbol("."), symbol("|")]);
        }
    }
}

/// Rewrites the patterns after each `as`, and makes one pattern of several alternatives.
fn rewrite_patterns(tokens: &mut Tokens<'_>) {
    for first in (1..tokens.len()).rev() {
        if first >= tokens.len() || tokens[first - 1].0 != "as" {
            continue;
        }
        let mut last = first;
        while let [_, Token("?", _), Token("//", _), _, ..] = &tokens[last..] {
            last += 3;
        }
        tokens[first..=last].iter_mut().for_each(split_named_patterns);
        if last > first {
            let members = tokens.drain(first..=last).step_by(3).flat_map(|pattern| {
                let key = parenthesized(iter::once(Token(ALTERNATIVE, Tok::Word)));
                [key, symbol(":"), pattern, symbol(",")]
            });
            let all = Token("{", Tok::Block(members.chain([symbol("}")]).collect()));
            tokens.insert(first, all);
        }
    }
}

/// Turns `{$a: PATTERN}` into `{$a, a: PATTERN}`, at every depth.
fn split_named_patterns(pattern: &mut Token<&str>) {
    if !is_parenthesized(pattern)
        && let Tok::Block(inner) = &mut pattern.1
    {
        inner.iter_mut().for_each(split_named_patterns);
        for at in (0..inner.len()).rev() {
            if let [Token(name, Tok::Var), Token(":", _), ..] = inner[at..] {
                inner.splice(at + 1..at + 1, [symbol(","), Token(&name[1..], Tok::Word)]);
            }
        }
    }
}

/// Puts parentheses around the source of `reduce` or `foreach`, since jaq takes no operator there.
fn enclose_fold_sources(tokens: &mut Tokens<'_>) {
    let is_operator = |token: &Token<&str>| {
        token.0.starts_with(['+', '-', '*', '/', '%', '=', '!', '<', '>', '|'])
            || matches!(token.0, "and" | "or")
    };
    let (mut starts, mut at) = (Vec::new(), 0);
    while at < tokens.len() {
        match &tokens[at..] {
            // These words may also be the keys of an object.
            [Token("reduce" | "foreach", _), next, ..] if !matches!(next.0, ":" | "," | "}") => {
                starts.push(at + 1);
            }
            [Token("as", _), _, arguments, ..] if is_parenthesized(arguments) => {
                if let Some(start) = starts.pop()
                    && let [before @ .., last] = &tokens[start..at]
                    && before.iter().any(is_operator)
                    && !is_operator(last)
                {
                    let source = parenthesized(tokens.drain(start..at));
                    tokens.insert(start, source);
                    at = start + 1;
                }
            }
            _ => {}
        }
        at += 1;
    }
}
