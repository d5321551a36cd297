//! Nets in ProM's memory: reading a graph as its PNML would be read, and what ProM's own kind of net can hold.

use rustc_hash::FxHashSet;

use super::draft::Draft;
use super::{finals, pnml, slpn};
use crate::formats::ReadOptions;
use crate::model::Net;
use crate::run::{Error, Meter, Options, Result};

const HOLDER: &str = "ProM's stochastic labelled Petri net";

/// So many of its transitions are `unweighted`. The option `initial` only counts for a net without tokens.
pub(crate) fn finish_graph(
    mut draft: Draft,
    unweighted: usize,
    format: &ReadOptions,
    meter: &Meter<'_>,
) -> Result<Net> {
    for (transition, name) in draft.transitions.iter_mut().zip(&mut draft.silent_names) {
        if let Some(label) = transition.label.take_if(|label| pnml::is_silent_name(label)) {
            *name = Some(label);
        }
    }
    draft.place_ids = draft.place_names.clone();
    let names: FxHashSet<&String> =
        draft.place_ids.iter().filter(|name| !name.is_empty()).collect();
    if names.len() < draft.place_ids.len() {
        draft.place_names = (0..draft.place_ids.len()).map(|place| format!("p{place}")).collect();
    }
    let mut format = format.clone();
    if draft.initial_tokens.iter().any(|&tokens| tokens > 0) {
        format.initial.clear();
        let taken =
            draft.transitions.iter().flat_map(|own| own.inputs.iter().chain(&own.inhibitors));
        if taken.into_iter().all(|&(place, _)| draft.initial_tokens[place] == 0) {
            draft.warnings.push("no arc leaves the marked places; is this the net's final marking and not its initial one?");
        }
    } else if format.initial.is_empty() {
        draft.mark_source_place("give it an initial marking")?;
    }
    draft.warnings.extend(pnml::missing_weights(unweighted, draft.transitions.len()));
    draft.finish(&format, meter)
}

/// Fails for a net that would lose something.
pub(crate) fn require_holdable(net: &Net, options: &Options<'_>) -> Result<()> {
    if net.initial_tokens.iter().any(|&tokens| i32::try_from(tokens).is_err()) {
        return Err(Error::input(format!("{HOLDER} cannot hold over 2^31 tokens in a place")));
    }
    slpn::require_plain_transitions(net, HOLDER)?;
    finals::require_none_needed(net, HOLDER, options)
}
