//! The files that hold a net.

pub(crate) mod draft;
pub(crate) mod net_file;
pub(crate) mod pnml;
pub(crate) mod slpn;
