//! Two ways to the optimal steady state.

use bionomic_core::InputError;
use bionomic_core::control::{Approach, approach};
use bionomic_core::economics::SteadyState;
use bionomic_plot::{Axis, Chart, Ink, Mark, Marker, Point};

use super::dynamics::plane_axes;
use super::economics::{self, Economy, NO_PROFIT};
use super::{MODEL, MORE_MATURE, ON_AN_AXIS, STARTS, economy, starts_on_an_axis, steady, years};
use bionomic_figures::views::schedule::Question;
use bionomic_figures::{Control, Controls, Figure, Memo, Quantities, Scene, Settings, Setup, Table};

/// A path that only nears its goal has arrived when both stocks stay within this share of it.
const NEAR: f64 = 0.005;

pub fn controls() -> Controls {
    economy()
        .without(&["E"])
        .and_starts(&MODEL)
        .and(Control::slider("horizon", "horizon", 60.0, 20.0, 100.0).unit("years"))
}

pub fn figure() -> Figure {
    Figure::new("approach", "Two ways to rebuild", controls(), draw)
        .showing(&["x1_0", "x2_0"])
        .case("Paper's Fig. 12", &[])
        .case("Fig. 13", MORE_MATURE)
        .case("From a full sea", &[("x1_0", 1.88), ("x2_0", 2.24)])
}

pub fn question(settings: &Settings, start: [f64; 2], horizon: f64) -> Question {
    let setup = Setup::of(&settings.system(&MODEL).starting_at(&start));
    Question { setup, greatest: steady::limit(settings), discount: settings["delta"], horizon }
}

/// A course of efforts, followed to the horizon.
#[derive(Default)]
pub struct Course {
    /// Each effort, and when it ends.
    pub legs: Vec<(f64, f64)>,
    pub times: Vec<f64>,
    pub states: Vec<Point>,
    pub earned: Vec<f64>,
}

impl Course {
    pub fn follow(settings: &Settings, legs: &[(f64, f64)]) -> Option<Self> {
        let mut course = Self {
            legs: legs.to_vec(),
            times: vec![0.0],
            states: vec![settings.values(STARTS)],
            earned: vec![0.0],
        };
        for &(effort, until) in legs {
            let began = *course.times.last()?;
            let before = *course.earned.last()?;
            let length = until.min(settings["horizon"]) - began;
            let Ok(problem) = question(settings, *course.states.last()?, length).problem(&MODEL) else {
                continue;
            };
            let leg = problem.run(&vec![effort; (5.0 * length).ceil() as usize])?;
            for i in 1..leg.times.len() {
                course.times.push(began + leg.times[i]);
                course.states.push([leg.states[0][i], leg.states[1][i]]);
                course.earned.push(before + (-settings["delta"] * began).exp() * leg.earned[i]);
            }
        }
        Some(course)
    }

    pub fn present_value(&self) -> f64 {
        self.earned[self.earned.len() - 1]
    }

    pub fn effort_at(&self, time: f64) -> f64 {
        self.legs.iter().find(|leg| time < leg.1).map_or(0.0, |leg| leg.0)
    }

    /// The larger of the two stocks' shares away from `goal`, at each time.
    pub fn gaps(&self, goal: &[f64]) -> Vec<f64> {
        self.states
            .iter()
            .map(|state| (state[0] / goal[0] - 1.0).abs().max((state[1] / goal[1] - 1.0).abs()))
            .collect()
    }

    fn outline(&self) -> Vec<Point> {
        let starts = [0.0].into_iter().chain(self.legs.iter().map(|leg| leg.1));
        starts
            .zip(&self.legs)
            .flat_map(|(from, &(effort, until))| [[from, effort], [until, effort]])
            .collect()
    }
}

/// The optimal steady state, or a sentence on why there is none.
type Target = Result<SteadyState, &'static str>;

fn goal((setup, discount): &(Setup, f64)) -> Result<Target, InputError> {
    let economy = Economy::discounted(&setup.settings(&MODEL), *discount)?;
    Ok(economy.optimum().cloned().ok_or(economy.open_access().map_or(
        NO_PROFIT,
        |_| "More effort pays right up to the collapse, so there is no steady optimum to aim at.",
    )))
}

/// The two policies that end at the optimum.
pub struct Policies {
    pub goal: SteadyState,
    pub constant: Course,
    /// `None` if one switch cannot reach the goal.
    pub bang_bang: Option<(Approach, Course)>,
}

