//! Declare models as RuM and Declare4Py write them, with ProbDeclare's `; probability`.

use crate::formats::input::Text;
use crate::formats::text::lines::Lines;
use crate::formats::text::number;
use crate::model::Names;
use crate::run::{Error, Meter, Result};
use crate::spec::{Constraint, Operator, compile_template, resembles_template};

pub(crate) fn read(text: &mut Text<'_>) -> Result<Vec<Constraint>> {
    let meter = text.meter;
    let mut model = Model::default();
    Lines::parse(text, |lines| {
        while let Some(line) = lines.next()? {
            model.add(line, meter)?;
            meter.check_memory(model.bytes + model.activities.bytes() + model.bound.bytes())?;
        }
        Ok(())
    })?;
    let Model { mut constraints, bound, domains, .. } = model;
    let Some(first) = constraints.first_mut() else {
        return Err(Error::input("the file has no Declare constraints, such as Response[a, b]"));
    };
    if let Some(attribute) = domains.all().iter().find(|&attribute| bound.find(attribute).is_none())
    {
        first.warn(format!(
            "the line about {} was skipped as the values of an attribute, but no `bind` names that",
            number::excerpt(attribute)
        ));
    }
    Ok(constraints)
}

#[derive(Default)]
struct Model {
    activities: Names,
    /// The attributes that `bind` lines name, and those that have a list of values.
    bound: Names,
    domains: Names,
    /// Whether the last line was about data, and ended in a comma.
    continues: bool,
    constraints: Vec<Constraint>,
    bytes: usize,
}

impl Model {
    fn add(&mut self, line: &str, meter: &Meter<'_>) -> Result<()> {
        if let Some(name) =
            line.trim().strip_prefix("activity ").filter(|name| !has_conditions(name))
        {
            // It may be `Task #1`, in which that is no remark.
            self.activities.intern(name.trim());
        }
        let line = without_remark(line);
        let content = line.trim();
        if content.is_empty() {
            return Ok(());
        }
        let activity = content.strip_prefix("activity ").filter(|name| !has_conditions(name));
        if let Some(activity) = activity {
            self.activities.intern(activity.trim());
            self.continues = false;
        } else if self.takes_as_data(content) {
            self.continues = content.ends_with(',');
        } else {
            let constraint = constraint(line, &self.activities, &meter.fresh_holding(self.bytes))?;
            self.bytes += constraint.specification().bytes();
            self.constraints.push(constraint);
            self.continues = false;
        }
        Ok(())
    }

    /// A `bind` line, an attribute's values such as `org:resource: A, B`, or more of those.
    fn takes_as_data(&mut self, line: &str) -> bool {
        let (subject, values) = line.rsplit_once(": ").unwrap_or(("", line));
        if let Some(activity) = subject.strip_prefix("bind ") {
            let is_certain =
                self.activities.find(activity.trim()).is_some() || !self.may_constrain(activity);
            values.split(',').for_each(|attribute| _ = self.bound.intern(attribute.trim()));
            return is_certain && !self.may_constrain(values);
        }
        let Some((attributes, values)) = line.split_once(": ") else {
            return self.continues && !self.may_constrain(line);
        };
        let attributes = || attributes.split(',').map(str::trim);
        let is_range = ["integer between ", "float between "]
            .iter()
            .any(|start| values.trim().starts_with(start));
        let is_known =
            is_range || attributes().all(|attribute| self.bound.find(attribute).is_some());
        let is_plain = || !line.contains(['[', '(']) && !attributes().any(resembles_template);
        let is_data =
            !has_conditions(line) && !self.may_constrain(values) && (is_known || is_plain());
        if is_data && !is_known && !self.continues {
            attributes().for_each(|attribute| _ = self.domains.intern(attribute));
        }
        is_data
    }

    /// Whether something like a template's name stands before brackets or before an activity.
    fn may_constrain(&self, text: &str) -> bool {
        let ends_in_template = |before: &str| {
            let words: Vec<&str> = before
                .split([' ', ',', ':'])
                .rev()
                .filter(|word| !word.is_empty())
                .take(3)
                .collect();
            (1..=words.len()).any(|count| {
                resembles_template(&words[..count].iter().rev().copied().collect::<String>())
            })
        };
        let has_activity = |inner: &str| {
            inner
                .split([',', ']', ')', ' '])
                .any(|name| self.activities.find(name.trim()).is_some())
        };
        let first_item = text.split(',').next().unwrap_or(text).trim();
        let is_bare = first_item.match_indices(' ').take(3).any(|(blank, _)| {
            resembles_template(&first_item[..blank]) && has_activity(&first_item[blank..])
        });
        let is_bracketed = text.split_once(['[', '(']).is_some_and(|(before, inner)| {
            let is_named =
                before.ends_with(char::is_alphabetic) && text[before.len()..].starts_with('[');
            let is_index = inner.starts_with(|c: char| c.is_ascii_digit());
            ends_in_template(before) || has_activity(inner) || (is_named && !is_index)
        });
        is_bare || is_bracketed || has_conditions(text)
    }
}

/// A remark starts with `#` or `//`, outside brackets, and not in the middle of a word.
fn without_remark(line: &str) -> &str {
    let (mut depth, mut previous) = (0_usize, ' ');
    for (offset, character) in line.char_indices() {
        let may_start = depth == 0 && (previous.is_whitespace() || "|])".contains(previous));
        match character {
            '[' | '(' => depth += 1,
            ']' | ')' => depth = depth.saturating_sub(1),
            '#' | '/' if may_start && (character == '#' || line[offset..].starts_with("//")) => {
                return &line[..offset];
            }
            _ => {}
        }
        previous = character;
    }
    line
}

/// The bars after a constraint.
fn has_conditions(text: &str) -> bool {
    text.split([']', ')']).skip(1).any(|after| after.trim_start().starts_with('|'))
}

fn constraint(line: &str, activities: &Names, meter: &Meter<'_>) -> Result<Constraint> {
    let (template, condition) =
        line.rsplit_once(';').filter(|(_, rest)| !rest.contains([']', ')'])).unwrap_or((line, "1"));
    let specification = compile_template(template, activities, meter)?;
    let condition = condition
        .trim()
        .replace('≤', "<=")
        .replace('≥', ">=")
        .replace('≠', "!=")
        .replace("=>", ">=")
        .replace("=<", "<=")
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
