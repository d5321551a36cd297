//! The passes against the engine.

use rand::{RngExt, SeedableRng};

use super::machine::PLACE_PRICE;
use super::scoring::Scorer;
use super::{Cases, END, Machine};
use crate::model::{LogBuilder, NetBuilder, Transition};
use crate::run::{Meter, Options, Phase};
use crate::solver::strategy::{Engine, Wanted};

#[test]
fn a_pass_agrees_with_the_engine() {
    let (mut random, options) = (rand_chacha::ChaCha8Rng::seed_from_u64(0), Options::default());
    let (meter, mut log) = (&Meter::start(&options, Phase::Fitting).unwrap(), LogBuilder::new());
    // The longest leave the range of a double.
    for length in (0..60).chain([700, 1_500]) {
        let trace: Vec<&str> =
            (0..length).map(|_| ["a", "b", "c"][random.random_range(0..3)]).collect();
        log.trace(trace, random.random_range(1..9));
    }
    let log = log.build().unwrap();
    let count = |index: usize| log.probabilities()[index] * log.trace_count() as f64;
    let cases =
        Cases::new((0..log.variants().len()).map(|index| (log.trace(index), count(index))), 3);
    let machine = Machine::directly_follows(&cases).split(0.25, &mut random);
    let mut net = NetBuilder::new();
    (0..machine.places()).for_each(|place| _ = net.place(u64::from(place == 1)));
    for own in &machine.moves {
        let label = (own.label != END).then(|| log.activities()[own.label as usize].clone());
        net.transition(
            Transition::new(label, own.count)
                .input(own.from as usize, 1)
                .output(own.to as usize, 1),
        );
    }
    let (net, engine) = (net.build().unwrap(), &mut Engine::default());
    let solved =
        engine.solve(&net, &log, &|found| found.bounds(0), Wanted::EachVariant, meter).unwrap();
    let expected: f64 = solved
        .answer
        .found
        .lower
        .iter()
        .enumerate()
        .map(|(index, own)| -count(index) * own.log2())
        .sum();
    let scored = Scorer::new(&cases, meter).score(machine.clone(), None, 1, meter).unwrap();
    let bits = scored.total(0.0) - PLACE_PRICE * (machine.places() - 1) as f64;
    // The lattice leaves out the unlikeliest runs.
    assert!((0.0..1e-3).contains(&(bits / expected - 1.0 + 1e-12)), "{bits} is not {expected}");
    let events: f64 = scored.machine.moves.iter().map(|own| own.count).sum();
    assert!((events - (log.event_count() + log.trace_count()) as f64).abs() < 1e-6);
}
