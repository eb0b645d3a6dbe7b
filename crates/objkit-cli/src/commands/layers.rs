//! Commands on layered config: resolve and explain.

use std::collections::HashSet;
use std::io::Write;
use std::mem::{self, ManuallyDrop};

use objkit::base::Syntax;
use objkit::config::{Config, Hint};
use objkit::path::Path;

use super::Answer;
use crate::args::{self, Layers, Options};
use crate::failure::Result;
use crate::input;
use crate::notes::{self, LOSS};
use crate::output::{self, Lines};

pub(super) fn resolve(args: &args::Resolve, options: &Options) -> Result<Answer> {
    let path = Path::parse(args.at.as_deref().unwrap_or_default())?;
    let config = load(&args.layers, options)?;
    let view = match args.keep_refs {
        true => config.root().get(&path)?.plain(args.layers.syntax()),
        false => config.root().follow(&path)?.computed(),
    };
    let view = if args.mask { view.masked() } else { view };
    // An error must not leave half a document on standard output.
    view.check()?;
    output::print(Lines::Json, options, |out| out.serialized(&view))?;
    Ok(Answer::Yes)
}

pub(super) fn explain(args: &args::Explain, options: &Options) -> Result<Answer> {
    let path = Path::parse(&args.path)?;
    let config = load(&args.layers, options)?;
    let explanation = config.explain(&path)?;
    output::print(Lines::Text, options, |out| out.answer(|out| write!(out, "{explanation}")))?;
    Ok(Answer::Yes)
}

impl Layers {
    fn syntax(&self) -> Syntax {
        match self {
            Layers { expand: true, .. } => Syntax::Expanded,
            Layers { data: true, .. } => Syntax::Data,
            Layers { bare: true, .. } => Syntax::Bare,
            _ => Syntax::Prefixed,
        }
    }
}

/// The process is about to end, and freeing a large config takes time.
fn load(layers: &Layers, options: &Options) -> Result<ManuallyDrop<Config>> {
    let mut builder = Config::builder()
        .syntax(layers.syntax())
        .read_options(input::read_options(options))
        .closed(layers.closed);
    for path in &layers.files.paths {
        let name = if input::is_stdin(path) { input::STDIN.as_ref() } else { path.as_path() };
        builder = builder.parsed(name, input::read_layer(path, options)?);
    }
    builder = layers.env_file.iter().fold(builder, |builder, path| builder.env_file(path));
    builder = layers.env.iter().fold(builder, |builder, prefix| builder.env(prefix));
    builder = layers.set.iter().fold(builder, |builder, setting| builder.set(setting));
    let config = builder.load()?;
    let mut kinds_said = HashSet::new();
    for hint in config.hints().iter().filter(|&hint| kinds_said.insert(mem::discriminant(hint))) {
        match hint {
            Hint::Unexpanded { .. } => notes::say(format_args!("hint: {hint}; add -x or --expand")),
            Hint::Vanished { .. } => notes::say(format_args!("hint: {hint}, or use --data")),
            Hint::Loss { .. } => LOSS.say(hint),
            _ => notes::say(format_args!("hint: {hint}")),
        }
    }
    Ok(ManuallyDrop::new(config))
}
