//! JSON as a [`Tree`], with comments, trailing commas and any number of documents. It is for the
//! layers of a config. All else reads JSON with `obj-text`, which builds nothing.

use std::ops::Range;

use obj_path::limits::MAX_DEPTH;
use obj_path::view::{Kind, Str};

use obj_tree::json_tokens::{self, Wanted, ends_bare_word, number_end};
use obj_tree::{Fault, Style, Tree, lines};
use obj_tree::{Open, Slot};

pub(crate) fn read(tree: &mut Tree, _is_strict: bool) -> Result<(), Fault> {
    let text = &*tree.text.clone();
    let mut reader = Reader { text, at: 0, open: Vec::new(), tree };
    while let Some(first) = reader.peek()? {
        // What `cat` and RFC 7464 leave between documents.
        if let Some(rest) = text[reader.at..].strip_prefix(['\u{feff}', '\u{1e}']) {
            reader.at = text.len() - rest.len();
            continue;
        }
        if json_tokens::is_number_cut_off(text.as_bytes(), reader.at, true) {
            return Err(Fault::cut_off(reader.at, "a number"));
        }
        let mut is_first = reader.value(first, None)?;
        while let Some(&(_, closer)) = reader.open.last() {
            is_first = reader.entry_or_end(closer, is_first)?;
        }
    }
    Ok(())
}

struct Reader<'r> {
    text: &'r str,
    at: usize,
    /// Each with the bracket that ends it.
    open: Vec<(Open, u8)>,
    tree: &'r mut Tree,
}

/// Where a string is written, and its text if that has escapes.
type Quoted = (Range<usize>, Option<String>);

impl Reader<'_> {
    /// Moves to the next token. Only between documents may there be none.
    #[inline]
    fn peek(&mut self) -> Result<Option<u8>, Fault> {
        loop {
            self.at = match self.text.as_bytes()[self.at..] {
                [b' ' | b'\t' | b'\n' | b'\r', ..] => self.at + 1,
                [b'/', b'/', ..] => lines::end(self.text, self.at),
                [b'/', b'*', ..] => match self.text[self.at + 2..].find("*/") {
                    Some(len) => self.at + len + 4,
                    None => return Err(Fault::cut_off(self.at, "a comment")),
                },
                [first, ..] => return Ok(Some(first)),
                [] => {
                    let Some((open, _)) = self.open.last() else { return Ok(None) };
                    let bracket = self.tree.node(open.id).range().start;
                    return Err(Fault::no_more_tokens(self.at).inside(Some(bracket)));
                }
            };
        }
    }

    #[inline]
    fn takes(&mut self, byte: u8) -> Result<bool, Fault> {
        let is_next = self.peek()? == Some(byte);
        self.at += usize::from(is_next);
        Ok(is_next)
    }

    fn unexpected(&self, wanted: Wanted) -> Fault {
        Fault::unexpected(self.text.as_bytes(), self.at, wanted)
    }

    /// Says whether it has opened a container.
    fn entry_or_end(&mut self, closer: u8, is_first: bool) -> Result<bool, Fault> {
        let may_go_on = is_first || self.takes(b',')?;
        if self.takes(closer)? {
            self.open.pop().into_iter().for_each(|(open, _)| self.tree.close(open, self.at));
            return Ok(false);
        }
        if !may_go_on {
            return Err(self.unexpected(Wanted::CommaOr(closer)));
        }
        let key = match (closer, self.peek()?) {
            (b']', _) => None,
            (_, Some(b'"')) => Some(self.string()?),
            _ => return Err(self.unexpected(Wanted::Key)),
        };
        if key.is_some() && !self.takes(b':')? {
            return Err(self.unexpected(Wanted::Colon));
        }
        let first = self.peek()?.unwrap_or_default();
        self.value(first, key)
    }

    /// Says whether it is a container, which is then left open.
    fn value(&mut self, first: u8, key: Option<Quoted>) -> Result<bool, Fault> {
        let (start, mut unescaped) = (self.at, None);
        let (kind, style) = match first {
            b'{' | b'[' if self.open.len() >= MAX_DEPTH => return Err(Fault::too_deep(start)),
            b'{' | b'[' => {
                self.at += 1;
                (if first == b'{' { Kind::Object } else { Kind::Array }, Style::Flow)
            }
            b'"' => {
                unescaped = self.string()?.1;
                (Kind::String, Style::DoubleQuoted)
            }
            _ => (self.bare_word()?, Style::Plain),
        };
        let mut slot = Slot::new(kind, style, start..self.at);
        let id = match self.open.last_mut() {
            None => self.tree.push_root(slot, start),
            Some((open, _)) => {
                if let Some((span, unescaped)) = &key {
                    let inside = &self.text[span.start + 1..span.end - 1];
                    open.note_key(unescaped.as_deref().unwrap_or(inside).as_bytes());
                    slot = Slot { flags: Slot::QUOTED_KEY, ..slot.with_key(span.clone()) };
                }
                self.tree.push(open, slot)
            }
        };
        if let Some((_, Some(key))) = key {
            self.tree.extra_mut(id).key = Some(key.into());
        }
        if let Some(value) = unescaped {
            self.tree.extra_mut(id).value = Some(value.into());
        }
        if kind.is_container() {
            self.open.push((Open::new(id), if first == b'{' { b'}' } else { b']' }));
        }
        Ok(kind.is_container())
    }

    fn bare_word(&mut self) -> Result<Kind, Fault> {
        let rest = &self.text.as_bytes()[self.at..];
        let len = rest.iter().position(|&byte| ends_bare_word(byte)).unwrap_or(rest.len());
        let kind = match &rest[..len] {
            b"null" => Kind::Null,
            b"true" | b"false" => Kind::Bool,
            word if len > 0 && number_end(word, 0) == Some(len) => Kind::Number,
            _ => return Err(self.unexpected(Wanted::Value)),
        };
        self.at += len;
        Ok(kind)
    }

    #[inline]
    fn string(&mut self) -> Result<Quoted, Fault> {
        let (open, mut has_escapes) = (self.at, false);
        self.at += 1;
        loop {
            let rest = &self.text.as_bytes()[self.at..];
            let run = rest.iter().position(|byte| matches!(byte, b'"' | b'\\' | ..0x20));
            let (run, rest) = rest.split_at(run.unwrap_or(rest.len()));
            self.at += run.len();
            match rest {
                [b'"', ..] => break self.at += 1,
                [] | [b'\\'] => {
                    return Err(Fault::cut_off(open, "the string"));
                }
                _ => json_tokens::escape(rest).map_err(|cause| Fault::syntax(self.at, cause))?,
            }
            (self.at, has_escapes) = (self.at + 2, true);
        }
        let unescape = || {
            let text = Str::from_json(&self.text[open..self.at]).into_str().map(String::from);
            text.ok_or_else(|| Fault::syntax(open, "the string holds half a surrogate pair"))
        };
        Ok((open..self.at, has_escapes.then(unescape).transpose()?))
    }
}
