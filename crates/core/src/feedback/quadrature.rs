//! A few values of the noises, with weights, that stand for them all.

use crate::expression::{Graph, Node, NodeId};
use crate::{InputError, System};

#[derive(Clone)]
pub(super) struct Point {
    /// Each noise's place among the parameters, and its value.
    pub draws: Vec<(usize, f64)>,
    pub weight: f64,
}

pub(super) fn nodes(graph: &Graph, system: &System, roots: &[NodeId]) -> Result<Vec<Point>, InputError> {
    const MOST_NOISES: usize = 4;
    let first = system.parameters().len();
    let has = |roots: &[NodeId], noise: usize| {
        graph.reachable(roots).iter().any(|&id| graph.node(id) == Node::Parameter(noise))
    };
    let noises =
        Vec::from_iter((first..first + system.model.noises().len()).filter(|&noise| has(roots, noise)));
    if noises.len() > MOST_NOISES {
        let count = noises.len();
        return Err(InputError(format!(
            "A feedback policy allows {MOST_NOISES} noises, and this model has {count}."
        )));
    }
    let jumps = Vec::from_iter(graph.reachable(roots).into_iter().filter(|&id| graph.node(id).is_jump()));
    let mut points = vec![Point { draws: Vec::new(), weight: 1.0 }];
    for &noise in &noises {
        // A noise that decides whether something happens needs the chance of it to be right.
        let count = match (noises.len(), has(&jumps, noise)) {
            (1, true) => 801,
            (2, true) => 101,
            (count, _) => [21, 9, 5, 5][count - 1],
        };
        let rule = rule(count);
        let with = |point: &Point, &(value, weight): &(f64, f64)| Point {
            draws: [&point.draws[..], &[(noise, value)]].concat(),
            weight: point.weight * weight,
        };
        points = points.iter().flat_map(|point| rule.iter().map(move |node| with(point, node))).collect();
    }
    Ok(points)
}

/// Evenly spaced, which suits a value with a corner better than Gauss's nodes do. The variance is made exactly 1.
fn rule(count: usize) -> Vec<(f64, f64)> {
    let reach = (1.3 * (count as f64).sqrt()).min(4.5);
    let places = crate::linspace(-reach, reach, count);
    let total: f64 = places.iter().map(|z| (-0.5 * z * z).exp()).sum();
    let weight = |z: f64| (-0.5 * z * z).exp() / total;
    let spread = places.iter().map(|&z| z * z * weight(z)).sum::<f64>().sqrt();
    places.iter().map(|&z| (z / spread, weight(z))).collect()
}
