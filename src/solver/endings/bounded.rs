//! Bounds on the endings of a product with too many states: the mass is followed as far as it is
//! above a threshold, and the rest is undecided.

use super::{Detail, Endings, Product, REJECTED};
use crate::model::{SILENT, sum};
use crate::run::{Error, Limit, Meter, Phase, Result, unless_limited};
use crate::solver::chain::{Explore, Graph, Move};
use crate::solver::scalar::{Rounded, Scalar, Wide};
use crate::solver::silent::{Spread, Spreader, Thresholds};
use crate::solver::traces::Probabilities;

/// A product as a graph in which every move is silent, but for those that the automaton rejects.
struct Unfolded<'a> {
    product: Product<'a>,
    graph: Graph,
    moves: Vec<(Move, f64)>,
}

impl Explore for Unfolded<'_> {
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

/// Passes with falling thresholds over one product.
pub(crate) struct Unfolding<'a> {
    spreader: Spreader<Unfolded<'a>>,
    thresholds: Thresholds,
    /// The pass that dropped the least, with only its accepted endings.
    best: Spread,
}

impl<'a> Unfolding<'a> {
    pub fn new(product: Product<'a>) -> Self {
        let mut graph = Graph::default();
        graph.grow(product.pairs.len());
        let spreader = Spreader::new(Unfolded { product, graph, moves: Vec::new() });
        let best = Spread { dropped: 1.0, ..Spread::default() };
        Self { spreader, thresholds: Thresholds::default(), best }
    }

    /// Goes on until the undecided mass is what is `allowed` for the mass that was accepted, or
    /// returns the limit that was in the way.
    pub fn narrow(
        &mut self,
        allowed: impl Fn(f64) -> f64,
        meter: &Meter<'_>,
    ) -> Result<Option<Error>> {
        meter.report(Phase::Bounding, None);
        let start = [(self.spreader.source.product.initial, 1.0)];
        loop {
            let threshold = self.thresholds.current();
            let spread = self.spreader.spread(&start, threshold, &|_| false, meter);
            match unless_limited(spread)? {
                Ok(spread) => self.keep_if_better(spread)?,
                Err(limit) => return Ok(Some(limit)),
            }
            let (width, allowed) = (self.undecided(), allowed(self.accepted().lower().floor()));
            log::debug!(
                "threshold {threshold:.1e} leaves {width:.3e} over {} states",
                self.states()
            );
            if width <= allowed || self.best.dropped == 0.0 {
                return Ok(None);
            }
            if self.best.dropped < f64::EPSILON * width {
                return Ok(Some(Limit::Precision.into()));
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

    fn keep_if_better(&mut self, mut spread: Spread) -> Result<()> {
        if spread.dropped <= self.best.dropped {
            let product = &self.spreader.source.product;
            for (state, mass) in std::mem::take(&mut spread.ended) {
                let is_accepted = state != REJECTED && product.accepts(state)?;
                spread.ended.extend(is_accepted.then_some((state, mass)));
            }
            self.best = spread;
        }
        Ok(())
    }

    fn rounded(&self, mass: f64) -> Rounded {
        Rounded { value: Wide::new(mass), roundings: self.best.roundings + 2 }
    }

    fn accepted(&self) -> Rounded {
        self.rounded(sum(self.best.ended.iter().map(|&(_, mass)| mass)))
    }

    fn trapped(&self) -> Rounded {
        self.rounded(self.best.trapped.map_or(0.0, |(_, mass)| mass))
    }

    /// The dropped mass, and what the lower bounds give away for rounding.
    fn undecided(&self) -> f64 {
        let decided = self.accepted().value + self.trapped().value;
        let margin = 2.0 * decided.to_f64() * (self.best.roundings + 8) as f64 * f64::EPSILON / 2.0;
        self.rounded(self.best.dropped + margin).upper().ceiling()
    }

    pub fn endings(&self, detail: Detail) -> Endings {
        let is_exact = self.best.dropped == 0.0;
        let reported = |mass: Rounded| if is_exact { mass.value } else { mass.lower() };
        let product = &self.spreader.source.product;
        let ending = |&(state, mass): &(u32, f64)| {
            detail.ending(product, state, reported(self.rounded(mass)))
        };
        let mut total = Probabilities::exact(vec![reported(self.accepted())]);
        if !is_exact {
            let most = self.accepted().value + Wide::new(self.best.dropped);
            total.upper = vec![Rounded { value: most, roundings: self.best.roundings + 3 }.upper()];
            total.dropped = self.undecided();
        }
        Endings {
            accepted: self.best.ended.iter().map(ending).collect(),
            total,
            lost: reported(self.trapped()).floor(),
            trap: self.best.trapped.and_then(|(state, _)| detail.trap(product, state)),
            undecided: (!is_exact).then(|| self.undecided()),
        }
    }
}
