//! The search for a typed model's best schedule, which two views draw.

use std::cell::RefCell;
use std::rc::Rc;

use bionomic_core::control::{ControlProblem, FinalValue, Optimiser, Outcome, Terms};
use bionomic_core::economics::{Optimum, SteadyState};
use bionomic_core::{Clock, InputError, System};
use serde::{Deserialize, Serialize};

use super::roles::{self, Roles};
use super::{Lab, only_words};
use crate::views::schedule::TURNS_TO_A_PICTURE;
use crate::{Job, Running, Scene, Setup, Step, finished};

const STEPS: usize = 120;

/// What the stock that is left at the horizon is worth.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Leftover {
    Nothing,
    /// As much as it can earn from then on: the steady optimum's rent for ever, and the shadow price of any difference.
    Lasting,
    Quantity(String),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Question {
    pub(super) roles: Roles,
    pub discount: f64,
    pub horizon: f64,
    pub leftover: Leftover,
}

/// A question, made ready for any schedule.
pub struct Plan<'a> {
    pub problem: ControlProblem<'a>,
    /// The steady optimum, if the final value goes by that.
    pub goal: Option<SteadyState>,
    /// The part of the final value that no schedule changes, discounted to the start.
    pub fixed: f64,
    /// Why the stock could not be given the worth that was asked for.
    pub caveat: Option<String>,
}

/// The best schedule so far.
#[derive(Clone)]
pub struct Best {
    pub outcome: Outcome,
    pub is_finished: bool,
    pub has_converged: bool,
}

impl Question {
    /// What a unit of money after `time` is worth at the start.
    pub fn discounted(&self, clock: Clock, time: f64) -> f64 {
        (-time * if clock == Clock::Map { self.discount.ln_1p() } else { self.discount }).exp()
    }

    pub fn plan<'a>(&self, lab: &Lab, system: &System<'a>) -> Result<Plan<'a>, InputError> {
        let Self { roles, horizon, .. } = self;
        let discount = roles::rate(self.discount)?;
        let effort = &lab.lever(roles.control).name;
        let rent = roles.rent.as_deref().unwrap_or_default();
        let problem = ControlProblem::new(
            system,
            Terms { effort, rent, bounds: roles.bounds, discount, horizon: *horizon },
        )?;
        let plain = |problem| Plan { problem, goal: None, fixed: 0.0, caveat: None };
        let optimum =
            || roles.economy(lab, system).map_err(|fault| fault.0)?.optimum(discount).map_err(String::from);
        match &self.leftover {
            Leftover::Nothing => Ok(plain(problem)),
            Leftover::Quantity(name) => problem.valuing(FinalValue::Quantity(name)).map(plain),
            Leftover::Lasting => match optimum() {
                Ok(best) => self.lasting(lab, best, problem),
                Err(why) => {
                    let caveat = format!("{why} What is left at the end counts for nothing.");
                    Ok(Plan { caveat: Some(caveat), ..plain(problem) })
                }
            },
        }
    }

    fn lasting<'a>(
        &self,
        lab: &Lab,
        best: Optimum,
        problem: ControlProblem<'a>,
    ) -> Result<Plan<'a>, InputError> {
        let goal = best.reference.steady;
        let clock = lab.model.clock();
        let years = if clock == Clock::Map { 1.0 + 1.0 / self.discount } else { 1.0 / self.discount };
        // With no discount, a rent for ever has no finite worth, and only the difference counts.
        let for_ever = if self.discount > 0.0 { goal.rent * years } else { 0.0 };
        let priced: f64 = best.shadow_prices.iter().zip(&goal.state).map(|(price, size)| price * size).sum();
        Ok(Plan {
            problem: problem.valuing(FinalValue::Prices(&best.shadow_prices))?,
            fixed: (for_ever - priced) * self.discounted(clock, self.horizon),
            goal: Some(goal),
            caveat: None,
        })
    }

    /// The latest answer is kept, since drawing a rival schedule changes nothing of it.
    pub fn search<'a>(
        &self,
        lab: &Lab,
        system: &System<'a>,
        draw: impl Fn(&Best) -> Scene + 'a,
    ) -> Result<Running<'a, Scene>, InputError> {
        let key = (lab.text.clone(), Setup::of(system), self.clone());
        let kept = LATEST
            .with_borrow(|latest| latest.as_ref().filter(|kept| kept.0 == key).map(|kept| kept.1.clone()));
        if let Some(best) = kept {
            return Ok(finished(draw(&best)));
        }
        let steps = if lab.model.clock() == Clock::Map { self.horizon as usize } else { STEPS };
        let optimiser = self.plan(lab, system)?.problem.search(steps)?;
        Ok(Box::new(Search { optimiser, key, draw: Box::new(draw), turns: 0, is_finished: false }))
    }
}

type Key = (String, Setup, Question);

thread_local!(static LATEST: RefCell<Option<(Key, Rc<Best>)>> = RefCell::default());

struct Search<'a> {
    optimiser: Optimiser<'a>,
    key: Key,
    draw: Box<dyn Fn(&Best) -> Scene + 'a>,
    turns: usize,
    is_finished: bool,
}

impl Job for Search<'_> {
    type Output = Scene;

    fn advance(&mut self) -> Step {
        let done = self.optimiser.advance();
        self.turns += 1;
        self.is_finished = done == 1.0;
        Step { done, improved: self.is_finished || self.turns.is_multiple_of(TURNS_TO_A_PICTURE) }
    }

    fn output(&self) -> Scene {
        let Some(outcome) = self.optimiser.outcome() else {
            return only_words(
                "From this start, the equations are undefined, or too stiff for the search to follow.",
            );
        };
        let outcome = if self.is_finished { calmed(self.optimiser.problem(), outcome) } else { outcome };
        let best = Rc::new(Best {
            outcome,
            is_finished: self.is_finished,
            has_converged: self.optimiser.has_converged(),
        });
        if self.is_finished {
            LATEST.set(Some((self.key.clone(), best.clone())));
        }
        (self.draw)(&best)
    }
}

/// Where the best control is a level between its bounds, equal steps zigzag round it for almost no gain. They are
/// evened out, unless that loses a millionth of the value.
fn calmed(problem: &ControlProblem, found: Outcome) -> Outcome {
    const PASSES: usize = 60;
    let (low, high) = problem.bounds();
    let mut levels = found.efforts.clone();
    for step in (0..PASSES).flat_map(|_| 0..found.efforts.len().saturating_sub(2)) {
        let [before, middle, after] = [levels[step], levels[step + 1], levels[step + 2]];
        let is_free = [before, middle, after].iter().all(|level| low < *level && *level < high);
        if is_free && (before - middle) * (after - middle) > 0.0 {
            let shift = (before - middle).abs().min((after - middle).abs()).copysign(before - middle);
            let share = (before - middle) / (before + after - 2.0 * middle);
            levels[step] -= share * shift / 2.0;
            levels[step + 1] += shift / 2.0;
            levels[step + 2] -= (1.0 - share) * shift / 2.0;
        }
    }
    let least = found.present_value() - 1e-6 * found.present_value().abs();
    problem.run(&levels).filter(|calm| calm.present_value() >= least).unwrap_or(found)
}

impl Best {
    pub fn doubt(&self) -> Option<String> {
        (self.is_finished && !self.has_converged)
            .then(|| "The search did not settle, so a better schedule may exist.".into())
    }
}
