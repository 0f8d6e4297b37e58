//! Models with noise: many possible futures, stepped together.
//!
//! A [`Sea`] is a system with a seed and the times of interest. A [`Herd`] of its paths moves from each of those times
//! to the next, so nothing is kept for a time that has passed. An [`Ensemble`] sums up what it sees on the way.

mod calendar;
mod draws;
mod ensemble;
mod herd;
mod management;
mod scheme;
mod step_size;

use std::rc::Rc;

pub use calendar::Stepping;
pub use ensemble::{Ensemble, Series, Spread, quantile};
pub use herd::Herd;
pub use management::{Management, Rule};
pub use step_size::{Accuracy, Choice};

use crate::expression::{Batch, Node, Tape};
use crate::integrate::{check_times, require_whole_steps};
use crate::{Clock, InputError, System, canonical};
use calendar::Stretch;
use draws::Key;
use management::TOTAL;
use scheme::{Scheme, is_clear, lower, noises_in, with_noise};

pub const MOST_PATHS: usize = 1_000_000;
/// Of paths × steps. A model of more than [`SMALL_MODEL`] operations a step gets fewer, in proportion.
pub const MOST_STEPS: f64 = 5e8;
const SMALL_MODEL: f64 = 60.0;
/// Of paths × the numbers that each holds.
const MOST_HELD: usize = 20_000_000;

/// What to follow.
#[derive(Clone, Copy, Debug, Default)]
pub struct Outlook<'a> {
    /// They rise, and the paths start at the first.
    pub times: &'a [f64],
    pub seed: u64,
    /// Variables and named quantities.
    pub series: &'a [String],
    /// Those whose chance of having been below a level is wanted.
    pub below: &'a [(String, f64)],
    pub management: Option<Management<'a>>,
}

#[derive(Clone)]
pub struct Sea(Rc<Prepared>);

struct Prepared {
    clock: Clock,
    times: Vec<f64>,
    stretches: Vec<Vec<Stretch>>,
    parameters: Vec<f64>,
    /// Of every carried value.
    start: Vec<f64>,
    state_names: Vec<String>,
    is_floored: Vec<bool>,
    step: Batch,
    step_noises: Vec<Key>,
    spares: Vec<Key>,
    /// Gives each series, each chance of having been below, the lowest stock, and the rule's choice.
    look: Batch,
    look_noises: Vec<Key>,
    series: usize,
    watches: usize,
    has_a_lowest: bool,
    control: Option<usize>,
    has_a_rule: bool,
    /// A step that is short enough to try first.
    first_step: f64,
}

