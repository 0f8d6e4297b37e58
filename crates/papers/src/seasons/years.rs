//! The year as a map, and its fixed point.

use bionomic_core::integrate::{Output, Tolerances, solve};
use bionomic_core::maps::fixed_point;
use bionomic_core::stability::{Linearisation, Matrix, Stability};
use bionomic_core::{Clock, InputError, Stroboscope};

use super::calendar::{charts, run};
use super::{QUICK, SEASONAL, absence, and_years, effort_scale, many_seasons, steady, stocks_and_effort};
use bionomic_figures::views::equilibria::listed;
use bionomic_figures::views::{discrete, series};
use bionomic_figures::{Controls, Figure, Quantities, Scene, Settings, Verdict};

pub fn figure() -> Figure {
    let repeal = Controls::parameters(&SEASONAL)
        .0
        .into_iter()
        .filter(|control| control.name == "repeal")
        .map(|control| control.whole());
    let controls = repeal.fold(and_years(many_seasons(), 10.0).and(effort_scale()), Controls::and);
    Figure::new("years", "Year after year", controls, draw)
        .showing(&["tau", "T", "carry"])
        .case("Tax 70, Fig. 7", &[("tau", 70.0)])
        .case("No tax", &[("tau", 0.0)])
        .case("Subsidy of 3", &[("tau", -3.0)])
        .case("Subsidy of 5", &[("tau", -5.0)])
}

/// The year takes one opening day to the next. Effort is part of its state only if it is carried over.
fn year_map(
    settings: &Settings,
    tolerances: Tolerances,
) -> Result<(Stroboscope<'static>, usize), InputError> {
    let map = Stroboscope::new(
        &stocks_and_effort(&settings.including(&[("repeal", 0.0)])),
        "tau",
        12.0,
        tolerances,
    )?;
    Ok((map, if settings.get("carry") == Some(1.0) { 3 } else { 2 }))
}

/// The state on each opening day.
pub fn openings(
    settings: &Settings,
    years: u32,
    tolerances: Tolerances,
) -> Result<Vec<Vec<f64>>, InputError> {
    let days: Vec<f64> = (0..=years).map(|year| 12.0 * f64::from(year)).collect();
    let path =
        solve(&stocks_and_effort(&settings.including(&[("repeal", 0.0)])), Output::At(&days), tolerances)?;
    Ok((0..path.times.len()).map(|index| path.state(index)).collect())
}

/// The opening day that repeats, with the year map's Jacobian. `openings` supplies the guesses.
pub fn repeating(
    settings: &Settings,
    openings: &[Vec<f64>],
    tolerances: Tolerances,
) -> Option<(Vec<f64>, Matrix)> {
    let (mut map, size) = year_map(settings, tolerances).ok()?;
    let last = openings.last()?;
    let before = &openings[openings.len().saturating_sub(2)];
    // Something that is dying out has its fixed point at zero, which Newton's method would only creep towards.
    let [prey, predator] = steady::unfished(settings);
    let fleet_leaves = (settings["p"] - settings["tau"]) * settings["q"] * predator < settings["c"];
    let present = [f64::from(prey > 0.0 || last[0] > 0.9 * before[0]), 1.0, f64::from(!fleet_leaves)];
    // Years that alternate lie on either side of the fixed point, so their midpoint is tried first.
    [0.5, 1.0].into_iter().find_map(|share| {
        let guess: Vec<f64> =
            (0..size).map(|i| present[i] * (share * last[i] + (1.0 - share) * before[i])).collect();
        fixed_point(&mut map, &guess, settings["tau"], 100.0 * tolerances.relative)
    })
}

fn draw(settings: &Settings) -> Result<Scene, InputError> {
    let years = settings["years"];
    let mut quantities = Quantities::default();
    let path = run(&stocks_and_effort(settings), years)?;
    let [stocks, effort] = charts(settings, &path, years);
    let opening = |year: u32| {
        path.state(
            path.times
                .partition_point(|&month| month < 12.0 * f64::from(year) - 1e-6)
                .min(path.times.len() - 1),
        )
    };
    let guesses = if years >= 6.0 && settings["repeal"] == 0.0 {
        [1, 0].map(|back| opening(years as u32 - back)).to_vec()
    } else {
        openings(settings, 6, QUICK)?
    };
    let Some((state, jacobian)) = repeating(settings, &guesses, Tolerances { relative: 1e-7, ..QUICK })
    else {
        let verdict = Verdict::new(Stability::Undecided, "No repeating year was found").because("The search", "Newton's method, started from the last years shown, did not converge. They are not close to any year that repeats.");
        let sentence =
            series::with_stop("These years are not settling into a pattern that repeats every year.", &path);
        return Ok(Scene::new(quantities, sentence)
            .picture(stocks)
            .picture(effort)
            .picture(discrete::multipliers(&[], "multipliers"))
            .verdict(verdict));
    };
    quantities.set_each(&["x_annual", "y_annual"], Some(&state));
    let Linearisation { eigenvalues, stability, .. } = Linearisation::within(&jacobian, 1e-5, Clock::Map);
    let flips = eigenvalues.first().is_some_and(|leading| leading.im == 0.0 && leading.re < 0.0);
    let (headline, fate) = match stability {
        Stability::Stable => ("The year repeats: its fixed point is stable", "Nearby years settle into it."),
        Stability::Unstable if flips => (
            "The repeating year is unstable",
            "But a good opening brings a bad one next year, and the swing grows.",
        ),
        Stability::Unstable => ("The repeating year is unstable", "But nearby years drift away from it."),
        Stability::Undecided => {
            ("On the threshold: linearisation cannot decide", "It is on the edge of stability.")
        }
    };
    let local = format!(
        "The year's multipliers are {}. {}",
        listed("multiplier", &eigenvalues, &mut quantities),
        discrete::locally(&eigenvalues, stability, &mut quantities)
    );
    let verdict = Verdict::new(stability, headline)
        .because("Locally", local)
        .because("Jury's test", discrete::jury(&jacobian, stability, &mut quantities));
    let sentence = format!(
        "{}Under this tax, a year that opens with {{x_annual:4}} tonnes of prey and {{y_annual:4}} of predator ends as it began. {fate}",
        absence(settings)
    );
    Ok(Scene::new(quantities, series::with_stop(&sentence, &path))
        .picture(stocks)
        .picture(effort)
        .picture(discrete::multipliers(&eigenvalues, "multipliers"))
        .verdict(verdict))
}
