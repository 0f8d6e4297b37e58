//! Solutions through time.
//!
//! Steps are DOP853's, from the `ivp` crate, and then Radau's once the problem proves stiff. This module
//! adds what population models need around them: positivity, jumps, a budget and a reason for stopping.

mod field;
mod history;
mod iterate;
mod jumps;
mod positivity;
mod quantities;
mod radau;
mod recorder;
mod rules;
mod run;
mod sliding;
mod stations;
mod switches;

use std::fmt;

use bionomic_decimal::read_decimal;

pub(crate) use iterate::require_whole_steps;
pub(crate) use jumps::{Jump, JumpFinder, resolution};
pub(crate) use positivity::never_negative;
pub use quantities::{Tabulated, tabulate};
pub(crate) use quantities::{check_room, quantities_along};
pub(crate) use sliding::is_sliding;
pub(crate) use stations::{Stations, call_at};

use crate::{Clock, InputError, System};

/// The most numbers that one solution may hold.
const MOST_VALUES: usize = 5_000_000;
/// Operations in a whole run, so that a large model gets fewer steps and no more time.
const MOST_OPERATIONS: usize = 400_000_000;

/// When to report the state.
#[derive(Clone, Copy, Debug)]
pub enum Output<'a> {
    /// At these times, which all rise or all fall. The run starts at the first.
    At(&'a [f64]),
    /// From time zero, at several points within every step, so that a drawn curve is smooth.
    Curve { until: f64 },
}

#[derive(Clone, Copy, Debug)]
pub struct Tolerances {
    pub relative: f64,
    pub absolute: f64,
}

impl Default for Tolerances {
    fn default() -> Self {
        Self { relative: 1e-9, absolute: 1e-12 }
    }
}

impl Tolerances {
    /// Far finer than a pixel.
    pub const DRAWING: Self = Self { relative: 1e-6, absolute: 1e-9 };
}

/// Why a run ended before its last time.
#[derive(Clone, Debug, PartialEq)]
pub enum Cause {
    BlowUp { variable: String },
    Undefined { variable: String },
    StepTooSmall,
    EventsPileUp,
    BudgetSpent { steps: usize },
}

#[derive(Clone, Debug, PartialEq)]
pub struct Stop {
    pub time: f64,
    pub cause: Cause,
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let rounded = read_decimal(&format!("{:.5e}", self.time)).unwrap_or(self.time);
        write!(f, "Stopped at t = {rounded}: ")?;
        match &self.cause {
            Cause::BlowUp { variable } => write!(f, "{variable} blows up, growing without bound."),
            Cause::Undefined { variable } => write!(f, "the equation for {variable} is undefined there."),
            Cause::StepTooSmall => {
                write!(f, "the steps shrank to nothing; the equations are singular there.")
            }
            Cause::EventsPileUp => f.write_str(
                "events pile up there, each sooner than the last. To keep a variable at a bound, use hold.",
            ),
            Cause::BudgetSpent { steps } => write!(f, "the budget of {steps} steps is spent."),
        }
    }
}

/// Holds only finite values: a run that stops early is shorter than was asked for.
#[derive(Clone, Debug)]
pub struct Solution {
    pub times: Vec<f64>,
    /// One series for each state, in the model's order.
    pub states: Vec<Vec<f64>>,
    pub stop: Option<Stop>,
    pub steps: usize,
}

impl Solution {
    pub fn state(&self, index: usize) -> Vec<f64> {
        self.states.iter().map(|series| series[index]).collect()
    }

    /// There is always one: the start is recorded before any step.
    pub fn last_state(&self) -> Vec<f64> {
        self.state(self.times.len() - 1)
    }
}

/// Runs a flow or a map from its start. A run that cannot go on is no error: see [`Solution::stop`].
///
/// ```
/// use bionomic_core::Model;
/// use bionomic_core::integrate::{Output, Tolerances, solve};
///
/// let model = Model::parse_strict("x' = x (1 - x); init x = 0.1")?;
/// let run = solve(&model.system(), Output::At(&[0.0, 3.0]), Tolerances::default())?;
/// assert_eq!(run.stop, None);
/// assert!((run.last_state()[0] - 1.0 / (1.0 + 9.0 * (-3.0_f64).exp())).abs() < 1e-8);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn solve(system: &System, output: Output, tolerances: Tolerances) -> Result<Solution, InputError> {
    let (span, tolerances) = checked(system, output, tolerances)?;
    if system.model.is_delayed() {
        let mut solution = system.unrolled(&mut |system| solve(system, output, tolerances))?;
        solution.states.truncate(system.dimension());
        return Ok(solution);
    }
    match system.model.clock() {
        Clock::Map => iterate::run(system, output, span.0, |_, _| true),
        Clock::Flow => {
            Ok(run::run(system, output, span, tolerances, true, |run| run.all_stretches(span.0, span.1)))
        }
    }
}

/// The run's start and end, and the tolerances to use.
fn checked(
    system: &System,
    output: Output,
    tolerances: Tolerances,
) -> Result<((f64, f64), Tolerances), InputError> {
    let refuse = |message: &str| Err(InputError(message.into()));
    if !(tolerances.relative > 0.0 && tolerances.relative < 1.0) {
        return refuse("rtol must lie between 0 and 1.");
    }
    if !(tolerances.absolute >= 0.0 && tolerances.absolute.is_finite()) {
        return refuse("atol must be a finite number, zero or more.");
    }
    let (start, end) = match output {
        Output::At(times) => check_times(times, system.dimension())?,
        Output::Curve { until } => (0.0, until),
    };
    if !(end - start).is_finite() {
        return refuse("times must span a finite length.");
    }
    if end < start && system.model.is_switched() {
        return refuse("A model with when or hold lines cannot be run backwards.");
    }
    if end < start && (system.model.is_delayed() || !system.model.recalled.is_empty()) {
        return refuse("A model with a delay cannot be run backwards.");
    }
    // Past these limits, the error estimates are rounding noise or no guide at all.
    let tolerances = Tolerances { relative: tolerances.relative.clamp(1e-14, 1e-2), ..tolerances };
    Ok(((start, end), tolerances))
}

pub(crate) fn check_times(times: &[f64], dimension: usize) -> Result<(f64, f64), InputError> {
    let (Some(&start), Some(&end)) = (times.first(), times.last()) else {
        return Err(InputError("times is empty; it needs at least the starting time.".into()));
    };
    let most = MOST_VALUES / (dimension + 1);
    if times.len() > most {
        return Err(InputError(format!(
            "times has {} entries; the limit for this model is {most}.",
            times.len()
        )));
    }
    if let Some(index) = times.iter().position(|time| !time.is_finite()) {
        return Err(InputError(format!("times[{index}] is not a finite number.")));
    }
    let turns_back = |pair: &[f64]| if end >= start { pair[1] < pair[0] } else { pair[1] > pair[0] };
    match times.windows(2).position(turns_back) {
        Some(index) => Err(InputError(format!(
            "times must be in order, all increasing or all decreasing, but times[{}] turns back.",
            index + 1
        ))),
        None => Ok((start, end)),
    }
}
