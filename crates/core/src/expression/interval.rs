//! Interval arithmetic: bounds on a formula over a whole box, rounded outwards.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use super::{Bessel, Binary, Scalar, Unary};
use crate::Extras;

/// Encloses every value that a formula takes where it is defined. NaN bounds mean it is defined nowhere.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Interval {
    pub low: f64,
    pub high: f64,
    /// The formula is defined and continuous on the whole box.
    pub regular: bool,
}

impl Interval {
    /// Of an operation, in operations on floats.
    pub const COST: usize = 6;
    const EMPTY: Self = Self { low: f64::NAN, high: f64::NAN, regular: false };
    const ANYTHING: Self = Self { low: f64::NEG_INFINITY, high: f64::INFINITY, regular: false };

    pub fn new(low: f64, high: f64) -> Self {
        Self { low, high, regular: true }
    }

    pub fn around(centre: f64, radius: f64) -> Self {
        Self::new(centre - radius, centre + radius)
    }

    pub fn is_empty(self) -> bool {
        self.low.is_nan() || self.high.is_nan()
    }

    pub fn contains(self, value: f64) -> bool {
        self.low <= value && value <= self.high
    }

    pub fn is_finite(self) -> bool {
        self.low.is_finite() && self.high.is_finite()
    }

    pub fn middle(self) -> f64 {
        0.5 * self.low + 0.5 * self.high
    }

    pub fn width(self) -> f64 {
        self.high - self.low
    }

    pub fn magnitude(self) -> f64 {
        self.low.abs().max(self.high.abs())
    }

    pub fn hull(self, other: Self) -> Self {
        Self::new(self.low.min(other.low), self.high.max(other.high)).only_if(self.regular && other.regular)
    }

    /// One number, so round that its sums and products with another such are exact.
    fn is_a_count(self) -> bool {
        self.low == self.high && self.low.abs() < 1e6 && (16.0 * self.low).fract() == 0.0
    }

    fn only_if(self, regular: bool) -> Self {
        Self { regular: self.regular && regular, ..self }
    }

    /// Widens by a few units in the last place, which covers the maths library's functions too.
    /// Zero stays put: a sum is zero only when exactly so, and signs at zero decide positivity.
    fn rounded(low: f64, high: f64) -> Self {
        let margin = |value: f64| value.abs().min(f64::MAX) * (2.0 * f64::EPSILON);
        let (low, high) = (low.min(f64::MAX), high.max(f64::MIN));
        Self::new(low - margin(low), high + margin(high))
    }

    fn increasing(self, function: impl Fn(f64) -> f64) -> Self {
        Self::rounded(function(self.low), function(self.high)).only_if(self.regular)
    }

    /// The part that lies in a function's domain.
    fn within(self, low: f64, high: f64) -> Option<Self> {
        (self.high >= low && self.low <= high).then(|| {
            let whole = self.regular && low <= self.low && self.high <= high;
            Self::new(self.low.max(low), self.high.min(high)).only_if(whole)
        })
    }

    fn negated(self) -> Self {
        Self { low: -self.high, high: -self.low, ..self }
    }

    fn absolute(self) -> Self {
        let low = if self.contains(0.0) { 0.0 } else { self.low.abs().min(self.high.abs()) };
        Self { low, high: self.magnitude(), ..self }
    }

    /// Keeps a positive bound from underflowing to zero, which would invent roots in a tail.
    fn exponential(self) -> Self {
        let bounds = self.increasing(f64::exp);
        Self { low: bounds.low.max(f64::from_bits(1)), high: bounds.high.max(f64::MIN_POSITIVE), ..bounds }
    }

