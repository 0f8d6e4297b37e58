//! A schedule that the reader draws, against the best that can be found.

use bionomic_core::control::Outcome;
use bionomic_core::economics::RapidApproach;
use bionomic_core::{Clock, InputError, System};
use bionomic_decimal::read_decimal;
use bionomic_plot::{Axis, Chart, Ink, Mark};

use super::Lab;
use super::axes::fitted;
use super::plan::{Best, Plan, Question};
use super::policy::{stairs, time_axis};
use super::sayings::with_caveats;
use crate::views::series::points;
use crate::{Quantities, Running, Scene};

/// Its hyphen keeps it apart from any name in a model.
pub const SCHEDULE: &str = "your-schedule";
pub const DRAWN_STEPS: usize = 60;

#[derive(serde::Serialize, serde::Deserialize)]
pub struct Input {
    pub question: Question,
    pub drawn: Vec<f64>,
    /// Until the reader has had a try, the best schedule is not given away.
    pub is_tried: bool,
}

struct Race<'a> {
    lab: &'a Lab,
    input: Input,
    plan: Plan<'a>,
    yours: Outcome,
    /// The quickest way to the steady optimum, if it gets there in time.
    rapid: Option<RapidApproach>,
}

/// The same schedule in `count` steps, each the level at its middle.
fn resampled(levels: &[f64], count: usize) -> Vec<f64> {
    (0..count).map(|step| levels[(2 * step + 1) * levels.len() / (2 * count)]).collect()
}

pub fn start<'a>(lab: &'a Lab, system: &System<'a>, input: Input) -> Result<Running<'a, Scene>, InputError> {
    let question = input.question.clone();
    let plan = question.plan(lab, system)?;
    let steps = if lab.model.clock() == Clock::Map { question.horizon as usize } else { 2 * DRAWN_STEPS };
    let yours = plan.problem.run(&resampled(&input.drawn, steps));
    let yours = yours.ok_or_else(|| {
        InputError("Under this schedule, the equations are undefined, or too stiff to follow.".into())
    })?;
    let rapid = plan.goal.as_ref().and_then(|goal| {
        let economy = question.roles.economy(lab, system).ok()?;
        economy.rapid_approach(system.initial(), goal, question.roles.bounds, question.discount)
    });
    let race = Race { lab, rapid: rapid.filter(|way| way.arrival <= question.horizon), input, plan, yours };
    question.search(lab, system, move |best| race.scene(best))
}

impl Race<'_> {
    fn scene(&self, found: &Best) -> Scene {
        let quantities = self.quantities(&found.outcome);
        let standing = match ["value_yours", "value_best"].map(|name| quantities.get(name).unwrap_or(0.0)) {
            _ if !found.is_finished => {
                "The optimiser is still searching. Your schedule is worth {value_yours:5}."
            }
            [yours, best] if yours > best => {
                "Your schedule is worth {value_yours:5~value_best}, which beats the best found."
            }
            [yours, _] if yours < 0.0 => {
                "Your schedule makes a loss. The best found is worth {value_best:5}."
            }
            [_, best] if best > 0.0 && !self.input.is_tried => {
                "This schedule is worth {score~100}% of the best found. Draw a better one, and the best will appear beside it."
            }
            [_, 0.0] => "No schedule makes a profit here.",
            _ => "Your schedule is worth {value_yours:5}, which is {score~100}% of the best found.",
        };
        let caveats = Vec::from_iter(self.plan.caveat.clone().into_iter().chain(found.doubt()));
        let mut scene = Scene::new(quantities, with_caveats(standing, &caveats))
            .picture(self.sketch(&found.outcome))
            .picture(self.stock(&found.outcome))
            .readouts(&[("yours", "{value_yours:6}"), ("best found", "{value_best:6}")]);
        if self.rapid.is_some() {
            scene = scene.readouts(&[
                ("most rapid approach", "{value_rapid:6}"),
                ("its time of arrival", "{arrival:4}"),
            ]);
        }
        scene
    }

    fn quantities(&self, best: &Outcome) -> Quantities {
        let Self { input: Input { question, .. }, plan, yours, .. } = self;
        let [value_yours, value_best] = [yours, best].map(|outcome| outcome.present_value() + plan.fixed);
        let goal = plan.goal.as_ref();
        let value_rapid = self.rapid.zip(goal).map(|(way, goal)| match question.discount {
            0.0 => way.earned + goal.rent * (question.horizon - way.arrival),
            rate => way.earned + goal.rent * question.discounted(Clock::Flow, way.arrival) / rate,
        });
        let mut quantities = Quantities::default()
            .with("value_yours", value_yours)
            .with("value_best", value_best)
            .with("score", 100.0 * value_yours / value_best)
            .with("value_rapid", value_rapid)
            .with("arrival", self.rapid.map(|way| way.arrival))
            .with("control_opt", goal.map(|goal| goal.effort))
            .with("stock_opt", goal.map(|goal| goal.state[0]));
        for (state, values) in self.lab.states.iter().zip(&yours.states) {
            quantities.set(&format!("{}_end", state.name), values.last().copied());
        }
        // Each drawn step of a flow spans two of the optimiser's.
        let halves = resampled(&best.efforts, 2 * DRAWN_STEPS);
        let copy = match self.lab.model.clock() {
            Clock::Flow => halves.chunks(2).map(|pair| (pair[0] + pair[1]) / 2.0).collect(),
            Clock::Map => resampled(&best.efforts, DRAWN_STEPS),
        };
        let (low, high) = question.roles.bounds;
        let short = |level: f64| read_decimal(&format!("{level:.2e}")).unwrap_or(level).clamp(low, high);
        quantities.lists.push(("best".into(), copy.into_iter().map(short).collect()));
        quantities.lists.extend(goal.map(|goal| ("steady".into(), vec![short(goal.effort); DRAWN_STEPS])));
        if goal.is_none() {
            // A button that names it is then out of reach, and no mistake.
            quantities.set("steady", None);
        }
        quantities
    }

    fn sketch(&self, best: &Outcome) -> Chart {
        let roles = &self.input.question.roles;
        let (low, high) = roles.bounds;
        let title = format!("{}: draw here", self.lab.lever(roles.control).axis_title());
        let time = time_axis(best);
        let floor = [[time.scale.max, low], [time.scale.min, low]];
        let rival = [
            Mark::area(stairs(best).into_iter().chain(floor), Ink::Gold),
            Mark::curve(stairs(best), Ink::Gold).thin().label("best found"),
        ];
        let chart = Chart::new(time, Axis::new(title, low, high))
            .with(rival.into_iter().filter(|_| self.input.is_tried))
            .with([Mark::curve(stairs(&self.yours), Ink::Orange).label("yours")]);
        Chart { sketch: Some(SCHEDULE.into()), ..chart }
    }

    /// The first variable.
    fn stock(&self, best: &Outcome) -> Chart {
        let heights = best.states[0].iter().chain(&self.yours.states[0]).map(|size| 1.05 * size);
        let up = fitted(&self.lab.states[0].axis_title(), heights.chain([0.0]));
        let goal = self.plan.goal.iter();
        let rival = Mark::curve(points(&best.times, &best.states[0]), Ink::Gold).thin().label("best found");
        let yours = Mark::curve(points(&self.yours.times, &self.yours.states[0]), self.lab.trace(0).ink);
        Chart::new(time_axis(best), up)
            .with(
                goal.map(|goal| {
                    Mark::horizontal(goal.state[0], Ink::Muted).dotted().series("steady optimum")
                }),
            )
            .with(self.input.is_tried.then_some(rival))
            .with([yours.label("yours")])
    }
}
