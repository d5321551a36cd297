//! Counts, for all pairs of activities at once, the cases that have them together, in order, or in a row.

use crate::model::{Log, Names};
use crate::run::{Meter, Result};

/// The activities of a trace fit one word. A pair's gap is at most the share of its rarer activity.
const MOST_ACTIVITIES: usize = u128::BITS as usize;
const UNCOUNTED: u8 = u8::MAX;
/// Gaps that differ by less count as equal, so that rounding does not decide the order.
pub(super) const GAP_RESOLUTION: f64 = 1e-9;

/// From the plainest to the most particular.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Relation {
    Both,
    Later,
    Directly,
}

const RELATIONS: [Relation; 3] = [Relation::Both, Relation::Later, Relation::Directly];

/// A question about two of the counted activities, or about one twice.
#[derive(Clone, Copy)]
pub(super) struct PairQuestion {
    relation: Relation,
    first: usize,
    second: usize,
}

impl PairQuestion {
    pub fn formula(self, names: &Names) -> String {
        let quoted = |id: usize| {
            format!("\"{}\"", names.get(id as u32).replace('\\', "\\\\").replace('"', "\\\""))
        };
        let (first, second) = (quoted(self.first), quoted(self.second));
        match self.relation {
            Relation::Both => format!("F {first} & F {second}"),
            Relation::Later => format!("F({first} & X F {second})"),
            Relation::Directly => format!("F({first} & X {second})"),
        }
    }

    /// What such a case has.
    pub fn words(self, names: &Names) -> String {
        let [first, second] = [self.first, self.second].map(|id| names.get(id as u32));
        match (self.relation, self.first == self.second) {
            (Relation::Both, _) => format!("both {first:?} and {second:?}"),
            (Relation::Later, false) => format!("{first:?} and later {second:?}"),
            (Relation::Later, true) => format!("{first:?} more than once"),
            (Relation::Directly, false) => format!("{second:?} directly after {first:?}"),
            (Relation::Directly, true) => format!("{first:?} twice in a row"),
        }
    }
}

/// The activities whose pairs are counted: the commonest, of those that come with their shares.
pub(super) fn commonest<'a>(activities: impl Iterator<Item = (&'a str, f64)>) -> Names {
    let (mut all, mut names) = (Vec::from_iter(activities), Names::default());
    all.sort_by(|a, b| b.1.total_cmp(&a.1));
    all.iter().take(MOST_ACTIVITIES).for_each(|(name, _)| _ = names.intern(name));
    names
}

pub(super) struct PairCounts {
    size: usize,
    /// By an activity's id in the traces that are added.
    counted_as: Vec<u8>,
    /// By relation, first activity and second.
    masses: Vec<f64>,
    /// By activity, those that come later and those that come next, in one trace.
    followers: Vec<[u128; 2]>,
}

impl PairCounts {
    pub fn new(counted: &Names, activities: &[String]) -> Self {
        let size = counted.len();
        let counted_as = activities
            .iter()
            .map(|own| counted.find(own).map_or(UNCOUNTED, |id| id as u8))
            .collect();
        Self {
            size,
            counted_as,
            masses: vec![0.0; RELATIONS.len() * size * size],
            followers: vec![[0; 2]; size],
        }
    }

    pub fn of_log(counted: &Names, log: &Log, meter: &Meter<'_>) -> Result<Self> {
        let mut counts = Self::new(counted, log.activities());
        for (variant, &mass) in log.probabilities().iter().enumerate() {
            meter.tick(counts.add(log.trace(variant), mass))?;
        }
        Ok(counts)
    }

    /// Returns the work that it took.
    pub fn add(&mut self, trace: &[u32], mass: f64) -> usize {
        let (mut later, mut next) = (0_u128, 0_u128);
        for own in trace.iter().rev().map(|&id| self.counted_as[id as usize]) {
            if let Some([after, directly]) = self.followers.get_mut(usize::from(own)) {
                (*after, *directly) = (later, *directly | next);
            }
            next = 1_u128.checked_shl(own.into()).unwrap_or(0);
            later |= next;
        }
        for first in members(later) {
            let [after, directly] = std::mem::take(&mut self.followers[first]);
            let below = later & ((1 << first) - 1);
            for (relation, seconds) in RELATIONS.into_iter().zip([below, after, directly]) {
                let row = self.index(PairQuestion { relation, first, second: 0 });
                members(seconds).for_each(|second| self.masses[row + second] += mass);
            }
        }
        8 * (trace.len() + later.count_ones().pow(2) as usize)
    }

    fn index(&self, PairQuestion { relation, first, second }: PairQuestion) -> usize {
        (relation as usize * self.size + first) * self.size + second
    }

    pub fn mass(&self, question: PairQuestion) -> f64 {
        self.masses[self.index(question)]
    }

    /// How many questions there are, for telling what chance explains.
    pub fn questions(&self) -> usize {
        self.masses.len()
    }

    /// For each pair of activities, the question with the widest `gap`, if any has one. The widest comes first.
    pub fn widest(&self, gap: impl Fn(PairQuestion) -> Option<f64>) -> Vec<PairQuestion> {
        let mut found: Vec<(f64, PairQuestion)> = Vec::new();
        for (own, other) in (0..self.size).flat_map(|own| (0..=own).map(move |other| (own, other)))
        {
            let orders = [(own, other), (other, own)];
            let questions = RELATIONS.into_iter().flat_map(|relation| {
                orders.map(|(first, second)| PairQuestion { relation, first, second })
            });
            let asked =
                questions.filter(|own| own.relation != Relation::Both || own.second < own.first);
            let gaps = asked.filter_map(|question| Some((gap(question)?, question)));
            found.extend(
                gaps.reduce(|best, own| if own.0 > best.0 + GAP_RESOLUTION { own } else { best }),
            );
        }
        found.sort_by(|a, b| b.0.total_cmp(&a.0));
        found.into_iter().map(|(_, question)| question).collect()
    }
}

fn members(mut set: u128) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let member = (set != 0).then(|| set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        member
    })
}
