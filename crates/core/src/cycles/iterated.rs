//! The cycle that a map's start settles on.

use nalgebra::DMatrix;

use super::{Cycle, peak, verdict};
use crate::integrate::{Output, Solution, Tolerances, solve};
use crate::linear::product;
use crate::stability::{eigenvalues, sort};
use crate::{Clock, InputError, System, maps};

/// The first steps, which show how large a variable that dies away once was.
const EARLY: u32 = 64;
const SETTLING: u32 = 100_000;
const LONGEST_PERIOD: u32 = 1024;

pub fn settle(system: &System) -> Result<Option<Cycle>, InputError> {
    let times: Vec<f64> = (0..EARLY).chain(SETTLING..SETTLING + 2 * LONGEST_PERIOD).map(f64::from).collect();
    let mut run = solve(system, Output::At(&times), Tolerances::default())?;
    if run.stop.is_some() {
        return Ok(None);
    }
    let late = |run: &Solution| Vec::from_iter((EARLY as usize..times.len()).map(|index| run.state(index)));
    let mut nodes = late(&run);
    for series in &mut run.states {
        let size = peak(&series[EARLY as usize..]).max(1e-3 * peak(series)).max(f64::MIN_POSITIVE);
        series.iter_mut().for_each(|value| *value /= size);
    }
    let shares = late(&run);
    // A wobble that is still dying away repeats closely at a multiple of the true period.
    let period = maps::period(&shares, 1e-9).and_then(|_| maps::period(&shares, 1e-5));
    let Some(period) = period.filter(|&period| period > 1) else { return Ok(None) };
    nodes.drain(..nodes.len() - period);
    let n = system.dimension();
    let round =
        nodes.iter().fold(DMatrix::identity(n, n), |so_far, node| product(&system.jacobian(node), &so_far));
    Ok(eigenvalues(&round).map(|mut multipliers| {
        sort(&mut multipliers, Clock::Map);
        let leading = multipliers[0].re.hypot(multipliers[0].im);
        Cycle {
            period: period as f64,
            multipliers,
            leading,
            stability: verdict(leading, 1e-9),
            path: nodes.clone(),
            nodes,
        }
    }))
}
