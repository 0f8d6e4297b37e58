//! A typed model's best effort over time.

use bionomic_core::control::{ControlProblem, Optimiser, Outcome, Terms};
use bionomic_core::{InputError, System};
use bionomic_plot::{Axis, Chart, Ink, Mark};

use super::axes::{fitted, nearness};
use super::curves::{self, Curve, MOST_CURVES};
use super::needs::effort;
use super::{Lab, only_words};
use crate::views::{schedule, series};
use crate::{AxisSpec, Job, Quantities, Running, Scene, Step};

const STEPS: usize = 120;

#[derive(serde::Serialize, serde::Deserialize)]
pub struct Input {
    pub discount: f64,
    pub horizon: f64,
}

struct Policy<'a> {
    lab: &'a Lab,
    /// The effort's, among the parameters.
    index: usize,
    search: Optimiser<'a>,
    turns: usize,
    is_finished: bool,
}

pub fn start<'a>(lab: &'a Lab, system: &System<'a>, input: &Input) -> Result<Running<'a, Scene>, InputError> {
    let index = effort(lab).unwrap_or_default();
    let declared = &lab.model.parameters()[index];
    let bounds = declared
        .range
        .map_or((0.0, if declared.value > 0.0 { 3.0 * declared.value } else { 1.0 }), |range| {
            (range.min, range.max)
        });
    let terms = Terms {
        effort: &declared.name,
        rent: "rent",
        bounds,
        discount: input.discount,
        horizon: input.horizon,
    };
    let search = ControlProblem::new(system, terms)?.search(STEPS)?;
    Ok(Box::new(Policy { lab, index, search, turns: 0, is_finished: false }))
}

impl Job for Policy<'_> {
    type Output = Scene;

    fn advance(&mut self) -> Step {
        let done = self.search.advance();
        self.turns += 1;
        self.is_finished = done == 1.0;
        Step { done, improved: self.is_finished || self.turns.is_multiple_of(schedule::TURNS_TO_A_PICTURE) }
    }

    fn output(&self) -> Scene {
        match self.search.outcome() {
            Some(best) => self.draw(&best),
            None => only_words(
                "From this start, the equations are undefined, or too stiff for the search to follow.",
            ),
        }
    }
}

impl Policy<'_> {
    fn draw(&self, best: &Outcome) -> Scene {
        let lab = self.lab;
        let (from, to) = (best.times[0], best.times[STEPS]);
        let time = || Axis::new("time $t$", from, to);
        let (low, high) = self.search.problem().bounds();
        let bounds = [low, high].into_iter().filter(nearness(&best.efforts));
        let levels =
            fitted(&lab.parameters[self.index].axis_title(), bounds.chain(best.efforts.iter().copied()));
        let stairs =
            schedule::stairs(&best.efforts, to - from).into_iter().map(|[t, level]| [from + t, level]);
        let plan = Chart::new(time(), levels).with([Mark::curve(stairs, Ink::Orange).name("effort")]);
        let quantities = Quantities::default()
            .with("present_value", best.present_value())
            .with("middle_effort", best.efforts[STEPS / 2]);
        let mut sentence = String::from(
            "The best schedule found is worth {present_value:5}. Half-way, its effort is {middle_effort}. What is left at the end counts for nothing.",
        );
        let runs_out = |state: usize| {
            let most = best.states[state].iter().copied().fold(0.0, f64::max);
            best.states[state].iter().any(|&size| size <= 0.01 * most)
        };
        if self.search.problem().stocks().any(runs_out) {
            sentence += " Fishing stops when a stock runs out.";
        }
        if best.efforts.iter().filter(|&&effort| effort >= high - 1e-9 * high.abs()).count() > STEPS / 2 {
            sentence += " The effort is mostly at the top of its slider's range, and a wider range may be worth more.";
        }
        if self.is_finished && !self.search.has_converged() {
            sentence += " The search did not settle, so a better schedule may exist.";
        }
        let curve = |(series, values): (usize, &Vec<f64>)| Curve {
            series,
            points: series::points(&best.times, values).collect(),
        };
        let curves = Vec::from_iter(best.states.iter().take(MOST_CURVES).enumerate().map(curve));
        let stocks = curves::charts(lab, &time(), AxisSpec::default(), &curves);
        stocks.into_iter().fold(Scene::new(quantities, sentence).picture(plan), Scene::picture)
    }
}
