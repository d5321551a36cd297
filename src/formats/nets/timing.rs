//! Turns the distributions and the policy of a timed net into weights and priorities.
//!
//! | the file | what decides |
//! |---|---|
//! | no policy, and priorities that starve an activity or let no run end | the weights alone, as in pm4py's playout |
//! | a race | immediate transitions first, by weight; then exponential ones, by rate |
//! | a race in which all timed transitions have one uniform distribution, which is a placeholder | priorities, then weights |
//! | anything else | priorities, then weights |

use crate::formats::{Priorities, ReadOptions, TimedWeights};
use crate::model::{
    DelayPolicy, Distribution, Net, Survey, Timing, Transition, starved_transitions,
};
use crate::run::{Error, Meter, Result, counted, give, message, option, unless_limited};
use crate::solver::{competing_groups, safe_places};

const SURVEYED_MARKINGS: usize = 10_000;

/// How a net chooses among its timed transitions.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Policy {
    #[default]
    Unstated,
    /// It is not stated either, but ProM takes this kind of file for a race.
    ImpliedRace,
    Race,
    Preselection,
}

fn rate_of(distribution: &Distribution, meaning: TimedWeights) -> Option<f64> {
    let &parameter = distribution.parameters.first().filter(|_| distribution.is_exponential())?;
    let rate = if meaning == TimedWeights::Rate { parameter } else { 1.0 / parameter };
    (rate >= 0.0 && rate.is_finite()).then_some(rate)
}

#[derive(Default)]
pub(crate) struct Delays {
    pub policy: Policy,
    /// By transition, or empty.
    pub distributions: Vec<Option<Distribution>>,
    /// The transitions whose rate grows with the tokens that wait for them.
    pub infinite_servers: Vec<usize>,
    pub unit: Option<&'static str>,
    pub is_of_pm4py: bool,
    pub has_meant_priorities: bool,
    /// Whether the weights of the lowest priority are rates, in a file without distributions.
    pub has_rates: bool,
}

impl Delays {
    /// Each timed transition's index and distribution.
    pub fn timed(&self) -> impl Iterator<Item = (usize, &Distribution)> {
        self.distributions
            .iter()
            .enumerate()
            .filter_map(|(index, own)| Some((index, own.as_ref()?)))
    }

    /// Returns whether the weights of the timed transitions are now rates.
    pub fn apply(&self, net: &mut Net, format: &ReadOptions, meter: &Meter<'_>) -> Result<bool> {
        let is_told = matches!(format.timed_weights, Some(TimedWeights::Mean | TimedWeights::Rate));
        if let Some(meaning @ (TimedWeights::Mean | TimedWeights::Rate)) = format.timed_weights {
            self.weigh_as_told(net, meaning)?;
        }
        if format.timed_weights != Some(TimedWeights::Weights) {
            self.require_single_service(net, meter)?;
        }
        if format.priorities == Priorities::Ignore {
            net.level_priorities();
            return Ok(is_told);
        } else if self.timed().next().is_none() {
            return Ok(false);
        }
        let races = matches!(self.policy, Policy::Race | Policy::ImpliedRace)
            && format.timed_weights.is_none()
            && !Timing::are_placeholders(&self.distributions);
        let mut meant = net.clone();
        if races {
            self.put_immediate_first(&mut meant);
            self.weigh_by_rates(&mut meant);
        }
        let is_unstated = matches!(self.policy, Policy::Unstated | Policy::ImpliedRace);
        let may_level =
            is_unstated && !self.has_meant_priorities && format.priorities == Priorities::AsMeant;
        if may_level && let Some(harm) = harm_of_priorities(&meant, meter)? {
            net.level_priorities();
            net.warn(message![format!("the file has no execution policy, and its priorities would {harm}, so the weights alone decide, as with "), option("priorities").set_to("ignore")]);
            return Ok(is_told);
        }
        match races.then(|| self.require_exponential_races(&meant, meter)) {
            Some(Err(Error::Input { .. })) if format.takes_any_race => return Ok(false),
            Some(Err(error)) => return Err(error),
            _ => *net = meant,
        }
        Ok(races || is_told)
    }

