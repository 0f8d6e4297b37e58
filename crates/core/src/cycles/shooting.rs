//! Multiple shooting: nodes round the cycle, each of which must flow to the next.
//!
//! Its derivatives are differences of whole runs. Unlike the variational equations, they stay right across a
//! jump in the rates, and need nothing more of a stiff model.

use nalgebra::{DMatrix, DVector};

use super::{Cycle, extent, verdict};
use crate::integrate::{Output, Solution, Tolerances, solve};
use crate::linear::{self, bordered, product};
use crate::stability::{Eigenvalue, eigenvalues, sort};
use crate::{Clock, System, linspace};

/// Relative tolerances: for following a branch, and for one exact answer.
pub(super) const QUICK: f64 = 1e-9;
pub(super) const EXACT: f64 = 1e-12;
const MOST_STEPS: usize = 600_000;
/// How often Newton's method may widen the gaps before it is taken to be lost.
const MOST_SETBACKS: usize = 3;

/// The unknowns: each node's coordinates, the period's logarithm, and the parameter over its scale.
pub(super) type Unknowns = DVector<f64>;

pub(super) struct Shooter<'a> {
    system: System<'a>,
    /// The free parameter's index and scale.
    pub parameter: Option<(usize, f64)>,
    /// `None` for a population, whose coordinate is its logarithm however deep its trough.
    scales: Vec<Option<f64>>,
    tolerance: f64,
    pub steps: usize,
}

pub(super) fn node_count(dimension: usize) -> usize {
    if dimension > 12 { 3 } else { 6 }
}

impl<'a> Shooter<'a> {
    /// Takes each variable's scale from `states`.
    pub fn about(system: &System<'a>, states: &[Vec<f64>], tolerance: f64) -> Self {
        let extents: Vec<(f64, f64)> =
            (0..system.dimension()).map(|i| extent(states.iter().map(|state| state[i]))).collect();
        Self::within(system, &extents, tolerance)
    }

    /// Takes each variable's scale from its own least and greatest values, so that its units do not matter.
    pub fn within(system: &System<'a>, extents: &[(f64, f64)], tolerance: f64) -> Self {
        let widest = extents.iter().map(|(low, high)| high - low).fold(0.0, f64::max);
        let scale = |(state, &(low, high)): (usize, &(f64, f64))| {
            let own = (high - low).max(1e-2 * high.abs());
            match system.model.is_population(state) {
                true if low > 0.0 => None,
                // An absent population is tried with a trace, at which it cannot crowd itself.
                true if own == 0.0 => Some(1e-30),
                // Nothing but rounding moves it.
                false if own <= 1e-18 * widest => Some(1e-3 * widest),
                _ => Some(own),
            }
        };
        let scales = extents.iter().enumerate().map(scale).collect();
        Self { system: system.clone(), parameter: None, scales, tolerance, steps: 0 }
    }

    /// Each variable needs runs of its own, so one exact answer for a large model is allowed more.
    pub fn has_budget(&self) -> bool {
        let size = self.scales.len() / if self.tolerance < QUICK { 8 } else { 1 };
        self.steps * size.max(3) < 3 * MOST_STEPS
    }

    pub fn coordinate(&self, state: usize, value: f64) -> f64 {
        self.scales[state].map_or_else(|| value.ln(), |scale| value / scale)
    }

    fn coordinates(&self, state: &[f64]) -> Vec<f64> {
        state.iter().enumerate().map(|(index, &value)| self.coordinate(index, value)).collect()
    }

    fn state(&self, coordinates: &[f64]) -> Vec<f64> {
        coordinates
            .iter()
            .zip(&self.scales)
            .map(|(value, scale)| scale.map_or(value.exp(), |scale| value * scale))
            .collect()
    }

