//! The economics of a fishery at steady state, for any model with an effort, a catch and a rent.

mod branch;
mod fleets;
mod local;

use crate::{InputError, System, linspace, roots};
use branch::Branch;
pub use fleets::{Allocation, Fleet, Fleets};
use local::{Local, Objective, Sensitivities};

/// Which of a model's names play which part.
#[derive(Clone, Copy, Debug)]
pub struct Roles<'a> {
    /// A parameter.
    pub effort: &'a str,
    /// Named quantities.
    pub catch: &'a str,
    pub rent: &'a str,
}

/// Where a constant effort leaves the fishery.
#[derive(Clone, Debug)]
pub struct SteadyState {
    pub effort: f64,
    pub state: Vec<f64>,
    pub catch: f64,
    pub rent: f64,
}

/// What Pontryagin's principle says about staying at a steady state.
#[derive(Clone, Debug)]
pub struct Valuation {
    pub steady: SteadyState,
    /// The current-value costates: the worth of one more unit of each state.
    pub shadow_prices: Vec<f64>,
    /// ∂H/∂E. More effort pays where it is positive; the optimum is where it is zero.
    pub switching: f64,
}

pub struct Fishery {
    model: Sensitivities,
    branch: Branch,
}

impl Fishery {
    /// Finds the unfished state within `bounds`, and follows it as effort rises.
    /// If the system starts at a stable unfished state, the search is skipped.
    /// `None` if there is no stock to fish.
    pub fn new(system: &System, roles: Roles, bounds: &[(f64, f64)]) -> Result<Option<Self>, InputError> {
        system.require_plain_flow("Steady-state economics")?;
        let model = Sensitivities::new(system, roles)?;
        Ok(Branch::follow(system, &model, bounds)?.map(|branch| Self { model, branch }))
    }

    /// The effort past which no steady state has a catch. `None` if no effort is that great.
    pub fn collapse(&self) -> Option<f64> {
        self.branch.collapses.then_some(self.branch.last_effort())
    }

    /// `None` past the collapse.
    pub fn at(&self, effort: f64) -> Option<SteadyState> {
        self.local(effort).map(|local| local.steady())
    }

    pub fn valuation(&self, effort: f64, discount: f64) -> Option<Valuation> {
        let local = self.local(effort)?;
        let (shadow_prices, switching) = local.pontryagin(Objective::Rent, discount)?;
        Some(Valuation { steady: local.steady(), shadow_prices, switching })
    }

    pub fn maximum_yield(&self) -> Option<SteadyState> {
        let peaks = self.stationary(Objective::Catch, 0.0);
        peaks.into_iter().filter_map(|effort| self.at(effort)).max_by(|a, b| a.catch.total_cmp(&b.catch))
    }

    /// `None` if no effort makes a profit.
    pub fn maximum_rent(&self) -> Option<SteadyState> {
        let peaks = self.stationary(Objective::Rent, 0.0).into_iter().filter_map(|effort| self.at(effort));
        peaks.filter(|peak| peak.rent > 0.0).max_by(|a, b| a.rent.total_cmp(&b.rent))
    }

    /// Where a fleet growing from nothing stops: the first effort with no rent left, or the collapse.
    /// `None` if the first boat does not pay.
    pub fn open_access(&self) -> Option<SteadyState> {
        let per_boat = |local: &Local| Some(local.rent_per_effort());
        self.local(0.0).filter(|start| start.rent_per_effort() > 0.0)?;
        self.at(self.falls_through_zero(&per_boat).first().copied().or(self.collapse())?)
    }

    /// The steady state that maximises discounted rent, by Pontryagin's first-order conditions: the first
    /// at which more effort stops paying. `None` if fishing never pays, or pays right up to the collapse.
    pub fn optimum(&self, discount: f64) -> Option<Valuation> {
        self.valuation(*self.stationary(Objective::Rent, discount).first()?, discount)
    }

    /// The efforts on either side of the greatest rent at which the rent just pays a fixed `charge`.
    /// They coincide when the charge takes all of it, and are `None` when it takes more.
    pub fn break_even(&self, charge: f64) -> Option<[f64; 2]> {
        let (peak, end) = (self.maximum_rent()?, self.open_access()?);
        if (peak.rent - charge).abs() <= 1e-12 * peak.rent {
            return Some([peak.effort; 2]);
        }
        let surplus = &mut |effort: f64| Some(self.at(effort)?.rent - charge);
        let top = Some((peak.effort, peak.rent - charge)).filter(|top| top.1 > 0.0)?;
        let lower = roots::bracketed(surplus, (0.0, -charge), top)?;
        Some([lower, roots::bracketed(surplus, top, (end.effort, -charge))?])
    }

    fn local(&self, effort: f64) -> Option<Local> {
        self.branch.at(&self.model, effort)
    }

    /// With no discounting, the switching function is the slope of the sustained objective.
    fn stationary(&self, objective: Objective, discount: f64) -> Vec<f64> {
        self.falls_through_zero(&|local| Some(local.pontryagin(objective, discount)?.1))
    }

    fn falls_through_zero(&self, f: &dyn Fn(&Local) -> Option<f64>) -> Vec<f64> {
        let samples: Vec<(f64, f64)> =
            self.branch.samples.iter().filter_map(|local| Some((local.effort, f(local)?))).collect();
        let brackets = samples.windows(2).filter(|pair| pair[0].1 > 0.0 && pair[1].1 <= 0.0);
        brackets
            .filter_map(|pair| roots::bracketed(&mut |effort| f(&self.local(effort)?), pair[0], pair[1]))
            .collect()
    }

    /// Steady states at `count` evenly spaced efforts from zero to `up_to` or the collapse.
    pub fn curve(&self, up_to: f64, count: usize) -> Vec<SteadyState> {
        let end = up_to.min(self.branch.last_effort());
        linspace(0.0, end, count).into_iter().filter_map(|effort| self.at(effort)).collect()
    }
}
