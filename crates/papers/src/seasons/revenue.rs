//! Who gains: through time, and against the tax.

use bionomic_core::InputError;
use bionomic_plot::{Axis, Chart, Ink, Mark, Marker, Scale};

use super::calendar::{curve, run, shaded};
use super::season::{Revenues, Season, revenues};
use super::{FISHERS, GOVERNMENT, SEASONAL, absence, and_years, many_seasons, one_season, system};
use bionomic_figures::views::bifurcation::at_value;
use bionomic_figures::views::line::{self, Line};
use bionomic_figures::views::series;
use bionomic_figures::{Figure, Quantities, Running, Scene, Settings, Work};

const PARTIES: [(&str, Ink); 3] =
    [("fishers", Ink::Orange), ("government", Ink::Purple), ("country", Ink::Gold)];
const TAXES: Scale = Scale { min: -20.0, max: 95.0, logarithmic: false };

pub fn figures() -> [Figure; 2] {
    [
        Figure::heavy(
            "revenue",
            "A season's revenue against the tax",
            one_season(),
            |settings| Season::sweeping(settings, &["tau"]),
            |season| Ok(against(season, "tau", TAXES)),
            by_tax,
        )
        .showing(&["tau", "p"])
        .jump("Best for the country", "tau", "best")
        .case("Price 100", &[("p", 100.0), ("tau", 75.0)]),
        Figure::new(
            "earnings",
            "Revenue to date",
            and_years(many_seasons(), 1.0).defaults(&[("tau", 15.0)]),
            to_date,
        )
        .showing(&["tau", "years", "carry"])
        .case("Tax 15, Fig. 8", &[("years", 4.0)])
        .case("Tax 70, Fig. 9", &[("years", 4.0), ("tau", 70.0)]),
    ]
}

/// A job for the three revenues as one control moves.
pub fn against(season: Season, name: &'static str, scale: Scale) -> Running<'static, Line<Revenues>> {
    line::job(512, 17, move |share| season.revenues(&[(name, scale.value(share))]))
}

/// That job's curves, the revenues at the reader's own setting, and the `best` setting for the country.
pub fn chart(
    settings: &Settings,
    work: &Work<Line<Revenues>>,
    name: &'static str,
    along: Axis,
) -> (Chart, Quantities) {
    let rows = &work.output;
    let now = revenues(settings);
    let scale = along.scale;
    let best = rows
        .iter()
        .filter(|row| row.result[2].is_finite())
        .max_by(|a, b| a.result[2].total_cmp(&b.result[2]));
    let mut chart = Chart::new(
        along,
        Axis::new("revenue in a season, baht", -50_000.0, 200_000.0)
            .holding(rows.iter().flat_map(|row| row.result)),
    );
    for (party, (label, ink)) in PARTIES.into_iter().enumerate().rev() {
        let curve =
            Mark::curve(rows.iter().map(|row| [scale.value(row.share), row.result[party]]), ink).label(label);
        chart.marks.extend([
            if party == 1 { curve.dashed() } else { curve },
            Mark::point([settings[name], now[party]], Marker::Filled, ink)
                .series(format!("{label}, at your setting")),
        ]);
    }
    let mut quantities = Quantities::default()
        .with("best", best.map(|row| scale.snap(scale.value(row.share), 0.5)))
        .with("best_total", best.map(|row| row.result[2]));
    quantities.set_each(&["fishers_revenue", "government_revenue", "total_revenue"], Some(&now));
    (at_value(chart, name, settings[name]), quantities)
}

fn by_tax(settings: &Settings, work: &Work<Line<Revenues>>) -> Result<Scene, InputError> {
    let (chart, quantities) = chart(settings, work, "tau", Axis::spanning("tax $τ$, baht a tonne", TAXES));
    let sentence = "At a tax of {tau}, the country's revenue for the season is {total_revenue} baht. The government's part is {government_revenue}, and the fishers' {fishers_revenue}.";
    Ok(Scene::new(quantities, [absence(settings), sentence].concat())
        .picture(chart)
        .readouts(&[("the best tax for the country", "{best}")]))
}

fn to_date(settings: &Settings) -> Result<Scene, InputError> {
    let years = settings["years"];
    let response = settings["phi"];
    let path = run(&system(settings, &SEASONAL), years)?;
    let effort = &path.states[2];
    let fishers = &path.states[FISHERS];
    let government = &path.states[GOVERNMENT];
    let country: Vec<f64> = fishers.iter().zip(government).map(|(a, b)| a + b).collect();
    let growth: Vec<f64> = effort.iter().map(|now| (now - effort[0]) / response).collect();
    let own = shaded(
        settings,
        years,
        Axis::new("fishers' revenue to date, baht", -2000.0, 8000.0)
            .holding(fishers.iter().chain(&growth).copied()),
    )
    .with([
        curve(&path, years, fishers.iter().copied(), Ink::Orange).label("revenue").series("fishers' revenue"),
        curve(&path, years, growth.iter().copied(), Ink::Text).thin().dashed().label("$(E − E_0)/φ$"),
    ]);
    let parties =
        [fishers, government, &country].into_iter().zip(PARTIES).rev().map(|(values, (label, ink))| {
            let curve = curve(&path, years, values.iter().copied(), ink).label(label);
            if ink == Ink::Purple { curve.dashed() } else { curve }
        });
    let all = shaded(
        settings,
        years,
        Axis::new("everyone's revenue to date, baht", -20_000.0, 100_000.0)
            .holding(country.iter().chain(government).copied()),
    )
    .with(parties);
    let last = path.times.len() - 1;
    let quantities = Quantities::default()
        .with("fishers_total", fishers[last])
        .with("government_total", government[last])
        .with("growth", growth[last]);
    let reason = match (settings["cap"] > 0.0, years > 1.0 && settings.choice("carry") == 0) {
        (true, _) => "Under a cap, profit need not turn into boats, so the two curves can part.",
        (_, true) => "Each restart resets the fleet but not the accounts, so the two curves part.",
        _ => "The fishers' sum is exactly the growth of the fleet, divided by $φ$.",
    };
    let sentence = format!(
        "{}In all, the fishers' revenue is {{fishers_total}} baht and the government's {{government_total}}. {reason}",
        absence(settings)
    );
    Ok(Scene::new(quantities, series::with_stop(&sentence, &path)).picture(own).picture(all))
}
