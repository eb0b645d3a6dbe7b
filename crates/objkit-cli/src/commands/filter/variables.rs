//! The values of a filter's variables.

use std::path::Path;

use objkit::format::{File, Format};
use objkit::jq::{Data, Run};
use objkit::text::Item;
use serde_json::Value;

use crate::args::{Argument, Jq, Options};
use crate::failure::{Failure, Result};
use crate::input::{self, Named};

/// What a value is read from.
enum Source {
    Text(String),
    Json(File),
    /// All documents of a file, which has this name.
    Documents(File, String),
}

/// What the command line gives a filter.
pub(crate) struct Given<'g> {
    named: Vec<(&'g str, Source)>,
    positional: Vec<Source>,
    environment: Option<Source>,
    wants_args: bool,
}

pub(crate) struct Variables<'g> {
    given: &'g Given<'g>,
    /// Those of every `--slurpfile`.
    pub(crate) documents: Vec<Named<'g>>,
}

pub(crate) fn read_text(path: &Path) -> Result<String> {
    let read = || {
        String::from_utf8(input::open_bytes(path)?.into_bytes()?)
            .map_err(|_| Failure::new("it is not UTF-8"))
    };
    read().map_err(|failure| failure.about(input::name(path)))
}

/// jq takes a number such as the `01` of `date +%m`.
fn without_leading_zeros(json: &str) -> &str {
    let is_integer = json.bytes().all(|byte| byte.is_ascii_digit());
    let zeros = json.bytes().take_while(|&byte| is_integer && byte == b'0').count();
    &json[zeros.min(json.len().saturating_sub(1))..]
}

impl Source {
    /// `json_option` names the option in an error about JSON on the command line.
    fn read(argument: &Argument, json_option: &str, options: &Options) -> Result<Self> {
        Ok(match argument {
            Argument::Text(text) => Source::Text(text.clone()),
            Argument::Json(text) => {
                let text = if options.strict { text } else { without_leading_zeros(text) };
                input::argument(text, options).map_err(|failure| failure.about(json_option))?;
                Source::Json(File::parse(text, Format::Json)?)
            }
            Argument::TextFile(path) => Source::Text(read_text(path.as_ref())?),
            Argument::DataFile(path) => Source::Documents(
                input::read_layer(path.as_ref(), options)?,
                input::name(path.as_ref()),
            ),
        })
    }

    fn environment() -> Result<Self> {
        let all = std::env::vars_os().map(|(name, value)| {
            (name.to_string_lossy().into_owned(), value.to_string_lossy().into_owned())
        });
        Ok(Source::Json(File::parse(Value::from_iter(all).to_string(), Format::Json)?))
    }

    fn data(&self) -> Data<'_> {
        match self {
            Source::Text(text) => text.as_str().into(),
            Source::Json(file) => file.roots().next().map(Data::from).unwrap_or_default(),
            Source::Documents(file, _) => documents(file).map(Data::from).collect(),
        }
    }
}

impl<'g> Given<'g> {
    pub(crate) fn read(
        args: &'g Jq,
        mentions: impl Fn(&str) -> bool,
        options: &Options,
    ) -> Result<Self> {
        let named = args.named.iter().map(|(name, argument)| {
            Ok((name.as_str(), Source::read(argument, &format!("--argjson {name}"), options)?))
        });
        let positional = args.positional.iter().map(|it| Source::read(it, "--jsonargs", options));
        Ok(Given {
            named: named.collect::<Result<_>>()?,
            positional: positional.collect::<Result<_>>()?,
            environment: mentions("$ENV").then(Source::environment).transpose()?,
            wants_args: mentions("$ARGS"),
        })
    }

    pub(crate) fn variables(&'g self) -> Variables<'g> {
        let mut all = Vec::new();
        for (_, source) in &self.named {
            if let Source::Documents(file, name) = source {
                all.extend(documents(file).map(|item| Named { item, file: name }));
            }
        }
        Variables { given: self, documents: all }
    }
}

impl<'g> Variables<'g> {
    pub(crate) fn bind(&self, run: Run<'g>) -> Run<'g> {
        let Given { named, positional, environment, wants_args } = self.given;
        let named = || named.iter().map(|(name, source)| (*name, source.data()));
        let args = wants_args.then(|| {
            let positional = positional.iter().map(Source::data).collect();
            ("ARGS", Data::object([("positional", positional), ("named", Data::object(named()))]))
        });
        let environment = environment.iter().map(|source| ("ENV", source.data()));
        environment
            .chain(named())
            .chain(args)
            .fold(run, |run, (name, data)| run.variable(name, data))
    }
}

fn documents(file: &File) -> impl Iterator<Item = Item<'_>> {
    file.roots().filter(|root| !File::is_unwritten(*root))
}
