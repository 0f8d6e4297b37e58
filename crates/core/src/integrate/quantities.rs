//! A run together with the model's named quantities.

use super::sliding::Slide;
use super::{MOST_OPERATIONS, MOST_VALUES, Output, Solution, Tolerances, solve};
use crate::expression::Tape;
use crate::{Clock, InputError, Model, System};

pub struct Tabulated {
    pub solution: Solution,
    /// A series for each, in the model's order. On a threshold, each is its average over the switching.
    pub quantities: Vec<Vec<f64>>,
}

pub fn tabulate(system: &System, times: &[f64], tolerances: Tolerances) -> Result<Tabulated, InputError> {
    if system.model.is_delayed() {
        let mut table = system.unrolled(&mut |system| tabulate(system, times, tolerances))?;
        table.solution.states.truncate(system.dimension());
        return Ok(table);
    }
    check_room(system.model, times.len())?;
    let solution = solve(system, Output::At(times), tolerances)?;
    let direction = (times[times.len() - 1] - times[0]).signum();
    Ok(Tabulated { quantities: quantities_along(system, &solution, direction), solution })
}

fn thresholds(model: &Model) -> Option<&Tape> {
    model.plan().thresholds(model).filter(|_| model.clock() == Clock::Flow)
}

/// Refuses more times than there is room to give the quantities for.
pub(crate) fn check_room(model: &Model, count: usize) -> Result<(), InputError> {
    let cost = model.quantity_tape().cost()
        + thresholds(model).map_or(0, |table| table.cost() + model.rate_tape().cost());
    let most =
        (MOST_VALUES / (1 + model.states().len() + model.quantities.len())).min(MOST_OPERATIONS / (cost + 1));
    if count > most {
        return Err(InputError(format!(
            "times has {count} entries; the limit for this model, with its quantities, is {most}."
        )));
    }
    Ok(())
}

pub(crate) fn quantities_along(system: &System, solution: &Solution, direction: f64) -> Vec<Vec<f64>> {
    let model = system.model;
    let mut evaluator = model.quantity_tape().evaluator(&system.parameters);
    let mut slide = thresholds(model).and_then(|_| Slide::new(system, direction));
    let mut quantities = vec![Vec::new(); model.quantities.len()];
    for (index, &time) in solution.times.iter().enumerate() {
        let state = solution.state(index);
        let mut at = |state: &Vec<f64>| evaluator.at(time, state).to_vec();
        let values = match slide.as_mut().and_then(|slide| slide.found_at(time, &state)) {
            Some(mixture) => mixture.mix(&Vec::from_iter(mixture.sides.iter().map(at))),
            None => at(&state),
        };
        quantities.iter_mut().zip(values).for_each(|(series, value)| series.push(value));
    }
    quantities
}
