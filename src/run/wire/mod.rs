//! How values cross between Java and Rust. It is here so that each result can say so where it is declared.
//!
//! Numbers are little-endian, a flag is one byte, and a constant of an enum is its position. A list has its length
//! before it, and an optional value a flag. A record is its members in order.
//!
//! A text from Java is a list of UTF-8 bytes. A text for Java is that too, unless the message has had it: then it is
//! the one's complement of its number among the message's texts. Making strings is most of Java's cost for a reply.

mod records;
#[cfg(test)]
mod shape;
mod values;

use std::hash::BuildHasher;
use std::ops::Range;

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use rustc_hash::FxBuildHasher;

pub(crate) use self::records::{constants, member, options, readable, record};
/// Only the generator, which is a test, needs to know a type's shape.
#[cfg(not(test))]
pub(crate) use std::any::Any as Shaped;

#[cfg(test)]
pub(crate) use self::shape::{Class, ClassMember, Shape, Shaped, doc_line};
use super::{Error, Result};

pub(crate) trait ToJava {
    fn write(&self, out: &mut Writer);
}

pub(crate) trait FromJava: Sized {
    fn read(input: &mut &[u8]) -> Result<Self>;

    fn read_many(input: &mut &[u8], count: usize) -> Result<Vec<Self>> {
        let mut items = Vec::with_capacity(count.min(input.len()));
        for _ in 0..count {
            items.push(Self::read(input)?);
        }
        Ok(items)
    }

    /// Reads a whole message, which must have nothing after it.
    fn read_to_end(mut input: &[u8]) -> Result<Self> {
        let value = Self::read(&mut input)?;
        if input.is_empty() { Ok(value) } else { Err(malformed()) }
    }
}

#[derive(Default)]
pub(crate) struct Writer {
    pub bytes: Vec<u8>,
    /// Where each text is in the bytes, and its number.
    texts: HashTable<(Range<usize>, i32)>,
}

impl Writer {
    pub fn of(value: &impl ToJava) -> Self {
        let mut out = Self { bytes: Vec::with_capacity(64), ..Self::default() };
        value.write(&mut out);
        out
    }

    fn text(&mut self, text: &[u8]) {
        let (Self { bytes, texts }, hash) = (self, |text: &[u8]| FxBuildHasher.hash_one(text));
        let number = texts.len() as i32;
        let is_same = |(at, _): &(Range<usize>, i32)| bytes[at.clone()] == *text;
        match texts.entry(hash(text), is_same, |(at, _)| hash(&bytes[at.clone()])) {
            Entry::Occupied(known) => bytes.extend_from_slice(&(!known.get().1).to_le_bytes()),
            Entry::Vacant(new) => {
                bytes.extend_from_slice(&(text.len() as u32).to_le_bytes());
                new.insert((bytes.len()..bytes.len() + text.len(), number));
                bytes.extend_from_slice(text);
            }
        }
    }
}

pub(crate) fn malformed() -> Error {
    Error::input(
        "the jar and the native library do not understand each other; use those of one release",
    )
}
