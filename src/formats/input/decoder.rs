//! Finds a file's encoding and decodes it to UTF-8.
//!
//! ASCII is the same in nearly all encodings, so unless the start of the file settles the matter,
//! the choice waits for the first other byte.

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::run::{Error, Result};

/// Bytes after the first non-ASCII one that should be in view when the choice is made.
const EVIDENCE: usize = 1024;
const NAME_IT: &str = "name the file's encoding with --encoding, such as windows-1250, windows-1251, \
    windows-1255 or shift_jis, or save it as UTF-8";

pub(super) struct Decoder {
    chosen: Option<encoding_rs::Decoder>,
    declared: Option<&'static Encoding>,
    /// Whether Windows-1252 is only a guess, which each further chunk must bear out.
    guessed: bool,
    /// Bytes that wait for more evidence.
    held: Vec<u8>,
    pub warning: Option<String>,
}

/// A fault, with the text that was decoded before it.
pub(super) struct Fault {
    pub error: Box<Error>,
    pub before: Vec<u8>,
}

impl Decoder {
    pub fn new(start: &[u8], named: Option<&str>) -> Result<Self> {
        if start.starts_with(b"\xff\xfe\0\0") || start.starts_with(b"\0\0\xfe\xff") {
            return Err(Error::input("the file is UTF-32; save it as UTF-8"));
        }
        let find = |name: &str| {
            let find = |name: &str| Encoding::for_label_no_replacement(name.as_bytes());
            let found = find(name).or_else(|| find(&name.replace(['-', '_'], "")));
            found
                .ok_or_else(|| Error::input(format!("the encoding {name:?} is unknown; {NAME_IT}")))
        };
        let named = named.map(find).transpose()?;
        let certain = Encoding::for_bom(start)
            .map(|(encoding, _)| encoding)
            .or_else(|| bare_utf16(start))
            .or(named);
        let declared = match certain {
            None => declared_encoding(start)
                .map(find)
                .transpose()?
                .filter(|encoding| encoding.is_ascii_compatible()),
            Some(_) => None,
        };
        let chosen = certain.map(Encoding::new_decoder_with_bom_removal);
        Ok(Self { chosen, declared, guessed: false, held: Vec::new(), warning: None })
    }

    /// If so, all text so far was ASCII.
    pub fn is_undecided(&self) -> bool {
        self.chosen.is_none()
    }

    pub fn decode(&mut self, mut chunk: Vec<u8>, is_last: bool) -> Result<Vec<u8>, Fault> {
        let may_wait = self.held.is_empty() && !is_last;
        if !self.held.is_empty() {
            chunk.splice(..0, self.held.drain(..));
        }
        let mut decoder = match self.chosen.take() {
            Some(decoder) => decoder,
            None => {
                let ascii = Encoding::ascii_valid_up_to(&chunk);
                if ascii == chunk.len() || (may_wait && chunk.len() - ascii < EVIDENCE) {
                    self.held = chunk.split_off(ascii);
                    return Ok(chunk);
                }
                self.choose(&chunk[ascii..], is_last).new_decoder_without_bom_handling()
            }
        };
        if self.guessed
            && let Some(offset) = unlike_western_text(&chunk)
        {
            let message = format!(
                "the text is not valid UTF-8 and does not look like Windows-1252; {NAME_IT}"
            );
            return Err(Fault {
                error: Error::input(message).into(),
                before: chunk[..offset].to_vec(),
            });
        }
        let mut text = vec![0; 3 * chunk.len() + 16];
        let (result, _, written) =
            decoder.decode_to_utf8_without_replacement(&chunk, &mut text, is_last);
        text.truncate(written);
        if result != DecoderResult::InputEmpty {
            let message =
                format!("the text is not valid {} here; {NAME_IT}", decoder.encoding().name());
            return Err(Fault { error: Error::input(message).into(), before: text });
        }
        self.chosen = Some(decoder);
        Ok(text)
    }

    /// Text in another encoding is almost never valid UTF-8, so UTF-8 wins over a stale declaration.
    fn choose(&mut self, bytes: &[u8], is_last: bool) -> &'static Encoding {
        let fault =
            std::str::from_utf8(bytes).err().filter(|fault| is_last || fault.error_len().is_some());
        match (fault, self.declared.filter(|&declared| declared != UTF_8)) {
            (None, None) => UTF_8,
            (None, Some(declared)) => {
                self.warning = Some(format!(
                    "the file declares {} but is UTF-8, and was read as that",
                    declared.name()
                ));
                UTF_8
            }
            (Some(_), Some(declared)) => declared,
            // It starts as UTF-8 and goes on as something else, which decoding will point out.
            (Some(fault), None) if fault.valid_up_to() > 0 => UTF_8,
            (Some(_), None) => {
                self.guessed = true;
                self.warning = Some(
                    "the file is not UTF-8 and was read as Windows-1252; if that \
                    is wrong, use --encoding"
                        .into(),
                );
                WINDOWS_1252
            }
        }
    }
}

/// Every format here starts with ASCII, which has a zero beside each byte in UTF-16.
fn bare_utf16(start: &[u8]) -> Option<&'static Encoding> {
    match start {
        [1..=127, 0, 1..=127, 0, ..] => Some(UTF_16LE),
        [0, 1..=127, 0, 1..=127, ..] => Some(UTF_16BE),
        _ => None,
    }
}

fn declared_encoding(start: &[u8]) -> Option<&str> {
    let rest = start.trim_ascii_start().strip_prefix(b"<?xml")?;
    let declaration = std::str::from_utf8(&rest[..memchr::memchr(b'>', rest)?]).ok()?;
    declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)
}

/// Western words have accented letters among plain ones. Other scripts have long runs of high
/// bytes, and UTF-8 with one stray byte before it has its own ways to write accents and quotes.
fn unlike_western_text(bytes: &[u8]) -> Option<usize> {
    let (mut high, mut letters, mut previous) = (0, 0, 0);
    bytes.iter().position(|&byte| {
        high = if byte >= 0x80 { high + 1 } else { 0 };
        letters = if byte >= 0xc0 { letters + 1 } else { 0 };
        let pair = (std::mem::replace(&mut previous, byte), byte);
        let is_utf8 = matches!(pair, (0xc3, 0x80..=0xbf) | (0xe2, 0x80));
        high > 4 || letters > 3 || is_utf8 || matches!(byte, 0x81 | 0x8d | 0x8f | 0x90 | 0x9d)
    })
}
