//! Improves one schedule by L-BFGS, projected onto the bounds.

use std::collections::VecDeque;

use super::Problem;
use super::sweep::Sweep;

const MEMORY: usize = 10;
/// A climb has converged when the switching function, where effort could still move, promises no more
/// than this share of the value.
const FLAT: f64 = 1e-6;

#[derive(Clone)]
pub struct Climb {
    pub efforts: Vec<f64>,
    pub value: f64,
    /// No step uphill remains to be found.
    pub finished: bool,
    gradient: Vec<f64>,
    /// Past changes in the efforts, and the falls in the gradient that went with them.
    memory: VecDeque<(Vec<f64>, Vec<f64>)>,
}

/// The discount factor at the start of each step.
pub fn weights(problem: &Problem, count: usize) -> Vec<f64> {
    (0..count)
        .map(|index| (-problem.discount * problem.horizon * index as f64 / count as f64).exp())
        .collect()
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn gradient(sweep: &mut Sweep, weights: &[f64]) -> Option<Vec<f64>> {
    sweep.backward()?;
    Some(sweep.slopes.iter().zip(weights).map(|(slope, weight)| slope * weight).collect())
}

impl Climb {
    pub fn from(efforts: Vec<f64>, sweep: &mut Sweep, weights: &[f64]) -> Option<Self> {
        let value = sweep.forward(&efforts)?;
        Some(Self {
            efforts,
            value,
            finished: false,
            gradient: gradient(sweep, weights)?,
            memory: VecDeque::new(),
        })
    }

    /// What a first-order model gains by moving each effort to the bound that its slope points at.
    pub fn promise(&self, (low, high): (f64, f64)) -> f64 {
        let gain = |(effort, slope): (&f64, &f64)| slope * (if *slope > 0.0 { high } else { low } - effort);
        self.efforts.iter().zip(&self.gradient).map(gain).sum()
    }

    pub fn step(&mut self, bounds @ (low, high): (f64, f64), sweep: &mut Sweep, weights: &[f64]) {
        if self.promise(bounds) <= FLAT * self.value.abs() {
            self.finished = true;
            return;
        }
        let (direction, mut length) = (self.direction(bounds, weights), 1.0);
        for _ in 0..12 {
            let efforts: Vec<f64> = self
                .efforts
                .iter()
                .zip(&direction)
                .map(|(effort, way)| (effort + length * way).clamp(low, high))
                .collect();
            let change: Vec<f64> = efforts.iter().zip(&self.efforts).map(|(new, old)| new - old).collect();
            let enough = self.value + 1e-4 * dot(&self.gradient, &change).max(0.0);
            if let Some(value) = sweep.forward(&efforts).filter(|&value| value > enough)
                && let Some(gradient) = gradient(sweep, weights)
            {
                self.memory.truncate(MEMORY - 1);
                self.memory.push_front((
                    change,
                    self.gradient.iter().zip(&gradient).map(|(old, new)| old - new).collect(),
                ));
                (self.efforts, self.value, self.gradient) = (efforts, value, gradient);
                return;
            }
            length *= 0.3;
        }
        self.finished = self.memory.is_empty();
        self.memory.clear();
    }

    /// The two-loop recursion, over the efforts that are not pressed against a bound. Dividing by the
    /// discount factors lets late efforts move as readily as early ones.
    fn direction(&self, (low, high): (f64, f64), weights: &[f64]) -> Vec<f64> {
        let is_free = |i: &usize| {
            if self.gradient[*i] > 0.0 { self.efforts[*i] < high } else { self.efforts[*i] > low }
        };
        let free: Vec<usize> = (0..self.efforts.len()).filter(is_free).collect();
        let part = |all: &[f64]| -> Vec<f64> { free.iter().map(|&i| all[i]).collect() };
        let ease: Vec<f64> = free.iter().map(|&i| 1.0 / weights[i].max(1e-12)).collect();
        let pairs = self.memory.iter().map(|(change, fall)| (part(change), part(fall)));
        let pairs: Vec<_> =
            pairs.filter(|(s, y)| dot(s, y) > 1e-8 * (dot(s, s) * dot(y, y)).sqrt()).collect();

        let mut way = part(&self.gradient);
        let mut shares = Vec::new();
        for (s, y) in &pairs {
            let share = dot(s, &way) / dot(s, y);
            way.iter_mut().zip(y).for_each(|(way, y)| *way -= share * y);
            shares.push(share);
        }
        way.iter_mut().zip(&ease).for_each(|(way, ease)| *way *= ease);
        let scale = match pairs.first() {
            Some((s, y)) => dot(s, y) / y.iter().zip(&ease).map(|(y, ease)| y * y * ease).sum::<f64>(),
            None => (high - low) / way.iter().fold(f64::MIN_POSITIVE, |most, way| way.abs().max(most)),
        };
        way.iter_mut().for_each(|way| *way *= scale);
        for ((s, y), share) in pairs.iter().zip(shares).rev() {
            let back = share - dot(y, &way) / dot(s, y);
            way.iter_mut().zip(s).for_each(|(way, s)| *way += back * s);
        }
        let mut direction = vec![0.0; self.efforts.len()];
        free.iter().zip(way).for_each(|(&i, way)| direction[i] = way);
        direction
    }
}
