//! Opens a source as text. Of a zip, that is the one file that holds what is wanted.

use super::detect::{DetectedLog, Format, detect};
use crate::formats::ReadOptions;
use crate::formats::input::{Archive, Container, Member, Source, Text};
use crate::formats::logs::csv;
use crate::run::{Error, Meter, Options, Phase, Result};

const NAMES_OF_NOTES: [&str; 6] =
    ["readme", "licen", "copying", "citation", "changelog", "data.xml"];
const LISTED_FILES: usize = 10;

#[derive(Clone, Copy)]
pub(crate) enum WantedFile {
    Net,
    Log,
    NetOrLog,
    Specification,
}

pub(crate) fn with_text<T>(
    source: Source,
    wanted: WantedFile,
    format: &ReadOptions,
    options: &Options<'_>,
    parse: impl FnOnce(&mut Text<'_>) -> Result<T>,
) -> Result<T> {
    let meter = Meter::start(options, Phase::Reading)?;
    let name = source.name().to_owned();
    let read = |source: Source| parse(&mut Text::open(source, format.encoding.as_deref(), &meter)?);
    let found = Container::open(source, &meter).and_then(|container| match container {
        Container::Plain(source) => read(source),
        Container::Zip(zip) => meter.holding(zip.bytes(), || {
            let file = choose(&zip, wanted, format, &meter)?;
            let found = zip.source(file).and_then(read).or_else(|error| match error {
                Error::Input { .. } => zip.check(file, &meter).and(Err(error)),
                other => Err(other),
            });
            found.map_err(|error| error.in_file(&zip.name_of(file)))
        }),
    });
    found.map_err(|error| error.in_file(&name))
}

fn choose<'a>(
    zip: &'a Archive,
    wanted: WantedFile,
    format: &ReadOptions,
    meter: &Meter<'_>,
) -> Result<&'a Member> {
    if let [only] = &zip.files[..] {
        return Ok(only);
    }
    let mut fitting = Vec::new();
    for file in &zip.files {
        meter.poll_if_due()?;
        let encoding = format.encoding.as_deref();
        let text = zip.source(file).and_then(|source| Text::open_if_text(source, encoding, meter));
        let text = text.map_err(|error| error.in_file(&zip.name_of(file)))?;
        if text.is_ok_and(|text| wanted.is_in(text.preview(), format)) {
            fitting.push(file);
        }
    }
    // If nothing fits, the file that was meant has the best error to give.
    let others: Vec<&Member> = zip.files.iter().filter(|file| !is_note(&file.name)).collect();
    match (&fitting[..], &others[..]) {
        (&[file], _) | ([], &[file]) => Ok(file),
        ([], _) => Err(Error::input(format!(
            "the zip holds no {} that can be read, among {}",
            wanted.noun(),
            names(zip.files.iter())
        ))),
        (several, _) => Err(Error::input(format!(
            "the zip holds more than one {}: {}; unpack the one that you mean",
            wanted.noun(),
            names(several.iter().copied())
        ))),
    }
}

fn is_note(path: &str) -> bool {
    let name = path.rsplit('/').next().unwrap_or(path).to_lowercase();
    NAMES_OF_NOTES.iter().any(|start| name.starts_with(start))
        || [".md", ".pdf", ".png"].iter().any(|ending| name.ends_with(ending))
}

fn names<'a>(files: impl ExactSizeIterator<Item = &'a Member>) -> String {
    let more = if files.len() > LISTED_FILES { " and more" } else { "" };
    format!("{:?}{more}", files.take(LISTED_FILES).map(|file| &file.name).collect::<Vec<_>>())
}

impl WantedFile {
    fn is_in(self, start: &str, format: &ReadOptions) -> bool {
        match (self, detect(start)) {
            (Self::Net | Self::NetOrLog, Ok(Format::Net(_))) => true,
            (Self::Log | Self::NetOrLog, Ok(Format::Log(DetectedLog::Csv))) => {
                csv::has_header(start, format)
            }
            (Self::Log | Self::NetOrLog, Ok(Format::Log(_))) => true,
            _ => false,
        }
    }

    fn noun(self) -> &'static str {
        match self {
            Self::Net => "net",
            Self::Log => "log",
            Self::NetOrLog => "net or log",
            Self::Specification => "single file",
        }
    }
}
