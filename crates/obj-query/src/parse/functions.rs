//! Calls of the five functions.

use obj_path::internal::printable;
use obj_support::did_you_mean;
use regex::Regex;

use super::filter::Term;
use super::{Parsed, Parser};
use crate::pattern::{self, Fault};
use crate::syntax::{Literal, Operand, Pattern, Test};
use crate::{Error, ErrorKind};

const FUNCTIONS: [&str; 5] = ["length", "count", "value", "match", "search"];

/// A few characters of a pattern can compile to megabytes.
const MAX_PATTERNS: usize = 256;

impl Parser<'_> {
    /// The call of `name`, which was read from `start` on.
    pub(super) fn call(&mut self, name: &str, start: usize) -> Parsed<Term> {
        if !FUNCTIONS.contains(&name) {
            return Err(self.error_at(start, &self.unknown(name)));
        }
        self.expect("(", "expected `(` right after the name of the function")?;
        let term = self.nested(|parser| match name {
            "length" => {
                let subject = parser.operand()?;
                let is_constant = subject.is_constant();
                let length = Operand::Length(Box::new(subject));
                Ok(Term::Value(parser.operand_once_if(is_constant, length)))
            }
            "count" | "value" => parser.of_query(name).map(Term::Value),
            _ => parser.pattern_test(name == "match").map(Term::Test),
        })?;
        match self.eat_after_blanks(")") {
            true => Ok(term),
            false => Err(self.error(&format!("expected `)`: `{name}` takes no more"))),
        }
    }

    fn unknown(&self, name: &str) -> String {
        let shown = printable(&name.chars().take(40).collect::<String>());
        match self.peek() {
            Some('.') if name.is_empty() => {
                "a query in a filter starts with `@`, as in `@.name`".into()
            }
            _ if name.is_empty() => "expected `@`, `$`, a literal or a function".into(),
            Some('(') => match did_you_mean(name, FUNCTIONS) {
                hint if hint.is_empty() => {
                    format!("`{shown}` is none of the functions: {}", FUNCTIONS.join(", "))
                }
                hint => format!("there is no function `{shown}`{hint}"),
            },
            _ => format!("write `@.{shown}` for a member, or `'{shown}'` for a string"),
        }
    }

    /// The argument of `count` or `value`.
    fn of_query(&mut self, name: &str) -> Parsed<Operand> {
        self.skip_blanks();
        let start = self.at;
        let Term::Query(query) = self.term()? else {
            return Err(self.error_at(start, &format!("`{name}` takes a query")));
        };
        let function = if name == "count" { Operand::Count } else { Operand::Value };
        Ok(self.operand_once_if(query.is_absolute, function(query)))
    }

    /// The arguments of `match` or `search`.
    fn pattern_test(&mut self, is_whole: bool) -> Parsed<Test> {
        let subject = self.operand()?;
        self.skip_blanks();
        self.expect(",", "expected `,` and a pattern")?;
        self.skip_blanks();
        let (start, source) = (self.at, self.operand()?);
        self.patterns += 1;
        if self.patterns > MAX_PATTERNS {
            let cause = format!("it is past the limit of {MAX_PATTERNS} patterns");
            return Err(self.fault(ErrorKind::Limit, start, &cause));
        }
        let is_constant = subject.is_constant() && source.is_constant();
        let pattern = match source {
            Operand::Literal(literal) => Pattern::Literal(self.regex(&literal, is_whole, start)?),
            source => Pattern::Found { source, is_whole, slot: self.new_slot() },
        };
        Ok(self.test_once_if(is_constant, Test::Matches(subject, pattern)))
    }

    fn regex(&mut self, literal: &Literal, is_whole: bool, start: usize) -> Parsed<Option<Regex>> {
        let compiled = match literal {
            Literal::String(text) => pattern::compile(&text.to_string_lossy(), is_whole),
            _ => Err(Fault::Invalid("it is not a string")),
        };
        match compiled {
            Ok(regex) => Ok(Some(regex)),
            Err(Fault::TooLarge) => Err(self.fault(ErrorKind::Limit, start, pattern::TOO_LARGE)),
            Err(Fault::Invalid(why)) => {
                let cause = format!("the pattern matches nothing, since it is not I-Regexp: {why}");
                let subject = format!("in the {}", self.subject);
                let warning = || Error::at(ErrorKind::Syntax, &subject, self.text, start, &cause);
                self.warning.get_or_insert_with(warning);
                Ok(None)
            }
        }
    }
}
