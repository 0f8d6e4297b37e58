//! The equilibrium table, the eigenvalue plane, and the local half of a verdict.

use bionomic_core::System;
use bionomic_core::equilibria::Equilibrium;
use bionomic_core::stability::{Eigenvalue, RouthHurwitz, Stability};
use bionomic_plot::{Axis, Chart, Ink, Mark, Marker};

use super::Trace;
use crate::{Quantities, Row, Table};

/// An equilibrium as a chapter speaks of it.
#[derive(Clone, Debug)]
pub struct NamedPoint {
    /// Its quantities' names start with this.
    pub key: String,
    pub label: String,
    pub point: Equilibrium,
    /// Its variables are not all amounts, so it may lie anywhere.
    pub is_signed: bool,
}

impl NamedPoint {
    pub fn new(key: &str, label: &str, point: Equilibrium) -> Self {
        Self { key: key.into(), label: label.into(), point, is_signed: false }
    }

    pub fn is_possible(&self) -> bool {
        self.is_signed || self.point.state.iter().all(|&amount| amount >= 0.0)
    }
}

/// A population that starts at zero stays there.
pub fn is_out_of_reach(start: &[f64], end: &[f64]) -> bool {
    start.iter().zip(end).any(|(&start, &end)| start == 0.0 && end > 0.0)
}

pub fn marker(stability: Stability) -> Marker {
    match stability {
        Stability::Stable => Marker::Filled,
        Stability::Unstable => Marker::Hollow,
        Stability::Undecided => Marker::Half,
    }
}

/// A template that lists eigenvalues, with a conjugate pair written once.
pub fn listed(key: &str, eigenvalues: &[Eigenvalue], quantities: &mut Quantities) -> String {
    let upper = eigenvalues.iter().filter(|value| value.im >= 0.0).enumerate();
    let written = upper.map(|(index, value)| {
        let [re, im] = ["re", "im"].map(|part| format!("{key}_{part}{}", index + 1));
        quantities.set(&re, value.re);
        quantities.set(&im, value.im);
        if value.im == 0.0 { format!("{{{re}}}") } else { format!("${{{re}}} ± {{{im}}}i$") }
    });
    let list = written.collect::<Vec<_>>().join(", ");
    if list.is_empty() { "none".into() } else { list }
}

pub fn table(points: &[NamedPoint], traces: &[Trace], quantities: &mut Quantities) -> Table {
    let mut columns = vec!["equilibrium"];
    columns.extend(traces.iter().map(|trace| trace.symbol()));
    columns.extend([if traces.len() == 1 { "eigenvalue" } else { "eigenvalues" }, "type", "verdict"]);
    let mut table = Table::new("Equilibria", &columns);
    for named in points {
        let NamedPoint { key, label, point, .. } = named;
        let mut cells = vec![label.clone()];
        for (index, &amount) in point.state.iter().enumerate() {
            let name = format!("{key}_{}", index + 1);
            quantities.set(&name, amount);
            cells.push(format!("{{{name}}}"));
        }
        let impossible = !named.is_possible();
        let verdict = point.stability.name();
        cells.extend([listed(key, &point.eigenvalues, quantities), point.kind.name().into()]);
        cells.push(if impossible { format!("{verdict}, and impossible: negative") } else { verdict.into() });
        table.rows.push(Row { cells, stability: Some(point.stability), impossible });
    }
    table
}

/// Eigenvalues in the complex plane. The window is `[left, right, height]` while they fit.
pub fn eigenvalue_plane(eigenvalues: &[Eigenvalue], of: &str, [left, right, height]: [f64; 3]) -> Chart {
    let real = Axis::new("real part: growth rate", left, right)
        .holding(eigenvalues.iter().map(|z| z.re).chain([left / 2.0]));
    let imaginary = Axis::new(format!("eigenvalues of {of}, imaginary part"), -height, height);
    let imaginary = imaginary.holding(eigenvalues.iter().map(|z| z.im).chain([height / 2.0]));
    let chart = Chart::plane(real, imaginary);
    let unstable = chart.band(0.0, chart.x.scale.max, Ink::Rule).label("grows");
    let point = |z: &Eigenvalue| {
        let shape = match z.re {
            0.0 => Marker::Half,
            ..0.0 => Marker::Filled,
            _ => Marker::Hollow,
        };
        Mark::point([z.re, z.im], shape, Ink::Text).series("eigenvalue")
    };
    chart.with([unstable]).with(eigenvalues.iter().map(point))
}

/// What the eigenvalues say about small disturbances.
pub fn locally(named: &NamedPoint, quantities: &mut Quantities) -> String {
    let Some(leading) = named.point.eigenvalues.first() else {
        return "The equations have no derivative here, so linearisation cannot decide.".into();
    };
    quantities.set("leading_real_part", leading.re);
    match named.point.stability {
        Stability::Stable => "Every eigenvalue has a negative real part, the largest being {leading_real_part}, so small disturbances die away.",
        Stability::Unstable => "An eigenvalue has the positive real part {leading_real_part}, so some small disturbances grow.",
        Stability::Undecided => "An eigenvalue has real part zero, so linearisation cannot decide.",
    }
    .into()
}

/// The Routh–Hurwitz terms of a three-variable equilibrium, as `A1`, `A2`, `A3` and `hurwitz`.
pub fn routh_hurwitz(system: &System, state: &[f64], quantities: &mut Quantities) {
    let test = RouthHurwitz::of(&system.jacobian(state));
    quantities.set_each(&["A1", "A2", "A3"], Some(&test.coefficients));
    quantities.set("hurwitz", test.minors[1]);
}
