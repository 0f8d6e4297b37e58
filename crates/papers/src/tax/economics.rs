//! The greatest yield, open access, and the optimal tax.

use bionomic_core::{InputError, linspace, roots};
use bionomic_plot::{Axis, Chart, Ink, Mark, Marker};

use super::steady::{State, Steady, first_root};
use super::{MODEL, economy, tax_axis, years};
use bionomic_figures::views::bifurcation::at_value;
use bionomic_figures::views::series;
use bionomic_figures::{Controls, Figure, Quantities, Scene, Settings};

pub fn figures() -> [Figure; 2] {
    let controls = economy()
        .and_starts(&MODEL)
        .and_span(10.0, 200.0, "years")
        .ranged("tau", 0.0, 25.0)
        .defaults(&[("tau", 5.0)]);
    [
        Figure::new("yield", "Three ceilings on the yield", Controls::parameters(&MODEL), ceilings)
            .showing(&["m", "alpha2"]),
        Figure::new("optimal", "The best tax", controls, optimal)
            .showing(&["tau", "delta"])
            .jump("The optimum", "tau", "tau_opt")
            .jump("The closing tax", "tau", "tau_closure")
            .case("The paper's 20", &[("tau", 20.0)]),
    ]
}

/// The resource's shadow price, and what one more boat is worth to society: the two sides of the paper's (20).
fn valuation(steady: Steady, [resource, people, effort]: State, discount: f64) -> [f64; 2] {
    let Steady { r, s, k, l, alpha, beta, q, m, n, p, c, .. } = steady;
    let jam = (1.0 + m * effort + n * resource).powi(2);
    let brake = r * resource / k + alpha[1] * people * resource - q * n * effort * resource / jam;
    let through_people =
        (alpha[0] + alpha[1] * resource) * resource * (beta[0] + 2.0 * beta[1] * resource) * people
            / (discount + s * people / l);
    let price = p * q * effort * (1.0 + m * effort) / jam / (discount + brake + through_people);
    [price, (p - price) * q * resource * (1.0 + n * resource) / jam - c]
}

/// The taxes at which that worth changes sign.
fn candidates(steady: Steady, discount: f64) -> Vec<f64> {
    let worth = |tax: f64| Some(valuation(steady, steady.taxed(tax).fished(true)?, discount)[1]);
    let taxes = steady.closure().map_or(Vec::new(), |closure| linspace(0.0, closure, 400));
    let samples: Vec<(f64, f64)> = taxes.into_iter().filter_map(|tax| Some((tax, worth(tax)?))).collect();
    let brackets = samples.windows(2).filter(|pair| pair[0].1 * pair[1].1 < 0.0);
    brackets.filter_map(|pair| roots::bracketed(&mut |tax| worth(tax), pair[0], pair[1])).collect()
}

/// The resource at which the surplus is greatest once the people respond, and at which endless boats would take it all.
fn peaks(steady: Steady) -> [Option<f64>; 2] {
    let spare = |resource: f64| steady.spare(resource, steady.people(resource));
    let slope = |resource: f64| {
        let rise = steady.l / steady.s * (steady.beta[0] + 2.0 * steady.beta[1] * resource);
        spare(resource)
            - resource
                * (steady.r / steady.k
                    + steady.alpha[1] * steady.people(resource)
                    + (steady.alpha[0] + steady.alpha[1] * resource) * rise)
    };
    let peak = first_root(slope, steady.k).filter(|_| spare(0.0) > 0.0);
    let reached = first_root(|resource| steady.m * spare(resource) - steady.q, steady.k).unwrap_or(0.0);
    [peak, peak.map(|peak| peak.max(reached))]
}

pub fn quantities(steady: &Steady, settings: &Settings) -> Quantities {
    let mut quantities = steady.quantities(settings);
    let steady = *steady;
    let fixed = |people: f64| {
        steady.k * (steady.r - steady.alpha[0] * people).powi(2)
            / (4.0 * (steady.r + steady.alpha[1] * people * steady.k))
    };
    quantities.set("MSY_fixed_N", steady.interior().map(|star| fixed(star[1])));
    let [responding, reachable] = peaks(steady)
        .map(|peak| peak.map(|resource| resource * steady.spare(resource, steady.people(resource))));
    quantities.set_each(
        &["B_bionomic", "N_bionomic", "E_bionomic"],
        steady.taxed(0.0).interior().as_ref().map(|state| &state[..]),
    );
    if let Some(discount) = settings.get("delta") {
        let taxes = candidates(steady, discount);
        let best = taxes.first().copied().filter(|_| taxes.len() == 1);
        let state = best.and_then(|tax| steady.taxed(tax).interior());
        quantities.set_each(&["B_opt", "N_opt", "E_opt"], state.as_ref().map(|state| &state[..]));
        quantities.set("tau_opt", best);
        quantities.set("rent_opt", best.zip(state).map(|(tax, state)| tax * steady.catch(state)));
        quantities.set("shadow_price", state.map(|state| valuation(steady, state, discount)[0]));
        quantities.set("candidates", taxes.len() as f64);
    }
    quantities
        .with("MSY_Clark", fixed(0.0))
        .with("MSY_responding", responding)
        .with("MSY_reachable", reachable)
}

