//! Writes a Markov chain for Storm (DRN) or in PRISM's explicit format.
//!
//! Their labels are identifiers, so none is made of a user's text.

use std::path::Path;

use crate::analysis::graphs::listed_chain::{End, ListedChain};
use crate::formats::output::{Sink, SinkWriter};
use crate::model::{Automaton, Marking, Net, Semantics};
use crate::run::{Error, Options, Result, Warnings, declare};
use crate::spec::Specification;

/// PRISM expects the first two.
const LABELS: [&str; 5] = ["init", "deadlock", "goal", "final", "rejected"];

declare! {
    #[java("ExportedChain")]
    /// What was written for a model checker.
    #[derive(Clone, Debug)]
    #[non_exhaustive]
    pub struct ExportedChain {
        /// The number of states.
        #[java(skip)]
        pub states: usize,
        /// The number of pairs of states with a move between them.
        #[java(skip)]
        pub transitions: usize,
        /// The final markings. The states of the one at index 3 have the label `outcome3`.
        pub outcomes: Vec<Marking>,
        /// What the user should know.
        #[serde(skip)]
        pub warnings: Warnings,
    }

    impl ExportedChain {
        /// The number of states.
        #[java(getStates)]
        #[serde(skip)]
        fn state_count(&self) -> u64 {
            self.states as u64
        }

        /// The number of pairs of states with a move between them.
        #[java(getTransitions)]
        #[serde(skip)]
        fn transition_count(&self) -> u64 {
            self.transitions as u64
        }
    }
}

/// Writes a net's Markov chain, or its product with a specification, in which the accepting final
/// states have the label `goal`. A `.drn` file is for Storm. A `.tra` file is for PRISM, and gets
/// a `.lab` file beside it.
pub fn export_chain(
    net: &Net,
    specification: Option<&Specification>,
    file: impl AsRef<Path>,
    options: &Options<'_>,
) -> Result<ExportedChain> {
    export_semantics(net, specification.map(|own| own as _), file.as_ref(), options)
}

/// Writes that chain as DRN, wherever to.
pub fn write_drn<'a>(
    net: &Net,
    specification: Option<&Specification>,
    sink: impl Into<Sink<'a>>,
    options: &Options<'_>,
) -> Result<ExportedChain> {
    let chain = ListedChain::new(net, specification.map(|own| own as _), options)?;
    sink.into().write(options, |out| drn(&chain, out))?;
    Ok(exported(chain))
}

pub(crate) fn export_semantics(
    semantics: &dyn Semantics,
    specification: Option<&dyn Automaton>,
    file: &Path,
    options: &Options<'_>,
) -> Result<ExportedChain> {
    let extension = file.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    if !["drn", "tra"].contains(&extension.as_str()) {
        let message = "a chain is written as .drn for Storm, or as .tra for PRISM";
        return Err(Error::input(message).in_file(&file.display().to_string()));
    }
    Sink::from(file).check()?;
    let labels_file = file.with_extension("lab");
    if extension == "tra" {
        Sink::from(&labels_file).check()?;
    }
    let chain = ListedChain::new(semantics, specification, options)?;
    if extension == "drn" {
        Sink::from(file).write(options, |out| drn(&chain, out))?;
    } else {
        // Neither file means anything beside another's partner.
        let transitions = Sink::from(file).draft(options, |out| prism_transitions(&chain, out))?;
        Sink::from(labels_file).write(options, |out| prism_labels(&chain, out))?;
        transitions.commit()?;
    }
    Ok(exported(chain))
}

fn exported(ListedChain { probabilities, outcomes, warnings, .. }: ListedChain) -> ExportedChain {
    ExportedChain {
        states: probabilities.rows(),
        transitions: probabilities.nnz(),
        outcomes,
        warnings,
    }
}

/// As indices: first into [`LABELS`], and past those into the outcomes.
fn labels(chain: &ListedChain, state: usize) -> Vec<usize> {
    let index = |name: &str| LABELS.iter().position(|&own| own == name);
    let (names, outcome): (&[&str], _) = match chain.ends[state] {
        None => (&[], None),
        Some(End::Final { outcome, is_accepted: true }) => (&["goal", "final"], Some(outcome)),
        Some(End::Final { outcome, is_accepted: false }) => (&["final"], Some(outcome)),
        Some(End::Rejected) => (&["rejected"], None),
        Some(End::UnreachedGoal) => (&["goal"], None),
    };
    let named =
        (state == 0).then_some(&"init").into_iter().chain(names).filter_map(|name| index(name));
    named.chain(outcome.map(|outcome| LABELS.len() + outcome)).collect()
}

fn label_name(index: usize) -> String {
    LABELS
        .get(index)
        .map_or_else(|| format!("outcome{}", index - LABELS.len()), |&name| name.into())
}

fn drn(chain: &ListedChain, out: &mut SinkWriter<'_>) -> Result<()> {
    for (index, marking) in chain.outcomes.iter().enumerate() {
        // As a JSON string, no name can end the comment's line.
        out.line(format_args!(
            "// outcome{index} is {}",
            serde_json::Value::from(marking.to_string())
        ))?;
    }
    let states = chain.probabilities.rows();
    out.line(format_args!("@type: DTMC\n@parameters\n\n@reward_models\n\n@nr_states\n{states}\n@nr_choices\n{states}\n@model"))?;
    for (state, row) in chain.probabilities.outer_iterator().enumerate() {
        let labels: String =
            labels(chain, state).into_iter().map(|own| format!(" {}", label_name(own))).collect();
        out.line(format_args!("state {state}{labels}\n\taction 0"))?;
        row.iter().try_for_each(|(target, share)| {
            out.line(format_args!("\t\t{target} : {:?}", share.min(1.0)))
        })?;
    }
    Ok(())
}

fn prism_transitions(
    ListedChain { probabilities, .. }: &ListedChain,
    out: &mut SinkWriter<'_>,
) -> Result<()> {
    out.line(format_args!("{} {}", probabilities.rows(), probabilities.nnz()))?;
    probabilities.iter().try_for_each(|(share, (state, target))| {
        out.line(format_args!("{state} {target} {:?}", share.min(1.0)))
    })
}

fn prism_labels(chain: &ListedChain, out: &mut SinkWriter<'_>) -> Result<()> {
    let declared = (0..LABELS.len() + chain.outcomes.len())
        .map(|index| format!("{index}=\"{}\"", label_name(index)));
    out.line(declared.collect::<Vec<_>>().join(" "))?;
    for state in 0..chain.ends.len() {
        let labels: String = labels(chain, state).iter().map(|index| format!(" {index}")).collect();
        if !labels.is_empty() {
            out.line(format_args!("{state}:{labels}"))?;
        }
    }
    Ok(())
}
