use std::borrow::Cow;

use crate::limits::MAX_DEPTH;
use crate::{Error, Key, Path, Segment, parse};

mod sealed {
    pub trait Path {}
    pub trait Segment {}
}

/// One step of a path: a string (one key, never split), a `usize`, a [`Key`] or a [`Segment`].
pub trait AsSegment: sealed::Segment {
    /// The step as a [`Segment`].
    fn as_segment(&self) -> Segment<'_>;
}

/// Whatever names a place: text in either syntax, a list of steps, one index, or a [`Path`].
///
/// ```
/// use obj_path::{AsPath, path};
///
/// assert_eq!(*"a.b".to_path()?, path!["a", "b"]);
/// assert_eq!(*"/a/b".to_path()?, path!["a", "b"]);
/// assert_eq!(*["a.b"].to_path()?, path!["a.b"]);
/// # Ok::<(), obj_path::Error>(())
/// ```
pub trait AsPath: sealed::Path {
    /// Lends each segment in turn, allocating only for an escaped key of over 256 bytes.
    ///
    /// # Errors
    /// If the path is malformed or too long. Segments before the fault may have been visited.
    fn for_each_segment(&self, visit: impl FnMut(Segment<'_>)) -> Result<(), Error>;

    /// The parsed path, borrowed if this already is one.
    ///
    /// # Errors
    /// If the path is malformed or too long.
    fn to_path(&self) -> Result<Cow<'_, Path>, Error> {
        let mut path = Path::new();
        self.for_each_segment(|segment| path.push(segment))?;
        Ok(Cow::Owned(path))
    }
}

#[inline]
fn check_len(len: usize) -> Result<(), Error> {
    if len > MAX_DEPTH { Err(Error::too_long()) } else { Ok(()) }
}

impl sealed::Path for Path {}
impl AsPath for Path {
    #[inline]
    fn for_each_segment(&self, mut visit: impl FnMut(Segment<'_>)) -> Result<(), Error> {
        check_len(self.len())?;
        for segment in self {
            visit(segment);
        }
        Ok(())
    }

    fn to_path(&self) -> Result<Cow<'_, Path>, Error> {
        check_len(self.len()).map(|()| Cow::Borrowed(self))
    }
}

impl<P: AsPath + ?Sized> sealed::Path for &P {}
impl<P: AsPath + ?Sized> AsPath for &P {
    #[inline]
    fn for_each_segment(&self, visit: impl FnMut(Segment<'_>)) -> Result<(), Error> {
        P::for_each_segment(self, visit)
    }

    fn to_path(&self) -> Result<Cow<'_, Path>, Error> {
        P::to_path(self)
    }
}

impl<S: AsSegment + ?Sized> sealed::Segment for &S {}
impl<S: AsSegment + ?Sized> AsSegment for &S {
    #[inline]
    fn as_segment(&self) -> Segment<'_> {
        S::as_segment(self)
    }
}

macro_rules! text {
    ($($text:ty),*) => {$(
        impl sealed::Path for $text {}
        impl AsPath for $text {
            #[inline]
            fn for_each_segment(&self, visit: impl FnMut(Segment<'_>)) -> Result<(), Error> {
                parse::visit_segments(self, visit)
            }
        }

        impl sealed::Segment for $text {}
        impl AsSegment for $text {
            #[inline]
            fn as_segment(&self) -> Segment<'_> {
                Segment::Key(self)
            }
        }
    )*};
}
text!(str, String, Box<str>, Cow<'_, str>);

macro_rules! single_step {
    ($($step:ty => $convert:expr),*) => {$(
        impl sealed::Path for $step {}
        impl AsPath for $step {
            #[inline]
            fn for_each_segment(&self, mut visit: impl FnMut(Segment<'_>)) -> Result<(), Error> {
                visit(self.as_segment());
                Ok(())
            }
        }

        impl sealed::Segment for $step {}
        impl AsSegment for $step {
            #[inline]
            fn as_segment(&self) -> Segment<'_> {
                $convert(*self)
            }
        }
    )*};
}
single_step!(usize => Segment::Index, Key<'_> => Segment::from, Segment<'_> => Segment::from);

macro_rules! list {
    ($([$($generics:tt)*] $list:ty),*) => {$(
        impl<S: AsSegment, $($generics)*> sealed::Path for $list {}
        impl<S: AsSegment, $($generics)*> AsPath for $list {
            #[inline]
            fn for_each_segment(&self, visit: impl FnMut(Segment<'_>)) -> Result<(), Error> {
                check_len(self.len()).map(|()| self.iter().map(S::as_segment).for_each(visit))
            }
        }
    )*};
}
list!([] [S], [] Vec<S>, [const N: usize] [S; N]);
