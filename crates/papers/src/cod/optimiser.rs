//! Beat the optimiser; and why pulses beat the steady state.

use bionomic_core::InputError;
use bionomic_core::control::Outcome;
use bionomic_core::economics::SteadyState;
use bionomic_core::integrate::{Output, Tolerances, solve};
use bionomic_plot::{Axis, Chart, Ink, Mark, Point};

use super::approach::{Course, Policies, controls, question};
use super::economics::{self, Economy, NO_PROFIT};
use super::{MODEL, ON_AN_AXIS, STARTS, TRACES, starts_on_an_axis, steady, stock_axis, years};
use bionomic_figures::views::schedule::{self, Question, stairs};
use bionomic_figures::views::series::points;
use bionomic_figures::{Control, Controls, Figure, Memo, Quantities, Running, Scene, Settings, Setup, Work};

const READERS_STEPS: usize = 120;
const SOLVERS_STEPS: usize = 240;

pub fn figures() -> [Figure; 2] {
    let drawn = controls().and(
        Control::list("schedule", "your schedule", READERS_STEPS, 25.0, 100.0)
            .unit("% of the greatest effort, as level*steps"),
    );
    let length = |name, label, default, min| Control::slider(name, label, default, min, 6.0).unit("years");
    let pulsed = Controls::parameters(&MODEL)
        .without(&["E"])
        .and(length("closed", "closed for", 2.0, 0.0))
        .and(length("open", "then flat out for", 1.5, 0.1));
    [
        Figure::heavy("optimiser", "Beat the optimiser", drawn, ask, start, contest)
            .showing(&["schedule", "alpha"])
            .jump("Constant optimum", "schedule", "constant")
            .jump("The paper's policy", "schedule", "paper")
            .jump("Copy the best found", "schedule", "best"),
        Figure::new("pulses", "Pulse fishing, year after year", pulsed, pulses).showing(&["closed", "open"]),
    ]
}

fn ask(settings: &Settings) -> Question {
    question(settings, settings.values(STARTS), settings["horizon"])
}

fn start(question: Question) -> Result<Running<'static, Vec<f64>>, InputError> {
    Ok(schedule::job(question.problem(&MODEL)?, SOLVERS_STEPS))
}

/// An effort through time as the reader's kind of schedule: whole percentages, averaged over each step.
fn copied(effort_at: impl Fn(f64) -> f64, settings: &Settings) -> Vec<f64> {
    const SAMPLES: usize = 10;
    let fine = settings["horizon"] / (READERS_STEPS * SAMPLES) as f64;
    let limit = steady::limit(settings);
    let total = |step: usize| {
        (0..SAMPLES).map(|k| effort_at(fine * ((step * SAMPLES + k) as f64 + 0.5))).sum::<f64>()
    };
    (0..READERS_STEPS).map(|step| (100.0 * total(step) / SAMPLES as f64 / limit).round()).collect()
}

