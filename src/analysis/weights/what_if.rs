//! A net under another weight, with what the user should not expect of that.

use crate::model::{Choices, Net};
use crate::run::{Error, Result};

const NAMED_RIVALS: usize = 3;

impl Net {
    /// The same net with another weight for the [transitions of this name](Self::transitions_named). It warns if that weight
    /// has no rival, and says which choice decides.
    pub fn with_weight(&self, name: &str, weight: f64) -> Result<Self> {
        let (named, mut weights) = (self.transitions_named(name), self.weights());
        if named.is_empty() {
            return Err(Error::input(format!(
                "the net has no transition {name:?} to give a weight; name one by its label, by a silent one's name, or as #INDEX from 0"
            )));
        }
        named.iter().for_each(|&index| weights[index] = weight);
        let mut net = self.with_changed_weights(&weights)?;
        if let [first, _, ..] = named[..] {
            net.warn(format!("{} transitions are named {name:?}, and each got weight {weight}; #{first} names the first alone", named.len()));
        }
        Ok(net)
    }

    /// Unlike [`Self::with_weights`], it keeps the warnings, and adds one for each change that decides nothing.
    pub(crate) fn with_changed_weights(&self, weights: &[f64]) -> Result<Self> {
        let mut net = self.with_weights(weights)?;
        net.warnings = self.warnings.clone();
        let (before, choices) = (self.weights(), Choices::new(self));
        // To or from 0, a weight decides whether its transition can fire at all.
        let is_idle = |&index: &usize| {
            before[index] != weights[index]
                && before[index].min(weights[index]) > 0.0
                && choices.rivals(index).is_empty()
        };
        for index in (0..weights.len()).filter(is_idle) {
            let title = |index: usize| choices.title(index);
            let choice = choices.deciding(index).map_or(
                "no choice comes before it".to_owned(),
                |deciding| {
                    let rivals: Vec<String> = choices
                        .rivals(deciding)
                        .into_iter()
                        .take(NAMED_RIVALS)
                        .map(title)
                        .collect();
                    format!(
                        "whether it happens is decided by {} against {}",
                        title(deciding),
                        rivals.join(" and ")
                    )
                },
            );
            net.warn(format!("{} has no rival for its tokens, so its weight only moves it among steps in parallel; {choice}", title(index)));
        }
        Ok(net)
    }
}
