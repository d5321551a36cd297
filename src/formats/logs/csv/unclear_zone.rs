//! Zones like IST, which have several meanings. One that all rows share cannot change their order.

use super::stamp;
use super::stamp::Stamp;
use crate::formats::text::number::excerpt;
use crate::run::{Error, Result};

/// What the zones of the rows so far have been.
#[derive(Default)]
pub(super) struct UnclearZone {
    name: Option<String>,
    /// Beside CDT, CST can only be America's.
    has_central_summer: bool,
    has_others: bool,
}

impl UnclearZone {
    /// `None` if the text is no time at all.
    #[inline]
    pub fn parse(&mut self, text: &str) -> Result<Option<Stamp>> {
        let stamp = match stamp::parse(text) {
            Some(stamp) => {
                let is_central_summer = !self.has_others && text.contains("CDT");
                self.has_central_summer |= is_central_summer;
                self.has_others |= !is_central_summer;
                stamp
            }
            None => {
                let Some((name, stamp)) = with_unclear_zone(text) else { return Ok(None) };
                self.has_others |= self.name.get_or_insert_with(|| name.to_owned()) != name;
                stamp
            }
        };
        match &self.name {
            Some(name) if self.has_others || (self.has_central_summer && name != "CST") => {
                Err(Error::input(format!(
                    "the zone {name} is unknown or has several meanings, and not every row has it \
                     (here {}); write it as an offset like +05:30 or a region like Asia/Kolkata",
                    excerpt(text)
                )))
            }
            _ => Ok(Some(stamp)),
        }
    }
}

fn with_unclear_zone(text: &str) -> Option<(&str, Stamp)> {
    let is_zone = |word: &&str| {
        (3..=5).contains(&word.len())
            && word.ends_with('T')
            && word.bytes().all(|byte| byte.is_ascii_uppercase())
    };
    // The offset is that of America's CST, and any other serves for the rest.
    let read = |name| Some((name, stamp::parse(&text.replace(name, " "))?.in_zone("-06:00")?));
    text.split(|c: char| !c.is_ascii_alphabetic()).filter(is_zone).take(3).find_map(read)
}
