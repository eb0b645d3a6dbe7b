//! From offsets in one text to lines and columns, which start at 1.

use std::sync::OnceLock;

/// Finding a place reads at most this many bytes.
const CHECKPOINT_DISTANCE: usize = 512;

/// It counts the lines when it is first asked.
#[derive(Clone, Debug, Default)]
pub struct LineIndex(OnceLock<Vec<(u64, u64)>>);

impl LineIndex {
    /// `text` must be the same each time.
    pub fn of(&self, text: &str, at: usize) -> (u64, u64) {
        let text = text.as_bytes();
        let checkpoints = self.0.get_or_init(|| {
            let mut all = vec![(1, 1)];
            for end in (CHECKPOINT_DISTANCE..=text.len()).step_by(CHECKPOINT_DISTANCE) {
                all.push(advance(all[all.len() - 1], &text[..end], end - CHECKPOINT_DISTANCE));
            }
            all
        });
        let passed = at / CHECKPOINT_DISTANCE;
        advance(checkpoints[passed], &text[..at], passed * CHECKPOINT_DISTANCE)
    }
}

/// The position at the end of `text`, given the one at `from`. Lines end at LF, CRLF or CR.
fn advance(position: (u64, u64), text: &[u8], from: usize) -> (u64, u64) {
    (from..text.len()).fold(position, |(line, column), at| match text[at] {
        b'\n' if text[..at].ends_with(b"\r") => (line, column),
        b'\n' | b'\r' => (line + 1, 1),
        0x80..0xC0 => (line, column),
        _ => (line, column + 1),
    })
}
