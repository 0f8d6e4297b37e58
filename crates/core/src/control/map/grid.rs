//! A first guess for a lone stock, by dynamic programming on a grid.
//!
//! It is rough, but it looks everywhere. So it finds what no climb would: whether to rebuild a stock or to empty
//! it, and which of a chaotic map's many cycles to steer for.

use super::orbit::Orbit;
use super::scale::Scale;
use super::stepper::Stepper;

const CELLS: usize = 160;
const LEVELS: usize = 12;
/// How many times as many of each there are in a last resort.
pub const FINEST: usize = 6;
/// The most steps that a fine grid may try. A map that involves the time needs new ones at every step.
const MOST_MOVES: usize = 5_000_000;

/// The nodes are closer near zero, where the value bends most.
struct Grid {
    top: f64,
    cells: usize,
}

/// What an effort earns, and where among the nodes it leads.
struct Move {
    effort: f64,
    rent: f64,
    cell: usize,
    share: f64,
}

impl Move {
    fn worth(&self, later: &[f64], fade: f64) -> f64 {
        self.rent + fade * ((1.0 - self.share) * later[self.cell] + self.share * later[self.cell + 1])
    }
}

impl Grid {
    /// Up to the most that the stock grows to, from anywhere below the most that it has on a known orbit.
    fn over(stepper: &mut Stepper, known: &Orbit, levels: &[f64], cells: usize) -> Option<Self> {
        let mut stock = known.state(0)[0];
        let mut top = stock;
        for index in 0..stepper.count {
            stepper.take(index, &[stock], levels[0]);
            stock = stepper.next()[0];
            top = top.max(stock).max(known.state(index + 1)[0]);
        }
        let first = Self { top, cells };
        for node in 0..=cells {
            top = top.max(stepper.evaluate(0, &[first.node(node)], levels[0])[0]);
        }
        top.is_normal().then_some(Self { top, cells })
    }

    fn node(&self, node: usize) -> f64 {
        self.top * (node as f64 / self.cells as f64).powi(2)
    }

    fn moves(&self, stepper: &mut Stepper, index: usize, stock: f64, levels: &[f64], moves: &mut Vec<Move>) {
        moves.clear();
        for &level in levels {
            let spent = stepper.take(index, &[stock], level);
            if stepper.is_defined() {
                let next = stepper.next()[0].min(self.top);
                let cell = ((self.cells as f64 * (next / self.top).sqrt()) as usize).min(self.cells - 1);
                let share = (next - self.node(cell)) / (self.node(cell + 1) - self.node(cell));
                moves.push(Move { effort: level, rent: stepper.rent(), cell, share });
            }
            if spent.limit.is_some() && level > 0.0 {
                break;
            }
        }
    }
}

/// `None` unless the model's one variable is a stock.
pub fn guess(stepper: &mut Stepper, scale: &Scale, known: &Orbit, fineness: usize) -> Option<Orbit> {
    /// Finite, so that a node with no share in a move adds nothing to it.
    const UNDEFINED: f64 = -1e300;
    let Stepper { n, count, fade, problem, .. } = *stepper;
    (n == 1 && problem.stocks.len() == 1).then_some(())?;
    let layers = if problem.is_timed { count } else { 1 };
    (fineness == 1 || layers * fineness.pow(2) * CELLS * LEVELS <= MOST_MOVES).then_some(())?;
    let coarse = levels(scale, fineness * LEVELS);
    let grid = Grid::over(stepper, known, &coarse, fineness * CELLS)?;
    let mut moves = Vec::from_iter((0..=grid.cells).map(|_| Vec::new()));
    let mut values = vec![Vec::new(); count + 1];
    values[count] =
        (0..=grid.cells).map(|node| stepper.final_value(&[grid.node(node)], 0.0).max(UNDEFINED)).collect();
    for index in (1..count).rev() {
        if problem.is_timed || index == count - 1 {
            for (node, moves) in moves.iter_mut().enumerate() {
                grid.moves(stepper, index, grid.node(node), &coarse, moves);
            }
        }
        let best = |moves: &Vec<Move>| {
            let worths = moves.iter().map(|choice| choice.worth(&values[index + 1], fade));
            worths.fold(UNDEFINED, |best, worth| crate::control::at_least(worth, best))
        };
        values[index] = moves.iter().map(best).collect();
    }
    let fine = levels(scale, 4 * fineness * LEVELS);
    let mut choices = Vec::new();
    Orbit::under(stepper, &mut |stepper, index, state| {
        grid.moves(stepper, index, state[0], &fine, &mut choices);
        let worth = |choice: &Move| choice.worth(&values[index + 1], fade);
        choices.iter().min_by(|a, b| worth(b).total_cmp(&worth(a))).map_or(f64::NAN, |choice| choice.effort)
    })
}

/// Rising through the window, closer where they are small, and then by factors beyond it.
fn levels(scale: &Scale, count: usize) -> Vec<f64> {
    let bottom = scale.low.max(scale.least - scale.width);
    let width = scale.high.min(scale.least + scale.width) - bottom;
    let within = (0..=count).map(|level| (level as f64 / count as f64).powf(1.5));
    let mut levels =
        Vec::from_iter(within.chain([1.5, 2.5, 6.0]).map(|share| scale.admit(bottom + share * width)));
    levels.dedup();
    levels
}
