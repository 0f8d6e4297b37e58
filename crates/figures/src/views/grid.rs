//! Maps over two parameters, computed from coarse to fine.

use bionomic_core::Arrange;
use bionomic_core::phase::zero_contour;
use bionomic_plot::{Axis, Chart, Field, Ink, Key, Mark, Marker, Point, Scale, number};

use super::regions::classes;
use crate::{Bitwise, Job, Memo, Running, Step};

/// Beyond this many cells to a side, a node whose neighbours all agree is taken to agree with them.
const THOROUGH: usize = 32;

#[derive(Clone, Copy)]
pub struct Resolution {
    /// Cells along each side at first, and in the end. Both are powers of two.
    pub first: usize,
    pub last: usize,
    /// Nodes to compute in one step of the job.
    pub batch: usize,
}

/// Computes `N` numbers at each node. Each pass halves the spacing, and keeps the nodes it has.
struct Grid<F, const N: usize> {
    node: F,
    resolution: Resolution,
    values: Vec<[f64; N]>,
    /// The spacing of the pass under way, in finest cells. Zero when all are done.
    stride: usize,
    next: usize,
    computed: usize,
}

/// For each of a node's numbers, its values over the last finished pass, row by row from the bottom.
pub type Layers = Vec<Vec<f64>>;

/// `node` is given shares of the two axes.
pub fn job<'a, const N: usize>(
    resolution: Resolution,
    node: impl FnMut(Point) -> [f64; N] + 'a,
) -> Running<'a, Layers> {
    let values = vec![[0.0; N]; (resolution.last + 1).pow(2)];
    let stride = resolution.last / resolution.first;
    let mut grid = Grid { node, resolution, values, stride, next: 0, computed: 0 };
    while !grid.advance().improved {}
    Box::new(grid)
}

impl<F: FnMut(Point) -> [f64; N], const N: usize> Job for Grid<F, N> {
    type Output = Layers;

    fn advance(&mut self) -> Step {
        let Resolution { first, last, batch } = self.resolution;
        let mut spent = 0;
        let mut improved = false;
        while self.stride > 0 && spent < batch && !improved {
            let side = last / self.stride + 1;
            let (column, row) = (self.next % side, self.next / side);
            if side == first + 1 || column % 2 == 1 || row % 2 == 1 {
                let shares = [column, row].map(|index| index as f64 / (side - 1) as f64);
                let place = |column: usize, row: usize| (row * (last + 1) + column) * self.stride;
                let parents = [(0, 0), (0, 1), (1, 0), (1, 1)]
                    .map(|(right, up)| self.values[place((column + right) / 2 * 2, (row + up) / 2 * 2)]);
                let is_settled =
                    side > THOROUGH.max(first) + 1 && parents.iter().all(|parent| *parent == parents[0]);
                self.values[place(column, row)] = if is_settled { parents[0] } else { (self.node)(shares) };
                self.computed += 1;
                spent += usize::from(!is_settled);
            }
            self.next += 1;
            if self.next == side * side {
                (self.stride, self.next, improved) = (self.stride / 2, 0, true);
            }
        }
        let done = if self.stride == 0 { 1.0 } else { self.computed as f64 / (self.values.len() + 1) as f64 };
        Step { done, improved }
    }

    fn output(&self) -> Layers {
        let side = self.resolution.last + 1;
        let stride = (2 * self.stride).max(1);
        let nodes =
            || self.values.chunks(side).step_by(stride).flat_map(move |row| row.iter().step_by(stride));
        (0..N).map(|layer| nodes().map(|node| node[layer]).collect()).collect()
    }
}

/// The layers of a grid's output, each with a ramp from its least value to its greatest.
pub fn layers<const N: usize>(output: &Layers, names: [&str; N], ink: Ink) -> [Field; N] {
    std::array::from_fn(|layer| {
        let values = output[layer].clone();
        let (min, max) =
            values.iter().fold((f64::MAX, f64::MIN), |(min, max), &value| (min.min(value), max.max(value)));
        let (min, max) = if min < max { (min, max) } else { (0.0, 1.0) };
        Field {
            name: names[layer].into(),
            side: values.len().isqrt(),
            values,
            key: Key::Ramp { min, max, ink },
        }
    })
}

/// A click on the map sets the two `handles`.
pub fn chart(field: Field, [x, y]: [Axis; 2], handles: [&str; 2]) -> Chart {
    Chart { field: Some(field), ..Chart::plane(x, y).sets_both(handles) }
}

/// The curves on which a layer has the value `level`, longest first.
pub fn contour(field: &Field, level: f64, [x, y]: [&Axis; 2]) -> Vec<Vec<Point>> {
    let mut lines = zero_contour(&mut |shares| field.at(shares) - level, [(0.0, 1.0); 2], field.side - 1);
    lines.arrange_by(|line| -(line.len() as f64));
    lines.iter_mut().flatten().for_each(|point| *point = [x.scale.value(point[0]), y.scale.value(point[1])]);
    lines
}

/// Labelled contours of the chart's own field.
pub fn with_contours(mut chart: Chart, levels: &[f64]) -> Chart {
    type Input = (Bitwise, [Scale; 2], Vec<f64>);
    static CONTOURS: Memo<Input, Vec<Vec<Vec<Point>>>> = Memo::new(|(values, scales, levels)| {
        let field = classes("", values.0.clone(), &[]);
        let axes = scales.map(|scale| Axis::spanning("", scale));
        levels.iter().map(|&level| contour(&field, level, axes.each_ref())).collect()
    });
    let Some(field) = &chart.field else { return chart };
    let contours =
        CONTOURS.get((Bitwise(field.values.clone()), [chart.x.scale, chart.y.scale], levels.to_vec()));
    for (lines, &level) in contours.iter().zip(levels) {
        let lines = lines.iter().map(|line| {
            Mark::curve(line.iter().copied(), Ink::Text).thin().series(format!("contour at {level}"))
        });
        chart.marks.extend(
            lines
                .enumerate()
                .map(|(index, line)| if index == 0 { line.label(number(level, 3)) } else { line }),
        );
    }
    chart
}

pub fn you_are_here(at: Point) -> Mark {
    Mark::point(at, Marker::Filled, Ink::Orange).series("your setting")
}
