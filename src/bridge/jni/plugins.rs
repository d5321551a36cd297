//! The operations behind ProM's plug-ins and views, so that those have no rules of their own.

use super::data::data;
use super::files::Output;
use super::nets::NetReply;
use super::nets::{NetData, NetWithData};
use super::operation::Operation;
use super::registry::Held;
use crate::analysis::activities::judgement::Judgement;
use crate::analysis::probability::outcomes;
use crate::analysis::{Activities, Significance, wording};
use crate::formats::nets::{escapes, pnml, prom};
use crate::formats::text::spreadsheet;
use crate::model::{Choices, Net, Transition};
use crate::run::{Meter, Phase, declare};

declare! {
    #[java("Wire.NumberStyle")]
    #[derive(Clone, Copy)]
    pub(super) enum NumberStyle {
        SixDigits,
        ThreeDigits,
        Probability,
        Percent,
        FinePercent,
        RoughPercent,
        TimeSpan,
    }
}

data! { struct ConvertGraph { net: NetData, unweighted: usize } }
data! { struct Names { names: Vec<String> } }
data! { struct Keep { net: Held<Net> } }
data! { struct ChangeWeights { net: Held<Net>, weights: Vec<f64> } }
data! { struct Detail { net: super::callbacks::Behaviour } }
data! { struct Judge { activities: Option<Activities>, chance: Option<Significance> } }
data! { struct ShowNumber { style: NumberStyle, value: f64, log10: f64 } }
data! { struct ShowRange { lower: f64, upper: f64 } }
data! { struct Cell { text: String, is_number: bool } }
data! { struct WriteTable { rows: Vec<Vec<Cell>>, output: Output } }

pub(super) fn operations() -> Vec<Operation> {
    vec![
        Operation::new(170, "convertGraph", |ConvertGraph { net, unweighted }, call| {
            let meter = Meter::start(&call.options, Phase::Reading)?;
            prom::finish_graph(net.into_unfinished()?, unweighted, call.format, &meter)
                .map(NetWithData::new)
        }),
        Operation::new(171, "visibleNames", |Names { mut names }, _| {
            names.retain(|name| !pnml::is_silent_name(name));
            Ok(names)
        }),
        Operation::new(172, "spellings", |Names { names }, _| {
            Ok(escapes::spellings_in_prom(&names))
        }),
        Operation::new(173, "requireHoldable", |Keep { net }, call| {
            prom::require_holdable(&net, &call.options)
        }),
        Operation::new(174, "judge", |Judge { activities, chance }, _| {
            Ok(Judgement::new(activities.as_ref(), chance.as_ref()))
        }),
        Operation::new(175, "showNumber", |ShowNumber { style, value, log10 }, _| {
            Ok(match style {
                NumberStyle::SixDigits => wording::six_digits(value),
                NumberStyle::ThreeDigits => wording::three_digits(value),
                NumberStyle::Probability => {
                    wording::beyond_doubles(log10, 3).unwrap_or_else(|| wording::six_digits(value))
                }
                NumberStyle::TimeSpan => wording::time_span(value),
                NumberStyle::Percent => wording::percent(value),
                NumberStyle::FinePercent => wording::fine_percent(value, log10),
                NumberStyle::RoughPercent => wording::rough_percent(value),
            })
        }),
        Operation::new(176, "showRange", |ShowRange { lower, upper }, _| {
            Ok(wording::range(lower, upper))
        }),
        Operation::new(178, "silentChoices", |Keep { net }, _| {
            let choices = Choices::new(&net);
            let of = |(index, own): (usize, &Transition)| {
                own.label().is_none().then(|| choices.of_silent(index)).flatten()
            };
            Ok(net.transitions().iter().enumerate().map(of).collect::<Vec<_>>())
        }),
        Operation::new(179, "withChangedWeights", |ChangeWeights { net, weights }, _| {
            net.with_changed_weights(&weights).map(NetReply::new)
        }),
        Operation::new(180, "outcomesInDetail", |Detail { net }, call| {
            net.with(call.java, |net| outcomes::in_detail(net, &call.options))
        }),
        Operation::new(177, "writeTable", |WriteTable { rows, output }, call| {
            let field = |Cell { text, is_number }| {
                if is_number { text } else { spreadsheet::guarded(&text) }
            };
            output.sink().write(&call.options, |out| {
                out.csv_rows(rows.into_iter().map(|row| row.into_iter().map(field)))
            })
        }),
    ]
}
