//! YAML. A line reader takes each ordinary document, and granit-parser, which is the judge, the
//! others. The schema, merge keys and aliases are done here for both.

mod cursor;
pub(crate) mod decode;
mod events;
mod ordinary;
mod scan;
mod schema;

use std::sync::Arc;

use obj_path::internal::stack;

use crate::{Fault, Notation, Reading, Tree, links};
use scan::Scanner;

pub(crate) fn read(tree: &mut Tree, is_strict: bool) -> Result<(), Fault> {
    if stack::level(|| read_each_document(tree, is_strict)).is_some() {
        return Ok(());
    }
    // What is wrong, and where, can depend on the documents around it.
    let reading = Reading { notation: Notation::Yaml, is_strict };
    *tree = Tree::empty(tree.text.clone(), tree.data.clone(), reading)?;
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

impl Tree {
    /// Reads YAML with the full parser alone, for the tests that hold the line reader to it.
    pub fn read_without_line_reader(text: Arc<String>, is_strict: bool) -> Result<Tree, Fault> {
        let data = 0..text.len();
        let reading = Reading { notation: Notation::Yaml, is_strict };
        let mut tree = Tree::empty(text, data.clone(), reading)?;
        events::read(&mut tree, data, is_strict)
            .and_then(|()| links::resolve(&mut tree, is_strict))
            .map_err(|fault| crate::causes::clarified(fault, &tree.text, Notation::Yaml))?;
        Ok(tree)
    }

    /// How many of the documents the line reader took.
    pub fn ordinary_documents(&self) -> usize {
        self.ordinary_documents
    }
}
