use super::sensitivity;
use super::sensitivity::{SOLVING_PROGRESS, Sensitivity};
use crate::analysis::conformance;
use crate::analysis::conformance::Conformance;
use crate::analysis::conformance::measures;
use crate::analysis::matching;
use crate::model::{Log, Net, sum};
use crate::run::{Bounds, Error, Limits, Meter, MethodCounts, Options, Phase, Result, Workers};
use crate::solver::{
    Affordable, Answer, ByLane, Engine, Player, Probabilities, Scalar, Solved, Tape, Wanted, Wide,
    is_worth_a_tape, record, tape_to_beat_engine,
};

const LANES: usize = 4;
/// About so many vectors take the time of one, in SIMD lanes and on threads.
pub(super) const SPEED_UP: u64 = 4;

/// One net and one log, to be evaluated under many weight vectors.
///
/// The markings that the log's traces can pass through are recorded once. They are found again
/// only when a weight becomes or stops being 0, which changes what can fire. An answer never depends on
/// the calls before it, but for the rounding of its last digits.
pub struct PreparedConformance {
    net: Net,
    log: Log,
    engine: Engine,
    recording: Recording,
    /// The operations of the engine's last answer.
    engine_cost: u64,
    /// The limits and the tolerance that the engine and the recording are for.
    settings: Option<(Limits, f64)>,
}

enum Recording {
    /// The engine has not answered yet.
    Unknown,
    /// The engine answers exactly under any weights, so a tape could too.
    Possible,
    Done(Box<Tape>),
    /// The tape does not fit the limits, or would be slower than the engine.
    Useless,
    /// Whether the engine answers exactly depends on the weights, so it is always asked. The tape is
    /// there once derivatives have needed it.
    OnlyForDerivatives(Option<Box<Tape>>),
}

impl Recording {
    fn tape(&self) -> Option<&Tape> {
        match self {
            Self::Done(tape) | Self::OnlyForDerivatives(Some(tape)) => Some(tape),
            _ => None,
        }
    }
}

impl PreparedConformance {
    /// Does no work yet: the first evaluation matches the log to the net, and explores the net.
    pub fn new(net: &Net, log: &Log) -> Self {
        Self {
            net: net.clone(),
            log: log.clone(),
            engine: Engine::default(),
            recording: Recording::Unknown,
            engine_cost: 0,
            settings: None,
        }
    }

    /// uEMSC under one weight for each transition, by index.
    pub fn uemsc(&mut self, weights: &[f64], options: &Options<'_>) -> Result<Bounds> {
        let solved = self.solve(weights, Wanted::Measure, options)?;
        Ok(measures::uemsc(&self.log, &solved.answer.found))
    }

    /// All measures under one weight for each transition, by index.
    pub fn conformance(&mut self, weights: &[f64], options: &Options<'_>) -> Result<Conformance> {
        let solved = self.solve(weights, Wanted::EachVariant, options)?;
        Conformance::explained(
            &self.net,
            &self.log,
            solved,
            &Meter::start(options, Phase::Solving)?,
        )
    }

    /// uEMSC with its derivative by the logarithm of each weight. A net that only has bounds is an error.
    pub fn uemsc_gradient(
        &mut self,
        weights: &[f64],
        options: &Options<'_>,
    ) -> Result<Sensitivity> {
        let meter = Meter::start(options, Phase::Solving)?;
        self.record(weights, options)?;
        let Some(tape) = self.recording.tape() else { unreachable!("it was just recorded") };
        sensitivity::of_uemsc(tape, weights, &self.log, &meter)
    }

    /// Records the tape even if the engine is quicker.
    fn record(&mut self, weights: &[f64], options: &Options<'_>) -> Result<()> {
        self.reweigh(weights, options)?;
        let meter = Meter::start(options, Phase::Exploring)?;
        if !matches!(self.recording, Recording::Done(_)) {
            let solve = |options: &Options<'_>| self.solve_by_engine(Wanted::EachVariant, options);
            let solved = meter.attempt_stage(SOLVING_PROGRESS, || meter.relaying(solve))?;
            conformance::require_exact(
                solved.answer.found.is_exact(),
                solved.answer.exact_gave_up,
                options,
            )?;
        }
        if self.recording.tape().is_some() {
            return Ok(());
        }
        let tape = record(&self.net, &self.log, Affordable::ANY, &meter)?;
        match &mut self.recording {
            Recording::OnlyForDerivatives(kept) => *kept = Some(Box::new(tape)),
            _ => self.keep(tape),
        }
        Ok(())
    }

    /// uEMSC under each of many weight vectors. They go through SIMD lanes and threads together,
    /// which is several times as fast as one by one.
    pub fn uemsc_of_each(
        &mut self,
        vectors: &[impl AsRef<[f64]> + Sync],
        options: &Options<'_>,
    ) -> Result<Vec<Bounds>> {
        let meter = Meter::start(options, Phase::Solving)?;
        let is_zero =
            |weights: &[f64]| weights.iter().map(|&weight| weight == 0.0).collect::<Vec<_>>();
        let mut all = Vec::with_capacity(vectors.len());
        for alike in vectors.chunk_by(|a, b| is_zero(a.as_ref()) == is_zero(b.as_ref())) {
            alike.iter().try_for_each(|weights| self.reweigh(weights.as_ref(), options))?;
            if matches!(self.recording, Recording::Unknown | Recording::Possible)
                && alike.len() > LANES
            {
                self.solve_by_engine(Wanted::Measure, options)?;
                self.try_to_record(&meter)?;
            }
            let covered =
                |variant: usize, in_net: f64| in_net.min(self.log.probabilities()[variant]);
            let played = match &self.recording {
                Recording::Done(tape) => sums_under_each(tape, alike, covered, false, &meter)?,
                _ => vec![None; alike.len()],
            };
            for (weights, value) in alike.iter().zip(played) {
                let exact = value
                    .map(|value| value.min(1.0))
                    .map(|value| Bounds { lower: value, upper: value });
                all.push(exact.map_or_else(|| self.uemsc(weights.as_ref(), options), Ok)?);
            }
        }
        Ok(all)
    }

