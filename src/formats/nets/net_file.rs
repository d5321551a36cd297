//! Writes a net in the format that its file's extension asks for.

use std::path::Path;

use super::{pnml, slpn};
use crate::formats::output::Sink;
use crate::model::Net;
use crate::run::{Error, Options, Result};

/// Writes PNML if the file's name ends in `.pnml`, and otherwise `.slpn`. An existing file is
/// replaced only by a complete one. Returns warnings about what other tools will misread.
pub fn write_net(net: &Net, file: impl AsRef<Path>, options: &Options<'_>) -> Result<Vec<String>> {
    write_net_to(net, file.as_ref(), file.as_ref().into(), options)
}

/// Fails as [`write_net`] would, but leaves the file as it is. Call it before long work.
pub fn check_net_file(net: &Net, file: impl AsRef<Path>) -> Result<()> {
    match is_pnml(file.as_ref())? {
        true => pnml::write::check_writable(net)?,
        false => slpn::check_writable(net)?,
    }
    Sink::from(file).check()
}

pub(crate) fn write_net_to(
    net: &Net,
    file: &Path,
    sink: Sink<'_>,
    options: &Options<'_>,
) -> Result<Vec<String>> {
    if is_pnml(file)? {
        pnml::write::write_pnml(net, sink, options)?;
        return Ok(Vec::from_iter(pnml::write::caveat(net)));
    }
    slpn::write_slpn(net, sink, options).map(|()| Vec::new())
}

fn is_pnml(file: &Path) -> Result<bool> {
    match file.extension().unwrap_or_default().to_string_lossy().to_lowercase().as_str() {
        other @ ("slang" | "xes" | "csv" | "gz") => {
            let message = format!("a net can be written as .slpn or .pnml, but not as .{other}");
            Err(Error::input(message).in_file(&file.display().to_string()))
        }
        extension => Ok(extension == "pnml"),
    }
}
