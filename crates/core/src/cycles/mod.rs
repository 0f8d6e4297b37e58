//! Limit cycles as periodic solutions: the one that a start settles on, and the branch from a Hopf point.

mod branch;
mod iterated;
mod returns;
mod ring;
mod settle;
mod shooting;

pub use branch::{BranchEnd, CycleBranch};
pub use settle::settle;

use crate::System;
use crate::stability::{Eigenvalue, Stability};
use shooting::Shooter;

#[derive(Clone, Debug)]
pub struct Cycle {
    pub period: f64,
    /// Floquet's, the largest first. A flow's include the 1 that belongs to motion along the cycle.
    pub multipliers: Vec<Eigenvalue>,
    /// The largest modulus of the others.
    pub leading: f64,
    pub stability: Stability,
    /// States at equal steps of time, from which the cycle can be found again.
    pub nodes: Vec<Vec<f64>>,
    /// Once round, finely enough to draw.
    pub path: Vec<Vec<f64>>,
}

impl Cycle {
    /// The least and the greatest value of a state.
    pub fn range(&self, state: usize) -> (f64, f64) {
        extent(self.path.iter().map(|point| point[state]))
    }

    /// The cycle close to these nodes and this period, stable or not.
    pub fn near(system: &System, nodes: &[Vec<f64>], period: f64) -> Option<Self> {
        let mut shooter = Shooter::about(system, nodes, shooting::QUICK);
        let orbit = shooter.converge(shooter.encode(nodes, period, 0.0), None)?;
        shooter.cycle(&orbit)
    }
}

fn extent(values: impl Iterator<Item = f64>) -> (f64, f64) {
    values.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), value| (low.min(value), high.max(value)))
}

fn peak(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |peak, value| value.abs().max(peak))
}

fn verdict(leading: f64, doubt: f64) -> Stability {
    match leading - 1.0 {
        growth if growth.abs() <= doubt => Stability::Undecided,
        ..0.0 => Stability::Stable,
        _ => Stability::Unstable,
    }
}
