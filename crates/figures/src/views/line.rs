//! Results along one parameter, computed from coarse to fine.

use serde::{Deserialize, Serialize};

use crate::{Job, Running, Step};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Station<T> {
    /// How far along the axis it lies.
    pub share: f64,
    pub result: T,
}

/// The nodes so far, in order along the axis.
pub type Line<T> = Vec<Station<T>>;

struct Refining<F, T> {
    node: F,
    cells: usize,
    /// The nodes, in the order that they are computed.
    queue: Vec<usize>,
    line: Line<T>,
}

/// `node` is given a share of the axis. There are `cells` + 1 nodes, and the first `eager` are computed at once.
pub fn job<'a, T: Clone + 'a>(
    cells: usize,
    eager: usize,
    mut node: impl FnMut(f64) -> T + 'a,
) -> Running<'a, Line<T>> {
    slow_job(cells, eager, move |share| Some(node(share)))
}

/// The same, for a node too slow for one step. It is asked about the same share until it has an answer.
pub fn slow_job<'a, T: Clone + 'a>(
    cells: usize,
    eager: usize,
    node: impl FnMut(f64) -> Option<T> + 'a,
) -> Running<'a, Line<T>> {
    let mut job = Refining { node, cells, queue: coarse_to_fine(cells), line: Vec::new() };
    (0..eager).for_each(|_| _ = job.advance());
    Box::new(job)
}

/// After the two ends, counting with the bits reversed visits the middle of each gap in turn.
fn coarse_to_fine(cells: usize) -> Vec<usize> {
    let span = cells.next_power_of_two();
    let reversed = (0..span).map(|index| index.reverse_bits() >> (usize::BITS - span.ilog2()));
    [cells].into_iter().chain(reversed.filter(|&index| index < cells)).collect()
}

impl<F: FnMut(f64) -> Option<T>, T: Clone> Job for Refining<F, T> {
    type Output = Line<T>;

    fn advance(&mut self) -> Step {
        let count = self.line.len();
        if let Some(&index) = self.queue.get(count) {
            let share = index as f64 / self.cells as f64;
            if let Some(result) = (self.node)(share) {
                let place = self.line.partition_point(|node| node.share < share);
                self.line.insert(place, Station { share, result });
            }
        }
        Step {
            done: self.line.len() as f64 / (self.cells + 1) as f64,
            improved: count < self.line.len() && (count.is_power_of_two() || count.is_multiple_of(64)),
        }
    }

    fn output(&self) -> Line<T> {
        self.line.clone()
    }
}
