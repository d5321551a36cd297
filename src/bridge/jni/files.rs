//! Files as Java names them. It resolves a path itself, so that `user.dir` counts.

use std::io::Cursor;

use super::data::data;
use crate::formats::{Sink, Source};

data! {
    /// A file at an absolute path, or else content that Java has read itself.
    struct Input { name: String, path: Option<String>, content: Vec<u8> }
}

data! {
    struct Output { name: String, path: String }
}

data! {
    struct Read { input: Input }
}

impl Input {
    pub fn source(self) -> Source {
        match self.path {
            Some(path) => Source::from(path).named(self.name),
            None => Source::stream(self.name, Cursor::new(self.content)),
        }
    }
}

impl Output {
    pub fn sink(self) -> Sink<'static> {
        Sink::from(self.path).named(self.name)
    }
}
