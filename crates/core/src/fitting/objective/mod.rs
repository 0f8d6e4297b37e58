//! The residuals of a run, as a function of what is estimated.
//!
//! A *place* holds a coordinate for each unknown. In multiple shooting it goes on with the state at each *knot*, a row
//! at which the run starts afresh; the run's *gaps* at those rows then follow its residuals.

mod assessment;

use std::cell::Cell;

use super::unknown::{Slot, Unknown, Warp};
use super::{Errors, Question, roles};
use crate::data::{Course, Record, fault_at};
use crate::expression::Tape;
use crate::integrate::{Stop, Tolerances, call_at};
use crate::{Clock, InputError, System};

/// Residuals below this share of the data are rounding.
const EXACT: f64 = 1e-9;

#[derive(Clone)]
pub(super) enum Reading {
    Unknown(usize),
    /// A formula, at the last row.
    Last(Box<Tape>),
}

pub(super) enum Why {
    Start,
    Dead(usize),
    /// An observed series has no value that the errors allow, or fixes no variable.
    Impossible(usize),
    Stopped(Stop),
}

pub(super) struct Failure {
    pub time: f64,
    pub why: Why,
}

#[derive(Clone, Default)]
pub(super) struct Trace {
    pub residuals: Vec<f64>,
    pub gaps: Vec<f64>,
    /// The reading's value, if one was asked for.
    pub reading: f64,
    last: Vec<f64>,
}

/// Sees each row: its index, the state that leaves it, and what was predicted for each series.
type Witness<'a> = Option<&'a mut dyn FnMut(usize, &[f64], &[f64])>;

pub(super) struct Objective {
    pub course: Course,
    pub unknowns: Vec<Unknown>,
    /// The same, where each with no range may change its sign.
    pub signed: Vec<Unknown>,
    pub errors: Errors,
    pub count: usize,
    /// Of a residual: 1 for a logarithm, and else the data's own.
    pub size: f64,
    pub knots: Vec<usize>,
    pub knot_warps: Vec<Warp>,
    /// Operations so far.
    pub work: Cell<u64>,
    observed: Tape,
    /// For each series, each row's observation as the errors see it. NaN where it does not count.
    targets: Vec<Vec<f64>>,
    stocks: Vec<usize>,
    anchors: Vec<usize>,
    /// The rows' times and, if a map's last catch is known, one more.
    halts: Vec<f64>,
    most_steps: usize,
}

fn targets(record: &Record, errors: Errors, clock: Clock) -> Result<Vec<Vec<f64>>, InputError> {
    let least_step = record.times.windows(2).map(|pair| pair[1] - pair[0]).fold(f64::INFINITY, f64::min);
    let follows_a_whole_row = |row: usize| {
        row > 0
            && record.observed.iter().all(|column| !column.values[row - 1].is_nan())
            && (clock == Clock::Flow || record.times[row] - record.times[row - 1] < least_step + 0.5)
    };
    let mut targets = Vec::new();
    for column in &record.observed {
        if let Some(row) =
            column.values.iter().position(|&value| value <= 0.0).filter(|_| errors != Errors::Normal)
        {
            let message = format!(
                "{} has no logarithm, which {} errors need. Leave the cell empty, or use normal errors.",
                column.values[row],
                errors.name()
            );
            return Err(fault_at(record.rows[row], &column.heading, &message));
        }
        let target = |(row, &value): (usize, &f64)| match errors {
            Errors::Normal => value,
            Errors::Process if !follows_a_whole_row(row) => f64::NAN,
            _ => value.ln(),
        };
        targets.push(column.values.iter().enumerate().map(target).collect());
    }
    Ok(targets)
}

fn unknowns(system: &System, question: Question, may_change_sign: bool) -> Result<Vec<Unknown>, InputError> {
    let mut unknowns: Vec<Unknown> = Vec::new();
    for name in question.estimate {
        let unknown = Unknown::new(system, name, may_change_sign)?;
        if unknowns.iter().any(|earlier| earlier.slot == unknown.slot) {
            return Err(InputError(format!("{name} is to be estimated twice.")));
        }
        if question.record.inputs.iter().any(|input| input.name == unknown.name) {
            return Err(InputError(format!("{name} comes from the table, so it cannot be estimated.")));
        }
        unknowns.push(unknown);
    }
    Ok(unknowns)
}

