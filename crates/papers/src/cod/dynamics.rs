//! The two stocks through time, in the plane, and as effort grows.

use bionomic_core::integrate::{Output, Solution, Tolerances, solve};
use bionomic_core::stability::Stability;
use bionomic_core::{InputError, equilibria, linspace};
use bionomic_plot::{Axis, Chart, Creature, Ink, Mark, Marker, Route, Sea, Shoal};

use super::{
    MODEL, MORE_MATURE, ON_AN_AXIS, STARTS, TRACES, ecology, effort_axis, starts_on_an_axis, steady,
    stock_axis, years,
};
use bionomic_figures::views::economics::at_effort;
use bionomic_figures::views::equilibria::{NamedPoint, eigenvalue_plane, locally, table};
use bionomic_figures::views::{Trace, flows, phase, series};
use bionomic_figures::{Control, Controls, Figure, Scene, Settings, Verdict};

pub fn figures() -> [Figure; 4] {
    let running = || ecology().and_starts(&MODEL).and_span(40.0, 200.0, "years");
    let steps = [("growth", "Growth"), ("cannibalism", "+ cannibalism"), ("fishing", "+ fishing")];
    let building: Controls = ecology()
        .and_starts(&MODEL)
        .and(Control::choice("terms", "model so far", &steps))
        .and(Control::slider("year", "year in the diagram", 6.0, 0.0, BUILDING_YEARS));
    [
        Figure::new("fishery", "A depleted stock, and a choice of target", running(), sea)
            .showing(&["E", "alpha"]),
        Figure::new("flows", "The model, one term at a time", building, flows).showing(&["terms", "year"]),
        Figure::new("plane", "Isoclines and paths", running(), plane)
            .showing(&["E", "alpha"])
            .case("Paper's $α = 0.4$", &[])
            .case("$α = 0.6$", MORE_MATURE)
            .jump("Effort $E_0$", "E", "E_extinct"),
        Figure::new("limit", "The greatest effort that the cod can bear", ecology(), limit)
            .showing(&["E", "alpha"])
            .jump("Effort $E_0$", "E", "E_extinct"),
    ]
}

fn outcome(settings: &Settings) -> &'static str {
    match steady::living(settings, settings["E"]) {
        Some(_) if settings["E"] == 0.0 => {
            "With no fishing, the stocks settle at {x1_star} million tonnes of immature cod and {x2_star} of mature."
        }
        Some(_) => {
            "At effort {E}, the stocks settle at {x1_star} million tonnes of immature cod and {x2_star} of mature. The fleet lands {catch} a year."
        }
        None => {
            "Effort {E~E_extinct} is not below the limit $E_0 = {E_extinct:4~E}$. Both stocks dwindle together, towards nothing."
        }
    }
}

fn told(settings: &Settings, path: &Solution) -> String {
    if starts_on_an_axis(settings) { ON_AN_AXIS.into() } else { series::with_stop(outcome(settings), path) }
}

fn sea(settings: &Settings) -> Result<Scene, InputError> {
    let path = series::run(&settings.system(&MODEL), settings["span"])?;
    let drawn =
        [(Creature::SmallFish, 26.0), (Creature::Fish, 12.0)].into_iter().zip(TRACES).zip(path.last_state());
    let shoals = drawn.map(|(((creature, each), trace), stock)| Shoal {
        creature,
        ink: trace.ink,
        count: each * stock,
    });
    Ok(Scene::new(steady::quantities(settings), told(settings, &path))
        .picture(Sea { boats: settings["E"] / 20.0, shoals: shoals.collect() })
        .picture(series::chart(&path, &TRACES, years(settings["span"]), stock_axis())))
}

const BUILDING_YEARS: f64 = 25.0;

