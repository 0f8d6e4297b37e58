//! The size at which each variable matters, read from the equations and not from any run.
//!
//! Terms that are added or compared are of one size there, and an exponent is about 1. Each such balance is
//! linear in the logarithms, and least squares meets them all as well as it can. So the answer follows a
//! change of units exactly.

use nalgebra::{DMatrix, DVector};

use crate::expression::{Binary, Node, Scalar, Unary};
use crate::{System, linear};

/// A formula as a product of powers: the exponent of each variable, and then the logarithm of a constant.
/// `None` for zero.
type Product = Option<Vec<f64>>;

struct Balances {
    normal: DMatrix<f64>,
    right: DVector<f64>,
}

impl Balances {
    fn add(&mut self, a: &[f64], b: &[f64]) {
        let n = self.right.len();
        let gap = |i: usize| a[i] - b[i];
        for i in (0..n).filter(|&i| gap(i) != 0.0) {
            (0..n).for_each(|j| self.normal[(i, j)] += gap(i) * gap(j));
            self.right[i] -= gap(i) * gap(n);
        }
    }

    /// Balances two terms, and gives one that stands for their sum.
    fn join(&mut self, a: &Product, b: &Product) -> Product {
        let (Some(a), Some(b)) = (a, b) else { return a.clone().or(b.clone()) };
        self.add(a, b);
        Some(combined(a, 0.5, b, 0.5))
    }
}

fn combined(a: &[f64], times_a: f64, b: &[f64], times_b: f64) -> Vec<f64> {
    a.iter().zip(b).map(|(a, b)| times_a * a + times_b * b).collect()
}

/// A variable that the equations leave free, as linear ones do, has size 1.
pub(crate) fn natural(system: &System) -> Vec<f64> {
    let n = system.dimension();
    let graph = &system.model.graph;
    let one = vec![0.0; n + 1];
    let mut balances = Balances { normal: DMatrix::identity(n, n) * 1e-9, right: DVector::zeros(n) };
    let mut values = vec![0.0; graph.len()];
    let mut products: Vec<Product> = vec![None; graph.len()];
    for id in graph.reachable(&system.model.rates) {
        let node = graph.node(id);
        values[id] = match node {
            Node::Parameter(parameter) => system.parameters[parameter],
            Node::Unary(operator, a) => values[a].unary(operator),
            Node::Binary(operator, a, b) => values[a].binary(operator, values[b]),
            Node::Select(condition, a, b) => values[condition].select(values[a], values[b]),
            _ => graph.value(id).unwrap_or(0.0),
        };
        let pair = |a: usize, b: usize| products[a].as_ref().zip(products[b].as_ref());
        products[id] = match node {
            _ if !graph.dependence(id).state => {
                values[id].is_normal().then(|| [&one[1..], &[values[id].abs().ln()]].concat())
            }
            Node::State(state) => Some((0..=n).map(|i| f64::from(i == state)).collect()),
            Node::Unary(Unary::Negate | Unary::Abs | Unary::Floor, a) => products[a].clone(),
            Node::Unary(Unary::Sqrt, a) => pair(a, a).map(|(a, _)| combined(a, 0.5, &one, 0.0)),
            Node::Binary(Binary::Power, a, b) if !graph.dependence(b).state => {
                pair(a, a).map(|(a, _)| combined(a, values[b], &one, 0.0))
            }
            Node::Binary(Binary::Multiply, a, b) => pair(a, b).map(|(a, b)| combined(a, 1.0, b, 1.0)),
            Node::Binary(Binary::Divide, a, b) => pair(a, b).map(|(a, b)| combined(a, 1.0, b, -1.0)),
            Node::Binary(Binary::Add | Binary::Subtract | Binary::Min | Binary::Max, a, b)
            | Node::Select(_, a, b) => balances.join(&products[a], &products[b]),
            Node::Binary(Binary::Less, a, b) => {
                balances.join(&products[a], &products[b]).and(Some(one.clone()))
            }
            _ => {
                let argument = node.operands().last().and_then(|argument| products[argument].as_ref());
                argument.inspect(|argument| balances.add(argument, &one));
                Some(one.clone())
            }
        };
    }
    let logarithms = linear::solve(balances.normal, &balances.right).unwrap_or(DVector::zeros(n));
    let sizes = Vec::from_iter(logarithms.iter().map(|logarithm| logarithm.exp().clamp(1e-60, 1e60)));
    let top = |values: &[f64]| values.iter().fold(0.0, |top: f64, value| top.max(value.abs()));
    let start = Some(top(&system.initial)).filter(|start| start.is_normal()).unwrap_or(1.0);
    // Along a chain of classes, negligible terms can each push the next size further, and only the start is then a guide.
    let has_run_away = n > super::MOST_STATES_TO_PROVE
        && top(&sizes) > 1e18 * start
        && sizes.iter().any(|size| 1e24 * size < top(&sizes));
    if has_run_away { vec![start; n] } else { sizes }
}
