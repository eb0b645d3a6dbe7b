//! Reading documents from bytes that arrive in parts.

mod buffer;
mod decoder;
mod elements;
mod encoder;
mod encoding;
mod events;
mod output;
#[cfg(feature = "parallel")]
mod parallel;
mod part;
#[cfg(feature = "parallel")]
mod piece;
mod process;
mod reader;
mod splitter;
mod window;

pub use encoder::Encoder;
pub use encoding::Encoding;
pub use events::Event;
pub use output::Output;
pub use reader::Reader;
