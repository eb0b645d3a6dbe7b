//! The values of a filter's variables.

use std::path::Path;

use objkit::format::{File, Format};
use objkit::jq::{Data, Filter, Run};
use objkit::text::Item;
use serde_json::{Map, Value, json};

use crate::args::{Jq, JqFlags, Options};
use crate::failure::{Failure, Result};
use crate::input::{self, Named};

/// What the values are read from, each with the name of its variable.
#[derive(Default)]
pub(crate) struct Given<'g> {
    texts: Vec<(&'g str, String)>,
    values: Vec<(&'g str, File)>,
    /// With the name of the file.
    files: Vec<(&'g str, File, String)>,
}

pub(crate) struct Variables<'g> {
    given: &'g Given<'g>,
    values: Vec<Item<'g>>,
    /// Those of every `--slurpfile`.
    pub(crate) documents: Vec<Named<'g>>,
}

fn pairs(words: &[String]) -> impl Iterator<Item = (&str, &str)> {
    words.chunks_exact(2).map(|pair| (pair[0].as_str(), pair[1].as_str()))
}

pub(crate) fn names(flags: &JqFlags) -> Vec<&str> {
    let all = [&flags.arg, &flags.argjson, &flags.slurpfile, &flags.rawfile];
    all.into_iter().flat_map(|words| pairs(words)).map(|pair| pair.0).chain(["ARGS"]).collect()
}

pub(crate) fn read_text(path: &Path) -> Result<String> {
    let read = || {
        String::from_utf8(input::open_bytes(path)?.into_bytes()?)
            .map_err(|_| Failure::new("it is not UTF-8"))
    };
    read().map_err(|failure| failure.about(input::name(path)))
}

impl<'g> Given<'g> {
    pub(crate) fn read(
        Jq { flags, words }: &'g Jq,
        filter: &Filter,
        options: &Options,
    ) -> Result<Self> {
        let json = |text: &str, subject: &str| -> Result<File> {
            input::argument(text, options).map_err(|failure| failure.about(subject))?;
            Ok(File::parse(text, Format::Json)?)
        };
        let (mut given, names) = (Given::default(), names(flags));
        if let Some(nth) = (1..names.len()).find(|&nth| names[..nth].contains(&names[nth])) {
            return Err(Failure::new(format_args!("${} is given twice", names[nth])));
        }
        given.texts.extend(pairs(&flags.arg).map(|(name, text)| (name, text.into())));
        for (name, path) in pairs(&flags.rawfile) {
            given.texts.push((name, read_text(path.as_ref())?));
        }
        for (name, text) in pairs(&flags.argjson) {
            given.values.push((name, json(text, &format!("--argjson {name}"))?));
        }
        for (name, path) in pairs(&flags.slurpfile) {
            given.files.push((
                name,
                input::read_layer(path.as_ref(), options)?,
                input::name(path.as_ref()),
            ));
        }
        let mut positional = Vec::new();
        for (word, is_json) in words {
            let word = word.to_string_lossy();
            positional.push(if *is_json {
                value_of(json(&word, "--jsonargs")?.root()?)?
            } else {
                word.into()
            });
        }
        if filter.mentions("$ARGS") {
            let all = json!({"positional": positional, "named": given.named()?});
            given.values.push(("ARGS", File::parse(all.to_string(), Format::Json)?));
        }
        if filter.mentions("$ENV") && !names.contains(&"ENV") {
            let all = std::env::vars_os().map(|(name, value)| {
                (name.to_string_lossy().into_owned(), value.to_string_lossy().into_owned())
            });
            given
                .values
                .push(("ENV", File::parse(Value::from_iter(all).to_string(), Format::Json)?));
        }
        Ok(given)
    }

    fn named(&self) -> Result<Map<String, Value>> {
        let texts = self.texts.iter().map(|(name, text)| Ok((name, text.as_str().into())));
        let values = self.values.iter().map(|(name, file)| Ok((name, value_of(file.root()?)?)));
        let files = self.files.iter().map(|(name, file, _)| {
            Ok((name, documents(file).map(value_of).collect::<Result<_>>()?))
        });
        texts
            .chain(values)
            .chain(files)
            .map(|it: Result<_>| it.map(|(name, value)| ((*name).to_owned(), value)))
            .collect()
    }

    pub(crate) fn variables(&'g self) -> Result<Variables<'g>> {
        let values = self.values.iter().map(|it| Ok(it.1.root()?)).collect::<Result<_>>()?;
        let named = |(_, file, name): &'g (_, File, String)| {
            documents(file).map(move |item| Named { item, file: name })
        };
        Ok(Variables {
            given: self,
            values,
            documents: self.files.iter().flat_map(named).collect(),
        })
    }
}

impl<'g> Variables<'g> {
    pub(crate) fn bind(&self, run: Run<'g>) -> Run<'g> {
        let Given { texts, values, files } = self.given;
        let run = texts.iter().fold(run, |run, (name, text)| run.variable(name, text.as_str()));
        let run = values
            .iter()
            .zip(&self.values)
            .fold(run, |run, ((name, _), item)| run.variable(name, *item));
        files.iter().fold(run, |run, (name, file, _)| {
            run.variable(name, Data::from_iter(documents(file).map(Data::from)))
        })
    }
}

fn documents(file: &File) -> impl Iterator<Item = Item<'_>> {
    file.roots().filter(|root| !File::is_unwritten(*root))
}

fn value_of(item: Item<'_>) -> Result<Value> {
    Ok(item.deserialize()?)
}
