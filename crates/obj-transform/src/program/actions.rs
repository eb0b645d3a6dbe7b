//! The actions of one rule, as they were written.

use std::borrow::Cow;

use serde_json::Value;

use super::Node;
use crate::spec::Source;

/// Each word with its argument.
pub(crate) fn actions(node: &Node) -> impl Iterator<Item = (&'static str, Cow<'_, Value>)> {
    fn text<'a>(text: impl ToString) -> Cow<'a, Value> {
        Cow::Owned(text.to_string().into())
    }
    let written = &node.written;
    let source = written.source.as_deref().map(|source| {
        let argument = match source {
            Source::Value(literal) => Cow::Borrowed(&literal.value),
            Source::Root(path) | Source::Data(path) => text(path),
            Source::Closure(_) => Cow::Owned(Value::Null),
        };
        (source.word(), argument)
    });
    let actions = [
        written.rename.as_ref().map(|name| ("$rename", text(name))),
        written.remove.map(|remove| ("$remove", Cow::Owned(remove.into()))),
        written.ensure.then(|| ("$ensure", Cow::Owned(true.into()))),
        written.default.as_deref().map(|literal| ("$default", Cow::Borrowed(&literal.value))),
        source,
        node.mirror.as_ref().map(|path| ("$mirror", text(path))),
    ];
    actions.into_iter().flatten()
}
