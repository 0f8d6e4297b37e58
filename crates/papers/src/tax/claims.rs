//! The paper check. The only numbers typed in here are the paper's own.

use bionomic_core::InputError;

use super::sensitivity::response;
use super::sets::{PRINTED_N, SET_25, SET_25_CORRECTED, SET_27, SET_27_CORRECTED};
use super::stability::Theorem;
use super::steady::{Steady, diagram};
use super::{economics, hopf, results};
use bionomic_figures::Status::{Agrees, Differs, Misprint};
use bionomic_figures::{Claim, Settings, needed};

pub fn all() -> Result<Vec<Claim>, InputError> {
    let settings = crate::chapter("tax")?.settings(&[])?;
    Ok([equilibria(&settings)?, policy(&settings), cycles(&settings)?].concat())
}

/// `P*`, whether or not its effort is positive, beside its printed coordinates.
fn point(settings: &Settings, printed: [&'static str; 3]) -> [(&'static str, Option<f64>); 3] {
    [0, 1, 2].map(|i| (printed[i], Steady::of(settings).fished(true).map(|state| state[i])))
}

fn named(pairs: [(&str, Option<f64>); 3]) -> [(&'static str, Option<f64>); 3] {
    [("B", pairs[0].1), ("N", pairs[1].1), ("E", pairs[2].1)]
}

fn equilibria(settings: &Settings) -> Result<Vec<Claim>, InputError> {
    let [printed, corrected] = [SET_25, SET_25_CORRECTED].map(|set| settings.with(set));
    let holds =
        |settings: &Settings| Theorem::of(Steady::of(settings)).is_some_and(|theorem| theorem.holds(1.0));
    let sides = |settings: &Settings, side: usize| {
        Theorem::of(Steady::of(settings)).map(|theorem| theorem.second(1.0)[side])
    };
    let steady = Steady::of(settings);
    let first = Theorem::of(Steady::of(settings)).map(|theorem| theorem.first);
    let is_stable = steady.quantities(settings).get("leading_real_part").is_some_and(|rate| rate < 0.0);
    let heavy = steady.taxed(20.0).fished(false).map(|state| state[2]);
    let [alpha1, alpha2, beta1, beta2] =
        ["alpha1", "alpha2", "beta1", "beta2"].map(|name| needed(name, response(&printed, name, 0)));
    let [alpha1, alpha2, beta1, beta2] = [alpha1?, alpha2?, beta1?, beta2?];
    const CANCELLING: &[(&str, f64)] = &[("k1", 0.01), ("alpha1", 0.0101), ("n", 0.0)];
    let figure = crate::figure("tax-global")?;
    let found = figure.compute(&figure.defaults().with(CANCELLING))?.quantities;
    let is_a_counterexample =
        found.evaluate("(left_9a > right_9a) * (left_9b < right_9b) * (falls == 0)")? == Some(1.0);
    let ratios = [alpha2[0] / alpha1[0], beta2[0] / beta1[0]];
    Ok(vec![
        Claim::new(Agrees, "set-24", "(24)", "The equilibrium $P*$").numbers("(#, #, #)", &point(settings, ["41.2666", "148.5799", "26.1311"])).loads("equilibria", &[]),
        Claim::new(Agrees, "set-24-stability", "(24)", "Its stability")
            .argument("local, but Theorem 5 is not met", "the same", is_stable && !holds(settings))
            .remark("Condition (9a) fails: {left} is not above {right}.", &[("left", first.map(|sides| sides[0])), ("right", first.map(|sides| sides[1]))])
            .loads("global", &[]),
        Claim::new(Misprint, "set-25", "(25)", "The equilibrium, with $β_1 = 0.01$")
            .numbers("(#, #, #)", &point(&printed, ["54.6889", "111.7918", "40.7652"]))
            .remark("With $β_1 = 0.001$ it is $({B:6}, {N:7}, {E:6})$: the printed point, but for one digit.", &named(point(&corrected, [""; 3])))
            .loads("equilibria", SET_25)
            .and_loads("Corrected", "equilibria", SET_25_CORRECTED),
        Claim::new(Misprint, "theorem-5", "(25)", "Theorem 5, with $k_1 = 1$")
            .argument("it holds", "only with $β_1 = 0.001$", holds(&printed) || !holds(&corrected))
            .remark(
                "As printed, (9b) asks that {a} be below {b}. Corrected, it asks that {c} be below {d}.",
                &[("a", sides(&printed, 0)), ("b", sides(&printed, 1)), ("c", sides(&corrected, 0)), ("d", sides(&corrected, 1))],
            )
            .loads("global", SET_25)
            .and_loads("Corrected", "global", SET_25_CORRECTED),
        Claim::new(Differs, "theorem-5-gap", "Theorem 5, (9b)", "Whether (9a) and (9b) make $W$ fall")
            .argument("always", "not where $α_2K$ and $α_1$ cancel in (9b)", !is_a_counterexample)
            .remark("In the proof's cross term those two add. With no handling, $α_1 = 0.0101$ and $k_1 = 0.01$, both conditions hold, and $W$ rises for a while. The paper's own sets are not affected.", &[])
            .loads("global", CANCELLING),
        Claim::new(Differs, "theorem-2", "Theorem 2", "When $P_4$ exists")
            .argument("always", "only if $(p − τ)qK > c(1 + nK)$", heavy.is_some_and(|effort| effort > 0.0))
            .remark("Its resource is always positive, but its effort need not be. In set (24) at a tax of 20, the effort is {effort}.", &[("effort", heavy)])
            .loads("equilibria", &[("tau", 20.0)]),
        Claim::new(Agrees, "sensitivity", "§8, §9", "$α_2$ and $β_2$ against $α_1$ and $β_1$")
            .argument("far more sensitive", "{a:2} and {b:2} times, per unit", ratios.iter().all(|&ratio| ratio > 10.0))
            .remark(
                "In relative terms $α_2$ still leads, but $β_2$ comes last. The elasticities of $B*$ are {e1:2}, {e2}, {e3:2} and {e4:2} for $α_1$, $α_2$, $β_1$ and $β_2$.",
                &[("a", Some(ratios[0])), ("b", Some(ratios[1])), ("e1", Some(alpha1[1])), ("e2", Some(alpha2[1])), ("e3", Some(beta1[1])), ("e4", Some(beta2[1]))],
            )
            .loads("sensitivity", &[("vary", 1.0)]),
    ])
}

fn policy(settings: &Settings) -> Vec<Claim> {
    let found = economics::quantities(&Steady::of(settings), settings);
    let optimum = [("42.908", "B_opt"), ("151.099", "N_opt"), ("9.20654", "E_opt"), ("11.829", "tau_opt")]
        .map(|(printed, name)| (printed, found.get(name)));
    let with = |names: &[&'static str]| Vec::from_iter(names.iter().map(|&name| (name, found.get(name))));
    vec![
        Claim::new(Differs, "msy", "§4", "The maximum sustainable yield")
            .argument("with $N$ held at $N*$: {MSY_fixed_N:4} in set (24)", "{MSY_responding:4} once $N$ responds", found.get("MSY_fixed_N") == found.get("MSY_responding"))
            .remark("A smaller resource supports fewer people, who then use less. Neither yield can be had: the saturating catch sustains at most {MSY_reachable}.", &with(&["MSY_fixed_N", "MSY_responding", "MSY_reachable"]))
            .loads("yield", &[]),
        Claim::new(Agrees, "optimum", "(26)", "The optimal state, and its tax").numbers("(#, #, #), #", &optimum).within(0.001).remark("Within 0.001.", &[]).loads("optimal", &[("tau", 11.829)]),
        Claim::new(Differs, "closure", "§8, §9", "When the fleet dies out")
            .argument("above the optimal tax", "only above {tau_closure:5}", found.get("tau_closure") <= found.get("tau_opt"))
            .remark("The paper's example, a tax of 20, is above both. Between them a smaller fleet carries on.", &with(&["tau_closure"]))
            .loads("optimal", &[("tau", 15.0)]),
    ]
}

fn cycles(settings: &Settings) -> Result<Vec<Claim>, InputError> {
    let [printed, corrected] = [SET_27, SET_27_CORRECTED].map(|set| settings.with(set));
    let [calm, cycling] = [results(&corrected)?, results(&corrected.with(&[("tau", 0.4)]))?];
    let [one, two] = [diagram(&printed, 0.8)?, diagram(&corrected, 0.8)?];
    let are_gentle = hopf::points(&two).map(|point| point.criticality()).eq([Some("supercritical"); 2]);
    let tax = |diagram, index: usize| hopf::points(diagram).nth(index).map(|point| point.value);
    Ok(vec![
        Claim::new(Misprint, "set-27", "(27)", "The equilibrium at $τ = 0.6$, with $n = 1.6667$")
            .numbers("(#, #, #)", &point(&printed, ["1.2264", "1.1826", "0.3711"]))
            .remark("That effort is negative. With $n = 1.16667$ the point is $({B:5}, {N:5}, {E:4})$, as printed.", &named(point(&corrected, [""; 3])))
            .loads("equilibria", SET_27)
            .and_loads("Corrected", "equilibria", SET_27_CORRECTED),
        Claim::new(Agrees, "cycle", "Figs 8, 9", "The fishery at $τ = 0.4$ and 0.6")
            .argument("a cycle, then steady", "so, with the corrected $n$", cycling.get("cycle_period").is_some() && calm.get("leading_real_part").is_some_and(|rate| rate < 0.0))
            .remark("The cycle's period is {period:5}.", &[("period", cycling.get("cycle_period"))])
            .loads("hopf", &[]),
        Claim::new(Agrees, "hopf", "Theorem 6", "A Hopf point in $τ$")
            .argument("there is one; no value is given", "two: {first:6} and {second:6}", are_gentle)
            .remark("Both are supercritical, so a low tax is stable too. With the printed $n$ there is one that is not a subsidy, at {only:6}.", &[("first", tax(&two, 0)), ("second", tax(&two, 1)), ("only", tax(&one, 0))])
            .loads("hopf", &[])
            .and_loads("With $n$ as printed", "hopf", &[PRINTED_N]),
    ])
}
