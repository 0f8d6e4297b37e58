//! A model that takes its inputs from a record. Each holds its value until the next row.

use super::{Record, fault_at};
use crate::integrate::{Solution, Stations, Tabulated, Tolerances, call_at, check_room, quantities_along};
use crate::{Clock, InputError, Model, System};

pub struct Course {
    /// Its inputs are its last variables.
    pub(crate) model: Model,
    /// It ends at the first gap in an input.
    pub record: Record,
    /// Their places among the parameters.
    pub(crate) inputs: Vec<usize>,
    /// The starts that follow their formulas.
    pub(crate) followers: Vec<usize>,
    parameters: Vec<f64>,
    start: Vec<f64>,
    changes_signs: bool,
}

impl Course {
    /// The inputs must be known up to the time `until`. Starts that are `pinned` do not follow their formulas.
    pub fn new(system: &System, record: &Record, until: f64, pinned: &[usize]) -> Result<Self, InputError> {
        system.require_no_delay("A run that follows a table")?;
        let gap = record.first_gap();
        let record = gap.map_or_else(|| record.clone(), |gap| record.until(gap));
        let last = record.times.len() - 1;
        if let Some(column) = record.inputs.iter().find(|column| column.values[last].is_nan())
            && (record.times[last] < until || last == 0)
        {
            let message = format!(
                "it is empty, and {} needs a value in every row. If there was none, write 0.",
                column.name
            );
            return Err(fault_at(record.rows[last], &column.heading, &message));
        }
        let inputs: Vec<usize> = record
            .inputs
            .iter()
            .map(|column| system.parameter_index(&column.name))
            .collect::<Result<_, _>>()?;
        let mut parameters = system.parameters.clone();
        let mut start = system.initial.clone();
        for (&index, column) in inputs.iter().zip(&record.inputs) {
            parameters[index] = column.values[0];
            start.push(column.values[0]);
        }
        let mut followers = system.followers();
        followers.retain(|state| !pinned.contains(state));
        Ok(Self {
            model: system.model.driven(&inputs)?,
            changes_signs: record.inputs.iter().flat_map(|column| &column.values).any(|&value| value < 0.0),
            record,
            inputs,
            followers,
            parameters,
            start,
        })
    }

    /// How many variables the model had of its own.
    pub(crate) fn dimension(&self) -> usize {
        self.start.len() - self.inputs.len()
    }

    /// At the values that it was made with.
    pub(crate) fn system(&self) -> System<'_> {
        let mut system = self.model.system_at(self.parameters.clone(), self.start.clone());
        system.follow(&self.followers);
        system
    }

    /// In a gap, the value before stays.
    pub(crate) fn feed(&self, row: usize, state: &mut [f64]) {
        for (value, column) in state[self.dimension()..].iter_mut().zip(&self.record.inputs) {
            if !column.values[row].is_nan() {
                *value = column.values[row];
            }
        }
    }

    pub(crate) fn stations<'a>(
        &self,
        times: &'a [f64],
        most_steps: usize,
        visit: &'a mut dyn FnMut(usize, &mut [f64]) -> bool,
    ) -> Stations<'a> {
        Stations { times, visit, changes_signs: self.changes_signs, most_steps }
    }

    /// A run from the record's first time, reported at `times`. The inputs are its last variables.
    pub fn tabulate(&self, times: &[f64], tolerances: Tolerances) -> Result<Tabulated, InputError> {
        const STEPS_PER_ROW: usize = 8;
        let system = self.system();
        system.require_starts()?;
        check_room(&self.model, times.len())?;
        let rows = &self.record.times;
        if times.first().is_some_and(|&first| first < rows[0]) || times.first() > times.last() {
            return Err(InputError(format!(
                "The table starts at {}, so times must rise from there.",
                rows[0]
            )));
        }
        let leads_in = times.first().is_some_and(|&first| first > rows[0]);
        let all = [&rows[..usize::from(leads_in)], times].concat();
        let mut visit = |station: usize, state: &mut [f64]| {
            self.feed(station + 1, state);
            true
        };
        let halts =
            if self.inputs.is_empty() && self.model.clock() == Clock::Flow { &[][..] } else { &rows[1..] };
        let stations = self.stations(halts, 500_000 + STEPS_PER_ROW * rows.len(), &mut visit);
        let mut solution = call_at(&system, &all, tolerances, stations)?;
        if leads_in {
            solution.states.iter_mut().chain([&mut solution.times]).for_each(|series| _ = series.remove(0));
        }
        self.show_inputs(&mut solution);
        Ok(Tabulated { quantities: quantities_along(&system, &solution, 1.0), solution })
    }

    /// The same for variables that are known at each row, in place of a run.
    pub fn tabulate_rows(&self, states: &[Vec<f64>]) -> Tabulated {
        let times = self.record.times[..states[0].len()].to_vec();
        let inputs = self.record.inputs.iter().map(|column| column.values[..times.len()].to_vec());
        let solution =
            Solution { states: states.iter().cloned().chain(inputs).collect(), times, stop: None, steps: 0 };
        Tabulated { quantities: quantities_along(&self.system(), &solution, 1.0), solution }
    }

    /// A flow reports at a row before it has taken that row's values.
    fn show_inputs(&self, solution: &mut Solution) {
        for (series, column) in solution.states[self.dimension()..].iter_mut().zip(&self.record.inputs) {
            for (value, &time) in series.iter_mut().zip(&solution.times) {
                let own = column.values[self.record.times.partition_point(|&row| row <= time).max(1) - 1];
                *value = if own.is_nan() { *value } else { own };
            }
        }
    }
}
