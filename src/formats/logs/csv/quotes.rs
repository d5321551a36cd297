//! Tells whether a quote inside a field is doubled, as in the standard, or has a backslash before it, as Spark writes it.

use std::io::{self, Read};

use memchr::memmem;

/// The search for a field's opening quote passes over so many, which keeps it from taking quadratic time.
const MOST_ESCAPED: usize = 16;

/// `None` while the text reads well both ways.
pub(super) fn are_backslashed(text: &[u8], separator: u8) -> Option<bool> {
    let ends_field = |byte: &u8| [separator, b'\n', b'\r'].contains(byte);
    // A field without quotes may have anything, such as JSON.
    let is_in_quotes = |at: usize| {
        let before = memchr::memrchr_iter(b'"', &text[..at]).map(|quote| text[..quote].last());
        before
            .take(MOST_ESCAPED)
            .find(|&own| own != Some(&b'\\'))
            .is_some_and(|own| own.is_none_or(ends_field))
    };
    let mut may_close_a_field = false;
    for at in memmem::find_iter(text, br#"\""#) {
        let backslashes = text[..=at].iter().rev().take_while(|&&byte| byte == b'\\').count();
        let quotes = text[at + 1..].iter().take_while(|&&byte| byte == b'"').count();
        let next = text[at + 1 + quotes..].iter().find(|&&byte| byte != b' ');
        // Each reading would close a field at one of these quotes, which the other would not.
        match (backslashes % 2, quotes, next.map(ends_field)) {
            (1, 1, Some(false)) if is_in_quotes(at) => return Some(true),
            (1, 2, Some(true)) if is_in_quotes(at) => may_close_a_field = true,
            (1, 2.., Some(false)) => return Some(false),
            _ => {}
        }
    }
    let is_doubled = |at: usize| {
        text[..at].last() != Some(&b'\\') && text.get(at + 2).is_some_and(|own| !ends_field(own))
    };
    may_close_a_field.then(|| !memmem::find_iter(text, br#""""#).any(is_doubled))
}

/// Passes text on, and looks at it until it has shown its kind of quotes.
pub(super) struct QuoteWatch<R> {
    pub inner: R,
    separator: u8,
    pub are_backslashed: Option<bool>,
    /// What was read last, after the end of what came before.
    recent: Vec<u8>,
}

impl<R> QuoteWatch<R> {
    pub fn new(inner: R, separator: u8, are_backslashed: Option<bool>) -> Self {
        Self { inner, separator, are_backslashed, recent: Vec::new() }
    }

    fn look_at(&mut self, text: &[u8]) {
        const OVERLAP: usize = 256;
        // A whole line without a backslash tells nothing, and most are such.
        let may_tell = self.recent.last() != Some(&b'\n') || memchr::memchr(b'\\', text).is_some();
        if may_tell || self.recent.len() > 64 * OVERLAP {
            let old = self.recent.len().saturating_sub(OVERLAP);
            // A cut within marks would change their count.
            let cut = self.recent[..old].iter().rposition(|byte| !br#"\""#.contains(byte));
            self.recent.drain(..cut.unwrap_or(old));
        }
        self.recent.extend_from_slice(text);
        if may_tell {
            self.are_backslashed = are_backslashed(&self.recent, self.separator);
        }
    }
}

impl<R: Read> Read for QuoteWatch<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.inner.read(buffer)?;
        if self.are_backslashed.is_none() {
            self.look_at(&buffer[..count]);
        }
        Ok(count)
    }
}