impl Objective {
    pub fn new(system: &System, question: Question) -> Result<Self, InputError> {
        let Question { record, errors, .. } = question;
        if record.observed.is_empty() {
            return Err(InputError(
                "Nothing is observed. Say which variable or quantity a column measures.".into(),
            ));
        }
        let [unknowns, signed] = [unknowns(system, question, false)?, unknowns(system, question, true)?];
        let until = record.last_observed().unwrap_or(record.times[0]);
        let mut pinned = question.pinned.to_vec();
        pinned.extend(
            unknowns
                .iter()
                .filter_map(|own| if let Slot::Start(state) = own.slot { Some(state) } else { None }),
        );
        // Under process error, no later row has any bearing.
        let used = if errors == Errors::Process { &record.until(until) } else { record };
        let course = Course::new(system, used, until, &pinned)?;
        let Course { model, record, .. } = &course;
        let driven = course.system();
        let n = course.dimension();
        let last = record.times.len() - 1;

        let mut graph = model.graph.clone();
        let names = Vec::from_iter(record.observed.iter().map(|column| column.name.as_str()));
        let series: Vec<_> =
            names.iter().map(|name| driven.series(name, &mut graph)).collect::<Result<_, _>>()?;
        for (input, column) in
            record.inputs.iter().enumerate().filter(|(_, column)| column.values[last].is_nan())
        {
            let needs_it = |&own: &usize| {
                roles::uses(&graph, series[own], n + input) && !record.observed[own].values[last].is_nan()
            };
            if let Some(own) = (0..series.len()).find(needs_it) {
                return Err(fault_at(
                    record.rows[last],
                    &column.heading,
                    &format!("it is empty, and {} needs it.", names[own]),
                ));
            }
        }
        let targets = targets(record, errors, model.clock())?;
        let known = || targets.iter().flatten().filter(|target| !target.is_nan());
        let count = known().count();
        if count <= unknowns.len() {
            let noun = if errors == Errors::Process {
                "steps from one observation to the next"
            } else {
                "observations"
            };
            return Err(InputError(format!(
                "The {noun} number {count}, and must be more than the {} numbers to estimate.",
                unknowns.len()
            )));
        }
        let own_size = (known().map(|target| target * target).sum::<f64>() / count as f64).sqrt();
        let is_process = errors == Errors::Process;
        let stocks = if is_process { Vec::new() } else { roles::stocks(&course, &graph, &series, errors) };
        let lands_a_last_catch =
            model.clock() == Clock::Map && !course.inputs.is_empty() && !stocks.is_empty();
        let after = (lands_a_last_catch && record.first_gap().is_none()).then_some(record.times[last] + 1.0);
        let knot_warp = |state: usize| match driven.initial[state] {
            start if start > 0.0 && (stocks.contains(&state) || model.is_population(state)) => Warp::Log(1.0),
            start => Warp::signed(start),
        };
        let mut objective = Self {
            anchors: if is_process {
                roles::anchors(&driven, &graph, &series, &names, n)?
            } else {
                Vec::new()
            },
            knots: if is_process { Vec::new() } else { knots(last + 1, n, unknowns.len()) },
            knot_warps: (0..n).map(knot_warp).collect(),
            halts: record.times.iter().copied().chain(after).collect(),
            observed: model.compile(&graph, &series),
            size: if errors == Errors::Normal && own_size > 0.0 { own_size } else { 1.0 },
            most_steps: 500_000 + 8 * last,
            work: Cell::new(0),
            unknowns,
            signed,
            errors,
            count,
            targets,
            stocks,
            course,
        };
        objective.limit_steps();
        Ok(objective)
    }

    /// A search meets values at which a flow races, and must not wait for those.
    fn limit_steps(&mut self) {
        if self.course.model.clock() == Clock::Flow {
            let has_run = self.trace(&self.place_of(&self.guess()), 1e-10, None, None).is_ok();
            let steps = if has_run { self.work.get() as usize / self.step_cost() } else { 0 };
            self.most_steps = (5000 + 50 * self.halts.len()).max(steps.saturating_mul(20));
        }
    }

