//! The likelihood over two parameters, with every other estimate at its best.

use std::cell::RefCell;
use std::rc::Rc;

use bionomic_core::fitting::{Fit, Profile};
use bionomic_core::{Clock, InputError, System};
use bionomic_plot::{Axis, Chart, Field, Ink, Key, Mark, Marker, Point, Scale};

use super::estimates::{Case, Work};
use super::history::History;
use super::{Input, charts};
use crate::lab::{Lab, only_words};
use crate::views::grid::{self, Layers, Resolution, you_are_here};
use crate::{AxisSpec, Job, Running, Scene, Step};

/// Half of the 95% point of χ² with two degrees of freedom.
const REGION: f64 = 2.995_732_273_553_991;
const PALEST: f64 = 15.0;
/// Stands for the rise where no run is possible.
const IMPOSSIBLE: f64 = 1e9;

struct Map {
    work: Rc<RefCell<Work>>,
    /// The places of the two among the estimates.
    held: [usize; 2],
    scales: [Scale; 2],
    least: f64,
    grid: Running<'static, Layers>,
    done: f64,
}

struct Mapping<'a> {
    case: Case<'a>,
    names: [String; 2],
    map: Option<Rc<RefCell<Map>>>,
}

pub fn start<'a>(
    lab: &'a Lab,
    system: System<'a>,
    mut input: Input,
) -> Result<Running<'a, Scene>, InputError> {
    let names = [0, 1].map(|axis| lab.parameters[input.chosen[axis].0].name.clone());
    let estimate = &mut input.study.evidence.estimate;
    estimate.extend(Vec::from_iter(names.iter().filter(|name| !estimate.contains(name)).cloned()));
    let mut job = Mapping { case: Case::new(lab, system, input)?, names, map: None };
    job.case.needed_work()?;
    job.find_the_map();
    Ok(Box::new(job))
}

/// Twice as wide as its interval, in logarithms where that can be, and within any range that was declared.
fn scale_about(profile: &Profile, slider: Scale, is_declared: bool) -> Scale {
    let best = profile.estimate;
    let is_positive = best > 0.0 && profile.interval[0].is_none_or(|low| low > 0.0);
    let [low, high] = match profile.interval {
        [low, high] if is_positive => {
            [low.map_or(0.2, |low| (low / best).powi(2)), high.map_or(5.0, |high| (high / best).powi(2))]
                .map(|factor| best * factor.clamp(0.1, 10.0))
        }
        [low, high] => [
            low.map_or(best - best.abs(), |low| 2.0 * low - best),
            high.map_or(best + best.abs(), |high| 2.0 * high - best),
        ],
    };
    let [low, high] = if is_declared { [low.max(slider.min), high.min(slider.max)] } else { [low, high] };
    if high - low > 1e-6 * best.abs() {
        Scale { min: low, max: high, logarithmic: is_positive && high > 12.0 * low }
    } else {
        slider
    }
}

