//! Holds each vector pass equal to the code that reads a byte at a time. Tests and fuzzing share it.

#[cfg(test)]
mod tests;

use fearless_simd::Level;

use crate::check::Scalar;
use crate::format::Printer;
use crate::lex::glance;
use crate::scan::{self, Outline, Scanner, Verdict};
use crate::{Format, Printing, lex};

/// Every level that this machine has.
fn levels() -> Vec<Level> {
    let best = Level::new();
    let mut levels = vec![best];
    #[cfg(test)]
    levels.push(Level::fallback());
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    levels.extend(
        [
            best.as_avx2().map(Level::Avx2),
            best.as_sse4_2().map(Level::Sse4_2),
            best.as_sse2().map(Level::Sse2),
        ]
        .into_iter()
        .flatten(),
    );
    levels
}

/// Panics if the two kinds of code differ on `bytes`, whole or arriving `step` bytes at a time.
pub fn assert_scanner_agrees(bytes: &[u8], step: usize) {
    let mut expected = Outline::default();
    let is_good = Scalar::default().check(bytes, true, false, &mut expected).is_ok();
    let is_standard = is_good && !has_extras(&bytes[expected.root.clone()]);
    if let Some(next) = bytes.get(step..).and_then(<[u8]>::first_chunk) {
        assert_glances_agree(next);
    }
    if is_good && let [b'{' | b'[', rest @ ..] = bytes {
        let closer = rest.first_chunk().and_then(glance::near_closer);
        assert!(closer.is_none_or(|closer| closer + 2 == expected.root.end));
    }
    for level in levels() {
        let mut lines = bytes.split(|byte| b"\n\r".contains(byte));
        let breaks =
            lines.clone().count() - 1 - bytes.windows(2).filter(|two| two == b"\r\n").count();
        let chars =
            lines.next_back().unwrap_or_default().iter().filter(|&byte| byte & 0xC0 != 0x80);
        assert_eq!(scan::line_breaks(level, bytes), (breaks as u64, chars.count() as u64));
        let span = step.min(bytes.len())..bytes.len();
        let holds_key = bytes[span.clone()].windows(3).any(|three| three == br#""a""#);
        let may_hold_key = scan::may_hold_key(level, bytes, span, b"a");
        assert!(may_hold_key == holds_key || may_hold_key && bytes.len() < 66, "{level:?}");
        if !matches!(bytes, [b'{' | b'[', ..]) {
            continue;
        }
        for step in [bytes.len(), step] {
            let found = scan(level, bytes, step);
            assert_eq!(found.is_some(), is_standard, "{level:?}, in steps of {step}");
            assert!(found.is_none_or(|found| found.is_like(&expected)), "{level:?}");
        }
        if is_good {
            let end = scan::container_end(level, bytes, 0);
            assert!(end == Some(expected.root.end) || end.is_none() && !is_standard, "{level:?}");
        }
        if is_standard {
            let (root, has_escapes) = (expected.root.clone(), expected.has_escaped_keys);
            let found = scan::objects_that_repeat_keys(level, bytes, root.clone(), has_escapes);
            assert_eq!(found.ok().as_deref(), expected.duplicates.known(), "{level:?}");
            assert_prints_alike(level, &String::from_utf8_lossy(&bytes[root]));
        }
    }
}

fn assert_glances_agree(next: &[u8; 32]) {
    let first = |stops: fn(&u8) -> bool| next.iter().position(stops);
    assert_eq!(glance::string_stop(next), first(|byte| matches!(byte, b'"' | b'\\' | ..b' ')));
    assert_eq!(glance::visible(next), first(|&byte| byte > b' '));
    let stop = first(|byte| matches!(byte, 0..=b' ' | b',' | b'/' | b']' | b'}'));
    assert_eq!(next.first_chunk().and_then(glance::scalar_stop), stop.filter(|&stop| stop < 16));
}

fn scan(level: Level, bytes: &[u8], step: usize) -> Option<Outline> {
    let (mut scanner, mut outline) = (Scanner::default(), Outline::default());
    scanner.start(0, bytes[0], &mut outline);
    let ends = (step..bytes.len()).step_by(step).chain([bytes.len()]);
    let mut verdicts =
        ends.map(|end| scanner.scan(level, &bytes[scanner.checked_len()..end], &mut outline));
    (verdicts.find(|&verdict| verdict != Verdict::Unfinished)? == Verdict::Good).then_some(outline)
}

/// Whether checked text has a comment or a trailing comma.
fn has_extras(json: &[u8]) -> bool {
    let json = String::from_utf8_lossy(json);
    let firsts: Vec<u8> = lex::tokens(&json).map(|token| token[0]).collect();
    firsts.windows(2).any(|pair| matches!(pair, [b'/', _] | [b',', b']' | b'}']))
}

fn assert_prints_alike(level: Level, json: &str) {
    let compact = Printing::from(Format::Compact);
    for printing in [compact, compact.tabs(), compact.indent(25)] {
        let (mut expected, mut found) = (Vec::new(), Vec::new());
        assert!(Printer::new(&mut expected, printing).piece(json).is_ok());
        assert!(scan::print(level, json.as_bytes(), printing.indent, 0, &mut found).is_ok());
        assert!(found == expected, "{level:?}, {printing:?}");
    }
}
