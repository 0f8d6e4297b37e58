//! The paper check. The only numbers typed in here are the paper's own.

use bionomic_core::stability::{Linearisation, Stability};
use bionomic_core::{Clock, InputError, cycles};

use super::calendar::least;
use super::season;
use super::years::{openings, repeating};
use super::{EXACT, FISHED, steady, system};
use bionomic_figures::Status::{Agrees, Differs, Misprint};
use bionomic_figures::views::parsed;
use bionomic_figures::{Claim, Settings, needed, whole};

pub fn all() -> Result<Vec<Claim>, InputError> {
    let settings = crate::chapter("seasons")?.settings(&[])?;
    Ok([theory(&settings)?, taxes(&settings)?, caps(&settings)?].concat())
}

fn revenues(settings: &Settings) -> Result<[f64; 3], InputError> {
    needed("a season's revenue", Some(season::revenues(settings)).filter(|all| all[2].is_finite()))
}

/// The value of `name` that is best for one party, with its revenue, among multiples of `step` up to `most`.
fn best(
    settings: &Settings,
    name: &str,
    (step, most): (f64, f64),
    party: usize,
) -> Result<[Option<f64>; 2], InputError> {
    let mut tried = Vec::new();
    for value in (1..=(most / step) as u32).map(|count| step * f64::from(count)) {
        tried.push([value, revenues(&settings.with(&[(name, value)]))?[party]]);
    }
    Ok(needed(name, tried.into_iter().max_by(|a, b| a[1].total_cmp(&b[1])))?.map(Some))
}

fn theory(settings: &Settings) -> Result<Vec<Claim>, InputError> {
    let [r, s, k, l, a, b, p, tau, phi] = settings.values(["r", "s", "K", "L", "a", "b", "p", "tau", "phi"]);
    let found = steady::quantities(settings);
    let [x, y, effort] = ["x_star", "y_star", "E_star"].map(|name| needed(name, found.get(name)));
    let star = [x?, y?, effort?];
    let system = system(settings, &FISHED);
    let path = whole(season::run(settings, EXACT)?)?;
    let first = r * a * l / (s * b * k);
    let steepest_rise = |second: f64| {
        let slope = |state: Vec<f64>| {
            (0..3)
                .map(|i| [1.0, first, second][i] * (1.0 - star[i] / state[i]) * system.rates(&state[..3])[i])
                .sum::<f64>()
        };
        (0..path.times.len()).map(|index| slope(path.state(index))).fold(f64::MIN, f64::max)
    };
    let [printed, corrected] = [first * phi * (p - tau), first / (phi * (p - tau))].map(steepest_rise);
    // Its divergence is at most 2 − 10.
    let shrinking =
        parsed("u' = u(1 - u^2 - v^2) - v; v' = v(1 - u^2 - v^2) + u; w' = -10w; init u = 2, w = 1");
    let loop_found = cycles::settle(&shrinking.system())?.map(|cycle| cycle.period);
    let [with_fishing, without] = [system.initial()[2], 0.0]
        .map(|effort| system.rates(&[system.initial()[0], system.initial()[1], effort])[1]);
    Ok(vec![
        Claim::new(Misprint, "equations", "§II", "The equations of Models 2 and 3")
            .argument("(2) and (3)", "(1) and (3)", with_fishing == without)
            .remark("In our copy both are for the predator. They give it two rates at the start, {a} and {b}, and leave the prey with none.", &[("a", Some(without)), ("b", Some(with_fishing))])
            .in_our_copy()
            .loads("year", &[("month", 0.0)]),
        Claim::new(Misprint, "weight", "Theorem 3", "The weight $m_2$ on effort")
            .argument("$m_1$ times $φ(p − τ)$", "$m_1$ divided by $φ(p − τ)$", printed <= 0.0 || corrected > 0.0)
            .remark("Our copy is a poor scan. With the product, the function rises by up to {rise} a month in the first season. With the quotient it never rises.", &[("rise", Some(printed))])
            .in_our_copy()
            .aside(&["rise"])
            .loads("equilibria", &[]),
        Claim::new(Differs, "dulac", "Theorem 4", "No closed orbit in three dimensions")
            .argument("by Dulac's criterion", "true, but by Theorem 3", loop_found.is_none())
            .remark("Dulac's criterion is for the plane. A flow that squashes space onto a circle shrinks every volume, and yet the engine finds its loop, of period {period}.", &[("period", loop_found)])
            .aside(&["period"])
            .loads("equilibria", &[]),
    ])
}