    fn step_cost(&self) -> usize {
        let evaluations = if self.course.model.clock() == Clock::Flow { 12 } else { 1 };
        evaluations * (self.course.model.rate_tape().cost() + 10)
    }

    pub fn guess(&self) -> Vec<f64> {
        self.unknowns.iter().map(|unknown| unknown.guess).collect()
    }

    pub fn values(&self, place: &[f64]) -> Vec<f64> {
        self.unknowns.iter().zip(place).map(|(unknown, &coordinate)| unknown.value(coordinate)).collect()
    }

    pub fn place_of(&self, values: &[f64]) -> Vec<f64> {
        self.unknowns
            .iter()
            .zip(values)
            .map(|(unknown, &value)| unknown.within(unknown.warp.coordinate(value)))
            .collect()
    }

    /// The variance, and the negative log-likelihood.
    pub fn score(&self, residuals: &[f64]) -> (f64, f64) {
        self.errors.score(residuals, (EXACT * self.size).powi(2))
    }

    pub fn is_exact(&self, sigma: f64) -> bool {
        sigma < 100.0 * EXACT * self.size
    }

    pub fn system(&self, values: impl Iterator<Item = f64>) -> System<'_> {
        let mut system = self.course.system();
        for (unknown, value) in self.unknowns.iter().zip(values) {
            match unknown.slot {
                Slot::Parameter(index) => system.parameters[index] = value,
                Slot::Start(state) => system.start_at(state, value),
            }
        }
        system.follow(&self.course.followers);
        system
    }

    pub fn reading(&self, name: &str) -> Result<Reading, InputError> {
        let system = self.course.system();
        let slot = Slot::named(&system, name).ok();
        let mut graph = self.course.model.graph.clone();
        let series = system.series(name, &mut graph);
        match (self.unknowns.iter().position(|unknown| Some(unknown.slot) == slot), series) {
            (Some(index), _) => Ok(Reading::Unknown(index)),
            (_, Ok(formula)) => Ok(Reading::Last(Box::new(self.course.model.compile(&graph, &[formula])))),
            _ if slot.is_some() => {
                Err(InputError(format!("{name} is not estimated, so it has no interval.")))
            }
            (_, Err(fault)) => Err(fault),
        }
    }

    /// `tolerance` is a flow's.
    pub fn trace(
        &self,
        place: &[f64],
        tolerance: f64,
        reading: Option<&Reading>,
        witness: Witness,
    ) -> Result<Trace, Failure> {
        let (own, knots) = place.split_at(self.unknowns.len());
        let system = self
            .system(self.unknowns.iter().zip(own).map(|(unknown, &coordinate)| unknown.value(coordinate)));
        let mut trace = self.run(&system, knots, tolerance, witness)?;
        trace.reading = match reading {
            Some(&Reading::Unknown(index)) => self.unknowns[index].value(own[index]),
            Some(Reading::Last(tape)) => {
                tape.evaluator(&system.parameters).at(self.last_time(), &trace.last)[0]
            }
            None => 0.0,
        };
        Ok(trace)
    }

    fn last_time(&self) -> f64 {
        self.halts[self.course.record.times.len() - 1]
    }

    pub fn run(
        &self,
        system: &System,
        knots: &[f64],
        tolerance: f64,
        mut witness: Witness,
    ) -> Result<Trace, Failure> {
        let record = &self.course.record;
        let rows = record.times.len();
        let n = self.course.dimension();
        let mut trace = Trace { residuals: Vec::with_capacity(self.count), ..Trace::default() };
        let mut observed = self.observed.evaluator::<f64>(&system.parameters);
        let mut predicted = vec![0.0; self.targets.len()];
        let has_knots = !knots.is_empty();
        let mut knots = self.knots.iter().zip(knots.chunks(n)).peekable();
        let mut arrive = |row: usize, state: &mut [f64]| {
            if let Some(&stock) = self.stocks.iter().find(|&&stock| state[stock] < 0.0) {
                return Err(Why::Dead(stock));
            }
            if row == rows {
                return Ok(());
            }
            if let Some((_, knot)) = knots.next_if(|knot| *knot.0 == row) {
                for ((value, warp), &coordinate) in state.iter_mut().zip(&self.knot_warps).zip(knot) {
                    trace.gaps.push(warp.coordinate(*value) - coordinate);
                    *value = warp.value(coordinate);
                }
            }
            self.course.feed(row, state);
            let time = record.times[row];
            for (series, &value) in observed.at(time, state).iter().enumerate() {
                predicted[series] = value;
                let target = self.targets[series][row];
                if !target.is_nan() {
                    let residual = target - if self.errors == Errors::Normal { value } else { value.ln() };
                    trace
                        .residuals
                        .push(Some(residual).filter(|own| own.abs() < 1e100).ok_or(Why::Impossible(series))?);
                }
            }
            for (series, &anchor) in self.anchors.iter().enumerate() {
                let wanted = record.observed[series].values[row];
                if wanted.is_nan() {
                    // No residual depends on it, so long as the run can go on.
                    state[anchor] = trace.last.get(anchor).copied().unwrap_or(state[anchor].abs().max(1e-6));
                    continue;
                }
                let size = roles::inverted(state[anchor], wanted, |size| {
                    state[anchor] = size;
                    observed.at(time, state)[series]
                });
                state[anchor] = size.ok_or(Why::Impossible(series))?;
            }
            if row + 1 == rows || !self.anchors.is_empty() {
                trace.last.clear();
                trace.last.extend_from_slice(state);
            }
            witness.iter_mut().for_each(|witness| witness(row, state, &predicted));
            Ok(())
        };

        let mut failure = None;
        let mut visit = |row: usize, state: &mut [f64]| {
            failure = arrive(row, state).err().map(|why| Failure { time: self.halts[row], why });
            failure.is_none()
        };
        let mut system = system.clone();
        if system.initial.iter().any(|start| !start.is_finite()) {
            return Err(Failure { time: self.halts[0], why: Why::Start });
        }
        let sets_states = has_knots || !self.anchors.is_empty() || !self.course.inputs.is_empty();
        let stop = visit(0, &mut system.initial)
            .then(|| self.go_on(&system, tolerance, sets_states, &mut visit))
            .flatten();
        match failure.or(stop.map(|stop| Failure { time: stop.time, why: Why::Stopped(stop) })) {
            Some(failure) => Err(failure),
            None if trace.gaps.iter().all(|gap| gap.is_finite()) => Ok(trace),
            None => Err(Failure { time: self.halts[0], why: Why::Start }),
        }
    }

    /// Visits every halt but the first. A flow whose state no visit changes need not pause for them.
    fn go_on(
        &self,
        system: &System,
        tolerance: f64,
        sets_states: bool,
        visit: &mut dyn FnMut(usize, &mut [f64]) -> bool,
    ) -> Option<Stop> {
        let model = &self.course.model;
        let starts = system.initial.iter().map(|start| start.abs()).filter(|&start| start > 0.0);
        let tolerances =
            Tolerances { relative: tolerance, absolute: 1e-3 * tolerance * starts.fold(1.0, f64::min) };
        let pauses = sets_states || model.clock() == Clock::Map || model.is_switched();
        let ends = [self.halts[0], self.halts[self.halts.len() - 1]];
        let (times, halts) = if pauses { (&ends[..], &self.halts[1..]) } else { (&self.halts[..], &[][..]) };
        let mut at_a_station = |station: usize, state: &mut [f64]| visit(station + 1, state);
        let stations = self.course.stations(halts, self.most_steps, &mut at_a_station);
        let solution = call_at(system, times, tolerances, stations).expect("the record's times were checked");
        self.work.set(self.work.get() + (solution.steps * self.step_cost() + 20 * self.halts.len()) as u64);
        if !pauses {
            (1..solution.times.len()).all(|row| visit(row, &mut solution.state(row)));
        }
        solution.stop
    }
}

/// Evenly spread, and as many as leave each step of the search cheap.
fn knots(rows: usize, states: usize, unknowns: usize) -> Vec<usize> {
    const LEAST_STRETCH: usize = 5;
    const MOST_COORDINATES: usize = 40;
    const MOST_WORK: usize = 1_000_000;
    let room = (MOST_WORK / rows).isqrt().min(MOST_COORDINATES + unknowns).saturating_sub(unknowns);
    let count = (rows / LEAST_STRETCH).saturating_sub(1).min(room / states);
    (1..=count).map(|knot| knot * rows / (count + 1)).collect()
}
