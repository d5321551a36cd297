//! Finds a file's encoding and decodes it to UTF-8.
//!
//! ASCII is the same in nearly all encodings, so unless the start of the file settles the matter,
//! the choice waits for the first other byte.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use quick_xml::events::Event;

use crate::run::{Error, Message, Result, message, option};

/// So many bytes from the first non-ASCII one on decide the encoding.
const EVIDENCE: usize = 16 << 10;
/// A few accents fit many encodings. With this domain, the detector takes them for Western.
const WESTERN_DOMAIN: &[u8] = b"fr";
fn needing_a_name(fault: String) -> Error {
    let examples = ", such as windows-1250, windows-1251, windows-1255 or shift_jis";
    let name_it = message!["name the file's encoding with ", option("encoding"), examples];
    Error::input(message![fault].remedy(name_it).remedy("save it as UTF-8"))
}

pub(super) struct Decoder {
    chosen: Option<encoding_rs::Decoder>,
    declared: Option<&'static Encoding>,
    is_guessed: bool,
    /// Bytes that wait for more evidence.
    held: Vec<u8>,
    pub warning: Option<Message>,
}

/// A fault, with the text that was decoded before it.
pub(super) struct Fault {
    pub error: Box<Error>,
    pub before: Vec<u8>,
}

impl Fault {
    fn new(error: Error, before: Vec<u8>) -> Self {
        Self { error: error.into(), before }
    }
}

impl Decoder {
    pub fn new(start: &[u8], named: Option<&str>) -> Result<Self> {
        if start.starts_with(b"\xff\xfe\0\0") || start.starts_with(b"\0\0\xfe\xff") {
            return Err(Error::input("the file is UTF-32; save it as UTF-8"));
        }
        let find = |name: &str| {
            let find = |name: &str| Encoding::for_label_no_replacement(name.as_bytes());
            let found = find(name).or_else(|| find(&name.replace(['-', '_'], "")));
            found.ok_or_else(|| needing_a_name(format!("the encoding {name:?} is unknown")))
        };
        let named = named.map(find).transpose()?;
        let certain = Encoding::for_bom(start)
            .map(|(encoding, _)| encoding)
            .or_else(|| bare_utf16(start))
            .or(named);
        let declared = match certain {
            None => declared_encoding(start)
                .as_deref()
                .map(find)
                .transpose()?
                .filter(|encoding| encoding.is_ascii_compatible()),
            Some(_) => None,
        };
        let chosen = certain.map(Encoding::new_decoder_with_bom_removal);
        Ok(Self { chosen, declared, is_guessed: false, held: Vec::new(), warning: None })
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
                let evidence = &chunk[..chunk.len().min(ascii + EVIDENCE)];
                let chosen = self.choose(evidence, ascii, is_last && evidence.len() == chunk.len());
                chosen
                    .map_err(|error| Fault::new(error, chunk[..ascii].to_vec()))?
                    .new_decoder_without_bom_handling()
            }
        };
        let is_utf8 = |line: &&[u8]| !line.is_ascii() && str::from_utf8(line).is_ok();
        if self.is_guessed
            && let Some(line) = chunk.split(|&byte| byte == b'\n').find(is_utf8)
        {
            let before = chunk[..line.as_ptr().addr() - chunk.as_ptr().addr()].to_vec();
            let message = "this line is UTF-8, but an earlier one is not valid UTF-8; save the file in one encoding";
            return Err(Fault::new(Error::input(message), before));
        }
        let mut text = vec![0; 3 * chunk.len() + 16];
        let (result, _, written) =
            decoder.decode_to_utf8_without_replacement(&chunk, &mut text, is_last);
        text.truncate(written);
        if result != DecoderResult::InputEmpty {
            let message = format!("the text is not valid {} here", decoder.encoding().name());
            return Err(Fault::new(needing_a_name(message), text));
        }
        self.chosen = Some(decoder);
        Ok(text)
    }

    /// Text in another encoding is almost never valid UTF-8, so UTF-8 wins over a stale declaration.
    fn choose(&mut self, bytes: &[u8], ascii: usize, is_last: bool) -> Result<&'static Encoding> {
        let fault =
            str::from_utf8(bytes).err().filter(|fault| is_last || fault.error_len().is_some());
        match (fault, self.declared.filter(|&declared| declared != UTF_8)) {
            (None, declared) => {
                self.warning = declared.map(|declared| {
                    message![
                        "the file declares ",
                        declared.name(),
                        " but is UTF-8, and was read as that"
                    ]
                });
                Ok(UTF_8)
            }
            (Some(_), Some(declared)) => Ok(declared),
            // It starts as UTF-8 and goes on as something else, which decoding will point out.
            (Some(fault), None) if fault.valid_up_to() > ascii => Ok(UTF_8),
            (Some(_), None) => self.guess(bytes, is_last),
        }
    }

    /// Several encodings of one script are hard to tell apart, so any guess but the usual one is left to the user.
    fn guess(&mut self, bytes: &[u8], is_last: bool) -> Result<&'static Encoding> {
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(bytes, is_last);
        let guessed = detector.guess(Some(WESTERN_DOMAIN), Utf8Detection::Deny);
        if guessed != WINDOWS_1252 {
            let name = guessed.name();
            return Err(needing_a_name(format!(
                "the text is not valid UTF-8, and looks like {name}"
            )));
        }
        self.is_guessed = true;
        self.warning = Some(
            message!["the file is not UTF-8 and was read as Windows-1252"]
                .remedy(message!["if that is wrong, use ", option("encoding")]),
        );
        Ok(guessed)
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

fn declared_encoding(start: &[u8]) -> Option<String> {
    match quick_xml::Reader::from_reader(start.trim_ascii_start()).read_event() {
        Ok(Event::Decl(declaration)) => Some(declaration.encoding()?.ok()?.into_owned()),
        _ => None,
    }
}
