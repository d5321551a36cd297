use crate::analysis::log_shares::{CaseCounter, LogShare};
use crate::analysis::warnings::livelock;
use crate::model::{Log, Net, Semantics};
use crate::run::NetValue;
use crate::run::{Error, Message, Meter, Options, Phase, Result, Warnings, declare};
use crate::solver::{Likeliest, Scalar, Wide, is_certain, likeliest};

/// What a sum of probabilities may fall short of a mass by rounding.
const ROUNDING: f64 = 1e-13;

/// When to stop listing traces: at whichever comes first.
#[derive(Clone, Copy, Debug)]
pub struct Enough {
    traces: usize,
    mass: Option<f64>,
}

impl Enough {
    /// So many traces.
    pub fn traces(traces: usize) -> Self {
        Self { traces, mass: None }
    }

    /// As many as cover this probability together.
    pub fn mass(mass: f64) -> Self {
        Self::traces(usize::MAX).or_mass(mass)
    }

    /// Or fewer, if those cover this probability together.
    #[must_use]
    pub fn or_mass(self, mass: f64) -> Self {
        Self { mass: Some(mass), ..self }
    }

    fn check(self) -> Result<()> {
        if let Some(mass) = self.mass.filter(|&mass| !(mass > 0.0 && mass <= 1.0)) {
            return Err(Error::input(format!(
                "the mass to cover is {mass}, but must be above 0 and at most 1"
            )));
        }
        match self.traces {
            0 => Err(Error::input("the number of traces is 0, but must be at least 1")),
            _ => Ok(()),
        }
    }

    /// It is enough from 1 on.
    fn progress(self, count: usize, covered: f64) -> f64 {
        let of_mass = self.mass.map_or(0.0, |mass| covered / (mass * (1.0 - ROUNDING)));
        of_mass.max(count as f64 / self.traces as f64)
    }
}

declare! {
    #[java("LikeliestTraces", "{traces}")]
    /// The likeliest traces of a net. Unless a limit was reached, no trace that is left out is likelier than the last.
    #[derive(Clone, Debug)]
    #[non_exhaustive]
    pub struct LikeliestTraces {
        /// From the likeliest down.
        pub traces: Vec<RankedTrace>,
        /// So many of the first are certain to be the likeliest. The others are the likeliest that were found
        /// before the limit.
        pub certain: usize,
        /// No trace that is left out has a higher probability than this.
        pub others_at_most: f64,
        /// The sum of their probabilities.
        pub covered: f64,
        /// Whether the net has no other trace.
        #[serde(rename = "all")]
        pub are_all: bool,
        /// The limit that ended the search before enough were certain, if one did.
        #[java(skip)]
        #[serde(skip)]
        pub limit: Option<String>,
        /// What the user should know about the net.
        #[serde(skip)]
        pub warnings: Warnings,
        /// The limit that ended the search before enough were certain, if one did.
        #[java(getLimit)]
        #[serde(skip)]
        stopped_by: Option<Message>,
    }

    impl LikeliestTraces {
        #[java(skip)]
        fn complete(&self) -> bool {
            self.stopped_by.is_none()
        }
    }
}

declare! {
    #[java("RankedTrace", "{probability} {trace}")]
    /// A trace with its exact probability, over all its runs.
    #[derive(Clone, Debug)]
    #[non_exhaustive]
    pub struct RankedTrace {
        /// The activities in order.
        pub trace: Vec<String>,
        /// It shows as 0 below about 5e-324.
        pub probability: f64,
        /// The decimal logarithm of the probability, which does not underflow.
        pub log10: f64,
        /// The same in the log, if the net knows one or the question was put to one.
        #[serde(flatten)]
        pub log_share: Option<LogShare>,
    }
}

/// Lists the likeliest traces. If a limit is reached, it gives those that it has found, and says which are certain.
pub fn likeliest_traces(
    net: &Net,
    enough: Enough,
    options: &Options<'_>,
) -> Result<LikeliestTraces> {
    of_semantics(net, enough, options)
}

/// Lists a log's commonest traces, as [`likeliest_traces`] does for a net.
pub fn commonest_traces(log: &Log, enough: Enough) -> Result<LikeliestTraces> {
    enough.check()?;
    let (counter, mut variants) =
        (CaseCounter::new(log, 1), Vec::from_iter(log.variants().enumerate()));
    variants.sort_by(|(_, a), (_, b)| b.probability().total_cmp(&a.probability()));
    let (mut traces, mut covered) = (Vec::new(), 0.0);
    for &(index, variant) in &variants {
        if enough.progress(traces.len(), covered) >= 1.0 {
            break;
        }
        let (probability, log_share) =
            (variant.probability(), Some(counter.of_variants([index], None)));
        let trace = variant.activities().map(String::from).collect();
        traces.push(RankedTrace { trace, probability, log10: libm::log10(probability), log_share });
        covered += probability;
    }
    Ok(LikeliestTraces {
        certain: traces.len(),
        others_at_most: variants.get(traces.len()).map_or(0.0, |(_, next)| next.probability()),
        covered: counter.of_variants(variants[..traces.len()].iter().map(|own| own.0), None).share,
        are_all: traces.len() == variants.len(),
        traces,
        limit: None,
        stopped_by: None,
        warnings: log.all_warnings().clone(),
    })
}

pub(crate) fn of_semantics(
    semantics: &dyn Semantics,
    enough: Enough,
    options: &Options<'_>,
) -> Result<LikeliestTraces> {
    let meter = Meter::start(options, Phase::Solving)?;
    enough.check()?;
    let spelled =
        semantics.net().and_then(|net| Some(net.spelled_for(net.log.as_ref()?.activities())));
    let semantics = spelled.as_deref().map_or(semantics, |net| net);
    let progress = |count: usize, covered: Wide| enough.progress(count, covered.to_f64());
    let Likeliest { traces, stopped } = likeliest(semantics, progress, &meter)?;
    let covered = traces.iter().fold(Wide::ZERO, |sum, &(_, own)| sum + own);
    let are_all = stopped.is_none() && progress(traces.len(), covered) < 1.0;
    let last = traces.last().filter(|_| !are_all).map_or(Wide::ZERO, |&(_, own)| own);
    let rest = stopped.as_ref().map_or(last, |&(_, rest)| rest);
    let labels = &semantics.labels().activities;
    let counter = CaseCounter::beside(semantics, traces.len());
    let ranked = |(ids, own): &(Vec<u32>, Wide)| {
        let trace: Vec<String> = ids.iter().map(|&id| labels.get(id).to_owned()).collect();
        let probability = own.to_probability();
        let log_share =
            counter.as_ref().map(|log| log.of_trace(&trace, Some(NetValue::exact(probability))));
        RankedTrace { trace, probability, log10: own.log10(), log_share }
    };
    let (covered, mut warnings) = (covered.to_probability(), semantics.warnings());
    counter.iter().for_each(|own| warnings.add(own.log.all_warnings()));
    if let Some(net) = semantics.net() {
        warnings.extend(livelock::warning(net, covered, &meter)?);
    }
    Ok(LikeliestTraces {
        certain: traces.partition_point(|&(_, own)| is_certain(own, rest)),
        others_at_most: rest.ceiling(),
        traces: traces.iter().map(ranked).collect(),
        covered,
        are_all,
        limit: stopped.as_ref().map(|(error, _)| error.to_string()),
        stopped_by: stopped.map(|(error, _)| error.message()),
        warnings,
    })
}
