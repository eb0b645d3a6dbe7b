//! The grammar of RFC 9535, by recursive descent.

mod filter;
mod functions;
mod segments;
mod tokens;

use obj_support::stack;

use crate::syntax::{Compiled, Needs, Segment, Test};
use crate::{Error, ErrorKind};

/// Of filters, parentheses and function calls.
const MAX_NESTING: usize = 128;

type Parsed<T> = Result<T, Error>;

pub(crate) fn query(text: &str) -> Parsed<Compiled<Vec<Segment>>> {
    let mut parser = Parser::new("query", text);
    parser.expect("$", "a query starts with `$`")?;
    let segments = parser.segments()?;
    parser.finish_query(segments, "")
}

/// Like [`query`], where the leading `$` or `$.` may be left out.
pub(crate) fn lenient_query(text: &str) -> Parsed<Compiled<Vec<Segment>>> {
    let mut parser = Parser::new("query", text);
    match parser.peek() {
        Some('$') => query(text),
        _ if matches!(text, "" | ".") => query("$"),
        Some('.' | '[') => {
            let segments = parser.segments()?;
            parser.finish_query(segments, "$")
        }
        _ => {
            let mut segments = vec![Segment::children(vec![parser.shorthand()?])];
            segments.extend(parser.segments()?);
            parser.finish_query(segments, "$.")
        }
    }
}

pub(crate) fn filter(text: &str) -> Parsed<Compiled<Test>> {
    let mut parser = Parser::new("filter", text);
    // The caller chooses the nodes to test, and they may lie inside each other.
    parser.has_descendants = true;
    let test = parser.test()?;
    parser.skip_blanks();
    if parser.peek().is_some() {
        return Err(parser.after_test("expected `&&`, `||` or the end"));
    }
    Ok(parser.finish(test, ""))
}

struct Parser<'t> {
    subject: &'static str,
    text: &'t str,
    at: usize,
    nesting: usize,
    patterns: usize,
    has_descendants: bool,
    needs: Needs,
    warning: Option<Error>,
}

impl<'t> Parser<'t> {
    fn new(subject: &'static str, text: &'t str) -> Self {
        Parser {
            subject,
            text,
            at: 0,
            nesting: 0,
            patterns: 0,
            has_descendants: false,
            needs: Needs::default(),
            warning: None,
        }
    }

    fn finish_query<T>(self, body: T, prefix: &str) -> Parsed<Compiled<T>> {
        match self.peek() {
            None => Ok(self.finish(body, prefix)),
            Some(_) if self.rest().trim().is_empty() => {
                Err(self.error("a query may not end with a space"))
            }
            Some(_) => Err(self.error(
                "expected `.`, `[` or the end; a name with other signs is written as in `['a-b']`",
            )),
        }
    }

    fn finish<T>(self, body: T, prefix: &str) -> Compiled<T> {
        let text = [prefix, self.text].concat();
        Compiled { text, body, needs: self.needs, warning: self.warning }
    }

    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.nesting == MAX_NESTING {
            let cause = format!("it is nested past the limit of {MAX_NESTING} levels");
            return Err(self.fault(ErrorKind::Limit, self.at, &cause));
        }
        self.nesting += 1;
        let parsed = stack::level(|| parse(self));
        self.nesting -= 1;
        parsed
    }

    fn new_slot(&mut self) -> usize {
        self.needs.slots += 1;
        self.needs.slots - 1
    }

    fn error(&self, cause: &str) -> Error {
        self.error_at(self.at, cause)
    }

    fn error_at(&self, offset: usize, cause: &str) -> Error {
        self.fault(ErrorKind::Syntax, offset, cause)
    }

    fn fault(&self, kind: ErrorKind, offset: usize, cause: &str) -> Error {
        Error::at(kind, &format!("invalid {}", self.subject), self.text, offset, cause)
    }
}
