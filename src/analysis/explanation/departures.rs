//! Where a log leaves a net, by the mass that it loses there.

use indexmap::IndexMap;

use super::Departure;
use crate::analysis::conformance::of_semantics as conformance;
use crate::analysis::wording::percent;
use crate::model::{Log, Net, Semantics, Spelled, sum};
use crate::run::{Limit, Meter, Options, Phase, Result, unless_limited};
use crate::solver::{Explainer, Wanted};

/// The parts of the work limit that a variant gets at first and then, so that a hopeless one leaves some for the rest.
const VARIANT_SHARES: [u64; 2] = [64, 4];

/// Each round gets the whole limit only while this much of the log is open, and else less in proportion.
const MASS_WORTH_THE_LIMIT: f64 = 0.02;
/// But it gets at least this part, so that the few rare variants of a huge log that leave the net are followed too.
const LEAST_ROUND_SHARE: f64 = 1.0 / 32.0;

/// The points at which a log's variants leave a net.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Departures {
    /// Starting with the one that costs the most mass.
    pub costs: Vec<DepartureCost>,
    /// The mass of the variants that may leave the net, but that a limit kept from being followed.
    pub unexplained: f64,
    /// What the user should know about the net, the log and how their labels match.
    pub warnings: Vec<String>,
}

/// A departure, with the variants that have it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DepartureCost {
    /// The point.
    pub departure: Departure,
    /// The log's mass on those variants.
    pub mass: f64,
    /// Their indices in the log, starting with the most frequent.
    pub variants: Vec<usize>,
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
    let spelled = Spelled::new(semantics, log.activities());
    let semantics = spelled.get();
    // Any run of a variant shows that it fits, so the widest bounds will do.
    let measured = conformance(
        semantics,
        log,
        Wanted::EachVariant,
        &Options { wide_bounds: true, tolerance: 1.0, ..*options },
    )?;
    let meter = Meter::start(options, Phase::Exploring)?;
    let masses = log.probabilities();
    let by_frequency = |a: &usize, b: &usize| masses[*b].total_cmp(&masses[*a]);
    let rows = measured.variants().enumerate();
    let mut suspects: Vec<usize> =
        rows.filter(|(_, row)| row.net_log10.is_infinite()).map(|(variant, _)| variant).collect();
    suspects.sort_by(by_frequency);
    let Followed { groups, unfollowed, limit } = follow(suspects, semantics, log, &meter)?;

    let cost = |(departure, mut variants): (Departure, Vec<usize>)| {
        variants.sort_by(by_frequency);
        let mass = variants.iter().map(|&variant| masses[variant]).sum();
        DepartureCost { departure, mass, variants }
    };
    let mut costs: Vec<DepartureCost> = groups.into_iter().map(cost).collect();
    costs.sort_by(|a, b| b.mass.total_cmp(&a.mass));
    let unexplained = sum(unfollowed.iter().map(|&variant| masses[variant]));
    let mut warnings = measured.warnings().to_vec();
    if let Some(limit) = limit.filter(|_| !unfollowed.is_empty()) {
        warnings.push(format!("{} of the log is not explained: {limit}", percent(unexplained)));
    }
    Ok(Departures { costs, unexplained, warnings })
}

struct Followed {
    groups: IndexMap<Departure, Vec<usize>>,
    unfollowed: Vec<usize>,
    /// The last that stopped a variant.
    limit: Option<Limit>,
}

fn follow(
    variants: Vec<usize>,
    semantics: &dyn Semantics,
    log: &Log,
    meter: &Meter<'_>,
) -> Result<Followed> {
    let mut found = Followed { groups: IndexMap::new(), unfollowed: variants, limit: None };
    let most_work = meter.limits().max_work;
    Explainer::with(semantics, log, meter, |explainer| {
        for share in VARIANT_SHARES {
            let started = meter.elapsed();
            let open = std::mem::take(&mut found.unfollowed);
            let open_mass = sum(open.iter().map(|&variant| log.probabilities()[variant]));
            let round_work = (most_work as f64
                * (open_mass / MASS_WORTH_THE_LIMIT).clamp(LEAST_ROUND_SHARE, 1.0))
                as u64;
            for (done, &variant) in open.iter().enumerate() {
                let fractions =
                    done as f64 / open.len() as f64..(done + 1) as f64 / open.len() as f64;
                let work_left = round_work.saturating_sub(meter.elapsed() - started);
                let own =
                    meter.fresh_holding(log.bytes()).with_work(work_left.min(most_work / share));
                let reach = own
                    .reporting_work(Phase::Exploring, fractions, || explainer.reach(variant, &own));
                match unless_limited(reach)? {
                    Ok(reach) => {
                        if let Some(departure) = Departure::new(&reach, log, variant, semantics) {
                            found.groups.entry(departure).or_default().push(variant);
                        }
                    }
                    Err(limit) => {
                        found.unfollowed.push(variant);
                        found.limit = Some(limit.limit());
                    }
                }
            }
        }
        Ok(found)
    })
}