impl Policies {
    /// The error says, as a sentence, why there are none.
    pub fn of(settings: &Settings) -> Result<Result<Self, &'static str>, InputError> {
        const LONGEST_LEG: f64 = 40.0;
        static GOAL: Memo<(Setup, f64), Result<Target, InputError>> = Memo::new(goal);
        let horizon = settings["horizon"];
        if starts_on_an_axis(settings) {
            return Ok(Err(ON_AN_AXIS));
        }
        let goal = match Result::clone(&GOAL.get((economics::setup(settings), settings["delta"])))? {
            Ok(goal) => goal,
            Err(why) => return Ok(Err(why)),
        };
        let Some(constant) = Course::follow(settings, &[(goal.effort, horizon)]) else {
            return Ok(Err(
                "One stock is so much smaller than the other that the first moments are too fast to follow.",
            ));
        };
        let way = approach(
            &settings.system(&MODEL),
            "E",
            (0.0, steady::limit(settings)),
            &goal.state,
            LONGEST_LEG,
        )?;
        let bang_bang = way.and_then(|way| {
            let legs = [
                (way.efforts[0], way.switch),
                (way.efforts[1], way.arrival),
                (goal.effort, horizon.max(way.arrival)),
            ];
            Some((way, Course::follow(settings, &legs)?))
        });
        Ok(Ok(Self { goal, constant, bang_bang }))
    }

    pub fn quantities(&self) -> Quantities {
        let gaps = self.constant.gaps(&self.goal.state);
        let last_far = gaps.iter().rposition(|&gap| gap > NEAR);
        Quantities::default()
            .with("E_opt", self.goal.effort)
            .with("arrival_constant", self.constant.times.get(last_far.map_or(0, |last| last + 1)).copied())
            .with("gap_constant", gaps.last().map(|gap| if *gap < 1e-5 { 0.0 } else { 100.0 * gap }))
            .with("value_constant", self.constant.present_value())
            .with("switch", self.bang_bang.as_ref().map(|(way, _)| way.switch))
            .with("arrival", self.bang_bang.as_ref().map(|(way, _)| way.arrival))
            .with("value_paper", self.bang_bang.as_ref().map(|(_, course)| course.present_value()))
    }
}

fn draw(settings: &Settings) -> Result<Scene, InputError> {
    let start = settings.values(STARTS);
    let policies = Policies::of(settings)?;
    let reached = policies.as_ref().map_or(Vec::new(), |policies| {
        policies.bang_bang.iter().flat_map(|(_, course)| course.states.clone()).collect()
    });
    let [x, y] = plane_axes(settings, &[&reached[..], &[start]].concat());
    let mut plane = Chart::plane(x, y).sets_both(STARTS);
    let from = Mark::point(start, Marker::Diamond, Ink::Text).label("start");
    let policies = match policies {
        Ok(policies) => policies,
        Err(why) => return Ok(Scene::new(Quantities::default(), why).picture(plane.with([from]))),
    };
    let limit = steady::limit(settings);
    let mut efforts = Chart::new(
        years(20.0).holding(policies.bang_bang.as_ref().map(|(way, _)| way.arrival.max(10.0))),
        Axis::new("fishing effort $E$", 0.0, 180.0).holding([limit]),
    );
    efforts.marks.push(Mark::horizontal(limit, Ink::Rule).dotted().label("$E_0$"));
    let courses = [(&policies.constant, "constant", Ink::Muted)]
        .into_iter()
        .chain(policies.bang_bang.iter().map(|(_, course)| (course, "bang-bang", Ink::Orange)));
    for (course, name, ink) in courses {
        let styled = |mark: Mark| if ink == Ink::Muted { mark.dashed() } else { mark }.label(name);
        plane.marks.push(styled(Mark::curve(course.states.iter().copied(), ink).directed()));
        efforts.marks.push(styled(Mark::curve(course.outline(), ink)));
    }
    let goal = Mark::point([policies.goal.state[0], policies.goal.state[1]], Marker::Filled, Ink::Text)
        .label("optimum");
    let sentence = match policies.bang_bang.as_ref().map(|(way, _)| way.efforts[0]) {
        None => {
            "From this start, no policy with one switch lands exactly on the optimum. Constant effort still nears it."
        }
        Some(0.0) => {
            "Close the fishery until year {switch:4~arrival}, then fish flat out until year {arrival:4~switch}. That lands exactly on the optimum, which effort {E_opt:4} then holds."
        }
        Some(_) => {
            "Fish flat out until year {switch:4~arrival}, then close the fishery until year {arrival:4~switch}. That lands exactly on the optimum, which effort {E_opt:4} then holds."
        }
    };
    let table = Table::new("The two policies", &["policy", "arrives in year", "present value"])
        .row(&["constant effort (to within 0.5%)", "{arrival_constant}", "{value_constant}"])
        .row(&["bang-bang", "{arrival}", "{value_paper}"]);
    let quantities = policies.quantities();
    let is_still_off = quantities.get("gap_constant") > Some(0.0);
    let gap = [("at the horizon, constant effort is off by", "{gap_constant:2}%")];
    Ok(Scene::new(quantities, sentence)
        .picture(plane.with([from, goal]))
        .picture(efforts)
        .readouts(if is_still_off { &gap } else { &[] })
        .table(table))
}
