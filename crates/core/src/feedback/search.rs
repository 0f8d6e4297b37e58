//! The best control at each state, given what each next state is worth.

use std::ops::Range;

use super::chain::Chain;
use super::grid::Grid;
use crate::expression::{Batch, LANES, Lane};

/// Controls tried across the bounds, before the best is narrowed down.
const SCAN: usize = 21;
const NARROWINGS: usize = 26;
const GOLDEN: f64 = 0.381_966_011_250_105_1;

pub(super) struct Search {
    outcomes: Batch,
    pub grid: Grid,
    weights: Vec<f64>,
    bounds: (f64, f64),
    /// What the next step's value is worth now.
    pub patience: f64,
}

/// A control, and what comes of it.
#[derive(Clone, Copy)]
struct Trial {
    control: f64,
    /// Minus infinity if it is undefined.
    worth: f64,
    /// With no noise, the next state is not below the box. So no rule takes fish that are not there.
    is_allowed: bool,
}

impl Trial {
    /// Of two that only rounding tells apart, the lower control is the better.
    fn beats(self, other: Self) -> bool {
        let margin = 1e-14 * self.worth.abs().min(other.worth.abs());
        match (self.worth > other.worth + margin, other.worth > self.worth + margin) {
            _ if self.is_allowed != other.is_allowed => self.is_allowed,
            (false, false) => self.control < other.control,
            (is_better, _) => is_better,
        }
    }
}

impl Search {
    pub fn new(outcomes: Batch, grid: Grid, weights: Vec<f64>, bounds: (f64, f64), patience: f64) -> Self {
        Self { outcomes, grid, weights, bounds, patience }
    }

    fn batches(&self) -> impl Iterator<Item = Range<usize>> + use<> {
        let stocks = self.grid.len();
        (0..stocks).step_by(LANES).map(move |first| first..stocks.min(first + LANES))
    }

    fn place(&mut self, stocks: Range<usize>) {
        let count = self.grid.axes.len();
        for (lane, stock) in stocks.enumerate() {
            let point = self.grid.point(stock);
            self.outcomes.inputs()[..count].iter_mut().zip(point).for_each(|(row, x)| row[lane] = x);
        }
    }

    fn run(&mut self, controls: &[f64]) {
        self.outcomes.inputs()[self.grid.axes.len()][..controls.len()].copy_from_slice(controls);
        self.outcomes.run(0.0, controls.len());
    }

    /// The rows of the next state at each node, with its weight.
    fn futures(&self) -> impl Iterator<Item = (&[Lane], f64)> {
        let count = self.grid.axes.len();
        self.outcomes.outputs()[1 + count..].chunks(count).zip(self.weights.iter().copied())
    }

    fn try_out(&mut self, controls: &[f64], value: &[f64]) -> Vec<Trial> {
        self.run(controls);
        let mut worths = self.outcomes.outputs()[0];
        let worths = &mut worths[..controls.len()];
        for (next, weight) in self.futures() {
            let weight = weight * self.patience;
            if let [next] = next {
                let axis = self.grid.axes[0];
                for (worth, &x) in worths.iter_mut().zip(next) {
                    let (cell, along) = axis.locate(x);
                    let low = value[cell];
                    *worth += weight * (low + along * (value[cell + 1] - low));
                }
                continue;
            }
            for (lane, worth) in worths.iter_mut().enumerate() {
                self.grid.spread([next[0][lane], next[1][lane]], |stock, share| {
                    *worth += weight * share * value[stock]
                });
            }
        }
        let calm = &self.outcomes.outputs()[1..];
        let trial = |(lane, (&control, &worth)): (usize, (&f64, &f64))| Trial {
            control,
            worth: if worth.is_finite() { worth } else { f64::NEG_INFINITY },
            is_allowed: worth.is_finite()
                && self.grid.axes.iter().zip(calm).all(|(axis, next)| next[lane] >= axis.low),
        };
        controls.iter().zip(&*worths).enumerate().map(trial).collect()
    }

    /// Changes each control to the best that can be found, and gives its worth.
    pub fn improve(&mut self, value: &[f64], controls: &mut [f64], is_first: bool) -> Vec<f64> {
        let mut worths = Vec::new();
        for stocks in self.batches() {
            self.place(stocks.clone());
            let controls = &mut controls[stocks];
            let mut best = self.scan(controls.len(), value);
            // The first rule only has to start things off.
            self.narrow(&mut best, value, if is_first { 4 } else { NARROWINGS });
            let kept = self.try_out(controls, value);
            for ((control, best), kept) in controls.iter_mut().zip(best).zip(kept) {
                let chosen = if kept.beats(best) { kept } else { best };
                *control = chosen.control;
                worths.push(chosen.worth);
            }
        }
        worths
    }

