//! The equilibria with no fleet, and with one that never stops.

use bionomic_core::continuation::{Diagram, Domain, diagram_through};
use bionomic_core::stability::Stability;
use bionomic_core::{InputError, System, equilibria};
use bionomic_plot::{Axis, Chart, Ink, Mark};

use super::{FISHED, TRACES, UNFISHED, starts, system};
use bionomic_figures::views::bifurcation::{self, at_value};
use bionomic_figures::views::equilibria::{
    NamedPoint, eigenvalue_plane, is_out_of_reach, locally, marker, table,
};
use bionomic_figures::views::{phase, series};
use bionomic_figures::{Controls, Figure, Memo, Quantities, Scene, Settings, Setup, Verdict};

pub fn figures() -> [Figure; 2] {
    let unfished = starts()
        .into_iter()
        .fold(Controls::parameters(&UNFISHED), Controls::and)
        .and_span(12.0, 60.0, "months");
    [
        Figure::new(
            "plane",
            "The sea while it is closed",
            unfished.defaults(&[("x0", 1700.0), ("y0", 100.0)]),
            plane,
        )
        .showing(&["a", "b"])
        .of(|settings| system(settings, &UNFISHED)),
        Figure::new("equilibria", "If the season never ended", Controls::parameters(&FISHED), fished)
            .showing(&["tau", "p"])
            .of(|settings| settings.system(&FISHED))
            .playing("tau", -20.0, 60.0)
            .jump("The highest tax", "tau", "tau_max")
            .case("Price 100, tax 70", &[("p", 100.0), ("tau", 70.0)]),
    ]
}

/// Both stocks, with no fleet. The prey is negative unless `K > aL`.
pub fn together(settings: &Settings) -> [f64; 2] {
    let [k, l, a, b] = settings.values(["K", "L", "a", "b"]);
    [(k - a * l) / (1.0 + a * b), (b * k + l) / (1.0 + a * b)]
}

/// Where the unfished sea comes to rest.
pub fn unfished(settings: &Settings) -> [f64; 2] {
    Some(together(settings)).filter(|state| state[0] > 0.0).unwrap_or([0.0, settings["L"]])
}

/// The paper's `P₅` and `P₆`. `None` if the tax takes the whole price.
fn with_a_fleet(settings: &Settings) -> Option<[[f64; 3]; 2]> {
    let [s, k, l, a, b, q, p, c, tau] = settings.values(["s", "K", "L", "a", "b", "q", "p", "c", "tau"]);
    let predator = Some(c / (q * (p - tau))).filter(|_| p > tau)?;
    Some([0.0, k - a * predator].map(|prey| [prey, predator, s / (q * l) * (l - predator + b * prey)]))
}

pub fn quantities(settings: &Settings) -> Quantities {
    let [k, a, q, p, c] = settings.values(["K", "a", "q", "p", "c"]);
    let highest = p - c / (q * (k / a).min(together(settings)[1]));
    let star = with_a_fleet(settings).filter(|_| settings["tau"] < highest).map(|states| states[1]);
    let mut quantities = Quantities::default().with("tau_max", highest);
    quantities.set_each(&["x_star", "y_star", "E_star"], star.as_ref().map(|star| &star[..]));
    quantities
}

fn named(system: &System, states: &[(&str, Vec<f64>)]) -> Vec<NamedPoint> {
    let name = |(index, (words, state)): (usize, &(&str, Vec<f64>))| {
        // A coordinate that is a difference of equal numbers is zero.
        let state: Vec<f64> =
            state.iter().map(|&amount| if amount.abs() < 1e-9 { 0.0 } else { amount }).collect();
        NamedPoint::new(
            &format!("P{}", index + 1),
            &format!("$P_{}$ {words}", index + 1),
            equilibria::near(system, &state, 1e-13),
        )
    };
    states.iter().enumerate().map(name).collect()
}

