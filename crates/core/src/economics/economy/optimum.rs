//! The steady state with the greatest discounted rent, by Pontryagin's conditions.

use super::rest::Rest;
use super::{Economy, Limit, Reference, Sought, pulses};
use crate::Clock;
use crate::economics::Ending;
use crate::economics::local::Objective;

#[derive(Clone, Debug)]
pub struct Optimum {
    pub reference: Reference,
    /// The present worth of one more unit of each variable. In a map, that is at the start of a step.
    pub shadow_prices: Vec<f64>,
    /// Some rhythm of more and less fishing earns more than staying here, so it is a pass and not a summit.
    pub pulses_pay: bool,
    /// Even from here, fishing the stock down and then stopping is worth more.
    pub mining_pays: bool,
    /// How many other steady states meet the conditions, with less rent. The start decides which is best.
    pub rivals: usize,
}

impl Optimum {
    /// Why it may not be the best of all paths.
    pub fn caveats(&self) -> Vec<&'static str> {
        let has_several = self.shadow_prices.iter().filter(|&&price| price != 0.0).count() > 1;
        [
            (self.mining_pays, "The optimum is only a local one: fishing the stock out is worth more than staying there."),
            (self.pulses_pay, "Fishing in pulses would earn more than holding the optimum steady."),
            (self.rivals > 0, "Another steady state also meets the conditions for an optimum, and from some starts it may be the better one."),
            (has_several && !self.pulses_pay && !self.mining_pays, "The optimum meets the first-order conditions. With several variables, another path may be worth more."),
        ]
        .into_iter()
        .filter_map(|(applies, words)| applies.then_some(words))
        .collect()
    }
}

/// A steady state that meets the conditions, with its costates.
type Candidate = (Rest, Option<Limit>, Vec<f64>);

impl Economy {
    /// `discount` is zero or more. A map discounts by 1/(1 + `discount`) a step.
    pub fn optimum(&self, discount: f64) -> Sought<Optimum> {
        self.require_a_rent()?;
        let mut places = if discount > 0.0 { self.places_to_stop(discount) } else { vec![self.richest()?] };
        places.dedup_by(|a, b| is_same(&a.0, &b.0));
        let priced = |(rest, limit): (Rest, Option<Limit>)| {
            let held = || rest.local.pontryagin(Objective::Rent, discount).map(|found| found.0);
            let is_on_a_bound = matches!(limit, Some(Limit::LowerBound | Limit::UpperBound));
            let costates = if is_on_a_bound { held() } else { rest.costates(discount).or_else(held) }?;
            Some((rest, limit, costates))
        };
        let candidates: Vec<Candidate> = places.into_iter().filter_map(priced).collect();
        let best = candidates.iter().max_by(|a, b| a.0.rent().total_cmp(&b.0.rent()));
        let (rest, limit, costates) = best.ok_or_else(|| self.why_no_optimum(discount))?;
        let clock = self.model.clock();
        let interest = if clock == Clock::Map { 1.0 + discount } else { 1.0 };
        // A price whose term is lost in the rounding of the others, as that of a fleet which a tax steers, is zero.
        let worth = |(price, size): (&f64, &f64)| (price * size).abs();
        let terms = costates.iter().zip(&rest.local.state);
        let most = terms.clone().map(worth).fold(0.0, f64::max);
        let price = |term @ (price, size): (&f64, &f64)| {
            if *size != 0.0 && worth(term) < 1e-9 * most { 0.0 } else { interest * price + 0.0 }
        };
        Ok(Optimum {
            reference: self.reference(rest, *limit),
            shadow_prices: terms.map(price).collect(),
            pulses_pay: limit.is_none() && pulses::pay(&self.slopes, &rest.local, costates, discount, clock),
            mining_pays: self.mining_pays(&rest.steady(), discount),
            rivals: candidates
                .iter()
                .filter(|other| other.0.rent() > 0.0 && !is_same(&other.0, rest))
                .count(),
        })
    }

    /// Where the incentive to move along a stretch falls through zero, or presses on a bound or into a corner.
    fn places_to_stop(&self, discount: f64) -> Vec<(Rest, Option<Limit>)> {
        let incentive = |rest: &Rest| rest.incentive(Objective::Rent, discount);
        let roots = self.stretches.iter().flat_map(|stretch| stretch.roots(&self.slopes, &incentive));
        // Where next to nothing is left to catch, the incentive is only rounding.
        let least = 1e-9 * self.rests().map(Rest::catch).fold(0.0, f64::max);
        let level = roots.filter(|root| root.falls && root.rest.catch() > least);
        let mut places = Vec::from_iter(level.map(|root| (root.rest, None)));
        let pressed = self.pressed_ends(discount);
        for (index, end) in pressed.iter().enumerate() {
            let limit = match self.bound_at(end) {
                Some(bound) => end.could_attract().then_some(bound),
                None => pressed[..index]
                    .iter()
                    .any(|other| is_same(other, end) && end.catch() > 0.0)
                    .then_some(Limit::Corner),
            };
            places.extend(limit.map(|limit| ((*end).clone(), Some(limit))));
        }
        places
    }

    /// The ends of stretches beyond which the incentive points. It is read just inside, where slopes are defined.
    fn pressed_ends(&self, discount: f64) -> Vec<&Rest> {
        let mut pressed = Vec::new();
        for stretch in &self.stretches {
            let [first, last] = stretch.ends();
            let incentive = |index: usize| stretch.rests[index].incentive(Objective::Rent, discount);
            pressed.extend((incentive(1) < 0.0).then_some(first));
            pressed.extend((incentive(stretch.rests.len() - 2) > 0.0).then_some(last));
        }
        pressed
    }

    fn why_no_optimum(&self, discount: f64) -> &'static str {
        let is_closed = |end: &&Rest| {
            end.catch() == 0.0
                && self.last().is_some_and(|last| last.effort != end.local.effort)
                && end.could_attract()
        };
        match self.ending() {
            _ if self.pressed_ends(discount).iter().any(is_closed) => {
                "At this discount rate it is best not to fish at all."
            }
            Ending::Fades | Ending::Collapses => {
                "At this discount rate it pays to fish the stock out, so there is no steady optimum."
            }
            Ending::Lasts => {
                "More fishing pays as far as the control goes, and no steady state there can be held."
            }
            Ending::Lost => "More fishing still pays where the steady state could not be followed further.",
        }
    }
}

fn is_same(a: &Rest, b: &Rest) -> bool {
    a.point().iter().zip(b.point()).all(|(a, b)| (a - b).abs() <= 1e-5 * b.abs())
}
