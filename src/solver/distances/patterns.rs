//! A fixed list of traces, to be compared with any number of others in SIMD lanes.

use super::column::{Aligned, ColumnPart, WORD_BITS, Words, advance};
use crate::run::{Error, Meter, Result};
use crate::solver::simd::with_wide_registers;

/// One AVX-512 register, or two of AVX2.
const LANES: usize = 32;
/// What advancing a word of all lanes costs, in the meter's operations.
const WORD_COST: usize = 4;
/// A long text is checked this often for having shown every pattern whole, after which nothing changes.
const CHECK_INTERVAL: usize = 128;
/// See [`advance`]. More would not fit the registers.
const EVENTS_AT_ONCE: usize = 4;
/// Starting a text and reading off its distances cost as much as this many events.
const SETUP_IN_EVENTS: usize = 4;

type AlignedPart = Aligned<ColumnPart<LANES>>;

/// Patterns side by side.
struct PatternGroup {
    words: usize,
    lengths: [u32; LANES],
    /// For each activity of the group and each word, the rows that have it. The first are for all other activities.
    matches: Vec<Aligned<Words<LANES>>>,
    /// By activity, where its words start in `matches`.
    starts: Vec<u32>,
    /// By word, the rows that the patterns have at all.
    rows: Vec<Words<LANES>>,
}

pub(crate) struct Patterns {
    groups: Vec<PatternGroup>,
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
        let lengths = traces.iter().map(|trace| trace.len()).collect();
        let (mut groups, mut bytes) = (Vec::new(), 0);
        for members in traces.chunks(LANES) {
            let words = longest(members).div_ceil(WORD_BITS);
            let group = PatternGroup::new(members, words, activities, &meter.fresh_holding(bytes))?;
            bytes += group.bytes();
            groups.push(group);
        }
        Ok(Self { groups, lengths })
    }

    pub fn bytes(&self) -> usize {
        self.groups.iter().map(PatternGroup::bytes).sum()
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
            meter.check_memory((most_shared + 1) * words * size_of::<AlignedPart>())?;
            kept.resize((most_shared + 1) * words, Aligned(ColumnPart::FIRST));
            kept[..words].fill(Aligned(ColumnPart::FIRST));
            let events_read = with_wide_registers(
                meter.options.tuning.registers,
                #[inline(always)]
                || {
                    let mut events_read = 0;
                    for (index, text) in texts.iter().enumerate() {
                        let (known, to_keep) = (shared[index], shared[index + 1]);
                        // With its length known, a column of one word stays in registers.
                        let (found, events) = if words == 1 {
                            group.read(text, known, to_keep, &mut [kept[known]], &mut kept)
                        } else {
                            column.clear();
                            column.extend_from_slice(&kept[known * words..][..words]);
                            group.read(text, known, to_keep, &mut column, &mut kept)
                        };
                        match agreements[index * width..][first..width].first_chunk_mut() {
                            Some(whole) => *whole = found,
                            None => agreements[index * width..][first..width]
                                .copy_from_slice(&found[..width - first]),
                        }
                        events_read += SETUP_IN_EVENTS + events;
                    }
                    events_read
                },
            );
            meter.spend(WORD_COST * words * events_read)?;
        }
        Ok(agreements)
    }
}

impl PatternGroup {
    fn new(members: &[&[u32]], words: usize, activities: usize, meter: &Meter<'_>) -> Result<Self> {
        let (mut starts, mut all_words) = (vec![0; activities], words);
        for &activity in members.iter().copied().flatten() {
            if starts[activity as usize] == 0 {
                (starts[activity as usize], all_words) = (all_words as u32, all_words + words);
            }
        }
        meter.check_memory(all_words * size_of::<Words<LANES>>() + size_of_val(&starts[..]))?;
        let (mut matches, mut rows) =
            (vec![Aligned([0; LANES]); all_words], vec![[0; LANES]; words]);
        let mut lengths = [0; LANES];
        for (lane, trace) in members.iter().enumerate() {
            lengths[lane] = trace.len() as u32;
            for (row, &activity) in trace.iter().enumerate() {
                let (word, bit) = (row / WORD_BITS, 1 << (row % WORD_BITS));
                matches[starts[activity as usize] as usize + word].0[lane] |= bit;
                rows[word][lane] |= bit;
            }
        }
        Ok(Self { words, lengths, matches, starts, rows })
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.matches[..]) + size_of_val(&self.starts[..])
    }

    #[inline(always)]
    fn matches_of(&self, activity: u32) -> &[Aligned<Words<LANES>>] {
        &self.matches[self.starts.get(activity as usize).map_or(0, |&start| start as usize)..]
    }

    /// Goes on from the `column` after the `known` events, and leaves those up to `to_keep` events in `kept`.
    /// Also returns how many events it has read.
    #[inline(always)]
    fn read(
        &self,
        text: &[u32],
        known: usize,
        to_keep: usize,
        column: &mut [AlignedPart],
        kept: &mut [AlignedPart],
    ) -> ([u16; LANES], usize) {
        let unshared = known.max(to_keep);
        for position in known..unshared {
            advance(column, [self.matches_of(text[position])]);
            kept[(position + 1) * column.len()..][..column.len()].copy_from_slice(column);
        }
        let mut events_read = unshared - known;
        for stretch in text[unshared..].chunks(CHECK_INTERVAL) {
            let (together, rest) = stretch.as_chunks::<EVENTS_AT_ONCE>();
            for &[first, second, third, fourth] in together {
                let of = |activity: u32| self.matches_of(activity);
                advance(column, [of(first), of(second), of(third), of(fourth)]);
            }
            for &activity in rest {
                advance(column, [self.matches_of(activity)]);
            }
            events_read += stretch.len();
            if stretch.len() == CHECK_INTERVAL && self.is_shown_whole(column) {
                break;
            }
        }
        let mut surplus = [0; LANES];
        for (Aligned(part), rows) in column.iter().zip(&self.rows) {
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
        (agreements, events_read)
    }

    #[inline(always)]
    fn is_shown_whole(&self, column: &[AlignedPart]) -> bool {
        let falls_everywhere = |(Aligned(part), rows): (&AlignedPart, &Words<LANES>)| {
            (0..LANES).all(|lane| part.falls[lane] & rows[lane] == rows[lane])
        };
        column.iter().zip(&self.rows).all(falls_everywhere)
    }
}
