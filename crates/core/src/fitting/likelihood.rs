//! The three kinds of error, each with one sigma.

use std::f64::consts::TAU;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Errors {
    /// The logarithm of each observation has a normal error.
    #[default]
    Lognormal,
    Normal,
    /// The observations are exact, and each step is multiplied by a lognormal shock whose mean is 1.
    Process,
}

impl Errors {
    pub const ALL: [Self; 3] = [Self::Lognormal, Self::Normal, Self::Process];

    pub fn name(self) -> &'static str {
        ["lognormal", "normal", "process"][self as usize]
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|errors| errors.name().eq_ignore_ascii_case(name))
    }

    /// The best variance for these residuals, and the negative log-likelihood at it. It is at least `least`.
    pub(super) fn score(self, residuals: &[f64], least: f64) -> (f64, f64) {
        let count = residuals.len() as f64;
        let mean_square = residuals.iter().map(|residual| residual * residual).sum::<f64>() / count;
        if self != Self::Process {
            let variance = mean_square.max(least);
            return (variance, 0.5 * count * ((TAU * variance).ln() + 1.0));
        }
        // This is 2(√(1 + m) − 1), without the cancellation.
        let variance = (2.0 * mean_square / ((1.0 + mean_square).sqrt() + 1.0)).max(least);
        let squares: f64 = residuals.iter().map(|residual| (residual + 0.5 * variance).powi(2)).sum();
        (
            variance,
            0.5 * count * (TAU * variance).ln()
                + 0.5 * (squares / variance).max(if mean_square < least { count } else { 0.0 }),
        )
    }
}

/// How far a series of residuals is from independent draws.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pattern {
    pub count: usize,
    /// Stretches of one sign, and how many chance would give.
    pub runs: usize,
    pub expected_runs: f64,
    /// Of each residual with the next.
    pub correlation: f64,
    /// Chance would seldom give so few runs, or so high a correlation.
    pub has_runs: bool,
}

impl Pattern {
    /// Gaps are passed over. `None` for too few, or for a perfect fit.
    pub fn of(residuals: &[f64]) -> Option<Self> {
        let known = Vec::from_iter(residuals.iter().copied().filter(|residual| residual.is_finite()));
        let squares: f64 = known.iter().map(|residual| residual * residual).sum();
        (known.len() >= 3 && squares > 0.0).then_some(())?;
        let correlation = known.windows(2).map(|pair| pair[0] * pair[1]).sum::<f64>() / squares;
        let runs = 1 + known.windows(2).filter(|pair| (pair[0] > 0.0) != (pair[1] > 0.0)).count();
        // Wald and Wolfowitz's test, at 0.5%, and the correlation's, at 2.5%.
        let n = known.len() as f64;
        let above = known.iter().filter(|&&residual| residual > 0.0).count() as f64;
        let expected_runs = 1.0 + 2.0 * above * (n - above) / n;
        let spread = ((expected_runs - 1.0) * (expected_runs - 2.0) / (n - 1.0)).sqrt();
        let are_too_few = runs as f64 + 0.5 < expected_runs - 2.58 * spread;
        let has_runs = correlation > 0.2 && (are_too_few || correlation > 1.96 / n.sqrt());
        Some(Self { count: known.len(), runs, expected_runs, correlation, has_runs })
    }
}