fn without_a_fleet(settings: &Settings) -> [(&'static str, Vec<f64>); 4] {
    [
        ("empty", vec![0.0, 0.0]),
        ("prey alone", vec![settings["K"], 0.0]),
        ("predator alone", vec![0.0, settings["L"]]),
        ("both fish", together(settings).to_vec()),
    ]
}

/// The one possible equilibrium that nothing absent can invade.
fn attractor(points: &[NamedPoint]) -> &NamedPoint {
    let growth = |named: &NamedPoint| named.point.eigenvalues.first().map_or(f64::MAX, |leading| leading.re);
    points
        .iter()
        .rev()
        .filter(|named| named.is_possible())
        .min_by(|a, b| growth(a).total_cmp(&growth(b)))
        .unwrap_or(&points[0])
}

const EXTENDED: &str = "The paper's theorem is for all present. The same function, with a plain linear term for whatever is absent, still falls along every path.";

fn plane(settings: &Settings) -> Result<Scene, InputError> {
    let system = system(settings, &UNFISHED);
    let traces = [TRACES[0], TRACES[1]];
    let path = series::run(&system, settings["span"])?;
    let points = named(&system, &without_a_fleet(settings));
    let [prey, predator] = unfished(settings);
    let axes = [0, 1].map(|i| {
        traces[i].axis().holding(path.states[i].iter().copied().chain([points[i + 1].point.state[i]]))
    });
    let chart = phase::plane(&system, &traces, axes, ["x0", "y0"])
        .with(phase::path(&path, [0, 1], Ink::Text))
        .with(phase::equilibrium_marks(&points));
    let mut quantities = Quantities::default()
        .with("x_unfished", prey)
        .with("y_unfished", predator)
        .with("aL", settings["a"] * settings["L"]);
    let end = attractor(&points);
    let (headline, test, global) = match (end.point.stability, prey > 0.0) {
        (Stability::Undecided, _) => {
            ("On the threshold: the prey can only just persist", "$K = {K:4}$ equals $aL$.", EXTENDED)
        }
        (_, true) => (
            "The two live together: $P_4$ is stable",
            "$K = {K:4~aL}$ is above $aL = {aL:4~K}$, so the prey can invade a sea full of predators.",
            "Volterra's function falls along every path (Theorem 1), and Dulac's criterion rules out loops (Theorem 2). Every positive start ends at $P_4$.",
        ),
        _ => (
            "The prey is eaten out: $P_3$ is stable",
            "$K = {K:4~aL}$ is below $aL = {aL:4~K}$, so the prey cannot invade a sea full of predators.",
            EXTENDED,
        ),
    };
    let verdict = Verdict::new(end.point.stability, headline)
        .because("The test", test)
        .because("Locally", locally(end, &mut quantities))
        .because("Globally", global);
    let is_absent = is_out_of_reach(system.initial(), &end.point.state);
    let verdict = verdict.out_of_reach(is_absent);
    let sentence = match is_absent {
        true => "One fish is absent from this start, and can never appear.",
        false => "Left alone, the sea settles at {x_unfished} tonnes of prey and {y_unfished} of predator.",
    };
    let history = series::chart(
        &path,
        &traces,
        Axis::new("months", 0.0, settings["span"]),
        Axis::new("stock, tonnes", 0.0, 2200.0),
    );
    let table = table(&points, &traces, &mut quantities);
    Ok(Scene::new(quantities, sentence).picture(chart).picture(history).table(table).verdict(verdict))
}

fn all_six(settings: &Settings) -> Vec<NamedPoint> {
    let idle = without_a_fleet(settings).map(|(words, state)| (words, [state, vec![0.0]].concat()));
    let working = with_a_fleet(settings)
        .into_iter()
        .flat_map(|[bare, whole]| [("no prey", bare.to_vec()), ("all three", whole.to_vec())]);
    named(&settings.system(&FISHED), &idle.into_iter().chain(working).collect::<Vec<_>>())
}

fn against_the_tax(setup: &Setup) -> Result<Diagram, InputError> {
    let seeds = all_six(&setup.settings(&FISHED).with(&[("tau", -20.0)]))
        .into_iter()
        .filter(|named| named.point.state[1] > 0.0)
        .map(|named| (-20.0, named.point.state));
    let domain = Domain { range: (-20.0, 95.0), bounds: &[(0.0, 1e4); 3] };
    diagram_through(&setup.system(&FISHED), "tau", domain, &seeds.collect::<Vec<_>>())
}

fn fished(settings: &Settings) -> Result<Scene, InputError> {
    static DIAGRAM: Memo<Setup, Result<Diagram, InputError>> = Memo::new(against_the_tax);
    let followed = DIAGRAM.get(Setup::sweeping(&settings.system(&FISHED), &["tau"]));
    let mut quantities = quantities(settings);
    let points = all_six(settings);
    let end = attractor(&points);
    let name = |state: &[f64], _: bool| {
        ["$P_3$", "$P_4$", "$P_5$", "$P_6$"][usize::from(state[0] > 0.0) + 2 * usize::from(state[2] > 0.0)]
    };
    let chart = Chart::new(
        Axis::new("tax $τ$, baht a tonne", -20.0, 95.0),
        Axis::new("predator $y$ at equilibrium, tonnes", 0.0, 1600.0).holding([unfished(settings)[1]]),
    );
    let range = quantities
        .get("tau_max")
        .filter(|&highest| highest > 0.0)
        .map(|highest| chart.band(0.0, highest, Ink::Green).label("Theorem 5"));
    let chart = chart
        .with(range)
        .with(bifurcation::branches(&Result::clone(&followed)?, 1, Ink::Blue, |state, is_stable| {
            if is_stable { name(state, true) } else { "" }
        }))
        .with([Mark::point([settings["tau"], end.point.state[1]], marker(end.point.stability), Ink::Text)
            .series("your setting")]);
    quantities.set_each(&["x_rest", "y_rest", "E_rest"], Some(&end.point.state));
    let (headline, sentence) = match (end.point.state[0] > 0.0, end.point.state[2] > 0.0) {
        (true, true) => (
            "Fish and fleet persist: $P_6$ is stable",
            "At a tax of {tau}, a fleet of {E_rest} boats would hold the predator at {y_rest} tonnes, and the prey at {x_rest}.",
        ),
        (false, true) => (
            "The prey is eaten out: $P_5$ is stable",
            "At a tax of {tau}, a fleet of {E_rest} boats leaves so many predators that the prey is eaten out.",
        ),
        _ => (
            "The fleet leaves",
            "At a tax of {tau:4}, even the unfished {y_rest} tonnes of predator cannot pay for a boat. The fleet leaves.",
        ),
    };
    let headline = if end.point.stability == Stability::Undecided {
        "On the threshold: two equilibria have merged"
    } else {
        headline
    };
    let is_whole = end.point.state.iter().all(|&amount| amount > 0.0);
    let verdict = Verdict::new(end.point.stability, headline)
        .because("The test", if is_whole { "The tax of {tau:4~tau_max} is below Theorem 5's limit, {tau_max:4~tau}." } else { "The tax of {tau:4~tau_max} is not below Theorem 5's limit, {tau_max:4~tau}." })
        .because("Locally", locally(end, &mut quantities))
        .because("Globally", if is_whole { "Volterra's function falls along every path (Theorem 3), so every positive start ends at $P_6$." } else { EXTENDED });
    let table = table(&points, &TRACES, &mut quantities);
    let eigenvalues =
        eigenvalue_plane(&end.point.eigenvalues, name(&end.point.state, true), [-3.0, 1.0, 5.0]);
    Ok(Scene::new(quantities, sentence)
        .picture(at_value(chart, "tau", settings["tau"]))
        .picture(eigenvalues)
        .table(table)
        .verdict(verdict))
}