    /// A sine or cosine, which has a crest at `crest`.
    fn wave(self, function: fn(f64) -> f64, crest: f64) -> Self {
        let slack = 8.0 * f64::EPSILON * (1.0 + self.magnitude());
        let reaches =
            |phase: f64| phase + TAU * ((self.low - slack - phase) / TAU).ceil() <= self.high + slack;
        if self.width() + slack >= TAU || !self.is_finite() {
            return Self::new(-1.0, 1.0).only_if(self.regular);
        }
        let (a, b) = (function(self.low), function(self.high));
        let ends = Self::rounded(a.min(b), a.max(b));
        let low = if reaches(crest + PI) { -1.0 } else { ends.low };
        Self::new(low, if reaches(crest) { 1.0 } else { ends.high }).only_if(self.regular)
    }

    fn product(self, other: Self) -> Self {
        // An infinite bound is never attained, so zero times it is zero.
        let times = |a: f64, b: f64| if a == 0.0 || b == 0.0 { 0.0 } else { a * b };
        let (a, b) = (times(self.low, other.low), times(self.low, other.high));
        let c = times(self.high, other.low);
        let d = times(self.high, other.high);
        Self::rounded(a.min(b).min(c.min(d)), a.max(b).max(c.max(d))).only_if(self.regular && other.regular)
    }

    fn reciprocal(self) -> Self {
        match (self.low, self.high) {
            _ if !self.contains(0.0) => Self::rounded(1.0 / self.high, 1.0 / self.low).only_if(self.regular),
            (0.0, 0.0) => Self::EMPTY,
            (0.0, high) => Self::rounded(1.0 / high, f64::INFINITY).only_if(false),
            (low, 0.0) => Self::rounded(f64::NEG_INFINITY, 1.0 / low).only_if(false),
            _ => Self::ANYTHING,
        }
    }

    fn power(self, exponent: Self) -> Self {
        // An exponent such as n − 1 arrives widened by rounding, and is still a whole number.
        let whole = exponent.middle().round();
        if exponent.is_finite()
            && exponent.contains(whole)
            && exponent.width() <= 16.0 * f64::EPSILON * whole.abs()
        {
            let base = if whole % 2.0 == 0.0 { self.absolute() } else { self };
            let raised = base.increasing(|x| x.binary(Binary::Power, whole.abs()));
            return if whole < 0.0 { raised.reciprocal() } else { raised }.only_if(exponent.regular);
        }
        if self.low < 0.0 && exponent.low.ceil() <= exponent.high {
            return Self::ANYTHING;
        }
        let Some(base) = self.within(0.0, f64::INFINITY) else { return Self::EMPTY };
        let corners = [base.low, base.high].map(|x| [x.powf(exponent.low), x.powf(exponent.high)]);
        let corners = corners.as_flattened().iter().copied();
        Self::rounded(corners.clone().fold(f64::INFINITY, f64::min), corners.fold(0.0, f64::max))
            .only_if(base.regular && exponent.regular && (base.low > 0.0 || exponent.low > 0.0))
    }
}

impl Scalar for Interval {
    fn exact(value: f64) -> Self {
        Self::new(value, value)
    }

    fn unary(self, operator: Unary) -> Self {
        let on = |low: f64, high: f64, function: fn(f64) -> f64| {
            self.within(low, high).map_or(Self::EMPTY, |part| part.increasing(function))
        };
        match operator {
            _ if self.is_empty() => Self::EMPTY,
            Unary::Negate => self.negated(),
            Unary::Exp => self.exponential(),
            Unary::Ln => on(0.0, f64::INFINITY, f64::ln).only_if(self.low > 0.0),
            Unary::Sqrt => on(0.0, f64::INFINITY, f64::sqrt),
            Unary::Sin => self.wave(f64::sin, FRAC_PI_2),
            Unary::Cos => self.wave(f64::cos, 0.0),
            Unary::Asin => on(-1.0, 1.0, f64::asin),
            Unary::Atan => self.increasing(f64::atan),
            Unary::Sinh => self.increasing(f64::sinh),
            Unary::Cosh => self.absolute().increasing(f64::cosh),
            Unary::Tanh => self.increasing(f64::tanh),
            Unary::Abs => self.absolute(),
            Unary::Erfc => self.negated().increasing(|x| (-x).unary(Unary::Erfc)),
            Unary::Floor => {
                let (low, high) = (self.low.floor(), self.high.floor());
                Self::new(low, high).only_if(self.regular && low == high)
            }
        }
    }

