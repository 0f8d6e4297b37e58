//! Optimal control over time: the schedule of a bounded effort with the greatest discounted rent.

mod approach;
mod climb;
mod final_value;
mod guide;
mod inspect;
mod map;
mod optimiser;
mod postpone;
mod race;
mod search;
mod shortage;
mod singular;
mod sweep;
mod table;
mod window;

use std::cell::Cell;

pub use approach::{Approach, approach};
use final_value::Ending;
pub use final_value::FinalValue;
use guide::Guide;
use map::Recurrence;
pub use optimiser::Optimiser;
pub use race::Race;
use shortage::Depletable;
use sweep::Sweeper;
use table::RateTable;

use crate::expression::Node;
use crate::{Clock, InputError, System};

const MOST_STEPS: usize = 2000;

#[derive(Clone, Copy, Debug)]
pub struct Terms<'a> {
    /// The parameter to schedule.
    pub effort: &'a str,
    /// The named quantity to discount and add up.
    pub rent: &'a str,
    pub bounds: (f64, f64),
    pub discount: f64,
    pub horizon: f64,
}

/// A schedule is a list of efforts, each held for an equal share of the horizon. It starts from the
/// system's start, at the model's first time, and is discounted to then. Whatever stock is left at the horizon is
/// worth nothing, unless the problem is [`valuing`](Self::valuing) it.
///
/// A map has one effort to a step, and discounts each step by `1 + discount`.
pub struct ControlProblem<'a> {
    system: System<'a>,
    table: RateTable,
    effort: usize,
    bounds: (f64, f64),
    discount: f64,
    start: f64,
    horizon: f64,
    stocks: Vec<Depletable>,
    /// The effort once a stock has run out.
    idle: f64,
    /// Whether the rates or the rent involve the time.
    is_timed: bool,
    /// For a [`singular`] problem, where the table has the rate's slope by effort.
    singular: Option<usize>,
    /// When they jump, in order, counted from the start.
    jumps: Vec<f64>,
    /// A flow's. A map's is in its recurrence.
    final_value: Option<Ending>,
    recurrence: Option<Box<Recurrence>>,
    /// The operations spent on it so far.
    work: Cell<u64>,
}

/// What a schedule leads to.
#[derive(Clone, Debug)]
pub struct Outcome {
    /// As spent, which is less than was scheduled where a stock ran out.
    pub efforts: Vec<f64>,
    /// The ends of the steps, so one more than there are efforts.
    pub times: Vec<f64>,
    /// A series for each state, at `times`.
    pub states: Vec<Vec<f64>>,
    /// The current-value costates, likewise.
    pub shadow_prices: Vec<Vec<f64>>,
    /// The present value of the rent earned by each of `times`.
    pub earned: Vec<f64>,
    /// What is left at the horizon is worth this, discounted to the start.
    pub final_value: f64,
    /// ∂H/∂E, averaged over each step. More effort would pay where it is positive.
    pub switching: Vec<f64>,
}

impl Outcome {
    pub fn present_value(&self) -> f64 {
        self.earned[self.earned.len() - 1] + self.final_value
    }
}

impl<'a> ControlProblem<'a> {
    pub fn new(system: &System<'a>, terms: Terms) -> Result<Self, InputError> {
        system.require_no_delay("Optimal control")?;
        if system.model.clock() == Clock::Map {
            return map::prepared(Self::posed(system, terms)?, terms.rent);
        }
        let mut problem = Self::plain(system, terms)?;
        let rows = table::rows(system, terms.rent)?;
        problem.is_timed = rows.iter().any(|&row| system.model.graph.dependence(row).time);
        problem.jumps = inspect::jumps(&problem, &rows)?;
        problem.idle = inspect::idle(&problem);
        problem.stocks = inspect::stocks(&problem)?;
        problem.singular = singular::find(&problem, &rows);
        Ok(problem)
    }

    /// For a flow that is known not to involve the time, and whose catch dwindles with its stocks.
    pub fn plain(system: &System<'a>, terms: Terms) -> Result<Self, InputError> {
        system.require_plain_flow("Optimal control")?;
        Self::posed(system, terms)
    }

