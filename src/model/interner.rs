//! Dense `u32` ids for slices and strings, given out in order of first appearance.

use std::hash::{BuildHasher, Hash};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

#[derive(Clone, Debug)]
pub(crate) struct Interner<T> {
    items: Vec<T>,
    starts: Vec<usize>,
    /// Each id with its hash, so that growing the table does not read the slices again.
    table: HashTable<(u32, u32)>,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self { items: Vec::new(), starts: vec![0], table: HashTable::new() }
    }
}

impl<T: Copy + Eq + Hash> Interner<T> {
    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub fn get(&self, id: u32) -> &[T] {
        &self.items[self.starts[id as usize]..self.starts[id as usize + 1]]
    }

    #[inline]
    pub fn find(&self, slice: &[T]) -> Option<u32> {
        self.find_hashed(slice, short_hash(slice))
    }

    #[inline(always)]
    pub fn intern(&mut self, slice: &[T]) -> u32 {
        let hash = short_hash(slice);
        if let Some(known) = self.find_hashed(slice, hash) {
            return known;
        }
        let id = self.len() as u32;
        self.items.extend_from_slice(slice);
        self.starts.push(self.items.len());
        self.table.insert_unique(spread(hash), (id, hash), |&(_, hash)| spread(hash));
        id
    }

    #[cfg(feature = "bridges")]
    pub fn reserve(&mut self, slices: usize, items: usize) {
        self.items.reserve(items);
        self.starts.reserve(slices);
        self.table.reserve(slices, |&(_, hash)| spread(hash));
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.items[..]) + size_of_val(&self.starts[..]) + self.table.capacity() * 10
    }

    #[inline(always)]
    fn find_hashed(&self, slice: &[T], hash: u32) -> Option<u32> {
        let matches = |&(id, stored): &(u32, u32)| stored == hash && is_same(self.get(id), slice);
        self.table.find(spread(hash), matches).map(|&(id, _)| id)
    }
}

/// A packed marking has so few words that calling `memcmp`, as `==` does, costs more than comparing them.
#[inline(always)]
fn is_same<T: Eq>(own: &[T], other: &[T]) -> bool {
    match size_of::<T>() == size_of::<u64>() {
        true => own.len() == other.len() && own.iter().zip(other).all(|(own, other)| own == other),
        false => own == other,
    }
}

#[inline(always)]
fn short_hash<T: Hash>(slice: &[T]) -> u32 {
    FxBuildHasher.hash_one(slice) as u32
}

/// The table reads both the lowest and the highest bits of a hash.
#[inline]
fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Names {
    names: Vec<String>,
    ids: Interner<u8>,
}

impl Names {
    #[inline]
    pub fn intern(&mut self, name: &str) -> u32 {
        let id = self.ids.intern(name.as_bytes());
        if id as usize == self.names.len() {
            self.names.push(name.to_owned());
        }
        id
    }

    pub fn find(&self, name: &str) -> Option<u32> {
        self.ids.find(name.as_bytes())
    }

    pub fn get(&self, id: u32) -> &str {
        &self.names[id as usize]
    }

    pub fn all(&self) -> &[String] {
        &self.names
    }

    pub fn len(&self) -> usize {
        self.names.len()
    }

    pub fn bytes(&self) -> usize {
        2 * self.ids.bytes() + size_of_val(&self.names[..])
    }
}
