//! The `.slpn` format of ProM and Ebi.

use super::draft::Draft;
use super::escapes::unescape;
use super::finals;
use crate::formats::input::Text;
use crate::formats::output::{Sink, SinkWriter};
use crate::formats::text::lines::{Lines, spell_label};
use crate::formats::text::number::excerpt;
use crate::model::{Net, Spellings, Transition, check_weight};
use crate::run::{Error, Options, Result, counted, give, message};

pub(crate) const HEADER: &str = "stochastic labelled Petri net";
const MULTILINE: &str = "multiline label";
/// The format repeats a place for each token of an arc.
const HEAVIEST_ARC: u64 = 1_000_000;

pub(crate) fn read(text: &mut Text<'_>) -> Result<Draft> {
    let mut draft = Lines::parse(text, |lines| {
        lines.skip(HEADER)?;
        if lines.skip("empty language")? {
            return Ok(Draft::without_traces());
        }
        let mut draft = Draft::default();
        for place in 0..lines.count("the number of places")? {
            draft.add_place(format!("p{place}"), lines.count("a place's number of tokens")?);
            lines.check_memory(draft.bytes)?;
        }
        for _ in 0..lines.count("the number of transitions")? {
            let transition = read_transition(lines, &draft)?;
            draft.add_transition(transition);
            lines.check_memory(draft.bytes)?;
        }
        // Ebi's own test files have such lines.
        if let Some(line) = lines.next()?.map(excerpt) {
            let count = counted(draft.transitions.len(), "transition", "transitions");
            draft.warnings.push(format!(
                "the file counts {count}, so all from {line} on line {} was left out, as in Ebi and ProM; is a count too low?",
                lines.line_number()
            ));
        }
        Ok(draft)
    })?;
    let has_backslash = |own: &Transition| own.label().is_some_and(|label| label.contains('\\'));
    if text.was_ascii()
        && draft.transitions.iter().any(has_backslash)
        && let Some(labels) = unescaped_labels(&draft.transitions)
    {
        let respell = |(transition, unescaped): (&mut Transition, Option<String>)| {
            let written = std::mem::replace(&mut transition.label, unescaped.clone());
            if written == unescaped {
                Vec::new()
            } else {
                written.into_iter().chain(unescaped).collect()
            }
        };
        draft.spellings = Spellings::new(draft.transitions.iter_mut().zip(labels).map(respell));
    }
    Ok(draft)
}

fn read_transition(lines: &mut Lines<'_, '_>, draft: &Draft) -> Result<Transition> {
    let index = draft.transitions.len();
    let line = lines.expect("a transition")?.trim_start();
    let label = match (line.trim_end(), line.strip_prefix("label ")) {
        (_, Some(label)) => Some(label.to_owned()),
        ("label", _) => Some(String::new()),
        ("silent", _) => None,
        (MULTILINE, _) => Some(lines.multiline()?),
        _ => {
            return Err(Error::input(format!(
                "transition {index} starts with {}, not with `label X` or `silent`",
                excerpt(line)
            )));
        }
    };
    let weight = lines.number(&format!("the weight of transition {index}"))?;
    check_weight(index, label.as_deref(), weight)?;
    let mut transition = Transition::new(label, weight);
    for (arcs, what) in [
        (&mut transition.inputs, "the number of input places"),
        (&mut transition.outputs, "the number of output places"),
    ] {
        for _ in 0..lines.count(what)? {
            let place = lines.count("a place of a transition")?;
            let places = draft.place_names.len();
            if place >= places as u64 {
                return Err(Error::input(format!(
                    "transition {index} uses place {place}, but the {places} places are numbered \
                     from 0"
                )));
            }
            match arcs.last_mut() {
                Some((last, tokens)) if *last as u64 == place => *tokens += 1,
                _ => arcs.push((place as usize, 1)),
            }
            lines.check_memory(draft.bytes + 64 * arcs.len())?;
        }
    }
    Ok(transition)
}

/// ProM writes labels as Java string literals. `None` unless all of them can be that.
fn unescaped_labels(transitions: &[Transition]) -> Option<Vec<Option<String>>> {
    transitions
        .iter()
        .map(|transition| transition.label().map_or(Some(None), |label| unescape(label).map(Some)))
        .collect()
}

/// Writes a net as `.slpn`. Fails on what the format cannot hold: priorities, inhibitor and reset arcs, and final
/// markings that a run can miss. Place names are not kept.
pub fn write_slpn<'a>(net: &Net, sink: impl Into<Sink<'a>>, options: &Options<'_>) -> Result<()> {
    check_writable(net, options)?;
    sink.into().write(options, |out| {
        out.line(HEADER)?;
        if net.transitions.iter().filter_map(Transition::label).any(|label| label.contains('\\')) {
            // Its non-ASCII quotes tell readers that the file is not ProM's escaped kind.
            out.line("# labels are literal: \u{201c}\\\u{201d} is a backslash")?;
        }
        out.line(format_args!(
            "# number of places\n{}\n# initial marking",
            net.initial_tokens.len()
        ))?;
        net.initial_tokens.iter().try_for_each(|tokens| out.line(tokens))?;
        out.line(format_args!("# number of transitions\n{}", net.transitions.len()))?;
        for (index, transition) in net.transitions.iter().enumerate() {
            let label = transition
                .label()
                .map_or(Ok("silent".into()), |label| spell_label(label, "label ", MULTILINE))?;
            out.line(format_args!(
                "# transition {index}\n{label}\n# weight\n{}",
                transition.weight
            ))?;
            write_arcs(out, "input", &transition.inputs)?;
            write_arcs(out, "output", &transition.outputs)?;
        }
        Ok(())
    })
}

fn write_arcs(out: &mut SinkWriter<'_>, side: &str, arcs: &[(usize, u64)]) -> Result<()> {
    out.line(format_args!(
        "# number of {side} places\n{}",
        arcs.iter().map(|&(_, tokens)| tokens).sum::<u64>()
    ))?;
    arcs.iter().try_for_each(|&(place, tokens)| (0..tokens).try_for_each(|_| out.line(place)))
}

pub(super) fn check_writable(net: &Net, options: &Options<'_>) -> Result<()> {
    require_plain_transitions(net, ".slpn")?;
    finals::require_none_needed(net, ".slpn", options)
}

/// For a `holder` that has only weights and ordinary arcs.
pub(super) fn require_plain_transitions(net: &Net, holder: &str) -> Result<()> {
    for (index, transition) in net.transitions.iter().enumerate() {
        let feature = match transition {
            _ if transition.priority != net.transitions[0].priority => {
                "another priority than transition 0"
            }
            _ if !transition.inhibitors.is_empty() => "an inhibitor arc",
            _ if !transition.resets.is_empty() => "a reset arc",
            _ if transition
                .inputs
                .iter()
                .chain(&transition.outputs)
                .any(|&(_, tokens)| tokens > HEAVIEST_ARC) =>
            {
                "an arc weight over a million"
            }
            _ if transition.weight.is_subnormal() => "a weight below 1e-308",
            _ => continue,
        };
        let label = transition.label().map_or("silent".into(), excerpt);
        let refusal = message![format!(
            "{holder} cannot hold this net: transition {index} ({label}) has {feature}; PNML can"
        )];
        return Err(Error::input(match transition.priority == net.transitions[0].priority {
            true => refusal,
            false => refusal.remedy(message![
                "to go by the weights alone, ",
                give("priorities").set_to("ignore")
            ]),
        }));
    }
    Ok(())
}
