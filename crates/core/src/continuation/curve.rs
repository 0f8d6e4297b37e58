//! The equations of a branch, in coordinates where a short step is short for every variable.

use nalgebra::{DMatrix, DVector};

use super::{Domain, Seed};
use crate::Extras;
use crate::family::imbalance;
use crate::linear::{bordered, solve};
use crate::stability::{Eigenvalue, Stability, eigenvalues, sort};
use crate::{Arrange, Clock, Family};

/// In units of one multiplication, roughly.
const MOST_WORK: f64 = 2e9;

/// Linear within `knee` of zero and logarithmic beyond, so that a generous box does not hide small features.
#[derive(Clone, Copy)]
struct Warp {
    knee: f64,
    length: f64,
}

impl Warp {
    fn new((low, high): (f64, f64), knee: f64, longest: f64) -> Self {
        Self { knee, length: ((high / knee).asinh() - (low / knee).asinh()).min(longest) }
    }

    fn encode(self, value: f64) -> f64 {
        (value / self.knee).asinh() / self.length
    }

    fn decode(self, coordinate: f64) -> f64 {
        self.knee * (coordinate * self.length).sinh()
    }

    fn slope(self, coordinate: f64) -> f64 {
        self.knee * self.length * (coordinate * self.length).cosh()
    }
}

/// The least size that matters to a variable, in a box that may be far wider than anything in it.
fn knee(width: f64, mut sizes: Vec<f64>) -> f64 {
    sizes.retain(|&size| size > 1e-24 * width);
    sizes.arrange(f64::total_cmp);
    let top = sizes.last().filter(|&&top| top > 1e-13 * width).map_or(width, |top| width.min(10.0 * top));
    let least =
        sizes.iter().find(|&&size| size > 1e-9 * top).map_or(top, |least| least.clamp(1e-5 * top, top));
    // One or two seeds may be tiny only because a branch passes through zero there.
    sizes.get(2).map_or(least, |third| least.min(*third))
}

/// A point of a branch. `at` holds the states and then the parameter.
#[derive(Clone)]
pub(super) struct Sample {
    pub at: DVector<f64>,
    pub tangent: DVector<f64>,
    /// The fastest growing first.
    pub eigenvalues: Vec<Eigenvalue>,
    clock: Clock,
    noise: f64,
}

impl Sample {
    /// Sorting makes this a continuous function along the branch, which is zero at a true crossing and
    /// never at a neutral saddle.
    pub fn growth(&self, rank: usize) -> f64 {
        self.clock.growth(self.eigenvalues[rank])
    }

    /// Zero where the growth cannot be told from rounding.
    pub fn sign(&self, rank: usize) -> f64 {
        let growth = self.growth(rank);
        if growth.abs() > self.noise + 1e-13 * self.eigenvalues[rank].l1_norm() {
            growth.signum()
        } else {
            0.0
        }
    }

    pub fn stability(&self) -> Stability {
        match self.sign(0) {
            0.0 => Stability::Undecided,
            ..0.0 => Stability::Stable,
            _ => Stability::Unstable,
        }
    }
}

pub(super) struct Curve<'a> {
    family: &'a mut dyn Family,
    warps: Vec<Warp>,
    /// The box and then the range: as given, and in coordinates.
    limits: Vec<(f64, f64)>,
    pub region: Vec<(f64, f64)>,
    /// What each equation is divided by, so that their units do not matter.
    units: Vec<f64>,
    work: f64,
}

