use std::fmt;

/// Where an entry sits in its container: what walks and callbacks hand out.
///
/// ```
/// use obj_path::Key;
///
/// assert!(Key::Name("id") == "id");
/// assert_eq!(Key::Index(3).to_string(), "3");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Key<'a> {
    /// The name of an object's member.
    Name(&'a str),
    /// The position of an array's element.
    Index(usize),
}

impl<'a> Key<'a> {
    /// The name, if the container is an object.
    #[inline]
    pub fn as_name(self) -> Option<&'a str> {
        match self {
            Key::Name(name) => Some(name),
            Key::Index(_) => None,
        }
    }

    /// The position, if the container is an array.
    #[inline]
    pub fn as_index(self) -> Option<usize> {
        match self {
            Key::Name(_) => None,
            Key::Index(index) => Some(index),
        }
    }

    /// Lends the key as text, an index in decimal, without allocating.
    #[inline]
    pub fn with_str<R>(self, read: impl FnOnce(&str) -> R) -> R {
        match self {
            Key::Name(name) => read(name),
            Key::Index(index) => read(itoa::Buffer::new().format(index)),
        }
    }
}

impl fmt::Display for Key<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.with_str(|text| f.pad(text))
    }
}

impl<'a> From<&'a str> for Key<'a> {
    #[inline]
    fn from(name: &'a str) -> Self {
        Key::Name(name)
    }
}

impl<'a> From<&'a String> for Key<'a> {
    #[inline]
    fn from(name: &'a String) -> Self {
        Key::Name(name)
    }
}

impl From<usize> for Key<'_> {
    #[inline]
    fn from(index: usize) -> Self {
        Key::Index(index)
    }
}

impl PartialEq<str> for Key<'_> {
    fn eq(&self, other: &str) -> bool {
        self.as_name() == Some(other)
    }
}

impl PartialEq<&str> for Key<'_> {
    fn eq(&self, other: &&str) -> bool {
        self == *other
    }
}

impl PartialEq<usize> for Key<'_> {
    fn eq(&self, other: &usize) -> bool {
        self.as_index() == Some(*other)
    }
}
