//! The two equilibria and their verdict; and the life table that a reader can redraw.

use bionomic_core::stability::{Jury, Linearisation, Stability};
use bionomic_core::{Clock, InputError};
use bionomic_plot::{Axis, Chart, Ink, Mark, Marker};

use super::ages::{Ages, EDITABLE};
use super::life::{YEARS, history, outcome, warning};
use super::whole_model;
use bionomic_figures::views::discrete;
use bionomic_figures::views::equilibria::listed;
use bionomic_figures::views::schedule::stairs;
use bionomic_figures::{Figure, Quantities, Row, Scene, Settings, Table, Verdict};

pub fn figures() -> [Figure; 2] {
    [
        Figure::new("equilibria", "Eigenvalues and the unit circle", whole_model(), equilibria)
            .showing(&["ln_alpha", "h", "n", "rule"])
            .playing("ln_alpha", 0.2, 3.2)
            .jump("The limit", "ln_alpha", "ln_alpha_max")
            .case("No harvest", &[("h", 0.0)])
            .case("Four classes", &[("n", 4.0)]),
        Figure::new(
            "schedule",
            "Redraw the life table",
            whole_model().defaults(&[("ln_alpha", 2.5), ("rule", 1.0)]),
            schedule,
        )
        .showing(&["p", "ln_alpha"]),
    ]
}

/// Eigenvalues of a long Leslie matrix are good to about this.
const DOUBT: f64 = 1e-9;

/// The positive equilibrium if there is one, and else the empty sea.
fn judged(ages: &Ages, ln_alpha: f64, quantities: &mut Quantities) -> (Linearisation, Verdict) {
    let lives = quantities.get("P_star").is_some();
    let jacobian = if lives {
        ages.jacobian_at_equilibrium(ln_alpha)
    } else {
        ages.leslie(ages.egg_survival(0.0, ln_alpha))
    };
    let linear = Linearisation::within(&jacobian, DOUBT, Clock::Map);
    let headline = match (linear.stability, lives) {
        (Stability::Undecided, _) => "On the threshold: linearisation cannot decide",
        (Stability::Stable, true) => "The stock settles: its equilibrium is locally stable",
        (Stability::Stable, false) => "The stock dies out: the empty sea is stable",
        (Stability::Unstable, _) => "The stock swings: its equilibrium is unstable",
    };
    let verdict = Verdict::new(linear.stability, headline)
        .because("Eigenvalues", discrete::locally(&linear.eigenvalues, linear.stability, quantities));
    let verdict = verdict.because("Polynomial", polynomial(&Jury::of(&jacobian).coefficients, quantities));
    (linear.clone(), verdict.because("Jury's test", discrete::jury(&jacobian, linear.stability, quantities)))
}

/// The characteristic polynomial's first five terms.
pub fn polynomial(coefficients: &[f64], quantities: &mut Quantities) -> String {
    let raised = |power: usize| match power {
        0 => String::new(),
        1 => "λ".into(),
        _ => ['λ']
            .into_iter()
            .chain(
                power
                    .to_string()
                    .bytes()
                    .filter_map(|digit| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(usize::from(digit - b'0'))),
            )
            .collect(),
    };
    let degree = coefficients.len() - 1;
    let terms = coefficients.iter().enumerate().take(5).skip(1).map(|(k, coefficient)| {
        quantities.set(&format!("coefficient_{k}"), coefficient.abs());
        format!(" ${} {{coefficient_{k}}}{}$", if *coefficient < 0.0 { '−' } else { '+' }, raised(degree - k))
    });
    format!(
        "$χ(λ) = {}${}{}",
        raised(degree),
        terms.collect::<String>(),
        if degree > 4 { " + …" } else { "" }
    )
}

