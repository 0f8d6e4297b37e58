//! An array's classes: side by side at one time, or as a map against the time.

use bionomic_core::{Clock, InputError, System, array_and_index};
use bionomic_plot::markup::literal;
use bionomic_plot::{Axis, Chart, Field, Ink, Key, Mark};

use super::Lab;
use super::axes::fitted;
use super::curves::{self, Run};
use crate::views::series::{points, with_stop};
use crate::{Control, Quantities, Scene, unknown};

/// Its hyphen keeps it apart from any name in a model.
pub const MOMENT: &str = "time-share";
/// Nodes along each side of the map, at least.
const SIDE: usize = 240;

#[derive(serde::Serialize, serde::Deserialize)]
pub struct Input {
    /// Its series are the classes, in order.
    pub curves: curves::Input,
    /// In per cent of the time shown. Without one, the whole run is mapped.
    pub moment: Option<f64>,
}

pub fn moment() -> Control {
    Control::slider(MOMENT, "how far through the run", 100.0, 0.0, 100.0).unit("%")
}

pub fn look_up(lab: &Lab, names: &[String]) -> Result<Vec<usize>, InputError> {
    let arrays = lab.array_names();
    let name = match names {
        [] => arrays[0],
        [only] => only,
        _ => {
            return Err(InputError(
                "This view shows one array. Give its name alone, as in “plot: n”.".into(),
            ));
        }
    };
    let classes = Vec::from_iter(lab.classes_of(name).into_iter().map(|class| class.1));
    if classes.is_empty() { Err(unknown("array", name, arrays.into_iter())) } else { Ok(classes) }
}

struct Classes<'a> {
    run: Run,
    indices: Vec<f64>,
    /// Of the whole array, in markup.
    title: String,
    unit: &'a str,
    totals: Vec<f64>,
}

pub fn scene(lab: &Lab, system: &System, input: &Input) -> Result<Scene, InputError> {
    let run = Run::of(lab, system, &input.curves, None)?;
    let named =
        Vec::from_iter(run.plotted.iter().filter_map(|&series| array_and_index(&lab.series(series).name)));
    let known = lab.model.states().iter().chain(lab.model.quantities()).nth(run.plotted[0]);
    let label = known.map(|known| literal(&known.label)).filter(|label| !label.is_empty());
    let total = |time: usize| run.plotted.iter().map(|&series| run.values(series)[time]).sum();
    let classes = Classes {
        indices: named.iter().map(|class| class.1 as f64).collect(),
        title: label.unwrap_or(literal(named[0].0)),
        unit: curves::shared_unit(lab, run.plotted.iter().copied()),
        totals: (0..run.solution.times.len()).map(total).collect(),
        run,
    };
    let last = classes.totals.len() - 1;
    let now = input.moment.map_or(last, |share| (share / 100.0 * last as f64).round() as usize);
    let (mut quantities, _) = classes.run.ending(lab, &input.curves);
    let sentence = classes.describe(now, &mut quantities);
    let first = match input.moment {
        Some(_) => classes.bars(now, input),
        None => classes.map(lab.model.clock()),
    };
    let mark = input
        .moment
        .map(|_| Mark::vertical(classes.run.solution.times[now], Ink::Muted).dotted().series("shown"));
    let over_time = Chart::new(
        classes.run.time.clone(),
        fitted(&classes.axis_title("all classes: "), classes.totals.iter().copied()),
    )
    .with([Mark::curve(points(&classes.run.solution.times, &classes.totals), Ink::Blue).name("total")])
    .with(mark);
    Ok(Scene::new(quantities, with_stop(&sentence, &classes.run.solution)).picture(first).picture(over_time))
}

