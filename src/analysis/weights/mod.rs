//! One net under other weights: many evaluations, derivatives, and what each weight costs.

pub(crate) mod prepared;
pub(crate) mod sensitivity;
pub(crate) mod weight_costs;
mod what_if;
