//! Segments and their selectors.

use memchr::memmem::Finder;

use super::{Parsed, Parser};
use crate::syntax::{Segment, Selector, Slice, Step};

impl Parser<'_> {
    /// As many segments as follow. Blanks after the last are left.
    pub(super) fn segments(&mut self) -> Parsed<Vec<Segment>> {
        let mut segments = Vec::new();
        loop {
            let end = self.at;
            segments.push(if self.eat_after_blanks("..") {
                self.needs.budget |= self.has_descendants;
                self.has_descendants = true;
                let is_bracketed = self.eat("[");
                Segment::descendants(match is_bracketed {
                    true => self.selectors()?,
                    false => vec![self.shorthand()?],
                })
            } else if self.eat(".") {
                Segment::children(vec![self.shorthand()?])
            } else if self.eat("[") {
                Segment::children(self.selectors()?)
            } else {
                self.at = end;
                return Ok(segments);
            });
        }
    }

    /// What follows a dot.
    pub(super) fn shorthand(&mut self) -> Parsed<Selector> {
        match self.peek() {
            _ if self.eat("*") => Ok(Selector::Wildcard),
            Some('0'..='9') => Err(self.error(
                "a plain name may not start with a digit; write `[0]` for an index, `['0']` for a key",
            )),
            Some('[') => Err(self.error("no dot goes before `[`")),
            _ => match self.word() {
                "" => Err(self
                    .error("expected a name or `*`; a name with other signs is written as in `['@a']`")),
                name => Ok(Selector::Step(Step::Name(name.into()))),
            },
        }
    }

    /// What follows `[`.
    fn selectors(&mut self) -> Parsed<Vec<Selector>> {
        const EXPECTED: &str = "expected `,` or `]`";
        let mut selectors = vec![self.selector()?];
        while self.eat_after_blanks(",") {
            self.needs.budget = true;
            selectors.push(self.selector()?);
        }
        match selectors.last() {
            _ if self.eat("]") => Ok(selectors),
            Some(Selector::Filter(_)) => Err(self.after_test(EXPECTED)),
            _ => Err(self.error(EXPECTED)),
        }
    }

    fn selector(&mut self) -> Parsed<Selector> {
        self.skip_blanks();
        match self.peek() {
            Some(quote @ ('\'' | '"')) => {
                Ok(Selector::Step(Step::Name(self.string(quote)?.into())))
            }
            _ if self.eat("*") => Ok(Selector::Wildcard),
            _ if self.eat("?") => self.test().map(Selector::Filter),
            _ => self.index_or_slice(),
        }
    }

    fn index_or_slice(&mut self) -> Parsed<Selector> {
        let start = self.integer()?;
        if !self.eat_after_blanks(":") {
            return start.map(|index| Selector::Step(Step::Index(index))).ok_or_else(|| {
                self.error("expected a name in quotes, an index, a slice, `*`, or `?` and a filter")
            });
        }
        let end = self.integer()?;
        let step = if self.eat_after_blanks(":") { self.integer()? } else { None };
        Ok(Selector::Slice(Slice { start, end, step: step.unwrap_or(1) }))
    }
}

impl Segment {
    pub(super) fn children(selectors: Vec<Selector>) -> Self {
        match <[Selector; 1]>::try_from(selectors) {
            Ok([Selector::Step(step)]) => Segment::Step(step),
            Ok(one) => Segment::Children(one.into()),
            Err(several) => Segment::Children(several.into()),
        }
    }

    fn descendants(selectors: Vec<Selector>) -> Self {
        let finder = match &selectors[..] {
            [Selector::Step(Step::Name(name))] => {
                Some(Box::new(Finder::new(&format!("\"{name}\"")).into_owned()))
            }
            _ => None,
        };
        Segment::Descendants(selectors.into(), finder)
    }
}
