//! The order of attempts for a tape, as [`super`] explains it.

use super::diagnosis::refusal;
use super::{Budget, RECORDED_WHOLE, SMALL_TAPE};
use crate::model::{Log, Net, Semantics};
use crate::run::{Meter, Method, Phase, Result, unless_limited};
use crate::solver::chain::{Chain, Explore, Graph};
use crate::solver::endings::Unfolded;
use crate::solver::structure::Structure;
use crate::solver::tape::{Course, Recorder, Tape};
use crate::solver::traces::{Question, Symbol, Terrain, by_activities};

pub(crate) fn record(net: &Net, log: &Log, meter: &Meter<'_>) -> Result<Tape> {
    let ids = Question::translate(log, net.labels());
    let question = Question::new(log, &ids, net.labels(), meter)?;
    let variants: Vec<usize> = by_activities(&question, meter)?
        .into_iter()
        .flatten()
        .map(|variant| variant as usize)
        .collect();
    let meter = &meter.nested(log.bytes());
    let whole =
        |meter: &Meter<'_>| record_on(&Terrain::whole(net, &variants, &question)?, net, meter);
    let reduced = |meter: &Meter<'_>| {
        let structure = Structure::for_traces(net, meter)?;
        record_on(&Terrain::reduced(net, &structure, &variants, &question, meter)?, net, meter)
    };
    match meter.options.tuning.method {
        Method::Automatic => {}
        Method::Reduced => return reduced(meter),
        _ => return whole(meter),
    }
    let small =
        Budget { markings: RECORDED_WHOLE.markings + 2 * net.places().len(), ..RECORDED_WHOLE };
    let tape = match unless_limited(whole(&small.meter(net, meter)))? {
        Ok(tape) if tape.cost <= SMALL_TAPE => tape,
        Ok(tape) => {
            // Recording costs some tens of passes, so this gives up on a tape that is no shorter.
            let rival = meter.nested(tape.bytes()).within(usize::MAX, 32 * tape.cost as u64);
            unless_limited(reduced(&rival))?
                .ok()
                .filter(|other| other.cost < tape.cost)
                .unwrap_or(tape)
        }
        Err(_) => match unless_limited(reduced(&meter.nested(0)))? {
            Ok(tape) => tape,
            Err(limit) if Structure::for_traces(net, &meter.nested(0)).is_ok() => {
                return Err(refusal(limit, net, meter));
            }
            Err(_) => whole(&meter.nested(0)).map_err(|error| refusal(error, net, meter))?,
        },
    };
    log::debug!("the tape has {} operations in {} bytes", tape.cost, tape.bytes());
    Ok(tape)
}

fn record_on(terrain: &Terrain<'_>, net: &Net, meter: &Meter<'_>) -> Result<Tape> {
    let mut recorder = Recorder::new(net.transitions().len());
    let mut course = OnTerrain { terrain, chain: Chain::new(terrain.semantics()) };
    let count = terrain.paths().len();
    for (index, (variant, symbols)) in terrain.paths().enumerate() {
        meter.report(Phase::Exploring, Some(index as f64 / count as f64));
        // Similar variants are neighbours, so little of what is forgotten is needed again.
        if course.bytes() + recorder.graph_bytes() > meter.free_bytes() / 4 {
            course.chain = Chain::new(terrain.semantics());
            recorder.forget_graph();
        }
        if let Some(start) = course.arrive(Chain::INITIAL, symbols[0]) {
            let record = || recorder.record(variant, start, &symbols[1..], &mut course, meter);
            meter.holding(terrain.bytes(), record)?;
        }
    }
    Ok(recorder.finish())
}

/// The tape of a product, whose one variant is all runs that the automaton accepts.
pub(super) fn record_product(
    mut product: Unfolded<'_>,
    net: &Net,
    meter: &Meter<'_>,
) -> Result<Tape> {
    let mut recorder = Recorder::new(net.transitions().len());
    recorder.record(0, product.initial(), &[], &mut product, meter)?;
    Ok(recorder.finish())
}

struct OnTerrain<'a> {
    terrain: &'a Terrain<'a>,
    chain: Chain,
}

impl Explore for OnTerrain<'_> {
    fn graph(&self) -> &Graph {
        &self.chain.graph
    }

    fn expand(&mut self, state: u32, meter: &Meter<'_>) -> Result<()> {
        self.chain.expand(state, self.terrain.semantics(), meter)
    }

    fn bytes(&self) -> usize {
        self.chain.bytes()
    }
}

impl Course for OnTerrain<'_> {
    fn arrive(&mut self, state: u32, symbol: Symbol) -> Option<u32> {
        self.terrain.arrive(&mut self.chain, state, symbol)
    }

    fn counts(&self, _: u32) -> Result<bool> {
        Ok(true)
    }
}

impl Course for Unfolded<'_> {
    fn arrive(&mut self, _: u32, _: Symbol) -> Option<u32> {
        None
    }

    fn counts(&self, state: u32) -> Result<bool> {
        self.accepts(state)
    }
}
