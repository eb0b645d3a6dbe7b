//! YAML. A line reader takes each ordinary document, and granit-parser, which is the judge, the
//! others. The schema, merge keys and aliases are done here for both.

mod cursor;
mod decode;
mod events;
mod masked;
mod ordinary;
mod scan;
mod schema;

use obj_support::stack;

use obj_path::view::{Kind, NodeView};
use obj_tree::{Fault, Grammar, Node, Style, Tree, lines};

use self::scan::Scanner;
use super::{NOTATION, ambiguous};
use crate::causes::{self, Found};

pub(super) static GRAMMAR: Grammar = Grammar {
    clarify,
    decode: |node| decode::scalar(node.written(), node.style(), node.slot().link as usize),
    is_ambiguous,
    ..Grammar::new(NOTATION, read)
};

/// The full parser alone, for the tests that hold the line reader to it.
pub static WITHOUT_LINE_READER: Grammar =
    Grammar { read: |tree, is_strict| events::read(tree, tree.data.clone(), is_strict), ..GRAMMAR };

fn read(tree: &mut Tree, is_strict: bool) -> Result<(), Fault> {
    if stack::level(|| read_each_document(tree, is_strict)).is_some() {
        return Ok(());
    }
    // What is wrong, and where, can depend on the documents around it.
    *tree = Tree::empty(tree.text.clone(), tree.data.clone(), tree.grammar, is_strict)?;
    events::read(tree, tree.data.clone(), is_strict)
}

fn read_each_document(tree: &mut Tree, is_strict: bool) -> Option<()> {
    let whole = tree.text.clone();
    let (text, mut start) = (&whole[..tree.data.end], tree.data.start);
    scan::has_ordinary_characters(&text[start..]).then_some(())?;
    while start < text.len() {
        let (slots, documents, links) = (tree.slots.len(), tree.documents.len(), tree.links.len());
        if let Some(next) = ordinary::read(tree, text, start) {
            tree.ordinary_documents += tree.documents.len() - documents;
            start = next;
            continue;
        }
        for id in slots..tree.slots.len() {
            tree.extras.remove(&(id as u32));
        }
        tree.slots.truncate(slots);
        tree.documents.truncate(documents);
        tree.links.truncate(links);
        let end = next_marker(text, start);
        events::read(tree, start..end, is_strict)
            .ok()
            .filter(|()| tree.documents.len() > documents)?;
        start = end;
    }
    Some(())
}

/// The `---` that ends the document at `start`, or else the end of the text. After a `...`, only the
/// full parser knows where the next document starts.
fn next_marker(text: &str, start: usize) -> usize {
    let scan = Scanner::new(text, start);
    let later = memchr::memchr_iter(b'\n', &text.as_bytes()[scan.at..]).map(|at| scan.at + at + 1);
    let mut lines = [scan.at].into_iter().chain(later);
    let is_start = |line: usize| line > scan.at && scan.is_marker(line, b"---");
    let marker = lines.find(|&line| is_start(line) || scan.is_marker(line, b"..."));
    marker.filter(|&line| is_start(line)).unwrap_or(text.len())
}

fn is_ambiguous(node: Node<'_>) -> bool {
    match node.kind() {
        _ if node.style() != Style::Plain || node.tag().is_some() => false,
        Kind::String => ambiguous::is_read_as_other_type(node.written()),
        Kind::Number => ambiguous::is_read_as_other_number(node.written()),
        _ => false,
    }
}

fn clarify(fault: Fault, text: &str) -> Fault {
    let is_about_tab = fault.cause.contains("tab");
    causes::clarified(fault, text, NOTATION, |at| is_about_tab.then(|| tab(text, at))?)
}

fn tab(text: &str, at: usize) -> Found {
    let line = lines::start(text, at);
    let indented = |start: usize| {
        text[start..lines::skip_spaces(text, start)].find('\t').map(|tab| start + tab)
    };
    let next = || lines::blanks_from(text, lines::next(text, at)).end;
    Some((indented(line).or_else(|| indented(next()))?, "a tab cannot indent a line; write spaces"))
}
