//! The paper check. The paper prints formulas and no numbers, so each row puts one to a numerical trial.

use bionomic_core::stability::{Jury, eigenvalues};
use bionomic_core::{Family, InputError};

use super::ages::{Ages, Life};
use super::reductions::{line_30, lumped, three_classes, two_classes};
use bionomic_figures::Status::{Agrees, Differs, Misprint};
use bionomic_figures::{Claim, Settings};

pub fn all() -> Result<Vec<Claim>, InputError> {
    let settings = crate::chapter("age-structure")?.settings(&[])?;
    Ok([full_model(&settings), reductions(&settings)].concat())
}

/// A result with no harvest, and with the paper's.
fn pair(settings: &Settings, result: impl Fn(&Settings) -> Option<f64>) -> [Option<f64>; 2] {
    [result(&settings.with(&[("h", 0.0)])), result(settings)]
}

fn limits(settings: &Settings, model: fn(&Life) -> Ages) -> [Option<f64>; 2] {
    pair(settings, |settings| Some(model(&Life::of(settings)).limit()?.ln_alpha))
}

fn full_model(settings: &Settings) -> Vec<Claim> {
    let mut ages = Ages::of(settings);
    let ln_alpha = settings["ln_alpha"];
    let rest = ages.equilibrium(ln_alpha);
    let mut next = vec![0.0; ages.count()];
    ages.apply(&rest, ln_alpha, &mut next);
    let is_fixed = rest.iter().zip(&next).all(|(now, next)| (next / now - 1.0).abs() < 1e-12);
    let sum = ages.spawn(&ages.survivorship()) * ages.egg_survival(ages.spawn(&rest), ln_alpha);

    let four = Ages::of(&settings.with(&[("n", 4.0), ("delay", 0.0)]));
    let matrix = four.jacobian_at_equilibrium(ln_alpha);
    let [h2, h3] = [four.harvest[2], four.harvest[3]];
    let printed = h2 * h3 - matrix[(0, 0)] * h3 - matrix[(0, 1)] * matrix[(1, 0)];
    let found = Jury::of(&matrix).coefficients;
    let has_no_positive_root = eigenvalues(&matrix)
        .is_some_and(|values| values.iter().all(|value| value.im != 0.0 || value.re <= 0.0));

    // The largest modulus among low productivities, and where it is.
    let worst = [0.0, settings["h"]].map(|harvest| {
        let ages = Ages::of(&settings.with(&[("h", harvest)]));
        (1..20).map(|step| f64::from(step) / 20.0).try_fold([0.0; 2], |worst, ln_alpha| {
            let radius = ages.spectral_radius(ln_alpha)?;
            Some(if radius > worst[0] { [radius, ln_alpha] } else { worst })
        })
    });
    vec![
        Claim::new(Agrees, "equilibrium", "(11), (14), (17)", "Survivorship, and the equilibrium")
            .argument("the $a_i$ add up to 1, and $βP*$ is ln $α$", "they add up to {sum:6}", is_fixed && (sum - 1.0).abs() < 1e-12)
            .remark("One step of the model leaves that state unchanged, with {eggs} eggs.", &[("sum", Some(sum)), ("eggs", Some(ages.spawn(&next)))])
            .loads("cycle", &[("start", 2.0)])
            .and_loads("The shares $a_i$", "schedule", &[("ln_alpha", ln_alpha)]),
        Claim::new(Misprint, "expansion", "(18)–(20)", "The coefficient of $λ²$, for four classes")
            .argument("$h_2h_3 − μ_1h_3 − μ_2p_1$", "$h_2h_3 − μ_1(h_2 + h_3) − μ_2p_1$", (printed - found[2]).abs() < 1e-9)
            .remark("With no delay and ln $α = 2$, they are {printed:4} and {found:4}. Our copy is garbled, and also drops terms from the coefficient of $λ$. With no harvest it is right.", &[("printed", Some(printed)), ("found", Some(found[2]))])
            .in_our_copy()
            .aside(&["printed"])
            .loads("equilibria", &[("n", 4.0), ("delay", 0.0)]),
        Claim::new(Agrees, "no-positive-root", "after (20)", "The roots when ln $α > 1$")
            .argument("none is real and positive", "so", has_no_positive_root && found.iter().all(|&coefficient| coefficient > 0.0))
            .remark("The true coefficients are all positive too, so Descartes' rule still applies.", &[])
            .loads("equilibria", &[("n", 4.0), ("delay", 0.0)]),
        Claim::new(Agrees, "low-productivity", "after (20)", "Stability for ln $α$ between 0 and 1")
            .argument("stable, given a bound on $h$", "stable at $h = 0$ and 0.5", worst.iter().all(|worst| worst.is_some_and(|[radius, _]| radius < 1.0)))
            .remark("At $h = 0.5$ the paper's bound fails, and yet the largest modulus from 0.05 to 0.95 is {radius}.", &[("radius", worst[1].map(|[radius, _]| radius))])
            .loads("equilibria", &[("ln_alpha", worst[1].map_or(0.5, |[_, ln_alpha]| ln_alpha))]),
    ]
}

