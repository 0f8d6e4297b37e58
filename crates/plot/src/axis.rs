//! Scales and axes.

use bionomic_decimal::read_decimal;
use plotters::coord::ranged1d::Ranged;
use plotters::coord::types::RangedCoordf64;

/// Maps values to shares of a length. Sliders use it too.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Scale {
    pub min: f64,
    pub max: f64,
    /// A logarithmic scale may start at zero; it is then linear very near zero.
    pub logarithmic: bool,
}

impl Scale {
    fn knee(self) -> f64 {
        if self.min > 0.0 { 0.0 } else { self.max / 3000.0 }
    }

    fn warp(self, value: f64) -> f64 {
        if self.logarithmic { (value + self.knee()).max(f64::MIN_POSITIVE).ln() } else { value }
    }

    /// Wide enough for both.
    pub fn joined(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max), ..self }
    }

    pub fn share(self, value: f64) -> f64 {
        self.share_between(self.ends(), value)
    }

    /// For sharing out many values, each with one logarithm and not four.
    pub(crate) fn ends(self) -> [f64; 2] {
        [self.warp(self.min), self.warp(self.max)]
    }

    pub(crate) fn share_between(self, [low, high]: [f64; 2], value: f64) -> f64 {
        (self.warp(value) - low) / (high - low)
    }

    /// The value at a share of the length, kept within the scale.
    pub fn value(self, share: f64) -> f64 {
        let warped = self.warp(self.min) + share * (self.warp(self.max) - self.warp(self.min));
        match share {
            ..=0.0 => self.min,
            1.0.. => self.max,
            _ => {
                if self.logarithmic { warped.exp() - self.knee() } else { warped }.max(self.min).min(self.max)
            }
        }
    }

    /// A round step near `value`, of which the scale has roughly `count` or more.
    pub fn step(self, value: f64, count: f64) -> f64 {
        let length = self.warp(self.max) - self.warp(self.min);
        let most = length / count * if self.logarithmic { value + self.knee() } else { 1.0 };
        let power = 10_f64.powf(most.log10().floor());
        power * [5.0, 2.0].into_iter().find(|multiple| multiple * power <= most * (1.0 + 1e-9)).unwrap_or(1.0)
    }

    /// The nearest multiple of `step` within the scale, free of binary noise such as 0.30000000000000004.
    pub fn snap(self, value: f64, step: f64) -> f64 {
        let multiple = (value / step).round() * step;
        (read_decimal(&format!("{multiple:.11e}")).unwrap_or(multiple) + 0.0).max(self.min).min(self.max)
    }

    /// Round values to label: at most about `most` of them, and at least two.
    pub(crate) fn ticks(self, most: usize) -> Vec<f64> {
        let linear = Self { logarithmic: false, ..self };
        let attempts = [(self, most), (self, most + 3), (linear, most), (linear, most + 3)];
        let mut found = attempts.into_iter().map(|(scale, most)| scale.round_values(most));
        found.find(|ticks| ticks.len() >= 2).unwrap_or_else(|| vec![self.min, self.max])
    }

    fn round_values(self, most: usize) -> Vec<f64> {
        if self.logarithmic && self.min > 0.0 && self.max < 200.0 * self.min {
            let power = 10_f64.powf(self.min.log10().floor());
            let round = [1.0, 2.0, 5.0, 10.0, 20.0, 50.0, 100.0, 200.0, 500.0, 1000.0]
                .map(|multiple| multiple * power);
            return round
                .into_iter()
                .filter(|tick| (0.999 * self.min..=1.001 * self.max).contains(tick))
                .collect();
        }
        if self.logarithmic {
            let first = self.min.max(self.knee()).log10().ceil() as i32;
            let last = self.max.log10().floor() as i32;
            let stride = ((last - first).max(1) as usize).div_ceil(most);
            let zero = (self.min <= 0.0).then_some(0.0);
            return zero
                .into_iter()
                .chain((first..=last).step_by(stride).map(|power| 10_f64.powi(power)))
                .collect();
        }
        // plotters loses the last tick to rounding unless the ticks are whole numbers.
        let unit = 10_f64.powf((self.max - self.min).log10().floor() - 3.0);
        let range: RangedCoordf64 = (self.min / unit - 1e-6..self.max / unit + 1e-6).into();
        range.key_points(most).into_iter().map(|tick| tick.round() * unit).collect()
    }
}

#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Axis {
    pub label: String,
    pub scale: Scale,
}

impl Axis {
    /// A range that is empty or not finite becomes 0 to 1: plotters would panic or hang on it.
    pub fn new(label: impl Into<String>, min: f64, max: f64) -> Self {
        let usable = (max - min).is_normal() && max - min > (1e-9 * max.abs()).max(1e-290);
        let (min, max) = if usable { (min, max) } else { (0.0, 1.0) };
        Self { label: label.into(), scale: Scale { min, max, logarithmic: false } }
    }

    pub fn spanning(label: impl Into<String>, scale: Scale) -> Self {
        Self { label: label.into(), scale }
    }

    pub fn logarithmic(self) -> Self {
        Self { scale: Scale { logarithmic: true, ..self.scale }, ..self }
    }

    /// Keeps the range while the values fit, so that the axis holds still as a slider moves. If they
    /// leave it, or shrink to a sliver of it, it zooms about zero in a few large steps.
    pub fn holding(self, values: impl IntoIterator<Item = f64>) -> Self {
        const GROWTH: f64 = 1.5;
        const SHRINKAGE: f64 = 5.0;
        let finite = values.into_iter().filter(|value| value.is_finite());
        let (low, high) =
            finite.fold((0.0, 0.0), |(low, high): (f64, f64), value| (low.min(value), high.max(value)));
        let Scale { min, max, .. } = self.scale;
        let below = if min < 0.0 { low / min } else { 0.0 };
        let above = if max > 0.0 { high / max } else { 0.0 };
        let need = below.max(above);
        if need > 0.0 && need < 0.6 / SHRINKAGE {
            let zoom = SHRINKAGE.powf((need / 0.6).log(SHRINKAGE).ceil());
            return Self::new(self.label, min * zoom, max * zoom);
        }
        let zoom = |need: f64| GROWTH.powf((need * (1.0 - 1e-4)).max(1.0).log(GROWTH).ceil());
        Self::new(self.label, min * zoom(below), max * zoom(above))
    }
}
