//! The attempts at outcomes and specifications.
//!
//! 1. A small net is listed once, and every automaton is paired with that list. A larger one is
//!    reduced for each automaton.
//! 2. The product is solved exactly: first on a small budget, and then on the whole one. That second
//!    attempt is left out if a firing sequence shows that the states never end, if no run can end, or if the automaton
//!    follows every run to its end, and the net has proved too large by itself.
//! 3. Mass is followed under a falling threshold, which gives bounds.

use std::cell::Cell;
use std::convert::identity;

use super::budget::{Budget, MARKING_COST};
use super::diagnosis::{Answer, growth_of, refusal};
use super::recording::record_product;
use super::variants::RESOLVING_SHARE;
use crate::model::{Automaton, Net, Semantics};
use crate::run::{
    Attempt, Error, GaveUp, Meter, Method, Phase, Result, Warnings, Workers, unless_limited,
};
use crate::solver::chain::Chain;
use crate::solver::endings::{
    Detail, Endings, ListedProduct, Markings, PreparedNet, Product, ProductBounds, ProductGraph,
    ProductMatrix, Repetition, find_growth, may_reject_early,
};
use crate::solver::runs::single_accepted_run;
use crate::solver::structure::Structure;
use crate::solver::tape::Tape;

/// Below this many moves in all products together, threads cost more than they save.
const MOVES_WORTH_THREADS: usize = 20_000;

/// Up to here, pairing a list with an automaton is cheaper than reducing the net for it.
pub(super) const SMALL_LIST: Budget = Budget { markings: 200, work: u64::MAX };
/// The same where only one automaton pays for the list.
const LIST_FOR_ONE: Budget = Budget { markings: 20, ..SMALL_LIST };
/// A few hundredths of a second. Nearly all products of mined nets fit, once they are reduced.
pub(super) const QUICK_PRODUCT: Budget = Budget { markings: 20_000, work: 100_000_000 };
/// All products that are tried again share this many times the work limit, so that many hopeless ones do not each
/// use it.
const RETRY_FACTOR: u64 = 2;
/// A guess at the size of a reduced product, which has about as many markings as the net has places.
const MOVES_PER_TRANSITION: usize = 4;

/// The parts of the progress that is left: for the quick attempts at many products, and for the exact attempts
/// before any bounds.
const QUICK_PROGRESS: f64 = 0.15;
const EXACT_PROGRESS: f64 = 0.8;

/// The outer attempt is at listing a product, and the inner one at solving it.
type ListedThenSolved = Attempt<Attempt<Endings>>;

/// Pairs one net with any number of automata.
pub(crate) struct Explorer<'a> {
    pub(super) semantics: &'a dyn Semantics,
    preparation: Preparation,
    /// Why the net's own states cannot be listed, once an attempt has shown that.
    unlistable: Cell<Option<GaveUp>>,
}

enum Preparation {
    Listed(Box<Chain>),
    Reducible(Box<Structure>),
    /// Each product finds its own markings.
    Unexplored,
    /// The same, but all markings together are known to pass the limits.
    TooLarge,
}

impl<'a> Explorer<'a> {
    /// For one automaton, which may reject a run before the net's markings become too many.
    pub fn for_one(semantics: &'a dyn Semantics, meter: &Meter<'_>) -> Result<Self> {
        Self::listed_within(LIST_FOR_ONE, semantics, meter)
    }

    fn listed_within(
        list: Budget,
        semantics: &'a dyn Semantics,
        meter: &Meter<'_>,
    ) -> Result<Self> {
        let on =
            |preparation: Preparation| Self { semantics, preparation, unlistable: Cell::new(None) };
        let net = match (semantics.net(), meter.options.tuning.method) {
            (Some(net), Method::Automatic | Method::Reduced | Method::ReducedBounds) => net,
            _ => return Ok(on(Preparation::Unexplored)),
        };
        if meter.options.tuning.method == Method::Automatic {
            let small = list.with_more_markings(net.places().len());
            let mut chain = Box::new(Chain::new(net));
            match chain.complete(net, &small.meter(net, meter)) {
                Ok(()) => return Ok(on(Preparation::Listed(chain))),
                Err(Error::Cancelled) => return Err(Error::Cancelled),
                // Even a fault may lie in a marking that the automaton never reaches.
                Err(_) => {}
            }
        }
        let structure = unless_limited(Structure::new(net, &meter.fresh()))?;
        Ok(on(structure
            .map_or(Preparation::Unexplored, |found| Preparation::Reducible(Box::new(found)))))
    }

