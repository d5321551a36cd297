//! The operations that compute something, each with the layout of its reply.

use std::sync::{Arc, Mutex, PoisonError};

use super::callbacks::{JavaAutomaton, JavaSemantics};
use super::message::{Reader, Writer};
use super::{Request, objects, registry};
use crate::formats::variant_table;
use crate::model::{Automaton, Semantics};

use crate::{
    Bounds, Conformance, Constraint, Distance, Marking, Net, PreparedConformance, Probability,
    Result, Sink, Specification, VariantConformance, analysis,
};

/// A net's number, or else a Java semantics.
fn semantics<'a>(request: &mut Request<'a>) -> Result<Arc<dyn Semantics + 'a>> {
    Ok(match request.input.optional(Reader::long)? {
        Some(number) => registry::get::<Net>(number)?,
        None => {
            Arc::from(Box::new(JavaSemantics::read(&mut request.input, request.java)?)
                as Box<dyn Semantics>)
        }
    })
}

/// A specification's number, or else a Java automaton.
fn automaton<'a>(request: &mut Request<'a>) -> Result<Arc<dyn Automaton + 'a>> {
    let most_states = request.options.limits.max_automaton_states;
    Ok(match request.input.optional(Reader::long)? {
        Some(number) => registry::get::<Specification>(number)?,
        None => Arc::from(
            Box::new(JavaAutomaton { java: request.java, most_states }) as Box<dyn Automaton>
        ),
    })
}

pub(super) fn conformance(request: &mut Request<'_>) -> Result<()> {
    let (net, log) = (semantics(request)?, registry::get(request.input.long()?)?);
    let result = analysis::conformance::of_semantics(&*net, &log, &request.options)?;
    if request.input.flag()? {
        reply_conformance(request.reply, &result);
    } else {
        reply_estimate(request.reply, result.bounds(), result.is_exact(), result.warnings());
    }
    Ok(())
}

fn reply_estimate(reply: &mut Writer, bounds: Bounds, is_exact: bool, warnings: &[String]) {
    reply.bounds(bounds).flag(is_exact).texts(warnings);
}

fn reply_conformance(reply: &mut Writer, result: &Conformance) {
    reply_estimate(reply, result.bounds(), result.is_exact(), result.warnings());
    reply.bounds(result.hellinger()).bounds(result.chi_squared()).bounds(result.jensen_shannon());
    reply.optional(result.entropic_relevance(), Writer::bounds).list(
        result.variants(),
        |reply, row| {
            reply
                .double(row.variant.probability())
                .bounds(row.net_probability)
                .double(row.net_log10)
                .double(row.lost_mass());
        },
    );
}

/// A Java result holds no native memory, so its table comes back here to be written.
pub(super) fn write_variants(request: &mut Request<'_>) -> Result<()> {
    let log = objects::log_from_table(request)?;
    let input = &mut request.input;
    let row = |variant| {
        let net_probability = Bounds { lower: input.double()?, upper: input.double()? };
        Ok(VariantConformance { variant, net_probability, net_log10: input.double()? })
    };
    let rows = log.variants().map(row).collect::<Result<_>>()?;
    variant_table::write_rows(rows, request.input.text()?, &request.options)
}

pub(super) fn prepare(request: &mut Request<'_>) -> Result<()> {
    let (net, log) = (registry::get(request.input.long()?)?, registry::get(request.input.long()?)?);
    request.reply.long(registry::hold(Mutex::new(PreparedConformance::new(&net, &log))));
    Ok(())
}

pub(super) fn evaluate(request: &mut Request<'_>) -> Result<()> {
    let prepared = registry::get::<Mutex<PreparedConformance>>(request.input.long()?)?;
    let weights = request.input.list(Reader::double)?;
    // Java lets one evaluation in at a time. One that panicked has dropped what it kept.
    let mut prepared = prepared.lock().unwrap_or_else(PoisonError::into_inner);
    if request.input.flag()? {
        reply_conformance(request.reply, &prepared.conformance(&weights, &request.options)?);
    } else {
        request.reply.bounds(prepared.uemsc(&weights, &request.options)?);
    }
    Ok(())
}

