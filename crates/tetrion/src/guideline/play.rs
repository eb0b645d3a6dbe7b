//! What the player and the clock do to a game.

use super::falling::Falling;
use super::{Game, HIDDEN_ROWS, Spin, gravity};
use crate::{Cell, Direction, Events, Piece, Tetromino, TopOut, Turn};

const SPAWN: Cell = [3, HIDDEN_ROWS as i32 - 2];
const SOFT_DROP_POINTS: u64 = 1;
const HARD_DROP_POINTS: u64 = 2;

impl Game {
    /// Moves the piece by one cell if it fits there, and tells whether it did.
    /// A move down is a [soft drop](Self::soft_drop).
    #[doc(alias = "move")]
    #[inline]
    pub fn shift(&mut self, direction: Direction) -> bool {
        let Some(falling) = &mut self.falling else { return false };
        let moved = falling.shift(direction, &self.matrix);
        if moved && direction == Direction::Down {
            self.tally.add(SOFT_DROP_POINTS);
        }
        moved
    }

    /// Turns the piece, with wall kicks, and tells whether it could.
    #[inline]
    pub fn rotate(&mut self, turn: Turn) -> bool {
        self.falling.as_mut().is_some_and(|falling| falling.rotate(turn, &self.matrix))
    }

    /// Moves the piece down a row for one point, and tells whether it could. It never locks.
    #[inline]
    pub fn soft_drop(&mut self) -> bool {
        self.shift(Direction::Down)
    }

    /// Drops the piece to its [ghost](Self::ghost) for two points a row, locks it and spawns the
    /// next.
    pub fn hard_drop(&mut self) -> Events {
        let Some(mut falling) = self.falling else { return Events::REFUSED };
        let rows_fallen = falling.fall(u32::MAX, &self.matrix);
        self.tally.add(HARD_DROP_POINTS * u64::from(rows_fallen));
        let mut events = Events { rows_fallen, ..Events::QUIET };
        self.lock(&falling, &mut events);
        events
    }

    /// Whether [`Self::hold`] would work now.
    pub fn can_hold(&self) -> bool {
        !self.hold_used
            && self.falling.is_some_and(|falling| !falling.must_lock(&self.matrix))
            && (self.held.is_some() || self.upcoming().next().is_some())
    }

    /// Puts the piece aside, and spawns the one that was held, or else the next.
    /// It works once between locks.
    pub fn hold(&mut self) -> Events {
        if !self.can_hold() {
            return Events::REFUSED;
        }
        let outgoing = self.falling.take().map(|falling| falling.piece.kind());
        let incoming = std::mem::replace(&mut self.held, outgoing);
        self.hold_used = true;
        let mut events = Events::QUIET;
        self.spawn(incoming, &mut events);
        events
    }

    /// Advances by one [tick](super::TICKS_PER_SECOND): the piece falls, or rests and in the end
    /// locks. The next piece spawns in the same tick as the lock.
    pub fn update(&mut self) -> Events {
        if self.is_over() {
            return Events::REFUSED;
        }
        let mut events = Events::QUIET;
        let Some(falling) = &mut self.falling else {
            self.spawn(None, &mut events);
            return events;
        };
        events.rows_fallen = falling.tick(gravity::row_time(self.tally.level()), &self.matrix);
        if falling.must_lock(&self.matrix) {
            let falling = *falling;
            self.lock(&falling, &mut events);
        }
        events
    }

    fn lock(&mut self, falling: &Falling, events: &mut Events) {
        let spin = Spin::of(falling, &self.matrix);
        let full = self.matrix.lock(falling.piece);
        self.falling = None;
        self.hold_used = false;
        events.locked = Some(falling.piece);
        if falling.piece.bottom() < HIDDEN_ROWS as i32 {
            return self.end(TopOut::LockOut, events);
        }
        let lines = full.as_slice();
        if !lines.is_empty() {
            self.matrix.clear_lines(lines);
            self.matrix.close_gaps(|y| lines.contains(&y));
        }
        events.cleared = full;
        events.award = self.tally.record_lock(lines.len() as u8, spin, self.matrix.is_empty());
        self.spawn(None, events);
    }

    /// Spawns `kind`, or else the next piece of the source.
    fn spawn(&mut self, kind: Option<Tetromino>, events: &mut Events) {
        let Some(kind) = kind.or_else(|| self.source.next()) else {
            events.out_of_pieces = true;
            return;
        };
        let mut piece = Piece::new(kind, SPAWN);
        if !self.matrix.fits(piece) {
            return self.end(TopOut::BlockOut, events);
        }
        piece.shift(Direction::Down, &self.matrix);
        self.falling = Some(Falling::new(piece));
        events.spawned = Some(piece);
    }

    fn end(&mut self, cause: TopOut, events: &mut Events) {
        self.top_out = Some(cause);
        events.topped_out = Some(cause);
    }
}
