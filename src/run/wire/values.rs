//! Numbers, texts and collections on the wire.

use std::time::Duration;

use super::{FromJava, ToJava, Writer, malformed};
use crate::run::{Bounds, Message, Result, Warnings};

macro_rules! numbers {
    ($($type:ty as $sent:ty),*) => {$(
        impl ToJava for $type {
            #[inline]
            fn write(&self, out: &mut Writer) {
                out.bytes.extend_from_slice(&(*self as $sent).to_le_bytes());
            }
        }

        impl FromJava for $type {
            fn read(input: &mut &[u8]) -> Result<Self> {
                let (bytes, rest) = input.split_first_chunk().ok_or_else(malformed)?;
                *input = rest;
                Ok(<$sent>::from_le_bytes(*bytes) as Self)
            }

            fn read_many(input: &mut &[u8], count: usize) -> Result<Vec<Self>> {
                let length = count.checked_mul(size_of::<$sent>()).ok_or_else(malformed)?;
                let bytes = input.split_off(..length).ok_or_else(malformed)?;
                Ok(bytes.as_chunks().0.iter().map(|&bytes| <$sent>::from_le_bytes(bytes) as Self).collect())
            }
        }
    )*};
}

// Java checks that a count or an index is not negative before it sends one.
numbers!(u8 as u8, i32 as i32, u32 as u32, usize as u32, u64 as u64, f64 as f64);

impl ToJava for bool {
    fn write(&self, out: &mut Writer) {
        out.bytes.push((*self).into());
    }
}

impl FromJava for bool {
    fn read(input: &mut &[u8]) -> Result<Self> {
        Ok(u8::read(input)? != 0)
    }
}

impl ToJava for &str {
    fn write(&self, out: &mut Writer) {
        out.text(self.as_bytes());
    }
}

impl ToJava for String {
    fn write(&self, out: &mut Writer) {
        out.text(self.as_bytes());
    }
}

impl FromJava for String {
    fn read(input: &mut &[u8]) -> Result<Self> {
        Self::from_utf8(Vec::read(input)?).map_err(|_| malformed())
    }
}

impl<T: ToJava> ToJava for [T] {
    /// A length that does not fit is in a reply too large for a Java array.
    fn write(&self, out: &mut Writer) {
        self.len().write(out);
        self.iter().for_each(|item| item.write(out));
    }
}

impl<T: ToJava> ToJava for Vec<T> {
    fn write(&self, out: &mut Writer) {
        self[..].write(out);
    }
}

impl<T: FromJava> FromJava for Vec<T> {
    fn read(input: &mut &[u8]) -> Result<Self> {
        let count = usize::read(input)?;
        T::read_many(input, count)
    }
}

impl<T: ToJava> ToJava for Option<T> {
    fn write(&self, out: &mut Writer) {
        self.is_some().write(out);
        self.iter().for_each(|value| value.write(out));
    }
}

impl<T: FromJava> FromJava for Option<T> {
    fn read(input: &mut &[u8]) -> Result<Self> {
        bool::read(input)?.then(|| T::read(input)).transpose()
    }
}

/// A list of pairs is a map in Java.
impl<K: ToJava, V: ToJava> ToJava for (K, V) {
    fn write(&self, out: &mut Writer) {
        self.0.write(out);
        self.1.write(out);
    }
}

impl<K: FromJava, V: FromJava> FromJava for (K, V) {
    fn read(input: &mut &[u8]) -> Result<Self> {
        Ok((K::read(input)?, V::read(input)?))
    }
}

impl ToJava for () {
    fn write(&self, _: &mut Writer) {}
}

impl FromJava for () {
    fn read(_: &mut &[u8]) -> Result<Self> {
        Ok(())
    }
}

/// One number for each of two logs.
impl FromJava for [Option<u64>; 2] {
    fn read(input: &mut &[u8]) -> Result<Self> {
        Ok(<[u64; 2]>::try_from(Vec::read(input)?).map_err(|_| malformed())?.map(Some))
    }
}

impl FromJava for Duration {
    fn read(input: &mut &[u8]) -> Result<Self> {
        Ok(Self::try_from_secs_f64(f64::read(input)?).unwrap_or(Self::MAX))
    }
}

impl ToJava for Bounds {
    fn write(&self, out: &mut Writer) {
        (self.lower, self.upper).write(out);
    }
}

impl ToJava for Warnings {
    fn write(&self, out: &mut Writer) {
        self.messages().write(out);
    }
}

impl FromJava for Warnings {
    fn read(input: &mut &[u8]) -> Result<Self> {
        Vec::<Message>::read(input).map(Self::from_iter)
    }
}
