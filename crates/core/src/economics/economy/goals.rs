//! The reference points that need no discount rate.

use super::rest::Rest;
use super::{Economy, Limit, Reference, Sought};
use crate::economics::local::Objective;
use crate::economics::{Ending, SteadyState};

const NO_CATCH: &str = "The search found no steady state that has a catch, within the control's bounds.";
const NO_RENT: &str = "The model names no rent.";
const RENT_IS_ALWAYS_ZERO: &str =
    "The rent is zero at every steady state. Under a tax, count the tax as part of the rent.";

impl Economy {
    pub fn maximum_yield(&self) -> Sought<Reference> {
        let endless = "The catch goes on rising with the control, and has no peak.";
        self.peak(Objective::Catch, endless).map(|(rest, limit)| self.reference(&rest, limit))
    }

    pub fn maximum_rent(&self) -> Sought<Reference> {
        self.richest().map(|(rest, limit)| self.reference(&rest, limit))
    }

    pub(super) fn richest(&self) -> Sought<(Rest, Option<Limit>)> {
        self.require_a_rent()?;
        self.peak(Objective::Rent, "The rent goes on rising with the control, and has no peak.")
    }

    pub(super) fn require_a_rent(&self) -> Sought<()> {
        match () {
            _ if !self.has_rent => Err(NO_RENT),
            _ if self.stretches.is_empty() => Err(NO_CATCH),
            _ if self.rests().all(|rest| rest.rent() == 0.0) => Err(RENT_IS_ALWAYS_ZERO),
            _ => Ok(()),
        }
    }

    fn peak(&self, objective: Objective, endless: &'static str) -> Sought<(Rest, Option<Limit>)> {
        let height = |rest: &Rest| rest.value(objective);
        // Of two states that are level, as on the two sides of a fold, the one that can be held.
        let higher = |best: Rest, rest: Rest| {
            let margin = 1e-9 * height(&best).abs();
            let is_tied = (height(&rest) - height(&best)).abs() <= margin;
            let wins = if is_tied {
                rest.could_attract() && !best.could_attract()
            } else {
                height(&rest) > height(&best)
            };
            if wins { rest } else { best }
        };
        let slope = |rest: &Rest| rest.incentive(objective, 0.0);
        let level = self.stretches.iter().flat_map(|stretch| stretch.roots(&self.slopes, &slope));
        let level = level.filter(|root| root.falls).map(|root| root.rest).reduce(higher);
        let ends = self.stretches.iter().flat_map(|stretch| stretch.ends());
        let others = ends.chain(self.rests()).filter(|rest| height(rest).is_finite()).cloned();
        let best = level.clone().into_iter().chain(others).reduce(higher).ok_or(NO_CATCH)?;
        if level.is_some_and(|level| level.point() == best.point()) {
            return Ok((best, None));
        }
        let far =
            self.rests().max_by(|a, b| a.local.effort.total_cmp(&b.local.effort)).filter(|_| self.is_endless);
        if far.is_some_and(|far| height(far) >= height(&best) - 1e-6 * height(&best).abs()) {
            return Err(endless);
        }
        let limit = self.bound_at(&best).unwrap_or(Limit::Corner);
        Ok((best, Some(limit)))
    }

    /// Where a growing fleet stops: the first state, as the fishing grows, at which a rent has fallen to nothing.
    pub fn open_access(&self) -> Sought<Reference> {
        self.require_a_rent()?;
        let profitable = self
            .rests()
            .filter(|rest| rest.rent() > 0.0 && rest.could_attract())
            .map(|rest| self.intensity(rest));
        let least = profitable
            .reduce(f64::min)
            .ok_or("No steady state makes a profit, so open access draws no fleet.")?;
        let roots = self.stretches.iter().flat_map(|stretch| stretch.roots(&self.slopes, &Rest::rent));
        // Where the first boats make a loss, the rent also leaves zero at no fishing.
        let reached = roots.filter(|root| root.falls == self.fishes_upwards() && root.rest.could_attract());
        let reached = reached.filter(|root| self.intensity(&root.rest) > least);
        let first =
            reached.map(|root| root.rest).min_by(|a, b| self.intensity(a).total_cmp(&self.intensity(b)));
        let first = first.ok_or(match self.ending() {
            Ending::Fades | Ending::Collapses => {
                "The stock collapses before the rent is gone, so open access has no steady state."
            }
            Ending::Lasts => "No value of the control within its bounds uses up the rent.",
            Ending::Lost => "There is still a rent where the steady state could not be followed further.",
        })?;
        let mut found = self.reference(&first, None);
        found.steady.rent = 0.0;
        Ok(found)
    }

    fn intensity(&self, rest: &Rest) -> f64 {
        self.sense * rest.local.effort
    }

    fn last_rest(&self) -> Option<&Rest> {
        let held = self.rests().filter(|rest| rest.could_attract());
        held.max_by(|a, b| self.intensity(a).total_cmp(&self.intensity(b)))
    }

    /// The steady state under the most fishing that has one.
    pub fn last(&self) -> Option<SteadyState> {
        self.last_rest().map(Rest::steady)
    }

    pub fn ending(&self) -> Ending {
        let Some(last) = self.last_rest() else { return Ending::Lost };
        let most = self.rests().map(Rest::catch).fold(0.0, f64::max);
        let is_an_end =
            self.stretches.iter().flat_map(|stretch| stretch.ends()).any(|end| std::ptr::eq(end, last));
        match () {
            _ if self.bound_at(last).is_some() || self.is_endless && self.fishes_upwards() => Ending::Lasts,
            _ if last.catch() <= 1e-6 * most => Ending::Fades,
            _ if is_an_end => Ending::Lost,
            _ => Ending::Collapses,
        }
    }
}
