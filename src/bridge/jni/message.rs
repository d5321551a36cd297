//! The encoding of requests and replies, as in `MessageWriter.java` and `MessageReader.java`.
//!
//! Numbers are little-endian. A flag is one byte. A list, a byte string or a UTF-8 text has its
//! length before it, and an optional value a flag.

use crate::{Bounds, Error, Result};

#[derive(Default)]
pub(super) struct Writer {
    bytes: Vec<u8>,
}

impl Writer {
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    fn raw(&mut self, bytes: &[u8]) -> &mut Self {
        self.bytes.extend_from_slice(bytes);
        self
    }

    pub fn append(&mut self, other: &Self) -> &mut Self {
        self.raw(&other.bytes)
    }

    pub fn flag(&mut self, value: bool) -> &mut Self {
        self.raw(&[value.into()])
    }

    /// For counts and indices. One that does not fit is in a reply too large for a Java array.
    pub fn int(&mut self, value: usize) -> &mut Self {
        self.raw(&(value as u32).to_le_bytes())
    }

    pub fn long(&mut self, value: u64) -> &mut Self {
        self.raw(&value.to_le_bytes())
    }

    pub fn double(&mut self, value: f64) -> &mut Self {
        self.long(value.to_bits())
    }

    pub fn bounds(&mut self, bounds: Bounds) -> &mut Self {
        self.double(bounds.lower).double(bounds.upper)
    }

    pub fn blob(&mut self, bytes: &[u8]) -> &mut Self {
        self.int(bytes.len()).raw(bytes)
    }

    pub fn text(&mut self, text: &str) -> &mut Self {
        self.blob(text.as_bytes())
    }

    pub fn texts(&mut self, texts: &[String]) -> &mut Self {
        self.list(texts, |writer, text| _ = writer.text(text))
    }

    pub fn optional<T>(
        &mut self,
        value: Option<T>,
        write: impl FnOnce(&mut Self, T) -> &mut Self,
    ) -> &mut Self {
        self.flag(value.is_some());
        value.map(|value| write(self, value));
        self
    }

    pub fn list<I: IntoIterator<IntoIter: ExactSizeIterator>>(
        &mut self,
        items: I,
        mut write: impl FnMut(&mut Self, I::Item),
    ) -> &mut Self {
        let items = items.into_iter();
        self.int(items.len());
        items.for_each(|item| write(self, item));
        self
    }
}

pub(super) struct Reader<'a> {
    rest: &'a [u8],
}

pub(super) fn malformed() -> Error {
    Error::input(
        "the jar and the native library do not understand each other; use those of one release",
    )
}

impl<'a> Reader<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { rest: bytes }
    }

    fn take<const N: usize>(&mut self) -> Result<[u8; N]> {
        let (bytes, rest) = self.rest.split_first_chunk().ok_or_else(malformed)?;
        self.rest = rest;
        Ok(*bytes)
    }

    pub fn flag(&mut self) -> Result<bool> {
        Ok(self.take()? != [0])
    }

    pub fn signed(&mut self) -> Result<i32> {
        self.take().map(i32::from_le_bytes)
    }

    /// A count or an index, which Java has checked not to be negative.
    pub fn int(&mut self) -> Result<u32> {
        u32::try_from(self.signed()?).map_err(|_| malformed())
    }

    pub fn long(&mut self) -> Result<u64> {
        self.take().map(u64::from_le_bytes)
    }

    pub fn double(&mut self) -> Result<f64> {
        self.long().map(f64::from_bits)
    }

    pub fn blob(&mut self) -> Result<&'a [u8]> {
        let length = self.int()? as usize;
        self.rest.split_off(..length).ok_or_else(malformed)
    }

    pub fn text(&mut self) -> Result<&'a str> {
        std::str::from_utf8(self.blob()?).map_err(|_| malformed())
    }

    pub fn optional<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<Option<T>> {
        self.flag()?.then(|| read(self)).transpose()
    }

    pub fn list<T>(&mut self, mut read: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let length = self.int()? as usize;
        let mut items = Vec::with_capacity(length.min(self.rest.len()));
        for _ in 0..length {
            items.push(read(self)?);
        }
        Ok(items)
    }
}
