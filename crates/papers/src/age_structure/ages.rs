//! The closed forms of `ages.model`: its Leslie matrix, its equilibrium and its limit. A test in `text.rs` holds the two
//! together. The figures use these, since an orbit diagram takes millions of steps.

use std::f64::consts::{PI, TAU};

use bionomic_core::stability::{Eigenvalue, Matrix, eigenvalues};
use bionomic_core::{Clock, Family, roots};
use serde::{Deserialize, Serialize};

use bionomic_figures::views::discrete::modulus;
use bionomic_figures::{Memo, Quantities, Settings};

/// The ages that a reader can edit. The last stands for all older ones too.
pub const EDITABLE: usize = 12;

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Harvesting {
    /// `x(t+1) = p·x_below − h·x`, which can go negative.
    Printed,
    /// `x(t+1) = p·x_below / (1 + h)`.
    Survivors,
}

/// Each list has an entry for each class. As a [`Family`], its parameter is ln α.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Ages {
    /// The share that lives to join the next class.
    pub survival: Vec<f64>,
    pub eggs: Vec<f64>,
    pub harvest: Vec<f64>,
    pub rule: Harvesting,
    pub crowding: f64,
    /// The eggs that one recruit lays in its life. It turns α into α̂.
    pub lifetime_eggs: f64,
}

/// Where the equilibrium loses its stability, as ln α rises from 1.
#[derive(Clone, Copy)]
pub struct Onset {
    pub ln_alpha: f64,
    /// Of the swing that sets in: exactly 2 for a flip.
    pub period: f64,
}

/// What a reader sets, from which the classes follow.
#[derive(Clone, Serialize, Deserialize)]
pub struct Life {
    pub classes: usize,
    /// The index of the first class that spawns.
    pub delay: usize,
    pub survival: f64,
    pub adult_eggs: f64,
    pub harvest: f64,
    /// Each age's harvest over the last's.
    pub harvest_ratio: f64,
    pub crowding: f64,
    pub rule: Harvesting,
    /// In per cent of the usual, for the first ages. Empty in a figure where they cannot be drawn.
    pub survival_by_age: Vec<f64>,
    pub eggs_by_age: Vec<f64>,
}

impl Life {
    pub fn of(settings: &Settings) -> Self {
        let by_age = |name: &str| settings.get(name).map_or(Vec::new(), |_| settings.list(name).to_vec());
        Self {
            classes: settings["n"] as usize,
            delay: settings["delay"] as usize,
            survival: settings["p"],
            adult_eggs: settings["K"],
            harvest: settings["h"],
            harvest_ratio: settings["R"],
            crowding: settings["beta"],
            rule: if settings.get("rule") == Some(1.0) { Harvesting::Survivors } else { Harvesting::Printed },
            survival_by_age: by_age("survival"),
            eggs_by_age: by_age("fecundity"),
        }
    }

    pub fn ages(&self) -> Ages {
        let edit =
            |levels: &[f64], age: usize| levels.get(age).or(levels.last()).map_or(1.0, |level| level / 100.0);
        let laid = |age: usize| if age > self.delay { self.adult_eggs } else { f64::from(age == self.delay) };
        let taken =
            |age: usize| if age < 2 { 0.0 } else { self.harvest * self.harvest_ratio.powi(age as i32 - 2) };
        let ages = Ages {
            survival: (0..self.classes)
                .map(|age| (self.survival * edit(&self.survival_by_age, age)).min(1.0))
                .collect(),
            eggs: (0..self.classes).map(|age| laid(age) * edit(&self.eggs_by_age, age)).collect(),
            harvest: (0..self.classes).map(taken).collect(),
            rule: self.rule,
            crowding: self.crowding,
            lifetime_eggs: 0.0,
        };
        Ages { lifetime_eggs: ages.spawn(&ages.survivorship()), ..ages }
    }
}

impl Ages {
    pub fn of(settings: &Settings) -> Self {
        Life::of(settings).ages()
    }

    pub fn count(&self) -> usize {
        self.eggs.len()
    }

    pub fn is_barren(&self) -> bool {
        self.lifetime_eggs < 1e-100
    }

    /// Each class as a share of the first, at equilibrium.
    pub fn survivorship(&self) -> Vec<f64> {
        (1..self.count()).fold(vec![1.0], |mut shares, age| {
            shares.push(shares[age - 1] * self.survival[age - 1] / (1.0 + self.harvest[age]));
            shares
        })
    }

