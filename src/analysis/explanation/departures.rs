//! Where a log leaves a net, by the mass that it loses there.

use indexmap::IndexMap;

use super::Departure;
use crate::analysis::conformance::of_semantics as conformance;
use crate::analysis::matching;
use crate::analysis::wording::percent;
use crate::model::{Log, Net, Semantics, Spelled, sum};
use crate::run::{
    Limit, Meter, Options, Phase, Result, Warnings, Workers, declare, message, unless_limited,
};
use crate::solver::{Explainer, Wanted, WorkByMass};

/// The parts of the work limit that a variant gets in each round, so that a hopeless one leaves some for the rest.
const VARIANT_SHARES: [u64; 3] = [1024, 64, 4];

/// A round has the whole work limit in each part, but ends once this much has gone to variants that it could not follow.
/// The least share lets the few rare variants of a huge log that leave the net be followed too.
const WASTED_IN_A_ROUND: WorkByMass = WorkByMass { mass_worth_all: 0.01, least_share: 32 };
/// On an unbounded net, more work often does not end a search at all.
const WASTED_IF_UNBOUNDED: WorkByMass = WorkByMass { mass_worth_all: 0.1, ..WASTED_IN_A_ROUND };
/// So many variants or more are followed in this many parts, on threads. The parts share the memory even on
/// one thread, so that the result does not depend on the threads.
const VARIANTS_WORTH_PARTS: usize = 64;
const PARTS: usize = 2;
/// The parts of the progress for telling which variants fit, and for each round of the way that is left.
const MEASURING_PROGRESS: f64 = 0.15;
const ROUND_PROGRESS: f64 = 0.55;

declare! {
    #[java("Departures")]
    /// The points at which a log's variants leave a net.
    #[derive(Clone, Debug)]
    #[non_exhaustive]
    pub struct Departures {
        /// Starting with the one that costs the most mass.
        #[serde(rename = "departures")]
        pub costs: Vec<DepartureCost>,
        /// The mass of the variants that may leave the net, but that a limit kept from being followed.
        pub unexplained: f64,
        /// What the user should know about the net, the log and how their labels match.
        #[serde(skip)]
        pub warnings: Warnings,
    }
}

declare! {
    #[java("Departures.Cost", "{mass}: {departure}")]
    /// A departure, with the variants that have it.
    #[derive(Clone, Debug)]
    #[non_exhaustive]
    pub struct DepartureCost {
        /// The point.
        #[serde(flatten)]
        pub departure: Departure,
        /// The log's mass on those variants.
        pub mass: f64,
        /// Their indices in the log, starting with the most frequent.
        #[serde(skip)]
        pub variants: Vec<usize>,
    }

    impl DepartureCost {
        #[java(skip)]
        #[serde(rename = "variants")]
        fn variant_count(&self) -> usize {
            self.variants.len()
        }
    }
}

/// Groups the variants that the net cannot produce by where they first leave it.
pub fn departures(net: &Net, log: &Log, options: &Options<'_>) -> Result<Departures> {
    of_semantics(net, log, options)
}

pub(crate) fn of_semantics(
    semantics: &dyn Semantics,
    log: &Log,
    options: &Options<'_>,
) -> Result<Departures> {
    let log = &matching::log(semantics, log, options)?;
    let spelled = Spelled::new(semantics, log.activities());
    let (semantics, meter) = (spelled.get(), &Meter::start(options, Phase::Exploring)?);
    // Any run of a variant shows that it fits, so the widest bounds will do.
    let measure = |options: &Options<'_>| {
        let loose = Options { wide_bounds: true, tolerance: 1.0, ..*options };
        conformance(semantics, log, Wanted::WhichArePossible, &loose)
    };
    let measured = meter.stage(MEASURING_PROGRESS, || meter.relaying(measure))?;
    let masses = log.probabilities();
    let by_frequency = |a: &usize, b: &usize| masses[*b].total_cmp(&masses[*a]);
    let rows = measured.variants().enumerate();
    let mut suspects: Vec<usize> =
        rows.filter(|(_, row)| row.net_log10.is_infinite()).map(|(variant, _)| variant).collect();
    suspects.sort_by(by_frequency);
    let Followed { mut departures, unfollowed, limit } =
        follow_in_parts(suspects, semantics, log, meter)?;
    departures.sort_by(|(a, _), (b, _)| by_frequency(a, b).then(a.cmp(b)));
    let mut groups: IndexMap<Departure, Vec<usize>> = IndexMap::new();
    for (variant, departure) in departures {
        groups.entry(departure).or_default().push(variant);
    }

    let cost = |(departure, variants): (Departure, Vec<usize>)| {
        let mass = variants.iter().map(|&variant| masses[variant]).sum();
        DepartureCost { departure, mass, variants }
    };
    let mut costs: Vec<DepartureCost> = groups.into_iter().map(cost).collect();
    costs.sort_by(|a, b| b.mass.total_cmp(&a.mass));
    let unexplained = sum(unfollowed.iter().map(|&variant| masses[variant]));
    let mut warnings = measured.warnings.clone();
    if let Some(limit) = limit.filter(|_| !unfollowed.is_empty()) {
        warnings.push(message![percent(unexplained), " of the log is not explained: ", limit]);
    }
    Ok(Departures { costs, unexplained, warnings })
}

