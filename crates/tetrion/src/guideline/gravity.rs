//! The speed of each level, in whole numbers so that every platform agrees.

use super::TICKS_PER_SECOND;

/// One tick, in the unit of [`row_time`].
pub(super) const TICK: u32 = 1_000_000;
const MAX_ROWS_PER_TICK: u32 = 20;
const FASTEST_LEVEL: usize = 20;

/// Seconds per row are (0.8 - 0.007 n) ^ n, where n is the level less one.
const ROW_TIMES: [u32; FASTEST_LEVEL] = {
    let mut times = [TICK / MAX_ROWS_PER_TICK; FASTEST_LEVEL];
    let mut n = 0;
    while n < FASTEST_LEVEL {
        let mut time = (TICK * TICKS_PER_SECOND) as f64;
        let mut factors = 0;
        while factors < n {
            time *= 0.8 - 0.007 * n as f64;
            factors += 1;
        }
        if time as u32 > times[n] {
            times[n] = time.round() as u32;
        }
        n += 1;
    }
    times
};

/// The time that a piece takes to fall one row, at a level of 1 or more.
#[inline]
pub(super) fn row_time(level: u32) -> u32 {
    ROW_TIMES[(level as usize).min(FASTEST_LEVEL) - 1]
}