fn flows(settings: &Settings) -> Result<Scene, InputError> {
    let step = settings.choice("terms");
    let system = settings.with(&[("E", 0.0), ("b1", 0.0)][..2 - step]).system(&MODEL);
    let state = solve(&system, Output::At(&[0.0, settings["year"]]), Tolerances::DRAWING)?.last_state();
    let quantities = flows::named_quantities(&system, &state);
    let arrows = [
        (Route::InFromLeft(0), "growth", "$r_1x_1(1 − x_1/(a_1x_2))$", "growth1", Ink::Purple),
        (Route::InFromLeft(1), "growth", "$r_2x_2(1 − x_2/(a_2x_1))$", "growth2", Ink::Blue),
        (Route::OutBelow(0), "eaten", "$b_1x_1x_2$", "eaten", Ink::Muted),
        (Route::OutToRight(0), "catch", "$q_1(1 − α)Ex_1$", "h1", Ink::Orange),
        (Route::OutToRight(1), "catch", "$q_2αEx_2$", "h2", Ink::Orange),
    ];
    let diagram = flows::diagram(&TRACES, &state, &arrows[..[2, 3, 5][step]], &quantities, 2.0);
    let mut chart =
        series::chart(&series::run(&system, BUILDING_YEARS)?, &TRACES, years(BUILDING_YEARS), stock_axis())
            .sets("year");
    if step == 0 {
        chart.y = Axis { scale: bionomic_plot::Scale { max: 10.0, ..chart.y.scale }, ..chart.y };
    }
    chart.marks.insert(0, Mark::vertical(settings["year"], Ink::Text).dotted());
    let sentence = [
        "Each stock raises the other's ceiling, so with nothing to check them both grow without end.",
        "Cannibalism is the brake. In year {year}, the old eat {eaten} million tonnes of the young.",
        "In year {year}, the fleet lands {h1} million tonnes of immature cod and {h2} of mature, and {eaten} are eaten.",
    ];
    Ok(Scene::new(quantities, if starts_on_an_axis(settings) { ON_AN_AXIS } else { sentence[step] })
        .picture(diagram)
        .picture(chart))
}

pub fn plane_axes(settings: &Settings, also: &[[f64; 2]]) -> [Axis; 2] {
    let unfished = steady::state(settings, 0.0);
    [0, 1].map(|i| Trace::axis(TRACES[i]).holding(also.iter().chain([&unfished]).map(|point| point[i])))
}

fn plane(settings: &Settings) -> Result<Scene, InputError> {
    let system = settings.system(&MODEL);
    let effort = settings["E"];
    let path = series::run(&system, settings["span"])?;
    let mut quantities = steady::quantities(settings);
    let star = steady::state(settings, effort);
    let on_the_limit = (effort / steady::limit(settings) - 1.0).abs() <= 1e-12;
    let exists = !on_the_limit && star.iter().all(|x| x.is_normal());
    let points: Vec<NamedPoint> =
        exists.then(|| NamedPoint::new("P", "$P$", equilibria::at(&system, &star))).into_iter().collect();

    let axes = plane_axes(settings, &[settings.values(STARTS)]);
    let mut chart = phase::plane(&system, &TRACES, axes.clone(), STARTS);
    for corner in [[0.95, 0.08], [0.95, 0.95], [0.08, 0.95]] {
        let other = series::run(
            &system.starting_at(&[0, 1].map(|i| corner[i] * axes[i].scale.max)),
            settings["span"],
        )?;
        chart.marks.push(
            Mark::curve(series::points(&other.states[0], &other.states[1]), Ink::Muted)
                .thin()
                .directed()
                .series(phase::from_start(&other)),
        );
    }
    let chart = chart.with(phase::path(&path, [0, 1], Ink::Text)).with(phase::equilibrium_marks(&points));

    let dulac = "Weighted by $1/(x_1x_2)$, the flow has divergence $−r_1/(a_1x_2²) − r_2/(a_2x_1²)$, which is negative everywhere. So by Bendixson and Dulac there is no cycle, and every positive start ends at $P$.";
    let (second, verdict) = match points.first().filter(|named| named.is_possible()) {
        Some(named) => {
            let slopes = system.jacobian(&star);
            quantities.set("trace", slopes.trace());
            quantities.set("determinant", slopes[(0, 0)] * slopes[(1, 1)] - slopes[(0, 1)] * slopes[(1, 0)]);
            let local = format!(
                "{} Routh–Hurwitz agrees: the trace, {{trace}}, is negative and the determinant, {{determinant}}, positive.",
                locally(named, &mut quantities)
            );
            let verdict = Verdict::new(named.point.stability, "The cod persist: $P$ is stable")
                .because("The test", "Effort {E:4~E_extinct} is below $E_0 = {E_extinct:4~E}$.")
                .because("Locally", local)
                .because("Globally", dulac)
                .out_of_reach(starts_on_an_axis(settings));
            (eigenvalue_plane(&named.point.eigenvalues, "$P$", [-1.0, 0.2, 0.6]), verdict)
        }
        None => {
            let (stability, headline) = match on_the_limit {
                true => (Stability::Undecided, "On the threshold: $P$ has reached the origin"),
                false => (Stability::Unstable, "The cod collapse: there is no positive equilibrium"),
            };
            let verdict = Verdict::new(stability, headline)
                .because("The test", "Effort {E:4~E_extinct} is not below $E_0 = {E_extinct:4~E}$.")
                .because("Locally", "The equations are undefined at the origin, so there is nothing to linearise, and linearisation cannot decide.")
                .because("Globally", "With no equilibrium inside the quadrant there can be no cycle either. Paths run into the origin.");
            (series::chart(&path, &TRACES, years(settings["span"]), stock_axis()), verdict)
        }
    };
    let mut table = table(&points, &TRACES, &mut quantities).row(&[
        "the origin",
        "0",
        "0",
        "none",
        "undefined there",
        "not an equilibrium",
    ]);
    table
        .rows
        .last_mut()
        .into_iter()
        .for_each(|row| (row.stability, row.impossible) = (Some(Stability::Undecided), true));
    Ok(Scene::new(quantities, told(settings, &path))
        .picture(chart)
        .picture(second)
        .table(table)
        .verdict(verdict))
}

