//! Rest points on thresholds, where no rate is zero and yet the state cannot leave.
//!
//! Each comparison that the state rests on becomes one more unknown, the share of the time that it is true,
//! with one more equation, that its two sides are equal.

use nalgebra::DMatrix;

use super::Equilibrium;
use super::hunter::{Hunter, guesses, is_within};
use super::newton::simplest;
use crate::expression::{Binary, Graph, Node, NodeId};
use crate::linear::{product, scattered};
use crate::stability::{EquilibriumKind, Stability, eigenvalues, sort};
use crate::{Arrange, Clock, Model, System};

/// Sets of thresholds to rest on at once.
const MOST_CASES: usize = 40;

/// Comparisons that all change at one place, each with whether it agrees with the first.
type Threshold = Vec<(NodeId, bool)>;

pub(crate) struct Thresholds {
    /// A model for each set of thresholds, with the shares as its last variables.
    pub cases: Vec<Model>,
}

impl Thresholds {
    pub fn of(system: &System, sizes: &[f64]) -> Self {
        let thresholds =
            if system.model.clock() == Clock::Flow { distinct(system, sizes) } else { Vec::new() };
        let mut sets: Vec<Vec<usize>> = vec![Vec::new()];
        let mut next = 0;
        while let Some(set) = sets.get(next).filter(|set| set.len() < sizes.len() && sets.len() <= MOST_CASES)
        {
            let later = set.last().map_or(0, |last| last + 1)..thresholds.len();
            sets.extend(Vec::from_iter(later.map(|added| [&set[..], &[added]].concat())));
            next += 1;
        }
        let case =
            |set: &Vec<usize>| resting_on(system.model, &Vec::from_iter(set.iter().map(|&k| &thresholds[k])));
        Self { cases: sets.iter().skip(1).take(MOST_CASES).map(case).collect() }
    }

    /// Those that the flow pushes into from both sides.
    pub fn rest_points(&self, parameters: &[f64], sizes: &[f64], region: &[(f64, f64)]) -> Vec<Equilibrium> {
        let mut points = Vec::new();
        for model in &self.cases {
            let shares = model.states().len() - sizes.len();
            let case = model.system_at(parameters.to_vec(), vec![0.0; model.states().len()]);
            points
                .extend(roots(&case, sizes, region).iter().filter_map(|root| classify(&case, root, shares)));
        }
        points
    }
}

/// The equilibria of one of the cases at which every share lies between 0 and 1.
pub(crate) fn roots(case: &System, sizes: &[f64], region: &[(f64, f64)]) -> Vec<Vec<f64>> {
    let shares = case.dimension() - sizes.len();
    let sizes = [sizes, &vec![0.5; shares]].concat();
    let region = [region, &vec![(1e-9, 1.0 - 1e-9); shares]].concat();
    let mut roots = Hunter::unbounded(case, &sizes).roots(guesses(&sizes, &region, 12), true);
    roots.retain(|root| is_within(root, &region));
    roots
}

/// Two comparisons share a threshold if their gaps are in proportion.
fn distinct(system: &System, sizes: &[f64]) -> Vec<Threshold> {
    let mut graph = system.model.graph.clone();
    let mut comparisons = system.model.plan().threshold_nodes.clone();
    comparisons.retain(|&id| matches!(graph.node(id), Node::Binary(Binary::Less, ..)));
    let gaps = Vec::from_iter(comparisons.iter().filter_map(|&id| graph.gap(id)));
    let tape = system.model.compile(&graph, &gaps);
    let mut evaluator = tape.evaluator::<f64>(&system.parameters);
    let samples = [1, 2, 3].map(|index| {
        let state =
            scattered(index, sizes.len()).into_iter().zip(sizes).map(|(share, size)| 3.0 * share * size);
        evaluator.at_state(&Vec::from_iter(state)).to_vec()
    });
    let mut groups: Vec<(usize, Threshold)> = Vec::new();
    for (index, &id) in comparisons.iter().enumerate() {
        let ratios = |first: usize| samples.each_ref().map(|gaps| gaps[index] / gaps[first]);
        let is_steady = |ratios: [f64; 3]| ratios.iter().all(|ratio| (ratio / ratios[0] - 1.0).abs() < 1e-9);
        match groups.iter().position(|group| is_steady(ratios(group.0))) {
            Some(known) => {
                let agrees = ratios(groups[known].0)[0] > 0.0;
                groups[known].1.push((id, agrees));
            }
            None if groups.len() < MOST_CASES => groups.push((index, vec![(id, true)])),
            None => {}
        }
    }
    groups.into_iter().map(|group| group.1).collect()
}

/// A model whose equilibria are the rest points of `model` on all these thresholds.
fn resting_on(model: &Model, thresholds: &[&Threshold]) -> Model {
    let n = model.rates.len();
    let mut graph = model.graph.clone();
    let gaps = Vec::from_iter(thresholds.iter().filter_map(|threshold| graph.gap(threshold[0].0)));
    let mut side = |above: Option<usize>| {
        graph.rewrite(&model.rates, &mut |graph, node| {
            thresholds.iter().enumerate().find_map(|(k, threshold)| {
                let &(_, agrees) = threshold.iter().find(|member| graph.node(member.0) == node)?;
                Some(if agrees == (above == Some(k)) { Graph::ONE } else { Graph::ZERO })
            })
        })
    };
    let below = side(None);
    let aboves = Vec::from_iter((0..thresholds.len()).map(|k| side(Some(k))));
    let mut sides = below.clone();
    for (k, above) in aboves.iter().enumerate() {
        let share = graph.insert(Node::State(n + k));
        for i in 0..n {
            let jump = graph.subtract(above[i], below[i]);
            let part = graph.multiply(share, jump);
            sides[i] = graph.add(sides[i], part);
        }
    }
    sides.extend(gaps);
    model.derived(graph, sides)
}

/// `None` unless the thresholds attract. The eigenvalues are those of the motion along them.
pub(crate) fn classify(system: &System, root: &[f64], shares: usize) -> Option<Equilibrium> {
    let n = root.len() - shares;
    let jacobian = system.jacobian(root);
    let block = |row: usize, column: usize, rows: usize, columns: usize| {
        DMatrix::from_fn(rows, columns, |i, j| jacobian[(row + i, column + j)])
    };
    let free = block(0, 0, n, n);
    let jumps = block(0, n, n, shares);
    let normals = block(n, 0, shares, n);
    let effects = product(&normals, &jumps);
    (0..shares).all(|k| effects[(k, k)] < 0.0).then_some(())?;
    let undoing = product(&product(&jumps, &effects.try_inverse()?), &product(&normals, &free));
    let mut values = eigenvalues(&(&free - undoing))?;
    values.arrange_by(|value| -value.l1_norm());
    values.truncate(n - shares);
    sort(&mut values, Clock::Flow);
    let noise = 1e-12 * (0..n).map(|i| free[(i, i)].abs()).sum::<f64>();
    let stability = match values.first() {
        Some(leading) if leading.re.abs() <= noise + 1e-12 * leading.im.abs() => Stability::Undecided,
        Some(leading) if leading.re > 0.0 => Stability::Unstable,
        _ => Stability::Stable,
    };
    let state = root[..n].iter().map(|&value| simplest(value, 1e-13 * value.abs())).collect();
    Some(Equilibrium { state, eigenvalues: values, stability, kind: EquilibriumKind::Sliding })
}
