//! Intervals of weights, as rows of a transition, a lower and an upper end.

use std::io::BufRead;

use crate::analysis::WeightIntervals;
use crate::formats::input::Text;
use crate::formats::text::number;
use crate::formats::text::number::excerpt;
use crate::model::Net;
use crate::run::{Error, Result};

const SHAPE: &str = "expected a transition, a lower and an upper weight, such as `pay, 2, 3`";

pub(crate) fn read(
    text: &mut Text<'_>,
    net: &Net,
    mut intervals: WeightIntervals,
) -> Result<WeightIntervals> {
    let (mut is_given, mut has_rows) = (vec![false; net.transitions().len()], false);
    let mut line = String::new();
    for line_number in 1.. {
        line.clear();
        if text.read_line(&mut line).map_err(crate::formats::input::from_io)? == 0 {
            break;
        }
        let mut take = || {
            text.start_item()?;
            text.meter.tick(20 * is_given.len())?;
            let content = line.trim();
            let is_comment =
                content.starts_with('#') && !content[1..].starts_with(|c: char| c.is_ascii_digit());
            if content.is_empty() || is_comment {
                return Ok(());
            }
            let [name, lower, upper] = fields(content).ok_or_else(|| Error::input(SHAPE))?;
            let transitions = find(net, name);
            let is_first = !std::mem::replace(&mut has_rows, true);
            if transitions.is_empty() {
                let is_header =
                    is_first && !(lower.to_owned() + upper).contains(|c: char| c.is_ascii_digit());
                let unknown = || {
                    Error::input(format!(
                        "the net has no transition {}; name a label, or an index like #0",
                        excerpt(name)
                    ))
                };
                return if is_header { Ok(()) } else { Err(unknown()) };
            }
            let end = |text: &str| {
                number::parse(text, &format!("an end of the interval of {}", excerpt(name)))
            };
            for transition in transitions {
                if std::mem::replace(&mut is_given[transition], true) {
                    return Err(Error::input(format!(
                        "{} has two intervals",
                        net.transition_title(transition)
                    )));
                }
                intervals.set(transition, end(lower)?, end(upper)?)?;
            }
            Ok(())
        };
        take().map_err(|error| error.on_line(line_number))?;
    }
    if is_given.contains(&true) {
        Ok(intervals)
    } else {
        Err(Error::input(format!("the file has no intervals; {SHAPE}")))
    }
}

/// The numbers are split off from the right, so a name may have the separator in it.
fn fields(line: &str) -> Option<[&str; 3]> {
    ['\t', ';', ',', ' '].into_iter().find_map(|separator| {
        let (rest, upper) = line.trim_end_matches(separator).rsplit_once(separator)?;
        let (name, lower) = rest.trim_end().rsplit_once(separator)?;
        let [lower, upper] = [lower, upper].map(|end| end.trim().trim_matches('"'));
        (!lower.contains(' ') && !upper.contains(' ')).then_some([name.trim(), lower, upper])
    })
}

fn find(net: &Net, name: &str) -> Vec<usize> {
    let quoted = name.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    match (net.transitions_named(name), quoted) {
        (none, Some(inner)) if none.is_empty() => {
            net.transitions_named(&inner.replace("\"\"", "\""))
        }
        (found, _) => found,
    }
}
