//! What lies over the files: single values from variables, assignments and a program's arguments.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Read};
use std::path::PathBuf;
use std::sync::OnceLock;

use obj_path::Path;
use obj_path::internal::printable;
use obj_path::limits::MAX_DEPTH;
use obj_path::view::{Content, Kind, NodeView};

use crate::loader::SerdeValue;
use crate::{Error, ErrorKind, Result};

/// A device may never end.
const LONGEST_SECRET: u64 = 16 << 20;

pub(crate) struct Override {
    pub(crate) layer: String,
    /// In its env file.
    pub(crate) position: Option<(u64, u64)>,
    /// Of its env file.
    pub(crate) folder: Option<PathBuf>,
    pub(crate) address: Address,
    pub(crate) value: Given,
    pub(crate) variable: Option<Origin>,
}

pub(crate) enum Address {
    Path(Path),
    /// It finds keys in any case, with `_` or `__` between them. New keys are spelled as it is.
    Name {
        name: String,
        may_be_new: bool,
    },
}

pub(crate) enum Given {
    /// It takes the type of what is below.
    Text(OsString),
    Json(String),
}

/// What only a variable has.
pub(crate) struct Origin {
    /// In full, for messages.
    pub(crate) name: String,
    /// The start of that, before the keys.
    pub(crate) prefix: String,
    /// The number of its env file. The process comes after the last.
    pub(crate) source: usize,
    /// If secret files are read: the text of the file that it names, once that is asked for.
    pub(crate) secret: Option<OnceLock<Result<String, String>>>,
}

impl Override {
    pub(crate) fn new(layer: String, address: Address, value: Given) -> Self {
        Override { layer, position: None, folder: None, address, value, variable: None }
    }

    pub(crate) fn of_assignment(assignment: &str) -> Result<Self> {
        // A quoted key may hold `=` too. The message quotes nothing, since any part may be a value.
        let mut cuts =
            assignment.match_indices('=').map(|(at, _)| assignment.split_at(at)).take(100);
        let Some((path, text)) =
            cuts.find_map(|(path, text)| Some((Path::parse(path).ok()?, &text[1..])))
        else {
            let error =
                Error::new(ErrorKind::Syntax, "expected PATH=VALUE, with a well-formed path");
            return Err(error.in_layer("--set", None));
        };
        let layer = format!("--set {}", printable(&path.to_string()));
        Ok(Override::new(layer, Address::Path(path), Given::Text(text.into())))
    }

    /// One for each value in the object `value` that is neither an object nor null.
    pub(crate) fn of_object(layer: &str, value: &SerdeValue) -> Result<Vec<Self>> {
        let refuse = |kind, cause: &str| Error::new(kind, cause).in_layer(layer, None);
        let value =
            value.as_ref().map_err(|error| refuse(ErrorKind::Syntax, &error.to_string()))?;
        if !matches!(value.kind(), Kind::Object | Kind::Null) {
            return Err(refuse(ErrorKind::WrongType, "expected a struct or a map"));
        }
        let (mut overrides, mut pending) = (Vec::new(), vec![(None, value)]);
        while let Some((name, node)) = pending.pop() {
            match node.content() {
                Content::Null => {}
                Content::Object(members) => {
                    let above = name.map(|name: String| name + "__").unwrap_or_default();
                    let members =
                        members.map(|(key, it)| (Some(above.clone() + &key.to_string_lossy()), it));
                    pending.extend(members.collect::<Vec<_>>().into_iter().rev());
                }
                _ => {
                    let address =
                        Address::Name { name: name.unwrap_or_default(), may_be_new: true };
                    overrides.push(Override::new(
                        layer.into(),
                        address,
                        Given::Json(node.to_json()),
                    ));
                }
            }
        }
        Ok(overrides)
    }

    pub(crate) fn locate(&self, error: Error) -> Error {
        error.in_layer(&self.layer, self.position)
    }

    /// The most levels that its name and its value can make.
    pub(crate) fn depth(&self) -> usize {
        let keys = match &self.address {
            Address::Path(path) => path.len(),
            Address::Name { name, .. } => name.split('_').count(),
        };
        let brackets = self.text(false).map_or(0, |text| text.matches(['[', '{']).count());
        keys.min(MAX_DEPTH) + brackets.min(MAX_DEPTH)
    }

    /// The name less `_FILE`, if the variable may name the file of a secret.
    pub(crate) fn name_of_secret(&self) -> Option<&str> {
        let Address::Name { name, .. } = &self.address else { return None };
        self.variable.as_ref()?.secret.as_ref()?;
        Some(name.strip_suffix("_file")?.trim_end_matches('_')).filter(|name| !name.is_empty())
    }

    pub(crate) fn secret_file(&self) -> Option<PathBuf> {
        let Given::Text(path) = &self.value else { return None };
        Some(self.folder.clone().unwrap_or_default().join(path))
    }

    /// The value, or if it `reads_file`, what the file of that name holds.
    pub(crate) fn text(&self, reads_file: bool) -> Result<&str> {
        let secret = self.variable.as_ref().and_then(|it| it.secret.as_ref());
        match (&self.value, secret.filter(|_| reads_file)) {
            (_, Some(secret)) => {
                let read = || read_secret(self.secret_file().unwrap_or_default());
                let text = secret.get_or_init(|| read().map_err(|error| error.to_string()));
                // The name is not told, in case it is the secret itself.
                text.as_deref().map_err(|cause| {
                    Error::new(
                        ErrorKind::Io,
                        format!("cannot read the file that it names: {cause}"),
                    )
                })
            }
            (Given::Json(json), _) => Ok(json),
            (Given::Text(text), _) => text
                .to_str()
                .ok_or_else(|| Error::new(ErrorKind::Syntax, "its value is not Unicode")),
        }
    }
}

fn read_secret(path: PathBuf) -> io::Result<String> {
    let mut text = String::new();
    if File::open(path)?.take(LONGEST_SECRET + 1).read_to_string(&mut text)? as u64 > LONGEST_SECRET
    {
        return Err(io::Error::other(format!(
            "it is past the limit of {} MB",
            LONGEST_SECRET >> 20
        )));
    }
    let line = text.strip_suffix("\r\n").or(text.strip_suffix('\n'));
    Ok(line.unwrap_or(&text).into())
}
