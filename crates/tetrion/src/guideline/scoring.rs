use super::Spin;

const LINES_PER_LEVEL: u32 = 10;
const COMBO_POINTS: u64 = 50;
/// By the number of lines.
const PERFECT_CLEAR_POINTS: [u64; 5] = [0, 800, 1200, 1800, 2000];
const BACK_TO_BACK_TETRIS_PERFECT_CLEAR_POINTS: u64 = 3200;

/// What a lock scored, and why.
///
/// ```
/// use tetrion::{Matrix, Source, guideline::Game};
///
/// let mut matrix = Matrix::new(10, 40)?;
/// matrix.push([0, 1, 2, 7, 8, 9].map(|x| [x, 39]))?;
/// let mut game = Game::new("I".parse::<Source>()?);
/// game.set_matrix(matrix)?;
///
/// let award = game.hard_drop().award().unwrap();
/// assert!(award.is_perfect_clear());
/// assert_eq!((award.lines(), award.points()), (1, 100 + 800));
/// # Ok::<(), tetrion::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Award {
    points: u64,
    combo: u32,
    lines: u8,
    spin: Option<Spin>,
    back_to_back: bool,
    perfect_clear: bool,
}

impl Award {
    /// The points, with every bonus and the level, but without those for dropping.
    pub fn points(&self) -> u64 {
        self.points
    }

    /// The lines cleared, from 0 to 4.
    pub fn lines(&self) -> u32 {
        self.lines.into()
    }

    /// The kind of T-spin, if it was one.
    pub fn spin(&self) -> Option<Spin> {
        self.spin
    }

    /// How many locks in a row have cleared lines, counting this one. The bonus starts at 2.
    pub fn combo(&self) -> u32 {
        self.combo
    }

    /// Whether it earned half as much again for following another tetris or T-spin clear.
    pub fn is_back_to_back(&self) -> bool {
        self.back_to_back
    }

    /// Whether it left the matrix empty.
    pub fn is_perfect_clear(&self) -> bool {
        self.perfect_clear
    }
}

/// The score, and all that the next award depends on. Counts saturate: a save can hold any.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Tally {
    pub(super) score: u64,
    pub(super) lines: u32,
    /// At least 1.
    pub(super) start_level: u32,
    pub(super) combo: u32,
    pub(super) back_to_back: bool,
}

impl Tally {
    pub(super) const START: Self =
        Self { score: 0, lines: 0, start_level: 1, combo: 0, back_to_back: false };

    #[inline]
    pub(super) fn level(&self) -> u32 {
        self.start_level.saturating_add(self.lines / LINES_PER_LEVEL)
    }

    #[inline]
    pub(super) fn add(&mut self, points: u64) {
        self.score = self.score.saturating_add(points);
    }

    pub(super) fn record_lock(
        &mut self,
        lines: u8,
        spin: Option<Spin>,
        perfect_clear: bool,
    ) -> Option<Award> {
        let mut points = clear_points(lines, spin);
        let mut back_to_back = false;
        if lines == 0 {
            self.combo = 0;
        } else {
            let difficult = lines == 4 || spin.is_some();
            back_to_back = difficult && self.back_to_back;
            if back_to_back {
                points += points / 2;
            }
            if perfect_clear && back_to_back && lines == 4 {
                points += BACK_TO_BACK_TETRIS_PERFECT_CLEAR_POINTS;
            } else if perfect_clear {
                points += PERFECT_CLEAR_POINTS[usize::from(lines)];
            }
            points += COMBO_POINTS * u64::from(self.combo);
            self.combo = self.combo.saturating_add(1);
            self.back_to_back = difficult;
        }
        let points = points.saturating_mul(self.level().into());
        self.add(points);
        self.lines = self.lines.saturating_add(lines.into());
        let award = Award { points, combo: self.combo, lines, spin, back_to_back, perfect_clear };
        (points > 0).then_some(award)
    }
}

fn clear_points(lines: u8, spin: Option<Spin>) -> u64 {
    match spin {
        None => [0, 100, 300, 500, 800][usize::from(lines)],
        Some(Spin::Mini) => 100 << lines,
        Some(Spin::Full) => 400 * (u64::from(lines) + 1),
    }
}
