pub(crate) mod loss;
pub(crate) mod measures;

use self::loss::Loss;
use super::matching::lifecycles;
use super::warnings::{labels, livelock};
use crate::analysis::matching;
use crate::model::{Log, Net, Semantics, Spelled, Variant, sum};
use crate::run::{
    Bounds, Error, GaveUp, Limit, Message, Meter, MethodCounts, NetValue, Options, Phase, Result,
    Warnings, message,
};
use crate::solver::{Engine, Probabilities, Solved, Wanted, Wide};

/// How well a log conforms to a net: uEMSC and the other measures, from one pass.
pub fn conformance(net: &Net, log: &Log, options: &Options<'_>) -> Result<Conformance> {
    of_semantics(net, log, Wanted::EachVariant, options)
}

/// Like [`conformance`], but it only works until uEMSC meets the tolerance. That is sooner on a net
/// that only has bounds, where the other measures and the ceiling may then be left open.
pub fn uemsc(net: &Net, log: &Log, options: &Options<'_>) -> Result<Conformance> {
    of_semantics(net, log, Wanted::Measure, options)
}

pub(crate) fn of_semantics(
    semantics: &dyn Semantics,
    log: &Log,
    wanted: Wanted,
    options: &Options<'_>,
) -> Result<Conformance> {
    let log = &matching::log(semantics, log, options)?;
    let spelled = Spelled::new(semantics, log.activities());
    let meter = Meter::start(options, Phase::Solving)?;
    let solved = solve(&mut Engine::default(), spelled.get(), log, wanted, &meter)?;
    Conformance::explained(spelled.get(), log, solved, &meter)
}

pub(crate) fn solve(
    engine: &mut Engine,
    semantics: &dyn Semantics,
    log: &Log,
    wanted: Wanted,
    meter: &Meter<'_>,
) -> Result<Solved> {
    engine.solve(semantics, log, &|found| measures::uemsc(log, found), wanted, meter)
}

/// The net's probability of each variant of a log, and the measures that follow from them.
#[derive(Clone, Debug)]
pub struct Conformance {
    log: Log,
    in_net: Probabilities,
    counts: MethodCounts,
    exact_gave_up: Option<GaveUp>,
    pub(crate) warnings: Warnings,
}

impl Conformance {
    pub(super) fn explained(
        semantics: &dyn Semantics,
        log: &Log,
        Solved { answer, counts, .. }: Solved,
        meter: &Meter<'_>,
    ) -> Result<Self> {
        let (in_net, mut warnings) = (answer.found, semantics.warnings().and(&answer.warnings));
        warnings.add(log.all_warnings());
        let is_zero = in_net.lower.iter().all(|probability| probability.is_zero());
        warnings.extend(labels::of_labels(&semantics.labels().activities, log, is_zero));
        let is_possible = |variant: usize| !in_net.lower[variant].is_zero();
        warnings.extend(lifecycles::warning(semantics, log, is_possible));
        if let Some(model) = semantics.net() {
            if is_zero {
                warnings.extend(labels::of_zero_weights(model));
            }
            let ending = sum(in_net.lower.iter().map(|probability| probability.to_probability()));
            warnings.extend(livelock::warning(model, ending, meter)?);
        }
        Ok(Self { log: log.clone(), in_net, counts, exact_gave_up: answer.exact_gave_up, warnings })
    }

    /// For this project's tests, which check that each method is reached.
    #[doc(hidden)]
    pub fn method_counts(&self) -> MethodCounts {
        self.counts
    }

    /// Unit earth movers' stochastic conformance. If it is not exact, this is the lower bound.
    pub fn uemsc(&self) -> f64 {
        self.bounds().lower
    }

    /// uEMSC, with how sure it is.
    pub fn number(&self) -> NetValue {
        NetValue::within(self.bounds(), self.is_exact())
    }

    /// The bounds on uEMSC.
    pub fn bounds(&self) -> Bounds {
        measures::uemsc(&self.log, &self.in_net)
    }

    /// The log's mass on the variants that the net can produce. No weights give a higher uEMSC.
    /// `None` if the bounds leave open whether the net has some variant at all.
    pub fn ceiling(&self) -> Option<f64> {
        measures::ceiling(&self.log, &self.in_net)
    }

