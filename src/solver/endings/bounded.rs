//! Bounds on the endings of a product with too many states: the mass is followed as far as it is
//! above a threshold, and the rest is undecided.

use super::bounded_frequencies::ExploredPart;
use super::{Detail, Endings, Frequencies, Product, REJECTED};
use super::{Durations, MoveDelay};
use crate::model::{Labels, Net, SILENT, sum};
use crate::run::{GaveUp, Limit, Meter, Phase, Result, unless_limited};
use crate::solver::chain::{Explore, Graph, Move};
use crate::solver::scalar::{Rounded, Scalar, Wide};
use crate::solver::silent::{Pace, Spread, Spreader, Thresholds};
use crate::solver::traces::Probabilities;

/// A product as a graph in which every move is silent, but for those that the automaton rejects.
pub(crate) struct ProductGraph<'a> {
    product: Product<'a>,
    graph: Graph,
    moves: Vec<(Move, f64)>,
}

impl<'a> ProductGraph<'a> {
    pub fn new(product: Product<'a>) -> Self {
        let mut graph = Graph::default();
        graph.grow(product.pairs.len());
        Self { product, graph, moves: Vec::new() }
    }

    pub fn initial(&self) -> u32 {
        self.product.initial
    }

    pub fn marking(&self, state: u32) -> &[u8] {
        self.product.marking(state)
    }

    pub fn accepts(&self, state: u32) -> Result<bool> {
        Ok(state != REJECTED && self.product.accepts(state)?)
    }
}

impl Explore for ProductGraph<'_> {
    fn graph(&self) -> &Graph {
        &self.graph
    }

    fn expand(&mut self, state: u32, meter: &Meter<'_>) -> Result<()> {
        self.moves.clear();
        if state != REJECTED {
            meter.holding(self.graph.bytes(), || {
                self.product.moves(state, &mut self.moves, meter)
            })?;
        }
        for (step, _) in &mut self.moves {
            step.activity = if step.target == REJECTED { 0 } else { SILENT };
        }
        self.graph.grow(self.product.pairs.len());
        self.graph.set_moves(state, &mut self.moves);
        Ok(())
    }

    fn bytes(&self) -> usize {
        self.product.bytes() + self.graph.bytes()
    }
}

/// The mass of one product, pushed on under a falling threshold.
pub(crate) struct ProductBounds<'a> {
    spreader: Spreader<ProductGraph<'a>>,
    thresholds: Thresholds,
    /// Where the mass is, with only the accepted endings.
    found: Spread,
}

impl<'a> ProductBounds<'a> {
    pub fn new(product: Product<'a>) -> Self {
        let mut spreader = Spreader::new(ProductGraph::new(product));
        spreader.start(&[(spreader.source.initial(), 1.0)]);
        let found = Spread { dropped: 1.0, ..Spread::default() };
        Self { spreader, thresholds: Thresholds::gentle(), found }
    }

    /// Goes on until the undecided mass is what is `allowed` for the mass that was accepted, or
    /// returns the limit that was in the way.
    pub fn narrow(
        &mut self,
        allowed: impl Fn(f64) -> f64,
        meter: &Meter<'_>,
    ) -> Result<Option<GaveUp>> {
        meter.reporting_work(Phase::Bounding, || self.lower_the_threshold(allowed, meter))
    }

    fn lower_the_threshold(
        &mut self,
        allowed: impl Fn(f64) -> f64,
        meter: &Meter<'_>,
    ) -> Result<Option<GaveUp>> {
        let mut pace = Pace::default();
        loop {
            let threshold = self.thresholds.current();
            let stopped =
                unless_limited(self.spreader.proceed(threshold, &|_| false, meter))?.err();
            let stopped = unless_limited(self.take_stock(meter))?.err().or(stopped);
            let width = self.undecided();
            let allowed = allowed(self.accepted().lower().floor());
            log::debug!(
                "threshold {threshold:.1e} leaves {width:.3e} over {} states",
                self.states()
            );
            if width <= allowed || self.found.dropped == 0.0 {
                return Ok(None);
            }
            let is_all_rounding = self.found.dropped < f64::EPSILON * width;
            if let Some(limit) =
                stopped.or(is_all_rounding.then_some(GaveUp::Reached(Limit::Precision)))
            {
                return Ok(Some(limit));
            }
            if pace.is_hopeless(width, allowed, meter) {
                return Ok(Some(GaveUp::Hopeless(meter.out_of_work())));
            }
            let held_back = self.spreader.held_back.take();
            if let Some(limit) = self.thresholds.lower(width, allowed, held_back) {
                return Ok(Some(limit));
            }
        }
    }

