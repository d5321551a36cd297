//! Writes a net in the format that its file's extension asks for.

use std::path::Path;

use super::{bpmn, finals, pnml, slpn};
use crate::formats::output::Sink;
use crate::model::Net;
use crate::run::{Error, Options, Result};

enum WrittenFormat {
    Slpn,
    Pnml,
    Bpmn,
}

/// Writes PNML if the file's name ends in `.pnml`, and otherwise `.slpn`. An existing file is
/// replaced only by a complete one. Returns warnings about what other tools will misread.
///
/// If the name ends in `.bpmn`, the net must have been read from BPMN. It then writes a copy of that file with the
/// net's branch probabilities.
pub fn write_net(net: &Net, file: impl AsRef<Path>, options: &Options<'_>) -> Result<Vec<String>> {
    write_net_to(net, file.as_ref(), file.as_ref().into(), options)
}

/// Fails as [`write_net`] would, but leaves the file as it is. Call it before long work.
pub fn check_net_file(net: &Net, file: impl AsRef<Path>) -> Result<()> {
    match format_of(file.as_ref())? {
        WrittenFormat::Slpn => slpn::check_writable(net, &Options::default())?,
        WrittenFormat::Pnml => {
            pnml::write::check_writable(net)?;
            finals::to_write(net, &Options::default())?;
        }
        WrittenFormat::Bpmn => _ = bpmn::write::origin_of(net)?,
    }
    Sink::from(file).check()
}

pub(crate) fn write_net_to(
    net: &Net,
    file: &Path,
    sink: Sink<'_>,
    options: &Options<'_>,
) -> Result<Vec<String>> {
    match format_of(file)? {
        WrittenFormat::Slpn => {
            slpn::write_slpn(net, sink, options).map(|()| Vec::from_iter(lost_delays(net, ".slpn")))
        }
        WrittenFormat::Pnml => {
            pnml::write::write_pnml(net, sink, options).map(|()| pnml::write::caveats(net))
        }
        WrittenFormat::Bpmn => bpmn::write::write(net, sink, options)
            .map(|warnings| warnings.into_iter().chain(lost_delays(net, "BPMN")).collect()),
    }
}

/// A warning for a format that has no times.
pub(crate) fn lost_delays(net: &Net, format: &str) -> Option<String> {
    net.real_timing().map(|_| {
        format!(
            "{format} cannot hold the net's waits, so the file has no durations; PNML keeps them"
        )
    })
}

fn format_of(file: &Path) -> Result<WrittenFormat> {
    match file.extension().unwrap_or_default().to_string_lossy().to_lowercase().as_str() {
        other @ ("slang" | "xes" | "csv" | "gz") => {
            let message = format!("a net can be written as .slpn or .pnml, but not as .{other}");
            Err(Error::input(message).in_file(&file.display().to_string()))
        }
        "pnml" => Ok(WrittenFormat::Pnml),
        "bpmn" => Ok(WrittenFormat::Bpmn),
        _ => Ok(WrittenFormat::Slpn),
    }
}
