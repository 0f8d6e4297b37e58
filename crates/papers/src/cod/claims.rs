//! The paper check. The only numbers typed in here are the paper's own.

use bionomic_core::InputError;
use bionomic_core::economics::Allocation;

use super::approach::Policies;
use super::economics::Economy;
use super::optimiser::Round;
use super::reserves::{agrees, fleets, opened, optimum};
use super::tables::{PRINTED, PROFIT_TOLERANCE};
use super::{MORE_MATURE, bionomic, results, steady};
use bionomic_figures::Status::{Agrees, Differs, Misprint};
use bionomic_figures::{Claim, Quantities, Settings};

const WITH_MORE_MATURE: &str = "With $α = 0.6$";

pub fn all() -> Result<Vec<Claim>, InputError> {
    let settings =
        crate::chapter("cod")?.settings(&[])?.including(&[("x1_0", 0.2), ("x2_0", 0.3), ("horizon", 60.0)]);
    let cases = [settings.clone(), settings.with(MORE_MATURE)];
    let found = [results(&cases[0])?, results(&cases[1])?];
    Ok([steady_states(&settings, &found)?, policies(&cases, &found)?, reserves(&settings)?].concat())
}

fn missing() -> InputError {
    InputError("The paper's fishery has no optimum.".into())
}