#[derive(Default)]
struct Followed {
    /// With their variants.
    departures: Vec<(usize, Departure)>,
    unfollowed: Vec<usize>,
    /// The last that stopped a variant.
    limit: Option<Limit>,
}

fn follow_in_parts(
    variants: Vec<usize>,
    semantics: &dyn Semantics,
    log: &Log,
    meter: &Meter<'_>,
) -> Result<Followed> {
    let Some(net) = semantics.net().filter(|_| variants.len() >= VARIANTS_WORTH_PARTS) else {
        return follow(variants, semantics, log, meter);
    };
    let of_others = meter.free_bytes() - meter.free_bytes() / PARTS;
    let of_part = |(): &mut (), part: usize, meter: &Meter<'_>| {
        let own = variants.iter().copied().skip(part).step_by(PARTS).collect();
        follow(own, net, log, &meter.fresh_holding(of_others))
    };
    let threads = Workers::thread_count(&meter.options).min(PARTS);
    // Parts that run side by side are about equally far, so the calling thread's stands for all.
    let workers = if threads < PARTS { Workers::reporting() } else { Workers::default() };
    let mut all = Followed::default();
    for part in workers.try_map(meter, &mut vec![(); threads], PARTS, of_part)? {
        all.departures.extend(part.departures);
        all.unfollowed.extend(part.unfollowed);
        all.limit = part.limit.or(all.limit);
    }
    Ok(all)
}

fn follow(
    variants: Vec<usize>,
    semantics: &dyn Semantics,
    log: &Log,
    meter: &Meter<'_>,
) -> Result<Followed> {
    let mut found = Followed { unfollowed: variants, ..Followed::default() };
    Explainer::with(semantics, log, meter, |explainer| {
        for share in VARIANT_SHARES {
            meter.stage(ROUND_PROGRESS, || {
                found.add_round(explainer, share, semantics, log, meter)
            })?;
        }
        Ok(found)
    })
}

impl Followed {
    /// Gives each variant that is not followed yet this `share` of the work limit, while the round's work lasts.
    fn add_round(
        &mut self,
        explainer: &mut Explainer<'_>,
        share: u64,
        semantics: &dyn Semantics,
        log: &Log,
        meter: &Meter<'_>,
    ) -> Result<()> {
        let (started, most_work) = (meter.elapsed(), meter.limits().max_work);
        let open = std::mem::take(&mut self.unfollowed);
        if open.is_empty() {
            return Ok(());
        }
        let open_mass = sum(open.iter().map(|&variant| log.probabilities()[variant]));
        let is_unbounded = self.limit.is_some() && explainer.is_unbounded(meter)?;
        let wasted = if is_unbounded { WASTED_IF_UNBOUNDED } else { WASTED_IN_A_ROUND };
        let mut may_waste = wasted.of(most_work, open_mass);
        for (done, &variant) in open.iter().enumerate() {
            let before = meter.elapsed();
            let work_left = most_work.saturating_sub(before - started).min(may_waste);
            let own = meter.fresh_holding(log.bytes()).with_work(work_left.min(most_work / share));
            let reach = own.stage_among(open.len() - done, || {
                own.reporting_work(Phase::Exploring, || explainer.reach(variant, &own))
            });
            match unless_limited(reach)? {
                Ok(reach) => {
                    let departure = Departure::new(&reach, log, variant, semantics);
                    self.departures.extend(departure.map(|departure| (variant, departure)));
                }
                Err(gave_up) => {
                    may_waste = may_waste.saturating_sub(meter.elapsed() - before);
                    self.unfollowed.push(variant);
                    self.limit = Some(gave_up.limit());
                }
            }
        }
        Ok(())
    }
}
