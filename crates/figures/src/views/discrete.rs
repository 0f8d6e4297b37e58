//! Pictures and words for models that move in whole steps.

use std::f64::consts::TAU;

use bionomic_core::linspace;
use bionomic_core::maps::Attractor;
use bionomic_core::stability::{Eigenvalue, Jury, Matrix, Stability};
use bionomic_plot::{Axis, Chart, Ink, Mark, Marker, Point, Scale};

use super::line::Line;
use crate::Quantities;

pub fn modulus(value: &Eigenvalue) -> f64 {
    value.re.hypot(value.im)
}

/// An empty complex plane with its unit circle, wide enough for `reach`.
pub fn unit_circle(title: &str, reach: f64) -> Chart {
    let axis = |label: &str, half: f64| {
        Axis::new(label, -half, half).holding([-1.0, 1.0].map(|side| side * (half / 1.25 * reach.max(1.0))))
    };
    let circle = linspace(0.0, TAU, 73).into_iter().map(|angle| [angle.cos(), angle.sin()]);
    let chart = Chart {
        true_shape: true,
        ..Chart::plane(axis("real part", 1.6), axis(&format!("{title}, imaginary part"), 1.25))
    };
    chart.with([Mark::area(circle.clone(), Ink::Rule), Mark::curve(circle, Ink::Rule).thin().ornament()])
}

/// Filled inside the unit circle, and hollow outside. Among many, those that matter least are small.
pub fn multiplier_marks(values: &[Eigenvalue], ink: Ink) -> impl Iterator<Item = Mark> {
    let largest = values.iter().map(modulus).fold(0.0, f64::max);
    values.iter().map(move |value| {
        let shape = match modulus(value) - 1.0 {
            ..-1e-9 => Marker::Filled,
            1e-9.. => Marker::Hollow,
            _ => Marker::Half,
        };
        let mark = Mark::point([value.re, value.im], shape, ink).series("eigenvalue");
        if values.len() > 12 && modulus(value) < 0.8 * largest { mark.thin() } else { mark }
    })
}

pub fn multipliers(values: &[Eigenvalue], title: &str) -> Chart {
    unit_circle(title, values.first().map_or(1.0, modulus)).with(multiplier_marks(values, Ink::Text))
}

/// What the largest modulus, which it records as `spectral_radius`, says about small disturbances.
pub fn locally(values: &[Eigenvalue], stability: Stability, quantities: &mut Quantities) -> &'static str {
    quantities.set("spectral_radius", values.first().map(modulus));
    match stability {
        Stability::Stable => {
            "All lie inside the unit circle. The largest has modulus {spectral_radius~1}, so a small disturbance shrinks by about that factor at each step."
        }
        Stability::Unstable => {
            "The largest lies outside the unit circle, with modulus {spectral_radius~1}, so some small disturbances grow by that factor at each step."
        }
        Stability::Undecided => "The largest lies on the unit circle, so linearisation cannot decide.",
    }
}

/// Jury's conditions with today's numbers, set against the verdict of the eigenvalues.
pub fn jury(jacobian: &Matrix, stability: Stability, quantities: &mut Quantities) -> String {
    let test = Jury::of(jacobian);
    quantities.set_each(&["jury_plus", "jury_minus"], Some(&test.ends));
    quantities.set("jury_ratio", test.ratios.iter().map(|ratio| ratio.abs()).fold(0.0, f64::max));
    let outcome = match (stability, test.passes()) {
        (Stability::Undecided, _) => "One condition is on its edge.",
        (Stability::Stable, true) => "All hold.",
        (Stability::Unstable, false) => "They do not all hold.",
        _ => "Rounding has spoilt a table this long, so trust the eigenvalues.",
    };
    format!(
        "$χ(1) = {{jury_plus}}$ and $(−1)ⁿχ(−1) = {{jury_minus}}$ must be positive, and the table's largest ratio, {{jury_ratio~1}}, below 1. {outcome}"
    )
}

/// One column of an orbit diagram.
#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
pub struct Orbit {
    pub exponent: f64,
    /// What is seen at each step.
    pub values: Vec<f64>,
}

impl Orbit {
    pub fn of(attractor: &Attractor, observe: impl Fn(&[f64]) -> f64) -> Self {
        // A dot painted more often than this gets no darker.
        const MOST_REPEATS: usize = 12;
        let distinct = attractor.period(1e-6).map_or(usize::MAX, |period| MOST_REPEATS * period);
        let values = attractor.states.iter().take(distinct).map(|state| observe(state)).collect();
        Self { exponent: attractor.exponent, values }
    }
}

/// An orbit that escapes is `None`.
pub type Orbits = Line<Option<Orbit>>;

pub fn orbit_dots(orbits: &Orbits, along: Scale) -> impl Iterator<Item = Point> {
    orbits.iter().flat_map(move |node| {
        let place = along.value(node.share);
        node.result.iter().flat_map(|orbit| &orbit.values).map(move |&value| [place, value])
    })
}

/// The orbit diagram, and the exponent.
pub fn orbit_charts(orbits: &Orbits, along: &Axis, seen: Axis, ink: Ink, exponent: Axis) -> [Chart; 2] {
    let dots = || orbit_dots(orbits, along.scale);
    let exponents = orbits.iter().map(|node| {
        [along.scale.value(node.share), node.result.as_ref().map_or(f64::NAN, |orbit| orbit.exponent)]
    });
    // A very stable orbit's exponent has no floor, so only the top gives way.
    let highest = exponents.clone().map(|point| point[1]).fold(0.0, f64::max);
    let top = exponent.clone().holding([exponent.scale.min, highest]).scale.max.max(exponent.scale.max);
    let exponent = Axis { scale: Scale { max: top, ..exponent.scale }, ..exponent };
    let chaos = Mark::area(
        [[along.scale.min, 0.0], [along.scale.max, 0.0], [along.scale.max, top], [along.scale.min, top]],
        Ink::Rule,
    );
    let Scale { min, max, logarithmic } = seen.scale;
    // A logarithmic axis stays put: to hold the wildest orbits, it would flatten the first forks.
    let fits = logarithmic || min != 0.0 && dots().all(|dot| (min..=max).contains(&dot[1]));
    let seen = if fits {
        seen
    } else {
        Axis::new(seen.label, min.min(if dots().any(|dot| dot[1] < 0.0) { -max } else { 0.0 }), max)
            .holding(dots().map(|dot| dot[1]))
    };
    [
        Chart::new(along.clone(), seen).with([Mark::dots(dots(), ink).series("long-run values")]),
        Chart::new(along.clone(), exponent)
            .with([chaos.label("chaos"), Mark::curve(exponents, Ink::Text).thin().name("exponent")]),
    ]
}
