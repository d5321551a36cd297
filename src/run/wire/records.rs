//! What [`declare`](crate::run::declare) makes of a type for the wire.

/// A record crosses in each direction in which all its fields can. `for<'any>` lets a bound be false.
macro_rules! record {
    (
        $name:ident [$class:expr $(, $text:literal)?] [$($attribute:tt)*]
        [$($field:ident: $type:ty [$($doc:literal)*] $java:tt)*]
        [$($method:ident: $result:ty [$($method_doc:literal)*] $method_java:tt)*]
    ) => {
        impl $crate::run::wire::ToJava for $name
        where
            $(for<'any> $crate::run::wire::member!(type $java $type): $crate::run::wire::ToJava,)*
        {
            fn write(&self, _out: &mut $crate::run::wire::Writer) {
                $($crate::run::wire::member!(write $java self.$field, _out);)*
                $($crate::run::wire::member!(write $method_java self.$method(), _out);)*
            }
        }

        #[cfg(test)]
        impl $crate::run::wire::Shaped for $name {
            fn shape() -> $crate::run::wire::Shape {
                #[allow(unused_imports)]
                use $crate::run::wire::{Class, Shape, doc_line, member};
                let fields = vec![$(member!(shape $java $field: $type [$($doc)*])),*];
                let methods = vec![$(member!(shape $method_java $method: $result [$($method_doc)*])),*];
                let class = Class::new($class, concat!($(doc_line!$attribute),*), fields, methods);
                Shape::Record(class, concat!($($text)?))
            }
        }
    };
}

macro_rules! readable {
    ($name:ident $($field:ident: $type:ty),*) => {
        impl $crate::run::wire::FromJava for $name
        where
            $(for<'any> $type: $crate::run::wire::FromJava,)*
        {
            fn read(_input: &mut &[u8]) -> $crate::run::Result<Self> {
                Ok(Self { $($field: $crate::run::wire::FromJava::read(_input)?),* })
            }
        }
    };
}

macro_rules! member {
    (type [skip] $type:ty) => { () };
    (type $java:tt $type:ty) => { $type };
    (write [skip] $value:expr, $out:expr) => {};
    (write $java:tt $value:expr, $out:expr) => { $crate::run::wire::ToJava::write(&$value, $out) };
    (shape [skip] $($rest:tt)*) => { None };
    (shape [$($java:ident)?] $name:ident: $type:ty [$($doc:literal)*]) => {
        Some($crate::run::wire::ClassMember {
            name: stringify!($name),
            doc: concat!($($doc, "\n"),*),
            is_method: false,
            java: stringify!($($java)?),
            shape: <$type as $crate::run::wire::Shaped>::shape(),
        })
    };
}

macro_rules! options {
    (
        $name:ident [$class:literal $($required:literal)?] [$($attribute:tt)*]
        $($field:ident: $type:ty [$($doc:literal)*])*
    ) => {
        impl $crate::run::wire::FromJava for $name {
            fn read(input: &mut &[u8]) -> $crate::run::Result<Self> {
                let usual = Self::default();
                Ok(Self { $($field: <Option<$type> as $crate::run::wire::FromJava>::read(input)?.unwrap_or(usual.$field)),* })
            }
        }

        #[cfg(test)]
        impl $crate::run::wire::Shaped for $name {
            fn shape() -> $crate::run::wire::Shape {
                use $crate::run::wire::{Class, Shape, doc_line, member};
                let members = vec![$(member!(shape [] $field: $type [$($doc)*])),*];
                let doc = concat!($(doc_line!$attribute),*);
                Shape::Options(Class::new($class, doc, members, Vec::new()), concat!($($required)?))
            }
        }
    };
}

macro_rules! constants {
    ($name:ident $class:literal [$($attribute:tt)*] $($variant:ident [$($variant_attribute:tt)*])*) => {
        impl $crate::run::wire::ToJava for $name {
            fn write(&self, out: &mut $crate::run::wire::Writer) {
                $crate::run::wire::ToJava::write(&(*self as u32), out);
            }
        }

        impl $crate::run::wire::FromJava for $name {
            fn read(input: &mut &[u8]) -> $crate::run::Result<Self> {
                let position = <usize as $crate::run::wire::FromJava>::read(input)?;
                [$(Self::$variant),*].get(position).copied().ok_or_else($crate::run::wire::malformed)
            }
        }

        #[cfg(test)]
        impl $crate::run::wire::Shaped for $name {
            fn shape() -> $crate::run::wire::Shape {
                use $crate::run::wire::{Class, ClassMember, Shape, doc_line};
                let members = vec![$(Some(ClassMember {
                    name: stringify!($variant),
                    doc: concat!($(doc_line!$variant_attribute),*),
                    java: "",
                    is_method: false,
                    shape: Shape::Plain("void", ""),
                })),*];
                Shape::Constants(Class::new($class, concat!($(doc_line!$attribute),*), members, Vec::new()))
            }
        }
    };
}

pub(crate) use {constants, member, options, readable, record};