    fn states(&self) -> usize {
        self.spreader.states()
    }

    fn take_stock(&mut self, meter: &Meter<'_>) -> Result<()> {
        let mut spread = self.spreader.result(&|_| false, meter)?;
        for (state, mass) in std::mem::take(&mut spread.ended) {
            let is_accepted = self.spreader.source.accepts(state)?;
            spread.ended.extend(is_accepted.then_some((state, mass)));
        }
        self.found = spread;
        Ok(())
    }

    fn rounded(&self, mass: f64) -> Rounded {
        Rounded { value: Wide::new(mass), roundings: self.found.roundings + 2 }
    }

    fn accepted(&self) -> Rounded {
        self.rounded(sum(self.found.ended.iter().map(|&(_, mass)| mass)))
    }

    fn trapped(&self) -> Rounded {
        self.rounded(self.found.trapped.map_or(0.0, |(_, mass)| mass))
    }

    /// The dropped mass, and what the lower bounds give away for rounding.
    pub fn undecided(&self) -> f64 {
        let decided = self.accepted().value + self.trapped().value;
        let margin = decided.to_f64() * (self.found.roundings + 8) as f64 * f64::EPSILON;
        self.rounded(self.found.dropped + margin).upper().ceiling()
    }

    /// The sweeps for each activity may leave `unfinished` mass beyond what is undecided.
    pub fn frequencies(
        &self,
        labels: &Labels,
        unfinished: f64,
        meter: &Meter<'_>,
    ) -> Result<Frequencies> {
        let (source, meter) = (&self.spreader.source, &meter.fresh_holding(self.spreader.bytes()));
        let explored =
            ExploredPart::new(source.graph(), source.initial(), labels, unfinished, meter)?;
        explored.frequencies(self.trapped().lower().floor(), meter)
    }

    /// `None` if it is certain that no run is accepted.
    pub fn durations(
        &self,
        net: &Net,
        delay: MoveDelay<'_>,
        meter: &Meter<'_>,
    ) -> Result<Option<Durations>> {
        let (accepted, meter) = (
            self.endings(Detail::Probabilities).total.bounds(0),
            &meter.fresh_holding(self.spreader.bytes()),
        );
        (accepted.upper > 0.0)
            .then(|| Durations::bounded(&self.spreader.source, accepted, net, delay, meter))
            .transpose()
    }

    pub fn endings(&self, detail: Detail) -> Endings {
        let is_exact = self.found.dropped == 0.0;
        let reported = |mass: Rounded| if is_exact { mass.value } else { mass.lower() };
        let product = &self.spreader.source.product;
        let ending = |&(state, mass): &(u32, f64)| {
            detail.ending(product, state, reported(self.rounded(mass)))
        };
        let mut total = Probabilities::exact(vec![reported(self.accepted())]);
        if !is_exact {
            let most = self.accepted().value + Wide::new(self.found.dropped);
            total.upper =
                vec![Rounded { value: most, roundings: self.found.roundings + 3 }.upper()];
            total.dropped = self.undecided();
        }
        Endings {
            accepted: self.found.ended.iter().map(ending).collect(),
            total,
            lost: reported(self.trapped()).floor(),
            trap: self.found.trapped.and_then(|(state, _)| detail.trap(product, state)),
            undecided: (!is_exact).then(|| self.undecided()),
        }
    }
}
