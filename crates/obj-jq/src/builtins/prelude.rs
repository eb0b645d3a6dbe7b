//! The builtins that are written as filters. Each is parsed only if a filter needs it.

use jaq_core::load::parse::Def;

const TEXT: &str = include_str!("prelude.jq");

/// The name and the text of each definition, in order.
pub(crate) fn definitions() -> impl DoubleEndedIterator<Item = (&'static str, &'static str)> {
    let starts = TEXT.match_indices("\ndef ").map(|(at, _)| at + 1);
    let bounds: Vec<_> = starts.chain([TEXT.len()]).collect();
    (1..bounds.len()).map(move |nth| {
        let text = &TEXT[bounds[nth - 1]..bounds[nth]];
        (text["def ".len()..].split(['(', ':']).next().unwrap_or_default(), text)
    })
}

pub(crate) fn parse(text: &'static str) -> Def<&'static str> {
    let parsed = jaq_core::load::parse(text, |parser| parser.defs());
    parsed.and_then(|mut all| all.pop()).expect("the prelude parses")
}
