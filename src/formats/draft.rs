use rustc_hash::FxHashSet;

use crate::model::{Net, NetBuilder, Transition};
use crate::run::Result;

/// A net as a file has it, before the user's options are applied.
#[derive(Default)]
pub(super) struct Draft {
    /// Names and initial tokens.
    pub places: Vec<(String, u64)>,
    pub transitions: Vec<Transition>,
    /// By transition, or empty.
    pub silent_names: Vec<Option<String>>,
    /// The final markings that the file declares, as places and token counts in place order.
    pub declared_finals: Vec<Vec<(usize, u64)>>,
    pub warnings: Vec<String>,
    /// About what the finished net will take.
    pub bytes: usize,
}

impl Draft {
    pub fn add_place(&mut self, name: String, tokens: u64) {
        self.bytes += 128 + name.len();
        self.places.push((name, tokens));
    }

    pub fn add_transition(&mut self, transition: Transition) {
        let arcs = transition.inputs.len() + transition.outputs.len();
        self.bytes += 320 + 48 * arcs + 3 * transition.label().map_or(0, str::len);
        self.transitions.push(transition);
    }

    /// Makes the `silent` labels silent and checks the net.
    pub fn finish(mut self, silent: &[String]) -> Result<Net> {
        let wanted: FxHashSet<&str> = silent.iter().map(String::as_str).collect();
        let mut unused = wanted.clone();
        for transition in &mut self.transitions {
            if let Some(label) = transition.label.take_if(|label| wanted.contains(label.as_str())) {
                unused.remove(label.as_str());
            }
        }
        let unused = silent.iter().filter(|label| unused.contains(label.as_str()));
        self.warnings.extend(
            unused.map(|label| format!("--silent names {label:?}, but the net has no such label")),
        );
        let (place_names, initial_tokens) = self.places.into_iter().unzip();
        let mut net =
            NetBuilder { place_names, initial_tokens, transitions: self.transitions }.build()?;
        net.warnings = self.warnings;
        (net.silent_names, net.declared_finals) = (self.silent_names, self.declared_finals);
        Ok(net)
    }
}
