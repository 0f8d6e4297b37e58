//! Maps of behaviour: regions, their names and their boundaries.

use bionomic_core::Arrange;
use bionomic_plot::{Axis, Chart, Field, Ink, Key, Mark, Point};

use super::grid::contour;
use crate::{Bitwise, Memo};

/// A map whose values are indices into `classes`.
pub fn classes(name: &str, values: Vec<f64>, classes: &[(&str, Ink)]) -> Field {
    Field {
        name: name.into(),
        side: values.len().isqrt(),
        values,
        key: Key::Classes(classes.iter().map(|&(name, ink)| (name.into(), ink)).collect()),
    }
}

/// Names each region in its midst, so that colour is not the only guide.
pub fn with_names(mut chart: Chart) -> Chart {
    const PROBES: usize = 24;
    let Some(field @ Field { key: Key::Classes(classes), .. }) = &chart.field else { return chart };
    let node = |probe: usize| probe * (field.side - 1) / PROBES;
    let class = |column: usize, row: usize| field.values[node(row) * field.side + node(column)];
    // How far a region reaches on every side, counting the sides more, as a name is wide.
    let depth = |column: usize, row: usize| {
        let is_deep = |&depth: &usize| {
            let wide = column.checked_sub(depth).zip(Some(column + depth).filter(|&far| far <= PROBES));
            let high = row.checked_sub(depth / 2).zip(Some(row + depth / 2).filter(|&far| far <= PROBES));
            wide.zip(high).is_some_and(|((left, right), (low, high))| {
                [(left, low), (left, high), (right, low), (right, high)]
                    .iter()
                    .all(|&(x, y)| class(x, y) == class(column, row))
            })
        };
        (1..8).take_while(is_deep).count()
    };
    let mut probes: Vec<(usize, usize, usize)> = (1..PROBES)
        .flat_map(|column| (1..PROBES).map(move |row| (column, row)))
        .map(|(column, row)| (depth(column, row), column, row))
        .collect();
    probes.arrange_by(|probe| -(probe.0 as f64));
    for (index, (name, _)) in classes.iter().enumerate() {
        let inside = probes
            .iter()
            .filter(|&&(depth, column, row)| depth > 1 && class(column, row) == index as f64)
            .take(12);
        let places = inside.map(|&(_, column, row)| {
            [
                chart.x.scale.value(column as f64 / PROBES as f64),
                chart.y.scale.value(row as f64 / PROBES as f64),
            ]
        });
        chart.marks.push(Mark::words(places.collect(), name, Ink::Text));
    }
    chart
}

/// Draws the edge of every class but the first as a smooth curve, with the label given for it.
pub fn with_boundaries(mut chart: Chart, labels: &[&str]) -> Chart {
    static EDGES: Memo<(Bitwise, usize), Vec<Vec<Vec<Point>>>> =
        Memo::new(|(values, count)| (1..=*count).map(|class| edge(&values.0, class as f64)).collect());
    let Some(field) = &chart.field else { return chart };
    let edges = EDGES.get((Bitwise(field.values.clone()), labels.len()));
    for (lines, label) in edges.iter().zip(labels) {
        for (index, line) in lines.iter().enumerate() {
            let curve = Mark::curve(
                line.iter().map(|&[x, y]| [chart.x.scale.value(x), chart.y.scale.value(y)]),
                Ink::Text,
            )
            .thin()
            .series(if label.is_empty() { "boundary" } else { label });
            chart.marks.push(if index == 0 { curve.label(*label) } else { curve });
        }
    }
    with_names(chart)
}

/// In shares of the axes. Averaging each point with its neighbours takes out the grid's staircase.
fn edge(values: &[f64], class: f64) -> Vec<Vec<Point>> {
    if !values.contains(&class) {
        return Vec::new();
    }
    let inside = classes("", values.iter().map(|&value| f64::from(value == class)).collect(), &[]);
    let unit = Axis::new("", 0.0, 1.0);
    let mut lines = contour(&inside, 0.5, [&unit, &unit]);
    for line in &mut lines {
        for _ in 0..(line.len() / 8).min(24) {
            let inner: Vec<Point> = line
                .windows(3)
                .map(|near| [0, 1].map(|axis| (near[0][axis] + 2.0 * near[1][axis] + near[2][axis]) / 4.0))
                .collect();
            line[1..=inner.len()].copy_from_slice(&inner);
        }
    }
    lines
}
