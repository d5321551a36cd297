//! The syntax that several formats share: lines, numbers, XML and spreadsheet cells.

pub(crate) mod lines;
pub(crate) mod missing;
pub(crate) mod number;
pub(crate) mod spreadsheet;
pub(crate) mod xml;
pub(crate) mod xml_text;
pub(crate) mod xml_tree;
