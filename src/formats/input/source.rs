use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use crate::run::{Error, Result};

pub(super) type Stream = Box<dyn Read + Send>;

/// Something to read: a path, which converts into this, or a stream.
pub struct Source {
    name: String,
    origin: Origin,
}

enum Origin {
    Path(PathBuf),
    Stream(Stream),
}

impl Source {
    /// A stream, with the name under which messages show it.
    pub fn stream(name: impl Into<String>, stream: impl Read + Send + 'static) -> Self {
        Self { name: name.into(), origin: Origin::Stream(Box::new(stream)) }
    }

    #[cfg(feature = "bridges")]
    pub(crate) fn named(self, name: String) -> Self {
        Self { name, ..self }
    }

    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    /// The stream, and its length if that is known.
    pub(super) fn open(self) -> Result<(Stream, Option<u64>)> {
        match self.origin {
            Origin::Stream(stream) => Ok((stream, None)),
            Origin::Path(path) => {
                let file = File::open(path).map_err(|error| Error::io(&self.name, error))?;
                let length = file
                    .metadata()
                    .ok()
                    .map(|metadata| metadata.len())
                    .filter(|&length| length > 0);
                Ok((Box::new(file), length))
            }
        }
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
