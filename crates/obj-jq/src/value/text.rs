use std::borrow::{Borrow, Cow};
use std::hash::{Hash, Hasher};
use std::ops::Deref;
use std::rc::Rc;

use obj_path::view::Str;

/// A string or a key that is cheap to clone.
#[derive(Clone)]
pub(crate) enum Text<'a> {
    Borrowed(&'a str),
    Shared(Rc<String>),
}

impl Text<'_> {
    /// It grows in place if nothing else holds it, so a string that is built up takes linear time.
    pub(super) fn push(&mut self, more: &str) {
        match self {
            Text::Shared(text) if Rc::strong_count(text) == 1 => Rc::make_mut(text).push_str(more),
            _ => *self = [self, more].concat().into(),
        }
    }
}

impl Deref for Text<'_> {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        match self {
            Text::Borrowed(text) => text,
            Text::Shared(text) => text,
        }
    }
}

impl Borrow<str> for Text<'_> {
    fn borrow(&self) -> &str {
        self
    }
}

impl PartialEq for Text<'_> {
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

impl Eq for Text<'_> {}

impl Hash for Text<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (**self).hash(state);
    }
}

impl<'a> From<&'a str> for Text<'a> {
    fn from(text: &'a str) -> Self {
        Text::Borrowed(text)
    }
}

impl From<String> for Text<'_> {
    fn from(text: String) -> Self {
        Text::Shared(Rc::new(text))
    }
}

/// Half a surrogate pair is replaced.
impl<'a> From<Str<'a>> for Text<'a> {
    #[inline]
    fn from(text: Str<'a>) -> Self {
        if text.as_str().is_none() {
            return text.to_string_lossy().into_owned().into();
        }
        match text.into_str().unwrap_or_default() {
            Cow::Borrowed(text) => text.into(),
            Cow::Owned(text) => text.into(),
        }
    }
}