/// The equilibria from no effort to the limit, which the paper calls the biological curve.
pub fn track(settings: &Settings) -> Vec<[f64; 2]> {
    linspace(0.0, steady::limit(settings), 61)
        .into_iter()
        .map(|effort| steady::state(settings, effort).map(|x| x.max(0.0)))
        .collect()
}

fn limit(settings: &Settings) -> Result<Scene, InputError> {
    let [a, b, c] = steady::quadratic(settings);
    let effort = settings["E"];
    let limit = steady::limit(settings);
    let axis = effort_axis(settings);
    let f = |effort: f64| (a * effort + b) * effort + c;
    let margin = Chart::new(axis.clone(), Axis::new("room to spare, $f(E)$", -0.2, 0.4).holding([c])).with([
        Mark::curve(
            linspace(0.0, axis.scale.max, 61).into_iter().map(|effort| [effort, f(effort)]),
            Ink::Text,
        )
        .name("$f(E)$"),
        Mark::point([limit, 0.0], Marker::Diamond, Ink::Text).label("$E_0$"),
        Mark::point([effort, f(effort)], Marker::Filled, Ink::Orange).series("your setting"),
    ]);
    let [x, y] = plane_axes(settings, &[]);
    let now = steady::living(settings, effort)
        .map(|star| Mark::point(star, Marker::Filled, Ink::Orange).label("now"));
    let slide = Chart::plane(x, y).with([
        Mark::curve(track(settings), Ink::Text)
            .directed()
            .label("more effort")
            .series("equilibria as effort grows"),
        Mark::point(steady::state(settings, 0.0), Marker::Diamond, Ink::Text).label("unfished"),
    ]);
    let sentence = match now {
        Some(_) => {
            "Effort {E~E_extinct} is {used~100}% of the limit $E_0 = {E_extinct:4~E}$, and leaves {x1_star} million tonnes of immature cod and {x2_star} of mature."
        }
        None => outcome(settings),
    };
    Ok(Scene::new(steady::quantities(settings).with("used", 100.0 * effort / limit), sentence)
        .picture(at_effort(margin, effort))
        .picture(slide.with(now)))
}