pub(super) fn trace(request: &mut Request<'_>) -> Result<()> {
    let (net, trace) = (semantics(request)?, request.input.list(Reader::text)?);
    reply_probability(
        request.reply,
        &analysis::probability::of_trace(&*net, trace, &request.options)?,
    )
}

pub(super) fn specification(request: &mut Request<'_>) -> Result<()> {
    let (net, automaton) = (semantics(request)?, automaton(request)?);
    reply_probability(
        request.reply,
        &analysis::probability::of_automaton(&*net, &*automaton, &request.options)?,
    )
}

fn reply_probability(reply: &mut Writer, probability: &Probability) -> Result<()> {
    reply_estimate(reply, probability.bounds, probability.is_exact, &probability.warnings);
    reply.double(probability.log10);
    Ok(())
}

pub(super) fn outcomes(request: &mut Request<'_>) -> Result<()> {
    let result = analysis::outcomes::of_semantics(&*semantics(request)?, &request.options)?;
    request.reply.list(&result.outcomes, |reply, outcome| {
        _ = write_marking(reply, &outcome.marking).double(outcome.probability)
    });
    request
        .reply
        .double(result.livelock)
        .optional(result.livelock_marking.as_ref(), write_marking)
        .texts(&result.warnings);
    Ok(())
}

fn write_marking<'a>(reply: &'a mut Writer, marking: &Marking) -> &'a mut Writer {
    reply
        .text(&marking.to_string())
        .list(marking.places(), |reply, (place, _, tokens)| _ = reply.int(place).long(tokens))
}

pub(super) fn compliance(request: &mut Request<'_>) -> Result<()> {
    let (net, constraints) =
        (semantics(request)?, registry::get::<Vec<Constraint>>(request.input.long()?)?);
    let result = analysis::compliance::of_semantics(&*net, &constraints, &request.options)?;
    request.reply.list(constraints.iter().zip(&result.verdicts), |reply, (constraint, verdict)| {
        reply.text(&constraint.specification().to_string()).int(constraint.operator() as usize);
        reply.double(constraint.probability()).double(verdict.probability).flag(verdict.satisfied);
    });
    request.reply.list(&result.scenarios, |reply, scenario| {
        reply
            .list(&scenario.holds, |reply, &holds| _ = reply.flag(holds))
            .double(scenario.probability);
    });
    let (distance, reason) = match &result.distance {
        Distance::Computed(distance) => (Some(*distance), None),
        Distance::Unsatisfiable => (None, None),
        Distance::NotComputed(reason) => (None, Some(reason.as_str())),
    };
    request
        .reply
        .optional(distance, Writer::double)
        .optional(reason, Writer::text)
        .texts(&result.warnings);
    Ok(())
}

pub(super) fn dot(request: &mut Request<'_>) -> Result<()> {
    let net = semantics(request)?;
    let automaton = request.input.flag()?.then(|| automaton(request)).transpose()?;
    let graph = analysis::state_graph::of_semantics(&*net, automaton.as_deref(), &request.options)?;
    let mut text = Vec::new();
    crate::write_dot(&graph, Sink::stream("DOT", &mut text), &request.options)?;
    request.reply.blob(&text);
    Ok(())
}

pub(super) fn reach(request: &mut Request<'_>) -> Result<()> {
    let input = &mut request.input;
    let (initial, goals) = (input.int()?, input.list(Reader::int)?);
    let moves = input.list(|input| Ok((input.int()?, input.int()?, input.double()?)))?;
    request.reply.double(analysis::reachability::of_chain(
        initial,
        &goals,
        moves,
        &request.options,
    )?);
    Ok(())
}
