//! Numbers of tokens, in markings and on arcs, as each editor spells them.

use crate::formats::text::number::{self, excerpt};
use crate::formats::text::xml_tree::Element;
use crate::run::{Error, Result};

/// It remembers PIPE's token class, since a second one makes the net coloured.
#[derive(Default)]
pub(super) struct TokenCounter<'a> {
    class: Option<&'a str>,
}

fn coloured(what: &str, detail: &str) -> Error {
    Error::input(format!(
        "{what} has {detail}, but only place/transition nets without colours can be read"
    ))
}

impl<'a> TokenCounter<'a> {
    /// Of a label like `<initialMarking>`. `None` if it says nothing.
    pub fn in_label(&mut self, label: Element<'a>, what: &str) -> Result<Option<u64>> {
        if !label.content().trim().is_empty() {
            return self.in_text(label.content(), what).map(Some);
        }
        // SNAKES spells out each token, with a multiplicity in a marking.
        let mut count = None::<u64>;
        for inner in label.descendants().skip(1) {
            match inner.name().to_lowercase().as_str() {
                "token" => count = Some(count.unwrap_or(0).saturating_add(1)),
                "multiplicity" => {
                    let before = count.unwrap_or(1).saturating_sub(1);
                    count =
                        Some(before.saturating_add(number::parse_count(inner.content(), what)?));
                }
                "text" | "value" | "multiset" | "item" | "multiarc" | "annotation"
                | "inhibitor" | "test" | "condition" => {}
                "expression" if inner.content().trim() == "True" => {}
                "toolspecific" => break,
                _ => return Err(coloured(what, &format!("a <{}>", inner.name()))),
            }
        }
        Ok(count)
    }

    /// PIPE writes each token class before its number, as in `Default,1,Red,0`.
    pub fn in_text(&mut self, text: &'a str, what: &str) -> Result<u64> {
        let parts: Vec<&str> = text.split(',').map(str::trim).collect();
        let (pairs, rest) = parts.as_chunks::<2>();
        if !rest.is_empty() || pairs.iter().any(|[class, _]| class.parse::<f64>().is_ok()) {
            return number::parse_count(text, what);
        }
        let mut total = 0;
        for &[class, count] in pairs {
            let count = number::parse_count(count, what)?;
            if count > 0 {
                let first = *self.class.get_or_insert(class);
                if first != class {
                    return Err(coloured(
                        what,
                        &format!(
                            "tokens of the colour {} beside {}",
                            excerpt(class),
                            excerpt(first)
                        ),
                    ));
                }
                total = count;
            }
        }
        Ok(total)
    }
}
