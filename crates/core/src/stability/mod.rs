//! What the linearisation says about an equilibrium of a flow, or a fixed point of a map.

pub(crate) mod delays;
mod eigenvalues;
mod hurwitz;
mod jury;

pub use eigenvalues::eigenvalues;
pub(crate) use eigenvalues::sort;
pub use hurwitz::RouthHurwitz;
pub use jury::Jury;
use nalgebra::DMatrix;

use crate::Clock;
pub use crate::linear::{Eigenvalue, Matrix};

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum Stability {
    Stable,
    Unstable,
    /// The leading growth rate cannot be told from zero, or there is no linearisation.
    Undecided,
}

impl Stability {
    pub fn name(self) -> &'static str {
        match self {
            Self::Stable => "stable",
            Self::Unstable => "unstable",
            Self::Undecided => "undecided",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EquilibriumKind {
    Sink,
    SpiralSink,
    Source,
    SpiralSource,
    Saddle,
    SpiralSaddle,
    /// A pair on the imaginary axis: a centre of the linearisation, though perhaps not of the model.
    Centre,
    /// A zero eigenvalue; for a map, one at 1 or −1.
    Degenerate,
    /// One point of a curve or surface of equilibria.
    NotIsolated,
    /// The rates have no derivative here.
    NonSmooth,
    /// On a threshold, with the flow pushing in from both sides.
    Sliding,
    /// The delays are too long, or too many, for every growing root to be ruled out.
    Unresolved,
}

impl EquilibriumKind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Sink => "sink",
            Self::SpiralSink => "spiral sink",
            Self::Source => "source",
            Self::SpiralSource => "spiral source",
            Self::Saddle => "saddle",
            Self::SpiralSaddle => "spiral saddle",
            Self::Centre => "centre",
            Self::Degenerate => "degenerate",
            Self::NotIsolated => "not isolated",
            Self::NonSmooth => "non-smooth",
            Self::Sliding => "sliding",
            Self::Unresolved => "unresolved",
        }
    }
}

#[derive(Clone, Debug)]
pub struct Linearisation {
    /// The fastest growing first. A real part that is zero to within its error is given as exactly zero.
    pub eigenvalues: Vec<Eigenvalue>,
    pub stability: Stability,
    pub kind: EquilibriumKind,
}

impl Linearisation {
    pub(crate) const UNAVAILABLE: Self =
        Self { eigenvalues: Vec::new(), stability: Stability::Undecided, kind: EquilibriumKind::NonSmooth };

    /// Classifies a Jacobian whose entries are each known to within the matching entry of `error`.
    pub(crate) fn of(jacobian: &DMatrix<f64>, error: &DMatrix<f64>, clock: Clock) -> Self {
        let Some(values) = eigenvalues(jacobian) else { return Self::UNAVAILABLE };
        let doubts = doubts(jacobian, error, &values);
        Self::from_eigenvalues(values, &doubts, clock)
    }

    /// Classifies a Jacobian whose eigenvalues are known to within `doubt`.
    pub fn within(jacobian: &DMatrix<f64>, doubt: f64, clock: Clock) -> Self {
        eigenvalues(jacobian).map_or(Self::UNAVAILABLE, |values| {
            Self::from_eigenvalues(values, &vec![doubt; jacobian.nrows()], clock)
        })
    }

    fn from_eigenvalues(mut values: Vec<Eigenvalue>, doubts: &[f64], clock: Clock) -> Self {
        let [mut grows, mut decays, mut turns, mut neutral, mut stalls] = [false; 5];
        for (value, &doubt) in values.iter_mut().zip(doubts) {
            let growth = Some(clock.growth(*value)).filter(|growth| growth.abs() > doubt).unwrap_or(0.0);
            for part in [&mut value.re, &mut value.im] {
                if part.abs() <= doubt {
                    *part = 0.0;
                }
            }
            grows |= growth > 0.0;
            decays |= growth < 0.0;
            turns |= value.im != 0.0;
            neutral |= growth == 0.0;
            stalls |= growth == 0.0 && value.im == 0.0;
        }
        sort(&mut values, clock);
        let kind = match (grows, decays, turns) {
            _ if stalls => EquilibriumKind::Degenerate,
            (false, ..) if neutral => EquilibriumKind::Centre,
            (false, _, false) => EquilibriumKind::Sink,
            (false, _, true) => EquilibriumKind::SpiralSink,
            _ if neutral => EquilibriumKind::Degenerate,
            (true, false, false) => EquilibriumKind::Source,
            (true, false, true) => EquilibriumKind::SpiralSource,
            (true, true, false) => EquilibriumKind::Saddle,
            (true, true, true) => EquilibriumKind::SpiralSaddle,
        };
        let stability = match (grows, neutral) {
            (true, _) => Stability::Unstable,
            (false, true) => Stability::Undecided,
            (false, false) => Stability::Stable,
        };
        Self { eigenvalues: values, stability, kind }
    }
}

/// How far each eigenvalue moves when the entries are shaken by their errors. A fixed tolerance would
/// either hide the slow eigenvalue of a stiff model or trust the noise around a repeated one.
fn doubts(jacobian: &DMatrix<f64>, error: &DMatrix<f64>, values: &[Eigenvalue]) -> Vec<f64> {
    const SIGN_PATTERNS: [u64; 4] = [0, u64::MAX, 0x9E37_79B9_7F4A_7C16, 0x61C8_8646_80B5_83E9];
    let rounding = 16.0 * f64::EPSILON * values.iter().map(|z| z.l1_norm()).fold(0.0, f64::max);
    let mut doubts = vec![rounding; values.len()];
    // Each costs as much as the eigenvalues themselves.
    for pattern in SIGN_PATTERNS.into_iter().skip(if values.len() > 60 { 3 } else { 0 }) {
        let mut shaken = jacobian.clone();
        for (index, (entry, error)) in shaken.iter_mut().zip(error.iter()).enumerate() {
            let sign = if pattern >> (index % 61) & 1 == 1 { 1.0 } else { -1.0 };
            *entry += sign * (error + 8.0 * f64::EPSILON * entry.abs());
        }
        let moved = eigenvalues(&shaken).unwrap_or_default();
        for (doubt, value) in doubts.iter_mut().zip(values) {
            let nearest = moved.iter().map(|other| (other - value).l1_norm()).fold(f64::INFINITY, f64::min);
            *doubt = doubt.max(4.0 * nearest);
        }
    }
    doubts
}
