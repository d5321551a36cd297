//! The operations that draw a net and write a report.

use super::data::data;
use super::files::Output;
use super::operation::Operation;
use super::registry::Held;
use crate::analysis::Activities;
use crate::analysis::drawing::{self, Extent};
use crate::formats::{ReportOptions, write_net_svg, write_report};
use crate::model::{Log, Net};

data! { struct WriteReport { net: Option<Held<Net>>, log: Held<Log>, asked: ReportOptions, output: Output } }
data! { struct WriteSvg { net: Held<Net>, max_transitions: Option<usize>, output: Output } }
data! { struct DrawSeries { net: Held<Net>, known: Option<Activities> } }

pub(super) fn operations() -> Vec<Operation> {
    vec![
        Operation::new(220, "writeReport", |WriteReport { net, log, asked, output }, call| {
            write_report(net.as_deref(), &log, &asked, output.sink(), &call.options)
        }),
        Operation::new(221, "writeSvg", |WriteSvg { net, max_transitions, output }, call| {
            write_net_svg(&net, &[], max_transitions, output.sink(), &call.options)
        }),
        Operation::new(222, "drawSeries", |DrawSeries { net, known }, call| {
            drawing::draw(&net, known.as_ref(), &[], Extent::Series, &call.options)
        }),
    ]
}
