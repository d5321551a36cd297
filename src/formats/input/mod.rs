//! From a file or stream to UTF-8 text with LF line ends, whatever its compression and encoding.

mod archive;
mod chunks;
mod decoder;
mod source;
mod text;

pub(super) use self::source::Reopener;
pub(super) use archive::{Archive, Container, Member};
pub use source::Source;
pub(super) use text::{Text, from_io};