    /// A weight is fixed, which is right for an infinite server only if it never has tokens for two firings.
    fn require_single_service(&self, net: &Net, meter: &Meter<'_>) -> Result<()> {
        if self.infinite_servers.is_empty() {
            return Ok(());
        }
        let survey = Survey::of(net, SURVEYED_MARKINGS, meter)?;
        let safe = unless_limited(safe_places(net, &meter.fresh()))?.unwrap_or_default();
        let may_serve_two = |&&index: &&usize| {
            let inputs = &net.transitions[index].inputs;
            let has_twice = |id: u32| {
                let tokens = || Net::tokens_in(survey.markings.get(id));
                inputs.iter().all(|&(place, needed)| {
                    tokens().any(|own| own.0 == place && own.1 / 2 >= needed)
                })
            };
            inputs.iter().all(|&(place, _)| !safe.contains(place))
                && (!survey.is_complete() || (0..survey.markings.len() as u32).any(has_twice))
        };
        self.infinite_servers.iter().find(may_serve_two).map_or(Ok(()), |&index| {
        Err(Error::input(message![net.transition_title(index), " is an infinite server that may have several tokens, so no weight gives its rate"].remedy(message!["to take that rate as fixed, ", give("timed").set_to("weights")])))
    })
    }

    /// What the finished net keeps. Its last transitions may be new ones that end a case.
    pub fn into_timing(
        mut self,
        net: &Net,
        has_rates: bool,
        format: &ReadOptions,
    ) -> Option<Timing> {
        if self.timed().next().is_none() {
            let is_meant = format.priorities != Priorities::Ignore
                && format.timed_weights != Some(TimedWeights::Weights);
            return (self.has_rates && is_meant).then(|| Timing::of_rates(net, self.unit));
        }
        let (is_told, read) = (format.timed_weights.is_some(), self.distributions.len());
        let lowest = net.transitions.iter().map(|own| own.priority).min();
        let fits_race = |(own, delay): (&Transition, &Option<Distribution>)| {
            delay.is_some() == (Some(own.priority) == lowest)
                && delay.as_ref().is_none_or(|own| !is_told || own.is_exponential())
        };
        let races = has_rates && net.transitions.iter().zip(&self.distributions).all(fits_race);
        let is_of_pm4py = self.is_of_pm4py && !races;
        self.distributions.resize(net.transitions.len(), None);
        for (index, (own, delay)) in net.transitions.iter().zip(&mut self.distributions).enumerate()
        {
            let is_stop_in_race = races && index >= read && Some(own.priority) == lowest;
            if is_stop_in_race
                || has_rates && is_told && delay.as_ref().is_some_and(Distribution::is_exponential)
            {
                *delay = Some(Distribution::exponential(if is_of_pm4py {
                    own.weight
                } else {
                    1.0 / own.weight
                }));
            }
        }
        let policy = match () {
            () if races => DelayPolicy::Race,
            () if is_of_pm4py && !is_told => DelayPolicy::Unstated,
            () => DelayPolicy::InTurn,
        };
        let unit = self.unit.or(self.is_of_pm4py.then_some("seconds"));
        Some(Timing { distributions: self.distributions, policy, unit, is_of_pm4py })
    }

    /// All timed transitions race with each other, so their own priorities say nothing.
    fn put_immediate_first(&self, net: &mut Net) {
        let all = || net.transitions.iter().zip(&self.distributions);
        let lowest = all().filter(|(_, delay)| delay.is_none()).map(|(own, _)| own.priority).min();
        let raise = lowest.map_or(0, |lowest| 1_i32.saturating_sub(lowest).max(0));
        for (own, delay) in net.transitions.iter_mut().zip(&self.distributions) {
            own.priority = if delay.is_some() { 0 } else { own.priority.saturating_add(raise) };
        }
    }

