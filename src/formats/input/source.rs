use std::fs::{File, Metadata};
use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use crate::run::{Error, Result};

pub(super) type Stream = Box<dyn Read + Send>;

const SHORT_STREAM_BYTES: u64 = 4 << 20;

/// Something to read: a path, which converts into this, or a stream.
pub struct Source {
    name: String,
    origin: Origin,
}

enum Origin {
    Path(PathBuf),
    Opened(Opened),
}

pub(super) struct Opened {
    pub stream: Stream,
    pub length: Option<u64>,
    /// Whether reading it decompresses.
    pub is_inflating: bool,
}

impl Source {
    /// A stream, with the name under which messages show it.
    pub fn stream(name: impl Into<String>, stream: impl Read + Send + 'static) -> Self {
        let opened = Opened { stream: Box::new(stream), length: None, is_inflating: false };
        Self::opened(name.into(), opened)
    }

    pub(super) fn opened(name: String, opened: Opened) -> Self {
        Self { name, origin: Origin::Opened(opened) }
    }

    pub(crate) fn named(self, name: String) -> Self {
        Self { name, ..self }
    }

    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    pub(super) fn path(&self) -> Option<&Path> {
        if let Origin::Path(path) = &self.origin { Some(path) } else { None }
    }

    /// What gives the same content again: the file while it is unchanged, or a copy of a short stream.
    pub(in crate::formats) fn reopener(&mut self) -> Result<Option<Reopener>> {
        let content = match &mut self.origin {
            Origin::Path(path) => std::path::absolute(&*path)
                .ok()
                .zip(state_of(path))
                .map(|(path, state)| KeptContent::File(path, state)),
            Origin::Opened(opened) => {
                let start = opened
                    .peek(SHORT_STREAM_BYTES)
                    .map_err(|error| Error::io(&self.name, error))?;
                ((start.len() as u64) < SHORT_STREAM_BYTES)
                    .then(|| KeptContent::Bytes(start.into()))
            }
        };
        Ok(content.map(|content| Reopener { name: self.name.clone(), content }))
    }

    pub(super) fn open(self) -> Result<Opened> {
        match self.origin {
            Origin::Opened(opened) => Ok(opened),
            Origin::Path(path) => {
                let file = File::open(path).map_err(|error| Error::io(&self.name, error))?;
                let length = file.metadata().ok().map(|metadata| metadata.len());
                let length = length.filter(|&length| length > 0);
                Ok(Opened { stream: Box::new(file), length, is_inflating: false })
            }
        }
    }
}

pub(in crate::formats) struct Reopener {
    name: String,
    content: KeptContent,
}

enum KeptContent {
    File(PathBuf, FileState),
    Bytes(Arc<[u8]>),
}

type FileState = (u64, Option<SystemTime>);

/// `None` for a pipe or a device.
fn state_of(path: &Path) -> Option<FileState> {
    let file = path.metadata().ok().filter(Metadata::is_file)?;
    Some((file.len(), file.modified().ok()))
}

impl Reopener {
    /// `None` if the file has changed or gone.
    pub fn source(&self) -> Option<Source> {
        match &self.content {
            KeptContent::File(path, state) => (state_of(path) == Some(*state))
                .then(|| Source::from(path).named(self.name.clone())),
            KeptContent::Bytes(bytes) => {
                Some(Source::stream(self.name.clone(), Cursor::new(Arc::clone(bytes))))
            }
        }
    }
}

impl Opened {
    /// The first bytes, which stay in the stream.
    pub fn peek(&mut self, length: u64) -> io::Result<Vec<u8>> {
        let mut start = Vec::new();
        self.stream.by_ref().take(length).read_to_end(&mut start)?;
        let rest = std::mem::replace(&mut self.stream, Box::new(io::empty()));
        self.stream = Box::new(Cursor::new(start.clone()).chain(rest));
        Ok(start)
    }
}

impl<P: AsRef<Path>> From<P> for Source {
    fn from(path: P) -> Self {
        Self {
            name: path.as_ref().display().to_string(),
            origin: Origin::Path(path.as_ref().to_owned()),
        }
    }
}
