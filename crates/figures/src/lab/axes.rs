//! Axes that follow a typed model's data, unless a figure's spec fixes them.

use bionomic_core::InputError;
use bionomic_plot::{Axis, Scale, number};

use crate::AxisSpec;

/// Below this share of the largest value, a solver's numbers are mostly its error.
pub const LOWEST_SHARE: f64 = 1e-9;

fn extremes(values: impl IntoIterator<Item = f64>) -> (f64, f64) {
    let finite = values.into_iter().filter(|value| value.abs() < 1e300);
    finite.fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)))
}

/// An axis that holds `values`, with round ends so that it seldom moves. It starts at zero if that is near.
pub fn fitted(label: &str, values: impl IntoIterator<Item = f64>) -> Axis {
    let (low, high) = extremes(values);
    let (low, high) = (
        if low > 0.0 && low < 0.7 * high { 0.0 } else { low },
        if high < 0.0 && high > 0.7 * low { 0.0 } else { high },
    );
    let width = (high - low).max(1e-3 * high.abs()).max(1e-100);
    let decade = if low == 0.0 && high == 0.0 { 5.0 } else { 10_f64.powf(width.log10().floor()) };
    let unit = decade / if width < 2.5 * decade { 5.0 } else { 2.0 };
    Axis::new(label, (low / unit).floor() * unit, (high / unit + 0.1).ceil() * unit)
}

/// Whether a value can share an axis with `values`, and not squeeze them into a corner.
pub fn nearness(values: &[f64]) -> impl Fn(&f64) -> bool + use<> {
    let size = values.iter().fold(0.0, |size: f64, value| size.max(value.abs()));
    move |value| size == 0.0 || value.abs() <= 8.0 * size
}

impl AxisSpec {
    pub(super) fn check(self, axis: &str) -> Result<(), InputError> {
        let refuse = |why: String| Err(InputError(format!("The {axis} axis {why}.")));
        let mut ends = [self.min, self.max].into_iter().flatten();
        match (self.min, self.max) {
            _ if ends.clone().any(|end| end.abs() > 1e200) => refuse("cannot reach beyond 1e200".into()),
            _ if self.log && ends.any(|end| end < 1e-200) => {
                refuse("is logarithmic, so its ends must be above zero".into())
            }
            (Some(min), Some(max)) if min >= max => {
                refuse(format!("runs from {} to {}. Put the lower end first", number(min, 6), number(max, 6)))
            }
            (Some(min), Some(max)) if max - min <= (1e-9 * max.abs()).max(1e-200) => {
                refuse("is too short to draw".into())
            }
            _ => Ok(()),
        }
    }

    /// An axis for `values`.
    pub(super) fn holding(self, label: &str, values: impl IntoIterator<Item = f64>) -> Axis {
        if !self.log {
            return self.over(fitted(label, values));
        }
        let (low, high) = extremes(values.into_iter().filter(|&value| value > 1e-200));
        let (low, high) = if low <= high { (low.max(LOWEST_SHARE * high), high) } else { (1.0, 1.0) };
        let decade = |value: f64, round: fn(f64) -> f64| 10_f64.powf(round(value.log10()));
        self.over(Axis::spanning(
            label,
            Scale { min: decade(low, f64::floor), max: decade(1.02 * high, f64::ceil), logarithmic: true },
        ))
    }

    /// `axis`, with whatever this spec fixes. An end that is not fixed gives way to one that is.
    pub(super) fn over(self, axis: Axis) -> Axis {
        let own = axis.scale;
        let mut min = self.min.unwrap_or(own.min);
        let mut max = self.max.unwrap_or(own.max);
        if max - min <= 1e-9 * max.abs() || self.log && max <= 0.0 {
            let room = (own.max - own.min).max(min.abs()).max(max.abs());
            match self.max {
                Some(_) => min = max - room,
                None => max = min.max(0.0) + room,
            }
        }
        if self.log && min <= 0.0 {
            min = 10_f64.powf(max.log10().floor() - 3.0);
        }
        Axis { scale: Scale { min, max, logarithmic: self.log || own.logarithmic && min >= 0.0 }, ..axis }
    }
}
