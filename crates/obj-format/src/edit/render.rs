//! From the draft of one document to its new text, which has been read back.

use std::ops::Range;
use std::sync::Arc;

use obj_edit::{Mismatch, Origin};
use obj_path::view::NodeView;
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
    let (text, wrong) = (Arc::new(buffer.finish()), |node| {
        let cause = format!("the edited {notation} would not read back as the wanted value");
        let mut fault = Fault::new(FaultKind::Refused, cause);
        fault.node = node;
        Failure::Wrong(fault)
    });
    if !keeps_boundaries(old.text(), span.clone(), &text) {
        return Err(wrong(None));
    }
    let (is_same, all) = (**text == old.text()[span.clone()], 0..text.len());
    let tree = match obj_read::read(notation, text.clone(), all, false) {
        Ok(tree) => tree,
        Err(fault) if fault.kind == FaultKind::Limit => {
            return Err(Failure::Impossible(Fault::new(FaultKind::Limit, &*fault.cause)));
        }
        Err(_) => return Err(wrong(None)),
    };
    let found = tree.root(0).filter(|_| tree.roots().len() == 1).ok_or_else(|| wrong(None))?;
    let has_anchors = tree.has_anchors() || old.tree().has_anchors();
    match obj_edit::check(draft.old, draft.root.view(), Item::from(found), has_anchors) {
        Ok(()) => Ok((!is_same).then_some(Rendered { span, text, tree })),
        Err(Mismatch::Value(at)) => Err(wrong((at != draft.root.view().address()).then_some(at))),
        Err(Mismatch::Comment(entry)) => {
            let fault =
                Fault::new(FaultKind::Refused, "the edit would cost this entry its comment");
            Err(Failure::Wrong(fault.at(entry.extent().start)))
        }
    }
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
