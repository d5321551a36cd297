//! XML events with line numbers and limits, for XES and PNML.
//!
//! A DTD is skipped unread, so only XML's five own entities exist and nothing is ever fetched.

use std::borrow::Cow;
use std::sync::Arc;

use quick_xml::events::attributes::Attribute;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use crate::formats::input::{Text, from_io};
use crate::run::{Error, Result};

/// What a format does with a document. `depth` is 0 for the root element.
pub(crate) trait Visitor {
    /// Whether text is wanted. If not, it is skipped faster.
    const READS_TEXT: bool;

    fn open(&mut self, element: &BytesStart<'_>, depth: usize, text: &mut Text<'_>) -> Result<()>;

    fn close(&mut self, depth: usize) -> Result<()>;

    /// A chance to consume markup before the parser sees it. The same elements must be open after it.
    fn shortcut(&mut self, _: &mut Text<'_>) -> Result<()> {
        Ok(())
    }

    fn text(&mut self, _: &str) -> Result<()> {
        Ok(())
    }
}

pub(crate) fn visit<V: Visitor>(text: &mut Text<'_>, visitor: &mut V) -> Result<()> {
    let result = visit_events(Reader::from_reader(&mut *text), visitor);
    result.map_err(|error| error.on_line(text.line()))
}

fn visit_events<V: Visitor>(mut reader: Reader<&mut Text<'_>>, visitor: &mut V) -> Result<()> {
    reader.config_mut().trim_text_start = !V::READS_TEXT;
    reader.config_mut().allow_dangling_amp = true;
    let (mut buffer, mut depth, mut has_root) = (Vec::new(), 0, false);
    let mut ampersands = Ampersands::default();
    loop {
        buffer.clear();
        let event = reader.read_event_into(&mut buffer).map_err(from_xml)?;
        let text = &mut **reader.get_mut();
        text.start_item()?;
        match &event {
            Event::Start(element) | Event::Empty(element) => {
                if depth == 0 && std::mem::replace(&mut has_root, true) {
                    return Err(Error::input("a second XML document follows the first"));
                }
                let mended = ampersands.mend(element, text);
                visitor.open(mended.as_ref().unwrap_or(element), depth, text)?;
                if matches!(event, Event::Empty(_)) {
                    visitor.close(depth)?;
                } else {
                    depth += 1;
                    text.meter.check_nesting(depth)?;
                }
            }
            Event::End(_) => {
                depth -= 1;
                visitor.close(depth)?;
            }
            Event::Text(content) if V::READS_TEXT => {
                if content.starts_with('&') {
                    ampersands.warn(text);
                }
                visitor.text(content)?;
            }
            Event::CData(content) if V::READS_TEXT => visitor.text(content)?,
            Event::GeneralRef(entity) => {
                let reference = format!("&{};", &**entity);
                if ampersands.starts_reference(&reference[1..]) {
                    visitor.text(&resolve(&reference)?)?;
                } else {
                    ampersands.warn(text);
                    visitor.text(&reference)?;
                }
            }
            Event::DocType(_) => ampersands.has_dtd = true,
            Event::Eof if depth > 0 || !has_root => {
                return Err(Error::input("the file is cut short: the XML is not closed"));
            }
            Event::Eof => return Ok(()),
            _ => {}
        }
        // Only after a tag is the parser sure to be between two pieces of markup.
        if matches!(event, Event::Start(_) | Event::Empty(_) | Event::End(_)) {
            visitor.shortcut(text)?;
            text.forget_item();
        }
    }
}

/// The local names of the first few elements, in lower case.
pub(crate) fn first_elements(start: &str) -> Vec<String> {
    const ELEMENTS: usize = 40;
    let (mut reader, mut names) = (Reader::from_str(start), Vec::new());
    while names.len() < ELEMENTS {
        match reader.read_event() {
            Ok(Event::Start(element) | Event::Empty(element)) => {
                names.push(element.local_name().into_inner().to_lowercase());
            }
            Ok(Event::Eof) | Err(_) => break,
            Ok(_) => {}
        }
    }
    names
}

/// The attributes of an element, with their values still escaped.
#[inline]
pub(crate) fn attributes<'a>(
    element: &'a BytesStart<'_>,
) -> impl Iterator<Item = Result<Attribute<'a>>> {
    let mut attributes = element.attributes();
    attributes.with_checks(false);
    attributes.map(|attribute| attribute.map_err(|error| from_xml(error.into())))
}

#[inline]
pub(crate) fn value<'a>(attribute: &Attribute<'a>) -> Result<Cow<'a, str>> {
    attribute.normalized_value(XmlVersion::Implicit1_0).map_err(from_xml)
}

#[inline]
pub(crate) fn attribute<'a>(
    element: &'a BytesStart<'_>,
    name: &str,
) -> Result<Option<Cow<'a, str>>> {
    for attribute in attributes(element) {
        let attribute = attribute?;
        if attribute.key.0 == name {
            return value(&attribute).map(Some);
        }
    }
    Ok(None)
}

fn resolve(reference: &str) -> Result<Cow<'_, str>> {
    quick_xml::escape::unescape(reference).map_err(|error| from_xml(error.into()))
}

/// Takes an `&` that a script did not escape, as in `R&D`, for the character itself.
#[derive(Default)]
struct Ampersands {
    has_dtd: bool,
    has_warned: bool,
}

impl Ampersands {
    /// Takes the text after an `&`. Without a DTD, capitals as in `R&D; Sales` name no entity.
    fn starts_reference(&self, after: &str) -> bool {
        let is_in_name = |c: char| c.is_alphanumeric() || "#_-.:".contains(c);
        let (name, rest) = after.split_at(after.find(|c| !is_in_name(c)).unwrap_or(after.len()));
        let may_be_entity = self.has_dtd || name.contains(|c: char| c.is_lowercase() || c == '#');
        !name.is_empty() && rest.starts_with(';') && may_be_entity
    }

    /// The element with such characters escaped, if it has any.
    #[inline]
    fn mend(
        &mut self,
        element: &BytesStart<'_>,
        text: &mut Text<'_>,
    ) -> Option<BytesStart<'static>> {
        let (before, after) = element.split_once('&')?;
        let mut mended = before.to_owned();
        for piece in after.split('&') {
            mended += if self.starts_reference(piece) { "&" } else { "&amp;" };
            mended += piece;
        }
        let name = element.name().0;
        (mended.len() > element.len() && !name.contains('&')).then(|| {
            self.warn(text);
            BytesStart::from_content(mended, name.len())
        })
    }

    fn warn(&mut self, text: &mut Text<'_>) {
        if !std::mem::replace(&mut self.has_warned, true) {
            let (name, line) = (text.name().to_owned(), text.line());
            text.warn(format!(
                "{name} has a bare & on line {line}, where it should have &amp;; it was read as \
                 that character"
            ));
        }
    }
}

#[cold]
fn from_xml(error: quick_xml::Error) -> Error {
    match error {
        quick_xml::Error::Io(error) => {
            Arc::try_unwrap(error).map_or_else(|shared| Error::input(shared.to_string()), from_io)
        }
        quick_xml::Error::Escape(quick_xml::escape::EscapeError::UnrecognizedEntity(_, name)) => {
            Error::input(format!(
                "the entity {} is not one of XML's own, and those of a DTD are never expanded",
                super::number::excerpt(&name)
            ))
        }
        quick_xml::Error::Syntax(error) => {
            Error::input(format!("the XML is cut short or malformed: {error}"))
        }
        other => Error::input(format!("the XML is malformed: {other}")),
    }
}
