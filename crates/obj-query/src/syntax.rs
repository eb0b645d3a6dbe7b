//! A compiled query. The parser has checked its types, so running it meets no type error.

use memchr::memmem::Finder;
use obj_path::view::{Number, Str};
use regex::Regex;

use crate::Error;

/// A whole query or filter.
pub(crate) struct Compiled<T> {
    pub(crate) text: String,
    pub(crate) body: T,
    pub(crate) needs: Needs,
    pub(crate) warning: Option<Error>,
}

/// What a run must set up.
#[derive(Clone, Copy, Default)]
pub(crate) struct Needs {
    /// How many parts keep a result from one node to the next.
    pub(crate) slots: usize,
    /// Whether one segment can come to one node twice. If not, work is linear and is not counted.
    pub(crate) budget: bool,
}

pub(crate) enum Segment {
    /// `.name` or `[0]`.
    Step(Step),
    /// Any other `[...]`, or `.*`.
    Children(Box<[Selector]>),
    /// `..[...]`. If it asks for one name, the finder looks for that in quotes.
    Descendants(Box<[Selector]>, Option<Box<Finder<'static>>>),
}

pub(crate) enum Selector {
    Step(Step),
    Wildcard,
    Slice(Slice),
    Filter(Test),
}

/// A selector of one child at most.
pub(crate) enum Step {
    Name(Box<str>),
    Index(i64),
}

pub(crate) struct Slice {
    pub(crate) start: Option<i64>,
    pub(crate) end: Option<i64>,
    pub(crate) step: i64,
}

/// A query inside a filter.
pub(crate) struct Subquery {
    /// Whether it starts at `$`, not `@`.
    pub(crate) is_absolute: bool,
    pub(crate) segments: Vec<Segment>,
}

/// A part of a filter that is true or false.
pub(crate) enum Test {
    Any(Vec<Test>),
    All(Vec<Test>),
    Not(Box<Test>),
    /// Whether these steps lead somewhere from `@`.
    Has(Box<[Step]>),
    Exists(Subquery),
    /// If only one side depends on `@`, it is the left, whose size then bounds the work.
    Compare(Operand, Comparison, Operand),
    /// `match` or `search`.
    Matches(Operand, Pattern),
    /// A test that does not depend on `@`, with the slot for its result.
    Once(usize, Box<Test>),
}

/// A part of a filter that is a JSON value, or nothing.
pub(crate) enum Operand {
    Literal(Literal),
    /// What these steps lead to from `@`.
    At(Box<[Step]>),
    /// The one match of a query; nothing if there are more.
    Value(Subquery),
    Count(Subquery),
    Length(Box<Operand>),
    /// An operand that does not depend on `@`, with the slot for its result.
    Once(usize, Box<Operand>),
}

pub(crate) enum Literal {
    Null,
    Bool(bool),
    Number(Numeral),
    String(Str<'static>),
}

#[derive(Clone, Copy)]
pub(crate) enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

pub(crate) enum Pattern {
    /// `None` if the literal is not I-Regexp: it then matches nothing.
    Literal(Option<Regex>),
    /// A pattern in the document, with the slot for the one compiled last.
    Found { source: Operand, is_whole: bool, slot: usize },
}

/// A number in a query.
#[derive(Clone, Debug)]
pub(crate) struct Numeral {
    text: Box<str>,
    /// The same number, if it is an integer that a `Value` holds exactly.
    integer: Option<serde_json::Number>,
}

impl Numeral {
    /// `text` must be a JSON number.
    pub(crate) fn new(text: &str) -> Self {
        Numeral { text: text.into(), integer: text.parse::<i64>().ok().map(Into::into) }
    }

    pub(crate) fn exact(&self) -> Number<'_> {
        Number::from_checked(&self.text)
    }

    /// The number in the form that `other` has, so that comparing the two parses no text again.
    #[inline]
    pub(crate) fn like(&self, other: Number<'_>) -> Number<'_> {
        self.integer
            .as_ref()
            .filter(|_| other.as_str().is_none())
            .map_or_else(|| self.exact(), Number::from)
    }
}
