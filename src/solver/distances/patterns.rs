//! A fixed list of traces, to be compared with any number of others in SIMD lanes.

use super::column::{ColumnPart, WORD_BITS, Words, advance};
use crate::run::{Error, Meter, Result};
use crate::solver::simd::with_wide_registers;

/// Two AVX2 registers, so that one can work while the other waits.
const LANES: usize = 16;
/// What advancing a word of all lanes costs, in the meter's operations.
const WORD_COST: usize = 4;
/// A long text is checked this often for having shown every pattern whole, after which nothing changes.
const CHECK_INTERVAL: usize = 128;

/// Patterns side by side.
struct PatternGroup {
    words: usize,
    lengths: [u32; LANES],
    /// By activity and word, the rows that have it. The last activity stands for all that no pattern has.
    matches: Vec<Words<LANES>>,
    /// By word, the rows that the patterns have at all.
    rows: Vec<Words<LANES>>,
}

pub(crate) struct Patterns {
    groups: Vec<PatternGroup>,
    activities: usize,
    pub lengths: Vec<usize>,
}

impl Patterns {
    /// Neighbours should have similar lengths, since a group takes as long as its longest.
    pub fn new(traces: &[&[u32]], activities: usize, meter: &Meter<'_>) -> Result<Self> {
        let longest = |group: &[&[u32]]| group.iter().map(|trace| trace.len()).max().unwrap_or(0);
        if longest(traces) > usize::from(u16::MAX) {
            return Err(Error::input(format!(
                "a trace has {} events, but earth movers' conformance takes at most {}",
                longest(traces),
                u16::MAX
            )));
        }
        let words_of = |group: &[&[u32]]| longest(group).div_ceil(WORD_BITS);
        let all_words: usize = traces.chunks(LANES).map(words_of).sum();
        meter
            .check_memory(all_words.saturating_mul((activities + 2) * size_of::<Words<LANES>>()))?;
        let group = |members: &[&[u32]]| {
            let words = words_of(members);
            let (mut matches, mut rows) =
                (vec![[0; LANES]; (activities + 1) * words], vec![[0; LANES]; words]);
            let mut lengths = [0; LANES];
            for (lane, trace) in members.iter().enumerate() {
                lengths[lane] = trace.len() as u32;
                for (row, &activity) in trace.iter().enumerate() {
                    matches[activity as usize * words + row / WORD_BITS][lane] |=
                        1 << (row % WORD_BITS);
                    rows[row / WORD_BITS][lane] |= 1 << (row % WORD_BITS);
                }
            }
            PatternGroup { words, lengths, matches, rows }
        };
        let lengths = traces.iter().map(|trace| trace.len()).collect();
        Ok(Self { groups: traces.chunks(LANES).map(group).collect(), activities, lengths })
    }

    pub fn bytes(&self) -> usize {
        self.groups.iter().map(|group| size_of_val(&group.matches[..])).sum()
    }

    /// For each text and then each pattern, the longer length less the distance. That is at most the
    /// shorter length. Two empty traces get 1, as if they had one event in common.
    ///
    /// A text shares the work for the prefix that it has in common with the one before, so they should be sorted.
    pub fn agreements(&self, texts: &[&[u32]], meter: &Meter<'_>) -> Result<Vec<u16>> {
        let common =
            |pair: &[&[u32]]| pair[0].iter().zip(pair[1]).take_while(|(a, b)| a == b).count();
        let shared: Vec<usize> =
            [0].into_iter().chain(texts.windows(2).map(common)).chain([0]).collect();
        let most_shared = shared.iter().copied().max().unwrap_or(0);
        let width = self.lengths.len();
        let mut agreements = vec![0; texts.len() * width];
        let (mut column, mut kept) = (Vec::new(), Vec::new());
        for (group, first) in self.groups.iter().zip((0..).step_by(LANES)) {
            let words = group.words;
            meter.check_memory((most_shared + 1) * words * size_of::<ColumnPart<LANES>>())?;
            kept.resize((most_shared + 1) * words, ColumnPart::FIRST);
            kept[..words].fill(ColumnPart::FIRST);
            for (index, text) in texts.iter().enumerate() {
                let (known, to_keep) = (shared[index], shared[index + 1]);
                column.clear();
                column.extend_from_slice(&kept[known * words..][..words]);
                let (found, events_read) = with_wide_registers(
                    meter.options.tuning.portable_kernels,
                    #[inline(always)]
                    || group.read(text, known, to_keep, self.activities, &mut column, &mut kept),
                );
                let row = &mut agreements[index * width..][first..width.min(first + LANES)];
                row.iter_mut().zip(found).for_each(|(entry, own)| *entry = own);
                meter.spend(WORD_COST * words * (4 + events_read))?;
            }
        }
        Ok(agreements)
    }
}

impl PatternGroup {
    /// Goes on from the `column` after the `known` events, and leaves those up to `to_keep` events in `kept`.
    /// Also returns how many events it has read.
    #[inline(always)]
    fn read(
        &self,
        text: &[u32],
        known: usize,
        to_keep: usize,
        activities: usize,
        column: &mut [ColumnPart<LANES>],
        kept: &mut [ColumnPart<LANES>],
    ) -> ([u16; LANES], usize) {
        let (words, mut position) = (self.words, known);
        for &activity in &text[known..] {
            advance(column, &self.matches[(activity as usize).min(activities) * words..][..words]);
            position += 1;
            if position <= to_keep {
                kept[position * words..][..words].copy_from_slice(column);
            } else if position % CHECK_INTERVAL == 0 && self.is_shown_whole(column) {
                break;
            }
        }
        let mut surplus = [0; LANES];
        for (part, rows) in column.iter().zip(&self.rows) {
            for lane in 0..LANES {
                surplus[lane] += (part.rises[lane] & rows[lane]).count_ones() as i32
                    - (part.falls[lane] & rows[lane]).count_ones() as i32;
            }
        }
        // The distance is the text's length plus the surplus.
        let text_length = text.len().min(i32::MAX as usize) as i32;
        let mut agreements = [0; LANES];
        for lane in 0..LANES {
            let longer = (self.lengths[lane] as i32).max(text_length).max(1);
            agreements[lane] = (longer - text_length - surplus[lane]) as u16;
        }
        (agreements, position - known)
    }

    #[inline(always)]
    fn is_shown_whole(&self, column: &[ColumnPart<LANES>]) -> bool {
        let falls_everywhere = |(part, rows): (&ColumnPart<LANES>, &Words<LANES>)| {
            (0..LANES).all(|lane| part.falls[lane] & rows[lane] == rows[lane])
        };
        column.iter().zip(&self.rows).all(falls_everywhere)
    }
}
