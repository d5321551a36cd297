//! The operations that make and save nets, logs, specifications and Declare models.

use std::io::Cursor;

use super::message::{Reader, Writer, malformed};
use super::{Request, registry};
use crate::run::{Meter, Phase};
use crate::{
    Constraint, DfaBuilder, Log, LogBuilder, Net, NetBuilder, Operator, Result, Source,
    Specification, Transition,
};

/// A path, or a name with the content that Java has read itself.
fn source(input: &mut Reader<'_>) -> Result<Source> {
    let name = input.text()?;
    Ok(input
        .optional(Reader::blob)?
        .map_or_else(|| name.into(), |bytes| Source::stream(name, Cursor::new(bytes.to_vec()))))
}

pub(super) fn build_net(request: &mut Request<'_>) -> Result<()> {
    let (input, mut net) = (&mut request.input, NetBuilder::new());
    input.list(|input| {
        let (name, tokens) = (input.optional(Reader::text)?, input.long()?);
        Ok(match name {
            Some(name) => net.named_place(name, tokens),
            None => net.place(tokens),
        })
    })?;
    let arcs = |input: &mut Reader<'_>| {
        input.list(|input| Ok((input.int()? as usize, u64::from(input.int()?))))
    };
    input.list(|input| {
        Ok(net.transition(Transition {
            label: input.optional(Reader::text)?.map(String::from),
            weight: input.double()?,
            priority: input.signed()?,
            inputs: arcs(input)?,
            outputs: arcs(input)?,
            inhibitors: arcs(input)?,
            resets: arcs(input)?.into_iter().map(|(place, _)| place).collect(),
        }))
    })?;
    reply_net(request.reply, net.build()?)
}

pub(super) fn read_net(request: &mut Request<'_>) -> Result<()> {
    reply_net(
        request.reply,
        crate::read_net(source(&mut request.input)?, request.format, &request.options)?,
    )
}

fn reply_net(reply: &mut Writer, net: Net) -> Result<()> {
    let mut summary = Writer::default();
    summary.int(net.places().len()).texts(net.warnings());
    summary.list(net.transitions(), |summary, transition| {
        summary.optional(transition.label(), Writer::text).double(transition.weight());
    });
    reply.long(registry::hold(net)).append(&summary);
    Ok(())
}

pub(super) fn write_net(request: &mut Request<'_>) -> Result<()> {
    crate::write_slpn(
        &*registry::get(request.input.long()?)?,
        request.input.text()?,
        &request.options,
    )
}

/// Reads distinct activities, and distinct variants with their counts or probabilities.
pub(super) fn log_from_table(request: &mut Request<'_>) -> Result<Log> {
    let meter = Meter::start(&request.options, Phase::Reading)?;
    let (input, mut log, mut trace) = (&mut request.input, LogBuilder::new(), Vec::new());
    input.list(|input| Ok(log.activities.intern(input.text()?)))?;
    let has_counts = input.flag()?;
    let variants = input.list(|input| {
        trace.clear();
        trace.extend(input.blob()?.as_chunks().0.iter().map(|&bytes| u32::from_le_bytes(bytes)));
        if trace.iter().max().is_some_and(|&id| id as usize >= log.activities.len()) {
            return Err(malformed());
        }
        if has_counts {
            log.add_count(&trace, input.long()?)
        } else {
            log.add_probability(&trace, input.double()?)
        }
        meter.tick(100 + trace.len())
    })?;
    Some(log.build()?).filter(|log| log.variants().len() == variants.len()).ok_or_else(malformed)
}

pub(super) fn build_log(request: &mut Request<'_>) -> Result<()> {
    let log = log_from_table(request)?;
    reply_log(request.reply, &log);
    Ok(())
}

pub(super) fn read_log(request: &mut Request<'_>) -> Result<()> {
    let log = crate::read_log(source(&mut request.input)?, request.format, &request.options)?;
    let has_counts = log.variants().all(|variant| variant.count().is_some());
    reply_log(request.reply, &log);
    request.reply.texts(log.activities()).flag(has_counts).list(
        log.variants().enumerate(),
        |reply, (index, variant)| {
            reply.list(log.trace(index), |reply, &activity| _ = reply.int(activity as usize));
            reply.long(variant.count().unwrap_or(variant.probability().to_bits()));
        },
    );
    Ok(())
}

fn reply_log(reply: &mut Writer, log: &Log) {
    reply
        .long(registry::hold(log.clone()))
        .long(log.trace_count())
        .long(log.event_count())
        .texts(log.warnings());
}

pub(super) fn write_log(request: &mut Request<'_>) -> Result<()> {
    crate::write_slang(
        &*registry::get(request.input.long()?)?,
        request.input.text()?,
        &request.options,
    )
}

pub(super) fn compile(request: &mut Request<'_>) -> Result<()> {
    let (language, text) = (request.input.text()?, request.input.text()?);
    let specification = match language {
        "ltlf" => Specification::ltlf(text, &request.options),
        "regex" => Specification::regex(text, &request.options),
        "declare" => Specification::declare(text, &request.options),
        _ => Err(malformed()),
    };
    reply_specification(request.reply, specification?)
}

pub(super) fn build_dfa(request: &mut Request<'_>) -> Result<()> {
    let input = &mut request.input;
    let mut dfa = DfaBuilder::new(input.long()?);
    input.list(|input| {
        match (input.long()?, input.optional(Reader::text)?, input.long()?) {
            (from, Some(activity), to) => dfa.transition(from, activity, to),
            (from, None, to) => dfa.otherwise(from, to),
        };
        Ok(())
    })?;
    input.list(|input| input.long().map(|state| _ = dfa.accepting(state)))?;
    reply_specification(request.reply, dfa.build()?)
}

pub(super) fn read_dfa(request: &mut Request<'_>) -> Result<()> {
    reply_specification(
        request.reply,
        crate::read_dfa(source(&mut request.input)?, request.format, &request.options)?,
    )
}

fn reply_specification(reply: &mut Writer, specification: Specification) -> Result<()> {
    let text = specification.to_string();
    reply.long(registry::hold(specification)).text(&text);
    Ok(())
}

pub(super) fn build_constraints(request: &mut Request<'_>) -> Result<()> {
    let constraints = request.input.list(|input| {
        let specification = Specification::clone(&*registry::get(input.long()?)?);
        let operator = *Operator::ALL.get(input.int()? as usize).ok_or_else(malformed)?;
        Constraint::new(specification, operator, input.double()?)
    })?;
    reply_constraints(request.reply, constraints)
}

pub(super) fn read_constraints(request: &mut Request<'_>) -> Result<()> {
    reply_constraints(
        request.reply,
        crate::read_constraints(source(&mut request.input)?, request.format, &request.options)?,
    )
}

fn reply_constraints(reply: &mut Writer, constraints: Vec<Constraint>) -> Result<()> {
    reply.long(registry::hold(constraints));
    Ok(())
}
