//! The files in a zip, each as a source that is inflated while it is read.

use std::fs::File;
use std::io::{self, BufReader, Cursor, Read, Seek, SeekFrom};
use std::path::PathBuf;
use std::sync::Arc;

use flate2::CrcReader;
use flate2::bufread::DeflateDecoder;
use zip::{CompressionMethod, ZipArchive};

use super::Source;
use super::chunks::CHUNK_BYTES;
use super::source::{Opened, Stream};
use crate::formats::recognition::foreign;
use crate::run::{Error, Meter, Result};

/// The start of a zip with files, and of one without.
const MAGIC: [&[u8]; 2] = [b"PK\x03\x04", b"PK\x05\x06"];
/// Each is opened to see what it holds.
const MOST_FILES: usize = 1_000;
/// How much of a file that did not parse is read, to learn whether damage is the cause.
const CHECKED_CHUNKS: usize = 1_000;

pub(crate) enum Container {
    Plain(Source),
    Zip(Archive),
}

pub(crate) struct Archive {
    name: String,
    store: Store,
    /// Without folders, and without what an operating system has added.
    pub files: Vec<Member>,
}

pub(crate) struct Member {
    pub name: String,
    start: u64,
    packed_length: u64,
    length: u64,
    checksum: u32,
    method: CompressionMethod,
    is_encrypted: bool,
}

/// A zip's directory is at its end, so one that comes as a stream is held in memory.
enum Store {
    File(PathBuf),
    Memory(Shared),
}

#[derive(Clone)]
struct Shared(Arc<Vec<u8>>);

impl AsRef<[u8]> for Shared {
    fn as_ref(&self) -> &[u8] {
        &self.0
    }
}

trait Seekable: Read + Seek + Send {}

impl<T: Read + Seek + Send> Seekable for T {}

impl Store {
    fn reader(&self) -> io::Result<Box<dyn Seekable>> {
        Ok(match self {
            Self::File(path) => Box::new(BufReader::with_capacity(32 << 10, File::open(path)?)),
            Self::Memory(bytes) => Box::new(Cursor::new(bytes.clone())),
        })
    }
}

impl Container {
    pub fn open(source: Source, meter: &Meter<'_>) -> Result<Self> {
        let name = source.name().to_owned();
        let path = source.path().map(PathBuf::from);
        let mut opened = source.open()?;
        let start = opened.peek(4).map_err(|error| Error::io(&name, error))?;
        if !MAGIC.contains(&&start[..]) {
            return Ok(Self::Plain(Source::opened(name, opened)));
        }
        let store = match path.filter(|path| path.is_file()) {
            Some(path) => Store::File(path),
            None => Store::Memory(hold(opened.stream, &name, meter)?),
        };
        let files = list(store.reader().map_err(|error| Error::io(&name, error))?, meter)?;
        Ok(Self::Zip(Archive { name, store, files }))
    }
}

fn hold(mut stream: Stream, name: &str, meter: &Meter<'_>) -> Result<Shared> {
    let mut bytes = Vec::new();
    loop {
        let added = stream.by_ref().take(CHUNK_BYTES as u64).read_to_end(&mut bytes);
        if added.map_err(|error| Error::io(name, error))? == 0 {
            return Ok(Shared(Arc::new(bytes)));
        }
        meter.check_memory(bytes.len())?;
        meter.poll_if_due()?;
    }
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::input(format!("the zip is damaged or cut short ({cause}); get it again"))
}

fn list(reader: Box<dyn Seekable>, meter: &Meter<'_>) -> Result<Vec<Member>> {
    let mut zip = ZipArchive::new(reader).map_err(|cause| {
        Error::input(format!(
            "{}, or if it is an Excel workbook, save its sheet as CSV",
            damaged(cause)
        ))
    })?;
    let mut files = Vec::new();
    for index in 0..zip.len() {
        meter.tick(10_000)?;
        let file = zip.by_index_raw(index).map_err(damaged)?;
        let name = String::from_utf8_lossy(file.name_raw()).replace('\\', "/");
        foreign::refuse_document(&name)?;
        let is_hidden =
            |part: &str| part == "__MACOSX" || part.starts_with("._") || part == ".DS_Store";
        if name.ends_with('/') || name.split('/').any(is_hidden) {
            continue;
        }
        if files.len() == MOST_FILES {
            return Err(Error::input(format!(
                "the zip has over {MOST_FILES} files; unpack the one that you mean"
            )));
        }
        files.push(Member {
            name,
            start: file.data_start().ok_or_else(|| damaged("a file has no data"))?,
            packed_length: file.compressed_size(),
            length: file.size(),
            checksum: file.crc32(),
            method: file.compression(),
            is_encrypted: file.encrypted(),
        });
    }
    Ok(files)
}

impl Archive {
    pub fn bytes(&self) -> usize {
        if let Store::Memory(bytes) = &self.store { bytes.0.len() } else { 0 }
    }

    /// As messages show it.
    pub fn name_of(&self, file: &Member) -> String {
        format!("{}/{}", self.name, file.name)
    }

    pub fn source(&self, file: &Member) -> Result<Source> {
        if file.is_encrypted {
            return Err(Error::input("this file has a password; unpack it"));
        }
        let as_io = |error| Error::io(&self.name, error);
        let mut reader = self.store.reader().map_err(as_io)?;
        reader.seek(SeekFrom::Start(file.start)).map_err(damaged)?;
        let packed = BufReader::with_capacity(32 << 10, reader.take(file.packed_length));
        let unpacked: Stream = match file.method {
            CompressionMethod::STORE => Box::new(packed),
            CompressionMethod::DEFLATE => Box::new(DeflateDecoder::new(packed)),
            _ => {
                return Err(Error::input(
                    "the zip packs this file by another method than the usual deflate; unpack it",
                ));
            }
        };
        let checked = CheckedStream {
            stream: CrcReader::new(unpacked),
            left: file.length,
            checksum: file.checksum,
        };
        let is_inflating = file.method != CompressionMethod::STORE;
        let opened = Opened { stream: Box::new(checked), length: Some(file.length), is_inflating };
        Ok(Source::opened(self.name_of(file), opened))
    }

    /// Damage shows only at a file's end, so a parser may stumble over it first.
    pub fn check(&self, file: &Member, meter: &Meter<'_>) -> Result<()> {
        let mut stream = self.source(file)?.open()?.stream;
        for _ in 0..CHECKED_CHUNKS {
            meter.poll_if_due()?;
            let chunk = io::copy(&mut stream.by_ref().take(CHUNK_BYTES as u64), &mut io::sink());
            if chunk.map_err(super::from_io)? == 0 {
                break;
            }
        }
        Ok(())
    }
}

/// Holds a file to the length and the checksum that the zip's directory gives.
struct CheckedStream {
    stream: CrcReader<Stream>,
    left: u64,
    checksum: u32,
}

impl Read for CheckedStream {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let fault = |cause: &dyn std::fmt::Display| io::Error::other(damaged(cause));
        let is_from_system = |error: &io::Error| error.raw_os_error().is_some();
        let bytes = self.stream.read(buffer);
        let bytes =
            bytes.map_err(|error| if is_from_system(&error) { error } else { fault(&error) })?;
        let left = self.left.checked_sub(bytes as u64);
        self.left = left.ok_or_else(|| fault(&"a file is longer than it is said to be"))?;
        let has_ended = bytes == 0 && !buffer.is_empty();
        if has_ended && (self.left > 0 || self.stream.crc().sum() != self.checksum) {
            return Err(fault(&"a file does not have its checksum"));
        }
        Ok(bytes)
    }
}
