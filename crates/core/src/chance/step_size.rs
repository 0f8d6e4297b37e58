//! Chooses a flow's step, by following a few paths with one step and with half of it.

use super::{Sea, Spread, Stepping};
use crate::expression::{Node, NodeId, Tape, Unary};
use crate::integrate::{Output, Tolerances, solve};
use crate::{Clock, InputError, System};

/// How exact the results are to be.
#[derive(Clone, Copy, Debug)]
pub struct Accuracy {
    /// The bias is to be below the sampling error of this many.
    pub paths: usize,
    /// How many are followed to judge it.
    pub pilots: usize,
    /// A bias of this share of a series' size is small enough in any case.
    pub floor: f64,
    /// Of paths × steps.
    pub budget: f64,
}

impl Accuracy {
    pub fn of(paths: usize) -> Self {
        Self { paths, pilots: (paths / 8).clamp(128, 8192), floor: 1e-9, budget: f64::INFINITY }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Choice {
    pub stepping: Stepping,
    /// False if the budget allows no step short enough.
    pub is_settled: bool,
}

/// The change from halving the step, as a multiple of what is allowed.
#[derive(Clone, Copy, Default)]
struct Bias {
    /// What chance does not explain.
    certain: f64,
    /// What it may be.
    possible: f64,
}

/// One statistic at one time.
#[derive(Clone, Copy)]
struct Comparison {
    fine: Spread,
    change: Spread,
}

/// No longer than the calm model's steps, or than the time in which its start moves or is forgotten, or than a
/// radian of any season, which longer steps might always meet at the same phase.
pub(super) fn first_step(system: &System, (start, end): (f64, f64)) -> f64 {
    if system.model.clock() == Clock::Map || start == end {
        return 1.0;
    }
    let rough = Tolerances { relative: 1e-4, ..Tolerances::DRAWING };
    let calm = solve(system, Output::At(&[start, end]), rough).ok().filter(|run| run.stop.is_none());
    let steps = calm.map_or(0, |run| run.steps).clamp(8, 2000);
    let slopes = system.jacobian(system.initial());
    let pairs = (0..system.dimension()).flat_map(|i| (0..=i).map(move |j| (i, j)));
    let speeds = pairs.map(|(i, j)| (slopes[(i, j)] * slopes[(j, i)]).abs().sqrt());
    let speed =
        speeds.chain(seasons(system, (start, end))).filter(|speed| speed.is_finite()).fold(0.0, f64::max);
    (end - start) / (2.0 * steps as f64).max((speed * (end - start)).min(1e5))
}

/// The frequency of each wave in the equations, at the start and at the end.
fn seasons(system: &System, (start, end): (f64, f64)) -> Vec<f64> {
    let mut graph = system.model.graph.clone();
    let phase = |id: NodeId| match graph.node(id) {
        Node::Unary(Unary::Sin | Unary::Cos, phase) if !graph.dependence(phase).state => Some(phase),
        _ => None,
    };
    let phases = Vec::from_iter(graph.reachable(&system.model.laws.sides).into_iter().filter_map(phase));
    let speeds = graph.differentiate(&phases, Node::Time);
    let parameters = [&system.parameters[..], &vec![0.0; system.model.noises().len()]].concat();
    let tape = Tape::compile(&graph, &speeds, 0, parameters.len());
    let mut speeds = tape.evaluator::<f64>(&parameters);
    [start, end].map(|time| Vec::from_iter(speeds.at(time, &[]).iter().map(|speed| speed.abs()))).concat()
}

impl Sea {
    /// A first guess, which costs nothing.
    pub fn rough_stepping(&self) -> Stepping {
        Stepping::Halved { longest: self.0.first_step, more: 0 }
    }

    pub fn choose(&self, accuracy: Accuracy) -> Result<Choice, InputError> {
        /// Of the sampling error.
        const ALLOWED: f64 = 0.7;
        /// A path that is still lost after this many halvings is lost in truth.
        const MOST_FAILURES: usize = 4;
        let mut longest = self.step(self.rough_stepping());
        let halved = |longest: f64, more: u32| Stepping::Halved { longest, more };
        self.check(accuracy.paths, halved(f64::INFINITY, 0))?;
        if self.0.clock == Clock::Map || longest == 0.0 {
            return Ok(Choice { stepping: self.rough_stepping(), is_settled: true });
        }
        let pilots = if self.is_noisy() { accuracy.pilots } else { 1 };
        let budget = accuracy.budget.min(self.most_steps());
        let most = budget / accuracy.paths.max(4 * pilots).max(16) as f64;
        let fits = |stepping: Stepping| self.steps(stepping) <= most;
        let mut failures = 0;
        while fits(halved(longest, 1)) {
            let (bias, is_whole) = self.bias(pilots, [0, 1].map(|more| halved(longest, more)), accuracy)?;
            failures += usize::from(!is_whole);
            if bias.certain <= ALLOWED && (is_whole || failures > MOST_FAILURES) {
                // Each halving at least halves the bias, and the finer of the two has about as much as their difference.
                let wanted = [0.5, 1.0, 2.0].iter().filter(|&&times| bias.possible > times * ALLOWED).count();
                let more = (0..=wanted as u32).rev().find(|&more| fits(halved(longest, more))).unwrap_or(0);
                return Ok(Choice { stepping: halved(longest, more), is_settled: true });
            }
            // It falls by no more than four times at a halving.
            longest /= if bias.certain > 16.0 * ALLOWED && fits(halved(longest, 3)) { 4.0 } else { 2.0 };
        }
        while !fits(halved(longest, 0))
            && self.steps(halved(2.0 * longest, 0)) < self.steps(halved(longest, 0))
        {
            longest *= 2.0;
        }
        Ok(Choice { stepping: halved(longest, 0), is_settled: false })
    }

    /// Also whether every path reached the end.
    fn bias(
        &self,
        pilots: usize,
        pair: [Stepping; 2],
        accuracy: Accuracy,
    ) -> Result<(Bias, bool), InputError> {
        let mut coarse = self.herd(pilots, pair[0])?;
        let mut fine = self.herd(pilots, pair[1])?;
        let Self(sea) = self;
        // Each series and risk, and then each series' squared distance from its mean.
        let mut tracks = vec![Vec::new(); 2 * sea.series + sea.watches];
        let compare = |coarse: &[f64], fine: &[f64]| Comparison {
            fine: Spread::of(fine),
            change: Spread::of(&Vec::from_iter(fine.iter().zip(coarse).map(|(fine, coarse)| fine - coarse))),
        };
        let squared = |values: &[f64]| {
            let mean = Spread::of(values).mean;
            Vec::from_iter(values.iter().map(|value| (value - mean) * (value - mean)))
        };
        while coarse.advance() && fine.advance() {
            for (index, (coarse, fine)) in coarse.seen().iter().zip(fine.seen()).enumerate() {
                tracks[index].push(compare(coarse, fine));
                if index < sea.series {
                    tracks[sea.series + sea.watches + index].push(compare(&squared(coarse), &squared(fine)));
                }
            }
        }
        let mut bias = Bias::default();
        let root = (accuracy.paths as f64).sqrt();
        let largest =
            |track: &[Comparison], part: fn(&Comparison) -> f64| track.iter().map(part).fold(0.0, f64::max);
        for (index, track) in tracks.iter().enumerate() {
            let size = largest(track, |each| each.fine.mean.abs());
            let spread = largest(track, |each| each.fine.sd);
            let least = match index.checked_sub(sea.series + sea.watches) {
                Some(series) => {
                    let size = largest(&tracks[series], |each| each.fine.mean.abs());
                    2.0 * accuracy.floor * size * largest(&tracks[series], |each| each.fine.sd)
                        + (1e-9 * size).powi(2)
                }
                None if index >= sea.series => accuracy.floor.max(1.0 / accuracy.paths as f64),
                // A series that no noise reaches has no sampling error to hide behind.
                None if spread <= 1e-9 * size => size * accuracy.floor.max(1e-5),
                None => size * accuracy.floor,
            };
            for Comparison { fine, change } in track {
                let allowed = (fine.sd.max(0.1 * spread) / root).max(least);
                // An undefined value gives NaN here, which `max` passes over.
                bias.certain = bias.certain.max((change.mean.abs() - 3.5 * change.error) / allowed);
                bias.possible = bias.possible.max(change.mean.abs().max(change.error) / allowed);
            }
        }
        Ok((bias, coarse.stop().is_none() && fine.stop().is_none()))
    }
}
