//! The best rule, by dynamic programming.

use bionomic_core::feedback::{Policy, Problem, Solver};
use bionomic_core::{InputError, System};
use bionomic_plot::markup::literal;
use bionomic_plot::{Axis, Chart, Field, Ink, Key, Mark, Marker};

use super::Input;
use crate::lab::axes::fitted;
use crate::lab::model::Lever;
use crate::lab::sayings::with_caveats;
use crate::lab::{Lab, only_words};
use crate::views::series::points;
use crate::{Job, Quantities, Running, Scene, Step};

/// Along each side, for one variable and for two.
const POINTS: [usize; 2] = [201, 41];

struct Solving<'a> {
    lab: &'a Lab,
    system: System<'a>,
    input: Input,
    axes: Vec<Axis>,
    solver: Solver,
    policy: Result<Policy, InputError>,
    rounds: f64,
}

pub fn start<'a>(lab: &'a Lab, system: System<'a>, input: Input) -> Result<Running<'a, Scene>, InputError> {
    let levers = input.levers.as_ref().expect("the page names the control");
    let axis = |(index, entry): (usize, &crate::lab::model::Entry)| {
        let low = lab.model.states()[index].range.map_or(0.0, |range| range.min);
        let axis = Axis::new(entry.axis_title(), low, lab.reach(index));
        input.axes[index].over(axis)
    };
    let axes = Vec::from_iter(lab.states.iter().enumerate().map(axis));
    if axes.iter().any(|axis| axis.scale.logarithmic) {
        return Err(InputError(
            "The stocks are tried at even spaces, so their axes cannot be logarithmic.".into(),
        ));
    }
    let problem = Problem {
        control: &lab.parameter(levers.control).name,
        bounds: levers.bounds,
        rent: &levers.rent,
        discount: levers.discount,
        region: &Vec::from_iter(axes.iter().map(|axis| (axis.scale.min, axis.scale.max))),
        points: POINTS[axes.len() - 1],
    };
    let mut solver = Solver::new(&system, problem)?;
    // One variable is quick, and a rule that is half found would only flicker.
    while solver.advance()? && axes.len() == 1 {}
    let policy = Ok(solver.policy());
    Ok(Box::new(Solving { lab, system, input, axes, solver, policy, rounds: 0.0 }))
}

impl Job for Solving<'_> {
    type Output = Scene;

    fn advance(&mut self) -> Step {
        self.rounds += 1.0;
        let has_more = if self.axes.len() == 1 { Ok(false) } else { self.solver.advance() };
        if has_more == Ok(true) {
            return Step { done: self.rounds / (self.rounds + 4.0), improved: false };
        }
        self.policy = has_more.map(|_| self.solver.policy());
        self.rounds = f64::INFINITY;
        Step { done: 1.0, improved: true }
    }

    fn output(&self) -> Scene {
        self.policy.as_ref().map_or_else(|fault| only_words(&fault.0), |policy| self.scene(policy))
    }
}

