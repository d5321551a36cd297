//! Finds a state machine for a log, by splitting its places and taking back what does not pay.
//!
//! It minimises the log's bits plus a **price** for each transition. A **round** splits all places at once, which lets
//! an early choice be carried to a late one, and then moves the weights by expectation-maximisation. [`survey`]
//! estimates what each merge of two places and each drop of a move would lose, and [`steps`] takes those that pay.
//! [`search`] has the rounds.

mod cases;
mod fronts;
mod lattice;
mod machine;
mod merges;
mod scoring;
mod search;
mod steps;
mod survey;
#[cfg(test)]
mod tests;

pub(crate) use self::cases::{Cases, END};
pub(crate) use self::machine::{Machine, MachineMove, START};
pub(crate) use self::search::{SearchRequest, find_machine};
