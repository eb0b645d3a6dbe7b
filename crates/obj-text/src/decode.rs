//! From text to Rust values.

use std::borrow::Cow;
use std::ops::Range;

use obj_support::stack;
use obj_tree::de::from_view;
use serde::de::DeserializeOwned;
use serde_json::{Map, Value};

use crate::children::InText;
use crate::{Document, Error, ErrorKind, Node, lex};

impl<'d> Node<'d> {
    /// The string that this holds, unescaped.
    ///
    /// ```
    /// let doc = obj_text::Document::parse(r#"{"city": "Malm\u00f6"}"#)?;
    /// assert_eq!(doc.try_get("city")?.to_str()?, "Malmö");
    /// # Ok::<(), obj_text::Error>(())
    /// ```
    ///
    /// # Errors
    /// If this is not a string, or holds half a surrogate pair.
    pub fn to_str(self) -> Result<Cow<'d, str>, Error> {
        if !self.is_string() {
            return Err(
                self.does_not_fit(format_args!("expected a string, found {}", self.shape()))
            );
        }
        let (end, has_escapes) = lex::string_end(self.doc.bytes(), self.start);
        self.doc.decode_string(self.start..end, has_escapes)
    }

    /// Builds the `Value`, at any depth that a document may have. Numbers keep every digit only
    /// under serde_json's `arbitrary_precision`, and keys their order only under `preserve_order`.
    ///
    /// # Errors
    /// For half a surrogate pair, or a number too large for serde_json.
    pub fn to_value(self) -> Result<Value, Error> {
        self.build().map(|(value, _)| value)
    }

    /// Reads the value into any serde type, as `serde_json::from_str` would, but with exact floats.
    ///
    /// ```
    /// let doc = obj_text::Document::parse("[80, 443, /* more to come */]")?;
    /// assert_eq!(doc.root().deserialize::<Vec<u16>>()?, [80, 443]);
    /// # Ok::<(), obj_text::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the value does not fit `T`.
    pub fn deserialize<T: DeserializeOwned>(self) -> Result<T, Error> {
        from_view(self).map_err(|misfit| {
            // The error of `to_str` names the escape, and not only the string.
            let half_pair = misfit.node.is_string().then(|| misfit.node.to_str().err()).flatten();
            half_pair.unwrap_or_else(|| {
                Error::wrong_type(misfit.path, &misfit.cause).at(misfit.node.position())
            })
        })
    }

    /// Refuses an object with a key that holds half a surrogate pair.
    pub(crate) fn check_keys(self) -> Result<(), Error> {
        let mut members = self.is_object().then(|| InText::new(self)).into_iter().flatten();
        members.try_for_each(|member| member.name().map(drop))
    }

    /// The value, and where its text ends.
    fn build(self) -> Result<(Value, usize), Error> {
        if !self.is_container() {
            return Ok((self.build_scalar()?, self.end()));
        }
        let mut built =
            if self.is_object() { Value::Object(Map::new()) } else { Value::Array(Vec::new()) };
        let mut children = self.children();
        while let Some(child) = children.next() {
            let (value, end) = stack::level(|| child.value.build())?;
            children.in_text.passed(child.value.start..end);
            match &mut built {
                Value::Array(items) => items.push(value),
                Value::Object(map) => _ = map.insert(child.name()?.into_owned(), value),
                _ => {}
            }
        }
        Ok((built, children.in_text.offset() + 1))
    }

    fn build_scalar(self) -> Result<Value, Error> {
        Ok(match self.first_byte() {
            b'"' => Value::String(self.to_str()?.into_owned()),
            b't' => Value::Bool(true),
            b'f' => Value::Bool(false),
            b'n' => Value::Null,
            _ => Value::Number(
                self.as_json()
                    .parse()
                    .map_err(|_| self.does_not_fit("the number is too large for an f64"))?,
            ),
        })
    }

    #[cold]
    fn does_not_fit(self, cause: impl std::fmt::Display) -> Error {
        Error::new(ErrorKind::WrongType, cause).at(self.position())
    }
}

impl<'t> Document<'t> {
    #[inline]
    pub(crate) fn decode_string(
        &self,
        quoted: Range<usize>,
        has_escapes: bool,
    ) -> Result<Cow<'t, str>, Error> {
        if has_escapes {
            self.unescape(quoted).map(Cow::Owned)
        } else {
            Ok(Cow::Borrowed(&self.text[quoted.start + 1..quoted.end - 1]))
        }
    }

    fn unescape(&self, quoted: Range<usize>) -> Result<String, Error> {
        let text = &self.text[quoted.clone()];
        String::from_utf8(lex::unescape_bytes(text.as_bytes())).map_err(|_| {
            let (offset, escape) = unpaired_surrogate(text).unwrap_or_default();
            let cause = format!(
                "the string holds the unpaired surrogate `{escape}`, which is not a character"
            );
            Error::new(ErrorKind::WrongType, cause).at(self.locate(quoted.start + offset))
        })
    }
}

fn unpaired_surrogate(text: &str) -> Option<(usize, &str)> {
    let unit = |at: usize| u16::from_str_radix(text.get(at..at + 6)?.strip_prefix("\\u")?, 16).ok();
    let mut at = 0;
    loop {
        at += text[at..].find('\\')?;
        at += match (unit(at), unit(at + 6)) {
            (Some(0xD800..0xDC00), Some(0xDC00..0xE000)) => 12,
            (Some(0xD800..0xE000), _) => return Some((at, &text[at..at + 6])),
            _ => 2,
        };
    }
}
