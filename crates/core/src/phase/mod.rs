//! Pictures of a flow in one or two variables: nullclines, directions, and the sides of an equilibrium.

mod contour;

use crate::{System, linspace};
pub use contour::{Polyline, zero_contour};

/// The part of the plane to look at: `(low, high)` for each of two states.
pub type Window = [(f64, f64); 2];

/// One curve on which the rate of one state is zero.
#[derive(Clone, Debug)]
pub struct Nullcline {
    pub state: usize,
    pub points: Polyline,
}

/// The nullclines of a two-variable system.
///
/// Each factor of a rate is traced by itself. Tracing the product would miss an axis on the window's
/// edge and a squared factor, and would round off the crossings.
pub fn nullclines(system: &System, window: Window) -> Vec<Nullcline> {
    const CELLS: usize = 48;
    assert_eq!(system.dimension(), 2, "nullclines are curves only in a plane");
    let mut graph = system.model.graph.clone();
    let mut found = Vec::new();
    for (state, &rate) in system.model.rates.iter().enumerate() {
        for factor in graph.factors(rate, 2) {
            let tape = system.model.compile(&graph, &[factor]);
            let mut evaluator = tape.evaluator::<f64>(&system.parameters);
            let curves = zero_contour(&mut |point| evaluator.at_state(&point)[0], window, CELLS);
            found.extend(curves.into_iter().map(|points| Nullcline { state, points }));
        }
    }
    found
}

/// `(point, rates)` at the centres of a grid of cells, wherever the flow is defined and moving.
pub fn direction_field(system: &System, window: Window, cells: [usize; 2]) -> Vec<([f64; 2], [f64; 2])> {
    assert_eq!(system.dimension(), 2, "a direction field lies in a plane");
    let centres = |axis: usize| {
        linspace(window[axis].0, window[axis].1, 2 * cells[axis] + 1).into_iter().skip(1).step_by(2)
    };
    let mut rates = system.model.rate_tape().evaluator::<f64>(&system.parameters);
    let arrows = centres(0).flat_map(|x| centres(1).map(move |y| [x, y])).map(|point| {
        let rates = rates.at_state(&point);
        (point, [rates[0], rates[1]])
    });
    arrows.filter(|(_, [dx, dy])| dx.hypot(*dy).is_normal()).collect()
}

/// Whether a one-variable flow moves towards `equilibrium` from `distance` below it, and from as far above.
/// This settles the cases that linearisation cannot.
pub fn attracts_from_each_side(system: &System, equilibrium: f64, distance: f64) -> [bool; 2] {
    [system.rates(&[equilibrium - distance])[0] > 0.0, system.rates(&[equilibrium + distance])[0] < 0.0]
}
