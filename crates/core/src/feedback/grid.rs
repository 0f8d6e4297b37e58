//! Evenly spaced states, and straight lines between them.

#[derive(Clone, Copy)]
pub(super) struct Axis {
    pub low: f64,
    pub high: f64,
    /// Cells in a unit of the variable.
    density: f64,
    last_cell: i32,
}

impl Axis {
    /// The cell, and how far along it. Above the top the last cell goes on; below the bottom counts as the bottom.
    #[inline(always)]
    pub fn locate(&self, x: f64) -> (usize, f64) {
        let place = (x - self.low) * self.density;
        let place = if place < 0.0 { 0.0 } else { place };
        let cell = (place as i32).min(self.last_cell);
        (cell as usize, place - f64::from(cell))
    }
}

pub(super) struct Grid {
    pub axes: Vec<Axis>,
    pub points: usize,
}

impl Grid {
    pub fn new(region: &[(f64, f64)], points: usize) -> Self {
        let axis = |&(low, high): &(f64, f64)| Axis {
            low,
            high,
            density: (points - 1) as f64 / (high - low),
            last_cell: points as i32 - 2,
        };
        Self { axes: region.iter().map(axis).collect(), points }
    }

    pub fn len(&self) -> usize {
        self.points.pow(self.axes.len() as u32)
    }

    /// With one variable, the second entry is idle.
    pub fn point(&self, stock: usize) -> [f64; 2] {
        let at = |Axis { low, high, .. }: Axis, index: usize| {
            low + (high - low) * index as f64 / (self.points - 1) as f64
        };
        match self.axes[..] {
            [first, second] => [at(first, stock / self.points), at(second, stock % self.points)],
            _ => [at(self.axes[0], stock), 0.0],
        }
    }

    /// Gives each point of the grid that a state's value is made from, with its share.
    #[inline(always)]
    pub fn spread(&self, state: [f64; 2], mut give: impl FnMut(usize, f64)) {
        let (row, down) = self.axes[0].locate(state[0]);
        let Some(second) = self.axes.get(1) else {
            give(row, 1.0 - down);
            return give(row + 1, down);
        };
        let (column, across) = second.locate(state[1]);
        // Past the top, a plane: the product of two large shares would magnify every error.
        let twist = down.min(1.0) * across.min(1.0)
            + (down - 1.0).max(0.0) * across.min(1.0)
            + (across - 1.0).max(0.0) * down.min(1.0);
        let corner = row * self.points + column;
        give(corner, 1.0 - down - across + twist);
        give(corner + 1, across - twist);
        give(corner + self.points, down - twist);
        give(corner + self.points + 1, twist);
    }
}
