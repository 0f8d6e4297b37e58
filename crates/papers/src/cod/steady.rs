//! The one-fleet equilibrium, in closed form.

use bionomic_figures::{Quantities, Settings};

/// The share of each stock that a unit of effort takes in a year.
pub fn bite(settings: &Settings) -> [f64; 2] {
    [settings["q1"] * (1.0 - settings["alpha"]), settings["q2"] * settings["alpha"]]
}

/// The solution of the steady-state equations, which past [`limit`] is not positive.
pub fn state(settings: &Settings, effort: f64) -> [f64; 2] {
    let [r1, r2, a1, a2, b1] = settings.values(["r1", "r2", "a1", "a2", "b1"]);
    let [young, old] = bite(settings);
    let ratio = a2 * (1.0 - old * effort / r2);
    let mature = (r1 * (1.0 - 1.0 / (a1 * ratio)) - young * effort) / b1;
    [mature / ratio, mature]
}

/// The coefficients of the paper's `f(E)`, highest power first.
pub fn quadratic(settings: &Settings) -> [f64; 3] {
    let [r1, r2, a1, a2] = settings.values(["r1", "r2", "a1", "a2"]);
    let [young, old] = bite(settings);
    [young * old, -(young * r2 + old * r1), r1 * r2 * (1.0 - 1.0 / (a1 * a2))]
}

/// `E₀`, the smaller root of `f`, in the form that still holds when α is 0 or 1 and `f` is a line.
pub fn limit(settings: &Settings) -> f64 {
    let [a, b, c] = quadratic(settings);
    2.0 * c / (-b + (b * b - 4.0 * a * c).sqrt())
}

pub fn living(settings: &Settings, effort: f64) -> Option<[f64; 2]> {
    Some(state(settings, effort)).filter(|state| {
        effort < limit(settings) * (1.0 - 1e-12) && state.iter().all(|x| x.is_normal() && *x > 0.0)
    })
}

pub fn quantities(settings: &Settings) -> Quantities {
    let mut quantities = Quantities::default();
    if let Some(effort) = settings.get("E") {
        let star = living(settings, effort);
        let bite = bite(settings);
        quantities.set_each(&["x1_star", "x2_star"], star.as_ref().map(|star| &star[..]));
        quantities.set("catch", star.map_or(0.0, |star| effort * (bite[0] * star[0] + bite[1] * star[1])));
    }
    quantities.with("E_extinct", Some(limit(settings)).filter(|&limit| limit > 0.0))
}
