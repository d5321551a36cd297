//! The runs that a batch of cases may take through a machine, as flat lists that new weights can reuse.

/// Masses are scaled after so many events, long before they can leave the range of a double.
pub(super) const SEGMENT_EVENTS: usize = 16;

/// A move at one position of a case. It joins two **stops**, which are places at a position.
#[derive(Clone, Copy, Default)]
pub(super) struct RunLink {
    pub from: u32,
    pub to: u32,
    pub of_move: u32,
}

/// Some positions of a case. The stops after the last of them are `first_stop..end_stop`.
#[derive(Clone, Copy)]
pub(super) struct Segment {
    pub end_link: u32,
    pub first_stop: u32,
    pub end_stop: u32,
}

pub(super) struct CaseRuns {
    pub end_segment: u32,
    pub count: f64,
}

/// Each case numbers its stops from 0, which is the start. Its last is the end.
#[derive(Default)]
pub(super) struct Lattice {
    pub links: Vec<RunLink>,
    pub segments: Vec<Segment>,
    pub cases: Vec<CaseRuns>,
    /// The moves that cases take for certain, with how often. They need no links.
    pub certain: Vec<(u32, f64)>,
}

#[derive(Default)]
pub(super) struct PassScratch {
    /// By stop: the mass that arrives, and the value of going on.
    stops: Vec<[f64; 2]>,
    scales: Vec<f64>,
}

impl Lattice {
    pub fn bytes(&self) -> usize {
        size_of_val(&self.links[..])
            + size_of_val(&self.segments[..])
            + size_of_val(&self.cases[..])
    }

    /// Takes back the drops without which a case would have no run.
    pub fn keep_needed(&self, is_dropped: &mut [bool]) {
        let (mut first_link, mut is_reached) = (0, Vec::new());
        for case in &self.cases {
            let last = self.segments[case.end_segment as usize - 1];
            let links = &self.links[std::mem::replace(&mut first_link, last.end_link as usize)
                ..last.end_link as usize];
            while links.iter().any(|link| is_dropped[link.of_move as usize]) {
                is_reached.clear();
                is_reached.resize(last.end_stop as usize, false);
                is_reached[0] = true;
                let mut blocking = None;
                for link in links {
                    match (is_reached[link.from as usize], is_dropped[link.of_move as usize]) {
                        (true, false) => is_reached[link.to as usize] = true,
                        (true, true) => blocking = Some(link.of_move as usize),
                        _ => {}
                    }
                }
                let Some(kept) = blocking.filter(|_| !is_reached[last.first_stop as usize]) else {
                    break;
                };
                is_dropped[kept] = false;
            }
        }
    }

    /// Forwards and backwards. Returns the bits of the cases, and how often they take each move.
    pub fn pass(&self, probabilities: &[f64], scratch: &mut PassScratch) -> (f64, Vec<f64>) {
        let PassScratch { stops, scales } = scratch;
        let (mut bits, mut counts) = (0.0, vec![0.0; probabilities.len()]);
        for &(of_move, count) in &self.certain {
            bits -= count * libm::log2(probabilities[of_move as usize]);
            counts[of_move as usize] += count;
        }
        let (mut first_segment, mut first_link) = (0, 0);
        for case in &self.cases {
            let segments = &self.segments[first_segment..case.end_segment as usize];
            let Some(last) = segments.last() else { continue };
            let links_of = |index: usize| {
                let start = index
                    .checked_sub(1)
                    .map_or(first_link, |before| segments[before].end_link as usize);
                &self.links[start..segments[index].end_link as usize]
            };
            stops.clear();
            stops.resize(last.end_stop as usize, [0.0; 2]);
            scales.clear();
            stops[0][0] = 1.0;
            let mut probability = 1.0;
            for (index, segment) in segments.iter().enumerate() {
                for link in links_of(index) {
                    stops[link.to as usize][0] +=
                        stops[link.from as usize][0] * probabilities[link.of_move as usize];
                }
                let reached = &mut stops[segment.first_stop as usize..segment.end_stop as usize];
                let total: f64 = reached.iter().map(|own| own[0]).sum();
                scales.push(1.0 / total);
                reached.iter_mut().for_each(|own| own[0] *= scales[index]);
                if probability < 1e-100 {
                    bits -= case.count * libm::log2(std::mem::replace(&mut probability, 1.0));
                }
                probability *= total;
            }
            if probability.is_normal() {
                bits -= case.count * libm::log2(probability);
                stops[last.first_stop as usize][1] = case.count;
                for (index, segment) in segments.iter().enumerate().rev() {
                    stops[segment.first_stop as usize..segment.end_stop as usize]
                        .iter_mut()
                        .for_each(|own| own[1] *= scales[index]);
                    for link in links_of(index).iter().rev() {
                        let value =
                            probabilities[link.of_move as usize] * stops[link.to as usize][1];
                        let from = &mut stops[link.from as usize];
                        from[1] += value;
                        counts[link.of_move as usize] += from[0] * value;
                    }
                }
            } else {
                bits = f64::INFINITY;
            }
            (first_segment, first_link) = (case.end_segment as usize, last.end_link as usize);
        }
        (bits, counts)
    }
}
