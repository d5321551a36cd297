//! A short look at the first markings of a net. It never fails for want of room.

use super::{Interner, Net, STUCK, Semantics, Successor, Successors};
use crate::run::{Meter, Result};

/// The most bytes of markings and moves that are held.
const MOST_BYTES: usize = 2 << 20;

pub(crate) struct Survey {
    pub markings: Interner<u8>,
    /// For each of the first markings, the transition and the next marking of its moves.
    pub moves: Vec<Vec<(u32, u32)>>,
}

impl Survey {
    pub fn of(net: &Net, most_markings: usize, meter: &Meter<'_>) -> Result<Self> {
        Self::from(net.initial_marking(), net, most_markings, meter)
    }

    /// Goes breadth first.
    pub fn from(
        start: &[u8],
        net: &dyn Semantics,
        most_markings: usize,
        meter: &Meter<'_>,
    ) -> Result<Self> {
        let (mut markings, mut moves) = (Interner::default(), Vec::new());
        let (mut successors, mut bytes) = (Successors::default(), 0);
        markings.intern(start);
        while moves.len() < markings.len().min(most_markings)
            && bytes + markings.bytes() < MOST_BYTES
        {
            successors.reset(MOST_BYTES);
            let listed = net.moves(markings.get(moves.len() as u32), &mut successors);
            if listed.is_err() || successors.bytes() > MOST_BYTES {
                break;
            }
            meter.tick(100 * successors.len())?;
            bytes += 32 + 8 * successors.len();
            let step = |index: usize| {
                let Successor { transition, next, .. } = successors.get(index);
                (transition, markings.intern(next))
            };
            moves.push((0..successors.len()).map(step).collect());
        }
        Ok(Self { markings, moves })
    }

    pub fn is_complete(&self) -> bool {
        self.moves.len() == self.markings.len()
    }

    /// The transitions that were seen to fire.
    pub fn fired(&self, transitions: usize) -> Vec<bool> {
        let mut fired = vec![false; transitions];
        for &(transition, _) in self.moves.iter().flatten().filter(|&&(own, _)| own != STUCK) {
            fired[transition as usize] = true;
        }
        fired
    }

    /// False if no run can end.
    pub fn may_end(&self) -> bool {
        !self.is_complete() || self.moves.iter().any(Vec::is_empty)
    }

    /// Whether some marking is sure to lead to no final one.
    pub fn has_trap(&self) -> bool {
        let mut sources = vec![Vec::new(); self.markings.len()];
        for (source, moves) in self.moves.iter().enumerate() {
            moves.iter().for_each(|&(_, target)| sources[target as usize].push(source));
        }
        let mut may_end = vec![false; self.markings.len()];
        let is_end = |&marking: &usize| self.moves.get(marking).is_none_or(Vec::is_empty);
        let mut pending: Vec<usize> = (0..may_end.len()).filter(is_end).collect();
        while let Some(marking) = pending.pop() {
            if !std::mem::replace(&mut may_end[marking], true) {
                pending.append(&mut sources[marking]);
            }
        }
        may_end.contains(&false)
    }
}