    /// Splits 1 − uEMSC between the net's structure and its weights. `None` where the ceiling is.
    pub fn loss(&self) -> Option<Loss> {
        let lost_where = |is_absent: bool| {
            // Not by way of `variants`, whose logarithms cost more than all of this.
            let in_log = self.log.probabilities();
            let variants = (0..in_log.len())
                .filter(|&variant| self.in_net.lower[variant].is_zero() == is_absent);
            let lost = |variant: usize| lost_mass(in_log[variant], self.in_net.bounds(variant));
            sum(variants.map(lost)).min(1.0)
        };
        self.ceiling().map(|_| Loss::new(lost_where(true), lost_where(false), self.bounds()))
    }

    /// Whether every value is exact up to rounding, because no mass was dropped.
    pub fn is_exact(&self) -> bool {
        self.in_net.is_exact()
    }

    pub(super) fn require_exact(&self, options: &Options<'_>) -> Result<()> {
        require_exact(self.is_exact(), self.exact_gave_up, options)
    }

    /// One minus the Hellinger distance.
    pub fn hellinger(&self) -> Bounds {
        measures::HELLINGER.of(&self.log, &self.in_net)
    }

    /// One minus the symmetric chi-squared distance.
    pub fn chi_squared(&self) -> Bounds {
        measures::CHI_SQUARED.of(&self.log, &self.in_net)
    }

    /// One minus the Jensen-Shannon distance.
    pub fn jensen_shannon(&self) -> Bounds {
        measures::JENSEN_SHANNON.of(&self.log, &self.in_net)
    }

    /// Entropic relevance in bits, where lower is better. `None` if the bounds leave open whether
    /// the net has some variant at all.
    pub fn entropic_relevance(&self) -> Option<Bounds> {
        measures::entropic_relevance(&self.log, &self.in_net)
    }

    /// Each variant, in the log's order.
    pub fn variants(&self) -> impl ExactSizeIterator<Item = VariantConformance<'_>> {
        self.log.variants().enumerate().map(|(index, variant)| VariantConformance {
            variant,
            net_probability: self.in_net.bounds(index),
            net_log10: self.in_net.lower[index].log10(),
        })
    }

    #[cfg(feature = "bridges")]
    pub(crate) fn log(&self) -> &Log {
        &self.log
    }

    /// By variant. They are lower bounds unless the result is exact.
    pub(crate) fn net_probabilities(&self) -> &[Wide] {
        &self.in_net.lower
    }

    /// Each variant, starting with those that lose the most mass.
    pub fn variants_by_loss(&self) -> Vec<VariantConformance<'_>> {
        VariantConformance::by_loss(self.variants().collect())
    }

    /// What the user should know about the net, the log and how their labels match.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The warnings as data.
    pub fn messages(&self) -> &[Message] {
        self.warnings.messages()
    }
}

/// For derivatives, which bounds do not give.
pub(super) fn require_exact(
    is_exact: bool,
    gave_up: Option<GaveUp>,
    options: &Options<'_>,
) -> Result<()> {
    const NEED: &str = "derivatives and fitting need exact probabilities, but after these traces this net only has bounds: ";
    let limit = gave_up.map_or(Limit::Markings(options.limits.max_markings), GaveUp::limit);
    if is_exact { Ok(()) } else { Err(Error::from(limit).reworded(|limit| message![NEED, limit])) }
}

/// A variant with its probability in the net.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct VariantConformance<'a> {
    /// The trace and its probability in the log.
    pub variant: Variant<'a>,
    /// Its probability in the net, which shows as 0 below about 5e-324.
    pub net_probability: Bounds,
    /// The decimal logarithm of that, or of its lower bound. It does not underflow. Minus infinity is a
    /// true 0 only if the upper bound is 0 too.
    pub net_log10: f64,
}

impl VariantConformance<'_> {
    pub(crate) fn by_loss(mut variants: Vec<Self>) -> Vec<Self> {
        variants.sort_by(|a, b| b.lost_mass().total_cmp(&a.lost_mass()));
        variants
    }

    /// What this variant takes off uEMSC: its log probability beyond its net probability.
    pub fn lost_mass(&self) -> f64 {
        lost_mass(self.variant.probability(), self.net_probability)
    }
}

fn lost_mass(in_log: f64, in_net: Bounds) -> f64 {
    (in_log - in_net.lower).max(0.0)
}