impl Mapping<'_> {
    /// The profiles that the axes are taken from.
    fn wanted(&self) -> Vec<String> {
        let is_open =
            |axis: &usize| self.case.input.axes[*axis].min.and(self.case.input.axes[*axis].max).is_none();
        (0..2).filter(is_open).map(|axis| self.names[axis].clone()).collect()
    }

    fn axes(&self, work: &Work) -> [Axis; 2] {
        [0, 1].map(|axis| {
            let (index, slider) = self.case.input.chosen[axis];
            let is_declared = self.case.lab.model.parameters()[index].range.is_some();
            let profile =
                work.profile(&self.names[axis]).filter(|_| self.wanted().contains(&self.names[axis]));
            let scale = profile
                .map_or(Scale { logarithmic: false, ..slider }, |own| scale_about(own, slider, is_declared));
            self.case.input.axes[axis]
                .over(Axis::spanning(self.case.lab.parameters[index].axis_title(), scale))
        })
    }

    /// Takes up the latest map if it is this one, since a click on it changes only the sliders.
    fn find_the_map(&mut self) -> Option<()> {
        thread_local!(static LATEST: RefCell<Option<Rc<RefCell<Map>>>> = RefCell::default());
        let shared = self.case.work.clone()?;
        let work = shared.borrow();
        let Fit { estimates, assessment, .. } =
            work.best().filter(|_| work.done(&self.wanted(), false) == 1.0)?.clone();
        let scales = self.axes(&work).map(|axis| axis.scale);
        let held = self
            .names
            .each_ref()
            .map(|name| self.case.evidence().estimate.iter().position(|own| own == name).unwrap_or(0));
        let least = assessment.nll;
        let is_this = |map: &Map| {
            Rc::ptr_eq(&map.work, &shared) && (map.held, map.scales, map.least) == (held, scales, least)
        };
        let kept = LATEST.take().filter(|map| is_this(&map.borrow()));
        let is_quick = self.case.lab.model.clock() == Clock::Map && self.case.record.times.len() <= 200;
        let map = kept.unwrap_or_else(|| {
            let work = shared.clone();
            let resolution = if is_quick {
                Resolution { first: 8, last: 128, batch: 100 }
            } else {
                Resolution { first: 2, last: 32, batch: 1 }
            };
            let grid = grid::job(resolution, move |shares| {
                let at = [0, 1].map(|axis| scales[axis].value(shares[axis]));
                let rise =
                    best_at(&work.borrow(), &estimates, held, at).map_or(IMPOSSIBLE, |found| found.0 - least);
                // Level ground far from the ridge is not searched finely.
                [if rise < IMPOSSIBLE { rise.clamp(0.0, 2.0 * PALEST) } else { rise }]
            });
            Rc::new(RefCell::new(Map { work: shared.clone(), held, scales, least, grid, done: 0.0 }))
        });
        LATEST.set(Some(map.clone()));
        self.map = Some(map);
        Some(())
    }

    fn scene(&self) -> Result<Scene, InputError> {
        let case = &self.case;
        let work = case.needed_work()?.borrow();
        let controls = [0, 1].map(|axis| &case.lab.parameters[case.input.chosen[axis].0]);
        let here = [0, 1].map(|axis| case.system.parameters()[case.input.chosen[axis].0]);
        let mut chart = Chart::plane(self.axes(&work)[0].clone(), self.axes(&work)[1].clone());
        let mut there = None;
        if let Some((map, fit)) = self.map.as_ref().map(|map| map.borrow()).zip(work.best()) {
            chart = painted(
                map.grid.output().remove(0),
                self.axes(&work),
                controls.map(|own| own.control.as_str()),
            );
            chart = chart.with([Mark::point(
                map.held.map(|place| fit.estimates[place]),
                Marker::Diamond,
                Ink::Text,
            )
            .label("best fit")]);
            let mut values = fit.estimates.clone();
            map.held.into_iter().zip(here).for_each(|(place, value)| values[place] = value);
            there = Some(
                work.fitter
                    .assess(&best_at(&work, &fit.estimates, map.held, here).map_or(values, |found| found.1)),
            );
        }
        let quantities = case.quantities(there.as_ref(), &[]);
        let place = format!(
            "{} = {{{}:4}} and {} = {{{}:4}}",
            controls[0].symbol, controls[0].control, controls[1].symbol, controls[1].control
        );
        let others = if case.evidence().estimate.len() > 2 { ", and the rest at their best" } else { "" };
        let sentence = match (quantities.get("excess"), &there) {
            (Some(excess), _) => {
                let side = if excess <= REGION { "inside" } else { "outside" };
                format!(
                    "With {place}{others}, the negative log-likelihood is {{excess:2}} above its least. That is {side} the 95% region."
                )
            }
            (None, Some(_)) => format!("With {place}, no run could have given the data."),
            (None, None) => String::new(),
        };
        let system = there.as_ref().map_or(case.system.clone(), |own| case.system_of(own));
        let runs = charts::compared(case, &History::of(case, &system, true)?, [AxisSpec::default(); 2], "");
        let scene =
            Scene::new(quantities, case.with_doubts(&sentence)).picture(chart.with([you_are_here(here)]));
        Ok(runs.into_iter().take(1).fold(scene, Scene::picture))
    }
}

fn best_at(work: &Work, estimates: &[f64], held: [usize; 2], at: Point) -> Option<(f64, Vec<f64>)> {
    let mut values = estimates.to_vec();
    held.into_iter().zip(at).for_each(|(place, value)| values[place] = value);
    work.fitter.allows(&values).then(|| work.fitter.best_with(&values, &held))?
}

fn painted(rises: Vec<f64>, axes: [Axis; 2], handles: [&str; 2]) -> Chart {
    let side = rises.len().isqrt();
    let field = |value: fn(f64) -> f64| Field {
        name: "rise in NLL".into(),
        side,
        values: rises.iter().map(|&rise| value(rise)).collect(),
        key: Key::Ramp { min: PALEST, max: 0.0, ink: Ink::Blue },
    };
    let lines = |value: fn(f64) -> f64, level: f64| {
        grid::contour(&field(value), level, axes.each_ref()).into_iter().enumerate()
    };
    let region = lines(|rise| rise.min(2.0 * PALEST).sqrt(), REGION.sqrt()).map(|(index, line)| {
        let line = Mark::curve(line, Ink::Text).thin().series("95% region");
        if index == 0 { line.label("95% region") } else { line }
    });
    let shore = lines(|rise| f64::from(rise == IMPOSSIBLE), 0.5)
        .map(|(_, line)| Mark::curve(line, Ink::Orange).fine().series("edge of the possible"));
    let dead = Vec::from_iter(
        (0..rises.len()).filter(|&node| rises[node] == IMPOSSIBLE).map(|node| [node % side, node / side]),
    );
    let middle = [0, 1].map(|axis| {
        axes[axis].scale.value(
            dead.iter().map(|node| node[axis] as f64).sum::<f64>() / (dead.len() * (side - 1)).max(1) as f64,
        )
    });
    let words =
        (10 * dead.len() > rises.len()).then(|| Mark::words(vec![middle], "the run fails", Ink::Orange));
    let marks = Vec::from_iter(shore.chain(region).chain(words));
    grid::chart(field(|rise| if rise < 2.0 * PALEST { rise } else { f64::NAN }), axes.clone(), handles)
        .with(marks)
}

impl Job for Mapping<'_> {
    type Output = Scene;

    fn advance(&mut self) -> Step {
        if let Some(map) = &self.map {
            let mut map = map.borrow_mut();
            let step = if map.done < 1.0 { map.grid.advance() } else { Step { done: 1.0, improved: false } };
            map.done = step.done;
            return step;
        }
        let done =
            self.case.work.as_ref().map_or(1.0, |work| work.borrow_mut().advance(&self.wanted(), false));
        let has_a_map = self.find_the_map().is_some();
        Step { done: f64::from(done == 1.0 && !has_a_map), improved: has_a_map }
    }

    fn output(&self) -> Scene {
        self.scene().unwrap_or_else(|fault| only_words(&fault.0))
    }
}
