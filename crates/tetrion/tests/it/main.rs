//! The engine and the command, through their public faces.

#[cfg(feature = "serde")]
mod cases;
mod classic;
#[cfg(feature = "play")]
mod command;
mod guideline;
mod kicks;
mod lock_delay;
mod random_play;
#[cfg(feature = "serde")]
mod saves;
mod scoring;
mod source;
mod support;
#[cfg(all(feature = "play", target_os = "linux"))]
mod terminal;
