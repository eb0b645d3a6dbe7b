//! Reading documents from bytes that arrive in parts.

mod buffer;
mod decoder;
mod encoder;
mod encoding;
mod output;
#[cfg(feature = "parallel")]
mod parallel;
mod process;
mod reader;
mod splitter;

pub use encoder::Encoder;
pub use encoding::Encoding;
pub use output::Output;
pub use reader::Reader;
