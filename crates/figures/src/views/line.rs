//! Results along one parameter, computed from coarse to fine.

use crate::{Job, Step};
use bionomic_core::Arrange;

struct Line<F> {
    node: F,
    cells: usize,
    /// The nodes, in the order that they are computed.
    order: Vec<usize>,
    rows: Vec<(f64, Vec<f64>)>,
}

/// `node` is given a share of the axis. There are `cells` + 1 nodes, and the first `eager` nodes are computed at once.
pub fn job(cells: usize, eager: usize, mut node: impl FnMut(f64) -> Vec<f64> + 'static) -> Box<dyn Job> {
    slow_job(cells, eager, move |share| Some(node(share)))
}

/// The same, for a node too slow for one step. It is asked about the same share until it has an answer.
pub fn slow_job(
    cells: usize,
    eager: usize,
    node: impl FnMut(f64) -> Option<Vec<f64>> + 'static,
) -> Box<dyn Job> {
    // After the two ends, counting with the bits reversed visits the middle of each gap in turn.
    let span = cells.next_power_of_two();
    let reversed = (0..span).map(|index| index.reverse_bits() >> (usize::BITS - span.ilog2()));
    let order = [cells].into_iter().chain(reversed.filter(|&index| index < cells)).collect();
    let mut line = Line { node, cells, order, rows: Vec::new() };
    (0..eager).for_each(|_| _ = line.advance());
    Box::new(line)
}

impl<F: FnMut(f64) -> Option<Vec<f64>>> Job for Line<F> {
    fn advance(&mut self) -> Step {
        let count = self.rows.len();
        if let Some(&index) = self.order.get(count) {
            let share = index as f64 / self.cells as f64;
            self.rows.extend((self.node)(share).map(|values| (share, values)));
        }
        Step {
            done: self.rows.len() as f64 / (self.cells + 1) as f64,
            improved: count < self.rows.len() && (count.is_power_of_two() || count.is_multiple_of(64)),
        }
    }

    fn output(&self) -> Vec<f64> {
        self.rows
            .iter()
            .flat_map(|(share, values)| {
                [*share, values.len() as f64].into_iter().chain(values.iter().copied())
            })
            .collect()
    }
}

/// Each share so far, in order, with its values.
pub fn rows(mut output: &[f64]) -> Vec<(f64, &[f64])> {
    let mut rows = Vec::new();
    while let &[share, count, ref rest @ ..] = output {
        let values;
        (values, output) = rest.split_at(count as usize);
        rows.push((share, values));
    }
    rows.arrange_by(|row| row.0);
    rows
}
