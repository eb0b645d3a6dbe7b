//! Commands on layered files: resolve and explain.

use std::io::{self, Write};
use std::mem::ManuallyDrop;

use objkit::base::{Node, NodeId, Set, Store, Syntax};
use objkit::path::Path;

use super::Answer;
use crate::args::{self, Layers, Options};
use crate::colour::Lines;
use crate::failure::{Failure, Result};
use crate::{input, output};

pub(super) fn resolve(args: &args::Resolve, options: Options) -> Result<Answer> {
    let path = Path::parse(args.at.as_deref().unwrap_or_default())?;
    with_top_layer(&args.layers, options, |top| {
        let view = if args.keep_refs {
            top.get(&path)?.plain(args.layers.syntax())
        } else {
            top.follow(&path)?.computed()
        };
        // An error must not leave half a document on standard output.
        view.check()?;
        output::print(Lines::Json, options, |out| {
            if options.raw {
                return options.write_value(&view.to_value()?, out);
            }
            options.write_json(&view, out).map_err(io::Error::from)?;
            Ok(out.write_all(b"\n")?)
        })
    })
}

pub(super) fn explain(args: &args::Explain, options: Options) -> Result<Answer> {
    let path = Path::parse(&args.path)?;
    with_top_layer(&args.layers, options, |top| {
        let explanation = top.explain(&path)?;
        output::print(Lines::Text, options, |out| Ok(writeln!(out, "{explanation}")?))
    })
}

impl Layers {
    fn syntax(&self) -> Syntax {
        if self.bare { Syntax::Bare } else { Syntax::Prefixed }
    }
}

fn with_top_layer(
    layers: &Layers,
    options: Options,
    read: impl FnOnce(Node<'_>) -> Result<()>,
) -> Result<Answer> {
    // The process is about to end, and freeing a large store takes time.
    let mut store = ManuallyDrop::new(Store::new());
    let mut top: Option<NodeId> = None;
    input::for_each_value(&layers.files.paths, options, |name, value| {
        top = Some(store.layer(&name, top, Set::with_syntax(layers.syntax(), value))?);
        Ok(())
    })?;
    read(store.node(top.ok_or_else(|| Failure::new("there is no layer to resolve"))?)?)?;
    Ok(Answer::Yes)
}
