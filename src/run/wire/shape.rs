//! What the generator of the Java side needs to know of a type.

use std::time::Duration;

use crate::run::{Bounds, Message, Warnings};

pub(crate) trait Shaped {
    fn shape() -> Shape;
}

#[derive(Clone, PartialEq)]
pub(crate) enum Shape {
    /// A Java type, and the method of `MessageReader` and `MessageWriter` for it.
    Plain(&'static str, &'static str),
    List(Box<Shape>),
    Optional(Box<Shape>),
    /// An entry of a map.
    Pair(Box<[Shape; 2]>),
    /// With the pattern of its `toString`, if it has one.
    Record(Class, &'static str),
    /// With the field that must be given, if there is one.
    Options(Class, &'static str),
    Constants(Class),
}

#[derive(Clone, PartialEq)]
pub(crate) struct Class {
    pub name: &'static str,
    pub doc: &'static str,
    pub members: Vec<ClassMember>,
    /// Whether Java lacks some fields, so that it cannot send one back.
    pub is_partial: bool,
}

#[derive(Clone, PartialEq)]
pub(crate) struct ClassMember {
    pub name: &'static str,
    pub doc: &'static str,
    /// The word of `#[java(..)]`.
    pub java: &'static str,
    pub is_method: bool,
    pub shape: Shape,
}

impl Class {
    pub fn new(
        name: &'static str,
        doc: &'static str,
        fields: Vec<Option<ClassMember>>,
        methods: Vec<Option<ClassMember>>,
    ) -> Self {
        let is_partial = fields.contains(&None);
        let methods =
            methods.into_iter().flatten().map(|own| ClassMember { is_method: true, ..own });
        let flattened = |member: ClassMember| match member.shape {
            Shape::Record(inner, _) if member.java == "flatten" => inner.members,
            _ => vec![member],
        };
        Self {
            name,
            doc,
            members: fields.into_iter().flatten().chain(methods).flat_map(flattened).collect(),
            is_partial,
        }
    }
}

macro_rules! doc_line {
    (doc = $line:literal) => {
        concat!($line, "\n")
    };
    ($($other:tt)*) => {
        ""
    };
}
pub(crate) use doc_line;

macro_rules! shapes {
    ($($type:ty => $shape:expr,)*) => {$(
        impl Shaped for $type {
            fn shape() -> Shape {
                $shape
            }
        }
    )*};
}

shapes! {
    () => Shape::Plain("void", ""),
    bool => Shape::Plain("boolean", "flag"),
    u8 => Shape::Plain("byte", "octet"),
    i32 => Shape::Plain("int", "integer"),
    u32 => i32::shape(),
    usize => i32::shape(),
    u64 => Shape::Plain("long", "longInteger"),
    f64 => Shape::Plain("double", "real"),
    String => Shape::Plain("String", "text"),
    &str => String::shape(),
    Duration => Shape::Plain("Duration", "duration"),
    Bounds => Shape::Plain("Bounds", "bounds"),
    Warnings => Vec::<Message>::shape(),
    [Option<u64>; 2] => Vec::<u64>::shape(),
}

impl<T: Shaped> Shaped for Vec<T> {
    fn shape() -> Shape {
        Shape::List(Box::new(T::shape()))
    }
}

impl<T: Shaped> Shaped for Option<T> {
    fn shape() -> Shape {
        Shape::Optional(Box::new(T::shape()))
    }
}

impl<K: Shaped, V: Shaped> Shaped for (K, V) {
    fn shape() -> Shape {
        Shape::Pair(Box::new([K::shape(), V::shape()]))
    }
}
