use crate::Syntax;
use crate::syntax::Word;

/// Which settings an object has.
#[derive(Clone, Copy, Default)]
pub(crate) struct Words {
    present: u32,
    has_fields: bool,
}

impl Words {
    #[inline]
    pub(super) fn among(keys: impl Iterator<Item: AsRef<str>>, syntax: Syntax) -> Words {
        let mut words = Words::default();
        for key in keys {
            match syntax.word(key.as_ref()) {
                Some(word) => words.present |= 1 << word as u32,
                None => words.has_fields = true,
            }
        }
        words
    }

    #[inline]
    pub(crate) fn has(self, word: Word) -> bool {
        self.present & 1 << word as u32 != 0
    }

    #[inline]
    pub(crate) fn is_empty(self) -> bool {
        self.present == 0
    }

    /// Settings alone adjust a node of any shape; anything else says that it is an object.
    pub(crate) fn makes_an_object(self) -> bool {
        self.has_fields || self.is_empty()
    }

    /// Whether the object has no field, and no setting but these.
    pub(crate) fn are_only(self, allowed: &[Word]) -> bool {
        let others = allowed.iter().fold(self.present, |rest, &word| rest & !(1 << word as u32));
        others == 0 && !self.has_fields
    }

    pub(crate) fn without(self, word: Word) -> Words {
        Words { present: self.present & !(1 << word as u32), has_fields: true }
    }
}
