//! jaq's parser, with jq's precedence.

use jaq_core::load::Parser;
use jaq_core::load::lex::{StrPart, Tok, Token};
use jaq_core::load::parse::{self, BinaryOp, Expect};
use jaq_core::ops::Math;

use super::source::{Source, with_article};
use super::{Def, Term};
use crate::Error;

type Tokens<'t, 's> = &'t [Token<&'s str>];

/// An `include` or an `import`.
pub(super) struct Directive<'s> {
    pub(super) path: &'s str,
    /// The name after `as`, which starts with `$` for data.
    pub(super) alias: Option<&'s str>,
    pub(super) metadata: Option<Term<'s>>,
}

impl Directive<'_> {
    /// Whether the metadata has `key` as true, as in `{optional: true}`.
    pub(super) fn has_flag(&self, key: &str) -> bool {
        let Some(Term::Obj(members)) = &self.metadata else { return false };
        members.iter().any(|member| match member {
            (Term::Str(None, parts), Some(Term::Call("true", _))) => {
                matches!(parts[..], [StrPart::Str(name)] if name == key)
            }
            _ => false,
        })
    }
}

impl<'s> Source<'s> {
    /// Takes the directives from the start of `tokens`. jaq parses them only within its loader,
    /// which does not give out the trees of the modules that the adapter needs.
    pub(super) fn directives(
        &self,
        tokens: &mut Tokens<'_, 's>,
    ) -> Result<Vec<Directive<'s>>, Error> {
        let mut all = Vec::new();
        while let [Token(keyword @ ("module" | "include" | "import"), _), rest @ ..] = *tokens {
            let end = rest.iter().position(|token| token.0 == ";");
            let end = end.ok_or_else(|| self.expected("`;`", &self.text[self.text.len()..]))?;
            if *keyword != "module" {
                all.push(self.directive(keyword, &rest[..end])?);
            }
            *tokens = &rest[end + 1..];
        }
        Ok(all)
    }

    fn directive(&self, keyword: &str, tokens: Tokens<'_, 's>) -> Result<Directive<'s>, Error> {
        let malformed = || {
            let forms = r#"include "PATH"; or import "PATH" as NAME; or import "PATH" as $NAME;"#;
            self.error(keyword, format_args!("expected {forms}"))
        };
        let (parts, alias, metadata) = match (keyword, tokens) {
            ("include", [Token(_, Tok::Str(parts)), rest @ ..]) => (parts, None, rest),
            (
                "import",
                [
                    Token(_, Tok::Str(parts)),
                    Token("as", _),
                    Token(name, Tok::Word | Tok::Var),
                    rest @ ..,
                ],
            ) => (parts, Some(*name), rest),
            _ => return Err(malformed()),
        };
        let [StrPart::Str(path)] = parts[..] else { return Err(malformed()) };
        let metadata = (!metadata.is_empty()).then(|| self.term(metadata)).transpose()?;
        Ok(Directive { path, alias, metadata })
    }

    pub(super) fn term(&self, tokens: Tokens<'_, 's>) -> Result<Term<'s>, Error> {
        if tokens.is_empty() {
            return Ok(Term::Id);
        }
        let term = Parser::new(tokens).parse(Parser::term);
        term.map_err(|errors| self.explain(&errors[0], "an operator or the end"))
    }

    pub(super) fn definitions(&self, tokens: Tokens<'_, 's>) -> Result<Vec<Def<'s>>, Error> {
        let definitions = Parser::new(tokens).parse(Parser::defs);
        definitions.map_err(|errors| self.explain(&errors[0], "`def` or the end"))
    }

    /// `at_the_end` says what may follow a text that is complete.
    fn explain(&self, (what, found): &parse::TError<'_, &'s str>, at_the_end: &str) -> Error {
        let what = match what {
            Expect::Just(token) => format!("`{token}`"),
            Expect::Nothing => at_the_end.into(),
            Expect::Term => "a filter".into(),
            Expect::ElseOrEnd => "`else` or `end`".into(),
            other => with_article(other.as_str()),
        };
        self.expected(&what, Token::opt_as_str(*found, self.text))
    }
}

type Operation<'s> = (Term<'s>, BinaryOp<&'s str>, Term<'s>);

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
