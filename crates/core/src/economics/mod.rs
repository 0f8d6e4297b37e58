//! The economics of a fishery at steady state.
//!
//! An [`Economy`] takes any model. A [`Fishery`] follows one branch of a flow from no effort, within a known box, which
//! is all that a paper's chapter needs and has room for.

mod branch;
mod economy;
mod fleets;
mod local;

use crate::stability::Stability;
use crate::{InputError, System, equilibria, linspace, roots};
use branch::SteadyBranch;
pub use economy::{Economy, Inquiry, Limit, Margin, Optimum, RapidApproach, Reference, Sought};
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

/// What becomes of the steady catch as the fishing grows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// It shrinks smoothly to nothing.
    Fades,
    /// It is lost all at once, at a fold.
    Collapses,
    /// It lasts to the control's bound, or without end.
    Lasts,
    /// It could not be followed further, as where the equations jump.
    Lost,
}

pub struct Fishery {
    model: Sensitivities,
    branch: SteadyBranch,
}

impl Fishery {
    /// Finds the unfished state within `bounds`, and follows it as effort rises.
    /// If the system starts at a stable unfished state, the search is skipped.
    /// `None` if there is no stock to fish.
    ///
    /// ```
    /// use bionomic_core::Model;
    /// use bionomic_core::economics::{Fishery, Roles};
    ///
    /// let model = Model::parse_strict("x' = x (1 - x) - h; h = E x; rent = h - E/5; par E = 0")?;
    /// let roles = Roles { effort: "E", catch: "h", rent: "rent" };
    /// let fishery = Fishery::new(&model.system(), roles, &[(0.0, 2.0)])?.unwrap();
    /// // The steady rent is E (4/5 − E), so open access takes twice the best effort.
    /// assert!((fishery.maximum_rent().unwrap().effort - 0.4).abs() < 1e-9);
    /// assert!((fishery.open_access().unwrap().effort - 0.8).abs() < 1e-9);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn new(system: &System, roles: Roles, bounds: &[(f64, f64)]) -> Result<Option<Self>, InputError> {
        system.require_plain_flow("Steady-state economics")?;
        let model = Sensitivities::new(system, roles)?;
        let find = |system: &System| {
            let start = model.at(system.initial.clone(), system.parameters[model.effort]);
            let is_steady = start
                .newton_step()
                .is_some_and(|step| step.iter().zip(&start.state).all(|(step, x)| step.abs() <= 1e-12 * x));
            let known = is_steady.then(|| equilibria::at(system, &start.state));
            match known.filter(|point| point.stability == Stability::Stable && start.catch_per_effort() > 0.0)
            {
                Some(point) => Ok(vec![point]),
                None => Ok(equilibria::find(system, bounds)?.points),
            }
        };
        Ok(SteadyBranch::follow(system, &model, &find)?.map(|branch| Self { model, branch }))
    }

    /// The effort past which the steady catch is gone, or could not be followed. `None` if no effort is that great.
    pub fn collapse(&self) -> Option<f64> {
        (self.branch.ending != Ending::Lasts).then_some(self.branch.last_effort())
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
        self.peak(Objective::Catch)
    }

    /// `None` if no effort makes a profit.
    pub fn maximum_rent(&self) -> Option<SteadyState> {
        self.peak(Objective::Rent)
    }

    /// The greatest value, if it is positive. It may lie on the brink of a collapse, where its slope is not zero.
    fn peak(&self, objective: Objective) -> Option<SteadyState> {
        let level = self.stationary(objective, 0.0).into_iter().filter_map(|effort| self.local(effort));
        let height = |local: &Local| local.value(objective);
        let best =
            level.chain(self.branch.brinks.iter().cloned()).max_by(|a, b| height(a).total_cmp(&height(b)))?;
        let is_passed = self.branch.samples.iter().any(|sample| height(sample) > 1.001 * height(&best));
        (height(&best) > 0.0 && !is_passed).then(|| best.steady())
    }

    pub fn first_boat_pays(&self) -> bool {
        self.branch
            .samples
            .iter()
            .map(Local::rent_per_effort)
            .find(|rent| rent.is_finite())
            .is_some_and(|rent| rent > 0.0)
    }

    /// Where a fleet growing from nothing stops: the first effort with no rent left. `None` if the first boat
    /// does not pay, or if there is still rent when the stock collapses.
    pub fn open_access(&self) -> Option<SteadyState> {
        let per_boat = |local: &Local| Some(local.rent_per_effort());
        self.first_boat_pays().then_some(())?;
        let rents = self.branch.samples.iter().map(|sample| sample.value(Objective::Rent).abs());
        let most = rents.filter(|rent| rent.is_finite()).fold(0.0, f64::max);
        let end = self.at(self.falls_through_zero(&per_boat).first().copied().or(self.collapse())?)?;
        (end.rent.abs() <= 1e-5 * most).then_some(end)
    }

    /// The steady state that maximises discounted rent, by Pontryagin's first-order conditions: the first
    /// at which more effort stops paying. `None` if fishing never pays, or pays right up to the collapse.
    pub fn optimum(&self, discount: f64) -> Option<Valuation> {
        self.valuation(*self.stationary(Objective::Rent, discount).first()?, discount)
    }

    /// The efforts on either side of the greatest rent at which the rent just pays a fixed `charge`.
    /// They coincide when the charge takes all of it, and are `None` when it takes more.
    pub fn break_even(&self, charge: f64) -> Option<[f64; 2]> {
        let peak = self.maximum_rent()?;
        let end = self.open_access()?;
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
        let samples: Vec<(f64, f64)> = self
            .branch
            .samples
            .iter()
            .filter_map(|local| Some((local.effort, f(local).filter(|value| value.is_finite())?)))
            .collect();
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