    /// About what one vector costs in [`Self::uemsc_of_each`], once one has been solved.
    pub(super) fn cost_of_each(&mut self, meter: &Meter<'_>) -> Result<u64> {
        self.try_to_record(meter)?;
        Ok(match &self.recording {
            Recording::Done(tape) => tape.cost as u64 / SPEED_UP,
            _ => self.engine_cost,
        })
    }

    fn reweigh(&mut self, weights: &[f64], options: &Options<'_>) -> Result<()> {
        if self.settings.is_none() {
            self.log = matching::log(&self.net, &self.log, options)?;
            self.net = self.net.spelled_for(self.log.activities()).into_owned();
        }
        let same_can_fire = self.net.set_weights(weights)?;
        let settings = (options.limits, options.tolerance);
        if self.settings.replace(settings) != Some(settings) || !same_can_fire {
            (self.engine, self.recording) = (Engine::default(), Recording::Unknown);
        }
        Ok(())
    }

    fn solve(&mut self, weights: &[f64], wanted: Wanted, options: &Options<'_>) -> Result<Solved> {
        self.reweigh(weights, options)?;
        if matches!(self.recording, Recording::Possible) && is_worth_a_tape(self.engine_cost) {
            self.try_to_record(&Meter::start(options, Phase::Exploring)?)?;
        }
        if let Recording::Done(tape) = &self.recording {
            let meter = Meter::start(options, Phase::Solving)?;
            let mut player = Player::<f64, 1>::new(tape, Workers::thread_count(options));
            player.forwards([weights], &meter)?;
            if !player.is_out_of_range[0] {
                let mut values = vec![Wide::ZERO; self.log.variants().len()];
                for (&variant, &[logarithm]) in tape.variants.iter().zip(&player.logarithms) {
                    values[variant] = Wide::from_log2(logarithm);
                }
                let answer = Answer::exact(Probabilities::exact(values));
                return Ok(Solved {
                    answer,
                    counts: MethodCounts::default(),
                    is_exact_for_any_weights: true,
                });
            }
        }
        self.solve_by_engine(wanted, options)
    }

    fn solve_by_engine(&mut self, wanted: Wanted, options: &Options<'_>) -> Result<Solved> {
        let held = self.recording.tape().map_or(0, Tape::bytes);
        let meter = Meter::start(options, Phase::Solving)?.fresh_holding(held);
        self.engine.reweigh(&self.net.weights());
        let solved = conformance::solve(&mut self.engine, &self.net, &self.log, wanted, &meter)?;
        self.engine_cost = meter.elapsed();
        if matches!(self.recording, Recording::Unknown | Recording::Possible) {
            self.recording = match solved.is_exact_for_any_weights {
                true => Recording::Possible,
                false => Recording::OnlyForDerivatives(None),
            };
        }
        Ok(solved)
    }

    fn try_to_record(&mut self, meter: &Meter<'_>) -> Result<()> {
        let Recording::Possible = self.recording else { return Ok(()) };
        match tape_to_beat_engine(&self.net, &self.log, self.engine_cost, meter)? {
            Some(tape) => self.keep(tape),
            None => self.recording = Recording::Useless,
        }
        Ok(())
    }

    fn keep(&mut self, tape: Tape) {
        (self.engine, self.recording) = (Engine::default(), Recording::Done(Box::new(tape)));
    }
}

/// Under each vector, the sum of what the tape's variants are `worth` at their probabilities. `None` for each that
/// the lanes cannot take, which are fewer if the sums may be [rough](Player::rough).
pub(super) fn sums_under_each(
    tape: &Tape,
    vectors: &[impl AsRef<[f64]> + Sync],
    worth: impl Fn(usize, f64) -> f64 + Sync,
    is_rough: bool,
    meter: &Meter<'_>,
) -> Result<Vec<Option<f64>>> {
    let room =
        meter.free_bytes().saturating_sub(tape.bytes()) / Player::<f64, LANES>::bytes(tape, 1);
    let batches: Vec<_> = vectors.chunks(LANES).collect();
    let threads = Workers::thread_count(&meter.options).min(room).min(batches.len());
    if threads == 0 {
        return Ok(vec![None; vectors.len()]);
    }
    let play = |player: &mut Player<'_, f64, LANES>, batch: usize, meter: &Meter<'_>| {
        let batch = batches[batch];
        player.forwards(std::array::from_fn(|lane| batch[lane % batch.len()].as_ref()), meter)?;
        let value = |lane: usize| {
            let term = |(&variant, logarithms): (&usize, &ByLane<f64, LANES>)| {
                worth(variant, libm::exp2(logarithms[lane]))
            };
            (!player.is_out_of_range[lane])
                .then(|| sum(tape.variants.iter().zip(&player.logarithms).map(term)))
        };
        Ok::<_, Error>((0..batch.len()).map(value).collect::<Vec<_>>())
    };
    let player = |_| if is_rough { Player::new(tape, 1).rough() } else { Player::new(tape, 1) };
    let mut players: Vec<_> = (0..threads).map(player).collect();
    Ok(Workers::reporting().try_map(meter, &mut players, batches.len(), play)?.concat())
}
