//! Where paths go, the six equilibria, and the paper's test for global stability.

use bionomic_core::stability::Stability;
use bionomic_core::{InputError, System, linspace};
use bionomic_plot::{Axis, Chart, Ink, Mark, Marker};

use super::sets::{SET_25, SET_25_CORRECTED, SET_27, SET_27_CORRECTED};
use super::steady::{self, State, Steady};
use super::{MODEL, STARTS, TRACES, tax_axis, years};
use bionomic_figures::views::bifurcation::{self, at_value};
use bionomic_figures::views::equilibria::{
    NamedPoint, eigenvalue_plane, locally, marker, routh_hurwitz, table,
};
use bionomic_figures::views::{phase, series};
use bionomic_figures::{Control, Controls, Figure, Quantities, Scene, Settings, Verdict};

/// Effort in set (25) needs tens of thousands of years.
const LONG_25: &[(&str, f64)] = &[SET_25[0], SET_25[1], SET_25[2], SET_25[3], SET_25[4], ("span", 1e5)];
const LONG_25_CORRECTED: &[(&str, f64)] =
    &[SET_25[0], SET_25[1], SET_25[2], SET_25[3], SET_25[4], SET_25_CORRECTED[5], ("span", 1e5)];

pub fn figures() -> [Figure; 3] {
    let span = Control::slider("span", "time shown", 10.0, 1.0, 1e5).logarithmic().unit("years");
    let weight = Control::slider("k1", "weight on the people", 1.0, 0.01, 100.0).logarithmic().with_symbol();
    let with_sets = |figure: Figure| {
        figure.case("Set (24)", &[]).case("(25) as printed", SET_25).case("(25) corrected", SET_25_CORRECTED)
    };
    [
        Figure::new(
            "portrait",
            "Many starts, one end",
            Controls::parameters(&MODEL).and_starts(&MODEL).and(span).and_view(35.0),
            portrait,
        )
        .showing(&["tau", "span"])
        .case("Set (24), Fig. 1", &[])
        .case("(25) as printed", LONG_25)
        .case("(25) corrected, Fig. 2", LONG_25_CORRECTED),
        with_sets(
            Figure::new("equilibria", "The six equilibria", Controls::parameters(&MODEL), six)
                .showing(&["tau"]),
        )
        .case("(27) as printed", SET_27)
        .case("(27) corrected", SET_27_CORRECTED)
        .jump("The closing tax", "tau", "tau_closure"),
        with_sets(
            Figure::new(
                "global",
                "A test that is only sufficient",
                Controls::parameters(&MODEL).and_starts(&MODEL).and(weight),
                global,
            )
            .showing(&["k1"]),
        ),
    ]
}