    /// For a question to which every order of firings matters.
    pub(super) fn of_all_markings(semantics: &'a dyn Semantics) -> Self {
        Self { semantics, preparation: Preparation::Unexplored, unlistable: Cell::new(None) }
    }

    /// For many automata. A net that cannot be reduced is listed once for all, if it fits.
    pub fn for_many(semantics: &'a dyn Semantics, meter: &Meter<'_>) -> Result<Self> {
        let explorer = Self::listed_within(SMALL_LIST, semantics, meter)?;
        if !matches!(explorer.preparation, Preparation::Unexplored) {
            return Ok(explorer);
        }
        let mut chain = Box::new(Chain::new(semantics));
        let mut fits = |meter: &Meter<'_>| unless_limited(chain.complete(semantics, meter));
        let is_listed = fits(&QUICK_PRODUCT.meter(semantics, meter))?.is_ok()
            || (growth_of(semantics, Repetition::Any, meter)?.is_none() && fits(meter)?.is_ok());
        let preparation =
            if is_listed { Preparation::Listed(chain) } else { Preparation::TooLarge };
        Ok(Self { preparation, ..explorer })
    }

    pub fn exactly(
        &self,
        automaton: &dyn Automaton,
        detail: Detail,
        meter: &Meter<'_>,
    ) -> Result<Attempt<Endings>> {
        let listed = match self.quickly(automaton, detail, meter)? {
            Err(gave_up) => self.thoroughly(automaton, detail, gave_up, &meter.fresh())?,
            solved => return Ok(solved),
        };
        // Such a product has no more states than the net.
        let has_one_state = || automaton.verdicts().is_some_and(|verdicts| verdicts.len() == 1);
        if let Err(gave_up) = listed
            && !meter.options.tuning.method.is_bounds()
            && has_one_state()
        {
            self.unlistable.set(Some(gave_up));
        }
        Ok(listed.and_then(identity))
    }

    pub fn endings(
        &self,
        automaton: &dyn Automaton,
        detail: Detail,
        meter: &Meter<'_>,
    ) -> Result<Answer<Endings>> {
        let exactly = || self.exactly(automaton, detail, meter);
        let exact_gave_up = match meter.attempt_stage(EXACT_PROGRESS, exactly)? {
            Ok(endings) => return Ok(Answer::exact(endings)),
            Err(gave_up) => gave_up,
        };
        let (endings, gave_up) = self.bounded(automaton, detail, exact_gave_up, &meter.fresh())?;
        if endings.undecided.is_none() {
            return Ok(Answer::exact(endings));
        }
        let bounds = endings.total.bounds(0);
        let answer = Answer::bounded(endings, bounds, gave_up, self.semantics, meter)?;
        Ok(Answer { exact_gave_up: Some(exact_gave_up), ..answer })
    }

    pub fn record(&self, net: &Net, automaton: &dyn Automaton, meter: &Meter<'_>) -> Result<Tape> {
        let record = |product: Product<'_>| record_product(ProductGraph::new(product), net, meter);
        self.with_product(automaton, meter, record).map_err(|error| refusal(error, net, meter))
    }

