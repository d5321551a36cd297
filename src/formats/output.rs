//! Writing text, so that a file is only ever replaced by a complete one.

use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use atomic_write_file::AtomicWriteFile;
use flate2::Compression;
use flate2::write::GzEncoder;

use crate::run::{Error, Meter, Options, Phase, Result};

const BUFFER_BYTES: usize = 128 << 10;
/// As many as Linux follows.
const MOST_LINKS: usize = 40;

/// Somewhere to write: a path, which converts into this, or a stream.
pub struct Sink<'a> {
    name: String,
    target: Target<'a>,
    is_gzipped: bool,
}

enum Target<'a> {
    Path(PathBuf),
    Stream(&'a mut dyn Write),
}

impl<P: AsRef<Path>> From<P> for Sink<'_> {
    fn from(path: P) -> Self {
        Self {
            name: path.as_ref().display().to_string(),
            target: Target::Path(path.as_ref().to_owned()),
            is_gzipped: false,
        }
    }
}

impl<'a> Sink<'a> {
    /// What `write` gives to a sink in memory.
    #[cfg(feature = "cli")]
    pub(crate) fn text(name: &str, write: impl FnOnce(Sink<'_>) -> Result<()>) -> Result<String> {
        let mut bytes = Vec::new();
        write(Sink::stream(name, &mut bytes))?;
        Ok(String::from_utf8_lossy(&bytes).into_owned())
    }
    /// A stream, with the name under which messages show it.
    pub fn stream(name: impl Into<String>, stream: &'a mut dyn Write) -> Self {
        Self { name: name.into(), target: Target::Stream(stream), is_gzipped: false }
    }

    pub(super) fn gzipped(self) -> Self {
        Self { is_gzipped: true, ..self }
    }

    #[cfg(feature = "bridges")]
    pub(crate) fn named(self, name: String) -> Self {
        Self { name, ..self }
    }

    /// Fails if nothing could be written here.
    pub(super) fn check(&self) -> Result<()> {
        let Target::Path(path) = &self.target else { return Ok(()) };
        let checked = match fs::metadata(path) {
            Ok(existing) if existing.is_dir() => Err(io::ErrorKind::IsADirectory.into()),
            Ok(existing) if !existing.is_file() => Ok(()),
            _ => draft_for(path).map(drop),
        };
        checked.map_err(|error| Error::io(&self.name, error))
    }

    pub(crate) fn write(
        self,
        options: &Options<'_>,
        content: impl FnOnce(&mut SinkWriter<'_>) -> Result<()>,
    ) -> Result<()> {
        self.draft(options, content)?.commit()
    }

    /// Writes all, but leaves an existing file as it is until the draft is committed.
    pub(super) fn draft(
        self,
        options: &Options<'_>,
        content: impl FnOnce(&mut SinkWriter<'_>) -> Result<()>,
    ) -> Result<DraftFile> {
        let meter = Meter::start(options, Phase::Writing)?;
        let failed = |error: io::Error| Error::io(&self.name, error);
        let fill_plain = |stream: &mut dyn Write| {
            let stream = BufWriter::with_capacity(BUFFER_BYTES, stream as &mut dyn Write);
            let mut out = SinkWriter { stream, name: &self.name, meter: &meter };
            content(&mut out)?;
            out.stream.flush().map_err(failed)
        };
        let fill = |stream: &mut dyn Write| {
            if !self.is_gzipped {
                return fill_plain(stream);
            }
            let mut packed = GzEncoder::new(stream, Compression::new(2));
            fill_plain(&mut packed)?;
            packed.try_finish().map_err(failed)
        };
        let file = match self.target {
            Target::Stream(stream) => fill(stream).map(|()| None)?,
            Target::Path(path) if fs::metadata(&path).is_ok_and(|existing| !existing.is_file()) => {
                fill(&mut File::create(&path).map_err(failed)?).map(|()| None)?
            }
            Target::Path(path) => {
                let mut file = draft_for(&path).map_err(failed)?;
                fill(&mut file)?;
                // A full disk may only show now.
                file.sync_all().map_err(failed)?;
                Some(file)
            }
        };
        Ok(DraftFile { name: self.name, file })
    }
}

/// Dropping it leaves nothing. On Linux it has no name, so neither does the end of the process.
pub(super) struct DraftFile {
    name: String,
    file: Option<AtomicWriteFile>,
}

impl DraftFile {
    pub fn commit(self) -> Result<()> {
        self.file
            .map_or(Ok(()), AtomicWriteFile::commit)
            .map_err(|error| Error::io(&self.name, error))
    }
}

/// It has the owner and the permissions of the file that it is to replace.
fn draft_for(path: &Path) -> io::Result<AtomicWriteFile> {
    let (target, mut options) = (linked_file(path)?, AtomicWriteFile::options());
    #[cfg(unix)]
    if target.exists() {
        // Nobody else may open it before it has got those.
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    }
    options.read(false).open(target)
}

/// A link keeps pointing at its file, even if that is not there yet.
fn linked_file(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let Ok(target) = fs::read_link(&path) else { return Ok(path) };
        path = path.with_file_name("").join(target);
    }
    Err(io::Error::other("its links go round in a circle"))
}

pub(crate) struct SinkWriter<'a> {
    stream: BufWriter<&'a mut dyn Write>,
    name: &'a str,
    meter: &'a Meter<'a>,
}

impl SinkWriter<'_> {
    pub fn line(&mut self, text: impl Display) -> Result<()> {
        self.meter.tick(200)?;
        writeln!(self.stream, "{text}").map_err(|error| Error::io(self.name, error))
    }

    #[inline]
    pub fn bytes(&mut self, bytes: &[u8]) -> Result<()> {
        self.stream.write_all(bytes).map_err(|error| Error::io(self.name, error))
    }

    /// Quotes fields as CSV needs.
    pub fn csv_rows<R: IntoIterator<Item: AsRef<[u8]>>>(
        &mut self,
        rows: impl Iterator<Item = R>,
    ) -> Result<()> {
        let mut writer = csv::Writer::from_writer(&mut self.stream);
        for row in rows {
            self.meter.tick(2_000)?;
            writer.write_record(row).map_err(|error| Error::io(self.name, io_error_in(error)))?;
        }
        writer.flush().map_err(|error| Error::io(self.name, error))
    }
}

/// The `csv` crate's own conversion hides the kind, by which a closed pipe is told from a full disk.
fn io_error_in(error: csv::Error) -> io::Error {
    match error.kind() {
        csv::ErrorKind::Io(cause) => io::Error::new(cause.kind(), error),
        _ => error.into(),
    }
}
