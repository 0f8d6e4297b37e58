//! Three taxes, and where each leaves an open fishery.

use bionomic_core::InputError;
use bionomic_core::economics::Fishery;
use bionomic_plot::{Axis, Chart, Ink, Mark, Marker};

use super::economics::{NO_FISH, NO_PROFIT, controls, fishery, money_axis, quantities, references, taxes};
use super::{PRINTED_OPTIMUM, effort_axis};
use bionomic_figures::views::economics::{Reference, money_chart, sweep, to_the_end};
use bionomic_figures::views::phase;
use bionomic_figures::{Control, Figure, Scene, Settings};

pub fn figure() -> Figure {
    let kinds = [("landing", "On landings"), ("effort", "On effort"), ("entry", "On entry")];
    let controls = controls()
        .without(&["E"])
        .and(Control::choice("tax", "tax", &kinds))
        .and(Control::choice(
            "target",
            "aimed at",
            &[("OSY", "OSY"), ("MEY", "MEY"), ("printed", "Printed OSY")],
        ))
        .and(Control::slider("strength", "share of the full tax", 100.0, 0.0, 120.0).unit("%"));
    Figure::new("taxes", "Three taxes", controls, taxed).showing(&["tax", "target", "strength"])
}

fn taxed(settings: &Settings) -> Result<Scene, InputError> {
    let untaxed = fishery(settings)?;
    let references = references(untaxed.as_ref(), settings);
    let mut quantities = quantities(untaxed.as_ref(), &references, settings);
    let kind = settings.choice("tax");
    let printed = untaxed.as_ref().and_then(|untaxed| untaxed.at(PRINTED_OPTIMUM)).filter(|at| at.rent > 0.0);
    let printed = Reference::new("printed", "printed OSY", printed);
    let target = [&references[0], &references[1], &printed][settings.choice("target")];
    let full = target.at.as_ref().map(taxes);
    quantities.set_each(&["full_landing", "full_effort", "full_entry"], full.as_ref().map(|full| &full[..]));
    let level = full.map(|full| full[kind] * settings["strength"] / 100.0);
    let [on_landings, on_effort, on_entry] =
        [0, 1, 2].map(|this| level.filter(|_| this == kind).unwrap_or(0.0));
    let price = settings["p"] - on_landings;
    let cost = settings["c1"] + on_effort;

    let (lower, rest) = match &untaxed {
        Some(untaxed) if on_entry > 0.0 => {
            untaxed.break_even(on_entry).map_or((None, None), |[low, high]| (Some(low), Some(high)))
        }
        _ => (
            None,
            fishery(&settings.with(&[("p", price.max(0.0)), ("c1", cost)]))?
                .as_ref()
                .and_then(Fishery::open_access)
                .map(|at| at.effort),
        ),
    };
    quantities.set("tax_level", level);
    quantities.set("E_target", target.at.as_ref().map(|at| at.effort));
    quantities.set("E_settled", rest);
    quantities.set("E_lower", lower);

    let effort = Axis::new(effort_axis().label, 0.0, 12.0).holding(quantities.get("E_OAE"));
    let states = untaxed.as_ref().map_or(Vec::new(), |untaxed| sweep(untaxed, &effort));
    let outlay = |effort: f64| cost * effort + on_entry;
    let before = to_the_end(&states, &effort, |at| settings["p"] * at.catch);
    let money = money_axis().holding(before.iter().map(|point| point[1]));
    let mut chart = money_chart(
        to_the_end(&states, &effort, |at| price * at.catch),
        outlay,
        effort.clone(),
        money.clone(),
    );
    let untaxed_cost = [0.0, effort.scale.max].map(|effort| [effort, settings["c1"] * effort]);
    let changed =
        if kind == 0 { Mark::curve(before, Ink::Gold) } else { Mark::curve(untaxed_cost, Ink::Muted) };
    chart.marks.insert(
        0,
        changed.thin().dashed().label("untaxed").series(if kind == 0 {
            "revenue before tax"
        } else {
            "cost before tax"
        }),
    );
    chart.y = money;

    // The two break-even efforts of an entry tax lie so close that the second chart must zoom in on them.
    let profit = |effort: f64| {
        price * untaxed.as_ref().and_then(|untaxed| untaxed.at(effort)).map_or(0.0, |at| at.catch)
            - outlay(effort)
    };
    let near = match (lower, rest, quantities.get("E_MEY")) {
        (Some(low), Some(high), Some(peak)) if high - low < 0.2 * peak => {
            Axis::new("fishing effort $E$, close up", 0.85 * peak, 1.15 * peak)
        }
        _ => effort,
    };
    let curve: Vec<_> = bionomic_core::linspace(near.scale.min, near.scale.max, 61)
        .into_iter()
        .map(|effort| [effort, profit(effort)])
        .collect();
    let height = if near.scale.min > 0.0 { 0.1 } else { 5.0 };
    let profits = Axis::new("profit after tax", -height, height)
        .holding(curve.iter().map(|point| point[1].max(height / 2.0)));
    let stops: Vec<f64> = lower.into_iter().chain(rest).collect();
    let arrows = phase::arrows(&stops, &near, 0.0, profit, Ink::Orange);
    let mut line =
        Chart::new(near, profits).with([Mark::curve(curve, Ink::Gold).name("profit")]).with(arrows);

    let merged = lower.is_some() && lower == rest;
    for (picture, on_the_axis) in [(&mut chart, false), (&mut line, true)] {
        let dot = |effort: f64, shape| {
            Mark::point([effort, if on_the_axis { 0.0 } else { outlay(effort) }], shape, Ink::Orange)
        };
        picture.marks.splice(
            0..0,
            target.at.as_ref().map(|at| Mark::vertical(at.effort, Ink::Text).dotted().label(target.label)),
        );
        picture.marks.extend(
            lower.filter(|_| !merged).map(|effort| dot(effort, Marker::Hollow).series("unstable break-even")),
        );
        picture.marks.extend(rest.map(|effort| {
            dot(effort, if merged { Marker::Half } else { Marker::Filled }).label("fleet settles")
        }));
    }

    let name = [
        "A landing tax of {tax_level} on each unit caught",
        "An effort tax of {tax_level} on each unit of effort",
        "An entry tax of {tax_level} on the fleet as a whole",
    ][kind];
    let on_target = rest
        .zip(quantities.get("E_target"))
        .is_some_and(|(rest, target)| (rest - target).abs() < 1e-6 * target);
    let sentence = match (level, rest) {
        _ if untaxed.is_none() => NO_FISH.into(),
        _ if quantities.get("E_MEY").is_none() => NO_PROFIT.into(),
        (None, _) if target.key == "printed" => "At these settings the paper's effort earns no rent, so no tax can lead there.".into(),
        (None, _) => "There is no steady optimum to aim at: more effort pays right up to the collapse.".into(),
        (Some(0.0), Some(_)) => "With no tax, the fleet grows to the open-access effort, {E_settled:4}. The target is {E_target:4}.".into(),
        (Some(0.0), None) => "With no tax, effort is so cheap that the fleet grows until the stock collapses.".into(),
        (_, None) if cost == 0.0 && on_entry == 0.0 => format!("{name} cannot hold a fleet whose effort costs nothing. While it keeps any of the price, it grows until the stock collapses."),
        (_, None) => format!("{name} is more than any effort can earn, so the whole fleet leaves."),
        _ if merged => format!("{name} takes the greatest rent there is. A shrinking fleet stops at {{E_settled:4}}, on target, but one boat fewer and all the rest leave."),
        _ if lower.is_some() => format!("{name} breaks even at two efforts, {{E_lower:4~E_settled}} and {{E_settled:4~E_lower}}. A fleet that shrinks from open access stops at the higher; the target is {{E_target:4}}."),
        _ if on_target => format!("{name} brings the open fleet to {{E_settled:4}}: exactly on target."),
        _ => format!("{name} brings the open fleet to {{E_settled:4~E_target}}. The target is {{E_target:4~E_settled}}."),
    };
    let readouts = [
        ("full tax on landings", "{full_landing}"),
        ("on effort", "{full_effort}"),
        ("on entry", "{full_entry}"),
    ];
    Ok(Scene::new(quantities, sentence).picture(chart).picture(line).readouts(if full.is_some() {
        &readouts
    } else {
        &[]
    }))
}
