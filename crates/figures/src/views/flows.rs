//! Stock-and-flow diagrams, with each arrow as wide as one of the model's named quantities.

use bionomic_core::System;
use bionomic_plot::{Flow, FlowDiagram, Ink, Route, Stock};

use super::Trace;
use crate::Quantities;

/// Its route, its name, its term in markup, the quantity that is its rate, and its colour.
pub type Arrow = (Route, &'static str, &'static str, &'static str, Ink);

pub fn named_quantities(system: &System, state: &[f64]) -> Quantities {
    let values = system.model().quantities().zip(system.quantities(state));
    values.fold(Quantities::default(), |all, (quantity, value)| all.with(&quantity.name, value))
}

/// It leaves room for every trace, and shows as many as `state` has values.
pub fn diagram(
    traces: &[Trace],
    state: &[f64],
    arrows: &[Arrow],
    rates: &Quantities,
    largest_rate: f64,
) -> FlowDiagram {
    let stocks = traces.iter().zip(state).map(|(trace, &amount)| Stock {
        label: trace.label.into(),
        amount,
        ink: trace.ink,
    });
    let flow = |&(route, name, term, rate, ink): &Arrow| {
        Some(Flow { route, name: name.into(), term: term.into(), rate: rates.get(rate)?, ink })
    };
    FlowDiagram {
        stocks: stocks.collect(),
        flows: arrows.iter().filter_map(flow).collect(),
        rows: traces.len(),
        largest_rate,
        widest_pitch: f64::MAX,
    }
}