    fn posed(system: &System<'a>, terms: Terms) -> Result<Self, InputError> {
        let Terms { bounds: (low, high), discount, horizon, .. } = terms;
        let refuse = |message: &str| Err(InputError(message.into()));
        if !(low <= high && (high - low).is_finite()) {
            return refuse("The bounds on effort must be two finite numbers, the lower one first.");
        }
        if !(discount >= 0.0 && discount.is_finite()) {
            return refuse("The discount rate must be a finite number, zero or more.");
        }
        if !(horizon > 0.0 && horizon.is_finite()) {
            return refuse("The horizon must be a finite number above zero.");
        }
        let effort = system.parameter_index(terms.effort)?;
        Ok(Self {
            system: system.clone(),
            table: RateTable::new(system, &table::rows(system, terms.rent)?, effort),
            effort,
            bounds: (low, high),
            discount,
            start: system.model.span().map_or(0.0, |(from, _)| from),
            horizon,
            stocks: Vec::new(),
            idle: 0.0,
            is_timed: false,
            singular: None,
            jumps: Vec::new(),
            final_value: None,
            recurrence: None,
            work: Cell::new(0),
        })
    }

    /// The same problem, with a worth for what is left at the horizon.
    pub fn valuing(mut self, final_value: FinalValue) -> Result<Self, InputError> {
        let mut graph = self.system.model.graph.clone();
        let formula = final_value.formula(&self.system, &mut graph)?;
        let idle = graph.constant(self.idle);
        let effort = Node::Parameter(self.effort);
        let formula = graph.rewrite(&[formula], &mut |_, node| (node == effort).then_some(idle))[0];
        match &mut self.recurrence {
            Some(recurrence) if self.system.model.clock() == Clock::Map => {
                recurrence.end_with(&self.system, self.effort, graph, formula)
            }
            _ => self.final_value = Some(Ending::new(&self, graph, formula)),
        }
        Ok(self)
    }

    /// The variables that only a stop to the fishing keeps from going below zero.
    pub fn stocks(&self) -> impl Iterator<Item = usize> {
        self.stocks.iter().map(|stock| stock.state)
    }

    pub fn bounds(&self) -> (f64, f64) {
        self.bounds
    }

    /// `None` if there are no efforts, or if the equations become undefined on the way or change too fast
    /// for the step budget. For a map, also unless there is one effort to a step, or if chaos overflows the
    /// shadow prices.
    pub fn follow(&self, efforts: &[f64]) -> Option<Outcome> {
        if self.system.model.clock() == Clock::Map {
            return map::follow(self, efforts);
        }
        let mut sweep = self.swept_forward(efforts)?;
        sweep.backward(&Guide::default())?;
        Some(sweep.outcome())
    }

    /// Quicker than [`follow`](Self::follow), because it leaves the shadow prices and the switching function empty.
    pub fn run(&self, efforts: &[f64]) -> Option<Outcome> {
        if self.system.model.clock() == Clock::Map {
            return map::run(self, efforts);
        }
        Some(self.swept_forward(efforts)?.outcome())
    }

    fn ends_on_corners(&self) -> bool {
        self.final_value.as_ref().is_some_and(|ending| ending.has_corners)
    }

    fn swept_forward(&self, efforts: &[f64]) -> Option<Sweeper<'_>> {
        let mut sweep = Sweeper::new(self, sweep::FINE);
        efforts.first()?;
        sweep.forward(efforts)?;
        Some(sweep)
    }

    /// The heart of [`search`](Self::search), which is all that a flow needs whose bounds are known to suit it.
    /// `None` if no steady schedule can be followed, and for a map.
    pub fn race(self, steps: usize) -> Option<Race<'a>> {
        if self.system.model.clock() == Clock::Map {
            return None;
        }
        let bounds = self.bounds;
        Race::new(self, steps.clamp(1, MOST_STEPS), bounds, sweep::COARSE)
    }

    /// Starts the search for the best schedule of `steps` efforts.
    pub fn search(self, steps: usize) -> Result<Optimiser<'a>, InputError> {
        let is_map = self.system.model.clock() == Clock::Map;
        if is_map && steps as f64 != self.horizon {
            return Err(InputError(format!(
                "A map takes one effort a step, so steps must equal the horizon, {}, or be left out.",
                self.horizon
            )));
        }
        if !(1..=MOST_STEPS).contains(&steps) {
            return Err(InputError(format!("A schedule must have from 1 to {MOST_STEPS} steps.")));
        }
        let fault = match (is_map, &self.final_value) {
            (true, _) => "the equations, the rent or the final value are undefined",
            (false, Some(_)) => "the final value or the equations are undefined, or too stiff to follow,",
            (false, None) => "the equations are undefined, or too stiff to follow,",
        };
        Optimiser::new(self, steps)
            .ok_or_else(|| InputError(format!("From this start, {fault} at every steady effort.")))
    }
}

/// `floor` if `value` is NaN. In wasm, `f64::max` is a call, which the inner loops feel.
fn at_least(value: f64, floor: f64) -> f64 {
    if value > floor { value } else { floor }
}
