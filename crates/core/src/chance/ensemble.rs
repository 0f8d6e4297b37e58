//! What many paths have in common: means, spreads, quantiles and risks.

use super::Herd;
use crate::InputError;

/// Of a sample.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Spread {
    pub mean: f64,
    pub sd: f64,
    /// The standard error of the mean.
    pub error: f64,
}

impl Spread {
    pub fn of(values: &[f64]) -> Self {
        let count = values.len() as f64;
        // Measured from one of them, equal values have no spread at all.
        let origin = values.first().copied().unwrap_or(0.0);
        let mean = origin + values.iter().map(|value| value - origin).sum::<f64>() / count;
        let squares: f64 = values.iter().map(|value| (value - mean) * (value - mean)).sum();
        let sd = (squares / (count - 1.0).max(1.0)).sqrt();
        Self { mean, sd, error: sd / count.sqrt() }
    }

    /// Whether one of many values makes half of their variance. The standard error is then no guide.
    pub fn hangs_on_one(values: &[f64]) -> bool {
        let Self { mean, sd, .. } = Self::of(values);
        let half = 0.5 * sd * sd * values.len() as f64;
        values.len() >= 100 && sd > mean.abs() && values.iter().any(|value| (value - mean).powi(2) > half)
    }
}

/// Between the two nearest of the values in order, as R and NumPy have it. It reorders them.
pub fn quantile(values: &mut [f64], share: f64) -> f64 {
    let place = share * (values.len() - 1) as f64;
    let (_, &mut low, above) = values.select_nth_unstable_by(place as usize, f64::total_cmp);
    match place.fract() {
        0.0 => low,
        part => low + part * (above.iter().copied().fold(f64::INFINITY, f64::min) - low),
    }
}

/// Each list has an entry for each time. It is NaN where some path's value is undefined.
#[derive(Clone, Debug, Default)]
pub struct Series {
    pub spreads: Vec<Spread>,
    pub quantiles: Vec<Vec<f64>>,
}

#[derive(Clone, Debug, Default)]
pub struct Ensemble {
    shares: Vec<f64>,
    pub times: Vec<f64>,
    pub series: Vec<Series>,
    pub risks: Vec<Vec<Spread>>,
}

impl Ensemble {
    /// With nothing recorded yet.
    pub fn new(series: usize, risks: usize, shares: &[f64]) -> Result<Self, InputError> {
        const MOST_QUANTILES: usize = 101;
        if shares.len() > MOST_QUANTILES || shares.iter().any(|share| !(0.0..=1.0).contains(share)) {
            return Err(InputError(format!(
                "quantiles must be at most {MOST_QUANTILES} shares from 0 to 1, such as [0.05, 0.5, 0.95]."
            )));
        }
        let empty = Series { spreads: Vec::new(), quantiles: vec![Vec::new(); shares.len()] };
        let series = vec![empty; series];
        Ok(Self { shares: shares.to_vec(), times: Vec::new(), series, risks: vec![Vec::new(); risks] })
    }

    /// Adds the herd's present time.
    pub fn record(&mut self, herd: &Herd) {
        self.times.push(herd.time());
        for (index, series) in self.series.iter_mut().enumerate() {
            let spread = Spread::of(herd.values(index));
            series.spreads.push(spread);
            let mut values = if self.shares.is_empty() { Vec::new() } else { herd.values(index).to_vec() };
            for (known, &share) in series.quantiles.iter_mut().zip(&self.shares) {
                known.push(if spread.mean.is_nan() { f64::NAN } else { quantile(&mut values, share) });
            }
        }
        for (index, risk) in self.risks.iter_mut().enumerate() {
            risk.push(Spread::of(herd.risks(index)));
        }
    }

    /// Adds the herd's present time, and all that it can reach.
    pub fn follow(&mut self, herd: &mut Herd) {
        self.record(herd);
        while herd.advance() {
            self.record(herd);
        }
    }
}
