//! The small cycles about a Hopf point, which give a branch its first guess and its scales.

use std::f64::consts::TAU;

use nalgebra::DMatrix;

use super::shooting::node_count;
use crate::System;
use crate::stability::Eigenvalue;

/// A part of the unit mode that is smaller than this is rounding.
const NOISE: f64 = 1e-14;

pub struct Ring<'r> {
    system: &'r System<'r>,
    centre: &'r [f64],
    mode: Vec<Eigenvalue>,
    jacobian: DMatrix<f64>,
}

impl<'r> Ring<'r> {
    pub fn new(system: &'r System, centre: &'r [f64], mut mode: Vec<Eigenvalue>) -> Self {
        mode.iter_mut().filter(|part| part.l1_norm() < NOISE).for_each(|part| *part *= 0.0);
        Self { system, centre, mode, jacobian: system.jacobian(centre) }
    }

    fn swings(&self, state: usize) -> bool {
        self.mode[state].l1_norm() > 0.0
    }

    /// A variable with no part in the mode is put where the others hold it.
    pub fn nodes(&self, radius: f64) -> Vec<Vec<f64>> {
        let count = node_count(self.mode.len());
        let node = |index: usize| {
            let (sin, cos) = (TAU * index as f64 / count as f64).sin_cos();
            let mut node = self.centre.to_vec();
            node.iter_mut().zip(&self.mode).for_each(|(x, z)| *x += radius * (z.re * cos - z.im * sin));
            for (i, rate) in self.system.rates(&node).into_iter().enumerate() {
                let shift = -rate / self.jacobian[(i, i)];
                if radius > 0.0 && !self.swings(i) && !self.system.model.is_population(i) && shift.is_finite()
                {
                    node[i] += shift;
                }
            }
            node
        };
        (0..count).map(node).collect()
    }

    /// The radius at which the rates have bent well away from their linear part. It keeps populations positive,
    /// and stays within a tenth of the box, which may be vast.
    pub fn bending_radius(&self, bounds: &[(f64, f64)]) -> f64 {
        let mut widest = f64::MAX;
        for (i, part) in self.mode.iter().enumerate() {
            let mut room = 0.1 * (bounds[i].1 - bounds[i].0);
            if self.system.model.is_population(i) && self.centre[i] > 0.0 {
                room = room.min(0.9 * self.centre[i]);
            }
            widest = widest.min(room / part.l1_norm());
        }
        let mut radii = (0..400).map(|halvings| widest / 2_f64.powi(halvings));
        radii.find(|&radius| self.is_nearly_linear(radius)).unwrap_or(widest)
    }

    fn is_nearly_linear(&self, radius: f64) -> bool {
        let n = self.mode.len();
        self.nodes(radius).iter().all(|node| {
            let rates = self.system.rates(node);
            (0..n).filter(|&i| self.swings(i)).all(|i| {
                let linear: f64 = (0..n).map(|j| self.jacobian[(i, j)] * (node[j] - self.centre[j])).sum();
                let size: f64 = (0..n).map(|j| self.jacobian[(i, j)].abs() * self.mode[j].l1_norm()).sum();
                (rates[i] - linear).abs() <= radius * size
            })
        })
    }
}
