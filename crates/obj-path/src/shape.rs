use std::fmt;

/// What kind of JSON value stands somewhere, for errors to say what they found.
///
/// ```
/// assert_eq!(obj_path::Shape::Array(2).to_string(), "an array of length 2");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    /// `null`.
    Null,
    /// `true` or `false`.
    Bool,
    /// A number.
    Number,
    /// A string.
    String,
    /// An array, with its length.
    Array(usize),
    /// An object.
    Object,
}

impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Shape::Null => f.write_str("null"),
            Shape::Bool => f.write_str("a boolean"),
            Shape::Number => f.write_str("a number"),
            Shape::String => f.write_str("a string"),
            Shape::Array(len) => write!(f, "an array of length {len}"),
            Shape::Object => f.write_str("an object"),
        }
    }
}
