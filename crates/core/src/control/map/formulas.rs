//! Rows of formulas in the states and the effort, with their first and second derivatives.

use crate::System;
use crate::expression::{Evaluator, Graph, Node, NodeId, Tape};

/// A column is a state or, last, the effort. Only derivatives that are not always zero are kept.
pub struct Formulas {
    pub rows: usize,
    values: Tape,
    slopes: Tape,
    /// The row and column of each slope.
    pub links: Vec<(usize, usize)>,
    /// The second derivatives of a weighted sum of the rows. The weights follow the columns among its inputs.
    bends: Tape,
    /// The two columns of each bend, the greater first.
    pairs: Vec<(usize, usize)>,
}

impl Formulas {
    pub fn new(system: &System, effort: usize, mut graph: Graph, rows: &[NodeId]) -> Self {
        let n = system.dimension();
        let rows = graph.rewrite(rows, &mut |graph, node| {
            (node == Node::Parameter(effort)).then(|| graph.insert(Node::State(n)))
        });
        let mut slopes = Vec::new();
        let mut links = Vec::new();
        let mut gradient = vec![Graph::ZERO; n + 1];
        for (index, slope) in graph.jacobian(&rows, n + 1).into_iter().enumerate() {
            let row = index % rows.len();
            let column = index / rows.len();
            if slope != Graph::ZERO {
                let weight = graph.insert(Node::State(n + 1 + row));
                let part = graph.multiply(weight, slope);
                gradient[column] = graph.add(gradient[column], part);
                slopes.push(slope);
                links.push((row, column));
            }
        }
        let mut bends = Vec::new();
        let mut pairs = Vec::new();
        for column in 0..=n {
            let by_column = graph.differentiate(&gradient[..=column], Node::State(column));
            for (other, bend) in by_column.into_iter().enumerate().filter(|&(_, bend)| bend != Graph::ZERO) {
                bends.push(bend);
                pairs.push((column, other));
            }
        }
        let compile =
            |outputs: &[NodeId]| Tape::compile(&graph, outputs, n + 1 + rows.len(), system.parameters.len());
        Self {
            rows: rows.len(),
            values: compile(&rows),
            slopes: compile(&slopes),
            links,
            bends: compile(&bends),
            pairs,
        }
    }

    /// The operations in one evaluation of the rows.
    pub fn cost(&self) -> usize {
        self.values.cost()
    }

    /// The same for their derivatives.
    pub fn expansion_cost(&self) -> usize {
        self.slopes.cost() + self.bends.cost()
    }
}

/// Evaluates one set of formulas, and keeps what it last found.
pub struct Calculator<'p> {
    pub formulas: &'p Formulas,
    value_evaluator: Evaluator<'p, f64>,
    slope_evaluator: Evaluator<'p, f64>,
    bend_evaluator: Evaluator<'p, f64>,
    pub values: Vec<f64>,
    /// One for each link.
    pub slopes: Vec<f64>,
    /// Where the slopes were taken: the time, and the columns.
    time: f64,
    point: Vec<f64>,
    has_bends: bool,
}

impl<'p> Calculator<'p> {
    pub fn new(formulas: &'p Formulas, system: &System) -> Self {
        Self {
            formulas,
            value_evaluator: formulas.values.evaluator(&system.parameters),
            slope_evaluator: formulas.slopes.evaluator(&system.parameters),
            bend_evaluator: formulas.bends.evaluator(&system.parameters),
            values: vec![0.0; formulas.rows],
            slopes: vec![0.0; formulas.links.len()],
            time: 0.0,
            point: vec![0.0; system.dimension() + 1],
            has_bends: false,
        }
    }

    pub fn evaluate(&mut self, time: f64, state: &[f64], effort: f64) {
        load(self.value_evaluator.state(), state, &[effort]);
        self.values.iter_mut().zip(self.value_evaluator.run(time)).for_each(|(slot, value)| *slot = value);
    }

    /// Whether every slope is finite.
    pub fn differentiate(&mut self, time: f64, state: &[f64], effort: f64) -> bool {
        self.time = time;
        self.has_bends = true;
        load(&mut self.point, state, &[effort]);
        load(self.slope_evaluator.state(), state, &[effort]);
        self.slopes.iter_mut().zip(self.slope_evaluator.run(time)).for_each(|(slot, slope)| *slot = slope);
        self.slopes.iter().all(|slope| slope.is_finite())
    }

    /// The same, from close to a point where a slope is infinite. The bends there would stop any step.
    pub fn differentiate_nearby(&mut self, time: f64, state: &[f64], effort: f64) -> bool {
        let is_finite = self.differentiate(time, state, effort);
        self.has_bends = false;
        is_finite
    }

    /// Each slope, with its row and column.
    pub fn entries(&self) -> impl Iterator<Item = (usize, usize, f64)> {
        self.formulas.links.iter().zip(&self.slopes).map(|(&(row, column), &slope)| (row, column, slope))
    }

    /// Fills `gradient` with that of the rows' weighted sum.
    pub fn weigh(&self, weights: &[f64], gradient: &mut [f64]) {
        gradient.fill(0.0);
        self.entries().for_each(|(row, column, slope)| gradient[column] += weights[row] * slope);
    }

    /// Adds that sum's second derivatives, where the slopes were taken, to a square matrix over the columns.
    /// They only shape a trial, so one that is undefined is left out.
    pub fn add_bends(&mut self, weights: &[f64], matrix: &mut [f64]) {
        let columns = self.point.len();
        load(self.bend_evaluator.state(), &self.point, weights);
        for (&(i, j), bend) in self.formulas.pairs.iter().zip(self.bend_evaluator.run(self.time)) {
            if self.has_bends && bend.is_finite() {
                matrix[i * columns + j] += bend;
                matrix[j * columns + i] = matrix[i * columns + j];
            }
        }
    }
}

/// Opaque, or it becomes wasm's `memory.copy`, which is slow for a few numbers.
fn load(slots: &mut [f64], first: &[f64], rest: &[f64]) {
    let (head, tail) = slots.split_at_mut(first.len());
    head.iter_mut().zip(first).for_each(|(slot, value)| *slot = *std::hint::black_box(value));
    tail.iter_mut().zip(rest).for_each(|(slot, value)| *slot = *std::hint::black_box(value));
}
