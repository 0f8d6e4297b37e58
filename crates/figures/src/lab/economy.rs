//! A typed model's reference points.

use bionomic_core::economics::{Economy, Ending, Limit, Optimum, Reference, Sought, SteadyState};
use bionomic_core::stability::Stability;
use bionomic_core::{InputError, System};
use bionomic_plot::{Axis, Chart, Ink, Mark, Marker};

use super::axes::fitted;
use super::model::{Lab, Lever};
use super::roles::{self, Roles};
use super::sayings::with_caveats;
use crate::views::bifurcation::{at_value, stretches};
use crate::{Quantities, Row, Scene, Table};

const MOST_TABLED: usize = 3;

#[derive(serde::Serialize, serde::Deserialize)]
pub struct Input {
    pub(super) roles: Roles,
    pub discount: f64,
    /// The top of the control's slider.
    pub greatest: f64,
}

struct Goal {
    /// It ends the names of its quantities, as in `rent_MEY`.
    key: &'static str,
    label: &'static str,
    found: Sought<Reference>,
}

impl Goal {
    fn steady(&self) -> Option<&SteadyState> {
        self.found.as_ref().ok().map(|found| &found.steady)
    }

    fn name(&self) -> &'static str {
        if self.key == "opt" { "the optimum" } else { self.label }
    }
}

pub fn scene(lab: &Lab, system: &System, input: &Input) -> Result<Scene, InputError> {
    let roles = &input.roles;
    let economy = roles.economy(lab, system)?;
    if let (None, Err(why)) = (economy.last(), economy.maximum_yield()) {
        return Err(InputError([&[why.into()], economy.doubts()].concat().join(" ")));
    }
    let optimum = economy.optimum(roles::rate(input.discount)?);
    let goals = [
        Goal { key: "MEY", label: "MEY", found: economy.maximum_rent() },
        Goal { key: "opt", label: "optimum", found: optimum.clone().map(|best| best.reference) },
        Goal { key: "MSY", label: "MSY", found: economy.maximum_yield() },
        Goal { key: "OAE", label: "open access", found: economy.open_access() },
    ];
    let present = roles.control.value(system);
    let now = economy.at(present);
    let quantities = quantities(lab, roles, &economy, &goals, now.as_ref(), optimum.as_ref().ok());
    let shown = Vec::from_iter(goals.iter().filter(|goal| roles.rent.is_some() || goal.key == "MSY"));

    let along = control_axis(lab, roles, &economy, &shown, input.greatest);
    let chart = |label: &str, name: &str, ink: Ink, height: fn(&SteadyState) -> f64| {
        let mut chart = curves(&economy, &along, label, ink, height).with(shown.iter().filter_map(|goal| {
            let at = goal.steady()?;
            Some(Mark::point([at.effort, height(at)], Marker::Diamond, Ink::Text).label(goal.label))
        }));
        let unit = unit_of(lab, name);
        if !unit.is_empty() {
            chart.y.label = format!("{label}, {unit}");
        }
        at_value(chart, &lab.lever(roles.control).control, present)
    };
    let outcome = outcome(lab, roles, &economy, now.is_some());
    let mut caveats = caveats(lab, roles, &economy, &shown, now.as_ref());
    caveats.extend(optimum.iter().flat_map(Optimum::caveats).map(String::from));
    caveats.extend(economy.doubts().iter().cloned());
    let mut scene = Scene::new(quantities, with_caveats(&outcome, &caveats))
        .picture(chart("yield", &roles.catch, Ink::Orange, |at| at.catch))
        .table(table(lab, roles, &economy, &shown));
    if let Some(rent) = &roles.rent {
        scene = scene.picture(chart("rent", rent, Ink::Gold, |at| at.rent));
    }
    scene.readouts = prices(lab, &scene.quantities);
    Ok(scene)
}