impl Solving<'_> {
    /// The variables and quantities at a state, with this control and no noise.
    fn series_at(&self, state: &[f64], control: f64) -> Vec<f64> {
        let lever = Lever::Parameter(self.input.levers.as_ref().map_or(0, |levers| levers.control));
        [state, &lever.moved(&self.system, control).quantities(state)].concat()
    }

    fn scene(&self, policy: &Policy) -> Scene {
        let Self { lab, input, axes, .. } = self;
        let control = lab.parameter(input.levers.as_ref().map_or(0, |levers| levers.control));
        let start = self.system.initial();
        let shares = Vec::from_iter(axes.iter().zip(start).map(|(axis, &value)| axis.scale.share(value)));
        let is_inside =
            axes.iter().zip(start).all(|(axis, value)| (axis.scale.min..=axis.scale.max).contains(value));
        let at_the_start = |values: &[f64]| match shares[..] {
            _ if !is_inside => None,
            [across, up] => Some(field("", values).at([across, up])),
            _ => {
                let place = shares[0] * (values.len() - 1) as f64;
                let cell = (place as usize).min(values.len() - 2);
                Some(values[cell] + (place - cell as f64) * (values[cell + 1] - values[cell]))
            }
        };
        let best = at_the_start(&policy.control);
        let mut quantities =
            Quantities::default().with("control_best", best).with("value", at_the_start(&policy.value));
        let series = best.map(|best| self.series_at(start, best));
        for (index, name) in lab.series_names().enumerate().skip(start.len()) {
            quantities.set(&format!("{name}_best"), series.as_ref().map(|series| series[index]));
        }
        let sentence = match best {
            Some(_) => format!(
                "From the start, the best {} is {{control_best:4}}, and the fishery is worth {{value:4}}.",
                control.title
            ),
            None => "The start is off the axes, so its best control is not known.".into(),
        };
        let is_final = axes.len() == 1 || self.rounds.is_infinite();
        let caveats = Vec::from_iter(
            policy
                .warnings
                .iter()
                .filter(|_| is_final)
                .map(|warning| literal(&warning.replace("the box", "its axis"))),
        );
        let scene = Scene::new(quantities, with_caveats(&sentence, &caveats));
        let titles = [format!("the best {}", control.title), "what the fishery is worth".into()];
        let charts = if axes.len() == 1 { self.curves(policy, titles) } else { self.maps(policy, titles) };
        charts.into_iter().fold(scene, Scene::picture)
    }

    fn curves(&self, policy: &Policy, [rule, worth]: [String; 2]) -> [Chart; 2] {
        let Self { lab, input, axes, .. } = self;
        let stocks = &policy.states[0];
        let rows = Vec::from_iter(
            stocks.iter().zip(&policy.control).map(|(&stock, &control)| self.series_at(&[stock], control)),
        );
        let others = Vec::from_iter(
            input.plotted.iter().map(|&series| Vec::from_iter(rows.iter().map(|row| row[series]))),
        );
        let heights = others.iter().flatten().chain(&policy.control).copied();
        let named = input.plotted.iter().zip(&others).zip([Ink::Blue, Ink::Green, Ink::Purple, Ink::Orange]);
        let up = input.axes[1]
            .holding(&lab.parameter(input.levers.as_ref().map_or(0, |levers| levers.control)).unit, heights);
        let chart = |up: Axis, marks: Vec<Mark>| {
            let start = Mark::vertical(self.system.initial()[0], Ink::Muted).dotted().series("start");
            Chart::new(axes[0].clone(), up).with([start]).with(marks).sets(&lab.states[0].control)
        };
        let marks = named.map(|((&series, values), ink)| {
            Mark::curve(points(stocks, values), ink).label(lab.plain_title(&lab.series(series).name))
        });
        [
            chart(
                up,
                marks.chain([Mark::curve(points(stocks, &policy.control), Ink::Gold).label(rule)]).collect(),
            ),
            chart(
                fitted(&worth, policy.value.iter().copied()),
                vec![Mark::curve(points(stocks, &policy.value), Ink::Green).name("worth")],
            ),
        ]
    }

    fn maps(&self, policy: &Policy, [rule, worth]: [String; 2]) -> [Chart; 2] {
        let start = [0, 1].map(|state| self.system.initial()[state]);
        [field(&rule, &policy.control), field(&worth, &policy.value)].map(|field| {
            Chart { field: Some(field), ..Chart::plane(self.axes[0].clone(), self.axes[1].clone()) }
                .with([Mark::point(start, Marker::Diamond, Ink::Text).label("start")])
                .sets_both([0, 1].map(|state| &*self.lab.states[state].control))
        })
    }
}

/// A policy's lists go up each column, and a field's along each row.
fn field(name: &str, values: &[f64]) -> Field {
    let side = POINTS[1];
    let scale = fitted("", values.iter().copied()).scale;
    Field {
        name: name.into(),
        side,
        values: (0..side * side).map(|node| values[node % side * side + node / side]).collect(),
        key: Key::Ramp { min: scale.min, max: scale.max, ink: Ink::Blue },
    }
}