    /// A race has no use for the file's weights, so even 0 lets a transition fire.
    fn weigh_by_rates(&self, net: &mut Net) {
        for (index, distribution) in self.timed() {
            let transition = &mut net.transitions[index];
            if !transition.is_barred {
                let rate = rate_of(distribution, TimedWeights::Mean).unwrap_or(1.0);
                // Our own files have the rate as the weight too, with its last digit.
                transition.weight = if (rate - transition.weight).abs() <= 2.0 * f64::EPSILON * rate
                {
                    transition.weight
                } else {
                    rate
                };
            }
        }
    }

    fn weigh_as_told(&self, net: &mut Net, meaning: TimedWeights) -> Result<()> {
        for (index, distribution) in self.timed().filter(|(_, own)| own.is_exponential()) {
            let fault = || {
                let name = net.transition_title(index);
                Error::input(format!("the distribution parameter of {name} gives it no rate"))
            };
            let rate = rate_of(distribution, meaning).ok_or_else(fault)?;
            let transition = &mut net.transitions[index];
            transition.weight = if transition.is_barred { 0.0 } else { rate };
        }
        let others = self.timed().filter(|(_, own)| !own.is_exponential()).count();
        if others > 0 {
            net.warn(format!(
                "the timed distributions of {} were ignored in favour of the weights, since they are not \
                 exponential",
                counted(others, "transition", "transitions")
            ));
        }
        Ok(())
    }

    /// No weights give the odds of another race, since they depend on how long each transition has waited.
    fn require_exponential_races(&self, net: &Net, meter: &Meter<'_>) -> Result<()> {
        let without_rate = |&index: &u32| {
            let own = self.distributions.get(index as usize)?.as_ref()?;
            rate_of(own, TimedWeights::Mean).is_none().then_some((index as usize, own))
        };
        let all: Vec<u32> = (0..net.transitions.len() as u32).collect();
        let racing_in =
            |rivals: Vec<u32>| rivals.iter().find_map(without_rate).filter(|_| rivals.len() > 1);
        if racing_in(all.clone()).is_none() {
            return Ok(());
        }
        // The arcs can only show that there is no race, and the first markings only that there is one.
        let groups = unless_limited(competing_groups(net, &meter.fresh()))?;
        let groups = groups.unwrap_or_else(|_| vec![vec![all]]);
        let Some(suspect) = groups.iter().find_map(|group| racing_in(group.concat())) else {
            return Ok(());
        };
        let survey = Survey::of(net, SURVEYED_MARKINGS, meter)?;
        let enabled = |moves: &Vec<(u32, u32)>| moves.iter().map(|&(own, _)| own).collect();
        let (index, Distribution { kind, .. }) =
            match survey.moves.iter().map(enabled).find_map(racing_in) {
                None if survey.is_complete() => return Ok(()),
                seen => seen.unwrap_or(suspect),
            };
        Err(Error::input(message![net.transition_title(index), format!(" races with others, but its {kind} distribution gives it no rate, and no weights give such a race")].remedy(message!["to go by the file's weights, ", give("timed").set_to("weights")])))
    }
}

/// What shows that nobody has meant a net's priorities, if anything does.
fn harm_of_priorities(net: &Net, meter: &Meter<'_>) -> Result<Option<String>> {
    if !net.has_priorities() {
        return Ok(None);
    } else if let Some(starved) = starved_transitions(net, meter)? {
        return Ok(Some(format!("keep {starved} from ever firing")));
    }
    let mut level = net.clone();
    level.level_priorities();
    let may_end = |net: &Net| Survey::of(net, SURVEYED_MARKINGS, meter).map(|own| own.may_end());
    Ok((!may_end(net)? && may_end(&level)?).then(|| "let no run end".to_owned()))
}
