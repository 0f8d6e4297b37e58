//! The paper check. The only numbers typed in here are the paper's own.

use bionomic_core::InputError;

use super::economics::{fishery, results, taxes};
use super::proofs::{Boundedness, lyapunov_slope};
use super::steady::Steady;
use super::{FIGURE_1, MODEL, PRINTED_OPTIMUM, STARTS};
use bionomic_figures::Status::{Agrees, Differs, Misprint};
use bionomic_figures::views::series;
use bionomic_figures::{Claim, Settings, needed, whole};

pub fn all() -> Result<Vec<Claim>, InputError> {
    let settings = crate::chapter("stage-structure")?.settings(&[])?;
    let mut claims = dynamics(&settings)?;
    claims.extend(reference_points(&settings)?);
    claims.extend(tax_policies(&settings)?);
    Ok(claims)
}

fn point(claim: Claim, printed: [&str; 3], settings: &Settings) -> Claim {
    let state = Steady::of(settings).interior;
    claim.numbers("(#, #, #)", &[0, 1, 2].map(|i| (printed[i], Some(state[i]))))
}

fn dynamics(settings: &Settings) -> Result<Vec<Claim>, InputError> {
    let crowded = [("nu", 2.0), ("x1_0", 0.5), ("x2_0", 4.0), ("x3_0", 0.2)];
    let case = settings.including(&crowded);
    let excess = Boundedness::of(&case, &whole(series::run(&case.system(&MODEL), 6.0)?)?).excess();

    let overfished = settings.with(&[("E", 20.0)]);
    let trial = [1.0, 1.0, 1.0];
    let [a, b, c, d, e, f, q, effort] = overfished.values(["a", "b", "c", "d", "e", "f", "q", "E"]);
    let slope = lyapunov_slope(&overfished, &overfished.system(&MODEL), [a, 0.0, 0.0], &trial);
    let formula = |sign: f64| {
        -d / b * (trial[0] - a).powi(2)
            - (c + sign * q * effort - e - a * d) * trial[2]
            - f * trial[2].powi(2)
    };

    Ok(vec![
        Claim::new(Differs, "bound", "Theorem 2.1", "The decay rate in the proof that solutions are bounded")
            .argument("any $ν > 0$", "only $ν ≤ 1 − e/d$", excess < 1e-6)
            .remark("With $ν = 2$ and many juveniles, $w$ passes the stated bound by {excess}. The proof stands whenever $e < d$, since one valid $ν$ is enough.", &[("excess", Some(excess))])
            .loads("bound", &crowded),
        Claim::new(Misprint, "lyapunov-sign", "Theorem 2.2(i)", "The factor of $x_3$ in the slope of the Lyapunov function")
            .argument("$c − qE − e − ad$", "$c + qE − e − ad$", (formula(-1.0) - slope).abs() < 1e-9)
            .remark(
                "Our copy has a minus sign. At (1, 1, 1) with $E = 20$, the chain rule gives a slope of {slope}. So does the corrected formula, {corrected}; the printed one gives {printed}.",
                &[("slope", Some(slope)), ("corrected", Some(formula(1.0))), ("printed", Some(formula(-1.0)))],
            )
            .in_our_copy()
            .aside(&["printed"])
            .loads("lyapunov", &[&[("E", 20.0)], &STARTS.map(|start| (start, 1.0))[..]].concat()),
        point(Claim::new(Agrees, "figure-1", "Fig. 1", "The equilibrium $P_2$"), ["0.77", "0.56", "0.56"], &settings.with(FIGURE_1))
            .loads("portrait", FIGURE_1),
    ])
}

/// The root of the paper's (3.7), with `rate` in the place where it prints `c₁`.
fn singular_effort(settings: &Settings, rate: f64, below: f64) -> Option<f64> {
    let [a, b, d, e, f, q, p, c1, theta] =
        settings.values(["a", "b", "d", "e", "f", "q", "p", "c1", "theta"]);
    let mut gap = |effort: f64| {
        let [x1, _, x3] = Steady::of(&settings.with(&[("E", effort)])).interior;
        let braces = theta + rate - d * x1
            + 2.0 * f * x3
            + q * effort
            + b * d * x1 * x3 / (theta - a + 2.0 * x1 + b * x3)
            - e / (theta + 1.0);
        Some((p - c1 / (q * x3)) * braces - p * q * effort)
    };
    let ends = [(0.0, gap(0.0)?), (below, gap(below)?)];
    bionomic_core::roots::bracketed(&mut gap, ends[0], ends[1])
}

