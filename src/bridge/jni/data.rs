//! The requests, and the replies that are no result of an analysis.

/// Declares a struct that only the bridge knows. In Java it is a class in `Wire`.
macro_rules! data {
    ($(#[$doc:meta])* struct $name:ident { $($(#[$field_doc:meta])* $field:ident: $type:ty),* $(,)? }) => {
        $(#[$doc])*
        pub(in crate::bridge::jni) struct $name { $($(#[$field_doc])* pub $field: $type),* }

        $crate::run::wire::readable!($name $($field: $type),*);
        $crate::run::wire::record!($name [concat!("Wire.", stringify!($name))] [] [$($field: $type [] [])*] []);
    };
}
pub(super) use data;
