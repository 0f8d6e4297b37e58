//! The sizes of effort that make sense in a map, however wide the bounds.

use super::stepper::Stepper;

/// The window's width, in units of the effort that halves a stock.
const WINDOW: f64 = 4.0;
/// How many steps are tried, since some may be in a closed season.
const SEASONS: usize = 12;

pub struct Scale {
    pub low: f64,
    pub high: f64,
    /// The effort nearest to none.
    pub least: f64,
    /// A large change in an ordinary effort.
    pub width: f64,
    /// How far effort must go from `least` to halve a stock in one step.
    pub halving: f64,
    /// Whether a step or its slope is undefined at each bound, as a logarithm is at zero.
    is_open: [bool; 2],
}

impl Scale {
    pub fn of(stepper: &mut Stepper) -> Self {
        let (low, high) = stepper.problem.bounds;
        let least = 0.0_f64.clamp(low, high);
        let typical = typical_state(stepper, least);
        let direction = if high - least >= least - low { 1.0 } else { -1.0 };
        let halving = halving_effort(stepper, &typical, least, direction).unwrap_or((high - low) / WINDOW);
        let is_open = [low, high].map(|bound| {
            let spent = stepper.take(0, &typical, bound);
            spent.limit.is_none()
                && !(stepper.is_defined()
                    && stepper.step.differentiate(stepper.problem.start, &typical, bound))
        });
        Self { low, high, least, width: (WINDOW * halving).min(high - low), halving, is_open }
    }

    /// A first guess, kept within the bounds and clear of an open one.
    pub fn admit(&self, effort: f64) -> f64 {
        match effort {
            _ if effort <= self.low && self.is_open[0] => self.low + 1e-3 * self.width,
            _ if effort >= self.high && self.is_open[1] => self.high - 1e-3 * self.width,
            _ => effort.clamp(self.low, self.high),
        }
    }

    /// Where an effort gets to on its way to a target. It only ever closes in on an open bound.
    pub fn towards(&self, effort: f64, target: f64) -> f64 {
        let short_of = |bound: f64| (bound + 0.1 * (effort - bound)).clamp(self.low, self.high);
        match target {
            _ if target <= self.low && self.is_open[0] => short_of(self.low),
            _ if target >= self.high && self.is_open[1] => short_of(self.high),
            _ => target.clamp(self.low, self.high),
        }
    }

    /// A large change in this effort. One far outside the window grows by factors.
    pub fn stride(&self, effort: f64) -> f64 {
        (effort - self.least).abs().max(self.width)
    }
}

/// The average over the horizon, under a steady effort.
fn typical_state(stepper: &mut Stepper, effort: f64) -> Vec<f64> {
    let mut state = stepper.problem.system.initial.clone();
    let mut mean = state.clone();
    for index in 0..stepper.count {
        stepper.take(index, &state, effort);
        if !stepper.next().iter().all(|value| value.is_finite()) {
            break;
        }
        state.copy_from_slice(stepper.next());
        mean.iter_mut().zip(&state).for_each(|(mean, value)| *mean += (value - *mean) / (index + 2) as f64);
    }
    mean
}

/// One step tells, where a whole orbit would not: under chaos, any effort at all soon moves a stock by half.
fn halving_effort(stepper: &mut Stepper, state: &[f64], least: f64, direction: f64) -> Option<f64> {
    const OCTAVES: i32 = 128;
    let n = stepper.n;
    let seasons = if stepper.problem.is_timed { SEASONS.min(stepper.count) } else { 1 };
    let calm = Vec::from_iter((0..seasons).map(|index| stepper.evaluate(index, state, least).to_vec()));
    let mut halves = |distance: f64| {
        calm.iter().enumerate().any(|(index, calm)| {
            let moved = stepper.evaluate(index, state, least + direction * distance);
            (0..calm.len()).filter(|&row| row != n).any(|row| {
                let size = if calm[row] == 0.0 && row < n { state[row] } else { calm[row] };
                size != 0.0 && (moved[row] - calm[row]).abs() > size.abs() / 2.0
            })
        })
    };
    let mut above =
        (-OCTAVES..OCTAVES).map(|octave| f64::from(octave).exp2()).find(|&distance| halves(distance))?;
    let mut below = above / 2.0;
    // Something that any effort at all moves, such as a rounding, sets no scale.
    (!halves(below)).then_some(())?;
    for _ in 0..f64::MANTISSA_DIGITS {
        let middle = (below + above) / 2.0;
        if halves(middle) { above = middle } else { below = middle }
    }
    Some(above)
}
