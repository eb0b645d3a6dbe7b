//! Commands on layered config: resolve and explain.

use std::collections::HashSet;
use std::io::Write;
use std::mem::{self, ManuallyDrop};
use std::sync::Arc;

use objkit::base::Syntax;
use objkit::config::{Builder, Config, Hint};
use objkit::format::{File, Format};
use objkit::path::{Path, Segment};
use objkit::text::Item;
use serde_json::Value;

use super::Answer;
use crate::args::{self, Layers, Options};
use crate::failure::Result;
use crate::input;
use crate::notes::{self, LOSS};
use crate::output::{self, Lines};

pub(super) fn resolve(args: &args::Resolve, options: &Options) -> Result<Answer> {
    let path = Path::parse(args.at.as_deref().unwrap_or_default())?;
    let config = load(&args.layers, options)?;
    if args.blame {
        return blame(&config, path, options);
    }
    let node =
        if args.keep_refs { config.root().get(&path)? } else { config.root().follow(&path)? };
    let view = if args.keep_refs { node.plain(args.layers.syntax()) } else { node.computed() };
    let view = if args.mask { view.masked() } else { view };
    // An error must not leave half a document on standard output.
    view.check()?;
    let to = options.converts_to();
    warn_of_loss(&config, to.unwrap_or(Format::Json));
    output::print(Lines::Json, options, |out| match to {
        Some(_) => {
            let spelled = config.spelled(node, &view, !args.keep_refs)?;
            spelled.loss.iter().for_each(|loss| LOSS.say(loss));
            out.view(spelled.root())
        }
        None => out.serialized(&view),
    })?;
    Ok(Answer::Yes)
}

fn warn_of_loss(config: &Config, to: Format) {
    if let Some(loss) = config.loss_in(to.notation()) {
        LOSS.say(loss);
    }
}

fn blame(config: &Config, path: Path, options: &Options) -> Result<Answer> {
    let top = config.root().follow(&path)?;
    let view = top.computed().masked();
    view.check()?;
    warn_of_loss(config, Format::Json);
    let whole = ManuallyDrop::new(view.to_value()?);
    // The nodes are walked beside the value, since following an index lists the whole array.
    let (mut lines, mut pending) = (Vec::new(), vec![(path, &*whole, top)]);
    while let Some((path, value, node)) = pending.pop() {
        let below = |key: Segment<'_>| path.segments().chain([key]).collect();
        let origin = node.origin()?;
        // What `$val` holds has no nodes of its own, and is all from one place.
        let or_whole = |child: Option<_>| child.unwrap_or_else(|| origin.clone());
        match value {
            Value::Object(members) if !members.is_empty() => {
                for (key, member) in members.iter().rev() {
                    pending.push((below(Segment::Key(key)), member, or_whole(origin.field(key))));
                }
            }
            Value::Array(items) if !items.is_empty() => {
                let nodes: Vec<_> = origin.iter().map(|(_, element)| element).collect();
                for (index, item) in items.iter().enumerate().rev() {
                    pending.push((
                        below(Segment::Index(index)),
                        item,
                        or_whole(nodes.get(index).cloned()),
                    ));
                }
            }
            leaf => {
                let name = if path.is_empty() { ".".into() } else { path.to_string() };
                lines.push(format!("{name} = {leaf}  # {}", origin.source()));
            }
        }
    }
    output::print(Lines::Text, options, |out| {
        lines.iter().try_for_each(|line| out.answer(|out| write!(out, "{line}")))
    })?;
    Ok(Answer::Yes)
}

pub(super) fn explain(args: &args::Explain, options: &Options) -> Result<Answer> {
    let path = Path::parse(&args.path)?;
    let config = load(&args.layers, options)?;
    let explanation = config.explain(&path)?;
    warn_of_loss(&config, Format::Json);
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

fn with_file(builder: Builder, name: &std::path::Path, file: File) -> Result<Builder> {
    let is_one_json = file.format().is_streamed() && file.roots().len() == 1;
    if !is_one_json || Builder::needs_tree(file.text(), file.root()?) {
        return Ok(builder.parsed(name, file.into_tree()?));
    }
    Ok(builder.unparsed(
        name,
        Box::new(move |layers, name, syntax| {
            let root = file.root().ok().and_then(Item::as_node).expect("it is one JSON document");
            let own = file.clone();
            let locator = move |offset| {
                let position = own.position(offset);
                (position.line(), position.column())
            };
            layers.add(name, Some(Arc::new(locator)), syntax, root)
        }),
    ))
}

/// The process is about to end, and freeing a large config takes time.
fn load(layers: &Layers, options: &Options) -> Result<ManuallyDrop<Config>> {
    let reading = options.reading();
    let mut builder = Config::builder()
        .syntax(layers.syntax())
        .reader(Box::new(move |name, notation, bytes| {
            let reading = notation.map_or(reading, |it| reading.format(Format::of(it)));
            let tree = reading.read(name, bytes).and_then(File::into_tree);
            tree.map_err(|error| error.in_file(None).to_string())
        }))
        .secret_files(layers.secret_files)
        .closed(layers.closed);
    for path in &layers.files.paths {
        let name =
            if input::is_stdin(path) { crate::names::STDIN.as_ref() } else { path.as_path() };
        let file = input::read_layer(path, options)?;
        builder = with_file(builder, name, file).map_err(|it| it.in_input(input::name(path)))?;
    }
    builder = layers.env_file.iter().fold(builder, |builder, path| builder.env_file(path));
    builder = layers.env.iter().fold(builder, |builder, prefix| builder.env(prefix));
    builder = layers.set.iter().fold(builder, |builder, setting| builder.set(setting));
    let config = builder.load()?;
    let mut kinds_said = HashSet::new();
    let is_news = |&hint: &&Hint| {
        matches!(hint, Hint::Misspelled { .. }) || kinds_said.insert(mem::discriminant(hint))
    };
    for hint in config.hints().iter().filter(is_news) {
        match hint {
            Hint::Unexpanded { .. } => notes::say(format_args!("hint: {hint}; add -x or --expand")),
            Hint::Vanished { .. } => notes::say(format_args!("hint: {hint}, or use --data")),
            // That depends on the output.
            Hint::Loss { .. } => {}
            _ => notes::say(format_args!("hint: {hint}")),
        }
    }
    Ok(ManuallyDrop::new(config))
}
