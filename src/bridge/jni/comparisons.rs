//! The operations that set a log beside a net or another log.

use super::callbacks::Behaviour;
use super::data::data;
use super::operation::Operation;
use super::registry::Held;
use crate::analysis::explanation::departures;
use crate::analysis::{
    self, EmscOptions, TestOptions, WeightCost, activities, alignments, earth_movers,
};
use crate::formats::{Sink, write_net_dot};
use crate::model::{Log, Net};

data! { struct Compare { net: Behaviour, log: Held<Log> } }
data! { struct CompareWeighted { net: Held<Net>, log: Held<Log> } }
data! { struct MoveNet { net: Behaviour, log: Held<Log>, asked: EmscOptions } }
data! { struct MoveLog { first: Held<Log>, second: Held<Log>, asked: EmscOptions } }
data! { struct TestNet { net: Held<Net>, log: Held<Log>, asked: TestOptions } }
data! { struct TestLogs { first: Held<Log>, second: Held<Log>, asked: TestOptions } }
data! { struct CompareLogs { first: Held<Log>, second: Held<Log> } }
data! { struct DrawNet { net: Held<Net>, costs: Vec<WeightCost> } }

pub(super) fn operations() -> Vec<Operation> {
    vec![
        Operation::new(90, "activities", |Compare { net, log }, call| {
            net.with(call.java, |net| activities::of_semantics(net, &log, &call.options))
        }),
        Operation::new(91, "departures", |Compare { net, log }, call| {
            net.with(call.java, |net| departures::of_semantics(net, &log, &call.options))
        }),
        Operation::new(92, "alignments", |Compare { net, log }, call| {
            net.with(call.java, |net| alignments::of_log(net, &log, &call.options))
        }),
        Operation::new(93, "weightCosts", |CompareWeighted { net, log }, call| {
            analysis::weight_costs(&net, &log, &call.options)
        }),
        Operation::new(94, "netDot", |DrawNet { net, costs }, call| {
            Sink::text("DOT", |sink| write_net_dot(&net, &costs, sink, &call.options))
        }),
        Operation::new(95, "emsc", |MoveNet { net, log, asked }, call| {
            net.with(call.java, |net| earth_movers::of_semantics(net, &log, &asked, &call.options))
        }),
        Operation::new(96, "emscOfLogs", |MoveLog { first, second, asked }, call| {
            analysis::emsc_of_logs(&first, &second, &asked, &call.options)
        }),
        Operation::new(97, "testUemsc", |TestNet { net, log, asked }, call| {
            analysis::test_uemsc(&net, &log, &asked, &call.options)
        }),
        Operation::new(99, "logChanges", |CompareLogs { first, second }, call| {
            analysis::log_changes(&first, &second, &call.options)
        }),
        Operation::new(98, "testEmsc", |TestLogs { first, second, asked }, call| {
            analysis::test_emsc(&first, &second, &asked, &call.options)
        }),
    ]
}