fn quantities(
    lab: &Lab,
    roles: &Roles,
    economy: &Economy,
    goals: &[Goal; 4],
    now: Option<&Reference>,
    optimum: Option<&Optimum>,
) -> Quantities {
    let mut quantities = Quantities::default();
    let control = &lab.lever(roles.control).name;
    let last = economy.last().filter(|_| economy.ending() != Ending::Lasts);
    let states = goals.iter().map(|goal| (goal.key, goal.steady()));
    for (key, at) in states.chain([("last", last.as_ref()), ("now", now.map(|now| &now.steady))]) {
        let mut set = |name: &str, value: Option<f64>| quantities.set(&format!("{name}_{key}"), value);
        for (index, state) in lab.states.iter().enumerate() {
            set(&state.name, at.map(|at| at.state[index]));
        }
        for name in ["control", control].into_iter().chain(roles.is_an_effort(lab).then_some("E")) {
            set(name, at.map(|at| at.effort));
        }
        set("stock", at.map(|at| at.state[0]));
        set("H", at.map(|at| at.catch));
        set("rent", at.filter(|_| roles.rent.is_some()).map(|at| at.rent));
    }
    for (name, source) in [("MSY", "H_MSY"), ("steady_catch", "H_now"), ("steady_rent", "rent_now")] {
        quantities.set(name, quantities.get(source));
    }
    let price = |index: usize| optimum.map(|best| best.shadow_prices[index]);
    for (index, state) in lab.states.iter().enumerate() {
        quantities.set(&format!("shadow_{}", state.name), price(index));
    }
    // Such a tax leaves the fleet no rent at the optimum, so open access stops there.
    let taxable =
        optimum.map(|best| &best.reference.steady).filter(|at| roles.is_an_effort(lab) && at.rent > 0.0);
    quantities
        .with("shadow_price", price(0))
        .with("landing_tax", taxable.map(|at| at.rent / at.catch))
        .with("effort_tax", taxable.map(|at| at.rent / at.effort))
}

fn control_axis(lab: &Lab, roles: &Roles, economy: &Economy, goals: &[&Goal], greatest: f64) -> Axis {
    let low = roles.bounds.0;
    let furthest = goals.iter().filter_map(|goal| Some(goal.steady()?.effort - low)).fold(0.0, f64::max);
    let reach = economy.curves().iter().flatten().map(|point| point.0.effort - low).fold(0.0, f64::max);
    // Some stocks fade so slowly that the collapse would crush all else against the axis.
    let width = match economy.ending() {
        Ending::Lasts if roles.bounds.1.is_infinite() => reach.min((greatest - low).max(1.2 * furthest)),
        _ if furthest > 0.0 => reach.min(4.0 * furthest),
        _ => reach,
    };
    fitted(&lab.lever(roles.control).axis_title(), [low, low + width])
}

/// Dashed where a constant control would not hold the steady state.
fn curves(economy: &Economy, along: &Axis, label: &str, ink: Ink, height: fn(&SteadyState) -> f64) -> Chart {
    let mut marks = Vec::new();
    let mut heights = Vec::new();
    for curve in economy.curves() {
        let points =
            Vec::from_iter(curve.iter().map(|(at, stability)| ([at.effort, height(at)], *stability)));
        heights.extend(
            points.iter().filter(|point| point.0[0] <= along.scale.max).map(|point| 1.1 * point.0[1]),
        );
        marks.extend(stretches(&points).into_iter().map(|(is_stable, line)| match is_stable {
            true => Mark::curve(line, ink).name(label),
            false => Mark::curve(line, ink).name(format!("{label}, unstable")).thin().dashed(),
        }));
    }
    let most = heights.iter().copied().filter(|value| value.is_finite()).fold(0.0, f64::max);
    heights.retain(|&value| most == 0.0 || value > -most);
    Chart::new(along.clone(), fitted(label, heights.into_iter().chain([0.0]))).with(marks)
}

fn table(lab: &Lab, roles: &Roles, economy: &Economy, goals: &[&Goal]) -> Table {
    let states = lab.states.iter().enumerate().filter(|(index, _)| roles.control != Lever::Variable(*index));
    let states = states.take(MOST_TABLED).map(|(index, state)| {
        (state.symbol.as_str(), if index == 0 { "stock" } else { state.name.as_str() })
    });
    // A name that was taken for granted is shown, in case it means something else.
    let landed = if roles.catch == "catch" { "yield".into() } else { format!("yield ({})", roles.catch) };
    let accounts =
        [(landed.as_str(), "H")].into_iter().chain(roles.rent.as_deref().map(|name| (name, "rent")));
    let columns = Vec::from_iter([(roles.noun(lab), "control")].into_iter().chain(states).chain(accounts));
    let row = |goal: &&Goal| {
        let cell = |&(_, name): &(&str, &str)| match goal.found {
            Err(_) if economy.ending() == Ending::Lost => "not found".into(),
            _ if name == "control" && roles.is_an_effort(lab) => format!("{{E_{}:4}}", goal.key),
            _ if name == "control" => format!("{{{}_{}:5}}", lab.lever(roles.control).name, goal.key),
            _ => format!("{{{name}_{}:4}}", goal.key),
        };
        Row {
            cells: [goal.label.into()].into_iter().chain(columns.iter().map(cell)).collect(),
            ..Row::default()
        }
    };
    let heads = Vec::from_iter(["goal"].into_iter().chain(columns.iter().map(|column| column.0)));
    Table { rows: goals.iter().map(row).collect(), ..Table::new("Steady states", &heads) }
}

