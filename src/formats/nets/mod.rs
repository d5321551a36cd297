//! The files that hold a net.

pub(crate) mod bpmn;
pub(crate) mod directly_follows;
pub(crate) mod draft;
pub(crate) mod escapes;
pub(crate) mod finals;
pub(crate) mod net_file;
pub(crate) mod pnml;
#[cfg(feature = "bridges")]
pub(crate) mod prom;
mod routing;
pub(crate) mod slpn;
pub(crate) mod timing;
pub(crate) mod trees;