fn portrait(settings: &Settings) -> Result<Scene, InputError> {
    /// As shares of the bounds on the resource and the people, and in boats.
    const OTHER_STARTS: [State; 5] =
        [[1.4, 0.1, 5.0], [1.1, 1.05, 40.0], [0.1, 1.1, 5.0], [0.1, 0.1, 45.0], [1.3, 0.2, 40.0]];
    let system = settings.system(&MODEL);
    let steady = Steady::of(settings);
    let quantities = steady.quantities(settings).with("L_0", steady.people(steady.k));
    // A cycle drawn for a hundred thousand years is a solid block, and takes seconds.
    let is_calm = steady
        .classified(&system, steady.rest().0)
        .eigenvalues
        .first()
        .is_none_or(|leading| leading.re < -1e-3 * leading.im.abs());
    let span = if is_calm { settings["span"] } else { settings["span"].min(500.0) };
    let own = series::run(&system, span)?;
    let [most, crowd] = [steady.k, steady.people(steady.k)];
    let others = OTHER_STARTS
        .iter()
        .map(|start| series::run(&system.starting_at(&[start[0] * most, start[1] * crowd, start[2]]), span));
    let mut portrait =
        phase::portrait(settings, &TRACES, STARTS, &own, &others.collect::<Result<Vec<_>, _>>()?);
    let top = portrait.axes[2].scale.max;
    let wall = |[x, y]: [f64; 2]| {
        Mark::area([[x, y, 0.0], [most, crowd, 0.0], [most, crowd, top], [x, y, top]], Ink::Green)
    };
    let foot = Mark::curve([[most, 0.0, 0.0], [most, crowd, 0.0], [0.0, crowd, 0.0]], Ink::Green)
        .thin()
        .label("bounds")
        .ornament();
    portrait.marks.splice(0..0, [wall([most, 0.0]), wall([0.0, crowd]), foot]);
    portrait.marks.extend(phase::equilibrium_marks(&steady.all(&system)));
    let bounds = [(most, "$K$", Ink::Blue), (crowd, "$L_0$", Ink::Purple)]
        .map(|(height, label, ink)| Mark::horizontal(height, ink).dashed().faint().label(label));
    let chart = series::chart(&own, &TRACES, years(span), Axis::new("tonnes, people and boats", 0.0, 270.0))
        .with(bounds);
    let sentence = series::with_stop(steady.outcome(settings, &quantities), &own);
    Ok(Scene::new(quantities, sentence).picture(portrait).picture(chart))
}

/// The two conditions of the paper's Theorem 5.
pub struct Theorem {
    steady: Steady,
    star: State,
    /// The two sides of (9a).
    pub first: [f64; 2],
    room: f64,
}

impl Theorem {
    pub fn of(steady: Steady) -> Option<Self> {
        let star @ [resource, people, effort] = steady.interior()?;
        let brake = steady.r / steady.k + steady.alpha[1] * people;
        let jam = 1.0 + steady.m * effort + steady.n * resource;
        let first = [brake * jam, steady.n * steady.q * effort];
        Some(Self { steady, star, first, room: (first[0] - first[1]) / jam * steady.s / steady.l })
    }

    /// The two sides of (9b).
    pub fn second(&self, weight: f64) -> [f64; 2] {
        let Steady { alpha, beta, k, .. } = self.steady;
        [
            (-alpha[0] + alpha[1] * k + weight * (beta[0] + beta[1] * (k + self.star[0]))).powi(2),
            self.room * weight,
        ]
    }

    /// (9b) stands in for a bound on the proof's cross term, which is not always the larger. Both must hold.
    pub fn holds(&self, weight: f64) -> bool {
        let Steady { alpha, beta, k, .. } = self.steady;
        let [left, right] = self.second(weight);
        let cross = |resource: f64| {
            (-alpha[0] - alpha[1] * resource + weight * (beta[0] + beta[1] * (resource + self.star[0])))
                .powi(2)
        };
        left.max(cross(0.0)).max(cross(k)) < right
    }

    fn reason(&self, weight: f64, quantities: &mut Quantities) -> &'static str {
        let [left, right] = self.second(weight);
        quantities.set_each(
            &["left_9a", "right_9a", "left_9b", "right_9b", "k1"],
            Some(&[self.first[0], self.first[1], left, right, weight]),
        );
        match (self.first[0] > self.first[1], left < right, self.holds(weight)) {
            (false, ..) => {
                "Condition (9a) fails: {left_9a~right_9a} is not above {right_9a~left_9a}. So Theorem 5 says nothing either way."
            }
            (_, false, _) => {
                "Condition (9a) holds, but with $k_1 = {k1}$, (9b) fails: {left_9b~right_9b} is not below {right_9b~left_9b}. So Theorem 5 says nothing either way."
            }
            (.., false) => {
                "Conditions (9a) and (9b) hold, but here (9b) understates the term that it stands for, so the proof does not go through."
            }
            _ => {
                "Conditions (9a), {left_9a~right_9a} > {right_9a~left_9a}, and (9b), {left_9b~right_9b} < {right_9b~left_9b}, both hold. By Theorem 5, every positive start ends at $P*$."
            }
        }
    }
}

