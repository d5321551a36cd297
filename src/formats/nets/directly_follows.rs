//! Directly-follows models: `.dfm` of ProM and Ebi, Ebi's `.sdfm` with weights, and `.dfg` of ProM and pm4py with counts.
//!
//! The net has a place for each node, and a transition for each edge, which shows the activity that it leads to.

use super::draft::Draft;
use super::routing::{RoutedNet, RoutedTransition, short_name};
use crate::formats::input::Text;
use crate::formats::text::lines::Lines;
use crate::formats::text::number::{self, excerpt};
use crate::run::{Error, Result};

pub(crate) const HEADER: &str = "directly follows model";
pub(crate) const WEIGHTED_HEADER: &str = "stochastic directly follows model";

#[derive(Clone, Copy, PartialEq)]
enum Dialect {
    Plain,
    Weighted,
    /// It has no header, no empty trace and no number of edges, and escapes no name.
    Counted,
}

/// Whether a text has a number of activities, so many lines, another number, and a start like `0x12`.
pub(crate) fn has_counts(start: &str) -> bool {
    let is_number = |text: &str| text.trim().parse::<u64>().is_ok();
    let mut lines = start.lines();
    let activities = lines.next().and_then(|line| line.trim().parse().ok());
    activities.and_then(|count| lines.nth(count)).is_some_and(is_number)
        && lines
            .next()
            .and_then(|line| line.split_once('x'))
            .is_some_and(|(node, count)| is_number(node) && is_number(count))
}

struct FollowsReader<'a> {
    net: RoutedNet<'a>,
    dialect: Dialect,
    /// By node, its activity and its place.
    nodes: Vec<(String, usize)>,
}

pub(crate) fn read(text: &mut Text<'_>) -> Result<Draft> {
    let dialect = if has_counts(text.preview()) { Dialect::Counted } else { Dialect::Plain };
    let mut reader = FollowsReader { net: RoutedNet::new(text.meter), dialect, nodes: Vec::new() };
    Lines::parse(text, |lines| reader.read(lines))?;
    let FollowsReader { mut net, dialect, nodes } = reader;
    let mut is_left = vec![false; net.place_count()];
    net.transitions.iter().for_each(|own| is_left[own.inputs[0]] = true);
    if !is_left[RoutedNet::SOURCE] {
        return Ok(Draft::without_traces());
    }
    // A node that is no end and has no edge must not end a trace.
    for (activity, place) in nodes.iter().filter(|&&(_, place)| !is_left[place]) {
        net.route(format!("stuck after {}", short_name(activity)), &[*place], &[*place])?;
    }
    if dialect == Dialect::Plain { net.unweighted_draft() } else { Ok(net.draft()) }
}

impl FollowsReader<'_> {
    fn read(&mut self, lines: &mut Lines<'_, '_>) -> Result<()> {
        let (sink, is_counted) = (self.net.place("end"), self.dialect == Dialect::Counted);
        if !is_counted {
            if !lines.skip(HEADER)? && lines.skip(WEIGHTED_HEADER)? {
                self.dialect = Dialect::Weighted;
            }
            let of_empty = match lines
                .expect("whether the directly follows model has the empty trace")?
                .trim()
            {
                weight if self.dialect == Dialect::Weighted => parse_weight(weight)?,
                word => truth(word).map(f64::from).ok_or_else(|| {
                    Error::input(format!("{} is neither true nor false", excerpt(word)))
                })?,
            };
            self.add(
                RoutedTransition::silent("empty trace", &[RoutedNet::SOURCE], &[sink]),
                of_empty,
            )?;
        }
        let mut label_bytes = 0;
        for _ in 0..lines.count("the number of nodes")? {
            let activity = if is_counted {
                lines.raw()?.unwrap_or_default().into()
            } else {
                lines.activity()?
            };
            let place = self.net.place(format!("after {}", short_name(&activity)));
            label_bytes += activity.len();
            self.nodes.push((activity.into_owned(), place));
            self.net.check_room_for(label_bytes)?;
        }
        for is_start in [true, false] {
            for position in 0..lines.count("the number of start or end nodes")? {
                let line = lines.expect("a start or end node")?.trim();
                // Ebi also writes, for each node in turn, whether it is one.
                let (node, weight) = match truth(line) {
                    Some(is_one) => (self.node(&position.to_string())?, f64::from(is_one)),
                    None => self.weighted_node(line)?,
                };
                let (activity, place) = &self.nodes[node];
                let transition = match is_start {
                    true => RoutedTransition::labelled(activity, &[RoutedNet::SOURCE], &[*place]),
                    false => RoutedTransition::silent(
                        format!("end after {}", short_name(activity)),
                        &[*place],
                        &[sink],
                    ),
                };
                self.add(transition, weight)?;
            }
        }
        for _ in 0..if is_counted { u64::MAX } else { lines.count("the number of edges")? } {
            let line = if is_counted { lines.next()? } else { Some(lines.expect("an edge")?) };
            let Some(line) = line else { break };
            let (source, rest) = line.split_once('>').ok_or_else(|| {
                Error::input(format!("{} is not an edge like 0>1", excerpt(line)))
            })?;
            let (source, (target, weight)) = (self.node(source)?, self.weighted_node(rest)?);
            let ((_, from), (activity, to)) = (&self.nodes[source], &self.nodes[target]);
            self.add(RoutedTransition::labelled(activity, &[*from], &[*to]), weight)?;
        }
        lines.expect_end("the last edge")
    }

    fn add(&mut self, transition: RoutedTransition, weight: f64) -> Result<()> {
        if weight > 0.0 { self.net.add(transition.weighted(weight)) } else { Ok(()) }
    }

    fn node(&self, text: &str) -> Result<usize> {
        match number::parse_count(text, "a node")? {
            node if node < self.nodes.len() as u64 => Ok(node as usize),
            node => Err(Error::input(format!(
                "there is no node {node}, since the {} nodes are numbered from 0",
                self.nodes.len()
            ))),
        }
    }

    fn weighted_node(&self, text: &str) -> Result<(usize, f64)> {
        let mark = match self.dialect {
            Dialect::Plain => return Ok((self.node(text)?, 1.0)),
            Dialect::Weighted => 'w',
            Dialect::Counted => 'x',
        };
        let lacking = || Error::input(format!("{} lacks a weight, as in 0{mark}2", excerpt(text)));
        let (node, weight) = text.split_once(mark).ok_or_else(lacking)?;
        Ok((self.node(node)?, parse_weight(weight)?))
    }
}

fn truth(word: &str) -> Option<bool> {
    word.to_lowercase().parse().ok()
}

fn parse_weight(text: &str) -> Result<f64> {
    match number::parse(text, "a weight")? {
        weight if weight >= 0.0 => Ok(weight),
        other => Err(Error::input(format!("a weight is {other}, but must not be negative"))),
    }
}
