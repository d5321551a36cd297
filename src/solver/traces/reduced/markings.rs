//! Dense ids for packed markings. Exploring a room is mostly looking these up.

const FREE: u32 = u32::MAX;
const FIRST_CAPACITY: usize = 16;

#[derive(Default)]
pub(super) struct Markings {
    words: Vec<u64>,
    count: usize,
    /// Open addressing, at most half full.
    table: Vec<u32>,
}

impl Markings {
    pub fn len(&self) -> usize {
        self.count
    }

    pub fn bytes(&self) -> usize {
        // While the table doubles, both are held.
        size_of_val(&self.words[..]) + 3 * size_of_val(&self.table[..])
    }

    #[inline(always)]
    pub fn get(&self, id: u32, width: usize) -> &[u64] {
        &self.words[id as usize * width..][..width]
    }

    #[inline(always)]
    pub fn intern(&mut self, marking: &[u64]) -> u32 {
        if 2 * self.count >= self.table.len() {
            self.grow(marking.len());
        }
        let mut slot = self.home(marking);
        loop {
            let id = self.table[slot];
            if id == FREE {
                self.table[slot] = self.count as u32;
                self.words.extend_from_slice(marking);
                self.count += 1;
                return self.table[slot];
            }
            // A call of `memcmp` would cost more than the comparison.
            if self.get(id, marking.len()).iter().zip(marking).all(|(own, other)| own == other) {
                return id;
            }
            slot = (slot + 1) & (self.table.len() - 1);
        }
    }

    #[inline(always)]
    fn home(&self, marking: &[u64]) -> usize {
        let hash = marking.iter().fold(0, |hash: u64, &word| {
            let product = u128::from(hash ^ word) * 0x9e37_79b9_7f4a_7c15;
            product as u64 ^ (product >> 64) as u64
        });
        (hash.wrapping_mul(0xd6e8_feb8_6659_fd93) >> (64 - self.table.len().ilog2())) as usize
    }

    #[cold]
    fn grow(&mut self, width: usize) {
        self.table = vec![FREE; FIRST_CAPACITY.max(2 * self.table.len())];
        for (id, marking) in (0..).zip(self.words.chunks_exact(width)) {
            let mut slot = self.home(marking);
            while self.table[slot] != FREE {
                slot = (slot + 1) & (self.table.len() - 1);
            }
            self.table[slot] = id;
        }
    }
}
