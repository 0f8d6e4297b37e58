//! Follows the fished steady state from zero effort to its collapse.

use nalgebra::DVector;

use super::Ending;
use super::local::{Local, Objective, Sensitivities};
use crate::Arrange;
use crate::equilibria::Equilibrium;
use crate::stability::{EquilibriumKind, Stability};
use crate::{InputError, System, linspace};

const MOST_STEPS: usize = 400;
/// Each time some other population dies out or invades, the fishery moves to another branch.
const MOST_HANDOVERS: usize = 8;
/// A fishery that survives this many times its first step of effort is taken to survive any.
const ENDLESS: f64 = 1e9;

/// Lists a system's equilibria.
pub(super) type Finder<'a> = &'a dyn Fn(&System) -> Result<Vec<Equilibrium>, InputError>;

struct Anchor {
    local: Local,
    tangent: DVector<f64>,
}

impl Anchor {
    fn new(local: Local) -> Option<Self> {
        // At no effort, a catch such as √E·x has no slope to predict by.
        let tangent = local.tangent()?.map(|slope| if slope.is_finite() { slope } else { 0.0 });
        Some(Self { tangent, local })
    }

    /// Predicts along the tangent and corrects by Newton's method. `None` if that leaves this branch.
    fn reach(&self, model: &Sensitivities, effort: f64) -> Option<Local> {
        const MOST_CORRECTIONS: usize = 8;
        let from = &self.local.state;
        let change = effort - self.local.effort;
        let size = from.iter().fold(0.0, |size: f64, x| size.max(x.abs()));
        let absent = |i: usize| from[i] == 0.0 && (self.tangent[i] * change).abs() <= 1e-12 * size;
        let moved = |state: &[f64], by: &DVector<f64>, times: f64| -> Vec<f64> {
            (0..from.len()).map(|i| if absent(i) { 0.0 } else { state[i] + times * by[i] }).collect()
        };
        // Near its collapse a stock is small, and rounding is not.
        let scale = |i: usize| (self.tangent[i] * self.local.effort).abs();
        let predicted = moved(from, &self.tangent, change);
        let mut local = model.at(predicted.clone(), effort);
        for _ in 0..MOST_CORRECTIONS {
            let step = local.newton_step()?;
            let settled = (0..from.len())
                .all(|i| absent(i) || step[i].abs() <= 1e-9 * local.state[i].abs() + 1e-15 * scale(i));
            local = model.at(moved(&local.state, &step, 1.0), effort);
            if settled {
                // This also fails unless the prediction is positive, so no population slips to zero or below.
                let close = (0..from.len())
                    .all(|i| absent(i) || (local.state[i] - predicted[i]).abs() < 0.2 * predicted[i]);
                return (close && local.could_attract()).then_some(local);
            }
        }
        None
    }
}

pub(super) struct SteadyBranch {
    /// In order of effort.
    anchors: Vec<Anchor>,
    pub ending: Ending,
    /// Where a branch stops with a catch still to be had: at a fold, or where it hands over to another.
    pub brinks: Vec<Local>,
    /// Steady states close enough together to bracket the reference points.
    pub samples: Vec<Local>,
}

impl SteadyBranch {
    pub fn follow(system: &System, model: &Sensitivities, find: Finder) -> Result<Option<Self>, InputError> {
        let equilibria_at = |effort: f64| {
            let mut system = system.clone();
            system.parameters[model.effort] = effort;
            find(&system)
        };
        let Some(start) = fished_state(equilibria_at(0.0)?, model, 0.0) else { return Ok(None) };
        let mut branch =
            Self { anchors: vec![start], ending: Ending::Lost, brinks: Vec::new(), samples: Vec::new() };
        for _ in 0..MOST_HANDOVERS {
            branch.ending = if branch.march(model) { branch.how_it_ends() } else { Ending::Lasts };
            let last = branch.anchors[branch.anchors.len() - 1].local.clone();
            if matches!(branch.ending, Ending::Lasts | Ending::Fades) {
                break;
            }
            let effort = 1.001 * last.effort;
            let beyond = equilibria_at(effort)?;
            let is_caught = beyond.iter().any(|point| point.kind == EquilibriumKind::Sliding);
            let next = fished_state(beyond, model, effort);
            branch.brinks.extend((next.is_some() || branch.ending == Ending::Collapses).then_some(last));
            // A stock that falls onto a threshold has not collapsed, and is not followed there.
            if is_caught || next.is_some() {
                branch.ending = Ending::Lost;
            }
            let Some(next) = next else { break };
            branch.anchors.push(next);
        }
        branch.sample(model);
        Ok(Some(branch))
    }

