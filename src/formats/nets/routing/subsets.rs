//! An inclusive choice, as one decision for each branch. So it takes four transitions a branch, and not one for
//! each subset.

use super::{RoutedNet, RoutedTransition};
use crate::run::Result;

#[derive(Clone, Copy)]
pub(in crate::formats::nets) struct BranchOdds {
    /// That this is the first branch in order that is taken.
    pub first: f64,
    /// That it is taken, once an earlier one has been.
    pub further: f64,
}

pub(in crate::formats::nets) struct OptionalBranch {
    pub name: String,
    pub start: usize,
    /// Gets the token if the branch is not taken, so that a plain join can wait for all.
    pub end: Option<usize>,
    pub odds: BranchOdds,
    pub passes: Option<usize>,
}

impl RoutedNet<'_> {
    /// Takes branches by their odds, and the `default` one if none of them. Without that, it takes at least one
    /// unless it `may_take_none`.
    pub fn choose_some(
        &mut self,
        from: usize,
        branches: &[OptionalBranch],
        default: Option<&OptionalBranch>,
        may_take_none: bool,
    ) -> Result<()> {
        let must_take_one = default.is_none() && !may_take_none;
        let keeps_track = must_take_one || default.is_some();
        // That the first to be taken is a later one, or the default.
        let mut first_later = vec![default.map_or(0.0, |own| own.odds.first); branches.len()];
        for index in (1..branches.len()).rev() {
            first_later[index - 1] = first_later[index] + branches[index].odds.first;
        }
        // The places before each decision: while no branch has been taken, and after that.
        let mut before = [Some(from), None];
        for (index, branch) in branches.iter().enumerate() {
            let after = match branches.get(index + 1) {
                None => [None, None],
                Some(OptionalBranch { name, .. }) => {
                    let after_some = self.place(format!("whether to take {name} too"));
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
                let (taking, skipping) = match keeps_track && !has_some {
                    true => (branch.odds.first, first_later[index]),
                    false => (branch.odds.further, 1.0 - branch.odds.further),
                };
                // Where no run comes, a fit may bring some.
                let (taking, total) =
                    if taking + skipping > 0.0 { (taking, taking + skipping) } else { (1.0, 1.0) };
                self.add(take.weighted(taking / total))?;
                if !(must_take_one && !has_some && is_last) {
                    self.add(skip.weighted(skipping / total))?;
                }
            }
            before = after;
        }
        Ok(())
    }
}
