//! Reads glob text into its choices: one list of tokens for each way through the braces.

use std::iter::Peekable;
use std::mem;
use std::str::CharIndices;
use std::sync::Arc;

use super::wildcard::{Class, Token};
use crate::Error;
use crate::limits::{MAX_DEPTH, MAX_GLOB_CHOICES, max_growth};

type Choices = Vec<Vec<Token>>;

/// What a glob is matched against.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Subject {
    /// An escaped pointer, in which `/` separates keys.
    Pointer,
    /// One key as it is.
    Key,
}

pub(super) struct Expansion {
    pub(super) negated: bool,
    pub(super) choices: Choices,
}

pub(super) fn expand(text: &str, subject: Subject) -> Result<Expansion, Error> {
    let mut expander = Expander {
        text,
        subject,
        chars: text.char_indices().peekable(),
        current: vec![Vec::new()],
        groups: Vec::new(),
        tokens_made: 0,
    };
    let mut negated = false;
    while let Some((offset, _)) = expander.chars.next_if(|&(_, c)| c == '!') {
        expander.refuse_extglob(offset)?;
        negated = !negated;
    }
    while let Some((offset, c)) = expander.chars.next() {
        expander.read(offset, c)?;
    }
    match expander.groups.pop() {
        Some(group) => {
            Err(Error::in_glob(text, group.offset, r"`{` is never closed; write `\{` for a brace"))
        }
        None => Ok(Expansion { negated, choices: expander.current }),
    }
}

/// An open brace.
struct Group {
    offset: usize,
    before: Choices,
    finished: Choices,
}

struct Expander<'t> {
    text: &'t str,
    subject: Subject,
    chars: Peekable<CharIndices<'t>>,
    current: Choices,
    groups: Vec<Group>,
    tokens_made: usize,
}

