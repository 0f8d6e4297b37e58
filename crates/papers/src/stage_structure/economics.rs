//! Yield, rent and discounting. The reference points come from the generic engine, not from closed forms.

use bionomic_core::economics::{Fishery, SteadyState};
use bionomic_core::{InputError, linspace};
use bionomic_plot::{Axis, Chart, Ink, Mark, Marker, Scale};

use super::steady::{Steady, threshold};
use super::{MODEL, effort_axis};
use bionomic_figures::views::economics::{
    ROLES, Reference, at_effort, money_chart, reference_marks, rounded_rent, sweep, table, to_the_end,
    yield_chart,
};
use bionomic_figures::{Control, Controls, Figure, Input, Quantities, Scene, Settings};

const DISCOUNT: Scale = Scale { min: 0.0, max: 100.0, logarithmic: true };

pub const NO_FISH: &str =
    "With these settings the fish die out even when nobody fishes, so there is no yield and no rent.";
pub const NO_PROFIT: &str = "At this price and cost even the first boat loses money, so nobody fishes.";

pub fn discount_rate() -> Control {
    Control {
        input: Input::Slider(DISCOUNT),
        ..Control::slider("theta", "discount rate", 0.1, 0.0, 1.0).with_symbol()
    }
}

pub fn controls() -> Controls {
    Controls::parameters(&MODEL).and(discount_rate())
}

pub fn figures() -> [Figure; 2] {
    [
        Figure::new("yield", "Four answers to “how hard?”", controls(), yield_and_rent)
            .showing(&["E", "p"])
            .jump("OSY", "E", "E_OSY")
            .jump("MEY", "E", "E_MEY")
            .jump("MSY", "E", "E_MSY")
            .jump("Open access", "E", "E_OAE"),
        Figure::new("discount", "The optimum and the discount rate", controls().without(&["E"]), discount)
            .showing(&["theta"]),
    ]
}

pub fn fishery(settings: &Settings) -> Result<Option<Fishery>, InputError> {
    let unfished = Steady::of(&settings.including(&[("E", 0.0)])).attractor();
    let reach = 2.0 * unfished.into_iter().fold(settings["a"], f64::max) + 1.0;
    if !reach.is_finite() {
        return Err(InputError("With no crowding (f = 0), these fish grow without limit.".into()));
    }
    Fishery::new(&settings.system(&MODEL).starting_at(&unfished), ROLES, &[(0.0, reach); 3])
}

pub fn references(fishery: Option<&Fishery>, settings: &Settings) -> [Reference; 4] {
    let optimum = fishery.and_then(|fishery| fishery.optimum(settings["theta"]));
    [
        Reference::new("OSY", "OSY", optimum.map(|best| best.steady)),
        Reference::new("MEY", "MEY", fishery.and_then(Fishery::maximum_rent)),
        Reference::new("MSY", "MSY", fishery.and_then(Fishery::maximum_yield)),
        Reference::new("OAE", "open access", fishery.and_then(Fishery::open_access)),
    ]
}

/// The landing, effort and entry taxes that take just the whole rent at a steady state.
pub fn taxes(at: &SteadyState) -> [f64; 3] {
    [at.rent / at.catch, at.rent / at.effort, at.rent]
}

pub fn quantities(fishery: Option<&Fishery>, references: &[Reference; 4], settings: &Settings) -> Quantities {
    let mut results = match settings.get("E") {
        Some(_) => Steady::of(settings).quantities(settings),
        None => Quantities::default(),
    };
    results.set("E_extinct", fishery.and_then(|_| threshold(settings)));
    references.iter().for_each(|reference| reference.record(&mut results));
    results.set("MSY", results.get("H_MSY"));
    results.set("OSY", results.get("H_OSY"));
    let aimed = references[0].at.as_ref().map(taxes);
    results.set_each(&["landing_tax", "effort_tax", "entry_tax"], aimed.as_ref().map(|taxes| &taxes[..]));
    results
}

pub fn results(settings: &Settings) -> Result<Quantities, InputError> {
    let fishery = fishery(settings)?;
    Ok(quantities(fishery.as_ref(), &references(fishery.as_ref(), settings), settings))
}

pub fn money_axis() -> Axis {
    Axis::new("money per unit of time", 0.0, 20.0)
}

