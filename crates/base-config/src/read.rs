//! From the bytes of a file to its tree, as `obj-format` reads it by default. That crate would bring
//! the editors along.

use std::path::Path;

use obj_read::detect;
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
    tree.map_err(|fault| {
        let locate = |at: usize| obj_tree::LineIndex::default().of(&text, at.min(text.len()));
        let see =
            fault.see.map(locate).map(|(line, column)| format!(" at line {line}, column {column}"));
        let kind =
            if fault.kind == FaultKind::Limit { ErrorKind::Limit } else { ErrorKind::Syntax };
        Error::new(kind, fault.cause.clone() + &see.unwrap_or_default())
            .in_file(name, fault.at.map(locate))
    })
}

/// The width of a unit of UTF-32 or UTF-16, and whether it is big-endian. The mark of UTF-16LE is the
/// start of that of UTF-32LE.
const WIDE: [(usize, bool); 4] = [(4, false), (4, true), (2, false), (2, true)];

fn units(bytes: &[u8], (width, is_big): (usize, bool)) -> impl Iterator<Item = u32> {
    let push = |unit: u32, &byte: &u8| unit << 8 | u32::from(byte);
    bytes
        .chunks_exact(width)
        .map(move |it| if is_big { it.iter().fold(0, push) } else { it.iter().rfold(0, push) })
}

/// The text without its byte-order mark, as far as it is well formed, and why it ends early if it does.
fn decode(bytes: &[u8]) -> (String, Result<(), String>) {
    let marked = WIDE.into_iter().find(|&form| units(bytes, form).next() == Some(0xFEFF));
    // With no mark, the NULs of ASCII tell. A stray NUL in UTF-8 looks like one such character at most.
    let sample = &bytes[..bytes.len().min(4096)];
    let ascii = |&form: &(usize, bool)| {
        units(sample, form).filter(|it| (1..0x80).contains(it)).count() * form.0
    };
    let guess = || {
        let forms = WIDE.into_iter().filter(|form| sample.contains(&0) && ascii(form) > 2);
        forms.max_by_key(ascii).filter(|_| !bytes.starts_with("\u{feff}".as_bytes()))
    };
    let Some(form @ (width, _)) = marked.or_else(guess) else {
        let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
        let valid = str::from_utf8(bytes)
            .unwrap_or_else(|_| bytes.utf8_chunks().next().map_or("", |it| it.valid()));
        let cause = "the text is not valid UTF-8: it may be saved in a legacy code page such as windows-1252";
        return (valid.into(), if valid.len() == bytes.len() { Ok(()) } else { Err(cause.into()) });
    };
    let bytes = &bytes[marked.map_or(0, |_| width)..];
    let text: String = match width {
        2 => char::decode_utf16(units(bytes, form).map(|it| it as u16))
            .map_while(Result::ok)
            .collect(),
        _ => units(bytes, form).map_while(char::from_u32).collect(),
    };
    let used = width * if width == 2 { text.encode_utf16().count() } else { text.chars().count() };
    let cause =
        format!("the text is not valid UTF-{}: a character is malformed or cut off", width * 8);
    (text, if used == bytes.len() { Ok(()) } else { Err(cause) })
}
