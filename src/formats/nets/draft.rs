use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::finals;
use super::timing::Delays;
use crate::formats::{FinalMarkings, ReadOptions};
use crate::model::{
    BpmnOrigin, Finals, Net, NetBuilder, Spellings, Transition, starved_transitions,
};
use crate::run::{Error, Meter, Result, Warnings, give, message, option};

const LISTED_PLACES: usize = 20;

pub(crate) fn warn_of_starvation(net: &mut Net, meter: &Meter<'_>) -> Result<()> {
    if let Some(starved) = starved_transitions(net, meter)? {
        net.warn(message![format!("the net's priorities keep {starved} from ever firing")].remedy(
            message![
                "to go by the weights alone, as ProM and Ebi do, ",
                give("priorities").set_to("ignore")
            ],
        ));
    }
    Ok(())
}

/// A net as a file has it, before the user's options are applied.
#[derive(Default)]
pub(crate) struct Draft {
    /// By place.
    pub place_names: Vec<String>,
    pub initial_tokens: Vec<u64>,
    /// By place, or empty.
    pub place_ids: Vec<String>,
    pub transitions: Vec<Transition>,
    pub spellings: Spellings,
    /// By transition, or empty.
    pub silent_names: Vec<Option<String>>,
    pub finals: Finals,
    pub timing: Delays,
    pub bpmn: Option<Arc<BpmnOrigin>>,
    pub warnings: Warnings,
    /// About what the finished net will take.
    pub bytes: usize,
}

impl Draft {
    /// Its only run never ends.
    pub fn without_traces() -> Self {
        Self {
            transitions: vec![Transition::silent(1.0)],
            warnings: Warnings::from_iter([
                "the file says that the model has no traces, so every probability is 0",
            ]),
            ..Self::default()
        }
    }

    pub fn add_place(&mut self, name: String, tokens: u64) {
        self.bytes += 128 + name.len();
        self.place_names.push(name);
        self.initial_tokens.push(tokens);
    }

    pub fn add_transition(&mut self, transition: Transition) {
        let arcs = transition.inputs.len() + transition.outputs.len();
        self.bytes += 320 + 48 * arcs + 3 * transition.label().map_or(0, str::len);
        self.transitions.push(transition);
    }

    /// Applies the options and checks the net.
    pub fn finish(mut self, format: &ReadOptions, meter: &Meter<'_>) -> Result<Net> {
        self.silence(&format.silent);
        if !format.initial.is_empty() {
            self.start_in(&format.initial)?;
        }
        let (timing, mut declared) =
            (std::mem::take(&mut self.timing), std::mem::take(&mut self.finals));
        if format.final_markings == FinalMarkings::Ignore {
            declared = Finals::Any;
        }
        let mut net = self.build()?;
        // Whether priorities let a run end depends on where it may.
        net.finals = declared.clone();
        let has_rates = timing.apply(&mut net, format, meter)?;
        let mut net = finals::declare(net, declared, has_rates, meter)?;
        net.timing = timing.into_timing(&net, has_rates, format).map(Arc::new);
        warn_of_starvation(&mut net, meter)?;
        Ok(net)
    }

    /// Checks the net, and takes all as it stands.
    pub fn build(self) -> Result<Net> {
        let Self { place_names, initial_tokens, transitions, .. } = self;
        let mut net = NetBuilder { place_names, initial_tokens, transitions }.build()?;
        (net.warnings, net.spellings, net.bpmn) = (self.warnings, self.spellings, self.bpmn);
        (net.silent_names, net.finals) = (self.silent_names, self.finals);
        Ok(net)
    }

    /// Starts a net without tokens in its only place without incoming arcs.
    pub fn mark_source_place(&mut self, remedy: &str) -> Result<()> {
        let fed: FxHashSet<usize> =
            self.transitions.iter().flat_map(|t| &t.outputs).map(|&(place, _)| place).collect();
        let sources: Vec<usize> =
            (0..self.place_names.len()).filter(|place| !fed.contains(place)).collect();
        let [source] = sources[..] else {
            let found = match sources.len() {
                0 => "no place without incoming arcs".to_owned(),
                count => format!(
                    "{count} places without incoming arcs instead of one, {}",
                    self.list_places(sources.into_iter())
                ),
            };
            return Err(Error::input(
                message![format!("the net has no initial marking, and {found}")]
                    .remedy(message![give("initial").set_to("PLACE"), " for each token"])
                    .remedy(remedy),
            ));
        };
        self.initial_tokens[source] = 1;
        let name = &self.place_names[source];
        self.warnings.push(format!(
            "the net has no initial marking, so it starts with a token in \
        its only source place, {name:?}"
        ));
        Ok(())
    }

    fn start_in(&mut self, names: &[String]) -> Result<()> {
        self.initial_tokens.fill(0);
        for name in names {
            // A miner's places have commas in their names, so a list is only the second reading.
            let listed = || name.split(',').map(|part| self.find_place(part.trim())).collect();
            let places = self.find_place(name).map(|place| vec![place]).or_else(listed);
            for place in places.ok_or_else(|| self.no_such_place(name))? {
                self.initial_tokens[place] += 1;
            }
        }
        Ok(())
    }

    fn find_place(&self, name: &str) -> Option<usize> {
        let by_name = self.place_names.iter().position(|own| own == name);
        by_name.or_else(|| self.place_ids.iter().position(|id| id == name))
    }

    fn no_such_place(&self, name: &str) -> Error {
        Error::input(message![
            option("initial"),
            format!(" names {name:?}, but the net has no such place; it has "),
            self.list_places(0..self.place_names.len())
        ])
    }

    pub fn list_places(&self, places: impl ExactSizeIterator<Item = usize>) -> String {
        let more = if places.len() > LISTED_PLACES { " and more" } else { "" };
        let names: Vec<_> =
            places.take(LISTED_PLACES).map(|place| &self.place_names[place]).collect();
        format!("{names:?}{more}")
    }

    fn silence(&mut self, silent: &[String]) {
        let wanted: FxHashSet<&str> = silent.iter().map(String::as_str).collect();
        let mut unused = wanted.clone();
        for (index, spelling) in self.spellings.named_by(silent) {
            self.transitions[index].label = Some(spelling.to_owned());
        }
        for (index, transition) in self.transitions.iter_mut().enumerate() {
            if let Some(label) = transition.label.take_if(|label| wanted.contains(label.as_str())) {
                unused.remove(label.as_str());
                self.spellings.remove(index);
            }
        }
        let unused = silent.iter().filter(|label| unused.contains(label.as_str()));
        self.warnings.extend(unused.map(|label| {
            message![option("silent"), format!(" names {label:?}, but the net has no such label")]
        }));
    }
}