    pub fn spawn(&self, state: &[f64]) -> f64 {
        state.iter().zip(&self.eggs).map(|(fish, eggs)| fish * eggs).sum()
    }

    /// The share of `spawn` eggs that become recruits.
    pub fn egg_survival(&self, spawn: f64, ln_alpha: f64) -> f64 {
        if self.is_barren() { 0.0 } else { (ln_alpha - self.crowding * spawn).exp() / self.lifetime_eggs }
    }

    /// The entries of a row below the first: under the diagonal, and on it.
    pub fn row(&self, age: usize) -> (f64, f64) {
        match self.rule {
            Harvesting::Printed => (self.survival[age - 1], -self.harvest[age]),
            Harvesting::Survivors => (self.survival[age - 1] / (1.0 + self.harvest[age]), 0.0),
        }
    }

    /// A Leslie matrix whose first row is the eggs, times `factor`.
    pub fn leslie(&self, factor: f64) -> Matrix {
        Matrix::from_fn(self.count(), self.count(), |row, column| match row {
            0 => factor * self.eggs[column],
            _ if column + 1 == row => self.row(row).0,
            _ => self.row(row).1 * f64::from(column == row),
        })
    }

    /// It is negative unless ln α is positive.
    pub fn equilibrium(&self, ln_alpha: f64) -> Vec<f64> {
        let recruits = if self.is_barren() { 0.0 } else { ln_alpha / self.crowding / self.lifetime_eggs };
        self.survivorship().into_iter().map(|share| share * recruits).collect()
    }

    pub fn jacobian_at_equilibrium(&self, ln_alpha: f64) -> Matrix {
        self.leslie(if self.is_barren() { 0.0 } else { (1.0 - ln_alpha) / self.lifetime_eggs })
    }

    pub fn spectral_radius(&self, ln_alpha: f64) -> Option<f64> {
        Some(eigenvalues(&self.jacobian_at_equilibrium(ln_alpha))?.iter().map(modulus).fold(0.0, f64::max))
    }

    /// The eggs that come of recruits swinging as `e^(i·angle·t)`, as a share of a lifetime's. That swing is an
    /// eigenvector exactly when `(1 − ln α)` times this is 1. It also gives how fast its phase can turn.
    fn echo(&self, angle: f64) -> (Eigenvalue, f64) {
        let turn = Eigenvalue::new(angle.cos(), angle.sin());
        let mut class = turn.conj() / self.lifetime_eggs;
        let mut pace = 1.0;
        let mut sum = class * self.eggs[0];
        for age in 1..self.count() {
            let (below, own) = self.row(age);
            class = class * below / (turn - own);
            sum += class * self.eggs[age];
            pace += 1.0 / (turn - own).norm_sqr().sqrt();
            if class.l1_norm() < 1e-18 * sum.l1_norm() {
                break;
            }
        }
        (sum, pace)
    }

    /// `None` if the equilibrium is unstable at ln α = 1 already, or never becomes so.
    pub fn limit(&self) -> Option<Onset> {
        static LIMIT: Memo<Ages, Option<Onset>> = Memo::new(Ages::find_limit);
        // Crowding only sets the unit of the stock.
        *LIMIT.get(Self { crowding: 1.0, ..self.clone() })
    }

    /// Walks round the unit circle, which is a hundred times quicker than searching with eigenvalues.
    fn find_limit(&self) -> Option<Onset> {
        if self.is_barren() || (1..self.count()).any(|age| self.row(age).1 <= -1.0) {
            return None;
        }
        let mut angles = vec![PI];
        let mut angle = 1e-6;
        let mut here = self.echo(1e-6);
        while angle < PI - 1e-7 {
            let next = (angle + (0.5 / here.1).min(0.04)).min(PI - 1e-7);
            let there = self.echo(next);
            if here.0.im * there.0.im <= 0.0 && here.0.re.min(there.0.re) < 0.0 {
                angles.extend(roots::bracketed(
                    &mut |angle| Some(self.echo(angle).0.im),
                    (angle, here.0.im),
                    (next, there.0.im),
                ));
            }
            (angle, here) = (next, there);
        }
        let (angle, gain) = angles
            .into_iter()
            .map(|angle| (angle, -self.echo(angle).0.re))
            .max_by(|a, b| a.1.total_cmp(&b.1))?;
        (gain > 1e-12).then_some(Onset {
            ln_alpha: 1.0 + 1.0 / gain,
            period: if angle > PI - 1e-6 { 2.0 } else { TAU / angle },
        })
    }

