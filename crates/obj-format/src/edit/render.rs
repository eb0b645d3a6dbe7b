//! From the draft of one document to its new text, which has been read back.

use std::ops::Range;
use std::sync::Arc;

use obj_edit::{NoPlace, Origin};
use obj_text::Item;
use obj_tree::{Fault, FaultKind, Tree, lines, path_to};

use crate::Error;
use obj_read::splicing::{Draft, EditBuffer, tree_node};

pub(crate) struct Rendered {
    /// The document's old text.
    pub(crate) span: Range<usize>,
    pub(crate) text: Arc<String>,
    /// It has read the new text.
    pub(crate) tree: Tree,
}

/// `None` if the text stays as it is.
pub(crate) fn render(draft: &Draft<'_>) -> Result<Option<Rendered>, Error> {
    let draft = &*draft.with_moves();
    let format = obj_read::Format::of(draft.old.notation());
    let mut rendered = Err(Failure::Wrong(format.switched_off()));
    for edit in format.editors {
        if let Err(Failure::Wrong(_)) = rendered {
            rendered = attempt(draft, edit);
        }
    }
    rendered.map_err(|(Failure::Wrong(fault) | Failure::Impossible(fault))| {
        let is_old = fault.node.is_some_and(|node| path_to(node, draft.old).is_some());
        match is_old {
            true => Error::under(&fault, draft.old, draft.old.text()),
            false => Error::under(&fault, draft.root.view(), draft.old.text()),
        }
    })
}

enum Failure {
    Impossible(Fault),
    /// The text does not read back as the draft.
    Wrong(Fault),
}

fn attempt(draft: &Draft<'_>, edit: &obj_read::Edit) -> Result<Option<Rendered>, Failure> {
    let (old, notation) = (tree_node(draft.old), draft.old.notation());
    let span = old.document_span();
    let mut buffer = EditBuffer::new(old.text(), span.clone());
    edit(&mut buffer, draft).map_err(Failure::Impossible)?;
    let text = Arc::new(buffer.finish());
    let unreadable = |cause: &str| {
        let cause = format!("the edited {notation} would not read back: {cause}");
        let at = span.start + common_prefix_len(&old.text()[span.clone()], &text);
        Failure::Wrong(Fault::new(FaultKind::Refused, cause).at(at))
    };
    if !keeps_boundaries(old.text(), span.clone(), &text) {
        return Err(unreadable("it would run into the document next to it"));
    }
    if span.start == 0 && text.starts_with('\u{feff}') && !old.text().starts_with('\u{feff}') {
        return Err(unreadable("its first character would be taken for a byte-order mark"));
    }
    let all = 0..text.len();
    let tree =
        obj_read::read(notation, text.clone(), all, false).map_err(|fault| match fault.kind {
            FaultKind::Limit => Failure::Impossible(Fault::new(FaultKind::Limit, &*fault.cause)),
            _ => unreadable(&fault.cause),
        })?;
    let found = tree.root(0).filter(|_| tree.roots().len() == 1);
    let found = found.ok_or_else(|| unreadable("it would not be one document"))?;
    let has_anchors = tree.has_anchors() || old.tree().has_anchors();
    obj_edit::check(draft, Item::from(found), has_anchors).map_err(|mismatch| {
        let mut fault = Fault::new(FaultKind::Refused, mismatch.cause).at(mismatch.offset);
        fault.node = mismatch.address;
        Failure::Wrong(fault)
    })?;
    let mut rendered = Rendered { span, text, tree };
    if draft.root.has_head_comments() {
        rendered = with_head_comments(draft, &rendered).map_err(|NoPlace(cause, entry)| {
            let place = entry.filter(|it| it.shares_text_with(draft.old)).unwrap_or(draft.old);
            Failure::Impossible(Fault::new(FaultKind::Refused, cause).at(place.extent().start))
        })?;
    }
    Ok((**rendered.text != old.text()[rendered.span.clone()]).then_some(rendered))
}

/// Writes the draft's new comment lines into the text that has all its other changes.
fn with_head_comments<'a>(
    draft: &Draft<'a>,
    plain: &Rendered,
) -> Result<Rendered, NoPlace<Item<'a>>> {
    let found = Item::from(plain.tree.root(0).expect("it was read back"));
    let text = Arc::new(draft.root.write_head_comments(found)?);
    let tree = obj_read::read(found.notation(), text.clone(), 0..text.len(), false).ok();
    let root = tree.as_ref().filter(|it| it.roots().len() == 1).and_then(|it| it.root(0));
    obj_edit::check_same_data(found, root.map(Item::from))?;
    Ok(Rendered { span: plain.span.clone(), text, tree: tree.expect("it has the same data") })
}

/// How many bytes two texts share at their start.
fn common_prefix_len(old: &str, new: &str) -> usize {
    let pairs = old.chars().zip(new.chars());
    pairs.take_while(|(old, new)| old == new).map(|(c, _)| c.len_utf8()).sum()
}

/// A document is read back alone, so what parts it from its neighbours in `whole` must still be there.
fn keeps_boundaries(whole: &str, span: Range<usize>, new: &str) -> bool {
    let old = &whole[span.clone()];
    let has_end_marker = |text: &str| {
        let last = text.trim_end_matches(['\n', '\r']);
        matches!(
            last.as_bytes()[lines::start(last, last.len())..],
            [b'.', b'.', b'.'] | [b'.', b'.', b'.', b' ' | b'\t', ..]
        )
    };
    let keeps_start = span.start == 0 || !old.starts_with("---") || new.starts_with("---");
    let keeps_end = span.end == whole.len()
        || (new.ends_with(['\n', '\r']) && (has_end_marker(new) || !has_end_marker(old)));
    keeps_start && keeps_end
}
