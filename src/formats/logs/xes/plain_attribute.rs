//! Recognises `<string key="K" value="V"/>` and `</event><event>` in exactly those spellings.
//!
//! Such elements are nine tenths of a log and most are not needed. Taking them here halves the time
//! to read one. Anything else, however slightly different, is left to the XML parser.

use memchr::{memchr, memchr2};

pub(super) struct PlainAttribute<'a> {
    pub key: &'a [u8],
    value: &'a [u8],
    /// Of the element and the blanks before it.
    pub length: usize,
}

impl<'a> PlainAttribute<'a> {
    #[inline]
    pub fn at_start_of(bytes: &'a [u8]) -> Option<Self> {
        let rest = match bytes.trim_ascii_start() {
            [b'<', b's', b't', b'r', b'i', b'n', b'g', rest @ ..]
            | [b'<', b'd', b'a', b't', b'e', rest @ ..]
            | [b'<', b'i', b'n', b't', rest @ ..]
            | [b'<', b'f', b'l', b'o', b'a', b't', rest @ ..]
            | [b'<', b'b', b'o', b'o', b'l', b'e', b'a', b'n', rest @ ..]
            | [b'<', b'i', b'd', rest @ ..] => rest.strip_prefix(b" key=\"")?,
            _ => return None,
        };
        let (key, rest) = rest.split_at(memchr2(b'"', b'&', rest)?);
        let rest = rest.strip_prefix(b"\" value=\"")?;
        let (value, rest) = rest.split_at(memchr(b'"', rest)?);
        let rest = rest.strip_prefix(b"\"/>").or_else(|| rest.strip_prefix(b"\" />"))?;
        Some(Self { key, value, length: bytes.len() - rest.len() })
    }

    /// The value, unless XML would change it: it has an entity, a tab or a line end.
    #[inline]
    pub fn literal_value(&self) -> Option<&'a [u8]> {
        let is_literal =
            self.value.iter().fold(true, |all, &byte| all & (byte >= b' ') & (byte != b'&'));
        is_literal.then_some(self.value)
    }
}

/// The end of one event and the start of the next, as the lengths of each tag with its blanks.
pub(super) struct EventBoundary {
    pub closing: usize,
    pub opening: usize,
}

impl EventBoundary {
    #[inline]
    pub fn at_start_of(bytes: &[u8]) -> Option<Self> {
        let closed = bytes.trim_ascii_start().strip_prefix(b"</event>")?;
        let opened = closed.trim_ascii_start().strip_prefix(b"<event>")?;
        Some(Self { closing: bytes.len() - closed.len(), opening: closed.len() - opened.len() })
    }
}
