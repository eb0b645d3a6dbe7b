use std::{fmt, io};

use objkit::format::internal::{Lookalike, foreign_format};
use objkit::text::{self, Item, Position};
use objkit::{format, query};

pub(crate) type Result<T> = std::result::Result<T, Failure>;

/// An error as the user reads it: the file, the place and cause, and advice where there is any.
#[derive(Debug)]
pub(crate) struct Failure {
    cause: String,
    /// Until the file is named.
    position: Option<Position>,
    /// Whether `cause` names the file or argument at fault.
    is_placed: bool,
    kind: Kind,
    /// Whether an input cannot be opened, or is not in its format.
    is_unreadable: bool,
}

/// The causes that the command acts on.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    ClosedPipe,
    EmptyInput,
    OutOfMemory,
    NotJson(Lookalike),
    Other,
}

impl Failure {
    pub(crate) fn new(cause: impl fmt::Display) -> Self {
        Failure {
            cause: cause.to_string(),
            position: None,
            is_placed: false,
            kind: Kind::Other,
            is_unreadable: false,
        }
    }

    /// The position is kept apart, so that it can be replaced.
    fn in_text(
        cause: impl fmt::Display,
        position: Option<Position>,
        like: Option<Lookalike>,
    ) -> Self {
        Failure { position, kind: like.map_or(Kind::Other, Kind::NotJson), ..Failure::new(cause) }
    }

    pub(crate) fn at<'a>(self, node: impl Into<Item<'a>>) -> Self {
        Failure { position: (!self.is_placed).then(|| node.into().position()), ..self }
    }

    /// Names the file or argument at fault, unless one is named already.
    pub(crate) fn about(self, subject: impl fmt::Display) -> Self {
        match self.is_placed {
            true => self,
            false => Failure {
                cause: format!("{subject}: {self}"),
                position: None,
                is_placed: true,
                ..self
            },
        }
    }

    /// Names the input at fault, and the option that reads it in the format that it seems to have.
    pub(crate) fn in_input(self, name: String) -> Self {
        let advised = match self.kind {
            _ if self.is_placed => self,
            _ if self.is_unreadable
                && self.position.is_some()
                && let Some(format) = foreign_format(name.as_ref()) =>
            {
                let cause =
                    format!("objkit does not read {format}, and as JSON it fails at {self}");
                Failure { cause, position: None, ..self }
            }
            Kind::NotJson(Lookalike::Yaml) => self.advise("add --from yaml"),
            Kind::NotJson(Lookalike::YamlOrToml) => {
                self.advise("or add --from yaml or --from toml")
            }
            _ => self,
        };
        advised.about(name)
    }

    pub(crate) fn advise(mut self, advice: impl fmt::Display) -> Self {
        self.cause = format!("{}; {advice}", self.cause);
        self
    }

    /// Marks the failure as one of reading an input.
    pub(crate) fn unreadable(self) -> Self {
        Failure { is_unreadable: true, ..self }
    }

    pub(crate) fn is_unreadable(&self) -> bool {
        self.is_unreadable
    }

    pub(crate) fn is_out_of_memory(&self) -> bool {
        self.kind == Kind::OutOfMemory
    }

    pub(crate) fn is_empty_input(&self) -> bool {
        self.kind == Kind::EmptyInput
    }

    pub(crate) fn is_closed_pipe(&self) -> bool {
        self.kind == Kind::ClosedPipe
    }
}

/// An I/O error that already names its file, on its way through code that knows only the input's name.
#[derive(Debug, thiserror::Error)]
#[error("{target}: cannot write: {cause}")]
struct WriteError {
    target: String,
    cause: io::Error,
}

pub(crate) fn write_error(target: impl fmt::Display, cause: io::Error) -> io::Error {
    io::Error::new(cause.kind(), WriteError { target: target.to_string(), cause })
}

impl From<&io::Error> for Failure {
    fn from(error: &io::Error) -> Self {
        let is_placed = error.get_ref().is_some_and(|inner| inner.is::<WriteError>());
        let kind = match error.kind() {
            io::ErrorKind::BrokenPipe => Kind::ClosedPipe,
            io::ErrorKind::OutOfMemory => Kind::OutOfMemory,
            _ => Kind::Other,
        };
        Failure { is_placed, kind, ..Failure::new(error) }
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Failure::from(&error)
    }
}

const NAME_THE_ENCODING: &str = "name its encoding with --encoding NAME";

impl From<text::Error> for Failure {
    fn from(error: text::Error) -> Self {
        let failure = Failure::in_text(error.without_place(), error.position(), error.lookalike());
        match (error.io_error(), error.kind()) {
            (Some(error), _) => error.into(),
            (_, text::ErrorKind::Encoding) => failure.advise(NAME_THE_ENCODING),
            (_, text::ErrorKind::Empty) => Failure { kind: Kind::EmptyInput, ..failure },
            _ => failure,
        }
    }
}

impl From<format::Error> for Failure {
    fn from(error: format::Error) -> Self {
        let failure = match error.file() {
            Some(_) => Failure::in_text(&error, None, error.lookalike()),
            None => Failure::in_text(error.without_place(), error.position(), error.lookalike()),
        };
        // A stream's errors come while its documents are at work.
        let is_unreadable =
            matches!(error.kind(), format::ErrorKind::Syntax | format::ErrorKind::Encoding);
        let failure = Failure { is_unreadable, ..failure };
        match (error.io_error(), error.kind()) {
            (Some(error), _) => error.into(),
            _ if error.is_empty_input() => Failure { kind: Kind::EmptyInput, ..failure },
            (_, format::ErrorKind::Encoding) => failure.advise(NAME_THE_ENCODING),
            _ => failure,
        }
    }
}

impl From<query::Error> for Failure {
    fn from(error: query::Error) -> Self {
        Failure::new(error)
    }
}

impl From<objkit::path::Error> for Failure {
    fn from(error: objkit::path::Error) -> Self {
        Failure::new(error)
    }
}

impl From<objkit::base::Error> for Failure {
    fn from(error: objkit::base::Error) -> Self {
        in_layer(&error, error.setting())
    }
}

impl From<objkit::config::Error> for Failure {
    fn from(error: objkit::config::Error) -> Self {
        in_layer(&error, error.setting())
    }
}

/// The message about a `$` setting ends with one way to keep it as data, and this adds the other.
fn in_layer(error: impl fmt::Display, setting: Option<&str>) -> Failure {
    Failure::new(format_args!("{error}{}", setting.map_or("", |_| ", or use --data")))
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(position) = self.position {
            write!(f, "{position}: ")?;
        }
        f.write_str(&self.cause)
    }
}
