//! What the fuzz targets share. Whatever parses is also solved, written and read back.

use std::io::Cursor;

use slpn_native::*;

/// Small limits keep each run short.
pub fn options() -> Options<'static> {
    let mut options = Options::default();
    options.threads = 1;
    options.limits.max_markings = 200;
    options.limits.max_memory_mb = 16;
    options.limits.max_work = 100_000;
    options.limits.max_automaton_states = 200;
    options
}

pub fn source(bytes: &[u8]) -> Source {
    Source::stream("input", Cursor::new(bytes.to_vec()))
}

/// Reads a net or a log. Its format is told by content, so a target's seeds decide what it covers.
pub fn exercise(bytes: &[u8], format: &ReadOptions) -> Option<Net> {
    let (mut written, plain) = (Vec::new(), ReadOptions::default());
    match read(source(bytes), format, &options()) {
        Ok(Content::Net(net)) => {
            let trace = net.transitions().iter().filter_map(Transition::label).take(2);
            if let Ok(found) = trace_probability(&net, trace, &options()) {
                assert!(0.0 <= found.bounds.lower && found.bounds.lower <= found.bounds.upper);
            }
            if let Ok(found) = outcomes(&net, &options()) {
                let missing = 1.0 - found.probability_of(|_| true) - found.livelock - found.stuck;
                assert!(-1e-9 < missing && missing < found.undecided + 1e-9);
            }
            _ = likeliest_traces(&net, Enough::traces(3), &options());
            let mut log = LogBuilder::new();
            log.trace(net.transitions().iter().filter_map(Transition::label).take(1), 1);
            _ = conformance(&net, &log.build().unwrap(), &options());
            if write_slpn(&net, Sink::stream("output", &mut written), &options()).is_ok() {
                let again = read_net(source(&written), &plain, &options()).unwrap();
                let labels = again.transitions().iter().map(Transition::label);
                assert!(labels.eq(net.transitions().iter().map(Transition::label)));
            }
            return Some(*net);
        }
        Ok(Content::Log(log)) => {
            if write_slang(&log, Sink::stream("output", &mut written), &options()).is_ok() {
                let again = read_log(source(&written), &plain, &options()).unwrap();
                assert!(
                    again
                        .variants()
                        .zip(log.variants())
                        .all(|(a, b)| a.activities().eq(b.activities()))
                );
            }
        }
        Err(_) => {}
    }
    None
}

pub fn looping_net() -> Net {
    let mut net = NetBuilder::new();
    let place = net.place(1);
    net.transition(Transition::labelled("a", 1.0).input(place, 1).output(place, 1));
    net.transition(Transition::labelled("b", 1.0).input(place, 1));
    net.build().unwrap()
}

pub fn solve(specification: Result<Specification>) {
    if let Ok(found) =
        specification.and_then(|it| specification_probability(&looping_net(), &it, &options()))
    {
        assert!((0.0..=1.0).contains(&found.value));
    }
}
