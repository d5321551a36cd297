//! Compliance of a log, by counting its cases.

use std::collections::BTreeMap;

use super::delta;
use super::{Compliance, Verdict, named_activities, require_constraints};
use crate::analysis::log_shares::CaseCounter;
use crate::analysis::matching;
use crate::model::{Automaton, Log};
use crate::run::{Meter, NetValue, Options, Phase, Result};
use crate::spec::{Constraint, Joint};

/// Checks the shares of a log's cases against constraints, as [`compliance`](crate::compliance) checks a net.
pub fn log_compliance(
    log: &Log,
    constraints: &[Constraint],
    options: &Options<'_>,
) -> Result<Compliance> {
    let meter = &Meter::start(options, Phase::Solving)?;
    require_constraints(constraints)?;
    let constraints = &*matching::constraints(log.into(), constraints, options)?;
    let counter = CaseCounter::new(log, constraints.len());
    let judge = |constraint: &Constraint| {
        let found = counter.of_automaton(constraint.specification(), None, meter)?;
        Ok(Verdict {
            log_share: Some(found),
            ..Verdict::new(constraint, NetValue::exact(found.share), options)
        })
    };
    let verdicts: Vec<Verdict> = constraints.iter().map(judge).collect::<Result<_>>()?;
    let count = |joint: &Joint, meter: &Meter<'_>| {
        let mut occurring = BTreeMap::new();
        for variant in log.variants() {
            meter.tick(10 * variant.activities().len())?;
            let step = |state: u32, activity: &str| {
                joint.step(state, activity).map(Option::unwrap_or_default)
            };
            let last = variant.activities().try_fold(0, step)?;
            *occurring.entry(joint.scenario(last)).or_default() += variant.probability();
        }
        Ok(occurring)
    };
    let scenarios =
        delta::analyse(count, constraints, verdicts.iter().all(|own| own.satisfied), meter)?;
    let warnings = counter.warnings(&named_activities(constraints));
    Ok(Compliance::new(constraints, verdicts, scenarios, warnings, options))
}
