use std::io::{self, BufRead, Read};

use super::Source;
use super::chunks::{CHUNK_BYTES, Chunks};
use super::decoder::{Decoder, Fault};
use crate::formats::recognition::foreign;
use crate::run::{Error, Message, Meter, Phase, Result, Workers};

/// A source as UTF-8 with LF line ends. It knows its line, and limits the length of one item.
///
/// Its I/O errors carry an [`Error`], which [`from_io`] takes out again.
pub(crate) struct Text<'a> {
    chunks: Chunks,
    decoder: Decoder,
    name: String,
    buffer: Vec<u8>,
    position: usize,
    /// The line at offset `counted` of the buffer.
    line: u64,
    counted: usize,
    /// Bytes consumed since [`Self::start_item`].
    item_bytes: usize,
    after_carriage_return: bool,
    ascii: bool,
    finished: bool,
    warnings: Vec<Message>,
    /// As the source has them: the first chunk, and the others if `keeps_bytes`.
    bytes: Vec<u8>,
    keeps_bytes: bool,
    pub meter: &'a Meter<'a>,
}

pub(crate) fn from_io(error: io::Error) -> Error {
    error.downcast::<Error>().unwrap_or_else(|error| Error::input(error.to_string()))
}

impl<'a> Text<'a> {
    pub fn open(source: Source, encoding: Option<&str>, meter: &'a Meter<'a>) -> Result<Self> {
        Self::open_if_text(source, encoding, meter)?
    }

    /// The outer error is for bytes that cannot be had, and the inner one for bytes that are no text.
    pub fn open_if_text(
        source: Source,
        encoding: Option<&str>,
        meter: &'a Meter<'a>,
    ) -> Result<Result<Self>> {
        let name = source.name().to_owned();
        let may_use_thread = Workers::thread_count(&meter.options) > 1;
        let mut chunks = Chunks::new(source.open()?, may_use_thread)
            .map_err(|error| error.downcast().unwrap_or_else(|error| Error::io(&name, error)))?;
        let first = next_chunk(&mut chunks, &name)?;
        Ok(Self::starting_with(first, chunks, name, encoding, meter))
    }

    fn starting_with(
        first: Vec<u8>,
        chunks: Chunks,
        name: String,
        encoding: Option<&str>,
        meter: &'a Meter<'a>,
    ) -> Result<Self> {
        foreign::refuse_binary(&first)?;
        let mut text = Self {
            decoder: Decoder::new(&first, encoding)?,
            chunks,
            name,
            buffer: Vec::new(),
            position: 0,
            line: 1,
            counted: 0,
            item_bytes: 0,
            after_carriage_return: false,
            ascii: true,
            finished: false,
            warnings: Vec::new(),
            bytes: first.clone(),
            keeps_bytes: false,
            meter,
        };
        text.load(first)?;
        Ok(text)
    }

    /// The start of the text, for telling the format. Call it before reading.
    pub fn preview(&self) -> &str {
        std::str::from_utf8(&self.buffer).unwrap_or_default()
    }

    /// Call it before reading, to get the whole source from [`Self::take_bytes`] afterwards.
    pub fn keep_bytes(&mut self) {
        self.keeps_bytes = true;
    }

