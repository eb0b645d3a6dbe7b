use serde::ser::{Serialize, SerializeStruct};

/// Writes the fields that the original's JSON lacks.
///
/// Text formats leave out a field with nothing to say. Binary formats may know a field only by
/// its place, so they get them all.
#[derive(Clone, Copy)]
pub(crate) struct OptionalField {
    pub(crate) human_readable: bool,
}

impl OptionalField {
    /// How many fields [`Self::write`] will write for `value`.
    pub(crate) fn count<T>(self, value: &Option<T>) -> usize {
        usize::from(value.is_some() || !self.human_readable)
    }

    pub(crate) fn write<S: SerializeStruct, T: Serialize>(
        self,
        fields: &mut S,
        key: &'static str,
        value: &Option<T>,
    ) -> Result<(), S::Error> {
        match self.count(value) {
            0 => fields.skip_field(key),
            _ => fields.serialize_field(key, value),
        }
    }
}
