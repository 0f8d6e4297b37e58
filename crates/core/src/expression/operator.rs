//! The primitive operations. Every other function of the language is written in terms of these.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Unary {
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
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Binary {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Min,
    Max,
    /// 1 where the left side is smaller, else 0.
    Less,
}

/// A kind of number that a tape can be run on.
pub(crate) trait Scalar: Copy {
    fn exact(value: f64) -> Self;
    fn unary(self, operator: Unary) -> Self;
    fn binary(self, operator: Binary, other: Self) -> Self;
    /// `then` where `self` is not zero, else `otherwise`.
    fn select(self, then: Self, otherwise: Self) -> Self;
}

impl Scalar for f64 {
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
        }
    }

    #[inline]
    fn binary(self, operator: Binary, other: Self) -> Self {
        match operator {
            Binary::Add => self + other,
            Binary::Subtract => self - other,
            Binary::Multiply => self * other,
            Binary::Divide => self / other,
            Binary::Power if other == 2.0 => self * self,
            Binary::Power => self.powf(other),
            // The standard minimum and comparison would hide an undefined operand.
            _ if self.is_nan() || other.is_nan() => f64::NAN,
            Binary::Min => self.min(other),
            Binary::Max => self.max(other),
            Binary::Less => f64::from(self < other),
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
