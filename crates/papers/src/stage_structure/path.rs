//! The best effort over time.

use bionomic_core::InputError;
use bionomic_plot::{Axis, Chart, Ink, Mark};

use super::economics::results;
use super::{MODEL, TRACES, time_axis};
use bionomic_figures::views::schedule::{self, Question};
use bionomic_figures::views::series;
use bionomic_figures::{Control, Controls, Figure, Quantities, Scene, Settings, Setup, Work};

const STEPS: usize = 90;

pub fn figure() -> Figure {
    let controls = Controls::parameters(&MODEL)
        .without(&["E"])
        .and_starts(&MODEL)
        .and(Control::slider("theta", "discount rate", 0.1, 0.0, 0.3).with_symbol())
        .and(Control::slider("E_max", "greatest effort", 10.0, 1.0, 25.0))
        .and(Control::slider("span", "horizon", 30.0, 10.0, 40.0))
        .defaults(&[("x1_0", 1.8), ("x2_0", 0.1), ("x3_0", 0.1)]);
    Figure::heavy(
        "path",
        "The best effort over time",
        controls,
        question,
        |question| Ok(schedule::job(question.problem(&MODEL)?, STEPS)),
        draw,
    )
    .showing(&["x3_0", "theta"])
}

fn question(settings: &Settings) -> Question {
    let [greatest, discount, horizon] = settings.values(["E_max", "theta", "span"]);
    Question { setup: Setup::of(&settings.system(&MODEL)), greatest, discount, horizon }
}

fn draw(settings: &Settings, work: &Work<Vec<f64>>) -> Result<Scene, InputError> {
    let steady = results(settings)?.get("E_OSY");
    let mut efforts = Chart::new(
        time_axis(settings),
        Axis::new("best effort found, $E$", 0.0, 12.0).holding([settings["E_max"]]),
    );
    efforts.marks.extend(steady.map(|effort| Mark::horizontal(effort, Ink::Text).dashed().label("$E_OSY$")));
    let Some(best) = question(settings).problem(&MODEL)?.follow(&work.output) else {
        return Ok(Scene::new(
            Quantities::default(),
            "At these settings the stocks change too fast for the search to follow.",
        )
        .picture(efforts));
    };
    efforts
        .marks
        .push(Mark::curve(schedule::stairs(&best.efforts, settings["span"]), Ink::Orange).name("effort"));
    let amount = Axis::new("population", 0.0, 3.0).holding(best.states.iter().flatten().copied());
    let stocks = TRACES.iter().zip(&best.states).map(|(trace, values)| {
        Mark::curve(series::points(&best.times, values), trace.ink).label(trace.label)
    });
    let stocks = Chart::new(time_axis(settings), amount).with(stocks);

    let middle = &best.efforts[2 * STEPS / 5..3 * STEPS / 5];
    let average = middle.iter().sum::<f64>() / middle.len() as f64;
    let is_steady =
        steady.is_some_and(|steady| middle.iter().all(|effort| (effort - steady).abs() < 0.05 * steady));
    let sentence = match best.present_value() {
        _ if !work.is_finished => "Searching. The best schedule so far is worth {present_value:4}.",
        _ if settings["x1_0"] == 0.0 => {
            "This start has no plankton, and none can appear. The best schedule found is worth {present_value:4}."
        }
        ..=0.0 => "No schedule makes a profit here, so the best is not to fish.",
        _ if is_steady => {
            "The best schedule found, worth {present_value:4}, settles at effort {E_middle}. The steady optimum is {E_OSY}."
        }
        _ => {
            "The best schedule found is worth {present_value:4}. In mid-course its effort averages {E_middle}."
        }
    };
    let quantities = Quantities::default()
        .with("present_value", best.present_value())
        .with("E_middle", average)
        .with("E_OSY", steady);
    Ok(Scene::new(quantities, sentence).picture(efforts).picture(stocks))
}
