//! The cycle that a start settles on. A run only supplies the guess; shooting gives the answer.

use nalgebra::DVector;

use super::returns::periods;
use super::shooting::{EXACT, Shooter, Unknowns};
use super::{Cycle, extent, iterated, peak};
use crate::integrate::{Cause, Output, Solution, Tolerances, solve};
use crate::stability::{Stability, eigenvalues};
use crate::{Clock, InputError, System, linear};

/// For a model of up to three variables. A larger one gets fewer.
const MOST_STEPS: usize = 110_000;
const MOST_ROUNDS: usize = 60;
/// No further guess is tried in a round that has spent this many steps on shooting.
const STEPS_FOR_GUESSES: usize = 15_000;
/// A path that parts from its neighbours this many times over in a lap is not settling there.
const REPELLING: f64 = 1.5;

/// `None` if the run ends at an equilibrium, escapes, or does not repeat within the budget.
///
/// ```
/// use bionomic_core::{Model, cycles};
///
/// // In polar form, r' = r (1 − r²) and θ' = 1.
/// let model = Model::parse_strict("g = 1 - x^2 - y^2; x' = g x - y; y' = g y + x; init x = 2")?;
/// let cycle = cycles::settle(&model.system())?.unwrap();
/// assert!((cycle.period - std::f64::consts::TAU).abs() < 1e-7);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn settle(system: &System) -> Result<Option<Cycle>, InputError> {
    system.require_no_delay("The search for a cycle")?;
    if system.model.depends_on_time() || system.model.is_switched() {
        return Err(InputError("A cycle is sought only in a model that does not involve the time t, and has no when or hold line.".into()));
    }
    if system.model.clock() == Clock::Map {
        return iterated::settle(system);
    }
    let budget = 3 * MOST_STEPS / system.dimension().clamp(3, 20);
    let mut walk = Walk::new(system);
    let mut span = first_span(system);
    let mut distant = None;
    for _ in 0..MOST_ROUNDS {
        // Each round runs on unwatched, which is quicker, and then looks at a stretch as long.
        let Some(lead) = walk.run(Output::At(&[0.0, span]))? else { return Ok(None) };
        let step = lead.stop.map_or(span, |stop| stop.time) / lead.steps.max(1) as f64;
        span = span.min(step * (budget / 4) as f64);
        let Some(run) = walk.run(Output::Curve { until: span })? else { return Ok(None) };
        if walk.has_come_to_rest() {
            return Ok(None);
        }
        match shoot(system, run, &walk.sizes) {
            Some((cycle, true)) => return Ok(Some(cycle)),
            found => distant = found.map(|(cycle, _)| cycle),
        }
        if walk.steps > budget {
            break;
        }
        span *= 2.0;
    }
    Ok(distant)
}

/// A few turns at the pace of the start. The eigenvalues alone can be far too slow, and a variable that starts
/// next to zero far too fast.
fn first_span(system: &System) -> f64 {
    let values = eigenvalues(&system.jacobian(&system.initial)).unwrap_or_default();
    let mut pace = values.iter().map(|value| value.l1_norm()).fold(0.0, f64::max);
    for (rate, value) in system.rates(&system.initial).iter().zip(&system.initial) {
        if *value != 0.0 {
            pace = pace.max((rate / value).abs().min(1e9 * pace.max(1.0)));
        }
    }
    if pace.is_normal() { 15.0 / pace } else { 1.0 }
}

/// One long run, taken a stretch at a time.
struct Walk<'a> {
    now: System<'a>,
    /// The largest that each variable has been.
    sizes: Vec<f64>,
    steps: usize,
}

impl<'a> Walk<'a> {
    fn new(system: &System<'a>) -> Self {
        Self {
            now: system.clone(),
            sizes: system.initial.iter().map(|value| value.abs()).collect(),
            steps: 0,
        }
    }

    /// `None` if the run escapes or becomes undefined.
    fn run(&mut self, output: Output) -> Result<Option<Solution>, InputError> {
        let least =
            self.sizes.iter().filter(|&&size| size > 0.0).fold(f64::MAX, |least, &size| size.min(least));
        let absolute = 1e-10 * if least < f64::MAX { least } else { 1e-20 };
        let run = solve(&self.now, output, Tolerances { relative: 1e-8, absolute })?;
        for (size, series) in self.sizes.iter_mut().zip(&run.states) {
            *size = size.max(peak(series));
        }
        self.now.initial = run.last_state();
        self.steps += run.steps;
        let goes_on = run.stop.as_ref().is_none_or(|stop| matches!(stop.cause, Cause::BudgetSpent { .. }));
        Ok(goes_on.then_some(run))
    }

    fn has_come_to_rest(&self) -> bool {
        let jacobian = self.now.jacobian(&self.now.initial);
        let rates = DVector::from_vec(self.now.rates(&self.now.initial));
        let attracts = eigenvalues(&jacobian).is_some_and(|values| values[0].re < 0.0);
        let is_near =
            |step: DVector<f64>| step.iter().zip(&self.sizes).all(|(step, size)| step.abs() <= 1e-7 * size);
        rates.amax() == 0.0 || attracts && linear::solve(jacobian, &rates).is_some_and(is_near)
    }
}

/// A cycle that the end of `run` could be heading for, and whether the run is already close to it.
fn shoot(system: &System, mut run: Solution, sizes: &[f64]) -> Option<(Cycle, bool)> {
    let mut extents = Vec::new();
    for (series, size) in run.states.iter_mut().zip(sizes) {
        let (early, late) = series.split_at(series.len() / 2);
        let is_fading = peak(late) < 0.5 * peak(early);
        let is_tiny = peak(late) < 1e-9 * size;
        // A population on its way out never comes round again.
        if is_fading && is_tiny {
            series.fill(0.0);
        }
        let (low, high) = extent(series.iter().copied());
        extents.push((low, if is_fading || is_tiny { high.max(low + 1e-3 * size) } else { high }));
    }
    let mut shooter = Shooter::within(system, &extents, EXACT);
    let end = run.last_state();
    for (state, series) in run.states.iter_mut().enumerate() {
        series.iter_mut().for_each(|value| *value = shooter.coordinate(state, *value));
    }
    for period in periods(&run.states, &run.times) {
        (shooter.steps < STEPS_FOR_GUESSES).then_some(())?;
        if let Some((guess, gap)) = shooter.round_from(&end, period)
            && let Some(found) = close(&mut shooter, guess, gap)
        {
            return Some(found);
        }
    }
    None
}

/// Closes the `gap` in a guess, unless the run would not stay on what comes of it.
fn close(shooter: &mut Shooter, guess: Unknowns, gap: f64) -> Option<(Cycle, bool)> {
    if gap > 1e-6 && shooter.multipliers(&guess, false)?[0].l1_norm() > REPELLING {
        return None;
    }
    // Among a family of closed orbits, Newton's method is singular, and is not needed.
    let orbit = if gap < 1e-9 { guess.clone() } else { shooter.converge(guess.clone(), None)? };
    let moved = (&orbit - &guess).amax() / shooter.swing(&guess).amax();
    let orbit = shooter.once_round(orbit)?;
    // A start that lies on an unstable cycle, as in a plane with no invader, stays on it.
    let cycle = shooter.cycle(&orbit).filter(|cycle| cycle.stability == Stability::Stable || moved < 1e-5)?;
    Some((cycle, moved < 0.15))
}