/// What the optimum makes each stock worth, and the taxes that would lead a free fleet there.
fn prices(lab: &Lab, quantities: &Quantities) -> Vec<(String, String)> {
    let shadow = lab
        .states
        .iter()
        .take(MOST_TABLED)
        .map(|state| (format!("shadow price of {}", state.symbol), format!("shadow_{}", state.name)));
    let taxes = [("best tax on the catch", "landing_tax"), ("or on the effort", "effort_tax")];
    let all = shadow.chain(taxes.map(|(label, name)| (label.into(), name.into())));
    let known = all.filter(|(_, name)| quantities.get(name).is_some_and(|value| value != 0.0));
    known.map(|(label, name)| (label, format!("{{{name}:5}}"))).collect()
}

/// Empty if the model gives none.
fn unit_of<'a>(lab: &'a Lab, name: &str) -> &'a str {
    lab.series_named(name).map_or("", |series| &lab.series(series).unit)
}

fn outcome(lab: &Lab, roles: &Roles, economy: &Economy, is_steady: bool) -> String {
    let noun = roles.noun(lab);
    match (is_steady, economy.ending()) {
        (true, _) => {
            let amount =
                |key: &str, name: &str| format!("{{{key}:4}} {}", unit_of(lab, name)).trim_end().to_string();
            let rent =
                roles.rent.as_ref().map(|name| format!(", and a rent of {}", amount("steady_rent", name)));
            format!(
                "This {noun} sustains a catch of {}{}.",
                amount("steady_catch", &roles.catch),
                rent.unwrap_or_default()
            )
        }
        (false, Ending::Lost | Ending::Lasts) if economy.fishes_upwards() => {
            format!("This {noun} is beyond the curves.")
        }
        (false, _) => format!("At this {noun} there is no steady catch."),
    }
}

/// Why the curves end, why a row of the table is empty, and which rows are not what they seem.
fn caveats(
    lab: &Lab,
    roles: &Roles,
    economy: &Economy,
    goals: &[&Goal],
    now: Option<&Reference>,
) -> Vec<String> {
    let noun = roles.noun(lab);
    let side = if economy.fishes_upwards() { "above" } else { "below" };
    let mut caveats = Vec::new();
    match economy.ending() {
        Ending::Collapses => caveats.push(format!("No steady catch survives once the {noun} is {side} {{control_last:4}}.")),
        Ending::Lost => caveats.push(format!(
            "The steady state could not be followed once the {noun} is {side} {{control_last:4}}, and the table says nothing of that."
        )),
        Ending::Fades | Ending::Lasts => {}
    }
    for why in goals.iter().filter_map(|goal| goal.found.as_ref().err()) {
        if !caveats.iter().any(|said| said == why) {
            caveats.push(why.to_string());
        }
    }
    let this = format!("this {noun}");
    let found = goals.iter().filter_map(|goal| Some((goal.name(), goal.found.as_ref().ok()?)));
    let mut note = |applies: &dyn Fn(&Reference) -> bool, before: &str, after: &str| {
        let all = found.clone().chain(now.map(|now| (this.as_str(), now)));
        let names = Vec::from_iter(all.filter(|entry| applies(entry.1)).map(|entry| entry.0));
        caveats.extend((!names.is_empty()).then(|| format!("{before} {}{after}", names.join(" and at "))));
    };
    note(&|at| at.limit == Some(Limit::LowerBound), &format!("The {noun} is on its lower bound at"), ".");
    note(&|at| at.limit == Some(Limit::UpperBound), &format!("The {noun} is on its upper bound at"), ".");
    let slips = format!(", so a constant {noun} would not hold it.");
    note(&|at| at.stability == Stability::Unstable, "The steady state is unstable at", &slips);
    if roles.rent.is_none() {
        caveats.push("For its economics, name the rent, as in “rent = p catch - c E”.".into());
    }
    caveats
}
