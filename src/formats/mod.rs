//! Reads and writes files. [`input`] turns any source into UTF-8 lines, [`detect`] tells the format
//! by content, and each format has a module.

mod idle_options;
mod input;
pub(crate) mod logs;
pub(crate) mod nets;
mod output;
mod questions;
mod read;
mod read_options;
mod recognition;
pub(crate) mod results;
pub(crate) mod text;

pub use self::logs::sample_file::{LogFormat, write_sample, write_sample_as};
pub use self::logs::slang::write_slang;
pub use self::nets::net_file::{check_net_file, write_net};
pub use self::nets::pnml::write::write_pnml;
pub use self::nets::slpn::write_slpn;
pub use self::results::case_table::write_cases_csv;
pub use self::results::chain_file::{ExportedChain, export_chain, write_drn};
pub use self::results::dot::write_dot;
pub use self::results::net_dot::write_net_dot;
pub use self::results::net_svg::write_net_svg;
pub use self::results::report::{ReportOptions, ReportSummary, write_report};
pub use self::results::variant_table::write_variants_csv;
pub use input::Source;
pub use output::Sink;
pub use read::{Content, read, read_constraints, read_dfa, read_intervals, read_log, read_net};
pub use read_options::{DateOrder, FinalMarkings, Priorities, ReadOptions, TimedWeights};