    pub fn listed_product(
        &self,
        automaton: &dyn Automaton,
        meter: &Meter<'_>,
    ) -> Result<ListedProduct> {
        let list = |meter: &Meter<'_>| {
            self.with_product(automaton, meter, |product| ListedProduct::new(product, meter))
        };
        let listed = match unless_limited(list(&QUICK_PRODUCT.meter(self.semantics, meter)))? {
            Err(gave_up) => match self.known_limit(automaton, gave_up, meter)? {
                Some(known) => Err(known.into()),
                None => list(&meter.fresh()),
            },
            Ok(listed) => Ok(listed),
        };
        listed.map_err(|error| refusal(error, self.semantics, meter))
    }

    /// The endings for each automaton. Together they get about twice the limits of one.
    pub fn all_endings(
        &self,
        automata: &[&(dyn Automaton + Sync)],
        meter: &Meter<'_>,
    ) -> Result<Answer<Vec<Endings>>> {
        let quick = meter.stage(QUICK_PROGRESS, || self.all_quickly(automata, meter))?;
        let retry = || self.retry_all(quick, automata, meter);
        self.bound_the_rest(meter.attempt_stage(EXACT_PROGRESS, retry)?, automata, meter)
    }

    /// Tries again where a quick attempt gave up, while the work for all of them lasts.
    fn retry_all(
        &self,
        quick: Vec<Attempt<Endings>>,
        automata: &[&(dyn Automaton + Sync)],
        meter: &Meter<'_>,
    ) -> Result<Vec<Attempt<Endings>>> {
        let mut work = meter.limits().max_work.saturating_mul(RETRY_FACTOR);
        let for_all = meter.fresh().with_work(work);
        let retry = |(attempt, &automaton): (Attempt<Endings>, &&(dyn Automaton + Sync))| {
            let markings = (work / MARKING_COST) as usize;
            match attempt {
                Err(gave_up) if markings > QUICK_PRODUCT.markings => {
                    let own = meter.fresh().within(markings, work);
                    let started = meter.elapsed();
                    let attempt = self.thoroughly(automaton, Detail::Probabilities, gave_up, &own);
                    work = work.saturating_sub(meter.elapsed() - started);
                    Ok(attempt?.and_then(identity))
                }
                settled => Ok(settled),
            }
        };
        for_all
            .reporting_work(Phase::Solving, || quick.into_iter().zip(automata).map(retry).collect())
    }

    fn bound_the_rest(
        &self,
        attempts: Vec<Attempt<Endings>>,
        automata: &[&(dyn Automaton + Sync)],
        meter: &Meter<'_>,
    ) -> Result<Answer<Vec<Endings>>> {
        let open = attempts.iter().filter(|attempt| attempt.is_err()).count();
        let (mut all, mut warnings, mut left) = (Vec::new(), Warnings::default(), open);
        for (attempt, &automaton) in attempts.into_iter().zip(automata) {
            let gave_up = match attempt {
                Ok(exact) => {
                    all.push(exact);
                    continue;
                }
                Err(gave_up) => gave_up,
            };
            let share = meter.fresh().with_work(meter.limits().max_work / open as u64);
            let bound = || self.bounded(automaton, Detail::Probabilities, gave_up, &share);
            let (endings, gave_up) = meter.stage_among(left, bound)?;
            left -= 1;
            if gave_up.is_some() && warnings.is_empty() {
                let bounds = endings.total.bounds(0);
                warnings = Answer::bounded((), bounds, gave_up, self.semantics, meter)?.warnings;
            }
            all.push(endings);
        }
        Ok(Answer { found: all, warnings, exact_gave_up: None })
    }

    fn all_quickly(
        &self,
        automata: &[&(dyn Automaton + Sync)],
        meter: &Meter<'_>,
    ) -> Result<Vec<Attempt<Endings>>> {
        let Some(source) = self.source().filter(|_| !meter.options.tuning.method.is_bounds())
        else {
            let quickly =
                |index: usize| self.quickly(automata[index], Detail::Probabilities, meter);
            return (0..automata.len()).map(quickly).collect();
        };
        let moves = match source {
            PreparedNet::Listed(chain, _) => chain.graph.moves.len(),
            PreparedNet::Reducible(net, _) => MOVES_PER_TRANSITION * net.transitions().len(),
        };
        let is_worth_threads = moves * automata.len() > MOVES_WORTH_THREADS;
        let threads = if is_worth_threads { Workers::thread_count(&meter.options) } else { 1 };
        let solve = |(): &mut (), index: usize, meter: &Meter<'_>| {
            let meter = &meter.fresh().within(QUICK_PRODUCT.markings, QUICK_PRODUCT.work);
            let solve = |product: Product<'_>| {
                ProductMatrix::list(product, meter)?.solve(Detail::Probabilities, meter)
            };
            unless_limited(source.with_product(automata[index], meter, solve))
        };
        // Each thread gets a share of the memory. A product that needs more has it all afterwards.
        meter.holding(meter.free_bytes() - meter.free_bytes() / threads, || {
            Workers::reporting().try_map(meter, &mut vec![(); threads], automata.len(), solve)
        })
    }

    pub fn quickly(
        &self,
        automaton: &dyn Automaton,
        detail: Detail,
        meter: &Meter<'_>,
    ) -> Result<Attempt<Endings>> {
        let quick = &QUICK_PRODUCT.meter(self.semantics, meter);
        Ok(self.attempt(automaton, detail, quick)?.and_then(identity))
    }

    /// After a quick attempt `gave_up`, makes another with the whole of the meter, unless that is hopeless.
    fn thoroughly(
        &self,
        automaton: &dyn Automaton,
        detail: Detail,
        gave_up: GaveUp,
        meter: &Meter<'_>,
    ) -> Result<ListedThenSolved> {
        if self.semantics.net().is_some_and(Net::never_ends) {
            return Ok(Ok(Ok(Endings::of_livelock(self.semantics.initial_marking(), detail))));
        }
        if matches!(self.preparation, Preparation::TooLarge) {
            return Ok(Err(gave_up));
        }
        if let Some(known) = self.known_limit(automaton, gave_up, meter)? {
            return Ok(Err(known));
        }
        self.attempt(automaton, detail, meter)
    }

    /// The limit that a product is known to pass, after a quick attempt at it `gave_up`.
    fn known_limit(
        &self,
        automaton: &dyn Automaton,
        gave_up: GaveUp,
        meter: &Meter<'_>,
    ) -> Result<Option<GaveUp>> {
        if let Some(of_net) = self.unlistable.get()
            && unless_limited(may_reject_early(automaton, self.semantics.labels(), meter))?
                == Ok(false)
        {
            return Ok(Some(of_net));
        }
        Ok(self.is_endless(automaton, meter)?.then_some(gave_up))
    }

    fn is_endless(&self, automaton: &dyn Automaton, meter: &Meter<'_>) -> Result<bool> {
        let may_be = match &self.preparation {
            Preparation::Listed(_) => false,
            Preparation::Reducible(structure) => !structure.safe.is_full(),
            Preparation::Unexplored | Preparation::TooLarge => true,
        };
        let search =
            |product: Product<'_>| find_growth(product, self.semantics, Repetition::Any, meter);
        Ok(may_be
            && matches!(unless_limited(self.with_product(automaton, meter, search))?, Ok(Some(_))))
    }

    fn attempt(
        &self,
        automaton: &dyn Automaton,
        detail: Detail,
        meter: &Meter<'_>,
    ) -> Result<ListedThenSolved> {
        if meter.options.tuning.method.is_bounds() {
            return Ok(Err(GaveUp::Reached(meter.out_of_markings())));
        }
        let solve = |product: Product<'_>| {
            unless_limited(ProductMatrix::list(product, meter)?.solve(detail, meter))
        };
        unless_limited(self.with_product(automaton, meter, solve))
    }

    /// Also returns the limit that kept the bounds from meeting the tolerance, if one did.
    fn bounded(
        &self,
        automaton: &dyn Automaton,
        detail: Detail,
        gave_up: GaveUp,
        meter: &Meter<'_>,
    ) -> Result<(Endings, Option<GaveUp>)> {
        let tolerance = meter.options.tolerance;
        if tolerance == 0.0 {
            return Err(refusal(gave_up.into(), self.semantics, meter));
        }
        log::debug!("no exact answer: {gave_up}");
        let resolving_work = meter.work_left() / RESOLVING_SHARE as u64;
        let (mut endings, gave_up) = self.with_product(automaton, meter, |product| {
            let mut bounds = ProductBounds::new(product);
            let gave_up = bounds.narrow(|_| tolerance, meter)?;
            if gave_up.is_none() && detail == Detail::Probabilities {
                let resolving = meter.fresh().with_work(resolving_work);
                bounds.narrow(|accepted| tolerance * accepted, &resolving)?;
            }
            Ok((bounds.endings(detail), gave_up))
        })?;
        let is_undecided = endings.undecided.is_some() && endings.total.lower[0].is_zero();
        if is_undecided && detail == Detail::Probabilities {
            let quick = &QUICK_PRODUCT.meter(self.semantics, meter);
            let search = |product: Product<'_>| single_accepted_run(product, quick);
            if let Ok(Some(lower)) = unless_limited(self.with_product(automaton, quick, search))? {
                endings.total.lower[0] = lower;
            }
        }
        Ok((endings, gave_up))
    }

    pub(super) fn source(&self) -> Option<PreparedNet<'_>> {
        match &self.preparation {
            Preparation::Listed(chain) => Some(PreparedNet::Listed(chain, self.semantics.labels())),
            Preparation::Reducible(structure) => {
                Some(PreparedNet::Reducible(self.semantics.net()?, structure))
            }
            Preparation::Unexplored | Preparation::TooLarge => None,
        }
    }

    pub(super) fn with_product<T>(
        &self,
        automaton: &dyn Automaton,
        meter: &Meter<'_>,
        task: impl FnOnce(Product<'_>) -> Result<T>,
    ) -> Result<T> {
        match self.source() {
            Some(source) => source.with_product(automaton, meter, task),
            None => task(Product::new(Markings::of(self.semantics), automaton)?),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{AnyTrace, NetBuilder, Transition};
    use crate::run::Options;

    /// Accepts the traces with a `b`, or rejects them as soon as it comes.
    struct AboutB {
        named: [String; 1],
        rejects: bool,
    }

    impl Automaton for AboutB {
        fn initial(&self) -> Result<Option<u32>> {
            Ok(Some(0))
        }

        fn step(&self, state: u32, activity: &str) -> Result<Option<u32>> {
            Ok(if activity == "b" { (!self.rejects).then_some(1) } else { Some(state) })
        }

        fn accepts(&self, state: u32) -> Result<bool> {
            Ok(self.rejects || state == 1)
        }

        fn activities(&self) -> &[String] {
            &self.named
        }

        fn verdicts(&self) -> Option<Vec<u32>> {
            Some(vec![u32::from(self.rejects), 1])
        }
    }

    #[test]
    fn a_net_that_is_too_large_is_only_tried_again_with_an_automaton_that_may_reject_early() {
        let mut builder = NetBuilder::new();
        let places: Vec<usize> =
            (0..40).map(|place| builder.place(u64::from(place == 0))).collect();
        for pair in places.windows(2) {
            builder.transition(Transition::labelled("b", 1.0).input(pair[0], 1).output(pair[1], 1));
            builder.transition(Transition::labelled("a", 3.0).input(pair[0], 1));
        }
        let (net, mut options) = (builder.build().unwrap(), Options::default());
        options.limits.max_markings = 10;
        let meter = &Meter::start(&options, Phase::Exploring).unwrap();
        let explorer = Explorer::for_many(&net, meter).unwrap();
        let gave_up = GaveUp::Reached(meter.out_of_markings());
        let is_tried = |rejects: bool| {
            let automaton = AboutB { named: ["b".into()], rejects };
            explorer.known_limit(&automaton, gave_up, meter).unwrap().is_none()
        };
        assert_eq!([is_tried(false), is_tried(true)], [true, true]);
        assert!(explorer.exactly(&AnyTrace, Detail::Trap, meter).unwrap().is_err());
        assert_eq!([is_tried(false), is_tried(true)], [false, true]);
    }
}
