//! Open access, as the paper finds it: where two curves meet, and as the root of a cubic.

use bionomic_core::{InputError, linspace};
use bionomic_plot::{Axis, Chart, Ink, Mark, Marker};

use super::dynamics::{plane_axes, track};
use super::economics::Economy;
use super::{MODEL, MORE_MATURE, TRACES, steady};
use bionomic_figures::{Controls, Figure, Scene, Settings};

pub fn figure() -> Figure {
    Figure::new("bionomic", "Where open access ends", Controls::parameters(&MODEL).without(&["E"]), draw)
        .showing(&["c1", "alpha"])
        .case("Paper's $α = 0.4$", &[])
        .case("$α = 0.6$", MORE_MATURE)
}

/// What a unit of effort earns from a unit of each stock, and what it costs.
fn unit_economy(settings: &Settings) -> ([f64; 2], f64) {
    let [p1, p2, c1, c2, alpha] = settings.values(["p1", "p2", "c1", "c2", "alpha"]);
    let bite = steady::bite(settings);
    ([p1 * bite[0], p2 * bite[1]], c1 * (1.0 - alpha) + c2 * alpha)
}

/// The coefficients of the paper's (23), highest power first, with the cost in the last raised to `power`.
pub fn cubic(settings: &Settings, power: i32) -> [f64; 4] {
    let [r1, r2, a1, a2, b1] = settings.values(["r1", "r2", "a1", "a2", "b1"]);
    let [young, old] = steady::bite(settings);
    let ([k3, k4], c) = unit_economy(settings);
    let k1 = r1 / young;
    let k2 = r2 / old;
    let k5 = b1 / young;
    [
        a1 * a2 * k3 * k4 * k5,
        -(a1 * a2 * k3 * (k1 - k2) * k4 + k1 * k4 * k4 * a2 - a1 * k2 * k3 * k3 + a1 * a2 * k3 * k5 * c),
        a1 * a2 * k3 * (k1 - k2) * c + 2.0 * k1 * k4 * a2 * c,
        -k1 * a2 * c.powi(power),
    ]
}

pub fn value(coefficients: [f64; 4], x: f64) -> f64 {
    coefficients.iter().fold(0.0, |sum, coefficient| sum * x + coefficient)
}

fn draw(settings: &Settings) -> Result<Scene, InputError> {
    let economy = Economy::of(settings)?;
    let ([young, old], cost) = unit_economy(settings);
    let unfished = steady::state(settings, 0.0);
    let mut quantities = economy
        .quantities(settings)
        .with("cost", cost)
        .with("first_revenue", young * unfished[0] + old * unfished[1]);

    let [x, y] = plane_axes(settings, &[]);
    let far = 100.0 * x.scale.max.max(y.scale.max);
    let on_the_axes = [(cost / young).min(far), (cost / old).min(far)];
    let line = [
        [on_the_axes[0], if young > 0.0 { 0.0 } else { on_the_axes[1] }],
        [if old > 0.0 { 0.0 } else { on_the_axes[0] }, on_the_axes[1]],
    ];
    let rest = economy.open_access().map(|at| [at.state[0], at.state[1]]);
    let plane = Chart::plane(x, y)
        .with([
            Mark::area(
                [[0.0, 0.0], [on_the_axes[0], 0.0], line[0], line[1], [0.0, on_the_axes[1]]],
                Ink::Gold,
            )
            .label("loss"),
            Mark::curve(line, Ink::Gold).label("zero profit"),
            Mark::curve(track(settings), Ink::Text).directed().label("equilibria"),
            Mark::point(unfished, Marker::Diamond, Ink::Text).label("unfished"),
        ])
        .with(rest.map(|at| Mark::point(at, Marker::Filled, Ink::Orange).label("bionomic")));
    let found = match rest {
        Some(_) => {
            "The fleet grows to effort {E_bionomic}, which leaves {x1_bionomic} million tonnes of immature cod and {x2_bionomic} of mature."
        }
        None => {
            "A unit of effort costs {cost~first_revenue}, and would earn only {first_revenue~cost} from the unfished stocks. Nobody fishes."
        }
    };
    let coefficients = cubic(settings, 2);
    if !coefficients.iter().all(|coefficient| coefficient.is_finite()) {
        let sentence = format!(
            "{found} With all the effort on one stock, the paper's cubic divides by zero, so it is not drawn."
        );
        return Ok(Scene::new(quantities, sentence).picture(plane));
    }

    let scaled = coefficients.map(|coefficient| coefficient / -coefficients[3]);
    let axis = Axis::new(TRACES[1].label, 0.0, 0.6)
        .holding([1.3 * rest.map_or(on_the_axes[1].min(2.0 * unfished[1]), |at| at[1])]);
    let curve: Vec<_> =
        linspace(0.0, axis.scale.max, 81).into_iter().map(|x| [x, value(scaled, x)]).collect();
    let chart = Chart::new(
        axis,
        Axis::new("the cubic, divided by $|D|$", -30.0, 30.0)
            .holding(curve.iter().map(|point| point[1].min(0.0))),
    )
    .with([Mark::curve(curve, Ink::Text).name("cubic")])
    .with(rest.map(|at| Mark::point([at[1], 0.0], Marker::Filled, Ink::Orange).label("root")));
    quantities.set_each(&["A", "B", "C", "D"], Some(&coefficients));
    let case = match [coefficients[1], coefficients[2]]
        .map(|coefficient| coefficient.partial_cmp(&0.0).map_or(0, |sign| sign as i8))
    {
        [1, 1] => "I: signs + + + −, one positive root",
        [-1, -1] => "II: signs + − − −, one positive root",
        [1, -1] => "III: signs + + − −, one positive root",
        [-1, 1] => "IV: signs + − + −, one or three positive roots",
        _ => "V: a zero coefficient, one positive root",
    };
    let sentence = format!("{found} By Descartes' rule, the cubic is in the paper's case {case}.");
    Ok(Scene::new(quantities, sentence).picture(plane).picture(chart).readouts(&[
        ("$A$", "{A}"),
        ("$B$", "{B}"),
        ("$C$", "{C}"),
        ("$D$", "{D}"),
    ]))
}
