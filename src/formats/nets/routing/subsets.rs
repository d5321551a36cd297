//! An inclusive choice, as one decision for each branch. So it takes four transitions a branch, and not one for
//! each subset.

use super::{RoutedNet, RoutedTransition};
use crate::run::Result;

pub(in crate::formats::nets) struct OptionalBranch {
    pub name: String,
    pub start: usize,
    /// Gets the token if the branch is not taken, so that a plain join can wait for all.
    pub end: Option<usize>,
    pub probability: f64,
    pub passes: Option<usize>,
}

impl RoutedNet<'_> {
    /// Takes each branch with its probability, and the `default` one if none of them. Without that, and unless
    /// `may_take_none`, the probabilities are conditional on taking any.
    pub fn choose_some(
        &mut self,
        from: usize,
        branches: &[OptionalBranch],
        default: Option<&OptionalBranch>,
        may_take_none: bool,
    ) -> Result<()> {
        let must_take_one = default.is_none() && !may_take_none;
        let mut none_later = vec![1.0; branches.len()];
        for index in (1..branches.len()).rev() {
            none_later[index - 1] = none_later[index] * (1.0 - branches[index].probability);
        }
        // The places before each decision: while no branch has been taken, and after that.
        let mut before = [Some(from), None];
        for (index, branch) in branches.iter().enumerate() {
            let after = match branches.get(index + 1) {
                None => [None, None],
                Some(OptionalBranch { name, .. }) => {
                    let after_some = self.place(format!("whether to take {name} too"));
                    let keeps_track = must_take_one || default.is_some();
                    let after_none =
                        keeps_track.then(|| self.place(format!("whether to take {name}")));
                    [after_none.or(Some(after_some)), Some(after_some)]
                }
            };
            let (is_last, is_shared) = (after[0].is_none(), before[0] == before[1]);
            for (has_some, place) in [(false, before[0]), (true, before[1].filter(|_| !is_shared))]
            {
                let Some(place) = place else { continue };
                let mut take = RoutedTransition::silent(
                    format!("take {}", branch.name),
                    &[place],
                    &[branch.start],
                );
                take.outputs.extend(after[1]);
                take.passes.extend(branch.passes);
                let mut skip =
                    RoutedTransition::silent(format!("skip {}", branch.name), &[place], &[]);
                skip.outputs.extend(branch.end.into_iter().chain(after[usize::from(has_some)]));
                if let Some(default) = default.filter(|_| is_last) {
                    take.outputs.extend(default.end);
                    skip.outputs.extend(if has_some { default.end } else { Some(default.start) });
                    skip.passes.extend(default.passes.filter(|_| !has_some));
                }
                let needs_later = must_take_one && !has_some;
                let skipping = (1.0 - branch.probability)
                    * if needs_later { 1.0 - none_later[index] } else { 1.0 };
                let total = (branch.probability + skipping).max(f64::MIN_POSITIVE);
                self.add(take.weighted(branch.probability / total))?;
                if !(needs_later && is_last) {
                    self.add(skip.weighted(skipping / total))?;
                }
            }
            before = after;
        }
        Ok(())
    }
}