fn reductions(settings: &Settings) -> Vec<Claim> {
    let [two, three, full] = [two_classes, three_classes, Life::ages].map(|model| limits(settings, model));
    let line = pair(settings, |settings| Some(line_30(&Life::of(settings))));
    let [long_lived, survivors] =
        [("p", 0.9), ("rule", 1.0)].map(|change| limits(&settings.including(&[change]), Life::ages));
    let [p, ln_alpha] = settings.values(["p", "ln_alpha"]);
    let found = Jury::of(&three_classes(&Life::of(settings)).jacobian_at_equilibrium(settings["ln_alpha"]))
        .coefficients[2];
    let printed = p * (1.0 - ln_alpha) / lumped(&Life::of(settings));
    let both =
        |names: [&'static str; 2], values: [Option<f64>; 2]| [(names[0], values[0]), (names[1], values[1])];
    vec![
        Claim::new(Differs, "two-classes", "after (24)", "When two classes are stable")
            .argument("exactly when ln $α > 1$", "only below {a:5} / {b:5}", two == [None; 2])
            .remark("Routh–Hurwitz is a test for flows. A map needs its eigenvalues inside the unit circle.", &both(["a", "b"], two))
            .loads("reductions", &[("ln_alpha", 3.5)])
            .and_loads("With no harvest", "reductions", &[("ln_alpha", 3.5), ("h", 0.0)]),
        Claim::new(Misprint, "cubic", "(27)", "The characteristic polynomial of (26)")
            .argument("$λ³ + hλ² + p(1 − $ln $α)(λ + h + Kp)/S$", "$λ³ + hλ² + ($ln $α − 1)(λ + h + Kp)/S$", (printed - found).abs() < 1e-9)
            .remark("Our copy has a stray factor of $−p$. At ln $α = 2$ it makes the coefficient of $λ$ {printed}, where the matrix gives {found}.", &[("printed", Some(printed)), ("found", Some(found))])
            .in_our_copy()
            .aside(&["printed"])
            .loads("reductions", &[]),
        Claim::new(Differs, "line-30", "(30)", "When three classes are stable")
            .argument("above $1 + S/(Kp)$, which is {a:5} / {b:5}", "below {c:4} / {d:4}", line == three)
            .remark("The printed line is exactly the limit for two classes. Its stable side is below it, as the paper's conclusion suggests was meant.", &[both(["a", "b"], line), both(["c", "d"], three)].concat())
            .loads("diagram", &[("model", 1.0), ("z", -p.ln())]),
        Claim::new(Agrees, "harvest-shrinks", "Conclusion", "What harvesting does to the stable region")
            .argument("it shrinks it", "so, below line (30)", line[1] < line[0] && full[1] < full[0])
            .remark(
                "In the full model it does so at $p = 0.5$ ({a:4} / {b:4}). The effect reverses at $p = 0.9$ ({c:4} / {d:4}), and under the survivors rule ({e:4} / {f:4}).",
                &[both(["a", "b"], full), both(["c", "d"], long_lived), both(["e", "f"], survivors)].concat(),
            )
            .loads("diagram", &[("z", -p.ln())])
            .and_loads("With $p = 0.9$", "diagram", &[("z", -0.9_f64.ln())])
            .and_loads("Survivors rule", "diagram", &[("z", -p.ln()), ("rule", 1.0)]),
    ]
}