fn contest(settings: &Settings, work: &Work<Vec<f64>>) -> Result<Scene, InputError> {
    let horizon = settings["horizon"];
    let limit = steady::limit(settings);
    let drawn = settings.list("schedule");
    let problem = ask(settings).problem(&MODEL)?;
    let yours = problem.run(&drawn.iter().map(|share| share / 100.0 * limit).collect::<Vec<_>>());
    // Drawing a schedule changes neither rival. While a slider moves, the policies wait for the search.
    static BEST: Memo<(Question, Vec<f64>), Option<Outcome>> =
        Memo::new(|(question, efforts)| question.problem(&MODEL).ok()?.run(efforts));
    static POLICIES: Memo<Question, Option<Policies>> = Memo::new(|question| {
        let terms = [("delta", question.discount), ("horizon", question.horizon)];
        Policies::of(&question.setup.settings(&MODEL).including(&terms)).ok()?.ok()
    });
    let best = BEST.get((ask(settings), work.output.clone()));
    let best = Option::as_ref(&best);
    let policies = work.is_finished.then(|| POLICIES.get(ask(settings)));
    let policies = policies.as_deref().and_then(Option::as_ref);
    let once_known = |value: &'static str| if work.is_finished { value } else { "…" };

    let mut sketch = Chart {
        sketch: Some("schedule".into()),
        ..Chart::new(years(horizon), Axis::new("effort, % of $E_0$: draw here", 0.0, 100.0))
    };
    if let Some(best) = best {
        let outline =
            stairs(&best.efforts.iter().map(|effort| 100.0 * effort / limit).collect::<Vec<_>>(), horizon);
        sketch.marks.push(Mark::area(outline.iter().copied().chain([[horizon, 0.0], [0.0, 0.0]]), Ink::Gold));
        sketch.marks.push(Mark::curve(outline, Ink::Gold).thin().faint().label("best found"));
    }
    sketch.marks.push(Mark::curve(stairs(drawn, horizon), Ink::Orange).label("yours"));
    let (Some(yours), Some(best)) = (yours, best) else {
        let why = if starts_on_an_axis(settings) {
            ON_AN_AXIS
        } else {
            "From this start the stocks change too fast to follow."
        };
        return Ok(Scene::new(Quantities::default(), why).picture(sketch));
    };

    let stocks = TRACES
        .iter()
        .zip(&yours.states)
        .map(|(trace, values)| Mark::curve(points(&yours.times, values), trace.ink).label(trace.label));
    let axis = Axis {
        label: "your stocks, million tonnes".into(),
        ..stock_axis().holding(yours.states.iter().flatten().copied())
    };
    let paper = policies.and_then(|policies| policies.bang_bang.as_ref()).map(|(_, course)| course);
    let money = Chart::new(
        years(horizon),
        Axis::new("present value so far", 0.0, 60_000.0)
            .holding([best.present_value(), yours.present_value().max(0.0)]),
    )
    .with(paper.map(|course| {
        Mark::curve(points(&course.times, &course.earned), Ink::Muted).thin().dashed().label("paper")
    }))
    .with([
        Mark::curve(points(&best.times, &best.earned), Ink::Gold).thin().label("best found"),
        Mark::curve(points(&yours.times, &yours.earned), Ink::Orange).label("yours"),
    ]);

    let mut quantities = Quantities::default()
        .with("value_yours", yours.present_value())
        .with("value_best", best.present_value())
        .with("value_paper", paper.map(Course::present_value))
        .with("value_constant", policies.map(|policies| policies.constant.present_value()))
        .with("score", 100.0 * yours.present_value() / best.present_value())
        .with("loss", -yours.present_value())
        .with("left", policies.map(|policies| share_left(&yours, &policies.goal)));
    let found = |time: f64| best.efforts[(time / horizon * SOLVERS_STEPS as f64) as usize];
    quantities.lists.push(("best".into(), copied(found, settings)));
    quantities
        .lists
        .extend(paper.map(|course| ("paper".into(), copied(|time| course.effort_at(time), settings))));
    quantities
        .lists
        .extend(policies.map(|policies| ("constant".into(), copied(|_| policies.goal.effort, settings))));
    let sentence = if work.is_finished { standing(drawn, &quantities) } else { SEARCHING };
    Ok(Scene::new(quantities, sentence)
        .picture(sketch)
        .picture(Chart::new(years(horizon), axis).with(stocks))
        .picture(money)
        .readouts(&[
            ("yours", "{value_yours}"),
            ("best found", "{value_best}"),
            ("paper's policy", once_known("{value_paper}")),
            ("constant optimum", once_known("{value_constant}")),
            (
                "stocks left, against the optimum",
                once_known(if policies.is_some() { "{left~100}%" } else { "{left}" }),
            ),
        ]))
}

/// The scarcer stock at the horizon, in per cent of its steady optimum.
fn share_left(outcome: &Outcome, goal: &SteadyState) -> f64 {
    let shares = outcome.states.iter().zip(&goal.state).map(|(values, goal)| values[values.len() - 1] / goal);
    100.0 * shares.fold(f64::MAX, f64::min)
}

const SEARCHING: &str = "The optimiser is still searching. Your schedule is worth {value_yours}.";

fn standing(drawn: &[f64], quantities: &Quantities) -> &'static str {
    let is_copy_of = |name: &str| quantities.list(name).is_some_and(|list| list == drawn);
    let [mine, best] = ["value_yours", "value_best"].map(|name| quantities.get(name).unwrap_or(0.0));
    let beats_the_paper = quantities.get("value_paper").is_some_and(|paper| mine > paper);
    match quantities.get("left") {
        _ if best <= 0.0 => "No schedule makes a profit here, so the best is not to fish.",
        _ if mine < 0.0 => "Your schedule makes a loss of {loss}. The best found is worth {value_best}.",
        _ if is_copy_of("best") => {
            "This is the optimiser's schedule, rounded to fit your steps. It is worth {value_yours}."
        }
        _ if is_copy_of("paper") => {
            "This is the paper's policy, rounded to fit your steps. It is worth {score~100}% of the best found."
        }
        _ if mine > best => {
            "Your schedule is worth {value_yours~value_best}. You have beaten the optimiser, whose answer was only the best that it found."
        }
        Some(100.0..) if beats_the_paper => {
            "Your schedule is worth {score:4~100}% of the best found. It beats the paper's policy, and leaves as many fish."
        }
        _ if beats_the_paper => {
            "Your schedule is worth {score:4~100}% of the best found. It earns more than the paper's policy, but leaves fewer fish."
        }
        _ => "Your schedule is worth {score~100}% of the best found.",
    }
}

