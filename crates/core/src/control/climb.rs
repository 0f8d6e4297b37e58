//! Improves one schedule by L-BFGS, projected onto the bounds.

use std::collections::VecDeque;

use super::guide::Guide;
use super::sweep::Sweeper;
use super::{ControlProblem, at_least};

const MEMORY: usize = 10;
const STEPS_TO_A_TURN: usize = 5;

#[derive(Clone)]
pub struct Climb {
    pub efforts: Vec<f64>,
    pub value: f64,
    /// No step uphill remains to be found.
    pub finished: bool,
    pub guide: Guide,
    gradient: Vec<f64>,
    /// Past changes in the efforts, and the falls in the gradient that went with them.
    memory: VecDeque<(Vec<f64>, Vec<f64>)>,
}

/// Where a climb may go, and the sizes by which it measures its steps.
#[derive(Clone)]
pub struct Limits {
    pub low: f64,
    pub high: f64,
    /// A large change in an ordinary effort.
    pub width: f64,
    /// The discount factor at the start of each step.
    pub weights: Vec<f64>,
    /// A climb has converged when the switching function, where effort could still move, promises no more
    /// than this share of the value.
    pub flat: f64,
}

impl Limits {
    pub fn new(problem: &ControlProblem, count: usize, (low, high): (f64, f64)) -> Self {
        let weight = |index| (-problem.discount * problem.horizon * index as f64 / count as f64).exp();
        Self { low, high, width: high - low, weights: (0..count).map(weight).collect(), flat: 1e-6 }
    }

    /// Whether that gave any more room. A low end that is only just inside its bound was put there on purpose.
    pub fn widen(&mut self, (low, high): (f64, f64)) -> bool {
        let before = (self.low, self.high);
        if self.low - low > 1e-6 * self.width {
            self.low = low;
        }
        self.high = high;
        before != (self.low, self.high)
    }

    /// A large change in this effort. One that is turning into an impulse grows by factors.
    fn stride(&self, effort: f64) -> f64 {
        at_least((effort - 0.0_f64.clamp(self.low, self.high)).abs(), self.width)
    }

    fn moved(&self, effort: f64, by: f64) -> f64 {
        let most = self.stride(effort);
        (effort + by.clamp(-most, most)).clamp(self.low, self.high)
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

impl Climb {
    pub fn from(efforts: &[f64], sweep: &mut Sweeper, limits: &Limits) -> Option<Self> {
        sweep.forward(efforts)?;
        Self::at(sweep, limits)
    }

    /// From the sweep's last schedule.
    pub fn at(sweep: &mut Sweeper, limits: &Limits) -> Option<Self> {
        let guide = Guide::along(sweep, limits);
        sweep.backward(&guide)?;
        Some(Self {
            efforts: sweep.levels.clone(),
            value: sweep.value(),
            finished: false,
            guide,
            gradient: sweep
                .slopes
                .iter()
                .zip(&limits.weights)
                .map(|(slope, weight)| slope * weight)
                .collect(),
            memory: VecDeque::new(),
        })
    }

    /// What a first-order model gains by a large change in each effort, the way that its slope points.
    pub fn promise(&self, limits: &Limits) -> f64 {
        let gain = |(&effort, &slope): (&f64, &f64)| {
            slope * (limits.moved(effort, f64::MAX.copysign(slope)) - effort)
        };
        self.efforts.iter().zip(&self.gradient).map(gain).sum()
    }

    /// A few milliseconds of climbing.
    pub fn turn(&mut self, limits: &Limits, sweep: &mut Sweeper) {
        for _ in 0..STEPS_TO_A_TURN {
            if !self.finished {
                self.step(limits, sweep);
            }
        }
    }

    fn step(&mut self, limits: &Limits, sweep: &mut Sweeper) {
        if self.promise(limits) <= limits.flat * self.value.abs() {
            self.finished = true;
            return;
        }
        let direction = self.direction(limits);
        let mut length = 1.0;
        // A rounded corner in the final value is narrow, and needs shorter steps.
        let tries = if sweep.problem.ends_on_corners() { 20 } else { 12 };
        for _ in 0..tries {
            let efforts: Vec<f64> = self
                .efforts
                .iter()
                .zip(&direction)
                .map(|(&effort, way)| limits.moved(effort, length * way))
                .collect();
            let change: Vec<f64> = efforts.iter().zip(&self.efforts).map(|(new, old)| new - old).collect();
            let enough = self.value + 1e-4 * dot(&self.gradient, &change).max(0.0);
            if sweep.steered(&efforts, &self.guide).is_some_and(|value| value > enough)
                && let Some(next) = Self::at(sweep, limits)
            {
                let fall = self.gradient.iter().zip(&next.gradient).map(|(old, new)| old - new).collect();
                self.memory.truncate(MEMORY - 1);
                self.memory.push_front((change, fall));
                *self = Self { memory: std::mem::take(&mut self.memory), ..next };
                return;
            }
            length *= 0.3;
        }
        self.finished = self.memory.is_empty();
        self.memory.clear();
    }

    /// The two-loop recursion, over the efforts that are not pressed against a bound. Dividing by the
    /// discount factors lets late efforts move as readily as early ones.
    fn direction(&self, limits: &Limits) -> Vec<f64> {
        let &Limits { low, high, width, ref weights, .. } = limits;
        let stretch = |i: usize| limits.stride(self.efforts[i]) / width;
        let is_free = |i: &usize| {
            if self.gradient[*i] > 0.0 { self.efforts[*i] < high } else { self.efforts[*i] > low }
        };
        let free: Vec<usize> = (0..self.efforts.len()).filter(is_free).collect();
        let part = |all: &[f64]| -> Vec<f64> { free.iter().map(|&i| all[i]).collect() };
        let ease: Vec<f64> = free.iter().map(|&i| stretch(i).powi(2) / at_least(weights[i], 1e-12)).collect();
        let pair = |(change, fall): &(Vec<f64>, Vec<f64>)| {
            let [s, y] = [change, fall].map(|all| part(all));
            let curvature = dot(&s, &y);
            (curvature > 1e-8 * (dot(&s, &s) * dot(&y, &y)).sqrt()).then_some((s, y, curvature))
        };
        let pairs: Vec<_> = self.memory.iter().filter_map(pair).collect();

        let mut way = part(&self.gradient);
        let mut shares = Vec::new();
        for (s, y, curvature) in &pairs {
            let share = dot(s, &way) / curvature;
            way.iter_mut().zip(y).for_each(|(way, y)| *way -= share * y);
            shares.push(share);
        }
        way.iter_mut().zip(&ease).for_each(|(way, ease)| *way *= ease);
        let scale = match pairs.first() {
            Some((_, y, curvature)) => {
                curvature / y.iter().zip(&ease).map(|(y, ease)| y * y * ease).sum::<f64>()
            }
            None => {
                let moves = way.iter().zip(&free).map(|(way, &i)| way.abs() / stretch(i));
                width / moves.fold(f64::MIN_POSITIVE, f64::max)
            }
        };
        way.iter_mut().for_each(|way| *way *= scale);
        for ((s, y, curvature), share) in pairs.iter().zip(shares).rev() {
            let back = share - dot(y, &way) / curvature;
            way.iter_mut().zip(s).for_each(|(way, s)| *way += back * s);
        }
        let mut direction = vec![0.0; self.efforts.len()];
        free.iter().zip(way).for_each(|(&i, way)| direction[i] = way);
        direction
    }
}