fn equilibria(settings: &Settings) -> Result<Scene, InputError> {
    let mut ages = Ages::of(settings);
    let ln_alpha = settings["ln_alpha"];
    let run = ages.run(ages.nudged(ln_alpha), ln_alpha, YEARS);
    let mut quantities = ages.quantities(ln_alpha);
    let (linear, verdict) = judged(&ages, ln_alpha, &mut quantities);
    let lives = quantities.get("P_star").is_some();
    let other = Linearisation::within(
        &if lives {
            ages.leslie(ages.egg_survival(0.0, ln_alpha))
        } else {
            ages.jacobian_at_equilibrium(ln_alpha)
        },
        DOUBT,
        Clock::Map,
    );
    let [empty, positive] = if lives { [&other, &linear] } else { [&linear, &other] };
    let mut table = Table::new(
        "Equilibria",
        &["equilibrium", "eggs $P$", "recruits $x_1$", "largest eigenvalue", "type", "verdict"],
    );
    for (key, label, linear, state) in
        [("empty", "empty", empty, vec![0.0]), ("stocked", "stocked", positive, ages.equilibrium(ln_alpha))]
    {
        let [eggs, recruits] = ["eggs", "recruits"].map(|what| format!("{key}_{what}"));
        quantities.set_each(&[&eggs, &recruits], Some(&[ages.spawn(&state), state[0]]));
        let largest = listed(key, &linear.eigenvalues[..linear.eigenvalues.len().min(1)], &mut quantities);
        let impossible = state[0] < 0.0;
        let judgement =
            [linear.stability.name(), if impossible { ", and impossible: negative" } else { "" }].concat();
        let cells = vec![
            label.into(),
            format!("{{{eggs}}}"),
            format!("{{{recruits}}}"),
            largest,
            linear.kind.name().into(),
            judgement,
        ];
        table.rows.push(Row { cells, stability: Some(linear.stability), impossible });
    }
    let sentence = match linear.stability {
        Stability::Undecided => {
            "At a productivity of {ln_alpha:5}, an eigenvalue is on the unit circle. A small disturbance neither grows nor fades, to first order."
        }
        _ => outcome(&ages, &quantities, ln_alpha),
    };
    Ok(Scene::new(quantities, [sentence, warning(&run, YEARS)].concat())
        .picture(discrete::multipliers(&linear.eigenvalues, "eigenvalues"))
        .picture(history(&ages, &run, YEARS))
        .table(table)
        .verdict(verdict))
}

fn schedule(settings: &Settings) -> Result<Scene, InputError> {
    let ages = Ages::of(settings);
    let ln_alpha = settings["ln_alpha"];
    let along = || Axis::new("age", 0.5, EDITABLE as f64 + 0.5);
    let sketch = |name: &'static str, label: &str, ink: Ink| {
        let outline =
            stairs(settings.list(name), EDITABLE as f64).into_iter().map(|[age, level]| [age + 0.5, level]);
        let levels = settings.list(name).iter().zip(1..).map(|(&level, age)| [f64::from(age), level]);
        Chart { sketch: Some(name.into()), ..Chart::new(along(), Axis::new(label, 0.0, 200.0)) }.with([
            Mark::curve(outline, ink).name(name).ornament(),
            Mark::curve(levels, ink).hidden().series(name),
        ])
    };
    let survivorship = ages.survivorship();
    let shares: Vec<f64> =
        survivorship.iter().zip(&ages.eggs).map(|(alive, eggs)| alive * eggs / ages.lifetime_eggs).collect();
    let by_age = |values: &[f64]| {
        Vec::from_iter(
            values.iter().take(EDITABLE + 1).enumerate().map(|(age, &value)| [age as f64 + 1.0, value]),
        )
    };
    let table = Chart::new(along(), Axis::new("share", 0.0, 1.0))
        .with([
            Mark::curve(by_age(&survivorship), Ink::Blue).label("still alive, $l_i$"),
            Mark::curve(by_age(&shares), Ink::Green).label("of the eggs, $a_i$"),
        ])
        .with(by_age(&shares).into_iter().map(|at| Mark::point(at, Marker::Filled, Ink::Green).ornament()));
    let mut quantities = ages.quantities(ln_alpha).with(
        "mean_age",
        shares.iter().enumerate().map(|(age, share)| (age + 1) as f64 * share).sum::<f64>(),
    );
    quantities.set("all_shares", shares.iter().sum::<f64>());
    quantities.set("biggest_share", 100.0 * shares.iter().copied().fold(0.0, f64::max));
    let (linear, _) = judged(&ages, ln_alpha, &mut quantities);
    let parents = if ages.is_barren() {
        ""
    } else {
        "The average parent is {mean_age:2} years old, and the busiest age lays {biggest_share:2}% of the eggs. "
    };
    let sentence = [parents, outcome(&ages, &quantities, ln_alpha)].concat();
    Ok(Scene::new(quantities, sentence)
        .picture(sketch("survival", "survival, % of $p$: draw here", Ink::Blue))
        .picture(sketch("fecundity", "eggs, % of the usual: draw here", Ink::Green))
        .picture(table)
        .picture(discrete::multipliers(&linear.eigenvalues, "eigenvalues"))
        .readouts(&[
            ("a recruit's lifetime eggs $H$", "{lifetime_eggs}"),
            ("sum of the $a_i$", "{all_shares}"),
        ]))
}
