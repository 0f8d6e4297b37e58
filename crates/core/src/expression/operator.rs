//! The primitive operations. Every other function of the language is written in terms of these.

use crate::Extras;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Unary {
    Negate,
    Exp,
    Ln,
    Sqrt,
    Sin,
    Cos,
    Asin,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Abs,
    Floor,
    Erfc,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Binary {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Min,
    Max,
    /// 1 where the left side is smaller, else 0.
    Less,
    /// Division as XPPAUT does it: a divisor of zero counts as a very small number.
    ForgivingDivide,
    /// The left side is the order, which is cut to a whole number.
    Bessel(Bessel),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Bessel {
    J,
    Y,
    I,
}

impl Bessel {
    #[inline(never)]
    fn of(self, order: f64, x: f64) -> f64 {
        const HIGHEST_ORDER: f64 = 1000.0;
        match self {
            _ if order.abs() > HIGHEST_ORDER => f64::NAN,
            Self::J => libm::jn(order as i32, x),
            Self::Y => libm::yn(order as i32, x),
            // The power series, whose terms all have one sign.
            Self::I => {
                let order = order.trunc().abs();
                let first = (1..=order as u32).fold(1.0, |term, k| term * x / 2.0 / f64::from(k));
                let terms = (1..(20.0 + x.abs().min(750.0)) as u32).map(f64::from);
                terms
                    .fold((first, first), |(sum, term), k| {
                        (sum + term * x * x / (4.0 * k * (k + order)), term * x * x / (4.0 * k * (k + order)))
                    })
                    .0
            }
        }
    }
}

#[inline(always)]
fn special(function: impl FnOnce() -> f64) -> f64 {
    assert!(Extras::linked().special_functions);
    function()
}

/// A kind of number that a tape can be run on.
pub(crate) trait Scalar: Copy {
    fn exact(value: f64) -> Self;
    fn unary(self, operator: Unary) -> Self;
    fn binary(self, operator: Binary, other: Self) -> Self;
    /// `then` where `self` is not zero, else `otherwise`.
    fn select(self, then: Self, otherwise: Self) -> Self;

    /// Only plain numbers are given to compiled code.
    #[inline(always)]
    fn as_floats(_: &mut [Self]) -> Option<&mut [f64]> {
        None
    }
}

impl Scalar for f64 {
    #[inline(always)]
    fn as_floats(values: &mut [Self]) -> Option<&mut [f64]> {
        Some(values)
    }

    fn exact(value: f64) -> Self {
        value
    }

    #[inline]
    fn unary(self, operator: Unary) -> Self {
        match operator {
            Unary::Negate => -self,
            Unary::Exp => self.exp(),
            Unary::Ln => self.ln(),
            Unary::Sqrt => self.sqrt(),
            Unary::Sin => self.sin(),
            Unary::Cos => self.cos(),
            Unary::Asin => self.asin(),
            Unary::Atan => self.atan(),
            Unary::Sinh => self.sinh(),
            Unary::Cosh => self.cosh(),
            Unary::Tanh => self.tanh(),
            Unary::Abs => self.abs(),
            Unary::Floor => self.floor(),
            Unary::Erfc => special(|| libm::erfc(self)),
        }
    }

    #[inline(always)]
    fn binary(self, operator: Binary, other: Self) -> Self {
        match operator {
            Binary::Add => self + other,
            Binary::Subtract => self - other,
            Binary::Multiply => self * other,
            Binary::Divide => self / other,
            Binary::ForgivingDivide => self / if other == 0.0 { 2.23e-15 } else { other },
            Binary::Power if other == 2.0 => self * self,
            Binary::Power => self.powf(other),
            // The standard minimum and comparison would hide an undefined operand.
            _ if self.is_nan() || other.is_nan() => f64::NAN,
            Binary::Min => self.min(other),
            Binary::Max => self.max(other),
            Binary::Less => f64::from(self < other),
            Binary::Bessel(kind) => special(|| kind.of(self, other)),
        }
    }

    #[inline]
    fn select(self, then: Self, otherwise: Self) -> Self {
        match self {
            _ if self.is_nan() => f64::NAN,
            0.0 => otherwise,
            _ => then,
        }
    }
}
