//! A typed model's best effort over time.

use bionomic_core::InputError;
use bionomic_core::control::{Problem, Terms};
use bionomic_plot::{Axis, Chart, Ink, Mark};

use super::figures::effort;
use super::{Lab, fitted, only_words, staged};
use crate::kit::{Figure, Job, Quantities, Scene, Settings};
use crate::views::{schedule, series};

pub fn start(lab: &'static Lab, _: &Figure, settings: Settings) -> Result<Box<dyn Job>, InputError> {
    let index = effort(lab).unwrap_or_default();
    let (entry, declared, horizon) =
        (&lab.parameters[index], &lab.model.parameters()[index], settings["span"]);
    let bounds = declared
        .range
        .map_or((0.0, if declared.value > 0.0 { 3.0 * declared.value } else { 1.0 }), |range| {
            (range.min, range.max)
        });
    let terms =
        Terms { effort: &entry.control, rent: "rent", bounds, discount: settings["discount"], horizon };
    let (problem, judge) =
        (Problem::new(&lab.system(&settings), terms)?, Problem::new(&lab.system(&settings), terms)?);
    Ok(staged(schedule::job(problem, 120), move |efforts| {
        let Some(best) = judge.follow(efforts) else {
            return only_words(
                "From this start, the equations are undefined, or too stiff for the search to follow.",
            );
        };
        let time = || Axis::new("time $t$", 0.0, horizon);
        let plan = Chart::new(time(), fitted(&entry.title, [bounds.0, bounds.1])).with([Mark::curve(
            schedule::stairs(efforts, horizon),
            Ink::Orange,
        )
        .name("effort")]);
        let shown = &best.states[..best.states.len().min(8)];
        let curves = shown.iter().enumerate().map(|(state, values)| {
            Mark::curve(series::points(&best.times, values), lab.trace(state).ink)
                .label(lab.trace(state).label)
        });
        let quantities = Quantities::default()
            .with("present_value", best.present_value())
            .with("middle_effort", efforts[efforts.len() / 2]);
        Scene::new(quantities, "The best schedule found is worth {present_value:5}. Half-way, its effort is {middle_effort}. What is left at the end counts for nothing.")
            .picture(plan)
            .picture(Chart::new(time(), fitted("", shown.iter().flatten().copied())).with(curves))
    }))
}