fn reference_points(settings: &Settings) -> Result<Vec<Claim>, InputError> {
    let found = results(settings)?;
    let effort = |name: &str| needed(name, found.get(name));
    let open_access = effort("E_OAE")?;
    let optimal = effort("E_OSY")?;
    let [as_printed, corrected] =
        ["c1", "c"].map(|rate| singular_effort(settings, settings[rate], open_access));
    let at_printed = settings.with(&[("E", PRINTED_OPTIMUM)]);
    let [x1, x2, x3] = Steady::of(&at_printed).interior.map(Some);
    let at_msy = [("E", (100.0 * effort("E_MSY")?).round() / 100.0)];
    Ok(vec![
        Claim::new(Agrees, "msy", "§3.2", "The maximum sustainable yield").numbers("#", &[("1.47", found.get("MSY"))]).loads("yield", &at_msy),
        Claim::new(Misprint, "msy-effort", "§3.2", "The effort that gives it, $E_MSY$")
            .numbers("#", &[("8.61", found.get("E_MSY"))])
            .remark("The paper's own formula, $(e − c + ad)/(2q)$, gives the computed value.", &[])
            .loads("yield", &at_msy),
        point(Claim::new(Differs, "figure-3", "Fig. 3", "The equilibrium at $E_MSY$"), ["0.76", "0.56", "0.58"], &settings.with(&at_msy))
            .remark("At every equilibrium $x_2 = x_3$, so the printed point cannot be one. It lies close to the point in Fig. 1.", &[])
            .loads("portrait", &at_msy),
        Claim::new(Misprint, "singular-path", "(3.7)", "The second term in the braces of the optimality condition")
            .argument("$c_1$, the cost of effort", "$c$, the adults' death rate", as_printed.is_some_and(|root| (root - optimal).abs() < 1e-6))
            .remark(
                "It comes from the adjoint equation (3.6), which has $c$. Our copy's version has its root at effort {printed:4}. The corrected one gives {corrected:5}, as the engine does from the model alone.",
                &[("printed", as_printed), ("corrected", corrected)],
            )
            .in_our_copy()
            .aside(&["printed"])
            .loads("discount", &[]),
        Claim::new(Differs, "osy", "§3.4", "The optimal effort and yield at $θ = 0.1$")
            .numbers("$E_OSY = #$, OSY = #", &[("4.17", found.get("E_OSY")), ("1.074", found.get("OSY"))])
            .remark("Neither version of (3.7) gives the printed effort. The printed yield does belong to it, as the next row shows.", &[])
            .loads("yield", &[("E", optimal)]),
        Claim::new(Agrees, "figure-4", "Fig. 4", "The equilibrium and yield at the printed effort, 4.17")
            .numbers("(#, #, #), yield #", &[("0.94", x1), ("0.52", x2), ("0.52", x3), ("1.074", results(&at_printed)?.get("catch"))])
            .loads("portrait", &[("E", PRINTED_OPTIMUM)]),
    ])
}

fn tax_policies(settings: &Settings) -> Result<Vec<Claim>, InputError> {
    let missing = || InputError("The paper's fishery has no steady state.".into());
    let fishery = fishery(settings)?.ok_or_else(missing)?;
    let found = results(settings)?;
    let printed_optimum = fishery.at(PRINTED_OPTIMUM).ok_or_else(missing)?;
    let [landing, effort, entry] = taxes(&printed_optimum);
    let [price, cost] = settings.values(["p", "c1"]);
    let as_printed = [
        (price - cost * PRINTED_OPTIMUM) / printed_optimum.catch,
        price * printed_optimum.catch / (PRINTED_OPTIMUM - cost),
    ];
    let [lower, upper] =
        found.get("entry_tax").and_then(|tax| fishery.break_even(tax)).ok_or_else(missing)?;
    Ok(vec![
        Claim::new(Agrees, "taxes", "§3.5", "The landing, effort and entry taxes, at the printed effort")
            .numbers("#, #, #", &[("4.18", Some(landing)), ("1.08", Some(effort)), ("4.49", Some(entry))])
            .remark(
                "Aimed at the computed optimum, they are {landing:4}, {effort} and {entry:4}.",
                &[("landing", found.get("landing_tax")), ("effort", found.get("effort_tax")), ("entry", found.get("entry_tax"))],
            )
            .loads("taxes", &[("target", 2.0)])
            .and_loads("At the computed optimum", "taxes", &[]),
        Claim::new(Misprint, "tax-formulas", "§3.5", "The formulas for the landing and effort taxes, with $H$ the yield")
            .argument("$(p − c_1E)/H$ and $pH/(E − c_1)$", "$p − c_1E/H$ and $pH/E − c_1$", (as_printed[0] - landing).abs() + (as_printed[1] - effort).abs() < 1e-9)
            .remark(
                "The brackets have slipped in our copy. As printed they give {slipped_landing} and {slipped_effort}. The right formulas give the paper's numbers, {landing} and {effort}.",
                &[("slipped_landing", Some(as_printed[0])), ("slipped_effort", Some(as_printed[1])), ("landing", Some(landing)), ("effort", Some(effort))],
            )
            .in_our_copy()
            .aside(&["slipped_landing", "slipped_effort"])
            .loads("taxes", &[("tax", 1.0), ("target", 2.0)]),
        Claim::new(Differs, "entry-tax", "§3.5", "Where the entry tax leaves the fishery")
            .argument("at the optimum", "at effort {upper:4}, not {lower:4}", (needed("E_OSY", found.get("E_OSY"))? - upper).abs() < 1e-6)
            .remark("The tax breaks even at both efforts. A fleet that shrinks from open access meets the higher one first, and stops there.", &[("lower", Some(lower)), ("upper", Some(upper))])
            .loads("taxes", &[("tax", 2.0)]),
    ])
}
