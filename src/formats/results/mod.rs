//! The files that results are written to, and that are never read back.

pub(crate) mod case_table;
pub(crate) mod chain_file;
pub(crate) mod dot;
pub(crate) mod net_dot;
pub(crate) mod net_svg;
pub(crate) mod report;
mod report_tables;
pub(crate) mod variant_table;
