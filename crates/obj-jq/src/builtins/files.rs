//! The builtins that see what a file says beyond its data, that write comments, and that read and
//! write files inside strings. They have yq's names.

use std::rc::Rc;
use std::sync::LazyLock;

use obj_edit::{Origin, document_comment};
use obj_format::{File, Format};
use obj_path::view::{Kind, NodeView};
use obj_text::Item;

use super::Builtin;
use crate::embedded::{self, Nodes};
use crate::value::{NewComments, Outcome, Val, fault};

pub(super) fn all() -> Vec<Builtin> {
    vec![
        plain!("line", |value| Ok(of_origin(&value, |it| Some(it.position().line() as f64)))),
        plain!("column", |value| Ok(of_origin(&value, |it| Some(it.position().column() as f64)))),
        plain!("document_index", |value| Ok(of_origin(&value, document_index))),
        plain!("anchor", |value| Ok(of_origin(&value, |it| it.anchor().map(String::from)))),
        plain!("tag", |value| match of_origin(&value, |it| it.tag().map(String::from)) {
            Val::Null => Ok(standard_tag(&value).into()),
            tag => Ok(tag),
        }),
        plain!("line_comment", |value| Ok(comment(
            &value,
            |new| &new.line,
            |it| Vec::from_iter(it.trailing_comment())
        ))),
        plain!("head_comment", |value| Ok(comment(&value, |new| &new.head, head_comments))),
        plain!("set_line_comment", |value, text| {
            let line = Some(comment_text(&text, false)?);
            Ok(value.with_comments(NewComments { line, head: None }))
        }),
        plain!("set_head_comment", |value, text| {
            let head = Some(comment_text(&text, true)?);
            Ok(value.with_comments(NewComments { head, line: None }))
        }),
        plain!("!from", |text, format| embedded::read(&text, nth_format(&format))),
        plain!("!to", |value, format| embedded::write(&value, nth_format(&format))),
    ]
}

/// `from_yaml` or the like.
pub(crate) struct Conversion {
    pub(crate) name: String,
    /// The builtin that it calls, with the index of its format.
    pub(crate) builtin: &'static str,
    pub(crate) format: usize,
}

/// Each format has its two.
pub(crate) fn conversions() -> &'static [Conversion] {
    static ALL: LazyLock<Vec<Conversion>> = LazyLock::new(|| {
        let pair = |(index, format): (usize, &Format)| {
            [("from", "!from"), ("to", "!to")].map(|(verb, builtin)| Conversion {
                name: format!("{verb}_{}", format.keyword()),
                builtin,
                format: index,
            })
        };
        Format::ALL.iter().enumerate().flat_map(pair).collect()
    });
    &ALL
}

/// Whether jq lacks the builtin of this name.
pub(crate) fn is_extension(name: &str) -> bool {
    all().iter().any(|builtin| builtin.name == name)
}

fn nth_format(index: &Val<'_>) -> Format {
    Format::ALL[index.as_number().unwrap_or_default() as usize]
}

/// What `ask` says of the node that `value` is from, or else null.
fn of_origin<'a, T: Into<Val<'a>>>(
    value: &Val<'a>,
    ask: impl FnOnce(Item<'_>) -> Option<T>,
) -> Val<'a> {
    let embedded = || Nodes::default().get(value.notes()?.embedded.as_ref()?);
    value.origin().or_else(embedded).and_then(ask).map_or(Val::Null, Into::into)
}

/// Blank documents do not count, as in the array of all documents.
fn document_index(item: Item<'_>) -> Option<usize> {
    let Some(node) = item.as_tree_node() else { return item.as_node()?.document_index() };
    let before = node.tree().roots().take_while(|root| !root.is_beside(node));
    Some(before.filter(|&root| !File::is_unwritten(root.into())).count())
}

fn standard_tag(value: &Val<'_>) -> &'static str {
    let spelling = value.item().and_then(Item::spelling);
    // Infinity and NaN are strings to a filter, since JSON has no such numbers.
    let is_not_finite = spelling.is_some_and(|it| {
        it.notation.not_finite.into_iter().flatten().any(|word| word.eq_ignore_ascii_case(it.text))
    });
    match value.kind() {
        Kind::Null => "!!null",
        Kind::Bool => "!!bool",
        Kind::String if is_not_finite => "!!float",
        Kind::Number if spelling.is_some_and(|it| it.text.contains('.')) => "!!float",
        Kind::Number if value.to_json().contains(['.', 'e', 'E', 'n']) => "!!float",
        Kind::Number => "!!int",
        Kind::String => "!!str",
        Kind::Array => "!!seq",
        Kind::Object => "!!map",
    }
}

/// The comment that the filter has set, or else the one in the file, without its marks.
fn comment<'a>(
    value: &Val<'a>,
    new: fn(&NewComments) -> &Option<Rc<str>>,
    old: for<'f> fn(Item<'f>) -> Vec<&'f str>,
) -> Val<'a> {
    if let Some(text) = value.notes().and_then(|notes| new(&notes.comments).as_deref()) {
        return if text.is_empty() { Val::Null } else { text.to_owned().into() };
    }
    of_origin(value, |item| {
        let lines: Vec<_> = old(item).into_iter().map(|it| without_marks(it, item)).collect();
        (!lines.is_empty()).then(|| lines.join("\n"))
    })
}

/// The comments at the top of a document are those of its root.
fn head_comments(item: Item<'_>) -> Vec<&str> {
    let top = document_comment(item);
    let is_root = match item.as_tree_node() {
        Some(node) => node.parent().is_none(),
        None => {
            let mut before = item.text()[..item.extent().start].lines().map(str::trim);
            before.all(|line| line.is_empty() || item.notation().starts_comment(line))
        }
    };
    if is_root { top.lines().map(str::trim).collect() } else { item.comments_above() }
}

/// One space after the mark goes with it, so that indented lines stay so.
fn without_marks<'c>(comment: &'c str, item: Item<'_>) -> &'c str {
    let block = comment.strip_prefix("/*").and_then(|rest| rest.strip_suffix("*/"));
    let line = || item.notation().comment_marks.iter().find_map(|mark| comment.strip_prefix(mark));
    let text = block.or_else(line).unwrap_or(comment).trim_end();
    text.strip_prefix(' ').unwrap_or(text)
}

/// The argument of `set_line_comment` or `set_head_comment`. No character of it may end the comment.
fn comment_text<'a>(argument: &Val<'a>, may_have_lines: bool) -> Outcome<'a, Rc<str>> {
    let text = match argument.kind() {
        Kind::Null => return Ok("".into()),
        Kind::Array | Kind::Object => return Err(fault::one(argument, "cannot be a comment")),
        _ => argument.to_text(),
    };
    let lines: Vec<_> = text.trim_end().lines().collect();
    let breaks_out =
        |c: char| (c.is_control() && c != '\t') || matches!(c, '\u{2028}' | '\u{2029}');
    if lines.iter().any(|line| line.contains(breaks_out)) {
        return Err(fault::one(argument, "cannot be a comment, as it has a control character"));
    } else if lines.len() > 1 && !may_have_lines {
        return Err(fault::one(
            argument,
            "cannot end a line as a comment, as it has several lines",
        ));
    }
    Ok(lines.join("\n").into())
}
