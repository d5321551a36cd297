//! The net as some variants are followed through it, one event at a time: either whole, or reduced at each
//! position as the rest of the trace allows. Bounds, tapes and the likeliest run all work on this.

use crate::model::{Interner, Log, LogBuilder, Net, Semantics};
use crate::run::{Meter, Result};
use crate::solver::chain::Chain;
use crate::solver::structure::{LookAhead, Reduced, Structure};
use crate::solver::traces::Question;

/// A symbol's entries in the list, in the index, and among the names of the log of paths.
const BYTES_PER_SYMBOL: usize = 96;

/// An event, and the reduction after it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct ReducedEvent {
    pub activity: u32,
    pub reduction: u32,
}

/// Each possible variant is kept as a **path** of [`ReducedEvent`]s, called symbols here. Two variants
/// with the same prefix can share the work on it only if they reduce the net alike, and a prefix tree of
/// paths says just that. A path's first symbol has no activity, only the reduction at the start.
pub(crate) struct FollowedNet<'a> {
    whole: &'a dyn Semantics,
    reduced: Option<Reduced<'a>>,
    /// `None` if no variant is possible.
    pub(super) paths: Option<Log>,
    pub(super) symbols: Vec<ReducedEvent>,
    /// The variant of each path.
    pub variants: Vec<usize>,
    /// The variants that need no search to be ruled out.
    pub(super) impossible: Vec<usize>,
    pub(super) activities: usize,
}

impl<'a> FollowedNet<'a> {
    pub fn whole(
        semantics: &'a dyn Semantics,
        variants: &[usize],
        question: &Question<'_>,
    ) -> Result<Self> {
        Self::new(semantics, variants, question, |variant| {
            let mut trace = question.trace(variant);
            let reductions = vec![0; trace.len() + 1];
            Ok(trace.all(|activity| activity != question.unknown).then_some(reductions))
        })
    }

    pub fn reduced(
        net: &'a Net,
        structure: &'a Structure,
        variants: &[usize],
        question: &Question<'_>,
        meter: &Meter<'_>,
    ) -> Result<Self> {
        let mut look_ahead = LookAhead::new(net, structure);
        let reductions = |variant: usize| look_ahead.along(question.trace(variant), meter);
        let mut followed = Self::new(net, variants, question, reductions)?;
        followed.reduced = Some(Reduced::new(net, structure, look_ahead.into_reductions()));
        Ok(followed)
    }

    fn new(
        whole: &'a dyn Semantics,
        asked: &[usize],
        question: &Question<'_>,
        mut reductions_of: impl FnMut(usize) -> Result<Option<Vec<u32>>>,
    ) -> Result<Self> {
        let (mut symbols, mut paths) = (Interner::default(), LogBuilder::new());
        let (mut variants, mut impossible) = (Vec::new(), Vec::new());
        for &variant in asked {
            let Some(reductions) = reductions_of(variant)? else {
                impossible.push(variant);
                continue;
            };
            let activities = std::iter::once(question.unknown).chain(question.trace(variant));
            let symbol = |(activity, reduction)| symbols.intern(&[activity, reduction]);
            paths.add_count(&activities.zip(reductions).map(symbol).collect::<Vec<_>>(), 1);
            variants.push(variant);
        }
        let ids = 0..symbols.len() as u32;
        ids.clone().for_each(|id| _ = paths.activities.intern(&id.to_string()));
        let symbol =
            |id| ReducedEvent { activity: symbols.get(id)[0], reduction: symbols.get(id)[1] };
        Ok(Self {
            whole,
            reduced: None,
            paths: (!variants.is_empty()).then(|| paths.build()).transpose()?,
            symbols: ids.map(symbol).collect(),
            variants,
            impossible,
            activities: question.unknown as usize,
        })
    }

    /// Each possible variant with its symbols, in the order in which they were given.
    pub fn paths(&self) -> impl ExactSizeIterator<Item = (usize, Vec<ReducedEvent>)> {
        self.variants.iter().enumerate().map(|(path, &variant)| {
            let ids = self.paths.iter().flat_map(|paths| paths.trace(path));
            (variant, ids.map(|&id| self.symbols[id as usize]).collect())
        })
    }

    pub fn semantics(&self) -> &dyn Semantics {
        self.reduced.as_ref().map_or(self.whole, |reduced| reduced)
    }

    /// Where mass goes that arrives in a state with a symbol, unless it is dead there.
    pub fn arrive(&self, chain: &mut Chain, state: u32, symbol: ReducedEvent) -> Option<u32> {
        let switch = |reduced: &Reduced<'_>| reduced.switch(chain, state, symbol.reduction);
        self.reduced.as_ref().map_or(Some(state), switch)
    }

    pub fn bytes(&self) -> usize {
        let events = self.paths.as_ref().map_or(0, Log::event_count) as usize;
        self.reduced.as_ref().map_or(0, Reduced::bytes)
            + size_of::<u32>() * events
            + BYTES_PER_SYMBOL * self.symbols.len()
    }
}
