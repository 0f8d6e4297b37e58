//! A model's series over all of a table's rows.

use bionomic_core::data::{Course, Record};
use bionomic_core::fitting::{Errors, Fitter, Question};
use bionomic_core::integrate::{Tabulated, Tolerances};
use bionomic_core::{Clock, InputError, System, linspace};
use bionomic_plot::Point;

use super::estimates::{Case, pinned};

/// More would not show.
pub const MOST_POINTS: usize = 3000;

pub struct History {
    pub times: Vec<f64>,
    series: Vec<(String, Vec<f64>)>,
    /// Under process error, each observed series as the row before predicts it.
    pub predicted: Vec<Vec<f64>>,
    /// Why the run ends early, and when.
    pub ending: Option<(String, f64)>,
}

/// Every row, or as many as can be seen; and for a smooth flow, times between them too.
fn times(record: &Record, is_smooth: bool) -> Vec<f64> {
    let rows = &record.times;
    let last = rows[rows.len() - 1];
    let kept = Vec::from_iter(
        rows[..rows.len() - 1].iter().copied().step_by(rows.len().div_ceil(MOST_POINTS)).chain([last]),
    );
    let parts = if is_smooth { (600 / kept.len()).max(1) } else { 1 };
    let between = |pair: &[f64]| linspace(pair[0], pair[1], parts + 1).into_iter().take(parts);
    kept.windows(2).flat_map(between).chain([last]).collect()
}

impl History {
    /// It has only the table's own times, unless it `is_drawn`.
    pub fn of(case: &Case, system: &System, is_drawn: bool) -> Result<Self, InputError> {
        let errors = case.evidence().errors;
        let gap = case
            .record
            .first_gap()
            .filter(|&gap| gap >= case.input.until.min(case.record.last_observed().unwrap_or(f64::MAX)));
        let record = &gap.map_or_else(|| case.record.clone(), |gap| case.record.until(gap));
        let pinned = &pinned(system);
        let course = Course::new(system, record, record.times[record.times.len() - 1], pinned)?;
        let whole = Fitter::new(system, Question { record, estimate: &[], errors, pinned, starts: None })
            .map(|fitter| fitter.assess(&[]));
        let is_process = errors == Errors::Process && !record.observed.is_empty();
        let (Tabulated { solution, quantities }, predicted) = match &whole {
            Ok(whole) if is_process => (course.tabulate_rows(&whole.states), whole.fitted.clone()),
            Err(fault) if is_process => return Err(fault.clone()),
            _ => {
                let mut times = times(record, is_drawn && system.model().clock() == Clock::Flow);
                let end = whole
                    .as_ref()
                    .ok()
                    .and_then(|whole| whole.failure.as_ref())
                    .map_or(f64::MAX, |failure| failure.1);
                times.retain(|&time| time <= end);
                (course.tabulate(&times, Tolerances { relative: 1e-8, ..Tolerances::default() })?, Vec::new())
            }
        };
        let model = system.model();
        let names = model
            .states()
            .iter()
            .map(|state| &state.name)
            .chain(record.inputs.iter().map(|input| &input.name));
        let names = names.chain(model.quantities().map(|quantity| &quantity.name)).cloned();
        let stop = solution.stop.map(|stop| (format!("the run ends early. {stop}"), stop.time));
        Ok(Self {
            times: solution.times,
            series: names.zip(solution.states.into_iter().chain(quantities)).collect(),
            ending: whole.ok().and_then(|whole| whole.failure).or(stop),
            predicted,
        })
    }

    pub fn values(&self, name: &str) -> &[f64] {
        self.series.iter().find(|own| own.0 == name).map_or(&[], |own| &own.1)
    }

    pub fn points(&self, name: &str) -> Vec<Point> {
        self.times.iter().zip(self.values(name)).map(|(&time, &value)| [time, value]).collect()
    }

    /// Each series at the last time up to `until`.
    pub fn ends(&self, until: f64) -> impl Iterator<Item = (&str, Option<f64>)> {
        let last = self.times.partition_point(|&time| time <= until).checked_sub(1);
        self.series.iter().map(move |(name, values)| (name.as_str(), last.map(|last| values[last])))
    }
}