    /// At a true end, some stock changes without limit for the least change of effort.
    fn how_it_ends(&self) -> Ending {
        let Anchor { local, tangent } = &self.anchors[self.anchors.len() - 1];
        let most = self.anchors.iter().map(|anchor| anchor.local.value(Objective::Catch)).fold(0.0, f64::max);
        let is_steep = |(&x, slope): (&f64, &f64)| x > 0.0 && (slope * local.effort).abs() > 1e3 * x;
        if !local.state.iter().zip(tangent).any(is_steep) {
            Ending::Lost
        } else if local.value(Objective::Catch) < 1e-6 * most {
            Ending::Fades
        } else {
            Ending::Collapses
        }
    }

    pub fn last_effort(&self) -> f64 {
        self.anchors[self.anchors.len() - 1].local.effort
    }

    pub fn at(&self, model: &Sensitivities, effort: f64) -> Option<Local> {
        let above = self.anchors.partition_point(|anchor| anchor.local.effort < effort);
        let upper = self.anchors.get(above).filter(|_| effort >= 0.0)?;
        if upper.local.effort == effort {
            return Some(upper.local.clone());
        }
        self.anchors[above - 1].reach(model, effort).or_else(|| upper.reach(model, effort))
    }

    /// Doubles the step after a success and halves it after a failure, which also bisects for the end.
    /// Returns whether there is an end.
    fn march(&mut self, model: &Sensitivities) -> bool {
        let start = &self.anchors[self.anchors.len() - 1];
        let changes = start.local.state.iter().zip(&start.tangent).map(|(x, slope)| (x / slope).abs());
        let scale = changes.filter(|change| change.is_normal()).reduce(f64::min);
        let first_step = (0.1 * scale.unwrap_or(1.0)).max(1e-3 * start.local.effort);
        let endless = ENDLESS * scale.map_or(ENDLESS, |_| first_step);
        let mut step = first_step;
        let mut failed = false;
        for _ in 0..MOST_STEPS {
            let last = &self.anchors[self.anchors.len() - 1];
            if step <= 2.0 * f64::EPSILON * last.local.effort {
                break;
            }
            if last.local.effort > endless {
                return false;
            }
            let next = last.reach(model, last.local.effort + step).and_then(Anchor::new);
            step *= if next.is_none() {
                0.5
            } else if failed {
                1.0
            } else {
                2.0
            };
            failed = next.is_none();
            self.anchors.extend(next);
        }
        true
    }

    fn sample(&mut self, model: &Sensitivities) {
        const EVEN_SAMPLES: usize = 25;
        // The Jacobian is singular at the collapse itself.
        let end = self.last_effort() * (1.0 - 1e-9);
        let mut efforts = linspace(0.0, end, EVEN_SAMPLES);
        let anchored = self.anchors.iter().map(|anchor| anchor.local.effort);
        efforts.extend(anchored.filter(|&effort| effort > 0.0 && effort < end / EVEN_SAMPLES as f64));
        // At no effort at all, a price or a logarithm may be undefined.
        efforts.extend(self.anchors.get(1).map(|first| 1e-6 * first.local.effort));
        efforts.arrange(f64::total_cmp);
        self.samples = efforts.into_iter().filter_map(|effort| self.at(model, effort)).collect();
    }
}

/// The possible equilibrium with something to catch; a stable one if there is one, then the richest.
fn fished_state(points: Vec<Equilibrium>, model: &Sensitivities, effort: f64) -> Option<Anchor> {
    let candidates =
        points.into_iter().filter(|point| point.kind != EquilibriumKind::Sliding).filter_map(|point| {
            let local = model.at(point.state, effort);
            let usable = local.state.iter().all(|&x| x >= 0.0)
                && local.catch_per_effort() > 0.0
                && local.could_attract();
            usable.then_some((point.stability == Stability::Stable, local))
        });
    let best = candidates
        .max_by(|a, b| a.0.cmp(&b.0).then(a.1.catch_per_effort().total_cmp(&b.1.catch_per_effort())));
    best.and_then(|(_, local)| Anchor::new(local))
}
