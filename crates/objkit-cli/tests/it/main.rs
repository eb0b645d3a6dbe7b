//! Runs the real binary in a scratch folder. The scripts need a POSIX shell.
#![cfg(unix)]

mod commands;
mod in_place;
mod input;
mod limits;
mod manual;
mod pipes;
mod scratch;
mod user_reports;
