//! Intervals of weights, as rows of a transition, a lower and an upper end.

use crate::analysis::WeightIntervals;
use crate::formats::input::Text;
use crate::formats::text::lines::Lines;
use crate::formats::text::number;
use crate::formats::text::number::excerpt;
use crate::model::Net;
use crate::run::{Error, Result};

const SHAPE: &str = "expected a transition, a lower and an upper weight, such as `pay, 2, 3`";
const SEPARATORS: [char; 4] = ['\t', ';', ',', ' '];
/// How a header's names for the three columns may start.
const COLUMN_NAMES: [&[&str]; 3] = [
    &["transition", "activity", "label", "name"],
    &["low", "min", "from"],
    &["up", "max", "high", "to"],
];

struct IntervalReader<'a> {
    net: &'a Net,
    intervals: WeightIntervals,
    is_given: Vec<bool>,
    has_rows: bool,
    separators: Vec<char>,
    /// If a header has said where the three columns are, with its separator.
    columns: Option<(char, [usize; 3])>,
}

pub(crate) fn read(
    text: &mut Text<'_>,
    net: &Net,
    intervals: WeightIntervals,
) -> Result<WeightIntervals> {
    let (meter, is_given) = (text.meter, vec![false; net.transitions().len()]);
    let mut reader = IntervalReader {
        net,
        intervals,
        is_given,
        has_rows: false,
        separators: SEPARATORS.into(),
        columns: None,
    };
    Lines::parse(text, |lines| {
        while let Some(line) = lines.raw()? {
            meter.tick(100 * reader.is_given.len())?;
            reader.add(line)?;
        }
        Ok(())
    })?;
    match reader.is_given.contains(&true) {
        true => Ok(reader.intervals),
        false => Err(Error::input(format!("the file has no intervals; {SHAPE}"))),
    }
}

impl IntervalReader<'_> {
    fn add(&mut self, line: &str) -> Result<()> {
        let content = line.trim();
        let is_comment =
            content.starts_with('#') && !content[1..].starts_with(|c: char| c.is_ascii_digit());
        if is_comment
            || content
                .chars()
                .all(|c| c == '"' || SEPARATORS.contains(&c) || self.separators.contains(&c))
        {
            return Ok(());
        }
        // Excel reads and writes this line.
        if let Some(separator) =
            line.trim_start_matches('"').strip_prefix("sep=").filter(|_| !self.has_rows)
        {
            self.separators = separator.chars().take(1).collect();
            return Ok(());
        }
        let is_first = !std::mem::replace(&mut self.has_rows, true);
        if is_first
            && let Some(columns) =
                self.separators.iter().find_map(|&own| Some((own, header(&fields(line, own))?)))
        {
            self.columns = Some(columns);
            return Ok(());
        }
        let [name, lower, upper] = self.row(line)?;
        let transitions = find(self.net, &name);
        if transitions.is_empty() {
            let is_header = is_first && !(lower + &upper).contains(|c: char| c.is_ascii_digit());
            let message = format!(
                "the net has no transition {}; name a label, or an index like #0, and give a header if there are more columns",
                excerpt(&name)
            );
            return if is_header { Ok(()) } else { Err(Error::input(message)) };
        }
        let end = |text: &str| {
            number::parse(text, &format!("an end of the interval of {}", excerpt(&name)))
        };
        for transition in transitions {
            if std::mem::replace(&mut self.is_given[transition], true) {
                return Err(Error::input(format!(
                    "{} has two intervals",
                    self.net.transition_title(transition)
                )));
            }
            self.intervals.set(transition, end(&lower)?, end(&upper)?)?;
        }
        Ok(())
    }

    fn row(&self, line: &str) -> Result<[String; 3]> {
        if let Some((separator, columns)) = self.columns {
            let own = fields(line, separator);
            let by_header = columns.map(|column| own.get(column).cloned().unwrap_or_default());
            // Three plain columns may have the separator in a name that lacks its quotes.
            if columns != [0, 1, 2] || !find(self.net, &by_header[0]).is_empty() {
                return Ok(by_header);
            }
        }
        let from_the_right = self
            .separators
            .iter()
            .find_map(|&own| last_three(line.trim(), own))
            .map(|row| row.map(String::from));
        // A further number could be the decimals of one that has a comma, so only words may follow.
        let before_remarks = |&separator: &char| match &fields(line, separator)[..] {
            [name, lower, upper, remarks @ ..]
                if remarks.iter().all(|own| own.parse::<f64>().is_err()) =>
            {
                Some([name, lower, upper].map(String::clone))
            }
            _ => None,
        };
        let mut readings =
            from_the_right.iter().cloned().chain(self.separators.iter().filter_map(before_remarks));
        let known = readings.find(|[name, ..]| !find(self.net, name).is_empty());
        known.or(from_the_right).ok_or_else(|| Error::input(SHAPE))
    }
}

fn fields(line: &str, separator: char) -> Vec<String> {
    let mut builder = csv::ReaderBuilder::new();
    let mut reader =
        builder.delimiter(separator as u8).has_headers(false).from_reader(line.as_bytes());
    let record = reader.records().next().and_then(Result::ok).unwrap_or_default();
    record.iter().map(|field| field.trim().to_owned()).collect()
}

/// Where the three columns are, if this row names them.
fn header(fields: &[String]) -> Option<[usize; 3]> {
    let column = |starts: &[&str]| {
        starts.iter().find_map(|start| {
            fields.iter().position(|field| field.to_lowercase().starts_with(start))
        })
    };
    let [name, lower, upper] = COLUMN_NAMES.map(column);
    let columns = [name.unwrap_or(0), lower?, upper?];
    let has_numbers = fields.iter().any(|field| field.parse::<f64>().is_ok());
    (!has_numbers && !columns[1..].contains(&columns[0])).then_some(columns)
}

/// The numbers are split off from the right, so a name may have the separator in it.
fn last_three(line: &str, separator: char) -> Option<[&str; 3]> {
    let (rest, upper) = line.trim_end_matches(separator).rsplit_once(separator)?;
    let (name, lower) = rest.trim_end().rsplit_once(separator)?;
    let [lower, upper] = [lower, upper].map(|end| end.trim().trim_matches('"'));
    (!lower.contains(' ') && !upper.contains(' ')).then_some([name.trim(), lower, upper])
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
