//! The operations that make specifications and Declare models.

use super::data::data;
use super::files::Read;
use super::operation::{Call, Operation};
use super::registry::{self, Held};
use crate::formats;
use crate::run::{Result, declare};
use crate::spec::{Constraint, DfaBuilder, Operator, Specification};

pub(super) fn operations() -> Vec<Operation> {
    vec![
        Operation::new(30, "compile", compile),
        Operation::new(31, "buildDfa", build_dfa),
        Operation::new(32, "readDfa", read_dfa),
        Operation::new(33, "buildConstraints", build_constraints),
        Operation::new(34, "readConstraints", read_constraints),
    ]
}

declare! {
    #[java("Wire.Syntax")]
    #[derive(Clone, Copy)]
    pub(super) enum Syntax {
        Ltlf,
        Regex,
        Declare,
        Ldlf,
    }
}

data! {
    struct SpecificationReply { number: u64, text: String }
}

impl SpecificationReply {
    fn new(specification: Specification) -> Self {
        Self { text: specification.to_string(), number: registry::hold(specification) }
    }
}

data! {
    struct Compile { syntax: Syntax, text: String }
}

fn compile(request: Compile, call: &Call<'_>) -> Result<SpecificationReply> {
    let compile = match request.syntax {
        Syntax::Ltlf => Specification::ltlf,
        Syntax::Ldlf => Specification::ldlf,
        Syntax::Regex => Specification::regex,
        Syntax::Declare => Specification::declare,
    };
    compile(&request.text, &call.options).map(SpecificationReply::new)
}

data! {
    /// Without an activity, it is for any other.
    struct DfaMove { from: u32, activity: Option<String>, to: u32 }
}

data! {
    struct BuildDfa { initial: u32, moves: Vec<DfaMove>, accepting: Vec<u32> }
}

fn build_dfa(request: BuildDfa, _: &Call<'_>) -> Result<SpecificationReply> {
    let mut dfa = DfaBuilder::new(request.initial.into());
    for DfaMove { from, activity, to } in request.moves {
        match activity {
            Some(activity) => dfa.transition(from.into(), activity, to.into()),
            None => dfa.otherwise(from.into(), to.into()),
        };
    }
    request.accepting.into_iter().for_each(|state| _ = dfa.accepting(state.into()));
    dfa.build().map(SpecificationReply::new)
}

fn read_dfa(request: Read, call: &Call<'_>) -> Result<SpecificationReply> {
    formats::read_dfa(request.input.source(), call.format, &call.options)
        .map(SpecificationReply::new)
}

data! {
    struct ConstraintData { specification: Held<Specification>, operator: Operator, bound: f64 }
}

data! {
    struct BuildConstraints { constraints: Vec<ConstraintData> }
}

fn build_constraints(request: BuildConstraints, _: &Call<'_>) -> Result<u64> {
    let constraint = |data: ConstraintData| {
        Constraint::new(Specification::clone(&data.specification), data.operator, data.bound)
    };
    request.constraints.into_iter().map(constraint).collect::<Result<Vec<_>>>().map(registry::hold)
}

fn read_constraints(request: Read, call: &Call<'_>) -> Result<u64> {
    formats::read_constraints(request.input.source(), call.format, &call.options)
        .map(registry::hold)
}
