//! The line structure that Ebi's formats and Declare files share.

use std::borrow::Cow;
use std::io::BufRead;
use std::ops::Range;

use super::number;
use crate::formats::input::{Text, from_io};
use crate::run::{Error, Result};

pub(crate) const MULTILINE_ACTIVITY: &str = "$multiline";
const MULTILINE_END: &str = "multiline$";

pub(crate) struct Lines<'a, 'b> {
    text: &'a mut Text<'b>,
    /// Many whole lines, since checking each for UTF-8 would take longer than parsing it.
    block: String,
    /// Within `block`, and without its line end.
    current: Range<usize>,
    number: u64,
    /// Whether `current` is to be returned again.
    replay: bool,
    /// Whether even lines without labels end in blanks, so that such blanks mean nothing.
    padded: Option<bool>,
}

impl<'a, 'b> Lines<'a, 'b> {
    /// Runs a parser, and gives its errors the line that it had reached.
    pub fn parse<T>(
        text: &'a mut Text<'b>,
        parser: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let mut lines = Self {
            text,
            block: String::new(),
            current: 0..0,
            number: 0,
            replay: false,
            padded: None,
        };
        parser(&mut lines).map_err(|error| error.on_line(lines.number.max(1)))
    }

    pub fn check_memory(&self, bytes: usize) -> Result<()> {
        self.text.meter.check_memory(bytes)
    }

    pub fn line_number(&self) -> u64 {
        self.number
    }

    fn current(&self) -> &str {
        &self.block[self.current.clone()]
    }

    #[inline]
    fn advance(&mut self) -> Result<bool> {
        if std::mem::take(&mut self.replay) {
            return Ok(true);
        }
        let mut start = self.current.end + 1;
        if start >= self.block.len() {
            (start, self.current) = (0, 0..0);
            self.read_block()?;
            if self.block.is_empty() {
                return Ok(false);
            }
        }
        let rest = &self.block.as_bytes()[start..];
        let length = memchr::memchr(b'\n', rest).unwrap_or(rest.len());
        self.current = start..start + length;
        self.number += 1;
        self.text.meter.check_line(rest.len().min(length + 1))?;
        Ok(true)
    }

    /// Takes one line, wherever it ends, and those after it that are already there.
    #[cold]
    fn read_block(&mut self) -> Result<()> {
        self.block.clear();
        self.text.read_line(&mut self.block).map_err(from_io)?;
        let buffered = self.text.buffered();
        let length = memchr::memrchr(b'\n', buffered).map_or(0, |end| end + 1);
        let whole_lines = std::str::from_utf8(&buffered[..length]).unwrap_or_default();
        self.block.push_str(whole_lines);
        self.text.consume(whole_lines.len());
        self.text.forget_item();
        Ok(())
    }

    /// The next line that is neither a comment nor blank.
    pub fn next(&mut self) -> Result<Option<&str>> {
        self.next_content(false)
    }

    fn next_content(&mut self, may_be_blank: bool) -> Result<Option<&str>> {
        while self.advance()? {
            let line = &self.block[self.current.clone()];
            let starts_plainly = line.as_bytes().first().is_some_and(u8::is_ascii_graphic);
            let content = if starts_plainly { line } else { line.trim_start() };
            if !content.starts_with('#') && (may_be_blank || !content.is_empty()) {
                let padded = *self.padded.get_or_insert_with(|| line.ends_with([' ', '\t']));
                return Ok(Some(if padded { self.current().trim_end() } else { self.current() }));
            }
        }
        Ok(None)
    }

    pub fn expect(&mut self, what: &str) -> Result<&str> {
        self.next()?.ok_or_else(|| cut_short(what))
    }

    /// The next line, whatever it has.
    pub fn raw(&mut self) -> Result<Option<&str>> {
        Ok(self.advance()?.then(|| self.current()))
    }

    /// An activity as Ebi writes it, on the next line that is no comment. A blank one has no name.
    #[inline]
    pub fn activity(&mut self) -> Result<Cow<'_, str>> {
        let line = self.next_content(true)?.ok_or_else(|| cut_short("an activity"))?;
        if line == MULTILINE_ACTIVITY {
            return self.multiline().map(Cow::Owned);
        }
        let length = line.len();
        let line = &self.current()[..length];
        Ok(Cow::Borrowed(line.strip_prefix('$').unwrap_or(line)))
    }

    /// Takes the next line if it is this keyword, in any letter case.
    pub fn skip(&mut self, keyword: &str) -> Result<bool> {
        let found = self.next()?.map(|line| line.trim().eq_ignore_ascii_case(keyword));
        self.replay = found == Some(false);
        Ok(found == Some(true))
    }

    pub fn count(&mut self, what: &str) -> Result<u64> {
        number::parse_count(self.expect(what)?, what)
    }

    pub fn number(&mut self, what: &str) -> Result<f64> {
        number::parse(self.expect(what)?, what)
    }

    pub fn expect_end(&mut self, after: &str) -> Result<()> {
        match self.next()? {
            Some(line) => Err(Error::input(format!(
                "{} follows {after}; is a count too low?",
                number::excerpt(line)
            ))),
            None => Ok(()),
        }
    }

    /// The rest of a label of several lines. A line's own trailing `$` is doubled.
    pub fn multiline(&mut self) -> Result<String> {
        let mut label = String::new();
        while self.advance()? {
            let line = self.current();
            if line == MULTILINE_END {
                label.pop();
                return Ok(label);
            }
            label.push_str(line.strip_suffix('$').unwrap_or(line));
            label.push('\n');
            self.text.meter.check_line(label.len())?;
        }
        Err(cut_short(&format!("`{MULTILINE_END}`")))
    }
}

fn cut_short(missing: &str) -> Error {
    Error::input(format!("the file is cut short: {missing} is missing"))
}

/// Writes a label after `prefix`, or after a line `opening` if it has several lines.
pub(crate) fn spell_label(label: &str, prefix: &str, opening: &str) -> Result<String> {
    if label.contains(['\r', '\0']) {
        let label = number::excerpt(label);
        return Err(Error::input(format!(
            "the format cannot hold the carriage return or NUL in the label {label}"
        )));
    }
    if !label.contains('\n') {
        return Ok(format!("{prefix}{label}"));
    }
    let line = |line: &str| format!("{line}{}\n", if line.ends_with('$') { "$" } else { "" });
    Ok(format!("{opening}\n{}{MULTILINE_END}", label.split('\n').map(line).collect::<String>()))
}
