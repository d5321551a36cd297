//! Declares a result once. Its JSON, its form on the [wire](super::wire) and its Java class all follow from that.

/// Wraps a struct, an enum without data, or the methods that show another type.
///
/// `#[java("Class")]` comes first. `Outer.Inner` is a nested class, and a class in `Wire` is no part of the API. A
/// second text is the pattern of `toString`, with members in braces.
///
/// A struct's members are its fields, and the methods of an `impl` that follows it here. Each is a key of the JSON and
/// has a getter in Java. After its docs, a member may have `#[java(..)]` and then `#[serde(..)]`:
///
/// | `#[java(..)]` | in Java, the member |
/// |---|---|
/// | `skip` | is not there |
/// | `hidden` | has no getter |
/// | `flatten` | gives its own members to this class |
/// | any other word | has the getter of that name |
///
/// With `options` before it, a struct goes the other way. Java gets a `with` method for each field, and sends only
/// what was set. A second text then names the field that has no default there.
macro_rules! declare {
    (
        #[java($class:literal)] $(#[$($attribute:tt)*])*
        $visibility:vis enum $name:ident { $($(#[$($variant_attribute:tt)*])* $variant:ident,)* }
    ) => {
        $(#[$($attribute)*])*
        #[derive(serde::Serialize)]
        #[serde(rename_all = "snake_case")]
        $visibility enum $name { $($(#[$($variant_attribute)*])* $variant,)* }

        #[cfg(feature = "bridges")]
        $crate::run::wire::constants!($name $class [$([$($attribute)*])*] $($variant [$([$($variant_attribute)*])*])*);
    };
    (
        options #[java($class:literal $(, $required:literal)?)] $(#[$($attribute:tt)*])*
        pub struct $name:ident { $($(#[doc = $doc:literal])* pub $field:ident: $type:ty,)* }
    ) => {
        $(#[$($attribute)*])*
        pub struct $name { $($(#[doc = $doc])* pub $field: $type,)* }

        #[cfg(feature = "bridges")]
        $crate::run::wire::options!($name [$class $($required)?] [$([$($attribute)*])*] $($field: $type [$($doc)*])*);
    };
    (
        #[java($class:literal $(, $text:literal)?)] $(#[$($attribute:tt)*])*
        $visibility:vis struct $name:ident {$(
            $(#[doc = $doc:literal])* $(#[java($java:ident)])? $(#[serde($($serde:tt)*)])?
            $field_visibility:vis $field:ident: $type:ty,
        )*}
        $(impl $same:ident { $($methods:tt)* })?
    ) => {
        $(#[$($attribute)*])*
        $visibility struct $name { $($(#[doc = $doc])* $field_visibility $field: $type,)* }

        #[cfg(feature = "bridges")]
        $crate::run::wire::readable!($name $($field: $type),*);

        $crate::run::declare!(
            @members $name [$class $(, $text)?] [$([$($attribute)*])*]
            [$($field: $type [$($doc)*] [$($java)?] [$(#[serde($($serde)*)])?])*] $($($methods)*)?
        );
    };
    (#[java($class:literal)] $(#[$($attribute:tt)*])* impl $name:ident { $($methods:tt)* }) => {
        $crate::run::declare!(@members $name [$class] [$([$($attribute)*])*] [] $($methods)*);
    };
    (
        @members $name:ident $class:tt $attributes:tt
        [$($field:ident: $type:ty [$($doc:literal)*] $java:tt [$($serde:tt)*])*]
        $(
            $(#[doc = $method_doc:literal])* $(#[java($method_java:ident)])? $(#[serde($($method_serde:tt)*)])?
            $visibility:vis fn $method:ident(&$this:ident) -> $result:ty $body:block
        )*
    ) => {
        impl $name { $($(#[doc = $method_doc])* $visibility fn $method(&$this) -> $result $body)* }

        #[allow(dead_code, non_camel_case_types)]
        impl serde::Serialize for $name {
            fn serialize<S: serde::Serializer>(&self, out: S) -> std::result::Result<S::Ok, S::Error> {
                // A method's result may borrow, so its type is left to be inferred.
                #[derive(serde::Serialize)]
                struct Keys<'a, $($method),*> {
                    $($($serde)* $field: &'a $type,)*
                    $($(#[serde($($method_serde)*)])? $method: $method,)*
                    #[serde(skip)]
                    whole: &'a $name,
                }
                Keys { $($field: &self.$field,)* $($method: self.$method(),)* whole: self }.serialize(out)
            }
        }

        #[cfg(feature = "bridges")]
        $crate::run::wire::record!(
            $name $class $attributes [$($field: $type [$($doc)*] $java)*]
            [$($method: $result [$($method_doc)*] [$($method_java)?])*]
        );
    };
}
pub(crate) use declare;

/// For `#[serde(flatten, serialize_with = "name")]` on a value that has several keys, which all start with that name.
macro_rules! key_prefixes {
    ($($name:ident),*) => {$(
        fn $name<S: serde::Serializer>(
            value: &&impl $crate::run::PrefixedKeys,
            out: S,
        ) -> std::result::Result<S::Ok, S::Error> {
            out.collect_map(value.keys(stringify!($name)))
        }
    )*};
}
pub(crate) use key_prefixes;

pub(crate) trait PrefixedKeys {
    fn keys(&self, prefix: &str) -> Vec<(String, serde_json::Value)>;
}
