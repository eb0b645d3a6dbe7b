//! I-Regexp (RFC 9485), checked and spelled in the syntax of the regex crate.

use std::str::Chars;

use obj_support::stack;
use regex::RegexBuilder;

const MAX_BYTES: usize = 10 << 20;
const MAX_NESTING: u32 = 250;
const CATEGORIES: &str = "L Ll Lm Lo Lt Lu M Mc Me Mn N Nd Nl No P Pc Pd Pe Pf Pi Po Ps \
                          Z Zl Zp Zs S Sc Sk Sm So C Cc Cf Cn Co";

pub(crate) enum Fault {
    /// Why the pattern is not I-Regexp.
    Invalid(&'static str),
    TooLarge,
}

pub(crate) const TOO_LARGE: &str =
    "the pattern is past the limit of 250 levels, or of 10 MB when compiled";

/// A regex that finds `pattern` anywhere in a string, or only as the whole of it.
pub(crate) fn compile(pattern: &str, is_whole: bool) -> Result<regex::Regex, Fault> {
    let mut translator = Translator { rest: pattern.chars(), out: String::new() };
    translator.branches().map_err(Fault::Invalid)?;
    let source = if is_whole { format!("^(?:{})$", translator.out) } else { translator.out };
    // The regex compiler recurses, but only a long pattern can be deep.
    stack::levels(source.len().min(MAX_NESTING as usize) / 2, || {
        RegexBuilder::new(&source).size_limit(MAX_BYTES).nest_limit(MAX_NESTING).build()
    })
    .map_err(|_| Fault::TooLarge)
}

type Checked<T = ()> = Result<T, &'static str>;

struct Translator<'p> {
    rest: Chars<'p>,
    out: String,
}

impl<'p> Translator<'p> {
    fn branches(&mut self) -> Checked {
        let (mut open_groups, mut follows_atom) = (0_usize, false);
        while let Some(c) = self.rest.next() {
            match c {
                '*' | '+' | '?' | '{' if !follows_atom => {
                    return Err("a repetition must follow a character, a class or a group");
                }
                '{' => self.repetition()?,
                // `^` and `$` are anchors, as in the RFC's own mappings to other dialects.
                '*' | '+' | '?' | '|' | '^' | '$' => self.out.push(c),
                '(' => {
                    open_groups += 1;
                    self.out.push_str("(?:");
                }
                ')' => {
                    open_groups = open_groups.checked_sub(1).ok_or("a `)` closes no group")?;
                    self.out.push(')');
                }
                '.' => self.out.push_str(r"[^\n\r]"),
                '[' => self.class()?,
                ']' | '}' => return Err("a plain `]` or `}` needs a backslash"),
                _ => _ = self.character(c)?,
            }
            follows_atom = !matches!(c, '*' | '+' | '?' | '{' | '|' | '(');
        }
        if open_groups == 0 { Ok(()) } else { Err("a `(` is not closed") }
    }

    fn repetition(&mut self) -> Checked {
        const FORMS: &str = "a count is written `{2}`, `{2,}` or `{2,5}`";
        let counts = self.until_brace().ok_or(FORMS)?;
        let (least, most) = counts.split_once(',').unwrap_or((counts, ""));
        let number = |digits: &str| digits.parse().unwrap_or(u64::MAX);
        let is_numeric = least.bytes().chain(most.bytes()).all(|byte| byte.is_ascii_digit());
        if least.is_empty() || !is_numeric || number(least) > number(most) {
            return Err(FORMS);
        }
        self.out.extend(["{", counts, "}"]);
        Ok(())
    }

    fn class(&mut self) -> Checked {
        let opener = if self.eat('^') { "[^" } else { "[" };
        self.out.push_str(opener);
        let mut is_first = true;
        loop {
            if !is_first && self.eat(']') {
                self.out.push(']');
                return Ok(());
            }
            if (is_first || self.rest.as_str().starts_with("-]")) && self.eat('-') {
                self.out.push_str(r"\-");
            } else if let Some(low) = self.class_member()?
                && !self.rest.as_str().starts_with("-]")
                && self.eat('-')
            {
                self.out.push('-');
                if self.class_member()?.is_none_or(|high| high < low) {
                    return Err("a range must go from a character to a later one");
                }
            }
            is_first = false;
        }
    }

    fn class_member(&mut self) -> Checked<Option<char>> {
        match self.rest.next().ok_or("a `[` is not closed")? {
            '-' | '[' | ']' => Err("in a class, a plain `-`, `[` or `]` needs a backslash"),
            c => self.character(c),
        }
    }

    /// Writes what starts with `first`, and gives the character, unless it is a category.
    fn character(&mut self, first: char) -> Checked<Option<char>> {
        let c = match first {
            '\\' => match self.rest.next().ok_or("it ends with a backslash")? {
                'n' => '\n',
                'r' => '\r',
                't' => '\t',
                sign @ ('p' | 'P') => return self.category(sign).map(|()| None),
                c if r"()*+-.?[\]^{|}".contains(c) => c,
                'd' | 'D' => return Err(r"it has no `\d`; write `[0-9]`"),
                'w' | 'W' => return Err(r"it has no `\w`; write `[A-Za-z0-9_]`"),
                's' | 'S' => return Err(r"it has no `\s`; write `[ \t\r\n]`"),
                '$' => return Err(r"it has no `\$`; write `[$]`"),
                _ => return Err(r"a backslash goes only before one of `nrtpP()*+-.?[\]^{|}`"),
            },
            plain => plain,
        };
        self.out.push_str(&regex::escape(c.encode_utf8(&mut [0; 4])));
        Ok(Some(c))
    }

    fn category(&mut self, sign: char) -> Checked {
        let name = self.eat('{').then(|| self.until_brace()).flatten();
        let name = name
            .filter(|&name| CATEGORIES.split(' ').any(|known| known == name))
            .ok_or(r"`\p` takes a Unicode general category, as in `\p{Lu}`")?;
        self.out.extend([if sign == 'p' { r"\p{gc=" } else { r"\P{gc=" }, name, "}"]);
        Ok(())
    }

    fn until_brace(&mut self) -> Option<&'p str> {
        let (inside, rest) = self.rest.as_str().split_once('}')?;
        self.rest = rest.chars();
        Some(inside)
    }

    fn eat(&mut self, wanted: char) -> bool {
        self.rest.as_str().starts_with(wanted) && self.rest.next().is_some()
    }
}
