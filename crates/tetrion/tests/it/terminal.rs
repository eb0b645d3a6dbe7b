//! The game, through a pseudo-terminal.

use std::io::{Read, Write};
use std::process::{Child, ExitStatus};
use std::time::{Duration, Instant};

use pty_process::Size;
use pty_process::blocking::{Command, Pty};
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::process::{Pid, Signal, kill_process, kill_process_group};
use rustix::termios::{LocalModes, tcgetattr};

const TETRION: &str = env!("CARGO_BIN_EXE_tetrion");
const LEAVE_GAME_SCREEN: &str = "\x1B[?1049l";
/// Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(30);

/// Ends the game if a test fails.
struct Process(Child);

impl Process {
    fn status(&mut self) -> ExitStatus {
        let start = Instant::now();
        loop {
            if let Some(status) = self.0.try_wait().unwrap() {
                return status;
            }
            assert!(start.elapsed() < PATIENCE, "the game did not end");
            std::thread::sleep(Duration::from_millis(10));
        }
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        if let Ok(None) = self.0.try_wait() {
            _ = kill_process_group(Pid::from_child(&self.0), Signal::KILL);
            _ = self.0.wait();
        }
    }
}

struct Terminal {
    pty: Pty,
    process: Process,
}

impl Terminal {
    fn run(program: &str, arguments: &[&str]) -> Self {
        let (pty, pts) = pty_process::blocking::open().unwrap();
        // The game of another test must not inherit this side, and so keep the terminal open.
        rustix::io::fcntl_setfd(&pty, rustix::io::FdFlags::CLOEXEC).unwrap();
        pty.resize(Size::new(24, 80)).unwrap();
        let process = Process(Command::new(program).args(arguments).spawn(pts).unwrap());
        let mut terminal = Terminal { pty, process };
        terminal.read_until("quit");
        assert!(terminal.is_raw());
        terminal
    }

    fn play() -> Self {
        Terminal::run(TETRION, &["--seed", "7"])
    }

    fn press(&mut self, keys: &str) {
        self.pty.write_all(keys.as_bytes()).unwrap();
    }

    fn read_until(&mut self, wanted: &str) -> String {
        let (start, mut seen) = (Instant::now(), Vec::new());
        while !seen.ends_with(wanted.as_bytes()) {
            let left = Timespec::try_from(PATIENCE.saturating_sub(start.elapsed())).unwrap();
            let ready = poll(&mut [PollFd::new(&self.pty, PollFlags::IN)], Some(&left)).unwrap();
            let mut byte = [0];
            let came = ready == 1 && self.pty.read_exact(&mut byte).is_ok();
            assert!(came, "no {wanted:?} in {:?}", String::from_utf8_lossy(&seen));
            seen.extend(byte);
        }
        String::from_utf8_lossy(&seen).into_owned()
    }

    fn is_raw(&self) -> bool {
        !tcgetattr(&self.pty).unwrap().local_modes.contains(LocalModes::ICANON | LocalModes::ECHO)
    }

    /// The summary, once the game has ended well and given the terminal back.
    fn ends(mut self) -> String {
        self.read_until(LEAVE_GAME_SCREEN);
        let summary = self.read_until("\r\n");
        assert!(self.process.status().success());
        assert!(!self.is_raw());
        summary.trim_end().into()
    }
}

#[test]
fn keys_play_and_quit() {
    for quit in ["q", "\x03"] {
        let mut terminal = Terminal::play();
        terminal.press(&format!("\x1B[B\x1BOB\x1B[1;2B{quit}"));
        assert_eq!(terminal.ends(), "score 3, lines 0, level 1, seed 7");
    }
}

#[test]
fn alt_bracket_neither_stops_the_game_nor_takes_the_next_key() {
    let mut terminal = Terminal::play();
    terminal.read_until("┘");
    terminal.press("\x1B[");
    // The piece goes on falling.
    terminal.read_until("██");
    terminal.press("q");
    terminal.ends();
}

#[test]
fn a_signal_ends_the_game_and_restores_the_terminal() {
    for signal in [Signal::TERM, Signal::HUP, Signal::INT] {
        let mut terminal = Terminal::play();
        terminal.press("\x1B[");
        kill_process(Pid::from_child(&terminal.process.0), signal).unwrap();
        assert!(terminal.ends().ends_with("seed 7"));
    }
}

#[test]
fn a_paused_game_ends_with_its_terminal_though_no_signal_comes() {
    // SIGHUP goes to the shell alone.
    let mut terminal = Terminal::run("sh", &["-c", "trap '' HUP; \"$0\"; exit 0", TETRION]);
    terminal.press("\x1B");
    terminal.read_until("PAUSED");
    drop(terminal.pty);
    assert!(terminal.process.status().success());
}

#[test]
fn a_window_that_becomes_too_small_says_so() {
    let mut terminal = Terminal::play();
    terminal.pty.resize(Size::new(10, 30)).unwrap();
    terminal.read_until("Window too small");
}