impl<'a> Curve<'a> {
    pub fn new(
        family: &'a mut dyn Family,
        Domain { range: (from, to), bounds }: Domain,
        seeds: &[Seed],
    ) -> Self {
        let range @ (low, high) = (from.min(to), from.max(to));
        // Many variables that move together would make every branch long.
        let crowding = (bounds.len() as f64 / 8.0).max(1.0).sqrt();
        let warp = |(i, &(low, high)): (usize, &(f64, f64))| {
            Warp::new((low, high), knee(high - low, seeds.iter().map(|seed| seed.1[i].abs()).collect()), 5.0)
        };
        let mut warps: Vec<Warp> = bounds.iter().enumerate().map(warp).collect();
        warps.iter_mut().for_each(|warp| warp.length *= crowding);
        warps.push(Warp::new(range, low.max(-high).max(0.02 * (high - low)), 3.0));
        let limits = [bounds, &[range]].concat();
        let region = warps
            .iter()
            .zip(&limits)
            .map(|(warp, &(low, high))| (warp.encode(low), warp.encode(high)))
            .collect();
        let mut curve = Self { family, warps, limits, region, units: vec![1.0; bounds.len()], work: 0.0 };
        if let Some((value, state)) = seeds.first() {
            // A little off the seed, where a whole row may be zero.
            let slopes = curve.slopes(&curve.encode(state, *value).add_scalar(0.01));
            let unit =
                |row: usize| (0..slopes.ncols()).map(|column| slopes[(row, column)].abs()).sum::<f64>();
            curve.units = (0..bounds.len())
                .map(|row| Some(unit(row)).filter(|unit| unit.is_normal()).unwrap_or(1.0))
                .collect();
        }
        curve
    }

    pub fn clock(&self) -> Clock {
        self.family.clock()
    }

    pub fn has_budget(&self) -> bool {
        // A hundred classes need a few hundred points, as any model does.
        self.work < MOST_WORK * (self.units.len() as f64 / 10.0).powi(2).clamp(1.0, 16.0)
    }

    pub fn encode(&self, state: &[f64], value: f64) -> DVector<f64> {
        DVector::from_fn(self.warps.len(), |i, _| {
            self.warps[i].encode(state.get(i).copied().unwrap_or(value))
        })
    }

    fn decode(&self, at: &DVector<f64>) -> Seed {
        let mut values: Vec<f64> =
            self.warps.iter().zip(at).map(|(warp, &coordinate)| warp.decode(coordinate)).collect();
        (values.pop().unwrap_or_default(), values)
    }

    /// The parameter and the state, with the last rounding error outside the box removed.
    pub fn report(&self, at: &DVector<f64>) -> Seed {
        let (value, state) = self.decode(at);
        let (from, to) = self.limits[at.len() - 1];
        (
            value.clamp(from, to),
            state.iter().zip(&self.limits).map(|(x, &(low, high))| x.clamp(low, high) + 0.0).collect(),
        )
    }

    pub fn contains(&self, at: &DVector<f64>, margin: f64) -> bool {
        at.iter()
            .zip(&self.region)
            .all(|(&coordinate, &(low, high))| (low - margin..=high + margin).contains(&coordinate))
    }

    /// The nearest end of the range, as a coordinate.
    fn edge(&self, at: &DVector<f64>) -> f64 {
        let (low, high) = self.region[at.len() - 1];
        if at[at.len() - 1] < 0.5 * (low + high) { low } else { high }
    }

    /// A sample that is a hair from an end of the range, solved again exactly there.
    pub fn onto_the_edge(&mut self, sample: &Sample) -> Option<Sample> {
        let last = sample.at.len() - 1;
        let mut at = sample.at.clone();
        at[last] = Some(self.edge(&at)).filter(|edge| (edge - at[last]).abs() < 1e-8)?;
        let at = self
            .correct(at, &DVector::zeros(last).push(1.0), 4)
            .filter(|at| (at - &sample.at).norm() < 1e-2)?;
        self.sample(at, &sample.tangent)
    }

    /// Whether a step leaves the range where the equations are undefined, as at a capacity of 0. What lies on
    /// the far side is then another branch.
    pub fn passes_undefined_edge(&mut self, from: &DVector<f64>, to: &DVector<f64>) -> bool {
        let last = to.len() - 1;
        let mut on = from.clone();
        on[last] = self.edge(to);
        (from[last] - on[last]) * (to[last] - on[last]) < 0.0
            && !self.residual(&on).iter().all(|part| part.is_finite())
    }

