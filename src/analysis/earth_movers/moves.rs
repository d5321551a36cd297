//! What a transport tells the user: which traces are moved onto which, and which activities that costs.

use std::fmt;

use serde::{Serialize, Serializer};

use super::sides::Side;
use crate::model::Names;
use crate::run::{Meter, Result, declare};
use crate::solver::{EditOperation, EditScripts, MovedMass};

/// Less mass than this is left over only by rounding.
const ROUNDING: f64 = 1e-13;

declare! {
    #[java("EmscResult.Move")]
    /// Mass that is moved between a trace of the first side and one of the second. It displays as
    /// `open [-check] [+approve] [pay -> cancel]`, where `-` marks what only the first has.
    #[derive(Clone, Debug)]
    #[non_exhaustive]
    pub struct TraceMove {
        /// How much.
        pub mass: f64,
        /// The edits between the traces, over the longer length.
        pub distance: f64,
        /// The two traces side by side.
        #[java(skip)]
        #[serde(rename = "pairs")]
        pub differences: Vec<Difference>,
    }

    impl TraceMove {
        /// What it takes off EMSC.
        pub fn cost(&self) -> f64 {
            self.mass * self.distance
        }

        /// The first trace, with a gap wherever only the second has an event.
        #[serde(skip)]
        fn first(&self) -> Vec<Option<&str>> {
            self.differences.iter().map(|pair| pair.first.as_deref()).collect()
        }

        /// The second trace, position by position beside the first.
        #[serde(skip)]
        fn second(&self) -> Vec<Option<&str>> {
            self.differences.iter().map(|pair| pair.second.as_deref()).collect()
        }

        /// Both traces with their differences marked.
        #[java(toString)]
        #[serde(skip)]
        fn text(&self) -> String {
            self.to_string()
        }
    }
}

/// One position of two traces side by side. Unless both have the same activity there, it is an edit.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Difference {
    /// What the first trace has.
    pub first: Option<String>,
    /// What the second trace has.
    pub second: Option<String>,
}

declare! {
    #[java("EmscResult.ActivityCost")]
    /// What the edits of one activity take off EMSC. Replacing one activity by another counts half for each.
    #[derive(Clone, Debug)]
    #[non_exhaustive]
    pub struct ActivityCost {
        /// Its name.
        pub activity: String,
        /// For events that only the first side has.
        pub in_first: f64,
        /// For events that only the second side has.
        pub in_second: f64,
    }
}

/// A pair.
impl Serialize for Difference {
    fn serialize<S: Serializer>(&self, out: S) -> std::result::Result<S::Ok, S::Error> {
        (&self.first, &self.second).serialize(out)
    }
}

impl fmt::Display for TraceMove {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let word = |own: &Difference| match (&own.first, &own.second) {
            (Some(first), Some(second)) if first == second => first.clone(),
            (Some(first), Some(second)) => format!("[{first} -> {second}]"),
            (Some(first), None) => format!("[-{first}]"),
            (None, second) => format!("[+{}]", second.as_deref().unwrap_or_default()),
        };
        f.write_str(&self.differences.iter().map(word).collect::<Vec<_>>().join(" "))
    }
}

/// A solved transport, with the traces that its indices stand for.
pub(super) struct Plan<'a> {
    pub sources: &'a Side,
    pub sinks: &'a Side,
    pub flows: Vec<MovedMass>,
    pub are_sources_first: bool,
}

impl Plan<'_> {
    /// The costliest so many moves, and the activities from the costliest down.
    pub fn explain(
        mut self,
        most_moves: usize,
        names: &Names,
        meter: &Meter<'_>,
    ) -> Result<(Vec<TraceMove>, Vec<ActivityCost>)> {
        self.pair_off_the_rest();
        let mut costs = vec![[0.0; 2]; names.len()];
        let (mut costly, mut scripts) = (Vec::new(), EditScripts::new(names.len()));
        for &flow in self.flows.iter().filter(|flow| flow.mass > ROUNDING) {
            let (script, longer) = self.script(flow, &mut scripts, meter)?;
            let (of_an_edit, mut edits) = (flow.mass / longer, 0);
            for operation in script {
                match operation {
                    EditOperation::Same(_) => continue,
                    EditOperation::OnlyInFirst(own) => costs[own as usize][0] += of_an_edit,
                    EditOperation::OnlyInSecond(own) => costs[own as usize][1] += of_an_edit,
                    EditOperation::Replaced(first, second) => {
                        costs[first as usize][0] += of_an_edit / 2.0;
                        costs[second as usize][1] += of_an_edit / 2.0;
                    }
                }
                edits += 1;
            }
            costly.extend((edits > 0).then_some((flow, f64::from(edits) / longer)));
        }
        let cost = |&(flow, distance): &(MovedMass, f64)| flow.mass * distance;
        costly.sort_by(|a, b| cost(b).total_cmp(&cost(a)));
        let in_words = |(flow, distance): (MovedMass, f64)| {
            let differences = self
                .script(flow, &mut scripts, meter)?
                .0
                .into_iter()
                .map(|own| difference(own, names))
                .collect();
            Ok(TraceMove { mass: flow.mass, distance, differences })
        };
        let moves = costly.into_iter().take(most_moves).map(in_words).collect::<Result<_>>()?;
        let rows =
            names.all().iter().zip(costs).filter(|(_, [first, second])| first + second > 0.0);
        let row = |(name, [in_first, in_second]): (&String, [f64; 2])| ActivityCost {
            activity: name.clone(),
            in_first,
            in_second,
        };
        let mut activities: Vec<ActivityCost> = rows.map(row).collect();
        activities
            .sort_by(|a, b| (b.in_first + b.in_second).total_cmp(&(a.in_first + a.in_second)));
        Ok((moves, activities))
    }

    /// Also returns the longer length.
    fn script(
        &self,
        flow: MovedMass,
        scripts: &mut EditScripts,
        meter: &Meter<'_>,
    ) -> Result<(Vec<EditOperation>, f64)> {
        let (source, sink) = (&self.sources.traces[flow.source], &self.sinks.traces[flow.sink]);
        let (first, second) = if self.are_sources_first { (source, sink) } else { (sink, source) };
        Ok((scripts.between(first, second, meter)?, first.len().max(second.len()) as f64))
    }

    /// The mass that gains nothing anywhere is not among the flows, and may go in any way.
    fn pair_off_the_rest(&mut self) {
        let (mut supplies, mut demands) = (self.sources.masses.clone(), self.sinks.masses.clone());
        for flow in &self.flows {
            supplies[flow.source] -= flow.mass;
            demands[flow.sink] -= flow.mass;
        }
        let (mut source, mut sink) = (0, 0);
        while source < supplies.len() && sink < demands.len() {
            let mass = supplies[source].min(demands[sink]);
            if mass > ROUNDING {
                self.flows.push(MovedMass { source, sink, mass });
                (supplies[source], demands[sink]) = (supplies[source] - mass, demands[sink] - mass);
            }
            source += usize::from(supplies[source] <= ROUNDING);
            sink += usize::from(demands[sink] <= ROUNDING);
        }
    }
}

fn difference(operation: EditOperation, names: &Names) -> Difference {
    let (first, second) = match operation {
        EditOperation::Same(both) => (Some(both), Some(both)),
        EditOperation::OnlyInFirst(own) => (Some(own), None),
        EditOperation::OnlyInSecond(own) => (None, Some(own)),
        EditOperation::Replaced(first, second) => (Some(first), Some(second)),
    };
    let name = |id: u32| names.get(id).to_owned();
    Difference { first: first.map(name), second: second.map(name) }
}
