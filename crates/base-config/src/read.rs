//! From the bytes of a file to its tree, as `obj-format` reads it by default. That crate would bring
//! the editors along.

use std::path::Path;

use obj_read::detect;
use obj_support::Utf;
use obj_tree::{Fault, FaultKind, Notation, Tree};

use crate::{Error, ErrorKind, Result};

/// With no `notation`, the name and the text tell it.
pub(crate) fn tree(name: &Path, notation: Option<Notation>, bytes: &[u8]) -> Result<Tree> {
    let (text, is_whole) = decode(bytes);
    let text = std::sync::Arc::new(text);
    let read = |(notation, data)| obj_read::read(notation, text.clone(), data, false);
    let all = 0..text.len();
    let tree = match (is_whole, notation) {
        (Err(cause), _) => Err(Fault::new(FaultKind::Encoding, cause).at(text.len())),
        (_, Some(notation)) => read((notation, all)),
        (_, None) => {
            let json =
                detect::may_be_json_instead(name, &text).then(|| read((Notation::JSON, all)));
            match json {
                Some(Ok(json)) if detect::is_markdown(name) || json.roots().len() > 0 => Ok(json),
                _ => detect::data(name, &text).and_then(read),
            }
        }
    };
    tree.map_err(|fault| located(&fault, name, &text))
}

/// The error for a fault in `text`, which is that of the file `name`.
pub(crate) fn located(fault: &Fault, name: &Path, text: &str) -> Error {
    let locate = |at: usize| obj_tree::LineIndex::default().of(text, at.min(text.len()));
    let see =
        fault.see.map(locate).map(|(line, column)| format!(" at line {line}, column {column}"));
    let kind = if fault.kind == FaultKind::Limit { ErrorKind::Limit } else { ErrorKind::Syntax };
    Error::new(kind, fault.cause.clone() + &see.unwrap_or_default())
        .in_file(name, fault.at.map(locate))
}

/// The text without its byte-order mark, as far as it is well formed, and why it ends early if it does.
fn decode(bytes: &[u8]) -> (String, Result<(), String>) {
    let (utf, bytes) = match Utf::by_bom(bytes) {
        Some(utf) => (utf, &bytes[utf.bom().len()..]),
        None => (Utf::by_sample(bytes), bytes),
    };
    let (text, used) = utf.decode(bytes);
    if used == bytes.len() {
        return (text, Ok(()));
    }
    let cause = match utf {
        Utf::Eight => "it may be saved in a legacy code page such as windows-1252",
        _ => "a character is malformed or cut off",
    };
    (text, Err(format!("the text is not valid {}: {cause}", utf.name())))
}
