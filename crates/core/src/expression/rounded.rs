//! Bounds on what floats would give, where [`Interval`] bounds what exact numbers would.

use super::{Binary, Interval, Scalar, Unary};

/// A single number stays one. Rounded outwards, `floor(t)/2` would straddle a whole number for ever.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rounded(pub Interval);

impl Rounded {
    /// Whether it may take more than one value.
    pub fn varies(self) -> bool {
        self.0.low < self.0.high
    }
}

impl Scalar for Rounded {
    fn exact(value: f64) -> Self {
        Self(Interval::exact(value))
    }

    #[inline(never)]
    fn unary(self, operator: Unary) -> Self {
        if self.varies() { Self(self.0.unary(operator)) } else { Self::exact(self.0.low.unary(operator)) }
    }

    #[inline(never)]
    fn binary(self, operator: Binary, other: Self) -> Self {
        if self.varies() || other.varies() {
            Self(self.0.binary(operator, other.0))
        } else {
            Self::exact(self.0.low.binary(operator, other.0.low))
        }
    }

    fn select(self, then: Self, otherwise: Self) -> Self {
        Self(self.0.select(then.0, otherwise.0))
    }
}
