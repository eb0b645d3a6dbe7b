//! Matching one key. `?` and classes count characters, which globset's byte patterns cannot.

use std::ops::RangeInclusive;
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Token {
    Char(char),
    AnyChar,
    Star,
    Class(Arc<Class>),
    Separator,
}

#[derive(Debug, PartialEq, Eq)]
pub(super) struct Class {
    pub(super) negated: bool,
    pub(super) ranges: Vec<RangeInclusive<char>>,
}

impl Token {
    fn accepts(&self, c: char) -> bool {
        match self {
            Token::Char(wanted) => *wanted == c,
            Token::AnyChar => true,
            Token::Class(class) => {
                class.ranges.iter().any(|range| range.contains(&c)) != class.negated
            }
            Token::Star | Token::Separator => false,
        }
    }
}

/// The text that `tokens` spell, if they hold no wildcard.
pub(super) fn literal(tokens: &[Token]) -> Option<String> {
    tokens.iter().map(|token| if let Token::Char(c) = token { Some(*c) } else { None }).collect()
}

/// Retries from the latest star only, so the cost is at most pattern times text.
pub(super) fn matches(mut tokens: &[Token], text: &str) -> bool {
    let mut text = text.chars();
    let mut retry = None;
    loop {
        match tokens {
            [Token::Star] => return true,
            [Token::Star, rest @ ..] => {
                tokens = rest;
                retry = Some((rest, text.clone()));
            }
            [] if text.as_str().is_empty() => return true,
            [token, rest @ ..] if text.next().is_some_and(|c| token.accepts(c)) => tokens = rest,
            _ => {
                let Some((after_star, unclaimed)) = &mut retry else { return false };
                if unclaimed.next().is_none() {
                    return false;
                }
                (tokens, text) = (after_star, unclaimed.clone());
            }
        }
    }
}
