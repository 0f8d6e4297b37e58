//! The job that the views of noise share: a few paths at once, and then all that were asked for.

use bionomic_core::chance::{Accuracy, Ensemble, Herd, Management, Outlook, Rule, Sea, Spread, Stepping};
use bionomic_core::{Clock, InputError, System, linspace};
use bionomic_plot::markup::literal;

use super::{Input, Prospect};
use crate::lab::sayings::with_caveats;
use crate::lab::{Lab, only_words};
use crate::{Job, Running, Scene, Step};

pub const SHARES: [f64; 5] = [0.05, 0.25, 0.5, 0.75, 0.95];
/// Shared among the seas, for the first look.
const ROUGH_PATHS: usize = 200;
pub const MOST_TRACED: usize = 20;
/// Of paths × steps, in all of a figure's seas, and between two pauses.
const BUDGET: f64 = 2e8;
const SLICE: f64 = 2e5;

/// Each path's yearly catches, summed up as they come.
#[derive(Clone, Copy, Default)]
struct Landings {
    total: f64,
    first: f64,
    latest: f64,
    squares: f64,
    changes: f64,
}

/// What was seen in one sea.
pub struct Log {
    pub ensemble: Ensemble,
    pub paths: usize,
    /// For each series, the first few paths.
    pub traces: Vec<Vec<Vec<f64>>>,
    /// The first series in each path: at the end, and added up over the second half of the times.
    pub ends: Vec<f64>,
    late: (Vec<f64>, f64),
    landings: Vec<Landings>,
    stop: Option<String>,
}

/// Each is a mean over the paths.
pub struct Harvest {
    pub catch: Spread,
    /// The standard deviation within a path.
    pub sd: f64,
    /// The changes from year to year, over the catches.
    pub swing: f64,
}

impl Log {
    fn new(plan: &Plan, herd: &Herd, paths: usize) -> Result<Self, InputError> {
        let shares = if plan.has_quantiles { &SHARES[..] } else { &[] };
        let mut log = Self {
            ensemble: Ensemble::new(plan.series, usize::from(plan.has_a_level), shares)?,
            paths,
            traces: vec![vec![Vec::new(); paths.min(MOST_TRACED)]; plan.series],
            ends: Vec::new(),
            late: (vec![0.0; paths], 0.0),
            landings: vec![Landings::default(); if plan.is_managed { paths } else { 0 }],
            stop: herd.stop().map(String::from),
        };
        log.record(plan, herd);
        Ok(log)
    }

    fn record(&mut self, plan: &Plan, herd: &Herd) {
        let index = self.ensemble.times.len();
        self.ensemble.record(herd);
        for (series, traces) in self.traces.iter_mut().enumerate() {
            traces.iter_mut().zip(herd.values(series)).for_each(|(trace, &value)| trace.push(value));
        }
        self.ends = herd.values(0).to_vec();
        if 2 * index >= plan.seas[0].times().len() {
            self.late.0.iter_mut().zip(&self.ends).for_each(|(sum, value)| *sum += value);
            self.late.1 += 1.0;
        }
        if plan.is_managed && index > 0 {
            for (own, &total) in self.landings.iter_mut().zip(herd.values(plan.series)) {
                let catch = total - own.total;
                *own = Landings {
                    total,
                    first: if index == 1 { catch } else { own.first },
                    latest: catch,
                    squares: own.squares + catch * catch,
                    changes: if index == 1 { 0.0 } else { own.changes + (catch - own.latest).abs() },
                };
            }
        }
    }

    /// By the end.
    pub fn risk(&self) -> Option<Spread> {
        self.ensemble.risks.first()?.last().copied()
    }

    /// The first series' average over the second half of the run.
    pub fn long_run(&self) -> Spread {
        Spread::of(&Vec::from_iter(self.late.0.iter().map(|sum| sum / self.late.1)))
    }

    pub fn harvest(&self) -> Harvest {
        let years = self.ensemble.times.len() as f64 - 1.0;
        let over_paths =
            |part: &dyn Fn(&Landings) -> f64| Spread::of(&Vec::from_iter(self.landings.iter().map(part)));
        let variance = |own: &Landings| own.squares / years - (own.total / years).powi(2);
        // What is left of a steady catch's changes is the rounding of its total.
        let tidy = |value: f64, size: f64| if value > 1e-7 * size { value } else { 0.0 };
        Harvest {
            catch: over_paths(&|own| own.total / years),
            sd: over_paths(&|own| tidy(variance(own).max(0.0).sqrt(), own.total / years)).mean,
            swing: over_paths(&|own| tidy(own.changes / (own.total - own.first).max(own.changes / 2.0), 1.0))
                .mean,
        }
    }

    pub fn is_whole(&self) -> bool {
        self.stop.is_none()
    }
}

/// Seas that differ only in a parameter or a rule, and so have the same luck.
pub struct Plan {
    pub seas: Vec<Sea>,
    pub has_quantiles: bool,
    series: usize,
    has_a_level: bool,
    is_managed: bool,
    paths: usize,
}

impl Input {
    /// About `count` of them, or every year.
    pub fn times(&self, lab: &Lab, count: usize) -> Vec<f64> {
        let from = lab.model.span().map_or(0.0, |span| span.0);
        if lab.model.clock() == Clock::Flow && !self.prospect.is_managed() {
            return linspace(from, from + self.span, count + 1);
        }
        let steps = self.span as usize;
        let stride = if self.prospect.is_managed() { 1 } else { steps.div_ceil(4 * count) };
        (0..steps).step_by(stride).chain([steps]).map(|step| from + step as f64).collect()
    }