impl Sea {
    pub fn new(given: &System, outlook: Outlook) -> Result<Self, InputError> {
        if given.model.is_delayed() && given.model.clock() == Clock::Map {
            return given.unrolled(&mut |system| Self::new(system, outlook));
        }
        given.require_no_delay("A flow's run with noise, or under a rule,")?;
        let Outlook { times, seed, series, below, management } = outlook;
        let span = check_times(times, series.len().max(given.dimension()))?;
        if span.1 < span.0 {
            return Err(InputError("A run with noise cannot go backwards: times must rise.".into()));
        }
        let clock = given.model.clock();
        if clock == Clock::Map {
            require_whole_steps(times, span.0)?;
        }
        let managed = management.map(|management| management.model(given)).transpose()?;
        let system = &match &managed {
            Some((model, start)) => model.system_at(given.parameters.clone(), start.clone()),
            None => given.clone(),
        };
        let series = &Vec::from_iter(series.iter().map(String::as_str).chain(management.map(|_| TOTAL)));
        let model = system.model;
        let mut graph = model.graph.clone();
        let mut watches = Vec::new();
        for (name, level) in below {
            if !level.is_finite() {
                return Err(InputError(format!("The level for {name} must be a finite number.")));
            }
            let watched = system.series(name, &mut graph)?;
            if clock == Clock::Flow && noises_in(&graph, system, &[watched]).pop().is_some() {
                return Err(InputError(format!(
                    "{name} has noise of its own at every instant, so it is sure to dip below any level. Ask for the risk of what it measures."
                )));
            }
            watches.push((watched, *level));
        }
        let stock = management.and_then(|management| management.stock);
        let stock = stock.map(|name| system.series(name, &mut graph)).transpose()?;
        let Scheme { outputs, noises, spares, is_floored } =
            Scheme::new(&mut graph, system, &watches, stock, span);
        let carried = outputs.len();
        let parameters = [&system.parameters[..], &[0.0]].concat();
        let step = Tape::compile(&graph, &outputs, carried + noises.len() + spares, parameters.len());

        let mut seen =
            series.iter().map(|name| system.series(name, &mut graph)).collect::<Result<Vec<_>, _>>()?;
        let lowest = carried - usize::from(stock.is_some());
        for (index, &watch) in watches.iter().enumerate() {
            let mut clear = graph.insert(Node::State(lowest - watches.len() + index));
            if clock == Clock::Map {
                let now = is_clear(&mut graph, watch);
                clear = graph.multiply(clear, now);
            }
            let whole = graph.constant(1.0);
            seen.push(graph.subtract(whole, clear));
        }
        seen.extend(stock.map(|now| lower(&mut graph, lowest, now)));
        let rule = management.map_or(Ok(None), |management| management.rule.formula(system, &mut graph))?;
        seen.extend(rule);
        // White noise has no value at an instant. A noise that no equation uses is an error of observation.
        let mut drawn = noises_in(&graph, system, &seen);
        drawn.retain(|noise| clock == Clock::Map || !noises.contains(noise));
        let row = |noise| Some(Node::State(carried + drawn.iter().position(|&used| used == noise)?));
        let seen = with_noise(&mut graph, system, &seen, &row);
        let look = Tape::compile(&graph, &seen, carried + drawn.len(), parameters.len());

        let key = |&noise: &usize| Key::new(seed, &canonical(&model.noises()[noise].name));
        let mut start = system.initial.clone();
        start.resize(lowest, 1.0);
        start.resize(carried, f64::MAX);
        Ok(Self(Rc::new(Prepared {
            clock,
            times: times.to_vec(),
            stretches: calendar::stretches(system, times)?,
            start,
            state_names: model.states().iter().map(|state| state.name.clone()).collect(),
            is_floored,
            step: Batch::new(step, carried, &parameters),
            step_noises: noises.iter().map(key).collect(),
            spares: (0..spares).map(|index| Key::new(seed, " hold").and(index as u64)).collect(),
            look: Batch::new(look, 0, &parameters),
            look_noises: drawn.iter().map(key).collect(),
            series: series.len(),
            watches: watches.len(),
            has_a_lowest: stock.is_some(),
            control: management.map(|_| given.dimension() + 1),
            has_a_rule: rule.is_some(),
            first_step: step_size::first_step(system, span),
            parameters,
        })))
    }

    pub fn times(&self) -> &[f64] {
        &self.0.times
    }

    /// Whether the paths differ at all.
    pub fn is_noisy(&self) -> bool {
        !(self.0.step_noises.is_empty() && self.0.look_noises.is_empty())
    }

    /// In one path.
    pub fn steps(&self, stepping: Stepping) -> f64 {
        self.0.stretches.iter().flatten().map(|stretch| self.0.steps_in(stretch, stepping)).sum()
    }

    /// The longest step that is taken.
    pub fn step(&self, stepping: Stepping) -> f64 {
        let step = |stretch: &Stretch| stretch.length / self.0.steps_in(stretch, stepping).max(1.0);
        self.0.stretches.iter().flatten().map(step).fold(0.0, f64::max)
    }

    /// The limit on paths × steps, for a model of this size.
    pub fn most_steps(&self) -> f64 {
        (MOST_STEPS * (SMALL_MODEL / self.0.step.cost() as f64).min(1.0)).floor()
    }

    /// Refuses what is past a limit.
    pub fn check(&self, paths: usize, stepping: Stepping) -> Result<(), InputError> {
        let held = self.0.start.len() + self.0.series + self.0.watches;
        let most_paths = MOST_PATHS.min(MOST_HELD / held);
        if !(1..=most_paths).contains(&paths) {
            return Err(InputError(format!("paths must be a whole number from 1 to {most_paths}.")));
        }
        if matches!(stepping, Stepping::Fixed(step) if !(step > 0.0 && step.is_finite())) {
            return Err(InputError("step must be a number above zero.".into()));
        }
        let steps = self.steps(stepping).max(self.0.times.len() as f64 - 1.0);
        // A few paths cost as much as several.
        let most = (self.most_steps() / paths.max(16) as f64).floor();
        match steps > most {
            true => Err(InputError(format!(
                "{paths} paths of {steps} steps are too many: for this model, the limit on paths × steps is {}, and on one path {}. Ask for fewer paths, or fewer steps.",
                self.most_steps(),
                (self.most_steps() / 16.0).floor()
            ))),
            false => Ok(()),
        }
    }
}

impl Prepared {
    fn steps_in(&self, stretch: &Stretch, stepping: Stepping) -> f64 {
        if self.clock == Clock::Map { stretch.length.round() } else { stepping.count(stretch.length) }
    }
}
