//! How messages cross between Java and Rust.
//!
//! Each is declared once, with [`message`] or [`codes`], beside the function that serves it.
//! `Wire.java` is generated from those declarations, and a test holds it current.
//!
//! Numbers are little-endian, and a flag is one byte. A list or a UTF-8 text has its length before
//! it, and an optional value a flag. A message is its fields in order.

use crate::run::{Error, Result};

pub(super) trait Wire: Sized {
    fn write(&self, out: &mut Vec<u8>);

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

    #[cfg(test)]
    fn shape() -> Shape;
}

/// What the generator needs to know of a type.
#[cfg(test)]
#[derive(Clone, PartialEq)]
pub(super) enum Shape {
    /// A Java type, and the method of `MessageReader` and `MessageWriter` for it.
    Plain(&'static str, &'static str),
    List(Box<Shape>),
    Optional(Box<Shape>),
    Message(&'static str, Vec<(&'static str, Shape)>),
    /// A Java enum, with the code of each constant.
    Codes(&'static str, Vec<(&'static str, u32)>),
}

pub(super) fn malformed() -> Error {
    Error::input(
        "the jar and the native library do not understand each other; use those of one release",
    )
}

macro_rules! message {
    ($(#[$doc:meta])* struct $name:ident { $($(#[$field_doc:meta])* $field:ident: $type:ty),* $(,)? }) => {
        $(#[$doc])*
        pub(in crate::bridge::jni) struct $name { $($(#[$field_doc])* pub $field: $type),* }

        impl $crate::bridge::jni::wire::Wire for $name {
            fn write(&self, _out: &mut Vec<u8>) {
                $($crate::bridge::jni::wire::Wire::write(&self.$field, _out);)*
            }

            fn read(_input: &mut &[u8]) -> $crate::run::Result<Self> {
                Ok(Self { $($field: $crate::bridge::jni::wire::Wire::read(_input)?),* })
            }

            #[cfg(test)]
            fn shape() -> $crate::bridge::jni::wire::Shape {
                let fields = vec![$((stringify!($field), <$type as $crate::bridge::jni::wire::Wire>::shape())),*];
                $crate::bridge::jni::wire::Shape::Message(stringify!($name), fields)
            }
        }
    };
}

/// Gives each variant of an enum a code. In Java it is the constant of the same name.
macro_rules! codes {
    ($name:ident { $($variant:ident = $code:literal),* $(,)? }) => {
        impl $crate::bridge::jni::wire::Wire for $name {
            fn write(&self, out: &mut Vec<u8>) {
                let code: u32 = match self { $(Self::$variant => $code),* };
                $crate::bridge::jni::wire::Wire::write(&code, out);
            }

            fn read(input: &mut &[u8]) -> $crate::run::Result<Self> {
                match <u32 as $crate::bridge::jni::wire::Wire>::read(input)? {
                    $($code => Ok(Self::$variant),)*
                    _ => Err($crate::bridge::jni::wire::malformed()),
                }
            }

            #[cfg(test)]
            fn shape() -> $crate::bridge::jni::wire::Shape {
                let constants = vec![$((stringify!($variant), $code)),*];
                $crate::bridge::jni::wire::Shape::Codes(stringify!($name), constants)
            }
        }
    };
}

pub(super) use {codes, message};

macro_rules! number {
    ($($type:ty: $java:literal $method:literal),*) => {$(
        impl Wire for $type {
            #[inline]
            fn write(&self, out: &mut Vec<u8>) {
                out.extend_from_slice(&self.to_le_bytes());
            }

            fn read(input: &mut &[u8]) -> Result<Self> {
                let (bytes, rest) = input.split_first_chunk().ok_or_else(malformed)?;
                *input = rest;
                Ok(Self::from_le_bytes(*bytes))
            }

            fn read_many(input: &mut &[u8], count: usize) -> Result<Vec<Self>> {
                let length = count.checked_mul(size_of::<Self>()).ok_or_else(malformed)?;
                let bytes = input.split_off(..length).ok_or_else(malformed)?;
                Ok(bytes.as_chunks().0.iter().map(|&bytes| Self::from_le_bytes(bytes)).collect())
            }

            #[cfg(test)]
            fn shape() -> Shape {
                Shape::Plain($java, $method)
            }
        }
    )*};
}

// Java checks that a count or an index is not negative before it sends one.
number!(u8: "byte" "octet", i32: "int" "integer", u32: "int" "integer");
number!(u64: "long" "longInteger", f64: "double" "real");

impl Wire for bool {
    fn write(&self, out: &mut Vec<u8>) {
        out.push((*self).into());
    }

    fn read(input: &mut &[u8]) -> Result<Self> {
        Ok(u8::read(input)? != 0)
    }

    #[cfg(test)]
    fn shape() -> Shape {
        Shape::Plain("boolean", "flag")
    }
}

impl Wire for String {
    fn write(&self, out: &mut Vec<u8>) {
        (self.len() as u32).write(out);
        out.extend_from_slice(self.as_bytes());
    }

    fn read(input: &mut &[u8]) -> Result<Self> {
        Self::from_utf8(Vec::read(input)?).map_err(|_| malformed())
    }

    #[cfg(test)]
    fn shape() -> Shape {
        Shape::Plain("String", "text")
    }
}

impl<T: Wire> Wire for Vec<T> {
    /// A length that does not fit is in a reply too large for a Java array.
    fn write(&self, out: &mut Vec<u8>) {
        (self.len() as u32).write(out);
        self.iter().for_each(|item| item.write(out));
    }

    fn read(input: &mut &[u8]) -> Result<Self> {
        let count = u32::read(input)?;
        T::read_many(input, count as usize)
    }

    #[cfg(test)]
    fn shape() -> Shape {
        Shape::List(Box::new(T::shape()))
    }
}

impl<T: Wire> Wire for Option<T> {
    fn write(&self, out: &mut Vec<u8>) {
        self.is_some().write(out);
        self.iter().for_each(|value| value.write(out));
    }

    fn read(input: &mut &[u8]) -> Result<Self> {
        bool::read(input)?.then(|| T::read(input)).transpose()
    }

    #[cfg(test)]
    fn shape() -> Shape {
        Shape::Optional(Box::new(T::shape()))
    }
}

impl Wire for () {
    fn write(&self, _: &mut Vec<u8>) {}

    fn read(_: &mut &[u8]) -> Result<Self> {
        Ok(())
    }

    #[cfg(test)]
    fn shape() -> Shape {
        Shape::Plain("void", "")
    }
}
