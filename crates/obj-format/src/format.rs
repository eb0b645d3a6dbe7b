use std::fmt;
use std::path::Path;
use std::str::FromStr;

use obj_path::internal::{Notation, printable};
use obj_path::view::NodeView;
use obj_read::detect;
use obj_tree::FaultKind;

use crate::Error;

macro_rules! define_format {
    ($($(#[$doc:meta])* $variant:ident in $folder:ident if $feature:literal,)*) => {
        /// A file format. Each but JSON needs the crate's feature of the same name.
        ///
        /// ```
        /// use obj_format::Format;
        ///
        /// assert_eq!("yml".parse::<Format>()?, Format::Yaml);
        /// assert_eq!(Format::Yaml.to_string(), "YAML");
        /// # Ok::<(), obj_format::Error>(())
        /// ```
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Format {
            $($(#[$doc])* $variant,)*
        }

        impl Format {
            /// Every format, also those whose feature is off.
            pub const ALL: &[Format] = &[$(Format::$variant),*];

            pub(crate) fn details(self) -> &'static obj_read::Format {
                match self {
                    $(Format::$variant => &obj_read::$folder::FORMAT,)*
                }
            }
        }
    };
}

obj_read::with_formats!(define_format);

impl Format {
    /// The format that a file's name tells, in upper or lower case.
    ///
    /// ```
    /// use obj_format::Format;
    ///
    /// assert_eq!(Format::from_path("chart/values.YML"), Some(Format::Yaml));
    /// assert_eq!(Format::from_path(".env.local"), Some(Format::Env));
    /// assert_eq!(Format::from_path("Cargo.lock"), Some(Format::Toml));
    /// assert_eq!(Format::from_path("notes.txt"), None);
    /// ```
    pub fn from_path(path: impl AsRef<Path>) -> Option<Format> {
        detect::by_name(path.as_ref()).map(Format::of)
    }

    /// Whether `obj-text` reads and edits the format as it streams by, with no tree.
    #[doc(hidden)]
    pub fn is_streamed(self) -> bool {
        self == Format::Json
    }

    /// What must stand between other documents and `text`, which is a file in this format.
    #[doc(hidden)]
    pub fn separator_before(self, text: &str) -> &'static str {
        (self.details().separator_before)(text)
    }

    /// The word that names the format in options.
    #[doc(hidden)]
    pub fn keyword(self) -> &'static str {
        self.details().keyword
    }

    /// The words that name the formats, as a sentence lists them.
    #[doc(hidden)]
    pub fn keywords() -> String {
        let all: Vec<_> = Format::ALL.iter().map(|format| format.keyword()).collect();
        let (last, others) = all.split_last().expect("there are formats");
        format!("{} or {last}", others.join(", "))
    }

    /// The endings of the names of this format's files.
    #[doc(hidden)]
    pub fn extensions(self) -> &'static [&'static str] {
        self.details().extensions
    }

    #[doc(hidden)]
    pub fn of(notation: Notation) -> Format {
        *Format::ALL.iter().find(|it| it.notation() == notation).expect("every format is listed")
    }

    /// Writes a `&Value` or a text node as one document, which ends with a line break. What
    /// comes from a file in this format keeps its spelling and its tag.
    /// To make a YAML stream, put `---` and a line break between documents.
    ///
    /// ```
    /// # #[cfg(feature = "toml")] {
    /// let value = serde_json::json!({"db": {"port": 5432}});
    /// assert_eq!(obj_format::Format::Toml.write(&value)?, "[db]\nport = 5432\n");
    /// # }
    /// # Ok::<(), obj_format::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the format cannot hold a value, as TOML cannot hold null. The error has its path.
    pub fn write<'a>(self, node: impl NodeView<'a>) -> Result<String, Error> {
        obj_read::write(self.notation(), node).map_err(|fault| Error::under(&fault, node, ""))
    }

    #[doc(hidden)]
    pub fn notation(self) -> Notation {
        self.details().notation
    }
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        detect::named(&name.trim_start_matches('.').to_ascii_lowercase())
            .map(Format::of)
            .ok_or_else(|| {
                let cause = format!("`{}` is not {}", printable(name), Format::keywords());
                Error::new(FaultKind::Unsupported, cause)
            })
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.notation().to_string())
    }
}

#[cfg(feature = "env")]
impl Format {
    /// Like `Format::Env.write(node)`, with `prefix` before each name, and `__` after it unless it
    /// is empty or ends in `_`.
    /// Without `quotes` the values are bare, as `docker run --env-file` takes them.
    ///
    /// ```
    /// let config = serde_json::json!({"db": {"host": "a b"}});
    /// assert_eq!(obj_format::Format::write_env(&config, "APP", false)?, "APP__DB__HOST=a b\n");
    /// # Ok::<(), obj_format::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `prefix` cannot start a name, a bare value would have a line break, and as [`write`](Self::write).
    pub fn write_env<'a>(
        node: impl NodeView<'a>,
        prefix: &str,
        quotes: bool,
    ) -> Result<String, Error> {
        let is_name = prefix.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        if !is_name || prefix.starts_with(|c: char| c.is_ascii_digit()) {
            let cause =
                "a prefix has only letters, digits and `_`, and does not start with a digit";
            return Err(Error::new(FaultKind::Unwritable, cause));
        }
        let gap = if prefix.is_empty() || prefix.ends_with('_') { "" } else { "__" };
        obj_read::env::write_with_prefix(node, &[prefix, gap].concat(), !quotes)
            .map_err(|fault| Error::under(&fault, node, ""))
    }
}
