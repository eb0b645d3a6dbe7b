//! Bytes in any encoding give the same documents however they arrive.
#![no_main]

use std::io::{self, Read};

use objkit::text::{Encoding, Format, Reader};

struct Trickle<'b>(&'b [u8], usize);

impl Read for Trickle<'_> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        let len = into.len().min(self.1);
        self.0.read(&mut into[..len])
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&choice, bytes)) = bytes.split_last() else { return };
    assert_eq!(read(bytes, choice, usize::MAX), read(bytes, choice, usize::from(choice % 5) + 1));
});

/// The documents, and whether the input ended well.
fn read(bytes: &[u8], choice: u8, step: usize) -> (Vec<String>, bool) {
    let mut reader = Reader::new(Trickle(bytes, step)).strict(choice >= 224);
    if let Some(label) =
        ["shift_jis", "windows-1252", "iso-2022-jp"].get(usize::from(choice / 16).wrapping_sub(8))
    {
        reader = reader.encoding(Encoding::for_label(label).unwrap());
    }
    let mut documents = Vec::new();
    loop {
        match reader.next_document() {
            Ok(Some(doc)) => documents.push(doc.root().format(Format::Compact)),
            end => return (documents, end.map_err(|error| error.to_string()).is_ok()),
        }
    }
}
