//! Runs the real binary in a scratch folder. The scripts need a POSIX shell.
#![cfg(unix)]

mod access;
mod arguments;
mod arrays;
mod commands;
mod config;
mod documents;
mod folders;
mod formats;
mod git;
mod hints;
mod in_place;
mod ini;
mod input;
mod jq;
mod jq_scripts;
mod layers;
mod layout;
mod limits;
mod manual;
mod merge3;
mod origins;
mod pipes;
mod queries;
mod repository;
mod scratch;
mod scripts;
mod set;
mod user_reports;
