//! A DFA in Ebi's JSON, with our `"otherwise": true` for every other activity.

use std::io::BufRead;

use serde_json::Value;

use crate::formats::input::{Text, from_io};
use crate::formats::text::number::excerpt;
use crate::run::{Error, Result};
use crate::spec::{DfaBuilder, Specification};

/// How much larger than its text a parsed JSON document can be.
const GROWTH: usize = 32;

pub(crate) fn read(text: &mut Text<'_>) -> Result<Specification> {
    let (meter, mut bytes) = (text.meter, Vec::new());
    while let chunk @ [_, ..] = text.fill_buf().map_err(from_io)? {
        bytes.extend_from_slice(chunk);
        let length = chunk.len();
        text.consume(length);
        text.forget_item();
        meter.check_memory(GROWTH * bytes.len())?;
    }
    let root: Value = serde_json::from_slice(&bytes)
        .map_err(|error| Error::input(format!("the DFA is not valid JSON: {error}")))?;
    let list = |key: &str| {
        root[key].as_array().ok_or_else(|| Error::input(format!("the DFA needs a list {key:?}")))
    };
    let state = |value: &Value, what: &str| {
        value.as_u64().ok_or_else(|| Error::input(format!("{what} must be a state number")))
    };

    if root["initialState"].is_null() {
        list("transitions").or_else(|_| list("finalStates"))?;
        return empty_language(&root);
    }
    let mut dfa = DfaBuilder::new(state(&root["initialState"], "\"initialState\"")?);
    for (index, transition) in list("transitions")?.iter().enumerate() {
        let end = |key: &str| state(&transition[key], &format!("{key:?} of transition {index}"));
        match (transition["label"].as_str(), transition["otherwise"] == true) {
            (Some(label), false) => dfa.transition(end("from")?, label, end("to")?),
            (None, true) => dfa.otherwise(end("from")?, end("to")?),
            _ => {
                return Err(Error::input(format!(
                    "transition {index} needs either a \"label\" or \"otherwise\": true"
                )));
            }
        };
    }
    for value in list("finalStates")? {
        dfa.accepting(state(value, "each of \"finalStates\"")?);
    }
    let specification = dfa.build()?;
    meter.check_automaton_states(specification.state_count())?;
    Ok(specification)
}

/// Ebi writes it without an initial state. A key that is only spelled otherwise must not pass for that.
fn empty_language(root: &Value) -> Result<Specification> {
    let is_misspelled = |key: &&String| {
        let lower = key.to_lowercase();
        let is_like = lower.contains("init")
            || lower.contains("start")
            || strsim::levenshtein(&lower, "initialstate") <= 3;
        is_like && *key != "initialState"
    };
    if let Some(key) = root.as_object().and_then(|object| object.keys().find(is_misspelled)) {
        return Err(Error::input(format!(
            "the DFA has {}, but needs \"initialState\"",
            excerpt(key)
        )));
    }
    let mut nothing = DfaBuilder::new(0).build()?;
    nothing.warnings.push(
        "the DFA has no \"initialState\", which is how Ebi writes the empty language, so it accepts no trace",
    );
    Ok(nothing)
}
