//! The keyboard, read on a thread of its own so that no input can stall the game.

use std::io;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;

use tetrion::{Direction, Turn};

use crate::session::Input;

#[derive(Clone, Copy)]
pub(crate) enum Key {
    Play(Input),
    Quit,
}

/// The keys as they come. The channel closes with the terminal.
pub(crate) fn listen() -> io::Result<Receiver<Key>> {
    let (sender, keys) = mpsc::channel();
    thread::Builder::new().spawn(move || read(&sender))?;
    Ok(keys)
}

/// In raw mode, Ctrl-C is a key and not a signal.
const CTRL_C: u8 = 3;
const ESC: u8 = 0x1B;

fn plain(byte: u8) -> Option<Key> {
    Some(Key::Play(match byte.to_ascii_lowercase() {
        b'q' | CTRL_C => return Some(Key::Quit),
        b'x' => Input::Rotate(Turn::Right),
        b'z' => Input::Rotate(Turn::Left),
        b' ' => Input::Drop,
        b'c' => Input::Hold,
        b'p' | ESC => Input::Pause,
        b'r' => Input::Restart,
        _ => return None,
    }))
}

/// By the last byte of its escape sequence.
fn arrow(byte: u8) -> Option<Key> {
    Some(Key::Play(match byte {
        b'A' => Input::Rotate(Turn::Right),
        b'B' => Input::Shift(Direction::Down),
        b'C' => Input::Shift(Direction::Right),
        b'D' => Input::Shift(Direction::Left),
        _ => return None,
    }))
}

/// crossterm's reader waits for the rest of Alt+[, which starts like an arrow key, and spins once
/// the terminal is closed. The game needs few keys, so it reads the bytes itself.
#[cfg(unix)]
fn read(keys: &Sender<Key>) -> Option<()> {
    use std::io::Read;

    enum After {
        Key,
        Escape,
        Bracket,
        /// The Linux console sends F1 to F5 as `ESC [ [ A` to `E`.
        TwoBrackets,
    }

    let (mut bytes, mut after) = ([0; 1024], After::Key);
    loop {
        let len = match io::stdin().read(&mut bytes) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
            outcome => outcome.ok().filter(|&len| len > 0)?,
        };
        for (at, &byte) in bytes[..len].iter().enumerate() {
            let key;
            (after, key) = match (after, byte) {
                (_, ESC) if at + 1 < len => (After::Escape, None),
                (After::Escape, b'[' | b'O') | (After::Bracket, b'0'..=b'9' | b';') => {
                    (After::Bracket, None)
                }
                (After::Bracket, b'[') => (After::TwoBrackets, None),
                (After::Bracket, b'A'..=b'Z') => (After::Key, arrow(byte)),
                (After::TwoBrackets, b'A'..=b'E') => (After::Key, None),
                _ => (After::Key, plain(byte)),
            };
            key.map_or(Ok(()), |key| keys.send(key)).ok()?;
        }
    }
}

#[cfg(not(unix))]
fn read(keys: &Sender<Key>) -> Option<()> {
    use crossterm::event::{self, KeyCode, KeyModifiers};

    loop {
        let Some(event) = event::read().ok()?.as_key_event().filter(|key| !key.is_release()) else {
            continue;
        };
        let key = match event.code {
            KeyCode::Char('c') if event.modifiers.contains(KeyModifiers::CONTROL) => plain(CTRL_C),
            KeyCode::Char(c) => u8::try_from(c).ok().and_then(plain),
            KeyCode::Esc => plain(ESC),
            KeyCode::Up => arrow(b'A'),
            KeyCode::Down => arrow(b'B'),
            KeyCode::Right => arrow(b'C'),
            KeyCode::Left => arrow(b'D'),
            _ => None,
        };
        key.map_or(Ok(()), |key| keys.send(key)).ok()?;
    }
}
