//! The rates, the rent, and those of their derivatives that are not always zero.
//!
//! Most variables of a large model touch few others, so the work grows with the links and not with the square
//! of the variables.

use super::at_least;
use crate::expression::{Graph, Node, NodeId, Tape};
use crate::{InputError, System};

pub struct RateTable {
    /// Outputs each rate, then the rent, then the derivative for each of `links`.
    pub tape: Tape,
    /// A row, which is a rate or the rent, and a column that it depends on, which is a state or the effort.
    pub links: Vec<(usize, usize)>,
    /// For each state, the places in the output of each link into it that has a link back.
    loops: Vec<Vec<(usize, usize)>>,
}

/// Each rate, and then the rent.
pub fn rows(system: &System, rent: &str) -> Result<Vec<NodeId>, InputError> {
    let mut rows = system.model.rates.clone();
    rows.push(system.model.quantities[system.quantity_index(rent)?].1);
    Ok(rows)
}

impl RateTable {
    pub fn new(system: &System, rows: &[NodeId], effort: usize) -> Self {
        let n = system.dimension();
        let mut graph = system.model.graph.clone();
        let mut slopes = graph.jacobian(rows, n);
        slopes.extend(graph.differentiate(rows, Node::Parameter(effort)));
        let mut outputs = rows.to_vec();
        let mut links = Vec::new();
        let mut places = vec![0; slopes.len()];
        for (index, &slope) in slopes.iter().enumerate() {
            if slope != Graph::ZERO {
                places[index] = outputs.len();
                outputs.push(slope);
                links.push((index % (n + 1), index / (n + 1)));
            }
        }
        let mut loops = vec![Vec::new(); n];
        for &(row, column) in &links {
            let back = places[row * (n + 1) + column];
            if row < n && column < n && back > 0 {
                loops[row].push((places[column * (n + 1) + row], back));
            }
        }
        Self { tape: system.model.compile(&graph, &outputs), links, loops }
    }

    /// Roughly the Jacobian's spectral radius, and unchanged by the states' units.
    pub fn speed(&self, output: &[f64]) -> f64 {
        let gain = |&(there, back): &(usize, usize)| (output[there] * output[back]).abs().sqrt();
        self.loops
            .iter()
            .map(|loops| loops.iter().map(gain).sum())
            .fold(0.0, |most, speed| at_least(speed, most))
    }
}