impl Expander<'_> {
    fn read(&mut self, offset: usize, c: char) -> Result<(), Error> {
        if matches!(c, '@' | '?' | '*' | '+' | '!') {
            self.refuse_extglob(offset)?;
        }
        let in_pointer = self.subject == Subject::Pointer;
        let token = match c {
            '{' => return self.open_group(offset),
            ',' if !self.groups.is_empty() => return self.finish_choice(),
            '}' if !self.groups.is_empty() => return self.close_group(),
            '*' => Token::Star,
            '?' => Token::AnyChar,
            '[' => self.class(offset)?,
            '/' if in_pointer => Token::Separator,
            '~' if in_pointer
                && !self.text[offset + 1..].starts_with(['0', '1', '*', '?', '[', '{']) =>
            {
                return Err(self.error(
                    offset,
                    "a glob matches a pointer, so write `~` as `~0` and `/` as `~1`",
                ));
            }
            '\\' => match self.escaped(offset)? {
                '/' if in_pointer => {
                    return self.append(&[vec![Token::Char('~'), Token::Char('1')]]);
                }
                '~' if in_pointer => {
                    return self.append(&[vec![Token::Char('~'), Token::Char('0')]]);
                }
                c => Token::Char(c),
            },
            c => Token::Char(c),
        };
        self.append(&[vec![token]])
    }

    fn error(&self, offset: usize, cause: &'static str) -> Error {
        Error::in_glob(self.text, offset, cause)
    }

    fn refuse_extglob(&mut self, offset: usize) -> Result<(), Error> {
        match self.chars.peek() {
            Some((_, '(')) => Err(self.error(
                offset,
                r"extglobs are not supported; use braces such as {a,b} or a regex, or write `\(` for a parenthesis",
            )),
            _ => Ok(()),
        }
    }

    fn escaped(&mut self, offset: usize) -> Result<char, Error> {
        let next = self.chars.next().map(|(_, c)| c);
        next.ok_or_else(|| self.error(offset, r"`\` escapes nothing; write `\\` for a backslash"))
    }

    fn class(&mut self, open: usize) -> Result<Token, Error> {
        let negated = self.chars.next_if(|&(_, c)| c == '!' || c == '^').is_some();
        let mut ranges = Vec::new();
        while ranges.is_empty() || self.chars.next_if(|&(_, c)| c == ']').is_none() {
            let (offset, low) = self.class_char(open)?;
            let rest = self.chars.peek().map_or("", |&(next, _)| &self.text[next..]);
            if self.text[offset..].starts_with("[:") {
                return Err(self.error(
                    offset,
                    "named classes are not supported; list the range, as in [a-z]",
                ));
            }
            let mut high = low;
            if rest.starts_with('-') && !rest.starts_with("-]") {
                self.chars.next();
                high = self.class_char(open)?.1;
            }
            if high < low {
                return Err(self.error(offset, "the range runs backwards"));
            }
            ranges.push(low..=high);
        }
        Ok(Token::Class(Arc::new(Class { negated, ranges })))
    }

    fn class_char(&mut self, open: usize) -> Result<(usize, char), Error> {
        match self.chars.next() {
            Some((offset, '\\')) => Ok((offset, self.escaped(offset)?)),
            Some(found) => Ok(found),
            None => Err(self.error(open, r"`[` is never closed; write `\[` for a bracket")),
        }
    }

    fn open_group(&mut self, offset: usize) -> Result<(), Error> {
        let rest = &self.text[offset + 1..];
        let body_len =
            rest.bytes().take_while(|b| b.is_ascii_alphanumeric() || b"-.".contains(b)).count();
        let (body, after) = rest.split_at(body_len);
        if let Some(items) = range_items(body).filter(|_| after.starts_with('}')) {
            self.chars.nth(body_len);
            let choices: Choices =
                items.iter().map(|item| item.chars().map(Token::Char).collect()).collect();
            return self.append(&choices);
        }
        if self.groups.len() == MAX_DEPTH {
            return Err(Error::limit("glob", MAX_DEPTH, "nested braces"));
        }
        let before = mem::replace(&mut self.current, vec![Vec::new()]);
        self.groups.push(Group { offset, before, finished: Vec::new() });
        Ok(())
    }

    fn finish_choice(&mut self) -> Result<(), Error> {
        let Some(group) = self.groups.last_mut() else { return Ok(()) };
        group.finished.extend(mem::replace(&mut self.current, vec![Vec::new()]));
        check_choices(group.finished.len())
    }

    fn close_group(&mut self) -> Result<(), Error> {
        let Some(mut group) = self.groups.pop() else { return Ok(()) };
        let mut last = mem::replace(&mut self.current, group.before);
        // With no comma, the braces are plain text.
        if group.finished.is_empty() {
            for choice in &mut last {
                choice.insert(0, Token::Char('{'));
                choice.push(Token::Char('}'));
            }
        }
        group.finished.extend(last);
        self.append(&group.finished)
    }

    /// Continues each choice so far with each of `endings`.
    fn append(&mut self, endings: &[Vec<Token>]) -> Result<(), Error> {
        check_choices(self.current.len() * endings.len())?;
        let size = |choices: &[Vec<Token>]| choices.iter().map(Vec::len).sum::<usize>();
        self.tokens_made +=
            self.current.len() * size(endings) + (endings.len() - 1) * size(&self.current);
        let limit = max_growth(self.text.len());
        if self.tokens_made > limit {
            return Err(Error::limit("glob", limit, "characters once its braces are expanded"));
        }
        if let [ending] = endings {
            self.current.iter_mut().for_each(|choice| choice.extend_from_slice(ending));
        } else {
            let starts = self.current.iter();
            self.current = starts
                .flat_map(|start| endings.iter().map(|end| [&start[..], end].concat()))
                .collect();
        }
        Ok(())
    }
}

fn check_choices(count: usize) -> Result<(), Error> {
    if count > MAX_GLOB_CHOICES {
        Err(Error::limit("glob", MAX_GLOB_CHOICES, "choices"))
    } else {
        Ok(())
    }
}

/// The items of `1..3`, `08..10` or `a..c`, cut off just past the limit on choices.
fn range_items(body: &str) -> Option<Vec<String>> {
    let (first, last) = body.split_once("..")?;
    if let (&[a], &[b]) = (first.as_bytes(), last.as_bytes())
        && a.is_ascii_alphabetic()
        && b.is_ascii_alphabetic()
    {
        return Some((a.min(b)..=a.max(b)).map(|byte| char::from(byte).to_string()).collect());
    }
    let (a, b) = (first.parse::<i128>().ok()?, last.parse::<i128>().ok()?);
    let is_padded = [first, last].iter().any(|end| end.len() > 1 && end.starts_with('0'));
    let width = if is_padded { first.len().max(last.len()) } else { 0 };
    let padded = |number: i128| {
        let digits = number.to_string();
        "0".repeat(width.saturating_sub(digits.len())) + &digits
    };
    Some((a.min(b)..=a.max(b)).take(MAX_GLOB_CHOICES + 1).map(padded).collect())
}
