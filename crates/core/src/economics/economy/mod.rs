//! The reference points of any model: a flow or a map, with any control, and any names as its catch and its rent.
//!
//! Every steady state within the control's bounds is followed, round folds too. The reference points are then roots
//! and peaks along those curves. A map's rate is its change in a step, so one set of conditions serves both clocks.

mod aftermath;
mod goals;
mod march;
mod mining;
mod optimum;
mod pulses;
mod rapid;
mod rest;
mod stretch;
mod survey;

use super::local::{Local, Sensitivities};
use super::{Roles, SteadyState};
use crate::stability::Stability;
use crate::{InputError, Model, System, equilibria};
pub use optimum::Optimum;
pub use rapid::RapidApproach;
pub use rest::Margin;
use rest::Rest;
use stretch::Stretch;
use survey::Survey;

/// Which of a model's names play which part, and where to look.
#[derive(Clone, Copy, Debug)]
pub struct Inquiry<'a> {
    /// A parameter; or a variable, whose equation is then set aside.
    pub control: &'a str,
    /// Quantities, variables or parameters.
    pub catch: &'a str,
    pub rent: Option<&'a str>,
    /// Of the control. The upper may be infinite.
    pub bounds: (f64, f64),
    /// A range for each variable, which may be vast.
    pub region: &'a [(f64, f64)],
}

/// What stops a reference point from going further, where no slope is level.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    LowerBound,
    UpperBound,
    /// A corner or a jump in the equations, or the loss of another population.
    Corner,
}

#[derive(Clone, Debug)]
pub struct Reference {
    /// Its `effort` is the control.
    pub steady: SteadyState,
    /// While the control is held constant.
    pub stability: Stability,
    pub limit: Option<Limit>,
}

/// A reference point, or a sentence on why there is none.
pub type Sought<T> = Result<T, &'static str>;

pub struct Economy {
    /// With the control as a parameter, and the catch and the rent as its only quantities.
    model: Model,
    parameters: Vec<f64>,
    slopes: Sensitivities,
    bounds: (f64, f64),
    has_rent: bool,
    /// There is no upper bound, and the catch outlasts all that was tried.
    is_endless: bool,
    stretches: Vec<Stretch>,
    /// 1 if more of the control means more fishing, as with an effort, and −1 if less, as with a tax.
    sense: f64,
    doubts: Vec<String>,
}

impl Economy {
    /// ```
    /// use bionomic_core::Model;
    /// use bionomic_core::economics::{Economy, Inquiry};
    ///
    /// // With a fixed price, the best stock grows at the margin as fast as money does: 1 − 2x = 0.2.
    /// let model = Model::parse_strict("x' = x (1 - x) - h; rent = 3h; par h = 0")?;
    /// let inquiry =
    ///     Inquiry { control: "h", catch: "h", rent: Some("rent"), bounds: (0.0, 1.0), region: &[(0.0, 9.0)] };
    /// let economy = Economy::new(&model.system(), inquiry)?;
    /// assert!((economy.maximum_yield()?.steady.catch - 0.25).abs() < 1e-12);
    /// assert!((economy.optimum(0.2)?.reference.steady.state[0] - 0.4).abs() < 1e-12);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn new(system: &System, inquiry: Inquiry) -> Result<Self, InputError> {
        system.require_no_delay("Steady-state economics")?;
        let bounds @ (low, high) = inquiry.bounds;
        if !(low.is_finite() && low < high) {
            return Err(InputError("The control's bounds must be two numbers, the lower one first.".into()));
        }
        system.require_autonomous()?;
        if system.model.is_switched_above_zero() {
            return Err(InputError(
                "Steady-state economics cannot follow a when line, or a hold at anything but a floor of 0."
                    .into(),
            ));
        }
        let (model, parameters, control) = system.recast(inquiry.control, inquiry.catch, inquiry.rent)?;
        let recast = model.system_at(parameters.clone(), system.initial.clone());
        let slopes = Sensitivities::new(&recast, Roles { effort: &control, catch: "catch", rent: "rent" })?;
        let Survey { stretches, mut doubts, is_endless } =
            survey::steady_states(&recast, &slopes, bounds, inquiry.region)?;
        if stretches.is_empty() && system.model.tallies().next().is_some() {
            doubts.push("A running total never rests while there is a catch. Take out its equation.".into());
        }
        Ok(Self {
            sense: survey::sense(&stretches),
            has_rent: inquiry.rent.is_some(),
            is_endless,
            model,
            parameters,
            slopes,
            bounds,
            stretches,
            doubts,
        })
    }

    /// Why some steady states may have been missed.
    pub fn doubts(&self) -> &[String] {
        &self.doubts
    }

    /// Whether more of the control means more fishing.
    pub fn fishes_upwards(&self) -> bool {
        self.sense > 0.0
    }

    /// Each curve of steady states that has a catch on it.
    pub fn curves(&self) -> Vec<Vec<(SteadyState, Stability)>> {
        let point = |rest: &Rest| (rest.steady(), rest.stability);
        self.stretches.iter().map(|stretch| stretch.rests.iter().map(point).collect()).collect()
    }

    /// Where a constant `control` leaves the fishery: at a stable state if there is one, and then the richest.
    pub fn at(&self, control: f64) -> Option<Reference> {
        self.rest_at(control).map(|rest| self.reference(&rest, None))
    }

    /// The same, with what one more unit of catch is worth there. `None` also if the control has no instant effect on
    /// the catch.
    pub fn margin_at(&self, control: f64, discount: f64) -> Option<Margin> {
        self.rest_at(control)?.margin(discount)
    }

    /// Along each curve, where it is stable.
    pub fn margins(&self, discount: f64) -> Vec<Vec<Option<Margin>>> {
        let margin = |rest: &Rest| rest.margin(discount).filter(|_| rest.stability == Stability::Stable);
        self.stretches.iter().map(|stretch| stretch.rests.iter().map(margin).collect()).collect()
    }

    fn rest_at(&self, control: f64) -> Option<Rest> {
        let gap = |rest: &Rest| rest.local.effort - control;
        let crossings = self.stretches.iter().flat_map(|stretch| stretch.roots(&self.slopes, &gap));
        let rank = |rest: &Rest| (rest.stability != Stability::Unstable, rest.catch());
        let held = crossings.map(|root| root.rest).filter(Rest::could_attract);
        held.reduce(|best, rest| if rank(&rest) > rank(&best) { rest } else { best })
    }

    fn rests(&self) -> impl Iterator<Item = &Rest> + Clone {
        self.stretches.iter().flat_map(|stretch| &stretch.rests)
    }

    fn bound_at(&self, rest: &Rest) -> Option<Limit> {
        match rest.local.effort {
            control if control == self.bounds.0 => Some(Limit::LowerBound),
            control if control == self.bounds.1 => Some(Limit::UpperBound),
            _ => None,
        }
    }

    fn reference(&self, rest: &Rest, limit: Option<Limit>) -> Reference {
        let Local { effort, state, .. } = &rest.local;
        let stability = equilibria::near(&self.held_at(*effort, state), state, 1e-7).stability;
        Reference { steady: rest.steady(), stability, limit }
    }

    fn held_at(&self, control: f64, start: &[f64]) -> System<'_> {
        let mut system = self.model.system_at(self.parameters.clone(), start.to_vec());
        system.parameters[self.slopes.effort] = control;
        system
    }
}
