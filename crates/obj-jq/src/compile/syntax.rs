//! jaq's parser, with jq's precedence.

use jaq_core::load::lex::{StrPart, Tok, Token};
use jaq_core::load::parse::{BinaryOp, Expect, Term};
use jaq_core::load::{Lexer, Parser, span};
use jaq_core::ops::Math;

use crate::{Error, ErrorKind};

/// jaq recurses over a filter, so its length must be known to fit the stack.
pub(super) const MOST_TOKENS: usize = 20_000;

/// The tree, and how many tokens it has.
pub(super) fn parse(text: &str) -> Result<(Term<&str>, usize), Error> {
    let too_long =
        || Error::new(ErrorKind::Limit, format_args!("it has more than {MOST_TOKENS} tokens"));
    if text.matches(['(', '[', '{']).count() > MOST_TOKENS {
        return Err(too_long());
    }
    let expected = |what: &str, rest: &str| {
        let word = rest.split_whitespace().next().map(|it| &it[..it.floor_char_boundary(20)]);
        let found = word.map_or("the end".into(), |word| format!("`{word}`"));
        Error::in_filter(text, rest, format_args!("expected {what}, found {found}"))
    };
    let mut tokens = Lexer::new(text).lex().map_err(|errors| {
        let (what, rest) = &errors[0];
        expected(&with_article(what.as_str()), rest)
    })?;
    let count = match prepare(&mut tokens, text) {
        0 => return Ok((Term::Id, 0)),
        count if count > MOST_TOKENS => return Err(too_long()),
        count => count,
    };
    let term = Parser::new(&tokens).parse(Parser::term).map_err(|errors| {
        let what = match &errors[0].0 {
            Expect::Just(token) => format!("`{token}`"),
            Expect::Nothing => "an operator or the end".into(),
            Expect::Term => "a filter".into(),
            Expect::ElseOrEnd => "`else` or `end`".into(),
            other => with_article(other.as_str()),
        };
        expected(&what, Token::opt_as_str(errors[0].1, text))
    })?;
    Ok((term, count))
}

fn with_article(noun: &str) -> String {
    format!("{} {noun}", if noun.starts_with(['a', 'i']) { "an" } else { "a" })
}

/// Counts the tokens, and joins a number such as `.5`. The tree does not show parentheses, so those
/// that [`regroup`] must respect get a `. |` in them.
fn prepare<'s>(tokens: &mut Vec<Token<&'s str>>, text: &'s str) -> usize {
    tokens.dedup_by(|next, dot| {
        let is_fraction = dot.0 == "."
            && matches!(next.1, Tok::Num)
            && span(text, dot.0).end == span(text, next.0).start;
        if is_fraction {
            *dot = Token(&text[span(text, dot.0).start..span(text, next.0).end], Tok::Num);
        }
        is_fraction
    });
    let mut count = tokens.len();
    for at in 0..tokens.len() {
        let is_operand =
            [at.wrapping_sub(1), at + 1].iter().filter_map(|&at| tokens.get(at)).any(|it| {
                matches!(it.0, "*" | "/" | "=" | "|=" | "+=" | "-=" | "*=" | "/=" | "%=" | "//=")
            });
        match &mut tokens[at] {
            Token(all, Tok::Block(inner)) => {
                count += prepare(inner, text);
                if is_operand && all.starts_with('(') {
                    inner.splice(..0, [Token(".", Tok::Sym), Token("|", Tok::Sym)]);
                }
            }
            Token(_, Tok::Str(parts)) => {
                for part in parts {
                    if let StrPart::Term(Token(_, Tok::Block(inner))) = part {
                        count += 2 + prepare(inner, text);
                    }
                }
            }
            _ => {}
        }
    }
    count
}

type Operation<'s> = (Term<&'s str>, BinaryOp<&'s str>, Term<&'s str>);

/// In jq, `%` binds as `*` does, and `//` less than an assignment. In jaq each binds more.
pub(super) fn regroup<'s>((left, operator, right): Operation<'s>) -> Operation<'s> {
    use BinaryOp::{Alt, Assign, Update, UpdateAlt, UpdateMath};
    let assigns = matches!(operator, Assign | Update | UpdateMath(_) | UpdateAlt);
    let multiplies = matches!(operator, BinaryOp::Math(Math::Mul | Math::Div));
    match (left, right) {
        (Term::BinOp(first, Alt, second), right) if assigns => {
            (*first, Alt, Term::BinOp(second, operator, right.into()))
        }
        (left, Term::BinOp(second, Alt, third)) if assigns => {
            (Term::BinOp(left.into(), operator, second), Alt, *third)
        }
        (left, Term::BinOp(second, outer @ BinaryOp::Math(Math::Rem), third)) if multiplies => {
            (Term::BinOp(left.into(), operator, second), outer, *third)
        }
        (left, right) => (left, operator, right),
    }
}