/// The verdict on the equilibrium that matters at this tax.
pub fn verdict(steady: Steady, system: &System, quantities: &mut Quantities) -> (NamedPoint, Verdict) {
    let (state, name) = steady.rest();
    let named = NamedPoint::new("rest", name, steady.classified(system, state));
    let stability = named.point.stability;
    let local = locally(&named, &mut quantities.clone());
    // The name belongs to P*, and stays null where there is none.
    let local = local.replace("leading_real_part", "growth_rate");
    quantities.set("growth_rate", named.point.eigenvalues.first().map(|leading| leading.re));
    let Some(theorem) = Theorem::of(steady) else {
        let (headline, test) = match (name, steady.closure()) {
            ("$P_2$", _) => (
                "The resource is lost: only $P_2$ attracts",
                "The growth rate $r = {r}$ is not above the people's use, $α_1L$.",
            ),
            _ if steady.is_closing() => (
                "On the threshold: $P*$ has merged with $P_3$",
                "At a tax of {tau:6}, the first boat just breaks even.",
            ),
            (_, None) => {
                ("The fishery is closed: $P_3$ is stable", "Not even an untaxed boat covers its costs.")
            }
            _ => (
                "The fishery is closed: $P_3$ is stable",
                "The tax of {tau:4~tau_closure} is above {tau_closure:4~tau}, at which the first boat breaks even.",
            ),
        };
        return (
            named,
            Verdict::new(stability, headline).because("The test", test).because("Locally", local),
        );
    };
    routh_hurwitz(system, &state, quantities);
    let (headline, signs) = match stability {
        Stability::Stable if theorem.holds(1.0) => {
            ("The fishery settles: $P*$ is globally stable", "All three are positive.")
        }
        Stability::Stable => ("The fishery settles: $P*$ is locally stable", "All three are positive."),
        Stability::Unstable => ("The fishery cannot settle: $P*$ is unstable", "They are not all positive."),
        Stability::Undecided => {
            ("On the threshold: linearisation cannot decide", "One of them is zero, to within rounding.")
        }
    };
    let test = format!(
        "Routh–Hurwitz asks about $A_1 = {{A1}}$, $C_1 = {{A3}}$ and $A_1B_1 − C_1 = {{hurwitz}}$. {signs}"
    );
    let verdict = Verdict::new(stability, headline).because("The test", test).because("Locally", local);
    (
        named,
        if stability == Stability::Stable {
            verdict.because("Globally", theorem.reason(1.0, quantities))
        } else {
            verdict
        },
    )
}

/// Effort against tax.
pub fn branches(settings: &Settings, top: f64, effort: Axis) -> Result<Chart, InputError> {
    let diagram = steady::diagram(settings, top)?;
    let name = |state: &[f64], is_stable: bool| match (is_stable, state[2] > 0.0, state[0] > 0.0) {
        (false, ..) => "",
        (_, true, _) => "$P*$",
        (.., true) => "$P_3$",
        _ => "$P_2$",
    };
    let effort = effort.holding(diagram.branches.iter().flatten().map(|point| point.state[2]));
    let chart = Chart::new(tax_axis(top), effort).with(bifurcation::branches(&diagram, 2, Ink::Text, name));
    Ok(at_value(chart.with(bifurcation::points(&diagram, 2)), "tau", settings["tau"]))
}

