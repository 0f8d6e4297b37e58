//! States against time.

use bionomic_core::integrate::{Output, Solution, Tolerances, solve};
use bionomic_core::{InputError, System};
use bionomic_plot::{Axis, Chart, Mark, Point};

use super::Trace;

pub fn run(system: &System, until: f64) -> Result<Solution, InputError> {
    solve(system, Output::Curve { until }, Tolerances::DRAWING)
}

pub fn points<'a>(xs: &'a [f64], ys: &'a [f64]) -> impl Iterator<Item = Point> + 'a {
    xs.iter().zip(ys).map(|(&x, &y)| [x, y])
}

/// The first states of a solution, one for each trace, on one axis.
pub fn chart(solution: &Solution, traces: &[Trace], time: Axis, amount: Axis) -> Chart {
    let amount = amount.holding(solution.states[..traces.len()].iter().flatten().copied());
    let curves = traces.iter().zip(&solution.states);
    Chart::new(time, amount).with(
        curves.map(|(trace, values)| {
            Mark::curve(points(&solution.times, values), trace.ink).label(trace.label)
        }),
    )
}

/// The sentence, followed by why the run ended early if it did.
pub fn with_stop(sentence: &str, solution: &Solution) -> String {
    solution.stop.as_ref().map_or(sentence.into(), |stop| format!("{sentence} {stop}"))
}
