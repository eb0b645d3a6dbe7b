use obj_text::{Encoding, ErrorKind};

#[test]
fn a_whole_input_is_decoded_whatever_it_starts_with() {
    for text in ["a: 1\n", "é=1", "日本語: 一\n", "😀 = 1", "一一: 1", "1"] {
        for label in ["UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"] {
            for mark in ["", "\u{feff}"] {
                let bytes = encode(&format!("{mark}{text}"), label);
                let (found, encoding) = Encoding::decode(&bytes, None).unwrap();
                assert_eq!((&*found, encoding.name()), (text, label));
                assert_eq!(encoding.has_bom(), !mark.is_empty());
            }
        }
    }
    assert_eq!(Encoding::decode(b"", None).unwrap().0, "");
    assert_eq!(Encoding::decode(b"key: a\0b", None).unwrap().0, "key: a\0b");
}

#[test]
fn a_malformed_character_is_placed() {
    for bytes in [&b"a\nb\xE9"[..], b"\xFF\xFEa\0\n\0b\0\0\xDCc\0"] {
        let error = Encoding::decode(bytes, None).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Encoding);
        assert!(error.to_string().starts_with("line 2, column 2"), "{error}");
    }
}

/// A byte at a time, so that state must last from write to write.
fn encode(text: &str, label: &str) -> Vec<u8> {
    let mut encoder = obj_text::Encoder::new(Vec::new(), Encoding::for_label(label).unwrap());
    text.bytes().for_each(|byte| std::io::Write::write_all(&mut encoder, &[byte]).unwrap());
    encoder.finish().unwrap()
}

#[cfg(feature = "code-pages")]
mod code_pages {
    use std::io::{self, Write};

    use obj_text::{Encoder, Encoding};

    use super::encode;

    fn edit(label: &str, old: &[u8], change: impl Fn(&str) -> String) -> io::Result<Vec<u8>> {
        let (text, encoding) = Encoding::decode(old, Encoding::for_label(label)).unwrap();
        let mut out = Encoder::replacing(Vec::new(), encoding, old)?;
        out.write_all(change(&text).as_bytes())?;
        out.finish()
    }

    #[test]
    fn labels_ignore_case() {
        for (label, name) in [
            ("LATIN-1", "ISO-8859-1"),
            ("Latin_1", "ISO-8859-1"),
            ("US-ascii", "US-ASCII"),
            ("CP1252", "windows-1252"),
            ("Latin-2", "ISO-8859-2"),
            ("Unicode-1-1-UTF-8", "UTF-8"),
        ] {
            assert_eq!(Encoding::for_label(label).map(Encoding::name), Some(name));
        }
    }

    #[test]
    fn a_subset_writes_only_its_own_characters() {
        assert_eq!(encode("é€", "us-ascii"), br"\u00e9\u20ac");
        assert_eq!(encode("é€", "latin-1"), b"\xE9\\u20ac");
        assert_eq!(encode("ğ€", "iso-8859-9"), b"\xF0\\u20ac");
        assert_eq!(encode("é€", "windows-1252"), b"\xE9\x80");
    }

    #[test]
    fn iso_2022_jp_keeps_its_state_between_writes() {
        assert_eq!(
            encode("ああ😀あ", "iso-2022-jp"),
            b"\x1B$B$\"$\"\x1B(B\\ud83d\\ude00\x1B$B$\"\x1B(B"
        );
        let old = [b"[1,\"\x1B$B", &b"$\"".repeat(22_000)[..], b"\x1B(B\"]"].concat();
        let new = edit("iso-2022-jp", &old, |text| text.replace('1', "2")).unwrap();
        assert!(new[1] == b'2' && new[2..] == old[2..]);
    }

    #[test]
    fn untouched_text_keeps_its_bytes() {
        for (label, rare) in [
            ("euc-jp", &b"\x8F\xEC\xBF caf\x8F\xAB\xB1"[..]),
            ("shift_jis", b"\x87\x90 \x81\xE0 \xED\x40\xF0\x40"),
            ("big5", b"\x88\x62\x87\x40 \xA2\xCC \xA4\x51"),
            ("gbk", b"\xA2\xE3 \x80 \x81\x30\x81\x30"),
            ("iso-2022-jp", b"\x1B$@$\"\x1B(I1\x1B(J \\ \x1B(B"),
            ("latin-1", b"\x80"),
            ("us-ascii", b"\xE9"),
        ] {
            let line =
                |n: &[u8]| [b"[", n, b",\"", rare, b"\",", n, b"] // ", rare, b"\n"].concat();
            let new = edit(label, &line(b"1").repeat(3), |text| text.replace('1', "22"));
            assert_eq!(new.unwrap(), line(b"22").repeat(3), "{label}");
        }
    }

    #[test]
    fn of_two_spellings_the_one_that_stays_is_kept() {
        let old = b"{\"a\":\"\x87\x90\",\"b\":\"\x81\xE0\"}";
        let without = |entry| edit("sjis", old, |text| text.replace(entry, "")).unwrap();
        assert_eq!(without("\"a\":\"≒\","), b"{\"b\":\"\x81\xE0\"}");
        assert_eq!(without(",\"b\":\"≒\""), b"{\"a\":\"\x87\x90\"}");
    }

    #[test]
    fn a_moved_comment_keeps_its_bytes_and_new_text_is_escaped() {
        let new = edit("ascii", b"[1,2,3]/*\xE9*/", |_| "/*é*/[1,2,3,\"ü\"]".into());
        assert_eq!(new.unwrap(), b"/*\xE9*/[1,2,3,\"\\u00fc\"]");
    }

    #[test]
    fn an_edit_that_would_read_as_other_text_is_refused() {
        // After this escape sequence, the byte of a backslash is a yen sign.
        let old = b"[\"\x1B$B$\"\x1B(J\",1]";
        let error = edit("iso-2022-jp", old, |text| text.replace('1', r#""\n""#)).unwrap_err();
        assert!(error.to_string().starts_with("cannot write ISO-2022-JP"), "{error}");
    }

    #[test]
    fn without_escapes_a_missing_character_is_an_error() {
        let mut out = Encoder::new(Vec::new(), Encoding::for_label("l1").unwrap()).escape(false);
        let error = out.write_all("é€".as_bytes()).unwrap_err();
        assert_eq!(error.to_string(), "ISO-8859-1 has no '€' (U+20AC)");
    }
}
