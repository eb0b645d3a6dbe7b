//! Filters, and the rules of their types.

use obj_path::view::Str;

use super::{Parsed, Parser};
use crate::Error;
use crate::syntax::{Comparison, Literal, Numeral, Operand, Segment, Step, Subquery, Test};

const COMPARISONS: [(&str, Comparison); 6] = [
    ("==", Comparison::Equal),
    ("!=", Comparison::NotEqual),
    ("<=", Comparison::LessOrEqual),
    (">=", Comparison::GreaterOrEqual),
    ("<", Comparison::Less),
    (">", Comparison::Greater),
];

/// A literal, a query or a call, before its place decides how it is used.
pub(super) enum Term {
    Query(Subquery),
    Value(Operand),
    Test(Test),
}

impl Parser<'_> {
    pub(super) fn test(&mut self) -> Parsed<Test> {
        self.nested(|parser| {
            parser.joined("||", Test::Any, |parser| parser.joined("&&", Test::All, Self::basic))
        })
    }

    fn joined(
        &mut self,
        operator: &str,
        join: fn(Vec<Test>) -> Test,
        part: fn(&mut Self) -> Parsed<Test>,
    ) -> Parsed<Test> {
        let mut parts = vec![part(self)?];
        while self.eat_after_blanks(operator) {
            parts.push(part(self)?);
        }
        Ok(if parts.len() == 1 { parts.remove(0) } else { join(parts) })
    }

    fn basic(&mut self) -> Parsed<Test> {
        let is_negated = self.eat_after_blanks("!");
        let test = if self.eat_after_blanks("(") {
            let inner = self.test()?;
            if !self.eat(")") {
                return Err(self.after_test("expected `)`"));
            }
            inner
        } else {
            let (start, term) = (self.at, self.term()?);
            self.skip_blanks();
            match COMPARISONS.into_iter().find(|(sign, _)| self.eat(sign)) {
                Some(_) if is_negated => {
                    return Err(self.error_at(start, "after `!`, a comparison needs parentheses"));
                }
                Some((_, comparison)) => {
                    let (left, right) = (self.use_as_operand(term, start)?, self.operand()?);
                    match (left.is_constant(), right.is_constant()) {
                        (true, false) => Test::Compare(right, comparison.mirrored(), left),
                        (both, _) => {
                            self.test_once_if(both, Test::Compare(left, comparison, right))
                        }
                    }
                }
                None => self.use_as_test(term, start)?,
            }
        };
        Ok(match test {
            Test::Not(inner) if is_negated => *inner,
            _ if is_negated => Test::Not(Box::new(test)),
            _ => test,
        })
    }

    pub(super) fn term(&mut self) -> Parsed<Term> {
        let literal = match self.peek() {
            Some(sign @ ('@' | '$')) => {
                self.at += 1;
                let segments = self.segments()?;
                return Ok(Term::Query(Subquery { is_absolute: sign == '$', segments }));
            }
            Some(quote @ ('\'' | '"')) => {
                Literal::String(Str::from_unescaped(self.string(quote)?.into()))
            }
            Some('-' | '0'..='9') => Literal::Number(Numeral::new(&self.numeral()?)),
            _ => match (self.at, self.word()) {
                (_, "null") => Literal::Null,
                (_, "true") => Literal::Bool(true),
                (_, "false") => Literal::Bool(false),
                (start, name) => return self.call(name, start),
            },
        };
        Ok(Term::Value(Operand::Literal(literal)))
    }

    pub(super) fn operand(&mut self) -> Parsed<Operand> {
        self.skip_blanks();
        let (start, term) = (self.at, self.term()?);
        self.use_as_operand(term, start)
    }

    fn use_as_operand(&mut self, term: Term, start: usize) -> Parsed<Operand> {
        match term {
            Term::Value(operand) => Ok(operand),
            Term::Test(_) => Err(self.error_at(start, "this is a test by itself, not a value")),
            Term::Query(query) if !query.is_singular() => Err(self.error_at(
                start,
                "this query may match several values, and one is needed here; \
                 to test each, use a filter, as in `@.tags[?@ == 'a']`",
            )),
            Term::Query(query) if query.is_absolute => {
                Ok(self.operand_once_if(true, Operand::Value(query)))
            }
            Term::Query(query) => Ok(Operand::At(query.into_steps())),
        }
    }

    fn use_as_test(&mut self, term: Term, start: usize) -> Parsed<Test> {
        match term {
            Term::Test(test) => Ok(test),
            Term::Value(_) if self.peek() == Some('=') => Err(self.after_test("")),
            Term::Value(_) => Err(self.error_at(start, "this value must be compared with another")),
            Term::Query(query) if !query.is_absolute && query.is_singular() => {
                Ok(Test::Has(query.into_steps()))
            }
            Term::Query(query) => Ok(self.test_once_if(query.is_absolute, Test::Exists(query))),
        }
    }

    pub(super) fn test_once_if(&mut self, is_constant: bool, test: Test) -> Test {
        if is_constant { Test::Once(self.new_slot(), Box::new(test)) } else { test }
    }

    pub(super) fn operand_once_if(&mut self, is_constant: bool, operand: Operand) -> Operand {
        if is_constant { Operand::Once(self.new_slot(), Box::new(operand)) } else { operand }
    }

    /// The error for what follows a whole test: most often, an operator of another language.
    pub(super) fn after_test(&self, expected: &str) -> Error {
        const HINTS: [(&str, &str); 7] = [
            ("=~", "to test by a pattern, write `search(@.name, 'pattern')`"),
            ("=", "equality is written `==`"),
            ("&", "\"and\" is written `&&`"),
            ("and", "\"and\" is written `&&`"),
            ("|", "\"or\" is written `||`"),
            ("or", "\"or\" is written `||`"),
            ("-", "there is no arithmetic; a name with a dash is written as in `@['a-b']`"),
        ];
        let hint = HINTS.iter().find(|(start, _)| self.rest().starts_with(start));
        self.error(hint.map_or(expected, |(_, hint)| hint))
    }
}

impl Comparison {
    fn mirrored(self) -> Self {
        match self {
            Comparison::Less => Comparison::Greater,
            Comparison::LessOrEqual => Comparison::GreaterOrEqual,
            Comparison::Greater => Comparison::Less,
            Comparison::GreaterOrEqual => Comparison::LessOrEqual,
            Comparison::Equal | Comparison::NotEqual => self,
        }
    }
}

impl Operand {
    pub(super) fn is_constant(&self) -> bool {
        matches!(self, Operand::Literal(_) | Operand::Once(..))
    }
}

impl Subquery {
    fn is_singular(&self) -> bool {
        self.segments.iter().all(|segment| matches!(segment, Segment::Step(_)))
    }

    fn into_steps(self) -> Box<[Step]> {
        let step = |segment| if let Segment::Step(step) = segment { Some(step) } else { None };
        self.segments.into_iter().filter_map(step).collect()
    }
}
