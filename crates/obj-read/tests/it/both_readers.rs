//! Holds the line reader to the full parser. A fuzz target uses this file too.

use std::sync::Arc;

use obj_path::view::{Content, NodeView};
use obj_read::yaml::read::WITHOUT_LINE_READER;
use obj_tree::{Fault, Node, Tree};

pub(crate) fn read(text: &str, is_strict: bool) -> Result<Tree, Fault> {
    obj_read::read(obj_read::yaml::NOTATION, Arc::new(text.into()), 0..text.len(), is_strict)
}

/// Checks that both give the same nodes or the same error. Gives how many documents the line reader
/// took.
#[track_caller]
pub(crate) fn check_same(text: &str) -> usize {
    let taken = [false, true].map(|is_strict| {
        let found = read(text, is_strict);
        let wanted = WITHOUT_LINE_READER.parse(Arc::new(text.into()), 0..text.len(), is_strict);
        match (&found, &wanted) {
            (Ok(found), Ok(wanted)) => {
                let (found, wanted) = (outline(found), outline(wanted));
                found.iter().zip(&wanted).for_each(|pair| assert_eq!(pair.0, pair.1, "{text:?}"));
                assert_eq!(found.len(), wanted.len(), "{text:?}");
            }
            _ => assert_eq!(found.as_ref().err(), wanted.as_ref().err(), "{text:?}"),
        }
        found.map_or(0, |tree| tree.ordinary_documents)
    });
    taken[0]
}

fn outline(tree: &Tree) -> Vec<String> {
    let nodes = tree.roots().flat_map(Node::descendants).map(describe);
    nodes.chain([format!("anchors: {}", tree.has_anchors())]).collect()
}

/// All that can be learnt of a node.
fn describe(node: Node<'_>) -> String {
    let value = match node.content() {
        Content::Null => "null".into(),
        Content::Bool(value) => value.to_string(),
        Content::Number(number) => number.to_string(),
        Content::String(text) => format!("{:?}", text.as_str()),
        _ => format!("{:?}", [node.entries(), node.children()].map(Vec::from_iter)),
    };
    format!(
        "{node:?} {value} {:?} {:?} {:?}",
        (node.kind(), node.style(), node.key(), node.key_span(), node.is_merged()),
        (node.parent(), node.target(), node.document_span(), node.first_with_loss()),
        (node.tag(), node.anchor(), node.loss(), node.spelling()),
    )
}