fn ceilings(settings: &Settings) -> Result<Scene, InputError> {
    let steady = Steady::of(settings);
    let quantities = quantities(&steady, settings);
    let [peak, reach] = peaks(steady);
    let end = steady.unfished().map_or(steady.k, |state| state[0].max(0.0));
    let hump = |people: &dyn Fn(f64) -> f64, end: f64, ink: Ink| {
        Mark::curve(
            linspace(0.0, end, 81)
                .into_iter()
                .map(|resource| [resource, resource * steady.spare(resource, people(resource))]),
            ink,
        )
    };
    let on_the_hump = |resource: f64| [resource, resource * steady.spare(resource, steady.people(resource))];
    let chart =
        Chart::new(
            Axis::new("resource $B$, tonnes", 0.0, 100.0).holding([steady.k]),
            Axis::new("surplus and catch, tonnes a year", 0.0, 45.0).holding(quantities.get("MSY_Clark")),
        )
        .with([hump(&|_| 0.0, steady.k, Ink::Muted).thin().label("no people: Clark's $rK/4$")])
        .with(steady.interior().map(|star| {
            hump(&|_| star[1], steady.k, Ink::Purple).thin().dashed().label("people held at $N*$")
        }))
        .with([hump(&|resource| steady.people(resource), end, Ink::Blue).label("people respond")])
        .with([Mark::curve(
            [0.0, steady.k].map(|resource| [resource, steady.q * resource / steady.m]),
            Ink::Orange,
        )
        .thin()
        .label("the most that boats can catch, $qB/m$")])
        .with([(peak, "greatest surplus"), (reach, "greatest within reach")].into_iter().filter_map(
            |(resource, name)| {
                Some(Mark::point(on_the_hump(resource?), Marker::Diamond, Ink::Text).series(name))
            },
        ))
        .with(steady.taxed(0.0).interior().map(|state| {
            Mark::point(on_the_hump(state[0]), Marker::Filled, Ink::Orange).label("open access")
        }));
    let sentence = match (peak, reach) {
        (None, _) => "The people use the resource faster than it grows, so there is no surplus to take.",
        _ if peak == reach => {
            "The resource can spare {MSY_responding} tonnes a year at most, and a large enough fleet could land them."
        }
        _ => {
            "The resource could spare {MSY_responding~MSY_reachable} tonnes a year, but boats get in each other's way. No fleet can go on landing more than {MSY_reachable~MSY_responding}."
        }
    };
    let readouts = [
        ("no people", "{MSY_Clark:4}"),
        ("people held fixed", "{MSY_fixed_N:4}"),
        ("people respond", "{MSY_responding:4}"),
        ("within reach", "{MSY_reachable:4}"),
    ];
    Ok(Scene::new(quantities, sentence).picture(chart).readouts(&readouts))
}

fn optimal(settings: &Settings) -> Result<Scene, InputError> {
    let steady = Steady::of(settings);
    let span = settings["span"];
    // At rest the fishers just break even, so society's whole rent is the tax.
    let rent = |tax: f64| [tax, steady.taxed(tax).interior().map_or(0.0, |state| tax * steady.catch(state))];
    let quantities = quantities(&steady, settings).with("rent", rent(steady.tau)[1]);
    let taxes = linspace(0.0, steady.closure().unwrap_or(0.0), 81).into_iter().chain([steady.p]);
    let curve: Vec<_> = taxes.map(rent).collect();
    let best = quantities.get("tau_opt");
    let rents = Chart::new(
        tax_axis(steady.p),
        Axis::new("society's rent, dollars a year", 0.0, 80.0).holding(curve.iter().map(|point| point[1])),
    )
    .with([Mark::curve(curve, Ink::Gold).name("rent")])
    .with(best.map(|tax| Mark::point(rent(tax), Marker::Diamond, Ink::Text).label("optimum")))
    .with([Mark::point(rent(steady.tau), Marker::Filled, Ink::Orange).series("your setting")]);
    let mut paths = Chart::new(years(span), Axis::new("effort $E$, boats", 0.0, 30.0));
    let mut highest = Vec::new();
    for (tax, label) in [(Some(0.0), "no tax"), (best, "optimal tax"), (Some(steady.tau), "your tax")] {
        let Some(tax) = tax else { continue };
        let path = series::run(&settings.with(&[("tau", tax)]).system(&MODEL), span)?;
        let curve = |ink: Ink| Mark::curve(series::points(&path.times, &path.states[2]), ink).label(label);
        paths.marks.push(if label == "your tax" { curve(Ink::Orange) } else { curve(Ink::Muted).thin() });
        highest.extend(&path.states[2]);
    }
    paths.y = paths.y.holding(highest);
    let is_reached = steady.interior().is_some() && !steady.is_out_of_reach(settings);
    let now = if is_reached && quantities.get("leading_real_part") > Some(0.0) {
        "At a tax of {tau} the fishery never settles, so the {rent} dollars a year of its equilibrium are not what it raises."
    } else if is_reached {
        "A tax of {tau} leaves {E_star} boats, and raises {rent} dollars a year."
    } else {
        steady.outcome(settings, &quantities)
    };
    let advice = match quantities.get("candidates") {
        _ if quantities.get("shadow_price").is_some() => {
            " The optimal tax is {tau_opt:5}, and raises {rent_opt}."
        }
        Some(2.0..) => {
            " Pontryagin's condition changes sign at {candidates} taxes here, so it does not single out an optimum."
        }
        _ => "",
    };
    let readouts = [
        ("optimal resource", "{B_opt:5}"),
        ("people", "{N_opt:6}"),
        ("boats", "{E_opt:4}"),
        ("shadow price", "{shadow_price}"),
        ("closing tax", "{tau_closure:5}"),
    ];
    Ok(Scene::new(quantities, format!("{now}{advice}"))
        .picture(at_value(rents, "tau", steady.tau))
        .picture(paths)
        .readouts(&readouts))
}