    pub fn quantities(&self, ln_alpha: f64) -> Quantities {
        let limit = self.limit();
        let lives = ln_alpha > 0.0 && !self.is_barren();
        Quantities::default()
            .with("P_star", lives.then_some(ln_alpha / self.crowding))
            .with("x1_star", lives.then(|| self.equilibrium(ln_alpha)[0]))
            .with("lifetime_eggs", self.lifetime_eggs)
            .with("ln_alpha_max", limit.map(|limit| limit.ln_alpha))
            .with("swing_period", limit.map(|limit| limit.period))
    }

    /// A start near the equilibrium: one year class is half as large again.
    pub fn nudged(&self, ln_alpha: f64) -> Vec<f64> {
        let mut state = self.equilibrium(if ln_alpha > 0.0 { ln_alpha } else { 1.0 });
        state[0] *= 1.5;
        state
    }

    /// The state in each year. It is cut short if the printed rule runs away.
    pub fn run(&mut self, start: Vec<f64>, ln_alpha: f64, years: usize) -> Vec<Vec<f64>> {
        let step = |state: &Vec<f64>| {
            let mut next = state.clone();
            self.apply(state, ln_alpha, &mut next);
            next.iter().all(|fish| fish.abs() < 1e12).then_some(next)
        };
        std::iter::successors(Some(start), step).take(years + 1).collect()
    }
}

impl Family for Ages {
    fn clock(&self) -> Clock {
        Clock::Map
    }

    fn apply(&mut self, state: &[f64], ln_alpha: f64, next: &mut [f64]) {
        let spawn = self.spawn(state);
        next[0] = spawn * self.egg_survival(spawn, ln_alpha);
        for age in 1..state.len() {
            let (below, own) = self.row(age);
            next[age] = below * state[age - 1] + own * state[age];
        }
    }

    fn jacobian(&mut self, state: &[f64], ln_alpha: f64) -> Matrix {
        let spawn = self.spawn(state);
        self.leslie(self.egg_survival(spawn, ln_alpha) * (1.0 - self.crowding * spawn))
    }
}

#[cfg(test)]
mod tests {
    use bionomic_core::continuation::{Change, Domain, follow};

    use super::*;

    #[test]
    fn the_limit_and_the_verdict_agree_with_continuation_and_with_a_long_run() {
        let figure = crate::figure("age-structure-equilibria").unwrap();
        let mut random = fastrand::Rng::with_seed(7);
        for _ in 0..12 {
            let shaken = [
                ("p", 0.2 + 0.6 * random.f64()),
                ("h", 0.6 * random.f64()),
                ("R", 0.5 * random.f64()),
                ("n", f64::from(random.u8(3..12))),
            ];
            let settings = figure
                .defaults()
                .with(&shaken)
                .with(&[("rule", f64::from(random.bool())), ("delay", f64::from(random.bool()))]);
            let mut ages = Ages::of(&settings);
            let limit = ages.limit().unwrap();
            let seed = (1.01, ages.equilibrium(1.01));
            let domain =
                Domain { range: (1.01, limit.ln_alpha + 0.5), bounds: &vec![(0.0, 1e5); ages.count()] };
            let first = follow(&mut ages, domain, &[seed]).points.remove(0);
            assert!(
                (first.value - limit.ln_alpha).abs() < 1e-8
                    && (first.change == Change::Flip) == (limit.period == 2.0),
                "{shaken:?}"
            );
            for side in [0.97, 1.03] {
                let ln_alpha = side * limit.ln_alpha;
                let rest = ages.equilibrium(ln_alpha);
                let verdict =
                    figure.compute(&settings.with(&[("ln_alpha", ln_alpha)])).unwrap().verdict.unwrap();
                let run = ages.run([&[1.001 * rest[0]], &rest[1..]].concat(), ln_alpha, 5000);
                let settles = run.len() == 5001
                    && run[4950..].iter().all(|state| (state[0] / rest[0] - 1.0).abs() < 1e-4);
                assert_eq!([settles, verdict.stability.name() == "stable"], [side < 1.0; 2], "{shaken:?}");
            }
        }
    }
}
