//! A typed model's best control over time.

use bionomic_core::control::Outcome;
use bionomic_core::{InputError, System};
use bionomic_plot::{Axis, Chart, Ink, Mark, Point};

use super::Lab;
use super::axes::{fitted, nearness};
use super::curves::{self, Curve, MOST_CURVES};
use super::plan::{Best, Leftover, Plan, Question};
use super::sayings::with_caveats;
use crate::views::{schedule, series};
use crate::{AxisSpec, Quantities, Running, Scene};

pub fn start<'a>(
    lab: &'a Lab,
    system: &System<'a>,
    question: &Question,
) -> Result<Running<'a, Scene>, InputError> {
    let plan = question.plan(lab, system)?;
    let asked = question.clone();
    question.search(lab, system, move |best| scene(lab, &asked, &plan, best))
}

pub fn time_axis(outcome: &Outcome) -> Axis {
    Axis::new("time $t$", outcome.times[0], outcome.times[outcome.efforts.len()])
}

pub fn stairs(outcome: &Outcome) -> Vec<Point> {
    let from = outcome.times[0];
    let stairs = schedule::stairs(&outcome.efforts, outcome.times[outcome.efforts.len()] - from);
    stairs.into_iter().map(|[time, level]| [from + time, level]).collect()
}

fn scene(lab: &Lab, question: &Question, plan: &Plan, found: &Best) -> Scene {
    let best = &found.outcome;
    let steps = best.efforts.len();
    let noun = question.roles.noun(lab);
    let (low, high) = question.roles.bounds;
    let bounds = [low, high].into_iter().filter(nearness(&best.efforts));
    let levels =
        fitted(&lab.lever(question.roles.control).axis_title(), bounds.chain(best.efforts.iter().copied()));
    let schedule =
        Chart::new(time_axis(best), levels).with([Mark::curve(stairs(best), Ink::Orange).name(noun)]);
    let middle = best.efforts[steps / 2];
    let mut quantities = Quantities::default()
        .with("present_value", best.present_value() + plan.fixed)
        .with("middle_effort", if middle - low < 1e-7 * (high - low) { low } else { middle })
        .with("stock_opt", plan.goal.as_ref().map(|goal| goal.state[0]))
        .with("final_value", best.final_value + plan.fixed);
    for (state, values) in lab.states.iter().zip(&best.states) {
        quantities.set(&format!("{}_end", state.name), values[steps]);
    }
    let leftover = match question.leftover {
        _ if plan.caveat.is_some() => "",
        Leftover::Nothing => "What is left at the end counts for nothing.",
        _ => "What is left at the end makes up {final_value} of that worth.",
    };
    let sentence = format!(
        "The best schedule found is worth {{present_value:5}}. Half-way, its {noun} is {{middle_effort}}. {leftover}"
    );
    let sentence = sentence.trim_end();
    let runs_out = |state: usize| {
        let most = best.states[state].iter().copied().fold(0.0, f64::max);
        best.states[state].iter().any(|&size| size <= 0.01 * most)
    };
    let mut caveats = Vec::from_iter(plan.caveat.clone());
    if plan.problem.stocks().any(runs_out) {
        caveats.push("Fishing stops when a stock runs out.".into());
    }
    if plan.caveat.is_none()
        && best.efforts.iter().filter(|&&effort| effort >= high - 1e-9 * high.abs()).count() > steps / 2
    {
        caveats.push(format!(
            "The {noun} is mostly at the top of its slider's range, and a wider range may be worth more."
        ));
    }
    caveats.extend(found.doubt());
    let curve = |(series, values): (usize, &Vec<f64>)| Curve {
        series,
        points: series::points(&best.times, values).collect(),
    };
    let curves = Vec::from_iter(best.states.iter().take(MOST_CURVES).enumerate().map(curve));
    let stocks = curves::charts(lab, &time_axis(best), AxisSpec::default(), &curves);
    stocks
        .into_iter()
        .fold(Scene::new(quantities, with_caveats(sentence, &caveats)).picture(schedule), Scene::picture)
}
