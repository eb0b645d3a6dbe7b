//! The one glob dialect: text is expanded to choices, whose segments become an automaton.

mod automaton;
mod expand;
mod key_glob;
mod state;
mod wildcard;

pub use automaton::Glob;
pub use key_glob::KeyGlob;
pub use state::GlobState;
