//! The traits that all compiled patterns have.

/// For a type that `$compile` makes from a text, which it keeps. With `serde`, equal texts are
/// equal patterns, and the text is the stored form.
#[doc(hidden)]
#[macro_export]
macro_rules! pattern_traits {
    ($name:ident, $compile:ident, $($text:tt).+) => {
        impl std::str::FromStr for $name {
            type Err = Error;

            fn from_str(text: &str) -> Result<Self, Error> {
                $name::$compile(text)
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(&self.$($text).+)
            }
        }

        impl std::fmt::Debug for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                write!(f, "{}({self})", stringify!($name))
            }
        }
    };
    ($name:ident, $compile:ident, $($text:tt).+, serde) => {
        $crate::pattern_traits!($name, $compile, $($text).+);

        impl PartialEq for $name {
            fn eq(&self, other: &Self) -> bool {
                self.$($text).+ == other.$($text).+
            }
        }

        impl Eq for $name {}

        impl serde::Serialize for $name {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.serialize_str(&self.$($text).+)
            }
        }

        impl<'de> serde::Deserialize<'de> for $name {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                String::deserialize(deserializer)?.parse().map_err(serde::de::Error::custom)
            }
        }
    };
}
