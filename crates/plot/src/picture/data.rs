//! The numbers behind a picture, for tables and for saving.

use crate::mark::Geometry;
use crate::markup::plain;
use crate::{Axis, Field, Key, Mark, Picture};

pub struct Series {
    /// Empty only if its mark was given no name.
    pub name: String,
    pub columns: Vec<String>,
    /// One row after another. A row that is not finite is a gap.
    pub values: Vec<f64>,
}

fn of_marks<const N: usize>(marks: &[Mark<[f64; N]>], axes: [&Axis; N]) -> Vec<Series> {
    let mut all: Vec<Series> = Vec::new();
    let mut curves: Vec<String> = Vec::new();
    for mark in marks.iter().filter(|mark| !mark.is_ornament) {
        let mut name = plain(if mark.series.is_empty() { &mark.name } else { &mark.series });
        let (axes, values) = match &mark.geometry {
            Geometry::Curve(points) | Geometry::Dots(points) => (&axes[..], points.as_flattened()),
            Geometry::Point(point, _) => (&axes[..], &point[..]),
            Geometry::Rule(axis, level) if !name.is_empty() => {
                (&axes[*axis..=*axis], std::slice::from_ref(level))
            }
            _ => continue,
        };
        // Under one name, a spreadsheet would join two curves end to end.
        if matches!(mark.geometry, Geometry::Curve(_)) && !name.is_empty() {
            let earlier = curves.iter().filter(|known| **known == name).count();
            curves.push(name.clone());
            if earlier > 0 {
                name = format!("{name}, piece {}", earlier + 1);
            }
        }
        all.push(Series {
            name,
            columns: axes.iter().map(|axis| plain(&axis.label)).collect(),
            values: values.to_vec(),
        });
    }
    all
}

fn of_field(field: &Field, [x, y]: [&Axis; 2]) -> Series {
    let share = |node: usize| node as f64 / (field.side - 1) as f64;
    let rows = field.values.iter().enumerate().flat_map(|(node, &value)| {
        [x.scale.value(share(node % field.side)), y.scale.value(share(node / field.side)), value]
    });
    let meaning = match &field.key {
        Key::Ramp { .. } => field.name.clone(),
        Key::Classes(classes) => Vec::from_iter(
            classes
                .iter()
                .enumerate()
                .filter(|(_, class)| !class.0.is_empty())
                .map(|(index, class)| format!("{index} {}", class.0)),
        )
        .join("; "),
    };
    Series {
        name: field.name.clone(),
        columns: vec![plain(&x.label), plain(&y.label), meaning],
        values: rows.collect(),
    }
}

impl Picture {
    pub fn data(&self) -> Vec<Series> {
        let single = |name: &str, column: &str, value: f64| Series {
            name: plain(name),
            columns: vec![column.into()],
            values: vec![value],
        };
        match self {
            Self::Chart(chart) => chart
                .field
                .iter()
                .map(|field| of_field(field, [&chart.x, &chart.y]))
                .chain(of_marks(&chart.marks, [&chart.x, &chart.y]))
                .collect(),
            Self::Portrait(portrait) => of_marks(&portrait.marks, portrait.axes.each_ref()),
            Self::FlowDiagram(diagram) => {
                let flows = diagram.flows.iter().map(|flow| {
                    let stock = diagram.stocks.get(flow.route.stock()).map_or("", |stock| &stock.label);
                    let which = if flow.term.is_empty() { format!("({stock})") } else { flow.term.clone() };
                    single(&format!("{} {which}", flow.name), "flow", flow.rate)
                });
                diagram
                    .stocks
                    .iter()
                    .map(|stock| single(&stock.label, "stock", stock.amount))
                    .chain(flows)
                    .collect()
            }
            Self::Sea(_) => Vec::new(),
        }
    }
}
