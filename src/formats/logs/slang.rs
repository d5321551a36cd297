//! The `.slang` format of Ebi: variants with their probabilities.

use super::shares;
use crate::formats::input::Text;
use crate::formats::output::Sink;
use crate::formats::text::lines::{Lines, MULTILINE_ACTIVITY, spell_label};
use crate::model::{Log, LogBuilder};
use crate::run::{Error, Options, Result};

pub(crate) const HEADER: &str = "finite stochastic language";

pub(crate) fn read(text: &mut Text<'_>) -> Result<LogBuilder> {
    Lines::parse(text, |lines| {
        lines.skip(HEADER)?;
        let (mut log, mut trace) = (LogBuilder::new(), Vec::new());
        for _ in 0..lines.count("the number of traces")? {
            let probability = lines.number("a trace's probability")?;
            if !(0.0..=1.0).contains(&probability) {
                return Err(Error::input(format!(
                    "a trace has probability {probability}, outside 0 to 1"
                )));
            }
            trace.clear();
            for _ in 0..lines.count("a trace's number of events")? {
                let activity = lines.activity()?;
                if probability == 0.0 {
                    continue;
                }
                let (known, room) = (log.activities.len(), trace.capacity());
                trace.push(log.activities.intern(&activity));
                if log.activities.len() > known || trace.capacity() > room {
                    lines.check_memory(log.bytes() + 8 * trace.len())?;
                }
            }
            if probability > 0.0 {
                log.add_probability(&trace, probability);
                lines.check_memory(log.bytes() + 8 * trace.len())?;
            }
        }
        lines.expect_end("the last trace")?;
        Ok(log)
    })
}

/// Writes a log's variants as `.slang`, which reads far faster than the events do.
pub fn write_slang<'a>(log: &Log, sink: impl Into<Sink<'a>>, options: &Options<'_>) -> Result<()> {
    let spell = |activity: &String| {
        let is_mistakable =
            activity.trim_start().starts_with(['$', '#']) || activity.trim().is_empty();
        spell_label(activity, if is_mistakable { "$" } else { "" }, MULTILINE_ACTIVITY)
    };
    let spelled = log.activities().iter().map(spell).collect::<Result<Vec<String>>>()?;
    let probabilities = spelled_probabilities(log);
    sink.into().write(options, |out| {
        out.line(format_args!("{HEADER}\n# number of traces\n{}", log.variants().len()))?;
        for (index, probability) in probabilities.iter().enumerate() {
            let trace = log.trace(index);
            out.line(format_args!(
                "# trace {index}\n{probability}\n# number of events\n{}",
                trace.len()
            ))?;
            trace.iter().try_for_each(|&activity| out.line(&spelled[activity as usize]))?;
        }
        Ok(())
    })
}

fn spelled_probabilities(log: &Log) -> Vec<String> {
    let total = log.trace_count();
    let counted = log.variants().map(|variant| Some(format!("{}/{total}", variant.count()?)));
    counted.collect::<Option<_>>().unwrap_or_else(|| shares::spell(log.probabilities()))
}
