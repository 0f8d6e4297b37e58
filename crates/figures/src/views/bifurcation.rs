//! A bifurcation diagram: stable branches solid, unstable ones dashed.

use bionomic_core::Arrange;
use bionomic_core::continuation::{Change, Diagram};
use bionomic_core::stability::Stability;
use bionomic_plot::{Chart, Ink, Mark, Marker, Point};

/// Splits a curve where its stability changes. A step is stable if either end is, and neither is unstable.
pub fn stretches(points: &[(Point, Stability)]) -> Vec<(bool, Vec<Point>)> {
    let mut stretches: Vec<(bool, Vec<Point>)> = Vec::new();
    for pair in points.windows(2) {
        let ends = [pair[0].1, pair[1].1];
        let is_stable = ends.contains(&Stability::Stable) && !ends.contains(&Stability::Unstable);
        match stretches.last_mut().filter(|last| last.0 == is_stable) {
            Some((_, line)) => line.push(pair[1].0),
            None => stretches.push((is_stable, vec![pair[0].0, pair[1].0])),
        }
    }
    stretches
}

/// One state against the parameter. `name` labels a stretch from its middle state and whether it is stable.
pub fn branches(
    diagram: &Diagram,
    state: usize,
    ink: Ink,
    name: impl Fn(&[f64], bool) -> &'static str,
) -> Vec<Mark> {
    let mut marks = Vec::new();
    for branch in &diagram.branches {
        let points =
            Vec::from_iter(branch.iter().map(|point| ([point.value, point.state[state]], point.stability)));
        let mut first = 0;
        for (is_stable, line) in stretches(&points) {
            let label = name(&branch[first + line.len() / 2].state, is_stable);
            first += line.len() - 1;
            let kind = if is_stable { "stable equilibria" } else { "unstable equilibria" };
            let series = if label.starts_with('$') { format!("{kind} {label}") } else { kind.into() };
            let curve = Mark::curve(line, ink).label(label).series(series);
            marks.push((is_stable, if is_stable { curve } else { curve.thin().dashed() }));
        }
    }
    marks.arrange_by(|mark| f64::from(mark.0));
    marks.into_iter().map(|mark| mark.1).collect()
}

pub fn words(change: Change) -> &'static str {
    match change {
        Change::Fold => "fold",
        Change::Branch => "branch point",
        Change::Hopf => "Hopf",
        Change::Flip => "flip",
        Change::NeimarkSacker => "Neimark–Sacker",
    }
}

/// Branch points are plain from the curves, and go unlabelled.
pub fn points(diagram: &Diagram, state: usize) -> impl Iterator<Item = Mark> {
    let shown = diagram.points.iter().filter(|point| point.change != Change::Branch);
    shown.map(move |point| {
        Mark::point([point.value, point.state[state]], Marker::Diamond, Ink::Text).label(words(point.change))
    })
}

/// The line for the reader's own value of `name`, which a click or a drag moves.
pub fn at_value(mut chart: Chart, name: &str, value: f64) -> Chart {
    chart.marks.insert(0, Mark::vertical(value, Ink::Text).dotted());
    chart.sets(name)
}