impl Classes<'_> {
    fn axis_title(&self, before: &str) -> String {
        format!("{before}{}{}{}", self.title, if self.unit.is_empty() { "" } else { ", " }, self.unit)
    }

    fn at(&self, time: usize) -> Vec<f64> {
        self.run.plotted.iter().map(|&series| self.run.values(series)[time]).collect()
    }

    fn axis(&self) -> Axis {
        Axis::new("class", self.indices[0] - 0.5, self.indices[self.indices.len() - 1] + 0.5)
    }

    fn describe(&self, now: usize, quantities: &mut Quantities) -> String {
        let values = self.at(now);
        let largest =
            self.indices.iter().zip(&values).reduce(|best, next| if next.1 > best.1 { next } else { best });
        let weighted: f64 = self.indices.iter().zip(&values).map(|(index, value)| index * value).sum();
        let are_amounts = values.iter().all(|&value| value >= 0.0) && self.totals[now] > 0.0;
        quantities.set("t_shown", self.run.solution.times[now]);
        quantities.set("total", self.totals[now]);
        quantities.set("largest_class", largest.map(|class| *class.0));
        quantities.set("mean_class", are_amounts.then(|| weighted / self.totals[now]));
        let shape = if are_amounts {
            " The largest is class {largest_class}, and the mean class is {mean_class}."
        } else {
            ""
        };
        format!("At $t = {{t_shown:4}}$, the classes add up to {{total:4}} {}", self.unit)
            .trim_end()
            .to_string()
            + "."
            + shape
    }

    /// On an axis that holds the whole run, so that it stays still while the time moves.
    fn bars(&self, now: usize, input: &Input) -> Chart {
        let all = self.run.plotted.iter().flat_map(|&series| self.run.values(series)).copied();
        let up = input.curves.axes[1].holding(&self.axis_title(""), all.chain([0.0]));
        let floor = if up.scale.logarithmic { up.scale.min } else { 0.0 };
        let values = self.at(now);
        let half = if values.len() > 60 { 0.5 } else { 0.38 };
        let bars = self.indices.iter().zip(&values).filter(|bar| bar.1.is_finite()).map(|(&x, &y)| {
            let y = if up.scale.logarithmic { y.max(floor) } else { y };
            Mark::area([[x - half, floor], [x - half, y], [x + half, y], [x + half, floor]], Ink::Blue)
                .strong()
                .ornament()
        });
        let start = self.indices.iter().zip(self.at(0)).flat_map(|(&x, y)| [[x - 0.5, y], [x + 0.5, y]]);
        Chart::new(self.axis(), up.clone()).with(bars).with([
            Mark::curve(start, Ink::Muted).thin().dashed().label("at the start").ornament(),
            Mark::curve(points(&self.indices, &values), Ink::Blue).hidden().name(&self.title),
        ])
    }

    /// Each class is shown against its own greatest value, or the few old would never be seen beside the many young.
    fn map(&self, clock: Clock) -> Chart {
        let Run { solution, time, plotted, .. } = &self.run;
        let side = SIDE.max(plotted.len());
        let is_forwards = solution.times[0] <= time.scale.min;
        let step = (solution.times.get(1).unwrap_or(&time.scale.max) - solution.times[0]).abs();
        let sizes = Vec::from_iter(
            plotted.iter().map(|&series| curves::size(self.run.values(series).iter().copied())),
        );
        let value = |node: usize| {
            let class = (node / side * plotted.len() / (side - 1)).min(plotted.len() - 1);
            let along = (node % side) as f64 / (side - 1) as f64;
            let elapsed = (time.scale.max - time.scale.min) * if is_forwards { along } else { 1.0 - along };
            let index = (elapsed / step + if clock == Clock::Map { 1e-9 } else { 0.5 }) as usize;
            self.run
                .values(plotted[class])
                .get(index)
                .map_or(f64::NAN, |value| 100.0 * value / sizes[class].max(1e-300))
        };
        let values = Vec::from_iter((0..side * side).map(value));
        let min = if values.iter().any(|&value| value < 0.0) { -100.0 } else { 0.0 };
        let key = Key::Ramp { min, max: 100.0, ink: Ink::Blue };
        let field = Field { name: "% of the class’s greatest".into(), side, values, key };
        Chart { field: Some(field), ..Chart::plane(time.clone(), self.axis()) }
    }
}
