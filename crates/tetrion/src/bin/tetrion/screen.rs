//! Lays a session out as a grid of coloured characters.

use crossterm::style::Color;
use tetrion::{Cell, Tetromino};

use crate::session::{Rules, Session};

/// The rows of the matrix on show: all of a classic one, or the visible ones and the two above.
const ROWS: usize = 22;
const WELL: usize = 13;
const RIGHT_PANEL: usize = WELL + 24;
const WIDTH: usize = RIGHT_PANEL + 17;
const HEIGHT: usize = ROWS + 1;
const PLAIN: Color = Color::Reset;
const DIM: Color = Color::DarkGrey;
const BLOCK: &str = "██";
const GHOST: &str = "░░";

const KEYS: [(&str, &str); 8] = [
    ("← →", "move"),
    ("↑ x", "turn right"),
    ("z", "turn left"),
    ("↓", "soft drop"),
    ("space", "hard drop"),
    ("c", "hold"),
    ("p", "pause"),
    ("q", "quit"),
];

/// Columns and rows of a window.
pub(crate) type Size = (u16, u16);

pub(crate) fn fits((columns, rows): Size) -> bool {
    usize::from(columns) >= WIDTH && usize::from(rows) >= HEIGHT
}

#[derive(PartialEq)]
pub(crate) struct Screen {
    pub(crate) rows: Vec<Vec<(char, Color)>>,
}

impl Screen {
    /// What a window of this size should show. The result is never larger than the window.
    pub(crate) fn of(session: &Session, window: Size) -> Self {
        let row = vec![(' ', PLAIN); WIDTH.min(window.0.into())];
        let mut screen = Self { rows: vec![row; HEIGHT.min(window.1.into())] };
        if fits(window) {
            screen.left_panel(session);
            screen.well(session);
            screen.right_panel(session);
        } else {
            let needed = format!("Needs {WIDTH}x{HEIGHT}");
            for (y, line) in ["Window too small", &needed, "Paused; q quits"].iter().enumerate() {
                screen.write(0, y, line, PLAIN);
            }
        }
        screen
    }

    /// Cuts off what does not fit.
    fn write(&mut self, x: usize, y: usize, text: &str, color: Color) {
        let places = self.rows.get_mut(y).into_iter().flatten().skip(x);
        for (place, character) in places.zip(text.chars()) {
            *place = (character, color);
        }
    }

    fn preview(&mut self, left: usize, top: usize, kind: Tetromino, color: Color) {
        for [x, y] in kind.states()[0] {
            self.write(left + 2 * x as usize, top + y as usize, BLOCK, color);
        }
    }

    fn left_panel(&mut self, session: &Session) {
        let mut figures = vec![("LINES", session.lines.to_string())];
        match &session.rules {
            Rules::Classic(_) => self.write(0, 0, "CLASSIC", DIM),
            Rules::Guideline(game) => {
                self.write(0, 0, "HOLD", DIM);
                if let Some(kind) = game.held() {
                    self.preview(0, 1, kind, if game.can_hold() { color(kind) } else { DIM });
                }
                figures.insert(0, ("SCORE", game.score().to_string()));
                figures.push(("LEVEL", game.level().to_string()));
            }
        }
        for (index, (label, figure)) in figures.iter().enumerate() {
            self.write(0, 4 + 3 * index, label, DIM);
            self.write(0, 5 + 3 * index, figure, PLAIN);
        }
        for (index, line) in session.notice.iter().enumerate() {
            self.write(0, 14 + index, line, Color::Yellow);
        }
    }

    fn well(&mut self, session: &Session) {
        let matrix = session.matrix();
        let first_open_row = if matches!(session.rules, Rules::Classic(_)) { 0 } else { 2 };
        for y in first_open_row..ROWS {
            self.write(WELL, y, &format!("│{}│", " .".repeat(matrix.width())), DIM);
        }
        self.write(WELL, ROWS, &format!("└{}┘", "──".repeat(matrix.width())), DIM);

        let mut paint = |[x, y]: Cell, text, color| {
            if let Some(y) = (y as usize + ROWS).checked_sub(matrix.height()) {
                self.write(WELL + 1 + 2 * x as usize, y, text, color);
            }
        };
        for piece in matrix.pieces() {
            piece.cells().for_each(|cell| paint(cell, BLOCK, piece.kind().map_or(DIM, color)));
        }
        if let Some(piece) = session.piece() {
            for (piece, text) in [(piece.dropped(matrix), GHOST), (piece, BLOCK)] {
                piece.cells().into_iter().for_each(|cell| paint(cell, text, color(piece.kind())));
            }
        }

        let banner = match (session.is_over(), session.paused) {
            (true, _) => ["", "GAME OVER", "r new game  q quit", ""],
            (false, true) => ["", "PAUSED", "p go on  r new game", ""],
            (false, false) => return,
        };
        for (index, line) in banner.iter().enumerate() {
            self.write(WELL + 1, 9 + index, &format!("{line:^20}"), PLAIN);
        }
    }

    fn right_panel(&mut self, session: &Session) {
        self.write(RIGHT_PANEL, 0, "NEXT", DIM);
        for (index, kind) in session.upcoming().take(4).enumerate() {
            self.preview(RIGHT_PANEL, 1 + 3 * index, kind, color(kind));
        }
        let classic = matches!(session.rules, Rules::Classic(_));
        let keys = KEYS.iter().filter(|(_, action)| !(classic && *action == "hold"));
        for (index, (key, action)) in keys.enumerate() {
            self.write(RIGHT_PANEL, 14 + index, key, PLAIN);
            self.write(RIGHT_PANEL + 6, 14 + index, action, DIM);
        }
    }
}

fn color(kind: Tetromino) -> Color {
    match kind {
        Tetromino::I => Color::Cyan,
        Tetromino::J => Color::Blue,
        Tetromino::L => Color::AnsiValue(208),
        Tetromino::O => Color::Yellow,
        Tetromino::S => Color::Green,
        Tetromino::T => Color::Magenta,
        Tetromino::Z => Color::Red,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::session::Input;

    fn text(session: &Session, window: Size) -> String {
        let rows = Screen::of(session, window).rows.into_iter();
        let lines = rows.map(|row| row.iter().map(|place| place.0).collect::<String>());
        lines.map(|line| format!("{}\n", line.trim_end())).collect()
    }

    #[test]
    fn guideline_frame() {
        let mut session = Session::new(false, Some(7));
        session.handle(Input::Drop);
        session.handle(Input::Hold);
        insta::assert_snapshot!(text(&session, (80, 24)));
    }

    #[test]
    fn paused_classic_frame() {
        let mut session = Session::new(true, Some(7));
        session.tick();
        session.handle(Input::Pause);
        insta::assert_snapshot!(text(&session, (80, 24)));
    }

    #[test]
    fn a_small_window_says_what_it_needs() {
        let session = Session::new(false, Some(7));
        assert!(text(&session, (54, 23)).contains("NEXT"));
        assert!(text(&session, (53, 23)).contains("Needs 54x23"));
        assert!(text(&session, (54, 22)).contains("Needs 54x23"));
        assert_eq!(text(&session, (3, 1)), "Win\n");
        assert_eq!(text(&session, (0, 0)), "");
    }
}