    /// Past the first control that overdraws the stock, a formula may come back from a pole and look sound.
    fn scan(&mut self, lanes: usize, value: &[f64]) -> Vec<Trial> {
        let mut best = self.try_out(&vec![self.bounds.0; lanes], value);
        let mut is_closed = vec![false; lanes];
        for &control in &crate::linspace(self.bounds.0, self.bounds.1, SCAN)[1..] {
            let trials = self.try_out(&vec![control; lanes], value);
            for ((best, is_closed), trial) in best.iter_mut().zip(&mut is_closed).zip(trials) {
                *is_closed |= best.is_allowed && !trial.is_allowed;
                if !*is_closed && trial.beats(*best) {
                    *best = trial;
                }
            }
        }
        best
    }

    /// By golden sections, between each control's neighbours in the scan.
    fn narrow(&mut self, best: &mut [Trial], value: &[f64], rounds: usize) {
        let (low, high) = self.bounds;
        let gap = (high - low) / (SCAN - 1) as f64;
        let around = |best: &Trial| ((best.control - gap).max(low), (best.control + gap).min(high));
        let mut brackets = Vec::from_iter(best.iter().map(around));
        for _ in 0..rounds {
            let probe = |(best, &(low, high)): (&Trial, &(f64, f64))| {
                let far = if high - best.control > best.control - low { high } else { low };
                best.control + GOLDEN * (far - best.control)
            };
            let trials = self.try_out(&Vec::from_iter(best.iter().zip(&brackets).map(probe)), value);
            for ((best, bracket), trial) in best.iter_mut().zip(&mut brackets).zip(trials) {
                let worse = if trial.beats(*best) { std::mem::replace(best, trial) } else { trial };
                *(if worse.control < best.control { &mut bracket.0 } else { &mut bracket.1 }) = worse.control;
            }
        }
    }

    pub fn chain(&mut self, controls: &[f64]) -> Chain {
        let mut chain = Chain::default();
        for stocks in self.batches() {
            self.place(stocks.clone());
            self.run(&controls[stocks.clone()]);
            chain.rents.extend(&self.outcomes.outputs()[0][..stocks.len()]);
            for lane in 0..stocks.len() {
                let start = chain.moves.len();
                for (next, weight) in self.futures() {
                    self.grid.spread([next[0][lane], next[next.len() - 1][lane]], |stock, share| {
                        let share = self.patience * weight * share;
                        let mut latest = chain.moves[start..].iter_mut().rev().take(4);
                        match latest.find(|known| known.0 == stock as u32) {
                            Some(known) => known.1 += share,
                            None => chain.moves.push((stock as u32, share)),
                        }
                    });
                }
                chain.ends.push(chain.moves.len());
            }
        }
        chain
    }

    /// Where the box, and not the model, has had a say.
    pub fn doubts(&mut self, controls: &[f64], value: &[f64], names: &[String]) -> Vec<String> {
        let mut outgrows = [false; 2];
        let mut is_pressed = [false; 2];
        let mut is_overdrawn = false;
        for stocks in self.batches() {
            self.place(stocks.clone());
            is_overdrawn |=
                self.try_out(&controls[stocks.clone()], value).iter().any(|trial| !trial.is_allowed);
            for (index, (axis, next)) in self.grid.axes.iter().zip(&self.outcomes.outputs()[1..]).enumerate()
            {
                let slack = 1e-5 * (axis.high - axis.low);
                let next = &next[..stocks.len()];
                outgrows[index] |= self.grid.axes.len() == 1 && next.iter().any(|&x| x > axis.high + slack)
                    || next.iter().any(|&x| x > axis.high + 0.25 * (axis.high - axis.low));
                is_pressed[index] |= axis.low != 0.0 && next.iter().any(|&x| (x - axis.low).abs() < slack);
            }
        }
        let mut doubts = Vec::new();
        for (index, name) in names.iter().enumerate() {
            if outgrows[index] {
                doubts.push(format!(
                    "Under this rule {name} grows past the top of the box, where its value is only a straight line carried on. Raise the top."
                ));
            }
            if is_pressed[index] {
                doubts.push(format!(
                    "The rule takes {name} down to the bottom of the box, and is not let go lower."
                ));
            }
        }
        if is_overdrawn {
            doubts.push(
                "From some states every control leads below the box. That is counted as its bottom.".into(),
            );
        }
        doubts
    }
}
