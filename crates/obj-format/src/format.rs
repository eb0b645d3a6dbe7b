use std::fmt;
use std::ops::Range;
use std::path::Path;
use std::str::FromStr;

use obj_path::internal::printable;
use obj_path::view::NodeView;
use obj_text::Document;

use crate::error::Fault;
use crate::view::Json;
use crate::{Error, ErrorKind, lines};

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
    /// JSON, with comments and trailing commas, and JSON Lines.
    Json,
    /// YAML 1.2, with the core schema and merge keys.
    Yaml,
    /// TOML 1.1.
    Toml,
    /// Lines of `NAME=value`.
    Env,
}

impl Format {
    /// The format that a file's name tells, in upper or lower case.
    ///
    /// ```
    /// use obj_format::Format;
    ///
    /// assert_eq!(Format::from_path("chart/values.YML"), Some(Format::Yaml));
    /// assert_eq!(Format::from_path(".env.local"), Some(Format::Env));
    /// assert_eq!(Format::from_path("notes.txt"), None);
    /// ```
    pub fn from_path(path: impl AsRef<Path>) -> Option<Format> {
        let name = path.as_ref().file_name()?.to_string_lossy().to_ascii_lowercase();
        let (_, extension) = name.rsplit_once('.')?;
        Format::named(extension).or(name.starts_with(".env.").then_some(Format::Env))
    }

    fn named(name: &str) -> Option<Format> {
        match name {
            "json" | "jsonc" | "jsonl" | "ndjson" => Some(Format::Json),
            "yaml" | "yml" => Some(Format::Yaml),
            "toml" => Some(Format::Toml),
            "env" => Some(Format::Env),
            _ => None,
        }
    }

    /// Writes a `&Value` or a text node as one document, which ends with a line break.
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
        let written = match self {
            Format::Json => {
                Ok(Document::parse(&node.to_json())?.root().format(obj_text::Format::Pretty) + "\n")
            }
            #[cfg(feature = "yaml")]
            Format::Yaml => crate::yaml::write(node),
            #[cfg(feature = "toml")]
            Format::Toml => crate::toml::write(node),
            #[cfg(feature = "env")]
            Format::Env => crate::env::write(node),
            #[allow(unreachable_patterns)]
            _ => Err(self.switched_off()),
        };
        written.map_err(|fault| fault.under([node], ""))
    }

    /// Reads a text in any format but JSON.
    pub(crate) fn convert(
        self,
        text: &str,
        strict: bool,
    ) -> Result<(Json, Vec<Range<usize>>), Error> {
        let keeps_returns = strict && self == Format::Toml;
        let text = &*if keeps_returns { text.into() } else { lines::with_line_feeds(text) };
        let converted = match self {
            #[cfg(feature = "yaml")]
            Format::Yaml => crate::yaml::read(text, strict).and_then(|tree| Json::of(&tree)),
            #[cfg(feature = "toml")]
            Format::Toml => crate::toml::read(text).and_then(|tree| Json::of(&tree)),
            #[cfg(feature = "env")]
            Format::Env => crate::env::read(text, strict).and_then(|tree| Json::of(&tree)),
            _ => Err(self.switched_off()),
        };
        converted.map_err(|fault| fault.in_text(text))
    }

    pub(crate) fn switched_off(self) -> Fault {
        let feature = self.to_string().replace('.', "").to_ascii_lowercase();
        Fault::new(ErrorKind::Unsupported, format!("{self} needs the Cargo feature `{feature}`"))
    }
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Format::named(&name.trim_start_matches('.').to_ascii_lowercase()).ok_or_else(|| {
            let cause = format!("`{}` is not json, yaml, toml or env", printable(name));
            Fault::new(ErrorKind::Unsupported, cause).in_text("")
        })
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Format::Json => "JSON",
            Format::Yaml => "YAML",
            Format::Toml => "TOML",
            Format::Env => ".env",
        })
    }
}