fn steady_states(settings: &Settings, [a, b]: &[Quantities; 2]) -> Result<Vec<Claim>, InputError> {
    let at_optimum = [("E", a.get("E_opt").ok_or_else(missing)?)];
    let at_other_optimum = [MORE_MATURE[0], ("E", b.get("E_opt").ok_or_else(missing)?)];
    let both =
        |name: &str, printed: [&'static str; 2]| [(printed[0], a.get(name)), (printed[1], b.get(name))];
    let points = |[x, y]: [&str; 2], printed: [&'static str; 4]| {
        [(printed[0], a.get(x)), (printed[1], a.get(y)), (printed[2], b.get(x)), (printed[3], b.get(y))]
    };
    let miss = |power: i32| {
        a.get("x2_bionomic").map(|root| {
            bionomic::value(bionomic::cubic(settings, power), root) / -bionomic::cubic(settings, power)[3]
        })
    };
    Ok(vec![
        Claim::new(Agrees, "limit", "Table 2", "The greatest effort, at $α = 0.4$ / 0.6").numbers("# / #", &both("E_extinct", ["112.3152", "166.2006"]))
            .loads("limit", &[])
            .and_loads(WITH_MORE_MATURE, "limit", MORE_MATURE),
        Claim::new(Agrees, "optimal-effort", "Table 2", "The optimal effort")
            .numbers("# / #", &both("E_opt", ["48.062", "74.511"]))
            .within(0.005)
            .remark("Within 0.005, which we allow for a root found numerically.", &[])
            .loads("yield", &at_optimum)
            .and_loads(WITH_MORE_MATURE, "yield", &at_other_optimum),
        Claim::new(Agrees, "optimal-stocks", "Table 2", "The optimal stocks")
            .numbers("(#, #) / (#, #)", &points(["x1_opt", "x2_opt"], ["1.1138", "1.2794", "1.1281", "1.2356"]))
            .within(0.001)
            .remark("Within 0.001.", &[])
            .loads("plane", &at_optimum)
            .and_loads(WITH_MORE_MATURE, "plane", &at_other_optimum),
        Claim::new(Agrees, "bionomic", "§2.3", "The bionomic equilibrium")
            .numbers("(#, #) / (#, #)", &points(["x1_bionomic", "x2_bionomic"], ["0.33", "0.37", "0.31", "0.32"]))
            .loads("bionomic", &[])
            .and_loads(WITH_MORE_MATURE, "bionomic", MORE_MATURE),
        Claim::new(Misprint, "cubic", "(23)", "The constant term of the cubic")
            .argument("$D = −A_1a_2c$", "$D = −A_1a_2c²$", miss(1).is_some_and(|miss| miss.abs() < 1e-9))
            .remark("Our copy lacks the square. With it, the cubic is zero at the bionomic stock; without, it is {miss} times $|D|$ there.", &[("miss", miss(1))])
            .in_our_copy()
            .aside(&["miss"])
            .loads("bionomic", &[]),
        Claim::new(Agrees, "catch-0.6", "§2.4", "The optimal catch of immature and mature cod, at $α = 0.6$")
            .numbers("# + #", &[("0.2236", b.get("h1_opt")), ("0.0649", b.get("h2_opt"))])
            .loads("yield", &at_other_optimum),
        Claim::new(Misprint, "catch-0.4", "§2.4", "The same at $α = 0.4$")
            .numbers("# + #", &[("0.2136", a.get("h1_opt")), ("0.0722", a.get("h2_opt"))])
            .remark("Leaving the factor $α$ out of the mature catch gives {without}, the printed figure.", &[("without", a.get("h2_opt").map(|catch| catch / settings["alpha"]))])
            .aside(&["without"])
            .loads("yield", &at_optimum),
        Claim::new(Differs, "msy", "Figs 9, 10", "MSY and its effort")
            .numbers("# at # / # at #", &points(["MSY", "E_MSY"], ["0.084", "95.1", "0.16", "129.6"]))
            .remark("The printed MSY is below the paper's own optimal catch, so it cannot be the greatest yield.", &[])
            .loads("yield", &[("E", 95.1)])
            .and_loads(WITH_MORE_MATURE, "yield", &[MORE_MATURE[0], ("E", 129.6)]),
    ])
}

fn policies(cases: &[Settings; 2], [a, b]: &[Quantities; 2]) -> Result<Vec<Claim>, InputError> {
    let ways =
        [Policies::of(&cases[0])?.map_err(|_| missing())?, Policies::of(&cases[1])?.map_err(|_| missing())?];
    let gap = |case: &Settings, year: f64| {
        Policies::of(&case.with(&[("horizon", year)])).ok()?.ok()?.quantities().get("gap_constant")
    };
    let gaps = [gap(&cases[0], 20.0), gap(&cases[1], 20.8)];
    let timings = ways.each_ref().map(Policies::quantities);

    let fishery = Economy::of(&cases[0])?.fishery.ok_or_else(missing)?;
    let heavy = (0.9 * steady::limit(&cases[0])).round();
    let too_much = fishery.valuation(heavy, cases[0]["delta"]).ok_or_else(missing)?.switching;
    let steady_rent = fishery.maximum_rent().ok_or_else(missing)?.rent;
    let pulsed =
        Round::of(&cases[0].including(&[("closed", 2.0), ("open", 1.5)])).ok_or_else(missing)?.average_rent;
    let in_order = [a, b]
        .iter()
        .all(|found| found.get("E_opt") < found.get("E_MSY") && found.get("E_MSY") < found.get("E_extinct"));
    let best_effort = ways[0].goal.effort;
    let optimal_stock = a.get("x1_opt").zip(a.get("x2_opt")).map(|(young, old)| young + old);
    let better = [a, b].iter().all(|found| found.get("rent_opt") > found.get("rent_MSY"));
    Ok(vec![
        Claim::new(Misprint, "switch", "§2.4", "The effort where the switching function $σ$ is negative")
            .argument("$E_max$", "$E_min$", too_much > 0.0)
            .remark("Our copy has $E_max$ on both sides of the switch. Near that effort $σ$ is {sigma}: each further unit loses money.", &[("sigma", Some(too_much))])
            .in_our_copy()
            .loads("yield", &[("E", heavy)]),
        Claim::new(Agrees, "constant-arrival", "Table 3", "When constant effort arrives")
            .argument("year 20 / 20.8", "then within {a:2}% / {b:2}% of the optimum", gaps.iter().all(|gap| gap.is_some_and(|gap| gap < 0.5)))
            .remark("Such a path only ever nears its goal, so we ask that it be within 0.5%.", &[("a", gaps[0]), ("b", gaps[1])])
            .loads("approach", &[("horizon", 20.0)])
            .and_loads(WITH_MORE_MATURE, "approach", &[MORE_MATURE[0], ("horizon", 20.8)]),
        Claim::new(Differs, "bang-bang-arrival", "Table 3", "When the bang-bang path arrives")
            .numbers("year # / #", &[("11.67", timings[0].get("arrival")), ("10.83", timings[1].get("arrival"))])
            .remark(
                "Ours closes for {a:4} / {b:4} years, then fishes at $E_0$. It is faster than constant effort, as claimed. The paper gives no switching times, and we could not reproduce its figures.",
                &[("a", timings[0].get("switch")), ("b", timings[1].get("switch"))],
            )
            .loads("approach", &[])
            .and_loads(WITH_MORE_MATURE, "approach", MORE_MATURE),
        Claim::new(Differs, "steady-optimum", "§2.4", "Whether the steady state is optimal")
            .argument("it is", "pulses earn {gain:1}% more", pulsed <= steady_rent)
            .remark(
                "It is the best steady state. But closing for 2 years and fishing at $E_0$ for 1.5 averages {pulsed:5} a year, against {steady:5}.",
                &[("gain", Some(100.0 * (pulsed / steady_rent - 1.0))), ("pulsed", Some(pulsed)), ("steady", Some(steady_rent))],
            )
            .loads("pulses", &[]),
        Claim::new(Agrees, "order", "§2.4, abstract", "The optimum against MSY")
            .argument("less effort, and much better", "rent {a:4} against {am:4} / {b:4} against {bm:4}", in_order && better)
            .remark(
                "The order of the efforts holds. The margin in rent is a few per cent.",
                &[("a", a.get("rent_opt")), ("am", a.get("rent_MSY")), ("b", b.get("rent_opt")), ("bm", b.get("rent_MSY"))],
            )
            .loads("yield", &[("E", best_effort)])
            .and_loads(WITH_MORE_MATURE, "yield", MORE_MATURE),
        Claim::new(Agrees, "stock-2004", "§4", "The stock of 2004, 1.6 million tonnes, against the optimum")
            .argument("well below it", "the optimum holds {young} + {old}", optimal_stock.is_some_and(|total| 1.6 < 0.75 * total))
            .remark("The 1.6 is the estimate that the paper quotes, and does not come from the model.", &[("young", a.get("x1_opt")), ("old", a.get("x2_opt"))])
            .loads("plane", &[("E", best_effort)]),
    ])
}

fn reserves(settings: &Settings) -> Result<Vec<Claim>, InputError> {
    let fleets = fleets()?;
    let at = |open: [f64; 2]| optimum(&fleets, &opened(settings, open)).ok_or_else(missing);
    let cells =
        PRINTED.iter().map(|cell| Ok((cell, at(cell.open)?))).collect::<Result<Vec<_>, InputError>>()?;
    let matching = cells.iter().filter(|(cell, found)| agrees(cell, found)).count();
    let free = at([1.0, 1.0])?;
    let mature_closed = at([1.0, 0.3])?;
    let halves = [at([0.5, 1.0])?, at([1.0, 0.5])?];
    // With the printed term, holding the printed stocks would take another effort, and so earn another profit.
    let Allocation { state, rent, .. } = &free;
    let slip =
        settings["b1"] * (state[1] - 1.0) * (settings["p1"] * state[0] - settings["c1"] / settings["q1"]);

    let misprint = |id, place, subject, table: f64, open: [f64; 2]| {
        Claim::new(Misprint, id, place, subject)
            .loads("reserves", &[("alpha1", open[0]), ("alpha2", open[1]), ("table", table - 4.0)])
    };
    Ok(vec![
        Claim::new(Misprint, "cannibalism-term", "(33)", "The cannibalism term")
            .argument("$−b_1x_1$", "$−b_1x_1x_2$", (rent + slip - PRINTED[0].profit).abs() < PROFIT_TOLERANCE)
            .remark("Our copy drops $x_2$. Table 4's stocks would then earn {without:5}; with it they earn {with:6}, as printed.", &[("without", Some(rent + slip)), ("with", Some(*rent))])
            .in_our_copy()
            .aside(&["without"])
            .loads("reserves", &[]),
        Claim::new(Agrees, "tables", "Tables 4–8", "Every case but the next three")
            .argument("{others} cases", "{matching} agree", matching == PRINTED.len() - 3)
            .remark("Within 0.01 in each stock, and 0.35 in profit. The figure sets out each table in turn.", &[("others", Some((PRINTED.len() - 3) as f64)), ("matching", Some(matching as f64))])
            .aside(&["others", "matching"])
            .loads("reserves", &[("table", 3.0)]),
        misprint("table-6", "Table 6", "The profit at $α_1 = 0.3$", 6.0, [0.3, 1.0]).numbers("#", &[("6451.15", Some(at([0.3, 1.0])?.rent))]).within(PROFIT_TOLERANCE).remark("It is not within 0.35, as the other profits are.", &[]),
        misprint("table-8-profit", "Table 8", "The profit at $α_1 = 0.4$", 8.0, [0.4, 0.5]).numbers("#", &[("4901.05", Some(at([0.4, 0.5])?.rent))]).within(PROFIT_TOLERANCE).remark("It is not within 0.35, as the other profits are.", &[]),
        misprint("table-8-stock", "Table 8", "The mature stock at $α_1 = 0.7$", 8.0, [0.7, 0.5]).numbers("#", &[("1.45", Some(at([0.7, 0.5])?.state[1]))]),
        Claim::new(Differs, "uniform-rise", "§3", "What reserves do to the optimal stocks")
            .argument("they always rise", "closing mature ground lowers $x_1$", mature_closed.state[0] >= state[0])
            .remark(
                "It falls from {free} to {closed} at $α_2 = 0.3$, as the paper's own Table 5 shows. Closing immature ground does raise both stocks.",
                &[("free", Some(state[0])), ("closed", Some(mature_closed.state[0]))],
            )
            .loads("reserves", &[("alpha2", 0.3), ("table", 1.0)])
            .and_loads("With no reserve", "reserves", &[]),
        Claim::new(Agrees, "which-to-close", "§3", "Which ground is cheaper to close")
            .argument("the immature", "profit {immature:5} against {mature:5}", halves[0].rent > halves[1].rent)
            .remark("With half of the immature ground closed, against half of the mature.", &[("immature", Some(halves[0].rent)), ("mature", Some(halves[1].rent))])
            .loads("reserves", &[("alpha1", 0.5), ("table", 2.0)])
            .and_loads("Closing the mature", "reserves", &[("alpha2", 0.5), ("table", 1.0)]),
    ])
}
