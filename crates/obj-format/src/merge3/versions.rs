//! The three versions of anything that is merged.

/// One of the two sides of a merge.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    /// The file whose layout the result has.
    Ours,
    /// The file whose changes are brought in.
    Theirs,
}

impl Side {
    pub(super) const BOTH: [Side; 2] = [Side::Ours, Side::Theirs];

    pub(super) fn other(self) -> Side {
        match self {
            Side::Ours => Side::Theirs,
            Side::Theirs => Side::Ours,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Versions<T> {
    pub(super) ours: T,
    pub(super) base: T,
    pub(super) theirs: T,
}

impl<T> Versions<T> {
    pub(super) fn map<U>(self, mut change: impl FnMut(T) -> U) -> Versions<U> {
        Versions { ours: change(self.ours), base: change(self.base), theirs: change(self.theirs) }
    }

    pub(super) fn zip<U>(self, other: Versions<U>) -> Versions<(T, U)> {
        Versions {
            ours: (self.ours, other.ours),
            base: (self.base, other.base),
            theirs: (self.theirs, other.theirs),
        }
    }

    pub(super) fn as_ref(&self) -> Versions<&T> {
        Versions { ours: &self.ours, base: &self.base, theirs: &self.theirs }
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &T> + Clone {
        [&self.ours, &self.base, &self.theirs].into_iter()
    }

    pub(super) fn side(&self, side: Side) -> &T {
        match side {
            Side::Ours => &self.ours,
            Side::Theirs => &self.theirs,
        }
    }

    pub(super) fn side_mut(&mut self, side: Side) -> &mut T {
        match side {
            Side::Ours => &mut self.ours,
            Side::Theirs => &mut self.theirs,
        }
    }
}

impl<T: PartialEq> Versions<T> {
    /// The side that has every change, or `None` if the two made different ones.
    pub(super) fn changed_side(&self) -> Option<Side> {
        if self.theirs == self.base || self.theirs == self.ours {
            Some(Side::Ours)
        } else {
            (self.ours == self.base).then_some(Side::Theirs)
        }
    }

    /// The version that has every change, or ours if the two sides made different ones.
    pub(super) fn merged_or_ours(&self) -> &T {
        self.side(self.changed_side().unwrap_or(Side::Ours))
    }
}

impl<T> Versions<Option<T>> {
    /// All three, if none is missing.
    pub(super) fn transpose(self) -> Option<Versions<T>> {
        Some(Versions { ours: self.ours?, base: self.base?, theirs: self.theirs? })
    }
}

impl<T, E> Versions<Result<T, E>> {
    /// All three, or the first error.
    pub(super) fn try_all(self) -> Result<Versions<T>, E> {
        Ok(Versions { ours: self.ours?, base: self.base?, theirs: self.theirs? })
    }
}
