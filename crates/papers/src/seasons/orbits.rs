//! How the seasons open in the long run, at every tax.

use bionomic_core::integrate::Tolerances;
use bionomic_core::maps::{Attractor, period};
use bionomic_core::{Family, InputError, Stroboscope};
use bionomic_plot::{Axis, Ink, Scale};
use serde::{Deserialize, Serialize};

use super::{QUICK, absence, cheapest_model, one_season, stocks_and_effort};
use bionomic_figures::views::bifurcation::at_value;
use bionomic_figures::views::discrete::{self, Orbit, Orbits};
use bionomic_figures::views::line;
use bionomic_figures::{Figure, Quantities, Running, Scene, Settings, Setup, Work};

const TAXES: Scale = Scale { min: -10.0, max: 20.0, logarithmic: false };
/// A node at every tenth of a baht, where the slider stops.
const CELLS: usize = 300;

/// Enough to see where the years are going.
const ROUGH: Tolerances = Tolerances { relative: 1e-5, absolute: 1.0 };
/// An exponent comes from the difference of two nearly equal years, which the solver's error must not swamp.
const FINE: Tolerances = Tolerances { relative: 1e-8, ..QUICK };

/// The years of one step of the job, which must be brief.
const STRETCH: usize = 8;
const SETTLING_YEARS: usize = 7 * STRETCH;
const MEASURED_YEARS: usize = 4 * STRETCH;

pub fn figure() -> Figure {
    let controls = one_season().ranged("tau", TAXES.min, TAXES.max).defaults(&[("tau", 5.0)]);
    Figure::heavy("orbits", "How the seasons open, in the long run", controls, ask, start, draw)
        .showing(&["tau", "T"])
}

/// The run at one tax.
struct LongRun {
    rough: Stroboscope<'static>,
    fine: Stroboscope<'static>,
    /// The start, and each opening day since.
    openings: Vec<Vec<f64>>,
    /// Of each stretch after the settling years.
    exponents: Vec<f64>,
}

impl LongRun {
    /// `None` until the run is done. A run that cannot be followed ends with no states.
    fn advance(&mut self, tax: f64) -> Option<Attractor> {
        let lost = Some(Attractor { states: Vec::new(), exponent: f64::NAN });
        if self.openings.len() > SETTLING_YEARS {
            let Some(stretch) = Attractor::of(&mut self.fine, self.openings.last()?, tax, 2, STRETCH) else {
                return lost;
            };
            self.openings.extend(stretch.states);
            self.exponents.push(stretch.exponent);
            let exponent = self.exponents.iter().sum::<f64>() / self.exponents.len() as f64;
            let states = &self.openings[SETTLING_YEARS + 1..];
            return (states.len() == MEASURED_YEARS).then(|| Attractor { states: states.to_vec(), exponent });
        }
        for _ in 0..STRETCH {
            let mut next = vec![0.0; 2];
            self.rough.apply(self.openings.last()?, tax, &mut next);
            if !next.iter().all(|stock| stock.is_finite()) {
                return lost;
            }
            self.openings.push(next);
            if period(&self.openings[self.openings.len().saturating_sub(2)..], 3e-4) == Some(1) {
                break;
            }
        }
        self.repeating(tax)
    }

    /// The stable cycle that the last years have come close to, if there is one.
    fn repeating(&mut self, tax: f64) -> Option<Attractor> {
        let recent = &self.openings[self.openings.len().saturating_sub(STRETCH)..];
        Attractor::cycle(&mut self.fine, recent.last()?, tax, period(recent, 1e-3)?, 1e-4)
    }
}

#[derive(Serialize, Deserialize)]
struct Years {
    setup: Setup,
    is_capped: bool,
}

fn ask(settings: &Settings) -> Years {
    Years { setup: Setup::sweeping(&stocks_and_effort(settings), &["tau"]), is_capped: settings["cap"] > 0.0 }
}

fn start(Years { setup, is_capped }: Years) -> Result<Running<'static, Orbits>, InputError> {
    let system = setup.system(cheapest_model(is_capped));
    let mut run = LongRun {
        rough: Stroboscope::new(&system, "tau", 12.0, ROUGH)?,
        fine: Stroboscope::new(&system, "tau", 12.0, FINE)?,
        openings: vec![system.initial()[..2].to_vec()],
        exponents: Vec::new(),
    };
    Ok(line::slow_job(CELLS, 0, move |share| {
        let found = run.advance(TAXES.value(share))?;
        run.openings.truncate(1);
        run.exponents.clear();
        Some((!found.states.is_empty()).then(|| Orbit::of(&found, |state| state[1])))
    }))
}

fn draw(settings: &Settings, work: &Work<Orbits>) -> Result<Scene, InputError> {
    let along = Axis::spanning("tax $τ$, baht a tonne", TAXES);
    let seen = Axis::new("predator as the season opens, tonnes", 900.0, 1400.0);
    let charts = discrete::orbit_charts(
        &work.output,
        &along,
        seen,
        Ink::Blue,
        Axis::new("Lyapunov exponent, per year", -4.0, 2.0),
    );
    let distance = |share: f64| (share - TAXES.share(settings["tau"])).abs();
    let nearest = work.output.iter().min_by(|a, b| distance(a.share).total_cmp(&distance(b.share)));
    let mut quantities =
        Quantities::default().with("nearest", nearest.map(|row| TAXES.snap(TAXES.value(row.share), 0.1)));
    let sentence = match nearest.and_then(|row| row.result.as_ref()) {
        None if work.is_finished => "The run could not be followed at this tax.",
        None => "The long runs are still being computed.",
        Some(&Orbit { exponent, values: ref predators }) => {
            let period = period(&Vec::from_iter(predators.iter().map(|&predator| vec![predator])), 2e-3);
            quantities =
                quantities.with("exponent", exponent).with("period", period.map(|period| period as f64));
            match period {
                None if exponent.abs() < 0.08 => {
                    "A tax of {nearest} is close to a threshold, where a hundred years do not settle the pattern. The exponent is {exponent:2}."
                }
                Some(1) => "At a tax of {nearest}, every season opens alike. The exponent is {exponent:2}.",
                Some(_) => {
                    "At a tax of {nearest}, the openings repeat every {period} years. The exponent is {exponent:2}."
                }
                None if exponent > 0.0 => {
                    "At a tax of {nearest}, the openings do not repeat, and an exponent of about {exponent:1} points to chaos."
                }
                None => {
                    "At a tax of {nearest}, the openings have not yet settled into a pattern. The exponent is {exponent:2}."
                }
            }
        }
    };
    Ok(charts
        .into_iter()
        .fold(Scene::new(quantities, [absence(settings), sentence].concat()), |scene, chart| {
            scene.picture(at_value(chart, "tau", settings["tau"]))
        }))
}
