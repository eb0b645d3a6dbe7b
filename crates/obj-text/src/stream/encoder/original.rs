//! Encoding an edited text with the bytes of its original. Both are cut into words and aligned, and
//! a word that stayed is copied.

use std::collections::HashMap;
use std::io;

use encoding_rs::DecoderResult;
use obj_util::internal::line_up_texts;

use crate::stream::encoding::code_page::CodePage;

pub(super) fn encode_like(
    original: &[u8],
    new: &str,
    page: CodePage,
    escapes: bool,
) -> io::Result<Vec<u8>> {
    let refuse = |why: &str| {
        let cause = format!("cannot write {}: {why}", page.name());
        io::Error::new(io::ErrorKind::InvalidData, cause)
    };
    let old = page.decode(original).ok_or_else(|| refuse("the original is not valid in it"))?;
    let spellings = spellings(original, &old, page);
    let (old_words, new_words): (Vec<_>, Vec<_>) = (words(&old).collect(), words(new).collect());
    let origins = line_up_texts(&old_words, &new_words);

    // A comment that moved cannot take escapes, so it too is spelled as before.
    let mut removed: Vec<_> =
        old_words.into_iter().zip(spellings.iter().copied()).map(Some).collect();
    origins.iter().flatten().for_each(|&origin| removed[origin] = None);
    let moved: HashMap<&str, &[u8]> = removed.into_iter().flatten().collect();

    let (mut bytes, mut meant) = (Vec::new(), String::new());
    for (word, origin) in new_words.into_iter().zip(origins) {
        let spelling = match origin {
            Some(origin) => spellings.get(origin),
            None => moved.get(word).filter(|_| !word.is_ascii()),
        };
        if let Some(spelling) = spelling {
            bytes.extend_from_slice(spelling);
            meant.push_str(word);
        } else {
            let word = page.writable(word, escapes)?;
            bytes.extend_from_slice(&page.table.encode(&word).0);
            meant.push_str(&word);
        }
    }
    if page.decode(&bytes).is_none_or(|text| text != meant) {
        return Err(refuse(
            "beside the bytes of the untouched text, the edit would read as other characters; \
             convert the file to UTF-8 first",
        ));
    }
    Ok(bytes)
}

/// Each run of characters outside ASCII, each run of ASCII letters and digits, and each other byte.
fn words(mut text: &str) -> impl Iterator<Item = &str> {
    let same_word = |a: &u8, b: &u8| {
        (!a.is_ascii() && !b.is_ascii()) || (a.is_ascii_alphanumeric() && b.is_ascii_alphanumeric())
    };
    std::iter::from_fn(move || {
        let len = text.as_bytes().chunk_by(same_word).next()?.len();
        let word;
        (word, text) = text.split_at(len);
        Some(word)
    })
}

/// The bytes of each word of `text`, which is what `bytes` decode to. In ISO-2022-JP, a word outside
/// ASCII has the escape sequences on both of its sides, so that it can go or move as a whole.
fn spellings<'b>(mut bytes: &'b [u8], text: &str, page: CodePage) -> Vec<&'b [u8]> {
    let mut decoder = page.table.new_decoder_without_bom_handling();
    let mut words = words(text).peekable();
    let mut spellings = Vec::new();
    while let Some(word) = words.next() {
        let (mut len, mut decoded) = (0, 0);
        let shifts_back = |rest: &[u8]| {
            page.table == encoding_rs::ISO_2022_JP && !word.is_ascii() && rest.starts_with(b"\x1B")
        };
        let mut end = if words.peek().is_none() { bytes.len() } else { 0 };
        while len < bytes.len() && (decoded < word.len() || len < end) {
            let (result, _, written) =
                decoder.decode_to_utf8_without_replacement(&bytes[len..=len], &mut [0; 16], false);
            debug_assert_eq!(result, DecoderResult::InputEmpty);
            (len, decoded) = (len + 1, decoded + written);
            if decoded == word.len() && shifts_back(&bytes[len..]) {
                end = len + b"\x1B(B".len();
            }
        }
        spellings.push(&bytes[..len]);
        bytes = &bytes[len..];
    }
    spellings
}
