//! What each variable is to a fit: a stock that must stay alive, or one that the data fix.

use super::Errors;
use crate::data::Course;
use crate::expression::{Graph, Node, NodeId};
use crate::{InputError, System};

pub(super) fn uses(graph: &Graph, formula: NodeId, state: usize) -> bool {
    graph.reachable(&[formula]).iter().any(|&id| graph.node(id) == Node::State(state))
}

/// The variables that cannot truly go below zero: those that start above it, and either are measured by a series that
/// vanishes with them, or are drawn on by an input and cannot come back from zero. A logarithm is neither.
pub(super) fn stocks(course: &Course, graph: &Graph, observed: &[NodeId], errors: Errors) -> Vec<usize> {
    let model = &course.model;
    let system = course.system();
    let n = course.dimension();
    let has_negatives =
        course.record.observed.iter().flat_map(|column| &column.values).any(|&value| value < 0.0);
    if has_negatives || errors == Errors::Normal && course.inputs.is_empty() {
        return Vec::new();
    }
    let vanishing = |formulas: &[NodeId], inputs: f64| {
        let state = Vec::from_iter((0..system.dimension()).map(|state| if state < n { 0.0 } else { inputs }));
        let tape = model.compile(graph, formulas);
        let mut evaluator = tape.evaluator(&system.parameters);
        Vec::from_iter(
            evaluator
                .at(course.record.times[0], &state)
                .iter()
                .map(|value: &f64| *value == 0.0 || value.is_nan()),
        )
    };
    let measures = vanishing(observed, 1.0);
    let stays_empty = vanishing(&model.rates, 0.0);
    let is_a_stock = |&state: &usize| {
        let is_measured =
            observed.iter().zip(&measures).any(|(&series, &vanishes)| vanishes && uses(graph, series, state));
        let is_drawn_on = (n..system.dimension()).any(|input| uses(graph, model.rates[state], input));
        system.initial[state] > 0.0
            && model.states()[state].range.is_none_or(|range| range.min >= 0.0)
            && (is_measured || is_drawn_on && stays_empty[state])
    };
    (0..n).filter(is_a_stock).collect()
}

/// Under process error, the one variable that each observed series fixes.
pub(super) fn anchors(
    system: &System,
    graph: &Graph,
    observed: &[NodeId],
    names: &[&str],
    count: usize,
) -> Result<Vec<usize>, InputError> {
    let mut anchors = Vec::new();
    for (&series, name) in observed.iter().zip(names) {
        let why = "Process error takes the observations as exact, so each must fix one variable";
        let [only] = Vec::from_iter((0..count).filter(|&state| uses(graph, series, state)))[..] else {
            return Err(InputError(format!("{why}, and {name} does not.")));
        };
        if let Some(earlier) = anchors.iter().position(|&anchor| anchor == only) {
            let variable = &system.model.states()[only].name;
            return Err(InputError(format!(
                "{why}, and {} and {name} both measure {variable}.",
                names[earlier]
            )));
        }
        anchors.push(only);
    }
    Ok(anchors)
}

/// The positive size at which `measure` gives `wanted`, by secants between logarithms. One step solves a proportion.
pub(super) fn inverted(mut size: f64, wanted: f64, mut measure: impl FnMut(f64) -> f64) -> Option<f64> {
    const MOST_STEPS: usize = 40;
    size = if size > 0.0 { size } else { 1.0 };
    let mut value = measure(size);
    let mut power = 1.0;
    for _ in 0..MOST_STEPS {
        let ratio = wanted / value;
        if (ratio - 1.0).abs() < 1e-14 {
            return Some(size);
        }
        let factor = if power == 1.0 { ratio } else { ratio.powf(1.0 / power) };
        size *= factor;
        let before = std::mem::replace(&mut value, measure(size));
        if (wanted / value - 1.0).abs() > 1e-10 {
            power = (value / before).ln() / factor.ln();
        }
    }
    ((wanted / value - 1.0).abs() < 1e-9).then_some(size)
}