    pub fn sea(
        &self,
        lab: &Lab,
        system: &System,
        times: &[f64],
        series: &[usize],
        rule: Rule,
    ) -> Result<Sea, InputError> {
        let name = |&series: &usize| lab.series(series).name.clone();
        let level = self.level.filter(|_| self.prospect != Prospect::Game);
        let below = Vec::from_iter(level.map(|level| (name(&self.plotted[0]), level.value(system))));
        let management = self.levers.as_ref().map(|levers| Management {
            control: &lab.parameter(levers.control).name,
            rule,
            catch: &levers.catch,
            stock: (self.prospect == Prospect::Game).then(|| lab.series(self.plotted[0]).name.as_str()),
        });
        let series = &Vec::from_iter(series.iter().map(name));
        Sea::new(system, Outlook { times, seed: self.seed, series, below: &below, management })
    }

    pub fn plan(&self, seas: Vec<Sea>, has_quantiles: bool) -> Plan {
        Plan {
            paths: if seas.iter().any(Sea::is_noisy) { self.paths } else { 1 },
            seas,
            has_quantiles,
            series: self.plotted.len(),
            has_a_level: self.level.is_some(),
            is_managed: self.levers.is_some(),
        }
    }
}

/// To within a pixel.
pub fn accuracy(paths: usize, seas: usize) -> Accuracy {
    Accuracy {
        paths: paths.max(100),
        pilots: (paths / 8).clamp(64, 512),
        floor: 5e-4,
        budget: BUDGET / seas as f64,
    }
}

type Draw<'a> = Box<dyn Fn(&[Log]) -> Scene + 'a>;

struct Voyage<'a> {
    plan: Plan,
    draw: Draw<'a>,
    shown: Result<Vec<Log>, InputError>,
    finished: Vec<Log>,
    sailing: Option<(Herd, Log, f64)>,
    is_settled: bool,
}

pub fn start<'a>(plan: Plan, draw: impl Fn(&[Log]) -> Scene + 'a) -> Result<Running<'a, Scene>, InputError> {
    let count = plan.seas.len();
    let paths = plan.paths.min((ROUGH_PATHS / count).max(64));
    let mut logs = Vec::new();
    for sea in &plan.seas {
        let least = sea.steps(Stepping::Fixed(f64::MAX));
        if least * (count * plan.paths) as f64 > BUDGET {
            let message = format!(
                "This figure allows {BUDGET} steps in all its futures. Ask for fewer futures, or a shorter time."
            );
            return Err(InputError(message));
        }
        let mut herd = sea.herd(paths, sea.rough_stepping())?;
        let mut log = Log::new(&plan, &herd, paths)?;
        while herd.advance() {
            log.record(&plan, &herd);
        }
        logs.push(log);
    }
    let draw = Box::new(draw);
    Ok(Box::new(Voyage {
        plan,
        draw,
        shown: Ok(logs),
        finished: Vec::new(),
        sailing: None,
        is_settled: true,
    }))
}

impl Voyage<'_> {
    fn sail(&mut self) -> Result<f64, InputError> {
        let Self { plan, finished, sailing, .. } = self;
        let Some(sea) = plan.seas.get(finished.len()) else { return Ok(1.0) };
        let times = sea.times().len() as f64;
        let (mut herd, mut log, cost) = match sailing.take() {
            Some(under_way) => under_way,
            None => {
                let choice = sea.choose(accuracy(plan.paths, plan.seas.len()))?;
                self.is_settled &= choice.is_settled;
                let herd = sea.herd(plan.paths, choice.stepping)?;
                let log = Log::new(plan, &herd, plan.paths)?;
                (herd, log, (sea.steps(choice.stepping) / times + 4.0) * plan.paths as f64)
            }
        };
        for _ in 0..(SLICE / cost).ceil() as usize {
            if !herd.advance() {
                finished.push(Log { stop: herd.stop().map(String::from), ..log });
                return Ok(finished.len() as f64 / plan.seas.len() as f64);
            }
            log.record(plan, &herd);
        }
        let done = (finished.len() as f64 + log.ensemble.times.len() as f64 / (times + 1.0))
            / plan.seas.len() as f64;
        *sailing = Some((herd, log, cost));
        Ok(done)
    }
}

impl Job for Voyage<'_> {
    type Output = Scene;

    fn advance(&mut self) -> Step {
        match self.sail() {
            Ok(done) if done < 1.0 => return Step { done, improved: false },
            Ok(_) if self.finished.is_empty() => {}
            Ok(_) => {
                self.shown = Ok(std::mem::take(&mut self.finished));
                self.plan.seas.clear();
            }
            Err(fault) => self.shown = Err(fault),
        }
        Step { done: 1.0, improved: true }
    }

    fn output(&self) -> Scene {
        let logs = match &self.shown {
            Ok(logs) => logs,
            Err(fault) => return only_words(&fault.0),
        };
        let mut scene = (self.draw)(logs);
        scene.quantities.set("paths", logs[0].paths as f64);
        let mut caveats = Vec::from_iter(logs.iter().find_map(|log| log.stop.as_deref()).map(literal));
        if !caveats.is_empty() {
            scene.quantities.set("run_stopped", 1.0);
        }
        if !self.is_settled {
            caveats.push("The steps could not be made short enough, so this may be biased. Ask for fewer futures, or a shorter time.".into());
        }
        Scene { sentence: with_caveats(&scene.sentence, &caveats), ..scene }
    }
}
