//! The terminal: taking it over and giving it back, the clock and drawing.

use std::io::{self, IsTerminal, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::RecvTimeoutError;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use crossterm::style::{Print, ResetColor, SetForegroundColor};
use crossterm::terminal::{self, Clear, ClearType};
use crossterm::{cursor, execute, queue};
use signal_hook::consts::TERM_SIGNALS;
use tetrion::guideline::TICKS_PER_SECOND;

use crate::keys::{self, Key};
use crate::screen::{self, Screen};
use crate::session::Session;

/// After a longer stall the lost time is skipped, so that no piece falls unseen.
const MAX_LAG: Duration = Duration::from_millis(250);

/// Holds the terminal in game mode until it is dropped.
struct GameMode;

impl GameMode {
    fn enter() -> io::Result<Self> {
        // Unwinding would restore it too, but only after the message is lost on the game's screen.
        let report = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            Self::leave();
            report(panic);
        }));
        terminal::enable_raw_mode()?;
        let mode = Self;
        execute!(io::stdout(), terminal::EnterAlternateScreen, cursor::Hide)?;
        Ok(mode)
    }

    /// Errors are ignored: a terminal that refuses this is beyond help.
    fn leave() {
        if terminal::is_raw_mode_enabled().unwrap_or(true) {
            let _ =
                execute!(io::stdout(), ResetColor, cursor::Show, terminal::LeaveAlternateScreen);
            let _ = terminal::disable_raw_mode();
        }
    }
}

impl Drop for GameMode {
    fn drop(&mut self) {
        Self::leave();
    }
}

/// Plays until the player quits, the terminal closes or the process is asked to end.
pub(crate) fn play(session: &mut Session) -> Result<()> {
    ensure!(
        io::stdin().is_terminal() && io::stdout().is_terminal(),
        "playing needs a terminal; to run a recorded game, use `tetrion replay FILE`"
    );
    let stop = Arc::new(AtomicBool::new(false));
    for &signal in TERM_SIGNALS {
        signal_hook::flag::register(signal, Arc::clone(&stop))?;
    }
    #[cfg(unix)]
    signal_hook::flag::register(signal_hook::consts::SIGHUP, Arc::clone(&stop))?;
    let _mode = GameMode::enter()?;
    let keys = keys::listen()?;

    let tick = Duration::from_secs(1) / TICKS_PER_SECOND;
    let mut next_tick = Instant::now();
    let mut window = terminal::size()?;
    let mut shown = None;
    while !stop.load(Ordering::Relaxed) {
        if let Some(size) = current_size().filter(|&size| size != window) {
            (window, shown) = (size, None);
        }
        session.paused |= !screen::fits(window);
        if next_tick.elapsed() > MAX_LAG {
            next_tick = Instant::now();
        }
        while next_tick <= Instant::now() {
            session.tick();
            next_tick += tick;
        }

        let screen = Screen::of(session, window);
        draw(&screen, shown.as_ref())?;
        shown = Some(screen);

        match keys.recv_timeout(next_tick.saturating_duration_since(Instant::now())) {
            Ok(Key::Play(input)) => session.handle(input),
            Ok(Key::Quit) | Err(RecvTimeoutError::Disconnected) => break,
            Err(RecvTimeoutError::Timeout) => {}
        }
    }
    Ok(())
}

/// On Unix, `terminal::size` starts `tput` if the terminal does not tell, which is too slow for each tick.
fn current_size() -> Option<screen::Size> {
    if cfg!(not(unix)) {
        return terminal::size().ok();
    }
    terminal::window_size()
        .ok()
        .map(|size| (size.columns, size.rows))
        .filter(|&size| size != (0, 0))
}

/// Sends the rows that differ from `shown`, in one write so that nothing flickers.
fn draw(screen: &Screen, shown: Option<&Screen>) -> io::Result<()> {
    let mut bytes = Vec::new();
    if shown.is_none() {
        queue!(bytes, Clear(ClearType::All))?;
    }
    for (y, row) in screen.rows.iter().enumerate() {
        if shown.is_some_and(|shown| shown.rows.get(y) == Some(row)) {
            continue;
        }
        queue!(bytes, cursor::MoveTo(0, y as u16))?;
        for run in row.chunk_by(|left, right| left.1 == right.1) {
            let text: String = run.iter().map(|place| place.0).collect();
            queue!(bytes, SetForegroundColor(run[0].1), Print(text))?;
        }
    }
    let mut stdout = io::stdout().lock();
    stdout.write_all(&bytes)?;
    stdout.flush()
}