    pub fn residual(&mut self, at: &DVector<f64>) -> DVector<f64> {
        let (value, state) = self.decode(at);
        let mut residual = imbalance(self.family, &state, value);
        residual.iter_mut().zip(&self.units).for_each(|(part, unit)| *part /= unit);
        residual
    }

    /// The family's Jacobian, and the residual's derivative by every coordinate.
    fn derivatives(&mut self, at: &DVector<f64>) -> (DMatrix<f64>, DMatrix<f64>) {
        let (value, state) = self.decode(at);
        let n = at.len() - 1;
        self.work += (n * n * n.min(30)) as f64 + 2000.0;
        let jacobian = self.family.jacobian(&state, value);
        let by_parameter = self.family.sensitivity(&state, value);
        let stretch: Vec<f64> =
            self.warps.iter().zip(at).map(|(warp, &coordinate)| warp.slope(coordinate)).collect();
        let is_map = self.clock() == Clock::Map;
        let entry = |i: usize, j: usize| {
            if j == n { by_parameter[i] } else { jacobian[(i, j)] - f64::from(is_map && i == j) }
        };
        let slopes = DMatrix::from_fn(n, n + 1, |i, j| entry(i, j) * stretch[j] / self.units[i]);
        (jacobian, slopes)
    }

    pub fn slopes(&mut self, at: &DVector<f64>) -> DMatrix<f64> {
        self.derivatives(at).1
    }

    /// Newton's method within the plane through `at` that is square to `normal`.
    pub fn correct(
        &mut self,
        mut at: DVector<f64>,
        normal: &DVector<f64>,
        most_steps: usize,
    ) -> Option<DVector<f64>> {
        let mut previous = f64::INFINITY;
        for _ in 0..most_steps {
            let residual = self.residual(&at);
            if residual.iter().all(|&part| part == 0.0) {
                return Some(at);
            }
            let step = solve(bordered(&self.slopes(&at), &[normal]), &residual.push(0.0))?;
            let size = step.amax();
            // An absent population stays exactly absent.
            at = (at - step).map(|coordinate| if coordinate.abs() < 1e-14 { 0.0 } else { coordinate });
            // The second test is for a residual that is down to its own noise.
            if size < 1e-10 || size < 1e-7 && size > 0.3 * previous {
                return Some(at);
            }
            previous = size;
        }
        None
    }

    /// Its tangent points the way of `heading`, or is `heading` itself where branches cross.
    pub fn sample(&mut self, at: DVector<f64>, heading: &DVector<f64>) -> Option<Sample> {
        let (jacobian, slopes) = self.derivatives(&at);
        let n = at.len() - 1;
        self.work += 25.0 * (n as f64).powi(3);
        let tangent = solve(bordered(&slopes, &[heading]), &DVector::zeros(n).push(1.0))
            .unwrap_or_else(|| heading.clone());
        let delayed = Extras::linked().delays.then(|| {
            let (value, state) = self.decode(&at);
            self.family.delayed_roots(&state, value)
        });
        let mut eigenvalues = match delayed.flatten() {
            Some((roots, size)) => {
                self.work += 10.0 * (size as f64).powi(3);
                Some(roots).filter(|roots| !roots.is_empty())?
            }
            None => eigenvalues(&jacobian)?,
        };
        let clock = self.clock();
        sort(&mut eigenvalues, clock);
        let pace = (0..n)
            .map(|i| (slopes[(i, n)] * self.units[i] / self.warps[i].slope(at[i])).abs())
            .chain(eigenvalues.iter().map(|z| z.l1_norm()));
        let noise = 1e-14 * pace.fold(0.0, f64::max);
        Some(Sample { at, tangent: tangent.normalize(), eigenvalues, clock, noise })
    }
}
