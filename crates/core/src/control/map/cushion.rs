//! A logarithmic barrier that keeps a climb a little clear of its limits.
//!
//! The best schedule often has its last efforts at a bound, and only just empties the stock. No one effort can
//! move along that corner, so a plain climb stalls on it. A cushion rounds it, and is then thinned stage by stage.

use super::orbit::Orbit;
use super::scale::Scale;

/// The thickness at each stage, as a share of a step's usual reward.
const THICKNESSES: [f64; 7] = [1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8];
/// At a limit itself, the barrier is as steep as this many usual rewards over the whole room.
const STEEPEST: f64 = 100.0;

pub struct Cushion {
    stage: usize,
    /// Just after a thinning, it keeps the stiffness that it had. That takes one plan to the new balance, where the
    /// true stiffness would overshoot.
    pub is_fresh: bool,
    usual_reward: f64,
    /// The most that each gauge reads.
    sizes: Vec<f64>,
    bounds: (f64, f64),
    width: f64,
}

/// A barrier's slope, and how fast that falls.
pub struct Push {
    pub slope: f64,
    pub stiffness: f64,
}

impl Cushion {
    pub fn around(orbit: &Orbit, scale: &Scale, fade: f64) -> Self {
        let steps = orbit.rewards.iter().fold(0.0, |later, _| 1.0 + fade * later);
        let most = |gauge: usize| {
            (0..orbit.efforts.len()).map(|index| orbit.readings(index)[gauge]).fold(0.0, f64::max)
        };
        Self {
            stage: 0,
            is_fresh: false,
            usual_reward: orbit.size(fade) / steps,
            sizes: (0..orbit.readings(0).len()).map(most).collect(),
            bounds: (scale.low, scale.high),
            width: scale.width,
        }
    }

    pub fn is_thinnest(&self) -> bool {
        self.stage + 1 == THICKNESSES.len()
    }

    pub fn thin(&mut self) {
        self.stage += 1;
        self.is_fresh = true;
    }

    /// What a step may still promise when this stage ends.
    pub fn slack(&self) -> f64 {
        if self.is_thinnest() { 0.0 } else { 0.1 * self.weight() }
    }

    /// How widely the final value's corners are rounded.
    pub fn rounding(&self) -> f64 {
        THICKNESSES[self.stage]
    }

    /// About what it costs a step, for each limit that the step presses on.
    fn weight(&self) -> f64 {
        THICKNESSES[self.stage] * self.usual_reward
    }

    /// Never zero, since an effort can be forced onto a limit.
    fn padded(&self, room: f64, size: f64) -> f64 {
        room.max(0.0) + size * THICKNESSES[self.stage] / STEEPEST
    }

    fn push(&self, room: f64, size: f64) -> Push {
        if room < 0.0 || size == 0.0 {
            return Push { slope: 0.0, stiffness: 0.0 };
        }
        let padded = self.padded(room, size);
        let slope = self.weight() / padded;
        let lag = THICKNESSES[self.stage - usize::from(self.is_fresh)] / THICKNESSES[self.stage];
        Push { slope, stiffness: lag * slope / padded }
    }

    pub fn on_gauge(&self, gauge: usize, reading: f64) -> Push {
        self.push(reading, self.sizes[gauge])
    }

    pub fn on_effort(&self, effort: f64) -> Push {
        let (low, high) = self.bounds;
        let size = self.width;
        let up = self.push(effort - low, size);
        let down = self.push(high - effort, size);
        Push { slope: up.slope - down.slope, stiffness: up.stiffness + down.stiffness }
    }

    /// How much more the barrier gives one orbit than another, in one step.
    pub fn lead(&self, own: &Orbit, other: &Orbit, index: usize) -> f64 {
        let ratio = |own: f64, other: f64, size: f64| {
            if size == 0.0 { 1.0 } else { self.padded(own, size) / self.padded(other, size) }
        };
        let (low, high) = self.bounds;
        let size = self.width;
        let mut product = ratio(own.efforts[index] - low, other.efforts[index] - low, size)
            * ratio(high - own.efforts[index], high - other.efforts[index], size);
        for (gauge, &size) in self.sizes.iter().enumerate() {
            let own = own.readings(index)[gauge];
            let other = other.readings(index)[gauge];
            // A stock that no effort acts on at once can be overdrawn, and nothing would push it back.
            product *= if own < 0.0 && other > 0.0 { 0.0 } else { ratio(own, other, size) };
        }
        self.weight() * product.ln()
    }
}