fn six(settings: &Settings) -> Result<Scene, InputError> {
    let system = settings.system(&MODEL);
    let steady = Steady::of(settings);
    let mut quantities = steady.quantities(settings);
    let points = steady.all(&system);
    let mut table = table(&points, &TRACES, &mut quantities);
    table.columns.insert(1, "exists".into());
    for (row, named) in table.rows.iter_mut().zip(&points) {
        let condition = match named.key.as_str() {
            "P3" => "if $r > α_1L$",
            "P4" => "if $(p − τ)qK > c(1 + nK)$",
            "P" => "below the closing tax",
            _ => "always",
        };
        row.cells.insert(1, condition.into());
    }
    let (rest, verdict) = verdict(steady, &system, &mut quantities);
    let chart = branches(settings, steady.p, Axis::new("effort $E$, boats", 0.0, 30.0))?;
    let missing = if points.len() < 6 {
        " The table leaves out any equilibrium whose equations have no real solution."
    } else {
        ""
    };
    let sentence = format!("{}{missing}", steady.outcome(settings, &quantities));
    Ok(Scene::new(quantities, sentence)
        .picture(
            chart.with([Mark::point(
                [steady.tau, rest.point.state[2]],
                marker(rest.point.stability),
                Ink::Orange,
            )
            .series("your setting")]),
        )
        .picture(eigenvalue_plane(&rest.point.eigenvalues, &rest.label, [-6.0, 1.0, 1.0]))
        .table(table)
        .verdict(verdict))
}

fn global(settings: &Settings) -> Result<Scene, InputError> {
    let steady = Steady::of(settings);
    let weight = settings["k1"];
    let mut quantities = steady.quantities(settings);
    let sides = Chart::new(
        Axis::new("weight $k_1$", 0.01, 100.0).logarithmic(),
        Axis::new("right side of (9b) over left", -1.0, 3.0),
    );
    let mut sides = at_value(sides, "k1", weight)
        .with([Mark::horizontal(1.0, Ink::Green).dashed().label("holds above here")]);
    let Some(theorem) = Theorem::of(steady).filter(|_| !settings.values(STARTS).contains(&0.0)) else {
        let sentence = steady.outcome(settings, &quantities);
        return Ok(Scene::new(quantities, format!("{sentence} Theorem 5 is only about paths to $P*$."))
            .picture(sides));
    };
    let ratio = |weight: f64| [weight, theorem.second(weight)[1] / theorem.second(weight)[0]];
    let curve: Vec<_> =
        linspace(0.0, 1.0, 121).into_iter().map(|share| ratio(sides.x.scale.value(share))).collect();
    sides.y = sides.y.holding(curve.iter().map(|point| point[1].clamp(-20.0, 20.0)).chain([1.5]));
    let sides = sides.with([
        Mark::curve(curve, Ink::Text).name("ratio"),
        Mark::point(ratio(weight), Marker::Filled, Ink::Text).series("your setting"),
    ]);

    let path = series::run(&settings.system(&MODEL), 10.0)?;
    let star = theorem.star;
    let weights = [
        1.0,
        weight,
        (1.0 + steady.n * star[0])
            / (settings["alpha0"] * (steady.p - steady.tau) * (1.0 + steady.m * star[2])),
    ];
    let height = |index: usize| {
        (0..3)
            .map(|i| {
                weights[i]
                    * (path.states[i][index] - star[i] - star[i] * (path.states[i][index] / star[i]).ln())
            })
            .sum::<f64>()
    };
    let heights: Vec<f64> = (0..path.times.len()).map(height).collect();
    let falls = heights.windows(2).all(|pair| pair[1] <= pair[0] + 1e-9 * heights[0]);
    let descent = Chart::new(
        years(10.0),
        Axis::new("the height $W$ along one path", 0.0, 300.0).holding(heights.iter().copied()),
    )
    .with([Mark::curve(series::points(&path.times, &heights), Ink::Green).name("$W$")]);
    quantities.set("falls", f64::from(falls));
    quantities.set("proved", f64::from(theorem.holds(weight)));
    let along = if falls {
        "Along this one path, $W$ only falls."
    } else {
        "Along this path, $W$ rises for a while."
    };
    let sentence = format!("{} {along}", theorem.reason(weight, &mut quantities));
    Ok(Scene::new(quantities, sentence).picture(sides).picture(descent))
}
