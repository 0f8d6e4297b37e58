//! A run together with the model's named quantities.

use super::sliding::Slide;
use super::{MOST_OPERATIONS, MOST_VALUES, Output, Solution, Tolerances, solve};
use crate::{Clock, InputError, System};

pub struct Tabulated {
    pub solution: Solution,
    /// A series for each, in the model's order. On a threshold, each is its average over the switching.
    pub quantities: Vec<Vec<f64>>,
}

pub fn tabulate(system: &System, times: &[f64], tolerances: Tolerances) -> Result<Tabulated, InputError> {
    let model = system.model;
    let tape = model.quantity_tape();
    let thresholds = model.plan().thresholds(model).filter(|_| model.clock() == Clock::Flow);
    let cost = tape.cost() + thresholds.map_or(0, |table| table.cost() + model.rate_tape().cost());
    let most =
        (MOST_VALUES / (1 + system.dimension() + model.quantities.len())).min(MOST_OPERATIONS / (cost + 1));
    if times.len() > most {
        return Err(InputError(format!(
            "times has {} entries; the limit for this model, with its quantities, is {most}.",
            times.len()
        )));
    }
    let solution = solve(system, Output::At(times), tolerances)?;
    let direction = (times[times.len() - 1] - times[0]).signum();
    let mut evaluator = tape.evaluator(&system.parameters);
    let mut slide = thresholds.and_then(|_| Slide::new(system, direction));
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
    Ok(Tabulated { solution, quantities })
}
