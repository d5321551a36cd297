//! Tells what a file is from its content, also inside an archive, and names those that are not read.

pub(crate) mod detect;
pub(crate) mod foreign;
pub(crate) mod unpack;
