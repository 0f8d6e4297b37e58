//! One open season.

use bionomic_core::integrate::{Output, Solution, Tolerances, solve};
use bionomic_core::{InputError, System};
use bionomic_plot::{Axis, Chart, Mark};
use serde::{Deserialize, Serialize};

use super::calendar::{amount_axis, cap_line, least};
use super::{
    FISHERS, GOVERNMENT, ONE_SEASON, QUICK, TRACES, absence, effort_scale, one_season, steady, system,
};
use bionomic_figures::views::series;
use bionomic_figures::{Figure, Quantities, Scene, Settings, Setup};

pub fn figure() -> Figure {
    Figure::new("season", "One season", one_season().and(effort_scale()).defaults(&[("tau", 0.0)]), draw)
        .showing(&["tau", "scale"])
        .case("No tax, Fig. 3", &[])
        .case("Tax 20", &[("tau", 20.0)])
        .case("Tax 70, Fig. 4", &[("tau", 70.0), ("scale", 1.0)])
        .case("Tax 70, price 100", &[("tau", 70.0), ("p", 100.0)])
}

pub fn run(settings: &Settings, tolerances: Tolerances) -> Result<Solution, InputError> {
    solve(&system(settings, &ONE_SEASON), Output::Curve { until: settings["T"] }, tolerances)
}

/// One season, as the input of a job that varies some of its parameters.
#[derive(Serialize, Deserialize)]
pub struct Season {
    setup: Setup,
    pub months: f64,
}

impl Season {
    pub fn sweeping(settings: &Settings, swept: &[&str]) -> Self {
        Self { setup: Setup::sweeping(&system(settings, &ONE_SEASON), swept), months: settings["T"] }
    }

    pub fn with(&self, changes: &[(&str, f64)]) -> Option<System<'static>> {
        let mut system = self.setup.system(&ONE_SEASON);
        changes.iter().try_for_each(|&(name, value)| system.set_parameter(name, value)).ok()?;
        Some(system)
    }

    /// The state and the accounts as it closes.
    pub fn end(&self, changes: &[(&str, f64)], tolerances: Tolerances) -> Option<Vec<f64>> {
        let path = solve(&self.with(changes)?, Output::At(&[0.0, self.months]), tolerances).ok()?;
        path.stop.is_none().then(|| path.last_state())
    }

    pub fn revenues(&self, changes: &[(&str, f64)]) -> Revenues {
        self.end(changes, QUICK)
            .map_or([f64::NAN; 3], |end| [end[FISHERS], end[GOVERNMENT], end[FISHERS] + end[GOVERNMENT]])
    }
}

/// The fishers', the government's, and their sum.
pub type Revenues = [f64; 3];

pub fn revenues(settings: &Settings) -> Revenues {
    Season::sweeping(settings, &[]).revenues(&[])
}

pub fn record(end: Option<&[f64]>, quantities: &mut Quantities) {
    quantities.set_each(&["x_end", "y_end", "E_end", "fishers_revenue", "government_revenue"], end);
    quantities.set("total_revenue", end.map(|end| end[FISHERS] + end[GOVERNMENT]));
}

pub fn quantities(settings: &Settings, path: &Solution) -> Quantities {
    let mut quantities = steady::quantities(settings).with("y_least", least(&path.states[1]));
    record(Some(&path.last_state()), &mut quantities);
    quantities.with("E_most", path.states[2].iter().copied().fold(0.0, f64::max))
}

/// The two stocks and the effort, against the equilibrium that an uncapped fleet is heading for.
pub fn charts(settings: &Settings, path: &Solution, quantities: &Quantities) -> [Chart; 2] {
    let chart = |states: std::ops::Range<usize>, label: &str, top: f64| {
        let mut chart = Chart::new(
            Axis::new("months", 0.0, settings["T"]),
            amount_axis(settings, label, top, &path.states[states.clone()]),
        );
        for i in states {
            let goal = quantities.get(["x_star", "y_star", "E_star"][i]).filter(|_| settings["cap"] == 0.0);
            chart.marks.extend(goal.map(|goal| Mark::horizontal(goal, TRACES[i].ink).dashed().faint()));
            chart.marks.push(
                Mark::curve(series::points(&path.times, &path.states[i]), TRACES[i].ink)
                    .label(TRACES[i].label),
            );
        }
        chart
    };
    [chart(0..2, "stock, tonnes", 2200.0), chart(2..3, "effort, boats", 600.0).with(cap_line(settings))]
}

fn draw(settings: &Settings) -> Result<Scene, InputError> {
    let path = run(settings, QUICK)?;
    let quantities = quantities(settings, &path);
    let sentence = match quantities.get("E_star") {
        _ if !absence(settings).is_empty() => "The fleet ends the season at {E_end} boats.",
        Some(_) if settings["cap"] > 0.0 => {
            "Under the cap, the fleet peaks at {E_most} boats, and the predator falls no lower than {y_least} tonnes."
        }
        Some(_) if quantities.get("y_least") >= quantities.get("y_star") => {
            "The fleet peaks at {E_most} boats. The predator's equilibrium is {y_star} tonnes, and all season it stays above that."
        }
        Some(_) => {
            "The fleet peaks at {E_most} boats. The predator's equilibrium is {y_star~y_least} tonnes, and on the way it falls as low as {y_least~y_star}."
        }
        None => {
            "At this tax there is no equilibrium with all three. The fleet ends the season at {E_end} boats."
        }
    };
    let [stocks, effort] = charts(settings, &path, &quantities);
    Ok(Scene::new(quantities, series::with_stop(&[absence(settings), sentence].concat(), &path))
        .picture(stocks)
        .picture(effort))
}