fn taxes(settings: &Settings) -> Result<Vec<Claim>, InputError> {
    let taxed = |tax: f64| settings.with(&[("tau", tax)]);
    let dear = settings.with(&[("p", 100.0)]);
    let [prey, predator] = steady::together(settings);
    let lowest = least(&whole(season::run(&taxed(0.0), EXACT)?)?.states[1]);
    let [limit, dear_limit] = [settings, &dear].map(|settings| steady::quantities(settings).get("tau_max"));
    let totals = [0.0, 5.0, 10.0, 15.0, 20.0].into_iter().map(|tax| Ok(revenues(&taxed(tax))?[2]));
    let totals = totals.collect::<Result<Vec<f64>, InputError>>()?;
    let [peak, _] = best(settings, "tau", (0.5, 95.0), 2)?;
    let [dear_peak, _] = best(&dear, "tau", (0.5, 95.0), 2)?;
    let annual = |tax: f64| {
        needed("the year that repeats", repeating(&taxed(tax), &openings(&taxed(tax), 10, EXACT)?, EXACT))
    };
    let repeats = Linearisation::within(&annual(70.0)?.1, 1e-5, Clock::Map).stability == Stability::Stable;
    let first = revenues(&taxed(15.0))?[0];
    let (opening, _) = annual(15.0)?;
    let later = revenues(&taxed(15.0).with(&[("x0", opening[0]), ("y0", opening[1])]))?[0];
    Ok(vec![
        Claim::new(Agrees, "start", "§IV", "The start, against the unfished equilibrium").numbers("(#, #)", &[("451", Some(prey)), ("1290", Some(predator))]).loads("plane", &[("x0", 451.0), ("y0", 1290.0)]),
        Claim::new(Agrees, "collapse", "§IV.A", "The predator at a low tax")
            .argument("it nearly collapses", "it falls to {lowest} tonnes, with no tax", lowest < 0.01 * predator)
            .remark("", &[("lowest", Some(lowest))])
            .loads("season", &[("scale", 1.0)]),
        Claim::new(Differs, "high-taxes", "§IV.A", "The taxes at which $P_6$ is approached")
            .argument("all, with 55 to 95", "only below {limit:4}", limit > Some(95.0))
            .remark("Above that, at the printed price of 50, the fleet leaves. At a price of 100, $P_6$ exists up to {dear:4}.", &[("limit", limit), ("dear", dear_limit)])
            .loads("equilibria", &[("tau", 55.0)])
            .and_loads("At price 100", "equilibria", &[("tau", 55.0), ("p", 100.0)]),
        Claim::new(Agrees, "revenue-rises", "§IV.B", "The country's revenue at taxes of 0, 5, 10, 15 and 20")
            .argument("it grows", "{a}; {b}; {c}; {d}; {e}", totals.is_sorted())
            .remark("", &Vec::from_iter(["a", "b", "c", "d", "e"].into_iter().zip(totals.iter().copied().map(Some))))
            .loads("revenue", &[("tau", 0.0)])
            .and_loads("Tax 5", "revenue", &[("tau", 5.0)])
            .and_loads("Tax 10", "revenue", &[("tau", 10.0)])
            .and_loads("Tax 15", "revenue", &[("tau", 15.0)])
            .and_loads("Tax 20", "revenue", &[("tau", 20.0)]),
        Claim::new(Differs, "revenue-peak", "§IV.B", "The tax that brings the country most")
            .numbers("about #", &[("75", peak)])
            .remark("At a price of 100 it is about {dear}. The paper's runs at high taxes may have used a higher price.", &[("dear", dear_peak)])
            .loads("revenue", &[("tau", 75.0)])
            .and_loads("At price 100", "revenue", &[("tau", 75.0), ("p", 100.0)]),
        Claim::new(Agrees, "repeats", "§IV.C", "The years at a tax of 70").argument("they repeat", "the year's fixed point is stable", repeats).loads("years", &[("tau", 70.0)]),
        Claim::new(Differs, "fishers-lose", "§IV.C, Fig. 8", "The fishers at a tax of 15")
            .argument("they lose more than they gain", "they gain {first} in the first year", first < 0.0)
            .remark("In the end they gain {later} a year. This rests on our rule that effort restarts each season; the paper does not give its own.", &[("first", Some(first)), ("later", Some(later))])
            .loads("earnings", &[])
            .and_loads("A late year", "earnings", &[("x0", opening[0]), ("y0", opening[1])]),
    ])
}

fn caps(settings: &Settings) -> Result<Vec<Claim>, InputError> {
    const BOATS: (f64, f64) = (1.0, 120.0);
    let taxed = |tax: f64| settings.with(&[("tau", tax)]);
    let [cap, total] = best(&taxed(0.0), "cap", BOATS, 2)?;
    let [_, taxed_total] = best(&taxed(20.0), "cap", BOATS, 2)?;
    let [low_cap, most] = best(&taxed(40.0), "cap", BOATS, 0)?;
    let at = |cap: f64| revenues(&taxed(40.0).with(&[("cap", cap)])).map(|all| all[0]);
    let mut last_paying = None;
    for cap in (2..=320).map(|halves| f64::from(halves) / 2.0) {
        if at(cap)? <= 0.0 {
            break;
        }
        last_paying = Some(cap);
    }
    Ok(vec![
        Claim::new(Agrees, "best-cap", "§IV.D", "The best cap with no tax").numbers("about #", &[("75", cap)]).within(1.5).remark("Within one boat.", &[]).loads("cap", &[("cap", needed("the best cap", cap)?)]),
        Claim::new(Agrees, "same-total", "§IV.D", "The country's best revenue at taxes of 0 and 20")
            .argument("the same", "{a} and {b}", total.zip(taxed_total).is_some_and(|(a, b)| (a / b - 1.0).abs() < 1e-5))
            .remark("", &[("a", total), ("b", taxed_total)])
            .loads("cap", &[("cap", needed("the best cap", cap)?)])
            .and_loads("Tax 20", "cap", &[("cap", needed("the best cap", cap)?), ("tau", 20.0)]),
        Claim::new(Differs, "tax-40", "§IV.D", "The caps at which fishers profit, at a tax of 40")
            .argument("only up to 40, and very little", "up to about {last}", last_paying <= Some(41.0))
            .remark("It is little indeed: {forty} at a cap of 40, and at best {most}, at {cap}. This rests on our rule that a season opens with no more boats than the cap.", &[("last", last_paying), ("forty", Some(at(40.0)?)), ("most", most), ("cap", low_cap)])
            .loads("cap", &[("cap", needed("the last cap that pays", last_paying)?), ("tau", 40.0)])
            .and_loads("Cap 40", "cap", &[("cap", 40.0), ("tau", 40.0)])
            .and_loads("The fishers' best", "cap", &[("cap", needed("the fishers' best cap", low_cap)?), ("tau", 40.0)]),
    ])
}
