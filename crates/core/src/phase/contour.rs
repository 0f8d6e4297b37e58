//! The curves on which a function of two variables is zero, by marching squares.

use super::Window;
use crate::{linspace, roots};

pub type Polyline = Vec<[f64; 2]>;

/// A grid edge: the indices of its lower end, and the axis it runs along.
type Edge = ([usize; 2], usize);

/// Each point is a root to full precision. A change of sign through a pole or a jump is not a root.
pub fn zero_contour(f: &mut dyn FnMut([f64; 2]) -> f64, window: Window, cells: usize) -> Vec<Polyline> {
    // The grid overhangs the window by a hair, so that a curve along the window's edge is found.
    let grid = window
        .map(|(low, high)| linspace(low - 1.3e-9 * (high - low), high + 1e-9 * (high - low), cells + 1));
    let values: Vec<Vec<f64>> =
        grid[0].iter().map(|&x| grid[1].iter().map(|&y| f([x, y])).collect()).collect();
    let mut crossing = |([i, j], axis): Edge| {
        let start = [grid[0][i], grid[1][j]];
        let (a, b) = (values[i][j], values[i + 1 - axis][j + axis]);
        if (a > 0.0) == (b > 0.0) || !(a - b).is_finite() {
            return None;
        }
        let point = |along: f64| if axis == 0 { [along, start[1]] } else { [start[0], along] };
        let end = grid[axis][[i, j][axis] + 1];
        let root = point(roots::bracketed(&mut |along| Some(f(point(along))), (start[axis], a), (end, b))?);
        (f(root).abs() <= 1e-4 * (a - b).abs())
            .then(|| [0, 1].map(|k| root[k].clamp(window[k].0, window[k].1)))
    };

    // Two cells share each edge, and its root is sought once. An edge with a root has both its cells
    // in the list, so these two hold the roots that a cell inherits, and are `None` otherwise.
    let mut points = Vec::new();
    let mut segments = Vec::new();
    let mut from_below = None;
    let mut from_the_left = vec![None; cells];
    for (i, j) in crossed_cells(&values) {
        let mut cut = |edge: Edge| {
            points.push(crossing(edge)?);
            Some(points.len() - 1)
        };
        let bottom = if j == 0 { cut(([i, j], 0)) } else { from_below };
        let left = if i == 0 { cut(([i, j], 1)) } else { from_the_left[j] };
        let right = cut(([i + 1, j], 1));
        let top = cut(([i, j + 1], 0));
        from_the_left[j] = right;
        // No cell lies above the top row to take its root.
        from_below = top.filter(|_| j + 1 < cells);
        let mut cuts = Vec::from_iter([bottom, right, top, left].into_iter().flatten());
        // Four cuts pair up in two ways; the sign at the cell's centre says which.
        let centre = values[i][j] + values[i + 1][j] + values[i][j + 1] + values[i + 1][j + 1];
        if cuts.len() == 4 && (centre > 0.0) != (values[i][j] > 0.0) {
            cuts.rotate_left(1);
        }
        segments.extend(cuts.as_chunks().0);
    }
    join(&points, &segments)
}

/// The few cells whose corners differ in sign.
fn crossed_cells(values: &[Vec<f64>]) -> Vec<(usize, usize)> {
    let mut cells = Vec::new();
    for i in 1..values.len() {
        let (left, right) = (&values[i - 1][..], &values[i][..]);
        for j in 1..left.len() {
            let sign = left[j - 1] > 0.0;
            if (left[j] > 0.0) != sign || (right[j - 1] > 0.0) != sign || (right[j] > 0.0) != sign {
                cells.push((i - 1, j - 1));
            }
        }
    }
    cells
}

/// Chains segments that share a point. A segment is two indices into `points`.
fn join(points: &[[f64; 2]], segments: &[[usize; 2]]) -> Vec<Polyline> {
    let mut touching = vec![[None; 2]; points.len()];
    for (index, segment) in segments.iter().enumerate() {
        segment.iter().for_each(|&end| touching[end] = [Some(index), touching[end][0]]);
    }
    let mut used = vec![false; segments.len()];
    let mut lines = Vec::new();
    for (first, ends) in segments.iter().enumerate() {
        if std::mem::replace(&mut used[first], true) {
            continue;
        }
        let mut line = Polyline::new();
        for &(mut end) in ends {
            line.reverse();
            line.push(points[end]);
            while let Some(next) = touching[end].into_iter().flatten().find(|&index| !used[index]) {
                used[next] = true;
                end = segments[next][usize::from(segments[next][0] == end)];
                line.push(points[end]);
            }
        }
        lines.push(line);
    }
    lines
}