/// One round of closing and fishing flat out, once the rounds repeat.
pub struct Round {
    pub course: Course,
    pub average_rent: f64,
}

impl Round {
    pub fn of(settings: &Settings) -> Option<Self> {
        const SETTLING_YEARS: f64 = 150.0;
        let [closed, open] = settings.values(["closed", "open"]);
        let limit = steady::limit(settings);
        let legs = [(0.0, closed), (limit, open)]
            .map(|(effort, length)| (settings.including(&[("E", effort)]).system(&MODEL), length));
        // The steady state of the average effort is close to the round that repeats.
        let mut state = steady::living(settings, limit * open / (closed + open))?.to_vec();
        for _ in 0..(SETTLING_YEARS / (closed + open)).min(60.0) as usize {
            for (system, length) in &legs {
                state = solve(&system.starting_at(&state), Output::At(&[0.0, *length]), Tolerances::DRAWING)
                    .ok()?
                    .last_state();
            }
        }
        let undiscounted = settings.including(&[
            ("x1_0", state[0]),
            ("x2_0", state[1]),
            ("delta", 0.0),
            ("horizon", closed + open),
        ]);
        let course = Course::follow(&undiscounted, &[(0.0, closed), (limit, closed + open)])?;
        Some(Self { average_rent: course.present_value() / (closed + open), course })
    }
}

fn pulses(settings: &Settings) -> Result<Scene, InputError> {
    const SHOWN: f64 = 15.0;
    static STEADY: Memo<Setup, Result<Option<SteadyState>, InputError>> = Memo::new(|setup| {
        Ok(Economy::of(&setup.settings(&MODEL))?.fishery.and_then(|fishery| fishery.maximum_rent()))
    });
    let steady = Result::clone(&STEADY.get(economics::setup(settings)))?;
    let mut quantities = Quantities::default()
        .with("rent_steady", steady.as_ref().map(|at| at.rent))
        .with("E_steady", steady.as_ref().map(|at| at.effort));
    let Some(Round { course, average_rent }) = Round::of(settings) else {
        let sentence = "With no closure, this is constant fishing at $E_0$, and the stocks collapse.";
        return Ok(Scene::new(quantities, sentence).picture(Chart::new(years(SHOWN), stock_axis())));
    };
    let [closed, open] = settings.values(["closed", "open"]);
    let starts: Vec<f64> = (0..(SHOWN / (closed + open)).ceil() as u32)
        .map(|round| f64::from(round) * (closed + open))
        .collect();
    let mut chart = Chart::new(years(SHOWN), stock_axis().holding(course.states.iter().flatten().copied()));
    let bands: Vec<Mark> =
        starts.iter().map(|began| chart.band(began + closed, began + closed + open, Ink::Orange)).collect();
    chart.marks.extend(
        bands.into_iter().enumerate().map(|(index, band)| if index == 0 { band.label("open") } else { band }),
    );
    for (i, trace) in TRACES.iter().enumerate() {
        let round = |began: f64| {
            course
                .times
                .iter()
                .zip(&course.states)
                .map(move |(time, state)| -> Point { [began + time, state[i]] })
        };
        chart
            .marks
            .extend(steady.as_ref().map(|at| Mark::horizontal(at.state[i], trace.ink).dashed().faint()));
        chart
            .marks
            .push(Mark::curve(starts.iter().flat_map(|&began| round(began)), trace.ink).label(trace.label));
    }
    quantities.set("rent_pulsed", average_rent);
    let gain = steady.as_ref().map(|at| 100.0 * (average_rent / at.rent - 1.0));
    quantities.set("gain", gain);
    quantities.set("gap", gain.map(f64::abs));
    let sentence = match gain {
        None => NO_PROFIT,
        _ if average_rent < 0.0 => {
            "These pulses make a loss. The best constant effort, {E_steady:4}, earns {rent_steady:5} a year."
        }
        Some(0.0..) => {
            "These pulses average a rent of {rent_pulsed:5~rent_steady} a year: {gap:2}% more than the {rent_steady:5~rent_pulsed} of the best constant effort, {E_steady:4}."
        }
        Some(_) => {
            "These pulses average a rent of {rent_pulsed:5~rent_steady} a year: {gap:2}% less than the {rent_steady:5~rent_pulsed} of the best constant effort, {E_steady:4}."
        }
    };
    Ok(Scene::new(quantities, sentence).picture(chart))
}
