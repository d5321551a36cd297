//! Declare models as RuM and Declare4Py write them, with ProbDeclare's `; probability`.

use super::input::Text;
use super::lines::Lines;
use super::number;
use crate::model::Names;
use crate::run::{Error, Meter, Result};
use crate::spec::{Constraint, Operator, compile_template, is_template};

pub(super) fn read(text: &mut Text<'_>) -> Result<Vec<Constraint>> {
    let meter = text.meter;
    let constraints = Lines::parse(text, |lines| {
        let (mut activities, mut constraints, mut bytes) = (Names::default(), Vec::new(), 0);
        let mut continues = false;
        while let Some(line) = lines.next()? {
            let content = line.trim();
            let is_continued = std::mem::take(&mut continues) && !content.contains('[');
            if let Some(activity) = content.strip_prefix("activity ") {
                activities.intern(activity.trim());
            } else if is_continued || is_about_data(content) {
                continues = content.ends_with(',');
            } else {
                let constraint = constraint(line, &activities, &meter.nested(bytes))?;
                bytes += constraint.specification().bytes();
                constraints.push(constraint);
            }
            meter.check_memory(bytes + activities.bytes())?;
        }
        Ok(constraints)
    })?;
    if constraints.is_empty() {
        return Err(Error::input("the file has no Declare constraints, such as Response[a, b]"));
    }
    Ok(constraints)
}

/// A `bind` line, or an attribute's domain such as `org:resource: A, B`.
fn is_about_data(line: &str) -> bool {
    let (start, has_brackets) =
        line.split_once(['[', '(']).map_or((line, false), |(start, _)| (start, true));
    let is_domain =
        start.rsplit_once(": ").is_some_and(|(_, rest)| !(has_brackets && is_template(rest)));
    line.starts_with("bind ") || (is_domain && !line.contains('|'))
}

fn constraint(line: &str, activities: &Names, meter: &Meter<'_>) -> Result<Constraint> {
    let (template, condition) =
        line.rsplit_once(';').filter(|(_, rest)| !rest.contains(']')).unwrap_or((line, "1"));
    let specification = compile_template(template, activities, meter)?;
    let condition = condition
        .trim()
        .replace('≤', "<=")
        .replace('≥', ">=")
        .replace('≠', "!=")
        .replace("==", "=");
    let spelled =
        Operator::ALL.into_iter().filter(|operator| condition.starts_with(operator.symbol()));
    let operator = spelled.max_by_key(|operator| operator.symbol().len());
    let probability = number::parse(
        &condition[operator.map_or(0, |operator| operator.symbol().len())..],
        "the probability",
    )?;
    Constraint::new(specification, operator.unwrap_or(Operator::Equal), probability)
}