    pub fn take_bytes(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.bytes)
    }

    /// What can be consumed without reading on.
    #[inline]
    pub fn buffered(&self) -> &[u8] {
        &self.buffer[self.position..]
    }

    /// The line of the next byte.
    pub fn line(&mut self) -> u64 {
        self.line += count_lines(&self.buffer[self.counted..self.position]);
        self.counted = self.position;
        self.line
    }

    /// Marks the start of a line, row or tag, and checks the length of the one before.
    #[inline]
    pub fn start_item(&mut self) -> Result<()> {
        self.meter.check_line(std::mem::take(&mut self.item_bytes))
    }

    /// Takes what was consumed off the item limit.
    pub fn forget_item(&mut self) {
        self.item_bytes = 0;
    }

    /// Whether all text so far was ASCII, apart from a byte-order mark.
    pub fn was_ascii(&self) -> bool {
        self.ascii
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn warn(&mut self, warning: impl Into<Message>) {
        self.warnings.push(warning.into());
    }

    pub fn take_warnings(&mut self) -> impl Iterator<Item = Message> {
        self.decoder.warning.take().into_iter().chain(self.warnings.drain(..))
    }

    #[cold]
    fn refill(&mut self) -> Result<()> {
        while self.position == self.buffer.len() && !self.finished {
            let line = self.line();
            self.meter.check_line(self.item_bytes).map_err(|error| error.on_line(line))?;
            self.meter.report(Phase::Reading, self.chunks.fraction_read());
            self.meter.poll_if_due()?;
            let chunk =
                next_chunk(&mut self.chunks, &self.name).map_err(|error| error.on_line(line))?;
            if self.keeps_bytes {
                self.bytes.extend_from_slice(&chunk);
                self.meter.check_memory(2 * self.bytes.len())?;
            }
            self.load(chunk)?;
        }
        Ok(())
    }

    fn load(&mut self, chunk: Vec<u8>) -> Result<()> {
        self.finished = chunk.len() < CHUNK_BYTES;
        (self.position, self.counted) = (0, 0);
        match self.decoder.decode(chunk, self.finished) {
            Ok(text) => self.buffer = self.with_plain_line_ends(text),
            Err(Fault { error, before }) => {
                self.buffer.clear();
                let before = self.with_plain_line_ends(before);
                return Err(error.on_line(self.line + count_lines(&before)));
            }
        }
        self.ascii = self.ascii && (self.decoder.is_undecided() || self.buffer.is_ascii());
        // DOS editors end a file with this character.
        if self.finished && self.buffer.last() == Some(&0x1a) {
            self.buffer.pop();
        }
        Ok(())
    }

    fn with_plain_line_ends(&mut self, mut text: Vec<u8>) -> Vec<u8> {
        let Some(&last) = text.last() else { return text };
        let mut read = usize::from(self.after_carriage_return && text[0] == b'\n');
        self.after_carriage_return = last == b'\r';
        let mut written = 0;
        loop {
            let end = memchr::memchr(b'\r', &text[read..]).map_or(text.len(), |at| read + at);
            if read != written {
                text.copy_within(read..end, written);
            }
            written += end - read;
            if end == text.len() {
                text.truncate(written);
                return text;
            }
            read = end + 1 + usize::from(text.get(end + 1) == Some(&b'\n'));
            text[written] = b'\n';
            written += 1;
        }
    }
}

fn count_lines(text: &[u8]) -> u64 {
    memchr::memchr_iter(b'\n', text).count() as u64
}

fn next_chunk(chunks: &mut Chunks, name: &str) -> Result<Vec<u8>> {
    chunks.next().map_err(|error| match error.downcast::<Error>() {
        Ok(own) => own,
        Err(error) if error.raw_os_error().is_none() && chunks.is_compressed() => {
            Error::input(format!("the gzip data is damaged or cut short ({error})"))
        }
        Err(error) => Error::io(name, error),
    })
}

impl BufRead for Text<'_> {
    #[inline]
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.position == self.buffer.len() {
            self.refill().map_err(io::Error::other)?;
        }
        Ok(&self.buffer[self.position..])
    }

    #[inline]
    fn consume(&mut self, bytes: usize) {
        self.position += bytes;
        self.item_bytes += bytes;
    }
}

impl Read for Text<'_> {
    /// Stops at a line end, so that a buffering parser does not read ahead of the item limit.
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let available = self.fill_buf()?;
        let available = &available[..available.len().min(out.len())];
        let bytes = memchr::memchr(b'\n', available).map_or(available.len(), |at| at + 1);
        out[..bytes].copy_from_slice(&available[..bytes]);
        self.consume(bytes);
        Ok(bytes)
    }
}
