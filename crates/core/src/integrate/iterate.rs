//! A map's orbit.

use super::{Cause, MOST_OPERATIONS, MOST_VALUES, Output, Solution, Stop};
use crate::{InputError, System};

/// `visit` may change the state at each time, the first included, or end the run there by giving false.
pub(super) fn run(
    system: &System,
    output: Output,
    start: f64,
    mut visit: impl FnMut(f64, &mut [f64]) -> bool,
) -> Result<Solution, InputError> {
    let every_step: Vec<f64>;
    let times = match output {
        Output::At(times) => times,
        Output::Curve { until } => {
            every_step = (0..=(until as usize).min(MOST_VALUES / system.dimension()))
                .map(|step| step as f64)
                .collect();
            &every_step
        }
    };
    require_whole_steps(times, start)?;
    let tape = system.model.side_tape();
    let mut next = tape.evaluator(&system.parameters);
    let budget = MOST_OPERATIONS / (tape.cost() + 20);
    let mut state = system.initial.clone();
    let mut orbit =
        Solution { times: Vec::new(), states: vec![Vec::new(); state.len()], stop: None, steps: 0 };
    if !visit(start, &mut state) {
        return Ok(orbit);
    }
    for &due in times {
        while (orbit.steps as f64) < (due - start).round() {
            let time = start + orbit.steps as f64;
            let image = next.at(time, &state);
            let cause = match image.iter().position(|value| !value.is_finite()) {
                Some(i) if state.iter().any(|value| value.abs() > 1e30) => {
                    Some(Cause::BlowUp { variable: system.model.states()[i].name.clone() })
                }
                Some(i) => Some(Cause::Undefined { variable: system.model.states()[i].name.clone() }),
                None => (orbit.steps == budget).then_some(Cause::BudgetSpent { steps: budget }),
            };
            if let Some(cause) = cause {
                return Ok(Solution { stop: Some(Stop { time, cause }), ..orbit });
            }
            state.copy_from_slice(image);
            orbit.steps += 1;
            if !visit(time + 1.0, &mut state) {
                return Ok(orbit);
            }
        }
        orbit.times.push(due);
        orbit.states.iter_mut().zip(&state).for_each(|(series, &value)| series.push(value));
    }
    Ok(orbit)
}

pub(crate) fn require_whole_steps(times: &[f64], start: f64) -> Result<(), InputError> {
    let is_a_step = |time: &f64| *time >= start && (time - start - (time - start).round()).abs() < 1e-9;
    times.iter().position(|time| !is_a_step(time)).map_or(Ok(()), |index| {
        Err(InputError(format!(
            "A map moves forward in whole steps, and times[{index}] is not a whole number of steps after the start."
        )))
    })
}