fn yield_and_rent(settings: &Settings) -> Result<Scene, InputError> {
    let fishery = fishery(settings)?;
    let [effort, price, cost] = settings.values(["E", "p", "c1"]);
    let references = references(fishery.as_ref(), settings);
    let mut quantities = quantities(fishery.as_ref(), &references, settings);
    let states = fishery.as_ref().map_or(Vec::new(), |fishery| sweep(fishery, &effort_axis()));
    let catch = quantities.get("catch").unwrap_or(0.0);
    let rent =
        rounded_rent(&SteadyState { effort, state: Vec::new(), catch, rent: price * catch - cost * effort });
    quantities.set("rent", rent);
    quantities.set("loss", -rent);

    let catches = yield_chart(&states, effort_axis(), Axis::new("sustainable yield", 0.0, 2.0))
        .with(reference_marks(&references, |at| at.catch))
        .with([Mark::point([effort, catch], Marker::Filled, Ink::Orange).series("your setting")]);
    let revenue = to_the_end(&states, &effort_axis(), |at| price * at.catch);
    let money = money_chart(revenue, |effort| cost * effort, effort_axis(), money_axis())
        .with(reference_marks(&references[1..], |at| price * at.catch));
    let sentence = match rent {
        _ if fishery.is_none() => NO_FISH,
        _ if quantities.get("E_MEY").is_none() => NO_PROFIT,
        _ if effort == 0.0 => "With no effort there is no catch and no rent.",
        _ if catch == 0.0 => {
            "From effort {E_extinct:4} on, the fish are gone. The fleet lands nothing, and loses {loss}."
        }
        _ if quantities.get("E_OAE").is_none() => {
            "Effort {E} lands {catch} and earns a rent of {rent}. Effort is so cheap that, left open, the fishery would collapse."
        }
        0.0 => {
            "Effort {E} lands {catch}, and revenue just covers cost. This is where an open fishery comes to rest."
        }
        ..0.0 => {
            "Effort {E~E_OAE} lands {catch} at a loss of {loss}. Boats would leave until effort fell to {E_OAE~E}."
        }
        _ => {
            "Effort {E~E_OAE} lands {catch} and earns a rent of {rent}. Left open, the fishery would draw effort up to {E_OAE~E}."
        }
    };
    let table = table(&references, (2, "adults $x_3$"), &mut quantities);
    Ok(Scene::new(quantities, sentence)
        .picture(at_effort(catches, effort))
        .picture(at_effort(money, effort))
        .table(table))
}

fn discount(settings: &Settings) -> Result<Scene, InputError> {
    let fishery = fishery(settings)?;
    let [rate, price, cost, catchability] = settings.values(["theta", "p", "c1", "q"]);
    let references = references(fishery.as_ref(), settings);
    let mut quantities = quantities(fishery.as_ref(), &references, settings);
    let optimum = |rate: f64| fishery.as_ref()?.optimum(rate);
    let best = |rate: f64| [rate, optimum(rate).map_or(f64::NAN, |best| best.steady.effort)];

    let effort = Axis::new("optimal effort $E_OSY$", 0.0, 12.0).holding(quantities.get("E_OAE"));
    let level = |reference: &Reference| {
        Some(Mark::horizontal(reference.at.as_ref()?.effort, Ink::Rule).dashed().label(reference.label))
    };
    let curve = linspace(0.0, 1.0, 41).into_iter().map(|share| best(DISCOUNT.value(share)));
    let efforts =
        Chart::new(Axis::new("discount rate $θ$", DISCOUNT.min, DISCOUNT.max).logarithmic(), effort.clone())
            .with([&references[1], &references[3]].into_iter().filter_map(level))
            .with([
                Mark::curve(curve, Ink::Orange).name("$E_OSY$"),
                Mark::point(best(rate), Marker::Filled, Ink::Orange).series("your setting"),
            ])
            .sets("theta");

    let across = Axis { label: effort_axis().label, ..effort };
    let valuations: Vec<_> = linspace(0.0, across.scale.max, 49)
        .into_iter()
        .filter_map(|effort| fishery.as_ref()?.valuation(effort, rate))
        .collect();
    let landed = |at: &SteadyState| price - cost / (catchability * at.state[2]);
    let worth = Axis::new("worth of one more adult", -2.0, 8.0)
        .holding(valuations.first().map(|first| landed(&first.steady).max(0.0)));
    let mut prices = Chart::new(across, worth).with([
        Mark::curve(valuations.iter().map(|at| [at.steady.effort, at.switching]), Ink::Text)
            .thin()
            .dashed()
            .label("switching function $σ$"),
        Mark::curve(valuations.iter().map(|at| [at.steady.effort, landed(&at.steady)]), Ink::Gold)
            .label("landed"),
        Mark::curve(valuations.iter().map(|at| [at.steady.effort, at.shadow_prices[2]]), Ink::Blue)
            .label("left in the sea, $λ_3$"),
    ]);
    let found = optimum(rate);
    if let Some(best) = &found {
        prices.marks.insert(0, Mark::vertical(best.steady.effort, Ink::Orange).dotted());
        prices.marks.push(
            Mark::point([best.steady.effort, best.shadow_prices[2]], Marker::Filled, Ink::Orange)
                .series("optimum"),
        );
    }
    quantities
        .set_each(&["lambda1", "lambda2", "lambda3"], found.as_ref().map(|best| &best.shadow_prices[..]));

    let sentence = match (found.map(|best| best.steady.effort), quantities.get("E_MEY")) {
        _ if fishery.is_none() => NO_FISH,
        (_, None) => NO_PROFIT,
        (None, _) => {
            "Effort is so cheap, and the owner so impatient, that more effort pays right up to the collapse."
        }
        _ if rate == 0.0 => {
            "An owner who does not discount wants the largest steady rent, so the optimum is MEY: effort {E_OSY:4}."
        }
        (Some(best), Some(patient)) if best < patient => {
            "At $θ = {theta}$ the optimal effort is {E_OSY:4~E_MEY}: less than the {E_MEY:4~E_OSY} of an owner who does not discount at all."
        }
        _ => {
            "At $θ = {theta}$ the optimal effort is {E_OSY:4}: past MEY, and on the way to open access at {E_OAE:4}."
        }
    };
    Ok(Scene::new(quantities, sentence).picture(efforts).picture(prices).readouts(&[
        ("shadow price of plankton $λ_1$", "{lambda1}"),
        ("of juveniles $λ_2$", "{lambda2}"),
        ("of adults $λ_3$", "{lambda3}"),
    ]))
}
