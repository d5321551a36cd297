//! From a file or stream to UTF-8 text with LF line ends, whatever its compression and encoding.

mod chunks;
mod decoder;
mod source;
mod text;

pub use source::Source;
pub(super) use text::{Text, from_io};
