//! One run in full, for a reader: what it predicts, what it leaves over, and why it fails if it does.

use super::{Failure, Objective, Why};
use crate::fitting::{Assessment, Errors};

impl Objective {
    pub fn assess(&self, values: &[f64]) -> Assessment {
        let system = self.system(values.iter().copied());
        let record = &self.course.record;
        let n = self.course.dimension();
        let mut states = vec![Vec::new(); n];
        let mut fitted = vec![vec![f64::NAN; record.times.len()]; self.targets.len()];
        let mut witness = |row: usize, state: &[f64], predicted: &[f64]| {
            let is_known = |state: usize| {
                let series = self.anchors.iter().position(|&anchor| anchor == state);
                series.is_none_or(|series| !record.observed[series].values[row].is_nan())
            };
            for (index, series) in states.iter_mut().enumerate() {
                series.push(if is_known(index) { state[index] } else { f64::NAN });
            }
            for (series, &value) in predicted.iter().enumerate() {
                if self.errors != Errors::Process || !self.targets[series][row].is_nan() {
                    fitted[series][row] = value;
                }
            }
        };
        let run = self.run(&system, &[], 1e-10, Some(&mut witness));
        let residual = |(target, value): (&f64, &f64)| {
            target - if self.errors == Errors::Normal { *value } else { value.ln() }
        };
        let residuals = self
            .targets
            .iter()
            .zip(&fitted)
            .map(|(targets, values)| targets.iter().zip(values).map(residual).collect());
        let (variance, nll) = run.as_ref().map_or((f64::NAN, f64::NAN), |trace| self.score(&trace.residuals));
        let last = run.as_ref().map_or(vec![f64::NAN; system.dimension()], |trace| trace.last.clone());
        Assessment {
            residuals: residuals.collect(),
            quantities: system
                .model
                .quantity_tape()
                .evaluator(&system.parameters)
                .at(self.last_time(), &last)
                .to_vec(),
            parameters: system.parameters().to_vec(),
            start: system.initial[..n].to_vec(),
            failure: run.err().map(|failure| (self.in_words(&failure), failure.time)),
            sigma: variance.sqrt(),
            nll,
            states,
            fitted,
        }
    }

    fn in_words(&self, Failure { time, why }: &Failure) -> String {
        let observed = |series: usize| &self.course.record.observed[series].name;
        match why {
            Why::Start => "a start is undefined.".into(),
            Why::Dead(stock) => {
                format!("{} falls below zero by {time}.", self.course.model.states()[*stock].name)
            }
            Why::Impossible(series) if self.errors == Errors::Normal => {
                format!("{} is undefined at {time}.", observed(*series))
            }
            Why::Impossible(series) => format!("{} is not above zero at {time}.", observed(*series)),
            Why::Stopped(stop) => format!("the run ends early. {stop}"),
        }
    }
}