    fn binary(self, operator: Binary, other: Self) -> Self {
        let result = match operator {
            _ if self.is_empty() || other.is_empty() => Self::EMPTY,
            // So a tie among whole parameters, as in `age == delay + 1`, is no jump.
            Binary::Add | Binary::Subtract | Binary::Multiply
                if Extras::linked().thresholds && self.is_a_count() && other.is_a_count() =>
            {
                Self::exact(self.low.binary(operator, other.low))
            }
            Binary::Add => Self::rounded(self.low + other.low, self.high + other.high),
            Binary::Subtract => Self::rounded(self.low - other.high, self.high - other.low),
            Binary::Multiply => self.product(other),
            // No J has a slope steeper than 1.
            Binary::Bessel(Bessel::J) if self.width() < 1e-9 && other.is_finite() => {
                Self::around(self.middle().binary(operator, other.middle()), other.width() + 1e-14)
            }
            Binary::Bessel(_) => Self::ANYTHING,
            Binary::Divide | Binary::ForgivingDivide => self.binary(Binary::Multiply, other.reciprocal()),
            Binary::Power => self.power(other),
            Binary::Min => Self::new(self.low.min(other.low), self.high.min(other.high)),
            Binary::Max => Self::new(self.low.max(other.low), self.high.max(other.high)),
            Binary::Less if self.high < other.low => Self::exact(1.0),
            Binary::Less if self.low >= other.high => Self::exact(0.0),
            Binary::Less => Self::new(0.0, 1.0).only_if(false),
        };
        result.only_if(self.regular && other.regular)
    }

    fn select(self, then: Self, otherwise: Self) -> Self {
        match (self.low, self.high) {
            _ if self.is_empty() => Self::EMPTY,
            (0.0, 0.0) => otherwise.only_if(self.regular),
            _ if !self.contains(0.0) => then.only_if(self.regular),
            _ => then.hull(otherwise).only_if(false),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use Binary::{Add, Divide, Less, Max, Min, Multiply, Power, Subtract};
    use Unary::*;

    fn interval_and_member(random: &mut fastrand::Rng) -> (Interval, f64) {
        let mut bound =
            || if random.bool() { f64::from(random.i8(-3..4)) } else { 16.0 * random.f64() - 8.0 };
        let (a, b) = (bound(), bound());
        let interval =
            if random.u8(..4) == 0 { Interval::exact(a) } else { Interval::new(a.min(b), a.max(b)) };
        let inner = (interval.low + interval.width() * random.f64()).min(interval.high);
        (interval, [interval.low, inner, interval.high][random.usize(..3)])
    }

    fn assert_encloses(bounds: Interval, value: f64, case: impl std::fmt::Debug) {
        let sound = if value.is_finite() { bounds.contains(value) } else { !bounds.regular };
        assert!(sound, "{case:?} gives {value}, outside {bounds:?}");
    }

    #[test]
    fn every_operation_encloses_its_values() {
        crate::Extras::ALL.link();
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..20_000 {
            let (xs, x) = interval_and_member(&mut random);
            let (ys, y) = interval_and_member(&mut random);
            for operator in [Negate, Exp, Ln, Sqrt, Sin, Cos, Asin, Atan, Sinh, Cosh, Tanh, Abs, Floor, Erfc]
            {
                assert_encloses(xs.unary(operator), x.unary(operator), (operator, xs));
            }
            for operator in [Add, Subtract, Multiply, Divide, Power, Min, Max, Less] {
                assert_encloses(xs.binary(operator, ys), x.binary(operator, y), (operator, xs, ys));
            }
            assert_encloses(xs.select(ys, xs), x.select(y, x), (xs, ys));
        }
    }
}
