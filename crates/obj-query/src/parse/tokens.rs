//! Names, strings and numbers.

use super::{Parsed, Parser};

/// The largest integer of I-JSON, which bounds an index.
const MAX_INDEX: u64 = (1 << 53) - 1;

impl<'t> Parser<'t> {
    pub(super) fn rest(&self) -> &'t str {
        &self.text[self.at..]
    }

    pub(super) fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    pub(super) fn eat(&mut self, token: &str) -> bool {
        let is_there = self.rest().starts_with(token);
        self.at += if is_there { token.len() } else { 0 };
        is_there
    }

    pub(super) fn eat_after_blanks(&mut self, token: &str) -> bool {
        self.skip_blanks();
        self.eat(token)
    }

    pub(super) fn expect(&mut self, token: &str, cause: &str) -> Parsed<()> {
        if self.eat(token) { Ok(()) } else { Err(self.error(cause)) }
    }

    pub(super) fn skip_blanks(&mut self) {
        self.take_while(|c| matches!(c, ' ' | '\t' | '\n' | '\r'));
    }

    fn take_while(&mut self, takes: impl Fn(char) -> bool) -> &'t str {
        let rest = self.rest();
        let len = rest.find(|c| !takes(c)).unwrap_or(rest.len());
        self.at += len;
        &rest[..len]
    }

    /// The name of a member or a function; empty if there is none.
    pub(super) fn word(&mut self) -> &'t str {
        self.take_while(|c| c.is_ascii_alphanumeric() || c == '_' || !c.is_ascii())
    }

    /// An index or a part of a slice, if one is next.
    pub(super) fn integer(&mut self) -> Parsed<Option<i64>> {
        self.skip_blanks();
        if !matches!(self.peek(), Some('-' | '0'..='9')) {
            return Ok(None);
        }
        let start = self.at;
        self.whole_part()?;
        let text = &self.text[start..self.at];
        match text.parse::<i64>() {
            _ if text == "-0" => Err(self.error_at(start, "`-0` is not an index")),
            Ok(integer) if integer.unsigned_abs() <= MAX_INDEX => Ok(Some(integer)),
            _ => Err(self.error_at(start, &format!("an index may be {MAX_INDEX} at most"))),
        }
    }

    pub(super) fn numeral(&mut self) -> Parsed<Box<str>> {
        let start = self.at;
        self.whole_part()?;
        if self.eat(".") {
            self.digits()?;
        }
        if self.eat("e") || self.eat("E") {
            _ = self.eat("+") || self.eat("-");
            self.digits()?;
        }
        Ok(self.text[start..self.at].into())
    }

    fn whole_part(&mut self) -> Parsed<()> {
        self.eat("-");
        let start = self.at;
        match self.digits()?.as_bytes() {
            [b'0', _, ..] => Err(self.error_at(start, "a number may not have a leading zero")),
            _ => Ok(()),
        }
    }

    fn digits(&mut self) -> Parsed<&'t str> {
        let digits = self.take_while(|c| c.is_ascii_digit());
        if digits.is_empty() { Err(self.error("expected a digit")) } else { Ok(digits) }
    }

    /// The string that the next character, `quote`, opens.
    pub(super) fn string(&mut self, quote: char) -> Parsed<String> {
        let (start, mut string) = (self.at, String::new());
        self.at += 1;
        loop {
            string.push_str(self.take_while(|c| c != quote && c != '\\' && c >= ' '));
            match self.peek() {
                None => return Err(self.error_at(start, "the string is not closed")),
                Some('\\') => string.push(self.escape(quote)?),
                Some(c) if c == quote => break,
                Some(_) => return Err(self.error("a control character must be escaped")),
            }
        }
        self.at += 1;
        Ok(string)
    }

    fn escape(&mut self, quote: char) -> Parsed<char> {
        let escaped = match self.rest().chars().nth(1) {
            Some('u') => return self.unicode_escape(),
            Some('b') => '\u{8}',
            Some('f') => '\u{c}',
            Some('n') => '\n',
            Some('r') => '\r',
            Some('t') => '\t',
            Some(c) if c == quote || c == '/' || c == '\\' => c,
            _ => return Err(self.error(r"unknown escape; a backslash is written `\\`")),
        };
        self.at += 2;
        Ok(escaped)
    }

    fn unicode_escape(&mut self) -> Parsed<char> {
        let start = self.at;
        let first = self.code_unit().ok_or_else(|| self.error(r"`\u` takes four hex digits"))?;
        let second = (0xd800..0xdc00).contains(&first).then(|| self.code_unit()).flatten();
        (char::decode_utf16([first].into_iter().chain(second)).next().and_then(Result::ok))
            .ok_or_else(|| self.error_at(start, "this is half a surrogate pair"))
    }

    fn code_unit(&mut self) -> Option<u16> {
        let digits = self.rest().strip_prefix(r"\u")?.get(..4)?;
        let unit = u16::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))?;
        self.at += 6;
        Some(unit)
    }
}
