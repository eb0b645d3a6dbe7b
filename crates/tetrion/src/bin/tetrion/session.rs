//! One sitting at the game, under either rules. It knows nothing of terminals.

use tetrion::guideline::{self, Spin};
use tetrion::{Direction, Events, Matrix, Piece, Source, Turn};

/// Two rows a second, and exact in binary.
const CLASSIC_GRAVITY: f64 = 1.0 / 32.0;
const NOTICE_TICKS: u32 = 2 * guideline::TICKS_PER_SECOND;

#[derive(Clone, Copy)]
pub(crate) enum Input {
    Shift(Direction),
    Rotate(Turn),
    Drop,
    Hold,
    Pause,
    Restart,
}

pub(crate) enum Rules {
    Classic(tetrion::Game),
    Guideline(guideline::Game),
}

/// Evaluates the same expression on either kind of game.
macro_rules! either {
    ($rules:expr, $game:ident => $body:expr) => {
        match $rules {
            Rules::Classic($game) => $body,
            Rules::Guideline($game) => $body,
        }
    };
}

pub(crate) struct Session {
    pub(crate) rules: Rules,
    pub(crate) seed: u64,
    pub(crate) lines: usize,
    pub(crate) paused: bool,
    /// What the last award was for, a phrase to a line.
    pub(crate) notice: Vec<String>,
    notice_ticks: u32,
}

impl Session {
    pub(crate) fn new(classic: bool, seed: Option<u64>) -> Self {
        let source = match (classic, seed) {
            (true, Some(seed)) => Source::uniform(seed),
            (true, None) => Source::uniform_from_rng(&mut rand::rng()),
            (false, Some(seed)) => Source::bag(seed),
            (false, None) => Source::bag_from_rng(&mut rand::rng()),
        };
        let seed = source.seed().expect("the source is no sequence");
        let rules = if classic {
            let mut game = tetrion::Game::new(Matrix::default(), source);
            game.set_gravity(CLASSIC_GRAVITY).expect("the gravity is positive");
            Rules::Classic(game)
        } else {
            Rules::Guideline(guideline::Game::new(source))
        };
        Self { rules, seed, lines: 0, paused: false, notice: Vec::new(), notice_ticks: 0 }
    }

    pub(crate) fn matrix(&self) -> &Matrix {
        either!(&self.rules, game => game.matrix())
    }

    pub(crate) fn piece(&self) -> Option<Piece> {
        either!(&self.rules, game => game.piece())
    }

    pub(crate) fn upcoming(&self) -> Source {
        either!(&self.rules, game => game.upcoming())
    }

    pub(crate) fn is_over(&self) -> bool {
        either!(&self.rules, game => game.is_over())
    }

    pub(crate) fn is_running(&self) -> bool {
        !self.paused && !self.is_over()
    }

    pub(crate) fn tick(&mut self) {
        if !self.is_running() {
            return;
        }
        self.notice_ticks = self.notice_ticks.saturating_sub(1);
        if self.notice_ticks == 0 {
            self.notice.clear();
        }
        let events = either!(&mut self.rules, game => game.update());
        self.record(events);
    }

    pub(crate) fn handle(&mut self, input: Input) {
        let running = self.is_running();
        match (input, &mut self.rules) {
            (Input::Pause, _) => self.paused = !self.paused,
            // Only a stopped game restarts, so that a stray key cannot end a good one.
            (Input::Restart, rules) if !running => {
                *self =
                    Self::new(matches!(rules, Rules::Classic(_)), Some(self.seed.wrapping_add(1)));
            }
            _ if !running => {}
            (Input::Shift(direction), rules) => _ = either!(rules, game => game.shift(direction)),
            (Input::Rotate(turn), rules) => _ = either!(rules, game => game.rotate(turn)),
            (Input::Drop, Rules::Classic(game)) => while game.shift(Direction::Down) {},
            (Input::Drop, Rules::Guideline(game)) => {
                let events = game.hard_drop();
                self.record(events);
            }
            (Input::Hold, Rules::Guideline(game)) => _ = game.hold(),
            (Input::Hold | Input::Restart, _) => {}
        }
    }

    fn record(&mut self, events: Events) {
        self.lines += events.cleared_rows().len();
        let Some(award) = events.award() else { return };
        let spin = |spin| if spin == Spin::Mini { "Mini T-spin" } else { "T-spin" };
        let clears = [None, Some("Single"), Some("Double"), Some("Triple"), Some("Tetris")];
        let phrases = [
            award.is_back_to_back().then_some("Back-to-back"),
            award.spin().map(spin),
            clears[award.lines() as usize],
            award.is_perfect_clear().then_some("All clear"),
        ];
        self.notice = phrases.into_iter().flatten().map(String::from).collect();
        self.notice.extend((award.combo() > 1).then(|| format!("Combo {}", award.combo())));
        self.notice.push(format!("+{}", award.points()));
        self.notice_ticks = NOTICE_TICKS;
    }

    /// The line that stays on the terminal afterwards.
    pub(crate) fn summary(&self) -> String {
        let Self { lines, seed, .. } = self;
        match &self.rules {
            Rules::Classic(_) => format!("lines {lines}, seed {seed}"),
            Rules::Guideline(game) => {
                format!(
                    "score {}, lines {lines}, level {}, seed {seed}",
                    game.score(),
                    game.level()
                )
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_paused_game_takes_neither_time_nor_keys() {
        let mut session = Session::new(false, Some(7));
        let before = session.piece();
        session.handle(Input::Pause);
        session.handle(Input::Drop);
        (0..100).for_each(|_| session.tick());
        assert_eq!(session.piece(), before);
        session.handle(Input::Pause);
        (0..100).for_each(|_| session.tick());
        assert_ne!(session.piece(), before);
    }

    #[test]
    fn only_a_stopped_game_restarts() {
        let mut session = Session::new(false, Some(7));
        session.handle(Input::Drop);
        session.handle(Input::Restart);
        assert!(!session.matrix().is_empty());
        (0..40).for_each(|_| session.handle(Input::Drop));
        assert!(session.is_over());
        session.handle(Input::Restart);
        assert_eq!(session.summary(), "score 0, lines 0, level 1, seed 8");
    }
}
