//! Commands on layered config: resolve and explain.

use std::io::Write;
use std::mem::ManuallyDrop;

use objkit::base::{NodeId, Set, Store, Syntax};
use objkit::path::Path;

use super::Answer;
use crate::args::{self, Layers, Options};
use crate::failure::{Failure, Result};
use crate::input;
use crate::output::{self, Lines};

pub(super) fn resolve(args: &args::Resolve, options: &Options) -> Result<Answer> {
    let path = Path::parse(args.at.as_deref().unwrap_or_default())?;
    let (store, top) = load(&args.layers, options)?;
    let view = match args.keep_refs {
        true => store.node(top)?.get(&path)?.plain(args.layers.syntax()),
        false => store.node(top)?.follow(&path)?.computed(),
    };
    // An error must not leave half a document on standard output.
    view.check()?;
    output::print(Lines::Json, options, |out| out.serialized(&view))?;
    Ok(Answer::Yes)
}

pub(super) fn explain(args: &args::Explain, options: &Options) -> Result<Answer> {
    let path = Path::parse(&args.path)?;
    let (store, top) = load(&args.layers, options)?;
    let explanation = store.node(top)?.explain(&path)?;
    output::print(Lines::Text, options, |out| out.answer(|out| write!(out, "{explanation}")))?;
    Ok(Answer::Yes)
}

impl Layers {
    fn syntax(&self) -> Syntax {
        match self {
            Layers { data: true, .. } => Syntax::Data,
            Layers { bare: true, .. } => Syntax::Bare,
            _ => Syntax::Prefixed,
        }
    }
}

/// The process is about to end, and freeing a large store takes time.
fn load(layers: &Layers, options: &Options) -> Result<(ManuallyDrop<Store>, NodeId)> {
    let (mut store, mut top) = (ManuallyDrop::new(Store::new()), None);
    for path in &layers.files.paths {
        for (nth, doc) in input::read_layer(path, options)?.documents().enumerate() {
            let name = match nth {
                0 => input::name(path),
                _ => format!("{} (document {})", input::name(path), nth + 1),
            };
            let set = Set::with_syntax(layers.syntax(), doc.root().to_value()?);
            top = Some(store.layer(&name, top, set)?);
        }
    }
    Ok((store, top.ok_or_else(|| Failure::new("there is no layer to resolve"))?))
}