    pub fn encode(&self, nodes: &[Vec<f64>], period: f64, value: f64) -> Unknowns {
        let last = [period.ln(), self.parameter.map_or(0.0, |(_, scale)| value / scale)];
        DVector::from_vec(nodes.iter().flat_map(|node| self.coordinates(node)).chain(last).collect())
    }

    fn nodes<'o>(&self, orbit: &'o Unknowns) -> std::slice::Chunks<'o, f64> {
        orbit.as_slice()[..orbit.len() - 2].chunks(self.scales.len())
    }

    pub fn value(&self, orbit: &Unknowns) -> f64 {
        self.parameter.map_or(0.0, |(_, scale)| scale * orbit[orbit.len() - 1])
    }

    /// Each node's offset from the mean of them all. It is zero at an equilibrium.
    pub fn swing(&self, orbit: &Unknowns) -> DVector<f64> {
        let n = self.scales.len();
        let count = self.nodes(orbit).len() as f64;
        DVector::from_fn(orbit.len() - 2, |i, _| {
            orbit[i] - self.nodes(orbit).map(|node| node[i % n]).sum::<f64>() / count
        })
    }

    /// Sets the orbit's parameter, and returns the time from one node to the next.
    fn prepare(&mut self, orbit: &Unknowns) -> f64 {
        if let Some((index, _)) = self.parameter {
            self.system.parameters[index] = self.value(orbit);
        }
        orbit[orbit.len() - 2].exp() / self.nodes(orbit).len() as f64
    }

    fn run(&mut self, node: &[f64], output: Output) -> Option<Solution> {
        self.system.initial = self.state(node);
        let scales =
            self.scales.iter().enumerate().filter(|&(state, _)| !self.system.model.is_population(state));
        let absolute =
            self.tolerance * scales.filter_map(|(_, scale)| *scale).reduce(f64::min).unwrap_or(1.0);
        self.has_budget().then_some(())?;
        let run = solve(&self.system, output, Tolerances { relative: self.tolerance, absolute }).ok()?;
        self.steps += run.steps;
        run.stop.is_none().then_some(run)
    }

    fn flow(&mut self, node: &[f64], time: f64) -> Option<Vec<f64>> {
        let end = self.run(node, Output::At(&[0.0, time]))?.last_state();
        Some(self.coordinates(&end))
    }

    fn ends(&mut self, orbit: &Unknowns) -> Option<DVector<f64>> {
        let time = self.prepare(orbit);
        let ends: Option<Vec<Vec<f64>>> = self.nodes(orbit).map(|node| self.flow(node, time)).collect();
        Some(DVector::from_vec(ends?.concat()))
    }

    fn velocity(&self, node: &[f64]) -> Vec<f64> {
        let state = self.state(node);
        self.system
            .rates(&state)
            .iter()
            .zip(&self.scales)
            .zip(state)
            .map(|((rate, scale), value)| rate / scale.unwrap_or(value))
            .collect()
    }

    /// How each end moves with its own node. Central differences cost twice as much.
    fn transfers(
        &mut self,
        orbit: &Unknowns,
        ends: &DVector<f64>,
        central: bool,
    ) -> Option<Vec<DMatrix<f64>>> {
        let n = self.scales.len();
        let time = self.prepare(orbit);
        let mut blocks = Vec::new();
        let nudge = if central { 1e-5 } else { 1e-6 };
        for (node, end) in self.nodes(orbit).zip(ends.as_slice().chunks(n)) {
            let mut columns = Vec::new();
            for column in 0..n {
                let mut moved = |by: f64| {
                    self.flow(&[&node[..column], &[node[column] + by], &node[column + 1..]].concat(), time)
                };
                let above = moved(nudge)?;
                let below = if central { moved(-nudge)? } else { end.to_vec() };
                let apart = nudge * f64::from(1 + u8::from(central));
                columns.extend(above.iter().zip(below).map(|(above, below)| (above - below) / apart));
            }
            blocks.push(DMatrix::from_vec(n, n, columns));
        }
        Some(blocks)
    }

    fn slopes(&mut self, orbit: &Unknowns, ends: &DVector<f64>) -> Option<DMatrix<f64>> {
        const NUDGE: f64 = 1e-6;
        let n = self.scales.len();
        let size = ends.len();
        let mut moved = orbit.clone();
        moved[size + 1] += NUDGE;
        let by_parameter =
            if self.parameter.is_some() { (self.ends(&moved)? - ends) / NUDGE } else { DVector::zeros(size) };
        let blocks = self.transfers(orbit, ends, false)?;
        let time = self.prepare(orbit);
        let velocities: Vec<f64> = ends.as_slice().chunks(n).flat_map(|end| self.velocity(end)).collect();
        Some(DMatrix::from_fn(size, size + 2, |i, j| match j.checked_sub(size) {
            Some(0) => velocities[i] * time,
            Some(_) => by_parameter[i],
            None => {
                f64::from(i / n == j / n) * blocks[i / n][(i % n, j % n)] - f64::from(j == (i + n) % size)
            }
        }))
    }

    /// The orbit through `start`, with its period mended, and how far it is from closing as a share of its swing.
    pub fn round_from(&mut self, start: &[f64], mut period: f64) -> Option<(Unknowns, f64)> {
        let count = node_count(start.len());
        // A first lap at this tolerance sheds the error of the run that found the start.
        let first = self.flow(&self.coordinates(start), period)?;
        for _ in 0..2 {
            let end = self.flow(&first, period)?;
            let velocity = DVector::from_vec(self.velocity(&end));
            period -= (DVector::from_vec(end) - DVector::from_column_slice(&first)).dot(&velocity)
                / velocity.norm_squared();
        }
        let round = self.run(
            &first,
            Output::At(&linspace(0.0, Some(period).filter(|&period| period > 0.0)?, count + 1)),
        )?;
        let orbit = self.encode(&Vec::from_iter((0..count).map(|index| round.state(index))), period, 0.0);
        let gap = self
            .coordinates(&round.last_state())
            .iter()
            .zip(first)
            .map(|(end, start)| (end - start).abs())
            .fold(0.0, f64::max);
        Some((orbit.clone(), gap / self.swing(&orbit).amax()))
    }

    /// Newton's method in the plane square to `normal`, or else at a fixed parameter. It keeps a Jacobian for
    /// as long as that serves, and gives up on an orbit that is shrinking to an equilibrium.
    pub fn converge(&mut self, mut orbit: Unknowns, normal: Option<&DVector<f64>>) -> Option<Unknowns> {
        let n = self.scales.len();
        let size = orbit.len() - 2;
        let first_swing = self.swing(&orbit).amax();
        self.prepare(&orbit);
        let phase = DVector::from_vec(
            self.nodes(&orbit).flat_map(|node| self.velocity(node)).chain([0.0; 2]).collect(),
        )
        .normalize();
        let fixed = DVector::zeros(size + 1).push(1.0);
        let mut kept = None;
        let mut previous = f64::INFINITY;
        let mut setbacks = 0;
        for _ in 0..if normal.is_some() { 9 } else { 24 } {
            let ends = self.ends(&orbit)?;
            let swing = self.swing(&orbit).amax();
            let gaps =
                DVector::from_fn(
                    size + 2,
                    |i, _| if i < size { ends[i] - orbit[(i + n) % size] } else { 0.0 },
                );
            setbacks += usize::from(gaps.amax() > previous);
            if swing <= 0.02 * first_swing || setbacks > MOST_SETBACKS {
                return None;
            }
            if gaps.amax() < 100.0 * self.tolerance * swing.max(0.01) {
                return Some(orbit);
            }
            if kept.is_none() || gaps.amax() > 0.1 * previous {
                kept = Some(bordered(&self.slopes(&orbit, &ends)?, &[&phase, normal.unwrap_or(&fixed)]));
            }
            let step = linear::solve(kept.clone()?, &gaps)?;
            previous = gaps.amax();
            orbit -= &step * (0.5 / step.amax()).min(1.0);
            if step.amax() < 1e3 * self.tolerance * swing {
                return Some(orbit);
            }
        }
        None
    }

    /// An orbit that goes round several times, cut to once.
    pub fn once_round(&mut self, orbit: Unknowns) -> Option<Unknowns> {
        const MOST_LAPS: u32 = 500;
        let first = self.nodes(&orbit).next()?;
        let period = orbit[orbit.len() - 2].exp();
        let mut times = vec![0.0];
        times.extend((2..=MOST_LAPS).rev().map(|laps| period / f64::from(laps)));
        let run = self.run(first, Output::At(&times))?;
        let gap = |index: usize| {
            let state = self.coordinates(&run.state(index));
            state.iter().zip(first).fold(0.0, |most: f64, (a, b)| most.max((a - b).abs()))
        };
        let mut farthest = 0.0_f64;
        let is_back = |&index: &usize| {
            farthest = farthest.max(gap(index));
            gap(index) < 1e-6 * farthest
        };
        match (1..times.len()).find(is_back) {
            Some(index) => Some(self.round_from(&run.state(0), times[index])?.0),
            None => Some(orbit),
        }
    }

    /// Floquet's, the largest first.
    pub fn multipliers(&mut self, orbit: &Unknowns, central: bool) -> Option<Vec<Eigenvalue>> {
        let ends = self.ends(orbit)?;
        let blocks = self.transfers(orbit, &ends, central)?;
        let mut multipliers =
            eigenvalues(&blocks.into_iter().reduce(|so_far, block| product(&block, &so_far))?)?;
        sort(&mut multipliers, Clock::Map);
        Some(multipliers)
    }

    /// Describes an orbit that has converged.
    pub fn cycle(&mut self, orbit: &Unknowns) -> Option<Cycle> {
        let mut multipliers = self.multipliers(orbit, self.tolerance < QUICK)?;
        let time = self.prepare(orbit);
        // How far the multiplier that must be 1 is from it measures the error in the rest.
        let miss = |index: &usize| (multipliers[*index] - 1.0).l1_norm();
        let mut trivial = (0..multipliers.len()).min_by(|a, b| miss(a).total_cmp(&miss(b)))?;
        let mut error = miss(&trivial);
        // Differences fail on a cycle that lingers by a saddle. In a plane, Liouville's formula does not.
        let uses_areas = error > 1e-3 && multipliers.len() == 2 && !self.system.model.has_thresholds();
        let mut path = Vec::new();
        let mut spreading = 0.0;
        for node in self.nodes(orbit) {
            let run = self.run(node, Output::Curve { until: time })?;
            path.extend((0..run.times.len()).map(|index| run.state(index)));
            for index in (1..run.times.len()).filter(|_| uses_areas) {
                let divergence = |index: usize| self.system.jacobian(&run.state(index)).trace();
                spreading += 0.5
                    * (divergence(index - 1) + divergence(index))
                    * (run.times[index] - run.times[index - 1]);
            }
        }
        if uses_areas {
            let other = spreading.min(700.0).exp();
            trivial = usize::from(other > 1.0);
            multipliers = vec![other.max(1.0).into(), other.min(1.0).into()];
            error = 1e-2;
        }
        let leading =
            multipliers.get(usize::from(trivial == 0)).map_or(0.0, |value| value.re.hypot(value.im));
        let stability =
            verdict(leading, if error > 0.5 { f64::INFINITY } else { (3.0 * error).clamp(1e-6, 0.1) });
        let nodes: Vec<Vec<f64>> = self.nodes(orbit).map(|node| self.state(node)).collect();
        Some(Cycle { period: time * nodes.len() as f64, multipliers, leading, stability, nodes, path })
    }
}
