//! Users' text in the XML that we write.

use quick_xml::escape::escape;

use super::number::excerpt;
use crate::run::{Error, Result};

pub(crate) fn is_legal(character: char) -> bool {
    !matches!(character, '\0'..='\x08' | '\x0b' | '\x0c' | '\x0e'..='\x1f' | '\u{fffe}' | '\u{ffff}')
}

/// A reader turns a plain tab or line end in an attribute into a blank.
pub(crate) fn attribute(label: &str) -> Result<String> {
    if !label.chars().all(is_legal) {
        return Err(Error::input(format!(
            "XML cannot hold a control character of the label {}",
            excerpt(label)
        )));
    }
    Ok(escape(label).replace('\t', "&#9;").replace('\n', "&#10;").replace('\r', "&#13;"))
}
